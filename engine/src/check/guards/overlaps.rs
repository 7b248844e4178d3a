//! Checks that a terminating program with guards gives unique results, or that an overlap gives two.

use super::{Constraints, Evaluator, Program};
use crate::certificate::termination::TerminationProof;
use crate::certificate::{Exclusion, UniqueResults};
use crate::check::Certified;
use crate::term::ac::fresh_variable;
use crate::term::unification::most_general_unifier;
use crate::{Budget, Condition, Equation, Problem, Refusal, Stop, Substitution, Term, Terms, Test};

/// A term to which two rules apply if their conditions hold.
#[derive(Clone, Debug)]
pub(crate) struct Overlap {
    pub(crate) outer: usize,
    pub(crate) inner: usize,
    pub(crate) peak: Term,
    /// The way from the peak to the inner rule's redex, as the argument taken at each level.
    pub(crate) path: Vec<usize>,
    /// What the inner rule and the outer rule give.
    pub(crate) results: Equation,
    /// The conditions of both rules.
    pub(crate) conditions: Vec<Condition>,
}

impl Overlap {
    /// What it takes for the overlap to give two results. Nothing if it plainly cannot.
    pub(crate) fn constraints(&self, terms: &mut Terms, program: &Program) -> Option<Constraints> {
        let differ = Condition::new(self.results.lhs, self.results.rhs, Test::Different);
        Constraints::of(terms, program, self.peak, &[&self.conditions[..], &[differ]].concat())
    }

    pub(crate) fn joins(&self, terms: &mut Terms, program: &Program, budget: &Budget) -> Result<bool, Stop> {
        let mut evaluator = Evaluator::new(program, budget);
        Ok(evaluator.normalize(terms, self.results.lhs)? == evaluator.normalize(terms, self.results.rhs)?)
    }
}

/// Whether this module's reasoning covers the program: all its rules run, with no theory and `=` and `!=` alone.
pub(crate) fn is_in_scope(terms: &Terms, program: &Program) -> bool {
    let is_plain = |condition: &Condition| matches!(condition.test, Test::Equal | Test::Different);
    let has_branch = |lhs: Term| terms.distinct_subterms(lhs).any(|part| program.is_branch(terms, part));
    !terms.signature().has_theory()
        && program.rules.iter().all(|rule| {
            rule.is_executable(terms) && !has_branch(rule.equation.lhs) && rule.guard.conditions.iter().all(is_plain)
        })
}

/// Every overlap. A rule with `otherwise` has none at the root with a rule without.
pub(crate) fn overlaps(terms: &mut Terms, program: &Program, budget: &Budget) -> Result<Vec<Overlap>, Stop> {
    let mut found = Vec::new();
    for (outer, rule) in program.rules.iter().enumerate() {
        let shift = fresh_variable(terms, &rule.terms().collect::<Vec<_>>());
        let mut sites = vec![(rule.equation.lhs, Vec::new())];
        while let Some((site, path)) = sites.pop() {
            budget.tick(1 + path.len() as u64)?;
            sites
                .extend(terms.args(site).iter().enumerate().map(|(place, &arg)| (arg, [&path[..], &[place]].concat())));
            for &inner in terms.head(site).map_or(&[][..], |op| program.rules_of(op)) {
                budget.tick(4)?;
                if path.is_empty() && (inner >= outer || program.rules[inner].guard.otherwise != rule.guard.otherwise) {
                    continue;
                }
                let other =
                    program.rules[inner].map(|term| terms.map_variables(term, &mut |_, x| Term::var(x + shift)));
                let Some(unifier) = most_general_unifier(terms, site, other.equation.lhs) else { continue };
                let [rule, other] = [rule, &other].map(|rule| rule.map(|term| terms.substitute(term, &unifier)));
                let peak = rule.equation.lhs;
                let (trail, _) = follow(terms, peak, &path);
                let results = Equation::new(terms.plug(&trail, other.equation.rhs), rule.equation.rhs);
                let conditions = [other.guard.conditions, rule.guard.conditions].concat();
                found.push(Overlap { outer, inner, peak, path: path.clone(), results, conditions });
            }
        }
    }
    Ok(found)
}

