//! A problem and its goals as the facts with which ordered completion starts, and the way back for terms.
//!
//! AC and C laws become axioms, and a universal goal's variables become constants. A conditional axiom
//! or a goal becomes a *clause* `equals(s, t) -> rest`, where the rest holds once `s` and `t` are made
//! equal: another condition, a conclusion, or the values of an existential goal's variables (after
//! Claessen and Smallbone 2018).

use rustc_hash::{FxHashMap, FxHashSet};

use super::bank::{ABSENT, Bank, EQUALS, Id, LEAST, Node, OPERATORS, Symbol, TUPLE};
use super::drafts::{Draft, drafts, equations};
use super::limits::{LARGEST_NAMED, NAMED, VARIABLES};
use super::sorting::{Classes, SortClass};
use crate::problem::{Proposition, Quantifier};
use crate::term::deep;
use crate::term::unflattened::{free_arena, laws, nested};
use crate::{Budget, Equation, Op, Problem, Source, Stop, Term, Terms};

/// Why a first fact holds, or what it asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// An axiom, a premise or a branch of `if`.
    Given(Source),
    /// A law of an operator or the definition of a name, by which a step changes nothing in the problem's terms.
    Implicit,
    /// The goal at this place among those of the run.
    Goal(usize),
}

/// A fact with which the run starts.
#[derive(Clone, Debug)]
pub(super) struct Input {
    pub(super) role: Role,
    pub(super) sides: [Id; 2],
    /// The places of its conditions in the order in which they are worked on. A goal is its own last condition.
    pub(super) conditions: Vec<usize>,
    pub(super) sort: SortClass,
}

/// The variables of a goal.
#[derive(Clone, Debug, Default)]
pub(super) struct Unknowns {
    /// The constant for each universal one.
    pub(super) constants: Vec<(Symbol, u32)>,
    /// The existential ones, in the order of the answer.
    pub(super) existential: Vec<u32>,
}

#[derive(Clone, Debug)]
pub(super) struct Encoding {
    pub(super) inputs: Vec<Input>,
    pub(super) goals: Vec<Unknowns>,
    /// By symbol.
    pub(super) arities: Vec<usize>,
    pub(super) sorts: Vec<SortClass>,
    /// The input that defines each name.
    pub(super) definitions: FxHashMap<Symbol, usize>,
    /// How many operators the problem has.
    operators: u32,
}

/// A problem that is ready for runs of ordered completion.
#[derive(Clone, Debug)]
pub(crate) struct Encoded {
    pub(super) bank: Bank,
    pub(super) encoding: Encoding,
}

impl Encoded {
    /// Leaves out the axioms and premises that are not about equality. The premises of a universal
    /// goal become axioms, so such a goal must be the only one.
    pub(crate) fn new(
        given: &mut Terms,
        problem: &Problem,
        goals: &[&Proposition],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let classes = Classes::new(given, problem, goals);
        let mut drafts = drafts(given, problem, goals, &classes, budget)?;
        let mut free = free_arena(given.signature());
        let mut variables = VARIABLES;
        for equation in drafts.iter_mut().flat_map(|draft| draft.conditions.iter_mut().chain(&mut draft.conclusion)) {
            budget.tick(u64::from(equation.size(given).min(1 << 16)))?;
            let [lhs, rhs] = equation.sides().map(|side| nested(&mut free, given, side));
            variables =
                [lhs, rhs].iter().flat_map(|&side| free.variables(side)).fold(variables, |most, x| most.max(x + 1));
            *equation = Equation::new(lhs, rhs);
        }
        for [lhs, rhs] in laws(&mut free, given.signature()) {
            let sort = free.head(lhs).and_then(|op| classes.of_operator(op));
            drafts.push(Draft {
                role: Role::Implicit,
                conditions: Vec::new(),
                conclusion: Some(Equation::new(lhs, rhs)),
                sort,
            });
        }
        let ops = given.signature().ops();
        let encoding = Encoding {
            inputs: Vec::new(),
            goals: Vec::new(),
            arities: [0, 2, 2, 0].into_iter().chain(ops.clone().map(|op| given.signature().arity(op))).collect(),
            sorts: [None; OPERATORS as usize]
                .into_iter()
                .chain(ops.clone().map(|op| classes.of_operator(op)))
                .collect(),
            definitions: FxHashMap::default(),
            operators: ops.len() as u32,
        };
        let mut this = Self { bank: Bank::new(2 * variables), encoding };
        for (place, proposition) in goals.iter().enumerate() {
            let unknowns = this.unknowns(given, proposition, |variable| classes.in_goal(given, place, variable));
            this.encoding.goals.push(unknowns);
        }
        drafts.into_iter().for_each(|draft| this.add(&free, draft));
        Ok(this)
    }

    fn unknowns(&mut self, terms: &Terms, proposition: &Proposition, sort: impl Fn(Term) -> SortClass) -> Unknowns {
        let mut variables: Vec<u32> =
            equations(proposition).flat_map(Equation::sides).flat_map(|side| terms.variables(side)).collect();
        variables.sort_unstable();
        variables.dedup();
        if proposition.goal.quantifier == Quantifier::Existential {
            return Unknowns { constants: Vec::new(), existential: variables };
        }
        let constants = variables.into_iter().map(|x| (self.encoding.add_constant(sort(Term::var(x))), x)).collect();
        Unknowns { constants, existential: Vec::new() }
    }

