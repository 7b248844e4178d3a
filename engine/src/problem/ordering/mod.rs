//! An ordering as data: its kind, its registry, and the weights or interpretations that it reads.

mod kind;
pub(crate) mod polynomial;
mod registry;

use std::collections::BTreeMap;

pub use kind::Kind;
pub use polynomial::Polynomial;
pub use registry::{Clash, Fact, Hasse, Registry, Status};

use crate::{Op, Signature};

/// The greatest integer at which the domain of a polynomial interpretation may start.
const GREATEST_MINIMUM: u64 = 2;

/// A kind of ordering, with its parameters.
///
/// ```
/// use revels_engine::ordering::{Comparator, Fact, Ordering};
/// use revels_engine::{Budget, Term, Terms};
///
/// let mut terms = Terms::default();
/// let [f, g] = ["f", "g"].map(|name| terms.signature_mut().add(name, 1));
/// let [s, t] = [f, g].map(|op| terms.app(op, &[Term::var(0)]));
/// let (ordering, budget) = (Ordering::default(), Budget::default());
///
/// let extenders = ordering.extenders(&terms, s, t, &budget);
/// assert_eq!(extenders.list[0].facts, [Fact::Greater(f, g)]);
///
/// let extended = ordering.extended(&extenders.list[0]).unwrap();
/// assert_eq!(Comparator::new(&extended, terms.signature()).greater(&terms, s, t, &budget), Ok(true));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Ordering {
    /// Which definition applies.
    pub kind: Kind,
    /// The precedence and the statuses.
    pub registry: Registry,
    /// For `kbo`. Other operators, and variables, weigh 1. A unary operator of weight 0 is above
    /// every other operator, whether or not the registry says so.
    pub weights: BTreeMap<Op, u64>,
    /// For `polynomial`. Any other constant is 2, and any other operator adds 1 to the sum of its arguments.
    pub interpretations: BTreeMap<Op, Polynomial>,
    /// For `polynomial`: where the domain starts, if not as high as the interpretations allow.
    pub minimum: Option<u64>,
}

/// Why weights or interpretations do not define a reduction ordering.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Flaw {
    /// A constant weighs less than a variable.
    LightConstant(Op),
    /// The first operator is unary and weighs 0, so it must be above the second, and cannot be.
    NotGreatest(Op, Op),
    /// The interpretation does not grow with the argument at this index.
    NotMonotone(Op, usize),
    /// The interpretation has values below the start of the domain.
    LeavesDomain(Op),
    /// The operator is AC or commutative, and its interpretation is not.
    BreaksTheory(Op),
}

impl Flaw {
    /// The operator whose weight or interpretation is at fault.
    pub fn operator(self) -> Op {
        match self {
            Flaw::LightConstant(f)
            | Flaw::NotGreatest(f, _)
            | Flaw::NotMonotone(f, _)
            | Flaw::LeavesDomain(f)
            | Flaw::BreaksTheory(f) => f,
        }
    }
}

impl Ordering {
    /// The ordering of this kind with nothing declared.
    pub fn new(kind: Kind) -> Self {
        Self { kind, ..Self::default() }
    }

    /// The same parameters under another kind.
    #[must_use]
    pub fn with_kind(&self, kind: Kind) -> Self {
        Self { kind, ..self.clone() }
    }

    /// The operator's weight under `kbo`.
    pub fn weight(&self, op: Op) -> u64 {
        self.weights.get(&op).copied().unwrap_or(1)
    }

    /// The interpretation of an operator with this many arguments under `polynomial`.
    pub fn interpretation(&self, op: Op, arity: usize) -> Polynomial {
        self.interpretations.get(&op).cloned().unwrap_or_else(|| Polynomial::default_for(arity, GREATEST_MINIMUM))
    }

    /// Where the domain of the interpretations starts: 0, 1 or 2. A higher start orients more.
    pub fn minimum(&self) -> u64 {
        let constants = self.interpretations.values().filter_map(Polynomial::as_constant);
        self.minimum.unwrap_or_else(|| constants.fold(GREATEST_MINIMUM, u64::min))
    }

    /// This ordering with an extender, unless their facts clash.
    pub fn extended(&self, extender: &Extender) -> Option<Self> {
        let mut extended = self.clone();
        extended.weights.extend(&extender.weights);
        extended.interpretations.extend(extender.interpretations.clone());
        extender.facts.iter().all(|&fact| extended.registry.insert(fact)).then_some(extended)
    }

