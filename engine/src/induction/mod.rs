//! Proofs by induction, and counterexamples, for claims about values.
//!
//! A claim is split into cases along the rules that block it. A case is closed by simplifying, by the hypothesis, or by
//! a lemma that generalises what is left of it. Other lemmas come from exploring small terms. Each is tested first.
//!
//! Invariant: a claim joins the lemmas only once its proof is finished, so none rests on itself but through a hypothesis.

mod attempts;
mod auxiliaries;
mod cases;
mod conditions;
mod conjectures;
mod context;
pub mod definition;
mod derivation;
mod direction;
mod evaluation;
mod exploration;
mod generalisation;
mod hypotheses;
mod laws;
mod lemmas;
pub(crate) mod limits;
mod matching;
mod narrowing;
mod recall;
mod simplification;
mod splits;
mod testing;
mod theory;
mod values;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use conjectures::Conjectures;
pub(crate) use testing::Tests;
pub(crate) use values::parameter_values;

use crate::certificate::Claim;
use crate::check::definitions::Definitions;
use crate::problem::sorts::{Sort, Sorts, Typing};
use crate::{Condition, Equation, Op, Term, Terms};
use derivation::Derivations;
use evaluation::{Clause, Evaluator};
use theory::Theory;
use values::{Shapes, Values};

/// An equation to prove under premises, with its variables numbered from 0, and their sorts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Conjecture {
    pub(crate) equation: Equation,
    pub(crate) premises: Vec<Condition>,
    pub(crate) variables: Vec<Sort>,
    /// Whether it denies its premises, by equating two variables that they lack.
    pub(crate) is_absurd: bool,
}

impl Conjecture {
    pub(crate) fn terms(&self) -> impl Iterator<Item = Term> {
        self.equation.sides().into_iter().chain(self.premises.iter().flat_map(|premise| premise.equation.sides()))
    }

    pub(crate) fn size(&self, terms: &Terms) -> u32 {
        self.terms().fold(0, |size, term| size.saturating_add(terms.size(term)))
    }
}

/// Where the latest attempt on a goal was left.
#[derive(Clone, Debug, Default)]
pub(crate) struct Leftover {
    pub(crate) stuck: Option<Conjecture>,
    /// The shortest lemma that passed the tests, would have closed a case, and was not proved.
    pub(crate) lemma: Option<Conjecture>,
}

/// The rules, the lemmas proved so far, and the search for more.
pub(crate) struct Prover {
    /// A copy of the caller's arena, in which the search's terms live.
    pub(crate) terms: Terms,
    definitions: Definitions,
    shapes: Shapes,
    is_polymorphic: bool,
    clauses: Rc<[Vec<Clause>]>,
    evaluator: Evaluator,
    values: Values,
    theory: Theory,
    derivations: Derivations,
    claims: Vec<Claim>,
    /// The operators that are explored though no goal depends on them.
    enlisted: Vec<Op>,
    proved: FxHashMap<Conjecture, usize>,
    /// How many lemmas have been adopted.
    pub(crate) progress: usize,
    /// The conjectures whose proofs are under way, outermost first.
    underway: Vec<Conjecture>,
    /// For a conjecture that was not proved, the progress at the time, and how deep lemmas could nest.
    failures: FxHashMap<Conjecture, (usize, u32)>,
    /// The hashes of the splits that led nowhere without a new lemma, since the last one was adopted.
    fruitless: FxHashSet<u64>,
    /// Whether a conjecture passed its tests, and whether those were the harder ones.
    tested: FxHashMap<Conjecture, (bool, bool)>,
    /// How many attempts have run out of steps.
    pub(crate) cut_short: usize,
    pub(crate) leftover: Leftover,
}

impl Prover {
    /// The constants stand for the values of parameters.
    pub(crate) fn new(terms: &Terms, definitions: &Definitions, parameters: &[Op]) -> Self {
        let sorts = definitions.sorts.clone();
        let clauses = evaluation::clauses(terms, definitions);
        let is_polymorphic = sorts
            .profiles()
            .any(|(_, profile)| profile.args.iter().chain([&profile.result]).any(|&sort| sorts.has_variables(sort)));
        Self {
            terms: terms.clone(),
            definitions: definitions.clone(),
            shapes: Shapes::new(sorts, parameters.to_vec()),
            is_polymorphic,
            evaluator: Evaluator::new(terms, definitions, Rc::clone(&clauses)),
            clauses,
            values: Values::default(),
            theory: Theory::new(terms, definitions),
            derivations: Derivations::default(),
            claims: Vec::new(),
            enlisted: Vec::new(),
            proved: FxHashMap::default(),
            progress: 0,
            underway: Vec::new(),
            failures: FxHashMap::default(),
            fruitless: FxHashSet::default(),
            tested: FxHashMap::default(),
            cut_short: 0,
            leftover: Leftover::default(),
        }
    }

