//! The rewrite system as it stands: as `complete --json` gives one, as a `.rws` file, and for a panel.

use revels_engine::completion::{Completion, Hindrance};
use revels_engine::{Axiom, AxiomKind, Term};
use revels_syntax::Format;
use serde_json::{Value, json};

use super::status::summary;
use super::{MOST_SYMBOLS, printer};
use crate::analysis::{Analysis, Completed, Known, System, Verdict};
use crate::print::Json;
use crate::report::completion::{system_file, system_json};
use crate::report::steps;
use crate::spec::{Meaning, Place, Spec};

/// The most rules, and the most postponed equations, that the panel lists.
const MOST_LISTED: usize = 1000;

/// Completion's result, where it speaks for the file.
fn completed<'a>(known: &'a Known) -> Option<&'a Completed> {
    let is_overruled = |completed: &&Completed| {
        matches!(completed.completion, Completion::Convergent(_)) && known.verdict() != Verdict::Convergent
    };
    known.completed.as_deref().filter(|completed| !is_overruled(completed))
}

/// The object of `complete --json`.
pub fn system_report(known: &Known) -> Json {
    match completed(known) {
        Some(completed) => system_json(&known.spec.printer(&completed.terms), &completed.completion),
        None => axioms_json(known),
    }
}

/// What the panel draws. Each `source` in it is a range of bytes in the file.
pub fn system_view(analysis: &Analysis) -> Value {
    let (known, spec) = (analysis.known(), analysis.spec());
    let models = super::models::countermodels(&known)
        .map(|(goal, place, text)| json!({ "goal": goal, "text": text, "source": source(spec, place) }));
    json!({
        "summary": summary(&known),
        "rules": rules(&known),
        "postponed": postponed(&known),
        "precedence": precedence(&known),
        "models": models.collect::<Vec<_>>(),
        "canGoOn": known.is_understood() && known.findings().into_iter().any(|finding| known.is_unfinished(finding)),
    })
}

/// The system as a `.rws` file with the same consequences as the axioms.
pub fn system_text(analysis: &Analysis) -> String {
    let (known, spec) = (analysis.known(), analysis.spec());
    match completed(&known) {
        // No ordering speaks for conditions, so such axioms stay as they are written.
        _ if !spec.problem.is_unconditional() => {
            let (problem, printer) = (&spec.problem, spec.printer(&spec.terms).in_format(Format::Rws));
            let line = |(index, &axiom): (usize, &Axiom)| {
                printer.clone().naming(&spec.axioms[index]).guarded_line(axiom, problem.rule(index).guard)
            };
            let lines: Vec<_> = problem.axioms.iter().enumerate().map(line).collect();
            format!("# {}\n{}", summary(&known), printer.document(&lines, &problem.ordering, "auto"))
        }
        Some(completed) => system_file(&spec.printer(&completed.terms), &completed.completion, &spec.problem.axioms),
        None => {
            let mut axioms = spec.problem.axioms.clone();
            for (index, rule) in known.usable_axioms().filter(|&(index, _)| !spec.problem.axioms[index].is_directed()) {
                axioms[index] = Axiom::new(rule.lhs, rule.rhs, AxiomKind::Rule);
            }
            format!("# {}\n{}", summary(&known), spec.printer(&spec.terms).file(&axioms, known.ordering()))
        }
    }
}

/// The axioms as rules, for a program or before completion has anything to show.
fn axioms_json(known: &Known) -> Json {
    let (spec, printer) = (known.spec, known.spec.printer(&known.spec.terms));
    let rules = known.usable_axioms().map(|(index, rule)| {
        printer.clone().naming(&spec.axioms[index]).guarded_json(rule, &spec.problem.rule(index).guard)
    });
    let json = Json::object([
        ("verdict", Json::of(known.verdict().name())),
        ("ordering", printer.ordering_json(known.ordering())),
        ("rules", Json::array(rules)),
        ("reason", Json::of(summary(known))),
    ]);
    match known.termination.as_ref().and_then(|found| Some((&found.terms, found.loops.first()?))) {
        Some((terms, looping)) => {
            json.with("loop", spec.printer(terms).chain_json(&looping.terms().collect::<Vec<Term>>()))
        }
        _ => json,
    }
}

fn source(spec: &Spec, place: Place) -> Value {
    let span = spec.span_here(place);
    json!([span.start, span.end])
}

/// The first of the rules that are not the library's.
fn rules(known: &Known) -> Vec<Value> {
    let (spec, System { mut terms, rules, sources }) = (known.spec, System::of(known));
    let own = rules.into_iter().zip(sources).filter(|&(_, axiom)| !spec.is_library_axiom(axiom));
    let entries = own.take(MOST_LISTED).map(|(rule, axiom)| {
        let written = steps::as_its_axiom(spec, &mut terms, rule, axiom, MOST_SYMBOLS);
        let text = written.unwrap_or_else(|| printer(spec, &terms).rule(rule));
        json!({ "text": text, "source": source(spec, spec.axioms[axiom].place) })
    });
    entries.collect()
}

fn postponed(known: &Known) -> Vec<Value> {
    let (spec, Some(completed)) = (known.spec, known.completed.as_deref()) else { return Vec::new() };
    let entries = completed.completion.postponed().iter().take(MOST_LISTED).map(|postponed| {
        let (printer, stated) = (spec.printer(&completed.terms).limit(MOST_SYMBOLS), &spec.axioms[postponed.source]);
        let printer = if postponed.derivation.is_none() { printer.naming(stated) } else { printer };
        let reason = match postponed.hindrance {
            Hindrance::Incompatible => "incompatible",
            Hindrance::Deferred => "deferred",
            _ => "unorderable",
        };
        json!({ "text": printer.equation(postponed.equation), "reason": reason, "derived": postponed.derivation.is_some(), "source": source(spec, stated.place) })
    });
    entries.collect()
}

fn precedence(known: &Known) -> Value {
    let (spec, registry) = (known.spec, &known.ordering().registry);
    let (hasse, signature) = (registry.hasse(), spec.terms.signature());
    let mut places = vec![None; signature.len()];
    for mention in spec.mentions() {
        if let Meaning::Operator(op) = mention.meaning {
            places[op.index()].get_or_insert(mention.place);
        }
    }
    let nodes = hasse.classes.iter().map(|class| {
        let mut statuses: Vec<_> =
            class.iter().filter_map(|&op| registry.status(op)).map(|status| status.name()).collect();
        statuses.dedup();
        json!({
            "names": class.iter().map(|&op| signature.name(op)).collect::<Vec<_>>(),
            "status": (!statuses.is_empty()).then(|| statuses.join(", ")),
            "least": class.iter().all(|&op| registry.is_constructor(op) || registry.least() == Some(op)),
            "source": class.first().and_then(|op| places[op.index()]).map(|place| source(spec, place)),
        })
    });
    let edges =
        hasse.edges.iter().map(|(above, below, strict)| json!({ "above": above, "below": below, "strict": strict }));
    json!({ "nodes": nodes.collect::<Vec<_>>(), "edges": edges.collect::<Vec<_>>() })
}
