//! Normal forms and common reducts, by rules that may not terminate.

use super::Reduction;
use super::limits::NORMALISING_REDUCTS;
use super::reducts::{Relation, shortest_join};
use crate::{Budget, Equation, Rewriter, Stop, Term, Terms};

/// A rewriting of each term to a normal form: innermost if that ends soon, or else among the small reducts.
pub(crate) fn normal_forms(
    terms: &mut Terms,
    rules: &[Equation],
    both: [Term; 2],
    budget: &Budget,
) -> Result<Option<[Reduction; 2]>, Stop> {
    budget.tick(rules.iter().map(|rule| u64::from(rule.size(terms))).sum())?;
    let Ok(mut rewriter) = Rewriter::new(terms, rules) else { return Ok(None) };
    let (mut relation, share) = (Relation::new(terms, rules), budget.left() / 4);
    let mut normalize = |start: Term| {
        if let Some(steps) = budget.attempt(share, |share| rewriter.steps(terms, start, usize::MAX, share))? {
            return Ok(Some(Reduction { start, steps: steps.iter().map(|step| (step.rule, step.result)).collect() }));
        }
        if terms.signature().has_theory() {
            return Ok(None);
        }
        let reducts = relation.smallest(terms, start, NORMALISING_REDUCTS, budget)?;
        for &reduct in &reducts.terms {
            if rewriter.steps(terms, reduct, 1, budget)?.is_empty() {
                return Ok(Some(reducts.reduction(reduct)));
            }
        }
        Ok::<_, Stop>(None)
    };
    let Some(left) = normalize(both[0])? else { return Ok(None) };
    Ok(normalize(both[1])?.map(|right| [left, right]))
}

/// Rewritings of two terms to the same one, among this many of the small reducts of each. Theories are not used.
pub(crate) fn common_reduct(
    terms: &mut Terms,
    rules: &[Equation],
    both: [Term; 2],
    count: usize,
    budget: &Budget,
) -> Result<Option<[Reduction; 2]>, Stop> {
    budget.tick(rules.len() as u64)?;
    let mut relation = Relation::new(terms, rules);
    let reducts =
        [relation.smallest(terms, both[0], count, budget)?, relation.smallest(terms, both[1], count, budget)?];
    Ok(shortest_join(&reducts))
}
