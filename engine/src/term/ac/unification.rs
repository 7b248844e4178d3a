//! Unification modulo AC and C, with free operators mixed in (Stickel; Fages).
//!
//! Two sums become a linear Diophantine equation with an unknown for each different argument, and
//! each set of its minimal solutions that gives every argument a value is one way on.
//! Invariant: the unifiers shown are a complete set only if the result is `Ok`.

use smallvec::SmallVec;

use super::diophantine::{Solution, basis};
use super::{counted, differences, fresh_variable, match_all, sum_operator};
use crate::term::{Args, deep};
use crate::{Budget, Op, Stop, Substitution, Term, Terms, Theory};

/// Shows `found` a complete set of unifiers of two terms that share their variables, always in the
/// same order. New variables are numbered from `fresh`.
pub(crate) fn each_unifier(
    terms: &mut Terms,
    (s, t): (Term, Term),
    fresh: u32,
    budget: &Budget,
    mut found: impl FnMut(&mut Terms, Substitution) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let branch =
        Branch { bindings: SmallVec::new(), pending: [(s, t)].into_iter().collect(), sums: SmallVec::new(), fresh };
    SumUnifier { terms, budget, given: fresh, found: &mut found }.solve(branch)
}

/// A complete set of unifiers in which none is an instance of another.
pub(crate) fn minimal_unifiers(
    terms: &mut Terms,
    s: Term,
    t: Term,
    budget: &Budget,
) -> Result<Vec<Substitution>, Stop> {
    let fresh = fresh_variable(terms, &[s, t]);
    let mut variables = [terms.variables(s), terms.variables(t)].concat();
    variables.sort_unstable();
    variables.dedup();
    // The unifiers of two sums of variables and constants are minimal as they come.
    let is_elementary = [s, t].iter().all(|&side| {
        sum_operator(terms, side).is_some() && terms.args(side).iter().all(|&arg| terms.args(arg).is_empty())
    });
    let mut kept: Vec<Args> = Vec::new();
    each_unifier(terms, (s, t), fresh, budget, |terms, unifier| {
        let values: Args =
            variables.iter().map(|&variable| unifier.get(variable).unwrap_or(Term::var(variable))).collect();
        if !is_elementary {
            for other in &kept {
                if subsumes(terms, other, &values, budget)? {
                    return Ok(());
                }
            }
            for other in std::mem::take(&mut kept) {
                if !subsumes(terms, &values, &other, budget)? {
                    kept.push(other);
                }
            }
        }
        kept.push(values);
        budget.fit(terms.bytes() + kept.len() * (size_of::<Args>() + variables.len() * size_of::<(u32, Term)>()))
    })?;
    Ok(kept.iter().map(|values| without_gaps(terms, &variables, values, fresh)).collect())
}

fn subsumes(terms: &mut Terms, general: &[Term], special: &[Term], budget: &Budget) -> Result<bool, Stop> {
    budget.tick(general.len() as u64)?;
    let pairs = general.iter().copied().zip(special.iter().copied());
    Ok(pairs.clone().all(|(pattern, term)| terms.size(pattern) <= terms.size(term))
        && match_all(terms, &pairs.collect::<SmallVec<[_; 8]>>(), budget)?.is_some())
}

/// The unifier with these values, and with its new variables numbered consecutively from `fresh`.
fn without_gaps(terms: &mut Terms, variables: &[u32], values: &[Term], fresh: u32) -> Substitution {
    let mut new: Vec<u32> =
        values.iter().flat_map(|&value| terms.variables(value)).filter(|&variable| variable >= fresh).collect();
    new.sort_unstable();
    new.dedup();
    let renaming = new.into_iter().zip((fresh..).map(Term::var)).collect();
    let bound = variables.iter().zip(values).filter(|&(&variable, &value)| Term::var(variable) != value);
    bound.map(|(&variable, &value)| (variable, terms.substitute(value, &renaming))).collect()
}

