//! Path orders with an unknown precedence, argument filter and weights (Codish and others 2012; Yamada, Kusakari and
//! Sakabe 2015).

use batsat::Lit;
use rustc_hash::FxHashMap;

use super::constraints::{Constraints, Node};
use super::{Encoding, Maxima, Ranges, by_operator, polynomials};
use crate::certificate::termination::{PathOrder, ReductionPair, Status};
use crate::sat::formula::Formula;
use crate::sat::unary::Unary;
use crate::term::deep;
use crate::termination::limits::PRECEDENCE_LEVELS;
use crate::{Budget, Stop};

struct Operator {
    precedence: Unary,
    is_collapsed: Lit,
    /// By argument, whether it is compared. A collapsed operator keeps exactly one.
    keeps: Vec<Lit>,
    /// By turn and argument, whether that argument is compared at that turn.
    turns: Vec<Vec<Lit>>,
    /// By turn, whether some argument has it.
    has_turn: Vec<Lit>,
}

/// A literal that is true exactly if one of these is. At most one of them may be.
fn the_one(formula: &mut Formula, literals: &[Lit]) -> Lit {
    let some = formula.any(literals.iter().copied());
    literals.iter().for_each(|&literal| formula.clause(&[!literal, some]));
    formula.at_most_one(literals);
    some
}

impl Operator {
    fn new(formula: &mut Formula, arity: usize, levels: usize) -> Self {
        let turns: Vec<Vec<Lit>> = (0..arity).map(|_| (0..arity).map(|_| formula.fresh()).collect()).collect();
        let has_turn: Vec<Lit> = turns.iter().map(|turn| the_one(formula, turn)).collect();
        let keeps = (0..arity).map(|at| the_one(formula, &Vec::from_iter(turns.iter().map(|turn| turn[at])))).collect();
        has_turn.windows(2).for_each(|pair| formula.clause(&[pair[0], !pair[1]]));
        let is_collapsed = if arity > 0 { formula.fresh() } else { formula.no() };
        for (turn, &has) in has_turn.iter().enumerate().take(2) {
            formula.clause(&[!is_collapsed, if turn == 0 { has } else { !has }]);
        }
        Self { precedence: Unary::unknown(formula, 0, levels as i32 - 1), is_collapsed, keeps, turns, has_turn }
    }
}

pub(super) struct Unknowns<'a> {
    nodes: &'a [Node],
    operators: Vec<Operator>,
    weights: Option<polynomials::Unknowns<'a>>,
    precedences: FxHashMap<(usize, usize), [Lit; 2]>,
    comparisons: FxHashMap<(usize, usize), [Lit; 2]>,
}

impl<'a> Unknowns<'a> {
    pub(super) fn new(
        formula: &mut Formula,
        constraints: &'a Constraints,
        weights: Option<(Maxima, Ranges)>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let weights =
            weights.map(|(maxima, ranges)| polynomials::Unknowns::new(formula, constraints, maxima, ranges, false));
        let (levels, mut operators) = (constraints.arities.len().min(PRECEDENCE_LEVELS), Vec::new());
        for (op, &arity) in constraints.arities.iter().enumerate() {
            budget.tick((arity as u64).saturating_pow(3))?;
            let operator = Operator::new(formula, arity, levels);
            for (weights, at) in weights.iter().flat_map(|weights| (0..arity).map(move |at| (weights, at))) {
                let regards = weights.regards(formula, op, at);
                formula.clause(&[!operator.keeps[at], regards]);
                formula.clause(&[!operator.is_collapsed, !regards, operator.keeps[at]]);
                weights.surplus(formula, op, at).for_each(|more| formula.clause(&[!operator.is_collapsed, !more]));
            }
            operators.push(operator);
        }
        let (precedences, comparisons) = Default::default();
        Ok(Self { nodes: &constraints.nodes, operators, weights, precedences, comparisons })
    }

    fn precedence(&mut self, formula: &mut Formula, f: usize, g: usize) -> [Lit; 2] {
        if f == g {
            return [formula.yes(), formula.no()];
        }
        *self.precedences.entry((f, g)).or_insert_with(|| {
            [0, 1].map(|margin| {
                let mut clauses = Vec::new();
                self.operators[f].precedence.exceeding(formula, &self.operators[g].precedence, margin, &mut clauses);
                formula.implying(clauses)
            })
        })
    }

    fn lexicographic(
        &mut self,
        formula: &mut Formula,
        (f, ss): (usize, &[usize]),
        (g, ts): (usize, &[usize]),
        budget: &Budget,
    ) -> Result<[Lit; 2], Stop> {
        let (shared, no) = (ss.len().min(ts.len()), formula.no());
        let has = |op: &Operator, turn: usize| op.has_turn.get(turn).copied().unwrap_or(no);
        let is_over = !has(&self.operators[g], shared);
        let mut rest = [is_over, has(&self.operators[f], shared)];
        for turn in (0..shared).rev() {
            let (here, own) = ([formula.fresh(), formula.fresh()], has(&self.operators[f], turn));
            formula.clause(&[!here[0], own, !has(&self.operators[g], turn)]);
            formula.clause(&[!here[1], own]);
            for (i, j) in
                (0..ss.len()).flat_map(|i| (0..ts.len()).map(move |j| (i, j))).filter(|(i, j)| f != g || i == j)
            {
                let [weak, strict] = self.compare(formula, ss[i], ts[j], budget)?;
                let (a, b) = (!self.operators[f].turns[turn][i], !self.operators[g].turns[turn][j]);
                for kind in 0..2 {
                    formula.clause(&[!here[kind], a, b, weak, strict]);
                    formula.clause(&[!here[kind], a, b, rest[kind], strict]);
                }
            }
            rest = here;
        }
        Ok(rest)
    }

