//! The rules that give the terms of a file their values.
//!
//! A program is run as written, and so are definitions that have no convergent system. Otherwise the rules are
//! completion's, or until it has any, the oriented axioms. Beside them an equation that has no direction is used
//! on the instances that it makes smaller.

use std::sync::{Arc, Weak};

use revels_engine::completion::Completion;
use revels_engine::{Attempt, Axiom, Budget, Equation, Ordering, Rewrite, Rewriter, Stop, Term, Terms, Unoriented};

use super::{Completed, Direction, Known, Standing, System, Verdict};
use crate::spec::Spec;

/// An evaluator is dropped once it has done this many steps, since its arena grows with them.
const MOST_STEPS: u64 = 200_000;

/// The steps for finding which equations have no direction.
const STEPS_OF_ORDERING: u64 = 1_000_000;

pub struct Evaluator {
    /// An extension of the spec's arena.
    pub terms: Terms,
    /// A step by a rule beyond these takes a branch of an `if`.
    pub rules: Vec<Equation>,
    /// For each rule, the axiom that it is or descends from. There is no list where the rules are the axioms.
    sources: Option<Vec<usize>>,
    rewriter: Rewriter,
    /// The equations that have no direction, and where both directions of each start among the rules.
    unoriented: Option<(Unoriented, usize)>,
    /// The completion that the rules are from.
    origin: Weak<Completed>,
    steps: u64,
}

/// How far a normal form can be relied on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reliability {
    Unique,
    /// Unique if all the rules together terminate.
    Trusted,
    /// It is what the program gives, and another order of steps might give another.
    AsWritten,
    /// Completion is unfinished, or an axiom has an error, so it may not be the only or the right one.
    SoFar,
}

impl Reliability {
    pub fn of(known: &Known) -> Self {
        let is_whole = || known.written_problem().is_some() && known.usable_axioms().count() == known.standings.len();
        match known.verdict() {
            _ if !known.is_understood() => Self::SoFar,
            Verdict::Convergent if known.rests_on_trust() => Self::Trusted,
            Verdict::Convergent => Self::Unique,
            _ if !known.evaluates_as_written() || (known.spec.problem.is_program() && !is_whole()) => Self::SoFar,
            _ if known.program.as_ref().is_some_and(|program| program.is_convergent()) => Self::Unique,
            _ => Self::AsWritten,
        }
    }
}

impl Evaluator {
    /// The rules for `eval` and hover.
    pub fn new(known: &Known) -> Self {
        match known.ruling_completion() {
            _ if runs_as_written(known) => Self::as_written(known.spec),
            Some(completed) => {
                Self { origin: origin(known), ..Self::completed(known.spec, &completed.terms, &completed.completion) }
            }
            None => {
                let system = System::of_usable_axioms(known);
                let others = known.spec.problem.equations().into_iter().enumerate();
                let others = others.filter(|(place, _)| system.sources.binary_search(place).is_err()).collect();
                Self::indexing(system).with_equations(known.spec, known.ordering(), others)
            }
        }
    }

    /// Every axiom from left to right, with its guard.
    pub(super) fn as_written(spec: &Spec) -> Self {
        let mut terms = spec.terms.clone();
        let rewriter = Rewriter::for_program(&mut terms, &spec.problem);
        Self {
            terms,
            rules: spec.problem.equations(),
            sources: None,
            rewriter,
            unoriented: None,
            origin: Weak::new(),
            steps: 0,
        }
    }

    /// The rules of a completion, whose terms are in `from`.
    pub(super) fn completed(spec: &Spec, from: &Terms, completion: &Completion) -> Self {
        let mut system = System::completed(spec, from, completion);
        let postponed = completion.postponed().iter();
        let others = postponed.map(|left| (left.source, left.equation.imported(&mut system.terms, from))).collect();
        Self::indexing(system).with_equations(spec, &completion.system().ordering, others)
    }

    /// Adds equations, each with the axiom that it descends from, unless that is meant to be a rule.
    fn with_equations(mut self, spec: &Spec, ordering: &Ordering, mut others: Vec<(usize, Equation)>) -> Self {
        others.retain(|(source, _)| {
            !spec.problem.axioms[*source].is_directed() && !spec.problem.guards.contains_key(source)
        });
        let (equations, budget): (Vec<_>, _) =
            (others.iter().map(|&(_, equation)| equation).collect(), Budget::default());
        let found = Unoriented::new(&self.terms, ordering, &equations, &budget.with_steps(STEPS_OF_ORDERING));
        if let (Ok(Some(unoriented)), Some(sources)) = (found, &mut self.sources) {
            self.unoriented = Some((unoriented, self.rules.len()));
            sources.extend(others.iter().flat_map(|&(source, _)| [source; 2]));
            self.rules.extend(equations.iter().flat_map(|&equation| [equation, equation.reversed()]));
        }
        self
    }

