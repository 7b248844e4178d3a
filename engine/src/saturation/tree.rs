//! A perfect discrimination tree, threaded so that a search needs no stack.
//!
//! A pattern is a row of tests on registers that hold the subterms of the query: that one has a
//! symbol, or that two are the same. Each edge says where to go on if its test holds, and if not.
//!
//! Invariant: a new edge goes in front of its siblings, so no way on from an older edge ever changes.

use super::bank::{ABSENT, Bank, Id, Symbol, VARIABLE};
use super::limits::FEW_SYMBOLS;

const END: u32 = u32::MAX;
const SAME: Symbol = u32::MAX;
const LEAF: Symbol = u32::MAX - 1;

/// The subterms of a query, which is in the first.
pub(super) struct Registers(Box<[Id; 1 << 16]>);

impl Registers {
    pub(super) fn new() -> Self {
        Self(vec![ABSENT; 1 << 16].try_into().expect("the length is that of the array"))
    }

    #[inline(always)]
    pub(super) fn get(&self, register: u16) -> Id {
        self.0[usize::from(register)]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Test {
    symbol: Symbol,
    register: u16,
    /// The register to compare with, or the first of the two that take the arguments.
    other: u16,
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    test: Test,
    /// The first edge below, or a leaf's value.
    child: u32,
    failure: u32,
    /// The time of the newest pattern below, and the size of the smallest.
    newest: u32,
    smallest: u32,
}

/// A term of at most [`LARGEST_FACT`](super::limits::LARGEST_FACT) symbols, as tests.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pattern {
    root: Symbol,
    tests: Vec<Test>,
    size: u32,
    /// By variable, the register that has its value after a match.
    pub(super) registers: Vec<Option<u16>>,
}

impl Pattern {
    /// The pattern of a term whose variables are below this number.
    pub(super) fn new(bank: &Bank, term: Id, variables: u32) -> Self {
        let (mut tests, mut registers, mut free) = (Vec::new(), vec![None; variables as usize], 1u16);
        let mut pending = vec![(term, 0)];
        while let Some((next, register)) = pending.pop() {
            match bank.as_variable(next).map(|variable| &mut registers[variable]) {
                Some(&mut Some(other)) => tests.push(Test { symbol: SAME, register, other }),
                Some(unbound) => *unbound = Some(register),
                None => {
                    if register > 0 {
                        tests.push(Test { symbol: bank[next].symbol, register, other: free });
                    }
                    let count = bank[next].args.iter().filter(|&&arg| arg != ABSENT).count() as u16;
                    pending.extend((0..count).rev().map(|arg| (bank[next].args[usize::from(arg)], free + arg)));
                    free += count;
                }
            }
        }
        Self { root: bank[term].symbol, tests, size: bank[term].size, registers }
    }
}

/// Patterns, each with a value and the time when it was added.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    /// By the symbol at the root, the first edge.
    roots: Vec<u32>,
    /// In a large signature most patterns go by the symbol of their first argument, so that none has many siblings.
    by_first: Vec<u32>,
    edges: Vec<Edge>,
}

/// How far a search for the patterns that match a term has come.
pub(super) struct Cursor {
    edge: u32,
    /// Where to go on when that leads to the end.
    later: u32,
    since: u32,
    size: u32,
    /// The edges visited so far.
    pub(super) visits: u64,
}

impl Tree {
    /// Adds a pattern, and gives its leaf.
    pub(super) fn insert(&mut self, pattern: &Pattern, value: u32, time: u32) -> u32 {
        let first_argument =
            pattern.tests.first().filter(|test| test.register == 1 && (FEW_SYMBOLS..LEAF).contains(&test.symbol));
        let (table, key) = match first_argument {
            Some(test) => (&mut self.by_first, test.symbol as usize),
            None => (&mut self.roots, pattern.root as usize),
        };
        table.resize(table.len().max(key + 1), END);
        let root = first_argument.map(|_| Test { symbol: pattern.root, register: 0, other: 1 });
        let (mut parent, leaf) = (None, Test { symbol: LEAF, register: 0, other: 0 });
        for &test in root.iter().chain(&pattern.tests).chain([&leaf]) {
            let (first, end) = parent.map_or((table[key], END), |edge: u32| {
                (self.edges[edge as usize].child, self.edges[edge as usize].failure)
            });
            let mut edge = first;
            while edge != end && (test == leaf || self.edges[edge as usize].test != test) {
                edge = self.edges[edge as usize].failure;
            }
            if edge == end {
                edge = self.edges.len() as u32;
                let child = if test == leaf { value } else { first };
                self.edges.push(Edge { test, child, failure: first, newest: 0, smallest: u32::MAX });
                *parent.map_or(&mut table[key], |parent| &mut self.edges[parent as usize].child) = edge;
            }
            let taken = &mut self.edges[edge as usize];
            (taken.newest, taken.smallest) = (taken.newest.max(time), taken.smallest.min(pattern.size));
            parent = Some(edge);
        }
        self.edges.len() as u32 - 1
    }

    /// Hides a leaf. The edges to it stay until the tree is built again.
    pub(super) fn remove(&mut self, leaf: u32) {
        self.edges[leaf as usize].newest = 0;
    }

    /// Whether some pattern is a variable.
    #[inline(always)]
    pub(super) fn has_variable(&self) -> bool {
        self.roots.get(VARIABLE as usize).is_some_and(|&edge| edge != END)
    }

    /// Starts on the patterns that have this root and were added after `since`.
    #[inline(always)]
    pub(super) fn search(&self, bank: &Bank, registers: &mut Registers, term: Id, root: Symbol, since: u32) -> Cursor {
        let node = &bank[term];
        registers.0[..3].copy_from_slice(&[term, node.args[0], node.args[1]]);
        let by_root = self.roots.get(root as usize).copied().unwrap_or(END);
        let by_first = if self.by_first.is_empty() || root == VARIABLE {
            None
        } else {
            self.by_first.get(bank[node.args[0]].symbol as usize)
        };
        let [edge, later] = by_first.map_or([by_root, END], |&edge| [edge, by_root]);
        Cursor { edge, later, since, size: node.size, visits: 0 }
    }

    /// The value of the next pattern that matches.
    #[inline(always)]
    pub(super) fn next(&self, bank: &Bank, registers: &mut Registers, search: &mut Cursor) -> Option<u32> {
        while let Some(edge) = self
            .edges
            .get(search.edge as usize)
            .or_else(|| self.edges.get(std::mem::replace(&mut search.later, END) as usize))
        {
            search.visits += 1;
            search.edge = edge.failure;
            let Test { symbol, register, other } = edge.test;
            let term = registers.get(register);
            let is_wanted = (edge.newest > search.since) & (edge.smallest <= search.size);
            let node = &bank[term];
            let holds =
                (node.symbol == symbol) | ((symbol == SAME) & (term == registers.get(other))) | (symbol == LEAF);
            if is_wanted & holds {
                if symbol == LEAF {
                    return Some(edge.child);
                }
                // After a comparison the arguments go to registers that no pattern uses.
                let target = if symbol == SAME { u16::MAX - 1 } else { other };
                registers.0[usize::from(target)] = node.args[0];
                registers.0[usize::from(target.wrapping_add(1))] = node.args[1];
                search.edge = edge.child;
            }
        }
        None
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.edges[..]) + size_of_val(&self.roots[..]) + size_of_val(&self.by_first[..])
    }
}
