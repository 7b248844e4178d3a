//! The search for one claim's argument: split what blocks the rules, and close each case by simplifying, by the
//! hypothesis, by further splits, or by a lemma.
//!
//! Invariant: a case's argument starts from the claim's own sides, with that case's values in them.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::context::Context;
use super::derivation::Link;
use super::lemmas::Closing;
use super::limits::{ALTERNATIVES, CONDITION_SPLITS, FURTHER_SPLITS, LARGEST_LEMMA, SHALLOW_SHARE};
use super::matching::instantiate;
use super::simplification::FREE;
use super::splits::{Blocker, Split};
use super::{Conjecture, Prover};
use crate::certificate::{Argument, Measure};
use crate::problem::sorts::{Scope, Sort};
use crate::term::{Args, deep};
use crate::{Budget, Condition, Equation, Stop, Term, Test};

/// One case of a claim.
#[derive(Clone, Debug)]
pub(super) struct Case<'a> {
    pub(super) claim: &'a Conjecture,
    pub(super) measure: &'a Measure,
    /// The value here of each variable of the claim.
    pub(super) values: Vec<Term>,
    /// The sort of each variable that has been used, by number.
    pub(super) sorts: Vec<Sort>,
    /// The premises, and what the splits assume.
    pub(super) assumed: Vec<Condition>,
    pub(super) is_total: bool,
    /// How deep lemmas may nest.
    pub(super) depth: u32,
    /// The call whose rules give the next splits.
    follows: Option<Term>,
    splits_left: u32,
    conditions_left: u32,
}

impl Case<'_> {
    pub(super) fn scope(&self) -> Scope {
        (0..).map(Term::var).zip(self.sorts.iter().copied()).collect()
    }
}

type Found = Result<Option<Argument>, Stop>;

impl Prover {
    /// The claim before any split, with no further ones allowed but on conditions.
    pub(super) fn whole_case<'a>(&self, claim: &'a Conjecture, measure: &'a Measure, depth: u32) -> Case<'a> {
        Case {
            claim,
            measure,
            values: (0..claim.variables.len() as u32).map(Term::var).collect(),
            sorts: claim.variables.clone(),
            assumed: claim.premises.clone(),
            is_total: claim.equation.sides().iter().all(|&side| self.definitions.is_total_term(&self.terms, side)),
            depth,
            follows: None,
            splits_left: 0,
            conditions_left: CONDITION_SPLITS,
        }
    }

    /// The argument that needs no induction and no new lemma.
    pub(super) fn by_cases(&mut self, claim: &Conjecture, budget: &Budget) -> Found {
        self.argue(&self.whole_case(claim, &Measure::Size(Vec::new()), 0), budget)
    }

    /// The argument that only simplifies the sides.
    pub(super) fn by_simplifying(&mut self, claim: &Conjecture, budget: &Budget) -> Found {
        let measure = Measure::Size(Vec::new());
        self.argue(&Case { conditions_left: 0, ..self.whole_case(claim, &measure, 0) }, budget)
    }

    /// Tries each induction that the claim suggests, and then a more general lemma.
    pub(super) fn induct(
        &mut self,
        claim: &Conjecture,
        depth: u32,
        budget: &Budget,
    ) -> Result<Option<(Measure, Argument)>, Stop> {
        if claim.size(&self.terms) > 8 * LARGEST_LEMMA || claim.variables.len() as u32 > FREE / 2 {
            return Ok(None);
        }
        let (none, count) = (Measure::Size(Vec::new()), self.derivations.count());
        let whole = self.whole_case(claim, &none, depth);
        let cx = &mut Context::new(&whole, budget);
        self.enter(cx)?;
        let mut roots = vec![self.normalize(cx, claim.equation.lhs)?.to, self.normalize(cx, claim.equation.rhs)?.to];
        roots.extend(known_terms(cx));
        let blockers = self.blockers(cx, &roots)?;
        self.derivations.truncate(count);
        let plans = self.plans(cx, &blockers);
        for (plan, later) in plans.iter().zip((0..plans.len()).rev()) {
            let case = Case {
                measure: &plan.measure,
                follows: plan.start.err(),
                splits_left: FURTHER_SPLITS,
                ..whole.clone()
            };
            let search = |prover: &mut Self, share: &Budget| match plan.start {
                Ok(split) => prover.split(&case, split, share),
                Err(_) => prover.argue(&case, share),
            };
            let steps = if later == 0 { budget.left() - budget.left() / 8 } else { budget.left() / 2 };
            if let Some(argument) = self.bounded(steps, budget, search)? {
                return Ok(Some((plan.measure.clone(), argument)));
            }
        }
        let found = if depth == 0 { None } else { self.argue(&whole, budget)? };
        Ok(found.map(|argument| (none.clone(), argument)))
    }

