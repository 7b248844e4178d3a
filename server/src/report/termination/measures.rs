//! What gets smaller in one step of a proof, in words and formulas.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use revels_engine::termination::TerminationProof;
use revels_engine::termination::evidence::{
    Level, PathOrder, Polynomials, Processor, Ranking, ReductionPair, Semiring, Status, Subproblem, Tree,
};
use revels_engine::{Equation, Op, Term, Terms};

use super::formulas::{expression, linear, matrix, maximum, ordinal, sum};
use super::parameters::Parameters;
use super::{listed, printer};
use crate::spec::Spec;

pub(super) struct Measures<'a> {
    spec: &'a Spec,
    /// The proof's arena, which grows by the terms that are shown.
    terms: RefCell<Terms>,
    unmarked: BTreeMap<Op, Op>,
    parameters: Parameters<'a>,
}

impl<'a> Measures<'a> {
    pub(super) fn new(spec: &'a Spec, proof: &TerminationProof, unmarked: BTreeMap<Op, Op>) -> Self {
        Self {
            spec,
            terms: RefCell::new(Terms::clone(&proof.terms)),
            unmarked,
            parameters: Parameters::new(spec, proof),
        }
    }

    /// A call without its mark. That of an AC operator goes around the whole sum.
    fn plain(&self, call: Term) -> Term {
        let terms = &mut *self.terms.borrow_mut();
        match (terms.head(call).and_then(|op| self.unmarked.get(&op)), &terms.args(call).to_vec()[..]) {
            (Some(&op), &[whole]) if terms.signature().arity(op) == 2 => whole,
            (Some(&op), arguments) => terms.app(op, arguments),
            _ => call,
        }
    }

    pub(super) fn pair(&self, pair: Equation) -> String {
        let [lhs, rhs] = pair.sides().map(|side| self.plain(side));
        printer(self.spec, &self.terms.borrow()).rule(Equation::new(lhs, rhs))
    }

    fn name(&self, op: Op) -> String {
        self.terms.borrow().signature().name(*self.unmarked.get(&op).unwrap_or(&op)).to_owned()
    }

    /// A line for each operator: itself applied to variables, and what `formula` makes of their names.
    fn table(&self, ops: impl IntoIterator<Item = Op>, formula: impl Fn(Op, &[String]) -> Option<String>) -> String {
        let mut ops = Vec::from_iter(ops);
        ops.sort_by_key(|op| !self.unmarked.contains_key(op));
        let lines = ops.into_iter().filter_map(|op| {
            let variables: Vec<Term> = (0..self.terms.borrow().signature().arity(op) as u32).map(Term::var).collect();
            let applied = self.terms.borrow_mut().app(op, &variables);
            let (shown, terms) = (self.plain(applied), self.terms.borrow());
            let names = self.parameters.of(*self.unmarked.get(&op).unwrap_or(&op));
            let named = printer(self.spec, &terms).with_names(names.unwrap_or_default()).over(&[shown]);
            let formula = formula(op, &Vec::from_iter(variables.iter().map(|&variable| named.term(variable))))?;
            Some(match self.unmarked.contains_key(&op) {
                true if shown.is_var() => {
                    format!("the call of {} on the sum {} is {formula}", self.name(op), named.term(shown))
                }
                true => format!("the call {} is {formula}", named.term(shown)),
                false => format!("{} is {formula}", named.term(shown)),
            })
        });
        listed("  ", Vec::from_iter(lines).into_iter())
    }

    /// The operators in those arguments of the oriented rules and pairs that count.
    fn relevant(&self, rules: impl Iterator<Item = Equation>, regards: impl Fn(Op, usize) -> bool) -> BTreeSet<Op> {
        let (terms, mut found) = (self.terms.borrow(), BTreeSet::new());
        let mut pending: Vec<Term> = rules.flat_map(Equation::sides).collect();
        while let Some(term) = pending.pop() {
            let Some(op) = terms.head(term) else { continue };
            found.insert(op);
            pending.extend(terms.args(term).iter().enumerate().filter(|&(at, _)| regards(op, at)).map(|(_, &t)| t));
        }
        found
    }

