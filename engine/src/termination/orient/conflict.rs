//! Why a problem cannot be oriented: the fewest axioms and declarations that are to blame, and
//! another kind of ordering that would do.

use super::schedule::MINIMISING;
use super::{Demands, demand};
use crate::ordering::search::{self, Answer, Demand};
use crate::ordering::solver::Shape;
use crate::ordering::{Fact, Flaw, Kind, Obstacle, Registry, obstacle};
use crate::termination::loops::LoopSearch;
use crate::{Budget, Equation, Op, Ordering, Problem, Stop, Terms};

/// The steps for each of the quick looks here: at one rule, or at one other kind.
const BRIEF_SEARCH: u64 = 200_000;

/// One thing that a problem says of its ordering.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Declaration {
    /// A fact of the registry, as it was given.
    Fact(Fact),
    /// The weight of this operator.
    Weight(Op),
    /// The interpretation of this operator.
    Interpretation(Op),
}

/// Axioms that no ordering of one kind orients together, given some declarations.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The kind that is ruled out.
    pub kind: Kind,
    /// Whether every other kind is ruled out too.
    pub is_final: bool,
    /// The axioms, by rising index.
    pub axioms: Vec<usize>,
    /// The declarations.
    pub declarations: Vec<Declaration>,
    /// Whether each axiom and declaration is needed for the conflict. False if the budget ran out first.
    pub is_minimal: bool,
    /// If there is one axiom that no kind can orient: why not, for each direction that it allows.
    pub obstacles: Vec<Obstacle>,
    /// If there is no axiom: what is wrong with the declarations alone.
    pub flaw: Option<Flaw>,
}

impl Conflict {
    fn new(kind: Kind, axioms: Vec<usize>) -> Self {
        Self {
            kind,
            is_final: false,
            axioms,
            declarations: Vec::new(),
            is_minimal: true,
            obstacles: Vec::new(),
            flaw: None,
        }
    }
}

/// What rules out the problem's own kind of ordering. `None` if it can orient the axioms or, for
/// `polynomial` or with guards, if that is not known.
///
/// # Errors
/// The budget ran out before that was decided.
pub fn conflict(terms: &Terms, problem: &Problem, budget: &Budget) -> Result<Option<Conflict>, Stop> {
    if !problem.is_unconditional() {
        return Ok(None);
    }
    let (base, wanted) = (&problem.ordering, Demands::of(problem));
    let evident = evident(terms, base, &wanted, budget)?;
    if evident.is_some() || base.kind == Kind::Polynomial {
        return Ok(evident.or_else(|| under_every_kind(terms, base.kind, &wanted, budget)));
    }
    Ok(match search::any_extension(terms, base, Shape::LINEAR, &wanted.list, budget)? {
        Answer::Found(_) => None,
        Answer::Failed(core) => Some(minimal(terms, base, &wanted, core, budget)),
    })
}

/// An ordering of another kind that orients these axioms of the problem, with what it declares kept.
/// The search is brief.
pub fn alternative(terms: &Terms, problem: &Problem, axioms: &[usize], budget: &Budget) -> Option<Ordering> {
    problem.is_unconditional().then_some(())?;
    let demands: Vec<Demand> = axioms.iter().filter_map(|&index| demand(problem, index)).collect();
    let linear = [Kind::Epos, Kind::Kbo, Kind::Kns, Kind::Polynomial].map(|kind| (kind, Shape::LINEAR));
    let others = linear.into_iter().chain([(Kind::Polynomial, Shape::PRODUCTS)]);
    others.filter(|&(kind, _)| kind != problem.ordering.kind).find_map(|(kind, shape)| {
        let base = Some(problem.ordering.with_kind(kind)).filter(|base| base.flaws(terms.signature()).is_empty())?;
        let search = budget.within(BRIEF_SEARCH, |budget| search::any_extension(terms, &base, shape, &demands, budget));
        let Ok(Answer::Found(mut found)) = search else { return None };
        // An ordering that could not be made smaller in time serves as well.
        _ = budget.within(BRIEF_SEARCH, |budget| search::shrink(terms, &base, &mut found, &demands, budget));
        Some(found)
    })
}

