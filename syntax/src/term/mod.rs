//! Applies fixities to a flat run, by Dijkstra's shunting yard.
//!
//! A term comes out as its nodes, arguments before their operator. Both stacks are on the heap, so
//! depth costs no call stack. Without a notation this reads the prefix terms of WST and TPTP.

mod clause;
mod faults;
mod mixfix;
mod reduction;

pub(crate) use faults::too_deep;

use crate::{Fixity, Name, Notation, Placement, Span, SyntaxError, Token, TokenKind};

/// The deepest term that is read.
pub const MAX_NESTING: usize = 1_000_000;

/// How a subterm was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A name alone: a variable, a constant or a numeral.
    Bare,
    /// `f(x, y)`, `c()` or ARI's `(f x y)`.
    Call,
    /// `-x`.
    Prefix,
    /// `x + y`.
    Infix,
    /// `x⁻¹`.
    Postfix,
    /// `if c then a else b`, named by its `if`.
    Branch,
    /// The end of a list in brackets, named by its `]`.
    Nil,
    /// An item of a list in brackets and those after it, named by the `[` or `,` before it.
    Cons,
    /// The right side of a condition or a goal that is written as one term. It has no text.
    Truth,
    /// The variable at the end of a string. It has no text.
    Rest,
}

impl Form {
    /// Whether the form decides the operator, so that the node's name does not.
    pub fn is_implied(self) -> bool {
        matches!(self, Form::Branch | Form::Nil | Form::Cons | Form::Truth | Form::Rest)
    }
}

/// A subterm. Its arguments are the `arity` terms that end just before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// Its operator or variable.
    pub name: Name,
    /// All of it, without the parentheses around it.
    pub span: Span,
    /// How many arguments it has.
    pub arity: u32,
    /// How it was written.
    pub form: Form,
}

/// What waits for operands that are still to be read.
#[derive(Clone, Copy)]
enum Pending {
    Operator {
        name: Name,
        fixity: Fixity,
    },
    /// A `(` that only groups, unless a comma shows that the prefix operator before it is called.
    Group {
        open: Span,
        after_prefix: bool,
    },
    Call {
        name: Name,
        open: Span,
        commas: u32,
    },
    List {
        open: Span,
        commas: u32,
    },
    /// An `if`, with this many of `then` and `else` after it.
    Branch {
        name: Name,
        parts: u8,
    },
}

/// A finished term: its extent with any parentheses, and its depth.
#[derive(Clone, Copy)]
struct Operand {
    span: Span,
    depth: u32,
}

pub(crate) struct Reader<'a> {
    text: &'a str,
    tokens: &'a [Token],
    notation: Option<&'a Notation>,
    /// The token or piece of a symbol run that was read last.
    last: Option<Token>,
    /// The whole token of which that is a piece.
    whole: Span,
    pending: Vec<Pending>,
    operands: Vec<Operand>,
    /// The commas of the lists that are open.
    commas: Vec<Span>,
    /// Whether `if`, `then`, `else` and `otherwise` are keywords.
    has_keywords: bool,
    /// Whether `div`, `mod` and `not` are operators, where they have no fixity.
    has_word_operators: bool,
    /// Whether a `,` outside all parentheses ends the term.
    in_conditions: bool,
}

/// The fixities that some words have without a declaration, before an operand and after one.
fn word_operator(word: &str) -> (Option<Fixity>, Option<Fixity>) {
    match word {
        "not" => (Some(Fixity { placement: Placement::Prefix, level: 4 }), None),
        "div" | "mod" => (None, Some(Fixity { placement: Placement::InfixLeft, level: 8 })),
        _ => (None, None),
    }
}

