//! The search for a term with two reducts that never meet.
//!
//! Normal forms and caps are cheap, and are tried on all reducts of each candidate. Automata and models
//! are tried only on small reducts for which no common reduct was seen.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::automata::Completed;
use super::candidates::Candidates;
use super::caps::{Caps, HOLE, clash};
use super::limits::{AUTOMATON_STEPS, Approximation, Effort, MODEL_STEPS, SUSPECTS};
use super::reducts::{Reducts, Relation};
use super::{Divergence, Separation, usable};
use crate::{Budget, CriticalPair, Equation, Stop, Term, Terms};

/// Two reducts of one term, and why they never meet.
type Separated = ([Term; 2], Separation);

pub(super) struct Disprover {
    relation: Relation,
    caps: Caps,
    automata: FxHashMap<(Term, Approximation), Option<Rc<Completed>>>,
    /// The pairs of terms that automata did not separate.
    tried: FxHashSet<([Term; 2], Approximation)>,
    /// Those that a model was sought for.
    without_model: FxHashSet<[Term; 2]>,
}

impl Disprover {
    pub(super) fn new(terms: &Terms, rules: &[Equation]) -> Self {
        Self {
            relation: Relation::new(terms, rules),
            caps: Caps::default(),
            automata: FxHashMap::default(),
            tried: FxHashSet::default(),
            without_model: FxHashSet::default(),
        }
    }

    pub(super) fn by_caps(
        &mut self,
        terms: &mut Terms,
        pairs: &[CriticalPair],
        effort: &Effort,
        budget: &Budget,
    ) -> Result<Option<Divergence>, Stop> {
        self.among_candidates(terms, pairs, effort, budget, |this, terms, reducts| {
            this.clashing(terms, reducts, budget)
        })
    }

    pub(super) fn by_automata(
        &mut self,
        terms: &mut Terms,
        pairs: &[CriticalPair],
        effort: &Effort,
        budget: &Budget,
    ) -> Result<Option<Divergence>, Stop> {
        self.among_candidates(terms, pairs, effort, budget, |this, terms, reducts| {
            this.separated_suspects(terms, reducts, effort, budget)
        })
    }

    /// The divergence of the first candidate among whose small reducts `method` finds two that never meet.
    fn among_candidates(
        &mut self,
        terms: &mut Terms,
        pairs: &[CriticalPair],
        effort: &Effort,
        budget: &Budget,
        method: impl Fn(&mut Self, &mut Terms, &Reducts) -> Result<Option<Separated>, Stop>,
    ) -> Result<Option<Divergence>, Stop> {
        let mut candidates = Candidates::new(terms, &self.relation, pairs);
        while let Some(term) = candidates.next(terms, &mut self.relation, budget)? {
            let reducts = self.relation.smallest(terms, term, effort.reducts, budget)?;
            if let Some(separated) = method(self, terms, &reducts)? {
                return Ok(Some(self.divergence(&reducts, separated)));
            }
        }
        Ok(None)
    }

    /// The fork from the last term that the two rewritings share.
    fn divergence(&self, reducts: &Reducts, (results, separation): Separated) -> Divergence {
        let mut reductions = results.map(|result| reducts.reduction(result));
        let shared =
            reductions[0].steps.iter().zip(&reductions[1].steps).take_while(|(one, other)| one == other).count();
        for reduction in &mut reductions {
            reduction.start = reduction.steps.drain(..shared).next_back().map_or(reduction.start, |step| step.1);
        }
        Divergence { rules: self.relation.rules.clone(), reductions, separation }
    }

