//! Goals about values: tests and narrowing against each, and induction for it, in rounds of ever harder attempts in
//! which each proved goal is a lemma for the rest.
//!
//! A goal may join sorts that the axioms leave apart. Goals are worked on in groups that have the
//! same sorts, so that one goal never changes what another means.

mod admission;
mod refutation;
mod rounds;

use super::completed::Convergent;
use super::{Agenda, Obstacle, Quantifier};
use crate::check::definitions::{Definitions, definitions};
use crate::induction::limits::{
    FIRST_ROUND, FIRST_TESTS, FURTHER_TESTS, FURTHER_TESTS_ROUND, ROUNDS, STEP_COST, TERMINATION_STEPS,
};
use crate::induction::{Conjecture, Conjectures, Prover, parameter_values};
use crate::problem::sorts::{Doubt, Sorts, Unknowns};
use crate::term::on_large_stack;
use crate::{Budget, Certified, Equation, Op, Proof, Refusal, Stop, Term, Terms};

/// A goal with a variable for each of its unknowns: its variables and its fresh constants.
#[derive(Clone, Debug)]
struct Posed {
    place: usize,
    unknowns: Unknowns,
    conjecture: Conjecture,
    doubts: Vec<Doubt>,
    /// Whether it fails by rules that may not give unique results, so that it can be neither proved nor refuted.
    fails_untold: bool,
}

/// Goals under one assignment of sorts, and the rules by which they are judged.
struct Group {
    definitions: Certified<Definitions>,
    prover: Prover,
    goals: Vec<Posed>,
    conjectures: Vec<Conjectures>,
    /// The functions that lemmas may need, though no goal depends on them.
    proposed: Vec<Op>,
    /// A rule that follows from the axioms and rewrites a value, if one is known.
    not_free: Option<Equation>,
    /// The steps that conjectures may still take. One that took more leaves a debt.
    credit: i64,
}

/// The work on the universal goals of a problem with constructors.
#[derive(Default)]
pub(super) struct Ground {
    groups: Vec<Group>,
    parameters: Vec<Op>,
}

impl Ground {
    /// Reads the axioms as a program, and settles the goals that running it does.
    pub(super) fn begin(terms: &mut Terms, agenda: &mut Agenda, budget: &Budget) -> Result<Self, Stop> {
        let (problem, mut ground) = (agenda.problem, Self::default());
        let mut sorted: Vec<(Sorts, Sorts, Vec<Posed>)> = Vec::new();
        for place in if agenda.on_ground_terms { agenda.open(Some(Quantifier::Universal)) } else { Vec::new() } {
            budget.tick(64 * problem.axioms.len() as u64 + 8 * terms.signature().len() as u64)?;
            let (own, doubts) = Sorts::for_goal(terms, problem, &agenda.propositions[place]);
            let group = sorted.iter().position(|(known, ..)| *known == own).unwrap_or_else(|| {
                sorted.push((own.clone(), own, Vec::new()));
                sorted.len() - 1
            });
            let (_, sorts, goals) = &mut sorted[group];
            match pose(terms, agenda, sorts, &doubts, place) {
                Some(posed) => goals.push(posed),
                None => agenda.verdicts[place] = Obstacle::IllSorted.into(),
            }
        }
        if !sorted.is_empty() {
            ground.parameters = parameter_values(terms);
        }
        for (_, sorts, goals) in sorted {
            goals.iter().for_each(|posed| agenda.verdicts[posed.place] = Obstacle::Stuck.into());
            let Some(mut group) = ground.group(terms, agenda, (sorts, goals), None, budget)? else { continue };
            group.discharge_duties(terms, &ground.parameters, budget)?;
            group.simplify(terms, agenda, budget)?;
            group.test(terms, agenda, FIRST_TESTS, budget)?;
            group.show_termination(terms, agenda, TERMINATION_STEPS[0], budget)?;
            group.add_auxiliaries(terms, agenda, &ground.parameters, budget)?;
            group.recall(terms, agenda, budget)?;
            ground.groups.push(group);
        }
        Ok(ground)
    }

    /// Whether the program decides which open goals are theorems, so that the equational methods have nothing to add.
    pub(super) fn suffices(&self, terms: &Terms, agenda: &Agenda) -> bool {
        let covered: usize = self
            .groups
            .iter()
            .filter(|group| group.suffices(terms, agenda))
            .map(|group| group.open(agenda).len())
            .sum();
        agenda.on_ground_terms && covered == agenda.open(None).len()
    }

    /// Settles the open goals, by a convergent system where that says more than the axioms as written.
    pub(super) fn settle(
        mut self,
        terms: &mut Terms,
        agenda: &mut Agenda,
        convergent: Option<&Convergent>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        for place in 0..self.groups.len() {
            if let Some(convergent) = convergent.filter(|_| !self.groups[place].suffices(terms, agenda)) {
                self.reconsider(terms, agenda, place, convergent, budget)?;
            }
            self.groups[place].explain(terms, agenda, budget)?;
        }
        let start = budget.used();
        for round in 0..ROUNDS {
            let mut can_go_on = round < FURTHER_TESTS_ROUND;
            for place in 0..self.groups.len() {
                let others = self.groups.iter().enumerate().filter(|&(other, _)| other != place);
                let proved = others
                    .flat_map(|(_, group)| &group.goals)
                    .filter(|posed| matches!(agenda.verdicts[posed.place], super::Verdict::Inductive(_)));
                let proved: Vec<Posed> = proved.cloned().collect();
                let group = &mut self.groups[place];
                group.prove_again(agenda, &proved, FIRST_ROUND << round, budget)?;
                can_go_on |= on_large_stack(|| group.round(terms, agenda, round, budget))?;
            }
            if !can_go_on || self.groups.iter().all(|group| group.open(agenda).is_empty()) {
                break;
            }
            if round >= FURTHER_TESTS_ROUND && (budget.used() - start).saturating_mul(STEP_COST) > budget.left() {
                return Err(Stop::Steps);
            }
        }
        Ok(())
    }

