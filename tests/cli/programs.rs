//! Programs with guards: their values, their termination, and their overlaps and gaps.

use crate::harness::{Outcome, on_text};

fn run(rules: &str, arguments: &[&str]) -> Outcome {
    on_text(&format!("import nat, list\nvars m n x y xs\n{rules}\n"), arguments)
}

#[test]
fn what_a_guard_says_shows_termination() {
    for rules in [
        "f(n) = if n == 0 then 1 else n * f(n - 1)",
        "f(0) = 1\nf(n) = n * f(n - 1) otherwise",
        "f(n) = 1 if n == 0\nf(n) = n * f(n - 1) if n != 0",
        "f(n) = 1 if n < 1\nf(n) = n * f(n - 1) otherwise",
    ] {
        run(&format!("{rules}\neval f(4)"), &["check"]).exits(0).prints("convergent").prints("f(4): 24");
    }
}

#[test]
fn otherwise_says_nothing_where_a_call_can_be_stuck() {
    let rules = "head(x :: xs) = x\nf(0) = 1\nf(n) = f(n - 1) otherwise";
    run(rules, &["normalize", "f(head([]))", "--timeout", "0.2"]).exits(1);
    assert_ne!(run(rules, &["terminates", "--json"]).json()["verdict"], "terminating");
}

#[test]
fn the_warning_sits_on_the_call_that_remains() {
    let rules = "half(n) = div(n, 2)\nc(n) = if n <= 1 then 0 else if mod(n, 2) == 0 then c(half(n)) else c(3 * n + 1)";
    let found = run(rules, &["check", "--json"]).exits(1).json();
    let last = found.as_array().unwrap().last().unwrap();
    let column = rules.lines().last().unwrap().find("c(3 * n").unwrap();
    assert_eq!((&last["code"], &last["range"]["start"]["character"]), (&"unorderable".into(), &column.into()));
}

#[test]
fn guards_that_exclude_each_other_or_agree_raise_nothing() {
    for rules in [
        "f(x, y) = x if y <= x\nf(x, y) = y if x <= y",
        "f(x, y) = 0 if x < y\nf(x, y) = 1 if x == y\nf(x, y) = 2 if x > y",
        "f(x, []) = []\nf(x, y :: xs) = f(x, xs) if x < y\nf(x, y :: xs) = y :: f(y, xs) if not(x < y)",
        "f(n) = 2 if n >= 90\nf(n) = 1 if n >= 80 && n < 90\nf(n) = 0 if n < 80",
    ] {
        run(rules, &["check"]).exits(0).prints("convergent");
    }
}

#[test]
fn an_overlap_or_a_gap_far_from_zero_is_shown_with_its_value() {
    run("f(n) = 1 if n >= 80\nf(n) = 0 if n <= 80", &["check"]).exits(1).prints("f(80) has two normal forms");
    run("f(n) = 1 if n > 80\nf(n) = 0 if n < 80", &["check"]).exits(1).prints("no guard accepts f(80)");
}

#[test]
fn the_steps_say_why_a_guard_held_and_a_stuck_term_why_none_did() {
    let rules = "f(n) = 0 if n < 1\nf(n) = 1 if n > 1";
    run(rules, &["normalize", "f(2)", "--steps"]).exits(0).prints("by f(n) -> 1 if n > 1, since 2 > 1 is true");
    run(rules, &["normalize", "f(1)"]).prints("f(1)").complains("for `n > 1`, 1 > 1 is false");
}

#[test]
fn no_command_drops_a_guard() {
    let rules = "f(n) = 0 if n < 1\nf(n) = 1 otherwise";
    run(rules, &["orient"]).exits(1).prints("`revels terminates`");
    run(rules, &["critical-pairs"]).exits(2).complains("`revels confluent`");
}

#[test]
fn results_that_agree_on_all_values_are_no_fork() {
    let found = run("f(m, n) = m + n if m <= m\nf(m, 0) = m", &["check", "--json"]).exits(0).json();
    assert_eq!(found, serde_json::json!([]));
}

#[test]
fn a_condition_that_has_to_be_solved_is_not_run_as_a_pattern() {
    let rules = "even(x) = true if x = y + y\nprove even(2)";
    assert_ne!(run(rules, &["prove", "--json"]).json()["goals"][0]["verdict"], "false");
    assert_ne!(run(rules, &["confluent", "--json"]).json()["verdict"], "confluent");
}

#[test]
fn a_value_is_qualified_while_a_rule_has_an_error() {
    let text = "import nat\nvars n\nsmall(n) = false if n >\nsmall(n) = true otherwise\neval small(9)\n";
    on_text(text, &["check"]).exits(1).prints("eval small(9): true (by the rules so far)");
}

#[test]
fn a_step_in_json_has_the_guard_of_its_rule() {
    let text = "import nat\nvars n\nf(n) = 0 if n < 1\nf(n) = 1 otherwise\neval f(0)\neval f(1)\n";
    let json = on_text(text, &["normalize", "--steps", "--json"]).exits(0).json().to_string();
    assert!(json.contains(r#""conditions":[{"#) && json.contains(r#""otherwise":true"#), "{json}");
}

#[test]
fn a_result_that_is_too_large_for_json_is_streamed_as_text() {
    let text = "import list\nvars n\ndown(0) = []\ndown(s(n)) = n :: down(n)\neval down(10000)\n";
    let numbers: Vec<String> = (0..10_000).rev().map(|number| number.to_string()).collect();
    assert_eq!(on_text(text, &["normalize"]).exits(0).stdout, format!("[{}]\n", numbers.join(", ")));
    on_text(text, &["normalize", "--json"]).exits(1).prints("too large to print");
}