/// Each term on the path with the argument taken, and the subterm at its end.
fn follow(terms: &Terms, mut term: Term, path: &[usize]) -> (Vec<(Term, usize)>, Term) {
    let mut step = |&place: &usize| {
        let parent = term;
        term = terms.args(parent)[place];
        (parent, place)
    };
    (path.iter().map(&mut step).collect(), term)
}

/// Accepts that a problem with guards, which terminates, gives each term one result.
pub(crate) fn unique(
    terms: &mut Terms,
    problem: &Problem,
    termination: &Certified<TerminationProof>,
    proof: Vec<Exclusion>,
    budget: &Budget,
) -> Result<Certified<UniqueResults>, Refusal> {
    let program = Program::new(terms, problem.rules(), problem.branching);
    if termination.unravelling.as_ref().is_none_or(|source| source.problem != *problem) || !is_in_scope(terms, &program)
    {
        return Err(Refusal::Criterion("the problem is not one with guards that is known to terminate"));
    }
    excluded(terms, &program, &proof, budget)?;
    Ok(Certified(UniqueResults { rules: program.rules, proof }))
}

/// Accepts that no overlap gives two results.
fn excluded(terms: &mut Terms, program: &Program, proof: &[Exclusion], budget: &Budget) -> Result<(), Refusal> {
    let mut lines = proof.iter();
    for overlap in overlaps(terms, program, budget)? {
        let refusal = Refusal::NotJoinable(overlap.results);
        let mut trail: Vec<Constraints> = Vec::new();
        let mut pending: Vec<_> = overlap.constraints(terms, program).map(|root| (root, 0)).into_iter().collect();
        while let Some((case, depth)) = pending.pop() {
            trail.truncate(depth);
            match lines.next() {
                Some(Exclusion::Join) if overlap.joins(terms, program, budget)? => {}
                Some(Exclusion::Conditions) if depth == 0 => {
                    pending.extend(
                        Constraints::of(terms, program, overlap.peak, &overlap.conditions).map(|root| (root, 0)),
                    );
                }
                Some(&Exclusion::Pair(one, other)) if depth == 0 && one.max(other) < overlap.conditions.len() => {
                    let pair = [one, other].map(|place| overlap.conditions[place]);
                    pending.extend(Constraints::of_pair(terms, program, overlap.peak, pair).map(|root| (root, 0)));
                }
                Some(&Exclusion::Repeat(earlier))
                    if earlier < depth && case.repeat(terms, &trail[earlier], budget)? => {}
                Some(&Exclusion::Unfold(call)) if case.must_reduce(terms, program, call) => {
                    pending.extend(
                        case.unfold(terms, program, call, budget)?.into_iter().rev().map(|case| (case, depth + 1)),
                    );
                    trail.push(case);
                }
                _ => return Err(refusal),
            }
        }
    }
    Ok(())
}

/// The redex of the inner rule, what each rule makes of the peak, and the normal forms of those.
pub(crate) type TwoResults = (Term, Equation, [Term; 2]);

/// What the overlap's rules give for an instance of its peak, if both apply and the results are different for good.
pub(crate) fn diverges(
    terms: &mut Terms,
    program: &Program,
    overlap: &Overlap,
    values: &Substitution,
    budget: &Budget,
) -> Result<Option<TwoResults>, Stop> {
    let peak = terms.substitute(overlap.peak, values);
    let ((trail, redex), mut evaluator) = (follow(terms, peak, &overlap.path), Evaluator::new(program, budget));
    let (Some(inner), Some(outer)) =
        (evaluator.apply(terms, overlap.inner, redex)?, evaluator.apply(terms, overlap.outer, peak)?)
    else {
        return Ok(None);
    };
    let results = Equation::new(terms.plug(&trail, inner), outer);
    let [s, t] = [evaluator.normalize(terms, results.lhs)?, evaluator.normalize(terms, results.rhs)?];
    let is_guarded = |op| program.rules_of(op).iter().any(|&rule| !program.rules[rule].guard.is_empty());
    let may_be_waiting =
        terms.operators([s, t]).into_iter().any(|op| is_guarded(op) || program.branching.is_some_and(|b| b.op == op));
    Ok((program.differ(terms, s, t) || (s != t && !may_be_waiting)).then_some((redex, results, [s, t])))
}
