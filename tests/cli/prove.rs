//! `revels prove`: the papers' examples, textbook conjectures, TPTP, and what it says when it is stuck.

use serde_json::{Value, json};

use crate::harness::{Folder, Outcome, example, on_text, revels};

const ADDITION: &str = "constructors 0 s\n0 + y = y\ns(x) + y = s(x + y)\n";

fn verdicts(outcome: &Outcome) -> Vec<String> {
    outcome.json()["goals"]
        .as_array()
        .unwrap()
        .iter()
        .map(|goal| goal["verdict"].as_str().unwrap().to_owned())
        .collect()
}

fn tptp(text: &str, options: &[&str]) -> Outcome {
    Folder::new().with("problem.p", text).run(&[&["prove", "problem.p"], options].concat())
}

/// Each goal of an example in a file of its own, so that no other serves as its lemma, with its verdict.
fn one_by_one(name: &str) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(example(name)).unwrap();
    let (goals, rest): (Vec<&str>, Vec<&str>) = text.lines().partition(|line| line.starts_with("prove"));
    let verdict =
        |goal: &str| verdicts(&on_text(&format!("{}\n{goal}\n", rest.join("\n")), &["prove", "--json"])).remove(0);
    goals.into_iter().map(|goal| (goal.to_owned(), verdict(goal))).collect()
}

#[test]
fn the_examples_give_their_stated_results() {
    let stated: [(&str, &[&str], i32); 6] = [
        ("group.rws", &["theorem"], 0),
        ("group-axioms.rws", &["theorem"], 0),
        ("lists.rws", &["inductive", "inductive", "false"], 1),
        ("fibonacci.rws", &["inductive", "inductive"], 0),
        ("boolean-ring.rws", &["theorem", "false"], 1),
        ("commutative-ring.rws", &["theorem"], 0),
    ];
    for (name, expected, status) in stated {
        assert_eq!(verdicts(&revels(&["prove", &example(name), "--json"]).exits(status)), expected, "{name}");
    }
}

#[test]
fn the_laws_of_arithmetic_and_of_lists_need_no_lemma() {
    for (goal, verdict) in ["induction/arithmetic.rws", "induction/sequences.rws"].into_iter().flat_map(one_by_one) {
        assert_eq!(verdict, "inductive", "{goal}");
    }
}

#[test]
fn the_factorial_is_proved_however_the_definitions_are_written() {
    let spec = "constructors 0 s\nnumerals 0 s\nx + 0 = x\nx + s(y) = s(x + y)\nx * 0 = 0\nx * s(y) = x * y + x\n\
                fact(0) = 1\nfact(s(x)) = fact(x) * s(x)\ngo(y, 0) = y\ngo(y, s(x)) = go(y * s(x), x)\n\
                quick(x) = go(1, x)\nprove fact(x) = quick(x)\n";
    on_text(spec, &["prove"]).exits(0).prints("inductive: fact(x) = quick(x)");
}

#[test]
fn textbook_conjectures_are_settled_rightly() {
    let all: Vec<_> =
        ["numbers", "lists", "trees"].iter().flat_map(|name| one_by_one(&format!("induction/{name}.rws"))).collect();
    assert!(all.len() >= 30);
    for (goal, verdict) in all {
        match goal.split_once('#').map(|(_, note)| note.trim()) {
            Some("false") => assert_eq!(verdict, "false", "{goal}"),
            Some("beyond the prover") => assert_ne!(verdict, "false", "{goal}"),
            _ => assert_eq!(verdict, "inductive", "{goal}"),
        }
    }
}

#[test]
fn goals_are_lemmas_for_each_other_in_any_order() {
    let text = std::fs::read_to_string(example("fibonacci.rws")).unwrap();
    let reversed = text
        .lines()
        .filter(|line| !line.starts_with("prove"))
        .chain(text.lines().rev().filter(|line| line.starts_with("prove")));
    let outcome = on_text(&reversed.collect::<Vec<_>>().join("\n"), &["prove", "--json"]).exits(0);
    assert_eq!(verdicts(&outcome), ["inductive", "inductive"]);
}

