//! Polynomial interpretations (Forgaard 6.2.3).
//!
//! Each variable is written as the start of the domain plus a natural number. A term is greater
//! if no coefficient of its polynomial is then smaller, and its constant is greater. Terms are
//! evaluated over any [`Arithmetic`]: integers to compare them, circuits to search for coefficients.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Ordering, Polynomial, Relation, limits};
use crate::term::deep;
use crate::{Budget, Op, Stop, Term, Terms};

/// A product of variables, each with its exponent, by rising variable.
pub(super) type Monomial = SmallVec<[(u32, u32); 2]>;

/// A term's polynomial in its variables, by rising monomial.
pub(super) type Value<N> = Vec<(Monomial, N)>;

/// Natural numbers, or something that stands for them.
pub(super) trait Arithmetic {
    type Number: Clone;
    /// A polynomial with more monomials than this is given up on.
    const MOST_MONOMIALS: usize;

    fn number(&mut self, value: u64) -> Self::Number;
    fn sum(&mut self, a: &Self::Number, b: &Self::Number) -> Self::Number;
    fn product(&mut self, a: &Self::Number, b: &Self::Number) -> Self::Number;
    fn interpretation(&mut self, op: Op, arity: usize) -> Vec<(Self::Number, Vec<u32>)>;
    /// The steps that the operations since the last call took.
    fn steps(&mut self, budget: &Budget) -> Result<(), Stop>;
}

/// The values of terms. `None` is a polynomial too large to write down.
pub(super) struct Evaluator<'a, A: Arithmetic> {
    pub(super) terms: &'a Terms,
    pub(super) budget: &'a Budget,
    pub(super) arithmetic: A,
    pub(super) minimum: u64,
    pub(super) known: &'a mut FxHashMap<Term, Option<Value<A::Number>>>,
}

impl<A: Arithmetic> Evaluator<'_, A> {
    pub(super) fn value(&mut self, term: Term) -> Result<Option<Value<A::Number>>, Stop> {
        let Some(op) = self.terms.head(term) else {
            let start = (self.minimum > 0).then(|| (Monomial::new(), self.arithmetic.number(self.minimum)));
            let variable = term.as_var().map(|variable| (smallvec![(variable, 1)], self.arithmetic.number(1)));
            return Ok(Some(start.into_iter().chain(variable).collect()));
        };
        if let Some(value) = self.known.get(&term) {
            return Ok(value.clone());
        }
        let value = deep(|| self.application(op, term))?;
        self.known.insert(term, value.clone());
        Ok(value)
    }

    fn application(&mut self, op: Op, term: Term) -> Result<Option<Value<A::Number>>, Stop> {
        let arity = self.terms.signature().arity(op);
        let interpretation = self.arithmetic.interpretation(op, arity);
        let mut arguments = Vec::with_capacity(arity);
        for &argument in self.terms.args(term) {
            // The binary interpretation is folded over the arguments of a flattened application.
            if arguments.len() == arity {
                let Some(folded) = self.apply(&interpretation, &arguments)? else { return Ok(None) };
                arguments = vec![folded];
            }
            let Some(value) = self.value(argument)? else { return Ok(None) };
            arguments.push(value);
        }
        self.apply(&interpretation, &arguments)
    }

    fn apply(
        &mut self,
        interpretation: &[(A::Number, Vec<u32>)],
        arguments: &[Value<A::Number>],
    ) -> Result<Option<Value<A::Number>>, Stop> {
        let mut total = Vec::new();
        for (coefficient, exponents) in interpretation {
            let mut product = vec![(Monomial::new(), coefficient.clone())];
            for (argument, &exponent) in arguments.iter().zip(exponents) {
                for _ in 0..exponent {
                    let Some(next) = self.multiply(&product, argument)? else { return Ok(None) };
                    product = next;
                }
            }
            total.append(&mut product);
        }
        self.collect(total)
    }

    fn multiply(&mut self, p: &Value<A::Number>, q: &Value<A::Number>) -> Result<Option<Value<A::Number>>, Stop> {
        if p.len() * q.len() > 16 * A::MOST_MONOMIALS {
            return Ok(None);
        }
        let mut products = Vec::with_capacity(p.len() * q.len());
        for (m, a) in p {
            for (n, b) in q {
                let Some(monomial) = times(m, n) else { return Ok(None) };
                products.push((monomial, self.arithmetic.product(a, b)));
            }
        }
        self.collect(products)
    }

    /// Adds up like monomials.
    fn collect(&mut self, mut value: Value<A::Number>) -> Result<Option<Value<A::Number>>, Stop> {
        self.budget.tick(1 + value.len() as u64)?;
        value.sort_by(|a, b| a.0.cmp(&b.0));
        value.dedup_by(|later, kept| {
            let are_like = later.0 == kept.0;
            if are_like {
                kept.1 = self.arithmetic.sum(&kept.1, &later.1);
            }
            are_like
        });
        self.arithmetic.steps(self.budget)?;
        Ok((value.len() <= A::MOST_MONOMIALS).then_some(value))
    }
}

