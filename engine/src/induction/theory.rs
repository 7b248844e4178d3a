//! The rules and the lemmas proved so far, as rewrites.

use std::cmp::Ordering;
use std::rc::Rc;

use super::cases::Case;
use super::context::Context;
use super::derivation::Evidence;
use super::limits::{LARGEST_LEMMA, LOOP_STEPS};
use super::matching::Laws;
use super::simplification::{Origin, Rewrite};
use super::{Conjecture, Prover};
use crate::certificate::{Argument, Measure, Reason};
use crate::check::definitions::Definitions;
use crate::check::regrouping::{Law, are_regrouped, law};
use crate::problem::sorts::{Scope, Typing};
use crate::{Budget, Condition, Equation, Op, Stop, Term, Terms, Test};

pub(super) struct Theory {
    /// By each operator's index: its plain lemmas, the newest first, then its rules, then its lemmas with premises.
    pub(super) rewrites: Vec<Vec<Rc<Rewrite>>>,
    pub(super) laws: Vec<Laws>,
    /// The lemmas that add facts to a case.
    pub(super) forward: Vec<Rc<Rewrite>>,
    /// Each direction of the lemmas that have none of their own.
    pub(super) undirected: Vec<Rc<Rewrite>>,
    /// The claims that are in use.
    pub(super) lemmas: Vec<usize>,
    pub(super) ranks: Vec<u32>,
    /// The operators that a lemma expresses by others, with those.
    pub(super) expressed: Vec<(Op, Vec<Op>)>,
}

impl Theory {
    pub(super) fn new(terms: &Terms, definitions: &Definitions) -> Self {
        let count = terms.signature().len();
        let (mut rewrites, mut ranks) = (vec![Vec::new(); count], vec![0; count]);
        for (place, rule) in definitions.rules.iter().enumerate() {
            let (Equation { lhs, rhs }, conditions) = (rule.equation, rule.guard.conditions.clone());
            let keeps_totality = !definitions.is_total_term(terms, lhs) || definitions.is_total_term(terms, rhs);
            let branches =
                definitions.problem.branching.is_some_and(|branching| terms.operators([rhs]).contains(&branching.op));
            if let Some(op) = terms.head(lhs).filter(|_| keeps_totality) {
                rewrites[op.index()].push(Rc::new(Rewrite::new(
                    terms,
                    rule.equation,
                    conditions,
                    Origin::Rule(place, branches),
                )));
            }
        }
        let sorts = &definitions.sorts;
        let holds_others =
            |&op: &Op| sorts.profile(op).is_some_and(|own| own.args.iter().any(|&part| part != own.result));
        let containers: rustc_hash::FxHashSet<Op> =
            sorts.profiles().map(|(op, _)| op).filter(|op| sorts.is_constructor(*op) && holds_others(op)).collect();
        for component in &definitions.components {
            // What takes a container apart is above what only computes with its elements.
            let floor = |op: Op| if containers.contains(&op) { count as u32 } else { ranks[op.index()] };
            let rank = 1 + definitions.used_by(component).map(floor).max().unwrap_or(0);
            component.iter().for_each(|op| ranks[op.index()] = rank);
        }
        let (forward, undirected, lemmas, expressed) = Default::default();
        Self { rewrites, laws: vec![Laws::default(); count], forward, undirected, lemmas, ranks, expressed }
    }

    fn retire(&mut self, claim: usize) {
        let is_other = |rewrite: &Rc<Rewrite>| !matches!(rewrite.origin, Origin::Lemma(own, _) if own == claim);
        self.rewrites.iter_mut().chain([&mut self.forward, &mut self.undirected]).for_each(|all| all.retain(is_other));
        self.lemmas.retain(|&lemma| lemma != claim);
    }
}

