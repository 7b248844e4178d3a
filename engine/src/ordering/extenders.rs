//! The minimal extenders for one comparison (Forgaard 3.5).
//!
//! They are derived from the two terms: a fact has itself, a choice has those of both its
//! branches, and a conjunction has each consistent union. Where that would explode, the solver lists some.

use std::collections::BTreeMap;

use super::excerpt::Excerpt;
use super::formula::{Formula, Formulas, Gate, Scope};
use super::minimal::keep_minimal;
use super::pairing::Table;
use super::search::{self, Answer, Demand, SHAPES};
use super::{Extender, Fact, Kind, Ordering, Registry, limits, obstacle};
use crate::term::deep;
use crate::{Budget, Equation, Op, Stop, Term, Terms};

/// The minimal extenders for one direction of a pair.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extenders {
    /// Those with the fewest facts first. If the pair is oriented already, one that is empty.
    pub list: Vec<Extender>,
    /// False if the list was cut short. An empty complete list means that no extension will do.
    pub complete: bool,
}

impl Ordering {
    /// The least extensions under which `s > t`. Under `kbo` they keep the weights if any does;
    /// otherwise, as under `polynomial`, there is one, which supplies weights or interpretations.
    pub fn extenders(&self, terms: &Terms, s: Term, t: Term, budget: &Budget) -> Extenders {
        self.extenders_keeping(terms, s, t, &[], budget)
    }

    /// As [`extenders`](Self::extenders), but where possible without spoiling the `kept` rules. Only
    /// under `kbo` and `polynomial` can an extension undo a comparison.
    pub fn extenders_keeping(&self, terms: &Terms, s: Term, t: Term, kept: &[Equation], budget: &Budget) -> Extenders {
        let mut list = Vec::new();
        let complete = self.find_extenders(terms, Equation::new(s, t), kept, &mut list, budget).unwrap_or(false);
        // The order follows the terms, so that it does not depend on how operators are numbered.
        let mut ranks = BTreeMap::new();
        for op in terms.distinct_subterms(s).chain(terms.distinct_subterms(t)).filter_map(|u| terms.head(u)) {
            let next = ranks.len();
            ranks.entry(op).or_insert(next);
        }
        for fact in list.iter_mut().flat_map(|extender| &mut extender.facts) {
            if let Fact::Equal(f, g) = *fact
                && ranks.get(&g) < ranks.get(&f)
            {
                *fact = Fact::Equal(g, f);
            }
        }
        let key = |fact: &Fact| {
            let order = match *fact {
                Fact::Greater(..) => 0,
                Fact::AtLeast(..) => 1,
                Fact::Status(_, status) => 3 + status as usize,
                _ => 2,
            };
            (order.min(3), fact.operators().map(|op| ranks.get(&op).copied()).collect::<Vec<_>>(), order)
        };
        list.sort_by_cached_key(|extender| (extender.len(), extender.facts.iter().map(key).collect::<Vec<_>>()));
        Extenders { list, complete }
    }

    fn find_extenders(
        &self,
        terms: &Terms,
        rule: Equation,
        kept: &[Equation],
        list: &mut Vec<Extender>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let demand = Demand::rule(rule);
        if self.kind == Kind::Polynomial {
            return self.supply(terms, demand, kept, list, budget);
        }
        let (local, mut registries) = (Excerpt::new(terms, self, rule), Vec::new());
        let complete =
            local.ordering.minimal_registries(&local.terms, Demand::rule(local.pair), &mut registries, budget);
        list.extend(registries.iter().map(|found| Extender { facts: local.added_by(found), ..Extender::default() }));
        if self.kind == Kind::Kbo {
            let kept_demands: Vec<Demand> = kept.iter().copied().map(Demand::rule).collect();
            let spoils = |extender: &Extender| {
                extender.facts.iter().any(|fact| matches!(fact, Fact::Status(..)))
                    && self
                        .extended(extender)
                        .is_some_and(|extended| search::meets(terms, &extended, &kept_demands, budget) == Ok(false))
            };
            list.retain(|extender| !spoils(extender));
            if list.is_empty() {
                return self.supply(terms, demand, kept, list, budget);
            }
        }
        complete
    }

    fn minimal_registries(
        &self,
        terms: &Terms,
        demand: Demand,
        found: &mut Vec<Registry>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        if self.kind == Kind::Cos {
            if budget
                .within(4 * limits::EXTENDER_STEPS, |budget| {
                    search::all_minimal(terms, self, &[demand], limits::LISTED_EXTENDERS, found, budget)
                })
                .is_ok()
            {
                return Ok(true);
            }
            // Those of EPOS serve too, and if it has none then neither has its closure.
            let complete =
                found.is_empty() && self.with_kind(Kind::Epos).minimal_registries(terms, demand, found, budget)?;
            return Ok(complete && found.is_empty());
        }
        let mut formulas = Formulas::new(terms, self.clone(), Scope::Registries, None);
        let root = formulas.demands(terms, &[demand], budget)?;
        match budget.within(limits::EXTENDER_STEPS, |budget| derive(&formulas, root, budget)) {
            Ok(all) => all
                .into_iter()
                .try_for_each(|registry| keep_minimal(found, search::without_defaults(self, registry), budget))
                .map(|()| true),
            Err(_) => search::all_minimal(terms, self, &[demand], limits::LISTED_EXTENDERS, found, budget),
        }
    }

