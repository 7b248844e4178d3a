//! Other languages' punctuation that is an error here: a line that gives a function's type, `x : xs`, `let`, and the `.`
//! that ends a statement in Maude and Prolog.

use revels_syntax::{Span, Statement};

use super::{MOST_DOUBTS, doubt, fix};
use crate::spec::{Finding, Flaw, Place, Spec};

fn error_places(spec: &Spec) -> impl Iterator<Item = Span> {
    spec.own_errors().map(|error| error.place.span).take(MOST_DOUBTS)
}

/// `name :: A -> B` or `name : A -> B`, where that name is elsewhere given arguments.
pub(super) fn types(spec: &Spec) -> Vec<(Span, Finding)> {
    let is_signature = |statement: &Statement| {
        let Some((name, sorts)) = statement.text().split_once(':') else { return false };
        revels_syntax::is_word(name.trim_end())
            && sorts
                .trim_start_matches(':')
                .trim_start()
                .starts_with(|first: char| first.is_uppercase() || "[(".contains(first))
            && !sorts.contains(['=', '\n'])
            && sorts.contains("->")
            && spec.text().contains(&format!("{}(", name.trim_end()))
    };
    if !spec.has_errors() {
        return Vec::new();
    }
    let lines: Vec<Span> =
        spec.tree().statements().filter(is_signature).map(Statement::span).take(MOST_DOUBTS).collect();
    let all =
        fix("Make each type signature a comment", lines.iter().map(|line| (line.before(), "# ".to_owned())).collect());
    let message =
        "a function needs no type signature, since its sorts are inferred\nTo state them, write `op name : A, B -> C`.";
    lines
        .into_iter()
        .map(|line| (line, Finding { fixes: vec![all.clone()], ..doubt(Flaw::Syntax, line, message) }))
        .collect()
}

/// A lone `:` where a term should go on.
pub(super) fn colons(spec: &Spec) -> Vec<(Span, Finding)> {
    let in_terms = |span: &Span| {
        let statement = spec.tree().statement_at(span.start as usize);
        statement.filter(|statement| {
            statement.keyword().is_none_or(|keyword| ["eval", "prove"].contains(&statement.name(keyword)))
        })
    };
    let is_colon = |span: &Span| &spec.text()[span.range()] == ":";
    let is_in_a_list = |span: &Span| {
        in_terms(span).is_some_and(|statement| {
            spec.text()[statement.span().start as usize..span.start as usize].contains(['(', '='])
        })
    };
    let reported: Vec<Span> = error_places(spec).filter(|span| is_colon(span) && is_in_a_list(span)).collect();
    if reported.is_empty() {
        return Vec::new();
    }
    let colons =
        spec.tree().tokens().into_iter().map(|token| token.span).filter(|span| is_colon(span) && is_in_a_list(span));
    let all = fix("Write `::` for each `:`", colons.map(|span| (span, "::".to_owned())).collect());
    let message = "an element goes in front of a list with `::`";
    reported
        .into_iter()
        .map(|span| (span, Finding { fixes: vec![all.clone()], ..doubt(Flaw::Syntax, span, message) }))
        .collect()
}

/// A statement that ends with `.`, and perhaps starts with Maude's `eq`. One error stands for an unbroken run of them.
pub(super) fn full_stops(spec: &Spec) -> Vec<(Span, Finding)> {
    if !spec.has_errors() || spec.notation.fixity(".", 1).is_some() {
        return Vec::new();
    }
    let stopped: Vec<Statement> =
        spec.tree().statements().filter(|statement| statement.text().ends_with('.')).collect();
    let (Some(first), Some(last)) = (stopped.first(), stopped.last()) else { return Vec::new() };
    let edits = stopped.iter().flat_map(|statement| {
        let (start, text) = (statement.span().start as usize, statement.text());
        let keyword =
            ["eq ", "ceq "].into_iter().find(|keyword| text.starts_with(keyword)).map(|keyword| 0..keyword.len());
        let stop = text[..text.len() - 1].trim_end().len()..text.len();
        keyword
            .into_iter()
            .chain([stop])
            .map(move |part| (Span::new(start + part.start, start + part.end), String::new()))
    });
    let end = first.span().end as usize;
    let mut finding = doubt(Flaw::Syntax, Span::new(end - 1, end), "a statement ends with its line, and needs no `.`");
    finding.fixes.push(fix("Remove the `.` after each statement", edits.collect()));
    // Between the first and the last there may be other errors, which should stay.
    let is_all_between = spec
        .tree()
        .statements()
        .filter(|statement| first.span().to(last.span()).touches(statement.span().start as usize))
        .count()
        == stopped.len();
    match is_all_between {
        true => vec![(first.span().to(last.span()), finding)],
        false => {
            let each = stopped.iter().take(MOST_DOUBTS).map(|statement| {
                let end = statement.span().end as usize;
                (
                    statement.span(),
                    Finding { place: Place { file: 0, span: Span::new(end - 1, end) }, ..finding.clone() },
                )
            });
            each.collect()
        }
    }
}

/// `let y = t in r`, which a condition says here.
pub(super) fn lets(spec: &Spec) -> Vec<(Span, Finding)> {
    let reworded = error_places(spec).filter_map(|error| {
        let before = spec.text()[..error.start as usize].trim_end();
        let word = Span::new(before.strip_suffix("let").filter(|rest| rest.ends_with([' ', '=', '(', '\n']))?.len(), before.len());
        let message = "there is no `let`: a condition names a value\nFor `l = let y = t in r`, write `l = r if t = y`, with `y` a variable.";
        Some((error, doubt(Flaw::Syntax, word, message)))
    });
    reworded.collect()
}
