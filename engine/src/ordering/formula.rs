//! The definition of an ordering, read as a formula over the facts that a registry might gain.
//!
//! Formulas are shared, and a gate comes after its inputs, so one pass in order evaluates them all.

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::definition::{Definition, Memo, Setting};
use super::logic::{Balance, Judgement, Logic, StatusCases};
use super::pairing::Table;
use super::search::Demand;
use super::{Fact, Kind, Ordering, Registry, Status};
pub(super) use crate::sat::Inequality;
use crate::{Budget, Op, Signature, Stop, Terms};

/// A formula in a [`Formulas`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Formula(u32);

impl Formula {
    pub(crate) const FALSE: Formula = Formula(0);
    pub(crate) const TRUE: Formula = Formula(1);

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Gate {
    Constant(bool),
    Fact(Fact),
    Weights(Box<Inequality>),
    And(Formula, Formula),
    Or(Formula, Formula),
    Multiset(Box<Table<Formula>>),
}

impl Gate {
    pub(super) fn inputs(&self) -> impl Iterator<Item = Formula> {
        let (pair, table) = match self {
            &(Gate::And(a, b) | Gate::Or(a, b)) => (Some((a, b)), None),
            Gate::Multiset(table) => (None, Some(table)),
            _ => (None, None),
        };
        pair.into_iter()
            .chain(table.into_iter().flat_map(|table| table.cells.iter().copied()))
            .flat_map(<[Formula; 2]>::from)
    }
}

/// Which extensions of an ordering a formula speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Every extension of the registry, with the weights as they are.
    Registries,
    /// Those that give a status wherever one is read, with the weights as they are.
    GivenStatuses,
    /// As the last, with any weights for the operators that have none declared.
    AnyWeights,
}

/// Formulas that say under which extensions of one ordering terms of one arena compare.
#[derive(Clone, Debug)]
pub(crate) struct Formulas {
    gates: Gates,
    memo: Memo<Formula>,
    generation: u64,
}

#[derive(Clone, Debug)]
struct Gates {
    base: Ordering,
    scope: Scope,
    top: Option<Op>,
    /// If given, facts that do not hold in it are false.
    ceiling: Option<Registry>,
    list: Vec<Gate>,
    numbers: FxHashMap<Gate, Formula>,
    cells: usize,
}

impl Formulas {
    pub(crate) fn new(terms: &Terms, base: Ordering, scope: Scope, ceiling: Option<Registry>) -> Self {
        let top = base.top(terms.signature());
        let list = vec![Gate::Constant(false), Gate::Constant(true)];
        let gates = Gates { base, scope, top, ceiling, list, numbers: FxHashMap::default(), cells: 0 };
        Self { gates, memo: Memo::default(), generation: terms.generation() }
    }

    pub(super) fn base(&self) -> &Ordering {
        &self.gates.base
    }

    pub(super) fn gates(&self) -> &[Gate] {
        &self.gates.list
    }

    pub(super) fn judge(&mut self, terms: &Terms, judgement: Judgement, budget: &Budget) -> Result<Formula, Stop> {
        if std::mem::replace(&mut self.generation, terms.generation()) != terms.generation() {
            self.memo = Memo::default();
        }
        let setting = Setting::extending(&self.gates.base, self.gates.scope != Scope::Registries);
        let logic = Symbolic { gates: &mut self.gates, signature: terms.signature() };
        Definition::new(terms, setting, logic, &mut self.memo, budget).holds(
            judgement.lhs,
            judgement.rhs,
            judgement.strict,
        )
    }

    /// That every demand is met.
    pub(super) fn demands(&mut self, terms: &Terms, demands: &[Demand], budget: &Budget) -> Result<Formula, Stop> {
        let mut all = Formula::TRUE;
        for demand in demands {
            let mut is_met = Formula::FALSE;
            for judgement in demand.judgements() {
                let holds = self.judge(terms, judgement, budget)?;
                is_met = self.gates.join(is_met, holds, Formula::TRUE, Gate::Or);
            }
            all = self.gates.join(all, is_met, Formula::FALSE, Gate::And);
        }
        Ok(all)
    }

    /// The formulas that the roots are made of, inputs first.
    pub(super) fn parts(&self, roots: &[Formula]) -> Vec<Formula> {
        let mut is_part = vec![false; self.gates().len()];
        roots.iter().for_each(|root| is_part[root.index()] = true);
        for index in (0..is_part.len()).rev() {
            if is_part[index] {
                self.gates()[index].inputs().for_each(|input| is_part[input.index()] = true);
            }
        }
        (0..is_part.len() as u32).map(Formula).filter(|formula| is_part[formula.index()]).collect()
    }

    /// The truth of each of the [`parts`](Self::parts), by index, given that of facts.
    pub(super) fn evaluate(
        &self,
        parts: &[Formula],
        holds: impl Fn(Fact) -> bool,
        budget: &Budget,
    ) -> Result<Vec<bool>, Stop> {
        budget.tick(1 + parts.len() as u64 / 4)?;
        let mut truths = vec![false; self.gates().len()];
        for part in parts {
            truths[part.index()] = match &self.gates()[part.index()] {
                &Gate::Constant(truth) => truth,
                &Gate::Fact(fact) => holds(fact),
                Gate::Weights(_) => false,
                Gate::And(a, b) => truths[a.index()] && truths[b.index()],
                Gate::Or(a, b) => truths[a.index()] || truths[b.index()],
                Gate::Multiset(table) => table.cover(|cell| truths[cell.index()], budget)?.is_some(),
            };
        }
        Ok(truths)
    }
}

