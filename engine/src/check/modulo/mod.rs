//! Confluence and proof steps modulo AC and C.

mod confluence;
mod step;

pub(super) use confluence::{critical_pairs, extended};
pub(super) use step::{changed_argument, step_where};
