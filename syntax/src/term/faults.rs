//! The wording of what can go wrong in a term, each with its likely correction.

use super::{MAX_NESTING, Pending, Reader};
use crate::error::quoted;
use crate::{Form, Name, Node, Notation, Span, SyntaxError, Token, TokenKind, grammar};

pub(crate) fn too_deep(span: Span) -> SyntaxError {
    SyntaxError::new(span, format!("this term is nested deeper than the limit of {MAX_NESTING} levels"))
}

pub(super) fn stray_comma(comma: Span) -> SyntaxError {
    SyntaxError::new(
        comma,
        "a `,` only separates the arguments of an operator, as in `f(x, y)`; a pair needs a name, such as `pair(x, y)`",
    )
}

impl Reader<'_> {
    fn has_powers(&self) -> bool {
        self.notation.is_some_and(Notation::has_powers)
    }

    fn spelt(&self, span: Span) -> String {
        quoted(&self.text[span.range()])
    }

    /// The error for a token that has no place anywhere in a term.
    fn foreign(&self, token: Token) -> Option<SyntaxError> {
        let message = match token.kind {
            TokenKind::Invalid => return Some(grammar::invalid(self.text, token)),
            TokenKind::OpenBracket if !self.notation.is_some_and(Notation::has_lists) => {
                "square brackets hold a label, which comes first in its statement"
            }
            TokenKind::String => "double quotes hold the path of an `import`; an unusual name goes between back quotes",
            _ => return None,
        };
        Some(SyntaxError::new(token.span, message))
    }

    /// How to have a run of symbols read as one operator, where it was split.
    fn declaration_hint(&self, piece: Token) -> String {
        if piece.kind != TokenKind::Symbol || piece.span == self.whole {
            return String::new();
        }
        let (shown, whole) = (self.spelt(self.whole), &self.text[self.whole.range()]);
        if whole.len() > 20 {
            String::new()
        } else {
            format!("; if {shown} is one operator, declare it: `infixl 7 {whole}`")
        }
    }

    pub(super) fn missing_operand(&self, before: Option<Token>, found: Option<Token>) -> SyntaxError {
        let Some(found) = found else {
            let span = before.map_or(Span::new(0, self.text.len()), |before| before.span);
            return SyntaxError::new(span, format!("expected a term after {}", self.spelt(span)));
        };
        if let Some(error) = self.foreign(found) {
            return error;
        }
        match &self.text[self.whole.range()] {
            "-->" | "==>" => return SyntaxError::new(self.whole, "a rule is written with `->`").replaced_by("->"),
            "!=" | "/=" | "=/=" => return SyntaxError::unsupported(self.whole, "disequations"),
            "<->" => return SyntaxError::new(self.whole, "an equation is written with `=`").replaced_by("="),
            "//" | "/*" => return SyntaxError::new(self.whole, "a comment starts with `#`").replaced_by("#"),
            _ => {}
        }
        let hint = self.declaration_hint(found);
        let error = SyntaxError::new(found.span, format!("expected a term before {}{hint}", self.spelt(found.span)));
        match before {
            Some(comma)
                if comma.kind == TokenKind::Comma && matches!(found.kind, TokenKind::Close | TokenKind::Comma) =>
            {
                error.corrected("Remove the `,`", comma.span, "")
            }
            _ => error,
        }
    }

    pub(super) fn missing_operator(&self, before: Span, found: Token) -> SyntaxError {
        if let Some(error) = self.foreign(found) {
            return error;
        }
        let (text, shown) = (found.text(self.text), self.spelt(found.span));
        let in_call = matches!(self.pending.last(), Some(Pending::Call { .. }));
        let is_operator = |pending: &Pending| matches!(pending, Pending::Operator { .. });
        match (found.kind, text) {
            (TokenKind::Word, "when" | "where") if self.pending.iter().all(is_operator) => {
                SyntaxError::new(found.span, "conditions come after `if`").replaced_by("if")
            }
            (TokenKind::Word, "and") if self.in_conditions && self.pending.iter().all(is_operator) => SyntaxError::new(
                found.span,
                "a `,` goes between two conditions",
            )
            .corrected("Replace with `,`", before.after().to(found.span), ","),
            _ if matches!(&self.text[self.whole.range()], "!=" | "≠") => {
                match self.pending.iter().rfind(|pending| !is_operator(pending)) {
                    Some(Pending::Branch { parts: 0, .. }) => SyntaxError::new(
                        self.whole,
                        "the test of an `if … then … else` is one term, such as `not(x == y)`",
                    ),
                    _ => SyntaxError::unsupported(self.whole, "disequations outside conditions"),
                }
            }
            (TokenKind::Word | TokenKind::Open, _) if self.has_powers() => SyntaxError::new(
                found.span,
                format!("expected `*` before {shown}"),
            )
            .corrected("Add `*`", before.after(), " *"),
            _ if &self.text[self.whole.range()] == ":=" => {
                SyntaxError::new(self.whole, "an axiom is written with `=` or `->`").replaced_by("=")
            }
            (TokenKind::Symbol, ";") if self.tokens.is_empty() => {
                SyntaxError::new(found.span, "a statement ends with its line, and needs no `;`").removed("the `;`")
            }
            (TokenKind::Symbol, _) if self.notation.is_some() && text != ":" => {
                let whole = &self.text[found.span.to(self.whole).range()];
                let message = format!(
                    "{shown} is not known as an infix or postfix operator; declare it with `infixl` or `postfix`"
                );
                let declaration = format!("infixl 7 {whole}");
                let title = format!("Declare `{declaration}`");
                SyntaxError::new(found.span, message).corrected(title, Span::default(), &format!("{declaration}\n"))
            }
            _ if in_call => SyntaxError::new(found.span, format!("expected `,` or `)` before {shown}")).corrected(
                "Add `,`",
                before.after(),
                ",",
            ),
            _ if self.text[before.after().to(found.span.before()).range()].contains(['\n', '\r']) => SyntaxError::new(
                found.span,
                format!(
                    "expected an operator before {shown}; this line is indented, so it continues the statement above"
                ),
            ),
            _ if self.notation.is_none() => SyntaxError::new(
                found.span,
                format!(
                    "the term ends before {shown}: this format has no infix operators, so write `+(x, y)` for `x + y`"
                ),
            ),
            _ => SyntaxError::new(
                found.span,
                format!("expected an operator before {shown}; arguments go in parentheses, as in `f(x, y)`"),
            ),
        }
    }

    pub(super) fn ambiguous(&self, first: Name, second: Name) -> SyntaxError {
        let (one, other) = (self.spelt(first.span), self.spelt(second.span));
        let reason = if one == other {
            format!("{one} groups neither to the left nor to the right")
        } else {
            format!("{one} and {other} bind equally tightly and do not group the same way")
        };
        SyntaxError::new(second.span, format!("{reason}; add parentheses"))
    }

    pub(super) fn missing_sign(&self, nodes: &[Node]) -> SyntaxError {
        let message = "expected `=` or `->` and a right side";
        let Some(root) = nodes.last() else { return SyntaxError::new(self.whole, message) };
        let meant = match &self.text[root.name.span.range()] {
            _ if root.form != Form::Infix => None,
            "==" => Some("="),
            "=>" | "⇒" => Some("->"),
            _ => None,
        };
        if let Some(sign) = meant {
            let message =
                format!("{} is an ordinary operator; write `{sign}` between the sides", self.spelt(root.name.span));
            SyntaxError::new(root.name.span, message).replaced_by(sign)
        } else if self.has_powers() {
            SyntaxError::new(root.span, format!("{message}; a relator is written `w = 1`")).corrected(
                "Add `= 1`",
                Span::new(self.text.len(), self.text.len()),
                " = 1",
            )
        } else if self.notation.is_some() && root.span.start == 0 {
            let message = format!("{message}; to evaluate a term, write `eval` before it");
            SyntaxError::new(root.span, message).corrected("Add `eval`", root.span.before(), "eval ")
        } else {
            SyntaxError::new(root.span, message)
        }
    }

    pub(super) fn second_sign(&self, sign: Token) -> SyntaxError {
        if self.has_powers() && !self.text.contains(['\n', '\r', '[', '>']) && !self.text.starts_with("prove ") {
            let (words, last) = self.text.rsplit_once('=').unwrap_or_default();
            let lines: Vec<String> =
                words.split('=').map(|word| format!("{} = {}", word.trim(), last.trim())).collect();
            let error = SyntaxError::new(sign.span, "a relation has two sides; write each on a line of its own");
            return error.corrected("Write one relation a line", Span::new(0, self.text.len()), &lines.join("\n"));
        }
        let message = format!(
            "a second {}: an equation has two sides; chains are not supported, and conditions come after `if`",
            self.spelt(sign.span)
        );
        SyntaxError::new(sign.span, message)
    }

    pub(super) fn unwanted_sign(&self, sign: Token) -> SyntaxError {
        let advice = if sign.kind == TokenKind::Word {
            "only axioms and goals have conditions"
        } else {
            "to compare two terms, use `prove`"
        };
        let message = format!("expected one term, found {}; {advice}", self.spelt(sign.span));
        SyntaxError::new(sign.span, message)
    }
}
