//! Why one term is greater than another: the definition, read as the steps that it took.

use rustc_hash::{FxHashMap, FxHashSet};

use super::definition::{Definition, Memo, Setting};
use super::logic::{Balance, Judgement, Logic, StatusCases, Truth};
use super::pairing::Table;
use super::{Comparator, Fact, Kind, Ordering};
use crate::{Budget, Op, Stop, Term, Terms};

/// The case of a definition by which a [`Comparison`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// The terms are the same.
    Identical,
    /// The right term is a variable of the left.
    Variable,
    /// The right term is the least constant.
    Least,
    /// The right term is an argument of the left.
    Argument,
    /// An argument of the left term is at least the right term.
    Subterm,
    /// The left operator is greater, and the left term is above each argument of the right.
    Precedence,
    /// The left operator is at least the right one, and its arguments are greater: by the statuses
    /// among the facts, or else by any.
    Arguments,
    /// The terms are sums of one AC operator, and without the arguments that they share the left is greater.
    Sums,
    /// Under `kns`: the multiset of the left term's paths is greater.
    Paths,
    /// Under `rdo` or `edos`: each path of the right term is below one of the left.
    Decompositions,
    /// Under `cos`: it holds however the registry is made total.
    EveryExtension,
    /// Under `kbo`: the left term is heavier.
    Heavier,
    /// Under `kbo`: the terms weigh the same, and the precedence or the arguments decide.
    AsHeavy,
    /// Under `polynomial`: the left term's polynomial is greater. See [`Ordering::polynomials`].
    Polynomial,
}

/// One step of an [`Explanation`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// The greater term.
    pub lhs: Term,
    /// The smaller term.
    pub rhs: Term,
    /// Whether this says `>`, and not just `>=`.
    pub strict: bool,
    /// The case that applies.
    pub reason: Reason,
    /// The facts of the registry that this step reads.
    pub facts: Vec<Fact>,
    /// The comparisons that it rests on, as indexes into the explanation.
    pub premises: Vec<usize>,
}

/// Why one term is greater than another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The comparison asked for, then each one that it rests on, once.
    pub comparisons: Vec<Comparison>,
}

impl Ordering {
    /// Why `s > t`. `None` if it is not, or if the budget ran out.
    pub fn explain(&self, terms: &Terms, s: Term, t: Term, budget: &Budget) -> Option<Explanation> {
        let mut memo = Memo::default();
        let top = self.top(terms.signature());
        let reasons = Reasons { truth: Truth { ordering: self, top }, grounds: Vec::new() };
        let mut definition = Definition::new(terms, Setting::of(self), reasons, &mut memo, budget);
        if self.kind != Kind::Polynomial
            && let Some(root) = definition.greater(s, t).ok()?
        {
            return Some(definition.logic.explanation(root));
        }
        let reason = match self.kind {
            Kind::Polynomial => Reason::Polynomial,
            Kind::Cos => Reason::EveryExtension,
            _ => return None,
        };
        let whole = Comparison { lhs: s, rhs: t, strict: true, reason, facts: Vec::new(), premises: Vec::new() };
        let holds = Comparator::new(self, terms.signature()).greater(terms, s, t, budget).ok()?;
        holds.then(|| Explanation { comparisons: vec![whole] })
    }
}

/// Something true, with why. Indexes are into [`Reasons::grounds`].
#[derive(Clone, Copy)]
enum Ground {
    Fact(Fact),
    Both(usize, usize),
    Step(Judgement, Reason, usize),
}

/// The ground of what needs none.
const EVIDENT: usize = usize::MAX;

/// The logic whose true values say why they are true.
struct Reasons<'a> {
    truth: Truth<'a>,
    grounds: Vec<Ground>,
}

impl Reasons<'_> {
    fn add(&mut self, ground: Ground) -> usize {
        self.grounds.push(ground);
        self.grounds.len() - 1
    }

    fn explanation(&self, root: usize) -> Explanation {
        let (mut steps, mut places) = (vec![root], FxHashMap::from_iter([(root, 0)]));
        let mut comparisons = Vec::new();
        while let Some(&Ground::Step(judgement, reason, ground)) =
            steps.get(comparisons.len()).map(|&step| &self.grounds[step])
        {
            let (mut facts, mut premises) = (Vec::new(), Vec::new());
            let (mut pending, mut seen) = (vec![ground], FxHashSet::default());
            while let Some(index) = pending.pop() {
                match self.grounds.get(index).filter(|_| seen.insert(index)) {
                    Some(&Ground::Fact(fact)) if !facts.contains(&fact) => facts.push(fact),
                    Some(&Ground::Both(a, b)) => pending.extend([b, a]),
                    Some(&Ground::Step(_, reason, _)) if reason != Reason::Identical => {
                        premises.push(*places.entry(index).or_insert_with(|| {
                            steps.push(index);
                            steps.len() - 1
                        }));
                    }
                    _ => {}
                }
            }
            comparisons.push(Comparison {
                lhs: judgement.lhs,
                rhs: judgement.rhs,
                strict: judgement.strict,
                reason,
                facts,
                premises,
            });
        }
        Explanation { comparisons }
    }
}

impl Logic for Reasons<'_> {
    type Value = Option<usize>;
    const TRUE: Self::Value = Some(EVIDENT);
    const FALSE: Self::Value = None;

    fn is_true(value: Self::Value) -> bool {
        value.is_some()
    }

    fn and(&mut self, a: Self::Value, b: Self::Value) -> Self::Value {
        Some(match (a?, b?) {
            (EVIDENT, other) | (other, EVIDENT) => other,
            (a, b) => self.add(Ground::Both(a, b)),
        })
    }

    fn or(&mut self, a: Self::Value, b: Self::Value) -> Self::Value {
        a.or(b)
    }

    fn fact(&mut self, fact: Fact) -> Self::Value {
        self.truth.fact(fact).then(|| self.add(Ground::Fact(fact)))
    }

    fn statuses(&mut self, f: Op) -> StatusCases<Self::Value> {
        let cases = self.truth.statuses(f).into_iter();
        cases
            .map(|(status, _)| {
                (status, Some(status.map_or(EVIDENT, |status| self.add(Ground::Fact(Fact::Status(f, status))))))
            })
            .collect()
    }

    fn multiset(&mut self, table: Table<Self::Value>, budget: &Budget) -> Result<Self::Value, Stop> {
        let used = table.cover(Self::is_true, budget)?;
        Ok(used.and_then(|used| used.into_iter().fold(Self::TRUE, |all, one| self.and(all, one))))
    }

    fn outweighs(&mut self, balance: &Balance, strict: bool) -> Self::Value {
        Self::constant(self.truth.outweighs(balance, strict))
    }

    fn because(&mut self, value: Self::Value, judgement: Judgement, reason: Reason) -> Self::Value {
        value.map(|ground| self.add(Ground::Step(judgement, reason, ground)))
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.grounds[..])
    }
}
