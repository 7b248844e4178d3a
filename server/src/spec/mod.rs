//! What a file means: its statements as the engine's terms, each tied to its place in the text.
//!
//! Every text has a [`Spec`]. A statement that cannot be read is left out of it with an error among
//! the findings, so no verdict may be given while [`Spec::has_errors`]. Operators are numbered by the
//! axioms first and the declarations next, so editing a goal, an `eval`, a label or a comment leaves
//! the [`Problem`] as it was.

mod doubts;
mod finding;
mod imports;
pub mod library;
mod lower;
mod parts;
mod removal;
mod sorts;
pub mod spelling;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use revels_engine::ordering::Fact;
use revels_engine::sorts::{Inference, Sort};
use revels_engine::{AxiomKind, Equation, Op, Problem, Term, Terms};
use revels_syntax::{Format, Notation, Span, Tree};

pub use finding::{Finding, Fix, Flaw, Severity};
pub use imports::{Disk, Sources, identity};
use library::LIBRARY;
pub use lower::{NEGATION, inverse_name, is_conventional};
pub use parts::{
    Declaration, Declared, Eval, File, Goal, Meaning, Mention, Occurrence, Place, Profile, Sorts, Stated, Variable,
};

/// A file with its imports, understood.
#[derive(Debug, Default)]
pub struct Spec {
    /// The file itself, then its imports, then one for each term given beside it.
    pub files: Vec<File>,
    /// Every path that an import looked at, whether or not it could be read.
    pub dependencies: Vec<PathBuf>,
    /// The arena of every term here. A job works in a clone.
    pub terms: Terms,
    /// The axioms, imported ones first, and the declared ordering.
    pub problem: Problem,
    /// Where each axiom of the problem is written.
    pub axioms: Vec<Stated>,
    pub goals: Vec<Goal>,
    pub evals: Vec<Eval>,
    /// The terms given beside the file, which share their variables.
    pub arguments: Vec<Eval>,
    /// Every declaration, imported ones first.
    pub declarations: Vec<Declaration>,
    /// Each fact of the registry as declared, with its place: `f > g`, or the name in `status` and the like.
    pub facts: Vec<(Fact, Place)>,
    /// Every subterm as written, a statement's together, arguments before their operator.
    pub occurrences: Vec<Occurrence>,
    /// The file's fixities, with the imported ones.
    pub notation: Notation,
    /// The zero and the successor of `numerals`.
    pub numerals: Option<(Op, Op)>,
    /// The two constructors of `lists`.
    pub lists: Option<(Op, Op)>,
    /// What a condition or a goal that is one term is to equal, if the file has that constant.
    pub truth: Option<Op>,
    pub sorts: Sorts,
    /// Whether it is TPTP with infix operators.
    pub has_infix: bool,
    /// The guarded axioms that cannot be run, since they need a variable that nothing binds.
    pub unbound_rules: BTreeSet<usize>,
    /// The library's names that the file hides.
    pub hidden: library::Entries,
    /// What is ill-formed or suspicious, in the order of the files and their text.
    pub findings: Vec<Finding>,
    /// The sorts of everything. A file that declares none has them inferred only on demand.
    inference: OnceLock<Inference>,
    /// For each goal, the declared sorts of its variables.
    goal_variables: Vec<Vec<Option<Sort>>>,
    /// How many operators the axioms and declarations name. The rest occur only in goals and `eval`s.
    problem_operators: usize,
    /// A hash of the declarations that decide how names are read.
    scope_key: u64,
}

impl Spec {
    /// Understands a parsed file, whose imports come from `sources`.
    pub fn new(path: &Path, tree: Tree, sources: &dyn Sources) -> Spec {
        Spec::with_arguments(path, tree, sources, &[])
    }

    /// As [`Spec::new`], with further terms written in the file's notation.
    pub fn with_arguments(path: &Path, tree: Tree, sources: &dyn Sources, arguments: &[&str]) -> Spec {
        let beside = arguments.iter().map(|text| lower::argument(tree.format(), text)).collect();
        lower::lower(imports::gather(path, tree, sources), beside, None)
    }

    /// As [`Spec::new`] for a `.rws` file, with one more goal, which comes last.
    pub fn with_goal(path: &Path, tree: Tree, sources: &dyn Sources, goal: &str) -> Spec {
        let statement = Tree::parse(Format::Rws, format!("prove {}", goal.trim().replace(['\n', '\r'], " ")));
        lower::lower(imports::gather(path, tree, sources), vec![File::new("<goal>".into(), statement)], None)
    }

