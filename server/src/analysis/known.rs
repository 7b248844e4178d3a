//! What the stages had found at one moment, and the verdict that it supports.
//!
//! A verdict other than "unknown" rests on a certificate, and on a file whose axioms were all understood.

use std::sync::{Arc, OnceLock};

use revels_engine::completion::{Completion, Fork};
use revels_engine::orient::{Orientation, Oriented};
use revels_engine::{Axiom, AxiomKind, Choice, Equation, Ordering, Problem, Stop, Term};
use revels_syntax::Body;

use super::standing::Judge;
use super::{Completed, Confluent, Contradiction, Direction, Found, Outlook, Program, Results, Standing, Termination};
use super::{Missing, Proofs};
use crate::spec::Spec;

/// For a program, the terms with two normal forms.
pub(super) type Forks = Found<Result<Vec<Fork>, Stop>>;
/// The normal form of each `eval`.
pub(super) type Values = Found<Vec<Result<Term, Stop>>>;

pub struct Known<'a> {
    pub spec: &'a Spec,
    /// For each axiom, under the ordering as the file declares it.
    pub(super) standings: &'a [Standing],
    pub(super) written: &'a OnceLock<Option<Problem>>,
    /// The axioms as written, judged by any method.
    pub program: Option<Arc<Program>>,
    /// The search for an ordering that orients every axiom.
    pub termination: Option<Arc<Termination>>,

    pub forks: Option<Arc<Forks>>,
    pub(super) confluent: Option<Arc<Confluent>>,
    pub completed: Option<Arc<Completed>>,
    pub(super) contradiction: Option<Arc<Option<Contradiction>>>,
    pub outlook: Option<Arc<Outlook>>,
    pub proofs: Option<Arc<Proofs>>,

    pub values: Option<Arc<Values>>,
    pub missing: Option<Arc<Vec<Missing>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Convergent,
    /// A program that terminates, and is not known to give unique results.
    Terminating,
    Nonterminating,
    Unorientable,
    Unknown,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Convergent => "convergent",
            Verdict::Terminating => "terminating",
            Verdict::Nonterminating => "nonterminating",
            Verdict::Unorientable => "unorientable",
            Verdict::Unknown => "unknown",
        }
    }
}

/// The standings of a program's rules, without and with a proof that it terminates. Each is made when first needed.
#[derive(Default)]
pub(super) struct ProgramStandings {
    unproved: OnceLock<Vec<Standing>>,
    proved: OnceLock<Vec<Standing>>,
}

impl<'a> Known<'a> {
    /// No rule of a program that is judged by any method is at fault on its own, unless it cannot be run at all.
    pub(super) fn with_program_standings(self, made: &'a ProgramStandings) -> Self {
        if !(self.is_judged_as_written() && self.is_program()) {
            return self;
        }
        let excused = |(&standing, axiom): (&Standing, &Axiom)| {
            if standing.is_amiss() && axiom.equation.is_rule(&self.spec.terms) { Standing::Open } else { standing }
        };
        let standings = if self.program.as_ref().is_some_and(|program| program.proof().is_some()) {
            made.proved.get_or_init(|| vec![Standing::Oriented(Direction::LeftToRight); self.standings.len()])
        } else {
            made.unproved.get_or_init(|| self.standings.iter().zip(&self.spec.problem.axioms).map(excused).collect())
        };
        Self { standings, ..self }
    }

    pub fn verdict(&self) -> Verdict {
        let program = self.judged_program();
        match self.termination.as_ref().map(|found| &found.orientation) {
            _ if !self.is_understood() => Verdict::Unknown,
            Some(Orientation::Nonterminating(_)) => Verdict::Nonterminating,
            _ if self.is_endless_program() => Verdict::Nonterminating,
            _ if self.converged() => Verdict::Convergent,
            _ if !self.is_program()
                || program.is_some_and(|program| matches!(program.results, Results::Overlap(_))) =>
            {
                Verdict::Unknown
            }
            _ if program.is_some_and(|program| program.proof().is_some()) => Verdict::Terminating,
            Some(Orientation::Terminating { .. }) if self.amiss_count() == 0 => Verdict::Terminating,
            Some(Orientation::Unorientable(_)) if program.is_none() => Verdict::Unorientable,
            _ => Verdict::Unknown,
        }
    }

    /// Whether every axiom and declaration was read. An error in a goal or an `eval` changes no verdict.
    pub fn is_understood(&self) -> bool {
        self.spec.errors().map(|error| error.place).all(|place| {
            let statement = self.spec.files[place.file].tree.statement_at(place.span.start as usize);
            statement.is_some_and(|statement| matches!(statement.body(), Body::Goal { .. } | Body::Eval(_)))
        })
    }

