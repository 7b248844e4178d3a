//! The directions in which facts are used, and their indexes.
//!
//! Fact `n` has the directions `2n`, as it stands, and `2n + 1`, turned round.

use super::bank::{ABSENT, Bank, Id, Moved};
use super::sorting::SortClass;
use super::tree::{Pattern, Tree};

/// When a direction applies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Use {
    /// To every instance.
    #[default]
    Rule,
    /// To the instances that decrease.
    Equation,
    /// It rewrites nothing. It is a clause, and makes its instances redundant.
    Clause,
}

/// One way to use a fact.
#[derive(Clone, Debug, Default)]
pub(super) struct Direction {
    pub(super) sides: [Id; 2],
    pub(super) usage: Use,
    /// The sort of the sides, which matters only where the left one is a variable.
    pub(super) sort: SortClass,
    pub(super) pattern: Pattern,
    /// If it only permutes variables, those in which its sides first differ. It decreases only where they do.
    pub(super) decided_by: Option<[usize; 2]>,
    /// When it was added and its leaf, while it is in use.
    entry: Option<(u32, u32)>,
}

impl Direction {
    pub(super) fn new(bank: &Bank, sides: [Id; 2], variables: u32, usage: Use, sort: SortClass) -> Self {
        let pattern = Pattern::new(bank, sides[0], variables);
        let decided_by = (usage == Use::Equation).then(|| first_permuted(bank, sides)).flatten();
        Self { sides, usage, sort, pattern, decided_by, entry: None }
    }

    fn is_in_use(&self) -> bool {
        self.entry.is_some()
    }
}

/// The variables in which the sides first differ, if they differ only in the order of their variables.
fn first_permuted(bank: &Bank, sides: [Id; 2]) -> Option<[usize; 2]> {
    let (mut pending, mut pairs) = (vec![sides], Vec::new());
    while let Some([s, t]) = pending.pop() {
        match (bank.as_variable(s), bank.as_variable(t)) {
            _ if s == t => {}
            (Some(x), Some(y)) => pairs.push([x, y]),
            _ if bank[s].symbol != bank[t].symbol => return None,
            _ => pending.extend([1, 0].map(|arg| [bank[s].args[arg], bank[t].args[arg]])),
        }
    }
    let [left, right] = [0, 1].map(|side| {
        let mut variables: Vec<usize> = pairs.iter().map(|pair| pair[side]).collect();
        variables.sort_unstable();
        variables
    });
    pairs.first().copied().filter(|_| left == right)
}

/// Every direction that was ever added, and a tree for each [`Use`] of those that are left.
#[derive(Clone, Debug)]
pub(super) struct Rules {
    pub(super) directions: Vec<Direction>,
    trees: [Tree; 3],
    /// Rises with each change.
    pub(super) time: u32,
    /// When a direction was last removed. A rewriting from before may have used it.
    pub(super) last_removal: u32,
    /// The directions in use, and how many were added or removed since the trees were built.
    count: usize,
    changes: usize,
    tests: usize,
}

impl Rules {
    pub(super) fn new() -> Self {
        Self {
            directions: Vec::new(),
            trees: Default::default(),
            time: 1,
            last_removal: 0,
            count: 0,
            changes: 0,
            tests: 0,
        }
    }

    #[inline(always)]
    pub(super) fn tree(&self, usage: Use) -> &Tree {
        &self.trees[usage as usize]
    }

    pub(super) fn insert(&mut self, name: u32, mut direction: Direction, size: u32) {
        self.time += 1;
        direction.entry =
            Some((self.time, self.trees[direction.usage as usize].insert(&direction.pattern, name, self.time)));
        self.directions.resize_with(self.directions.len().max(name as usize + 1), Direction::default);
        self.directions[name as usize] = direction;
        (self.count, self.changes, self.tests) = (self.count + 1, self.changes + 1, self.tests + size as usize);
    }

    pub(super) fn remove(&mut self, name: u32) {
        let Some(direction) = self.directions.get_mut(name as usize) else { return };
        if let Some((_, leaf)) = direction.entry.take() {
            self.trees[direction.usage as usize].remove(leaf);
            (self.count, self.changes) = (self.count - 1, self.changes + 1);
            if direction.usage != Use::Clause {
                self.time += 1;
                self.last_removal = self.time;
            }
        }
    }

    /// After many changes, builds the trees again: without dead branches, and with each branch in one piece of memory.
    pub(super) fn tidy(&mut self) {
        if self.changes < 16 + self.count / 4 {
            return;
        }
        let mut names: Vec<usize> =
            (0..self.directions.len()).filter(|&name| self.directions[name].is_in_use()).collect();
        names.sort_by(|&a, &b| self.directions[b].pattern.cmp(&self.directions[a].pattern));
        (self.trees, self.changes) = (Default::default(), 0);
        for name in names {
            let Direction { usage, pattern, entry, .. } = &mut self.directions[name];
            if let Some((time, leaf)) = entry {
                *leaf = self.trees[*usage as usize].insert(pattern, name as u32, *time);
            }
        }
    }

    pub(super) fn relocate(&mut self, moved: &Moved) {
        let sides = self.directions.iter_mut().flat_map(|direction| &mut direction.sides);
        sides.filter(|side| **side != ABSENT).for_each(|side| moved.update(side));
    }

    pub(super) fn bytes(&self) -> usize {
        self.trees.iter().map(Tree::bytes).sum::<usize>() + size_of_val(&self.directions[..]) + 12 * self.tests
    }
}
