//! Sorts, declared or inferred. They say which terms make sense, and which ground terms a claim is about.
//!
//! Invariant: a sort's constructors are those of the problem whose result has that sort's name. A sort
//! with none, such as a sort variable, is a parameter, with infinitely many values.

mod goals;
mod guess;
mod inference;
#[cfg(test)]
mod tests;
mod typing;
mod unifier;
mod values;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use goals::Unknowns;
pub use inference::{Clash, Expectation, Inference, Statement, infer};
pub(crate) use typing::{Scope, Typing};

use crate::{Equation, Op, Problem, Term, Terms};

/// A sort's name leaves out its arguments where they would take more characters than this.
const LONGEST_NAME: usize = 200;

/// A sort of one [`Sorts`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Sort(usize);

impl Sort {
    pub(crate) const fn index(self) -> usize {
        self.0
    }
}

/// The sorts of an operator's arguments and of its result. It is polymorphic if they have sort variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Profile {
    /// One sort for each argument.
    pub args: Vec<Sort>,
    /// The sort of an application.
    pub result: Sort,
}

/// A reason to think that the sorts are not those meant. With one, nothing is called inductive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// This constructor is in no axiom, so inference cannot place it.
    Unused(Op),
    /// Inference leaves this constant as the only value of its sort.
    Alone(Op),
    /// The sort that this constructor makes has no ground term.
    Empty(Op),
}

/// What `List(Nat)` and `List(a)` have in common.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Family {
    name: String,
    is_variable: bool,
    constructors: Vec<Op>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Node {
    family: usize,
    args: Vec<Sort>,
    name: String,
    has_variables: bool,
}

/// Named sorts, and the profiles of operators.
///
/// ```
/// use revels_engine::{Signature, sorts::Sorts};
///
/// let length = Signature::default().add("length", 1);
/// let mut sorts = Sorts::default();
/// let (nat, element) = (sorts.add("Nat"), sorts.variable("a"));
/// let list = sorts.apply("List", &[element]);
/// sorts.declare(length, &[list], nat);
/// assert_eq!(sorts.profile(length).map(|profile| sorts.name(profile.args[0])), Some("List(a)"));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sorts {
    families: Vec<Family>,
    family_named: BTreeMap<(String, bool), usize>,
    /// A sort comes after its arguments.
    nodes: Vec<Node>,
    interned: BTreeMap<(usize, Vec<Sort>), Sort>,
    profiles: BTreeMap<Op, Profile>,
    constructors: BTreeSet<Op>,
    /// The operators whose profiles were inferred.
    inferred: BTreeSet<Op>,
    /// The declared sorts of variables, by the place and the sides of their axiom.
    annotations: BTreeMap<(usize, Equation), Vec<Option<Sort>>>,
}

impl Sorts {
    /// The sort of this name, which is added if it is new.
    pub fn add(&mut self, name: &str) -> Sort {
        self.apply(name, &[])
    }

    /// The parametric sort of this name, at these arguments.
    pub fn apply(&mut self, name: &str, args: &[Sort]) -> Sort {
        let family = self.family(name, false);
        self.intern(family, args)
    }

    /// The sort variable of this name. Each profile has its own.
    pub fn variable(&mut self, name: &str) -> Sort {
        let family = self.family(name, true);
        self.intern(family, &[])
    }

    /// Gives an operator its profile.
    pub fn declare(&mut self, op: Op, args: &[Sort], result: Sort) {
        self.profiles.insert(op, Profile { args: args.to_vec(), result });
    }

    /// Declares the sorts of the variables, by number, of the axiom that has this place and these sides.
    pub fn annotate(&mut self, place: usize, axiom: Equation, variables: Vec<Option<Sort>>) {
        self.annotations.insert((place, axiom), variables);
    }

    /// The declared sort of a variable of the axiom that has this place and these sides.
    pub(crate) fn annotation(&self, place: usize, axiom: Equation, variable: Term) -> Option<Sort> {
        *self.annotations.get(&(place, axiom))?.get(variable.as_var()? as usize)?
    }

    /// The sort as it is written, such as `List(Nat)`. An inferred sort is named after its shape.
    pub fn name(&self, sort: Sort) -> &str {
        &self.nodes[sort.0].name
    }

    /// The sort's name without its arguments.
    pub fn stem(&self, sort: Sort) -> &str {
        &self.family_of(sort).name
    }

    /// The arguments of a parametric sort.
    pub fn arguments(&self, sort: Sort) -> &[Sort] {
        &self.nodes[sort.0].args
    }

    /// Whether it is a sort variable.
    pub fn is_variable(&self, sort: Sort) -> bool {
        self.family_of(sort).is_variable
    }

    /// Every sort.
    pub fn all(&self) -> impl Iterator<Item = Sort> + use<> {
        (0..self.nodes.len()).map(Sort)
    }

    /// The operator's profile, if it has one.
    pub fn profile(&self, op: Op) -> Option<&Profile> {
        self.profiles.get(&op)
    }

    /// Every operator that has a profile, in the signature's order.
    pub fn profiles(&self) -> impl Iterator<Item = (Op, &Profile)> {
        self.profiles.iter().map(|(&op, profile)| (op, profile))
    }

    /// The constructors that make this sort.
    pub fn constructors(&self, sort: Sort) -> &[Op] {
        &self.family_of(sort).constructors
    }

