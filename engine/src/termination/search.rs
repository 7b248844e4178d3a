//! Grows a proof tree: each open leaf gets the first processor of a round that applies.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Memo;
use super::memo::Attempt;
use super::processors::Edges;
use super::strategy::{Round, Stage};
use crate::certificate::termination::{Level, Processor, Subproblem, Traced, Tree};
use crate::check::termination::estimate::Estimates;
use crate::check::termination::tree::{unflattened, without_theories};
use crate::term::deep;
use crate::{Budget, Equation, Op, Stop, Term, Terms};

pub(super) struct Search<'a> {
    /// The caller's arena.
    pub(super) given: &'a Terms,
    /// The arena of the proof.
    pub(super) terms: Terms,
    /// For a term of the proof, the caller's term that it stands for.
    pub(super) written: FxHashMap<Term, Term>,
    pub(super) marks: BTreeMap<Op, Op>,
    pub(super) estimates: Estimates,
    pub(super) edges: Edges,
    /// The last rules that could not be shown locally confluent.
    pub(super) not_confluent: Arc<[Traced]>,
    pub(super) memo: &'a mut Memo,
    pub(super) is_parallel: bool,
    /// Why a leaf was left open before its round was over.
    pub(super) stop: Option<Stop>,
}

impl Tree {
    pub(super) fn leaf(problem: Subproblem) -> Self {
        Self { problem, processor: Processor::Open, children: Vec::new() }
    }

    /// The problems that are left to show.
    pub(super) fn open(&self) -> impl Iterator<Item = &Subproblem> {
        self.nodes().filter(|node| node.processor == Processor::Open).map(|node| &node.problem)
    }

    pub(super) fn is_closed(&self) -> bool {
        self.open().next().is_none()
    }
}

impl<'a> Search<'a> {
    pub(super) fn new(given: &'a Terms, rules: &[Equation], memo: &'a mut Memo, is_parallel: bool) -> Self {
        let (mut terms, mut copies) = (without_theories(given.signature()), FxHashMap::default());
        rules.iter().for_each(|rule| _ = unflattened(&mut terms, given, rule.rhs, &mut copies));
        let written = copies.into_iter().map(|(written, copy)| (copy, written)).collect();
        let (marks, estimates, edges, not_confluent) = Default::default();
        Self { given, terms, written, marks, estimates, edges, not_confluent, memo, is_parallel, stop: None }
    }

    /// Whether no left side has a defined operator below its root, as in a functional program.
    pub(super) fn is_constructor_system(&self, problem: &Subproblem) -> bool {
        let patterns = problem.strict.iter().map(|rule| rule.equation.lhs);
        let defined: FxHashSet<Op> = patterns.clone().filter_map(|lhs| self.terms.head(lhs)).collect();
        let below = self.terms.operators(patterns.flat_map(|lhs| self.terms.args(lhs)).copied());
        !below.iter().any(|op| defined.contains(op))
    }

    /// Works on the open leaves, and says whether all are closed. A costly round stops at the first that resists.
    pub(super) fn grow(&mut self, tree: &mut Tree, round: &Round, budget: &Budget) -> bool {
        if tree.processor == Processor::Open {
            *tree = self.solve(tree.problem.clone(), round, 0, budget);
            return tree.is_closed();
        }
        let mut is_closed = true;
        for child in &mut tree.children {
            if is_closed || round.visits_all {
                is_closed &= deep(|| self.grow(child, round, budget));
            }
        }
        is_closed
    }

    /// A tree for the problem, after so many passes of transformations. What the round or the budget does not reach
    /// is left open.
    pub(super) fn solve(&mut self, problem: Subproblem, round: &Round, passes: usize, budget: &Budget) -> Tree {
        if problem.strict.is_empty() {
            return Tree { problem, processor: Processor::Empty, children: Vec::new() };
        }
        for &stage in if problem.level == Level::Rules { round.rules } else { round.pairs } {
            match deep(|| self.apply(stage, &problem, round, passes, budget)) {
                Ok(None) => {}
                Ok(Some(tree)) => return tree,
                Err(stop) => {
                    self.stop = Some(stop);
                    break;
                }
            }
        }
        Tree::leaf(problem)
    }

    fn apply(
        &mut self,
        stage: Stage,
        problem: &Subproblem,
        round: &Round,
        passes: usize,
        budget: &Budget,
    ) -> Result<Option<Tree>, Stop> {
        budget.tick(problem.strict.len() as u64)?;
        budget.fit(self.terms.bytes())?;
        let progress = match stage {
            Stage::Uncurrying => self.uncurrying(problem, budget)?,
            Stage::DependencyPairs => self.dependency_pairs(problem, budget)?,
            Stage::Bounds => self.bounds(problem, round.steps, budget)?,
            Stage::Graph => self.graph(problem, budget)?,
            Stage::Subterm => self.subterm(problem, budget)?,
            Stage::SizeChange => self.size_change(problem, budget)?,
            Stage::Innermost => self.innermost(problem, budget)?,
            Stage::UsableRules => self.usable_rules(problem, budget)?,
            Stage::Ranking if passes == 0 => self.ranking(problem, round.steps, budget)?,
            Stage::Ordering => self.ordering(problem, round.steps, budget)?,
            Stage::Modulo(&stage) if !problem.laws.is_empty() => {
                return self.apply(stage, problem, round, passes, budget);
            }
            Stage::Ranking | Stage::Modulo(_) => None,
            Stage::Orders(templates) | Stage::MonotoneOrders(templates) => {
                let is_monotone = matches!(stage, Stage::MonotoneOrders(_));
                let attempts = templates.iter().map(|&template| Attempt { template, is_monotone, steps: round.steps });
                self.reduction_pair(problem, &Vec::from_iter(attempts), budget)?
            }
            Stage::Modules(round) => return self.modules(problem, round, budget),
            Stage::Transformations => return self.transform(problem, round, passes, budget),
        };
        let Some((processor, problems)) = progress else { return Ok(None) };
        let (mut children, mut is_closed) = (Vec::new(), true);
        for child in problems {
            let is_worthwhile = is_closed || (round.visits_all && passes == 0);
            children.push(if is_worthwhile { self.solve(child, round, passes, budget) } else { Tree::leaf(child) });
            is_closed &= children.last().is_some_and(Tree::is_closed);
        }
        Ok(Some(Tree { problem: problem.clone(), processor, children }))
    }
}
