//! The words for each finding, in the file's notation, for a reader who knows no rewriting theory.

use revels_engine::completion::Fork;
use revels_engine::{Stop, Terms};

use super::unoriented;
use crate::analysis::{Completed, Finding, Known};
use crate::ide::fixes::StrictIf;
use crate::ide::{MOST_SYMBOLS, axiom_name, printer};
use crate::report::completion::counted;
use crate::report::{contradiction, ordering, orientation};
use crate::report::{steps, termination};
use crate::spec::Spec;

pub(super) const NOT_FREE: &str = "\nValues that are built differently from `constructors` should differ, so two cases of a definition \
                                   probably overlap and disagree.";

/// The message. Unless `thorough`, it leaves out what would take a search to find.
pub(super) fn of(known: &Known, finding: Finding, thorough: bool) -> String {
    let spec = known.spec;
    match finding {
        Finding::Written(written) | Finding::Blamed(written) => written.message.clone(),
        Finding::Backwards(found) => backwards(spec, found.axiom, known.is_auto()),
        Finding::Flawed(flaw) => ordering::flaw(&printer(spec, &spec.terms), flaw),
        Finding::Unoriented(equation) => unoriented::message(known, &equation, thorough),
        Finding::Conflict(conflict) => {
            let headline = match conflict.axioms.len() {
                1 => "this axiom cannot be oriented".to_owned(),
                count => format!("these {count} axioms cannot all be oriented at once"),
            };
            format!("{headline}\n{}", orientation::conflict(spec, &spec.terms, conflict))
        }
        Finding::Unended(None, reason) => format!("whether these rules terminate is unknown: {reason}"),
        Finding::Unended(Some(call), reason) => format!(
            "this recursive call may go on for ever: nothing was found that gets smaller in {}\nWhether it ends is unknown: \
             {reason}. `eval` runs it all the same.{}",
            printer(spec, &spec.terms).naming(&spec.axioms[call.rule]).term(call.term),
            termination::advice(spec, call.rule).map_or(String::new(), |advice| format!("\n{advice}"))
        ),
        Finding::Endless(found) => format!("rewriting can go on for ever\n{}", termination::family(spec, found)),
        Finding::Gap(terms, gap) => {
            let printer = printer(spec, terms);
            format!("no guard accepts {}{}", printer.term(gap.call), steps::failures(spec, &printer, &gap.attempts))
        }
        Finding::Loop(terms, looping) => {
            let steps = orientation::looping(spec, terms, looping);
            let cause = strictness(spec, looping.steps.iter().map(|&(axiom, _)| axiom));
            format!("rewriting can go on for ever{cause}\nHere is a loop:\n{steps}")
        }
        Finding::Divergence(found, _) => {
            let report = crate::report::confluence::Report::new(spec, found);
            format!(
                "{}\nThe result depends on which rule is used first:\n{}",
                report.reason(),
                report.explanation().trim_end()
            )
        }
        Finding::Fork(terms, found) => fork(spec, terms, found),
        Finding::ForksUnchecked(stop) => {
            format!("whether results are unique is unknown: {stop} while the overlaps of the rules were checked")
        }
        Finding::Diverging { completed, stop, growing } => diverging(spec, completed, stop, growing),
        Finding::Refused(refusal) => {
            let cause = match known.rests_on_trust() {
                true => "This can happen when a rule is oriented by `trust` against the ordering.",
                false => "This is a fault in Revels.",
            };
            format!("completion ended, but its rules did not pass the final check: {refusal}\n{cause}")
        }
        Finding::Goal(proofs, goal) => {
            let account = proofs.account(spec, goal, MOST_SYMBOLS);
            format!("{}\n{}", account.headline, account.body).trim_end().to_owned()
        }
        Finding::NotFree(found) => {
            format!("{}\n{}", contradiction::headline(spec, found), contradiction::evidence(spec, found))
        }
        Finding::Missing(missing) => missing.worded(spec).message,
    }
}

fn backwards(spec: &Spec, axiom: usize, is_auto: bool) -> String {
    let (printer, equation) =
        (printer(spec, &spec.terms).naming(&spec.axioms[axiom]), spec.problem.axioms[axiom].equation);
    let name = spec.terms.head(equation.lhs).map(|op| printer.operator(op)).unwrap_or_default();
    let reason = match is_auto {
        true => "`ordering auto` did not show that rewriting ends with it as written",
        false => "The file's ordering counts the right side as the more complex",
    };
    format!(
        "this case of {name} is used backwards, from its result to the call\n\
         {reason}, so the rule is\n  {}",
        printer.rule(equation.reversed())
    )
}

/// A clause that blames a user's own `if`, where these axioms recurse through one.
fn strictness(spec: &Spec, axioms: impl Iterator<Item = usize>) -> String {
    let name = StrictIf::around_recursion(spec, axioms).map(|strict| printer(spec, &spec.terms).operator(strict.op));
    name.map_or(String::new(), |name| {
        format!(": {name}(…) is an ordinary operator, so both of its branches are evaluated")
    })
}

fn fork(spec: &Spec, terms: &Terms, fork: &Fork) -> String {
    let pair = fork.pair;
    let printer = printer(spec, terms).over(&[pair.peak]);
    let way = |rule: usize, step, normal| {
        let rest = if step == normal { String::new() } else { format!(", and then {}", printer.term(normal)) };
        format!("  {} gives {}{rest}", axiom_name(spec, rule), printer.term(step))
    };
    let [one, other] = fork.normal_forms;
    format!(
        "{} has two normal forms, {} and {}\nThe result depends on which rule is used first:\n{}\n{}",
        printer.term(pair.peak),
        printer.term(one),
        printer.term(other),
        way(pair.inner, pair.equation.lhs, one),
        way(pair.outer, pair.equation.rhs, other),
    )
}

fn diverging(spec: &Spec, completed: &Completed, stop: Stop, growing: &[usize]) -> String {
    let (printer, rules) = (printer(spec, &completed.terms), &completed.completion.system().rules);
    let headline = format!("completion did not finish: {stop} at {}", counted(rules.len(), "rule"));
    if growing.is_empty() {
        return format!("{headline}\nIt may need longer, or an ordering that turns some rules the other way.");
    }
    let family: String = growing.iter().map(|&rule| format!("  {}\n", printer.rule(rules[rule]))).collect();
    format!(
        "{headline}, and they keep growing\nEach of these leads to a larger one:\n{family}  …\n\
         An ordering that turns some rules the other way may make it end."
    )
}
