//! An incremental search for an ordering, by a SAT solver with two theories.
//!
//! A literal implies its comparison, but may be false although the comparison holds. The precedence
//! is kept free of cycles and the weights feasible as the solver goes, so path orderings and `kbo`
//! are decided exactly. Polynomials are searched within a [`Shape`].

mod encoding;
mod polynomials;

use std::collections::BTreeMap;

use crate::sat::clauses::Clauses;
use crate::sat::simplex::Rounding;
use crate::sat::theory::Theories;
pub(crate) use batsat::Lit;
pub(crate) use polynomials::Shape;
use polynomials::Templates;
use rustc_hash::FxHashMap;

use super::formula::{Formulas, Scope};
use super::logic::Judgement;
use super::{Fact, Kind, Ordering, Status};
use crate::{Budget, Op, Stop, Term, Terms};

/// The extensions of one ordering under which chosen comparisons hold. All its terms must be of one arena.
pub(crate) struct Solver {
    clauses: Clauses,
    theories: Theories,
    pub(super) formulas: Formulas,
    /// By gate, the literal that implies it.
    literals: Vec<Option<Lit>>,
    facts: BTreeMap<Fact, Lit>,
    /// Under `kbo`: that the operator is above every other, as a unary one of weight 0 must be.
    tops: FxHashMap<Op, Lit>,
    /// That some operator of `tops` is above every other.
    has_top: Lit,
    /// Whether every declared weight stays as it is when all are scaled.
    can_scale: bool,
    templates: Templates,
}

impl Solver {
    /// A search among the extensions of `base`. What it declares is kept. Under `kbo` the other
    /// operators may get any weights, and under `polynomial` linear interpretations. With a theory
    /// they may have products, since a linear AC interpretation can only add.
    pub(crate) fn new(terms: &Terms, base: &Ordering) -> Self {
        Self::over(terms, Formulas::new(terms, base.clone(), Scope::AnyWeights, None))
    }

    pub(super) fn over(terms: &Terms, formulas: Formulas) -> Self {
        let (clauses, base) = (Clauses::default(), formulas.base());
        let has_top = clauses.constant(base.weightless(terms.signature()).next().is_some());
        Self {
            has_top,
            can_scale: base
                .weights
                .iter()
                .all(|(&op, &weight)| matches!((weight, terms.signature().arity(op)), (0, 1) | (1, 0))),
            clauses,
            theories: Theories::new(&base.registry),
            templates: Templates::new(
                base,
                if terms.signature().has_theory() { Shape::PRODUCTS } else { Shape::LINEAR },
            ),
            formulas,
            literals: Vec::new(),
            facts: BTreeMap::new(),
            tops: FxHashMap::default(),
        }
    }

    /// Searches polynomials of another shape. It must come before the first literal.
    pub(crate) fn with_shape(self, shape: Shape) -> Self {
        Self { templates: Templates::new(self.formulas.base(), shape), ..self }
    }

    /// A literal that implies `s > t`.
    pub(crate) fn literal(&mut self, terms: &Terms, s: Term, t: Term, budget: &Budget) -> Result<Lit, Stop> {
        if self.formulas.base().kind == Kind::Polynomial {
            return self.templates.greater(&mut self.clauses, terms, self.formulas.base(), s, t, budget);
        }
        let formula = self.formulas.judge(terms, Judgement { lhs: s, rhs: t, strict: true }, budget)?;
        self.encode(terms.signature(), formula, budget)
    }

    /// The literal that is always true, or its negation.
    pub(crate) fn constant(&self, truth: bool) -> Lit {
        self.clauses.constant(truth)
    }

    /// A literal that means nothing yet.
    pub(crate) fn fresh(&mut self) -> Lit {
        self.clauses.fresh()
    }

    /// Demands, from now on, that one of the literals holds.
    pub(crate) fn add_clause(&mut self, literals: &[Lit]) {
        self.clauses.add(literals);
    }

    /// An extension of the base under which the clauses and the assumptions hold, if there is one.
    pub(crate) fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<Option<Ordering>, Stop> {
        while self.clauses.solve(&mut self.theories, assumptions, budget)? {
            if let Some(ordering) = self.model(budget)? {
                return Ok(Some(ordering));
            }
        }
        Ok(None)
    }

    /// The literal's value in the last solution. Literals made since are false.
    pub(crate) fn value(&self, literal: Lit) -> bool {
        self.clauses.value(literal)
    }

    /// After a search that found nothing, assumptions that cannot all hold.
    pub(crate) fn core(&self) -> Vec<Lit> {
        self.clauses.core()
    }

    /// Each fact that has a literal.
    pub(super) fn facts(&self) -> impl Iterator<Item = (Fact, Lit)> {
        self.facts.iter().map(|(&fact, &literal)| (fact, literal))
    }

    /// Whether the last solution chose this fact.
    pub(super) fn chose(&self, fact: Fact) -> bool {
        self.facts.get(&fact).is_some_and(|&literal| self.value(literal))
    }

    /// The ordering that the solution stands for. If it stands for none, rules it out.
    fn model(&mut self, budget: &Budget) -> Result<Option<Ordering>, Stop> {
        let mut ordering = self.formulas.base().clone();
        let is_default =
            |fact: Fact| self.formulas.base().kind == Kind::Kbo && matches!(fact, Fact::Status(_, Status::Left));
        let chosen: Vec<Fact> = self
            .facts()
            .filter(|&(fact, literal)| self.value(literal) && !is_default(fact))
            .map(|(fact, _)| fact)
            .collect();
        // Each operator that a fact names gets sets of bits that are as long as the signature.
        let named = chosen.iter().flat_map(|fact| fact.operators()).map(Op::index).max().unwrap_or(0);
        budget.fit(named.min(2 * chosen.len()) * named / 4)?;
        for fact in chosen {
            budget.tick(4)?;
            // The theory sees cycles, but not the statuses within a class or what `least` implies.
            if let Err(clash) = ordering.registry.add(fact) {
                let lemma: Vec<Lit> = clash.facts.iter().filter_map(|fact| Some(!*self.facts.get(fact)?)).collect();
                self.add_clause(&lemma);
                return Ok(None);
            }
        }
        match self.theories.simplex.integers(self.can_scale)? {
            Rounding::Whole(weights) => ordering.weights.extend(weights.into_iter().filter(|&(_, weight)| weight != 1)),
            Rounding::Branch(branches) => {
                let branches = branches.map(|branch| self.theories.inequality(&mut self.clauses, &branch));
                self.add_clause(&branches);
                return Ok(None);
            }
        }
        ordering.interpretations.extend(self.templates.model(&self.clauses));
        Ok(Some(ordering))
    }
}