    fn add(&mut self, free: &Terms, Draft { role, conditions, conclusion, sort }: Draft) {
        let unknowns = match role {
            Role::Goal(goal) => self.encoding.goals[goal].clone(),
            Role::Given(Source::Premise(_)) => self.encoding.goals[0].clone(),
            _ => Unknowns::default(),
        };
        let bank = &mut self.bank;
        let mut known: FxHashMap<Term, Id> =
            unknowns.constants.iter().map(|&(name, x)| (Term::var(x), bank.constant(name))).collect();
        let mut copy =
            |bank: &mut Bank, equation: Equation| equation.sides().map(|side| import(bank, free, side, &mut known));
        let mut literals: Vec<(usize, [Id; 2])> =
            conditions.into_iter().map(|condition| copy(bank, condition)).enumerate().collect();
        // The most specific condition has the fewest solutions, so it comes first.
        literals.sort_by_key(|(_, sides)| {
            std::cmp::Reverse(sides.map(|side| bank.applications(side).len()).iter().sum::<usize>())
        });
        let mut sides = match conclusion {
            Some(conclusion) => copy(bank, conclusion),
            None => [
                unknowns
                    .existential
                    .iter()
                    .rfold(bank.constant(LEAST), |rest, &x| bank.app(TUPLE, [bank.variable(x), rest])),
                ABSENT,
            ],
        };
        for (count, (_, literal)) in literals.iter().rev().enumerate() {
            let rest = match (count, conclusion) {
                (0, None) => sides[0],
                (0, Some(_)) => bank.app(EQUALS, sides),
                _ => bank.app(TUPLE, sides),
            };
            sides = [bank.app(EQUALS, *literal), rest];
        }
        self.encoding.inputs.push(Input {
            role,
            sides,
            conditions: literals.into_iter().map(|(place, _)| place).collect(),
            sort,
        });
    }

    /// Defines a constant for each of the smallest ground applications in the goals and the ground axioms. The definitions
    /// overlap the axioms, and the light equations that result are about the goals (Smallbone 2021).
    pub(super) fn name_subterms(&mut self) {
        let (bank, encoding) = (&mut self.bank, &mut self.encoding);
        let goals = encoding.inputs.iter().filter(|input| {
            matches!(input.role, Role::Goal(_)) || input.sides.iter().all(|&side| bank.is_ground(side))
        });
        let mut seen = FxHashSet::default();
        let mut subterms: Vec<Id> = (goals.flat_map(|input| input.sides).flat_map(|side| bank.applications(side)))
            .map(|(subterm, _)| subterm)
            .filter(|&subterm| bank.is_ground(subterm) && bank[subterm].symbol >= OPERATORS)
            .filter(|&subterm| (2..=LARGEST_NAMED).contains(&bank[subterm].size) && seen.insert(subterm))
            .collect();
        subterms.sort_by_key(|&subterm| bank[subterm].size);
        for subterm in subterms.into_iter().take(NAMED) {
            let sort = encoding.sorts[bank[subterm].symbol as usize];
            let name = encoding.add_constant(sort);
            encoding.definitions.insert(name, encoding.inputs.len());
            encoding.inputs.push(Input {
                role: Role::Implicit,
                sides: [subterm, bank.constant(name)],
                conditions: Vec::new(),
                sort,
            });
        }
    }
}

impl Encoding {
    fn add_constant(&mut self, sort: SortClass) -> Symbol {
        self.arities.push(0);
        self.sorts.push(sort);
        self.arities.len() as Symbol - 1
    }

    /// The problem's operator that a symbol is, if it is one.
    pub(super) fn operator(&self, symbol: Symbol) -> Option<Op> {
        symbol.checked_sub(OPERATORS).filter(|&index| index < self.operators).map(Op)
    }

    /// A copy in `terms`. `leaf` gives that of a variable or of a constant that the problem lacks, or
    /// nothing for a name that is to be unfolded.
    pub(super) fn export(
        &self,
        bank: &Bank,
        terms: &mut Terms,
        term: Id,
        known: &mut FxHashMap<Id, Term>,
        leaf: &mut impl FnMut(Id) -> Option<Term>,
    ) -> Term {
        if let Some(&copy) = known.get(&term) {
            return copy;
        }
        let Node { symbol, args: [first, mut rest], .. } = bank[term];
        let copy = deep(|| {
            let Some(op) = self.operator(symbol) else {
                let definition = || self.inputs[self.definitions[&symbol]].sides[0];
                return leaf(term).unwrap_or_else(|| self.export(bank, terms, definition(), known, leaf));
            };
            let mut args = vec![first];
            for _ in 2..self.arities[symbol as usize] {
                args.push(bank[rest].args[0]);
                rest = bank[rest].args[1];
            }
            args.push(rest);
            args.truncate(self.arities[symbol as usize]);
            let args: Vec<Term> = args.into_iter().map(|arg| self.export(bank, terms, arg, known, leaf)).collect();
            terms.app(op, &args)
        });
        known.insert(term, copy);
        copy
    }
}

fn import(bank: &mut Bank, from: &Terms, term: Term, known: &mut FxHashMap<Term, Id>) -> Id {
    if let Some(&copy) = known.get(&term) {
        return copy;
    }
    let Some(op) = from.head(term) else { return bank.variable(term.as_var().unwrap_or_default()) };
    let args: Vec<Id> = from.args(term).iter().map(|&arg| deep(|| import(bank, from, arg, known))).collect();
    let rest = args.iter().skip(1).rev().copied().reduce(|rest, arg| bank.app(TUPLE, [arg, rest]));
    let copy = bank.app(OPERATORS + op.0, [args.first().copied().unwrap_or(ABSENT), rest.unwrap_or(ABSENT)]);
    known.insert(term, copy);
    copy
}