    /// The same as [`Spec::new`] for a later version of the file, but quicker where its tree is a
    /// reparse of this spec's.
    pub fn edited(&self, tree: Tree, sources: &dyn Sources) -> Spec {
        lower::lower(imports::gather(self.path(), tree, sources), Vec::new(), Some(self))
    }

    /// The file's own tree.
    pub fn tree(&self) -> &Tree {
        &self.files[0].tree
    }

    /// The file's own text.
    pub fn text(&self) -> &str {
        self.tree().text()
    }

    pub fn path(&self) -> &Path {
        &self.files[0].path
    }

    pub fn format(&self) -> Format {
        self.tree().format()
    }

    /// The text at a place.
    pub fn source(&self, place: Place) -> &str {
        &self.files[place.file].tree.text()[place.span.range()]
    }

    /// Where a place shows in the file itself: there, or on the `import` that brings it.
    pub fn span_here(&self, place: Place) -> Span {
        self.files[place.file].imported_at.unwrap_or(place.span)
    }

    /// Whether a place is in the library, of which nothing is to be reported.
    pub fn is_library(&self, place: Place) -> bool {
        self.files[place.file].library.is_some()
    }

    /// Whether an axiom is one of the library's definitions. They come first, and only those that the file reaches.
    pub fn is_library_axiom(&self, index: usize) -> bool {
        self.is_library(self.axioms[index].place)
    }

