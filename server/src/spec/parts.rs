//! The parts of a [`Spec`](super::Spec). Every span here is in the whole text of its file.

use std::ops::Range;
use std::path::PathBuf;

use revels_engine::ordering::{Kind, Status};
use revels_engine::{Condition, Equation, Op, Term, Theory};
use revels_syntax::{Chain, Fixity, Quantifier, Span, Tree};
use rustc_hash::FxHashSet;

/// A span in one of a spec's files. File 0 is the spec's own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    pub file: usize,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct File {
    pub path: PathBuf,
    pub tree: Tree,
    /// The `import` in the spec's own file that brings this one, directly or not.
    pub imported_at: Option<Span>,
    /// For a file of the library, the index of its module.
    pub library: Option<usize>,
    /// Whether it lists its variables, so that no other name is one.
    pub declares_variables: bool,
    /// The variables that it declares, or else those that it uses.
    pub variables: Vec<Variable>,
    pub variable_names: FxHashSet<String>,
    /// The names that are a new variable at each use.
    pub wildcards: Vec<String>,
}

impl File {
    pub(super) fn new(path: PathBuf, tree: Tree) -> File {
        let (imported_at, library, declares_variables, variables, variable_names, wildcards) = Default::default();
        File { path, tree, imported_at, library, declares_variables, variables, variable_names, wildcards }
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub sort: Option<usize>,
}

/// Where an axiom, a goal or an `eval` is written. Its variables are numbered from 0 as they occur.
#[derive(Clone, Debug)]
pub struct Stated {
    /// The whole statement.
    pub place: Place,
    /// Its index among the statements of its file.
    pub index: usize,
    /// The label, inside its brackets.
    pub label: Option<Span>,
    /// `trust`, `defer`, `prove` or `eval`.
    pub keyword: Option<Span>,
    /// The left side with any parentheses around it, or the term of an `eval`.
    pub lhs: Span,
    /// The `=` or `->`; in ARI, the word `rule`. It is empty in an `eval` and in a goal that is one term, as `rhs` is.
    pub sign: Span,
    pub rhs: Span,
    /// From the `if` or `otherwise` to the end.
    pub guard: Option<Span>,
    /// Each condition or premise.
    pub conditions: Vec<Span>,
    /// Its range in [`Spec::occurrences`](super::Spec::occurrences).
    pub occurrences: Range<usize>,
    /// A hash of its terms. It goes by the operators' names, since typing a new name renumbers the others.
    pub fingerprint: u64,
}

impl Stated {
    /// The two sides and the sign between them, or the term of an `eval`.
    pub fn sides(&self) -> Place {
        Place { span: self.lhs.to(self.rhs), ..self.place }
    }
}

#[derive(Clone, Debug)]
pub struct Goal {
    pub equation: Equation,
    /// In an existential goal, the witness must meet them too.
    pub premises: Vec<Condition>,
    pub quantifier: Quantifier,
    /// Whether it is a TPTP disequation, rather than a conjecture.
    pub negated: bool,
    pub stated: Stated,
}

#[derive(Clone, Debug)]
pub struct Eval {
    pub term: Term,
    pub stated: Stated,
}

/// A subterm as it is written.
#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    /// Inside a very long AC sum, this is the whole sum.
    pub term: Term,
    /// All of it, without the parentheses around it.
    pub span: Span,
    /// Its operator, variable or numeral, with any quotes.
    pub name: Span,
    /// How many arguments are written. They are the terms that end just before it.
    pub arity: u32,
    pub quoted: bool,
    /// Whether it is a numeral that stands for other operators than one of that name.
    pub numeral: bool,
    /// Whether `name` is notation, such as a bracket or an `if`, or is empty.
    pub implied: bool,
}

impl Occurrence {
    /// Its name without quotes.
    pub fn bare_name(&self) -> Span {
        unquoted(self.name, self.quoted)
    }
}

pub(super) fn unquoted(span: Span, quoted: bool) -> Span {
    Span::new(span.start as usize + usize::from(quoted), span.end as usize - usize::from(quoted))
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Operator(Op),
    Variable,
    /// An index into [`Sorts::names`].
    Sort(usize),
    Label,
}

/// One written name, with any quotes.
#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub place: Place,
    pub meaning: Meaning,
    /// Whether it is in a declaration, rather than in a term.
    pub declared: bool,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    /// The whole statement.
    pub place: Place,
    pub kind: Declared,
    /// The operators, variables and sorts that it names, in order.
    pub names: Vec<Mention>,
    /// What it gives them: the status, the kind of ordering, the weight, the polynomial or the path.
    pub value: Option<Span>,
}

impl Declaration {
    /// The operators that it names.
    pub fn operators(&self) -> impl Iterator<Item = Op> {
        self.names.iter().filter_map(|name| if let Meaning::Operator(op) = name.meaning { Some(op) } else { None })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Declared {
    Vars,
    /// The declaration's names are those of these chains, in order.
    Precedence(Vec<Chain>),
    Status(Status),
    Constructors,
    Least,
    /// With no kind for `auto`.
    Ordering(Option<Kind>),
    Weight,
    Interpret,
    Theory(Theory),
    Sorts,
    /// `op`, or ARI's `fun`.
    Op,
    Fixity(Fixity),
    Numerals,
    /// With the index of the file, if it could be read.
    Import(Option<usize>),
    /// With each name that is in the library, and the index of its file.
    Library(Vec<(Span, usize)>),
    /// The declaration's first name is its sort.
    Data,
    Wildcard,
    Lists,
    Strategy,
    /// `group` or `monoid`.
    Generators {
        has_inverses: bool,
    },
    /// The meaning of WST's or ARI's conditions.
    Conditions,
}

/// The declared sorts. A sort is an index into `names`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sorts {
    pub names: Vec<String>,
    /// By the index of the operator. It is empty unless every operator needs an `op`.
    pub profiles: Vec<Option<Profile>>,
    /// Whether the file has `data`, so that operators with no `op` have their sorts inferred.
    pub are_partial: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Profile {
    pub arguments: Vec<usize>,
    pub result: usize,
}

impl Sorts {
    pub fn profile(&self, op: Op) -> Option<&Profile> {
        self.profiles.get(op.index())?.as_ref()
    }
}
