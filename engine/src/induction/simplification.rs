//! Normal forms in a case: by its facts, the lemmas and the rules, modulo the laws that have been proved.
//!
//! Invariant: a term that is met again while it is being simplified is left as it is, so no cycle of lemmas and rules
//! goes on. A rule whose right side has an `if` waits until its condition is decided, as if that were a guard.

use std::cmp::Ordering;
use std::rc::Rc;

use smallvec::SmallVec;

use super::Prover;
use super::context::Context;
use super::derivation::Link;
use super::limits::{BACKCHAINING, FRAME_BYTES};
use super::matching::{Bindings, Matcher, UNBOUND, instantiate, variable_count};
use crate::certificate::{Measure, Reason};
use crate::check::definitions::compare_sizes;
use crate::check::regrouping::{sum, summands};
use crate::problem::sorts::{Sort, Typing};
use crate::term::deep;
use crate::{Condition, Equation, Stop, Substitution, Term, Terms};

/// The first free variable of a hypothesis or a fact.
pub(super) const FREE: u32 = 1 << 12;
/// Stands for the claim being proved, whose place is not known until its lemmas are.
pub(super) const HYPOTHESIS: Reason = Reason::Claim(usize::MAX);

/// An equation in one direction.
pub(super) struct Rewrite {
    pub(super) equation: Equation,
    pub(super) conditions: Vec<Condition>,
    pub(super) origin: Origin,
    pub(super) first_free: u32,
    pub(super) variables: usize,
    /// Whether it applies only where it makes a term smaller in the structural order.
    pub(super) is_ordered: bool,
}

pub(super) enum Origin {
    /// A rule, and whether its right side has an `if`.
    Rule(usize, bool),
    /// A lemma, and whether a match of its left side can be ill sorted.
    Lemma(usize, bool),
    Fact(Link),
    /// The hypothesis at these values of the claim's variables, with the links from its sides to those of the rewrite.
    Hypothesis(Vec<Term>, [Link; 2]),
}

impl Rewrite {
    pub(super) fn new(terms: &Terms, equation: Equation, conditions: Vec<Condition>, origin: Origin) -> Self {
        let all =
            equation.sides().into_iter().chain(conditions.iter().flat_map(|condition| condition.equation.sides()));
        let (first_free, variables) = match &origin {
            Origin::Rule(..) | Origin::Lemma(..) => (0, variable_count(terms, all, 0)),
            Origin::Fact(_) => (FREE, 0),
            Origin::Hypothesis(values, _) => (FREE, values.len()),
        };
        Self { equation, conditions, origin, first_free, variables, is_ordered: false }
    }
}

impl Prover {
    pub(super) fn normalize(&mut self, cx: &mut Context, term: Term) -> Result<Link, Stop> {
        self.simplify(cx, term, 0)
    }

    /// The link to the normal form, where this many premises of lemmas are being shown.
    pub(super) fn simplify(&mut self, cx: &mut Context, term: Term, depth: usize) -> Result<Link, Stop> {
        let (mut current, mut trail) = (term, SmallVec::<[Link; 4]>::new());
        let mut link = loop {
            if let Some(&known) = cx.normal[0].get(&current).or_else(|| cx.normal[depth].get(&current)) {
                break known;
            }
            cx.budget.tick(4)?;
            cx.normal[depth].insert(current, Link::same(current));
            cx.nesting += 1;
            cx.budget.fit(self.terms.bytes() + self.derivations.bytes() + cx.nesting * FRAME_BYTES)?;
            let next = deep(|| self.advance(cx, current, depth));
            cx.nesting -= 1;
            let next = next?;
            trail.push(next);
            current = next.to;
        };
        for step in trail.into_iter().rev() {
            link = self.derivations.then(step, link);
            cx.normal[depth].insert(step.from, link);
        }
        Ok(link)
    }