type Equations = SmallVec<[(Term, Term); 6]>;

/// One alternative. No bound variable occurs in any of its terms.
#[derive(Clone)]
struct Branch {
    bindings: SmallVec<[(u32, Term); 8]>,
    pending: Equations,
    /// Equations between applications of one AC or C operator, which wait until no other is left.
    sums: Equations,
    fresh: u32,
}

struct SumUnifier<'a> {
    terms: &'a mut Terms,
    budget: &'a Budget,
    /// The variables below this are the problem's own.
    given: u32,
    found: &'a mut dyn FnMut(&mut Terms, Substitution) -> Result<(), Stop>,
}

/// Two sums without a common argument, and the minimal solutions of their equation.
struct Sums {
    op: Op,
    args: Args,
    basis: Vec<Solution>,
    /// For each argument, the last solution in which it is not zero.
    last_chance: Vec<usize>,
}

impl SumUnifier<'_> {
    fn solve(&mut self, mut branch: Branch) -> Result<(), Stop> {
        self.budget.fit(self.terms.bytes())?;
        if !self.simplify(&mut branch)? {
            return Ok(());
        }
        let Some((s, t)) = branch.sums.pop() else {
            return (self.found)(self.terms, branch.bindings.into_iter().collect());
        };
        let [left, right] = differences(self.terms, self.terms.args(s), self.terms.args(t));
        let Some(op) = self.terms.head(s) else { return Ok(()) };
        deep(|| match (&left[..], &right[..]) {
            ([], []) => self.solve(branch),
            ([], _) | (_, []) => Ok(()),
            ([_], _) | (_, [_]) => {
                branch.pending.push((self.terms.app(op, &left), self.terms.app(op, &right)));
                self.solve(branch)
            }
            (&[a, b], &[c, d]) if self.terms.signature().theory(op) == Theory::Commutative => {
                let mut crossed = branch.clone();
                branch.pending.extend([(a, c), (b, d)]);
                self.solve(branch)?;
                crossed.pending.extend([(a, d), (b, c)]);
                if a == b || c == d { Ok(()) } else { self.solve(crossed) }
            }
            _ => match self.sums(op, &left, &right)? {
                Some(sums) => self.choose(&branch, &sums, 0, &mut Vec::new(), &mut vec![0; sums.args.len()]),
                None => Ok(()),
            },
        })
    }

    /// Solves the equations that leave no choice. False if one has no solution.
    fn simplify(&mut self, branch: &mut Branch) -> Result<bool, Stop> {
        while let Some((s, t)) = branch.pending.pop() {
            self.budget.tick(1)?;
            if s == t {
                continue;
            }
            // Of two variables the later is bound, so that the problem's own stay where they can.
            let (s, t) = if t.as_var() > s.as_var() { (t, s) } else { (s, t) };
            let terms = &*self.terms;
            match (s.as_var(), terms.head(s)) {
                (Some(_), _) if terms.contains(t, s) => return Ok(false),
                (Some(variable), _) => self.bind(branch, variable, t)?,
                _ if !may_unify(terms, s, t) => return Ok(false),
                (_, Some(op)) if terms.signature().theory(op) != Theory::Free => branch.sums.push((s, t)),
                _ => branch.pending.extend(terms.args(s).iter().copied().zip(terms.args(t).iter().copied())),
            }
        }
        Ok(true)
    }

    fn bind(&mut self, branch: &mut Branch, variable: u32, value: Term) -> Result<(), Stop> {
        let (binding, mask) =
            ([(variable, value)].into_iter().collect(), self.terms.variable_mask(Term::var(variable)));
        let sides = branch.pending.iter_mut().chain(&mut branch.sums).flat_map(|(s, t)| [s, t]);
        for term in sides.chain(branch.bindings.iter_mut().map(|(_, value)| value)) {
            if self.terms.variable_mask(*term) & mask != 0 {
                self.budget.tick(u64::from(self.terms.size(*term).min(1 << 12)))?;
                *term = self.terms.substitute(*term, &binding);
            }
        }
        if variable < self.given {
            branch.bindings.push((variable, value));
        }
        Ok(())
    }

    /// The equation between two sums, unless some argument is zero in all its solutions.
    fn sums(&self, op: Op, left: &[Term], right: &[Term]) -> Result<Option<Sums>, Stop> {
        let (args, counts): (Args, Vec<u32>) = counted(left).chain(counted(right)).unzip();
        let (left, right) = counts.split_at(counted(left).count());
        // An argument that is not a variable is never a sum: it is one unit of one solution.
        let compatible = |i: usize, j: usize| {
            args[i].is_var() || args[j].is_var() || (i != j && may_unify(self.terms, args[i], args[j]))
        };
        let basis = basis(left, right, compatible, self.budget)?;
        let mut last_chance = vec![None; args.len()];
        for (index, solution) in basis.iter().enumerate() {
            solution.iter().for_each(|&(unknown, _)| last_chance[unknown] = Some(index));
        }
        Ok(last_chance.into_iter().collect::<Option<_>>().map(|last_chance| Sums { op, args, basis, last_chance }))
    }

    /// Goes on with each good set of solutions that has those `chosen` before `next`. `uses` says
    /// in how many of them each argument occurs.
    fn choose(
        &mut self,
        branch: &Branch,
        sums: &Sums,
        next: usize,
        chosen: &mut Vec<usize>,
        uses: &mut [u32],
    ) -> Result<(), Stop> {
        self.budget.tick(1)?;
        let Some(solution) = sums.basis.get(next) else {
            let branch = self.instantiate(branch, sums, chosen)?;
            return self.solve(branch);
        };
        let unknowns = solution.iter().map(|&(unknown, _)| unknown);
        if unknowns.clone().all(|unknown| uses[unknown] > 0 || sums.last_chance[unknown] > next) {
            deep(|| self.choose(branch, sums, next + 1, chosen, uses))?;
        }
        if unknowns.clone().all(|unknown| uses[unknown] == 0 || sums.args[unknown].is_var()) {
            chosen.push(next);
            unknowns.clone().for_each(|unknown| uses[unknown] += 1);
            deep(|| self.choose(branch, sums, next + 1, chosen, uses))?;
            unknowns.for_each(|unknown| uses[unknown] -= 1);
            chosen.pop();
        }
        Ok(())
    }

    /// The branch in which each argument is the sum that the chosen solutions give it.
    fn instantiate(&mut self, branch: &Branch, sums: &Sums, chosen: &[usize]) -> Result<Branch, Stop> {
        let (mut branch, mut values) = (branch.clone(), vec![Args::new(); sums.args.len()]);
        for solution in chosen.iter().map(|&index| &sums.basis[index]) {
            let rigid = solution.iter().map(|&(unknown, _)| sums.args[unknown]).find(|arg| !arg.is_var());
            let unit = rigid.unwrap_or_else(|| {
                branch.fresh += 1;
                Term::var(branch.fresh - 1)
            });
            for &(unknown, copies) in solution {
                self.budget.tick(u64::from(copies))?;
                values[unknown].extend(std::iter::repeat_n(unit, copies as usize));
            }
        }
        for (&arg, value) in sums.args.iter().zip(&values).rev() {
            branch.pending.push((arg, self.terms.app(sums.op, value)));
        }
        Ok(branch)
    }
}

/// A quick test that two different applications pass if they unify.
fn may_unify(terms: &Terms, s: Term, t: Term) -> bool {
    let could_grow_to = |small: Term, large: Term| !terms.is_ground(large) || terms.size(small) <= terms.size(large);
    terms.head(s) == terms.head(t)
        && !(terms.is_ground(s) && terms.is_ground(t))
        && could_grow_to(s, t)
        && could_grow_to(t, s)
}
