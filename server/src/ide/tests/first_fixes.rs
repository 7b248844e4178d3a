//! The first action of a menu gets the file furthest, and never makes it worse.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;
use crate::ide::Severity;

/// The first action on the first diagnostic, and the text after it if it is an edit.
fn first_fix(text: &str) -> (String, Option<String>) {
    let analysis = settled(text);
    let first = menu(&analysis, ide::diagnostics(&analysis)[0].range.clone()).remove(0);
    let edited = if let Action::Edit(edits) = &first.action { Some(ide::apply(text, edits)) } else { None };
    (first.title, edited)
}

#[track_caller]
fn check_cleans(text: &str, title: &str) -> String {
    let (first, edited) = first_fix(text);
    assert_contains(&first, &[title]);
    let edited = edited.unwrap();
    assert_eq!(codes(&settled(&edited)), [""; 0], "{edited}");
    edited
}

#[test]
fn one_extender_is_first_if_it_is_enough_and_else_the_whole_ordering() {
    check_cleans("double(0) = 0\ndouble(s(x)) = s(s(double(x)))\n", "Orient left to right: double > s");
    check_cleans("f(x) -> g(x)\ng(x) -> h(x)\n", "Orient the whole file");
    check_cleans("f(f(x)) -> f(g(f(x)))\n", "ordering auto");
}

#[test]
fn one_fix_mends_every_place_of_one_habit() {
    check_cleans("f(x) = x;\ng(x) = x;\n", "in all 2 places");
    check_cleans("ordering auto\nf(x) -> x $ a\ng(x) -> x ? a\nh(x) -> x $ b\n", "and 1 more");
}

#[test]
fn a_catch_all_is_narrowed_and_its_values_are_never_equated() {
    let text = "constructors true false\neq(x, x) -> true\neq(x, y) -> false\n";
    assert_eq!(check_cleans(text, "otherwise"), text.replace("> false", "> false otherwise"));
    assert!(menu(&settled(text), 0..text.len()).iter().all(|fix| !fix.title.starts_with("Add the")));
}

#[test]
fn cases_that_rely_on_their_order_are_narrowed() {
    let text = "import list\nlast([]) = 0\nlast([x]) = x\nlast(x :: y) = last(y)\n";
    assert_eq!(check_cleans(text, "otherwise"), text.replace("last(y)", "last(y) otherwise"));
    let partial = text.replace("last([]) = 0\n", "");
    assert!(codes(&settled(&partial)).contains(&"not-confluent"));
}

#[test]
fn recursion_through_a_strict_if_is_offered_the_lazy_one() {
    let text = "if(true, x, y) -> x\nif(false, x, y) -> y\nf(x) -> a + if(p(x), if(q(x),a,b), f(g(x)))\n";
    assert_eq!(first_fix(text).1.unwrap(), "f(x) -> a + (if p(x) then if q(x) then a else b else f(g(x)))\n");
}

#[test]
fn where_every_edit_does_harm_the_explanation_is_first() {
    assert_eq!(first_fix("constructors 0 s\np(s(x)) = 0\n"), ("Explain this".to_owned(), None));
}

#[test]
fn a_rule_that_plainly_loops_is_not_offered_for_trust() {
    assert!(menu(&settled("x + y = y + x\n"), 0..1).iter().all(|fix| !fix.title.starts_with("Trust")));
}

const HEADINGS: [&str; 7] = [
    "",
    "",
    "constructors a s\n",
    "precedence g > f\n",
    "precedence s > f, a > b\n",
    "ordering kbo\n",
    "status h right\n",
];
const DRAFTS: [&str; 4] = [
    "constructors 0 s\n0 + y = y\ns(x) + y = s(x + y)\n0 * y = 0\ns(x) * y = y + x * y\n",
    "vars x xs ys\nconstructors nil cons\napp(nil, ys) -> ys\napp(cons(x, xs), ys) -> cons(x, app(xs, ys))\nrev(nil) -> nil\nrev(cons(x, xs)) -> app(rev(xs), cons(x, nil))\n",
    "status * left\ne * x = x\nx * e = x\n(x * y) * z = x * (y * z)\nr * r = e\n",
    "import nat\nvars x y\ngap(x, y) = x - y if y < x\ngap(x, y) = y - x otherwise\n",
];
const PIECES: [&str; 14] = ["", "x", "y", "n", "0", "s(x)", "nil", "appp", "=", "->", "-- so", "?x", "\n", ")"];

fn random_file() -> impl Strategy<Value = String> {
    let term = select(&["x", "y", "a", "b"][..]).prop_map(String::from).prop_recursive(2, 5, 2, |inner| {
        let unary =
            (select(&["f", "g", "s"][..]), inner.clone()).prop_map(|(op, argument)| format!("{op}({argument})"));
        prop_oneof![2 => unary, 1 => (inner.clone(), inner).prop_map(|(one, other)| format!("h({one}, {other})"))]
    });
    let axiom = (select(&["f", "g"][..]), term.clone(), select(&["=", "->"][..]), term);
    let axioms =
        prop::collection::vec(axiom.prop_map(|(op, lhs, sign, rhs)| format!("{op}({lhs}) {sign} {rhs}\n")), 1..4);
    (select(&HEADINGS[..]), axioms).prop_map(|(heading, axioms)| heading.to_owned() + &axioms.concat())
}

fn mutated_file() -> impl Strategy<Value = String> {
    (select(&DRAFTS[..]), any::<Index>(), select(&PIECES[..])).prop_map(|(draft, index, piece)| {
        let tokens = Tree::parse(Format::Rws, draft).tokens();
        let words: Vec<_> = tokens.iter().filter(|token| !token.kind.is_trivia()).collect();
        let mut text = draft.to_owned();
        text.replace_range(index.get(&words).span.range(), piece);
        text
    })
}

/// How many diagnostics a user sees of each rank. Mending one of a higher rank may uncover any of a lower.
fn seen(analysis: &Analysis) -> [usize; 5] {
    let mut counts = [0; 5];
    for diagnostic in ide::diagnostics(analysis).iter().filter(|diagnostic| diagnostic.severity != Severity::Hint) {
        counts[match diagnostic.code {
            "nonterminating" => 2,
            "not-free" => 3,
            _ if diagnostic.severity == Severity::Error => 0,
            code if code.starts_with("maybe-") => 1,
            _ => 4,
        }] += 1;
    }
    counts
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 80, rng_seed: RngSeed::Fixed(14), failure_persistence: None, max_shrink_iters: 30, ..ProptestConfig::default() })]

    #[test]
    fn no_first_fix_adds_an_error_or_leaves_the_file_further_from_clean(text in prop_oneof![random_file(), mutated_file()]) {
        let analysis = settled(&text);
        for diagnostic in ide::diagnostics(&analysis) {
            if let Some(Fix { action: Action::Edit(edits), title, .. }) = menu(&analysis, diagnostic.range).first() {
                let edited = ide::apply(&text, edits);
                prop_assert!(seen(&settled(&edited)) <= seen(&analysis), "{title} gives\n{edited}");
            }
        }
    }
}
