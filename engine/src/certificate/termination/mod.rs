//! Proofs of termination, as trees in the dependency pair framework (Giesl, Thiemann, Schneider-Kamp
//! and Falke 2006).
//!
//! Each node holds a [`Subproblem`], and the [`Processor`] that reduces it to those of its children.

mod arithmetic;
mod automaton;
mod orders;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use arithmetic::{Expression, Rank, Ranking};
pub use automaton::{Automaton, Transition};
pub use orders::{
    Affine, Entry, Linear, Matrices, Monomial, PathOrder, Polynomials, Products, ReductionPair, Semiring, Status,
};

use crate::{Equation, Op, Ordering, Strategy, Term, Terms};

/// That rules terminate, and why.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TerminationProof {
    /// The rules that terminate, in the caller's arena.
    pub rules: Vec<Equation>,
    /// Rules that may be used between those any number of times. Usually there are none.
    pub relative: Vec<Equation>,
    /// Which rewritings end.
    pub strategy: Strategy,
    /// The arena of `tree`. Its signature is the caller's, without theories, followed by the proof's own operators.
    pub terms: Arc<Terms>,
    /// The proof.
    pub tree: Tree,
    /// For a problem with guards, how `rules` stand for it.
    pub unravelling: Option<Arc<super::Unravelling>>,
}

impl PartialEq for TerminationProof {
    fn eq(&self, other: &Self) -> bool {
        (&self.rules, &self.relative, self.strategy, &self.tree)
            == (&other.rules, &other.relative, other.strategy, &other.tree)
    }
}

impl Eq for TerminationProof {}

/// A subproblem has no infinite rewriting if those of the children have none.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tree {
    /// What is shown here.
    pub problem: Subproblem,
    /// Why it is enough to show the children's problems.
    pub processor: Processor,
    /// The proofs of what remains.
    pub children: Vec<Tree>,
}

impl Tree {
    /// Every node, in preorder.
    pub fn nodes(&self) -> impl Iterator<Item = &Tree> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|node| pending.extend(node.children.iter().rev())))
    }
}

/// A call in the user's rules: a subterm of a right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Call {
    /// The place of the rule.
    pub rule: usize,
    /// The subterm, in the caller's arena.
    pub term: Term,
}

/// A rule or a dependency pair, with where it comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Traced {
    /// Its two sides.
    pub equation: Equation,
    /// The call that it descends from; for a rule, the whole right side. It is for people, and is not checked.
    pub origin: Option<Call>,
    /// Whether its variables are still those of that call's rule.
    pub keeps_variables: bool,
}

/// Where the strict rules of a subproblem apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    /// Anywhere in a term.
    Rules,
    /// At the root, as dependency pairs. Only minimal chains count: those whose arguments terminate.
    Pairs,
}

/// The claim that no rewriting uses the strict rules infinitely often.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Subproblem {
    /// Whether `strict` are rules or pairs.
    pub level: Level,
    /// What must be used only finitely often.
    pub strict: Vec<Traced>,
    /// The rules that may be used in between.
    pub weak: Arc<[Traced]>,
    /// Associativity and commutativity, as further weak rules that are never removed.
    pub laws: Arc<[Equation]>,
    /// A step is allowed only if no argument of its redex holds an instance of one of these. There are
    /// none, or else the rewriting is innermost, and every left side is among them.
    pub redexes: Arc<[Term]>,
}

impl Subproblem {
    /// Whether only innermost rewritings count.
    pub fn is_innermost(&self) -> bool {
        !self.redexes.is_empty()
    }

    /// The weak rules, and then the laws. A proof names them by their places here.
    pub fn weak_rules(&self) -> impl Iterator<Item = Equation> {
        self.weak.iter().map(|rule| rule.equation).chain(self.laws.iter().copied())
    }

