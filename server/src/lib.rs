//! Revels: a language server and command line for equations and rewrite rules.
//!
//! As a library it takes a file to a [`Problem`] for the [`engine`], and prints the results in the file's notation.
//!
//! ```
//! use revels::Specification;
//! use revels::engine::Budget;
//! use revels::engine::completion::{Completion, Options, complete};
//!
//! // e * x = x, i(x) * x = e and (x * y) * z = x * (y * z).
//! let file = Specification::read("examples/group-axioms.rws")?;
//! let (mut terms, budget) = (file.terms().clone(), Budget::default().with_steps(10_000_000));
//! let searched = complete(&mut terms, file.problem(), Options::default(), &budget, &mut |_| {});
//!
//! let Completion::Convergent(system) = searched.completion else { panic!("the budget ran out") };
//! let rules: Vec<String> = system.rules.iter().map(|&rule| file.rule(&terms, rule)).collect();
//! assert_eq!(rules.len(), 10);
//! assert!(rules.contains(&"i(x * y) -> i(y) * i(x)".to_owned()));
//! # Ok::<(), revels::Error>(())
//! ```

mod analysis;
mod cli;
mod disk;
mod ide;
mod lsp;
mod print;
mod report;
mod spec;

use std::path::Path;

#[doc(hidden)]
pub use cli::run;
pub use revels_engine as engine;
use revels_engine::{Equation, Problem, Term, Terms};
use spec::{Disk, Spec};

/// A file in any of the formats, with its imports. It has no errors.
#[derive(Debug)]
pub struct Specification(Spec);

/// Why a file could not be read. For an error in its text, that starts with the path, the line and the column.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Specification {
    /// Reads a file.
    ///
    /// # Errors
    /// It cannot be read, or else its first error.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let (tree, _) = disk::read(path).map_err(|error| Error(format!("cannot read {}: {error}", path.display())))?;
        let spec = Spec::new(path, tree, &Disk);
        let Some(error) = spec.errors().next() else {
            return Ok(Self(spec));
        };
        let file = &spec.files[error.place.file];
        let lines: Vec<&str> = file.tree.text()[..error.place.span.start as usize].split('\n').collect();
        let column = lines.last().map_or(0, |line| line.chars().count()) + 1;
        Err(Error(format!("{}:{}:{column}: {}", file.path.display(), lines.len(), error.message)))
    }

    /// The axioms, with their guards, sorts and ordering.
    pub fn problem(&self) -> &Problem {
        &self.0.problem
    }

    /// The arena of the problem's terms. A job works in a clone.
    pub fn terms(&self) -> &Terms {
        &self.0.terms
    }

    /// A term of a clone of the arena, in the file's notation.
    pub fn term(&self, terms: &Terms, term: Term) -> String {
        self.0.printer(terms).term(term)
    }

    /// A rule of a clone of the arena, in the file's notation.
    pub fn rule(&self, terms: &Terms, rule: Equation) -> String {
        self.0.printer(terms).rule(rule)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_error_has_its_place() {
        let file = tempfile::Builder::new().suffix(".rws").tempfile().unwrap();
        std::fs::write(&file, "f(a) = a\n\ng(b) = f(a, b)\n").unwrap();
        let error = super::Specification::read(&file).unwrap_err().to_string();
        assert!(error.contains(".rws:3:8: "), "{error}");
    }
}
