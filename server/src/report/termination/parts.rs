//! A proof tree as a list of parts, each of which disposes of some calls or rules and says why.

use std::collections::{BTreeMap, BTreeSet};

use revels_engine::termination::evidence::{Level, Processor, Traced, Tree};
use revels_engine::termination::{Call, TerminationProof};
use revels_engine::{Equation, Op, Term, Terms};
use rustc_hash::FxHashSet;

use super::measures::Measures;
use super::{MAX_LISTED, axiom, call, listed, printer};
use crate::print::Json;
use crate::spec::Spec;

/// One step of a proof that a person needs to read.
struct Part<'a> {
    node: &'a Tree,
    /// The pairs or rules that it is about.
    subjects: Vec<Traced>,
}

/// A proof of termination, in words.
pub struct Account<'a> {
    spec: &'a Spec,
    terms: &'a Terms,
    proof: &'a TerminationProof,
    /// Whether the proof's rules are the spec's axioms, place by place.
    is_as_written: bool,
    measures: Measures<'a>,
    parts: Vec<Part<'a>>,
}

/// What a node has and its children lack.
fn removed<'a>(node: &'a Tree, of: impl Fn(&'a Tree) -> &'a [Traced]) -> Vec<Traced> {
    let kept: FxHashSet<Equation> = node.children.iter().flat_map(&of).map(|rule| rule.equation).collect();
    of(node).iter().copied().filter(|rule| !kept.contains(&rule.equation)).collect()
}

fn subjects(node: &Tree, is_first_graph: bool) -> Vec<Traced> {
    let gone = removed(node, |node| &node.problem.strict);
    match &node.processor {
        Processor::Graph { .. } if !is_first_graph => gone,
        Processor::Subterm { .. } | Processor::SizeChange { .. } | Processor::Ordering(_) | Processor::Bounds(_) => {
            gone
        }
        Processor::Ranking(ranking) if gone.is_empty() => {
            ranking.decreasing.iter().map(|&p| node.problem.strict[p]).collect()
        }
        Processor::Ranking(_) => gone,
        Processor::ReductionPair { .. } if gone.is_empty() || node.problem.level == Level::Rules => {
            [gone, removed(node, |node| &node.problem.weak)].concat()
        }
        Processor::ReductionPair { .. } => gone,
        _ => Vec::new(),
    }
}

fn method(processor: &Processor) -> &'static str {
    match processor {
        Processor::Graph { .. } => "dependency graph",
        Processor::Subterm { .. } => "subterm criterion",
        Processor::SizeChange { .. } => "size change",
        Processor::Ranking(_) => "ranking function",
        Processor::Ordering(_) => "ordering",
        Processor::Bounds(_) => "match bound",
        _ => "reduction pair",
    }
}

impl<'a> Account<'a> {
    /// `terms` is the arena in which the proof was asked for.
    pub fn new(spec: &'a Spec, terms: &'a Terms, proof: &'a TerminationProof) -> Self {
        let (mut unmarked, mut parts, mut is_first_graph) = (BTreeMap::<Op, Op>::new(), Vec::new(), false);
        for node in proof.tree.nodes() {
            let subjects = subjects(node, std::mem::take(&mut is_first_graph));
            parts.extend((!subjects.is_empty()).then_some(Part { node, subjects }));
            if let Processor::DependencyPairs { marks } = &node.processor {
                unmarked.extend(marks.iter().map(|(&op, &mark)| (mark, op)));
                is_first_graph = true;
            }
        }
        let is_as_written = proof.unravelling.is_none() && proof.rules == spec.problem.equations();
        Self { spec, terms, proof, is_as_written, measures: Measures::new(spec, proof, unmarked), parts }
    }

    /// The place of the axiom that a rule or pair comes from. Without an unravelling it is that of the proof's rule.
    fn axiom_of(&self, subject: &Traced) -> Option<usize> {
        let rule = subject.origin?.rule;
        self.proof.unravelling.as_ref().map_or(Some(rule), |unravelling| unravelling.origins.get(rule).copied())
    }

    fn subject(&self, subject: &Traced) -> String {
        let (spec, terms) = (self.spec, self.terms);
        let written = |origin: Call| {
            let Some(rule) = self.proof.rules.get(origin.rule).filter(|rule| rule.rhs != origin.term) else {
                return self.measures.pair(subject.equation);
            };
            let named = printer(spec, terms).over(&rule.sides());
            format!("{}    in {}", named.term(origin.term), named.rule(*rule))
        };
        match (subject.origin, self.axiom_of(subject)) {
            (Some(origin), _) if self.is_as_written => call(spec, terms, origin),
            (_, Some(place)) if self.proof.unravelling.is_some() && place < spec.axioms.len() => {
                axiom(spec, terms, place)
            }
            (Some(origin), _) => written(origin),
            _ => self.measures.pair(subject.equation),
        }
    }