    /// "the first argument of f", for those of the operators that the file has, if there are any.
    fn arguments(&self, chosen: &BTreeMap<Op, usize>) -> String {
        let is_own = |op: &Op| self.unmarked.get(op).unwrap_or(op).index() < self.spec.terms.signature().len();
        let shown = chosen.iter().filter(|(op, _)| is_own(op) || !chosen.keys().any(is_own));
        let phrases: Vec<String> = shown.map(|(&op, &at)| format!("{} of {}", ordinal(at), self.name(op))).collect();
        match &phrases[..] {
            [first, others @ ..] if !others.is_empty() => format!("{first}, passed on as {},", others.join(" and as ")),
            _ => phrases.concat(),
        }
    }

    fn polynomials(&self, ops: &BTreeSet<Op>, order: &Polynomials) -> String {
        self.table(ops.iter().copied(), |op, names| Some(maximum(order.functions.get(&op)?, names)))
    }

    /// The one argument that each call is measured by, if it is so.
    fn projection(&self, ops: &BTreeSet<Op>, order: &Polynomials) -> Option<BTreeMap<Op, usize>> {
        let mut constants = BTreeSet::new();
        let argument = |&op: &Op| {
            let [only] = &order.functions.get(&op)?[..] else { return None };
            constants.insert(only.constant);
            let at = only.coefficients.iter().position(|&c| c > 0)?;
            (only.coefficients.iter().sum::<u32>() == 1 && only.constant >= 0).then_some((op, at))
        };
        let chosen: BTreeMap<Op, usize> =
            ops.iter().filter(|op| self.unmarked.contains_key(op)).map(argument).collect::<Option<_>>()?;
        let is_sum = |op: &Op| {
            self.terms.borrow().signature().arity(*op) != self.terms.borrow().signature().arity(self.unmarked[op])
        };
        (constants.len() == 1 && !chosen.keys().any(is_sum)).then_some(chosen)
    }

    fn path_order(&self, ops: &BTreeSet<Op>, order: &PathOrder) -> String {
        let statuses = self.table(ops.iter().copied(), |op, names| {
            Some(match order.statuses.get(&op)? {
                Status::Collapsed(at) => names[*at].clone(),
                Status::Kept { precedence, arguments } if arguments.is_empty() => format!("at level {precedence}"),
                Status::Kept { precedence, arguments } => {
                    let compared = Vec::from_iter(arguments.iter().map(|&at| names[at].as_str()));
                    format!("at level {precedence}, and compares {}", compared.join(", then "))
                }
            })
        });
        match &order.weights {
            None => format!("gets smaller in the lexicographic path order in which\n{statuses}"),
            Some(weights) => {
                let weights = self.polynomials(ops, weights);
                format!(
                    "gets smaller in the weighted path order that first compares by\n{weights}and in which\n{statuses}"
                )
            }
        }
    }

