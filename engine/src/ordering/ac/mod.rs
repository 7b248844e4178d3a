//! Orderings that are compatible with AC and C: Rubio's AC-RPO ("A fully syntactic AC-RPO"), and the
//! AC-KBO of Yamada, Winkler, Hirokawa and Middeldorp ("AC-KBO revisited").
//!
//! Both papers sort the arguments of a sum by whether their operator is above or below the sum's,
//! and so ask what the precedence does *not* hold. Here a comparison holds only for reasons that
//! stay when the precedence grows, and the arguments that two sums share are cancelled first.
//! The checker has the definitions as published for a total precedence.

#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use super::definition::{Definition, Outcome, Setting};
use super::logic::{Judgement, Logic};
use super::{Fact, Kind, Reason};
use crate::term::ac::{counted, differences};
use crate::term::{Args, deep};
use crate::{Op, Term, Terms, Theory};

/// How sums compare that are not terms of the arena: by operator and the arguments of each.
#[derive(Clone, Debug)]
pub(super) struct SumComparisons<V> {
    judgements: FxHashMap<(Op, [Args; 2]), V>,
    arguments: usize,
}

impl<V> Default for SumComparisons<V> {
    fn default() -> Self {
        Self { judgements: FxHashMap::default(), arguments: 0 }
    }
}

impl<V> SumComparisons<V> {
    pub(super) fn bytes(&self) -> usize {
        2 * self.judgements.len() * size_of::<((Op, [Args; 2]), V)>() + self.arguments * size_of::<Term>()
    }
}

impl Setting {
    /// Modulo a theory no two different terms are equivalent, and the path orderings are all AC-RPO.
    pub(super) fn modulo_theory(self) -> Self {
        let kind = match self.kind {
            Kind::Rdo => Kind::Rpo,
            Kind::Edos | Kind::Kns | Kind::Cos => Kind::Epos,
            kind => kind,
        };
        Self { kind, least: None, has_ties: false, is_transitive: true }
    }
}

