//! Results of the engine as text and JSON, for the command line and the editor alike.

pub mod completion;
pub mod confluence;
pub mod contradiction;
pub mod goals;
mod model;
pub mod ordering;
pub mod orientation;
pub mod steps;
pub mod termination;

use revels_engine::Terms;

use crate::print::Printer;
use crate::spec::Spec;

/// The most symbols that a term shows.
const MAX_SYMBOLS: usize = 200;

fn printer<'a>(spec: &'a Spec, terms: &'a Terms) -> Printer<'a> {
    spec.printer(terms).limit(MAX_SYMBOLS)
}

/// The first lines, and then one that counts the others. Those are never made.
fn abridged(lines: impl ExactSizeIterator<Item = String>, most: usize) -> impl Iterator<Item = String> {
    let more = (lines.len() > most).then(|| format!("… and {} more", lines.len() - most));
    lines.take(most).chain(more)
}
