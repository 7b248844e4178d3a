//! Evidence, as plain data. The searches make it, and the checker reads it.

pub(crate) mod confluence;
mod deduction;
mod guards;
pub(crate) mod induction;
mod lemma;
mod loops;
pub(crate) mod model;
mod recurrence;
mod refutation;
mod statement;
pub(crate) mod system;
pub(crate) mod termination;
mod total_order;
pub(crate) mod words;

pub(crate) use deduction::Deduction;
pub(crate) use guards::{Exclusion, Move, Target};
pub use guards::{UniqueResults, Unravelling};
pub(crate) use induction::Auxiliary;
pub use induction::{Argument, Claim, Induction, Measure, Reason};
pub use lemma::{Lemma, Proof, Source, Step};
pub use loops::Loop;
pub(crate) use loops::Occurrence;
pub use recurrence::{Count, Recurrence, Stride};
pub use refutation::Refutation;
pub(crate) use refutation::Saturated;
pub use statement::Statement;
pub use system::{Oriented, System};
pub(crate) use total_order::{Family, TotalOrder};
