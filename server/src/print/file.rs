//! Writes declarations, and whole `.rws` files that stand alone.
//!
//! A file has what its statements need and no more, so checking it finds no unknown name.

use revels_engine::ordering::{Fact, Kind, Ordering, Polynomial};
use revels_engine::{Axiom, AxiomKind, Choice, Equation, Guard, Op, Rule, Term};
use revels_syntax::Format;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Printer;
use crate::spec::{Declared, inverse_name};

/// A `precedence` statement is broken into lines of about this many characters.
const WIDTH: usize = 100;

/// A statement with terms, for [`Printer::document`].
pub struct Line<'p> {
    /// What comes before the terms, such as `[assoc] trust `.
    pub opening: String,
    /// One term, or two with the sign between them.
    pub terms: Vec<Term>,
    pub sign: &'static str,
    pub guard: Guard,
    /// Has the names of its variables.
    pub printer: Printer<'p>,
}

impl Line<'_> {
    /// Its terms, and those of its conditions.
    pub fn all_terms(&self) -> Vec<Term> {
        self.terms.iter().copied().chain(self.guard.terms()).collect()
    }

    fn text(&self) -> String {
        let terms = match self.terms[..] {
            [lhs, rhs] => {
                let mut rule = Rule::from(Equation::new(lhs, rhs));
                rule.guard = self.guard.clone();
                self.printer.guarded(&rule, self.sign)
            }
            _ => self.terms.iter().map(|&term| self.printer.term(term)).collect(),
        };
        self.opening.clone() + &terms
    }
}

/// The operators and the sign of a fact of the precedence.
pub(super) fn comparison(fact: Fact) -> Option<(Op, &'static str, Op)> {
    match fact {
        Fact::Greater(f, g) => Some((f, ">", g)),
        Fact::AtLeast(f, g) => Some((f, ">=", g)),
        Fact::Equal(f, g) => Some((f, "=", g)),
        _ => None,
    }
}

impl<'a> Printer<'a> {
    /// A `.rws` file of these axioms under this ordering. It ends with a line end.
    pub fn file(&self, axioms: &[Axiom], ordering: &Ordering) -> String {
        let printer = self.clone().in_format(Format::Rws);
        let lines: Vec<Line> = axioms.iter().map(|&axiom| printer.axiom_line(axiom)).collect();
        printer.document(&lines, ordering, ordering.kind.name())
    }

