//! The clauses that say that tables of given sizes are a countermodel.
//!
//! Each instance of a subterm has one literal for each element, of which exactly one is true. Instances are
//! shared, so a law costs a power of the size for its variables, and none for its nesting.

use std::collections::BTreeMap;

use batsat::Lit;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::limits::CLAUSE_COST;
use super::{Requirements, symmetry};
use crate::certificate::model::{Element, Model};
use crate::check::model::Implication;
use crate::problem::ordering::Registry;
use crate::sat::clauses::Clauses;
use crate::sat::theory::Theories;
use crate::term::deep;
use crate::{Budget, Equation, Op, Stop, Term, Terms, Theory};

/// What an instance of a term evaluates to.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Value {
    Known(usize),
    /// The place of its literals.
    Unknown(usize),
}

type Values = SmallVec<[Value; 3]>;

/// Something that holds on all values of its variables.
#[derive(Clone, Copy)]
enum Law {
    Given(usize),
    Associative(Op),
}

pub(super) struct Encoding {
    clauses: Clauses,
    /// The domains with their sizes, and the tables with no values.
    model: Model,
    unknowns: Vec<Vec<Lit>>,
    /// An application to known values is a cell of a table.
    applications: FxHashMap<(Op, Values), Value>,
    witnesses: BTreeMap<Term, Value>,
    /// The instances that have no clauses yet. The goal comes after them.
    pending: std::iter::Peekable<Box<dyn Iterator<Item = (Law, Vec<Element>)> + Send>>,
    has_goal: bool,
    /// The steps of work that the budget has not been told of.
    debt: u64,
    memory: usize,
}

impl Encoding {
    pub(super) fn new(terms: &Terms, requirements: &Requirements, sizes: &[usize], memory: usize) -> Self {
        let mut model = requirements.outline.clone();
        model.domains.iter_mut().zip(sizes).for_each(|(domain, &size)| domain.size = size);
        let given = requirements
            .laws
            .iter()
            .enumerate()
            .map(|(place, (_, domains))| (Law::Given(place), domains.values().copied().collect()));
        let sums = model.tables.iter().filter(|(op, _)| terms.signature().theory(**op) == Theory::Ac);
        let laws = given.chain(sums.map(|(&op, table)| (Law::Associative(op), vec![table.result; 3])));
        let instances: Vec<_> = laws
            .map(|(law, domains): (Law, Vec<usize>)| model.tuples(&domains).map(move |tuple| (law, tuple)))
            .collect();
        let pending: Box<dyn Iterator<Item = _> + Send> = Box::new(instances.into_iter().flatten());
        let mut encoding = Self {
            clauses: Clauses::default(),
            model,
            unknowns: Vec::new(),
            applications: FxHashMap::default(),
            witnesses: BTreeMap::new(),
            pending: pending.peekable(),
            has_goal: false,
            debt: 0,
            memory,
        };
        encoding.add_cells(terms, requirements);
        encoding
    }

    /// Makes the goal's witnesses and the cells of the tables, and breaks the symmetry among their values.
    fn add_cells(&mut self, terms: &Terms, requirements: &Requirements) {
        let mut cells = Vec::new();
        for (&variable, &domain) in requirements.refuted.iter().flat_map(|(_, domains)| domains) {
            let value = self.choice(domain);
            self.witnesses.insert(variable, value);
            cells.push(symmetry::Cell { args: Vec::new(), domain, literals: self.literals(value, domain) });
        }
        for (op, table) in self.model.tables.clone() {
            for args in self.model.tuples(&table.args) {
                let key = cell(terms, op, &args);
                if !self.applications.contains_key(&key) {
                    let value = self.choice(table.result);
                    self.applications.insert(key, value);
                    cells.push(symmetry::Cell {
                        args,
                        domain: table.result,
                        literals: self.literals(value, table.result),
                    });
                }
            }
        }
        symmetry::number_by_first_use(&mut self.clauses, &self.model.domains, cells);
    }

