use proptest::collection::vec;
use proptest::prelude::*;

use crate::check::guards::{Evaluator, Program};
use crate::samples::{VALUES, any_program, any_term, guarded, problem, seeded, shrinking_rules, term, tower};
use crate::term::matching::matches;
use crate::{Budget, Equation, Problem, Rewriter, Stop, Term, Terms, Test};

fn naive_normal_form(terms: &mut Terms, rules: &[Equation], t: Term) -> Term {
    let args: Vec<_> = terms.args(t).to_vec().into_iter().map(|arg| naive_normal_form(terms, rules, arg)).collect();
    let t = terms.with_args(t, &args);
    let Some((rule, substitution)) = rules.iter().find_map(|rule| Some((rule, matches(terms, rule.lhs, t)?))) else {
        return t;
    };
    let next = terms.substitute(rule.rhs, &substitution);
    naive_normal_form(terms, rules, next)
}

fn program(rules: &[&str]) -> (Terms, Rewriter) {
    let mut terms = Terms::default();
    let rules = problem(&mut terms, rules).equations();
    let rewriter = Rewriter::new(&terms, &rules).unwrap();
    (terms, rewriter)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_machine_and_the_steps_agree_with_the_definition(pairs in vec((any_term(3), any_term(2)), 1..12), subjects in vec(any_term(6), 6)) {
        let mut terms = Terms::default();
        let mut rules = shrinking_rules(&mut terms, &pairs);
        let (mut rewriter, budget) = (Rewriter::new(&terms, &rules).unwrap(), Budget::default());
        for _ in 0..2 {
            for subject in &subjects {
                let subject = term(&mut terms, subject);
                let expected = naive_normal_form(&mut terms, &rules, subject);
                prop_assert_eq!(rewriter.normalize(&mut terms, subject, &budget), Ok(expected));
                let steps = rewriter.steps(&mut terms, subject, usize::MAX, &budget).unwrap();
                prop_assert_eq!(steps.last().map_or(subject, |step| step.result), expected);
            }
            if rules.pop().is_some() {
                rewriter.remove(&terms, rules.len());
            }
        }
    }
}

#[test]
fn a_long_run_reclaims_its_garbage() {
    let (mut terms, mut rewriter) = program(&[
        "rev(nil, y) -> y",
        "rev(c(x, y), z) -> rev(y, c(x, z))",
        "upto(0) -> nil",
        "upto(s(x)) -> c(x, upto(x))",
        "spin(0, y) -> y",
        "spin(s(x), y) -> spin(x, rev(c(x, y), nil))",
        "len(nil) -> 0",
        "len(c(x, y)) -> s(len(y))",
    ]);
    let zero = term(&mut terms, "0");
    let number = tower(&mut terms, "s", 1, 1200, zero);
    let call = term(&mut terms, "len(spin(x, upto(x)))");
    let call = terms.substitute(call, &[(0, number)].into_iter().collect());
    // The lists made on the way take over 60 MB.
    let result = rewriter.normalize(&mut terms, call, &Budget::default().with_memory(32 << 20));
    assert_eq!(result, Ok(tower(&mut terms, "s", 1, 2400, zero)));
}

#[test]
fn a_rule_that_walks_down_its_arguments_keeps_its_place_among_the_others() {
    let walks = [
        &["le(0, y) -> true", "le(s(x), s(y)) -> le(x, y)"][..],
        &["le(s(s(0)), y) -> true", "le(s(x), s(y)) -> le(x, y)"],
        &["le(x, x) -> true", "le(s(x), y) -> le(x, y)"],
        &["le(s(x), s(x)) -> le(x, x)"],
        &["le(s(x), s(y)) -> le(y, x)", "le(0, y) -> y"],
        &["le(x, y) -> g(x, y, y)", "g(s(x), y, s(z)) -> g(x, y, z)", "g(x, y, 0) -> x"],
    ];
    for (rules, sizes) in walks.iter().flat_map(|rules| [[3, 5], [5, 3], [4, 4]].map(|sizes| (rules, sizes))) {
        let mut terms = Terms::default();
        let mut rules = problem(&mut terms, &[rules, &["top(x, y) -> le(x, y)"][..]].concat()).equations();
        let (zero, call) = (term(&mut terms, "0"), term(&mut terms, "top(x, y)"));
        let values = (0..).zip(sizes.map(|size| tower(&mut terms, "s", 1, size, zero))).collect();
        let call = terms.substitute(call, &values);
        // One rewriter gets the rules last to first. Then both lose all but the first.
        let mut rewriter = Rewriter::default();
        rules.iter().enumerate().rev().for_each(|(name, &rule)| rewriter.insert(&terms, name, rule));
        let mut in_order = Rewriter::new(&terms, &rules).unwrap();
        for _ in 0..2 {
            let expected = Ok(naive_normal_form(&mut terms, &rules, call));
            assert_eq!(rewriter.normalize(&mut terms, call, &Budget::default()), expected);
            assert_eq!(in_order.normalize(&mut terms, call, &Budget::default()), expected);
            rules.truncate(1);
            [&mut rewriter, &mut in_order].into_iter().for_each(|own| (1..4).for_each(|name| own.remove(&terms, name)));
        }
    }
}

#[test]
fn a_deep_term_is_rewritten() {
    let (mut terms, mut rewriter) = program(&["double(0) -> 0", "double(s(x)) -> s(s(double(x)))"]);
    let zero = term(&mut terms, "0");
    let number = tower(&mut terms, "s", 1, 100_000, zero);
    let call = tower(&mut terms, "double", 1, 1, number);
    let result = rewriter.normalize(&mut terms, call, &Budget::default());
    assert_eq!(result, Ok(tower(&mut terms, "s", 1, 200_000, zero)));
}

