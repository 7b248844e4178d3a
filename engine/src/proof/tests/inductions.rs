//! The checker must refuse an inductive proof once it has been spoilt, and proofs made up for false claims.

use super::programs::{ORDER, Program};
use crate::certificate::Auxiliary;
use crate::check;
use crate::problem::sorts::Sorts;
use crate::proof::{Argument, Claim, Induction, Measure, Reason, Statement, Verdict, prove_again};
use crate::samples::term;
use crate::{Budget, Condition, Lemma, Refusal, Step, Term};

const RULES: [&str; 11] = [
    "p(0,y) -> y",
    "p(s(x),y) -> s(p(x,y))",
    "d(0) -> 0",
    "d(s(x)) -> s(s(d(x)))",
    "pred(s(x)) -> x",
    "max(x,y) -> y if le(x,y)",
    "max(x,y) -> x otherwise",
    "eq(x,x) -> true",
    "eq(x,y) -> false if x != y",
    "loop(x) -> s(loop(x))",
    "k(x) -> if(le(x,0),0,k(x))",
];

/// A true inductive proof, and what it takes to check a changed one.
struct Evidence {
    program: Program,
    proof: Induction,
}

impl Evidence {
    fn of(goal: &str) -> Self {
        let mut program = Program::new(&[&RULES[..], &ORDER].concat(), &[goal]);
        let Verdict::Inductive(proof) = program.verdicts(20_000_000).remove(0) else { panic!("{goal} was not proved") };
        Self::new(program, proof.into_inner())
    }

    /// The proof must need no auxiliary operator, and is checked without any.
    fn new(program: Program, mut proof: Induction) -> Self {
        let own = Sorts::for_goal(&program.terms, &program.problem, &program.goals[0]).0;
        let added: Vec<_> = proof.sorts.profiles().map(|(op, _)| op).filter(|&op| own.profile(op).is_none()).collect();
        proof.sorts = proof.sorts.without(&added);
        let mut evidence = Self { program, proof };
        assert_eq!(evidence.check(|_| {}), Ok(()));
        evidence
    }

    fn definitions(&mut self) -> (crate::Certified<check::definitions::Definitions>, Statement) {
        let Program { terms, problem, goals } = &mut self.program;
        let statement = Statement { problem: problem.clone().into(), proposition: goals[0].clone() };
        let sorts = Sorts::for_goal(terms, problem, &goals[0]).0;
        (
            check::definitions::definitions(terms, &statement.problem, sorts, None, &Budget::default()).unwrap(),
            statement,
        )
    }

    fn check(&mut self, spoil: impl FnOnce(&mut Induction)) -> Result<(), Refusal> {
        let (mut proof, (definitions, statement)) = (self.proof.clone(), self.definitions());
        spoil(&mut proof);
        check::induction(
            &mut self.program.terms,
            &definitions,
            statement,
            (proof.sorts, proof.claims),
            &Budget::default(),
        )
        .map(drop)
    }

    fn term(&mut self, text: &str) -> Term {
        term(&mut self.program.terms, text)
    }

    fn steps(&mut self, start: &str, steps: &[(Reason, &str)]) -> Lemma<Reason> {
        Lemma { start: self.term(start), steps: steps.iter().map(|&(by, to)| Step { by, to: self.term(to) }).collect() }
    }

    fn chain(&mut self, start: &str, steps: &[(Reason, &str)]) -> Argument {
        Argument::Chain(self.steps(start, steps))
    }

    /// The rule for the axiom at this place.
    fn rule(&self, axiom: usize) -> Reason {
        Reason::Rule(self.proof.origins.iter().position(|&origin| origin == Some(axiom)).unwrap())
    }

