//! Where each of several extenders leads, found by trying them.

use super::automatic::search_extensions;
use super::written::Departure;
use super::{Completer, Completion, limits};
use crate::{Axiom, AxiomKind, Budget, Ordering, Problem, Stop, Terms};

/// Where completion goes from an ordering.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Prospect {
    /// It converges as it is, to this many rules.
    Converges(usize),
    /// It converges to this many rules after further extenders.
    ConvergesLater(usize),
    /// It converges, but another candidate keeps more axioms as written, or gives smaller normal forms.
    #[non_exhaustive]
    ConvergesWorse {
        /// The number of rules.
        rules: usize,
        /// Whether it needs further extenders.
        needs_more: bool,
    },
    /// No extension orients the axiom at this place any more.
    DeadEnd(usize),
    /// Every way that was tried ends with an equation that no extension orients.
    Stuck,
    /// No way that was tried converged within the budget.
    Unsettled,
}

/// The place of the most promising prospect that converges. The directions as written and small normal forms count
/// most, then that it needs nothing more, and then the fewest rules.
pub fn preferred(prospects: &[Prospect]) -> Option<usize> {
    let rank = |prospect: &Prospect| match *prospect {
        Prospect::Converges(rules) => Some((false, false, rules)),
        Prospect::ConvergesLater(rules) => Some((false, true, rules)),
        Prospect::ConvergesWorse { rules, needs_more } => Some((true, needs_more, rules)),
        _ => None,
    };
    let ranked = prospects.iter().enumerate().filter_map(|(place, prospect)| Some((rank(prospect)?, place)));
    ranked.min().map(|(_, place)| place)
}

/// The prospect of each candidate, an ordering that stands in for the problem's own. The budget's
/// steps are shared among them in rounds, until one converges in the directions that were meant.
///
/// # Errors
/// The work was cancelled. Running out of anything else leaves prospects unsettled.
pub fn look_ahead(
    terms: &Terms,
    problem: &Problem,
    candidates: &[Ordering],
    budget: &Budget,
) -> Result<Vec<Prospect>, Stop> {
    if !problem.is_unconditional() {
        return Ok(vec![Prospect::Unsettled; candidates.len()]);
    }
    let mut trials = vec![(Prospect::Unsettled, None); candidates.len()];
    let least = |trials: &[Trial]| trials.iter().filter_map(|&(_, departure)| departure).min();
    let mut round = limits::LOOK_AHEAD_STEPS;
    while least(&trials).is_none_or(|departure| departure.against_intent > 0) && budget.poll().is_ok() {
        let open = trials.iter().filter(|trial| trial.0 == Prospect::Unsettled).count() as u64;
        let Some(fair_share) = budget.left().checked_div(open) else { break };
        for (trial, ordering) in trials.iter_mut().zip(candidates).filter(|(trial, _)| trial.0 == Prospect::Unsettled) {
            let problem = Problem { ordering: ordering.clone(), ..problem.clone() };
            *trial = budget.within(round.min(fair_share), |share| try_out(terms, &problem, share));
        }
        if round >= fair_share {
            break;
        }
        round = round.saturating_mul(limits::LOOK_AHEAD_GROWTH);
    }
    let best = least(&trials);
    let compared = trials.into_iter().map(|(prospect, departure)| match prospect {
        Prospect::Converges(rules) if departure > best => Prospect::ConvergesWorse { rules, needs_more: false },
        Prospect::ConvergesLater(rules) if departure > best => Prospect::ConvergesWorse { rules, needs_more: true },
        _ => prospect,
    });
    let mut prospects: Vec<Prospect> = compared.collect();
    // An axiom that cannot be oriented may yet be simplified away, so convergence has the first word.
    for (prospect, candidate) in prospects.iter_mut().zip(candidates) {
        if matches!(prospect, Prospect::Stuck | Prospect::Unsettled) {
            *prospect = lost_axiom(terms, problem, candidate, budget).map_or(*prospect, Prospect::DeadEnd);
        }
    }
    match budget.poll() {
        Err(Stop::Cancelled) => Err(Stop::Cancelled),
        _ => Ok(prospects),
    }
}

/// A prospect and, if it converges, how far its rules are from what was written.
type Trial = (Prospect, Option<Departure>);

fn try_out(terms: &Terms, problem: &Problem, budget: &Budget) -> Trial {
    let finish = |mut terms: Terms, mut completer: Completer, prospect: fn(usize) -> Prospect, share: &Budget| {
        let Completion::Convergent(system) = completer.run(&mut terms, share) else { return None };
        let departure = Departure::of(&mut terms, problem, &system.rules, share).ok()?;
        Some((prospect(system.rules.len()), Some(departure)))
    };
    let as_it_is = |share: &Budget| finish(terms.clone(), Completer::new(terms, problem), Prospect::Converges, share);
    let found =
        budget.within(budget.left() / 4, as_it_is).or_else(|| match search_extensions(terms, problem, budget) {
            Ok((terms, completer)) => finish(terms, completer, Prospect::ConvergesLater, budget),
            Err(is_exhausted) => is_exhausted.then_some((Prospect::Stuck, None)),
        });
    found.unwrap_or((Prospect::Unsettled, None))
}

/// The place of the first axiom that some extension of the problem's ordering orients, and none of the candidate.
fn lost_axiom(terms: &Terms, problem: &Problem, candidate: &Ordering, budget: &Budget) -> Option<usize> {
    let share = budget.clone().with_steps(budget.used().saturating_add(limits::LOOK_AHEAD_STEPS));
    let is_lost = |&axiom: &Axiom| {
        is_hopeless(terms, candidate, axiom, &share) && !is_hopeless(terms, &problem.ordering, axiom, &share)
    };
    problem.axioms.iter().position(is_lost).filter(|_| share.poll().is_ok())
}

/// Whether no extension of the ordering orients the axiom in a direction that it allows.
fn is_hopeless(terms: &Terms, ordering: &Ordering, axiom: Axiom, budget: &Budget) -> bool {
    let directions = [axiom.equation, axiom.equation.reversed()];
    matches!(axiom.kind, AxiomKind::Equation | AxiomKind::Rule)
        && directions[..if axiom.is_directed() { 1 } else { 2 }].iter().all(|rule| {
            let extenders = ordering.extenders(terms, rule.lhs, rule.rhs, budget);
            extenders.complete && extenders.list.is_empty()
        })
}
