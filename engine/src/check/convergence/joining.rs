//! Normal forms by rules that terminate, and the joining of their critical pairs.
//!
//! No index chooses the overlaps. An index only suggests rules for rewriting, each of which is then
//! matched plainly, so a fault in it could refuse but never accept. One criterion is used: see
//! [`Joiner::is_split`].

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use crate::check::{Refusal, modulo};
use crate::term::ac;
use crate::term::index::Patterns;
use crate::term::matching::matches;
use crate::term::unification::{Side, Unifier};
use crate::term::{Args, deep};
use crate::{Budget, Equation, Op, Stop, Substitution, Term, Terms};

/// Terms made on the way are reclaimed when there are this many.
const GARBAGE: usize = 1 << 17;
/// About the stack that one level of normalising takes.
const FRAME_BYTES: usize = 1024;

/// Accepts that rules which terminate join their critical pairs, and these equations too.
pub(crate) fn locally_confluent(
    terms: &mut Terms,
    given: &[Equation],
    also_join: &[Equation],
    budget: &Budget,
) -> Result<(), Refusal> {
    let rules = modulo::extended(terms, given);
    let mut joiner = Joiner::new(terms, &rules, budget);
    for &equation in also_join {
        joiner.join(terms, equation)?;
    }
    let left_sides = LeftSides::new(terms, &rules);
    let (mut unifier, mark) = (Unifier::default(), terms.mark());
    for (place, &outer) in rules.iter().enumerate() {
        // Below its root an extension has only the overlaps of its rule, in a context.
        let sites = if place < given.len() { usize::MAX } else { 1 };
        budget.tick(terms.size(outer.lhs).into())?;
        for (site, position) in terms.subterms(outer.lhs).zip(0..).take(sites).collect::<Vec<_>>() {
            for &inner in left_sides.like(terms, site) {
                budget.tick(1 + u64::from(terms.size(site)) / 64)?;
                if terms.signature().has_theory() {
                    for pair in modulo::critical_pairs(terms, outer, position, inner, budget)? {
                        joiner.join(terms, pair)?;
                    }
                } else if unifier.unify(terms, (site, Side::Outer), (inner.lhs, Side::Inner)) {
                    let peak = unifier.apply(terms, (outer.lhs, Side::Outer));
                    budget.tick(terms.size(outer.lhs).into())?;
                    if !joiner.is_split(terms, outer.lhs, position, peak) {
                        let pair = critical_pair(terms, &mut unifier, outer, position, inner);
                        joiner.join(terms, pair)?;
                    }
                } else {
                    budget.tick(unifier.long_walk())?;
                }
                if terms.since(mark) > GARBAGE {
                    terms.collect(mark, &mut []);
                    joiner.normal_forms.clear();
                }
            }
        }
    }
    Ok(())
}

/// The normal forms of an equation's sides, by rules that were accepted as convergent.
pub(in crate::check) fn normal_forms(
    terms: &mut Terms,
    rules: &[Equation],
    pair: Equation,
    budget: &Budget,
) -> Result<Equation, Refusal> {
    let rules = modulo::extended(terms, rules);
    let mut joiner = Joiner::new(terms, &rules, budget);
    let normal = Equation::new(joiner.normalize(terms, pair.lhs, 0)?, joiner.normalize(terms, pair.rhs, 0)?);
    // That nothing more applies is what the verdict rests on, so here the index is not believed.
    let left_sides = LeftSides::new(terms, &rules);
    for subterm in normal.sides().into_iter().flat_map(|side| terms.distinct_subterms(side)) {
        for rule in left_sides.like(terms, subterm) {
            budget.tick(1)?;
            if matches(terms, rule.lhs, subterm).is_some() {
                return Err(Refusal::NotApart(pair));
            }
        }
    }
    Ok(normal)
}

/// The two results, once the unifier holds the overlap of `inner` at a position of `outer`.
fn critical_pair(
    terms: &mut Terms,
    unifier: &mut Unifier,
    outer: Equation,
    position: u32,
    inner: Equation,
) -> Equation {
    let hole = ac::fresh_variable(terms, &[outer.lhs]);
    let context = terms.replace(outer.lhs, position, Term::var(hole));
    let left = terms.map_variables(context, &mut |terms, variable| {
        unifier
            .apply(terms, if variable == hole { (inner.rhs, Side::Inner) } else { (Term::var(variable), Side::Outer) })
    });
    Equation::new(left, unifier.apply(terms, (outer.rhs, Side::Outer)))
}

/// Rules, grouped by the first two operators of their left sides.
struct LeftSides {
    by_root: FxHashMap<Op, Vec<Equation>>,
    by_start: FxHashMap<(Op, Option<Op>), Vec<Equation>>,
}