    /// Checks made-up claims about a number `x`, the last of which becomes the goal.
    fn forge(&mut self, claims: Vec<(&str, Measure, Argument)>) -> Result<(), Refusal> {
        let variables = self.proof.claims.last().unwrap().variables[..1].to_vec();
        let claim = |(text, measure, argument)| {
            self.program.goals[0] = self.program.proposition(text);
            let (equation, premises) = (self.program.goals[0].goal.equation, self.program.goals[0].premises.clone());
            Claim { equation, premises, variables: variables.clone(), measure, argument, laws: Vec::new(), goal: None }
        };
        let claims: Vec<Claim> = claims.into_iter().map(claim).collect();
        self.check(|proof| proof.claims = claims)
    }
}

fn last(proof: &mut Induction) -> &mut Claim {
    proof.claims.last_mut().unwrap()
}

fn cases(proof: &mut Induction) -> &mut Vec<(Term, Argument)> {
    let Argument::Cases { cases, .. } = &mut last(proof).argument else { panic!("no cases") };
    cases
}

fn steps(proof: &mut Induction) -> &mut Vec<Step<Reason>> {
    let Argument::Chain(chain) = &mut cases(proof)[1].1 else { panic!("no chain") };
    &mut chain.steps
}

const PLAIN: Measure = Measure::Size(Vec::new());

#[test]
fn an_inductive_proof_is_refused_once_spoilt() {
    let mut evidence = Evidence::of("p(p(x,y),z) = p(x,p(y,z))");
    let (zero, one) = (evidence.term("0"), evidence.term("s(0)"));
    assert!(matches!(evidence.check(|proof| drop(cases(proof).remove(0))), Err(Refusal::NotCovered(_))));
    assert!(matches!(evidence.check(|proof| cases(proof)[1].0 = one), Err(Refusal::NotCovered(_))));
    assert!(matches!(evidence.check(|proof| steps(proof)[0].to = zero), Err(Refusal::BadStep(..))));
    assert!(matches!(evidence.check(|proof| _ = steps(proof).remove(0)), Err(Refusal::BadStep(..))));
    assert!(matches!(evidence.check(|proof| _ = steps(proof).pop()), Err(Refusal::NotShown(_))));
    assert!(matches!(evidence.check(|proof| last(proof).measure = PLAIN), Err(Refusal::NotSmaller(..))));
    assert!(matches!(
        evidence.check(|proof| last(proof).measure = Measure::Size(vec![1])),
        Err(Refusal::NotSmaller(..))
    ));
    assert!(matches!(evidence.check(|proof| proof.sorts = Sorts::default()), Err(Refusal::NotAnInstance(_))));
    evidence.program.goals[0] = evidence.program.proposition("p(x,y) = x");
    assert!(matches!(evidence.check(|_| {}), Err(Refusal::NotShown(_))));
}

#[test]
fn a_premise_cannot_be_dropped_from_a_claim_or_from_the_goal() {
    let mut evidence = Evidence::of("le(x,z) = true if le(x,y); le(y,z)");
    for place in 0..2 {
        assert!(matches!(evidence.check(|proof| _ = last(proof).premises.remove(place)), Err(Refusal::BadStep(..))));
    }
    evidence.program.goals[0].premises.pop();
    assert!(matches!(evidence.check(|_| {}), Err(Refusal::NotShown(_))));
}

#[test]
fn a_rule_needs_its_guard_and_otherwise_needs_the_others_to_fail() {
    let mut evidence = Evidence::of("p(x,0) = x");
    for (claim, start, axiom, end) in [
        ("max(x,0) = 0", "max(x,0)", 5, "0"),
        ("max(0,x) = 0", "max(0,x)", 6, "0"),
        ("eq(x,0) = false", "eq(x,0)", 8, "false"),
    ] {
        let step = evidence.chain(start, &[(evidence.rule(axiom), end)]);
        assert!(matches!(evidence.forge(vec![(claim, PLAIN, step)]), Err(Refusal::BadStep(..))), "{claim}");
    }
    let step = evidence.chain("max(x,0)", &[(evidence.rule(5), "0")]);
    assert_eq!(evidence.forge(vec![("max(x,0) = 0 if le(x,0)", PLAIN, step)]), Ok(()));
}

