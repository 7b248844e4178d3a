//! Functions that a file lacks and its lemmas may need: joining two lists, adding and multiplying numbers, and summing up
//! a list.
//!
//! They come from the shapes of the sorts alone. One is explored only if it can say what an operator of the file does.

use super::limits::{AUXILIARIES, EXPLORED_SIZES};
use super::{Conjecture, Prover};
use crate::certificate::Auxiliary;
use crate::problem::sorts::Sort;
use crate::{Budget, Equation, Op, Stop, Term, Terms};

const XYZ: [Term; 3] = [Term::var(0), Term::var(1), Term::var(2)];

/// A sort whose values are one constant under links of one kind, as numbers and lists are.
#[derive(Clone, Copy)]
struct Chain {
    sort: Sort,
    end: Op,
    link: Op,
    /// The sort of what a link holds, and whether that comes before the rest.
    element: Option<(Sort, bool)>,
}

impl Chain {
    fn linked(self, terms: &mut Terms, element: Term, rest: Term) -> Term {
        match self.element {
            None => terms.app(self.link, &[rest]),
            Some((_, true)) => terms.app(self.link, &[element, rest]),
            Some((_, false)) => terms.app(self.link, &[rest, element]),
        }
    }
}

/// How a function goes along a chain in its first argument.
#[derive(Clone, Copy)]
enum Recursion {
    /// It puts its second argument for the end.
    Join,
    /// It adds its second argument for each link, by this operator.
    Repeat(Op),
    /// It combines the elements by the first operator, and ends with the second, a constant.
    Fold(Op, Op),
}

impl Recursion {
    fn rules(self, terms: &mut Terms, chain: Chain, op: Op) -> Vec<Equation> {
        let ([rest, other, element], count) = (XYZ, terms.signature().arity(op));
        let (end, link) = (terms.app(chain.end, &[]), chain.linked(terms, element, rest));
        let [at_end, at_link, call] = [end, link, rest].map(|first| terms.app(op, &[first, other][..count]));
        let (base, step) = match self {
            Self::Join => (other, chain.linked(terms, element, call)),
            Self::Repeat(sum) => (end, terms.app(sum, &[other, call])),
            Self::Fold(sum, unit) => (terms.app(unit, &[]), terms.app(sum, &[element, call])),
        };
        [Equation::new(at_end, base), Equation::new(at_link, step)].map(|rule| rule.renumbered(terms)).into()
    }
}

/// The functions for some goals.
#[derive(Default)]
pub(crate) struct Proposals {
    /// All of them, some of which the file has already.
    pub(crate) ops: Vec<Op>,
    /// Those that it lacks.
    pub(crate) new: Vec<Auxiliary>,
}

impl Prover {
    /// The functions on the sorts of these operators. New ones are added to the signature of `terms`, and have their rules there.
    pub(crate) fn propose(&mut self, terms: &mut Terms, ops: &[Op], budget: &Budget) -> Result<Proposals, Stop> {
        let profiles = ops.iter().filter_map(|&op| self.shapes.sorts.profile(op));
        let mut sorts: Vec<Sort> = profiles.flat_map(|own| own.args.iter().chain([&own.result])).copied().collect();
        sorts.sort_unstable();
        sorts.dedup();
        let (mut found, mut joined) = (Proposals::default(), Vec::new());
        for sort in sorts {
            let Some(chain) = self.chain(sort).filter(|_| found.ops.len() < AUXILIARIES) else { continue };
            let mut offer = |prover: &mut Self, name: &str, chain: Chain, recursion: Recursion| {
                prover.offer(terms, &mut found, name, (chain, recursion), budget)
            };
            if !joined.contains(&chain.link) {
                joined.push(chain.link);
                let general = self.shapes.sorts.profile(chain.link).map_or(sort, |profile| profile.result);
                let name = if chain.element.is_some() { "append" } else { "plus" };
                let join = offer(self, name, Chain { sort: general, ..chain }, Recursion::Join)?;
                if chain.element.is_none() {
                    offer(self, "times", chain, Recursion::Repeat(join))?;
                }
            }
            // A list of lists is what a program splits its input into, and then sums up in an order of its own.
            if let Some(inner) = chain.element.and_then(|(element, _)| self.chain(element))
                && inner.element.is_some()
            {
                for &sum in ops {
                    let is_sum = self.has_profile(sum, &[inner.sort; 2], inner.sort);
                    if is_sum && self.definitions.is_total(sum) && !self.shapes.sorts.is_constructor(sum) {
                        offer(self, "fold", chain, Recursion::Fold(sum, inner.end))?;
                    }
                }
            }
        }
        Ok(found)
    }