    /// Whether those of some constructor were inferred, not declared, or else all of them.
    pub fn are_inferred(&self) -> bool {
        !self.inferred.is_disjoint(&self.constructors)
            || (!self.inferred.is_empty() && self.inferred.len() == self.profiles.len())
    }

    /// Whether each argument in the term has the sort of its place. One with no profile, such as a variable, fits any.
    pub fn admits(&self, terms: &Terms, term: Term) -> bool {
        Typing::loose(self).infer(terms, term).is_some()
    }

    /// Whether the sides of each equation have one sort, and each variable has one throughout.
    pub(crate) fn admits_together(&self, terms: &Terms, equations: impl IntoIterator<Item = Equation>) -> bool {
        let mut typing = Typing::new(self);
        equations.into_iter().all(|equation| typing.equate(terms, equation).is_some())
    }

    /// The sorts under which goals are read. Declared constants that no axiom uses are left out,
    /// since they stand for any value.
    pub(crate) fn of(terms: &Terms, problem: &Problem, declared: Option<&Self>, goals: &[Equation]) -> Self {
        let goals: Vec<Statement> = goals.iter().map(|&goal| Statement::new(vec![goal], Vec::new())).collect();
        inference::run(terms, problem, declared, &goals, false, &[]).without_fresh_constants(terms, problem)
    }

    /// The sorts with no profile for these operators.
    pub(crate) fn without(&self, ops: &[Op]) -> Self {
        let mut sorts = self.clone();
        sorts.profiles.retain(|op, _| !ops.contains(op));
        sorts
    }

    fn without_fresh_constants(mut self, terms: &Terms, problem: &Problem) -> Self {
        let (used, constructors) = (axiom_operators(terms, problem), &self.constructors);
        self.profiles.retain(|op, profile| {
            !profile.args.is_empty() || constructors.contains(op) || used.binary_search(op).is_ok()
        });
        self
    }

    fn family(&mut self, name: &str, is_variable: bool) -> usize {
        *self.family_named.entry((name.to_owned(), is_variable)).or_insert_with(|| {
            self.families.push(Family { name: name.to_owned(), is_variable, constructors: Vec::new() });
            self.families.len() - 1
        })
    }

    fn family_of(&self, sort: Sort) -> &Family {
        &self.families[self.nodes[sort.0].family]
    }

    fn intern(&mut self, family: usize, args: &[Sort]) -> Sort {
        let key = (family, args.to_vec());
        if let Some(&known) = self.interned.get(&key) {
            return known;
        }
        let Family { name: stem, is_variable, .. } = &self.families[family];
        let inner = args.iter().map(|&arg| self.name(arg)).collect::<Vec<_>>().join(", ");
        let name = match inner.len() {
            0 => stem.clone(),
            1..=LONGEST_NAME => format!("{stem}({inner})"),
            _ => format!("{stem}(…)"),
        };
        let has_variables = *is_variable || args.iter().any(|&arg| self.has_variables(arg));
        self.nodes.push(Node { family, args: args.to_vec(), name, has_variables });
        *self.interned.entry(key).or_insert(Sort(self.nodes.len() - 1))
    }

    pub(crate) fn has_variables(&self, sort: Sort) -> bool {
        self.nodes[sort.0].has_variables
    }

    fn place_constructors(&mut self, problem: &Problem) {
        self.families.iter_mut().for_each(|family| family.constructors.clear());
        self.constructors =
            self.profiles.keys().copied().filter(|&op| problem.ordering.registry.is_constructor(op)).collect();
        for op in &self.constructors {
            self.families[self.nodes[self.profiles[op].result.0].family].constructors.push(*op);
        }
    }

    pub(crate) fn is_constructor(&self, op: Op) -> bool {
        self.constructors.contains(&op)
    }

    /// The sorts of an operator's arguments, as its profile has them. It has none without a profile.
    pub(crate) fn args(&self, op: Op) -> &[Sort] {
        self.profile(op).map_or(&[], |profile| &profile.args)
    }

    /// The sort of an application, as its operator's profile has it.
    pub(crate) fn of_term(&self, terms: &Terms, term: Term) -> Option<Sort> {
        Some(self.profile(terms.head(term)?)?.result)
    }

    /// Whether the term is made of constructors and variables.
    pub(crate) fn is_constructor_term(&self, terms: &Terms, term: Term) -> bool {
        terms.distinct_subterms(term).filter_map(|subterm| terms.head(subterm)).all(|op| self.is_constructor(op))
    }

    /// Whether the term is an application of a constructor.
    pub(crate) fn is_constructed(&self, terms: &Terms, term: Term) -> bool {
        terms.head(term).is_some_and(|op| self.is_constructor(op))
    }
}

/// The operators that the axioms and their guards use, with those of `if`, in the signature's order.
pub(crate) fn axiom_operators(terms: &Terms, problem: &Problem) -> Vec<Op> {
    let sides = problem.axioms.iter().flat_map(|axiom| axiom.equation.sides());
    let mut used = terms.operators(sides.chain(problem.guards.values().flat_map(|guard| guard.terms())));
    used.extend(problem.branching.iter().flat_map(|branching| [branching.op, branching.yes, branching.no]));
    used.sort_unstable();
    used.dedup();
    used
}
