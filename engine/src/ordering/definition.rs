//! The frame in which each ordering is defined: remembered judgements, lazy connectives, and the
//! parts that several orderings share.
//!
//! Every judgement is decided once, which makes the path orderings polynomial.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::ac::SumComparisons;
use super::kbo::Censuses;
use super::logic::{Judgement, Logic, StatusCases};
use super::pairing::Table;
use super::paths::Paths;
use super::{Fact, Kind, Ordering, Reason, Status};
use crate::term::deep;
use crate::{Budget, Op, Stop, Term, Terms};

/// A value of the logic, unless the budget ran out.
pub(crate) type Outcome<L> = Result<<L as Logic>::Value, Stop>;

/// What is known so far. It belongs to one logic, one ordering and one arena.
#[derive(Clone, Debug)]
pub(crate) struct Memo<V> {
    /// A judgement, whether it was decided only by the cases of a path ordering, and its value.
    judgements: FxHashMap<(Judgement, bool), V>,
    pub(super) paths: Paths<V>,
    pub(super) censuses: Censuses,
    pub(super) sums: SumComparisons<V>,
}

impl<V> Default for Memo<V> {
    fn default() -> Self {
        Self {
            judgements: FxHashMap::default(),
            paths: Paths::default(),
            censuses: Censuses::default(),
            sums: SumComparisons::default(),
        }
    }
}

/// What a definition may assume of every registry that its logic ranges over.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Setting {
    pub(crate) kind: Kind,
    pub(crate) least: Option<Op>,
    /// Whether terms that are not permutations of each other can be equivalent.
    pub(crate) has_ties: bool,
    /// Whether the ordering is transitive, so that two multisets may cancel what they share.
    pub(crate) is_transitive: bool,
}

impl Setting {
    /// For the ordering as it stands.
    pub(crate) fn of(ordering: &Ordering) -> Self {
        Self::new(ordering, ordering.kind.has_ties() && ordering.registry.has_ties(), false)
    }

    /// For every extension of the ordering, or for those that give every status.
    pub(crate) fn extending(ordering: &Ordering, statuses_are_given: bool) -> Self {
        Self::new(ordering, ordering.kind.has_ties(), statuses_are_given)
    }

    fn new(ordering: &Ordering, operators_tie: bool, statuses_are_given: bool) -> Self {
        let (kind, least) = (ordering.kind, ordering.registry.least());
        let is_transitive = !matches!(kind, Kind::Kns | Kind::Edos) && (statuses_are_given || !operators_tie);
        Self { kind, least, has_ties: operators_tie || least.is_some(), is_transitive }
    }
}

/// One ordering's definition, read in one logic.
pub(crate) struct Definition<'a, L: Logic> {
    pub(crate) terms: &'a Terms,
    pub(crate) budget: &'a Budget,
    pub(crate) setting: Setting,
    pub(crate) logic: L,
    pub(crate) memo: &'a mut Memo<L::Value>,
    /// This many more judgements are decided without the memo, which a small comparison is faster without.
    pub(crate) unremembered: u32,
}

impl<'a, L: Logic> Definition<'a, L> {
    pub(crate) fn new(
        terms: &'a Terms,
        setting: Setting,
        logic: L,
        memo: &'a mut Memo<L::Value>,
        budget: &'a Budget,
    ) -> Self {
        let setting = if terms.signature().has_theory() { setting.modulo_theory() } else { setting };
        Self { terms, budget, setting, logic, memo, unremembered: 0 }
    }

    /// That `s > t`.
    #[inline]
    pub(crate) fn greater(&mut self, s: Term, t: Term) -> Outcome<L> {
        self.holds(s, t, true)
    }

    /// That `s > t` or, if not `strict`, `s >= t`.
    #[inline]
    pub(crate) fn holds(&mut self, s: Term, t: Term, strict: bool) -> Outcome<L> {
        self.judge(Judgement { lhs: s, rhs: t, strict }, false)
    }

