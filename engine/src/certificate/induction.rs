//! An inductive proof, in the form that the checker reads and a person can follow.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Statement;
use crate::problem::sorts::{Sort, Sorts};
use crate::term::deep;
use crate::{Condition, Equation, Lemma, Op, Proof, Term};

/// What a step of an inductive proof uses. The conditions of a rule and the premises of a claim must be
/// known where the step stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// The rule at this place.
    Rule(usize),
    /// The claim at this place: a lemma if its proof is finished, and otherwise a hypothesis, which
    /// may be used only on a smaller instance.
    Claim(usize),
    /// What is known where the step stands: a premise, the assumption of a case, or what was shown before.
    Case,
    /// The associative and commutative laws that are the claim's [`laws`](Claim::laws).
    Regrouping,
}

/// Why a claim holds in one case.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Argument {
    /// A chain from the claim's left side to its right side, as they are in this case.
    Chain(Lemma<Reason>),
    /// One case for each constructor that a term's value can start with. A variable is replaced by
    /// the case's pattern, and any other term is assumed equal to it.
    Cases {
        /// The term.
        on: Term,
        /// Each constructor applied to new variables, with the argument for that case.
        cases: Vec<(Term, Argument)>,
    },
    /// One case in which two terms are equal, and one in which they are not.
    Comparison {
        /// The terms.
        sides: Equation,
        /// The argument where they are equal.
        equal: Box<Argument>,
        /// The argument where they differ.
        different: Box<Argument>,
    },
    /// The ends of each chain are equal, and so are their arguments if they start with one constructor.
    Given {
        /// The chains. Each may use those before it.
        shown: Vec<Lemma<Reason>>,
        /// The argument that uses them.
        then: Box<Argument>,
    },
    /// The case cannot arise: the ends of this chain differ by their constructors, or are assumed to differ.
    Absurd(Lemma<Reason>),
}

/// What is smaller where a hypothesis is used.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// The number of constructors in the values of these variables together.
    Size(Vec<u32>),
    /// The left side, under an ordering in which the rules decrease. [`Measure::Call`] serves in its place,
    /// and no proof has it.
    LeftSide,
    /// The evaluation of this call, which terminates. The hypothesis holds for the recursive calls that it makes.
    Call(Term),
}

/// An equation that holds for all values that meet its premises, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// The equation. Its variables are numbered from 0.
    pub equation: Equation,
    /// What it assumes. It says that these cannot all hold if its sides are two variables that they lack.
    pub premises: Vec<Condition>,
    /// The sort of each variable.
    pub variables: Vec<Sort>,
    /// What the induction is on.
    pub measure: Measure,
    /// The proof.
    pub argument: Argument,
    /// The places of the claims that state the laws of [`Reason::Regrouping`].
    pub laws: Vec<usize>,
    /// The place of the goal that it states, if any.
    pub goal: Option<usize>,
}

/// An operator that the prover defines for the sake of its lemmas.
#[derive(Clone, Debug)]
pub(crate) struct Auxiliary {
    pub(crate) op: Op,
    pub(crate) args: Vec<Sort>,
    pub(crate) result: Sort,
    pub(crate) rules: Vec<Equation>,
}

/// An inductive proof. It holds every lemma that it uses, other goals too.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Induction {
    /// What is proved.
    pub statement: Statement,
    /// The sorts that it assumes.
    pub sorts: Sorts,
    /// The rules that define the operators: the definitions as written, or a convergent system for the axioms.
    pub rules: Vec<Equation>,
    /// The conditions of each rule. An axiom with `otherwise` gives a rule for each case that it takes.
    pub conditions: Vec<Vec<Condition>>,
    /// For each rule, the axiom that it is, or is a case of.
    pub origins: Vec<Option<usize>>,
    /// The operators that the proof defines for its lemmas. Their rules are among the others, with no origin.
    pub auxiliaries: Vec<Op>,
    /// The proof of a convergent system's rules from the axioms.
    pub derivation: Proof,
    /// Whether their termination rests on `trust`.
    pub trusted: bool,
    /// The claims, each after the lemmas that it uses. The last states the goal.
    pub claims: Vec<Claim>,
}

