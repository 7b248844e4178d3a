//! The limits of the search for a verdict on confluence.

/// How far to look for the reducts of a term.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reach {
    /// The longest rewriting.
    pub(super) steps: usize,
    /// No more are looked for once there are this many reducts.
    pub(super) terms: usize,
}

/// How an automaton comes to have finitely many states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Approximation {
    /// So many new subterms get a state of their own.
    pub(super) own_states: usize,
    /// Which of the later ones share a state.
    pub(super) likeness: Likeness,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Likeness {
    /// Those that come from the same subterm of a right side.
    Subterm,
    /// Those that agree down to this depth.
    Top(usize),
}

/// The limits of one round, in which every method has a turn.
pub(super) struct Effort {
    /// The steps of one turn.
    pub(super) steps: u64,
    /// How far to look for joins.
    pub(super) reach: Reach,
    /// The reducts of a term among which to look for two that never meet.
    pub(super) reducts: usize,
    /// The pairs among them that automata are tried on.
    pub(super) suspects: usize,
    pub(super) approximations: &'static [Approximation],
    /// How often in a row redundant rules are added or removed.
    pub(super) changes: usize,
}

const APPROXIMATIONS: [Approximation; 5] = [
    Approximation { own_states: 0, likeness: Likeness::Subterm },
    Approximation { own_states: 0, likeness: Likeness::Top(2) },
    Approximation { own_states: 16, likeness: Likeness::Subterm },
    Approximation { own_states: 0, likeness: Likeness::Top(3) },
    Approximation { own_states: 64, likeness: Likeness::Top(1) },
];

pub(super) const ROUNDS: [Effort; 4] = [
    Effort {
        steps: 1 << 15,
        reach: Reach { steps: 3, terms: 32 },
        reducts: 16,
        suspects: 2,
        approximations: APPROXIMATIONS.split_at(1).0,
        changes: 0,
    },
    Effort {
        steps: 1 << 18,
        reach: Reach { steps: 4, terms: 64 },
        reducts: 32,
        suspects: 4,
        approximations: APPROXIMATIONS.split_at(3).0,
        changes: 2,
    },
    Effort {
        steps: 1 << 21,
        reach: Reach { steps: 6, terms: 192 },
        reducts: 96,
        suspects: 6,
        approximations: &APPROXIMATIONS,
        changes: 3,
    },
    Effort {
        steps: 1 << 24,
        reach: Reach { steps: 9, terms: 768 },
        reducts: 384,
        suspects: 12,
        approximations: &APPROXIMATIONS,
        changes: 4,
    },
];

/// A turn has this many more steps for each symbol of the rules.
pub(super) const STEPS_PER_SYMBOL: u64 = 64;
/// The steps charged for finding and keeping all steps from a term.
pub(super) const STEP_COST: u64 = 4;
/// Rule labelling has at most this many labels.
pub(super) const LABELS: usize = 8;
/// Rule labelling chooses among this many joins of a critical pair.
pub(super) const DIAGRAMS: usize = 32;
/// At most this many redundant rules are added at once.
pub(super) const ADDED_RULES: usize = 16;
/// One variant of the rules gets at most this fraction of a turn.
pub(super) const VARIANTS_PER_TURN: u64 = 4;
/// A candidate for a term with two results is narrowed at most this often.
pub(super) const NARROWINGS: u32 = 6;
/// In the order of candidates, a narrowing counts as this many symbols.
pub(super) const NARROWING_COST: u32 = 3;
/// Automata are tried on pairs among this many reducts of a candidate.
pub(super) const SUSPECTS: usize = 10;
/// The steps for completing one automaton.
pub(super) const AUTOMATON_STEPS: u64 = 1 << 16;
/// The steps for finding a model that separates two terms.
pub(super) const MODEL_STEPS: u64 = 1 << 14;
/// Where innermost rewriting does not end, a normal form is looked for among this many reducts.
pub(super) const NORMALISING_REDUCTS: usize = 1 << 10;
/// How far to look for a rule that loops, which spares the termination prover.
pub(super) const LOOP_REACH: Reach = Reach { steps: 4, terms: 24 };
/// How far to look for commutativity and associativity.
pub(super) const LAW_REACH: Reach = Reach { steps: 8, terms: 128 };
/// So many subsets of the rules are tried as critical-pair-closing systems.
pub(super) const CLOSING_SYSTEMS: usize = 8;

/// The steps for the normal forms of the results of an overlap between rules with guards.
pub(super) const JOINING_STEPS: u64 = 100_000;
/// In each round, the steps for excluding such an overlap, and again for finding values.
pub(super) const GUARD_ROUNDS: [u64; 3] = [10_000, 150_000, 2_000_000];