#[test]
fn each_side_of_a_comparison_has_only_its_own_assumption() {
    let mut evidence = Evidence::of("eq(x,y) = eq(y,x)");
    let swap = |proof: &mut Induction| {
        let Argument::Comparison { equal, different, .. } = &mut last(proof).argument else { panic!("no comparison") };
        std::mem::swap(equal, different);
    };
    assert!(matches!(evidence.check(swap), Err(Refusal::BadStep(..))));
}

#[test]
fn only_a_clash_is_absurd_and_only_a_constructor_is_taken_apart() {
    let mut evidence = Evidence::of("p(x,0) = x");
    let assumed = Argument::Absurd(evidence.steps("d(x)", &[(Reason::Case, "0")]));
    assert!(matches!(evidence.forge(vec![("x = s(0) if d(x) = 0", PLAIN, assumed)]), Err(Refusal::NotApart(_))));
    for (op, is_constructor) in [("s", true), ("d", false)] {
        let shown = vec![evidence.steps(&format!("{op}(x)"), &[(Reason::Case, &format!("{op}(0)"))])];
        let argument = Argument::Given { shown, then: Box::new(evidence.chain("x", &[(Reason::Case, "0")])) };
        assert_eq!(
            evidence.forge(vec![(&format!("x = 0 if {op}(x) = {op}(0)"), PLAIN, argument)]).is_ok(),
            is_constructor
        );
    }
}

#[test]
fn regrouping_needs_its_laws() {
    let mut evidence = Evidence::of("p(x,0) = x");
    let step = evidence.chain("max(x,0)", &[(Reason::Regrouping, "max(0,x)")]);
    assert!(matches!(evidence.forge(vec![("max(x,0) = max(0,x)", PLAIN, step)]), Err(Refusal::BadStep(..))));

    let mut program = Program::new(&[&RULES[..], &ORDER].concat(), &["p(x,y) = p(y,x)", "p(d(x),x) = p(x,d(x))"]);
    let Verdict::Inductive(proof) = program.verdicts(20_000_000).remove(1) else { panic!() };
    program.goals.remove(0);
    let mut evidence = Evidence::new(program, proof.into_inner());
    assert!(matches!(evidence.check(|proof| last(proof).laws.clear()), Err(Refusal::BadStep(..))));
    let own = evidence.proof.claims.len() - 1;
    assert!(matches!(evidence.check(|proof| last(proof).laws.push(own)), Err(Refusal::NotShown(_))));
}

#[test]
fn an_auxiliary_operator_must_be_new_and_total_and_meet_no_partial_one() {
    let mut evidence = Evidence::of("p(x,0) = x");
    let (nat, budget) = (evidence.proof.claims[0].variables[0], Budget::default());
    let (definitions, _) = evidence.definitions();
    let extended = |terms: &mut crate::Terms, rules: &[&str]| {
        let rules: Vec<_> = rules.iter().map(|rule| crate::samples::equation(terms, rule)).collect();
        let op = terms.head(rules[0].lhs).unwrap();
        definitions.extended(terms, &[Auxiliary { op, args: vec![nat], result: nat, rules }], &budget)
    };
    for rules in [
        &["d(x) = x"][..],
        &["aux(0) = 0"],
        &["aux(x) = 0", "aux(0) = s(0)"],
        &["aux(x) = s(aux(x))"],
        &["aux(x) = pred(x)"],
        &["aux(x) = true"],
        &["aux(x) = x", "d(x) = x"],
    ] {
        assert!(matches!(extended(&mut evidence.program.terms, rules), Err(Refusal::Criterion(_))), "{rules:?}");
    }
    let definitions = extended(&mut evidence.program.terms, &["aux(x) = x"]).unwrap();
    let by = Reason::Rule(definitions.rules.len() - 1);
    for (side, is_total) in [("d(x)", true), ("pred(x)", false)] {
        let argument = evidence.chain(side, &[(by, &format!("aux({side})")), (by, side)]);
        evidence.program.goals[0] = evidence.program.proposition(&format!("{side} = {side}"));
        let (equation, statement) = (evidence.program.goals[0].goal.equation, evidence.definitions().1);
        let claim = Claim { equation, variables: vec![nat], argument, ..evidence.proof.claims[0].clone() };
        let proof = (definitions.sorts.clone(), vec![claim]);
        let checked = check::induction(&mut evidence.program.terms, &definitions, statement, proof, &budget);
        assert_eq!(checked.is_ok(), is_total, "{side}");
    }
}