/// A conflict that needs no search: flawed declarations, an axiom with an obstacle each way, or one
/// whose operators are all interpreted.
pub(super) fn evident(
    terms: &Terms,
    base: &Ordering,
    wanted: &Demands,
    budget: &Budget,
) -> Result<Option<Conflict>, Stop> {
    if let Some(&flaw) = base.flaws(terms.signature()).first() {
        let blamed = if base.kind == Kind::Kbo { Declaration::Weight } else { Declaration::Interpretation };
        return Ok(Some(Conflict {
            declarations: vec![blamed(flaw.operator())],
            flaw: Some(flaw),
            ..Conflict::new(base.kind, Vec::new())
        }));
    }
    for (demand, &axiom) in wanted.list.iter().zip(&wanted.axioms) {
        budget.tick(1)?;
        let obstacles = demand
            .rules()
            .map(|rule| budget.within(BRIEF_SEARCH, |budget| obstacle(terms, rule.lhs, rule.rhs, budget)));
        if let Some(obstacles) = obstacles.collect() {
            return Ok(Some(Conflict { is_final: true, obstacles, ..Conflict::new(base.kind, vec![axiom]) }));
        }
    }
    for (&demand, &axiom) in wanted.list.iter().zip(&wanted.axioms).filter(|_| base.kind == Kind::Polynomial) {
        let operators = terms.operators(demand.equation.sides());
        if operators.iter().all(|op| base.interpretations.contains_key(op))
            && !search::meets(terms, base, &[demand], budget)?
        {
            let declarations = operators.into_iter().map(Declaration::Interpretation).collect();
            return Ok(Some(Conflict { declarations, ..Conflict::new(base.kind, vec![axiom]) }));
        }
    }
    Ok(None)
}

/// Rules that loop once each has lost the context that its sides share. Every kind here extends to
/// an ordering in which ground terms always compare, so a rule decreases only if that part of it does.
pub(super) fn under_every_kind(terms: &Terms, kind: Kind, wanted: &Demands, budget: &Budget) -> Option<Conflict> {
    let stripped = |demand: &Demand| search::without_common_context(terms, demand.equation.lhs, demand.equation.rhs);
    let rules: Vec<Equation> = wanted.list.iter().map(stripped).map(|(lhs, rhs)| Equation::new(lhs, rhs)).collect();
    let directed: Vec<usize> = (0..rules.len()).filter(|&index| !wanted.list[index].is_reversible).collect();
    let mut search = LoopSearch::among(terms, &rules, &directed);
    let found = budget.within(BRIEF_SEARCH / 4, |budget| search.run(&mut terms.clone(), budget)).ok()??;
    let mut blamed: Vec<usize> = found.steps.iter().map(|step| step.0).collect();
    blamed.sort_unstable();
    blamed.dedup();
    // If `epos` needs them all for a conflict, then so does the claim about every kind.
    let conflict = minimal(terms, &Ordering::default(), wanted, blamed.clone(), budget);
    let is_minimal = conflict.is_minimal && conflict.axioms.len() == blamed.len();
    let axioms = blamed.into_iter().map(|index| wanted.axioms[index]).collect();
    Some(Conflict { is_final: true, is_minimal, ..Conflict::new(kind, axioms) })
}

/// Drops from a conflict each axiom, and then each declaration, that it does not need.
pub(super) fn minimal(
    terms: &Terms,
    base: &Ordering,
    wanted: &Demands,
    mut core: Vec<usize>,
    budget: &Budget,
) -> Conflict {
    let facts = base.registry.facts().iter().copied();
    let weights = base.weights.keys().copied().filter(|_| base.kind == Kind::Kbo);
    let mut declarations: Vec<Declaration> =
        facts.map(Declaration::Fact).chain(weights.map(Declaration::Weight)).collect();
    core.sort_unstable();
    let is_minimal = budget.within(MINIMISING, |budget| {
        let conflicts = |ordering: &Ordering, core: &[usize]| {
            let demands: Vec<Demand> = core.iter().map(|&index| wanted.list[index]).collect();
            budget.tick(ordering.registry.size())?;
            Ok(matches!(search::any_extension(terms, ordering, Shape::LINEAR, &demands, budget)?, Answer::Failed(_)))
        };
        reduce(&mut core, |core| Ok(!core.is_empty() && conflicts(base, core)?))?;
        reduce(&mut declarations, |declarations| conflicts(&declared(base, declarations), &core))
    });
    let axioms = core.into_iter().map(|index| wanted.axioms[index]).collect();
    Conflict { declarations, is_minimal: is_minimal.is_ok(), ..Conflict::new(base.kind, axioms) }
}

/// The ordering with only these of its declarations.
fn declared(base: &Ordering, declarations: &[Declaration]) -> Ordering {
    let (mut ordering, mut facts) = (Ordering::new(base.kind), Vec::new());
    for &declaration in declarations {
        match declaration {
            Declaration::Fact(fact) => facts.push(fact),
            Declaration::Weight(op) => _ = ordering.weights.insert(op, base.weight(op)),
            Declaration::Interpretation(_) => {}
        }
    }
    Ordering { registry: Registry::from_facts(facts).0, ..ordering }
}

/// Removes items for as long as the rest still conflict: in halves, then quarters, and at last one by one.
fn reduce<T: Clone>(items: &mut Vec<T>, mut conflicts: impl FnMut(&[T]) -> Result<bool, Stop>) -> Result<(), Stop> {
    let mut chunk = if items.len() > 8 { items.len() / 2 } else { 1 };
    while chunk > 0 {
        let mut end = items.len();
        while end > 0 {
            let start = end.saturating_sub(chunk);
            let rest = [&items[..start], &items[end..]].concat();
            if conflicts(&rest)? {
                *items = rest;
            }
            end = start;
        }
        chunk /= 2;
    }
    Ok(())
}
