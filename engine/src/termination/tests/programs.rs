//! Programs as people write them, which the quick rounds must prove.

use super::*;

pub(super) const MINUS: &[&str] = &["minus(x,0) -> x", "minus(0,y) -> 0", "minus(s(x),s(y)) -> minus(x,y)"];
pub(super) const LE: &[&str] = &["le(0,y) -> true", "le(s(x),0) -> false", "le(s(x),s(y)) -> le(x,y)"];
pub(super) const EQ: &[&str] =
    &["eq(0,0) -> true", "eq(s(x),0) -> false", "eq(0,s(y)) -> false", "eq(s(x),s(y)) -> eq(x,y)"];
pub(super) const DIV: &[&str] = &["div(0,s(y)) -> 0", "div(s(x),s(y)) -> s(div(minus(x,y),s(y)))"];
pub(super) const DOWN: &[&str] =
    &["down(x) -> k(eq(x,0),x)", "k(true,x) -> nil", "k(false,x) -> cons(x,down(minus(x,s(0))))"];
pub(super) const RANGE: &[&str] =
    &["range(x,y) -> k(le(x,y),x,y)", "k(false,x,y) -> nil", "k(true,x,y) -> cons(x,range(s(x),y))"];
pub(super) const TOYAMA: &[&str] = &["f(a,b,x) -> f(x,x,x)", "g(x,y) -> x", "g(x,y) -> y"];

#[test]
fn proves_programs_whose_arguments_shrink_by_computing() {
    let gcd = [
        "gcd(0,y) -> y",
        "gcd(s(x),0) -> s(x)",
        "gcd(s(x),s(y)) -> k(le(x,y),x,y)",
        "k(true,x,y) -> gcd(s(x),minus(y,x))",
        "k(false,x,y) -> gcd(minus(x,y),s(y))",
    ];
    let quicksort = [
        "app(nil,y) -> y",
        "app(cons(x,z),y) -> cons(x,app(z,y))",
        "low(x,nil) -> nil",
        "low(x,cons(y,z)) -> if(le(y,x),cons(y,low(x,z)),low(x,z))",
        "if(true,x,y) -> x",
        "if(false,x,y) -> y",
        "high(x,nil) -> nil",
        "high(x,cons(y,z)) -> k(le(y,x),x,y,z)",
        "k(true,x,y,z) -> high(x,z)",
        "k(false,x,y,z) -> cons(y,high(x,z))",
        "sort(nil) -> nil",
        "sort(cons(x,z)) -> app(sort(low(x,z)),cons(x,sort(high(x,z))))",
    ];
    for parts in [&[MINUS, DIV][..], &[MINUS, EQ, DOWN], &[MINUS, LE, &gcd], &[LE, &quicksort], &[LE, RANGE]] {
        assert_eq!(quickly(&parts.concat(), Strategy::Any).err(), None, "{parts:?}");
    }
}

#[test]
fn toyamas_system_terminates_only_innermost() {
    assert!(quickly(TOYAMA, Strategy::Innermost).is_ok());
    let mut terms = Terms::default();
    let problem = problem(&mut terms, TOYAMA);
    assert!(matches!(terminates(&mut terms, &problem, &Budget::default()), Termination::Nonterminating(_)));
}

#[test]
fn a_helper_for_a_test_gets_its_meaning_from_its_rules() {
    let minus = ["minus(s(x),y) -> j(le(s(x),y),x,y)", "j(true,x,y) -> 0", "j(false,x,y) -> s(minus(x,y))"];
    let count = ["count(x,y) -> k(le(s(y),x),x,y)", "k(true,x,y) -> s(count(minus(x,s(y)),y))"];
    assert_eq!(quickly(&[LE, &minus, &count].concat(), Strategy::Any).err(), None);
}

#[test]
fn a_choice_that_shares_no_operator_does_not_hide_that_the_rest_is_a_program() {
    let mut terms = Terms::default();
    let problem = problem(&mut terms, &[LE, RANGE, &["coin -> heads", "coin -> tails"]].concat());
    assert!(matches!(terminates(&mut terms, &problem, &Budget::default()), Termination::Terminating(_)));
}

#[test]
fn only_the_calls_that_resist_remain() {
    let texts = [MINUS, DIV, &["up(x) -> pair(div(x,x),up(s(x)))"]].concat();
    let (mut terms, _) = rules(&texts);
    let call = Call { rule: 5, term: crate::samples::term(&mut terms, "up(s(x))") };
    assert_eq!(quickly(&texts, Strategy::Any).err(), Some(Unproved { calls: vec![call], reason: Reason::NoProof }));
}

#[test]
fn relative_termination_lets_the_weak_rules_loop() {
    let (terms, rules) = rules(&["f(s(x),y) -> f(x,y)", "f(x,y) -> f(y,x)", "f(x,y) -> f(s(x),y)"]);
    let proves = |weak: usize| {
        prove_relative(
            &terms,
            &rules[..1],
            &rules[weak..=weak],
            Effort::Quick,
            &mut Memo::default(),
            &Budget::default(),
        )
    };
    assert!(proves(1).is_ok() && proves(2).is_err());
}

#[test]
fn an_edit_searches_again_only_for_the_component_that_it_touches() {
    let log = ["log(s(0)) -> 0", "log(s(s(x))) -> s(log(s(half(x))))", "half(s(s(x))) -> s(half(x))"];
    let mut memo = Memo::default();
    let mut searches = |parts: &[&[&str]]| {
        let ((terms, rules), before) = (rules(&parts.concat()), memo.searches());
        assert!(prove(&terms, &rules, Strategy::Any, Effort::Quick, &mut memo, &Budget::default()).is_ok());
        memo.searches() - before
    };
    assert_eq!([searches(&[MINUS, DIV]), searches(&[&log, MINUS, DIV]), searches(&[LE, MINUS, DIV, &log])], [1, 1, 0]);
}

#[test]
fn a_count_that_runs_away_from_its_bound_is_not_proved() {
    for call in ["range(s(x),s(y))", "range(x,y)", "range(minus(x,s(0)),y)", "range(s(x),other(y))"] {
        let step = format!("k(true,x,y) -> {call}");
        let texts = [LE, MINUS, &[RANGE[0], &step, "other(x) -> s(x)", "other(x) -> x"]].concat();
        assert!(quickly(&texts, Strategy::Innermost).is_err(), "{call}");
    }
}

#[test]
fn proves_arithmetic_modulo_ac() {
    let mut terms = Terms::default();
    for name in ["p", "m"] {
        let op = terms.signature_mut().add(name, 2);
        terms.signature_mut().set_theory(op, crate::Theory::Ac);
    }
    let ring = ["p(x,0) -> x", "p(x,s(y)) -> s(p(x,y))", "m(x,0) -> 0", "m(x,s(y)) -> p(m(x,y),x)"];
    let mut proves = |texts: &[&str]| {
        let rules = problem(&mut terms, texts).equations();
        prove(&terms, &rules, Strategy::Any, Effort::Quick, &mut Memo::default(), &Budget::default()).is_ok()
    };
    assert!(proves(&[&ring, MINUS, DIV].concat()));
    // These loop only through a part of a sum.
    assert!(!proves(&["p(a,b) -> c", "p(c,d) -> p(a,e)", "e -> p(b,d)"]));
}
