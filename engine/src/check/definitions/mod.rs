//! Checks which operators some rules define: those that take all values to exactly one value.
//!
//! Such an operator is *total*. Its rules are well sorted, cover all values, agree where they overlap, terminate,
//! and use only total operators. What cannot be seen from the rules is a [`Duty`], which a proof may discharge.
//!
//! Invariant: a well-sorted term of total operators has one value for all values of its variables, and each rule
//! is true of those values.

mod auxiliary;
mod cases;
mod recursion;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use cases::{Known, Need};
pub(crate) use recursion::compare_sizes;

use super::guards::unravelling::unravel;
use super::{Certified, Refusal};
use crate::certificate::termination::TerminationProof;
use crate::certificate::{Claim, System};
use crate::problem::sorts::{Sort, Sorts, Typing, axiom_operators};
use crate::{Axiom, AxiomKind, Budget, Condition, Equation, Guard, Op, Problem, Proof, Rule, Stop, Strategy};
use crate::{Term, Terms, Test, Theory};

/// Conditions under which an operator has no rule, or two that disagree. They must be shown not to hold together.
#[derive(Clone, Debug)]
pub(crate) struct Duty {
    pub(crate) op: Op,
    pub(crate) is_overlap: bool,
    pub(crate) conditions: Vec<Condition>,
    /// The sorts of the variables, by number.
    pub(crate) variables: Vec<Sort>,
}

/// The rules of a problem, and what is known of its operators.
#[derive(Clone, Debug)]
pub(crate) struct Definitions {
    pub(crate) problem: Arc<Problem>,
    pub(crate) sorts: Sorts,
    /// None has `otherwise`, and each condition is `=` or `!=`.
    pub(crate) rules: Vec<Rule>,
    pub(crate) origins: Vec<Option<usize>>,
    /// If the rules are not the axioms as written: their convergent system, and their proof.
    pub(crate) system: Option<(Certified<System>, Certified<Proof>)>,
    /// Whether the rules say all that the axioms do, and leave values alone.
    pub(crate) is_complete: bool,
    pub(crate) duties: Vec<Duty>,
    /// The operators that call each other, after those that they use.
    pub(crate) components: Vec<Vec<Op>>,
    /// The operators whose recursion is not on smaller arguments, each with whether it is known to terminate.
    pub(crate) unstructured: FxHashMap<Op, bool>,
    /// The operators that the prover has added.
    pub(crate) auxiliaries: Vec<Op>,
    /// The places of each operator's rules that have constructor patterns.
    by_op: FxHashMap<Op, Vec<usize>>,
    callees: FxHashMap<Op, Vec<Op>>,
    total: Vec<bool>,
}

/// The axioms that are definitions, from left to right, or else the rules of a convergent system with their proof.
pub(crate) fn definitions(
    terms: &mut Terms,
    problem: &Arc<Problem>,
    sorts: Sorts,
    system: Option<(Certified<System>, Certified<Proof>)>,
    budget: &Budget,
) -> Result<Certified<Definitions>, Refusal> {
    let (rules, origins, duties, components, unstructured, auxiliaries, by_op, callees, total) = Default::default();
    let problem = Arc::clone(problem);
    let mut all = Definitions {
        problem,
        sorts,
        rules,
        origins,
        system,
        is_complete: true,
        duties,
        components,
        unstructured,
        auxiliaries,
        by_op,
        callees,
        total,
    };
    all.is_complete =
        terms.signature().ops().all(|op| terms.signature().theory(op) == Theory::Free || !all.sorts.is_constructor(op));
    let mut defaults: FxHashMap<Op, Vec<(usize, Rule)>> = FxHashMap::default();
    for (origin, rule) in all.given(terms)? {
        budget.tick(rule.terms().map(|term| 4 * u64::from(terms.size(term))).sum())?;
        match (terms.head(rule.equation.lhs).filter(|_| all.is_definition(terms, &rule)), origin) {
            (Some(op), Some(origin)) if rule.guard.otherwise => defaults.entry(op).or_default().push((origin, rule)),
            (Some(op), _) => all.define(op, rule, origin),
            (None, _) if all.system.is_none() => all.is_complete = false,
            (None, _) => {
                all.is_complete &= !all.sorts.is_constructor_term(terms, rule.equation.lhs);
                all.add(rule, origin);
            }
        }
    }
    for op in all.defined() {
        all.cover(terms, op, defaults.get(&op).map_or(&[], Vec::as_slice), budget)?;
    }
    all.order(terms, budget)?;
    all.update(terms);
    Ok(Certified(all))
}