impl<L: Logic> Definition<'_, L> {
    /// The definition for two different applications of `f` and `g`, when some operator has a theory.
    pub(super) fn modulo_theory(&mut self, judgement: Judgement, f: Op, g: Op) -> Outcome<L> {
        let judgement = Judgement { strict: true, ..judgement };
        let (xs, ys) = (self.terms.args(judgement.lhs), self.terms.args(judgement.rhs));
        match self.terms.signature().theory(f) {
            _ if self.setting.kind == Kind::Kbo => self.kbo(judgement, f, g),
            Theory::Ac if f == g => {
                let by_sums = self.sum_is_greater(f, xs, ys)?;
                Ok(self.logic.because(by_sums, judgement, Reason::Sums))
            }
            Theory::Commutative if f == g => {
                let by_arguments = self.multiset(xs, ys, true, Self::holds)?;
                let by_arguments = self.logic.because(by_arguments, judgement, Reason::Arguments);
                self.or_else(by_arguments, |this| {
                    let inside = this.any(xs, |this, &x| this.holds(x, judgement.rhs, false))?;
                    Ok(this.logic.because(inside, judgement, Reason::Subterm))
                })
            }
            _ => self.epos(judgement, f, g),
        }
    }

    /// How AC-KBO breaks a tie in weight between two applications of an AC or C operator.
    pub(super) fn unordered_arguments(&mut self, f: Op, xs: &[Term], ys: &[Term]) -> Outcome<L> {
        if self.terms.signature().theory(f) == Theory::Commutative {
            return self.multiset(xs, ys, true, Self::holds);
        }
        let [xs, ys] = differences(self.terms, xs, ys);
        self.arguments_decrease(f, &xs, &ys)
    }

    /// AC-RPO on two sums of `f`, given by their sorted arguments. A single one stands for itself.
    fn sum_is_greater(&mut self, f: Op, xs: &[Term], ys: &[Term]) -> Outcome<L> {
        let terms = self.terms;
        self.budget.tick(1 + (xs.len() + ys.len()) as u64 / 2)?;
        let key = (f, differences(terms, xs, ys));
        let (xs, ys) = (&key.1[0][..], &key.1[1][..]);
        let variables = |args: &[Term]| args.iter().fold(0, |mask, &arg| mask | terms.variable_mask(arg));
        match (xs, ys) {
            ([], _) => return Ok(L::FALSE),
            (_, []) => return Ok(L::TRUE),
            (&[x], &[y]) => return self.greater(x, y),
            _ if variables(ys) & !variables(xs) != 0 => return Ok(L::FALSE),
            _ => {}
        }
        if let Some(&value) = self.memo.sums.judgements.get(&key) {
            return Ok(value);
        }
        self.fit()?;
        let value = deep(|| {
            let decrease = self.arguments_decrease(f, xs, ys)?;
            let by_arguments = self.and_then(decrease, |this| this.is_above_embeddings(f, xs, ys))?;
            self.or_else(by_arguments, |this| this.has_embedding_at_least(f, xs, ys))
        })?;
        self.memo.sums.arguments += xs.len() + ys.len();
        self.memo.sums.judgements.insert(key, value);
        Ok(value)
    }

    /// That the left sum is above what the right becomes when an argument that is not big gives
    /// way to one of its own.
    fn is_above_embeddings(&mut self, f: Op, xs: &[Term], ys: &[Term]) -> Outcome<L> {
        let terms = self.terms;
        self.all(counted(ys), |this, (y, _)| {
            let is_big = this.is_big(f, y);
            this.or_else(is_big, |this| {
                this.all(embeddings(terms, f, ys, y), |this, ys| this.sum_is_greater(f, xs, &ys))
            })
        })
    }

    /// That the left sum is still at least the right when an argument gives way to one of its own.
    fn has_embedding_at_least(&mut self, f: Op, xs: &[Term], ys: &[Term]) -> Outcome<L> {
        let terms = self.terms;
        self.any(counted(xs), |this, (x, _)| {
            // What is inside a big argument shows nothing that the argument does not.
            if L::is_true(this.is_big(f, x)) {
                return Ok(L::FALSE);
            }
            this.any(embeddings(terms, f, xs, x), |this, xs| {
                if xs[..] == *ys { Ok(L::TRUE) } else { this.sum_is_greater(f, &xs, ys) }
            })
        })
    }

    /// What both orderings ask of two sums with no argument in common. Each argument on the right
    /// is small, or is below one on the left that is big whenever it is. And the left has a big
    /// argument, or more arguments, or as many and greater ones.
    fn arguments_decrease(&mut self, f: Op, xs: &[Term], ys: &[Term]) -> Outcome<L> {
        let terms = self.terms;
        self.budget.tick((xs.len() * ys.len() / 4) as u64)?;
        let are_covered = self.all(counted(ys), |this, (y, _)| {
            let is_small = this.is_above(Some(f), terms.head(y));
            this.or_else(is_small, |this| {
                this.any(counted(xs), |this, (x, _)| {
                    let (above, below) = (terms.head(x), terms.head(y));
                    let by_heads = if above == below { L::TRUE } else { this.is_above(above, below) };
                    let is_big = this.is_big(f, x);
                    let stays_ahead = this.logic.or(is_big, by_heads);
                    this.and_then(stays_ahead, |this| this.greater(x, y))
                })
            })
        })?;
        // A variable on the right is covered only by a big argument, so the counts need not weigh it.
        self.and_then(are_covered, |this| {
            let has_big = if xs.len() > ys.len() {
                L::TRUE
            } else {
                this.any(counted(xs), |this, (x, _)| Ok(this.is_big(f, x)))?
            };
            this.or_else(has_big, |this| {
                let is_as_long = L::constant(xs.len() == ys.len() && !xs.is_empty());
                this.and_then(is_as_long, |this| {
                    this.all(counted(ys), |this, (y, _)| this.any(counted(xs), |this, (x, _)| this.greater(x, y)))
                })
            })
        })
    }

    /// That the argument's operator is above that of its sum.
    fn is_big(&mut self, f: Op, argument: Term) -> L::Value {
        self.is_above(self.terms.head(argument), Some(f))
    }

    fn is_above(&mut self, above: Option<Op>, below: Option<Op>) -> L::Value {
        above.zip(below).map_or(L::FALSE, |(f, g)| self.logic.fact(Fact::Greater(f, g)))
    }
}

/// The arguments of the sum with `argument` replaced by each of its own.
fn embeddings<'a>(terms: &'a Terms, f: Op, sum: &'a [Term], argument: Term) -> impl Iterator<Item = Args> + 'a {
    counted(terms.args(argument)).map(move |(inner, _)| {
        let [mut args, _] = differences(terms, sum, &[argument]);
        args.extend_from_slice(if terms.head(inner) == Some(f) {
            terms.args(inner)
        } else {
            std::slice::from_ref(&inner)
        });
        args.sort_by(|&s, &t| terms.structural_order(s, t));
        args
    })
}
