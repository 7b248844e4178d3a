//! Checks that rules are confluent, or that they are not. Each criterion has its file.

mod automata;
mod caps;
mod closedness;
mod closing;
mod decomposition;
mod divergence;
mod labelling;
mod modulo;
mod peaks;
mod reduction;
mod redundant;
mod refutation;
mod usable;

pub(crate) use closedness::{Nesting, is_simultaneous_step};
pub(crate) use divergence::{diverging, has_two_normal_forms};
pub(crate) use modulo::modulo_laws;
pub(crate) use refutation::apart;

use super::{Certified, Refusal, convergence, require, termination};
use crate::certificate::confluence::{Confluence, Criterion};
use crate::certificate::termination::TerminationProof;
use crate::term::deep;
use crate::{Budget, Equation, Strategy, Term, Terms};

/// Accepts a proof that exactly these rules are confluent.
pub(crate) fn confluent(
    terms: &mut Terms,
    rules: &[Equation],
    proof: Confluence,
    budget: &Budget,
) -> Result<Certified<Confluence>, Refusal> {
    require(proof.rules == rules, "the proof is about other rules")?;
    meets_criterion(terms, &proof, budget)?;
    Ok(Certified(proof))
}

fn meets_criterion(terms: &mut Terms, proof: &Confluence, budget: &Budget) -> Result<(), Refusal> {
    let rules = &proof.rules[..];
    require(rules.iter().all(|rule| rule.is_rule(terms)), "an axiom is no rule")?;
    let holds_modulo = matches!(proof.criterion, Criterion::KnuthBendix(_));
    require(holds_modulo || !terms.signature().has_theory(), "the criterion does not hold modulo a theory")?;
    deep(|| match &proof.criterion {
        Criterion::Orthogonal => closedness::orthogonal(terms, rules, budget),
        Criterion::WeaklyOrthogonal => closedness::parallel_closed(terms, rules, &[], budget),
        Criterion::StronglyClosed(joins) => closedness::strongly_closed(terms, rules, joins, budget),
        Criterion::ParallelClosed(joins) => closedness::parallel_closed(terms, rules, joins, budget),
        Criterion::DevelopmentClosed(joins) => closedness::development_closed(terms, rules, joins, budget),
        Criterion::KnuthBendix(termination) => convergent(terms, rules, termination, budget),
        Criterion::RuleLabelling { labels, joins, duplication } => {
            labelling::decreasing(terms, rules, labels, joins, duplication.as_deref(), budget)
        }
        Criterion::ClosingSystem { closing, termination, joins } => {
            closing::closes(terms, rules, closing, termination, joins, budget)
        }
        Criterion::Modulo { laws, termination } => modulo::convergent_modulo(terms, rules, laws, termination, budget),
        Criterion::Redundant { added, removed, rest } => {
            redundant::differ_redundantly(terms, rules, &rest.rules, added, removed, budget)?;
            meets_criterion(terms, rest, budget)
        }
        Criterion::Decomposition { profiles, parts } => {
            decomposition::cover(terms, rules, profiles, parts, budget)?;
            parts.iter().try_for_each(|part| meets_criterion(terms, part, budget))
        }
    })
}

/// Knuth and Bendix's criterion.
fn convergent(terms: &mut Terms, rules: &[Equation], proof: &TerminationProof, budget: &Budget) -> Result<(), Refusal> {
    let rules = reduction::beyond_theory(terms, rules);
    termination::terminates(terms, &rules, Strategy::Any, proof, budget)?;
    convergence::locally_confluent(terms, &rules, &[], budget)
}

/// Requires that no variable occurs twice in one of the terms.
fn require_linear(terms: &Terms, sides: impl IntoIterator<Item = Term>, budget: &Budget) -> Result<(), Refusal> {
    sides.into_iter().try_for_each(|side| require(is_linear(terms, side, budget)?, "a rule repeats a variable"))
}

fn is_linear(terms: &Terms, term: Term, budget: &Budget) -> Result<bool, Refusal> {
    budget.tick(terms.size(term).into())?;
    Ok(terms.subterms(term).filter(|subterm| subterm.is_var()).count() == terms.variables(term).len())
}
