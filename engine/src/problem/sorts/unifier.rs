//! Unification of sorts, by union-find.
//!
//! Invariant: a unification that fails changes nothing. What a shared unknown is bound to has only
//! shared unknowns, and no sort variable.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Sort, Sorts};
use crate::term::deep;

/// A sort that may be partly unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Cell(u32);

type Cells = SmallVec<[Cell; 2]>;

#[derive(Clone, Debug)]
enum State {
    /// A shared unknown is one sort everywhere, so it is never generalised.
    Unknown {
        shared: bool,
    },
    Link(Cell),
    /// `closed` notes that there is neither an unknown nor a sort variable below.
    Known {
        family: usize,
        args: Cells,
        closed: bool,
    },
}

/// The sorts that unknowns are exported as. One that has none becomes the next sort variable.
#[derive(Default)]
pub(super) struct Naming {
    known: FxHashMap<Cell, Sort>,
    variables: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Unifier {
    states: Vec<State>,
    trail: Vec<(Cell, State)>,
    rigid: FxHashMap<Sort, Cell>,
    /// The families of the sort variables that stand for themselves.
    variables: FxHashSet<usize>,
}

impl Unifier {
    fn push(&mut self, state: State) -> Cell {
        self.states.push(state);
        Cell(self.states.len() as u32 - 1)
    }

    fn set(&mut self, cell: Cell, state: State) {
        self.trail.push((cell, std::mem::replace(&mut self.states[cell.0 as usize], state)));
    }

    pub(super) fn unknown(&mut self, shared: bool) -> Cell {
        self.push(State::Unknown { shared })
    }

    pub(super) fn find(&mut self, cell: Cell) -> Cell {
        let mut root = cell;
        while let State::Link(next) = self.states[root.0 as usize] {
            root = next;
        }
        let mut on_the_way = cell;
        while let State::Link(next) = self.states[on_the_way.0 as usize]
            && next != root
        {
            self.set(on_the_way, State::Link(root));
            on_the_way = next;
        }
        root
    }

    /// The sort itself, in which a sort variable equals only itself.
    pub(super) fn rigid(&mut self, sorts: &Sorts, sort: Sort) -> Cell {
        if let Some(&known) = self.rigid.get(&sort) {
            return known;
        }
        let node = &sorts.nodes[sort.0];
        let args = node.args.iter().map(|&arg| deep(|| self.rigid(sorts, arg))).collect();
        let cell = self.push(State::Known { family: node.family, args, closed: !node.has_variables });
        self.variables.extend(sorts.is_variable(sort).then_some(node.family));
        *self.rigid.entry(sort).or_insert(cell)
    }

    /// The sort with an unknown for each sort variable. `chosen` keeps them for the next call.
    pub(super) fn flexible(&mut self, sorts: &Sorts, sort: Sort, chosen: &mut FxHashMap<Sort, Cell>) -> Cell {
        if !sorts.has_variables(sort) {
            return self.rigid(sorts, sort);
        }
        if let Some(&known) = chosen.get(&sort) {
            return known;
        }
        let cell = if sorts.is_variable(sort) {
            self.unknown(false)
        } else {
            let args = sorts.arguments(sort).iter().map(|&arg| deep(|| self.flexible(sorts, arg, chosen))).collect();
            self.push(State::Known { family: sorts.nodes[sort.0].family, args, closed: false })
        };
        *chosen.entry(sort).or_insert(cell)
    }

    /// A copy with a new unknown for each that is not shared.
    pub(super) fn copy(&mut self, cell: Cell, copies: &mut FxHashMap<Cell, Cell>) -> Cell {
        let cell = self.find(cell);
        if let Some(&known) = copies.get(&cell) {
            return known;
        }
        let copy = match self.states[cell.0 as usize].clone() {
            State::Unknown { shared: false } => self.unknown(false),
            State::Known { family, args, closed: false } => {
                let args = args.into_iter().map(|arg| deep(|| self.copy(arg, copies))).collect();
                self.push(State::Known { family, args, closed: false })
            }
            _ => return cell,
        };
        *copies.entry(cell).or_insert(copy)
    }

