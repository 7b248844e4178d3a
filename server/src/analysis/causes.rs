//! Holds back the findings that only follow from another, so that the cause is what the user reads.

use revels_engine::Op;

use super::program::has_data;
use super::{Finding, Known, Origin, Outcome};
use crate::spec::Flaw;

impl Known<'_> {
    pub(super) fn hold_back<'f>(&'f self, findings: &mut Vec<Finding<'f>>) {
        let is_turned =
            |finding: &Finding| matches!(finding, Finding::Backwards(found) if !found.may_be_meant && !found.is_chosen);
        if self.spec.misreadings().next().is_some() {
            let suspects: Vec<Op> =
                self.spec.misreadings().flat_map(|finding| finding.suspects.iter().copied()).collect();
            let is_clear = |axiom: usize| {
                let operators = self.spec.terms.operators(self.spec.problem.rule(axiom).terms());
                self.spec.misreadings().all(|finding| !finding.suspects.is_empty())
                    && operators.iter().all(|op| !suspects.contains(op))
            };
            findings.retain(|finding| match finding {
                Finding::Written(_) | Finding::Flawed(_) => true,
                Finding::Unoriented(found) => found.origin == Origin::Written && is_clear(found.source),
                Finding::Backwards(found) => is_clear(found.axiom),
                Finding::Loop(_, found) => found.steps.iter().all(|&(axiom, _)| is_clear(axiom)),
                _ => false,
            });
        } else if let Some(found) =
            findings.iter().find_map(|finding| if let Finding::NotFree(found) = finding { Some(*found) } else { None })
        {
            findings.retain(|finding| match finding {
                Finding::Unoriented(unoriented) => {
                    unoriented.origin == Origin::Written && !(found.is_collapse && unoriented.source == found.source)
                }
                Finding::Written(_) | Finding::Flawed(_) | Finding::NotFree(_) | Finding::Loop(..) => true,
                _ => false,
            });
        } else if findings
            .iter()
            .any(|finding| is_turned(finding) || (matches!(finding, Finding::Loop(..)) && !self.has_loop()))
        {
            findings.retain(|finding| match finding {
                Finding::Unoriented(unoriented) => unoriented.origin == Origin::Written,
                Finding::Diverging { .. } | Finding::Missing(_) | Finding::Conflict(_) => false,
                Finding::Goal(proofs, goal) => proofs.outcome(*goal) == Outcome::False,
                _ => true,
            });
        }
        self.blame_overlapping_cases(findings);
        self.blame_constants_of_goals(findings);
    }

    /// Definitions of a program that loop as written cannot be oriented as written, so the loop is what to report.
    /// A law such as commutativity loops too, and is not meant to be run.
    pub(super) fn blame_loop_of_definitions<'f>(&'f self, findings: &mut Vec<Finding<'f>>) {
        let (problem, terms) = (&self.spec.problem, &self.spec.terms);
        let is_run =
            !self.is_judged_as_written() && !self.has_loop() && !self.converged() && !self.spec.evals.is_empty();
        let Some((program, found)) =
            self.program.as_deref().filter(|_| is_run).and_then(|program| Some((program, program.looping()?)))
        else {
            return;
        };
        let is_in_loop = |axiom: usize| found.steps.iter().any(|&(step, _)| step == axiom);
        let is_law = |&(axiom, _): &(usize, _)| {
            let [lhs, rhs] = problem.axioms[axiom].equation.sides();
            terms.operators([rhs]).iter().all(|op| terms.operators([lhs]).contains(op))
        };
        if !found.steps.iter().all(is_law) {
            findings.retain(|finding| match finding {
                Finding::Unoriented(unoriented) => !is_in_loop(unoriented.source),
                Finding::Backwards(turned) => !is_in_loop(turned.axiom),
                _ => true,
            });
            findings.push(Finding::Loop(&program.terms, found));
        }
    }

    /// Where completion cannot reconcile two cases of a program, the cases are at fault, and not what it made of them.
    fn blame_overlapping_cases<'f>(&'f self, findings: &mut Vec<Finding<'f>>) {
        let is_of_completion = |finding: &Finding| match finding {
            Finding::Unoriented(found) => found.origin != Origin::Written,
            other => matches!(other, Finding::Diverging { .. }),
        };
        let Some(program) = self.program.as_deref().filter(|_| has_data(&self.spec.problem)) else { return };
        if !program.forks().is_empty() && findings.iter().any(is_of_completion) && self.is_understood() {
            findings.retain(|finding| !is_of_completion(finding) && !matches!(finding, Finding::Fork(..)));
            findings.extend(program.forks().iter().map(|fork| Finding::Fork(&program.terms, fork)));
        }
    }

    /// A goal that fails, and has a constant that looks like a variable, probably fails for that reason.
    fn blame_constants_of_goals(&self, findings: &mut Vec<Finding>) {
        for index in (0..findings.len()).rev() {
            let Finding::Goal(_, goal) = findings[index] else { continue };
            let operators = self.spec.terms.operators(self.spec.goals[goal].equation.sides());
            let mut is_explained = false;
            for finding in findings.iter_mut() {
                if let Finding::Written(hint) | Finding::Blamed(hint) = *finding
                    && hint.flaw == Flaw::MaybeVariable
                    && hint.suspects.iter().any(|op| operators.contains(op))
                    && self.spec.goals.iter().any(|goal| goal.stated.place.span.touches(hint.place.span.start as usize))
                {
                    (*finding, is_explained) = (Finding::Blamed(hint), true);
                }
            }
            if is_explained {
                findings.remove(index);
            }
        }
    }
}