    /// Simplifies the arguments or, if they are normal, takes one step at the root.
    fn advance(&mut self, cx: &mut Context, term: Term, depth: usize) -> Result<Link, Stop> {
        let mut links = SmallVec::<[Link; 2]>::new();
        for place in 0..self.terms.args(term).len() {
            let arg = self.terms.args(term)[place];
            let is_skipped = place > 0 && self.is_branch(term) && self.is_constructed(links[0].to);
            links.push(if is_skipped { Link::same(arg) } else { self.simplify(cx, arg, depth)? });
        }
        let inside = self.derivations.inside(&mut self.terms, term, links);
        if !inside.is_trivial() {
            return Ok(inside);
        }
        let regrouped = self.regrouped(cx, term);
        if regrouped != term {
            return Ok(self.derivations.step(term, regrouped, Reason::Regrouping, Vec::new()));
        }
        if let Some(fact) = cx.facts.iter().find(|fact| fact.link.from == term) {
            return Ok(fact.link);
        }
        let Some(op) = self.terms.head(term) else { return Ok(inside) };
        for place in 0..cx.rewrites.len() {
            if self.terms.head(cx.rewrites[place].equation.lhs) == Some(op) {
                let rewrite = Rc::clone(&cx.rewrites[place]);
                if let Some(link) = self.rewrite(cx, &rewrite, term, depth)? {
                    return Ok(link);
                }
            }
        }
        for place in 0..self.theory.rewrites[op.index()].len() {
            let rewrite = Rc::clone(&self.theory.rewrites[op.index()][place]);
            if let Some(link) = self.rewrite(cx, &rewrite, term, depth)? {
                return Ok(link);
            }
        }
        Ok(inside)
    }

    pub(super) fn is_branch(&self, term: Term) -> bool {
        self.definitions.problem.branching.is_some_and(|branching| self.terms.head(term) == Some(branching.op))
    }

    pub(super) fn is_constructed(&self, term: Term) -> bool {
        self.shapes.sorts.is_constructed(&self.terms, term)
    }

    /// Whether the term may be split, assumed of, regrouped, or put for the variable of a claim.
    pub(super) fn is_total(&self, cx: &Context, term: Term) -> bool {
        cx.is_total || self.definitions.is_total_term(&self.terms, term)
    }

    /// A term whose arguments are normal, nested to the right and sorted as far as its operator's laws allow.
    fn regrouped(&mut self, cx: &Context, term: Term) -> Term {
        let Some(op) = self.terms.head(term) else { return term };
        let (is_associative, is_commutative) = self.theory.laws[op.index()].kinds();
        if !(is_associative || is_commutative) || !self.is_total(cx, term) {
            return term;
        }
        let mut args = if is_associative { summands(&self.terms, op, term) } else { self.terms.args(term).to_vec() };
        if is_commutative {
            args.sort_by(|&s, &t| self.terms.structural_order(s, t));
        }
        sum(&mut self.terms, op, &args)
    }

    fn rewrite(&mut self, cx: &mut Context, rewrite: &Rewrite, term: Term, depth: usize) -> Result<Option<Link>, Stop> {
        Ok(self.rewritings(cx, rewrite, term, depth, 1)?.pop())
    }

    /// At most `most` steps by the rewrite at the root of the term.
    pub(super) fn rewritings(
        &mut self,
        cx: &mut Context,
        rewrite: &Rewrite,
        term: Term,
        depth: usize,
        most: usize,
    ) -> Result<SmallVec<[Link; 1]>, Stop> {
        let (mut links, is_rule) = (SmallVec::new(), matches!(rewrite.origin, Origin::Rule(..)));
        let depth = depth + usize::from(!is_rule && !rewrite.conditions.is_empty());
        if depth > BACKCHAINING {
            return Ok(links);
        }
        let mut matcher = Matcher::new(&mut self.terms, &self.theory.laws, rewrite.first_free);
        let ways = matcher.with_rest(rewrite.equation.lhs, term, rewrite.variables);
        cx.budget.tick(1 + matcher.steps / 3)?;
        for (bound, rest) in ways {
            let Some(mut link) = self.fire(cx, rewrite, bound, depth)? else { continue };
            if let (Some(rest), Some(op)) = (rest, self.terms.head(term)) {
                let whole = self.terms.app(op, &[link.from, rest]);
                link = self.derivations.at(&mut self.terms, whole, 0, link);
            }
            if !link.is_trivial() && (link.from == term || self.is_total(cx, term)) {
                let regrouping = self.derivations.step(term, link.from, Reason::Regrouping, Vec::new());
                links.push(self.derivations.then(regrouping, link));
                if links.len() == most {
                    break;
                }
            }
        }
        Ok(links)
    }

