//! Closing a case with the induction hypothesis.
//!
//! An instance that gives a call its value is one more fact. Any other needs no direction: both sides of the case are
//! moved by it either way, a few times and simplifying in between, until they meet.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Prover;
use super::context::{Context, Fact, Source};
use super::derivation::Link;
use super::lemmas::Closing;
use super::limits::{FORMS, GAPS, INSTANCES, LARGEST_GAP, LARGEST_LEMMA, MATCHES};
use super::matching::{UNBOUND, instantiate};
use super::simplification::{FREE, Origin, Rewrite};
use crate::certificate::Measure;
use crate::check::definitions::Known;
use crate::check::induction::differences;
use crate::term::deep;
use crate::term::matching::matches;
use crate::{Condition, Equation, Stop, Term, Test};

/// Links from the two sides of a case, whose ends differ.
pub(super) type Gap = [Link; 2];

/// What is left of a case whose sides do not meet.
pub(super) struct Left {
    pub(super) normal: [Term; 2],
    /// The most promising first. There is at least one.
    pub(super) gaps: Vec<Gap>,
    /// A term whose value would decide a premise of the hypothesis.
    pub(super) undecided: Option<Term>,
}

/// The instances of the hypothesis that are no facts, from left to right and from right to left.
type Moves = [Vec<Rc<Rewrite>>; 2];

impl Prover {
    /// Closes the case, or says what is left of it.
    pub(super) fn compare(&mut self, cx: &mut Context, sides: [Term; 2]) -> Result<Result<Closing, Left>, Stop> {
        let [left, right] = [self.normalize(cx, sides[0])?, self.normalize(cx, sides[1])?];
        if left.to == right.to {
            return Ok(Ok(Closing::Equal(self.derivations.across(left, Link::same(left.to), right))));
        }
        let (mut moves, mut undecided) = (Moves::default(), None);
        if let Some(absurd) = self.suppose(cx, &mut moves, &mut undecided)? {
            return Ok(Ok(Closing::Absurd(absurd)));
        }
        let [left, right] = [self.forms(cx, sides[0], &moves)?, self.forms(cx, sides[1], &moves)?];
        let mut gaps: Vec<(usize, Gap)> = Vec::new();
        for (near, &from) in left.iter().enumerate() {
            gaps.extend(right.iter().enumerate().map(|(far, &to)| (near + far, [from, to])));
        }
        if let Some(&(_, [from, to])) =
            gaps.iter().filter(|(_, [from, to])| from.to == to.to).min_by_key(|(distance, _)| *distance)
        {
            return Ok(Ok(Closing::Equal(self.derivations.across(from, Link::same(from.to), to))));
        }
        if cx.case.depth > 0 {
            cx.budget.tick(
                gaps.iter()
                    .map(|(_, [from, to])| u64::from(Equation::new(from.to, to.to).size(&self.terms).min(LARGEST_GAP)))
                    .sum(),
            )?;
            gaps.sort_by_cached_key(|&(distance, [from, to])| (self.width(Equation::new(from.to, to.to)), distance));
        } else {
            gaps.sort_by_key(|&(distance, _)| distance);
        }
        let gaps = gaps.into_iter().take(GAPS).map(|(_, gap)| gap).collect();
        Ok(Err(Left { normal: [left[0].to, right[0].to], gaps, undecided }))
    }

    /// How much a lemma for this equation would have to say: the size of the parts that differ, in
    /// which a subterm that both have counts as a variable.
    fn width(&self, gap: Equation) -> u32 {
        let Equation { lhs: s, rhs: t } = differences(&self.terms, gap.lhs, gap.rhs).pop().unwrap_or(gap);
        let own = |side: Term, other: Term| {
            let mut count = 0;
            let enter = |part: Term| {
                count += 1;
                count < LARGEST_GAP && (part == side || !self.terms.contains(other, part))
            };
            self.terms.walk(side, enter).for_each(drop);
            count
        };
        own(s, t) + own(t, s)
    }