    fn split(&mut self, case: &Case, split: Split, budget: &Budget) -> Found {
        let assuming = |equation: Equation, test: Test| Case {
            assumed: [&case.assumed[..], &[Condition { equation, test }]].concat(),
            ..case.clone()
        };
        let (on, sort) = match split {
            Split::Constructors(on, sort) => (on, sort),
            Split::Comparison(sides) => {
                let Some(equal) = self.argue(&assuming(sides, Test::Equal), budget)? else { return Ok(None) };
                let different = self.argue(&assuming(sides, Test::Different), budget)?.map(Box::new);
                return Ok(different.map(|different| Argument::Comparison {
                    sides,
                    equal: Box::new(equal),
                    different,
                }));
            }
        };
        let (constructors, mut cases) = (self.shapes.constructors(sort), Vec::new());
        let mut constructors: Vec<_> = constructors.iter().collect();
        constructors.sort_by_key(|(_, parts)| parts.len());
        for (constructor, parts) in constructors {
            let args: Args = (case.sorts.len() as u32..).map(Term::var).take(parts.len()).collect();
            let pattern = self.terms.app(*constructor, &args);
            let mut inner = if on.is_var() { case.clone() } else { assuming(Equation::new(on, pattern), Test::Equal) };
            inner.sorts.extend(parts);
            let assumed = inner.assumed.iter_mut().flat_map(|known| [&mut known.equation.lhs, &mut known.equation.rhs]);
            for term in inner.values.iter_mut().chain(assumed).filter(|_| on.is_var()) {
                *term = self
                    .terms
                    .map_variables(*term, &mut |_, x| if Term::var(x) == on { pattern } else { Term::var(x) });
            }
            let fits = inner.sorts.len() < FREE as usize;
            let Some(argument) = (if fits { deep(|| self.argue(&inner, budget))? } else { None }) else {
                return Ok(None);
            };
            cases.push((pattern, argument));
        }
        Ok(Some(Argument::Cases { on, cases }))
    }

    fn argue(&mut self, case: &Case, budget: &Budget) -> Found {
        budget.tick(24 + 4 * case.assumed.len() as u64)?;
        let (cx, count) = (&mut Context::new(case, budget), self.derivations.count());
        if let Some(call) = case.follows {
            let call = instantiate(&mut self.terms, call, &case.values, 0);
            return match self.need(call, &case.assumed).and_then(|need| self.split_for(cx, need)) {
                Some(split) => self.split(case, split, budget),
                None => self.argue(&Case { follows: None, ..case.clone() }, budget),
            };
        }
        let found = self.close(cx);
        self.derivations.truncate(count);
        found
    }

    fn written(&mut self, cx: &Context, closing: Closing) -> Found {
        let (link, close): (Link, fn(_) -> _) = match closing {
            Closing::Equal(link) => (link, Argument::Chain),
            Closing::Absurd(link) => (link, Argument::Absurd),
        };
        self.derivations.argument(&mut self.terms, &cx.case.assumed, link, close, cx.budget).map(Some)
    }

