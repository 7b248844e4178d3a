use proptest::collection::vec;
use proptest::prelude::*;

use super::WordCompletion;
use super::order::WordOrder;
use crate::certificate::words::WordEvidence;
use crate::check::convergence::convergent_words;
use crate::completion::state::State;
use crate::completion::{Completer, Completion, Options, Size, System, complete};
use crate::ordering::{Comparator, Kind, Relation};
use crate::samples::{problem, seeded};
use crate::{Axiom, AxiomKind, Budget, Choice, Equation, Ordering, Presentation, Problem, Term, Terms};

fn word(terms: &mut Terms, text: &str) -> Term {
    text.chars().rev().fold(Term::var(0), |rest, letter| {
        let op = terms.signature_mut().add(&letter.to_string(), 1);
        terms.app(op, &[rest])
    })
}

/// Letters, least first, and relations `u=v` or `u`. A capital is the inverse of its small letter.
fn presentation(letters: &str, relations: &[&str]) -> (Terms, Problem) {
    let mut terms = Terms::default();
    let presentation =
        Presentation::new(letters.chars().map(|a| terms.signature_mut().add(&a.to_string(), 1)).collect());
    let inverses = letters.chars().filter(|a| a.is_uppercase()).map(|a| (a, a.to_ascii_lowercase()));
    let cancelling: Vec<String> = inverses.flat_map(|(a, b)| [format!("{a}{b}"), format!("{b}{a}")]).collect();
    let axioms = relations.iter().copied().chain(cancelling.iter().map(String::as_str)).map(|relation| {
        let (lhs, rhs) = relation.split_once('=').unwrap_or((relation, ""));
        Axiom::new(word(&mut terms, lhs), word(&mut terms, rhs), AxiomKind::Equation)
    });
    let problem = Problem::new(axioms.collect(), presentation.shortlex(), Choice::Auto);
    (terms, Problem { presentation: Some(presentation), ..problem })
}

fn steps(steps: u64) -> Budget {
    Budget::default().with_steps(steps)
}

fn searched(terms: &mut Terms, problem: &Problem) -> System {
    match complete(terms, problem, Options::default(), &steps(5_000_000), &mut |_| {}).completion {
        Completion::Convergent(system) => system.into_inner(),
        other => panic!("not convergent, at {} rules", other.system().rules.len()),
    }
}

fn size(letters: &str, relations: &[&str]) -> String {
    let (mut terms, problem) = presentation(letters, relations);
    searched(&mut terms, &problem).size.unwrap().to_string()
}

fn mathieu() -> (Terms, Problem) {
    presentation("abB", &["aa", "bbbb", &"ab".repeat(11), &"abb".repeat(6), "ababaBababbaBabaBaB"])
}

#[test]
fn groups_have_their_known_orders() {
    let (mut terms, problem) = mathieu();
    assert_eq!(searched(&mut terms, &problem).size, Some(Size::Finite("7920".to_owned())));
    assert_eq!(size("aAbBcCdDeEfFgG", &["ab=c", "bc=d", "cd=e", "de=f", "ef=g", "fg=a", "ga=b"]), "29");
    assert_eq!(size("rRfF", &["rrrr", "ff", "frf=R"]), "8");
    assert_eq!(size("aA", &["aa", "aaa"]), "1");
}

#[test]
fn a_cycle_among_the_normal_forms_makes_it_infinite() {
    assert_eq!(size("aAbB", &["ab=ba"]), "infinite");
    assert_eq!(size("ab", &["aa=a"]), "infinite");
    assert_eq!(size("ab", &["aa=a", "bb=b", "aba=ab", "bab=ba"]), "5");
}

#[test]
fn another_order_is_taken_where_shortlex_diverges() {
    // The plane with its inverses last, and the group of Baumslag and Solitar.
    for (letters, relation) in [("abAB", "ab=ba"), ("aAbB", "baB=aa")] {
        let (mut terms, problem) = presentation(letters, &[relation]);
        let system = searched(&mut terms, &problem);
        assert!(system.ordering != problem.ordering && system.size == Some(Size::Infinite));
    }
}

