//! Terms modulo AC and C as free terms, beside the laws that their arena had built in.

use rustc_hash::FxHashMap;

use super::{Signature, Term, Terms, Theory};

/// An empty arena over the same operators, with no theories.
pub(crate) fn free_arena(given: &Signature) -> Terms {
    let mut free = Signature::default();
    for op in given.ops() {
        free.add(given.name(op), given.arity(op));
    }
    Terms::new(free)
}

/// The two sides of each law that the given operators have, in an arena where they are free.
pub(crate) fn laws(terms: &mut Terms, given: &Signature) -> Vec<[Term; 2]> {
    let ([x, y, z], mut laws) = ([0, 1, 2].map(Term::var), Vec::new());
    for op in given.ops().filter(|&op| given.theory(op) != Theory::Free) {
        let [xy, yx, yz] = [[x, y], [y, x], [y, z]].map(|args| terms.app(op, &args));
        laws.push([xy, yx]);
        if given.theory(op) == Theory::Ac {
            laws.push([terms.app(op, &[xy, z]), terms.app(op, &[x, yz])]);
        }
    }
    laws
}

/// A copy in which each sum is nested to the right.
pub(crate) fn nested(terms: &mut Terms, from: &Terms, term: Term) -> Term {
    let mut subterms: Vec<Term> = from.distinct_subterms(term).collect();
    subterms.sort_unstable();
    let mut copies = FxHashMap::default();
    for (subterm, op) in subterms.into_iter().filter_map(|subterm| Some((subterm, from.head(subterm)?))) {
        let args: Vec<Term> = from.args(subterm).iter().map(|arg| *copies.get(arg).unwrap_or(arg)).collect();
        let (front, last) = args.split_at(args.len() - from.signature().arity(op));
        let innermost = terms.app(op, last);
        copies.insert(subterm, front.iter().rfold(innermost, |sum, &summand| terms.app(op, &[summand, sum])));
    }
    copies.get(&term).copied().unwrap_or(term)
}
