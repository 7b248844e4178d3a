//! Equations that ordered completion can do without.
//!
//! A mistake here can lose a proof but never make one, and the checker looks at a saturation afresh.

use super::bank::{Bank, Id, Node, Symbol, descend};
use super::laws::commuted;
use super::limits::{LARGEST_JOINED, SAMPLED_ORDERS};
use super::order::Assume;
use super::rewriter::{Overrun, Rewriter};
use super::rules::Use;

/// What the tests have learnt of the active equations.
#[derive(Clone, Debug, Default)]
pub(super) struct Redundancy {
    commutative: Vec<Symbol>,
    /// Operators whose sums the equations can sort.
    sorted: Vec<Symbol>,
    /// By the number of variables, the ranks that they get in each case.
    cases: Vec<Vec<Vec<u32>>>,
}

impl Redundancy {
    /// Takes note of an equation that has just been added.
    pub(super) fn notice(&mut self, rewriter: &mut Rewriter, sides: [Id; 2]) {
        let [x, y, z] = [0, 1, 2].map(|number| rewriter.bank.variable(number));
        self.commutative.extend(commuted(&rewriter.bank, sides));
        for place in (0..self.commutative.len()).rev() {
            let symbol = self.commutative[place];
            let [xy, yz, xz] = [[x, y], [y, z], [x, z]].map(|args| rewriter.bank.app(symbol, args));
            let [left, right, swapped] = [[xy, z], [x, yz], [y, xz]].map(|args| rewriter.bank.app(symbol, args));
            rewriter.refuel();
            if rewriter.normalize(left) == Ok(right) && is_subsumed(rewriter, [right, swapped]) {
                self.sorted.push(self.commutative.swap_remove(place));
            }
        }
    }

    /// The quick tests, for an equation in normal form: it is trivial, an instance of an active
    /// equation, or only permutes sums (Avenhaus, Hillenbrand and Löchner 2003).
    #[inline]
    pub(super) fn is_plain(&self, rewriter: &mut Rewriter, [s, t]: [Id; 2]) -> bool {
        let (left, right) = (rewriter.bank[s], rewriter.bank[t]);
        let may_permute = !self.sorted.is_empty() && (left.size, left.variables) == (right.size, right.variables);
        s == t
            || (may_permute
                && left.size <= LARGEST_JOINED
                && self.digest(&rewriter.bank, s, None) == self.digest(&rewriter.bank, t, None))
            || is_subsumed(rewriter, [s, t])
    }

    /// A hash that ignores the order and the nesting of sums.
    fn digest(&self, bank: &Bank, term: Id, sum: Option<Symbol>) -> u64 {
        let Node { symbol, args: [a, b], size, .. } = bank[term];
        let mix = |a: u64, b: u64| {
            (a ^ b.rotate_left(23))
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .rotate_left(31)
                .wrapping_mul(0xff51_afd7_ed55_8ccd)
        };
        if size <= 1 {
            return mix(symbol.into(), bank.as_variable(term).map_or(1, |variable| 2 + variable as u64));
        }
        let own = self.sorted.contains(&symbol).then_some(symbol);
        let [a, b] = descend(size, || [a, b].map(|arg| self.digest(bank, arg, own)));
        match own {
            None => mix(mix(symbol.into(), a), b),
            _ if own == sum => a.wrapping_add(b),
            _ => mix(symbol.into(), a.wrapping_add(b)),
        }
    }

    /// Whether the sides join however the variables are ordered (Martin and Nipkow 1990). Of many
    /// variables only some orders are tried.
    pub(super) fn is_ground_joinable(&mut self, rewriter: &mut Rewriter, sides: [Id; 2]) -> bool {
        let Some((sides, count)) = testable(rewriter, sides) else { return false };
        while self.cases.len() <= count as usize {
            self.cases.push(cases(self.cases.len() as u32));
        }
        self.cases[count as usize].iter().all(|ranks| self.joins(rewriter, sides, ranks))
    }

    /// Whether the sides of a critical pair are connected below its peak (Bachmair and Dershowitz 1988): they
    /// are smaller than it by more than any order of the variables could change, and join under one.
    pub(super) fn is_connected(&self, rewriter: &mut Rewriter, sides: [Id; 2], peak: Id) -> bool {
        let mut is_below = |side: Id| {
            (rewriter.order.is_path_order || rewriter.bank[side].weight < rewriter.bank[peak].weight)
                && rewriter.greater(peak, side, Assume::Nothing)
        };
        if !sides.into_iter().all(&mut is_below) {
            return false;
        }
        let Some((sides, count)) = testable(rewriter, sides) else { return false };
        [(0..count).collect::<Vec<_>>(), (0..count).rev().collect()]
            .iter()
            .any(|ranks| self.joins(rewriter, sides, ranks))
    }

    fn joins(&self, rewriter: &mut Rewriter, sides: [Id; 2], ranks: &[u32]) -> bool {
        rewriter.refuel();
        rewriter.frames.extend(ranks.iter().map(|&rank| rewriter.bank.ranked_variable(rank)));
        rewriter.assume = Assume::Ranked;
        let mut normal_forms = || Ok::<_, Overrun>([rewriter.evaluate(sides[0], 0)?, rewriter.evaluate(sides[1], 0)?]);
        let joins = normal_forms().is_ok_and(|[s, t]| s == t || is_subsumed(rewriter, [s, t]));
        rewriter.assume = Assume::AboveLeast;
        joins
    }
}

/// The equation with its variables numbered from 0 and their number, if an order of them can matter.
fn testable(rewriter: &mut Rewriter, sides: [Id; 2]) -> Option<([Id; 2], u32)> {
    let size = sides.iter().map(|&side| rewriter.bank[side].size).sum::<u32>();
    rewriter.visits += 2 * u64::from(size);
    (size <= LARGEST_JOINED).then(|| rewriter.bank.renumber(sides)).filter(|(_, count)| (2..32).contains(count))
}

/// Whether one use of an equation that has no direction makes the two sides the same.
fn is_subsumed(rewriter: &mut Rewriter, sides: [Id; 2]) -> bool {
    let mut next = Some(sides);
    while let Some([s, t]) = next {
        if rewriter.bank.as_variable(s).is_none()
            && rewriter.generalises(Use::Equation, [s, t], |_, is_instance| is_instance)
        {
            return true;
        }
        next = rewriter.bank.sole_difference(s, t);
    }
    false
}

/// Ranks for this many variables: every order of a few, with ties too, or a sample.
fn cases(count: u32) -> Vec<Vec<u32>> {
    let is_order = |ranks: &Vec<u32>| (0..count).all(|rank| ranks.contains(&rank));
    let mut cases = vec![(0..count).collect(), (0..count).rev().collect()];
    if count <= 4 {
        let all = (0..count.pow(count)).map(|code| (0..count).map(|place| code / count.pow(place) % count).collect());
        let (orders, ties): (Vec<Vec<u32>>, _) = all.partition(is_order);
        let has_no_gap = |ranks: &Vec<u32>| ranks.iter().all(|&rank| rank == 0 || ranks.contains(&(rank - 1)));
        cases.extend(orders.into_iter().chain(ties.into_iter().filter(|ranks| count <= 3 && has_no_gap(ranks))));
        return cases;
    }
    let (mut ranks, mut seed): (Vec<u32>, u64) = ((0..count).collect(), 1);
    while cases.len() < SAMPLED_ORDERS {
        for place in 1..ranks.len() {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            ranks.swap(place, (seed >> 33) as usize % (place + 1));
        }
        cases.push(ranks.clone());
    }
    cases
}
