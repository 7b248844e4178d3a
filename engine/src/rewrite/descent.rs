//! Rules that only walk down their arguments, such as `le(s(x), s(y)) -> le(x, y)`, run as a loop with no matching.
//!
//! Invariant: an operator's descent is the first of its rules to match wherever it matches at all, so the loop makes
//! exactly the steps that the machine would.

use smallvec::SmallVec;

use crate::{Equation, Op, Term, Terms};

/// What a rule does to one argument: it keeps it, or takes the part at this place out of an application.
type Move = Option<(Op, usize)>;

#[derive(Clone, Debug)]
pub(super) struct Descent {
    /// The rule's name.
    pub(super) name: usize,
    moves: SmallVec<[Move; 3]>,
}

impl Descent {
    /// The descent that a rule is, unless it has another shape, or one of the earlier left sides could match with it.
    pub(super) fn of(
        terms: &Terms,
        name: usize,
        Equation { lhs, rhs }: Equation,
        mut earlier: impl Iterator<Item = Term>,
    ) -> Option<Self> {
        if terms.head(lhs) != terms.head(rhs) || lhs == rhs {
            return None;
        }
        let as_move = |(&pattern, &part): (&Term, &Term)| match terms.head(pattern) {
            None => (pattern == part).then_some(None),
            Some(op) if terms.args(pattern).iter().all(|arg| arg.is_var()) => {
                Some(Some((op, terms.args(pattern).iter().position(|&arg| arg == part)?)))
            }
            Some(_) => None,
        };
        let moves: SmallVec<_> = terms.args(lhs).iter().zip(terms.args(rhs)).map(as_move).collect::<Option<_>>()?;
        let is_linear = terms.subterms(lhs).filter(|part| part.is_var()).count() == terms.variables(lhs).len();
        let clashes =
            |(&own, &other): (&Term, &Term)| !own.is_var() && !other.is_var() && terms.head(own) != terms.head(other);
        let is_first = earlier.all(|other| terms.args(lhs).iter().zip(terms.args(other)).any(clashes));
        (is_linear && is_first).then_some(Self { name, moves })
    }

    /// Applies the rule to these arguments for as long as it matches, and says how often.
    #[inline(always)]
    pub(super) fn follow(&self, terms: &Terms, args: &mut [Term]) -> u64 {
        let moved = |arg: Term, step: Move| match step {
            None => Some(arg),
            Some((op, place)) => (terms.head(arg) == Some(op)).then(|| terms.args(arg)[place]),
        };
        let mut count = 0;
        // Two arguments are the usual case, and stay in registers this way.
        if let ([a, b], &[first, second]) = (&mut *args, &self.moves[..]) {
            while let (Some(left), Some(right)) = (moved(*a, first), moved(*b, second)) {
                (*a, *b, count) = (left, right, count + 1);
            }
            return count;
        }
        while args.iter().zip(&self.moves).all(|(&arg, &step)| moved(arg, step).is_some()) {
            args.iter_mut().zip(&self.moves).for_each(|(arg, &step)| *arg = moved(*arg, step).unwrap_or(*arg));
            count += 1;
        }
        count
    }
}
