//! Checks a finished system whose rules are those of a system on words.
//!
//! Rules of unary operators overlap just as their words do. Under a product, the laws bring a term to a word of
//! letters and variables, and the other rules reduce each run of letters. If the words' rules are confluent, different
//! normal forms are different elements of the free product of their monoid or group with a free one. So the rules of
//! terms, which hold there and terminate, are confluent too.

use super::matcher::{Matcher, Scratch};
use super::{locally_confluent, rules_follow, terminating};
use crate::certificate::System;
use crate::certificate::words::{Letter, Relation, WordEvidence, WordLemma, WordStep};
use crate::check::{Certified, Refusal, require};
use crate::{Budget, Equation, Problem, Terms};

/// As [`convergent`](super::convergent). For a presentation it also counts the elements.
pub(crate) fn convergent_words(
    terms: &mut Terms,
    problem: &Problem,
    system: System,
    evidence: WordEvidence,
    budget: &Budget,
) -> Result<Certified<System>, Refusal> {
    let (axioms, alphabet) = (problem.equations(), &evidence.alphabet);
    if !problem.is_unconditional() {
        return Err(Refusal::Conditional);
    }
    require(alphabet.is_proper(terms), "the letters are not different operators")?;
    let relations = alphabet.relations(terms, &axioms).ok_or(Refusal::Criterion("an axiom is not about words"))?;
    let given = relations.len();
    let mut equations: Vec<Relation> = relations.into_iter().map(|(relation, _)| relation).collect();
    for lemma in &evidence.rules.lemmas {
        require(
            lemma.peak.iter().all(|&letter| usize::from(letter) < alphabet.width()),
            "a letter is not in the alphabet",
        )?;
        let shown = replay(lemma, &equations, budget)?;
        equations.push(shown);
    }
    let rules = evidence.rules.sources.iter().map(|&source| equations.get(source as usize).map(sides));
    let rules: Vec<_> = rules.collect::<Option<_>>().ok_or(Refusal::Criterion("a rule of words is not derived"))?;
    let matcher =
        Matcher::new(alphabet.width(), &rules, budget)?.ok_or(Refusal::Criterion("a left side holds another"))?;

    let laws = alphabet.laws(terms);
    let as_terms = alphabet.rules(terms, &rules).into_iter().map(|(rule, _)| rule);
    require(
        laws.iter().copied().chain(as_terms).eq(system.rules.iter().copied()),
        "the rules are not those of the words",
    )?;
    terminating(terms, problem, &system, budget)?;
    if alphabet.product.is_some() {
        require(
            rules.iter().all(|&[lhs, rhs]| (lhs.len(), lhs) > (rhs.len(), rhs)),
            "a rule of words does not decrease",
        )?;
        let others: Vec<Equation> =
            axioms.iter().copied().filter(|&axiom| !alphabet.is_relation(terms, axiom)).collect();
        locally_confluent(terms, &laws, &others, budget)?;
        rules_follow(terms, &axioms, &laws, evidence.laws, budget)?;
    }

    let mut scratch = Scratch::default();
    for [lhs, rhs] in &equations[..given] {
        require(matcher.joins([[lhs, &[]], [rhs, &[]]], &mut scratch, budget)?, "a relation does not join")?;
    }
    for &rule in &rules {
        require(matcher.resolves(rule, &mut scratch, budget)?, "an overlap of words does not join")?;
    }
    let has_these_letters = problem.presentation.as_ref().is_some_and(|presentation| {
        presentation.letters.len() == alphabet.width()
            && alphabet.generators.iter().all(|op| presentation.letters.contains(op))
    });
    let size = has_these_letters.then(|| matcher.count(budget)).transpose()?;
    Ok(Certified(System { axioms, size, ..system }))
}

/// What a lemma shows, if each of its steps rewrites by one of the equations.
fn replay(lemma: &WordLemma, equations: &[Relation], budget: &Budget) -> Result<Relation, Refusal> {
    let mut ends = [lemma.peak.clone(), lemma.peak.clone()];
    for (word, steps) in ends.iter_mut().zip(&lemma.sides) {
        for &WordStep { by, at } in steps {
            budget.tick(1 + word.len() as u64 / 1024)?;
            let applies = |[lhs, _]: &&Relation| word.get(at as usize..).is_some_and(|rest| rest.starts_with(lhs));
            let [lhs, rhs] = equations
                .get(by as usize)
                .filter(applies)
                .ok_or(Refusal::Criterion("a step on words does not apply"))?;
            word.splice(at as usize..at as usize + lhs.len(), rhs.iter().copied());
        }
    }
    Ok(ends)
}

fn sides([lhs, rhs]: &Relation) -> [&[Letter]; 2] {
    [lhs, rhs]
}