#[test]
fn no_claim_is_its_own_reason_or_that_of_an_earlier_one() {
    let mut evidence = Evidence::of("p(x,0) = x");
    let (unfold, call) = (evidence.rule(0), evidence.term("d(x)"));
    for measure in [Measure::Size(vec![0]), Measure::LeftSide, Measure::Call(call)] {
        let circle = evidence.chain("d(x)", &[(Reason::Claim(0), "x")]);
        assert!(matches!(evidence.forge(vec![("d(x) = x", measure.clone(), circle)]), Err(Refusal::NotSmaller(..))));
        let first = evidence.chain("p(0,d(x))", &[(unfold, "d(x)"), (Reason::Claim(1), "x")]);
        let second = evidence.chain("d(x)", &[(unfold, "p(0,d(x))"), (Reason::Claim(0), "x")]);
        let claims = vec![("p(0,d(x)) = x", measure.clone(), first), ("d(x) = x", measure, second)];
        assert!(matches!(evidence.forge(claims), Err(Refusal::NotSmaller(..))));
    }
}

#[test]
fn a_recursion_that_does_not_end_measures_nothing() {
    let mut evidence = Evidence::of("p(x,0) = x");
    let (measure, circle) =
        (Measure::Call(evidence.term("loop(x)")), evidence.chain("d(x)", &[(Reason::Claim(0), "x")]));
    assert!(matches!(evidence.forge(vec![("d(x) = x", measure, circle)]), Err(Refusal::NotSmaller(..))));
}

#[test]
fn a_term_that_may_have_no_value_is_neither_split_nor_put_for_a_variable() {
    let mut evidence = Evidence::of("p(x,0) = x");
    let lemma = evidence.proof.claims.last().unwrap().clone();
    for partial in ["pred(x)", "loop(x)", "k(x)"] {
        let step = evidence.chain(&format!("p({partial},0)"), &[(Reason::Claim(0), partial)]);
        let claims = vec![("p(x,0) = x", lemma.measure.clone(), lemma.argument.clone())];
        let goal = format!("p({partial},0) = {partial}");
        assert!(
            matches!(evidence.forge([claims, vec![(&goal, PLAIN, step)]].concat()), Err(Refusal::BadStep(..))),
            "{partial}"
        );
        let cases = ["0", "s(y)"].map(|pattern| (evidence.term(pattern), evidence.chain("x", &[]))).to_vec();
        let split = Argument::Cases { on: evidence.term(partial), cases };
        assert!(matches!(evidence.forge(vec![("x = x", PLAIN, split)]), Err(Refusal::NotAnInstance(_))), "{partial}");
    }
}

#[test]
fn a_case_cannot_use_the_hypothesis_at_its_own_value_or_reuse_a_variable() {
    let mut evidence = Evidence::of("p(x,0) = x");
    let base = evidence.rule(2);
    let mut by_cases = |pattern: &str| {
        let step = evidence.chain(&format!("d({pattern})"), &[(Reason::Claim(0), pattern)]);
        let cases = vec![(evidence.term("0"), evidence.chain("d(0)", &[(base, "0")])), (evidence.term(pattern), step)];
        evidence.forge(vec![("d(x) = x", Measure::Size(vec![0]), Argument::Cases { on: Term::var(0), cases })])
    };
    assert!(matches!(by_cases("s(y)"), Err(Refusal::NotSmaller(..))));
    assert!(matches!(by_cases("s(x)"), Err(Refusal::NotCovered(_))));
}

