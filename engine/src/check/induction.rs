//! Checks an inductive proof: each split has all its cases, each step holds and has its conditions among what is known,
//! and each use of a hypothesis is on a smaller instance.
//!
//! Variables stand for values, and all that is known, split or put for a claim's variable is made of total operators.
//! Any other operator may occur only in a claim that has one in its sides, on the way from one side to the other.
//! A claim may use only those before it, and itself, so no proof can go in a circle.

use std::cmp::Ordering;

use super::definitions::{Definitions, Duty, Known, compare_sizes};
use super::regrouping::{Law, are_regrouped, law};
use super::{Certified, Refusal};
use crate::certificate::{Argument, Claim, Induction, Measure, Reason, Statement};
use crate::problem::Quantifier;
use crate::problem::sorts::{Scope, Sort, Sorts, Typing};
use crate::term::deep;
use crate::term::matching::match_all;
use crate::{Budget, Condition, Equation, Lemma, Stop, Substitution, Term, Terms, Test};

/// Accepts that the goal holds for all values that meet its premises. The sorts may only add instances to the goal's own.
pub(crate) fn induction(
    terms: &mut Terms,
    definitions: &Certified<Definitions>,
    statement: Statement,
    (mut sorts, claims): (Sorts, Vec<Claim>),
    budget: &Budget,
) -> Result<Certified<Induction>, Refusal> {
    let Statement { problem, proposition } = &statement;
    let (goal, (mut own, doubts)) = (proposition.goal, Sorts::for_goal(terms, problem, proposition));
    definitions.declare_auxiliaries(&mut own)?;
    let unknowns = sorts.of_goal(terms, problem, proposition).ok_or(Refusal::NotAnInstance(goal.equation))?;
    if !sorts.extends(&own) || !sorts.bearing_on(&unknowns, &doubts).is_empty() {
        return Err(Refusal::NotAnInstance(goal.equation));
    }
    if *problem != definitions.problem
        || goal.quantifier != Quantifier::Universal
        || !definitions.can_prove(!proposition.premises.is_empty())
    {
        return Err(Refusal::NotShown(goal.equation));
    }
    let pairs: Vec<(Term, Term)> = unknowns.iter().map(|&(unknown, _)| unknown).zip((0..).map(Term::var)).collect();
    let [lhs, rhs] = goal.equation.sides().map(|side| terms.replace_all(side, &pairs));
    let premises = proposition.premises.iter().map(|premise| premise.map(|side| terms.replace_all(side, &pairs)));
    let case = Case::new(unknowns.iter().map(|&(_, sort)| sort), premises.collect());
    Checker::new(definitions, &sorts, &claims, budget)?.conclude(terms, &case, Equation::new(lhs, rhs))?;

    let (rules, origins, system) = (&definitions.rules, definitions.origins.clone(), definitions.system.as_ref());
    Ok(Certified(Induction {
        statement,
        sorts,
        rules: rules.iter().map(|rule| rule.equation).collect(),
        conditions: rules.iter().map(|rule| rule.guard.conditions.clone()).collect(),
        origins,
        auxiliaries: definitions.auxiliaries_in(terms, &claims)?,
        derivation: system.map(|(_, derivation)| derivation.clone().into_inner()).unwrap_or_default(),
        trusted: system.is_some_and(|(system, _)| !system.trusted.is_empty()),
        claims,
    }))
}

/// Accepts that the duty's conditions cannot hold together, since they would make any two values of a new sort equal.
pub(super) fn excludes(
    terms: &mut Terms,
    definitions: &Definitions,
    duty: &Duty,
    sorts: &Sorts,
    claims: &[Claim],
    budget: &Budget,
) -> Result<(), Refusal> {
    let mut checker = Checker::new(definitions, sorts, claims, budget)?;
    let any = checker.sorts.variable("a sort that no file can name");
    let [x, y] = [0, 1].map(|offset| Term::var(duty.variables.len() as u32 + offset));
    let case = Case::new(duty.variables.iter().copied().chain([any, any]), duty.conditions.clone());
    checker.conclude(terms, &case, Equation::new(x, y))
}

