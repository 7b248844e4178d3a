//! Sets apart the rules that share no operator with the rest. The rest may then allow the switch to innermost.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use crate::certificate::termination::{Processor, Subproblem, Traced, Tree};
use crate::check::termination::processors::modules::{is_plain, is_tame};
use crate::termination::search::Search;
use crate::termination::strategy::Round;
use crate::{Budget, Stop};

impl Search<'_> {
    /// A whole proof of both parts by the round, if the rules fall apart.
    pub(in crate::termination) fn modules(
        &mut self,
        problem: &Subproblem,
        round: &Round,
        budget: &Budget,
    ) -> Result<Option<Tree>, Stop> {
        if !is_plain(problem) {
            return Ok(None);
        }
        let (terms, mut linked) = (&self.terms, UnionFind::<usize>::new(self.terms.signature().len()));
        for rule in &problem.strict {
            budget.tick(u64::from(rule.equation.size(terms)).pow(2))?;
            let ops = terms.operators(rule.equation.sides());
            ops.windows(2).for_each(|pair| _ = linked.union(pair[0].index(), pair[1].index()));
        }
        let module = |rule: &Traced| terms.head(rule.equation.lhs).map(|op| linked.find(op.index()));
        let wild: FxHashSet<_> =
            problem.strict.iter().filter(|rule| !is_tame(terms, rule.equation)).map(module).collect();
        let (any, tame): (Vec<Traced>, Vec<Traced>) =
            problem.strict.iter().partition(|rule| wild.contains(&module(rule)));
        if any.is_empty() || tame.is_empty() {
            return Ok(None);
        }
        let children = [any, tame].map(|rules| self.solve(problem.with_strict(rules), round, 0, budget)).into();
        Ok(Some(Tree { problem: problem.clone(), processor: Processor::Modules, children }).filter(Tree::is_closed))
    }
}
