//! What blocks the rules in a case, and so what to split on, and which inductions a claim suggests.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::Prover;
use super::context::Context;
use super::limits::{CONDITION_SPLITS, PLANS};
use crate::certificate::Measure;
use crate::check::definitions::{Known, Need};
use crate::problem::sorts::Sort;
use crate::{Condition, Equation, Op, Stop, Term, Test};

/// A way to tell cases apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Split {
    /// By the constructors of the term's sort.
    Constructors(Term, Sort),
    Comparison(Equation),
}

/// A split, with the call that waits for it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blocker {
    pub(super) split: Split,
    pub(super) call: Term,
}

/// How an induction starts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Plan {
    pub(super) measure: Measure,
    /// The first split, or else the call whose rules give the cases.
    pub(super) start: Result<Split, Term>,
}

impl Prover {
    /// What the rules need to know next of a call, by what is assumed as it stands.
    pub(super) fn need(&mut self, call: Term, assumed: &[Condition]) -> Option<Need> {
        let known = Known { sorts: &self.shapes.sorts, assumed };
        for &place in self.definitions.rules_of(self.terms.head(call)?) {
            let rule = &self.definitions.rules[place];
            match known.examine(&mut self.terms, rule, call) {
                Ok(None) => {}
                Ok(Some(bound)) => {
                    return self.definitions.evaluated(&mut self.terms, known, rule.equation.rhs, &bound).1;
                }
                Err(need) => return Some(need),
            }
        }
        None
    }

    pub(super) fn sort_of(&mut self, cx: &Context, term: Term) -> Option<Sort> {
        match term
            .as_var()
            .map_or_else(|| self.shapes.sorts.of_term(&self.terms, term), |x| cx.case.sorts.get(x as usize).copied())?
        {
            sort if term.is_var() || !self.shapes.sorts.has_variables(sort) => Some(sort),
            _ => self.shapes.sorts.within(&self.terms, &cx.case.scope(), term),
        }
    }

    /// The split that meets a need, if it is allowed.
    pub(super) fn split_for(&mut self, cx: &Context, need: Need) -> Option<Split> {
        match need {
            Need::Comparison(sides) => {
                sides.sides().iter().all(|&side| self.is_total(cx, side)).then_some(Split::Comparison(sides))
            }
            Need::Constructor(on, _) => self.split_on(cx, on),
        }
    }

    pub(super) fn split_on(&mut self, cx: &Context, on: Term) -> Option<Split> {
        let sort = self.sort_of(cx, on).filter(|&sort| !self.shapes.sorts.constructors(sort).is_empty())?;
        (self.is_total(cx, on) && !self.is_constructed(on)).then_some(Split::Constructors(on, sort))
    }

    /// What a call in normal form waits for, in normal form too.
    fn blocker(&mut self, cx: &mut Context, call: Term) -> Result<Option<Split>, Stop> {
        let mut decided = Vec::new();
        for _ in 0..CONDITION_SPLITS {
            cx.budget.tick(4 + 2 * self.terms.head(call).map_or(0, |op| self.definitions.rules_of(op).len() as u64))?;
            match self.need(call, &decided) {
                None => break,
                Some(Need::Constructor(on, _)) => {
                    let value = self.normalize(cx, on)?.to;
                    if !self.is_constructed(value) {
                        return Ok(self.split_on(cx, value));
                    }
                    decided.push(Condition::new(on, value, Test::Equal));
                }
                Some(Need::Comparison(equation)) => {
                    let count = decided.len();
                    for condition in [Test::Equal, Test::Different].map(|test| Condition { equation, test }) {
                        decided.extend(self.establish(cx, condition, 0)?.map(|_| condition));
                    }
                    if decided.len() == count {
                        let sides =
                            Equation::new(self.normalize(cx, equation.lhs)?.to, self.normalize(cx, equation.rhs)?.to);
                        return Ok(self.split_for(cx, Need::Comparison(sides)));
                    }
                }
            }
        }
        Ok(None)
    }

