//! Rewriting: innermost, left to right, by the first rule that matches.
//!
//! Invariant: a normal form depends on the term and the rules alone, never on what is cached. So
//! the steps to it need not be kept: they can be found again when somebody asks.

mod compile;
mod descent;
mod guarded;
mod innermost;
mod machine;
pub(crate) mod modulo;
pub(crate) mod narrowing;
mod outermost;
pub(crate) mod overlap;
pub(crate) mod overlap_modulo;
pub(crate) mod path_order;
mod steps;
#[cfg(test)]
mod tests;
mod unoriented;

pub use guarded::Attempt;
use guarded::Guarded;
pub(crate) use innermost::{NormalForms, Root};
pub use steps::Rewrite;
pub(crate) use steps::trace;
pub use unoriented::Unoriented;

pub use crate::check::guards::Tested;
use crate::rewrite::modulo::RuleSet;
use crate::{Budget, Equation, Problem, Stop, Strategy, Term, Terms};
use machine::Machine;

/// A pair that breaks the variable conditions, so that rewriting with it could never end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the left side is a variable, or lacks a variable of the right side")]
#[non_exhaustive]
pub struct NotARule {
    /// Its place among the rules given.
    pub index: usize,
}

/// Indexed rules, with the normal forms found so far. It serves the arena of its rules.
///
/// ```
/// use revels_engine::{Budget, Equation, Rewriter, Term, Terms};
///
/// let mut terms = Terms::default();
/// let (not, x) = (terms.signature_mut().add("not", 1), Term::var(0));
/// let once = terms.app(not, &[x]);
/// let twice = terms.app(not, &[once]);
/// let thrice = terms.app(not, &[twice]);
///
/// let mut rewriter = Rewriter::new(&terms, &[Equation::new(twice, x)])?;
/// assert_eq!(rewriter.normalize(&mut terms, thrice, &Budget::default())?, once);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Rewriter {
    machine: Machine,
    /// Holds the rules in place of the machine when an operator has a theory.
    modulo: RuleSet,
    normal_forms: NormalForms,
    /// Takes the place of all those for a program with guards, or one that is run outermost.
    guarded: Option<Box<Guarded>>,
}

impl Rewriter {
    /// A rewriter with these rules, each named by its place.
    ///
    /// # Errors
    /// The first pair that is no rule.
    pub fn new(terms: &Terms, rules: &[Equation]) -> Result<Self, NotARule> {
        let mut rewriter = Self::default();
        for (index, &rule) in rules.iter().enumerate() {
            if !rule.is_rule(terms) {
                return Err(NotARule { index });
            }
            rewriter.insert(terms, index, rule);
        }
        Ok(rewriter)
    }

    /// A rewriter for a problem's axioms, read from left to right, with their guards and its strategy. Those that cannot
    /// be run are passed over. A rule is named by its axiom's place, and the two ways of an `if` by the next two numbers.
    pub fn for_program(terms: &mut Terms, problem: &Problem) -> Self {
        let mut rewriter = Self::default();
        if problem.is_unconditional() && problem.strategy != Strategy::Outermost {
            let rules = problem.equations().into_iter().enumerate().filter(|(_, rule)| rule.is_rule(terms));
            rules.for_each(|(place, rule)| rewriter.insert(terms, place, rule));
        } else {
            rewriter.guarded = Some(Box::new(Guarded::new(terms, problem)));
        }
        rewriter
    }

    /// The rules with conditions whose left sides match the term, and how those conditions fare, up to the first rule
    /// that applies. For a normal form this says why it is stuck.
    ///
    /// # Errors
    /// The budget ran out.
    pub fn attempts(&mut self, terms: &mut Terms, term: Term, budget: &Budget) -> Result<Vec<Attempt>, Stop> {
        self.guarded.as_mut().map_or(Ok(Vec::new()), |guarded| guarded.attempts(terms, term, budget))
    }

    /// Adds a rule under an unused name. Where several rules match, the least name wins.
    pub(crate) fn insert(&mut self, terms: &Terms, name: usize, rule: Equation) {
        debug_assert!(rule.is_rule(terms));
        if terms.signature().has_theory() {
            self.modulo.insert(terms, name, rule);
        } else {
            self.machine.insert(terms, name, rule);
        }
        self.normal_forms.forget();
    }

    /// Removes the rule of this name.
    pub(crate) fn remove(&mut self, terms: &Terms, name: usize) {
        if terms.signature().has_theory() {
            self.modulo.remove(name);
        } else {
            self.machine.remove(terms, name);
        }
        self.normal_forms.forget();
    }

    /// The normal form of the term.
    ///
    /// # Errors
    /// The budget ran out, as it will for a term that never normalises.
    pub fn normalize(&mut self, terms: &mut Terms, term: Term, budget: &Budget) -> Result<Term, Stop> {
        if let Some(guarded) = &mut self.guarded {
            return guarded.normalize(terms, term, budget);
        }
        if terms.signature().has_theory() {
            return self.normal_forms.find(terms, term, budget, |terms, _, term| {
                Ok(self.modulo.contract(terms, term, budget)?.map_or(Root::Normal(term), Root::Rewritten))
            });
        }
        let machine = &mut self.machine;
        self.normal_forms.find(terms, term, budget, |terms, known, term| {
            machine.reduce(terms, known, term, budget).map(Root::Normal)
        })
    }

    /// The normal forms of both sides.
    pub(crate) fn normalize_sides(
        &mut self,
        terms: &mut Terms,
        equation: Equation,
        budget: &Budget,
    ) -> Result<Equation, Stop> {
        Ok(Equation::new(self.normalize(terms, equation.lhs, budget)?, self.normalize(terms, equation.rhs, budget)?))
    }

    /// The first rule that applies at the root of the term. Theories are not used.
    pub(crate) fn rule_at_root(&mut self, terms: &Terms, term: Term) -> Option<usize> {
        self.machine.rule_at_root(terms, term)
    }

    /// The rewrite steps made so far, without those that a cached normal form saved.
    pub(crate) fn rewrites(&self) -> u64 {
        self.machine.rewrites + self.modulo.rewrites
    }

    /// The first rule that applies at the root of the term, and what it gives.
    pub(crate) fn rewrite_root(
        &mut self,
        terms: &mut Terms,
        term: Term,
        budget: &Budget,
    ) -> Result<Option<(usize, Term)>, Stop> {
        budget.tick(1)?;
        if let Some(guarded) = &mut self.guarded {
            return guarded.contract(terms, term, budget);
        }
        if terms.signature().has_theory() {
            return self.modulo.step(terms, term, budget);
        }
        Ok(self.machine.step(terms, term))
    }

    /// The first steps, at most `limit`, on the way to the normal form.
    ///
    /// # Errors
    /// The budget ran out.
    pub fn steps(
        &mut self,
        terms: &mut Terms,
        term: Term,
        limit: usize,
        budget: &Budget,
    ) -> Result<Vec<Rewrite>, Stop> {
        if let Some(guarded) = &mut self.guarded {
            return guarded.steps(terms, term, limit, budget);
        }
        if terms.signature().has_theory() {
            return self.modulo.steps(terms, term, limit, budget);
        }
        steps::trace(terms, term, limit, budget, |terms, term| self.rewrite_root(terms, term, budget))
    }

    /// About the memory in use, beside the arena's.
    pub(crate) fn bytes(&self) -> usize {
        self.machine.bytes() + self.normal_forms.bytes()
    }
}
