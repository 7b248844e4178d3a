//! Checks that operators of the prover's own add nothing but names.
//!
//! An operator that is new, and total by rules of its own, only stands for a function on values. So what is proved of
//! total terms with its help holds without it.

use super::Definitions;
use crate::certificate::{Auxiliary, Claim, Reason};
use crate::check::{Certified, Refusal};
use crate::problem::sorts::Sorts;
use crate::{Budget, Op, Rule, Terms};

const NOT_NEW: Refusal = Refusal::Criterion("an auxiliary operator is not a new one");
const NOT_TOTAL: Refusal = Refusal::Criterion("an auxiliary operator is not total, or meets one that is not");

impl Certified<Definitions> {
    /// These definitions with some more, each of which may use those before it.
    pub(crate) fn extended(&self, terms: &mut Terms, more: &[Auxiliary], budget: &Budget) -> Result<Self, Refusal> {
        let mut all = self.0.clone();
        for Auxiliary { op, args, result, rules } in more {
            if args.is_empty() || args.len() != terms.signature().arity(*op) || all.sorts.profile(*op).is_some() {
                return Err(NOT_NEW);
            }
            all.sorts.declare(*op, args, *result);
            all.auxiliaries.push(*op);
            for rule in rules.iter().map(|&rule| Rule::from(rule)) {
                if terms.head(rule.equation.lhs) != Some(*op) || !all.is_definition(terms, &rule) {
                    return Err(NOT_TOTAL);
                }
                all.define(*op, rule, None);
            }
            all.cover(terms, *op, &[], budget)?;
        }
        all.order(terms, budget)?;
        all.update(terms);
        let is_plain = |one: &Auxiliary| all.is_total(one.op) && !all.unstructured.contains_key(&one.op);
        if all.is_complete && more.iter().all(is_plain) { Ok(Self(all)) } else { Err(NOT_TOTAL) }
    }
}

impl Definitions {
    /// Gives the auxiliary operators their profiles among the sorts of a goal, which must not know them.
    pub(in crate::check) fn declare_auxiliaries(&self, sorts: &mut Sorts) -> Result<(), Refusal> {
        for &op in &self.auxiliaries {
            let profile = self.sorts.profile(op).filter(|_| sorts.profile(op).is_none()).ok_or(NOT_NEW)?;
            sorts.declare(op, &profile.args, profile.result);
        }
        Ok(())
    }

    /// The auxiliary operators whose rules some claims use, with those that define them. All the claims must then be total.
    pub(in crate::check) fn auxiliaries_in(&self, terms: &Terms, claims: &[Claim]) -> Result<Vec<Op>, Refusal> {
        let defines = |reason: Reason| match reason {
            Reason::Rule(place) => terms.head(self.rules.get(place)?.equation.lhs),
            _ => None,
        };
        let mut used: Vec<Op> = claims.iter().flat_map(|claim| claim.argument.reasons()).filter_map(defines).collect();
        used.retain(|op| self.auxiliaries.contains(op));
        used = self.closure(&used);
        used.retain(|op| self.auxiliaries.contains(op));
        let mut sides = claims.iter().flat_map(|claim| claim.equation.sides());
        if used.is_empty() || sides.all(|side| self.is_total_term(terms, side)) { Ok(used) } else { Err(NOT_TOTAL) }
    }
}