impl Prover {
    /// Lets a proved claim be used, and simplifies the other lemmas by it.
    pub(super) fn adopt(&mut self, claim: usize, budget: &Budget) -> Result<(), Stop> {
        // This is not left half done for want of an attempt's steps.
        let own = Budget::default().with_steps(8 * LOOP_STEPS).with_memory(budget.memory());
        let earlier = self.theory.lemmas.clone();
        let stated = law(&mut self.terms, &self.shapes.sorts, &self.claims[claim]);
        match stated.filter(|&(op, _)| self.definitions.is_total(op)) {
            Some((op, Law::Associative)) => self.theory.laws[op.index()].associative = Some(claim),
            Some((op, Law::Commutative)) => self.theory.laws[op.index()].commutative = Some(claim),
            None => self.install_simplified(claim, &own),
        }
        let head = stated
            .map(|(op, _)| op)
            .into_iter()
            .chain(self.claims[claim].equation.sides().into_iter().filter_map(|side| self.terms.head(side)));
        let heads: Vec<Op> = head.filter(|&op| !self.shapes.sorts.is_constructor(op)).collect();
        for lemma in earlier.into_iter().filter(|_| self.claims[claim].premises.is_empty()).collect::<Vec<_>>() {
            let ops = self.terms.operators(self.statement(lemma).terms());
            if heads.iter().any(|op| ops.contains(op)) && own.left() > LOOP_STEPS {
                self.theory.retire(lemma);
                self.install_simplified(lemma, &own);
            }
        }
        self.progress += 1;
        self.fruitless.clear();
        budget.tick(own.used())
    }

    /// Installs a lemma in normal form, unless it is redundant or would make its own sides grow without end.
    fn install_simplified(&mut self, claim: usize, budget: &Budget) {
        let (statement, count) = (self.statement(claim), self.derivations.count());
        if statement.size(&self.terms) > LARGEST_LEMMA || statement.is_absurd {
            return;
        }
        if let Ok(Some(Some(simple))) = budget.attempt(LOOP_STEPS, |share| self.simplified(claim, &statement, share)) {
            self.install(simple);
            let (statement, measure) = (self.statement(simple), Measure::Size(Vec::new()));
            let case = self.whole_case(&statement, &measure, 0);
            let ends = |share: &Budget| {
                let cx = &mut Context::new(&case, share);
                statement.equation.sides().into_iter().try_for_each(|side| self.normalize(cx, side).map(drop))
            };
            if !matches!(budget.attempt(LOOP_STEPS, ends), Ok(Some(()))) {
                self.theory.retire(simple);
            }
        }
        self.derivations.truncate(count);
    }

    /// The claim, or a new one that follows from it and has its terms in normal form. Nothing if its sides become the same.
    fn simplified(&mut self, claim: usize, statement: &Conjecture, budget: &Budget) -> Result<Option<usize>, Stop> {
        let measure = Measure::Size(Vec::new());
        let case: Case = self.whole_case(statement, &measure, 0);
        let cx = &mut Context::new(&case, budget);
        let (mut premises, mut evidence, mut links) = (Vec::new(), Vec::new(), Vec::new());
        for premise in &statement.premises {
            let [left, right] = [self.normalize(cx, premise.equation.lhs)?, self.normalize(cx, premise.equation.rhs)?];
            if premise.test == Test::Different {
                premises.push(*premise);
                continue;
            }
            let assumed = self.derivations.step(left.to, right.to, Reason::Case, Vec::new());
            evidence.push(Evidence::Equal(self.derivations.across(left, assumed, right)));
            premises.extend((left.to != right.to).then(|| Condition::new(left.to, right.to, Test::Equal)));
            links.extend([left, right]);
        }
        let [left, right] = [self.normalize(cx, statement.equation.lhs)?, self.normalize(cx, statement.equation.rhs)?];
        if left.to == right.to {
            return Ok(None);
        }
        let laws = self.laws_in(statement.terms());
        let laws: Vec<(Op, Law)> = laws.into_iter().map(|(op, law, _)| (op, law)).collect();
        let has_variables = |x: usize| {
            let mut all = premises.iter().flat_map(|premise| premise.equation.sides()).chain([left.to, right.to]);
            all.any(|side| self.terms.contains(side, Term::var(x as u32)))
        };
        let keeps_variables = (0..statement.variables.len()).all(has_variables);
        let is_normal = links.into_iter().chain([left, right]).all(|link| {
            let is_nested = |&(op, law): &(Op, Law)| law == Law::Commutative || laws.contains(&(op, Law::Commutative));
            link.is_trivial() || (laws.iter().all(is_nested) && are_regrouped(&mut self.terms, &laws, link.equation()))
        });
        if is_normal || !keeps_variables {
            return Ok(Some(claim));
        }
        let step = self.derivations.step(left.from, right.from, Reason::Claim(claim), evidence);
        let link = self.derivations.along(left, step, right);
        let argument = self.derivations.argument(&mut self.terms, &premises, link, Argument::Chain, budget)?;
        let simple = Conjecture { equation: link.equation(), premises, ..statement.clone() };
        Ok(Some(self.record(&simple, Measure::Size(Vec::new()), &argument)))
    }

