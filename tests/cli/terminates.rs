//! `revels terminates`.

use crate::harness::{Folder, on_text};

const DIVISION: &str = "vars x y
x - 0 -> x
s(x) - s(y) -> x - y
div(0, s(y)) -> 0
div(s(x), s(y)) -> s(div(x - y, s(y)))
";

const TOYAMA: &str = "f(a, b, x) -> f(x, x, x)\ng(x, y) -> x\ng(x, y) -> y\n";

#[test]
fn says_for_each_recursive_call_what_gets_smaller() {
    on_text(DIVISION, &["terminates"]).exits(0).prints("terminating: every rewriting ends").prints(
        "div(x - y, s(y))    in div(s(x), s(y)) -> s(div(x - y, s(y)))\n  the first argument of div gets smaller",
    );
    let json = on_text(DIVISION, &["terminates", "--json"]).exits(0).json();
    let methods: Vec<_> =
        json["steps"].as_array().unwrap().iter().map(|step| (&step["method"], &step["axioms"][0])).collect();
    assert_eq!(serde_json::json!(methods), serde_json::json!([["reduction pair", 3], ["subterm criterion", 1]]));
}

#[test]
fn halves_and_squares_bound_a_recursion_and_the_measure_has_the_files_names() {
    let search = "import nat\nvars x lo hi\nmid(lo, hi) = (lo + hi) div 2\n\
                  find(x, lo, hi) = lo if hi <= lo\n\
                  find(x, lo, hi) = find(x, mid(lo, hi) + 1, hi) if lo < hi, mid(lo, hi) < x\n\
                  find(x, lo, hi) = find(x, lo, mid(lo, hi)) otherwise\n";
    on_text(search, &["terminates"])
        .exits(0)
        .prints("the call find(x, lo, hi) is hi")
        .prints("mid(lo, hi) is floor((lo + hi) / 2)");
    let root = "import nat\nvars n r\nroot(n, r) = if n < (r + 1) * (r + 1) then r else root(n, r + 1)\n";
    on_text(root, &["terminates"]).exits(0).prints("the call root(n, r) is n - r");
    let digits = "import list\nvars n\ndigits(n) = if n < 10 then [n] else n mod 10 :: digits(n div 10)\n";
    on_text(digits, &["terminates"]).exits(0).prints("the call digits(n) is n");
    on_text(&search.replace("mid(lo, hi) + 1", "mid(lo, hi)"), &["terminates"]).exits(1);
}

#[test]
fn the_strategy_is_the_flags_or_else_the_files() {
    let answer = |text: &str, flags: &[&str]| {
        on_text(text, &[&["terminates", "--competition"], flags].concat()).stdout.lines().next().unwrap().to_owned()
    };
    let innermost = format!("strategy innermost\n{TOYAMA}");
    assert_eq!([answer(TOYAMA, &[]), answer(TOYAMA, &["--strategy", "innermost"])], ["NO", "YES"]);
    assert_eq!([answer(&innermost, &[]), answer(&innermost, &["--strategy", "full"])], ["YES", "NO"]);
}

#[test]
fn without_a_verdict_it_names_only_the_calls_that_remain() {
    let text = format!("strategy outermost\n{DIVISION}from(x) -> cons(div(x, x), from(s(x)))\n");
    let json = on_text(&text, &["terminates", "--json", "--timeout", "20"]).exits(1).json();
    assert_eq!(json["verdict"], "unknown");
    assert_eq!(json["calls"], serde_json::json!([{"axiom": 4, "call": ["from", ["s", "x"]]}]));
}

#[test]
fn writes_a_certificate_in_the_files_own_names_or_says_why_not() {
    let range = "vars a b\nle(0, b) -> true\nle(s(a), 0) -> false\nle(s(a), s(b)) -> le(a, b)\n\
                 range(a, b) -> step(le(a, b), a, b)\nstep(true, a, b) -> cons(a, range(s(a), b))\n";
    let folder = Folder::new().with("division.rws", DIVISION).with("toyama.rws", TOYAMA).with("range.rws", range);
    folder.run(&["terminates", "division.rws", "--cpf", "yes.xml"]).exits(0);
    let certificate = folder.read("yes.xml");
    for part in [
        "<trsTerminationProof><dpTrans>",
        "<sharp><name>div</name></sharp>",
        "<rhs><var>x</var></rhs>",
        "<redPairUrProc>",
    ] {
        assert!(certificate.contains(part), "no {part} in {certificate}");
    }
    folder.run(&["terminates", "toyama.rws", "--cpf", "no.xml"]).exits(1);
    assert!(folder.read("no.xml").contains("<trsNonterminationProof><loop>"));
    folder
        .run(&["terminates", "range.rws", "--cpf", "none.xml"])
        .exits(0)
        .complains("CPF cannot express a ranking function");
    assert!(!folder.path("none.xml").exists());
    folder
        .run(&["terminates", "division.rws", "--cpf", "missing/yes.xml"])
        .exits(2)
        .complains("cannot write missing/yes.xml");
}

#[test]
fn a_collapsed_operator_is_filtered_and_compares_no_argument_in_a_certificate() {
    let lazy = "vars x n xs\nrun(from(x)) -> c(run(x), from(s(x)))\nrun(s(x)) -> s(run(x))\nrun(0) -> 0\n\
                run(c(x, xs)) -> c(run(x), xs)\nrun(at(n, xs)) -> get(run(n), run(xs))\nget(0, c(x, xs)) -> run(x)\n\
                get(s(n), c(x, xs)) -> get(run(n), run(xs))\nget(n, xs) -> at(n, xs)\n";
    let folder = Folder::new().with("lazy.rws", lazy);
    folder.run(&["terminates", "lazy.rws", "--cpf", "lazy.xml"]).exits(0).prints("weighted path order");
    let certificate: String = folder.read("lazy.xml").split_whitespace().collect();
    for part in [
        "<filteredRedPair><argumentFilter><argumentFilterEntry><name>run</name><arity>1</arity><collapsing>1</collapsing>",
        "</argumentFilter><weightedPathOrder>",
        "<precedenceStatusEntry><name>run</name><arity>1</arity><precedence>0</precedence><status></status>",
    ] {
        assert!(certificate.contains(part), "{part}");
    }
}