    /// Makes the two sorts the same, if they can be.
    pub(super) fn unify(&mut self, a: Cell, b: Cell) -> bool {
        self.trail.clear();
        let mut pending: SmallVec<[(Cell, Cell); 8]> = smallvec::smallvec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.find(a), self.find(b));
            let agrees = match (&self.states[a.0 as usize], &self.states[b.0 as usize]) {
                _ if a == b => true,
                (&State::Unknown { shared }, _) => self.bind(a, shared, b),
                (_, &State::Unknown { shared }) => self.bind(b, shared, a),
                (State::Known { family, args, .. }, State::Known { family: other, args: others, .. }) => {
                    let agrees = family == other && args.len() == others.len();
                    pending.extend(args.iter().copied().zip(others.iter().copied()));
                    agrees && self.merge(a, b)
                }
                _ => false,
            };
            if !agrees {
                while let Some((cell, state)) = self.trail.pop() {
                    self.states[cell.0 as usize] = state;
                }
                return false;
            }
        }
        true
    }

    /// Links two applications of one family, so that shared parts are compared once. Neither may hold the other.
    fn merge(&mut self, a: Cell, b: Cell) -> bool {
        let apart = |unifier: &mut Self, a, b| unifier.visit(a, Some(b), false, &mut FxHashSet::default());
        apart(self, a, b) && apart(self, b, a) && {
            self.set(a.max(b), State::Link(a.min(b)));
            true
        }
    }

    fn bind(&mut self, unknown: Cell, shared: bool, value: Cell) -> bool {
        let fits = self.visit(value, Some(unknown), shared, &mut FxHashSet::default());
        if fits {
            self.set(unknown, State::Link(value));
        }
        fits
    }

    /// Makes every unknown in the sort shared.
    pub(super) fn share(&mut self, cell: Cell) {
        self.visit(cell, None, true, &mut FxHashSet::default());
    }

    /// Whether the sort is free of `avoided` and, if its unknowns are to be shared, of sort variables.
    fn visit(&mut self, cell: Cell, avoided: Option<Cell>, share: bool, seen: &mut FxHashSet<Cell>) -> bool {
        let cell = self.find(cell);
        match self.states[cell.0 as usize].clone() {
            _ if Some(cell) == avoided => false,
            State::Unknown { shared: false } if share => {
                self.set(cell, State::Unknown { shared: true });
                true
            }
            State::Known { family, .. } if self.variables.contains(&family) => !share,
            State::Known { family, args, closed: false } if seen.insert(cell) => {
                let fits = args.iter().all(|&arg| deep(|| self.visit(arg, avoided, share, seen)));
                if fits && args.iter().all(|&arg| self.is_closed(arg)) {
                    self.set(cell, State::Known { family, args, closed: true });
                }
                fits
            }
            _ => true,
        }
    }

    fn is_closed(&mut self, cell: Cell) -> bool {
        let cell = self.find(cell);
        matches!(self.states[cell.0 as usize], State::Known { closed: true, .. })
    }

    /// Whether it is the same at every use: closed, or a shared unknown.
    pub(super) fn is_fixed(&mut self, cell: Cell) -> bool {
        self.is_closed(cell) || self.shared_unknown(cell).is_some()
    }

    fn shared_unknown(&mut self, cell: Cell) -> Option<Cell> {
        let cell = self.find(cell);
        matches!(self.states[cell.0 as usize], State::Unknown { shared: true }).then_some(cell)
    }

    /// The shared unknowns in the sort that are not among those `seen`, from the left.
    pub(super) fn shared_in(&mut self, cell: Cell, seen: &mut FxHashSet<Cell>, found: &mut Vec<Cell>) {
        let cell = self.find(cell);
        match self.states[cell.0 as usize].clone() {
            _ if !seen.insert(cell) => {}
            State::Unknown { shared: true } => found.push(cell),
            State::Known { args, closed: false, .. } => {
                args.into_iter().for_each(|arg| deep(|| self.shared_in(arg, seen, found)))
            }
            _ => {}
        }
    }

    /// The sort as far as it is known. `shared` has the sorts of the shared unknowns.
    pub(super) fn export(
        &mut self,
        sorts: &mut Sorts,
        cell: Cell,
        shared: &FxHashMap<Cell, Sort>,
        naming: &mut Naming,
    ) -> Sort {
        let cell = self.find(cell);
        if let Some(&known) = shared.get(&cell).or(naming.known.get(&cell)) {
            return known;
        }
        let sort = match self.states[cell.0 as usize].clone() {
            State::Known { family, args, .. } => {
                let args: Vec<Sort> =
                    args.into_iter().map(|arg| deep(|| self.export(sorts, arg, shared, naming))).collect();
                sorts.intern(family, &args)
            }
            _ => loop {
                let (letter, round) = (char::from(b'a' + (naming.variables % 26) as u8), naming.variables / 26);
                naming.variables += 1;
                let variable = sorts.variable(&if round == 0 { letter.into() } else { format!("{letter}{round}") });
                if !self.rigid.contains_key(&variable) {
                    break variable;
                }
            },
        };
        *naming.known.entry(cell).or_insert(sort)
    }

    /// Lets the sort variables' names be given out again.
    pub(super) fn release_variables(&mut self, sorts: &Sorts) {
        self.rigid.retain(|&sort, _| !sorts.has_variables(sort));
    }
}
