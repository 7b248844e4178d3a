//! Conjectures that no stuck case suggests, such as the general law of an accumulator.
//!
//! Small terms over the operators of the goal are evaluated on random values. Two that always agree make a
//! conjecture, and so do two that agree wherever a small premise holds (Claessen, Smallbone and Hughes 2010).
//!
//! Invariant: a term is built only from the first terms of their classes.

use rustc_hash::FxHashMap;

use super::evaluation::Halt;
use super::limits::{
    EXPLORED_STEPS, EXPLORED_TERMS, EXPLORED_VALUE, OPERATORS, PREMISE_SIZE, PREMISE_TRIALS, TRIALS, VARIABLES,
};
use super::{Conjecture, Prover};
use crate::problem::sorts::Sort;
use crate::term::Args;
use crate::{Budget, Condition, Equation, Op, Stop, Term, Test};

/// An operator at one instance of its profile.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Symbol {
    pub(super) op: Op,
    pub(super) args: Vec<Sort>,
    pub(super) result: Sort,
}

/// A term's value in each trial.
type Trials = [Term; TRIALS];

/// The terms met so far, one for each sort and behaviour, from the smallest.
#[derive(Default)]
struct Classes {
    all: Vec<(Term, Sort, Trials)>,
    by_values: FxHashMap<(Sort, Trials), Term>,
    by_size: FxHashMap<(Sort, u32), Vec<usize>>,
    met: usize,
}

impl Classes {
    /// The earlier term that has these values. If there is none, this one starts a class.
    fn meet(&mut self, term: Term, size: u32, sort: Sort, values: Trials) -> Option<Term> {
        self.met += 1;
        let first = *self.by_values.entry((sort, values)).or_insert(term);
        if first == term {
            self.by_size.entry((sort, size)).or_default().push(self.all.len());
            self.all.push((term, sort, values));
        }
        (first != term).then_some(first)
    }
}

impl Prover {
    /// The total operators that a goal and some further ones depend on, with the sums and constructors of their sorts, the least first.
    pub(super) fn symbols(&mut self, goal: &Conjecture, further: &[Op]) -> Vec<Symbol> {
        let sorts = &self.shapes.sorts;
        let mut ops = self.definitions.closure(&[&self.terms.operators(goal.terms()), further].concat());
        let own: Vec<Sort> = ops
            .iter()
            .filter_map(|&op| sorts.profile(op))
            .flat_map(|profile| profile.args.iter().chain([&profile.result]))
            .copied()
            .collect();
        let is_sum = |(op, profile): (Op, &crate::sorts::Profile)| {
            let is_own = !sorts.has_variables(profile.result) && own.contains(&profile.result);
            (is_own
                && !self.definitions.auxiliaries.contains(&op)
                && profile.args == [profile.result; 2]
                && self.definitions.used_by(&[op]).all(|used| sorts.is_constructor(used)))
            .then_some(op)
        };
        let sums: Vec<Op> = sorts.profiles().filter_map(is_sum).take(2).collect();
        ops.extend(own.iter().flat_map(|&sort| sorts.constructors(sort).iter().take(OPERATORS)).chain(&sums));
        ops.retain(|&op| self.definitions.is_total(op) && !self.is_abbreviation(op));
        ops.sort_by_key(|&op| self.precedence(op));
        ops.dedup();

        let fixed = own.iter().filter(|&&sort| !sorts.has_variables(sort));
        let mut elements: Vec<Sort> =
            goal.variables.iter().chain(fixed).flat_map(|&sort| sorts.arguments(sort)).copied().collect();
        elements.extend(goal.variables.first().filter(|_| elements.is_empty()));
        let variables: Vec<Sort> = sorts.all().filter(|&sort| sorts.is_variable(sort)).collect();
        let mut symbols: Vec<Symbol> = Vec::new();
        for (op, element) in
            ops.into_iter().take(OPERATORS).flat_map(|op| (0..elements.len().max(1)).map(move |element| (op, element)))
        {
            let sorts = &mut self.shapes.sorts;
            let Some(profile) = sorts.profile(op).cloned() else { continue };
            let chosen = variables.iter().filter_map(|&variable| Some((variable, *elements.get(element)?))).collect();
            let args = profile.args.iter().map(|&arg| sorts.instance(arg, &chosen)).collect();
            let symbol = Symbol { op, args, result: sorts.instance(profile.result, &chosen) };
            symbols.extend((!symbols.contains(&symbol)).then_some(symbol));
        }
        symbols
    }

