//! The program stage: whether the axioms, run as they are written, terminate by any method and give unique results.

use std::sync::Arc;

use revels_engine::confluence::{self, Fork, Obstacle, Uniqueness, unique_results};
use revels_engine::definition::gaps;
use revels_engine::loops::Loop;
use revels_engine::termination::{Call, Memo, Termination, TerminationProof, terminates_with};
use revels_engine::{Attempt, AxiomKind, Budget, Certified, Equation, Problem, Rewriter, Stop, Strategy, Term, Terms};

use super::{Direction, Finding, Known, Standing};

/// Rules that may not terminate could spend any budget on their overlaps, so they get this fraction of it.
const SHARE_WITHOUT_TERMINATION: u64 = 50;

/// The most forks, and the most recursive calls, that are reported.
const MOST_FINDINGS: usize = 1000;

pub struct Program {
    pub terms: Terms,
    pub termination: Termination,
    pub results: Results,
    pub gaps: Vec<Gap>,
}

/// Whether each term has at most one result.
pub enum Results {
    Unique,
    Forks(Vec<Fork>),
    /// The guards of these two axioms may hold together.
    Overlap([usize; 2]),
    Unknown(Option<Stop>),
}

/// A call on values that every guard turns down.
pub struct Gap {
    pub call: Term,
    pub attempts: Vec<Attempt>,
}

impl Program {
    /// Every axiom of the problem is a rule.
    pub(super) fn find(mut terms: Terms, problem: &Problem, memo: &mut Memo, budget: &Budget) -> Self {
        // Rules that are run outermost are judged for every order, which finds the loop that they are written for.
        let strategy = if problem.strategy == Strategy::Outermost { Strategy::Any } else { problem.strategy };
        let mut problem = problem.clone();
        problem.strategy = strategy;
        let problem = &problem;
        let termination =
            budget.within(budget.left() / 4 * 3, |budget| terminates_with(&mut terms, problem, memo, budget));
        let gaps = budget.within(budget.left() / 4, |budget| Gap::all(&mut terms, problem, budget)).unwrap_or_default();
        let results = Results::find(&mut terms, problem, &termination, budget)
            .unwrap_or_else(|stop| Results::Unknown(Some(stop)));
        Self { terms, termination, results, gaps }
    }

    pub fn proof(&self) -> Option<&Certified<TerminationProof>> {
        proof_in(&self.termination)
    }

    pub fn looping(&self) -> Option<&Loop> {
        if let Termination::Nonterminating(found) = &self.termination { Some(found) } else { None }
    }

    /// Whether some rewriting goes on for ever, in a loop or not.
    pub fn is_endless(&self) -> bool {
        !matches!(self.termination, Termination::Terminating(_) | Termination::Unknown(_))
    }

    /// The recursive calls that were not shown to end, outside the axioms that are trusted.
    fn open_calls<'a>(&'a self, problem: &'a Problem) -> impl Iterator<Item = &'a Call> {
        let calls = if let Termination::Unknown(unproved) = &self.termination { &unproved.calls[..] } else { &[] };
        calls.iter().filter(|call| problem.axioms[call.rule].kind != AxiomKind::Trusted)
    }

    pub fn forks(&self) -> &[Fork] {
        if let Results::Forks(forks) = &self.results { forks } else { &[] }
    }

    pub fn is_convergent(&self) -> bool {
        self.proof().is_some() && matches!(self.results, Results::Unique)
    }
}

impl Results {
    fn find(terms: &mut Terms, problem: &Problem, termination: &Termination, budget: &Budget) -> Result<Self, Stop> {
        let proof = proof_in(termination);
        if !problem.is_unconditional() {
            return Ok(match unique_results(terms, problem, proof, budget)? {
                Uniqueness::Unique(_) => Self::Unique,
                Uniqueness::Forks(forks) => Self::Forks(forks),
                Uniqueness::Undecided(rules) => Self::Overlap(rules),
                _ => Self::Unknown(None),
            });
        }
        let budget = &overlap_budget(budget, proof.is_some());
        let forks = confluence::forks(terms, &problem.equations(), budget)?;
        if !forks.is_empty() {
            return Ok(Self::Forks(forks));
        }
        Ok(match confluence::confluent(terms, problem, budget) {
            confluence::Verdict::Confluent(_) => Self::Unique,
            confluence::Verdict::Unknown(Obstacle::Stopped(stop)) => Self::Unknown(Some(stop)),
            _ => Self::Unknown(None),
        })
    }
}

impl Gap {
    fn all(terms: &mut Terms, problem: &Problem, budget: &Budget) -> Result<Vec<Self>, Stop> {
        let calls = gaps(terms, problem, budget)?;
        let Some(mut rewriter) = calls.first().map(|_| Rewriter::for_program(terms, problem)) else {
            return Ok(Vec::new());
        };
        calls.into_iter().map(|call| Ok(Self { call, attempts: rewriter.attempts(terms, call, budget)? })).collect()
    }
}

pub(super) fn proof_in(termination: &Termination) -> Option<&Certified<TerminationProof>> {
    if let Termination::Terminating(proof) = termination { Some(proof) } else { None }
}

