//! Variables that are marked as other tools mark them: `?x` or `$x`.

use revels_syntax::{Span, TokenKind};

use super::{MOST_DOUBTS, declare_variables, doubt, fix, listed};
use crate::spec::{Finding, Flaw, Spec, is_conventional};

const SIGILS: [char; 2] = ['?', '$'];

/// One error for each broken statement that has such a variable, with the statement's span.
pub(super) fn marked(spec: &Spec) -> Vec<(Span, Finding)> {
    let text = spec.text();
    if !spec.has_errors() || !text.contains(SIGILS) {
        return Vec::new();
    }
    let tokens = spec.tree().tokens();
    let marked = tokens.windows(2).filter_map(|pair| {
        let (sigil, name) = (Span::new(pair[0].span.end as usize - 1, pair[0].span.end as usize), pair[1].span);
        let is_marked = (pair[0].kind, pair[1].kind) == (TokenKind::Symbol, TokenKind::Word)
            && text[pair[0].span.range()].ends_with(SIGILS)
            && !text[..sigil.start as usize].ends_with(|before: char| before.is_alphanumeric() || before == ')')
            && [1, 2].iter().all(|&arity| spec.notation.fixity(&text[sigil.range()], arity).is_none());
        is_marked.then_some((sigil, name))
    });
    let marked: Vec<(Span, Span)> = marked.collect();

    let file = &spec.files[0];
    let mut names: Vec<&str> = marked.iter().map(|(_, name)| &text[name.range()]).collect();
    names.sort_unstable();
    names.dedup();
    names.retain(|&name| !file.declares_variables || file.variables.iter().all(|variable| variable.name != name));
    let mut edits: Vec<_> = marked.iter().map(|&(sigil, _)| (sigil, String::new())).collect();
    let title = if names.is_empty() || (!file.declares_variables && names.iter().all(|name| is_conventional(name))) {
        "Remove the marks".to_owned()
    } else {
        edits.push(declare_variables(spec, &names));
        format!("Remove the marks, and declare {} with `vars`", listed(&names))
    };
    let all = fix(title, edits);

    let mut broken: Vec<Span> = spec
        .own_errors()
        .filter_map(|error| Some(spec.tree().statement_at(error.place.span.start as usize)?.span()))
        .collect();
    broken.dedup();
    let reworded = broken.into_iter().take(MOST_DOUBTS).filter_map(|statement| {
        let &(sigil, name) = marked.iter().find(|(sigil, _)| statement.touches(sigil.start as usize))?;
        let message = format!(
            "a variable has no `{}` before it: `vars` lists the names that are variables",
            &text[sigil.range()]
        );
        let mut finding = doubt(Flaw::Syntax, sigil.to(name), message);
        finding.fixes.push(all.clone());
        Some((statement, finding))
    });
    reworded.collect()
}