fn times(m: &Monomial, n: &Monomial) -> Option<Monomial> {
    let mut product = m.clone();
    for &(variable, exponent) in n {
        match product.binary_search_by_key(&variable, |factor| factor.0) {
            Ok(index) => product[index].1 = product[index].1.checked_add(exponent)?,
            Err(index) => product.insert(index, (variable, exponent)),
        }
    }
    Some(product)
}

/// The coefficient of a monomial, unless it is absent.
pub(super) fn coefficient<'a, N>(value: &'a Value<N>, monomial: &Monomial) -> Option<&'a N> {
    value.binary_search_by(|entry| entry.0.cmp(monomial)).ok().map(|index| &value[index].1)
}

/// The interpretations of an ordering. `u128::MAX` stands for itself or more.
struct Integers<'a>(&'a Ordering);

impl Arithmetic for Integers<'_> {
    type Number = u128;
    const MOST_MONOMIALS: usize = limits::MOST_MONOMIALS;

    fn number(&mut self, value: u64) -> u128 {
        value.into()
    }

    fn sum(&mut self, a: &u128, b: &u128) -> u128 {
        a.saturating_add(*b)
    }

    fn product(&mut self, a: &u128, b: &u128) -> u128 {
        a.saturating_mul(*b)
    }

    fn interpretation(&mut self, op: Op, arity: usize) -> Vec<(u128, Vec<u32>)> {
        let monomials = self.0.interpretation(op, arity).monomials().to_vec();
        monomials.into_iter().map(|(coefficient, exponents)| (coefficient.into(), exponents)).collect()
    }

    fn steps(&mut self, _: &Budget) -> Result<(), Stop> {
        Ok(())
    }
}

fn values(
    terms: &Terms,
    ordering: &Ordering,
    minimum: u64,
    sides: [Term; 2],
    budget: &Budget,
) -> Result<Option<[Value<u128>; 2]>, Stop> {
    let known = &mut FxHashMap::default();
    let mut evaluator = Evaluator { terms, budget, arithmetic: Integers(ordering), minimum, known };
    Ok(evaluator.value(sides[0])?.zip(evaluator.value(sides[1])?).map(Into::into))
}

/// The two terms without the context that they share, which no monotone interpretation can tell apart.
pub(crate) fn without_common_context(terms: &Terms, mut s: Term, mut t: Term) -> (Term, Term) {
    while let Some(below) = terms.sole_difference(s, t) {
        [s, t] = below;
    }
    (s, t)
}

pub(super) fn compare(
    terms: &Terms,
    ordering: &Ordering,
    minimum: u64,
    s: Term,
    t: Term,
    budget: &Budget,
) -> Result<Relation, Stop> {
    let Some([p, q]) = values(terms, ordering, minimum, [s, t], budget)? else { return Ok(Relation::Incomparable) };
    let of = |value: &Value<u128>, monomial: &Monomial| coefficient(value, monomial).copied().unwrap_or(0);
    let at_least =
        |p: &Value<u128>, q: &Value<u128>| q.iter().all(|(monomial, b)| *b < u128::MAX && of(p, monomial) >= *b);
    let greater =
        |p: &Value<u128>, q: &Value<u128>| at_least(p, q) && of(p, &Monomial::new()) > of(q, &Monomial::new());
    Ok(if at_least(&p, &q) && at_least(&q, &p) {
        Relation::Equivalent
    } else {
        Relation::of(greater(&p, &q), greater(&q, &p))
    })
}

impl Ordering {
    /// The polynomials of two terms, with an exponent for each of `variables`. `None` if they are too
    /// large to write down.
    pub fn polynomials(
        &self,
        terms: &Terms,
        sides: [Term; 2],
        variables: &[u32],
        budget: &Budget,
    ) -> Option<[Polynomial; 2]> {
        let written = |value: Value<u128>| {
            let monomials = value.into_iter().map(|(monomial, coefficient)| {
                let exponent =
                    |variable: &u32| monomial.iter().find(|factor| factor.0 == *variable).map_or(0, |factor| factor.1);
                Some((coefficient.try_into().ok()?, variables.iter().map(exponent).collect()))
            });
            monomials.collect::<Option<Vec<_>>>().map(Polynomial::new)
        };
        let [p, q] = values(terms, self, 0, sides, budget).ok()??;
        Some([written(p)?, written(q)?])
    }
}
