//! Each verdict on a program with guards, against running it.

use proptest::prelude::*;

use crate::certificate::{Exclusion, Move, Target};
use crate::check::guards::{Evaluator, Program, loops, overlaps};
use crate::confluence::{Uniqueness, unique_results};
use crate::samples::{VALUES, any_program, guarded, seeded, term};
use crate::termination::{Termination, terminates};
use crate::{Budget, Problem, Rewriter, Stop, Term, Terms};

const LESS: [&str; 3] = ["lt(x,0) -> false", "lt(0,s(y)) -> true", "lt(s(x),s(y)) -> lt(x,y)"];

fn judged(rules: &[&str], steps: u64) -> (Terms, Problem, Termination) {
    let mut terms = Terms::default();
    let problem = guarded(&mut terms, rules);
    let termination = terminates(&mut terms, &problem, &Budget::default().with_steps(steps));
    (terms, problem, termination)
}

fn calls(terms: &mut Terms) -> Vec<Term> {
    let texts = ["f", "g"]
        .into_iter()
        .flat_map(|op| VALUES.into_iter().flat_map(move |x| VALUES.map(|y| format!("{op}({x},{y})"))));
    texts.map(|text| term(terms, &text)).collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn results_are_unique_only_if_no_two_rules_disagree_on_any_values(rules in any_program()) {
        let (mut terms, problem, termination) = judged(&rules.iter().map(String::as_str).collect::<Vec<_>>(), 300_000);
        prop_assert!(!matches!(termination, Termination::Nonterminating(_)), "these programs recurse on smaller arguments");
        let (Termination::Terminating(proof), false) = (termination, problem.is_unconditional()) else { return Ok(()) };
        let (program, budget) = (Program::new(&terms, problem.rules(), problem.branching), Budget::default());
        let uniqueness = unique_results(&mut terms, &problem, Some(&proof), &budget.fork(300_000));
        let mut evaluator = Evaluator::new(&program, &budget);
        let mut results = |terms: &mut Terms, call: Term| {
            let mut results = Vec::new();
            for rule in 0..rules.len() {
                results.extend(evaluator.apply(terms, rule, call).unwrap().map(|next| evaluator.normalize(terms, next).unwrap()));
            }
            results.dedup();
            results.len()
        };
        match uniqueness {
            Ok(Uniqueness::Unique(_)) => prop_assert!(calls(&mut terms).into_iter().all(|call| results(&mut terms, call) <= 1)),
            Ok(Uniqueness::Forks(forks)) => prop_assert!(forks.iter().all(|fork| results(&mut terms, fork.pair.peak) > 1)),
            _ => {}
        }
    }

    #[test]
    fn no_program_that_runs_for_ever_is_said_to_terminate(rules in any_program(), grown in prop::sample::select(vec!["s(x),y", "y,s(x)", "x,s(y)"])) {
        let rules: Vec<String> = rules.iter().map(|rule| rule.replacen("(x,y)", "(x, y)", usize::from(rule[1..].starts_with("(x,y)"))).replace("(x,y)", &format!("({grown})"))).collect();
        let (mut terms, problem, termination) = judged(&rules.iter().map(String::as_str).collect::<Vec<_>>(), 300_000);
        if let Termination::Terminating(_) = termination {
            let mut rewriter = Rewriter::for_program(&mut terms, &problem);
            for call in calls(&mut terms) {
                prop_assert_ne!(rewriter.normalize(&mut terms, call, &Budget::default().with_steps(100_000)), Err(Stop::Steps));
            }
        }
    }
}

#[test]
fn a_condition_that_calls_its_own_rule_is_a_loop() {
    let (mut terms, problem, termination) = judged(&["f(x) -> a if g(x) = x; f(s(x)) = b", "g(x) -> x"], 1_000_000);
    let Termination::Nonterminating(found) = termination else { panic!("{termination:?}") };
    assert_eq!(found.instance, term(&mut terms, "f(s(x))"));
    let mut accepts = |target| {
        loops::looping(
            &mut terms,
            &problem,
            found.start,
            &[Move { rule: 0, redex: 0, target }],
            &Budget::default().with_steps(10_000),
        )
        .is_ok()
    };
    assert_eq!([0, 1, 2].map(Target::Condition).map(&mut accepts), [false, true, false]);
}

#[test]
fn a_call_in_a_branch_that_is_not_taken_is_no_loop() {
    let (_, _, termination) = judged(&[&LESS[..], &["f(x) -> if(lt(x,0),f(x),x)"]].concat(), 10_000_000);
    assert!(matches!(termination, Termination::Terminating(_)), "{termination:?}");
}

#[test]
fn opposite_comparisons_exclude_each_other_and_a_spoilt_proof_of_that_is_refused() {
    let rules = [&LESS[..], &["f(x,y) -> x if lt(x,y)", "f(x,y) -> y if lt(y,x)"]].concat();
    let (mut terms, problem, Termination::Terminating(termination)) = judged(&rules, 1_000_000) else { panic!() };
    let budget = Budget::default();
    let Ok(Uniqueness::Unique(unique)) = unique_results(&mut terms, &problem, Some(&termination), &budget) else {
        panic!()
    };
    let mut accepts = |problem: &Problem, proof: &[Exclusion]| {
        overlaps::unique(&mut terms, problem, &termination, proof.to_vec(), &budget).is_ok()
    };
    assert!(accepts(&problem, &unique.proof));
    assert!(!accepts(&problem, &unique.proof[..unique.proof.len() - 1]), "a case left out");
    assert!(!accepts(&problem, &[Exclusion::Repeat(0)]), "a repetition with no step");
    assert!(!accepts(&problem, &[Exclusion::Conditions]), "conditions that do not plainly clash");
    assert!(!accepts(&problem, &[Exclusion::Join]), "results that differ");
    assert!(!accepts(&Problem { guards: Default::default(), ..problem.clone() }, &unique.proof), "another problem");
}

#[test]
fn two_conditions_exclude_each_other_whatever_the_others_are() {
    let sum = ["p(0,y) -> y", "p(s(x),y) -> s(p(x,y))"];
    let guarded = ["f(x,y) -> x if lt(p(x,x),y)", "f(x,y) -> y if lt(p(x,y),p(y,p(y,y))); lt(y,p(x,x))"];
    let (mut terms, problem, Termination::Terminating(termination)) =
        judged(&[&LESS[..], &sum, &guarded].concat(), 2_000_000)
    else {
        panic!()
    };
    let budget = Budget::default();
    let Ok(Uniqueness::Unique(unique)) = unique_results(&mut terms, &problem, Some(&termination), &budget) else {
        panic!()
    };
    let Exclusion::Pair(one, other) = unique.proof[0] else { panic!("{:?}", unique.proof) };
    for spoilt in [Exclusion::Pair(one, one), Exclusion::Pair(one, 3 - one - other), Exclusion::Pair(one, 3)] {
        let proof = [&[spoilt], &unique.proof[1..]].concat();
        assert!(overlaps::unique(&mut terms, &problem, &termination, proof, &budget).is_err(), "{spoilt:?}");
    }
}