#[test]
fn an_assumption_holds_only_in_its_case() {
    let mut evidence = Evidence::of("p(x,0) = x");
    let cases = ["0", "s(y)"].map(|pattern| (evidence.term(pattern), evidence.chain("d(x)", &[(Reason::Case, "0")])));
    let cases = Argument::Cases { on: evidence.term("d(x)"), cases: cases.to_vec() };
    assert!(matches!(evidence.forge(vec![("d(x) = 0", PLAIN, cases)]), Err(Refusal::BadStep(..))));
}

#[test]
fn a_counterexample_must_be_a_value_meet_the_premises_and_fail() {
    let mut evidence = Evidence::of("p(x,0) = x");
    evidence.program = Program::new(&[&RULES[..7], &ORDER].concat(), &["x = x"]);
    let mut refute = |goal: &str, unknown: &str, value: &str| {
        evidence.program.goals[0] = evidence.program.proposition(goal);
        let (values, (definitions, statement)) =
            (vec![(evidence.term(unknown), evidence.term(value))], evidence.definitions());
        check::counterexample(&mut evidence.program.terms, &definitions, statement, values, &Budget::default())
            .map(drop)
    };
    assert_eq!(refute("p(x,x) = x", "x", "s(0)"), Ok(()));
    assert!(matches!(refute("p(x,x) = x", "x", "0"), Err(Refusal::NotApart(_))));
    assert!(matches!(refute("p(x,x) = x if le(x,0)", "x", "s(0)"), Err(Refusal::NotShown(_))));
    for (unknown, value) in [("x", "y"), ("y", "0"), ("x", "fresh"), ("x", "true"), ("x", "pred(0)"), ("0", "s(0)")] {
        assert!(matches!(refute("p(x,0) = x", unknown, value), Err(Refusal::NotAnInstance(_))), "{unknown} = {value}");
    }
}

#[test]
fn a_duty_is_discharged_only_by_a_claim_that_denies_its_conditions() {
    let mut evidence = Evidence::of("p(x,0) = x");
    let (sorts, claims) = (evidence.proof.sorts.clone(), evidence.proof.claims.clone());
    let (mut definitions, _) = evidence.definitions();
    assert!(definitions.duties.iter().all(|duty| duty.conditions == Vec::<Condition>::new()));
    let refused = definitions.discharge(&mut evidence.program.terms, 0, (&sorts, &claims), &Budget::default());
    assert!(matches!(refused, Err(Refusal::NotShown(_))));
}

#[test]
fn an_earlier_proof_spares_the_search_for_as_long_as_it_holds() {
    let goal = "d(x) = p(x,x)";
    let mut before = Program::new(&RULES[..4], &[goal]);
    let Verdict::Inductive(proof) = before.verdicts(20_000_000).remove(0) else { panic!() };
    let again = |rules: &[&str], earlier: &[(&crate::Terms, &Induction)]| {
        let (Program { mut terms, problem, goals }, budget) = (Program::new(rules, &[goal]), Budget::default());
        (prove_again(&mut terms, &problem, &goals, earlier, &budget).remove(0), budget.used())
    };
    let (earlier, edited) = ([(&before.terms, &**proof)], [&ORDER, &RULES[..4]].concat());
    let [(kept, with), (_, without)] = [again(&edited, &earlier), again(&edited, &[])];
    assert!(matches!(kept, Verdict::Inductive(_)) && with < without, "{with} {without}");
    assert!(matches!(again(&[RULES[0], RULES[1], RULES[2], "d(s(x)) -> s(d(x))"], &earlier).0, Verdict::False(_)));
}