#[test]
fn a_product_with_many_rules_under_shortlex_gets_the_smaller_system_of_lpo() {
    // A cyclic group with a generator for each element. Shortlex needs its whole table, and `lpo` only one row.
    let completed = |order: usize| {
        let power = |n: usize| if n == order { "e".to_owned() } else { format!("g{n:02}") };
        let row: Vec<String> = (1..order).map(|n| format!("m(g01, {}) = {}", power(n), power(n + 1))).collect();
        let laws = ["m(e, x) = x", "m(x, e) = x", "m(m(x, y), z) = m(x, m(y, z))"];
        let axioms: Vec<&str> = laws.into_iter().chain(row.iter().map(String::as_str)).collect();
        let mut terms = Terms::default();
        let problem = problem(&mut terms, &axioms);
        let system = searched(&mut terms, &problem);
        (system.ordering.kind, system.rules.len())
    };
    // The tables have 22² and 23² products, on either side of `MANY_WORD_RULES`.
    assert_eq!(completed(23), (Kind::Kbo, 3 + 2 * 22 * 22));
    assert_eq!(completed(24), (Kind::Lpo, 3 + 2 * 23));
}

#[test]
fn growth_is_reported_only_of_a_repeating_family() {
    let growing = |(mut terms, problem): (Terms, Problem), count| match Completer::new(&terms, &problem)
        .run(&mut terms, &steps(count))
    {
        Completion::OutOfBudget { growing, .. } => growing.len(),
        _ => panic!("it ended"),
    };
    assert_eq!(growing(presentation("ab", &["aba=bab"]), 20_000), 4);
    assert_eq!([5000, 30_000, 120_000].map(|count| growing(mathieu(), count)), [0; 3]);
}

#[test]
fn interruptions_lose_nothing() {
    let (mut terms, problem) = presentation("abB", &["aa", "bbb", &"ab".repeat(5)]);
    let mut completer = Completer::new(&terms, &problem);
    let mut slices = (1..).map(|slice| completer.run(&mut terms, &steps(slice))).enumerate();
    let (interruptions, end) = slices.find(|(_, end)| !matches!(end, Completion::OutOfBudget { .. })).unwrap();
    assert!(interruptions > 20);
    assert_eq!(end.system().size, Some(Size::Finite("60".to_owned())));
}

#[test]
fn the_checker_refuses_spoilt_evidence() {
    let (mut terms, problem) = presentation("abB", &["aa", "bbb", "ababab"]);
    let mut words = WordCompletion::of(&mut terms, &problem).unwrap();
    words.saturate(&Budget::default(), &mut |_| {}).unwrap();
    words.write_out(&mut terms, true);
    let (system, evidence) = (words.system(), words.evidence());
    let mut accepts = |problem: &Problem, system: System, evidence: WordEvidence| {
        convergent_words(&mut terms, problem, system, evidence, &Budget::default()).is_ok()
    };
    assert!(accepts(&problem, system.clone(), evidence.clone()));
    for place in 0..system.rules.len() {
        let (mut fewer, mut less) = (system.clone(), evidence.clone());
        fewer.rules.remove(place);
        assert!(!accepts(&problem, fewer.clone(), evidence.clone()));
        less.rules.sources.remove(place);
        assert!(!accepts(&problem, fewer, less), "rule {place} was not missed");
    }
    for place in 0..evidence.rules.lemmas.len() {
        let mut circular = evidence.clone();
        circular.rules.lemmas[place]
            .sides
            .iter_mut()
            .flatten()
            .for_each(|step| step.by = (problem.axioms.len() + place) as u32);
        assert!(!accepts(&problem, system.clone(), circular));
    }
    let mut weaker = problem.clone();
    weaker.axioms[2] = weaker.axioms[0];
    assert!(!accepts(&weaker, system.clone(), evidence.clone()));
    let mut unordered = system.clone();
    unordered.ordering = Ordering::default();
    assert!(!accepts(&problem, unordered, evidence.clone()));
    let mut confused = evidence;
    confused.alphabet.generators[1] = confused.alphabet.generators[0];
    assert!(!accepts(&problem, system, confused));
}