    /// The same problem with other strict rules.
    pub(crate) fn with_strict(&self, strict: Vec<Traced>) -> Self {
        let Self { level, weak, laws, redexes, .. } = self;
        Self { level: *level, strict, weak: weak.clone(), laws: laws.clone(), redexes: redexes.clone() }
    }
}

/// That argument `from` of a pair's left side holds argument `to` of its right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Descent {
    /// The argument on the left, from 0.
    pub from: usize,
    /// The argument on the right, from 0.
    pub to: usize,
    /// Whether it is a proper subterm.
    pub is_strict: bool,
}

/// One step of a proof. A `pair` is a place among the strict rules, and a `position` is a subterm's number in
/// the preorder of that pair's right side.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Processor {
    /// Nothing is shown. No checked proof has this.
    Open,
    /// There is no strict rule.
    Empty,
    /// This reduction ordering orients every rule, or every pair and usable rule.
    Ordering(Box<Ordering>),
    /// The rules fall into two parts with no operator in common, of which the second neither copies a variable nor gives
    /// just one (Middeldorp 1989).
    Modules,
    /// Applications of `apply` to an operator become operators of their own (Hirokawa, Middeldorp and Zankl 2013).
    Uncurrying {
        /// The binary operator that applies a function.
        apply: Op,
        /// For an operator, those that stand for it with one more argument, two more, and so on.
        applied: BTreeMap<Op, Vec<Op>>,
    },
    /// The heights that steps give to operators are bounded (Geser, Hofbauer, Waldmann and Zantema 2007).
    Bounds(Automaton),
    /// From rules to their dependency pairs (Arts and Giesl 2000).
    DependencyPairs {
        /// The marked copy of each defined operator. That of an AC operator takes the whole sum as one argument.
        marks: BTreeMap<Op, Op>,
    },
    /// Each cycle of the dependency graph lies within one component.
    Graph {
        /// The pairs of each component, and whether it has a cycle and so a child. No edge leads to an earlier one.
        components: Vec<(Vec<usize>, bool)>,
    },
    /// One argument of each operator never grows, and shrinks in the pairs that are removed (Hirokawa and
    /// Middeldorp 2007).
    Subterm {
        /// The argument of each marked operator, from 0.
        projection: BTreeMap<Op, usize>,
    },
    /// Along each endless sequence of pairs, some argument would shrink for ever (Lee, Jones and Ben-Amram 2001).
    SizeChange {
        /// For each pair, how its arguments descend.
        graphs: Vec<Vec<Descent>>,
    },
    /// Nothing grows, and what is removed decreases. To remove rules, the order must be monotone.
    ReductionPair {
        /// The order.
        order: ReductionPair,
        /// The weak rules that the pairs can use, if only those are oriented.
        usable: Option<Vec<usize>>,
    },
    /// The rules are locally confluent and overlap no pair, so innermost chains are enough.
    Innermost {
        /// Each critical pair joins in so many steps on each side.
        steps: usize,
    },
    /// An integer never grows, and cannot both fall and be bounded for ever.
    Ranking(Box<Ranking>),
    /// An innermost chain uses only some of the rules.
    UsableRules,
    /// A pair is replaced by its narrowings within one subterm.
    Narrowing {
        /// The pair.
        pair: usize,
        /// The subterm.
        position: u32,
    },
    /// A pair's right side is rewritten.
    Rewriting {
        /// The pair.
        pair: usize,
        /// The redex.
        position: u32,
        /// The place of the weak rule.
        rule: usize,
        /// The new right side.
        result: Term,
        /// The weak rules that the redex can use.
        usable: Vec<usize>,
    },
    /// A pair is replaced by the instances that can follow another pair.
    Instantiation {
        /// The pair.
        pair: usize,
    },
    /// A pair is replaced by the instances that another pair can follow.
    ForwardInstantiation {
        /// The pair.
        pair: usize,
        /// The weak rules that it can use, if the rewriting is innermost.
        usable: Option<Vec<usize>>,
    },
}