    /// The comparison of two different terms of equal weight.
    fn by_path(&mut self, formula: &mut Formula, s: usize, t: usize, budget: &Budget) -> Result<[Lit; 2], Stop> {
        let (nodes, no) = (self.nodes, formula.no());
        let parts = |term: usize| match &nodes[term] {
            Node::Application(op, arguments) => Some((*op, &arguments[..])),
            Node::Variable(_) => None,
        };
        if parts(s).is_none() && parts(t).is_none() {
            return Ok([no; 2]);
        }
        let result = [formula.fresh(), if parts(s).is_some() { formula.fresh() } else { no }];
        let collapsed = [s, t].map(|term| parts(term).map_or(no, |(op, _)| self.operators[op].is_collapsed));
        let (mut by_argument, mut above_arguments) = (Vec::new(), Vec::new());
        for (f, (i, &argument)) in parts(s).into_iter().flat_map(|(f, ss)| ss.iter().enumerate().map(move |a| (f, a))) {
            let (below, keeps) = (self.compare(formula, argument, t, budget)?, self.operators[f].keeps[i]);
            (0..2).for_each(|kind| formula.clause(&[!result[kind], !collapsed[0], !keeps, below[kind]]));
            by_argument.push(formula.all([keeps, below[0]]));
        }
        for (g, (j, &argument)) in parts(t).into_iter().flat_map(|(g, ts)| ts.iter().enumerate().map(move |a| (g, a))) {
            let (below, keeps) = (self.compare(formula, s, argument, budget)?, self.operators[g].keeps[j]);
            (0..2).for_each(|kind| formula.clause(&[!result[kind], !collapsed[1], !keeps, below[kind]]));
            above_arguments.push([!keeps, below[1]]);
        }
        let (by_argument, above_arguments) = (formula.any(by_argument), formula.implying(above_arguments));
        let by_root = match (parts(s), parts(t)) {
            (Some(left), Some(right)) => {
                let [weak, strict] = self.precedence(formula, left.0, right.0);
                let arguments = self.lexicographic(formula, left, right, budget)?;
                arguments.map(|rest| formula.implying([[above_arguments, no], [weak, no], [strict, rest]]))
            }
            (None, Some((g, _))) => {
                let is_least = !self.operators[g].precedence.at_least(formula, 1);
                [formula.all([is_least, above_arguments]), no]
            }
            _ => [no; 2],
        };
        (0..2)
            .for_each(|kind| formula.clause(&[!result[kind], collapsed[0], collapsed[1], by_argument, by_root[kind]]));
        Ok(result)
    }
}

impl Encoding for Unknowns<'_> {
    fn compare(&mut self, formula: &mut Formula, s: usize, t: usize, budget: &Budget) -> Result<[Lit; 2], Stop> {
        if s == t {
            return Ok([formula.yes(), formula.no()]);
        }
        if let Some(&known) = self.comparisons.get(&(s, t)) {
            return Ok(known);
        }
        let mut result = deep(|| self.by_path(formula, s, t, budget))?;
        if let Some(weights) = &mut self.weights {
            let [weak, strict] = weights.compare(formula, s, t, budget)?;
            result = result.map(|by_path| formula.implying([[weak, formula.no()], [strict, by_path]]));
        }
        formula.charge(budget)?;
        self.comparisons.insert((s, t), result);
        Ok(result)
    }

    fn regards(&self, formula: &Formula, op: usize, argument: usize) -> Lit {
        let by_weight = self.weights.as_ref().map(|weights| weights.regards(formula, op, argument));
        by_weight.unwrap_or(self.operators[op].keeps[argument])
    }

    fn order(&self, formula: &Formula) -> ReductionPair {
        let statuses = self.operators.iter().map(|operator| {
            let chosen = |turn: &Vec<Lit>| turn.iter().position(|&literal| formula.value(literal));
            let arguments: Vec<usize> = operator.turns.iter().filter_map(chosen).collect();
            match formula.value(operator.is_collapsed) {
                true => Status::Collapsed(arguments[0]),
                false => {
                    Status::Kept { precedence: operator.precedence.value(formula).unwrap_or(0) as usize, arguments }
                }
            }
        });
        let weights = self.weights.as_ref().map(|weights| weights.polynomials(formula));
        ReductionPair::PathOrder(PathOrder { statuses: by_operator(statuses), weights })
    }
}