    /// Whether a pair only enters the test of a guard, which people do not think of as a call.
    fn enters_guard(&self, subject: &Traced) -> bool {
        let is_helper =
            |term: Term| self.terms.head(term).is_some_and(|op| op.index() >= self.spec.terms.signature().len());
        self.proof.unravelling.is_some() && subject.origin.is_some_and(|origin| is_helper(origin.term))
    }

    fn is_shown(&self, part: &Part) -> bool {
        !matches!(part.node.processor, Processor::Graph { .. })
            || !part.subjects.iter().all(|own| self.enters_guard(own))
    }

    fn part(&self, part: &Part) -> String {
        let mut cases: Vec<(String, Vec<String>)> = Vec::new();
        for subject in part.subjects.iter().take(4 * MAX_LISTED) {
            let line = self.subject(subject);
            let place = cases.iter().position(|known| known.0 == line).unwrap_or_else(|| {
                cases.push((line, Vec::new()));
                cases.len() - 1
            });
            let is_case = !subject.keeps_variables && subject.origin.is_some();
            cases[place].1.extend(is_case.then(|| format!("    in the case {}", self.measures.pair(subject.equation))));
        }
        let more = (part.subjects.len() > 4 * MAX_LISTED).then(|| "…".to_owned());
        let lines =
            Vec::from_iter(cases.into_iter().flat_map(|(line, cases)| [vec![line], cases].concat()).chain(more));
        let reason: String = self.measures.reason(part.node).lines().map(|line| format!("  {line}\n")).collect();
        listed("", lines.into_iter()) + &reason
    }

    /// What a reader must know of the proof's own operators.
    fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        let signature = self.proof.terms.signature();
        for node in self.proof.tree.nodes() {
            if let Processor::Uncurrying { apply, applied } = &node.processor
                && let Some((&op, &wider)) = applied.iter().find_map(|(op, wider)| Some((op, wider.first()?)))
            {
                let [wider, op, apply] = [wider, op, *apply].map(|op| signature.name(op));
                notes.push(format!(
                    "A name such as {wider} stands for {op} with the arguments that {apply} gives it.\n"
                ));
            }
        }
        if self.proof.tree.nodes().any(|node| node.processor == Processor::Modules) {
            notes.push(
                "Some rules share no operator with the others, copy no variable and return none, so each part is shown alone.\n"
                    .to_owned(),
            );
        }
        if self.proof.unravelling.is_some() {
            notes.push(
                "A name such as f_if stands for a test in f, with the value of the condition as first argument.\n"
                    .to_owned(),
            );
        }
        notes
    }

    /// The whole proof. Each line has its end.
    pub fn text(&self) -> String {
        let parts: Vec<String> =
            self.parts.iter().filter(|part| self.is_shown(part)).map(|part| self.part(part)).collect();
        let mentions_helper = parts.iter().any(|part| part.contains("_if")) || self.proof.unravelling.is_none();
        let closing = match parts.is_empty() {
            true => "No call can lead back to itself.\n",
            false => "No other call can lead back to itself.\n",
        };
        let notes = self.notes().into_iter().filter(|_| mentions_helper).collect::<String>();
        parts.into_iter().chain([closing.to_owned() + &notes]).collect::<Vec<_>>().join("\n")
    }

    /// Why the calls of one axiom end. `None` if it has no recursive call. The text has no final line end.
    pub fn of_axiom(&self, place: usize) -> Option<String> {
        let own = self.parts.iter().filter_map(|part| {
            let subjects =
                Vec::from_iter(part.subjects.iter().copied().filter(|own| self.axiom_of(own) == Some(place)));
            Some(Part { subjects, ..*part }).filter(|part| !part.subjects.is_empty() && self.is_shown(part))
        });
        let text = own.map(|part| self.part(&part)).collect::<Vec<_>>().join("\n");
        (!text.is_empty()).then(|| text.trim_end().to_owned())
    }

    /// `[{"method": "subterm criterion", "axioms": [2], "reason": "…"}]`.
    pub fn json(&self) -> Json {
        Json::array(self.parts.iter().map(|part| {
            let axioms = BTreeSet::from_iter(part.subjects.iter().filter_map(|own| self.axiom_of(own)));
            Json::object([
                ("method", Json::of(method(&part.node.processor))),
                ("axioms", Json::of(axioms)),
                ("reason", Json::of(self.measures.reason(part.node))),
            ])
        }))
    }
}