    fn group(
        &self,
        terms: &mut Terms,
        agenda: &mut Agenda,
        (sorts, goals): (Sorts, Vec<Posed>),
        system: Option<(Certified<crate::completion::System>, Certified<Proof>)>,
        budget: &Budget,
    ) -> Result<Option<Group>, Stop> {
        match definitions(terms, agenda.problem, sorts, system, budget) {
            Ok(definitions) => {
                let prover = Prover::new(terms, &definitions, &self.parameters);
                let (conjectures, proposed) = Default::default();
                Ok(Some(Group { definitions, prover, goals, conjectures, proposed, not_free: None, credit: 0 }))
            }
            Err(refusal) => refuse(agenda, &goals, &refusal).map(|()| None),
        }
    }

    /// Tests a group's goals by a convergent system, and takes its rules if they define the operators as well.
    fn reconsider(
        &mut self,
        terms: &mut Terms,
        agenda: &mut Agenda,
        place: usize,
        convergent: &Convergent,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let (system, written) = (convergent.system.clone(), &self.groups[place]);
        let goals: Vec<Posed> =
            written.goals.iter().map(|posed| Posed { fails_untold: false, ..posed.clone() }).collect();
        let derivation = match convergent.completer.prove_rules(terms, budget) {
            Ok(derivation) => derivation,
            Err(refusal) => return refuse(agenda, &goals, &refusal),
        };
        let sorts = written.definitions.sorts.without(&written.definitions.auxiliaries);
        let Some(mut completed) = self.group(terms, agenda, (sorts, goals), Some((system, derivation)), budget)? else {
            return Ok(());
        };
        completed.test(terms, agenda, FIRST_TESTS, budget)?;
        let total = |Group { definitions, .. }: &Group| {
            terms.signature().ops().filter(|&op| definitions.is_total(op)).count() - definitions.auxiliaries.len()
        };
        if total(&completed) >= total(written) {
            self.groups[place] = completed;
        } else {
            completed.test(terms, agenda, FURTHER_TESTS, budget)?;
        }
        let group = &mut self.groups[place];
        let rewrites_value = |rule: &&Equation| group.definitions.sorts.is_constructor_term(terms, rule.lhs);
        group.not_free = convergent.system.rules.iter().find(rewrites_value).copied();
        Ok(())
    }
}

fn refuse(agenda: &mut Agenda, goals: &[Posed], refusal: &Refusal) -> Result<(), Stop> {
    let open: Vec<usize> = goals.iter().map(|posed| posed.place).filter(|&place| agenda.is_open(place)).collect();
    open.into_iter().try_for_each(|place| agenda.record(place, Err(refusal.clone())))
}

fn pose(terms: &mut Terms, agenda: &Agenda, sorts: &mut Sorts, doubts: &[Doubt], place: usize) -> Option<Posed> {
    let proposition = &agenda.propositions[place];
    let unknowns = sorts.of_goal(terms, agenda.problem, proposition)?;
    let pairs: Vec<(Term, Term)> = unknowns.iter().map(|&(unknown, _)| unknown).zip((0..).map(Term::var)).collect();
    let [lhs, rhs] = proposition.goal.equation.sides().map(|side| terms.replace_all(side, &pairs));
    let premises =
        proposition.premises.iter().map(|premise| premise.map(|side| terms.replace_all(side, &pairs))).collect();
    let variables = unknowns.iter().map(|&(_, sort)| sort).collect();
    let conjecture = Conjecture { equation: Equation::new(lhs, rhs), premises, variables, is_absurd: false };
    Some(Posed { place, doubts: sorts.bearing_on(&unknowns, doubts), unknowns, conjecture, fails_untold: false })
}

impl Group {
    fn open(&self, agenda: &Agenda) -> Vec<Posed> {
        self.goals.iter().filter(|posed| agenda.is_open(posed.place)).cloned().collect()
    }

    /// The operators that a goal depends on.
    fn closure(&self, terms: &Terms, posed: &Posed) -> Vec<Op> {
        self.definitions.closure(&terms.operators(posed.conjecture.terms()))
    }

    fn suffices(&self, terms: &Terms, agenda: &Agenda) -> bool {
        let ends = |op: &Op| {
            self.definitions.unstructured.get(op) != Some(&false)
                && terms.signature().theory(*op) == crate::Theory::Free
        };
        let is_decided = |posed: &Posed| {
            self.closure(terms, posed).iter().all(ends)
                && (posed.conjecture.premises.is_empty() || self.barrier(terms, posed).is_none())
        };
        let open = self.open(agenda);
        open.is_empty() || (self.definitions.has_unique_results(terms) && open.iter().all(is_decided))
    }
}