/// Whether two terms differ by their constructors, whatever their other parts are.
pub(crate) fn clash(terms: &Terms, sorts: &Sorts, s: Term, t: Term) -> bool {
    let holds = |whole: Term, part: Term| {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut around = terms.walk(whole, |inner| sorts.is_constructed(terms, inner) && seen.insert(inner));
        around.any(|inner| terms.args(inner).contains(&part))
    };
    if s == t || !sorts.is_constructed(terms, s) || !sorts.is_constructed(terms, t) {
        return s != t && (holds(s, t) || holds(t, s));
    }
    let mut arguments = terms.args(s).iter().zip(terms.args(t));
    terms.head(s) != terms.head(t) || arguments.any(|(&s, &t)| deep(|| clash(terms, sorts, s, t)))
}

/// What holds within one case.
#[derive(Clone)]
struct Case {
    scope: Scope,
    /// The value of each variable of the claim.
    values: Vec<Term>,
    known: Vec<Condition>,
}

impl Case {
    fn new(sorts: impl Iterator<Item = Sort>, known: Vec<Condition>) -> Self {
        let scope: Scope = (0..).map(Term::var).zip(sorts).collect();
        Self { values: (0..scope.len() as u32).map(Term::var).collect(), scope, known }
    }

    fn knows(&self, pair: Equation, test: Test) -> bool {
        self.known.iter().any(|known| known.test == test && [pair, pair.reversed()].contains(&known.equation))
    }

    fn instance(&self, terms: &mut Terms, term: Term) -> Term {
        terms.map_variables(term, &mut |_, x| self.values.get(x as usize).copied().unwrap_or(Term::var(x)))
    }
}

struct Checker<'a> {
    definitions: &'a Definitions,
    sorts: Sorts,
    claims: &'a [Claim],
    budget: &'a Budget,
    /// The claim in hand, and the laws by which it may regroup.
    current: usize,
    laws: Vec<(crate::Op, Law)>,
}

impl<'a> Checker<'a> {
    fn new(
        definitions: &'a Definitions,
        sorts: &Sorts,
        claims: &'a [Claim],
        budget: &'a Budget,
    ) -> Result<Self, Refusal> {
        if !sorts.extends(&definitions.sorts) {
            return Err(Refusal::NotAnInstance(Equation::new(Term::var(0), Term::var(0))));
        }
        Ok(Self { definitions, sorts: sorts.clone(), claims, budget, current: 0, laws: Vec::new() })
    }

    /// Checks each claim, and that the last gives the equation in this case.
    fn conclude(&mut self, terms: &mut Terms, given: &Case, equation: Equation) -> Result<(), Refusal> {
        for (current, claim) in self.claims.iter().enumerate() {
            let case = Case::new(claim.variables.iter().copied(), claim.premises.clone());
            self.is_sensible(terms, &case, claim.equation)?;
            let stated = |&place: &usize| law(terms, &self.sorts, self.claims[..current].get(place)?);
            self.laws =
                claim.laws.iter().map(stated).collect::<Option<_>>().ok_or(Refusal::NotShown(claim.equation))?;
            self.current = current;
            self.argument(terms, &case, &claim.argument)?;
        }
        self.current = self.claims.len();
        self.is_sensible(terms, given, equation)?;
        match self.claims.len().checked_sub(1) {
            Some(last) if self.uses_claim(terms, given, last, equation)? => Ok(()),
            _ => Err(Refusal::NotShown(equation)),
        }
    }

    /// Accepts that an equation is well sorted, and that what the case assumes is so too, and total.
    fn is_sensible(&self, terms: &Terms, case: &Case, equation: Equation) -> Result<(), Refusal> {
        for &Condition { equation, test } in &case.known {
            self.fits(terms, case, equation, true)?;
            if !matches!(test, Test::Equal | Test::Different) {
                return Err(Refusal::NotAnInstance(equation));
            }
        }
        self.fits(terms, case, equation, false)
    }

    /// Accepts sides that have one sort, only the case's variables and, if `total`, only total operators.
    fn fits(&self, terms: &Terms, case: &Case, equation: Equation, total: bool) -> Result<(), Refusal> {
        self.budget.tick(u64::from(equation.size(terms)).min(terms.count() as u64))?;
        let is_defined = |side: &Term| !total || self.definitions.is_total_term(terms, *side);
        let is_sorted = Typing::within(&self.sorts, &case.scope).equate(terms, equation).is_some();
        if is_sorted && equation.sides().iter().all(is_defined) {
            Ok(())
        } else {
            Err(Refusal::NotAnInstance(equation))
        }
    }

