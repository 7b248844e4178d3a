//! What the user sees of an analysis: diagnostics, fixes, hovers, hints and the state of the system.
//!
//! Each feature is one plain function of byte offsets, which knows no protocol and never waits for
//! the slow stages. The language server and `revels check` are both adapters over these.

mod diagnostics;
mod explanations;
mod fixes;
mod hints;
mod hover;
mod markup;
mod models;
pub mod navigation;
mod status;
mod system;
#[cfg(test)]
mod tests;

pub use crate::spec::Severity;
pub use diagnostics::{Diagnostic, Report, diagnostics, reports};
pub use explanations::{codes, explanation};
pub use fixes::{ALL_EXTENDERS, Action, Edit, MenuRequest, Remedies, USUAL_EXTENDERS, apply, fixes, preferred_edits};
pub use hints::{HintKind, evaluation, inlay_hints};
pub use hover::hover;
pub use markup::Markup;
pub use status::{Status, caveat, code_lens, status};
pub use system::{system_report, system_text, system_view};

use revels_engine::{Choice, Terms};

use crate::analysis::Known;
use crate::print::Printer;
use crate::spec::{Place, Spec, Stated};

/// A term in a message, a title or a hover shows at most this many symbols.
const MOST_SYMBOLS: usize = 120;
/// A statement that is quoted shows at most this many characters.
const MOST_QUOTED: usize = 100;

fn printer<'a>(spec: &'a Spec, terms: &'a Terms) -> Printer<'a> {
    spec.printer(terms).limit(MOST_SYMBOLS)
}

/// How a message names the kind of ordering: by a name only if the file has written one.
fn ordering_name(known: &Known) -> String {
    match known.spec.problem.choice {
        Choice::Declared => format!("`ordering {}`", known.ordering().kind.name()),
        Choice::Auto => "the ordering that Revels chose".to_owned(),
        _ => "the default ordering".to_owned(),
    }
}

/// How a message names an axiom: by its label, or else as it is written.
fn axiom_name(spec: &Spec, index: usize) -> String {
    let stated = &spec.axioms[index];
    spec.label(stated).map_or_else(|| quoted(spec, stated), |label| format!("[{label}]"))
}

/// The start of a statement's terms and its guard, as they are written.
pub fn quoted(spec: &Spec, stated: &Stated) -> String {
    let source = spec.source(Place { span: stated.lhs.to(stated.guard.unwrap_or(stated.rhs)), ..stated.place });
    match source.split_once(['\r', '\n']) {
        Some((first_line, _)) => shortened(format!("{first_line} …"), MOST_QUOTED),
        None => shortened(source.to_owned(), MOST_QUOTED),
    }
}

/// The text, cut short with `…` if it has more characters than `most`.
fn shortened(mut text: String, most: usize) -> String {
    if let Some((cut, _)) = text.char_indices().nth(most) {
        text.replace_range(cut.., "…");
    }
    text
}