#[test]
fn runaway_rewriting_stops_and_leaves_the_rewriter_usable() {
    let (mut terms, mut rewriter) = program(&["f(x) -> g(f(h(x)))", "p -> q", "q -> p", "a -> b"]);
    let [growing, circling, a, b] = ["f(b)", "p", "a", "b"].map(|text| term(&mut terms, text));
    assert_eq!(rewriter.normalize(&mut terms, growing, &Budget::default().with_memory(4 << 20)), Err(Stop::Memory));
    assert_eq!(rewriter.normalize(&mut terms, circling, &Budget::default().with_steps(100_000)), Err(Stop::Steps));
    assert_eq!(rewriter.normalize(&mut terms, a, &Budget::default()), Ok(b));
}

/// The definition of evaluation for ground terms, with no sharing, compiling or caching.
fn naive_value(terms: &mut Terms, problem: &Problem, t: Term) -> Term {
    let mut args = terms.args(t).to_vec();
    if let Some(branching) = problem.branching.filter(|branching| terms.head(t) == Some(branching.op)) {
        args[0] = naive_value(terms, problem, args[0]);
        return match [branching.yes, branching.no].iter().position(|&op| terms.head(args[0]) == Some(op)) {
            Some(way) => naive_value(terms, problem, args[way + 1]),
            None => terms.with_args(t, &args),
        };
    }
    args.iter_mut().for_each(|arg| *arg = naive_value(terms, problem, *arg));
    let (t, mut rules) = (terms.with_args(t, &args), problem.rules());
    rules.sort_by_key(|rule| rule.guard.otherwise);
    'rules: for rule in rules {
        let Some(mut bound) = matches(terms, rule.equation.lhs, t) else { continue };
        for condition in &rule.guard.conditions {
            let [left, right] = condition.equation.sides().map(|side| terms.substitute(side, &bound));
            let left = naive_value(terms, problem, left);
            if !terms.is_ground(right) {
                let Some(more) = matches(terms, right, left) else { continue 'rules };
                more.iter().for_each(|(variable, value)| bound.bind(variable, value));
            } else if (left == naive_value(terms, problem, right)) == (condition.test == Test::Different) {
                continue 'rules;
            }
        }
        let next = terms.substitute(rule.equation.rhs, &bound);
        return naive_value(terms, problem, next);
    }
    t
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn guarded_programs_run_as_defined(rules in any_program()) {
        let (mut terms, budget) = (Terms::default(), Budget::default());
        let problem = guarded(&mut terms, &rules.iter().map(String::as_str).collect::<Vec<_>>());
        let mut rewriter = Rewriter::for_program(&mut terms, &problem);
        let program = Program::new(&terms, problem.rules(), problem.branching);
        for (first, second) in VALUES.iter().flat_map(|first| VALUES.iter().map(move |second| (first, second))) {
            let call = term(&mut terms, &format!("g({first},{second})"));
            let expected = naive_value(&mut terms, &problem, call);
            prop_assert_eq!(rewriter.normalize(&mut terms, call, &budget), Ok(expected));
            prop_assert_eq!(Evaluator::new(&program, &budget).normalize(&mut terms, call), Ok(expected));
            let steps = rewriter.steps(&mut terms, call, usize::MAX, &budget).unwrap();
            prop_assert_eq!(steps.last().map_or(call, |step| step.result), expected);
        }
    }
}

fn values(rules: &[&str], strategy: crate::Strategy, cases: &[(&str, &str)]) {
    let mut terms = Terms::default();
    let union = terms.signature_mut().add("union", 2);
    if rules.iter().any(|rule| rule.contains("union")) {
        terms.signature_mut().set_theory(union, crate::Theory::Ac);
    }
    let problem = Problem { strategy, ..guarded(&mut terms, rules) };
    let mut rewriter = Rewriter::for_program(&mut terms, &problem);
    for (call, value) in cases {
        let [subject, value] = [call, value].map(|text| term(&mut terms, text));
        assert_eq!(
            rewriter.normalize(&mut terms, subject, &Budget::default().with_steps(100_000)),
            Ok(value),
            "{call}"
        );
    }
}

#[test]
fn otherwise_and_differences_wait_for_the_values_of_variables() {
    let rules = ["eq(x,x) -> true", "eq(x,y) -> false otherwise", "ne(x,y) -> true if x != y", "k(0) -> 0"];
    let stuck = ["eq(x,0)", "eq(k(x),s(0))", "ne(x,y)", "ne(s(x),s(0))", "ne(k(x),0)"].map(|call| (call, call));
    values(&rules, crate::Strategy::Any, &stuck);
    let decided = [("eq(s(x),0)", "false"), ("eq(k(x),k(x))", "true"), ("ne(p(x,0),p(x,s(y)))", "true")];
    values(&rules, crate::Strategy::Any, &decided);
}

#[test]
fn outermost_takes_from_a_stream_and_evaluates_arguments_for_otherwise() {
    let rules =
        ["from(x) -> c(x,from(s(x)))", "tl(c(x,y)) -> y", "hd(c(x,y)) -> x", "z0(0) -> yes", "z0(x) -> no otherwise"];
    let cases = [("hd(tl(from(0)))", "s(0)"), ("z0(hd(from(0)))", "yes"), ("z0(c(0,from(0)))", "no")];
    values(&rules, crate::Strategy::Outermost, &cases);
}

#[test]
fn a_condition_may_turn_down_the_first_match_of_a_sum() {
    let rules = ["union(n(x),n(y)) -> n(x) if y = s(x)"];
    values(&rules, crate::Strategy::Any, &[("union(n(a),union(n(b),n(s(b))))", "union(n(a),n(b))")]);
}
