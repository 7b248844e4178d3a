//! The search for an order of words: shortlex first, and then the recursive path ordering and other orders of the
//! letters. They take turns, and the earlier ones get the larger shares.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{WordCompletion, growth, limits, reading};
use crate::certificate::words::{Alphabet, Relation};
use crate::ordering::{Fact, Kind};
use crate::{Budget, Choice, Op, Ordering, Problem, Stop, Terms};

pub(in crate::completion) struct OrderSearch {
    /// Never empty until one converges.
    attempts: Vec<OrderAttempt>,
    tried: u64,
}

struct OrderAttempt {
    completion: Box<WordCompletion>,
    cost: u64,
    spent: u64,
    is_growing: bool,
    is_out_of_memory: bool,
}

impl OrderSearch {
    /// `None` unless the axioms are words, and the problem allows some order of those.
    pub(in crate::completion) fn new(terms: &mut Terms, problem: &Problem) -> Option<Self> {
        let mut alphabet = reading::alphabet(terms, problem)?;
        if problem.presentation.is_none() {
            let name = |op: Op| terms.signature().name(op);
            alphabet.generators.sort_by_cached_key(|&op| (name(op).to_lowercase(), std::cmp::Reverse(name(op))));
        }
        let mut relations: Vec<Relation> =
            alphabet.relations(terms, &problem.equations())?.into_iter().map(|(words, _)| words).collect();
        relations.sort();
        let laws = reading::laws(terms, problem, &alphabet)?;
        let size = relations.iter().flatten().map(Vec::len).sum::<usize>() + alphabet.width().pow(2);
        let mut attempts: Vec<OrderAttempt> = Vec::new();
        for ordering in candidates(problem, &alphabet, &relations).take((limits::LETTERS_OF_ALL_ORDERS / size).max(2)) {
            let is_new = attempts.iter().all(|attempt| attempt.completion.ordering != ordering);
            if is_new
                && let Some(completion) =
                    WordCompletion::under(terms, &problem.axioms, &alphabet, ordering, laws.clone())
            {
                let cost = (limits::LATER_ORDER_COST * attempts.len() as u64).max(1);
                attempts.push(OrderAttempt {
                    completion: Box::new(completion),
                    cost,
                    spent: 0,
                    is_growing: false,
                    is_out_of_memory: false,
                });
            }
        }
        (!attempts.is_empty()).then_some(Self { attempts, tried: 0 })
    }

    /// Gives one order a turn, and gives its completion if that ends.
    pub(in crate::completion) fn advance(&mut self, budget: &Budget) -> Result<Option<Box<WordCompletion>>, Stop> {
        let turn = |attempt: &OrderAttempt| limits::SHORTEST_TURN + attempt.spent / limits::TURN_DIVISOR;
        let due = |place: &usize| {
            let attempt = &self.attempts[*place];
            let cost = attempt.cost * if attempt.is_growing { limits::GROWING_COST } else { 1 };
            (attempt.spent + turn(attempt)).saturating_mul(cost).saturating_add(if *place == 0 {
                0
            } else {
                limits::HEAD_START
            })
        };
        let open = (0..self.attempts.len()).filter(|&place| !self.attempts[place].is_out_of_memory);
        let Some(place) = open.min_by_key(due) else { return Ok(None) };
        let (attempt, before) = (&mut self.attempts[place], budget.used());
        self.tried += u64::from(attempt.spent == 0);
        let outcome = budget.within(turn(attempt), |share| attempt.completion.saturate(share, &mut |_| {}));
        attempt.spent += budget.used() - before;
        match outcome {
            Ok(()) => return Ok(Some(self.attempts.remove(place).completion)),
            Err(Stop::Memory) if place == 0 => attempt.is_out_of_memory = true,
            Err(Stop::Memory) => drop(self.attempts.remove(place)),
            Err(_) => attempt.is_growing = !growth::family(&attempt.completion.engine.rules).is_empty(),
        }
        budget.poll()?;
        budget.fit(self.attempts.iter().map(|attempt| attempt.completion.engine.rules.bytes()).sum()).map(|()| None)
    }

