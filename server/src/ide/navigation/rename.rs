//! Renaming, which never changes what a file means.
//!
//! The likely mistakes are named first. Then every file that could be affected is read again with the new name, and
//! must have the same terms and declarations as before.

use std::mem::{Discriminant, discriminant};
use std::path::{Path, PathBuf};

use revels_engine::Op;
use revels_syntax::{Format, Span, TokenKind, Tree};
use rustc_hash::{FxHashMap, FxHashSet};
use thiserror::Error;

use super::references::{Symbol, mention_at, own_mentions, unquote};
use crate::disk::ReadError;
use crate::spec::{Declared, Meaning, Mention, Place, Sources, Spec, identity, is_conventional};

#[derive(Debug, Error)]
pub enum Refusal {
    #[error("there is no name here to rename")]
    NoName,
    #[error("`{0}` belongs to the library, which cannot be changed")]
    InLibrary(String),
    #[error("\"{0}\" is not a name that this file can hold")]
    NotAName(String),
    #[error("`{name}` is already {what} in {file}")]
    Taken { name: String, what: &'static str, file: String },
    #[error("`{name}` would be read as a variable in {file}, which has no `vars` to say otherwise")]
    Captured { name: String, file: String },
    #[error("`{name}` would be read as a constant: {rule}")]
    NotAVariable { name: String, rule: &'static str },
    #[error("a statement in {0} that holds this name has a syntax error or another fault; mend it first")]
    Broken(String),
    #[error(
        "with that name, {0} would be read differently; an operator between or after its arguments needs a name of the same fixity"
    )]
    Misread(String),
}

/// The places in a spec's own file that are to hold `name`.
pub struct Renamed<'s> {
    pub spec: &'s Spec,
    pub spans: Vec<Span>,
    pub name: String,
}

/// Renames the name at a cursor in the first of `specs`, in all of them that share it.
pub fn rename<'s>(specs: &[&'s Spec], offset: usize, name: &str) -> Result<Vec<Renamed<'s>>, Refusal> {
    let mention = mention_at(specs[0], offset).ok_or(Refusal::NoName)?;
    let (symbol, name) = (Symbol::of(specs[0], mention), unquote(name.trim()));
    if name.is_empty() || name.contains(['`', '\n', '\r']) {
        return Err(Refusal::NotAName(name.into()));
    }
    let is_in_library = |other: Mention| specs[0].is_library(other.place) && Symbol::of(specs[0], other) == symbol;
    if mention.meaning != Meaning::Variable && specs[0].mentions().any(is_in_library) {
        return Err(Refusal::InLibrary(unquote(specs[0].source(mention.place)).into()));
    }
    let sharers = symbol.sharers(specs);
    let mut renamed = Vec::new();
    for &spec in &sharers {
        let spans: Vec<_> = symbol.mentions(spec).iter().map(|mention| mention.place.span).collect();
        check_unclaimed(spec, symbol, name)?;
        check_whole(spec, unquote(specs[0].source(mention.place)), symbol, &spans)?;
        renamed.push(Renamed { spec, spans, name: name.into() });
    }

    let mut refusal = Refusal::NotAName(name.into());
    for quoted in [false, true] {
        for file in &mut renamed {
            file.name =
                if mention.meaning == Meaning::Label { name.into() } else { spell(file.spec.format(), name, quoted) };
        }
        match check_meaning(&renamed, mention.meaning, name) {
            Ok(()) => return Ok(renamed.into_iter().filter(|file| !file.spans.is_empty()).collect()),
            Err(reason) => refusal = reason,
        }
    }
    Err(refusal)
}

/// In quotes, where that is asked for or the name is not one token.
fn spell(format: Format, name: &str, quoted: bool) -> String {
    let is_token = matches!(Tree::parse(format, name).tokens()[..], [only] if matches!(only.kind, TokenKind::Word | TokenKind::Symbol));
    match format {
        _ if is_token && !quoted => name.into(),
        Format::Ari => format!("|{name}|"),
        Format::Tptp => format!("'{name}'"),
        Format::Rws => format!("`{name}`"),
        _ => name.into(),
    }
}