    /// The prover with other random values.
    pub(crate) fn with_seed(self, seed: u64) -> Self {
        Self { values: Values::seeded(seed), ..self }
    }

    /// The constants that stand for the values of parameters.
    pub(crate) fn parameters(&self) -> &[Op] {
        &self.shapes.parameters
    }

    /// Takes the same rules, of which more is known now.
    pub(crate) fn update(&mut self, definitions: &Definitions) {
        self.definitions = definitions.clone();
        self.progress += 1;
    }

    /// The sorts and the claims that prove a claim, as terms of another arena.
    pub(crate) fn proof(&self, terms: &mut Terms, claim: usize) -> (Sorts, Vec<Claim>) {
        let mut import = importer(terms, &self.terms);
        (self.shapes.sorts.clone(), crate::certificate::induction::needed(&self.claims, claim, &mut import))
    }

    /// Notes that a claim states the goal at this place.
    pub(crate) fn name(&mut self, claim: usize, goal: usize) {
        self.claims[claim].goal.get_or_insert(goal);
    }

    /// The conjecture with these parts, at their most general sorts. With no conclusion it denies the premises.
    pub(crate) fn conjecture(&mut self, conclusion: Option<Equation>, premises: &[Condition]) -> Option<Conjecture> {
        let mut seen: Vec<u32> = Vec::new();
        let mut renamed = |side: Term| {
            self.terms.map_variables(side, &mut |_, x| {
                seen.extend((!seen.contains(&x)).then_some(x));
                Term::var(seen.iter().position(|&known| known == x).unwrap_or_default() as u32)
            })
        };
        let equation = conclusion.map(|equation| Equation::new(renamed(equation.lhs), renamed(equation.rhs)));
        let premises: Vec<Condition> = premises.iter().map(|premise| premise.map(&mut renamed)).collect();
        let count = seen.len() as u32 + if equation.is_some() { 0 } else { 2 };
        let equation = equation.unwrap_or_else(|| Equation::new(Term::var(count - 2), Term::var(count - 1)));

        let mut typing = Typing::new(&self.shapes.sorts);
        let equations = premises.iter().map(|premise| premise.equation).chain([equation]);
        equations.into_iter().try_for_each(|equation| typing.equate(&self.terms, equation).map(drop))?;
        let cells = (0..count).map(|x| typing.infer(&self.terms, Term::var(x))).collect::<Option<Vec<_>>>()?;
        let mut solution = typing.finish();
        let variables = cells.into_iter().map(|cell| solution.sort(&mut self.shapes.sorts, cell)).collect();
        Some(Conjecture { equation, premises, variables, is_absurd: conclusion.is_none() })
    }

    fn statement(&self, claim: usize) -> Conjecture {
        let Claim { equation, premises, variables, .. } = &self.claims[claim];
        let is_apart = |side: &Term| {
            side.is_var()
                && premises
                    .iter()
                    .flat_map(|premise| premise.equation.sides())
                    .all(|term| !self.terms.contains(term, *side))
        };
        Conjecture {
            equation: *equation,
            premises: premises.clone(),
            variables: variables.clone(),
            is_absurd: equation.sides().iter().all(is_apart),
        }
    }
}

/// Copies terms from one arena to another that has the same operators, each part once.
pub(crate) fn importer<'a>(terms: &'a mut Terms, from: &'a Terms) -> impl FnMut(Term) -> Term {
    fn copy(terms: &mut Terms, from: &Terms, term: Term, done: &mut FxHashMap<Term, Term>) -> Term {
        let Some(op) = from.head(term) else { return term };
        if let Some(&known) = done.get(&term) {
            return known;
        }
        let args: Vec<Term> =
            from.args(term).iter().map(|&arg| crate::term::deep(|| copy(terms, from, arg, done))).collect();
        *done.entry(term).or_insert(terms.app(op, &args))
    }
    let mut done = FxHashMap::default();
    move |term| copy(terms, from, term, &mut done)
}