    fn argument(&mut self, terms: &mut Terms, case: &Case, argument: &Argument) -> Result<(), Refusal> {
        match argument {
            Argument::Chain(chain) => {
                let sides = self.claims[self.current].equation.sides();
                let [lhs, rhs] = sides.map(|side| case.instance(terms, side));
                if chain.equation() != Equation::new(lhs, rhs) {
                    return Err(Refusal::NotShown(Equation::new(lhs, rhs)));
                }
                self.chain(terms, case, chain, sides.iter().all(|&side| self.definitions.is_total_term(terms, side)))
            }
            Argument::Absurd(chain) => {
                self.chain(terms, case, chain, true)?;
                let ends = chain.equation();
                let is_absurd = clash(terms, &self.sorts, ends.lhs, ends.rhs) || case.knows(ends, Test::Different);
                if is_absurd { Ok(()) } else { Err(Refusal::NotApart(ends)) }
            }
            Argument::Given { shown, then } => {
                let mut inner = case.clone();
                for chain in shown {
                    self.chain(terms, &inner, chain, true)?;
                    let Equation { lhs, rhs } = chain.equation();
                    inner.known.push(Condition::new(lhs, rhs, Test::Equal));
                    if self.sorts.is_constructed(terms, lhs) && terms.head(lhs) == terms.head(rhs) {
                        let parts = terms.args(lhs).iter().zip(terms.args(rhs));
                        inner.known.extend(parts.map(|(&s, &t)| Condition::new(s, t, Test::Equal)));
                    }
                }
                deep(|| self.argument(terms, &inner, then))
            }
            Argument::Comparison { sides, equal, different } => {
                self.fits(terms, case, *sides, true)?;
                [(Test::Equal, equal), (Test::Different, different)].into_iter().try_for_each(|(test, argument)| {
                    let mut inner = case.clone();
                    inner.known.push(Condition { equation: *sides, test });
                    deep(|| self.argument(terms, &inner, argument))
                })
            }
            Argument::Cases { on, cases } => self.cases(terms, case, *on, cases),
        }
    }

    fn cases(&mut self, terms: &mut Terms, case: &Case, on: Term, cases: &[(Term, Argument)]) -> Result<(), Refusal> {
        self.fits(terms, case, Equation::new(on, on), true)?;
        let sort = self.sorts.within(terms, &case.scope, on).filter(|&sort| !self.sorts.constructors(sort).is_empty());
        let sort = sort.ok_or(Refusal::NotCovered(on))?;
        let by_constructor: rustc_hash::FxHashMap<_, _> = cases.iter().map(|case| (terms.head(case.0), case)).collect();
        for constructor in self.sorts.constructors(sort).to_vec() {
            let (pattern, argument) = *by_constructor.get(&Some(constructor)).ok_or(Refusal::NotCovered(on))?;
            let mut inner = case.clone();
            for (&arg, part) in terms.args(*pattern).iter().zip(self.sorts.parts(constructor, sort)) {
                if !arg.is_var() || inner.scope.insert(arg, part).is_some() {
                    return Err(Refusal::NotCovered(on));
                }
            }
            if inner.scope.remove(&on).is_some() {
                let known = inner.known.iter_mut().flat_map(|known| [&mut known.equation.lhs, &mut known.equation.rhs]);
                inner
                    .values
                    .iter_mut()
                    .chain(known)
                    .for_each(|term| *term = terms.replace_all(*term, &[(on, *pattern)]));
            } else {
                inner.known.push(Condition::new(on, *pattern, Test::Equal));
            }
            deep(|| self.argument(terms, &inner, argument))?;
        }
        Ok(())
    }

    fn chain(&self, terms: &mut Terms, case: &Case, chain: &Lemma<Reason>, total: bool) -> Result<(), Refusal> {
        self.fits(terms, case, chain.equation(), total)?;
        for (from, step) in chain.terms().zip(&chain.steps) {
            self.fits(terms, case, Equation::new(from, step.to), total)?;
            let mut outcome = Err(Refusal::BadStep(from, step.to));
            for pair in differences(terms, from, step.to).into_iter().rev() {
                match self.justifies(terms, case, step.by, pair) {
                    Ok(false) => {}
                    Err(Refusal::Stopped(stop)) => return Err(stop.into()),
                    found => outcome = found.map(drop),
                }
                if outcome.is_ok() {
                    break;
                }
            }
            outcome?;
        }
        Ok(())
    }