fn file_name(spec: &Spec, file: usize) -> String {
    spec.files[file].path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn check_unclaimed(spec: &Spec, symbol: Symbol<'_>, name: &str) -> Result<(), Refusal> {
    let uses = spec.mentions().filter(|&mention| Symbol::of(spec, mention) == symbol);
    let using_files: FxHashSet<_> = uses.map(|mention| mention.place.file).collect();
    for mention in spec.mentions().filter(|mention| unquote(spec.source(mention.place)).trim() == name) {
        let what = match (symbol, Symbol::of(spec, mention)) {
            (symbol, other) if symbol == other => continue,
            (Symbol::Sort(_), Symbol::Sort(_)) => "a sort",
            (Symbol::Label(_), Symbol::Label(_)) => "a label",
            (Symbol::Sort(_) | Symbol::Label(_), _) | (_, Symbol::Sort(_) | Symbol::Label(_)) => continue,
            (_, Symbol::Operator(_) | Symbol::Negation) => "an operator",
            (Symbol::Variable(_, scope), Symbol::Variable(_, other)) if scope != other => continue,
            (_, Symbol::Variable(..)) if !using_files.contains(&mention.place.file) => continue,
            (_, Symbol::Variable(..)) => "a variable",
        };
        return Err(Refusal::Taken { name: name.into(), what, file: file_name(spec, mention.place.file) });
    }
    Ok(())
}

/// The names in a statement that could not be read are unknown, and would be left behind.
fn check_whole(spec: &Spec, old: &str, symbol: Symbol<'_>, spans: &[Span]) -> Result<(), Refusal> {
    if matches!(symbol, Symbol::Label(_) | Symbol::Variable(_, Some(_))) || !spec.has_errors() {
        return Ok(());
    }
    let statement_at = |span: Span| spec.tree().statement_at(span.start as usize).map(|statement| statement.span());
    let faulty: FxHashSet<_> = spec.own_errors().filter_map(|error| statement_at(error.place.span)).collect();
    let is_left_behind = spec.tree().tokens().into_iter().any(|token| {
        let text = spec.source(Place { file: 0, span: token.span });
        let next_renamed = spans.get(spans.partition_point(|span| span.start < token.span.start));
        (unquote(text) == old || token.kind == TokenKind::Symbol && text.contains(old))
            && statement_at(token.span).is_some_and(|statement| faulty.contains(&statement))
            && next_renamed.is_none_or(|span| span.start >= token.span.end)
    });
    if is_left_behind { Err(Refusal::Broken(file_name(spec, 0))) } else { Ok(()) }
}

/// The files as they would be.
struct Edited(FxHashMap<PathBuf, Tree>);

impl Sources for Edited {
    fn tree(&self, path: &Path) -> Result<Tree, ReadError> {
        self.0.get(&identity(path)).cloned().ok_or(ReadError::Missing)
    }
}

fn check_meaning(renamed: &[Renamed<'_>], meaning: Meaning, name: &str) -> Result<(), Refusal> {
    let files = renamed.iter().flat_map(|file| &file.spec.files);
    let mut edited = Edited(files.map(|file| (identity(&file.path), file.tree.clone())).collect());
    for Renamed { spec, spans, name } in renamed {
        let (mut text, mut copied) = (String::new(), 0);
        for span in spans {
            text.extend([&spec.text()[copied..span.start as usize], name]);
            copied = span.end as usize;
        }
        edited.0.insert(identity(spec.path()), spec.tree().reparse(text + &spec.text()[copied..]));
    }
    for Renamed { spec: before, spans, name: spelt } in renamed {
        let after = Spec::new(before.path(), edited.0[&identity(before.path())].clone(), &edited);
        if Shape::of(&after) == Shape::of(before) {
            continue;
        }
        let file = file_name(before, 0);
        let first = spans.first().map(|span| Span::new(span.start as usize, span.start as usize + spelt.len()));
        let now = own_mentions(&after).find(|mention| Some(mention.place.span) == first).map(|mention| mention.meaning);
        return Err(match (meaning, now) {
            (Meaning::Operator(_), Some(Meaning::Variable)) => Refusal::Captured { name: name.into(), file },
            (Meaning::Variable, Some(Meaning::Operator(_))) => Refusal::NotAVariable {
                name: name.into(),
                rule: match before.format() {
                    Format::Tptp => "a variable starts with a capital letter",
                    _ => "without `vars`, only u to z are variables",
                },
            },
            (Meaning::Operator(_), None)
                if before.format() == Format::Rws && !before.files[0].declares_variables && is_conventional(name) =>
            {
                Refusal::Captured { name: name.into(), file }
            }
            (Meaning::Operator(_), _) => Refusal::Misread(file),
            _ => Refusal::NotAName(name.into()),
        });
    }
    Ok(())
}

/// All that a spec says, but for the spelling of its names.
#[derive(PartialEq)]
struct Shape {
    /// Each subterm's operator or variable, and its number of arguments.
    subterms: Vec<(Option<Op>, Option<u32>, u32)>,
    declarations: Vec<Discriminant<Declared>>,
    names: Vec<Meaning>,
    errors: usize,
}

impl Shape {
    fn of(spec: &Spec) -> Shape {
        Shape {
            subterms: spec
                .occurrences
                .iter()
                .map(|at| (spec.terms.head(at.term), at.term.as_var(), at.arity))
                .collect(),
            declarations: spec.declarations.iter().map(|declaration| discriminant(&declaration.kind)).collect(),
            names: spec.mentions().map(|mention| mention.meaning).collect(),
            errors: spec.errors().count(),
        }
    }
}