    fn close(&mut self, cx: &mut Context) -> Found {
        let (case, budget) = (cx.case, cx.budget);
        let sides = case.claim.equation.sides().map(|side| instantiate(&mut self.terms, side, &case.values, 0));
        if let Some(absurd) = self.enter(cx)? {
            return self.written(cx, Closing::Absurd(absurd));
        }
        let left = match self.compare(cx, sides)? {
            Ok(closing) => return self.written(cx, closing),
            Err(left) => left,
        };

        let mut roots = left.normal.to_vec();
        roots.extend(left.gaps.iter().flatten().map(|form| form.to));
        let in_goal = self.blockers(cx, &roots)?;
        let known: Vec<Term> = known_terms(cx).collect();
        let in_facts = self.blockers(cx, &known)?;
        // A fact such as a conjunction is taken apart first, since all its cases but one are absurd.
        let is_connective = |blocker: &&Blocker| matches!(blocker.split, Split::Constructors(on, _) if known.contains(&blocker.call) && self.terms.args(blocker.call).contains(&on));
        let connectives: Vec<_> = in_facts.iter().filter(is_connective).copied().collect();
        // So is one that gives a call a value with parts, since a split takes a constructor off that value.
        let has_parts = |blocker: &&Blocker| {
            let value = cx.facts.iter().find(|fact| fact.link.from == blocker.call).map(|fact| fact.link.to);
            matches!(blocker.split, Split::Constructors(on, _) if on.is_var() && self.terms.args(blocker.call) == [on]
                && value.is_some_and(|value| self.is_constructed(value) && !self.terms.args(value).is_empty() && !self.terms.contains(value, on)))
        };
        let inversion = in_facts.iter().find(has_parts).map(|blocker| blocker.split).or_else(|| self.part_apart(cx));
        let decisive =
            [&connectives, &in_goal, &in_facts].into_iter().find_map(|blockers| self.decisive(blockers)).or(inversion);
        if let Some(split) = decisive.filter(|_| case.conditions_left > 0) {
            return self.split(&Case { conditions_left: case.conditions_left - 1, ..case.clone() }, split, budget);
        }

        let mut splits = Vec::new();
        if case.splits_left > 0 {
            let in_normal_forms = self.blockers(cx, &left.normal)?;
            splits = self.alternatives(&[in_normal_forms, in_facts].concat());
            let is_first = case.splits_left == FURTHER_SPLITS;
            splits.retain(|split| is_first || matches!(split, Split::Constructors(on, _) if on.is_var()));
            if splits.is_empty() {
                splits.extend(
                    left.normal.into_iter().filter(|side| side.is_var()).find_map(|side| self.split_on(cx, side)),
                );
            }
            splits.truncate(if is_first { ALTERNATIVES } else { 1 });
            splits.extend(
                left.undecided.and_then(|premise| self.split_on(cx, premise)).filter(|split| !splits.contains(split)),
            );
        }
        let further = Case { splits_left: case.splits_left.saturating_sub(1), ..case.clone() };
        for &split in &splits {
            let key = FxBuildHasher.hash_one((
                case.claim,
                case.measure,
                &case.values,
                &case.assumed,
                case.splits_left,
                split,
            ));
            if self.fruitless.contains(&key) {
                continue;
            }
            let (plain, cut_short) = (Case { depth: 0, ..further.clone() }, self.cut_short);
            let steps = if case.depth == 0 { budget.left() } else { budget.left() / SHALLOW_SHARE };
            if let Some(argument) = self.bounded(steps, budget, |prover, share| prover.split(&plain, split, share))? {
                return Ok(Some(argument));
            }
            self.fruitless.extend((self.cut_short == cut_short).then_some(key));
        }
        if case.depth == 0 {
            return Ok(None);
        }

        if let Some(split) = self.scrutiny(&in_goal).filter(|_| case.conditions_left > 0) {
            let inner = Case { conditions_left: case.conditions_left / 2, ..case.clone() };
            let search = |prover: &mut Self, share: &Budget| prover.split(&inner, split, share);
            if let Some(argument) = self.bounded(budget.left() / 2, budget, search)? {
                return Ok(Some(argument));
            }
        }
        // The case is noted before the search for lemmas, in which the steps may run out.
        let before = self.note_stuck(cx, left.gaps[0]);
        let mut found = match self.by_lemma(cx, &left.gaps)? {
            Some(closing) => self.written(cx, closing)?,
            None => None,
        };
        let is_measured = |split: &Split| match (split, case.measure) {
            (&Split::Constructors(on, _), Measure::Size(measured)) => {
                measured.iter().any(|&x| self.terms.contains(case.values[x as usize], on))
            }
            _ => false,
        };
        let premise = splits.last().filter(|_| left.undecided.is_some());
        let most_needed = splits.iter().find(|split| is_measured(split)).or(premise).or(splits.first()).copied();
        if let Some(split) = most_needed.filter(|_| found.is_none() && case.splits_left + 1 >= FURTHER_SPLITS) {
            found = self.split(&further, split, budget)?;
        }
        if found.is_some() {
            self.leftover = before;
        }
        Ok(found)
    }
}

/// The terms that the facts of a case speak of.
fn known_terms(cx: &Context) -> impl Iterator<Item = Term> {
    let facts = cx.facts.iter().flat_map(|fact| [fact.link.from, fact.link.to]);
    facts.chain(cx.apart.iter().flatten().map(|side| side.to))
}
