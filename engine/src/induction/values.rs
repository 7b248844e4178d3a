//! Values to try a conjecture on: the smallest ones in order, and random ones.
//!
//! Invariant: the random values come from a fixed seed, so every run tries the same.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::{LARGEST_LISTED, LISTED_VALUES, PARAMETER_VALUES, RANDOM_VALUES, RENEWAL};
use crate::problem::sorts::{Sort, Sorts};
use crate::term::deep;
use crate::{Budget, Op, Stop, Term, Terms};

/// A sort's constructors, each with the sorts of its arguments.
pub(super) type Constructors = Rc<[(Op, Vec<Sort>)]>;

/// The sorts, with what has been worked out of them.
pub(super) struct Shapes {
    pub(super) sorts: Sorts,
    /// The constants that stand for the values of a parameter.
    pub(super) parameters: Vec<Op>,
    constructors: FxHashMap<Sort, Constructors>,
    recursive: FxHashMap<Sort, bool>,
}

impl Shapes {
    pub(super) fn new(sorts: Sorts, parameters: Vec<Op>) -> Self {
        Self { sorts, parameters, constructors: FxHashMap::default(), recursive: FxHashMap::default() }
    }

    pub(super) fn constructors(&mut self, sort: Sort) -> Constructors {
        let sorts = &mut self.sorts;
        let listed = || sorts.constructors(sort).to_vec().into_iter().map(|op| (op, sorts.parts(op, sort))).collect();
        self.constructors.entry(sort).or_insert_with(listed).clone()
    }

    /// As [`Shapes::constructors`], but a parameter has its constants.
    pub(super) fn makers(&mut self, sort: Sort) -> Constructors {
        let constructors = self.constructors(sort);
        if constructors.is_empty() {
            self.parameters.iter().map(|&op| (op, Vec::new())).collect()
        } else {
            constructors
        }
    }

    /// Whether a value of the sort can have one of the same family as a part.
    pub(super) fn is_recursive(&mut self, sort: Sort) -> bool {
        let sorts = &self.sorts;
        *self.recursive.entry(sort).or_insert_with(|| {
            let parts = |whole: Sort| sorts.constructors(whole).iter().flat_map(|&op| sorts.args(op)).copied();
            let (mut pending, mut seen): (Vec<Sort>, _) = (parts(sort).collect(), FxHashSet::default());
            while let Some(part) = pending.pop() {
                if !sorts.is_variable(part) && sorts.stem(part) == sorts.stem(sort) {
                    return true;
                }
                if seen.insert(part) {
                    pending.extend(parts(part).chain(sorts.arguments(part).iter().copied()));
                }
            }
            false
        })
    }

    /// Whether the sort's values are some constants.
    pub(super) fn is_enumeration(&mut self, sort: Sort) -> bool {
        let constructors = self.constructors(sort);
        !constructors.is_empty() && constructors.iter().all(|(_, parts)| parts.is_empty())
    }

    /// The other constant of a sort that has just two values, such as `false` for `true`.
    pub(super) fn opposite(&self, constant: Op) -> Option<Op> {
        match *self.sorts.constructors(self.sorts.profile(constant)?.result) {
            [a, b] if self.sorts.args(a).is_empty() && self.sorts.args(b).is_empty() => {
                [(a, b), (b, a)].into_iter().find(|&(one, _)| one == constant).map(|(_, other)| other)
            }
            _ => None,
        }
    }
}

/// Adds the constants `c1`, `c2` and so on, with numbers that are not taken, for the values of parameters.
pub(crate) fn parameter_values(terms: &mut Terms) -> Vec<Op> {
    let names = (1..).map(|number| format!("c{number}")).filter(|name| terms.signature().find(name).is_none());
    let names: Vec<String> = names.take(PARAMETER_VALUES).collect();
    names.iter().map(|name| terms.signature_mut().add(name, 0)).collect()
}

type Tuples = Rc<[Vec<Term>]>;

/// The values that have been made in one arena.
#[derive(Default)]
pub(super) struct Values {
    by_size: FxHashMap<(Sort, usize), Rc<[Term]>>,
    smallest: FxHashMap<(Vec<Sort>, usize), Tuples>,
    least: FxHashMap<Sort, Option<Term>>,
    random: FxHashMap<(Sort, usize), Vec<Term>>,
    pub(super) seed: u64,
}

impl Values {
    pub(super) fn seeded(seed: u64) -> Self {
        Self { seed, ..Self::default() }
    }
}

/// Where values are made.
pub(super) struct Source<'a> {
    pub(super) values: &'a mut Values,
    pub(super) terms: &'a mut Terms,
    pub(super) shapes: &'a mut Shapes,
    pub(super) budget: &'a Budget,
}

