//! The oriented rules of a file, as a list. Indexing them is the work of an [`Evaluator`](super::Evaluator).

use std::sync::Arc;

use revels_engine::completion::Completion;
use revels_engine::{Equation, Terms};

use super::{Completed, Known};
use crate::spec::Spec;

pub struct System {
    /// An extension of the spec's arena.
    pub terms: Terms,
    pub rules: Vec<Equation>,
    /// For each rule, the axiom that it is or descends from.
    pub sources: Vec<usize>,
}

impl System {
    /// The rules that the verdict is about.
    pub fn of(known: &Known) -> Self {
        match known.ruling_completion() {
            Some(completed) => Self::completed(known.spec, &completed.terms, &completed.completion),
            None if known.is_program() => Self::as_written(known.spec),
            None => Self::of_usable_axioms(known),
        }
    }

    fn as_written(spec: &Spec) -> Self {
        let rules = spec.problem.equations();
        Self { terms: spec.terms.clone(), sources: (0..rules.len()).collect(), rules }
    }

    /// The rules of a completion, whose terms are in `from`.
    pub(super) fn completed(spec: &Spec, from: &Terms, completion: &Completion) -> Self {
        let (mut terms, system) = (spec.terms.clone(), completion.system());
        let rules = system.rules.iter().map(|rule| rule.imported(&mut terms, from)).collect();
        Self { terms, rules, sources: system.sources.clone() }
    }

    /// The sources are in ascending order.
    pub(super) fn of_usable_axioms(known: &Known) -> Self {
        let (sources, rules) = known.usable_axioms().unzip();
        Self { terms: known.spec.terms.clone(), rules, sources }
    }
}

impl Known<'_> {
    /// The completion whose rules are the system. That of a program only certifies it.
    pub(super) fn ruling_completion(&self) -> Option<&Arc<Completed>> {
        self.completed.as_ref().filter(|_| !self.is_program())
    }
}
