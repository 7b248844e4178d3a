//! Checks that ordered rewriting by some equations gives ground terms unique results, and that it
//! joins the axioms. Two ground terms with different normal forms then differ in a model.
//!
//! A variable that only a right side has stands for the least constant: if any instance of a
//! direction decreases a term, that one does.

use super::refutation::is_plain;
use super::total_order::Admissible;
use super::{Certified, Refusal, proof::is_step};
use crate::certificate::{Refutation, Saturated, Statement};
use crate::term::ac::fresh_variable;
use crate::term::matching::matches;
use crate::term::unflattened::{laws, nested};
use crate::term::unification::most_general_unifier;
use crate::term::{Args, deep};
use crate::{Budget, Equation, Stop, Substitution, Term, Terms};

/// Accepts that a ground instance of the goal does not follow from the axioms and the laws of their operators.
pub(crate) fn separated(
    given: &mut Terms,
    statement: Statement,
    evidence: Saturated,
    budget: &Budget,
) -> Result<Certified<Refutation>, Refusal> {
    is_plain(given, &statement)?;
    let Saturated { mut terms, equations, order, least, constants, definitions } = evidence;
    let terms = &mut terms;
    let order = Admissible::new(terms, &order, budget)
        .filter(|order| order.is_least(terms, least) && is_free_copy(terms, given))
        .ok_or(Refusal::NotAnOrdering)?;
    let directions = equations.iter().flat_map(|&equation| [equation, equation.reversed()]).collect();
    let mut system = Ordered { directions, order, least, budget };
    let axioms =
        statement.problem.axioms.iter().map(|axiom| axiom.equation.sides().map(|side| nested(terms, given, side)));
    let mut axioms: Vec<[Term; 2]> = axioms.collect();
    axioms.extend(laws(terms, given.signature()));
    axioms.extend(definitions.iter().map(|&(name, term)| [name, term]));
    for [lhs, rhs] in axioms {
        system.join(terms, Equation::new(lhs, rhs))?;
    }
    for outer in system.directions.clone() {
        for inner in system.directions.clone() {
            system.join_overlaps(terms, outer, inner)?;
        }
    }
    let goal = statement.proposition.goal.equation;
    let fixing: Substitution = constants.iter().filter_map(|&(constant, x)| Some((x.as_var()?, constant))).collect();
    let [s, t] = goal.sides().map(|side| {
        let side = nested(terms, given, side);
        terms.substitute(side, &fixing)
    });
    let forms = [system.normalize(terms, s, false)?, system.normalize(terms, t, false)?];
    if forms[0] == forms[1] || !terms.is_ground(s) || !terms.is_ground(t) {
        return Err(Refusal::NotApart(goal));
    }
    let unfolded = forms.map(|form| terms.replace_all(form, &definitions));
    let normal_forms = with_variables(given, terms, unfolded, constants).ok_or(Refusal::NotApart(goal))?;
    Ok(Certified(Refutation { statement, values: Vec::new(), normal_forms, trusted: false, model: None }))
}

/// Whether the arena's operators begin with the given ones.
fn is_free_copy(terms: &Terms, given: &Terms) -> bool {
    let (own, given) = (terms.signature(), given.signature());
    own.len() >= given.len() && given.ops().all(|op| own.arity(op) == given.arity(op))
}

/// Two ground terms in the problem's arena: with the goal's variables for their constants, and unused
/// variables for the other constants that the problem lacks.
fn with_variables(
    given: &mut Terms,
    terms: &mut Terms,
    sides: [Term; 2],
    mut constants: Vec<(Term, Term)>,
) -> Option<Equation> {
    let unused = constants.iter().filter_map(|(_, variable)| variable.as_var()).max().map_or(0, |last| last + 1);
    let foreign = terms.operators(sides).into_iter().filter(|op| op.index() >= given.signature().len());
    for (op, variable) in foreign.zip(unused..) {
        let constant = (terms.signature().arity(op) == 0).then(|| terms.app(op, &[]))?;
        if constants.iter().all(|&(known, _)| known != constant) {
            constants.push((constant, Term::var(variable)));
        }
    }
    let [lhs, rhs] = sides.map(|side| terms.replace_all(side, &constants));
    Some(Equation::new(lhs, rhs).imported(given, terms))
}

