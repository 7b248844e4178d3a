//! Laws that hold of any text, tried on seeded soups of tokens and on spoilt files.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use revels_syntax::{Format, TokenKind, Tree, format};

use crate::{notation, read_all};

const PIECES: &[&str] = &[
    "(",
    "(",
    ")",
    ")",
    ",",
    " ",
    " ",
    "  ",
    "\t",
    "\n",
    "\n",
    "\r",
    "\r\n",
    "=",
    "->",
    "==",
    "!=",
    "→",
    ":",
    ".",
    "x",
    "X",
    "f",
    "0",
    "12",
    " div ",
    " mod ",
    "not ",
    "+",
    "-",
    "*",
    "<",
    ">",
    "!",
    "~",
    "|",
    "?",
    "⁻¹",
    "%",
    "∅",
    "𝒳",
    "é",
    "e\u{301}",
    "−",
    "\u{200b}",
    "\u{feff}",
    "\u{a0}",
    "\u{c}",
    "\0",
    "#",
    ";",
    "/*",
    "*/",
    "`",
    "`a b`",
    "'",
    "\"",
    "[",
    "]",
    "[l]",
    "\\",
    "vars ",
    "prove ",
    "eval ",
    "op ",
    "status ",
    "precedence ",
    "interpret ",
    "infixl 7 ",
    "prefix 3 ",
    "postfix 9 ",
    "trust ",
    "weight ",
    "(VAR ",
    "(RULES ",
    "(THEORY ",
    "(SIG ",
    "(AC ",
    "(STRATEGY",
    "(rule ",
    "(fun ",
    "(format",
    ":theory",
    "cnf(a,axiom,",
    "fof(g,conjecture,",
    "include(",
    " if ",
    " then ",
    " else ",
    " otherwise",
    "≠",
    "^",
    "[]",
    "data ",
    "lists n c\n",
    "import ",
    "wildcard ",
    "group a\n",
    "&",
    "=>",
    "![X]:",
    "-><-",
    "(COMMENT ",
    "(= ",
    "CTRS ",
];

const SAMPLES: [(Format, &str); 10] = [
    (
        Format::Rws,
        "# c\nvars x y : N\ninfixl 4 and\nprefix 9 %\npostfix 11 !\n[l] -x * (y + 1)! = f(x,\n  %y and x # d\n)\n\
         precedence f > * >= e, a = b\nop + : N, N -> N\ninterpret f(x, y) = 2*x + y^2\nprove --x = x⁻¹\neval -(a, b)\n",
    ),
    (
        Format::Rws,
        "import nat, list\nlists nil ::\ndata T(a) = l | n(T(a), a)\nop f : T(a), N -> a\n[x] ++ y = [x, []] if x != y, p(x)\n\
         [l] f(x) -> if x < y then [\n  x\n] else if(a, b, c)  otherwise\nprove p(x) if x = y\nstrategy innermost\n",
    ),
    (Format::Rws, "group a b\n(a * b^-1)^3 = 1\neval a^(-2) * b⁻¹\n"),
    (Format::Trs, "(CONDITIONTYPE ORIENTED)\n(RULES\nf(x) -> y|g(x) == y, a -><- b\n)\n(COMMENT a) b)"),
    (Format::Srs, "(RULES a b -> b a ,\n a a ->\n)"),
    (Format::Ari, "(format CTRS join)\n(fun f 1)\n(rule (f x) x (= x (f x)))"),
    (Format::Tptp, "cnf(a,axiom,p(X)|~q(X*-X)|X!=a).\nfof(g,conjecture,![X]:((p(X)&?[Y]:q(Y))=>X=a))."),
    (Format::Trs, "(VAR x)\n(THEORY (AC +))\n(RULES\n+(x,0) -> x\nf(a)->b\n)\n(EQUATIONS a == b)\n(COMMENT c)"),
    (
        Format::Ari,
        "; c\n(format MSTRS)\n(sort N)\n(fun |0| N)\n(fun s (-> N N))\n(fun f 2 :theory C)\n(rule (f x (s x)) |0|)",
    ),
    (Format::Tptp, "include('a',[b]).\ncnf(a,axiom,(f(X,'b') = X)).\nfof(g,conjecture,![X]:?[Y]:f(X,Y)=a,[c]). % d"),
];