impl LeftSides {
    fn new(terms: &Terms, rules: &[Equation]) -> Self {
        let mut groups = Self { by_root: FxHashMap::default(), by_start: FxHashMap::default() };
        for (rule, start) in rules.iter().filter_map(|&rule| Some((rule, Self::start(terms, rule.lhs)?))) {
            groups.by_root.entry(start.0).or_default().push(rule);
            groups.by_start.entry(start).or_default().push(rule);
        }
        groups
    }

    /// The root, and the root of the first argument unless a theory could move it.
    fn start(terms: &Terms, term: Term) -> Option<(Op, Option<Op>)> {
        let first = terms.args(term).first().filter(|_| !terms.signature().has_theory());
        Some((terms.head(term)?, first.and_then(|&first| terms.head(first))))
    }

    /// The rules whose left sides do not clash with the term in those two places.
    fn like(&self, terms: &Terms, term: Term) -> impl Iterator<Item = &Equation> + use<'_> {
        let groups = match Self::start(terms, term) {
            None => [None, None],
            Some((root, None)) => [self.by_root.get(&root), None],
            Some((root, first)) => [self.by_start.get(&(root, first)), self.by_start.get(&(root, None))],
        };
        groups.into_iter().flatten().flatten()
    }
}

struct Joiner<'a> {
    rules: &'a [Equation],
    index: Patterns,
    /// By the term's place in the arena.
    normal_forms: Vec<Option<Term>>,
    budget: &'a Budget,
}

impl<'a> Joiner<'a> {
    fn new(terms: &Terms, rules: &'a [Equation], budget: &'a Budget) -> Self {
        let mut index = Patterns::default();
        for (rule, place) in rules.iter().zip(0..).filter(|_| !terms.signature().has_theory()) {
            index.insert(terms, rule.lhs, place);
        }
        Self { rules, index, normal_forms: Vec::new(), budget }
    }

    /// Whether a rule applies to the peak strictly between its root and the overlap's position. Then
    /// the pair is connected through two other overlaps: one within a proper subterm, and one nearer
    /// the root, whose peak is no larger. By induction on size and then depth, it need not be joined.
    fn is_split(&mut self, terms: &mut Terms, mut lhs: Term, mut position: u32, mut peak: Term) -> bool {
        while position > 0 {
            let (argument, below) = terms.descend(lhs, position);
            (lhs, peak, position) = (terms.args(lhs)[argument], terms.args(peak)[argument], below);
            if position > 0 && self.redex(terms, peak).is_some() {
                return true;
            }
        }
        false
    }

    /// A rule that applies at the root, with its substitution. Theories are not used.
    fn redex(&mut self, terms: &Terms, term: Term) -> Option<(Equation, Substitution)> {
        let rule = self.rules[self.index.each_match(terms, term, |place, _| ControlFlow::Break(place))? as usize];
        Some((rule, matches(terms, rule.lhs, term)?))
    }

    fn join(&mut self, terms: &mut Terms, pair: Equation) -> Result<(), Refusal> {
        if self.normalize(terms, pair.lhs, 0)? == self.normalize(terms, pair.rhs, 0)? {
            Ok(())
        } else {
            Err(Refusal::NotJoinable(pair))
        }
    }

    fn normalize(&mut self, terms: &mut Terms, term: Term, depth: usize) -> Result<Term, Stop> {
        if term.is_var() {
            return Ok(term);
        }
        if let Some(&Some(known)) = self.normal_forms.get(term.index()) {
            return Ok(known);
        }
        self.budget.tick(1)?;
        self.budget.fit(terms.bytes() + depth * FRAME_BYTES)?;
        let normal = deep(|| {
            let mut args = Args::from_slice(terms.args(term));
            for arg in &mut args {
                *arg = self.normalize(terms, *arg, depth + 1)?;
            }
            let next = match terms.with_args(term, &args) {
                same if same == term && terms.signature().has_theory() => self.rewrite_root_modulo(terms, term)?,
                same if same == term => self.rewrite_root(terms, term),
                changed => Some(changed),
            };
            next.map_or(Ok(term), |next| self.normalize(terms, next, depth + 1))
        })?;
        if term.index() >= self.normal_forms.len() {
            self.normal_forms.resize(terms.count(), None);
        }
        self.normal_forms[term.index()] = Some(normal);
        Ok(normal)
    }

    fn rewrite_root_modulo(&self, terms: &mut Terms, term: Term) -> Result<Option<Term>, Stop> {
        self.budget.tick(self.rules.len() as u64 / 8)?;
        for rule in self.rules {
            if terms.head(rule.lhs) == terms.head(term)
                && let Some(substitution) = ac::match_all(terms, &[(rule.lhs, term)], self.budget)?
            {
                return Ok(Some(terms.substitute(rule.rhs, &substitution)));
            }
        }
        Ok(None)
    }

    fn rewrite_root(&mut self, terms: &mut Terms, term: Term) -> Option<Term> {
        self.redex(terms, term).map(|(rule, substitution)| terms.substitute(rule.rhs, &substitution))
    }
}