    /// Adds the hypothesis to the facts and the moves, and gives a contradiction that it leads to.
    fn suppose(
        &mut self,
        cx: &mut Context,
        moves: &mut Moves,
        undecided: &mut Option<Term>,
    ) -> Result<Option<Link>, Stop> {
        let (claim, mut facts, mut rewrites) = (cx.case.claim, Vec::new(), Vec::new());
        for values in self.smaller_values(cx) {
            let premises: Vec<Condition> = claim
                .premises
                .iter()
                .map(|premise| premise.map(|side| instantiate(&mut self.terms, side, &values, 0)))
                .collect();
            let [lhs, rhs] = claim.equation.sides().map(|side| instantiate(&mut self.terms, side, &values, 0));
            let [left, right] = [self.normalize(cx, lhs)?, self.normalize(cx, rhs)?];
            let is_general = values.iter().any(|value| value.as_var().is_some_and(|x| x >= FREE));
            if left.to == right.to {
                continue;
            }
            let mut ways = [[left, right], [right, left]]
                .map(|sides| {
                    let origin = Origin::Hypothesis(values.clone(), sides);
                    Rewrite::new(&self.terms, Equation::new(sides[0].to, sides[1].to), premises.clone(), origin)
                })
                .map(Some);
            if !is_general {
                let unbound = smallvec::smallvec![UNBOUND; values.len()];
                match ways[0].take().map(|way| self.fire(cx, &way, unbound, 1)).transpose()?.flatten() {
                    Some(link) => facts.push(link),
                    None if undecided.is_none() => *undecided = self.undecided(cx, &premises)?,
                    None => {}
                }
                continue;
            }
            for (way, moves) in ways.into_iter().flatten().zip(moves.iter_mut()) {
                let Equation { lhs, rhs } = way.equation;
                if cx.is_total && self.is_value(rhs) && !lhs.is_var() && !self.is_constructed(lhs) {
                    rewrites.push(Rc::new(way));
                } else if lhs.as_var().is_none_or(|x| x < FREE)
                    && !self.is_value(lhs)
                    && moves.iter().all(|known| known.equation != way.equation)
                {
                    moves.push(Rc::new(way));
                }
            }
        }
        let mut is_changed = !rewrites.is_empty();
        while let Some(link) = facts.pop() {
            let [left, right] = [link.from, link.to].map(|end| self.is_constructed(end));
            if cx.is_total && left && self.terms.head(link.from) == self.terms.head(link.to) {
                facts.extend(self.derivations.parts(&self.terms, link).into_iter().filter(|part| !part.is_trivial()));
            } else if cx.is_total
                && ((left && right)
                    || self.is_value(link.from)
                    || self.is_value(link.to)
                    || (link.from.is_var() && link.to.is_var()))
            {
                is_changed = true;
                if let Some(absurd) = self.assume(cx, Fact { link, source: Source::Hypothesis })? {
                    return Ok(Some(absurd));
                }
            } else {
                for (way, moves) in [link, self.derivations.back(link)].into_iter().zip(moves.iter_mut()) {
                    moves.insert(0, Rc::new(Rewrite::new(&self.terms, way.equation(), Vec::new(), Origin::Fact(way))));
                }
            }
        }
        if !is_changed {
            return Ok(None);
        }
        cx.rewrites.extend(rewrites);
        cx.forget();
        self.close_facts(cx)
    }

    fn is_value(&self, term: Term) -> bool {
        self.terms.is_ground(term) && self.shapes.sorts.is_constructor_term(&self.terms, term)
    }

    /// The first premise that does not hold, if it is a call with two possible values.
    fn undecided(&mut self, cx: &mut Context, premises: &[Condition]) -> Result<Option<Term>, Stop> {
        for premise in premises.iter().filter(|premise| premise.test == Test::Equal) {
            let [left, right] =
                [self.normalize(cx, premise.equation.lhs)?.to, self.normalize(cx, premise.equation.rhs)?.to];
            if left != right {
                let is_test = self.terms.head(right).is_some_and(|constant| self.shapes.opposite(constant).is_some());
                return Ok((is_test && !self.is_constructed(left)).then_some(left));
            }
        }
        Ok(None)
    }

    /// Values for the claim's variables at which to try the hypothesis. Those that the measure leaves open are as in
    /// the case, or else free.
    fn smaller_values(&mut self, cx: &Context) -> Vec<Vec<Term>> {
        let (case, mut fixed): (_, Vec<Vec<(u32, Term)>>) = (cx.case, Vec::new());
        let general: Vec<Term> = (FREE..).map(Term::var).take(case.values.len()).collect();
        let mut all = Vec::new();
        match case.measure {
            Measure::Size(measured) if !measured.is_empty() => {
                fixed = self.smaller_parts(cx, measured);
                all.push(general.clone());
            }
            &Measure::Call(call) => {
                let present = instantiate(&mut self.terms, call, &case.values, 0);
                let known = Known { sorts: &self.shapes.sorts, assumed: &case.assumed };
                let later = self.definitions.later_calls(&mut self.terms, known, present);
                fixed.extend(
                    later
                        .into_iter()
                        .filter_map(|other| Some(matches(&self.terms, call, other)?.iter().collect()))
                        .take(INSTANCES),
                );
            }
            _ => {}
        }
        let last = all.pop();
        for bindings in fixed {
            for others in [&case.values, &general] {
                let mut values = others.clone();
                bindings.iter().for_each(|&(variable, value)| values[variable as usize] = value);
                all.extend((!all.contains(&values)).then_some(values));
            }
        }
        all.extend(last);
        all
    }