#[test]
fn an_inductive_proof_shows_its_cases_and_the_sorts_assumed() {
    let expected = "\
inductive: x + 0 = x
  it holds for all ground terms, by induction on x
  proof, by induction on x
    case x = 0
        0 + 0
      = 0    by 0 + y = y
    case x = s(x')
        s(x') + 0
      = s(x' + 0)    by s(x) + y = s(x + y)
      = s(x')        by the hypothesis
  assuming the sorts Nat = 0 | s(Nat)
";
    assert_eq!(on_text(&format!("{ADDITION}prove x + 0 = x\n"), &["prove"]).exits(0).stdout, expected);
}

#[test]
fn a_counterexample_shows_the_values_and_what_each_side_becomes() {
    let spec = format!("{ADDITION}prove x + x = x\n");
    on_text(&spec, &["prove"])
        .exits(1)
        .prints("fails for x = s(0)")
        .prints("left side becomes  s(s(0))")
        .prints("right side becomes s(0)");
    assert_eq!(on_text(&spec, &["prove", "--json"]).json()["goals"][0]["counterexample"], json!({"x": ["s", ["0"]]}));
}

#[test]
fn without_constructors_an_inductive_truth_is_false() {
    on_text("0 + y = y\ns(x) + y = s(x + y)\nprove x + 0 = x\n", &["prove"])
        .exits(1)
        .prints("false: x + 0 = x")
        .prints("does not follow");
}

#[test]
fn a_goal_is_chosen_by_its_label_or_given_as_an_equation() {
    let spec = format!("{ADDITION}[unit] prove x + 0 = x\n[wrong] prove x + x = x\n");
    assert_eq!(verdicts(&on_text(&spec, &["prove", "unit", "--json"]).exits(0)), ["inductive"]);
    on_text(&spec, &["prove", "y+x=x+y"]).exits(0).prints("inductive: y + x = x + y");
    on_text(&spec, &["prove", "other"]).exits(2).complains("no goal labelled [other]");
    on_text(&spec, &["prove", "x + = x"]).exits(2).complains("error");
    on_text(ADDITION, &["prove"]).exits(2).complains("has no goal");
}

#[test]
fn a_failed_condition_of_induction_is_named() {
    let unknown = |text: &str, why: &str| {
        drop(on_text(&format!("{ADDITION}{text}\n"), &["prove"]).exits(1).prints("unknown: ").prints(why))
    };
    unknown(
        "pred(s(x)) = x\nf(x) = x if pred(x) = pred(x)\nprove x + 0 = x if pred(x) = 0",
        "there is no rule for pred(0)",
    );
    unknown(
        "f(x) = s(f(x)) if x != 0\nf(0) = 0\nprove f(x) + 0 = f(x)",
        "it depends on f, which was not shown to terminate",
    );
    unknown("constructors nil\nprove x + 0 = x", "the constructor nil is in no axiom");
    let max = "commutative max\nmax(0, x) = x\nmax(s(x), s(y)) = s(max(x, y))";
    unknown(&format!("{max}\nprove max(x, x) = x"), "induction does not work modulo");
}

#[test]
fn what_a_goal_does_not_depend_on_does_not_stop_its_proof() {
    for other in ["pred(s(x)) = x", "max(x, y) = max(y, x)\nmax(0, x) = x", "commutative max\nmax(0, x) = x"] {
        on_text(&format!("{ADDITION}{other}\nprove x + 0 = x\n"), &["prove"]).exits(0).prints("inductive: x + 0 = x");
    }
}

#[test]
fn the_verified_programs_need_no_lemma_to_be_stated() {
    for name in ["insertion-sort", "quicksort", "search-tree"] {
        for (goal, verdict) in one_by_one(&format!("induction/{name}.rws")) {
            assert_eq!(verdict, if goal.ends_with("# false") { "false" } else { "inductive" }, "{goal}");
        }
    }
}

#[test]
fn a_proof_with_premises_shows_what_each_step_needs() {
    let spec = "import nat\nvars x y z\nprove x <= z if x <= y, y <= z\n";
    on_text(spec, &["prove"])
        .exits(0)
        .prints("so this case cannot arise")
        .prints("we have ")
        .prints("by the hypothesis");
    let goal = on_text(spec, &["prove", "--json"]).json()["goals"][0].take();
    assert_eq!(goal["induction"][0]["premises"].as_array().unwrap().len(), 2);
}

#[test]
fn a_stuck_goal_shows_what_is_left() {
    // It first fails for a number that no test reaches.
    let spec =
        format!("{ADDITION}numerals 0 s\nm(x, 0) = x\nm(0, s(y)) = 0\nm(s(x), s(y)) = m(x, y)\nprove m(x, 900) = 0\n");
    on_text(&spec, &["prove"]).exits(1).prints("left to show: ");
}

#[test]
fn a_verdict_that_rests_on_trust_says_so() {
    let spec = "constructors 0 s\nhalf(0) = 0\nhalf(s(0)) = 0\nhalf(s(s(x))) = s(half(x))\nlog(0) = 0\n\
                half(half(0)) = 0\ntrust log(s(x)) -> s(log(half(x)))\nprove log(x) = x\n";
    on_text(spec, &["prove"]).exits(1).prints("false: ").prints("assuming that all the rules together terminate");
}

#[test]
fn a_tptp_disequation_is_an_existential_goal_with_a_witness() {
    let problem = "cnf(unit, axiom, m(e, X) = X).\ncnf(inverse, axiom, m(i(X), X) = e).\n\
                   cnf(assoc, axiom, m(m(X, Y), Z) = m(X, m(Y, Z))).\ncnf(goal, hypothesis, m(a, X) != b).\n";
    tptp(problem, &[]).exits(0).prints("% SZS status Unsatisfiable for problem\n");
    let goal: Value = tptp(problem, &["--json"]).json()["goals"][0].take();
    assert_eq!(goal["witness"], json!({"X": ["m", ["i", ["a"]], ["b"]]}));
    let last = goal["lemmas"].as_array().unwrap().last().unwrap().as_array().unwrap();
    assert_eq!((&last[0], last.last().unwrap()), (&json!(["m", ["a"], goal["witness"]["X"]]), &json!(["b"])));
}

#[test]
fn the_szs_status_follows_the_kind_of_problem() {
    let status = |goals: &str, expected: &str| {
        drop(
            tptp(&format!("cnf(c, axiom, m(X, Y) = m(Y, X)).\n{goals}"), &[])
                .prints(&format!("SZS status {expected} ")),
        )
    };
    status("cnf(g, negated_conjecture, m(a, b) != m(a, a)).", "Satisfiable");
    status("cnf(g, negated_conjecture, a != b).\ncnf(h, negated_conjecture, m(a, b) != m(b, a)).", "Unsatisfiable");
    status("fof(g, conjecture, ![X]: m(X, a) = m(a, X)).", "Theorem");
    status("fof(g, conjecture, ![X]: m(X, a) = X).", "CounterSatisfiable");
    status("", "Satisfiable");
    status("cnf(g, negated_conjecture, m(X, a) != b).", "Satisfiable");
    // The table of this operator is too large for the search for models.
    status(&format!("cnf(g, negated_conjecture, w(X{}) != b).", ", a".repeat(20)), "GaveUp");
}

#[test]
fn a_search_with_no_end_keeps_to_its_timeout() {
    // `f` is injective, so only an infinite model has a value that it misses.
    let problem = "cnf(a, axiom, f(g(f(X))) = g(f(g(X)))).\ncnf(b, axiom, h(f(X)) = X).\n\
                   cnf(g, negated_conjecture, f(X) != a).\n";
    tptp(problem, &["--timeout", "0.2"]).exits(1).prints("SZS status Timeout").prints("the time ran out");
}

#[test]
fn a_tptp_variable_belongs_to_its_innermost_quantifier_and_is_never_a_quoted_constant() {
    tptp("cnf(a, axiom, f(b) = a).\nfof(c, conjecture, ![X]: ?[X]: f(X) = a).", &[]).exits(0).prints("status Theorem");
    tptp("cnf(a, axiom, f('X') = a).\nfof(c, conjecture, ![X]: ?[Y]: f(X) = a).", &[])
        .exits(2)
        .complains("also named `X`");
    tptp("cnf(a, axiom, f(b, b) = a).\nfof(c, conjecture, ?[X]: f(X, Y) = a).", &[]).exits(2).complains("binds `Y`");
}

#[test]
fn a_refutation_by_ordered_completion_is_told_in_the_goals_own_terms() {
    let text = "f(x, x) = a\nf(i(y), f(x, z)) = f(g(x, a), x)\nprove x = g(y, x)\n";
    on_text(text, &["prove"]).exits(1).prints("false: x = g(y, x)").prints("the right side becomes g(y, x)");
}

#[test]
fn an_instance_of_an_unorientable_axiom_is_proved_in_one_step() {
    on_text("[swap] x * y = y * x\nprove a * b = b * a\n", &["prove"]).exits(0).prints("= b * a    by [swap]");
}

#[test]
fn a_large_goal_that_does_not_join_leaves_the_budget_to_the_others() {
    let text = format!("{ADDITION}numerals 0 s\nprove x + 20000 = 20000 + x\nprove x + 0 = x\n");
    on_text(&text, &["check"]).prints("prove x + 0 = x: inductive");
}

#[test]
fn a_status_is_given_only_where_the_whole_problem_was_asked() {
    let problem = "cnf(a, axiom, a = b).\nfof(g, conjecture, a = b).\nfof(h, conjecture, a = c).\n";
    assert!(!tptp(problem, &["g"]).exits(0).prints("theorem: [g]").stdout.contains("SZS"));
    assert_eq!(tptp(problem, &["g", "--json"]).json()["szs"], "Unknown");
    tptp(problem, &[]).exits(1).prints("SZS status CounterSatisfiable");
}

#[test]
fn a_proof_shows_why_each_condition_holds() {
    let spec = "(x * y) * z = x * (y * z)\n[cancel] y = z if x * y = x * z\ne * e = e\nprove e * x = x\n";
    on_text(spec, &["prove"]).exits(0).prints("by [cancel], since e * ");
    let goal: Value = on_text(spec, &["prove", "--json"]).json()["goals"][0].take();
    assert_eq!(goal["conditions"][0]["chains"].as_array().unwrap().len(), 1);
}

#[test]
fn a_proof_cites_the_premises_in_the_goal_s_own_names() {
    let spec = "(x * y) * z = x * (y * z)\nprove u * (u * v) = u * v if u * u = u\n";
    on_text(spec, &["prove"]).exits(0).prints("from the axioms and the premises").prints("by the premise u * u = u");
}

#[test]
fn one_element_makes_no_predicate_true() {
    assert_eq!(verdicts(&tptp("cnf(a, axiom, X = a).\ncnf(g, negated_conjecture, ~p(a)).\n", &["--json"])), ["false"]);
    tptp("cnf(a, axiom, X = a).\ncnf(b, axiom, p(b)).\ncnf(g, negated_conjecture, ~p(c)).\n", &[])
        .prints("Unsatisfiable");
}

#[test]
fn an_equation_with_no_direction_rewrites_the_instances_that_it_makes_smaller() {
    let spec = "pow(pow(g, x), y) = pow(pow(g, y), x)\nunlock(lock(x, y), y) = x\n\
                eval unlock(lock(m, pow(pow(g, a), b)), pow(pow(g, b), a))\n";
    assert_eq!(on_text(spec, &["normalize"]).stdout, "m\n");
    on_text(spec, &["normalize", "--steps"]).prints("unlock(lock(m, pow(pow(g, a), b)), pow(pow(g, a), b))");
    assert_eq!(on_text("x * y = y * x\n", &["normalize", "b * a"]).stdout, "a * b\n");
    assert_eq!(on_text("precedence a > b\nx * y = y * x\n", &["normalize", "a * b"]).stdout, "b * a\n");
}

#[test]
fn a_lemma_may_define_a_function_that_the_file_lacks() {
    let text = "data Nat = 0 | s(Nat)\ndata Queue = empty | first(Nat, Queue)\nvars n x y q\n\
                join(x, empty) = first(x, empty)\njoin(x, first(y, q)) = first(y, join(x, q))\n\
                size(empty) = 0\nsize(first(x, q)) = s(size(q))\n\
                turn(0, q) = q\nturn(s(n), empty) = empty\nturn(s(n), first(x, q)) = turn(n, join(x, q))\n\
                prove turn(size(q), q) = q\n";
    on_text(text, &["prove"]).exits(0).prints("define append(empty, q) = q").prints("by definition");
    let json = on_text(text, &["prove", "--json"]).exits(0).json();
    assert_eq!(json["goals"][0]["definitions"][0]["lhs"][0], "append");
}
