//! Conditions, `if`, lists and `data`, and the older texts in which their words are names.

use revels_syntax::Format::Rws;
use revels_syntax::{Body, Notation, Tree};

use crate::{check, check_error};

#[test]
fn conditions_follow_the_sides() {
    check(Rws, "f(x) -> a if g(x, y) = b, x != -y, p(x)", &["f(x) -> a & g(x, y) = b & x != -(y) & p(x) = Truth"]);
    check(
        Rws,
        "f(x) = a otherwise\nprove p(x)\nprove x < y if (p)",
        &["f(x) = a otherwise", "p(x) = Truth", "<(x, y) = Truth & p = Truth"],
    );
    check(Rws, "postfix 11 !\na = b if x!= y, x != y", &["Fixity", "a = b & !(x) = y & x != y"]);
}

#[test]
fn div_mod_and_not_are_operators_where_they_cannot_be_names() {
    check(Rws, "eval a + b div c mod d * e", &["+(a, *(mod(div(b, c), d), e))"]);
    check(Rws, "prove not x < y && not p(x)", &["&&(not(<(x, y)), not(p(x))) = Truth"]);
    check(Rws, "eval not (a) == b div c", &["==(not(a), div(b, c))"]);
    check(Rws, "f(div, mod) = not - div if mod", &["f(div, mod) = -(not, div) & mod = Truth"]);
    check(Rws, "infixr 6 mod\neval a + b mod c div d", &["Fixity", "mod(+(a, b), div(c, d))"]);
}

#[test]
fn two_sides_alone_never_drop_a_condition() {
    let tree = Tree::parse(Rws, "f(x) = a if p(x)");
    let statement = tree.statement(0).unwrap();
    let Body::Axiom { sides, .. } = *statement.body() else { panic!("an axiom") };
    assert!(statement.sides(sides, &Notation::default(), &mut Vec::new()).unwrap_err().is_unsupported);
}

#[test]
fn an_else_branch_reaches_as_far_as_it_can() {
    check(Rws, "eval a + if b then c else d + e", &["+(a, Branch(b, c, +(d, e)))"]);
    check(
        Rws,
        "eval if if a then b else c then if d then e else f else g",
        &["Branch(Branch(a, b, c), Branch(d, e, f), g)"],
    );
    check(Rws, "a = if (b) < c then if(b, c, d) else e if f", &["a = Branch(<(b, c), if(b, c, d), e) & f = Truth"]);
}

#[test]
fn brackets_make_a_list_unless_they_are_a_label() {
    let text = "lists nil ::\n[] ++ y = [a, [b]]\n[x] ++ y = y\n[l] -x = [x]\n[l] [x] = f(\n  [a,\n  b\n])";
    let axioms = [
        "++(Nil, y) = Cons(a, Cons(Cons(b, Nil), Nil))",
        "++(Cons(x, Nil), y) = y",
        "-(x) = Cons(x, Nil)",
        "Cons(x, Nil) = f(Cons(a, Cons(b, Nil)))",
    ];
    check(Rws, text, &[&["Lists"], &axioms[..]].concat());
}

#[test]
fn data_has_a_sort_and_its_constructors() {
    check(
        Rws,
        "data List(a) = nil | a :: List(a)\ndata T =\n  | t\n  | ∅",
        &["data List(a): nil; ::(a, List(a))", "data T: t; ∅"],
    );
}

#[test]
fn a_text_in_which_the_new_words_are_names_keeps_its_reading() {
    for (text, reading) in [
        ("if (c, a, b) = if + then", "if(c, a, b) = +(if, then)"),
        ("f(if, else) = otherwise", "f(if, else) = otherwise"),
        ("group * x = monoid", "*(group, x) = monoid"),
        ("lists (x) -> data", "lists(x) -> data"),
        ("data + x = strategy", "+(data, x) = strategy"),
    ] {
        check(Rws, text, &[reading]);
    }
    check(Rws, "infixl 1 if\na = b if c", &["Fixity", "a = if(b, c)"]);
    check(Rws, "prefix 9 data\ndata T = a | b", &["Fixity", "data(T) = |(a, b)"]);
    check(Rws, "infixl 4 and\ndata and x = x", &["Fixity", "and(data, x) = x"]);
}

#[test]
fn a_broken_program_says_what_is_missing_and_spares_the_rest() {
    check(Rws, "a = if b then c\nd = e if\ndata T = a |\nf = g", &["!if", "!if", "!|", "f = g"]);
    check_error(Rws, "a = if b else c", "has no `then`");
    check_error(Rws, "a = b else c", "belongs to no `if");
    check_error(Rws, "a = b if c otherwise", "not both");
    check_error(Rws, "prove a = b otherwise", "only a rule");
    assert_eq!(check_error(Rws, "a = if b = c then d else e", "one term"), "a = if b == c then d else e");
    assert_eq!(check_error(Rws, "a = b when c", "after `if`"), "a = b if c");
    assert_eq!(check_error(Rws, "a = b if c and d", "between two conditions"), "a = b if c, d");
    assert_eq!(check_error(Rws, "a = [b]", "only after `import list`"), "import list\na = [b]");
    assert_eq!(check_error(Rws, "lists n c\na = f([b)", "never closed"), "lists n c\na = f([b])");
}

#[test]
fn a_relation_as_books_write_it_gets_its_correction() {
    assert_eq!(check_error(Rws, "group a b\na^2 = b^3 = 1", "two sides"), "group a b\na^2 = 1\nb^3 = 1");
    assert_eq!(check_error(Rws, "group a b\na b = 1", "expected `*`"), "group a b\na * b = 1");
    assert_eq!(check_error(Rws, "group a b\n(a * b)^2", "relator"), "group a b\n(a * b)^2 = 1");
    check_error(Rws, "group <a | a^2 = 1, a = 1>", "lists the generators alone");
}