    /// The judgement, decided in full or only by the cases of a path ordering.
    pub(super) fn judge(&mut self, mut judgement: Judgement, by_cases: bool) -> Outcome<L> {
        let (terms, Judgement { lhs: s, rhs: t, .. }) = (self.terms, judgement);
        if s == t {
            return Ok(self.logic.because(L::constant(!judgement.strict), judgement, Reason::Identical));
        }
        if terms.variable_mask(t) & !terms.variable_mask(s) != 0 {
            return Ok(L::FALSE);
        }
        let Some(g) = terms.head(t) else {
            let occurs = !s.is_var() && terms.has_variables_of(s, t);
            return Ok(self.logic.because(
                L::constant(occurs),
                Judgement { strict: true, ..judgement },
                Reason::Variable,
            ));
        };
        let Some(f) = terms.head(s) else {
            let Some(least) = self.setting.least.filter(|_| !judgement.strict && terms.args(t).is_empty()) else {
                return Ok(L::FALSE);
            };
            let is_least = self.tie(least, g);
            return Ok(self.logic.because(is_least, judgement, Reason::Least));
        };
        judgement.strict |= !self.setting.has_ties && terms.size(s) != terms.size(t);
        self.budget.tick(1)?;
        if self.unremembered > 0 {
            self.unremembered -= 1;
            return deep(|| self.decide(judgement, f, g, by_cases));
        }
        if let Some(&value) = self.memo.judgements.get(&(judgement, by_cases)) {
            return Ok(value);
        }
        self.fit()?;
        let value = deep(|| self.decide(judgement, f, g, by_cases))?;
        self.memo.judgements.insert((judgement, by_cases), value);
        Ok(value)
    }

    /// The definition proper, for two different applications of `f` and `g`.
    fn decide(&mut self, judgement: Judgement, f: Op, g: Op, by_cases: bool) -> Outcome<L> {
        if self.terms.signature().has_theory() {
            return self.modulo_theory(judgement, f, g);
        }
        match self.setting.kind {
            Kind::Kbo => self.kbo(judgement, f, g),
            Kind::Rdo => self.rdo(judgement),
            Kind::Edos => self.edos(judgement, f, g),
            Kind::Kns if !by_cases => self.kns(judgement),
            _ => self.epos(judgement, f, g),
        }
    }

    pub(super) fn fit(&self) -> Result<(), Stop> {
        let judgements = 2 * self.memo.judgements.len() * size_of::<((Judgement, bool), L::Value)>();
        self.budget.fit(
            judgements
                + self.memo.paths.bytes()
                + self.memo.censuses.bytes()
                + self.memo.sums.bytes()
                + self.logic.bytes(),
        )
    }

    /// That `f >= g`, as far as this kind of ordering reads `>=`.
    #[inline]
    pub(super) fn tie(&mut self, f: Op, g: Op) -> L::Value {
        if f == g {
            L::TRUE
        } else if self.setting.has_ties && (self.setting.kind.has_ties() || self.setting.least == Some(g)) {
            self.logic.fact(Fact::AtLeast(f, g))
        } else {
            L::FALSE
        }
    }

    /// That the test holds under every choice of the statuses that `f` and `g` still lack. It is
    /// told a status for each.
    pub(super) fn under_every_status(
        &mut self,
        f: Op,
        g: Op,
        mut test: impl FnMut(&mut Self, Status, Status) -> Outcome<L>,
    ) -> Outcome<L> {
        if let Some(status) = self.setting.kind.fixed_status() {
            return test(self, status, status);
        }
        let mut tested = [[None; 3]; 3];
        let cases = self.statuses(f);
        self.any(cases, |this, (of_f, condition)| {
            let cases = if f == g { smallvec![(of_f, L::TRUE)] } else { this.statuses(g) };
            let value = this.any(cases, |this, (of_g, condition)| {
                let choices = choices(of_f, of_g, f == g);
                let condition = if choices.is_empty() { L::FALSE } else { condition };
                this.and_then(condition, |this| {
                    this.all(choices, |this, (a, b)| match tested[a as usize][b as usize] {
                        Some(value) => Ok(value),
                        None => Ok(*tested[a as usize][b as usize].insert(test(this, a, b)?)),
                    })
                })
            })?;
            Ok(this.logic.and(condition, value))
        })
    }

    fn statuses(&mut self, f: Op) -> StatusCases<L::Value> {
        if self.terms.signature().arity(f) < 2 { smallvec![(None, L::TRUE)] } else { self.logic.statuses(f) }
    }