impl Argument {
    /// The reason of every step.
    pub fn reasons(&self) -> Vec<Reason> {
        self.chains().into_iter().flat_map(|chain| &chain.steps).map(|step| step.by).collect()
    }

    /// Every chain, in the order of reading.
    pub(crate) fn chains(&self) -> Vec<&Lemma<Reason>> {
        deep(|| match self {
            Self::Chain(chain) | Self::Absurd(chain) => vec![chain],
            Self::Cases { cases, .. } => cases.iter().flat_map(|(_, argument)| argument.chains()).collect(),
            Self::Comparison { equal, different, .. } => [equal.chains(), different.chains()].concat(),
            Self::Given { shown, then } => shown.iter().chain(then.chains()).collect(),
        })
    }

    /// The argument with each term and each reason changed.
    pub(crate) fn map(&self, term: &mut dyn FnMut(Term) -> Term, reason: &dyn Fn(Reason) -> Reason) -> Self {
        let changed = |chain: &Lemma<Reason>, term: &mut dyn FnMut(Term) -> Term| {
            let mut chain = chain.map(term);
            chain.steps.iter_mut().for_each(|step| step.by = reason(step.by));
            chain
        };
        deep(|| match self {
            Self::Chain(chain) => Self::Chain(changed(chain, term)),
            Self::Absurd(chain) => Self::Absurd(changed(chain, term)),
            Self::Cases { on, cases } => Self::Cases {
                on: term(*on),
                cases: cases.iter().map(|(pattern, argument)| (term(*pattern), argument.map(term, reason))).collect(),
            },
            Self::Comparison { sides, equal, different } => Self::Comparison {
                sides: Equation::new(term(sides.lhs), term(sides.rhs)),
                equal: Box::new(equal.map(term, reason)),
                different: Box::new(different.map(term, reason)),
            },
            Self::Given { shown, then } => Self::Given {
                shown: shown.iter().map(|chain| changed(chain, term)).collect(),
                then: Box::new(then.map(term, reason)),
            },
        })
    }
}

impl Claim {
    /// The claim with each term and each reason changed. Its laws move as the claims that it cites do.
    pub(crate) fn map(&self, term: &mut dyn FnMut(Term) -> Term, reason: &dyn Fn(Reason) -> Reason) -> Self {
        let moved = |&law: &usize| if let Reason::Claim(place) = reason(Reason::Claim(law)) { place } else { law };
        Self {
            equation: Equation::new(term(self.equation.lhs), term(self.equation.rhs)),
            premises: self.premises.iter().map(|premise| premise.map(&mut *term)).collect(),
            variables: self.variables.clone(),
            measure: if let Measure::Call(call) = self.measure {
                Measure::Call(term(call))
            } else {
                self.measure.clone()
            },
            argument: self.argument.map(term, reason),
            laws: self.laws.iter().map(moved).collect(),
            goal: self.goal,
        }
    }
}

/// The claims that one rests on, each after its own lemmas, and that one last, with each term changed.
pub(crate) fn needed(claims: &[Claim], conclusion: usize, term: &mut dyn FnMut(Term) -> Term) -> Vec<Claim> {
    let (mut pending, mut seen) = (vec![conclusion], FxHashSet::from_iter([conclusion]));
    while let Some(place) = pending.pop() {
        let cited = claims[place].argument.reasons().into_iter();
        let cited = cited.filter_map(|reason| if let Reason::Claim(used) = reason { Some(used) } else { None });
        pending.extend(cited.chain(claims[place].laws.iter().copied()).filter(|&used| seen.insert(used)));
    }
    let mut order = Vec::from_iter(seen);
    order.sort_unstable();
    let moved: FxHashMap<usize, usize> = order.iter().copied().zip(0..).collect();
    let renamed = |reason| if let Reason::Claim(place) = reason { Reason::Claim(moved[&place]) } else { reason };
    order.iter().map(|&place| claims[place].map(term, &renamed)).collect()
}