struct Ordered<'a> {
    directions: Vec<Equation>,
    order: Admissible<'a>,
    least: Term,
    budget: &'a Budget,
}

impl Ordered<'_> {
    /// Joins each critical pair of two directions, but for those where a step can never decrease.
    fn join_overlaps(&mut self, terms: &mut Terms, outer: Equation, inner: Equation) -> Result<(), Refusal> {
        let offset = fresh_variable(terms, &outer.sides());
        let [from, to] = inner.sides().map(|side| terms.map_variables(side, &mut |_, x| Term::var(x + offset)));
        self.budget.tick(terms.size(outer.lhs).into())?;
        for (site, position) in
            terms.subterms(outer.lhs).zip(0..).filter(|(site, _)| !site.is_var()).collect::<Vec<_>>()
        {
            let Some(unifier) = most_general_unifier(terms, site, from) else { continue };
            let replaced = terms.replace(outer.lhs, position, to);
            let [peak, s, t] = [outer.lhs, replaced, outer.rhs].map(|term| terms.substitute(term, &unifier));
            if !self.order.greater(terms, s, peak, None)? && !self.order.greater(terms, t, peak, None)? {
                self.join(terms, Equation::new(s, t))?;
            }
        }
        Ok(())
    }

    /// Accepts a pair each of whose ground instances joins.
    fn join(&mut self, terms: &mut Terms, pair: Equation) -> Result<(), Refusal> {
        if self.joins(terms, pair, false)? {
            return Ok(());
        }
        // Each variable gets a level: 0 is the least constant, and higher levels are greater terms.
        let variables = variables(terms, pair);
        let mut levels = vec![0; variables.len()];
        loop {
            self.budget.tick(1)?;
            if levels.iter().all(|&level| level <= 1 || levels.contains(&(level - 1))) {
                let value = |level: u32| level.checked_sub(1).map_or(self.least, Term::var);
                let case: Substitution = variables.iter().zip(&levels).map(|(&x, &level)| (x, value(level))).collect();
                let [s, t] = pair.sides().map(|side| terms.substitute(side, &case));
                if !self.joins(terms, Equation::new(s, t), true)? {
                    return Err(Refusal::NotJoinable(pair));
                }
            }
            let Some(place) = levels.iter().position(|&level| (level as usize) < variables.len()) else {
                return Ok(());
            };
            levels[..place].fill(0);
            levels[place] += 1;
        }
    }

    fn joins(&mut self, terms: &mut Terms, pair: Equation, assuming: bool) -> Result<bool, Stop> {
        let (s, t) = (self.normalize(terms, pair.lhs, assuming)?, self.normalize(terms, pair.rhs, assuming)?);
        // A ground instance of an equation is trivial, or decreases one way or the other.
        for &direction in &self.directions {
            if s == t || is_step(terms, s, t, direction, self.budget)? {
                return Ok(true);
            }
        }
        Ok(s == t)
    }

    fn normalize(&mut self, terms: &mut Terms, mut term: Term, assuming: bool) -> Result<Term, Stop> {
        'rewriting: loop {
            self.budget.tick(1 + self.directions.len() as u64 / 4)?;
            self.budget.fit(terms.bytes())?;
            let mut args = Args::from_slice(terms.args(term));
            for arg in &mut args {
                *arg = deep(|| self.normalize(terms, *arg, assuming))?;
            }
            term = terms.with_args(term, &args);
            for direction in &self.directions {
                let Some(bound) = matches(terms, direction.lhs, term) else { continue };
                let reduct = terms.map_variables(direction.rhs, &mut |_, x| bound.get(x).unwrap_or(self.least));
                if self.order.greater(terms, term, reduct, assuming.then_some(self.least))? {
                    term = reduct;
                    continue 'rewriting;
                }
            }
            return Ok(term);
        }
    }
}

/// The variables of both sides, in rising order.
fn variables(terms: &Terms, equation: Equation) -> Vec<u32> {
    let mut variables = [terms.variables(equation.lhs), terms.variables(equation.rhs)].concat();
    variables.sort_unstable();
    variables.dedup();
    variables
}