    fn chain(&mut self, sort: Sort) -> Option<Chain> {
        let constructors = self.shapes.constructors(sort);
        let ((end, _), (link, parts)) = match &constructors[..] {
            [end, link] | [link, end] if end.1.is_empty() => (end, link),
            _ => return None,
        };
        let element = match parts[..] {
            [rest] if rest == sort => None,
            [element, rest] if rest == sort && element != sort => Some((element, true)),
            [rest, element] if rest == sort && element != sort => Some((element, false)),
            _ => return None,
        };
        Some(Chain { sort, end: *end, link: *link, element })
    }

    /// Whether the operator takes and gives these sorts, whatever their arguments are.
    fn has_profile(&self, op: Op, args: &[Sort], result: Sort) -> bool {
        let sorts = &self.shapes.sorts;
        sorts.profile(op).is_some_and(|own| {
            let stems =
                |args: &[Sort], result: Sort| Vec::from_iter(args.iter().chain([&result]).map(|&s| sorts.stem(s)));
            stems(&own.args, own.result) == stems(args, result)
        })
    }

    /// Adds a function: an operator of the file that passes the tests for its rules and is as plainly recursive, or else a new one.
    fn offer(
        &mut self,
        terms: &mut Terms,
        found: &mut Proposals,
        name: &str,
        (chain, recursion): (Chain, Recursion),
        budget: &Budget,
    ) -> Result<Op, Stop> {
        let (args, result) = match (recursion, chain.element) {
            (Recursion::Fold(..), Some((element, _))) => (vec![chain.sort], element),
            _ => (vec![chain.sort; 2], chain.sort),
        };
        let is_testable = !matches!(recursion, Recursion::Repeat(sum) if found.new.iter().any(|new| new.op == sum));
        let is_alike = |&op: &Op| {
            is_testable
                && self.definitions.is_total(op)
                && !self.definitions.unstructured.contains_key(&op)
                && self.has_profile(op, &args, result)
        };
        'known: for op in self.terms.signature().ops().filter(is_alike).take(4 * AUXILIARIES).collect::<Vec<_>>() {
            for rule in recursion.rules(&mut self.terms, chain, op) {
                let law = self.conjecture(Some(rule), &[]);
                if !law.map_or(Ok(false), |law| self.is_plausible(&law, budget))? {
                    continue 'known;
                }
            }
            found.ops.push(op);
            return Ok(op);
        }
        let op = terms.signature_mut().fresh(name, args.len());
        found.ops.push(op);
        found.new.push(Auxiliary { op, args, result, rules: recursion.rules(terms, chain, op) });
        Ok(op)
    }

    /// From now on, explores those of the functions that seem to express an operator of the goal, or are expressed by one.
    pub(crate) fn enlist(&mut self, goal: &Conjecture, proposed: &[Op], budget: &Budget) -> Result<(), Stop> {
        let own = self.symbols(goal, &self.enlisted.clone());
        let is_own = |op: &Op| own.iter().any(|symbol| symbol.op == *op);
        if proposed.iter().all(is_own) {
            return Ok(());
        }
        let symbols = self.symbols(goal, proposed);
        for (_, Conjecture { equation, premises, .. }) in self.explore(&symbols, [1, EXPLORED_SIZES[0]], budget)?.0 {
            let [left, right] = equation.sides().map(|side| self.terms.operators([side]));
            let is_defined = |op: &Op| is_own(op) && !self.shapes.sorts.is_constructor(*op);
            for (side, these, those) in [(equation.lhs, &left, &right), (equation.rhs, &right, &left)] {
                let is_call = self.terms.size(side) as usize == 1 + self.terms.variables(side).len();
                let is_linked = (these.iter().any(is_defined) && !those.iter().any(is_defined))
                    || (those.iter().any(is_defined) && those.iter().all(is_own));
                if is_call && is_linked && premises.is_empty() {
                    self.enlisted.extend(these.iter().chain(those).filter(|op| !is_own(op)));
                }
            }
        }
        self.enlisted.sort_unstable();
        self.enlisted.dedup();
        Ok(())
    }
}