    /// The arena, and the rules that apply to every instance.
    pub(super) fn into_oriented_rules(mut self) -> (Terms, Vec<Equation>) {
        if let Some((_, first)) = self.unoriented {
            self.rules.truncate(first);
        }
        (self.terms, self.rules)
    }

    fn indexing(System { terms, rules, sources }: System) -> Self {
        // Completion and the usable axioms give only pairs that are rules.
        let rewriter = Rewriter::new(&terms, &rules).unwrap_or_default();
        Self { terms, rules, sources: Some(sources), rewriter, unoriented: None, origin: Weak::new(), steps: 0 }
    }

    /// Whether the rules are the axioms, each at its own place.
    pub fn is_as_written(&self) -> bool {
        self.sources.is_none()
    }

    pub(super) fn is_current(&self, known: &Known) -> bool {
        self.is_as_written() == runs_as_written(known) && (self.is_as_written() || self.origin.ptr_eq(&origin(known)))
    }

    pub(super) fn is_worth_keeping(&self) -> bool {
        self.steps < MOST_STEPS
    }

    pub fn normalize(&mut self, term: Term, budget: &Budget) -> Result<Term, Stop> {
        let before = budget.used();
        let normal = match &mut self.unoriented {
            Some((equations, _)) => equations.normalize(&mut self.rewriter, &mut self.terms, term, budget),
            None => self.rewriter.normalize(&mut self.terms, term, budget),
        };
        self.steps += budget.used() - before;
        normal
    }

    /// The first steps on the way to the normal form.
    pub fn steps(&mut self, term: Term, limit: usize, budget: &Budget) -> Result<Vec<Rewrite>, Stop> {
        match &mut self.unoriented {
            Some((equations, first)) => {
                equations.steps(&mut self.rewriter, &mut self.terms, term, *first, limit, budget)
            }
            None => self.rewriter.steps(&mut self.terms, term, limit, budget),
        }
    }

    /// How the guards fare on a redex, up to the rule that applies.
    pub fn attempts(&mut self, redex: Term, budget: &Budget) -> Vec<Attempt> {
        self.rewriter.attempts(&mut self.terms, redex, budget).unwrap_or_default()
    }

    /// An innermost call in a normal form that every guard has turned down, and how.
    pub fn stuck(&mut self, spec: &Spec, normal: Term, budget: &Budget) -> Option<(Term, Vec<Attempt>)> {
        let guarded: Vec<_> =
            spec.problem.guards.keys().map(|&place| spec.terms.head(spec.problem.axioms[place].equation.lhs)).collect();
        guarded.first()?;
        let mut calls: Vec<Term> =
            self.terms.distinct_subterms(normal).filter(|&part| guarded.contains(&self.terms.head(part))).collect();
        calls.sort_by_key(|&call| self.terms.size(call));
        calls.into_iter().find_map(|call| {
            // A call in a branch that was not taken has not been tried.
            (self.normalize(call, budget).ok()? == call).then_some(())?;
            Some((call, self.attempts(call, budget))).filter(|(_, attempts)| !attempts.is_empty())
        })
    }

    /// The axiom that a rule descends from.
    pub fn source(&self, rule: usize) -> usize {
        self.sources.as_ref().map_or(rule, |sources| sources[rule])
    }
}

/// Laws that only wait for a precedence are run as they are written too, so that a simplifier works at once.
fn runs_as_written(known: &Known) -> bool {
    let is_forwards = |(axiom, standing): (&Axiom, &Standing)| {
        matches!(standing, Standing::Unorderable | Standing::Oriented(Direction::LeftToRight))
            && axiom.equation.is_rule(&known.spec.terms)
    };
    let waits = known.amiss_count() > 0 && !known.converged() && known.oriented().is_some();
    known.evaluates_as_written()
        || (waits && known.spec.problem.axioms.iter().zip(known.standings.iter()).all(is_forwards))
}

fn origin(known: &Known) -> Weak<Completed> {
    known.ruling_completion().map(Arc::downgrade).unwrap_or_default()
}