    /// Whether the operator always unfolds, or only chooses among its arguments as `if` does.
    fn is_abbreviation(&self, op: Op) -> bool {
        let rules = || self.definitions.rules_of(op).iter().map(|&place| &self.definitions.rules[place]);
        let is_general = |rule: &crate::Rule| {
            rule.guard.is_empty()
                && self.terms.size(rule.equation.lhs) as usize == 1 + self.terms.variables(rule.equation.lhs).len()
                && !self.is_branch(rule.equation.rhs)
        };
        rules().any(is_general)
            || (rules().count() > 0
                && self.terms.signature().arity(op) > 2
                && rules().all(|rule| rule.equation.rhs.is_var()))
    }

    /// The conjectures whose larger side has a size in this range, from the smallest, and whether there may be larger ones.
    pub(super) fn explore(
        &mut self,
        symbols: &[Symbol],
        sizes: [u32; 2],
        budget: &Budget,
    ) -> Result<(Vec<(u32, Conjecture)>, bool), Stop> {
        self.tidy();
        let mut sorts: Vec<Sort> = symbols.iter().flat_map(|symbol| &symbol.args).copied().collect();
        sorts.sort_unstable();
        sorts.dedup();
        let (mut classes, mut found) = (Classes::default(), Vec::new());
        for (variable, sort) in (0..).map(Term::var).zip(sorts.into_iter().flat_map(|sort| [sort; VARIABLES])) {
            let values = (0..TRIALS).map(|trial| self.source(budget).random(sort, 2 + 4 * trial / TRIALS));
            if let Some(Ok(values)) = values.collect::<Result<Option<Vec<Term>>, Stop>>()?.map(Trials::try_from) {
                classes.meet(variable, 1, sort, values);
            }
        }
        for size in 1..=sizes[1] {
            let mut alike = Vec::new();
            for symbol in symbols {
                self.apply_everywhere(&mut classes, symbol, size, &mut alike, budget)?;
            }
            found.extend(alike.into_iter().filter(|_| size >= sizes[0]).map(|equation| (size, equation, None)));
        }
        found.extend(self.under_premises(&classes, sizes, budget)?);

        let (mut conjectures, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for (size, equation, premise) in found {
            budget.tick(16 * u64::from(size))?;
            let conjecture = self.conjecture(Some(equation), premise.as_slice()).filter(|new| seen.insert(new.clone()));
            conjectures.extend(conjecture.map(|conjecture| (size, conjecture)));
        }
        conjectures.sort_by_key(|(size, one)| {
            (*size, one.premises.len(), std::cmp::Reverse(one.variables.len()), one.size(&self.terms))
        });
        Ok((conjectures, classes.met < EXPLORED_TERMS))
    }

    /// Builds each application of the symbol that has this size, and notes those that behave like an earlier term.
    fn apply_everywhere(
        &mut self,
        classes: &mut Classes,
        symbol: &Symbol,
        size: u32,
        found: &mut Vec<Equation>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        // Lists of arguments, each with the size that the remaining ones must make up.
        let mut partial: Vec<(Vec<usize>, u32)> = vec![(Vec::new(), size - 1)];
        // The laws of a connective need no lemma, since a few cases show them. So it is applied only to calls.
        let is_connective = symbol.args.iter().chain([&symbol.result]).all(|&sort| self.shapes.is_enumeration(sort));
        let least = if is_connective { 2 } else { 1 };
        for (place, &sort) in symbol.args.iter().enumerate() {
            for (chosen, room) in std::mem::take(&mut partial) {
                let later = (symbol.args.len() - place - 1) as u32;
                for own in least.max(if later == 0 { room } else { 1 })..=room.saturating_sub(later) {
                    let args = classes.by_size.get(&(sort, own)).map_or(&[][..], Vec::as_slice);
                    budget.tick(1 + args.len() as u64)?;
                    let args = args.iter().take(EXPLORED_TERMS.saturating_sub(partial.len()));
                    partial.extend(args.map(|&arg| ([&chosen[..], &[arg]].concat(), room - own)));
                }
            }
        }
        'terms: for (args, _) in
            partial.into_iter().filter(|(_, room)| *room == 0).take(EXPLORED_TERMS.saturating_sub(classes.met))
        {
            budget.fit(self.evaluator.values.bytes() + 2 * size_of_val(&classes.all[..]))?;
            let mut values = [Term::var(0); TRIALS];
            // The last trials have the largest values, so they show soonest that a term grows too fast.
            for (trial, value) in values.iter_mut().enumerate().rev() {
                let given: Args = args.iter().map(|&arg| classes.all[arg].2[trial]).collect();
                match self.evaluator.apply(&self.terms, symbol.op, &given, EXPLORED_STEPS, budget) {
                    Ok(result) if self.evaluator.values.size(result) <= EXPLORED_VALUE => *value = result,
                    Err(Halt::Stopped(stop)) => return Err(stop),
                    _ => continue 'terms,
                }
            }
            let term = self.terms.app(symbol.op, &args.iter().map(|&arg| classes.all[arg].0).collect::<Args>());
            let first = classes.meet(term, size, symbol.result, values);
            found.extend(
                first
                    .map(|first| Equation::new(term, first))
                    .filter(|alike| alike.is_rule(&self.terms) || alike.reversed().is_rule(&self.terms)),
            );
        }
        Ok(())
    }

    /// The terms that are a variable or a constant wherever a small test of their variables has one outcome. Such a
    /// conjecture counts as if it had the symbols of the test too, but for one.
    fn under_premises(
        &mut self,
        classes: &Classes,
        sizes: [u32; 2],
        budget: &Budget,
    ) -> Result<Vec<(u32, Equation, Option<Condition>)>, Stop> {
        let (terms, mut found) = (&self.terms, Vec::new());
        let atoms: Vec<_> = classes.all.iter().filter(|(term, ..)| terms.size(*term) == 1).collect();
        for (test, sort, outcomes) in
            classes.all.iter().filter(|(term, ..)| (2..=PREMISE_SIZE).contains(&terms.size(*term)))
        {
            let is_outcome = |term: Term| terms.head(term).is_some_and(|op| self.shapes.opposite(op).is_some());
            let is_plain = terms.args(*test).iter().all(|arg| arg.is_var())
                && !atoms.iter().any(|(arg, own, _)| own == sort && terms.args(*test).contains(arg));
            for (outcome, _, values) in
                atoms.iter().filter(|(term, own, _)| is_plain && own == sort && is_outcome(*term))
            {
                let met: Vec<usize> = (0..TRIALS).filter(|&trial| outcomes[trial] == values[trial]).collect();
                for (term, sort, own) in classes.all.iter().filter(|_| met.len() >= PREMISE_TRIALS) {
                    budget.tick(1)?;
                    let size = terms.size(*term) + terms.size(*test) - 1;
                    if !(sizes[0]..=sizes[1]).contains(&size)
                        || term == test
                        || !terms.has_variables_of(*term, *test)
                        || term.is_var()
                    {
                        continue;
                    }
                    let alike = atoms.iter().find(|(_, other, values)| {
                        other == sort && met.iter().all(|&trial| values[trial] == own[trial])
                    });
                    let premise = Condition::new(*test, *outcome, Test::Equal);
                    found.extend(alike.map(|(atom, ..)| (size, Equation::new(*term, *atom), Some(premise))));
                }
            }
        }
        Ok(found)
    }
}
