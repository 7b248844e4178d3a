//! Replacing whole subterms, as when constants stand in for variables and back.

use rustc_hash::FxHashMap;

use super::{Args, Term, Terms, deep};

impl Terms {
    /// A constant that occurs nowhere else.
    pub(crate) fn fresh_constant(&mut self) -> Term {
        let name = format!("constant {}", self.signature().len());
        let op = self.signature_mut().fresh(&name, 0);
        self.app(op, &[])
    }

    /// The term with each outermost occurrence of a pair's first term replaced by its second.
    pub(crate) fn replace_all(&mut self, term: Term, pairs: &[(Term, Term)]) -> Term {
        self.replace_shared(term, &mut pairs.iter().copied().collect())
    }

    fn replace_shared(&mut self, term: Term, done: &mut FxHashMap<Term, Term>) -> Term {
        if let Some(&known) = done.get(&term) {
            return known;
        }
        let mut args = Args::from_slice(self.args(term));
        deep(|| args.iter_mut().for_each(|arg| *arg = self.replace_shared(*arg, done)));
        let result = self.with_args(term, &args);
        done.insert(term, result);
        result
    }
}