    fn install(&mut self, claim: usize) {
        let Conjecture { equation, premises, .. } = self.statement(claim);
        let is_flat = |side: Term| self.terms.args(side).iter().all(|arg| arg.is_var());
        let assumed: Vec<Term> = premises.iter().flat_map(|premise| premise.equation.sides()).collect();
        let is_assumed = |side: Term| {
            self.terms
                .variables(side)
                .iter()
                .all(|&x| assumed.iter().any(|&term| self.terms.contains(term, Term::var(x))))
        };
        let equates_variables = equation.lhs.is_var() && equation.rhs.is_var();
        let is_forward = premises.first().is_some_and(|first| first.test == Test::Equal)
            && equation.sides().iter().all(|&side| is_assumed(side))
            && (equates_variables
                || (premises.len() == 1 && equation.sides().iter().chain(&assumed).all(|&side| is_flat(side))));
        let ways = [equation, equation.reversed()];
        let (direction, is_ordered) = match self.direction(equation, premises.is_empty()) {
            Some(order) => (&ways[usize::from(order == Ordering::Less)..][..1], false),
            None => (&ways[..], self.is_permutation(equation)),
        };
        for &way in direction {
            let origin = Origin::Lemma(claim, self.may_mix_sorts(claim, way.lhs));
            let rewrite = Rc::new(Rewrite { is_ordered, ..Rewrite::new(&self.terms, way, premises.clone(), origin) });
            self.theory.forward.extend((is_forward && way == direction[0]).then(|| Rc::clone(&rewrite)));
            let keeps_totality = !self.definitions.is_total_term(&self.terms, way.lhs)
                || self.definitions.is_total_term(&self.terms, way.rhs);
            let Some(op) = self.terms.head(way.lhs).filter(|_| keeps_totality) else { continue };
            let all = &mut self.theory.rewrites[op.index()];
            match (direction.len() == 1 || is_ordered, premises.is_empty()) {
                (false, _) => self.theory.undirected.push(rewrite),
                (true, true) => all.insert(0, rewrite),
                (true, false) => all.push(rewrite),
            }
        }
        self.theory.lemmas.push(claim);
    }

    /// Whether a well-sorted instance of one side of a claim may be no instance of the claim.
    fn may_mix_sorts(&self, claim: usize, side: Term) -> bool {
        let (sorts, variables) = (&self.shapes.sorts, &self.claims[claim].variables);
        let is_placed = |x: u32| {
            let parents =
                self.terms.distinct_subterms(side).filter_map(|parent| Some((parent, self.terms.head(parent)?)));
            let mut places = parents.flat_map(|(parent, op)| self.terms.args(parent).iter().zip(sorts.args(op)));
            places.any(|(&arg, &sort)| arg == Term::var(x) && !sorts.has_variables(sort))
        };
        if (0..variables.len() as u32).all(is_placed) || (!self.is_polymorphic && !side.is_var()) {
            return false;
        }
        let mut typing = Typing::new(sorts);
        let all = (0..variables.len() as u32).map(Term::var);
        let cells: Option<Vec<_>> =
            typing.infer(&self.terms, side).and_then(|_| all.clone().map(|x| typing.infer(&self.terms, x)).collect());
        let (mut solution, mut scratch) = (typing.finish(), sorts.clone());
        let scope: Scope = all
            .clone()
            .zip(cells.unwrap_or_default().into_iter().map(|cell| solution.sort(&mut scratch, cell)))
            .collect();
        !Typing::within(&scratch, &scope).are_instances(&self.terms, all.zip(variables.iter().copied()))
    }

    /// The laws of the operators in these terms, each with its claim.
    pub(super) fn laws_in(&self, all: impl IntoIterator<Item = Term>) -> Vec<(Op, Law, usize)> {
        let of = |op: Op| {
            let Laws { associative, commutative } = self.theory.laws[op.index()];
            let claims = [(Law::Associative, associative), (Law::Commutative, commutative)];
            claims.into_iter().filter_map(move |(law, claim)| Some((op, law, claim?)))
        };
        self.terms.operators(all).into_iter().flat_map(of).collect()
    }
}
