//! Finding an extension of an ordering under which given equations can be oriented, and making it small.

use rustc_hash::FxHashMap;

use super::cos::ClosureOrdering;
use super::formula::{Formulas, Scope};
use super::logic::Judgement;
use super::minimal::{Minimal, keep_minimal};
pub(crate) use super::polynomial::without_common_context;
use super::solver::{Lit, Shape, Solver};
use super::{Comparator, Fact, Kind, Ordering, Polynomial, Registry, Status, limits};
use crate::{Budget, Equation, Op, Stop, Terms};

/// An equation that must be oriented.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Demand {
    pub(crate) equation: Equation,
    /// Whether right to left will do.
    pub(crate) is_reversible: bool,
}

impl Demand {
    pub(crate) fn rule(equation: Equation) -> Self {
        Self { equation, is_reversible: false }
    }

    /// The rules that would meet it.
    pub(crate) fn rules(self) -> impl Iterator<Item = Equation> {
        std::iter::once(self.equation).chain(self.is_reversible.then(|| self.equation.reversed()))
    }

    pub(super) fn judgements(self) -> impl Iterator<Item = Judgement> {
        self.rules().map(|rule| Judgement { lhs: rule.lhs, rhs: rule.rhs, strict: true })
    }

    /// The rule that the ordering makes of it.
    pub(crate) fn oriented(
        self,
        terms: &Terms,
        comparator: &mut Comparator,
        budget: &Budget,
    ) -> Result<Option<Equation>, Stop> {
        for rule in self.rules() {
            if comparator.greater(terms, rule.lhs, rule.rhs, budget)? {
                return Ok(Some(rule));
            }
        }
        Ok(None)
    }
}