    /// What this ordering adds to `base`, without the weights and interpretations that it has by default.
    pub fn beyond(&self, base: &Ordering, signature: &Signature) -> Extender {
        let is_new = |op: Op, polynomial: &Polynomial| base.interpretation(op, signature.arity(op)) != *polynomial;
        let mut extender = Extender {
            facts: self.registry.beyond(&base.registry),
            weights: self.weights.clone(),
            interpretations: self.interpretations.clone(),
        };
        extender.weights.retain(|&op, weight| base.weight(op) != *weight);
        extender.interpretations.retain(|&op, polynomial| is_new(op, polynomial));
        extender
    }

    /// The same ordering with nothing left to a default: every operator has its weight or its
    /// interpretation, and the registry puts a unary operator of weight 0 above the others.
    #[must_use]
    pub fn spelled_out(&self, signature: &Signature) -> Self {
        let mut full = self.clone();
        if self.kind == Kind::Kbo {
            full.weights = signature.ops().map(|op| (op, self.weight(op))).collect();
            if let Some(top) = self.top(signature) {
                for op in signature.ops().filter(|&op| op != top) {
                    full.registry.insert(Fact::Greater(top, op));
                }
            }
        } else if self.kind == Kind::Polynomial {
            full.interpretations =
                signature.ops().map(|op| (op, self.interpretation(op, signature.arity(op)))).collect();
            full.minimum = Some(self.minimum());
        }
        full
    }

    /// Whether this is a `kbo` whose precedence is total on the operators, which leaves completion
    /// nothing to choose.
    pub fn is_fully_given(&self, operators: &[Op]) -> bool {
        let related = |f, g| self.registry.greater(f, g) || self.registry.greater(g, f);
        self.kind == Kind::Kbo
            && operators.iter().enumerate().all(|(index, &f)| operators[..index].iter().all(|&g| related(f, g)))
    }

    /// What keeps the declared weights or interpretations from defining a reduction ordering.
    pub fn flaws(&self, signature: &Signature) -> Vec<Flaw> {
        let mut flaws = Vec::new();
        if self.kind == Kind::Kbo {
            let light = self.weights.iter().filter(|&(&op, &weight)| weight == 0 && signature.arity(op) == 0);
            flaws.extend(light.map(|(&op, _)| Flaw::LightConstant(op)));
            for f in self.weightless(signature) {
                let earlier = self.weightless(signature).find(|&g| g < f);
                let above = signature.ops().find(|&g| g != f && self.registry.at_least(g, f));
                flaws.extend(above.or(earlier).map(|g| Flaw::NotGreatest(f, g)));
            }
        } else if self.kind == Kind::Polynomial {
            let minimum = self.minimum();
            for (&f, polynomial) in &self.interpretations {
                let flat = (0..signature.arity(f)).find(|&argument| !polynomial.grows_with(argument, minimum));
                flaws.extend(flat.map(|argument| Flaw::NotMonotone(f, argument)));
                flaws.extend(polynomial.as_constant().filter(|&value| value < minimum).map(|_| Flaw::LeavesDomain(f)));
                flaws.extend((!polynomial.obeys(signature.theory(f))).then_some(Flaw::BreaksTheory(f)));
            }
        }
        flaws
    }

    /// What the ordering says of these operators, under a kind that has a registry.
    pub(crate) fn restricted(&self, operators: &[Op]) -> Self {
        let weights = operators.iter().filter_map(|&op| Some((op, *self.weights.get(&op)?))).collect();
        Self { registry: self.registry.restricted(operators), weights, ..Self::new(self.kind) }
    }

    /// Under `kbo`, the unary operator of weight 0, which is above every other.
    pub(crate) fn top(&self, signature: &Signature) -> Option<Op> {
        self.weightless(signature).next().filter(|_| self.kind == Kind::Kbo)
    }

    /// The unary operators of weight 0.
    pub(crate) fn weightless(&self, signature: &Signature) -> impl Iterator<Item = Op> {
        self.weights.iter().filter(|&(&op, &weight)| weight == 0 && signature.arity(op) == 1).map(|(&op, _)| op)
    }
}

/// What to add to an ordering so that it orients a pair.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Extender {
    /// Facts for the registry, none of which follows from it and the others.
    pub facts: Vec<Fact>,
    /// For `kbo`: weights of operators that have none declared.
    pub weights: BTreeMap<Op, u64>,
    /// For `polynomial`: interpretations of operators that have none declared.
    pub interpretations: BTreeMap<Op, Polynomial>,
}

impl Extender {
    /// The number of facts, weights and interpretations.
    pub fn len(&self) -> usize {
        self.facts.len() + self.weights.len() + self.interpretations.len()
    }

    /// Whether it adds nothing, because the pair is oriented already.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}