    /// The statement of an axiom, with its variables named as by [`Printer::over`].
    pub fn axiom_line(&self, axiom: Axiom) -> Line<'a> {
        self.guarded_line(axiom, Guard::default())
    }

    /// The same, for an axiom with this guard.
    pub fn guarded_line(&self, axiom: Axiom, guard: Guard) -> Line<'a> {
        let (opening, sign) = match axiom.kind {
            AxiomKind::Rule => ("", "->"),
            AxiomKind::Trusted => ("trust ", "->"),
            AxiomKind::Deferred => ("defer ", "="),
            _ => ("", "="),
        };
        let terms = axiom.equation.sides().to_vec();
        let line = Line { opening: opening.to_owned(), printer: self.clone(), terms, sign, guard };
        Line { printer: self.clone().over(&line.all_terms()), ..line }
    }

    /// A `.rws` file of these statements, with the declarations that they need. `kind` goes after `ordering`.
    pub fn document(&self, lines: &[Line<'_>], ordering: &Ordering, kind: &str) -> String {
        let blank = (!lines.is_empty()).then(String::new);
        let statements = blank.into_iter().chain(lines.iter().map(Line::text));
        let declarations =
            if self.has_words() { self.presentation(ordering, kind) } else { self.declarations(lines, ordering, kind) };
        declarations.into_iter().chain(statements).map(|line| line + "\n").collect()
    }

    /// The generators, and the ordering if the file declares it.
    fn presentation(&self, ordering: &Ordering, kind: &str) -> Vec<String> {
        let (problem, signature) = (&self.spec.problem, self.terms.signature());
        let is_group =
            self.spec.declarations.iter().any(|found| found.kind == Declared::Generators { has_inverses: true });
        let letters = problem.presentation.iter().flat_map(|presentation| presentation.letters.iter().copied());
        let generators = letters.filter(|&letter| !signature.name(letter).ends_with(&inverse_name("")));
        let mut lines = Vec::from_iter(self.listing(if is_group { "group" } else { "monoid" }, generators));
        if problem.choice == Choice::Declared {
            lines.push(format!("ordering {kind}"));
            lines.extend(self.ordering_lines(ordering));
        }
        lines
    }

    fn declarations(&self, lines: &[Line<'_>], ordering: &Ordering, kind: &str) -> Vec<String> {
        let mut used = self.terms.operators(lines.iter().flat_map(Line::all_terms));
        let in_terms: FxHashSet<Op> = used.iter().copied().collect();
        used.extend(ordering.registry.constructors());
        used.sort_unstable();
        used.dedup();

        let mut declarations = self.variable_lines(lines, &used);
        declarations.extend(self.signature_lines(lines, &used, &in_terms));
        declarations.push(format!("ordering {kind}"));
        let mut ordering = ordering.clone();
        let is_used = |op: Op| used.binary_search(&op).is_ok();
        if !ordering.registry.facts().iter().all(|fact| fact.operators().all(is_used)) {
            ordering.registry = ordering.registry.restricted(&used);
        }
        ordering.weights.retain(|&op, weight| is_used(op) && *weight != 1 && ordering.kind == Kind::Kbo);
        ordering.interpretations.retain(|&op, _| is_used(op) && ordering.kind == Kind::Polynomial);
        declarations.extend(self.ordering_lines(&ordering));
        declarations
    }

    /// The statements that declare an ordering's registry, weights and interpretations, without its kind.
    fn ordering_lines(&self, ordering: &Ordering) -> Vec<String> {
        let mut lines = self.fact_lines(&ordering.registry.essential());
        lines.extend(ordering.weights.iter().map(|(&op, weight)| format!("weight {} {weight}", self.operator(op))));
        lines.extend(ordering.interpretations.iter().map(|(&op, polynomial)| self.interpretation(op, polynomial)));
        lines
    }

    /// The statements that declare these facts.
    pub fn fact_lines(&self, facts: &[Fact]) -> Vec<String> {
        let (mut constructors, mut others) = (Vec::new(), Vec::new());
        let in_data = self.data_constructors();
        for &fact in facts {
            match fact {
                Fact::Constructor(op) if !in_data.contains(&op) => constructors.push(op),
                Fact::Least(op) => others.push(format!("least {}", self.operator(op))),
                Fact::Status(op, status) => others.push(format!("status {} {}", self.operator(op), status.name())),
                _ => {}
            }
        }
        let mut lines: Vec<String> = Vec::new();
        for chain in self.chains(facts) {
            match lines.last_mut() {
                Some(line) if line.len() + chain.len() < WIDTH => *line += &format!(", {chain}"),
                _ => lines.push(format!("precedence {chain}")),
            }
        }
        self.listing("constructors", constructors).into_iter().chain(lines).chain(others).collect()
    }

    /// The facts of the precedence, joined into chains such as `f > g >= h`.
    pub fn chains(&self, facts: &[Fact]) -> Vec<String> {
        let (mut chains, mut ends) = (Vec::<String>::new(), FxHashMap::default());
        for (f, sign, g) in facts.iter().filter_map(|&fact| comparison(fact)) {
            let index = ends.remove(&f).filter(|&index: &usize| chains[index].len() < WIDTH).unwrap_or_else(|| {
                chains.push(self.operator(f));
                chains.len() - 1
            });
            chains[index] += &format!(" {sign} {}", self.operator(g));
            ends.entry(g).or_insert(index);
        }
        chains
    }

    /// `interpret f(x, y) = x*y + 1`.
    pub fn interpretation(&self, op: Op, polynomial: &Polynomial) -> String {
        let arity = self.terms.signature().arity(op);
        let parameter =
            |index: usize| if arity <= 3 { ["x", "y", "z"][index].to_owned() } else { format!("x{}", index + 1) };
        let parameters: Vec<String> = (0..arity).map(parameter).collect();
        let sum = Self::polynomial(polynomial, &parameters);
        let (name, notation) = (self.terms.signature().name(op), &self.spec.notation);
        let head = match arity {
            0 if notation.fixity(name, 1).or(notation.fixity(name, 2)).is_some() => format!("`{name}`"),
            0 => self.operator(op),
            _ => format!("{}({})", self.operator(op), parameters.join(", ")),
        };
        format!("interpret {head} = {sum}")
    }

    /// `x*y + 1`, with these names for its arguments.
    pub fn polynomial(polynomial: &Polynomial, names: &[String]) -> String {
        let monomial = |(coefficient, exponents): &(u64, Vec<u32>)| {
            let power =
                |(name, &power): (&String, &u32)| if power == 1 { name.clone() } else { format!("{name}^{power}") };
            let powers: Vec<_> = names.iter().zip(exponents).filter(|(_, power)| **power > 0).map(power).collect();
            let factor = (*coefficient != 1 || powers.is_empty()).then(|| coefficient.to_string());
            factor.into_iter().chain(powers).collect::<Vec<_>>().join("*")
        };
        let monomials: Vec<String> = polynomial.monomials().iter().map(monomial).collect();
        if monomials.is_empty() { "0".to_owned() } else { monomials.join(" + ") }
    }
}
