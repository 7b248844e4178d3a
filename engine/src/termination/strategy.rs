//! The strategy: which processors are tried, in what order, and for how many steps.
//!
//! Each round works on what the last one left open. After any success it starts again from its first stage.

use Stage::*;

use super::orders::{Maxima, Ranges, Template};
use crate::certificate::termination::Semiring::{Arctic, Natural};

#[derive(Clone, Copy)]
pub(super) enum Stage {
    Uncurrying,
    /// Parts with no common operator, each by this round.
    Modules(&'static Round),
    Bounds,
    DependencyPairs,
    Graph,
    Subterm,
    SizeChange,
    Innermost,
    UsableRules,
    Orders(&'static [Template]),
    /// Orders that can remove rules too.
    MonotoneOrders(&'static [Template]),
    Transformations,
    Ranking,
    Ordering,
    /// A stage that is tried only modulo AC or C.
    Modulo(&'static Stage),
}

pub(super) struct Round {
    /// The stages for rules, and those for dependency pairs. A round with none of the latter starts from the rules again,
    /// and counts only if it proves everything.
    pub(super) rules: &'static [Stage],
    pub(super) pairs: &'static [Stage],
    /// The steps of one search for an order.
    pub(super) steps: u64,
    /// How many passes of transformations may follow each other.
    pub(super) passes: usize,
    /// Whether it goes on to other components when one resists.
    pub(super) visits_all: bool,
    /// The steps of the search for endless rewritings that runs beside it.
    pub(super) disproof: u64,
}

const fn ranges(coefficient: i32, constant: (i32, i32), value: i32) -> Ranges {
    Ranges { coefficient, constant, value }
}

const SUMS: Template = Template::Polynomials(Maxima::None, ranges(1, (0, 2), 5));
const LINEAR: Template = Template::Polynomials(Maxima::None, ranges(2, (0, 3), 11));
const NEGATIVE: Template = Template::Polynomials(Maxima::None, ranges(1, (-1, 2), 5));
const MAX: Template = Template::Polynomials(Maxima::Duplicating, ranges(1, (0, 2), 5));
const ALL_MAX: Template = Template::Polynomials(Maxima::All, ranges(1, (0, 3), 7));
const WIDE_MAX: Template = Template::Polynomials(Maxima::All, ranges(1, (0, 7), 15));
const NEGATIVE_MAX: Template = Template::Polynomials(Maxima::Duplicating, ranges(1, (-1, 2), 5));
const PRODUCTS: Template = Template::Products(false, ranges(2, (0, 2), 12));
const SQUARES: Template = Template::Products(true, ranges(4, (0, 4), 31));
const LPO: Template = Template::PathOrder(None);
const WPO_SUM: Template = Template::PathOrder(Some((Maxima::None, ranges(1, (0, 2), 5))));
const WPO_MAX: Template = Template::PathOrder(Some((Maxima::Duplicating, ranges(1, (0, 2), 5))));
const WPO_ALL_MAX: Template = Template::PathOrder(Some((Maxima::All, ranges(1, (0, 3), 7))));
const MATRIX_2: Template = Template::Matrices(Natural, 2, ranges(1, (0, 1), 3));
const WIDE_MATRIX_2: Template = Template::Matrices(Natural, 2, ranges(2, (0, 3), 9));
const MATRIX_3: Template = Template::Matrices(Natural, 3, ranges(1, (0, 1), 3));
const MATRIX_4: Template = Template::Matrices(Natural, 4, ranges(1, (0, 1), 2));
const ARCTIC_2: Template = Template::Matrices(Arctic, 2, ranges(1, (0, 2), 4));
const WIDE_ARCTIC_2: Template = Template::Matrices(Arctic, 2, ranges(3, (0, 4), 9));
const BELOW_ZERO: Template = Template::Matrices(Arctic, 2, ranges(1, (-1, 2), 4));
const ARCTIC_3: Template = Template::Matrices(Arctic, 3, ranges(1, (0, 1), 3));
const ARCTIC_4: Template = Template::Matrices(Arctic, 4, ranges(1, (0, 1), 3));

/// The stages that need no order, and then these.
macro_rules! after_the_plain {
    ($($stage:expr),* $(,)?) => { &[Graph, Subterm, SizeChange, Innermost, UsableRules, $($stage),*] };
}

/// What needs no search for an order. Its proofs are the easiest to read.
pub(super) const STRUCTURAL: Round = Round {
    rules: &[DependencyPairs],
    pairs: &[Graph, Subterm, SizeChange],
    steps: 0,
    passes: 0,
    visits_all: true,
    disproof: 20_000,
};

/// Enough for ordinary programs. A ranking function comes last, since CPF cannot express it.
pub(super) const QUICK: Round = Round {
    rules: &[MonotoneOrders(&[SUMS, LINEAR]), Uncurrying, DependencyPairs],
    pairs: &[
        Graph,
        Subterm,
        SizeChange,
        Orders(&[SUMS]),
        Innermost,
        UsableRules,
        Orders(&[MAX, NEGATIVE, LPO]),
        Modulo(&Orders(&[PRODUCTS])),
        Modulo(&Ordering),
        Transformations,
        Ranking,
    ],
    steps: 300_000,
    passes: 4,
    disproof: 1_000_000,
    ..STRUCTURAL
};

const THOROUGH: Round = Round {
    pairs: after_the_plain![
        Orders(&[SUMS]),
        MonotoneOrders(&[LINEAR, MATRIX_2]),
        Orders(&[ALL_MAX, MATRIX_2, MAX, LINEAR, LPO, WPO_MAX, ARCTIC_2, WPO_ALL_MAX]),
        Orders(&[NEGATIVE, BELOW_ZERO, PRODUCTS, ARCTIC_3, MATRIX_3]),
        Modulo(&Ordering),
        Ranking,
    ],
    steps: 1_500_000,
    visits_all: false,
    disproof: 4_000_000,
    ..QUICK
};

const WITHOUT_PAIRS: Round = Round {
    rules: &[Modules(&QUICK), MonotoneOrders(&[SUMS, LINEAR, MATRIX_2, SQUARES]), Bounds, Uncurrying],
    pairs: &[],
    steps: 3_000_000,
    ..THOROUGH
};

const TRANSFORMING: Round = Round {
    pairs: after_the_plain![Orders(&[SUMS, MATRIX_2, ALL_MAX, LINEAR, NEGATIVE, BELOW_ZERO]), Transformations, Ranking],
    steps: 700_000,
    ..THOROUGH
};

const WIDE: Round = Round {
    pairs: after_the_plain![
        Orders(&[SUMS]),
        MonotoneOrders(&[LINEAR, MATRIX_2]),
        Orders(&[ALL_MAX, MATRIX_2, MAX, LINEAR, LPO, WPO_MAX, ARCTIC_2, WPO_ALL_MAX, WIDE_MAX, WPO_SUM]),
        Orders(&[ARCTIC_3, WIDE_ARCTIC_2, MATRIX_3, WIDE_MATRIX_2, SQUARES, NEGATIVE_MAX, ARCTIC_4, MATRIX_4]),
        Ordering,
    ],
    steps: 6_000_000,
    disproof: 20_000_000,
    ..THOROUGH
};

const LAST: Round = Round { steps: 30_000_000, ..WIDE };

/// The rounds after [`STRUCTURAL`].
pub(super) const ROUNDS: [Round; 6] = [QUICK, THOROUGH, WITHOUT_PAIRS, TRANSFORMING, WIDE, LAST];

/// Those for unravelled guards. They get no certificate anyway, and a ranking function is quicker and reads better than cases.
pub(super) const GUARDED_ROUNDS: [Round; 4] = [
    Round { pairs: after_the_plain![Orders(&[SUMS]), Ranking], steps: 1_000_000, disproof: 20_000, ..QUICK },
    QUICK,
    THOROUGH,
    TRANSFORMING,
];