fn soup(length: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(select(PIECES), 0..length).prop_map(|pieces| pieces.concat())
}

/// Where an edit is, how many characters it removes, and what it inserts.
type Edit = (Index, usize, String);

fn edits(count: usize) -> impl Strategy<Value = Vec<Edit>> {
    prop::collection::vec((any::<Index>(), prop_oneof![0..2_usize, 0..30_usize], soup(3)), 0..count)
}

fn edited(text: &str, (at, removed, inserted): &Edit) -> String {
    let at = at.index(text.chars().count() + 1);
    text.chars().take(at).chain(inserted.chars()).chain(text.chars().skip(at + removed)).collect()
}

fn text(sample: &'static str) -> impl Strategy<Value = String> {
    let spoilt = edits(5).prop_map(move |edits| edits.iter().fold(sample.to_owned(), |text, edit| edited(&text, edit)));
    prop_oneof![soup(40), spoilt]
}

fn rws_text() -> impl Strategy<Value = String> {
    select(&SAMPLES[..3]).prop_flat_map(|(_, sample)| text(sample))
}

fn config(cases: u32) -> ProptestConfig {
    // `PROPTEST_CASES` asks for a longer run.
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { ProptestConfig::default().cases } else { cases };
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

fn comments(tree: &Tree) -> Vec<&str> {
    let comments = tree.tokens().into_iter().filter(|token| token.kind == TokenKind::Comment);
    comments.map(|token| tree.text()[token.span.range()].trim_end()).collect()
}

#[test]
fn the_samples_have_no_error() {
    for (format, text) in SAMPLES {
        assert_eq!(read_all(&Tree::parse(format, text)).into_iter().find_map(Result::err), None);
    }
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn any_text_has_a_lossless_tree((format, text) in select(&SAMPLES[..]).prop_flat_map(|(format, sample)| (Just(format), text(sample)))) {
        let tree = Tree::parse(format, text.as_str());
        let tokens = tree.tokens();
        prop_assert_eq!(&tokens.iter().map(|token| &text[token.span.range()]).collect::<String>(), &text);

        // Only the punctuation between WST's rules lies outside every statement.
        let is_punctuation = |kind| matches!(format, Format::Trs | Format::Srs) && matches!(kind, TokenKind::Comma | TokenKind::Close);
        for token in tokens.iter().filter(|token| !token.kind.is_trivia() && !is_punctuation(token.kind)) {
            let statement = tree.statement_at(token.span.start as usize);
            prop_assert!(statement.is_some_and(|statement| token.span.end <= statement.span().end), "{token:?} is lost");
        }
        for error in read_all(&tree).into_iter().filter_map(Result::err) {
            let spans = [error.span].into_iter().chain(error.correction.as_ref().map(|correction| correction.span));
            prop_assert!(spans.into_iter().all(|span| text.get(span.range()).is_some()), "{error:?}");
        }
    }

    #[test]
    fn formatting_keeps_meaning_and_comments_and_is_idempotent(text in rws_text()) {
        let before = Tree::parse(Format::Rws, text);
        let after = Tree::parse(Format::Rws, format(&before, &notation(&before)));
        let meaning = |tree| read_all(tree).into_iter().map(Result::ok).collect::<Vec<_>>();
        prop_assert_eq!(meaning(&before), meaning(&after));
        prop_assert_eq!(comments(&before), comments(&after));
        prop_assert_eq!(format(&after, &notation(&after)), after.text());
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn reparsing_equals_parsing_afresh(text in rws_text(), edits in edits(12)) {
        let mut tree = Tree::parse(Format::Rws, text.repeat(3));
        for edit in &edits {
            let text = edited(tree.text(), edit);
            tree = tree.reparse(text.as_str());
            prop_assert_eq!(&tree, &Tree::parse(Format::Rws, text));
        }
    }
}
