//! Comments as other languages write them: `--`, `//`, `%`, `;`, and `/* */` with its kin.

use revels_syntax::Span;

use super::{MOST_DOUBTS, doubt, fix};
use crate::spec::{Finding, Flaw, Spec};

const LINE_MARKS: [&str; 5] = ["--", "//", "%", ";", "***"];
const BLOCK_MARKS: [(&str, &str); 3] = [("/*", "*/"), ("(*", "*)"), ("{-", "-}")];

struct Comment {
    mark: Span,
    /// All of it, with the statements that it spoils.
    covered: Span,
    is_error: bool,
    edits: Vec<(Span, String)>,
}

/// Each foreign comment, with the stretch of text whose errors it explains.
pub(super) fn foreign(spec: &Spec) -> Vec<(Span, Finding)> {
    let text = spec.text();
    // Only `--` can pass for a term.
    if !spec.has_errors() && !text.contains(" -- ") && !text.starts_with("--") && !text.contains("\n--") {
        return Vec::new();
    }
    let (mut comments, mut start) = (Vec::<Comment>::new(), 0);
    for line in text.split_inclusive(['\n', '\r']) {
        if comments.last().is_none_or(|last| last.edits.last().is_none_or(|(span, _)| (span.end as usize) <= start)) {
            comments.extend(in_line(spec, start, line.trim_end()));
        }
        start += line.len();
    }
    let all = fix("Start each comment with `#`", comments.iter().flat_map(|comment| comment.edits.clone()).collect());
    let reported = comments.into_iter().take(MOST_DOUBTS).map(|Comment { mark, covered, is_error, .. }| {
        let shown = &text[mark.range()];
        let mut finding = match is_error {
            true => doubt(Flaw::Syntax, mark, format!("a comment starts with `#`, and not with `{shown}`")),
            false => doubt(
                Flaw::MaybeMisread,
                mark,
                format!("`{shown}` is read as two minus signs: a comment starts with `#`"),
            ),
        };
        finding.fixes.push(all.clone());
        (covered, finding)
    });
    reported.collect()
}

fn in_line(spec: &Spec, start: usize, line: &str) -> Option<Comment> {
    let code = line.split(['#', '`', '"']).next()?;
    let follows_a_blank = |&(at, _): &(usize, char)| at == 0 || code[..at].ends_with([' ', '\t', '\u{feff}']);
    code.char_indices().filter(follows_a_blank).find_map(|(at, _)| {
        let (rest, is_first) = (&line[at..], code[..at].trim_start_matches('\u{feff}').trim().is_empty());
        let block = BLOCK_MARKS.into_iter().find(|(open, _)| rest.starts_with(open));
        let mark = block.map(|(open, _)| open).or(LINE_MARKS.into_iter().find(|mark| rest.starts_with(mark)))?;
        let words = rest[mark.len()..].trim_start_matches(&mark[mark.len() - 1..]);
        let length = if block.is_some() { mark.len() } else { rest.len() - words.len() };
        let statement = spec.tree().statement_at(start + at)?.span();
        let is_error = has_error(spec, statement);
        let is_comment = match (is_first, is_error) {
            _ if spec.notation.fixity(mark, 2).or(spec.notation.fixity(mark, 1)).is_some() => false,
            (true, true) => true,
            (true, false) => mark == "--" && words.starts_with(' '),
            (false, _) => {
                block.is_some_and(|_| is_error) || ((is_error || mark == "--") && is_prose(spec, words, mark))
            }
        };
        let mark = Span::new(start + at, start + at + length);
        let (edits, end) = match block {
            _ if !is_comment => return None,
            Some((_, close)) => block_edits(spec.text(), mark, close)?,
            None => (vec![(mark, "#".to_owned())], start + line.len()),
        };
        let last = spec.tree().statement_at(end - 1).map_or(statement, |last| last.span());
        Some(Comment { mark, covered: statement.to(last), is_error, edits })
    })
}

fn has_error(spec: &Spec, statement: Span) -> bool {
    spec.own_errors().take(10 * MOST_DOUBTS).any(|finding| statement.touches(finding.place.span.start as usize))
}

/// Whether the text after a mark in mid-line reads as words, since `x % y` and `x -- y` may be meant as terms.
fn is_prose(spec: &Spec, text: &str, mark: &str) -> bool {
    let is_word = |word: &&str| word.trim_end_matches([',', '.', ':']).chars().all(char::is_alphanumeric);
    let is_variable = |word: &str| {
        crate::spec::is_conventional(word) || spec.files[0].variables.iter().any(|variable| variable.name == word)
    };
    let words: Vec<&str> = text.split_whitespace().collect();
    match words[..] {
        _ if !text.starts_with(' ') && mark != "//" => false,
        [only] => is_word(&only) && !is_variable(only) && (mark == "--" || only.len() > 2),
        [first, ..] if mark == "--" || mark == "//" => !is_variable(first) || words[..2].iter().all(is_word),
        [first, second, ..] => is_word(&first) && is_word(&second) && !["if", "then", "else"].contains(&second),
        [] => false,
    }
}

/// Marks each line of a block, and gives its end. One that has more text after it on its last line is left alone.
fn block_edits(text: &str, open: Span, close: &str) -> Option<(Vec<(Span, String)>, usize)> {
    let from = open.end as usize;
    let inside = text[from..].find(close)?;
    let end = from + inside + close.len();
    if !text[end..].split(['\r', '\n']).next()?.trim().is_empty() {
        return None;
    }
    let line_starts = text[from..from + inside].match_indices('\n').map(|(at, _)| from + at + 1);
    let mut edits = vec![(open, "#".to_owned())];
    edits.extend(line_starts.map(|at| (Span::new(at, at), "#".to_owned())));
    edits.push((Span::new(from + text[from..from + inside].trim_end_matches(' ').len(), end), String::new()));
    Some((edits, end))
}
