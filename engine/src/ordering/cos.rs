//! The closure ordering with status (Forgaard 3.4): what RPOS orders under every total extension
//! of the registry.
//!
//! Total extensions are not enumerated. The registry is split only on the facts that the comparison
//! still depends on, and extenders are built to exclude each counterexample in turn.

use super::formula::{Formula, Formulas, Gate, Scope};
use super::logic::Judgement;
use super::minimal::{elementary, keep_minimal};
use super::search::Demand;
use super::{Fact, Ordering, Registry, Status};
use crate::term::deep;
use crate::{Budget, Op, Stop, Term, Terms};

pub(super) fn holds(
    terms: &Terms,
    ordering: &Ordering,
    s: Term,
    t: Term,
    strict: bool,
    budget: &Budget,
) -> Result<bool, Stop> {
    let local = ordering.restricted(&terms.operators([s, t]));
    let mut formulas = Formulas::new(terms, local, Scope::GivenStatuses, None);
    let root = formulas.judge(terms, Judgement { lhs: s, rhs: t, strict }, budget)?;
    let condition = Assumption { parts: formulas.parts(&[root]), root };
    Ok(condition.counterexample(&formulas, &formulas.base().registry, budget)?.is_none())
}

/// That RPOS orders one pair of terms.
struct Assumption {
    root: Formula,
    parts: Vec<Formula>,
}

impl Assumption {
    /// An extension of the registry, under none of whose total extensions the condition holds.
    fn counterexample(
        &self,
        formulas: &Formulas,
        registry: &Registry,
        budget: &Budget,
    ) -> Result<Option<Registry>, Stop> {
        let certain = formulas.evaluate(&self.parts, |fact| registry.holds(fact), budget)?;
        if certain[self.root.index()] {
            return Ok(None);
        }
        let possible = formulas.evaluate(&self.parts, |fact| registry.admits(fact), budget)?;
        let is_open = |formula: &Formula| possible[formula.index()] && !certain[formula.index()];
        let descent = std::iter::successors(Some(self.root).filter(is_open), |formula| {
            formulas.gates()[formula.index()].inputs().find(is_open)
        });
        let cases = match descent.last().map(|formula| &formulas.gates()[formula.index()]) {
            Some(&Gate::Fact(Fact::Status(f, _))) => {
                Status::ALL.iter().map(|&status| Fact::Status(f, status)).collect()
            }
            Some(&Gate::Fact(Fact::Greater(f, g) | Fact::AtLeast(f, g))) => {
                vec![Fact::Greater(g, f), Fact::Equal(f, g), Fact::Greater(f, g)]
            }
            _ => return Ok(Some(registry.clone())),
        };
        for extension in cases.into_iter().filter_map(|fact| registry.with([fact])) {
            if let Some(counterexample) = deep(|| self.counterexample(formulas, &extension, budget))? {
                return Ok(Some(counterexample));
            }
        }
        Ok(None)
    }
}

/// Demands on the closure ordering, each with a condition for every direction that it allows.
pub(super) struct ClosureOrdering {
    formulas: Formulas,
    demands: Vec<Vec<Assumption>>,
    /// Every `>=`, `>` and status of the operators involved.
    facts: Vec<Fact>,
}

