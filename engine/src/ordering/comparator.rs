//! Comparing terms under one ordering, as often as completion and proofs need to.

use super::definition::{Definition, Memo, Setting};
use super::kbo::Scales;
use super::logic::Truth;
use super::{Kind, Ordering, cos, limits, polynomial};
use crate::{Budget, Op, Signature, Stop, Term, Terms};

/// How one term compares with another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// The first is greater.
    Greater,
    /// The second is greater.
    Less,
    /// Each is at least the other.
    Equivalent,
    /// None of these.
    Incomparable,
}

impl Relation {
    pub(super) fn of(is_greater: bool, is_less: bool) -> Relation {
        match (is_greater, is_less) {
            (true, _) => Relation::Greater,
            (_, true) => Relation::Less,
            _ => Relation::Incomparable,
        }
    }
}

/// An ordering, prepared for many comparisons. It keeps nothing about the terms between them.
#[derive(Clone, Debug)]
pub struct Comparator {
    ordering: Ordering,
    setting: Setting,
    top: Option<Op>,
    minimum: u64,
    scales: Scales,
}

impl Comparator {
    /// Prepares a copy of the ordering. The signature may gain operators afterwards.
    pub fn new(ordering: &Ordering, signature: &Signature) -> Self {
        let is_kbo = ordering.kind == Kind::Kbo;
        Self {
            ordering: ordering.clone(),
            setting: Setting::of(ordering),
            top: ordering.top(signature),
            minimum: ordering.minimum(),
            scales: Scales::new(signature.ops().filter(|_| is_kbo).map(|op| ordering.weight(op)).collect()),
        }
    }

    /// The ordering.
    pub fn ordering(&self) -> &Ordering {
        &self.ordering
    }

    /// Whether `s > t`.
    ///
    /// # Errors
    /// The budget ran out.
    #[inline]
    pub fn greater(&mut self, terms: &Terms, s: Term, t: Term, budget: &Budget) -> Result<bool, Stop> {
        if s == t || terms.variable_mask(t) & !terms.variable_mask(s) != 0 {
            return Ok(false);
        }
        match self.both_ways(terms, s, t, budget)? {
            Some(relation) => Ok(relation == Relation::Greater),
            None => self.holds(terms, s, t, true, budget),
        }
    }

    /// How `s` compares with `t`.
    ///
    /// # Errors
    /// The budget ran out.
    pub fn compare(&mut self, terms: &Terms, s: Term, t: Term, budget: &Budget) -> Result<Relation, Stop> {
        if s == t {
            return Ok(Relation::Equivalent);
        }
        if let Some(relation) = self.both_ways(terms, s, t, budget)? {
            return Ok(relation);
        }
        let holds = |s, t, strict| self.holds(terms, s, t, strict, budget);
        Ok(if holds(s, t, true)? {
            Relation::Greater
        } else if holds(t, s, true)? {
            Relation::Less
        } else if terms.size(s) == terms.size(t) && holds(s, t, false)? && holds(t, s, false)? {
            Relation::Equivalent
        } else {
            Relation::Incomparable
        })
    }

    /// The relation, under the orderings that find both directions at once.
    #[inline]
    fn both_ways(&mut self, terms: &Terms, s: Term, t: Term, budget: &Budget) -> Result<Option<Relation>, Stop> {
        let size = terms.size(s).saturating_add(terms.size(t));
        match self.ordering.kind {
            Kind::Kbo if size <= limits::LARGEST_TREE && !terms.signature().has_theory() => {
                budget.tick(1 + u64::from(size / 8))?;
                Ok(Some(self.scales.compare(terms, &mut Truth { ordering: &self.ordering, top: self.top }, s, t)))
            }
            Kind::Polynomial => polynomial::compare(terms, &self.ordering, self.minimum, s, t, budget).map(Some),
            _ => Ok(None),
        }
    }

    fn holds(&self, terms: &Terms, s: Term, t: Term, strict: bool, budget: &Budget) -> Result<bool, Stop> {
        let (truth, mut memo) = (Truth { ordering: &self.ordering, top: self.top }, Memo::default());
        let mut definition = Definition::new(terms, self.setting, truth, &mut memo, budget);
        definition.unremembered = limits::JUDGEMENTS_BEFORE_MEMO;
        let holds = definition.holds(s, t, strict)?;
        if !holds && self.ordering.kind == Kind::Cos && !terms.signature().has_theory() {
            return cos::holds(terms, &self.ordering, s, t, strict, budget);
        }
        Ok(holds)
    }
}