    /// Two of the reducts that are normal forms or, failing that, whose caps clash.
    fn clashing(&mut self, terms: &mut Terms, reducts: &Reducts, budget: &Budget) -> Result<Option<Separated>, Stop> {
        let (mut caps, mut seen) = (Vec::new(), FxHashSet::from_iter([HOLE]));
        for &reduct in &reducts.terms {
            budget.tick(1)?;
            let cap = self.caps.of(terms, &self.relation, reduct, budget)?;
            caps.extend(seen.insert(cap).then_some((reduct, cap)));
        }
        let mut normal_forms = caps.iter().filter(|(reduct, cap)| reduct == cap).map(|&(reduct, _)| reduct);
        if let Some(both) = normal_forms.next().zip(normal_forms.next()) {
            return Ok(Some((both.into(), Separation::NormalForms)));
        }
        for (place, &(later, cap)) in caps.iter().enumerate() {
            for &(earlier, other) in &caps[..place] {
                if clash(terms, cap, other, budget)? {
                    return Ok(Some(([earlier, later], Separation::Caps)));
                }
            }
        }
        Ok(None)
    }

    /// The first of the suspects that automata or a model keep apart.
    fn separated_suspects(
        &mut self,
        terms: &mut Terms,
        reducts: &Reducts,
        effort: &Effort,
        budget: &Budget,
    ) -> Result<Option<Separated>, Stop> {
        for results in self.suspects(terms, reducts, effort, budget)? {
            for &approximation in effort.approximations {
                if let Some(separation) = self.separate(terms, results, approximation, budget)? {
                    return Ok(Some((results, separation)));
                }
            }
            if self.without_model.insert(terms.renumber(results)) {
                let search = |share: &Budget| usable::by_model(terms, &self.relation, &mut self.caps, results, share);
                if let Some(separation) = budget.attempt(MODEL_STEPS, search)?.flatten() {
                    return Ok(Some((results, separation)));
                }
            }
        }
        Ok(None)
    }

    /// Pairs among the nearest and the smallest reducts that were not seen to meet.
    fn suspects(
        &mut self,
        terms: &mut Terms,
        reducts: &Reducts,
        effort: &Effort,
        budget: &Budget,
    ) -> Result<Vec<[Term; 2]>, Stop> {
        let mut chosen = reducts.terms[1..].to_vec();
        let nearest = chosen.len().min(SUSPECTS / 2);
        chosen[nearest..].sort_by_key(|&term| terms.size(term));
        chosen.truncate(SUSPECTS);
        chosen.sort_by_key(|&term| terms.size(term));
        let (mut explored, mut suspects) = (Vec::<Reducts>::new(), Vec::new());
        for term in chosen {
            let own = self.relation.smallest(terms, term, effort.reducts, budget)?;
            for other in &explored {
                let common = own.terms.iter().position(|&reduct| other.contains(reduct));
                budget.tick(1 + common.unwrap_or(own.terms.len()) as u64 / 4)?;
                suspects.extend(common.is_none().then_some([other.terms[0], term]));
            }
            explored.push(own);
        }
        suspects.truncate(effort.suspects);
        Ok(suspects)
    }

    fn separate(
        &mut self,
        terms: &mut Terms,
        results: [Term; 2],
        approximation: Approximation,
        budget: &Budget,
    ) -> Result<Option<Separation>, Stop> {
        let key = (terms.renumber(results), approximation);
        if !self.tried.contains(&key)
            && let Some(one) = self.automaton(terms, results[0], approximation, budget)?
            && let Some(other) = self.automaton(terms, results[1], approximation, budget)?
            && one.is_disjoint_from(&other, budget)?
        {
            return Ok(Some(Separation::Automata(Box::new([one.automaton.clone(), other.automaton.clone()]))));
        }
        self.tried.insert(key);
        Ok(None)
    }

    fn automaton(
        &mut self,
        terms: &mut Terms,
        term: Term,
        approximation: Approximation,
        budget: &Budget,
    ) -> Result<Option<Rc<Completed>>, Stop> {
        if let Some(known) = self.automata.get(&(term, approximation)) {
            return Ok(known.clone());
        }
        let complete = |share: &Budget| Completed::of(terms, &self.relation.rules, term, approximation, share);
        let completed = budget.attempt(AUTOMATON_STEPS, complete)?.flatten().map(Rc::new);
        budget.fit(terms.bytes() + (self.automata.len() << 14))?;
        Ok(self.automata.entry((term, approximation)).or_insert(completed).clone())
    }
}