/// A part of the budget for the overlaps of some rules: all that is left if they are known to terminate.
pub(super) fn overlap_budget(budget: &Budget, terminates: bool) -> Budget {
    budget.fork(budget.left() / if terminates { 1 } else { SHARE_WITHOUT_TERMINATION })
}

/// Whether the axioms can only be run as they are: they are all rules, or have guards or a strategy.
pub(super) fn is_never_completed(problem: &Problem) -> bool {
    problem.is_program() || !problem.is_unconditional() || problem.strategy != Strategy::Any
}

/// Whether there are constructors, with which definitions mean nothing but a program.
pub(super) fn has_data(problem: &Problem) -> bool {
    problem.ordering.registry.constructors().next().is_some()
}

impl Known<'_> {
    /// The problem with every axiom a rule from left to right, if the file is meant to be read so.
    pub fn written_problem(&self) -> Option<&Problem> {
        self.written.get_or_init(|| self.spec.problem.as_written(&self.spec.terms)).as_ref()
    }

    /// Whether the file asks to be judged as written and by any method, not under an ordering of its own.
    pub fn is_judged_as_written(&self) -> bool {
        let problem = &self.spec.problem;
        (self.is_auto() || !problem.is_unconditional() || problem.strategy != Strategy::Any)
            && self.written_problem().is_some()
    }

    /// Whether the system is the axioms as they stand. Definitions under `ordering auto` are, unless the program stage
    /// has found that they need completion.
    pub fn is_program(&self) -> bool {
        let problem = &self.spec.problem;
        let stands =
            |program: &Arc<Program>| program.is_convergent() || (has_data(problem) && program.forks().is_empty());
        is_never_completed(problem) || (self.is_judged_as_written() && self.program.as_ref().is_none_or(stands))
    }

    /// Whether the file's own ordering fails to take some axiom from left to right.
    pub(super) fn is_in_doubt(&self) -> bool {
        self.standings
            .iter()
            .any(|&standing| standing.is_amiss() || standing == Standing::Oriented(Direction::RightToLeft))
    }

    /// The program stage's result, where the verdict is about it.
    pub fn judged_program(&self) -> Option<&Program> {
        self.program.as_deref().filter(|_| self.is_judged_as_written() && self.is_program())
    }

    /// Whether `eval` and hover read the axioms from left to right.
    pub fn evaluates_as_written(&self) -> bool {
        let is_endless = self.program.as_ref().is_some_and(|program| program.is_endless());
        self.is_program() || (self.written_problem().is_some() && !self.converged() && !is_endless)
    }

    /// Whether the judged program goes on for ever. Among axioms with conditions and no constructors, a law such as
    /// commutativity is not meant to be run, so its loop does not count.
    pub(super) fn is_endless_program(&self) -> bool {
        let (problem, terms) = (&self.spec.problem, &self.spec.terms);
        let is_law = |&(place, _): &(usize, Term)| {
            let (axiom, Equation { lhs, rhs, .. }) = (problem.axioms[place], problem.axioms[place].equation);
            !axiom.is_directed() && !problem.guards.contains_key(&place) && terms.size(lhs) == terms.size(rhs)
        };
        let is_of_laws =
            |found: &Loop| !problem.is_unconditional() && !has_data(problem) && found.steps.iter().all(is_law);
        self.judged_program().is_some_and(|program| program.is_endless() && !program.looping().is_some_and(is_of_laws))
    }

    /// What the program stage has to report.
    pub(super) fn of_program(&self) -> Vec<Finding<'_>> {
        let (Some(program), problem) = (self.judged_program(), &self.spec.problem) else { return Vec::new() };
        let mut findings = Vec::new();
        if self.is_understood() {
            findings.extend(program.forks().iter().take(MOST_FINDINGS).map(|fork| Finding::Fork(&program.terms, fork)));
            findings.extend(program.gaps.iter().map(|gap| Finding::Gap(&program.terms, gap)));
        }
        let is_told = self.termination.as_ref().is_some_and(|found| !found.loops.is_empty());
        match &program.termination {
            // A rule that could not be read may be the one that keeps `otherwise` from applying.
            _ if !self.is_understood() && !problem.guards.is_empty() => {}
            _ if problem.strategy == Strategy::Outermost || is_told => {}
            Termination::Terminating(_) => {
                if let Results::Unknown(Some(stop)) = program.results {
                    findings.push(Finding::ForksUnchecked(stop));
                }
            }
            Termination::Unknown(_) if self.oriented().is_some() || !self.is_understood() => {}
            Termination::Unknown(unproved) if unproved.calls.is_empty() => {
                findings.push(Finding::Unended(None, &unproved.reason))
            }
            Termination::Unknown(unproved) => {
                let calls = program.open_calls(problem).take(MOST_FINDINGS);
                findings.extend(calls.map(|call| Finding::Unended(Some(call), &unproved.reason)));
            }
            _ if !self.is_endless_program() => {}
            Termination::Nonterminating(found) => findings.push(Finding::Loop(&program.terms, found)),
            Termination::Diverging(found) => findings.push(Finding::Endless(found)),
            _ => {}
        }
        findings
    }
}
