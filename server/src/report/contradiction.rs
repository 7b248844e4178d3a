//! A contradiction in the axioms, in words.

use crate::analysis::Contradiction;
use crate::print::Printer;
use crate::spec::Spec;

const MOST_SYMBOLS: usize = 60;

fn printer<'a>(spec: &'a Spec, found: &'a Contradiction) -> Printer<'a> {
    let shown: Vec<_> = found.overlap.iter().map(|overlap| overlap.peak).chain(found.equation.sides()).collect();
    spec.printer(&found.terms).limit(MOST_SYMBOLS).over(&shown)
}

/// One clause, with no full stop.
pub fn headline(spec: &Spec, found: &Contradiction) -> String {
    let equation = printer(spec, found).equation(found.equation);
    match found.is_collapse {
        true => format!("the axioms make all terms equal, since they imply {equation}"),
        false => format!("the axioms imply {equation}"),
    }
}

/// Lines that show how, and say what it means for the goals.
pub fn evidence(spec: &Spec, found: &Contradiction) -> String {
    let printer = printer(spec, found);
    let how = match &found.overlap {
        Some(overlap) => {
            let ways = overlap.axioms.into_iter().zip(found.equation.sides()).map(|(axiom, value)| {
                let text = spec.source(spec.axioms[axiom].sides());
                format!("  {} gives {}\n", text.split_whitespace().collect::<Vec<_>>().join(" "), printer.term(value))
            });
            format!("Two axioms disagree on {}:\n{}", printer.term(overlap.peak), ways.collect::<String>())
        }
        None if found.is_collapse => {
            "Look for a variable that should be a constant, or one that is only on one side.\n".to_owned()
        }
        None => {
            "Values that are built differently should differ, so two axioms probably overlap and disagree.\n".to_owned()
        }
    };
    how + "Until that is mended, a proof from these axioms says nothing."
}