impl Definitions {
    fn given(&self, terms: &mut Terms) -> Result<Vec<(Option<usize>, Rule)>, Refusal> {
        let Some((system, _)) = &self.system else {
            let branches = self.problem.branching.map(|branching| branching.equations(terms));
            let branches = branches.into_iter().flatten().map(|rule| (None, rule.into()));
            return Ok((0..).map(Some).zip(self.problem.rules()).chain(branches).collect());
        };
        let axioms = self.problem.equations();
        if system.axioms != axioms || !self.problem.is_unconditional() {
            return Err(Refusal::Criterion("the convergent system is for other axioms"));
        }
        let places: FxHashMap<_, _> = axioms.iter().zip(0..).collect();
        Ok(system.rules.iter().map(|rule| (places.get(rule).copied(), Rule::from(*rule))).collect())
    }

    /// Whether the rule takes an operator from constructor patterns to a value of the sort that its profile promises.
    fn is_definition(&self, terms: &Terms, rule: &Rule) -> bool {
        let (sorts, Equation { lhs, rhs }) = (&self.sorts, rule.equation);
        let Some(profile) = terms.head(lhs).filter(|&op| !sorts.is_constructor(op)).and_then(|op| sorts.profile(op))
        else {
            return false;
        };
        let (mut typing, mut bound) = (Typing::new(sorts), FxHashSet::from_iter(terms.variables(lhs)));
        let is_plain = |&Condition { equation, test }: &Condition| {
            let count = bound.len();
            bound.extend(terms.variables(equation.rhs));
            matches!(test, Test::Equal | Test::Different)
                && (bound.len() == count || sorts.is_constructor_term(terms, equation.rhs))
        };
        let is_known = |op: &Op| sorts.profile(*op).is_some() && terms.signature().theory(*op) == Theory::Free;
        rule.is_executable(terms)
            && terms.operators(rule.terms()).iter().all(is_known)
            && rule.guard.conditions.iter().all(is_plain)
            && (terms.args(lhs).iter().zip(&profile.args))
                .all(|(&arg, &sort)| sorts.is_constructor_term(terms, arg) && typing.has_sort(terms, arg, sort))
            && rule.guard.conditions.iter().all(|condition| typing.equate(terms, condition.equation).is_some())
            && typing.has_sort(terms, rhs, profile.result)
    }

    fn defined(&self) -> Vec<Op> {
        self.sorts.profiles().map(|(op, _)| op).filter(|&op| !self.sorts.is_constructor(op)).collect()
    }

    fn add(&mut self, rule: Rule, origin: Option<usize>) {
        self.rules.push(rule);
        self.origins.push(origin);
    }

    fn define(&mut self, op: Op, rule: Rule, origin: Option<usize>) {
        self.by_op.entry(op).or_default().push(self.rules.len());
        self.add(rule, origin);
    }

    /// Finds the total operators. Where a convergent system rewrites a value there are none.
    fn update(&mut self, terms: &Terms) {
        let (signature, has_values) = (terms.signature(), self.is_complete || self.system.is_none());
        let is_free = |op: Op| has_values && signature.theory(op) == Theory::Free;
        self.total = signature.ops().map(|op| is_free(op) && self.sorts.is_constructor(op)).collect();
        let in_doubt: FxHashSet<Op> = self.duties.iter().map(|duty| duty.op).collect();
        for component in &self.components {
            let is_sound =
                |op: &Op| is_free(*op) && !in_doubt.contains(op) && self.unstructured.get(op) != Some(&false);
            let is_total = component.iter().all(is_sound) && self.used_by(component).all(|op| self.total[op.index()]);
            component.iter().for_each(|op| self.total[op.index()] = is_total);
        }
    }

    /// The operators outside a component, which is sorted, that its rules use.
    pub(crate) fn used_by(&self, component: &[Op]) -> impl Iterator<Item = Op> {
        component.iter().flat_map(|&op| self.callees(op)).copied().filter(|op| component.binary_search(op).is_err())
    }

    /// The operators in an operator's rules, but for the roots of their left sides.
    pub(crate) fn callees(&self, op: Op) -> &[Op] {
        self.callees.get(&op).map_or(&[], Vec::as_slice)
    }

