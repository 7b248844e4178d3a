//! The Knuth-Bendix ordering: its definition, and a comparison in linear time for hot loops.
//!
//! A term is greater if it has each variable as often, and is heavier; at equal weight the
//! precedence decides, and then the first arguments that differ.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::definition::{Definition, Outcome};
use super::logic::{Balance, Judgement, Logic, Truth};
use super::{Fact, Reason, Relation, Status};
use crate::term::deep;
use crate::{Op, Stop, Term, Terms, Theory};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Symbol {
    Operator(Op),
    Variable(Term),
}

/// How often each symbol occurs, by rising symbol. `None` if some count is beyond 127 bits.
type Census = Option<Vec<(Symbol, i128)>>;

/// The censuses of the terms that were weighed, so that shared subterms are counted once.
#[derive(Clone, Debug, Default)]
pub(super) struct Censuses {
    of: FxHashMap<Term, Census>,
    entries: usize,
}

impl Censuses {
    pub(super) fn bytes(&self) -> usize {
        self.entries * size_of::<(Symbol, i128)>() + self.of.len() * 2 * size_of::<(Term, Census)>()
    }
}

fn tally(mut counts: Vec<(Symbol, i128)>) -> Census {
    counts.sort_unstable();
    let sum =
        |run: &[(Symbol, i128)]| Some((run[0].0, run.iter().try_fold(0i128, |sum, entry| sum.checked_add(entry.1))?));
    counts.chunk_by(|a, b| a.0 == b.0).map(sum).collect()
}

impl<L: Logic> Definition<'_, L> {
    pub(super) fn kbo(&mut self, judgement: Judgement, f: Op, g: Op) -> Outcome<L> {
        let (terms, Judgement { lhs: s, rhs: t, .. }) = (self.terms, judgement);
        let judgement = Judgement { strict: true, ..judgement };
        let differing = || terms.args(s).iter().copied().zip(terms.args(t).iter().copied()).filter(|(x, y)| x != y);
        let is_free = terms.signature().theory(f) == Theory::Free;
        if let (true, Some((x, y)), 1) = (f == g && is_free, differing().next(), differing().count()) {
            let inside = self.greater(x, y)?;
            return Ok(self.logic.because(inside, judgement, Reason::Arguments));
        }
        let Some(balance) = self.balance(s, t)? else { return Ok(L::FALSE) };
        let heavier = self.logic.outweighs(&balance, true);
        let heavier = self.logic.because(heavier, judgement, Reason::Heavier);
        self.or_else(heavier, |this| {
            let as_heavy = this.logic.outweighs(&balance, false);
            let tie_break = this.and_then(as_heavy, |this| {
                if f != g {
                    return Ok(this.logic.fact(Fact::Greater(f, g)));
                }
                if !is_free {
                    return this.unordered_arguments(f, terms.args(s), terms.args(t));
                }
                let cases = this.logic.statuses(f);
                this.any(cases, |this, (status, condition)| {
                    let first =
                        if status == Some(Status::Right) { differing().next_back() } else { differing().next() };
                    this.and_then(condition, |this| this.any(first, |this, (x, y)| this.greater(x, y)))
                })
            })?;
            Ok(this.logic.because(tie_break, judgement, Reason::AsHeavy))
        })
    }

    /// The surplus of `s` over `t`, unless `t` has some variable more often.
    pub(super) fn balance(&mut self, s: Term, t: Term) -> Result<Option<Balance>, Stop> {
        let (left, right) = (self.census(s)?, self.census(t)?);
        let negated = |census: Vec<(Symbol, i128)>| census.into_iter().map(|(symbol, count)| (symbol, -count));
        let surplus = left.zip(right).and_then(|(left, right)| tally(left.into_iter().chain(negated(right)).collect()));
        Ok(surplus.and_then(|surplus| {
            surplus.into_iter().try_fold(Balance::default(), |mut balance, (symbol, count)| {
                match symbol {
                    Symbol::Variable(_) if count < 0 => return None,
                    Symbol::Variable(_) => balance.variables = balance.variables.checked_add(count)?,
                    Symbol::Operator(op) => balance.operators.extend((count != 0).then_some((op, count))),
                }
                Some(balance)
            })
        }))
    }

    fn census(&mut self, term: Term) -> Result<Census, Stop> {
        let Some(op) = self.terms.head(term) else { return Ok(Some(vec![(Symbol::Variable(term), 1)])) };
        if let Some(census) = self.memo.censuses.of.get(&term) {
            return Ok(census.clone());
        }
        // A flattened application stands for one operator between each two arguments.
        let arguments = self.terms.args(term);
        let occurrences = 1 + arguments.len() - self.terms.signature().arity(op);
        let mut counts = Some(vec![(Symbol::Operator(op), occurrences as i128)]);
        for &argument in arguments {
            let more = deep(|| self.census(argument))?;
            counts = counts.zip(more).map(|(mut counts, more)| {
                counts.extend(more);
                counts
            });
        }
        let entries = counts.as_ref().map_or(1, Vec::len);
        self.budget.tick(entries as u64)?;
        self.fit()?;
        let census = counts.and_then(tally);
        self.memo.censuses.entries += entries;
        self.memo.censuses.of.insert(term, census.clone());
        Ok(census)
    }
}

