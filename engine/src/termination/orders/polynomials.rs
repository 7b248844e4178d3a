//! Linear and max polynomials with unknown coefficients (Fuhs and others 2007 and 2008).
//!
//! A negative constant is cut off at 0. That is estimated from below on the left and from above on the right
//! (Hirokawa and Middeldorp 2007).

use std::rc::Rc;

use batsat::Lit;

use super::constraints::{Constraints, Node};
use super::{Encoding, Maxima, Ranges, by_operator};
use crate::certificate::termination::{Linear, Polynomials, ReductionPair};
use crate::sat::formula::Formula;
use crate::sat::unary::{Arithmetic, Bound, Unary};
use crate::term::deep;
use crate::termination::limits::MOST_FORMS;
use crate::{Budget, Stop};

struct Function {
    constant: Unary,
    coefficients: Vec<Unary>,
    /// For a maximum, what is added to each argument.
    offsets: Option<Vec<Unary>>,
}

/// A linear polynomial. The value of a term is the maximum of some.
#[derive(Clone)]
struct Form {
    constant: Unary,
    coefficients: Vec<(u32, Unary)>,
}

impl Form {
    fn constant(constant: &Unary) -> Self {
        Self { constant: constant.clone(), coefficients: Vec::new() }
    }

    fn times(&self, arithmetic: &mut Arithmetic, factor: &Unary) -> Self {
        let coefficients = self.coefficients.iter().map(|(x, own)| (*x, arithmetic.product(factor, own))).collect();
        Self { constant: arithmetic.product(factor, &self.constant), coefficients }
    }

    fn plus(&self, arithmetic: &mut Arithmetic, other: &Self) -> Self {
        let mut coefficients = self.coefficients.clone();
        for (variable, added) in &other.coefficients {
            match coefficients.iter_mut().find(|own| own.0 == *variable) {
                Some(own) => own.1 = arithmetic.sum(&own.1, added),
                None => coefficients.push((*variable, added.clone())),
            }
        }
        Self { constant: arithmetic.sum(&self.constant, &other.constant), coefficients }
    }

    /// Literals that imply that this lower bound is at least the other, upper one, and that it is greater.
    fn compare(&self, formula: &mut Formula, other: &Self) -> [Lit; 2] {
        let (zero, mut clauses) = (Unary::constant(formula, 0), Vec::new());
        for (variable, needed) in &other.coefficients {
            let own = self.coefficients.iter().find(|own| own.0 == *variable).map_or(&zero, |own| &own.1);
            own.exceeding(formula, needed, 0, &mut clauses);
        }
        self.constant.exceeding(formula, &other.constant, 0, &mut clauses);
        let weak = formula.implying(clauses.drain(..));
        clauses.push([weak, formula.no()]);
        self.constant.exceeding(formula, &other.constant, 1, &mut clauses);
        [weak, formula.implying(clauses)]
    }
}

pub(super) struct Unknowns<'a> {
    nodes: &'a [Node],
    ranges: Ranges,
    functions: Vec<Function>,
    /// By term, its lower bound and its upper one.
    values: Vec<[Option<Rc<[Form]>>; 2]>,
}

impl<'a> Unknowns<'a> {
    pub(super) fn new(
        formula: &mut Formula,
        constraints: &'a Constraints,
        maxima: Maxima,
        ranges: Ranges,
        is_monotone: bool,
    ) -> Self {
        let duplicating = if maxima == Maxima::Duplicating { constraints.duplicating() } else { Vec::new() };
        let (low, high) = ranges.constant;
        let functions = constraints.arities.iter().enumerate().map(|(op, &arity)| {
            let is_maximum = arity > 1 && (maxima == Maxima::All || duplicating.get(op) == Some(&true));
            let mut unknowns = |low, high| Vec::from_iter((0..arity).map(|_| Unary::unknown(formula, low, high)));
            let coefficients = unknowns(is_monotone.into(), ranges.coefficient);
            let offsets = is_maximum.then(|| unknowns(low, high));
            let constant = Unary::unknown(formula, if arity == 0 || is_maximum { 0 } else { low }, high);
            Function { constant, coefficients, offsets }
        });
        let values = vec![[None, None]; constraints.nodes.len()];
        Self { nodes: &constraints.nodes, ranges, functions: functions.collect(), values }
    }