    /// The link between the sides of an instance of the rewrite that extends the bindings, if it is allowed.
    pub(super) fn fire(
        &mut self,
        cx: &mut Context,
        rewrite: &Rewrite,
        bound: Bindings,
        depth: usize,
    ) -> Result<Option<Link>, Stop> {
        let mut evidence = Vec::new();
        let Some(bound) = self.satisfy(cx, rewrite, bound, &mut evidence, depth)? else { return Ok(None) };
        let [from, to] =
            rewrite.equation.sides().map(|side| instantiate(&mut self.terms, side, &bound, rewrite.first_free));
        cx.budget.tick(2 + u64::from(rewrite.equation.size(&self.terms)).min(1 << 12) / 2)?;
        if rewrite.is_ordered && self.terms.structural_order(from, to) != Ordering::Greater {
            return Ok(None);
        }
        let by = match &rewrite.origin {
            // As `f(x, y) = f(x, nil) ++ y` at `y = nil`, which would keep the rules of `f` from ever applying.
            Origin::Lemma(..) if self.terms.contains(to, from) => return Ok(None),
            &Origin::Fact(link) => return Ok(Some(link)),
            &Origin::Rule(_, true) if !self.is_decided(cx, rewrite.equation.rhs, &bound, depth)? => return Ok(None),
            &Origin::Rule(place, _) => Reason::Rule(place),
            &Origin::Lemma(place, may_mix)
                if self.admits(cx, &bound, may_mix.then(|| &self.claims[place].variables[..])) =>
            {
                Reason::Claim(place)
            }
            Origin::Lemma(..) => return Ok(None),
            Origin::Hypothesis(values, sides) => {
                let values: Vec<Term> =
                    values.iter().map(|&value| instantiate(&mut self.terms, value, &bound, FREE)).collect();
                if !self.is_smaller(cx, &values)
                    || !self.admits(cx, &values, self.is_polymorphic.then_some(&cx.case.claim.variables))
                {
                    return Ok(None);
                }
                let substitution: Substitution = (FREE..).zip(bound).collect();
                let [left, right] = sides.map(|side| self.derivations.instance(&mut self.terms, side, &substitution));
                let step = self.derivations.step(left.from, right.from, HYPOTHESIS, evidence);
                return Ok(Some(self.derivations.along(left, step, right)));
            }
        };
        Ok(Some(self.derivations.step(from, to, by, evidence)))
    }

    /// Whether the terms may be put for the variables of a claim, which have these sorts if they need checking.
    fn admits(&self, cx: &Context, values: &[Term], sorts: Option<&[Sort]>) -> bool {
        let fit = |sorts: &[Sort]| {
            let pairs = values.iter().copied().zip(sorts.iter().copied());
            Typing::within(&self.shapes.sorts, &cx.case.scope()).are_instances(&self.terms, pairs)
        };
        values.iter().all(|&value| value != UNBOUND && self.is_total(cx, value)) && sorts.is_none_or(fit)
    }

    /// Whether the hypothesis may be used at these values. Under a call's measure only those that may are proposed.
    fn is_smaller(&self, cx: &Context, values: &[Term]) -> bool {
        let Measure::Size(measured) = cx.case.measure else { return true };
        let (used, present): (Vec<Term>, Vec<Term>) =
            measured.iter().map(|&x| (values[x as usize], cx.case.values[x as usize])).unzip();
        compare_sizes(&self.terms, &self.shapes.sorts, &used, &present) == Some(Ordering::Less)
    }
}