/// Whether the ordering meets every demand.
pub(crate) fn meets(terms: &Terms, ordering: &Ordering, demands: &[Demand], budget: &Budget) -> Result<bool, Stop> {
    budget.tick(terms.signature().len() as u64)?;
    let mut comparator = Comparator::new(ordering, terms.signature());
    for demand in demands {
        if demand.oriented(terms, &mut comparator, budget)?.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// How a search ended.
pub(crate) enum Answer {
    Found(Ordering),
    /// The demands at these indexes cannot all be met; under `polynomial`, not in the shape searched.
    Failed(Vec<usize>),
}

/// The shapes of polynomial that are searched, the cheapest first.
pub(crate) const SHAPES: [Shape; 4] = [Shape::LINEAR, Shape::PRODUCTS, Shape::WIDE_LINEAR, Shape::SQUARES];

/// Some extension of `base` that meets the demands. The shape matters only to `polynomial`.
pub(crate) fn any_extension(
    terms: &Terms,
    base: &Ordering,
    shape: Shape,
    demands: &[Demand],
    budget: &Budget,
) -> Result<Answer, Stop> {
    // A weaker kind has a far smaller formula, and whatever it orients the stronger one does.
    if let Kind::Rdo | Kind::Edos | Kind::Kns = base.kind {
        let weaker = base.with_kind(if base.kind == Kind::Rdo { Kind::Rpo } else { Kind::Epos });
        if let Answer::Found(found) = any_extension(terms, &weaker, shape, demands, budget)? {
            return Ok(Answer::Found(found.with_kind(base.kind)));
        }
    }
    if base.kind == Kind::Kbo {
        let keeping_weights = Solver::over(terms, Formulas::new(terms, base.clone(), Scope::GivenStatuses, None));
        if let found @ Answer::Found(_) = solve(terms, keeping_weights, demands, budget)? {
            return Ok(found);
        }
    }
    solve(terms, Solver::new(terms, base).with_shape(shape), demands, budget)
}

/// Takes the demands in growing batches, small ones first: a conflict seldom needs the large ones.
fn solve(terms: &Terms, mut solver: Solver, demands: &[Demand], budget: &Budget) -> Result<Answer, Stop> {
    let mut order: Vec<usize> = (0..demands.len()).collect();
    order.sort_by_key(|&index| demands[index].equation.size(terms));
    let mut assumptions: Vec<Lit> = Vec::new();
    loop {
        let batch =
            assumptions.len()..order.len().min((limits::BATCH_GROWTH * assumptions.len()).max(limits::FIRST_BATCH));
        for &index in &order[batch] {
            let directions = demands[index].rules().map(|rule| solver.literal(terms, rule.lhs, rule.rhs, budget));
            let mut clause = directions.collect::<Result<Vec<Lit>, Stop>>()?;
            if clause.iter().all(|&literal| literal == solver.constant(false)) {
                return Ok(Answer::Failed(vec![index]));
            }
            let is_met = solver.fresh();
            clause.push(!is_met);
            solver.add_clause(&clause);
            assumptions.push(is_met);
        }
        match solver.solve(&assumptions, budget)? {
            Some(ordering) if assumptions.len() == order.len() => return Ok(Answer::Found(ordering)),
            Some(_) => {}
            None => {
                let places = solver.core().into_iter().filter_map(|literal| assumptions.binary_search(&literal).ok());
                return Ok(Answer::Failed(places.map(|place| order[place]).collect()));
            }
        }
    }
}

/// Makes an extension of `base` that meets the demands smaller, until its registry is minimal and no
/// single weight or coefficient can go. It meets them still if the budget runs out.
pub(crate) fn shrink(
    terms: &Terms,
    base: &Ordering,
    found: &mut Ordering,
    demands: &[Demand],
    budget: &Budget,
) -> Result<(), Stop> {
    if matches!(found.kind, Kind::Kbo | Kind::Polynomial) {
        simplify(terms, base, found, demands, budget)?;
    }
    if found.kind == Kind::Polynomial {
        return Ok(());
    }
    let floor = Ordering { registry: base.registry.clone(), ..found.clone() };
    let mut minimal = Minimal::new(terms, &floor, Some(found.registry.clone()), demands, budget)?;
    let outcome = minimal.next(budget);
    if let Some(registry) = outcome.clone().unwrap_or(minimal.best) {
        found.registry = registry;
    }
    outcome?;
    if found.kind == Kind::Cos && !terms.signature().has_theory() {
        ClosureOrdering::new(terms, &floor, demands, budget)?.weaken(&mut found.registry, budget)?;
    }
    Ok(())
}

/// Brings weights, statuses and coefficients nearer to their defaults, one at a time.
fn simplify(
    terms: &Terms,
    base: &Ordering,
    found: &mut Ordering,
    demands: &[Demand],
    budget: &Budget,
) -> Result<(), Stop> {
    let mut mentioning: FxHashMap<Op, Vec<Demand>> = FxHashMap::default();
    for &demand in demands {
        budget.tick(terms.signature().len() as u64 / 8)?;
        terms
            .operators(demand.equation.sides())
            .into_iter()
            .for_each(|op| mentioning.entry(op).or_default().push(demand));
    }
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for op in terms.signature().ops() {
            for simpler in simpler(base, found, op, terms.signature().arity(op)) {
                // A constant can move the start of the domain, and with it every comparison.
                let is_global = simpler.minimum() != found.minimum();
                let affected = if is_global { demands } else { mentioning.get(&op).map_or(&[][..], Vec::as_slice) };
                if simpler.flaws(terms.signature()).is_empty() && meets(terms, &simpler, affected, budget)? {
                    (*found, has_changed) = (simpler, true);
                    break;
                }
            }
        }
    }
    Ok(())
}

/// The orderings that say less of one operator than `found` does, and no less than `base`.
fn simpler(base: &Ordering, found: &Ordering, op: Op, arity: usize) -> Vec<Ordering> {
    let changed = |change: &dyn Fn(&mut Ordering)| {
        let mut ordering = found.clone();
        change(&mut ordering);
        ordering
    };
    let mut simpler = Vec::new();
    if let Some(&weight) = found.weights.get(&op).filter(|_| !base.weights.contains_key(&op)) {
        simpler.push(changed(&|ordering| _ = ordering.weights.remove(&op)));
        let lighter = [weight / 2, weight.saturating_sub(1)].into_iter().filter(|&lighter| lighter > 1);
        simpler.extend(lighter.map(|lighter| changed(&|ordering| _ = ordering.weights.insert(op, lighter))));
    }
    let from_right = Fact::Status(op, Status::Right);
    if found.registry.holds(from_right) && !base.registry.holds(from_right) {
        simpler.push(changed(&|ordering| ordering.registry = ordering.registry.without(from_right)));
    }
    if let Some(polynomial) = found.interpretations.get(&op).filter(|_| !base.interpretations.contains_key(&op)) {
        simpler.push(changed(&|ordering| _ = ordering.interpretations.remove(&op)));
        for index in (0..polynomial.monomials().len()).filter(|_| *polynomial != base.interpretation(op, arity)) {
            let mut monomials = polynomial.monomials().to_vec();
            monomials[index].0 -= 1;
            simpler
                .push(changed(&|ordering| _ = ordering.interpretations.insert(op, Polynomial::new(monomials.clone()))));
        }
    }
    simpler
}

/// Adds minimal extensions of the registry of `base` that meet the demands to `found`, and says
/// whether those are all. It stops at `most`. Weights stay as they are.
pub(crate) fn all_minimal(
    terms: &Terms,
    base: &Ordering,
    demands: &[Demand],
    most: usize,
    found: &mut Vec<Registry>,
    budget: &Budget,
) -> Result<bool, Stop> {
    if base.kind == Kind::Cos && !terms.signature().has_theory() {
        return ClosureOrdering::new(terms, base, demands, budget)?.all_minimal(found, budget).map(|()| true);
    }
    let mut minimal = Minimal::new(terms, base, None, demands, budget)?;
    while let Some(registry) = minimal.next(budget)? {
        if found.len() >= most {
            return Ok(false);
        }
        keep_minimal(found, without_defaults(base, registry), budget)?;
    }
    Ok(true)
}

/// Under `kbo`, the registry without the `left` statuses that it has anyway.
pub(super) fn without_defaults(base: &Ordering, registry: Registry) -> Registry {
    if base.kind != Kind::Kbo {
        return registry;
    }
    let is_kept = |fact: &Fact| !matches!(fact, Fact::Status(_, Status::Left)) || base.registry.holds(*fact);
    Registry::from_facts(registry.facts().iter().copied().filter(is_kept)).0
}
