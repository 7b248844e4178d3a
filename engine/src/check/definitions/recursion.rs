//! Which operators call which, whether that plainly ends, and the calls that the evaluation of one call makes.

use std::cmp::Ordering;

use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checked, Definitions, Known, Need};
use crate::problem::sorts::Sorts;
use crate::{Budget, Op, Rule, Substitution, Term, Terms};

/// No more calls than this are followed from one.
const MOST_CALLS: usize = 64;

/// How the values of some terms together stand to those of others in size, whatever their variables are: smaller, no
/// larger, or not known. All must be made of constructors and variables.
pub(crate) fn compare_sizes(terms: &Terms, sorts: &Sorts, these: &[Term], those: &[Term]) -> Option<Ordering> {
    let size = |all: &[Term]| all.iter().map(|&term| u64::from(terms.size(term))).sum::<u64>();
    let order = Some(size(these).cmp(&size(those))).filter(|order| order.is_le() && size(those) < 1 << 20)?;
    let mut spare: FxHashMap<Term, i64> = FxHashMap::default();
    for (all, sign) in [(those, 1), (these, -1)] {
        for part in all.iter().flat_map(|&term| terms.subterms(term)) {
            match terms.head(part) {
                None => *spare.entry(part).or_default() += sign,
                Some(op) => sorts.is_constructor(op).then_some(())?,
            }
        }
    }
    spare.values().all(|&count| count >= 0).then_some(order)
}

/// The operators that reach each other, each group sorted, and after those that it reaches.
fn components(ops: impl IntoIterator<Item = Op>, edges: impl IntoIterator<Item = (Op, Op)>) -> Vec<Vec<Op>> {
    let (mut graph, mut nodes) = (DiGraph::<Op, ()>::new(), FxHashMap::default());
    for ends in ops.into_iter().map(|op| [op, op]).chain(edges.into_iter().map(<[Op; 2]>::from)) {
        let [from, to] = ends.map(|op| *nodes.entry(op).or_insert_with(|| graph.add_node(op)));
        graph.add_edge(from, to, ());
    }
    let groups = petgraph::algo::kosaraju_scc(&graph).into_iter();
    let mut found: Vec<Vec<Op>> = groups.map(|group| group.into_iter().map(|node| graph[node]).collect()).collect();
    found.iter_mut().for_each(|component| component.sort_unstable());
    found
}

/// What a rule evaluates or matches, apart from the root of its left side.
fn parts<'a>(terms: &'a Terms, rule: &'a Rule) -> impl Iterator<Item = Term> {
    terms.args(rule.equation.lhs).iter().copied().chain(rule.terms().skip(1))
}

impl Definitions {
    /// Finds the components, and those whose recursion is not structural. A convergent system is known to terminate.
    pub(super) fn order(&mut self, terms: &Terms, budget: &Budget) -> Checked {
        let defined = self.defined();
        for &op in &defined {
            let used = terms.operators(self.rules_of(op).iter().flat_map(|&place| parts(terms, &self.rules[place])));
            self.callees.insert(op, used);
        }
        let edges = defined.iter().flat_map(|&op| self.callees(op).iter().map(move |&callee| (op, callee)));
        self.components = components(defined.clone(), edges.filter(|&(_, callee)| !self.sorts.is_constructor(callee)));
        for component in &self.components {
            let mut calls = Vec::new();
            for rule in component.iter().flat_map(|&op| self.rules_of(op)).map(|&place| &self.rules[place]) {
                let all = parts(terms, rule).flat_map(|part| terms.distinct_subterms(part));
                let recursive =
                    all.filter(|&call| terms.head(call).is_some_and(|op| component.binary_search(&op).is_ok()));
                calls.extend(recursive.map(|call| [rule.equation.lhs, call]));
            }
            if !self.is_structural(terms, calls, budget)? {
                component.iter().for_each(|&op| _ = self.unstructured.entry(op).or_insert(self.system.is_some()));
            }
        }
        Ok(())
    }

    /// Whether the calls can be removed in turn: those that make one argument smaller, or all together, where no call
    /// makes it larger, and those that are on no cycle.
    fn is_structural(&self, terms: &Terms, mut calls: Vec<[Term; 2]>, budget: &Budget) -> Checked<bool> {
        loop {
            let ends = |call: &[Term; 2]| Some((terms.head(call[0])?, terms.head(call[1])?));
            let groups = components([], calls.iter().filter_map(ends)).into_iter().zip(0..);
            let group: FxHashMap<Op, usize> =
                groups.flat_map(|(ops, at)| ops.into_iter().map(move |op| (op, at))).collect();
            calls.retain(|call| ends(call).is_some_and(|(from, to)| group[&from] == group[&to]));
            let Some(arity) = calls.iter().flatten().map(|&call| terms.args(call).len()).min() else { return Ok(true) };
            let count = calls.len();
            for measured in (0..arity).map(Some).chain([None]) {
                budget.tick(calls.iter().map(|call| 2 * u64::from(terms.size(call[0]))).sum())?;
                let args = |call: Term| measured.map_or(terms.args(call), |place| &terms.args(call)[place..=place]);
                let change = |&[lhs, call]: &[Term; 2]| compare_sizes(terms, &self.sorts, args(call), args(lhs));
                if calls.iter().all(|call| change(call).is_some()) {
                    calls.retain(|call| change(call) == Some(Ordering::Equal));
                }
            }
            if calls.len() == count {
                return Ok(false);
            }
        }
    }

    /// The calls that evaluating this one is known to lead to. They come after it in a well-founded order if its
    /// operator is total. Only the calls of other operators are followed further.
    pub(crate) fn later_calls(&self, terms: &mut Terms, known: Known, call: Term) -> Vec<Term> {
        let (mut found, mut next) = (vec![call], 0);
        while let Some(&current) = found.get(next).filter(|_| next < MOST_CALLS) {
            let is_followed = |op: &Op| {
                (next == 0 || Some(*op) != terms.head(call)) && self.problem.branching.is_none_or(|way| way.op != *op)
            };
            for &place in terms.head(current).filter(is_followed).map_or(&[][..], |op| self.rules_of(op)) {
                if let Ok(Some(bound)) = known.examine(terms, &self.rules[place], current) {
                    found.extend(self.evaluated(terms, known, self.rules[place].equation.rhs, &bound).0);
                }
            }
            next += 1;
        }
        found.split_off(1)
    }

    /// The calls of a right side's instance that are known to be evaluated, and what it takes to enter the next `if`.
    pub(crate) fn evaluated(
        &self,
        terms: &mut Terms,
        known: Known,
        rhs: Term,
        bound: &Substitution,
    ) -> (Vec<Term>, Option<Need>) {
        let (mut pending, mut seen, mut calls, mut need) = (vec![rhs], FxHashSet::default(), Vec::new(), None);
        while let Some(part) = pending.pop() {
            let Some(op) = terms.head(part).filter(|_| seen.insert(part)) else { continue };
            if let Some(branching) = self.problem.branching.filter(|branching| branching.op == op) {
                let condition = terms.substitute(terms.args(part)[0], bound);
                let value = terms.head(known.value(terms, condition));
                match [branching.yes, branching.no].iter().position(|&constant| value == Some(constant)) {
                    Some(way) => pending.push(terms.args(part)[1 + way]),
                    None => need = need.or(Some(Need::Constructor(condition, branching.yes))),
                }
                pending.push(terms.args(part)[0]);
            } else {
                pending.extend(terms.args(part).iter().rev());
                calls.extend((!self.sorts.is_constructor(op)).then(|| terms.substitute(part, bound)));
            }
        }
        (calls, need)
    }
}