/// Holds the completion of words against that of terms: under one ordering the reduced system is unique.
fn agrees(terms: &mut Terms, problem: &Problem) -> Result<(), TestCaseError> {
    let sorted = |completion: &Completion| {
        let mut rules: Vec<Equation> = completion.system().rules.clone();
        rules.sort();
        rules
    };
    let mut fast = Completer::of_words(problem, Box::new(WordCompletion::of(terms, problem).unwrap()));
    let by_words = fast.run(terms, &steps(10_000));
    prop_assert!(!matches!(by_words, Completion::Refused { .. }), "refused");
    let by_terms = Completer::resuming(terms, problem.clone(), State::new(&problem.axioms)).run(terms, &steps(40_000));
    if let Completion::Convergent(_) = by_terms {
        let by_words = fast.run(terms, &steps(1_000_000));
        prop_assert!(matches!(by_words, Completion::Convergent(_)));
        prop_assert_eq!(sorted(&by_words), sorted(&by_terms));
        prop_assert!(fast.prove_rules(terms, &Budget::default()).is_ok());
        prop_assert!(problem.axioms.iter().all(|axiom| fast.prove(terms, axiom.equation, &Budget::default()).is_ok()));
    }
    Ok(())
}

fn any_word(letters: &'static str, longest: usize) -> impl Strategy<Value = String> {
    vec(prop::sample::select(letters.chars().collect::<Vec<_>>()), 0..=longest).prop_map(String::from_iter)
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn words_agree_with_terms(relations in vec((any_word("abB", 6), any_word("abB", 3)), 1..4), kind in 0..3) {
        let relations: Vec<String> = relations.iter().map(|(lhs, rhs)| format!("{lhs}={rhs}")).collect();
        let (mut terms, mut problem) = presentation("abB", &relations.iter().map(String::as_str).collect::<Vec<_>>());
        match kind {
            0 => problem.ordering.kind = Kind::Lpo,
            1 => problem.ordering.weights.extend(terms.signature().ops().zip([3, 1, 2])),
            _ => {}
        }
        agrees(&mut terms, &problem)?;
    }

    #[test]
    fn products_agree_with_terms(relations in vec((any_word("abAB", 5), any_word("abAB", 2)), 1..3), is_group: bool) {
        let product = |text: &str| text.chars().fold("e".to_owned(), |front, a| match a.to_ascii_lowercase() {
            small if small != a && is_group => format!("m({front}, i({small}))"),
            small => format!("m({front}, {small})"),
        });
        let second = if is_group { "m(i(x), x) = e" } else { "m(x, e) = x" };
        let given = ["m(e, x) = x", second, "m(m(x, y), z) = m(x, m(y, z))", "m(a, m(a, a)) = e", "m(b, b) = e"];
        let relations: Vec<String> = relations.iter().map(|(lhs, rhs)| format!("{} = {}", product(lhs), product(rhs))).collect();
        let mut terms = Terms::default();
        let mut problem = problem(&mut terms, &given.into_iter().chain(relations.iter().map(String::as_str)).collect::<Vec<_>>());
        let alphabet = super::reading::alphabet(&terms, &problem).unwrap();
        problem.ordering = super::reading::extended(&Ordering::default(), Kind::Kbo, &alphabet, &alphabet.generators).unwrap();
        agrees(&mut terms, &problem)?;
    }

    #[test]
    fn the_recursive_order_is_that_of_terms(u in any_word("abc", 7), v in any_word("abc", 7)) {
        let (mut terms, problem) = presentation("abc", &[]);
        let (s, t) = (word(&mut terms, &u), word(&mut terms, &v));
        let mut comparator = Comparator::new(&problem.ordering.with_kind(Kind::Rpo), terms.signature());
        let is_greater = comparator.compare(&terms, s, t, &Budget::default()) == Ok(Relation::Greater);
        prop_assert_eq!(WordOrder::Recursive.compare(u.as_bytes(), v.as_bytes()).is_gt(), is_greater);
    }
}