    /// These operators and all that they use, in the signature's order.
    pub(crate) fn closure(&self, ops: &[Op]) -> Vec<Op> {
        let (mut reached, mut pending) = (FxHashSet::from_iter(ops.iter().copied()), ops.to_vec());
        while let Some(op) = pending.pop() {
            pending.extend(self.callees(op).iter().filter(|&&callee| reached.insert(callee)));
        }
        let mut reached = Vec::from_iter(reached);
        reached.sort_unstable();
        reached
    }

    /// The places of the rules that define an operator.
    pub(crate) fn rules_of(&self, op: Op) -> &[usize] {
        self.by_op.get(&op).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn is_total(&self, op: Op) -> bool {
        self.total.get(op.index()) == Some(&true)
    }

    pub(crate) fn is_total_term(&self, terms: &Terms, term: Term) -> bool {
        terms.distinct_subterms(term).all(|part| terms.head(part).is_none_or(|op| self.is_total(op)))
    }

    /// Whether what the rules show of values is shown by the axioms. Further axioms could change which premises hold,
    /// and where `!=` and `otherwise` apply.
    pub(crate) fn can_prove(&self, has_premises: bool) -> bool {
        self.is_complete || (!has_premises && self.problem.guards.values().all(Guard::is_horn))
    }

    /// Whether terms with different normal forms are different. Without termination that takes left sides with no
    /// repeated variable (Huet 1980).
    pub(crate) fn has_unique_results(&self, terms: &Terms) -> bool {
        let is_linear = |rule: &Rule| {
            let lhs = rule.equation.lhs;
            terms.subterms(lhs).filter(|part| part.is_var()).count() == terms.variables(lhs).len()
        };
        self.system.is_some()
            || (self.is_complete
                && self.duties.iter().all(|duty| !duty.is_overlap)
                && (self.problem.rules().iter().all(is_linear)
                    || axiom_operators(terms, &self.problem).into_iter().all(|op| self.is_total(op))))
    }

    /// The rules of these operators as a problem, to be run arguments first.
    fn restricted(&self, ops: &[Op]) -> Problem {
        let (ordering, branching) = (self.problem.ordering.clone(), self.problem.branching);
        let branching = branching.filter(|branching| ops.contains(&branching.op));
        let (sorts, strategy) = (Some(self.sorts.clone()), Strategy::Innermost);
        let mut problem = Problem { ordering, branching, sorts, strategy, ..Problem::default() };
        let own = ops.iter().filter(|&&op| branching.is_none_or(|branching| branching.op != op));
        for Rule { equation, guard } in own.flat_map(|&op| self.rules_of(op)).map(|&place| &self.rules[place]) {
            problem.guards.extend((!guard.is_empty()).then(|| (problem.axioms.len(), guard.clone())));
            problem.axioms.push(Axiom { equation: *equation, kind: AxiomKind::Rule });
        }
        problem
    }
}

impl Certified<Definitions> {
    /// Accepts claims, under these sorts, the last of which shows that the conditions of a duty cannot hold.
    pub(crate) fn discharge(
        &mut self,
        terms: &mut Terms,
        duty: usize,
        (sorts, claims): (&Sorts, &[Claim]),
        budget: &Budget,
    ) -> Result<(), Refusal> {
        super::induction::excludes(terms, self, &self.duties[duty], sorts, claims, budget)?;
        self.0.duties.remove(duty);
        self.0.update(terms);
        Ok(())
    }

    /// Accepts what `prove` finds for the plain rules that stand for these operators and all that they use.
    pub(crate) fn show_terminating(
        &mut self,
        terms: &Terms,
        ops: &[Op],
        prove: impl FnOnce(&Terms, &[Equation], Strategy) -> Option<Certified<TerminationProof>>,
        budget: &Budget,
    ) -> Result<(), Refusal> {
        let (ops, mut scratch) = (self.closure(ops), terms.clone());
        let Some(plain) = unravel(&mut scratch, &self.restricted(&ops), budget)? else { return Ok(()) };
        let Some(proof) = prove(&scratch, plain.rules(), plain.strategy()) else { return Ok(budget.poll()?) };
        super::termination::terminates(&scratch, plain.rules(), plain.strategy(), &proof, budget)?;
        self.0.unstructured.iter_mut().for_each(|(op, terminates)| *terminates |= ops.binary_search(op).is_ok());
        self.0.update(terms);
        Ok(())
    }
}

type Checked<T = ()> = Result<T, Stop>;