    /// Adds the clauses that are missing, and solves them.
    pub(super) fn solve(
        &mut self,
        terms: &Terms,
        requirements: &Requirements,
        budget: &Budget,
    ) -> Result<Option<Model>, Stop> {
        while let Some((law, tuple)) = self.pending.peek().cloned() {
            let known = tuple.iter().map(|element| Value::Known(element.number));
            match law {
                Law::Given(place) => {
                    let (law, domains) = &requirements.laws[place];
                    self.require(terms, law, &domains.keys().copied().zip(known).collect(), budget)?;
                }
                Law::Associative(op) => self.associate(terms, op, &known.collect::<Values>(), budget)?,
            }
            self.pending.next();
        }
        if let Some((goal, _)) = requirements.refuted.as_ref().filter(|_| !self.has_goal) {
            let witnesses = self.witnesses.clone();
            for &premise in &goal.premises {
                self.require(terms, &premise.into(), &witnesses, budget)?;
            }
            let fails = Implication { premises: goal.conclusion.into_iter().collect(), conclusion: None, sort: None };
            self.require(terms, &fails, &witnesses, budget)?;
            self.has_goal = true;
        }
        let is_found = self.clauses.solve(&mut Theories::new(&Registry::default()), &[], budget)?;
        Ok(is_found.then(|| self.decode(terms, requirements)))
    }

    fn decode(&self, terms: &Terms, requirements: &Requirements) -> Model {
        let number = |value: Value| match value {
            Value::Known(number) => number,
            Value::Unknown(place) => self.unknowns[place].iter().position(|&lit| self.clauses.value(lit)).unwrap_or(0),
        };
        let mut model = self.model.clone();
        for (&op, table) in &mut model.tables {
            let value = |args: Vec<Element>| number(self.applications[&cell(terms, op, &args)]);
            table.values = self.model.tuples(&table.args).map(value).collect();
        }
        for (&variable, &domain) in requirements.refuted.iter().flat_map(|(_, domains)| domains) {
            model.assignment.insert(variable, Element { domain, number: number(self.witnesses[&variable]) });
        }
        model
    }

    fn add(&mut self, clause: &[Lit]) {
        self.debt += CLAUSE_COST;
        self.clauses.add(clause);
    }

    fn unknown(&mut self, domain: usize) -> Value {
        self.unknowns.push((0..self.model.domains[domain].size).map(|_| self.clauses.fresh()).collect());
        Value::Unknown(self.unknowns.len() - 1)
    }

    /// An unknown that the solver is free to choose.
    fn choice(&mut self, domain: usize) -> Value {
        let value = self.unknown(domain);
        let literals = self.literals(value, domain);
        self.add(&literals);
        for (place, &one) in literals.iter().enumerate() {
            literals[..place].iter().for_each(|&other| self.add(&[!one, !other]));
        }
        value
    }

    /// The literal that says that the value is this element.
    fn is(&self, value: Value, number: usize) -> Lit {
        match value {
            Value::Known(known) => self.clauses.constant(known == number),
            Value::Unknown(place) => self.unknowns[place][number],
        }
    }

    fn literals(&self, value: Value, domain: usize) -> Vec<Lit> {
        (0..self.model.domains[domain].size).map(|number| self.is(value, number)).collect()
    }

    /// The elements that a value may be.
    fn range(&self, value: Value) -> std::ops::Range<usize> {
        match value {
            Value::Known(number) => number..number + 1,
            Value::Unknown(place) => 0..self.unknowns[place].len(),
        }
    }

