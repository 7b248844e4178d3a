//! A goal's entry in `prove --json`.

use revels_engine::proof::Verdict;
use revels_engine::{Lemma, Proof, Term};

use super::Proofs;
use super::induction::proposition_json;
use crate::print::{Json, Printer};
use crate::spec::Spec;

/// A term in the `reason` of an unknown goal shows no more symbols than this.
const REASON_SYMBOLS: usize = 200;

impl Proofs {
    /// The verdict on a goal, with its evidence.
    pub fn json(&self, spec: &Spec, goal: usize) -> Json {
        let (writer, stated) = (self.writer(spec, spec.printer(&self.terms)), &spec.goals[goal].stated);
        let own = writer.printer.clone().naming(stated);
        let json = Json::object([("verdict", Json::of(self.outcome(goal).name()))])
            .with("goal", proposition_json(&own, spec.goals[goal].equation, &spec.goals[goal].premises));
        let json = spec.label(stated).into_iter().fold(json, |json, label| json.with("label", Json::of(label)));
        let no_lemmas = Json::array([]);
        match self.verdict(goal) {
            Some(Verdict::Theorem(theorem)) => writer.theorem_json(json, &spec.goals[goal], theorem),
            Some(Verdict::Inductive(proof)) => json
                .with("lemmas", lemmas(&writer.printer, &writer.printer, &proof.derivation))
                .with(
                    "definitions",
                    Json::array(writer.auxiliary_rules(proof).map(|rule| writer.printer.rule_json(rule))),
                )
                .with("induction", writer.claims_json(proof))
                .with("sorts", Json::of(writer.sorts(proof)))
                .with("trusted", Json::of(proof.trusted)),
            Some(Verdict::False(refutation)) => {
                let name = |unknown: Term| match self.terms.head(unknown) {
                    Some(constant) => self.terms.signature().name(constant).into(),
                    None => own.variable(unknown.as_var().unwrap_or_default()),
                };
                let values =
                    Json::object(refutation.values.iter().map(|&(unknown, value)| (name(unknown), own.json(value))));
                let json = json.with("lemmas", no_lemmas).with("normal_forms", own.rule_json(refutation.normal_forms));
                let json = super::countermodel::with_model(json, &own, refutation);
                let has_values = spec.problem.ordering.registry.constructors().next().is_some();
                if has_values { json.with("counterexample", values) } else { json }
                    .with("trusted", Json::of(refutation.trusted))
            }
            Some(Verdict::Unknown(unproved)) => {
                let json = json
                    .with("lemmas", no_lemmas)
                    .with("reason", Json::of(self.account(spec, goal, REASON_SYMBOLS).headline));
                let parts = [
                    ("stuck", unproved.stuck, &unproved.stuck_premises),
                    ("likely_lemma", unproved.lemma, &unproved.lemma_premises),
                ];
                let known = parts.into_iter().filter_map(|(key, equation, premises)| Some((key, equation?, premises)));
                known.fold(json, |json, (key, equation, premises)| {
                    json.with(key, proposition_json(&own, equation, premises))
                })
            }
            _ => json,
        }
    }
}

/// The chains of a proof. The last has the names of `own`.
fn lemmas(printer: &Printer, own: &Printer, proof: &Proof) -> Json {
    let chain = |(place, lemma): (usize, &Lemma)| {
        if place + 1 == proof.lemmas.len() { own } else { printer }.chain_json(&lemma.terms().collect::<Vec<_>>())
    };
    Json::array(proof.lemmas.iter().enumerate().map(chain))
}