    pub(super) fn converged(&self) -> bool {
        self.completed.as_ref().is_some_and(|completed| matches!(completed.completion, Completion::Convergent(_)))
            || self.judged_program().is_some_and(Program::is_convergent)
    }

    /// The number of axioms that the file's ordering does not orient.
    pub fn amiss_count(&self) -> usize {
        self.standings.iter().filter(|standing| standing.is_amiss()).count()
    }

    /// Every axiom as a rule, under the least that has to be added to the file's ordering.
    pub fn oriented(&self) -> Option<&Oriented> {
        match &self.termination.as_ref()?.orientation {
            Orientation::Terminating { system, .. } => Some(system),
            _ => None,
        }
    }

    /// Whether the axioms that were read loop. Unlike the verdict, this does not change with an error elsewhere, so
    /// results that outlive the error may depend on it.
    pub(super) fn has_loop(&self) -> bool {
        self.termination.as_ref().is_some_and(|found| !found.loops.is_empty()) || self.is_endless_program()
    }

    /// Whether a loop that was found uses the axiom.
    pub fn is_in_loop(&self, axiom: usize) -> bool {
        self.termination.as_ref().is_some_and(|found| found.is_in_loop(axiom))
    }

    pub fn contradiction(&self) -> Option<&Contradiction> {
        self.contradiction.as_deref()?.as_ref().filter(|_| self.is_understood())
    }

    pub fn has_untried_goals(&self) -> bool {
        self.proofs.is_none() && !self.spec.goals.is_empty()
    }

    /// The forks of a program, once all have been found.
    pub fn all_forks(&self) -> Option<&[Fork]> {
        match self.judged_program().map(|program| &program.results) {
            Some(Results::Forks(forks)) => Some(forks),
            Some(Results::Unique) => Some(&[]),
            _ => self.forks.as_ref()?.value.as_deref().ok(),
        }
    }

    pub fn is_auto(&self) -> bool {
        self.spec.problem.choice == Choice::Auto
    }

    /// The ordering in force: the file's, or what `ordering auto` has chosen.
    pub fn ordering(&self) -> &Ordering {
        self.chosen().unwrap_or(&self.spec.problem.ordering)
    }

    fn chosen(&self) -> Option<&Ordering> {
        let completed = self.completed.as_ref().map(|completed| &completed.completion.system().ordering);
        completed.or(self.oriented().map(|oriented| &oriented.ordering)).filter(|_| self.is_auto())
    }

    /// The standings of some axioms under the ordering in force.
    pub fn standings(&self, axioms: impl Iterator<Item = usize>) -> impl Iterator<Item = (usize, Standing)> {
        let mut judge = self.chosen().map(|ordering| Judge::new(&self.spec.terms, ordering, Choice::Declared));
        axioms.map(move |index| {
            let chosen = judge.as_mut().map(|judge| judge.standing(self.spec.problem.axioms[index]));
            (index, chosen.filter(|standing| !standing.is_amiss()).unwrap_or(self.standings[index]))
        })
    }

    /// The axioms that can be used as rules before any completion, each with its place.
    pub fn usable_axioms(&self) -> impl Iterator<Item = (usize, Equation)> {
        let (problem, terms) = (&self.spec.problem, &self.spec.terms);
        let is_program = self.is_program();
        problem.axioms.iter().zip(self.standings.iter()).enumerate().filter_map(move |(index, (axiom, standing))| {
            let rule = match standing {
                Standing::Oriented(direction) => direction.of(axiom.equation),
                _ if is_program || axiom.kind == AxiomKind::Trusted => axiom.equation,
                _ => return None,
            };
            (rule.is_rule(terms) || problem.guards.contains_key(&index)).then_some((index, rule))
        })
    }

    /// The axioms that the file's ordering orients, as rules.
    pub fn oriented_axioms(&self) -> impl Iterator<Item = Equation> {
        self.usable_axioms()
            .filter(|&(index, _)| matches!(self.standings[index], Standing::Oriented(_)))
            .map(|(_, rule)| rule)
    }

    /// Whether termination is assumed of some rule, and not shown.
    pub fn rests_on_trust(&self) -> bool {
        match (&self.completed, self.oriented()) {
            _ if self.judged_program().is_some_and(|program| program.proof().is_some()) => false,
            (Some(completed), _) if !self.is_program() => !completed.completion.system().trusted.is_empty(),
            (_, Some(oriented)) if self.is_auto() => !oriented.trusted.is_empty(),
            _ => self.standings.contains(&Standing::Trusted),
        }
    }

    /// The number of rules so far.
    pub fn rule_count(&self) -> usize {
        match self.ruling_completion() {
            Some(completed) => completed.completion.system().rules.len(),
            None => self.usable_axioms().filter(|&(index, _)| !self.spec.is_library_axiom(index)).count(),
        }
    }
}