impl Gates {
    fn add(&mut self, gate: Gate) -> Formula {
        *self.numbers.entry(gate).or_insert_with_key(|gate| {
            self.list.push(gate.clone());
            Formula(self.list.len() as u32 - 1)
        })
    }

    fn join(&mut self, a: Formula, b: Formula, absorbing: Formula, gate: fn(Formula, Formula) -> Gate) -> Formula {
        let (low, high) = (a.min(b), a.max(b));
        if low == absorbing || high == absorbing {
            absorbing
        } else if low <= Formula::TRUE || low == high {
            high
        } else {
            self.add(gate(low, high))
        }
    }
}

struct Symbolic<'a> {
    gates: &'a mut Gates,
    signature: &'a Signature,
}

impl Logic for Symbolic<'_> {
    type Value = Formula;
    const TRUE: Formula = Formula::TRUE;
    const FALSE: Formula = Formula::FALSE;

    fn and(&mut self, a: Formula, b: Formula) -> Formula {
        self.gates.join(a, b, Formula::FALSE, Gate::And)
    }

    fn or(&mut self, a: Formula, b: Formula) -> Formula {
        self.gates.join(a, b, Formula::TRUE, Gate::Or)
    }

    fn fact(&mut self, fact: Fact) -> Formula {
        let Gates { base, top, ceiling, .. } = &*self.gates;
        let is_default = base.kind == Kind::Kbo && matches!(fact, Fact::Status(_, Status::Left));
        match fact {
            Fact::Greater(f, g) if *top == Some(f) || *top == Some(g) => Self::constant(*top != Some(g)),
            _ if base.registry.holds(fact) => Formula::TRUE,
            _ if !base.registry.admits(fact) => Formula::FALSE,
            _ => match ceiling {
                Some(ceiling) if is_default => Self::constant(ceiling.admits(fact)),
                Some(ceiling) if !ceiling.holds(fact) => Formula::FALSE,
                _ => self.gates.add(Gate::Fact(fact)),
            },
        }
    }

    fn statuses(&mut self, f: Op) -> StatusCases<Formula> {
        let (kind, scope) = (self.gates.base.kind, self.gates.scope);
        if let Some(status) = self.gates.base.registry.status(f) {
            return smallvec![(Some(status), Formula::TRUE)];
        }
        let usable = Status::ALL.iter().filter(|&&status| kind.uses(Fact::Status(f, status)));
        let given = usable.map(|&status| (Some(status), self.fact(Fact::Status(f, status))));
        let missing = (scope == Scope::Registries && kind != Kind::Kbo).then_some((None, Formula::TRUE));
        missing.into_iter().chain(given.filter(|&(_, condition)| condition != Formula::FALSE)).collect()
    }

    fn multiset(&mut self, table: Table<Formula>, budget: &Budget) -> Result<Formula, Stop> {
        if table.cover(|cell| cell == Formula::TRUE, budget)?.is_some() {
            return Ok(Formula::TRUE);
        }
        if table.cells.iter().all(|&(greater, at_least)| greater.max(at_least) <= Formula::TRUE) {
            return Ok(Formula::FALSE);
        }
        if table.cells.iter().all(|(greater, at_least)| greater == at_least) {
            return Ok((0..table.columns).fold(Formula::TRUE, |all, column| {
                let covered = (0..table.rows).fold(Formula::FALSE, |any, row| self.or(any, table.cell(row, column).0));
                self.and(all, covered)
            }));
        }
        self.gates.cells += table.cells.len();
        Ok(self.gates.add(Gate::Multiset(Box::new(table))))
    }

    fn outweighs(&mut self, balance: &Balance, strict: bool) -> Formula {
        let Gates { base, scope, .. } = &*self.gates;
        let is_open = |op: Op| *scope == Scope::AnyWeights && !base.weights.contains_key(&op);
        let (factors, known): (Vec<_>, Vec<_>) = balance.operators.iter().partition(|&&(op, _)| is_open(op));
        let known = Balance { operators: known.into(), variables: balance.variables };
        let Some(bound) = known.under(base).and_then(|known| i128::from(strict).checked_sub(known)) else {
            return Formula::FALSE;
        };
        let lightest = |&(op, factor): &(Op, i128)| if self.signature.arity(op) == 0 { factor } else { 0 };
        let at_lightest = factors.iter().map(lightest).fold(0, i128::saturating_add);
        if at_lightest >= bound && factors.iter().all(|&(_, factor)| factor > 0) {
            Formula::TRUE
        } else if at_lightest < bound && factors.iter().all(|&(_, factor)| factor < 0) {
            Formula::FALSE
        } else {
            self.gates.cells += factors.len();
            self.gates.add(Gate::Weights(Box::new(Inequality { factors, bound })))
        }
    }

    /// A gate also takes a variable and some clauses in a solver.
    fn bytes(&self) -> usize {
        256 * (self.gates.list.len() + 2 * self.gates.cells)
    }
}