    /// Looks for weights or interpretations: first such as keep the other rules, then any.
    fn supply(
        &self,
        terms: &Terms,
        demand: Demand,
        kept: &[Equation],
        list: &mut Vec<Extender>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        if search::meets(terms, self, &[demand], budget)? {
            list.push(Extender::default());
            return Ok(true);
        }
        if obstacle(terms, demand.equation.lhs, demand.equation.rhs, budget).is_some() {
            return Ok(true);
        }
        let all: Vec<Demand> = kept.iter().copied().map(Demand::rule).chain([demand]).collect();
        let shapes = if self.kind == Kind::Kbo { &SHAPES[..1] } else { &SHAPES };
        let mut is_refuted = false;
        for demands in [&all[..], &[demand]].into_iter().skip(usize::from(kept.is_empty())) {
            for &shape in shapes {
                let search = budget.within(limits::EXTENDER_STEPS, |budget| {
                    search::any_extension(terms, self, shape, demands, budget)
                });
                is_refuted = matches!(search, Ok(Answer::Failed(_)));
                budget.poll()?;
                if let Ok(Answer::Found(mut found)) = search {
                    let is_minimal = budget
                        .within(limits::EXTENDER_STEPS, |budget| {
                            search::shrink(terms, self, &mut found, demands, budget)
                        })
                        .is_ok();
                    list.push(found.beyond(self, terms.signature()));
                    return Ok(is_minimal);
                }
            }
        }
        let is_declared = |op: &Op| self.interpretations.contains_key(op);
        Ok(is_refuted && (self.kind == Kind::Kbo || terms.operators(demand.equation.sides()).iter().all(is_declared)))
    }
}

/// The minimal registries under which the formula holds.
fn derive(formulas: &Formulas, root: Formula, budget: &Budget) -> Result<Vec<Registry>, Stop> {
    let base = &formulas.base().registry;
    let mut sets: Vec<Vec<Registry>> = vec![Vec::new(); formulas.gates().len()];
    for part in formulas.parts(&[root]) {
        let of = |formula: &Formula| &sets[formula.index()][..];
        sets[part.index()] = match &formulas.gates()[part.index()] {
            Gate::Constant(true) => vec![base.clone()],
            Gate::Constant(false) | Gate::Weights(_) => Vec::new(),
            &Gate::Fact(fact) => base.with([fact]).into_iter().collect(),
            Gate::And(a, b) => both(of(a), of(b), budget)?,
            Gate::Or(a, b) => either(of(a).to_vec(), of(b), budget)?,
            Gate::Multiset(table) => pairings(table, &sets, std::slice::from_ref(base), &mut Vec::new(), budget)?,
        };
    }
    Ok(sets.swap_remove(root.index()))
}

fn either(mut a: Vec<Registry>, b: &[Registry], budget: &Budget) -> Result<Vec<Registry>, Stop> {
    for registry in b {
        budget.tick(registry.size())?;
        keep_minimal(&mut a, registry.clone(), budget)?;
    }
    Ok(a)
}

fn both(a: &[Registry], b: &[Registry], budget: &Budget) -> Result<Vec<Registry>, Stop> {
    let mut unions = Vec::new();
    for first in a {
        let is_enough = b.iter().any(|second| first.extends(second));
        for second in if is_enough { std::slice::from_ref(first) } else { b } {
            budget.tick(first.size())?;
            if let Some(union) = first.with(second.facts().iter().copied()) {
                keep_minimal(&mut unions, union, budget)?;
            }
        }
    }
    Ok(unions)
}

/// The extensions of `so_far` by each way to give the remaining columns a partner or none.
fn pairings(
    table: &Table<Formula>,
    sets: &[Vec<Registry>],
    so_far: &[Registry],
    partners: &mut Vec<Option<usize>>,
    budget: &Budget,
) -> Result<Vec<Registry>, Stop> {
    budget.tick(table.rows as u64)?;
    let unpaired: Vec<usize> = (0..table.rows).filter(|&row| !partners.contains(&Some(row))).collect();
    let (column, mut result) = (partners.len(), Vec::new());
    if so_far.is_empty() || (table.strict && unpaired.is_empty()) {
        return Ok(result);
    }
    if column == table.columns {
        result = so_far.to_vec();
        for column in (0..column).filter(|&column| partners[column].is_none()) {
            let covers = unpaired.iter().try_fold(Vec::new(), |covers, &row| {
                either(covers, &sets[table.cell(row, column).0.index()], budget)
            })?;
            result = both(&result, &covers, budget)?;
        }
        return Ok(result);
    }
    let worth_pairing = unpaired.into_iter().filter(|&row| table.cell(row, column).0 != table.cell(row, column).1);
    for partner in std::iter::once(None).chain(worth_pairing.map(Some)) {
        let paired = partner.map(|row| both(so_far, &sets[table.cell(row, column).1.index()], budget)).transpose()?;
        partners.push(partner);
        let rest = deep(|| pairings(table, sets, paired.as_deref().unwrap_or(so_far), partners, budget))?;
        partners.pop();
        result = either(result, &rest, budget)?;
    }
    Ok(result)
}