/// Weighs each symbol of two terms at most once, from the deepest difference upwards (after Löchner,
/// "Things to know when implementing KBO").
#[derive(Clone, Debug, Default)]
pub(super) struct Scales {
    /// By operator. Those beyond it weigh 1.
    weights: Vec<u64>,
    weight: i128,
    /// By variable, how much more often it is on the left.
    surplus: Vec<i32>,
    /// How many variables are more often on the left, and how many on the right.
    unbalanced: [u32; 2],
    pending: Vec<Term>,
}

impl Scales {
    pub(super) fn new(weights: Vec<u64>) -> Self {
        Self { weights, ..Self::default() }
    }

    /// Compares two different terms whose sizes are far below `i32::MAX`.
    pub(super) fn compare(&mut self, terms: &Terms, truth: &mut Truth, mut s: Term, mut t: Term) -> Relation {
        let mut spine = SmallVec::<[(Term, Term, usize); 16]>::new();
        let mut relation = loop {
            let (f, g) = match (terms.head(s), terms.head(t)) {
                (Some(f), Some(g)) => (f, g),
                (Some(_), None) => break Relation::Greater,
                (None, Some(_)) => break Relation::Less,
                (None, None) => break Relation::Incomparable,
            };
            if f != g {
                break Relation::of(truth.fact(Fact::Greater(f, g)), truth.fact(Fact::Greater(g, f)));
            }
            let (xs, ys) = (terms.args(s), terms.args(t));
            let mut differing = (0..xs.len()).filter(|&index| xs[index] != ys[index]);
            let from_right = xs.len() > 1 && truth.ordering.registry.status(f) == Some(Status::Right);
            let Some(index) = (if from_right { differing.next_back() } else { differing.next() }) else {
                return Relation::Equivalent;
            };
            if differing.next().is_some() {
                spine.push((s, t, index));
            }
            (s, t) = (xs[index], ys[index]);
        };
        self.surplus.clear();
        (self.weight, self.unbalanced) = (0, [0, 0]);
        self.load(terms, s, t);
        relation = self.read(relation);
        for (s, t, decided) in spine.into_iter().rev() {
            for (index, (&x, &y)) in terms.args(s).iter().zip(terms.args(t)).enumerate() {
                if index != decided && x != y {
                    self.load(terms, x, y);
                }
            }
            relation = self.read(relation);
        }
        relation
    }

    /// How the terms on the scales compare, given how they do at equal weight.
    fn read(&self, at_equal_weight: Relation) -> Relation {
        let wins = |heavier: bool, side: Relation| heavier || (self.weight == 0 && at_equal_weight == side);
        Relation::of(
            self.unbalanced[1] == 0 && wins(self.weight > 0, Relation::Greater),
            self.unbalanced[0] == 0 && wins(self.weight < 0, Relation::Less),
        )
    }

    fn load(&mut self, terms: &Terms, left: Term, right: Term) {
        let weights = (self.put::<1>(terms, left), self.put::<-1>(terms, right));
        self.weight += weights.0 - weights.1;
    }

    /// Counts the term's variables for one side, and returns its weight.
    #[inline]
    fn put<const SIGN: i32>(&mut self, terms: &Terms, mut term: Term) -> i128 {
        let mut weight = 0;
        loop {
            weight += i128::from(terms.head(term).and_then(|op| self.weights.get(op.index())).copied().unwrap_or(1));
            if let Some((&first, others)) = terms.args(term).split_first() {
                others.iter().for_each(|&other| self.pending.push(other));
                term = first;
                continue;
            }
            if let Some(variable) = term.as_var().map(|number| number as usize) {
                if variable >= self.surplus.len() {
                    self.surplus.resize(variable + 8, 0);
                }
                let own = usize::from(SIGN < 0);
                match self.surplus[variable] * SIGN {
                    0 => self.unbalanced[own] += 1,
                    -1 => self.unbalanced[1 - own] -= 1,
                    _ => {}
                }
                self.surplus[variable] += SIGN;
            }
            match self.pending.pop() {
                Some(next) => term = next,
                None => return weight,
            }
        }
    }
}
