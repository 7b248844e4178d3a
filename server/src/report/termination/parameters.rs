//! Names for the arguments of a call, so that a measure speaks of `hi - lo` where the file does.

use std::collections::BTreeMap;

use revels_engine::termination::TerminationProof;
use revels_engine::{Op, Term};

use crate::spec::Spec;

/// For each defined operator, the variable that its rules have at each place, if they have one.
pub(super) struct Parameters<'a> {
    spec: &'a Spec,
    known: BTreeMap<Op, Vec<Option<&'a str>>>,
}

impl<'a> Parameters<'a> {
    pub(super) fn new(spec: &'a Spec, proof: &TerminationProof) -> Self {
        let (terms, mut known) = (&spec.terms, BTreeMap::<Op, Vec<Option<&str>>>::new());
        for (axiom, stated) in spec.problem.axioms.iter().zip(&spec.axioms) {
            let (Some(op), names) = (terms.head(axiom.equation.lhs), spec.variable_names(stated)) else { continue };
            let own = known.entry(op).or_insert_with(|| vec![None; terms.signature().arity(op)]);
            for (place, argument) in terms.args(axiom.equation.lhs).iter().enumerate().take(own.len()) {
                let name = argument.as_var().and_then(|x| names.get(x as usize)).copied();
                own[place] = own[place].or(name.filter(|name| !name.starts_with('_') && !own.contains(&Some(name))));
            }
        }
        // The operator for a test is handed the arguments of its caller, and comes after it.
        let terms = &proof.terms;
        for rule in proof.tree.problem.strict.iter().map(|rule| rule.equation) {
            let Some(names) = terms.head(rule.lhs).and_then(|op| known.get(&op)).cloned() else { continue };
            let name = |argument: &Term| *names.get(terms.args(rule.lhs).iter().position(|own| own == argument)?)?;
            for call in terms.distinct_subterms(rule.rhs) {
                if let Some(op) = terms.head(call).filter(|op| op.index() >= spec.terms.signature().len()) {
                    known.entry(op).or_insert_with(|| terms.args(call).iter().map(name).collect());
                }
            }
        }
        Self { spec, known }
    }

    /// A different name for each argument, if the operator has rules and there are names enough.
    pub(super) fn of(&self, op: Op) -> Option<Vec<String>> {
        let (known, mut names) = (self.known.get(&op)?, Vec::<String>::new());
        let declared = self.spec.files[0].variables.iter().map(|variable| variable.name.as_str());
        let is_free = |name: &&str| !known.contains(&Some(name)) && self.spec.terms.signature().find(name).is_none();
        let mut spare = declared.chain(["x", "y", "z", "u", "v", "w"]).filter(is_free);
        for name in known {
            let is_new = |name: &&str| !names.iter().any(|taken| taken == name);
            names.push(name.filter(is_new).or_else(|| spare.find(is_new))?.to_owned());
        }
        Some(names)
    }
}