    /// The part of the library that defines an operator, if one does.
    pub fn library_of(&self, op: Op) -> Option<&'static str> {
        let is_it = |(index, entry): &(usize, &library::Entry)| {
            let name = if self.hidden.contains(*index) { &entry.qualified } else { &entry.name };
            entry.role != library::Role::Sort && name == self.terms.signature().name(op)
        };
        self.library_entries().find(is_it).map(|(_, entry)| LIBRARY.modules[entry.module].name)
    }

    /// What the parts of the library that are imported define.
    pub fn library_entries(&self) -> impl Iterator<Item = (usize, &'static library::Entry)> + use<> {
        let modules: Vec<usize> = self.files.iter().filter_map(|file| file.library).collect();
        let entries = if modules.is_empty() { &[][..] } else { &LIBRARY.entries };
        entries.iter().enumerate().filter(move |(_, entry)| modules.contains(&entry.module))
    }

    /// Whether an axiom or a goal has a guard, or a term has an `if`.
    pub fn has_conditions(&self) -> bool {
        !self.problem.is_unconditional() || self.goals.iter().any(|goal| !goal.premises.is_empty())
    }

    /// The findings that make the file or an import ill-formed.
    pub fn errors(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.flaw.severity() == Severity::Error)
    }

    /// The errors in the file itself.
    pub fn own_errors(&self) -> impl Iterator<Item = &Finding> {
        self.errors().filter(|error| error.place.file == 0)
    }

    /// The warnings that the file probably does not say what its writer meant.
    pub fn misreadings(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.flaw.is_misreading())
    }

    /// Whether the file is ill-formed, so that what was understood may not be what was meant.
    pub fn has_errors(&self) -> bool {
        self.errors().next().is_some()
    }

    /// The problem for completion and proofs, which take the rules of the other formats as equations.
    pub fn equational_problem(&self) -> Problem {
        let mut problem = self.problem.clone();
        if self.format() != Format::Rws {
            problem.axioms.iter_mut().for_each(|axiom| axiom.kind = AxiomKind::Equation);
        }
        problem
    }

    /// A hash of the problem and its operators. Specs that agree on it give the same numbers to those
    /// operators and the same handles to the axioms' terms. Variable names are not part of it.
    pub fn meaning(&self) -> u64 {
        let (mut hasher, signature, problem) = (DefaultHasher::new(), self.terms.signature(), &self.problem);
        // A few long writes are much quicker than many short ones.
        let (mut names, mut numbers) = (String::new(), Vec::new());
        for op in signature.ops().take(self.problem_operators) {
            names += signature.name(op);
            numbers.extend([names.len() as u64, (signature.arity(op) as u64) << 8 | signature.theory(op) as u64]);
        }
        (names, numbers, self.axiom_keys(), &problem.ordering, problem.choice, self.numerals, self.lists)
            .hash(&mut hasher);
        (&problem.sorts, problem.branching, problem.strategy, &problem.presentation).hash(&mut hasher);
        hasher.finish()
    }

    /// For each axiom, a hash of its terms, its guard and its kind.
    pub fn axiom_keys(&self) -> Vec<u64> {
        let axioms = self.axioms.iter().zip(&self.problem.axioms);
        axioms.map(|(stated, axiom)| stated.fingerprint.wrapping_add(axiom.kind as u64)).collect()
    }

    /// Whether the term is made of constructors and variables, and is no variable.
    fn is_constructor_term(&self, terms: &Terms, term: Term) -> bool {
        let mut operators = terms.distinct_subterms(term).filter_map(|subterm| terms.head(subterm));
        !term.is_var() && operators.all(|op| self.problem.ordering.registry.is_constructor(op))
    }

    /// Whether both sides are made of constructors, which says that those are not free.
    pub fn equates_constructors(&self, terms: &Terms, equation: Equation) -> bool {
        let [left, right] = equation.sides().map(|side| self.is_constructor_term(terms, side));
        (left && (right || equation.rhs.is_var())) || (right && equation.lhs.is_var())
    }

    /// A statement's label, without its brackets.
    pub fn label(&self, stated: &Stated) -> Option<&str> {
        stated.label.map(|span| self.source(Place { span, ..stated.place }).trim())
    }

    /// A statement's subterms, arguments before their operator.
    pub fn occurrences_in(&self, stated: &Stated) -> &[Occurrence] {
        &self.occurrences[stated.occurrences.clone()]
    }

    /// A statement's whole terms: its two sides, and then those of each condition.
    pub fn sides_in(&self, stated: &Stated) -> Vec<&Occurrence> {
        let mut roots = Vec::new();
        for occurrence in self.occurrences_in(stated) {
            roots.truncate(roots.len() - occurrence.arity as usize);
            roots.push(occurrence);
        }
        roots
    }

    /// The name of each of a statement's variables, by its number.
    pub fn variable_names(&self, stated: &Stated) -> Vec<&str> {
        let mut names = Vec::new();
        let shared = self.arguments.iter().any(|argument| argument.stated.place == stated.place);
        for stated in self.arguments.iter().filter(|_| shared).map(|argument| &argument.stated).chain([stated]) {
            for occurrence in self.occurrences_in(stated) {
                if occurrence.term == Term::var(names.len() as u32) {
                    let name = self.source(Place { span: occurrence.bare_name(), ..stated.place });
                    names.push(if occurrence.implied { "x" } else { name });
                }
            }
        }
        names
    }

    /// Every axiom, goal and `eval`, imported ones too.
    pub fn stated(&self) -> impl Iterator<Item = &Stated> {
        let goals = self.goals.iter().map(|goal| &goal.stated);
        self.axioms.iter().chain(goals).chain(self.evals.iter().map(|eval| &eval.stated))
    }

    /// The axiom, goal or `eval` of the file itself at a cursor.
    pub fn stated_at(&self, offset: usize) -> Option<&Stated> {
        self.stated().find(|stated| stated.place.file == 0 && stated.place.span.touches(offset))
    }

    /// The subterm whose operator is at a cursor, or else the smallest one around it.
    pub fn occurrence_at(&self, offset: usize) -> Option<(&Stated, &Occurrence)> {
        let stated = self.stated_at(offset)?;
        let occurrences = || self.occurrences_in(stated).iter();
        let found = (occurrences().find(|occurrence| occurrence.name.range().contains(&offset)))
            .or_else(|| occurrences().find(|occurrence| occurrence.span.range().contains(&offset)))
            .or_else(|| occurrences().find(|occurrence| occurrence.span.touches(offset)))?;
        Some((stated, found))
    }

    /// Every name that is written in the file and its imports, declarations first.
    pub fn mentions(&self) -> impl Iterator<Item = Mention> {
        let in_terms = self.stated().flat_map(move |stated| {
            let mention =
                move |span, meaning| Mention { place: Place { span, ..stated.place }, meaning, declared: false };
            let names =
                self.occurrences_in(stated).iter().filter(|occurrence| !occurrence.numeral && !occurrence.implied);
            let names = names.map(move |occurrence| {
                mention(occurrence.name, self.terms.head(occurrence.term).map_or(Meaning::Variable, Meaning::Operator))
            });
            stated.label.map(|label| mention(label, Meaning::Label)).into_iter().chain(names)
        });
        self.declarations.iter().flat_map(|declaration| declaration.names.iter().copied()).chain(in_terms)
    }
}