    fn order(&self, node: &Tree, order: &ReductionPair, usable: Option<&[usize]>) -> String {
        let (problem, weak) = (&node.problem, Vec::from_iter(node.problem.weak_rules()));
        let used = usable.map_or(weak.clone(), |usable| usable.iter().map(|&rule| weak[rule]).collect());
        let ops =
            self.relevant(problem.strict.iter().map(|rule| rule.equation).chain(used), |op, at| order.regards(op, at));
        let is_on_rules = problem.level == Level::Rules
            || node.children.iter().all(|own| own.problem.strict.len() == problem.strict.len());
        let subject = if is_on_rules { "no rule makes a term greater, and here it" } else { "the call" };
        let measured = "gets smaller, when terms are measured so:\n";
        match order {
            ReductionPair::Polynomials(order) => match self.projection(&ops, order).filter(|_| !is_on_rules) {
                Some(chosen) => {
                    let others = ops.iter().copied().filter(|op| !chosen.contains_key(op)).collect();
                    format!("{} {measured}{}", self.arguments(&chosen), self.polynomials(&others, order))
                }
                None => format!("{subject} {measured}{}", self.polynomials(&ops, order)),
            },
            ReductionPair::Products(order) => {
                let table = self.table(ops, |op, names| {
                    let product =
                        |factors: &[usize]| Vec::from_iter(factors.iter().map(|&at| names[at].as_str())).join("*");
                    Some(sum(order
                        .functions
                        .get(&op)?
                        .iter()
                        .map(|own| (own.coefficient.into(), product(&own.factors)))))
                });
                format!("{subject} {measured}{table}")
            }
            ReductionPair::Matrices(order) => {
                let table = self.table(ops, |op, names| {
                    let function = order.functions.get(&op)?;
                    let parts = function
                        .coefficients
                        .iter()
                        .zip(names.iter().map(String::as_str))
                        .chain([(&function.constant, "")]);
                    let parts = parts.filter(|(entries, _)| entries.iter().any(Option::is_some));
                    let parts: Vec<String> = parts.map(|(entries, name)| matrix(order, entries) + name).collect();
                    Some(if parts.is_empty() { matrix(order, &function.constant) } else { parts.join(" + ") })
                });
                let kind = if order.semiring == Semiring::Arctic {
                    "arctic vectors, in which + is the maximum"
                } else {
                    "vectors"
                };
                format!("{subject} gets smaller, when terms are measured by {kind}:\n{table}")
            }
            ReductionPair::PathOrder(order) => format!("{subject} {}", self.path_order(&ops, order)),
            _ => format!("{subject} gets smaller"),
        }
    }

    fn ranking(&self, problem: &Subproblem, ranking: &Ranking, is_split: bool) -> String {
        let ranks = self.table(ranking.ranks.keys().copied(), |op, names| {
            Some(linear(ranking.ranks[&op].constant, ranking.ranks[&op].coefficients.iter().copied(), names))
        });
        let ops = self.relevant(problem.strict.iter().map(|pair| pair.equation), |op, _| {
            ranking.model.contains_key(&op) || self.unmarked.contains_key(&op)
        });
        let model = self.table(ops, |op, names| Some(expression(ranking.model.get(&op)?, names)));
        let bound = if is_split {
            "and the tests bound it in other calls, so one kind of call ends"
        } else {
            "and the tests on the way keep it above a bound"
        };
        format!("this number gets smaller, {bound}:\n{ranks}when terms are read as numbers so:\n{model}")
    }

    /// Why what this node removes can happen only finitely often.
    pub(super) fn reason(&self, node: &Tree) -> String {
        let text = match &node.processor {
            Processor::Graph { .. } => "no call that is left can lead back here".to_owned(),
            Processor::Subterm { projection } => format!("{} gets smaller", self.arguments(projection)),
            Processor::SizeChange { .. } => {
                "the arguments change places, but along every cycle of these calls one of them gets smaller".to_owned()
            }
            Processor::ReductionPair { order, usable } => self.order(node, order, usable.as_deref()),
            Processor::Ranking(ranking) => self.ranking(&node.problem, ranking, node.children.len() > 1),
            Processor::Bounds(automaton) => {
                let bound = automaton.transitions.iter().map(|transition| transition.height).max().unwrap_or(0);
                format!(
                    "if each step makes its result one higher than the lowest operator that it needs, no height exceeds {bound}"
                )
            }
            Processor::Ordering(ordering) => {
                let (terms, kind) = (self.terms.borrow(), ordering.kind.name());
                let added = ordering.beyond(&Default::default(), terms.signature());
                let with = crate::report::ordering::extender(&printer(self.spec, &terms), &added);
                format!(
                    "the left side is greater under `ordering {kind}`{}{with}",
                    if with.is_empty() { "" } else { ", with " }
                )
            }
            _ => String::new(),
        };
        text.trim_end().to_owned()
    }
}