    /// What the calls in these terms wait for, and the calls in their conditions, from the outside in.
    pub(super) fn blockers(&mut self, cx: &mut Context, roots: &[Term]) -> Result<Vec<Blocker>, Stop> {
        let (mut pending, mut seen, mut found) = (roots.to_vec(), FxHashSet::default(), Vec::new());
        pending.reverse();
        while let Some(call) = pending.pop() {
            let Some(op) = self.terms.head(call).filter(|_| seen.insert(call)) else { continue };
            cx.budget.tick(1)?;
            pending.extend(self.terms.args(call).iter().rev().skip(if self.is_branch(call) { 2 } else { 0 }));
            let mut forms = vec![call];
            if self.theory.laws[op.index()].commutative.is_some() {
                let swapped = [self.terms.args(call)[1], self.terms.args(call)[0]];
                forms.push(self.terms.app(op, &swapped));
            }
            for form in forms.into_iter().filter(|_| !self.definitions.rules_of(op).is_empty()).collect::<Vec<_>>() {
                let Some(split) = self.blocker(cx, form)? else { continue };
                found.push(Blocker { split, call: form });
                match split {
                    Split::Constructors(on, _) => pending.push(on),
                    Split::Comparison(sides) => pending.extend(sides.sides()),
                }
            }
        }
        Ok(found)
    }

    /// Where two applications of one constructor differ and it is not known in which part, the comparison of one.
    pub(super) fn part_apart(&self, cx: &Context) -> Option<Split> {
        let pairs: Vec<Equation> = cx.apart.iter().map(|[left, right]| Equation::new(left.to, right.to)).collect();
        let is_known = |part: &Equation| pairs.contains(part) || pairs.contains(&part.reversed());
        pairs.iter().filter(|pair| self.is_constructed(pair.lhs)).find_map(|pair| {
            let parts = self.terms.args(pair.lhs).iter().zip(self.terms.args(pair.rhs)).filter(|(s, t)| s != t);
            let parts: Vec<Equation> = parts.map(|(&s, &t)| Equation::new(s, t)).collect();
            let is_open = self.terms.head(pair.lhs) == self.terms.head(pair.rhs) && !parts.iter().any(is_known);
            parts.first().filter(|_| is_open).map(|&part| Split::Comparison(part))
        })
    }

    /// Whether a split is worth making whenever a rule waits for it, since its cases do not lead to more of the kind.
    pub(super) fn is_decisive(&mut self, split: Split) -> bool {
        let Split::Constructors(on, sort) = split else { return true };
        !self.shapes.is_recursive(sort)
            && (on.is_var() || self.shapes.constructors(sort).len() == 1 || self.shapes.is_enumeration(sort))
    }

    /// The first decisive split that holds no other.
    pub(super) fn decisive(&mut self, blockers: &[Blocker]) -> Option<Split> {
        let splits: Vec<Split> =
            blockers.iter().map(|blocker| blocker.split).filter(|&split| self.is_decisive(split)).collect();
        let subjects = |split: Split| match split {
            Split::Constructors(on, _) => [on, on],
            Split::Comparison(sides) => sides.sides(),
        };
        let waits = |split: Split| {
            let is_inner = |call: Term| subjects(split).iter().any(|&subject| self.terms.contains(subject, call));
            blockers.iter().any(|other| other.split != split && splits.contains(&other.split) && is_inner(other.call))
        };
        splits.iter().copied().find(|&split| !waits(split)).or(splits.first().copied())
    }

    /// The split on the innermost call that builds a recursive value, which an operator without recursion takes apart. Its
    /// cases often need a lemma each, such as that the call never gives the empty list.
    pub(super) fn scrutiny(&mut self, blockers: &[Blocker]) -> Option<Split> {
        let mut scrutinised = Vec::new();
        for &Blocker { split, call } in blockers {
            if let Split::Constructors(on, sort) = split
                && !on.is_var()
                && self.shapes.is_recursive(sort)
                && self.terms.head(call).is_some_and(|op| !self.is_recursive(op))
            {
                scrutinised.push((self.terms.size(on), split));
            }
        }
        scrutinised.into_iter().min_by_key(|&(size, _)| size).map(|(_, split)| split)
    }

