//! Checks a proof tree against the caller's rules: the root must state them, and each node must follow
//! from its children.

use rustc_hash::FxHashMap;

use super::estimate::Estimates;
use super::processors;
use crate::certificate::termination::{Call, Level, Subproblem, TerminationProof, Traced};
use crate::check::{Certified, Refusal};
use crate::term::unflattened::free_arena;
use crate::term::{Args, deep};
use crate::{Budget, Equation, Signature, Strategy, Term, Terms, Theory};

/// Accepts that the rules terminate under the strategy.
pub(crate) fn terminates(
    terms: &Terms,
    rules: &[Equation],
    strategy: Strategy,
    proof: &TerminationProof,
    budget: &Budget,
) -> Result<(), Refusal> {
    // What ends under every strategy ends under any one.
    if ![Strategy::Any, strategy].contains(&proof.strategy) {
        return Err(Refusal::BadProcessor("the statement of the strategy"));
    }
    holds(terms, rules, &[], proof, budget)
}

/// Accepts that no rewriting with both sets of rules uses the strict ones infinitely often.
pub(crate) fn terminates_relative(
    terms: &Terms,
    strict: &[Equation],
    weak: &[Equation],
    proof: &TerminationProof,
    budget: &Budget,
) -> Result<(), Refusal> {
    if proof.strategy != Strategy::Any {
        return Err(Refusal::BadProcessor("the statement of the strategy"));
    }
    holds(terms, strict, weak, proof, budget)
}

/// Accepts what the proof states of itself.
pub(crate) fn certified(
    terms: &Terms,
    proof: TerminationProof,
    budget: &Budget,
) -> Result<Certified<TerminationProof>, Refusal> {
    match proof.relative.is_empty() {
        true => terminates(terms, &proof.rules, proof.strategy, &proof, budget)?,
        false => terminates_relative(terms, &proof.rules, &proof.relative, &proof, budget)?,
    }
    Ok(Certified(TerminationProof { unravelling: None, ..proof }))
}

fn holds(
    terms: &Terms,
    strict: &[Equation],
    weak: &[Equation],
    proof: &TerminationProof,
    budget: &Budget,
) -> Result<(), Refusal> {
    if let Some(&faulty) = strict.iter().chain(weak).find(|rule| !rule.is_rule(terms)) {
        return Err(Refusal::NotDecreasing(faulty));
    }
    let mut own = Terms::clone(&proof.terms);
    let (theirs, ours) = (terms.signature(), own.signature());
    let agrees = |op: &crate::Op| op.index() < ours.len() && ours.arity(*op) == theirs.arity(*op);
    let is_readable = terms.operators(strict.iter().chain(weak).flat_map(|rule| rule.sides())).iter().all(agrees);
    if ours.has_theory() || !is_readable {
        return Err(Refusal::BadProcessor("the statement of the operators"));
    }
    let stated = statement(&mut own, terms, strict, weak, proof.strategy);
    if (&proof.rules[..], &proof.relative[..]) != (strict, weak) || !processors::is_same(&stated, &proof.tree.problem) {
        return Err(Refusal::BadProcessor("the statement of the rules"));
    }
    let mut estimates = Estimates::default();
    proof.tree.nodes().try_for_each(|node| processors::step(&mut own, theirs, &mut estimates, node, budget))
}

/// An arena over the same operators, in which no law is built in.
pub(crate) fn without_theories(signature: &Signature) -> Terms {
    if signature.has_theory() { free_arena(signature) } else { Terms::new(signature.clone()) }
}

/// A copy of the term in an arena without theories, with each flattened application nested to the right.
pub(crate) fn unflattened(free: &mut Terms, terms: &Terms, term: Term, copies: &mut FxHashMap<Term, Term>) -> Term {
    let Some(op) = terms.head(term) else { return term };
    if let Some(&copy) = copies.get(&term) {
        return copy;
    }
    let mut arguments: Args =
        terms.args(term).iter().map(|&argument| deep(|| unflattened(free, terms, argument, copies))).collect();
    while arguments.len() > terms.signature().arity(op) {
        let inner = free.app(op, &arguments[arguments.len() - 2..]);
        arguments.truncate(arguments.len() - 2);
        arguments.push(inner);
    }
    *copies.entry(term).or_insert(free.app(op, &arguments))
}

/// The root of a proof, in its own arena. Modulo a theory, all rewritings are considered whatever the strategy.
pub(crate) fn statement(
    own: &mut Terms,
    terms: &Terms,
    strict: &[Equation],
    weak: &[Equation],
    strategy: Strategy,
) -> Subproblem {
    let mut copies = FxHashMap::default();
    let mut rules: Vec<Traced> = (strict.iter().chain(weak).enumerate())
        .map(|(place, rule)| {
            let [lhs, rhs] = rule.sides().map(|side| unflattened(own, terms, side, &mut copies));
            let origin = Some(Call { rule: place, term: rule.rhs });
            Traced { equation: Equation::new(lhs, rhs), origin, keeps_variables: true }
        })
        .collect();
    let (mut laws, [x, y, z]) = (Vec::new(), [0, 1, 2].map(Term::var));
    for op in terms.operators(strict.iter().chain(weak).flat_map(|rule| rule.sides())) {
        let theory = terms.signature().theory(op);
        if theory != Theory::Free {
            laws.push(Equation::new(own.app(op, &[x, y]), own.app(op, &[y, x])));
        }
        if theory == Theory::Ac {
            let (left, right) = (own.app(op, &[x, y]), own.app(op, &[y, z]));
            laws.push(Equation::new(own.app(op, &[left, z]), own.app(op, &[x, right])));
        }
    }
    let is_innermost = strategy == Strategy::Innermost && laws.is_empty();
    let redexes = rules.iter().filter(|_| is_innermost).map(|rule| rule.equation.lhs).collect();
    let weak = rules.split_off(strict.len()).into();
    Subproblem { level: Level::Rules, strict: rules, weak, laws: laws.into(), redexes }
}

#[cfg(test)]
impl TerminationProof {
    /// The proof of one leaf: the ordering orients every rule. It has yet to be checked.
    pub(crate) fn by_ordering(terms: &Terms, rules: &[Equation], ordering: crate::Ordering) -> Self {
        use crate::certificate::termination::{Processor, Tree};

        let mut own = without_theories(terms.signature());
        let problem = statement(&mut own, terms, rules, &[], Strategy::Any);
        let tree = Tree { problem, processor: Processor::Ordering(Box::new(ordering)), children: Vec::new() };
        Self {
            rules: rules.to_vec(),
            relative: Vec::new(),
            strategy: Strategy::Any,
            terms: own.into(),
            tree,
            unravelling: None,
        }
    }
}