impl ClosureOrdering {
    pub(super) fn new(terms: &Terms, base: &Ordering, demands: &[Demand], budget: &Budget) -> Result<Self, Stop> {
        let mut formulas = Formulas::new(terms, base.clone(), Scope::GivenStatuses, None);
        let mut conditions = Vec::new();
        for demand in demands {
            let roots = demand
                .judgements()
                .map(|judgement| formulas.judge(terms, judgement, budget))
                .collect::<Result<Vec<_>, _>>()?;
            budget.tick(formulas.gates().len() as u64 / 8)?;
            conditions
                .push(roots.into_iter().map(|root| Assumption { root, parts: formulas.parts(&[root]) }).collect());
        }
        let operators = terms.operators(demands.iter().flat_map(|demand| demand.equation.sides()));
        budget.fit(2 * operators.len().pow(2) * size_of::<Fact>())?;
        let pairs = || operators.iter().flat_map(|&f| operators.iter().filter(move |&&g| g != f).map(move |&g| (f, g)));
        let statuses = |&f: &Op| {
            Status::ALL
                .iter()
                .filter(move |_| terms.signature().arity(f) > 1)
                .map(move |&status| Fact::Status(f, status))
        };
        let mut facts: Vec<Fact> = pairs().map(|(f, g)| Fact::Greater(f, g)).collect();
        facts.extend(pairs().map(|(f, g)| Fact::AtLeast(f, g)).chain(operators.iter().flat_map(statuses)));
        Ok(Self { formulas, demands: conditions, facts })
    }

    /// For some demand that the registry does not meet, a counterexample to each direction.
    fn counterexamples(&self, registry: &Registry, budget: &Budget) -> Result<Option<Vec<Registry>>, Stop> {
        for directions in &self.demands {
            let each = directions.iter().map(|condition| condition.counterexample(&self.formulas, registry, budget));
            if let Some(counterexamples) = each.collect::<Result<Option<Vec<_>>, _>>()? {
                return Ok(Some(counterexamples));
            }
        }
        Ok(None)
    }

    fn is_possible(&self, registry: &Registry, budget: &Budget) -> Result<bool, Stop> {
        for directions in &self.demands {
            let mut is_possible = false;
            for Assumption { root, parts } in directions {
                is_possible |= self.formulas.evaluate(parts, |fact| registry.admits(fact), budget)?[root.index()];
            }
            if !is_possible {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds every minimal registry that meets the demands to `found`, the smallest first.
    pub(super) fn all_minimal(&self, found: &mut Vec<Registry>, budget: &Budget) -> Result<(), Stop> {
        let mut candidates = vec![self.formulas.base().registry.clone()];
        while let Some(index) = (0..candidates.len()).min_by_key(|&index| candidates[index].facts().len()) {
            let Some(mut totals) = self.counterexamples(&candidates[index], budget)? else {
                keep_minimal(found, candidates.swap_remove(index), budget)?;
                continue;
            };
            for total in &mut totals {
                for &fact in &self.facts {
                    total.insert(fact);
                }
            }
            let ways_out: Vec<Fact> =
                self.facts.iter().copied().filter(|&fact| totals.iter().any(|total| !total.holds(fact))).collect();
            let refuted: Vec<Registry> =
                candidates.extract_if(.., |candidate| totals.iter().all(|total| total.extends(candidate))).collect();
            for extension in
                refuted.iter().flat_map(|candidate| ways_out.iter().filter_map(|&fact| candidate.with([fact])))
            {
                budget.tick(16 + found.len() as u64)?;
                if !found.iter().any(|known| extension.extends(known)) && self.is_possible(&extension, budget)? {
                    keep_minimal(&mut candidates, extension, budget)?;
                }
            }
        }
        Ok(())
    }

    /// Drops and weakens the facts of a registry that meets the demands, for as long as it does.
    pub(super) fn weaken(&self, registry: &mut Registry, budget: &Budget) -> Result<(), Stop> {
        let (base, mut needed) = (&self.formulas.base().registry, Vec::new());
        while let Some(dropped) = elementary(registry, base).into_iter().find(|fact| !needed.contains(fact)) {
            let mut weaker = base.clone();
            for &fact in self.facts.iter().filter(|&&fact| registry.holds(fact)) {
                budget.tick(16)?;
                if let Some(more) = weaker.with([fact]).filter(|more| !more.holds(dropped)) {
                    weaker = more;
                }
            }
            if !weaker.holds(dropped) && self.counterexamples(&weaker, budget)?.is_none() {
                *registry = weaker;
            } else {
                needed.push(dropped);
            }
        }
        Ok(())
    }
}