    /// Values for the measured variables, each a part of its present one, and not all whole.
    fn smaller_parts(&mut self, cx: &Context, measured: &[u32]) -> Vec<Vec<(u32, Term)>> {
        let mut choices = vec![Vec::new()];
        for &variable in measured {
            let (value, sort) = (cx.case.values[variable as usize], cx.case.claim.variables[variable as usize]);
            let mut parts: Vec<Term> =
                self.terms.distinct_subterms(value).skip(1).filter(|&part| !self.terms.is_ground(part)).collect();
            parts.retain(|&part| self.sort_of(cx, part) == Some(sort));
            parts.push(value);
            let extended = |chosen: &Vec<(u32, Term)>| {
                parts.iter().map(|&part| [&chosen[..], &[(variable, part)]].concat()).collect::<Vec<_>>()
            };
            choices = choices.iter().flat_map(extended).take(2 * INSTANCES).collect();
        }
        choices.retain(|chosen| chosen.iter().any(|&(variable, part)| part != cx.case.values[variable as usize]));
        choices.truncate(INSTANCES);
        choices
    }

    /// Links from a side to the normal forms that moves lead to: its own, those of moving wherever one direction
    /// applies, and then the nearest.
    fn forms(&mut self, cx: &mut Context, side: Term, moves: &Moves) -> Result<Vec<Link>, Stop> {
        let mut forms = vec![self.normalize(cx, side)?];
        let all: Vec<Rc<Rewrite>> = moves.iter().flatten().chain(&self.theory.undirected).cloned().collect();
        let size = self.terms.size(forms[0].to);
        if all.is_empty() || size > 2 * LARGEST_LEMMA {
            return Ok(forms);
        }
        let largest = 3 * size + 2 * cx.case.claim.size(&self.terms);
        let add = |prover: &mut Self, cx: &mut Context, forms: &mut Vec<Link>, form: Link, step: Link| {
            let normal = prover.normalize(cx, step.to)?;
            let is_new = prover.terms.size(normal.to) <= largest && forms.iter().all(|known| known.to != normal.to);
            if is_new {
                let moved = prover.derivations.then(form, step);
                forms.push(prover.derivations.then(moved, normal));
            }
            Ok::<_, Stop>(is_new)
        };
        for direction in moves.iter().filter(|direction| !direction.is_empty()) {
            let mut form = forms[0];
            for _ in 0..2 {
                let step = self.sweep(cx, direction, form.to)?;
                if !add(self, cx, &mut forms, form, step)? {
                    break;
                }
                form = forms[forms.len() - 1];
            }
        }
        let mut next = 0;
        while let Some(&form) = forms.get(next).filter(|_| forms.len() < FORMS) {
            next += 1;
            for step in self.single_moves(cx, &all, form.to)? {
                if forms.len() < FORMS {
                    add(self, cx, &mut forms, form, step)?;
                }
            }
        }
        Ok(forms)
    }

    fn moves_at_root(
        &mut self,
        cx: &mut Context,
        moves: &[Rc<Rewrite>],
        term: Term,
        most: usize,
    ) -> Result<Vec<Link>, Stop> {
        let mut found = Vec::new();
        cx.budget.tick(1 + moves.len() as u64 / 8)?;
        for rewrite in moves {
            if found.len() < most && self.terms.head(rewrite.equation.lhs) == self.terms.head(term) {
                found.extend(self.rewritings(cx, rewrite, term, 0, most)?);
            }
        }
        Ok(found)
    }

    /// Moves each outermost subterm that can be moved.
    fn sweep(&mut self, cx: &mut Context, moves: &[Rc<Rewrite>], term: Term) -> Result<Link, Stop> {
        if let Some(&link) = self.moves_at_root(cx, moves, term, 1)?.first() {
            return Ok(link);
        }
        let mut links = SmallVec::new();
        for arg in self.terms.args(term).to_vec() {
            links.push(deep(|| self.sweep(cx, moves, arg))?);
        }
        Ok(self.derivations.inside(&mut self.terms, term, links))
    }

    fn single_moves(&mut self, cx: &mut Context, moves: &[Rc<Rewrite>], term: Term) -> Result<Vec<Link>, Stop> {
        let mut found = self.moves_at_root(cx, moves, term, MATCHES)?;
        for place in 0..self.terms.args(term).len() {
            if found.len() > 2 * FORMS {
                break;
            }
            let arg = self.terms.args(term)[place];
            for link in deep(|| self.single_moves(cx, moves, arg))? {
                found.push(self.derivations.at(&mut self.terms, term, place, link));
            }
        }
        Ok(found)
    }
}
