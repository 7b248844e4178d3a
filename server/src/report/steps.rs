//! Rewrite steps in words: the rule of each, why its guard held, and why a term is stuck.

use revels_engine::{Attempt, Budget, Equation, Rewrite, Rule, Term, Terms, Test, Tested};

use crate::analysis::Evaluator;
use crate::print::Printer;
use crate::spec::{Spec, Stated};

/// [`as_its_axiom`] for one of an evaluator's rules.
pub fn written_rule(spec: &Spec, evaluator: &mut Evaluator, rule: usize, symbols: usize) -> Option<String> {
    let (rule, axiom) = (*evaluator.rules.get(rule)?, evaluator.source(rule));
    as_its_axiom(spec, &mut evaluator.terms, rule, axiom, symbols)
}

/// The rule as the axiom that it comes from has it, with its guard, or nothing if it is derived.
pub fn as_its_axiom(spec: &Spec, terms: &mut Terms, rule: Equation, axiom: usize, symbols: usize) -> Option<String> {
    let (rule, stated) = (rule.renumbered(terms), spec.problem.axioms[axiom].equation);
    let equation = [stated, stated.reversed()].into_iter().find(|way| way.renumbered(terms) == rule)?;
    let mut written: Rule = spec.problem.rule(axiom);
    written.equation = equation;
    Some(spec.printer(&spec.terms).limit(symbols).naming(&spec.axioms[axiom]).guarded(&written, "->"))
}

/// Which way an `if` went, if the step is that.
pub fn branch(evaluator: &Evaluator, step: &Rewrite) -> Option<&'static str> {
    step.rule
        .checked_sub(evaluator.rules.len())
        .map(|way| if way == 0 { "the `then` branch" } else { "the `else` branch" })
}

/// ", since …" for a step by a rule with a guard, and else nothing.
pub fn since(
    spec: &Spec,
    evaluator: &mut Evaluator,
    stated: &Stated,
    step: &Rewrite,
    symbols: usize,
    budget: &Budget,
) -> String {
    let Some(guard) = spec.problem.guards.get(&step.rule).filter(|_| evaluator.is_as_written()) else {
        return String::new();
    };
    let attempts = evaluator.attempts(step.redex, budget);
    let printer = spec.printer(&evaluator.terms).limit(symbols).naming(stated);
    let shown = attempts.iter().flat_map(|attempt| match attempt.rule == step.rule {
        true => &attempt.conditions[..],
        false if guard.otherwise => &attempt.conditions[attempt.conditions.len() - 1..],
        false => &[],
    });
    let mut reasons: Vec<String> = shown.map(|tested| outcome(spec, &printer, tested)).collect();
    reasons.dedup();
    if reasons.is_empty() {
        ", since no other rule applies".to_owned()
    } else {
        format!(", since {}", reasons.join(" and "))
    }
}

/// Why a normal form still has a call, if that is for its guards.
pub fn stuck(
    spec: &Spec,
    evaluator: &mut Evaluator,
    stated: &Stated,
    normal: Term,
    symbols: usize,
    budget: &Budget,
) -> Option<String> {
    let (call, attempts) = evaluator.stuck(spec, normal, budget)?;
    let printer = spec.printer(&evaluator.terms).limit(symbols).naming(stated);
    Some(format!("{} is stuck, since no guard holds:{}", printer.term(call), failures(spec, &printer, &attempts)))
}

/// A line for each rule, with the condition that did not hold.
pub fn failures(spec: &Spec, printer: &Printer, attempts: &[Attempt]) -> String {
    let line = |attempt: &Attempt| {
        let (place, tested) = (attempt.conditions.len().checked_sub(1)?, attempt.conditions.last()?);
        let written = spec.problem.guards.get(&attempt.rule)?.conditions[place];
        let written = spec.printer(&spec.terms).naming(&spec.axioms[attempt.rule]).condition(written);
        Some(format!("\n  for `{written}`, {}", outcome(spec, printer, tested)))
    };
    attempts.iter().filter_map(line).collect()
}

fn outcome(spec: &Spec, printer: &Printer, tested: &Tested) -> String {
    let (sides, values) = (tested.condition.equation, tested.values);
    let is_boolean =
        tested.condition.test == Test::Equal && spec.truth.is_some() && printer.terms().head(sides.rhs) == spec.truth;
    let [side, value] = [sides.lhs, values.lhs].map(|term| printer.term(term));
    let fate = match tested.holds {
        None => "depends on the variables",
        _ if is_boolean && sides.lhs != values.lhs => return format!("{side} is {value}"),
        Some(true) => "holds",
        Some(false) => "fails",
    };
    let evaluated = if sides.lhs == values.lhs { String::new() } else { format!(" (its left side is {value})") };
    format!("{} {fate}{evaluated}", printer.condition(tested.condition))
}