    fn require(
        &mut self,
        terms: &Terms,
        law: &Implication,
        values: &BTreeMap<Term, Value>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut sides = |equation: Equation| {
            Ok::<_, Stop>([
                self.value(terms, equation.lhs, values, budget)?,
                self.value(terms, equation.rhs, values, budget)?,
            ])
        };
        let premises = law.premises.iter().map(|&premise| sides(premise)).collect::<Result<Vec<_>, Stop>>()?;
        let conclusion = law.conclusion.map(sides).transpose()?;
        let mut unless = Vec::new();
        for [one, other] in premises {
            let differ = self.clauses.fresh();
            self.range(one).for_each(|number| self.add(&[!differ, !self.is(one, number), !self.is(other, number)]));
            unless.push(differ);
        }
        match conclusion {
            Some(sides) => self.equate(sides, &unless),
            None => self.add(&unless),
        }
        Ok(())
    }

    fn associate(&mut self, terms: &Terms, op: Op, tuple: &[Value], budget: &Budget) -> Result<(), Stop> {
        let mut sum = |x: Value, y: Value| self.apply(terms, op, Values::from_slice(&[x, y]), budget);
        let (first, last) = (sum(tuple[0], tuple[1])?, sum(tuple[1], tuple[2])?);
        let sides = [sum(first, tuple[2])?, sum(tuple[0], last)?];
        self.equate(sides, &[]);
        Ok(())
    }

    fn equate(&mut self, [left, right]: [Value; 2], unless: &[Lit]) {
        for (one, other) in [(left, right), (right, left)].into_iter().filter(|_| left != right) {
            for number in self.range(one) {
                self.add(&[unless, &[!self.is(one, number), self.is(other, number)]].concat());
            }
        }
    }

    fn value(
        &mut self,
        terms: &Terms,
        term: Term,
        values: &BTreeMap<Term, Value>,
        budget: &Budget,
    ) -> Result<Value, Stop> {
        budget.tick(1)?;
        let Some(op) = terms.head(term) else { return Ok(values[&term]) };
        let mut args = Values::new();
        for &arg in terms.args(term) {
            if args.len() == terms.signature().arity(op) {
                // A flattened sum.
                args = Values::from_slice(&[self.apply(terms, op, args, budget)?]);
            }
            args.push(deep(|| self.value(terms, arg, values, budget))?);
        }
        self.apply(terms, op, args, budget)
    }

    /// For each choice of the arguments, the result is that of the cell which they choose.
    fn apply(&mut self, terms: &Terms, op: Op, args: Values, budget: &Budget) -> Result<Value, Stop> {
        budget.tick(1 + std::mem::take(&mut self.debt))?;
        let key = application(terms, op, args);
        if let Some(&known) = self.applications.get(&key) {
            return Ok(known);
        }
        if self.clauses.bytes() > self.memory {
            return Err(Stop::Memory);
        }
        let result = self.unknown(self.model.tables[&op].result);
        let mut choices = vec![Values::new()];
        for &arg in &key.1 {
            let longer = |chosen: &Values, number| chosen.iter().copied().chain([Value::Known(number)]).collect();
            choices =
                choices.iter().flat_map(|chosen| self.range(arg).map(move |number| longer(chosen, number))).collect();
        }
        for chosen in choices {
            let mut clause: SmallVec<[Lit; 6]> =
                key.1.iter().zip(&chosen).map(|(&arg, &number)| !self.is(arg, self.range(number).start)).collect();
            let cell = self.applications[&application(terms, op, chosen)];
            for number in self.range(result) {
                for (one, other) in [(cell, result), (result, cell)] {
                    clause.truncate(key.1.len());
                    clause.extend([!self.is(one, number), self.is(other, number)]);
                    self.add(&clause);
                }
            }
        }
        self.applications.insert(key, result);
        Ok(result)
    }
}

/// The application that is one cell of the operator's table.
fn cell(terms: &Terms, op: Op, args: &[Element]) -> (Op, Values) {
    application(terms, op, args.iter().map(|arg| Value::Known(arg.number)).collect())
}

/// The one way to write an application, where the operator commutes.
fn application(terms: &Terms, op: Op, mut args: Values) -> (Op, Values) {
    if terms.signature().theory(op) != Theory::Free {
        args.sort_unstable();
    }
    (op, args)
}
