//! Equations that completion can do without.
//!
//! A critical pair is composite when a third rule splits it into two overlaps. Each has a smaller peak,
//! or the same peak and a deeper position, so the argument is well founded (Winkler and Buchberger's
//! connectedness).

use super::rules::ActiveRules;
use crate::term::Args;
use crate::term::matching::match_all;
use crate::term::unification::{Side, Unifier};
use crate::{Budget, Equation, Stop, Substitution, Term, Terms};

/// Whether an overlap at a position of the left side `outer` is connected below its peak. The first
/// unifier holds the overlap, and the second is spare. Theories are not used.
pub(super) fn is_composite(
    terms: &mut Terms,
    rules: &mut ActiveRules,
    [unifier, spare]: &mut [Unifier; 2],
    (outer, mut position): (Term, u32),
    peak: Term,
    budget: &Budget,
) -> Result<bool, Stop> {
    // A third rule between the root and the redex, whose own overlap with the outer rule is smaller.
    let (mut site, mut redex) = (outer, peak);
    while position > 0 {
        let (argument, below) = terms.descend(site, position);
        (site, redex, position) = (terms.args(site)[argument], terms.args(redex)[argument], below);
        budget.tick(1)?;
        if position > 0
            && let Some(third) = rules.rewriter.rule_at_root(terms, redex).and_then(|name| rules.get(name as u32))
            && spare.unify(terms, (site, Side::Outer), (third.equation.lhs, Side::Inner))
            && binds_less(terms, spare, unifier, outer)
        {
            return Ok(true);
        }
    }

    // A third rule below the redex: the pair is not prime (Kapur, Musser and Narendran).
    is_any_reducible(terms, rules, Args::from_slice(terms.args(redex)), budget)
}

/// The criteria modulo a theory, where a variable may stand for a part of a sum: a third rule
/// applies below the redex, or to the value of a variable of the rules. The rest of an extension does not count.
///
/// This can drop a pair that is needed, where a variable takes in the rest of a sum as in `x + a -> x`. So it
/// only defers pairs: completion takes them up before it ends.
pub(super) fn is_blocked(
    terms: &mut Terms,
    rules: &mut ActiveRules,
    redex: Term,
    unifier: &Substitution,
    budget: &Budget,
) -> Result<bool, Stop> {
    let parts = terms.args(redex).iter().copied().chain(unifier.iter().map(|(_, value)| value)).collect();
    is_any_reducible(terms, rules, parts, budget)
}

fn is_any_reducible(terms: &mut Terms, rules: &mut ActiveRules, parts: Args, budget: &Budget) -> Result<bool, Stop> {
    for part in parts {
        if rules.rewriter.normalize(terms, part, budget)? != part {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether the more general of two unifiers makes some variable of a renumbered left side smaller.
fn binds_less(terms: &mut Terms, general: &mut Unifier, special: &mut Unifier, lhs: Term) -> bool {
    (0..terms.variable_mask(lhs).trailing_ones()).any(|number| {
        let variable = (Term::var(number), Side::Outer);
        let [less, more] = [general.apply(terms, variable), special.apply(terms, variable)];
        terms.size(less) < terms.size(more)
    })
}

/// Whether one use of `general`, in either direction, turns one side of `special` into the other.
pub(super) fn subsumes(terms: &Terms, general: Equation, special: Equation) -> bool {
    let [mut s, mut t] = special.sides();
    loop {
        if [(s, t), (t, s)].iter().any(|&(s, t)| match_all(terms, &[(general.lhs, s), (general.rhs, t)]).is_some()) {
            return true;
        }
        let Some(below) = terms.sole_difference(s, t) else { return false };
        [s, t] = below;
    }
}