    fn is_recursive(&self, op: Op) -> bool {
        self.definitions.closure(self.definitions.callees(op)).contains(&op)
    }

    /// The other splits, best first: variables, by how many calls wait for them, and then the smallest terms.
    pub(super) fn alternatives(&mut self, blockers: &[Blocker]) -> Vec<Split> {
        let mut counts: Vec<(Split, usize)> = Vec::new();
        for blocker in blockers {
            match counts.iter_mut().find(|(known, _)| *known == blocker.split) {
                Some((_, count)) => *count += 1,
                None if !self.is_decisive(blocker.split) => counts.push((blocker.split, 1)),
                None => {}
            }
        }
        counts.sort_by_key(|&(split, count)| match split {
            Split::Constructors(on, _) => (self.terms.size(on), Reverse(count)),
            Split::Comparison(_) => (u32::MAX, Reverse(count)),
        });
        counts.into_iter().map(|(split, _)| split).collect()
    }

    /// The inductions that the blocked calls of a claim suggest, best first.
    pub(super) fn plans(&mut self, cx: &Context, blockers: &[Blocker]) -> Vec<Plan> {
        let variable = |split: &Split| if let Split::Constructors(on, _) = split { on.as_var() } else { None };
        let mut splits: Vec<Split> =
            self.alternatives(blockers).into_iter().filter(|split| variable(split).is_some()).collect();
        if splits.is_empty() {
            splits = cx.case.values.iter().filter_map(|&value| self.split_on(cx, value)).collect();
            splits.sort_by_key(|&split| self.is_decisive(split));
        }
        let (mut first, mut later) = (Vec::new(), Vec::new());
        let mut together: Vec<u32> = splits.iter().filter_map(variable).collect();
        for &Blocker { call, .. } in blockers {
            let Some(op) = self.terms.head(call).filter(|&op| self.definitions.is_total(op)) else { continue };
            let args = self.terms.args(call);
            if args.iter().any(|&arg| !self.shapes.sorts.is_constructor_term(&self.terms, arg)) {
                continue;
            }
            let rules = self.definitions.rules_of(op).iter().map(|&place| self.definitions.rules[place].equation.lhs);
            let is_inspected = |&place: &usize| rules.clone().any(|lhs| !self.terms.args(lhs)[place].is_var());
            let mut inspected: Vec<u32> =
                (0..args.len()).filter(is_inspected).flat_map(|place| self.terms.variables(args[place])).collect();
            inspected.sort_unstable();
            inspected.dedup();
            together.extend(inspected.iter().filter(|x| !together.contains(x)).collect::<Vec<_>>());
            let by_call = Plan { measure: Measure::Call(call), start: Err(call) };
            if self.definitions.unstructured.contains_key(&op) {
                first.push(by_call);
            } else if inspected.len() > 1 && self.is_recursive(op) {
                later.extend([Plan { measure: Measure::Size(inspected), start: Err(call) }, by_call]);
            }
        }
        let by_variable =
            |&split: &Split| Plan { measure: Measure::Size(Vec::from_iter(variable(&split))), start: Ok(split) };
        first.extend(splits.iter().take(3).map(by_variable));
        if let [split, _, ..] = splits[..] {
            together.truncate(3);
            later.insert(later.len().min(1), Plan { measure: Measure::Size(together), start: Ok(split) });
        }
        let mut plans: Vec<Plan> = Vec::new();
        for plan in first.into_iter().chain(later) {
            plans.extend((plans.len() < PLANS && !plans.contains(&plan)).then_some(plan));
        }
        plans
    }
}