    /// That one multiset is greater than another or, if not `strict`, at least it.
    pub(super) fn multiset<E: Copy + PartialEq>(
        &mut self,
        left: &[E],
        right: &[E],
        strict: bool,
        mut holds: impl FnMut(&mut Self, E, E, bool) -> Outcome<L>,
    ) -> Outcome<L> {
        self.budget.tick((left.len() * right.len() / 8) as u64)?;
        let (mut left, mut right) = (SmallVec::<[E; 8]>::from_slice(left), SmallVec::<[E; 8]>::from_slice(right));
        if self.setting.is_transitive {
            right.retain(|y| left.iter().position(|x| x == y).map(|shared| left.remove(shared)).is_none());
        }
        match (&left[..], &right[..]) {
            (_, []) => return Ok(L::constant(!strict || !left.is_empty())),
            (&[x], &[y]) => return holds(self, x, y, strict),
            (&[x], _) => return self.all(right, |this, y| holds(this, x, y, true)),
            (_, &[y]) => return self.any(left, |this, x| holds(this, x, y, false)),
            _ => {}
        }
        let (rows, columns) = (left.len(), right.len());
        self.budget.fit(rows * columns * size_of::<(L::Value, L::Value)>())?;
        let mut cells = smallvec![(L::FALSE, L::FALSE); rows * columns];
        for (column, &y) in right.iter().enumerate() {
            let mut is_reached = false;
            for (row, &x) in left.iter().enumerate() {
                let greater = holds(self, x, y, true)?;
                let at_least = if L::is_true(greater) { greater } else { holds(self, x, y, false)? };
                is_reached |= at_least != L::FALSE;
                cells[row * columns + column] = (greater, at_least);
            }
            if !is_reached {
                return Ok(L::FALSE);
            }
        }
        self.logic.multiset(Table { rows, columns, cells, strict }, self.budget)
    }

    /// That `compare` holds strictly, or else weakly and `rest` holds: one step of a lexicographic order.
    pub(super) fn then(
        &mut self,
        mut compare: impl FnMut(&mut Self, bool) -> Outcome<L>,
        rest: impl FnOnce(&mut Self) -> Outcome<L>,
    ) -> Outcome<L> {
        let greater = compare(self, true)?;
        self.or_else(greater, |this| {
            let at_least = compare(this, false)?;
            if at_least == greater { Ok(L::FALSE) } else { this.and_then(at_least, rest) }
        })
    }

    #[inline]
    pub(super) fn and_then(&mut self, first: L::Value, second: impl FnOnce(&mut Self) -> Outcome<L>) -> Outcome<L> {
        if first == L::FALSE {
            return Ok(first);
        }
        let second = second(self)?;
        Ok(self.logic.and(first, second))
    }

    #[inline]
    pub(super) fn or_else(&mut self, first: L::Value, second: impl FnOnce(&mut Self) -> Outcome<L>) -> Outcome<L> {
        if L::is_true(first) {
            return Ok(first);
        }
        let second = second(self)?;
        Ok(self.logic.or(first, second))
    }

    #[inline]
    pub(super) fn all<I: IntoIterator>(
        &mut self,
        items: I,
        mut test: impl FnMut(&mut Self, I::Item) -> Outcome<L>,
    ) -> Outcome<L> {
        items.into_iter().try_fold(L::TRUE, |so_far, item| self.and_then(so_far, |this| test(this, item)))
    }

    #[inline]
    pub(super) fn any<I: IntoIterator>(
        &mut self,
        items: I,
        mut test: impl FnMut(&mut Self, I::Item) -> Outcome<L>,
    ) -> Outcome<L> {
        items.into_iter().try_fold(L::FALSE, |so_far, item| self.or_else(so_far, |this| test(this, item)))
    }
}

/// The statuses that two equivalent operators may come to have.
#[inline]
fn choices(of_f: Option<Status>, of_g: Option<Status>, are_same: bool) -> SmallVec<[(Status, Status); 5]> {
    if let Some((a, b)) = of_f.zip(of_g) {
        return if a.mixes_with(b) { smallvec![(a, b)] } else { SmallVec::new() };
    }
    let open =
        |given: Option<Status>| Status::ALL.iter().copied().filter(move |&s| given.is_none_or(|given| given == s));
    let pairs = open(of_f).flat_map(|a| open(of_g).map(move |b| (a, b)));
    pairs.filter(|&(a, b)| if are_same { a == b } else { a.mixes_with(b) }).collect()
}
