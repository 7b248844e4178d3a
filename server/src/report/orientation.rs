//! What came of orienting a whole file, in words: a loop, a conflict, and the way out of one.
//!
//! Text is plain, in the file's notation, and has no final line end.

use revels_engine::loops::Loop;
use revels_engine::ordering::Kind;
use revels_engine::orient::{Conflict, Declaration};
use revels_engine::{Ordering, Term, Terms};

use super::printer;
use super::{abridged, ordering};
use crate::spec::Spec;

/// The most steps, axioms or declarations that a message lists.
const MAX_LISTED: usize = 40;

/// An axiom as the file has it, with its guard and its label.
pub(super) fn axiom(spec: &Spec, terms: &Terms, index: usize) -> String {
    let (axiom, stated) = (spec.problem.axioms[index], &spec.axioms[index]);
    let named = printer(spec, terms).naming(stated);
    let text = named.guarded(&spec.problem.rule(index), if axiom.is_directed() { "->" } else { "=" });
    spec.label(stated).map_or_else(|| text.clone(), |label| format!("[{label}] {text}"))
}

fn listed(lines: impl ExactSizeIterator<Item = String>) -> String {
    abridged(lines, MAX_LISTED).map(|line| format!("\n  {line}")).collect()
}

/// A loop whose steps name the spec's axioms: a line for each term, then how it closes.
pub fn looping(spec: &Spec, terms: &Terms, found: &Loop) -> String {
    let chain: Vec<Term> = found.terms().collect();
    let printer = printer(spec, terms).over(&chain);
    let step = |&(rule, term): &(usize, Term)| {
        let by = spec.label(&spec.axioms[rule]).map_or_else(|| axiom(spec, terms, rule), |label| format!("[{label}]"));
        format!("-> {}    by {by}", printer.term(term))
    };
    let (is_whole, is_same) = (chain.last() == Some(&found.instance), found.instance == found.start);
    let closing = match (is_whole, is_same) {
        (true, true) => "is the first again".to_owned(),
        (true, false) => "is an instance of the first".to_owned(),
        (false, true) => "contains the first".to_owned(),
        (false, false) => format!("contains {}, an instance of the first", printer.term(found.instance)),
    };
    let steps = listed(found.steps.iter().map(step));
    format!(
        "     {}{steps}\nThe last term {closing}, so these steps can be repeated for ever.",
        printer.term(found.start)
    )
}

/// One declaration of the spec's ordering.
pub fn declaration(spec: &Spec, terms: &Terms, declaration: Declaration) -> String {
    let (printer, declared) = (printer(spec, terms), &spec.problem.ordering);
    match declaration {
        Declaration::Fact(fact) => printer.fact_lines(&[fact]).concat(),
        Declaration::Weight(op) => format!("weight {} {}", printer.operator(op), declared.weight(op)),
        Declaration::Interpretation(op) => {
            printer.interpretation(op, &declared.interpretation(op, terms.signature().arity(op)))
        }
        _ => String::new(),
    }
}

/// A sentence that says what is ruled out, and a line for each axiom and declaration to blame.
pub fn conflict(spec: &Spec, terms: &Terms, conflict: &Conflict) -> String {
    if let Some(flaw) = conflict.flaw {
        return format!("The declarations define no ordering: {}.", ordering::flaw(&printer(spec, terms), flaw));
    }
    let subject = match conflict.kind {
        _ if conflict.is_final => "No ordering of any kind".to_owned(),
        Kind::Kbo => "No choice of kbo weights and precedence".to_owned(),
        Kind::Polynomial => "No polynomial interpretation".to_owned(),
        Kind::Epos if spec.problem.choice != revels_engine::Choice::Declared => {
            "No choice of precedence and statuses".to_owned()
        }
        kind => format!("No {} precedence", kind.name()),
    };
    let object = match (conflict.axioms.len(), conflict.declarations.len()) {
        (1, 0) => "this axiom".to_owned(),
        (1, 1) => "this axiom and keeps this declaration".to_owned(),
        (1, _) => "this axiom and keeps these declarations".to_owned(),
        (count, 0) => format!("these {count} axioms together"),
        (count, 1) => format!("these {count} axioms together and keeps this declaration"),
        (count, _) => format!("these {count} axioms together and keeps these declarations"),
    };
    let axioms = listed(conflict.axioms.iter().map(|&index| axiom(spec, terms, index)));
    let declarations = listed(conflict.declarations.iter().map(|&blamed| declaration(spec, terms, blamed)));
    let mut text = format!("{subject} orients {object}:{axioms}{declarations}");
    if let (&[index], false) = (&conflict.axioms[..], conflict.obstacles.is_empty()) {
        let (named, equation) = (printer(spec, terms).naming(&spec.axioms[index]), spec.problem.axioms[index].equation);
        let directions = [("Left to right", equation), ("Right to left", equation.reversed())];
        for (&obstacle, (direction, rule)) in conflict.obstacles.iter().zip(directions) {
            let opening = if conflict.obstacles.len() > 1 { direction } else { "The reason is that" };
            let pause = if conflict.obstacles.len() > 1 { "," } else { "" };
            text += &format!("\n{opening}{pause} {}.", ordering::obstacle(&named, rule.lhs, rule.rhs, obstacle));
        }
    } else if conflict.is_minimal && conflict.axioms.len() + conflict.declarations.len() > 1 {
        text += "\nWithout any one of them, the rest can be met.";
    }
    text
}

/// A sentence that offers another kind of ordering for the axioms of a conflict.
pub fn alternative(spec: &Spec, terms: &Terms, conflict: &Conflict, found: &Ordering) -> String {
    let added = ordering::extender(&printer(spec, terms), &found.beyond(&spec.problem.ordering, terms.signature()));
    let with = if added.is_empty() { added } else { format!(", with {added}") };
    format!(
        "`ordering {}` orients {}{with}.",
        found.kind.name(),
        if conflict.axioms.len() == 1 { "it" } else { "them" }
    )
}
