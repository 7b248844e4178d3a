//! The search for each processor's parameters, one file for each. The checker has their conditions.

mod bounds;
mod dependency_pairs;
mod graph;
mod innermost;
mod instantiation;
mod modules;
mod narrowing;
mod ordering;
mod ranking;
mod reduction_pair;
mod rewriting;
mod simplify;
mod size_change;
mod subterm;
mod uncurrying;
mod usable_rules;

pub(super) use graph::Edges;

use crate::certificate::termination::{Processor, Subproblem};

/// A processor that applies, and what it leaves.
pub(super) type Progress = Option<(Processor, Vec<Subproblem>)>;