type Step<T = ()> = Result<T, SyntaxError>;

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, tokens: &'a [Token], notation: Option<&'a Notation>) -> Reader<'a> {
        let (pending, operands) = (Vec::with_capacity(16), Vec::with_capacity(16));
        let (last, whole, commas, has_keywords, has_word_operators, in_conditions) = Default::default();
        Reader {
            text,
            tokens,
            notation,
            last,
            whole,
            pending,
            operands,
            commas,
            has_keywords,
            has_word_operators,
            in_conditions,
        }
    }

    pub fn only_term(mut self, nodes: &mut Vec<Node>) -> Step {
        match self.term(nodes)? {
            None => Ok(()),
            Some(sign) => Err(self.unwanted_sign(sign)),
        }
    }

    /// Reads with no keywords, so that a text in which those words are names stays one, and only if that fails with them.
    /// The words that are operators without a declaration come last, for the same reason.
    pub fn or_with_keywords<T>(self, nodes: &mut Vec<Node>, read: impl Fn(Self, &mut Vec<Node>) -> Step<T>) -> Step<T> {
        let (start, text, tokens, notation) = (nodes.len(), self.text, self.tokens, self.notation);
        let again = |has_word_operators: bool, nodes: &mut Vec<Node>| {
            nodes.truncate(start);
            read(Reader { has_keywords: true, has_word_operators, ..Reader::new(text, tokens, notation) }, nodes)
        };
        read(self, nodes).or_else(|_| again(false, nodes)).or_else(|error| {
            let is_wanted = tokens.iter().any(|token| word_operator(token.text(text)) != (None, None));
            if is_wanted { again(true, nodes) } else { Err(error) }
        })
    }

    /// Reads up to the end, or up to what can follow a whole term, which it returns.
    fn term(&mut self, nodes: &mut Vec<Node>) -> Step<Option<Token>> {
        self.operands.clear();
        loop {
            self.operand(nodes)?;
            loop {
                let before = self.last.map_or(Span::default(), |last| last.span);
                let Some(token) = self.next() else { return self.end(before, None, nodes) };
                match token.kind {
                    TokenKind::Close => self.close(before, token.span, nodes)?,
                    TokenKind::CloseBracket => self.close_list(before, token.span, nodes)?,
                    TokenKind::Comma if self.comma(before, token.span, nodes)? => break,
                    TokenKind::Comma | TokenKind::Equals | TokenKind::Arrow => {
                        return self.end(before, Some(token), nodes);
                    }
                    _ if self.is_keyword(token, &["then", "else"]) => {
                        break self.continue_branch(before, token, nodes)?;
                    }
                    _ if self.is_keyword(token, &["if", "otherwise"]) => return self.end(before, Some(token), nodes),
                    _ => {
                        if let Some(sign) = self.disequality(before, token) {
                            return self.end(before, Some(sign), nodes);
                        }
                        let Some(fixity) = self.fixities(token).1 else {
                            return Err(self.missing_operator(before, token));
                        };
                        let name = Name::from(token);
                        self.reduce_before(name, fixity, nodes)?;
                        if fixity.placement != Placement::Postfix {
                            break self.pending.push(Pending::Operator { name, fixity });
                        }
                        self.apply(name, 1, Form::Postfix, name.span, nodes)?;
                    }
                }
            }
        }
    }

    fn end(&mut self, before: Span, token: Option<Token>, nodes: &mut Vec<Node>) -> Step<Option<Token>> {
        self.reduce_all(nodes)?;
        self.unfinished(before, token).map_or(Ok(token), Err)
    }

    /// Reads any prefix operators and opening parentheses, and then one name.
    fn operand(&mut self, nodes: &mut Vec<Node>) -> Step {
        loop {
            let before = self.last;
            let token = self.next();
            let mut token = match token {
                _ if self.pending.len() > 2 * MAX_NESTING => return Err(faults::too_deep(self.whole)),
                Some(Token { kind: TokenKind::Open, span }) => {
                    let after_prefix = before.is_some_and(|before| self.is_pending_prefix(before));
                    self.pending.push(Pending::Group { open: span, after_prefix });
                    continue;
                }
                Some(Token { kind: TokenKind::OpenBracket, span }) => {
                    if self.open_list(span, nodes)? {
                        return Ok(());
                    }
                    continue;
                }
                Some(token) if self.starts_branch(token) => {
                    self.pending.push(Pending::Branch { name: token.into(), parts: 0 });
                    continue;
                }
                Some(token) if self.is_misplaced_keyword(token) => {
                    return Err(self.missing_operand(before, Some(token)));
                }
                Some(token) if matches!(token.kind, TokenKind::Word | TokenKind::Quoted | TokenKind::Symbol) => token,
                _ => return Err(self.missing_operand(before, token)),
            };
            let open = self.tokens.first().filter(|next| next.kind == TokenKind::Open).map(|next| next.span);
            let (prefix, after) = if token.kind == TokenKind::Quoted { (None, None) } else { self.fixities(token) };
            // Before a `(`, a word that has no declaration is a call in every reading.
            let is_declared = || self.notation.is_some_and(|notation| notation.is_operator(token.text(self.text)));
            let word_is_called = token.kind == TokenKind::Word
                && open.is_some_and(|open| open.start == token.span.end || (prefix.is_some() && !is_declared()));
            if let Some(fixity) = prefix.filter(|_| !word_is_called) {
                self.pending.push(Pending::Operator { name: token.into(), fixity });
            } else if let Some(open) = open.filter(|_| after.is_some() || token.span.end == self.whole.end) {
                // Nothing else can be meant by `<>(x, y)`, whatever operators its symbols spell.
                token.span.end = self.whole.end;
                self.last = Some(token);
                self.next();
                if self.tokens.first().is_some_and(|next| next.kind == TokenKind::Close) {
                    self.next();
                    return self.apply(token.into(), 0, Form::Call, self.whole, nodes);
                }
                self.pending.push(Pending::Call { name: token.into(), open, commas: 0 });
            } else if after.is_some() || token.kind == TokenKind::Symbol && token.text(self.text) == ":" {
                return Err(self.missing_operand(before, Some(token)));
            } else {
                nodes.push(Node { name: token.into(), span: token.span, arity: 0, form: Form::Bare });
                self.operands.push(Operand { span: token.span, depth: 0 });
                return Ok(());
            }
        }
    }

    fn is_pending_prefix(&self, token: Token) -> bool {
        match self.pending.last() {
            Some(Pending::Operator { name, fixity }) => {
                name.span == token.span && fixity.placement == Placement::Prefix
            }
            Some(Pending::Branch { name, .. }) => name.span == token.span,
            _ => false,
        }
    }

    fn close(&mut self, before: Span, close: Span, nodes: &mut Vec<Node>) -> Step {
        self.reduce_all(nodes)?;
        if let Some(Pending::List { .. } | Pending::Branch { .. }) = self.pending.last() {
            return self.unfinished(before, None).map_or(Ok(()), Err);
        }
        match (self.pending.pop(), self.operands.last_mut()) {
            (Some(Pending::Call { name, commas, .. }), _) => self.apply(name, commas + 1, Form::Call, close, nodes),
            (Some(Pending::Group { open, .. }), Some(operand)) => {
                operand.span = open.to(close);
                Ok(())
            }
            _ => Err(SyntaxError::unopened(close)),
        }
    }

    /// Whether the comma is inside the term.
    fn comma(&mut self, before: Span, comma: Span, nodes: &mut Vec<Node>) -> Step<bool> {
        self.reduce_all(nodes)?;
        match self.pending.as_mut_slice() {
            [.., Pending::Call { commas, .. }] => *commas += 1,
            [.., Pending::List { commas, .. }] => {
                *commas += 1;
                self.commas.push(comma);
            }
            [] if self.in_conditions => return Ok(false),
            [.., Pending::Branch { .. }] => return self.unfinished(before, None).map_or(Ok(true), Err),
            &mut [
                ..,
                Pending::Operator { name, .. } | Pending::Branch { name, .. },
                Pending::Group { open, after_prefix: true },
            ] => {
                self.pending.truncate(self.pending.len() - 2);
                self.pending.push(Pending::Call { name, open, commas: 1 });
            }
            _ => return Err(faults::stray_comma(comma)),
        }
        Ok(true)
    }

    #[inline]
    fn fixities(&self, token: Token) -> (Option<Fixity>, Option<Fixity>) {
        let Some(notation) = self.notation else { return (None, None) };
        match token.kind {
            TokenKind::Word if self.has_word_operators && !notation.is_operator(token.text(self.text)) => {
                word_operator(token.text(self.text))
            }
            TokenKind::Word if !notation.has_words() => (None, None),
            TokenKind::Word | TokenKind::Symbol => notation.fixities(token.text(self.text)),
            TokenKind::Quoted => notation.fixities(token.text(self.text).trim_matches('`')),
            _ => (None, None),
        }
    }

    /// The next token, or the next piece of a run of symbols.
    #[inline]
    fn next(&mut self) -> Option<Token> {
        let mut token = match self.last {
            Some(last) if last.span.end < self.whole.end => {
                Token { kind: TokenKind::Symbol, span: last.span.after().to(self.whole) }
            }
            _ => {
                let (&token, rest) = self.tokens.split_first()?;
                (self.tokens, self.whole) = (rest, token.span);
                token
            }
        };
        if let (TokenKind::Symbol, Some(notation)) = (token.kind, self.notation) {
            token = notation.cut(self.text, token.span);
        }
        self.last = Some(token);
        self.last
    }
}
