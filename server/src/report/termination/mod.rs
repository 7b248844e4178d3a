//! Whether rules terminate, in words: for each recursive call what gets smaller, or a rewriting without end, or the
//! calls that remain.

mod family;
mod formulas;
mod measures;
mod parameters;
mod parts;

pub use family::family;
pub use parts::Account;
use revels_engine::termination::{Call, Reason, Termination};
use revels_engine::{Strategy, Term, Terms};

use super::orientation::{self, axiom};
use super::{MAX_SYMBOLS, printer};
use crate::analysis::Terminates;
use crate::print::Json;
use crate::spec::Spec;

/// The most lines that one list has.
const MAX_LISTED: usize = 60;

/// A call in an axiom. One that is the whole right side is not repeated.
fn call(spec: &Spec, terms: &Terms, Call { rule, term, .. }: Call) -> String {
    if spec.problem.axioms[rule].equation.rhs == term || spec.problem.presentation.is_some() {
        return axiom(spec, terms, rule);
    }
    format!("{}    in {}", printer(spec, terms).naming(&spec.axioms[rule]).term(term), axiom(spec, terms, rule))
}

/// What may help where a call of this axiom was not shown to end.
pub fn advice(spec: &Spec, axiom: usize) -> Option<&'static str> {
    spec.problem.guards.get(&axiom).is_some_and(|guard| guard.otherwise).then_some(
        "`otherwise` also takes a call whose tests are stuck, so it is no help while any operator may lack a case. \
         Try writing its condition out.",
    )
}

/// Each line with an indent and a line end, but for those beyond the most that are listed.
fn listed(indent: &str, lines: impl ExactSizeIterator<Item = String>) -> String {
    super::abridged(lines, MAX_LISTED).map(|line| format!("{indent}{line}\n")).collect()
}

pub struct Report<'a> {
    spec: &'a Spec,
    found: &'a Terminates,
}

impl<'a> Report<'a> {
    pub fn new(spec: &'a Spec, found: &'a Terminates) -> Self {
        Self { spec, found }
    }

    pub fn verdict(&self) -> &'static str {
        match self.found.verdict {
            Termination::Terminating(_) => "terminating",
            Termination::Nonterminating(_) | Termination::Diverging(_) => "nonterminating",
            _ => "unknown",
        }
    }

    /// The verdict as the Termination Competition words it.
    pub fn competition(&self) -> &'static str {
        match self.verdict() {
            "terminating" => "YES",
            "nonterminating" => "NO",
            _ => "MAYBE",
        }
    }

    /// One line.
    pub fn reason(&self) -> String {
        let when = |strategy| if strategy == Strategy::Innermost { " when arguments are evaluated first" } else { "" };
        match &self.found.verdict {
            Termination::Terminating(proof) => format!("every rewriting ends{}", when(proof.strategy)),
            Termination::Nonterminating(_) => format!("the rules loop{}", when(self.found.strategy)),
            Termination::Diverging(_) => "each term of a family leads to another".to_owned(),
            Termination::Unknown(unproved)
                if unproved.reason == Reason::NoProof && self.found.strategy == Strategy::Outermost =>
            {
                "not every rewriting was shown to end, and no loop is looked for under `strategy outermost`".to_owned()
            }
            Termination::Unknown(unproved) => unproved.reason.to_string(),
            _ => String::new(),
        }
    }

    /// The lines that follow the verdict.
    pub fn explanation(&self) -> String {
        let (spec, terms) = (self.spec, &self.found.terms);
        match &self.found.verdict {
            Termination::Terminating(proof) => format!("\n{}", Account::new(spec, terms, proof).text()),
            Termination::Nonterminating(found) => orientation::looping(spec, terms, found) + "\n",
            Termination::Diverging(found) => family(spec, found) + "\n",
            Termination::Unknown(unproved) if !unproved.calls.is_empty() => {
                let subject = if unproved.calls.len() == 1 { "This call was" } else { "These calls were" };
                let calls = listed("  ", unproved.calls.iter().map(|&remaining| call(spec, terms, remaining)));
                let advice = unproved.calls.iter().find_map(|remaining| advice(spec, remaining.rule));
                format!(
                    "{subject} not shown to end:\n{calls}{}",
                    advice.map_or(String::new(), |text| format!("{text}\n"))
                )
            }
            _ => String::new(),
        }
    }

    pub fn json(&self) -> Json {
        let (spec, terms) = (self.spec, &self.found.terms);
        let strategy = match &self.found.verdict {
            Termination::Terminating(proof) => proof.strategy,
            _ => self.found.strategy,
        };
        let json = Json::object([
            ("verdict", Json::of(self.verdict())),
            ("reason", Json::of(self.reason())),
            ("strategy", Json::of(if strategy == Strategy::Innermost { "innermost" } else { "full" })),
        ]);
        let text = || Json::of(self.explanation().trim_matches('\n'));
        match &self.found.verdict {
            Termination::Terminating(proof) => {
                let account = Account::new(spec, terms, proof);
                json.with("proof", Json::of(account.text().trim_end())).with("steps", account.json())
            }
            Termination::Nonterminating(found) => json
                .with("proof", text())
                .with("loop", spec.printer(terms).chain_json(&found.terms().collect::<Vec<Term>>())),
            Termination::Unknown(unproved) => {
                let calls = unproved.calls.iter().map(|call| {
                    let term = printer(spec, terms).naming(&spec.axioms[call.rule]).json(call.term);
                    Json::object([("axiom", Json::of(call.rule)), ("call", term)])
                });
                json.with("proof", Json::of(())).with("calls", Json::array(calls))
            }
            _ => json.with("proof", text()),
        }
    }
}