    fn value(&mut self, formula: &mut Formula, term: usize, bound: Bound, budget: &Budget) -> Result<Rc<[Form]>, Stop> {
        if let Some(known) = &self.values[term][bound as usize] {
            return Ok(known.clone());
        }
        let zero = Unary::constant(formula, 0);
        let (op, arguments) = match &self.nodes[term] {
            Node::Application(op, arguments) => (*op, arguments),
            Node::Variable(x) => {
                return Ok([Form { constant: zero, coefficients: vec![(*x, Unary::constant(formula, 1))] }].into());
            }
        };
        let arguments = arguments.iter().map(|&argument| deep(|| self.value(formula, argument, bound, budget)));
        let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
        let arithmetic = &mut Arithmetic { formula, bound, greatest: self.ranges.value };
        let function = &self.functions[op];
        let mut forms = vec![Form::constant(&function.constant)];
        for (index, argument) in arguments.iter().enumerate() {
            let scaled =
                Vec::from_iter(argument.iter().map(|form| form.times(arithmetic, &function.coefficients[index])));
            if let Some(offsets) = &function.offsets {
                for form in &scaled {
                    let form = form.plus(arithmetic, &Form::constant(&offsets[index]));
                    match form.coefficients.is_empty() {
                        true => forms[0].constant = arithmetic.maximum(&forms[0].constant, &form.constant),
                        false => forms.push(form),
                    }
                }
            } else {
                let sums = forms.iter().flat_map(|sum| scaled.iter().map(move |form| (sum, form)));
                forms = sums.map(|(sum, form)| sum.plus(arithmetic, form)).collect();
            }
            budget.tick(forms.iter().map(|form| 1 + form.coefficients.len() as u64).sum())?;
            arithmetic.formula.charge(budget)?;
            if forms.len() > MOST_FORMS {
                return Err(Stop::Steps);
            }
        }
        for form in forms.iter_mut().filter(|_| self.ranges.constant.0 < 0) {
            if bound == Bound::Upper || form.coefficients.is_empty() {
                form.constant = arithmetic.maximum(&form.constant, &zero);
            }
        }
        Ok(self.values[term][bound as usize].insert(forms.into()).clone())
    }

    /// Literals that are true where an operator adds to the value of an argument, or multiplies it.
    pub(super) fn surplus(&self, formula: &Formula, op: usize, argument: usize) -> impl Iterator<Item = Lit> + use<> {
        let Function { constant, coefficients, offsets } = &self.functions[op];
        let offset = offsets.as_ref().map(|offsets| offsets[argument].at_least(formula, 1));
        [constant.at_least(formula, 1), coefficients[argument].at_least(formula, 2)].into_iter().chain(offset)
    }

    pub(super) fn polynomials(&self, formula: &Formula) -> Polynomials {
        let value = |unknown: &Unary| unknown.value(formula).unwrap_or(0);
        let functions = self.functions.iter().map(|function| {
            let coefficients: Vec<u32> = function.coefficients.iter().map(|unknown| value(unknown) as u32).collect();
            let mut constant = value(&function.constant);
            let Some(offsets) = &function.offsets else { return vec![Linear { constant, coefficients }] };
            let (mut forms, zeros) = (Vec::new(), vec![0; offsets.len()]);
            for (index, offset) in offsets.iter().map(value).enumerate() {
                if coefficients[index] == 0 {
                    constant = constant.max(offset);
                } else {
                    forms.push(Linear { constant: offset, coefficients: zeros.clone() });
                    forms.last_mut().into_iter().for_each(|form| form.coefficients[index] = coefficients[index]);
                }
            }
            let is_needed = forms.iter().all(|form| form.constant < constant);
            forms.extend(is_needed.then_some(Linear { constant, coefficients: zeros }));
            forms
        });
        Polynomials { functions: by_operator(functions) }
    }
}

impl Encoding for Unknowns<'_> {
    fn compare(&mut self, formula: &mut Formula, s: usize, t: usize, budget: &Budget) -> Result<[Lit; 2], Stop> {
        let (left, right) =
            (self.value(formula, s, Bound::Lower, budget)?, self.value(formula, t, Bound::Upper, budget)?);
        let mut covered = Vec::new();
        for small in right.iter() {
            let options: Vec<[Lit; 2]> = left.iter().map(|large| large.compare(formula, small)).collect();
            covered.push([0, 1].map(|kind| formula.any(options.iter().map(|option| option[kind]))));
            formula.charge(budget)?;
        }
        Ok([0, 1].map(|kind| formula.all(covered.iter().map(|form| form[kind]))))
    }

    fn regards(&self, formula: &Formula, op: usize, argument: usize) -> Lit {
        self.functions[op].coefficients[argument].at_least(formula, 1)
    }

    fn order(&self, formula: &Formula) -> ReductionPair {
        ReductionPair::Polynomials(self.polynomials(formula))
    }
}
