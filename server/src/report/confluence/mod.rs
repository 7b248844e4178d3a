//! A verdict on confluence, in words and as JSON.
//!
//! Text is plain and in the file's notation. A reason is one line with no full stop, and an explanation is whole lines.

mod criterion;
mod divergence;
mod guards;

use revels_engine::confluence::{Obstacle, Reduction, Verdict};
use revels_engine::{Equation, Terms};

use super::MAX_SYMBOLS;
use super::abridged;
use crate::analysis::Confluent;
use crate::print::{Json, Printer};
use crate::spec::Spec;

/// The most steps, rules or critical pairs that the text lists together.
const MAX_LISTED: usize = 40;

pub struct Report<'a> {
    spec: &'a Spec,
    terms: &'a Terms,
    found: &'a Confluent,
}

impl<'a> Report<'a> {
    pub fn new(spec: &'a Spec, found: &'a Confluent) -> Report<'a> {
        Report { spec, terms: &found.terms, found }
    }

    /// The verdict's public name.
    pub fn verdict(&self) -> &'static str {
        match self.found.answer() {
            Some(true) => "confluent",
            Some(false) => "not-confluent",
            None => "unknown",
        }
    }

    /// The verdict as the Confluence Competition words it.
    pub fn competition(&self) -> &'static str {
        match self.found.answer() {
            Some(true) => "YES",
            Some(false) => "NO",
            None => "MAYBE",
        }
    }

    pub fn reason(&self) -> String {
        if let Some((found, strategy)) = &self.found.guarded {
            return self.guarded_reason(found, *strategy);
        }
        match &self.found.verdict {
            Verdict::Confluent(proof) => criterion::reason(&proof.criterion),
            Verdict::NotConfluent(proof) => self.two_results(proof),
            Verdict::Unknown(Obstacle::Stopped(stop)) => {
                format!("{stop} before a proof or a term with two results was found")
            }
            Verdict::Unknown(Obstacle::NotARule(place)) => {
                let axiom = self
                    .printer()
                    .naming(&self.spec.axioms[*place])
                    .equation(self.spec.problem.axioms[*place].equation);
                format!(
                    "{axiom} is no rule from left to right: its left side is a variable, or lacks one of its right side"
                )
            }
            Verdict::Unknown(Obstacle::Refused(refusal)) => {
                format!("the checker refused the evidence ({refusal}), which is a bug in Revels")
            }
            _ => "no criterion applies, and no term with two results was found".to_owned(),
        }
    }

    /// The proof, or the rewritings to the two results.
    pub fn explanation(&self) -> String {
        match &self.found.verdict {
            Verdict::Confluent(proof) => self.confluence(proof),
            Verdict::NotConfluent(proof) => self.divergence(proof),
            _ => self.found.guarded.as_ref().map(|(found, _)| self.guarded_explanation(found)).unwrap_or_default(),
        }
    }

    pub fn json(&self) -> Json {
        let proof = match &self.found.verdict {
            Verdict::Confluent(proof) => self.confluence_json(proof),
            Verdict::NotConfluent(proof) => self.divergence_json(proof),
            _ => self.found.guarded.as_ref().map_or(Json::of(()), |(found, _)| self.guarded_json(found)),
        };
        Json::object([("verdict", Json::of(self.verdict())), ("reason", Json::of(self.reason())), ("proof", proof)])
    }

    fn printer(&self) -> Printer<'a> {
        self.spec.printer(self.terms).limit(MAX_SYMBOLS)
    }

    /// A rule by its label, or with the names that the file gives its variables.
    fn rule(&self, rule: Equation) -> String {
        let place = self.spec.problem.axioms.iter().position(|axiom| axiom.equation == rule);
        let Some(stated) = place.map(|place| &self.spec.axioms[place]) else { return self.printer().rule(rule) };
        self.spec.label(stated).map_or_else(|| self.printer().naming(stated).rule(rule), |label| format!("[{label}]"))
    }

    /// The terms of a rewriting, and the places of its rules.
    fn reduction_json(printer: &Printer, reduction: &Reduction) -> Json {
        let terms = Json::array(reduction.terms().map(|term| printer.json(term)));
        Json::object([("terms", terms), ("rules", Json::of(reduction.rules().collect::<Vec<_>>()))])
    }
}

/// Indented lines, of which only the first few are made.
fn listed(lines: impl ExactSizeIterator<Item = String>) -> String {
    abridged(lines, MAX_LISTED).map(|line| format!("  {line}\n")).collect()
}
