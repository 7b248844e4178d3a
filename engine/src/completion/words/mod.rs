//! The fast path for words: flat strings, and an automaton of the left sides.
//!
//! It serves axioms whose operators are all unary, presentations among them, and the laws of a monoid or a group with
//! ground relations. Terms are read once at the start, and written only when a result is asked for.

mod automaton;
mod cancel;
mod engine;
mod growth;
mod lemmas;
mod limits;
mod order;
mod pool;
mod proofs;
mod reading;
mod reducer;
mod rules;
mod search;
mod simplifier;
#[cfg(test)]
mod tests;
mod trie;

use engine::WordEngine;
use lemmas::LemmaId;
use rules::{Parentage, WordEvent};
pub(super) use search::OrderSearch;

use super::{Event, Statistics, System};
use crate::certificate::system::RuleProofs;
use crate::certificate::words::{Alphabet, Relation, WordEvidence};
use crate::{Axiom, Budget, Equation, Ordering, Problem, Stop, Term, Terms};

/// A completion of words under one ordering.
#[derive(Debug)]
pub(super) struct WordCompletion {
    pub(super) ordering: Ordering,
    alphabet: Alphabet,
    laws: RuleProofs,
    /// For each relation that is an axiom, its place and its terms.
    axioms: Vec<Option<(usize, Equation)>>,
    engine: WordEngine,
    /// The rules as they were last written out: first the laws, and then each with the lemma of its words.
    written: Vec<(Equation, Option<LemmaId>)>,
    pub(super) first_events: Vec<Event>,
}

impl WordCompletion {
    /// The completion under the problem's own ordering, if its axioms are words and the ordering is total on them.
    pub(super) fn of(terms: &mut Terms, problem: &Problem) -> Option<Self> {
        let alphabet = reading::alphabet(terms, problem)?;
        let unproved = Self::under(terms, &problem.axioms, &alphabet, problem.ordering.clone(), RuleProofs::default())?;
        Some(Self { laws: reading::laws(terms, problem, &alphabet)?, ..unproved })
    }

    /// `None` also if the ordering goes against an axiom that is directed.
    fn under(
        terms: &Terms,
        axioms: &[Axiom],
        alphabet: &Alphabet,
        ordering: Ordering,
        laws: RuleProofs,
    ) -> Option<Self> {
        let (alphabet, order) = reading::ordered(alphabet, &ordering, terms)?;
        let equations: Vec<Equation> = axioms.iter().map(|axiom| axiom.equation).collect();
        let (relations, places): (Vec<Relation>, Vec<Option<usize>>) =
            alphabet.relations(terms, &equations)?.into_iter().unzip();
        let mut directed =
            relations.iter().zip(&places).filter(|(_, place)| place.is_some_and(|place| axioms[place].is_directed()));
        directed.all(|([lhs, rhs], _)| order.compare(lhs, rhs).is_gt()).then_some(())?;
        Some(Self {
            engine: WordEngine::new(alphabet.width(), order, &relations),
            axioms: places.into_iter().map(|place| place.map(|place| (place, equations[place]))).collect(),
            ordering,
            alphabet,
            laws,
            written: Vec::new(),
            first_events: Vec::new(),
        })
    }

    pub(super) fn saturate(&mut self, budget: &Budget, progress: &mut dyn FnMut(usize)) -> Result<(), Stop> {
        self.engine.saturate(budget, progress)
    }

    /// Makes terms of the rules so far. Of an unfinished system that has grown huge, it takes the shortest.
    pub(super) fn write_out(&mut self, terms: &mut Terms, is_finished: bool) {
        let rules = &self.engine.rules;
        let mut room = if is_finished { usize::MAX } else { limits::UNFINISHED_LETTERS };
        let fitting = rules.present().iter().map_while(|rule| {
            room = room.checked_sub((rule.lhs_length + rule.rhs_length) as usize)?;
            Some(rules.lemmas.sides(rule.lemma))
        });
        let words: Vec<_> = fitting.collect();
        self.written = self.alphabet.laws(terms).into_iter().map(|law| (law, None)).collect();
        let as_terms = self.alphabet.rules(terms, &words);
        self.written.extend(as_terms.into_iter().map(|(rule, place)| (rule, Some(rules.present()[place].lemma))));
        let longest = self.engine.statistics().largest_rule.max(1) as usize;
        self.first_events = self.events(terms, limits::FIRST_EVENTS.min(limits::FIRST_EVENT_LETTERS / longest));
    }

    pub(super) fn rule_count(&self) -> usize {
        self.engine.rules.present().len()
    }

    /// The rules as they were last written out.
    pub(super) fn system(&self) -> System {
        let source = |lemma: Option<LemmaId>| self.axiom(self.engine.rules.lemmas.source(lemma?));
        System {
            rules: self.written.iter().map(|&(rule, _)| rule).collect(),
            sources: self.written.iter().map(|&(_, lemma)| source(lemma).unwrap_or_else(|| self.first_law())).collect(),
            ordering: self.ordering.clone(),
            ..System::default()
        }
    }

    /// The place of the axiom that a relation is.
    fn axiom(&self, relation: usize) -> Option<usize> {
        self.axioms[relation].map(|(place, _)| place)
    }

    /// The place of the first axiom that is no relation.
    fn first_law(&self) -> usize {
        self.axioms.iter().flatten().zip(0..).take_while(|&(&(place, _), expected)| place == expected).count()
    }

    /// What the checker needs for the finished system.
    pub(super) fn evidence(&self) -> WordEvidence {
        let wanted: Vec<LemmaId> = self.engine.rules.present().iter().map(|rule| rule.lemma).collect();
        WordEvidence {
            alphabet: self.alphabet.clone(),
            rules: self.engine.rules.lemmas.proofs(&wanted),
            laws: self.laws.clone(),
        }
    }

    /// The first few of a repeating family, as places among the rules that were written out.
    pub(super) fn growing(&self) -> Vec<usize> {
        let place = |&member: &LemmaId| self.written.iter().position(|&(_, lemma)| lemma == Some(member));
        growth::family(&self.engine.rules).iter().take(super::limits::FAMILY_SHOWN).map_while(place).collect()
    }

    /// The first changes to the rules of words.
    pub(super) fn events(&self, terms: &mut Terms, most: usize) -> Vec<Event> {
        let rules = &self.engine.rules;
        let mut equation = |lemma: LemmaId| {
            let [lhs, rhs] = rules.lemmas.sides(lemma).map(|word| self.alphabet.before(terms, word, Term::var(0)));
            Equation::new(lhs, rhs)
        };
        let event = |event: &WordEvent| match *event {
            WordEvent::Made(name, lemma) => match rules.parentage(name) {
                Parentage::Relation(relation) => {
                    let axiom = self.axiom(relation as usize).unwrap_or_else(|| self.first_law());
                    Event::FromAxiom(name as usize, equation(lemma), axiom)
                }
                Parentage::Overlap(names) => {
                    Event::FromPair(name as usize, equation(lemma), names.map(|name| name as usize))
                }
            },
            WordEvent::Composed(name, lemma) => Event::Composed(name as usize, equation(lemma)),
            WordEvent::Collapsed(name) => Event::Collapsed(name as usize),
        };
        rules.events.iter().take(most).map(event).collect()
    }

    pub(super) fn statistics(&self) -> Statistics {
        self.engine.statistics()
    }
}