    pub(in crate::completion) fn is_exhausted(&self) -> bool {
        self.attempts.iter().all(|attempt| attempt.is_out_of_memory)
    }

    pub(in crate::completion) fn tried(&self) -> u64 {
        self.tried
    }

    /// The number of rules under the first order.
    pub(in crate::completion) fn rules(&self) -> usize {
        self.attempts.first().map_or(0, |first| first.completion.rule_count())
    }

    pub(in crate::completion) fn into_first(self) -> Option<Box<WordCompletion>> {
        self.attempts.into_iter().next().map(|first| first.completion)
    }
}

/// The problem's own ordering, and then each kind that it allows under each order of the generators.
fn candidates(problem: &Problem, alphabet: &Alphabet, relations: &[Relation]) -> impl Iterator<Item = Ordering> {
    let own = &problem.ordering;
    // The precedence of a presentation is only its first choice.
    let base = if problem.presentation.is_some() { Ordering::default() } else { own.clone() };
    let mut kinds = vec![Kind::Kbo, if own.kind == Kind::Kbo { Kind::Lpo } else { own.kind }];
    kinds.retain(|&kind| match problem.choice {
        Choice::Declared => kind == own.kind,
        _ => base.registry.facts().iter().all(|&fact| kind.uses(fact)),
    });
    let as_written =
        if problem.presentation.is_some() { base.clone() } else { with_written_directions(&base, alphabet, relations) };
    let count = limits::MOST_ORDERS / kinds.len().max(1);
    let others = (0..count as u64).flat_map(move |seed| {
        let mut generators = arrangement(alphabet, relations, seed, problem.presentation.is_some());
        let guide = if seed == 0 { &as_written.registry } else { &base.registry };
        generators.sort_by_cached_key(|&f| alphabet.generators.iter().filter(|&&g| guide.greater(f, g)).count());
        kinds.iter().filter_map(|&kind| reading::extended(&base, kind, alphabet, &generators)).collect::<Vec<_>>()
    });
    std::iter::once(own.clone()).chain(others)
}

/// The ordering with what shortlex needs to keep the relations between words of one length as they are written.
fn with_written_directions(base: &Ordering, alphabet: &Alphabet, relations: &[Relation]) -> Ordering {
    let mut ordering = base.clone();
    for [lhs, rhs] in relations.iter().filter(|[lhs, rhs]| lhs.len() == rhs.len()) {
        let generator = |&letter: &u8| alphabet.generators.get(usize::from(letter)).copied();
        let differing = lhs.iter().zip(rhs).find(|(a, b)| a != b);
        if let Some((f, g)) = differing.and_then(|(a, b)| generator(a).zip(generator(b))) {
            ordering.registry.insert(Fact::Greater(f, g));
        }
    }
    ordering
}

/// The generators, least first: as they are, then backwards, and then shuffled. Mostly each is beside its inverse.
fn arrangement(alphabet: &Alphabet, relations: &[Relation], seed: u64, is_given: bool) -> Vec<Op> {
    let mut pairs: Vec<usize> = (0..alphabet.width()).collect();
    for relation in relations {
        if let ([a, b], []) | ([], [a, b]) = (&relation[0][..], &relation[1][..]) {
            pairs[usize::from(*a.max(b))] = usize::from(*a.min(b));
        }
    }
    let random = |item: usize| FxBuildHasher.hash_one((seed, item)).wrapping_mul(0x9e37_79b9_7f4a_7c15) as usize;
    let mut places: Vec<usize> = (0..alphabet.generators.len()).collect();
    places.sort_by_key(|&place| match seed {
        0 if is_given => (place, 0),
        0 => (pairs[place], place),
        1 => (usize::MAX - pairs[place], place),
        _ if seed.is_multiple_of(3) => (random(place), 0),
        _ => (random(pairs[place]), random(place + pairs.len())),
    });
    places.into_iter().map(|place| alphabet.generators[place]).collect()
}
