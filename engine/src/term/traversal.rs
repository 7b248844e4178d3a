//! Walking over terms, and positions in them.
//!
//! A position is a subterm's number in preorder, with the root at 0. It is meaningful while the
//! term's size has not saturated.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::{Args, Op, Term, Terms};

/// Up to this size a term is walked as a tree. Beyond it, sharing could make that exponential.
pub(super) const TREE_SIZE: u32 = 64;

impl Terms {
    /// Every occurrence of a subterm, in preorder, so that `enumerate` gives positions.
    pub fn subterms(&self, term: Term) -> impl Iterator<Item = Term> {
        self.walk(term, |_| true)
    }

    /// Each subterm once, in the preorder of first occurrences.
    pub fn distinct_subterms(&self, term: Term) -> impl Iterator<Item = Term> {
        let mut seen = FxHashSet::default();
        self.walk(term, move |subterm| seen.insert(subterm))
    }

    /// The numbers of the term's variables, each once, in the order of first occurrence.
    pub fn variables(&self, term: Term) -> Vec<u32> {
        let (mut low, mut seen) = (0, FxHashSet::default());
        let is_new = |subterm: Term| {
            let mask = self.variable_mask(subterm);
            if mask >> 31 != 0 {
                return seen.insert(subterm);
            }
            let is_new = mask & !low != 0;
            if subterm.is_var() {
                low |= mask;
            }
            is_new
        };
        self.walk(term, is_new).filter_map(Term::as_var).collect()
    }

    /// Whether every variable of `part` occurs in `whole`.
    pub fn has_variables_of(&self, whole: Term, part: Term) -> bool {
        let needed = self.variable_mask(part);
        needed & !self.variable_mask(whole) == 0
            && (needed >> 31 == 0 || {
                let present: FxHashSet<u32> = self.variables(whole).into_iter().collect();
                self.variables(part).iter().all(|variable| present.contains(variable))
            })
    }

    /// Whether `part` is `whole` or one of its subterms.
    pub fn contains(&self, whole: Term, part: Term) -> bool {
        let (size, mask) = (self.size(part), self.variable_mask(part));
        let mut seen = FxHashSet::default();
        let may_hold = |t: Term| {
            self.size(t) >= size && mask & !self.variable_mask(t) == 0 && (self.size(t) <= TREE_SIZE || seen.insert(t))
        };
        self.walk(whole, may_hold).any(|subterm| subterm == part)
    }

    /// The operators that occur in any of the terms, in the signature's order.
    pub fn operators(&self, of: impl IntoIterator<Item = Term>) -> Vec<Op> {
        let (mut seen, mut found) = (FxHashSet::default(), FxHashSet::default());
        for term in of {
            let subterms = self.walk(term, |t| self.size(t) <= TREE_SIZE || seen.insert(t));
            subterms.filter_map(|t| self.head(t)).for_each(|op| _ = found.insert(op));
        }
        let mut operators = Vec::from_iter(found);
        operators.sort_unstable();
        operators
    }

    /// The arguments in which two applications of one operator differ, if that is in just one place.
    pub(crate) fn sole_difference(&self, s: Term, t: Term) -> Option<[Term; 2]> {
        let (xs, ys) = (self.args(s), self.args(t));
        if self.head(s) != self.head(t) || xs.len() != ys.len() {
            return None;
        }
        let mut differing = xs.iter().zip(ys).filter(|(x, y)| x != y);
        match (differing.next(), differing.next()) {
            (Some((&x, &y)), None) => Some([x, y]),
            _ => None,
        }
    }

    /// The subterm at a position.
    pub(crate) fn at(&self, mut term: Term, mut position: u32) -> Term {
        while position > 0 {
            let (argument, below) = self.descend(term, position);
            (term, position) = (self.args(term)[argument], below);
        }
        term
    }

    /// Which argument holds a position other than the root, and the position within it.
    pub(crate) fn descend(&self, term: Term, position: u32) -> (usize, u32) {
        let (args, mut argument, mut below) = (self.args(term), 0, position - 1);
        while below >= self.size(args[argument]) {
            below -= self.size(args[argument]);
            argument += 1;
        }
        (argument, below)
    }

    /// The term with `new` at a position.
    pub(crate) fn replace(&mut self, mut term: Term, mut position: u32, new: Term) -> Term {
        let mut path = SmallVec::<[(Term, usize); 16]>::new();
        while position > 0 {
            let (argument, below) = self.descend(term, position);
            path.push((term, argument));
            (term, position) = (self.args(term)[argument], below);
        }
        self.plug(&path, new)
    }

    /// Puts `new` at the end of a path, given as each term on it and the argument taken.
    pub(crate) fn plug(&mut self, path: &[(Term, usize)], new: Term) -> Term {
        path.iter().rev().fold(new, |inner, &(parent, argument)| {
            let mut args = Args::from_slice(self.args(parent));
            args[argument] = inner;
            self.with_args(parent, &args)
        })
    }

    /// The term's operator applied to other arguments.
    #[inline]
    pub(crate) fn with_args(&mut self, term: Term, args: &[Term]) -> Term {
        match self.head(term) {
            Some(op) if self.args(term) != args => self.app(op, args),
            _ => term,
        }
    }

    /// The subterms in preorder, leaving out those that `enter` refuses and all below them.
    pub(crate) fn walk(&self, term: Term, mut enter: impl FnMut(Term) -> bool) -> impl Iterator<Item = Term> {
        let mut pending: SmallVec<[Term; 16]> = smallvec![term];
        std::iter::from_fn(move || {
            loop {
                let next = pending.pop()?;
                if enter(next) {
                    pending.extend(self.args(next).iter().rev().copied());
                    return Some(next);
                }
            }
        })
    }
}
