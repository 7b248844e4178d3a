//! The verdicts on the goals of a spec, for `prove`, `check` and the editor.
//!
//! [`Proofs`] holds no names or places, so it serves any later spec with the same problem, sorts and goals.

use revels_engine::proof::{self as engine, Obstacle, Proposition, Quantifier, Verdict};
use revels_engine::{Budget, Stop, Terms};

use super::program::has_data;
use crate::spec::{Goal, Spec};

/// The verdicts on some goals of a spec.
#[derive(Debug)]
pub struct Proofs {
    pub terms: Terms,
    /// The place of each goal in the spec, with its verdict.
    pub verdicts: Vec<(usize, Verdict)>,
}

/// What became of a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Theorem,
    Inductive,
    False,
    Unknown,
}

impl Outcome {
    /// The verdict's public name.
    pub fn name(self) -> &'static str {
        match self {
            Outcome::Theorem => "theorem",
            Outcome::Inductive => "inductive",
            Outcome::False => "false",
            Outcome::Unknown => "unknown",
        }
    }

    pub fn is_proved(self) -> bool {
        matches!(self, Outcome::Theorem | Outcome::Inductive)
    }
}

impl Proofs {
    /// Works on every goal. The spec must have no errors.
    /// The proofs for an earlier version of it are checked again, and searched for only if they no longer hold.
    pub fn find(spec: &Spec, earlier: Option<&Proofs>, budget: &Budget) -> Proofs {
        Proofs::find_only(spec, &(0..spec.goals.len()).collect::<Vec<_>>(), earlier, budget)
    }

    /// Works on the goals at these places, which are in rising order. One goal that resists induction
    /// is tried again with the others, which may be its lemmas. Each try gets a budget of its own.
    pub fn find_some(spec: &Spec, places: &[usize], budget: impl Fn() -> Budget) -> Proofs {
        let proofs = Proofs::find_only(spec, places, None, &budget());
        let needs_lemmas =
            |goal| proofs.outcome(goal) == Outcome::Unknown && matches!(proofs.stop(goal), None | Some(Stop::Steps));
        let is_inductive = has_data(&spec.problem);
        match places {
            &[goal] if is_inductive && spec.goals.len() > 1 && needs_lemmas(goal) => {
                Proofs::find(spec, None, &budget())
            }
            _ => proofs,
        }
    }

    fn find_only(spec: &Spec, places: &[usize], earlier: Option<&Proofs>, budget: &Budget) -> Proofs {
        let (mut terms, problem) = (spec.terms.clone(), spec.equational_problem());
        let posed = |&place: &usize| {
            let goal = &spec.goals[place];
            let quantifier = if is_existential(spec, goal) { Quantifier::Existential } else { Quantifier::Universal };
            let mut posed = engine::Goal::new(goal.equation, quantifier);
            posed.sort = spec.sort_of_goal(place);
            let mut proposition = Proposition::new(posed, goal.premises.clone());
            proposition.variables = spec.goal_variables(place);
            proposition
        };
        let propositions: Vec<_> = places.iter().map(posed).collect();
        let earlier =
            earlier.iter().flat_map(|proofs| proofs.verdicts.iter().map(|(_, verdict)| (&proofs.terms, verdict)));
        let inductive = earlier.filter_map(|(terms, verdict)| match verdict {
            Verdict::Inductive(proof) => Some((terms, &***proof)),
            _ => None,
        });
        let verdicts = engine::prove_again(&mut terms, &problem, &propositions, &inductive.collect::<Vec<_>>(), budget);
        Proofs { terms, verdicts: places.iter().copied().zip(verdicts).collect() }
    }

    pub fn verdict(&self, goal: usize) -> Option<&Verdict> {
        self.verdicts.binary_search_by_key(&goal, |(place, _)| *place).ok().map(|found| &self.verdicts[found].1)
    }

    pub fn outcome(&self, goal: usize) -> Outcome {
        match self.verdict(goal) {
            Some(Verdict::Theorem(_)) => Outcome::Theorem,
            Some(Verdict::Inductive(_)) => Outcome::Inductive,
            Some(Verdict::False(_)) => Outcome::False,
            _ => Outcome::Unknown,
        }
    }

    /// The limit that ended the work on a goal, if one did.
    pub fn stop(&self, goal: usize) -> Option<Stop> {
        let Some(Verdict::Unknown(unproved)) = self.verdict(goal) else { return None };
        if let Obstacle::Stopped(stop) = unproved.obstacle { Some(stop) } else { None }
    }

    /// The verdict on the whole problem, in the words of the SZS ontology. Clauses are unsatisfiable as
    /// soon as one disequation is contradicted, while conjectures must all be proved.
    pub fn szs_status(&self, spec: &Spec) -> &'static str {
        let (clauses, conjectures): (Vec<usize>, Vec<usize>) =
            (0..spec.goals.len()).partition(|&goal| spec.goals[goal].negated);
        let (proved, refuted) =
            (|goal: &usize| self.outcome(*goal).is_proved(), |goal: &usize| self.outcome(*goal) == Outcome::False);
        if clauses.iter().any(proved) || (!conjectures.is_empty() && conjectures.iter().all(proved)) {
            return if conjectures.is_empty() { "Unsatisfiable" } else { "Theorem" };
        }
        if clauses.iter().all(refuted) && (conjectures.is_empty() || conjectures.iter().any(refuted)) {
            return if conjectures.is_empty() { "Satisfiable" } else { "CounterSatisfiable" };
        }
        match (0..spec.goals.len()).find_map(|goal| self.stop(goal)) {
            Some(Stop::Time) => "Timeout",
            Some(Stop::Memory) => "MemoryOut",
            Some(Stop::Cancelled) => "User",
            Some(_) => "ResourceOut",
            None => "GaveUp",
        }
    }
}

/// Whether the goal asks for values. One with no variables is the same read either way.
fn is_existential(spec: &Spec, goal: &Goal) -> bool {
    goal.quantifier == revels_syntax::Quantifier::Existential
        && (!goal.premises.is_empty() || !goal.equation.sides().into_iter().all(|side| spec.terms.is_ground(side)))
}