    fn justifies(&self, terms: &mut Terms, case: &Case, reason: Reason, pair: Equation) -> Result<bool, Refusal> {
        Ok(match reason {
            Reason::Case => case.knows(pair, Test::Equal),
            Reason::Regrouping => self.fits(terms, case, pair, true).is_ok() && are_regrouped(terms, &self.laws, pair),
            Reason::Claim(place) => self.uses_claim(terms, case, place, pair)?,
            Reason::Rule(place) => match self.definitions.rules.get(place) {
                Some(rule) => {
                    !self.instances(terms, case, &rule.guard.conditions, &sides(rule.equation, pair))?.is_empty()
                }
                None => false,
            },
        })
    }

    /// Whether the equation is a well-sorted instance of a claim whose premises are known. It refuses a hypothesis that
    /// is not smaller.
    fn uses_claim(&self, terms: &mut Terms, case: &Case, place: usize, pair: Equation) -> Result<bool, Refusal> {
        let Some(claim) = self.claims.get(place) else { return Ok(false) };
        let mut instances = self.instances(terms, case, &claim.premises, &sides(claim.equation, pair))?;
        instances.retain(|instance| {
            let values: Option<Vec<Term>> = (0..claim.variables.len() as u32).map(|x| instance.get(x)).collect();
            values.is_some_and(|values| {
                values.iter().all(|&value| self.definitions.is_total_term(terms, value))
                    && Typing::within(&self.sorts, &case.scope)
                        .are_instances(terms, values.into_iter().zip(claim.variables.clone()))
            })
        });
        let is_allowed = |instance: &Substitution| {
            place < self.current || (place == self.current && self.is_smaller(terms, case, &claim.measure, instance))
        };
        match instances.iter().any(is_allowed) {
            false if !instances.is_empty() => Err(Refusal::NotSmaller(pair.lhs, pair.rhs)),
            holds => Ok(holds),
        }
    }

    /// The substitutions that match these pairs, and take each condition to one that is known.
    fn instances(
        &self,
        terms: &Terms,
        case: &Case,
        conditions: &[Condition],
        pairs: &[(Term, Term)],
    ) -> Result<Vec<Substitution>, Stop> {
        self.budget.tick(1)?;
        let Some(instance) = match_all(terms, pairs) else { return Ok(Vec::new()) };
        let Some((first, later)) = conditions.split_first() else { return Ok(vec![instance]) };
        let mut found = Vec::new();
        for known in case.known.iter().filter(|known| known.test == first.test) {
            for fact in [known.equation, known.equation.reversed()] {
                let more = [pairs, &sides(first.equation, fact)].concat();
                found.extend(deep(|| self.instances(terms, case, later, &more))?);
            }
        }
        Ok(found)
    }

    fn is_smaller(&self, terms: &mut Terms, case: &Case, measure: &Measure, instance: &Substitution) -> bool {
        match measure {
            Measure::Size(measured) => {
                let values = measured.iter().map(|&x| Some((instance.get(x)?, *case.values.get(x as usize)?)));
                values.collect::<Option<(Vec<Term>, Vec<Term>)>>().is_some_and(|(used, present)| {
                    compare_sizes(terms, &self.sorts, &used, &present) == Some(Ordering::Less)
                })
            }
            &Measure::Call(call) => {
                let claim = Case::new(self.claims[self.current].variables.iter().copied(), Vec::new());
                let (present, used) = (case.instance(terms, call), terms.substitute(call, instance));
                let known = Known { sorts: &self.sorts, assumed: &case.known };
                self.fits(terms, &claim, Equation::new(call, call), true).is_ok()
                    && self.definitions.later_calls(terms, known, present).contains(&used)
            }
            Measure::LeftSide => false,
        }
    }
}

fn sides(pattern: Equation, instance: Equation) -> [(Term, Term); 2] {
    [(pattern.lhs, instance.lhs), (pattern.rhs, instance.rhs)]
}

/// The pairs of subterms, each both ways round, outside which the two terms are the same.
pub(crate) fn differences(terms: &Terms, mut s: Term, mut t: Term) -> Vec<Equation> {
    let mut pairs = Vec::new();
    loop {
        pairs.extend([Equation::new(s, t), Equation::new(t, s)]);
        let differing: Vec<_> = terms.args(s).iter().zip(terms.args(t)).filter(|(a, b)| a != b).collect();
        match differing[..] {
            [(&a, &b)] if terms.head(s) == terms.head(t) => (s, t) = (a, b),
            _ => return pairs,
        }
    }
}
