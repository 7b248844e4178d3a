//! The weighted path order with partial status (Yamada, Kusakari and Sakabe 2015). Without weights it is the
//! lexicographic path order on filtered terms.

use rustc_hash::FxHashMap;

use super::Comparison::{self, AtLeast, Greater, Unknown};
use super::polynomials;
use crate::certificate::termination::{Linear, PathOrder, Status};
use crate::term::{Args, deep};
use crate::{Budget, Equation, Signature, Stop, Term, Terms};

pub(super) fn is_admissible(signature: &Signature, order: &PathOrder) -> bool {
    order.weights.as_ref().is_none_or(|weights| polynomials::is_admissible(signature, weights))
        && order.statuses.iter().all(|(&op, status)| {
            let exists = |at: usize| op.index() < signature.len() && at < signature.arity(op);
            // A term must weigh at least as much as each argument that is compared.
            let outweighs = |at: usize| {
                let covers = |linear: &Linear| linear.constant >= 0 && linear.coefficients[at] > 0;
                let weights = order.weights.as_ref();
                weights.is_none_or(|weights| weights.functions.get(&op).is_some_and(|f| f.iter().any(covers)))
            };
            // One that stands for an argument must weigh just as much.
            let projects = |at: usize| {
                let coefficients = (0..signature.arity(op)).map(|own| u32::from(own == at)).collect();
                let projection = vec![Linear { constant: 0, coefficients }];
                order.weights.as_ref().is_none_or(|weights| weights.functions.get(&op) == Some(&projection))
            };
            match status {
                Status::Collapsed(at) => exists(*at) && projects(*at),
                Status::Kept { arguments, .. } => arguments.iter().all(|&at| exists(at) && outweighs(at)),
            }
        })
}

pub(super) fn compare(terms: &Terms, order: &PathOrder, rule: Equation, budget: &Budget) -> Result<Comparison, Stop> {
    Comparer { terms, order, budget, known: FxHashMap::default() }.compare(rule.lhs, rule.rhs)
}

struct Comparer<'a> {
    terms: &'a Terms,
    order: &'a PathOrder,
    budget: &'a Budget,
    known: FxHashMap<(Term, Term), Comparison>,
}

/// A term as the order sees it.
enum View {
    Variable(Term),
    Application(usize, Args),
}

impl Comparer<'_> {
    fn view(&self, mut term: Term) -> Option<View> {
        while let Some(op) = self.terms.head(term) {
            let all = self.terms.args(term);
            match self.order.statuses.get(&op)? {
                Status::Collapsed(at) => term = all[*at],
                Status::Kept { precedence, arguments } => {
                    return Some(View::Application(*precedence, arguments.iter().map(|&at| all[at]).collect()));
                }
            }
        }
        Some(View::Variable(term))
    }

    fn compare(&mut self, s: Term, t: Term) -> Result<Comparison, Stop> {
        self.budget.tick(2)?;
        if let Some(&known) = self.known.get(&(s, t)) {
            return Ok(known);
        }
        let by_weight = match &self.order.weights {
            Some(weights) => polynomials::compare(self.terms, weights, Equation::new(s, t), self.budget)?,
            None => AtLeast,
        };
        let comparison = if by_weight == AtLeast { deep(|| self.by_path(s, t))? } else { by_weight };
        self.known.insert((s, t), comparison);
        Ok(comparison)
    }

    fn by_path(&mut self, s: Term, t: Term) -> Result<Comparison, Stop> {
        let Some((left, right)) = self.view(s).zip(self.view(t)) else { return Ok(Unknown) };
        let (f, ss) = match (left, &right) {
            (View::Application(f, ss), _) => (f, ss),
            (View::Variable(x), View::Variable(y)) if x == *y => return Ok(AtLeast),
            (View::Variable(_), View::Application(0, ts)) if ts.is_empty() => return Ok(AtLeast),
            (View::Variable(_), _) => return Ok(Unknown),
        };
        for &argument in &ss {
            if self.compare(argument, t)? >= AtLeast {
                return Ok(Greater);
            }
        }
        let View::Application(g, ts) = right else { return Ok(Unknown) };
        for &argument in &ts {
            if self.compare(s, argument)? < Greater {
                return Ok(Unknown);
            }
        }
        if f == g {
            for (&a, &b) in ss.iter().zip(&ts) {
                let comparison = self.compare(a, b)?;
                if comparison != AtLeast {
                    return Ok(comparison);
                }
            }
        }
        Ok(match (f, ss.len()).cmp(&(g, ts.len())) {
            std::cmp::Ordering::Greater => Greater,
            std::cmp::Ordering::Equal => AtLeast,
            std::cmp::Ordering::Less => Unknown,
        })
    }
}