impl Source<'_> {
    /// At most `count` lists of values of these sorts, the smallest first.
    pub(super) fn smallest(&mut self, sorts: &[Sort], count: usize) -> Result<Tuples, Stop> {
        let key = (sorts.to_vec(), count);
        if let Some(known) = self.values.smallest.get(&key) {
            return Ok(known.clone());
        }
        let mut found = Vec::new();
        for size in sorts.len()..=LARGEST_LISTED + sorts.len() {
            found.extend(self.tuples(sorts, size, count - found.len())?);
        }
        Ok(self.values.smallest.entry(key).or_insert(found.into()).clone())
    }

    /// At most `room` lists of values of these sorts, whose sizes add up to `size`.
    fn tuples(&mut self, sorts: &[Sort], size: usize, room: usize) -> Result<Vec<Vec<Term>>, Stop> {
        let Some((&sort, rest)) = sorts.split_first() else {
            return Ok(vec![Vec::new(); usize::from(size == 0).min(room)]);
        };
        let mut tuples = Vec::new();
        for own in if rest.is_empty() { size.max(1) } else { 1 }..=size.saturating_sub(rest.len()) {
            if tuples.len() == room {
                break;
            }
            self.budget.tick(sorts.len() as u64)?;
            let values = deep(|| self.of_size(sort, own))?;
            let tails = if values.is_empty() { Vec::new() } else { deep(|| self.tuples(rest, size - own, room))? };
            let joined = values.iter().flat_map(|value| tails.iter().map(move |tail| [&[*value], &tail[..]].concat()));
            tuples.extend(joined.take(room - tuples.len()));
        }
        Ok(tuples)
    }

    /// The values of this size. A parameter has one of each size, so that few differ in a small instance.
    fn of_size(&mut self, sort: Sort, size: usize) -> Result<Rc<[Term]>, Stop> {
        if let Some(known) = self.values.by_size.get(&(sort, size)) {
            return Ok(known.clone());
        }
        let constructors = self.shapes.constructors(sort);
        let parameter = self.shapes.parameters.get(size - 1).filter(|_| constructors.is_empty());
        let mut values: Vec<Term> = parameter.map(|&op| self.terms.app(op, &[])).into_iter().collect();
        self.budget.tick(constructors.len() as u64)?;
        for (constructor, parts) in constructors.iter() {
            let tuples = self.tuples(parts, size - 1, LISTED_VALUES)?;
            values.extend(tuples.iter().map(|args| self.terms.app(*constructor, args)));
        }
        Ok(self.values.by_size.entry((sort, size)).or_insert(values.into()).clone())
    }

    /// A smallest value of the sort, if it has one that is listed.
    pub(super) fn least(&mut self, sort: Sort) -> Result<Option<Term>, Stop> {
        if let Some(&known) = self.values.least.get(&sort) {
            return Ok(known);
        }
        let least = self.smallest(&[sort], 1)?.first().map(|tuple| tuple[0]);
        self.values.least.insert(sort, least);
        Ok(least)
    }

    /// One of some random values, with at most about `size` constructors of this sort.
    pub(super) fn random(&mut self, sort: Sort, size: usize) -> Result<Option<Term>, Stop> {
        let place = self.below(RANDOM_VALUES);
        let is_kept = self.below(RENEWAL) > 0;
        if let Some(&known) = self.values.random.get(&(sort, size)).and_then(|kept| kept.get(place)).filter(|_| is_kept)
        {
            return Ok(Some(known));
        }
        let value = self.draw(sort, size)?;
        let kept = self.values.random.entry((sort, size)).or_default();
        if place < kept.len() {
            kept.swap_remove(place);
        }
        kept.extend(value);
        Ok(value)
    }

    fn draw(&mut self, sort: Sort, size: usize) -> Result<Option<Term>, Stop> {
        let makers = self.shapes.makers(sort);
        self.budget.tick(2 + makers.len() as u64 / 8)?;
        let (compound, constant): (Vec<_>, Vec<_>) = makers.iter().partition(|(_, parts)| !parts.is_empty());
        let is_compound = constant.is_empty() || (!compound.is_empty() && self.below(size + 1) > 0);
        if makers.is_empty() || (is_compound && size == 0) {
            return self.least(sort);
        }
        let choices = if is_compound { compound } else { constant };
        let (constructor, parts) = choices[self.below(choices.len())];
        let (shares, mut args) = (parts.iter().filter(|&&part| part == sort).count().max(1), Vec::new());
        for &part in parts {
            let is_flat = self.shapes.constructors(part).iter().all(|(_, inner)| inner.iter().all(|&own| own == part));
            let own = match part == sort {
                true => size / shares - usize::from(shares == 1),
                false if is_flat => size / 3 + 3,
                false => (size - 1).min(size / 2 + 1),
            };
            let Some(arg) = deep(|| self.draw(part, own))? else { return self.least(sort) };
            args.push(arg);
        }
        Ok(Some(self.terms.app(*constructor, &args)))
    }

    /// The next number under `bound`, from a linear congruential generator.
    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.values.seed =
            self.values.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.values.seed >> 33) as usize % bound
    }
}
