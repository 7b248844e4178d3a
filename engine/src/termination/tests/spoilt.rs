//! For each processor, a proof that uses it, spoilt in that step alone. The checker must blame that step.

use std::collections::BTreeMap;

use super::programs::{DIV, DOWN, EQ, LE, MINUS, RANGE, TOYAMA};
use super::*;
use crate::certificate::termination::*;
use crate::check::termination::processors::replaced;
use crate::check::termination::tree::{certified, statement};
use crate::termination::orders::{Maxima, Ranges, Template};
use crate::termination::search::Search;
use crate::termination::strategy::{QUICK, Round, Stage};
use crate::{Op, Ordering, Refusal};

struct Proved(Terms, TerminationProof);

/// A proof with these stages on pairs, after the graph.
fn proved(parts: &[&[&str]], strategy: Strategy, on_rules: &'static [Stage], on_pairs: &[Stage]) -> Proved {
    let ((terms, rules), mut memo) = (rules(&parts.concat()), Memo::default());
    let mut search = Search::new(&terms, &rules, &mut memo, false);
    let root = statement(&mut search.terms, &terms, &rules, &[], strategy);
    let round =
        Round { rules: on_rules, pairs: [&[Stage::Graph], on_pairs].concat().leak(), steps: 5_000_000, ..QUICK };
    let tree = search.solve(root, &round, 0, &Budget::default());
    let proof = TerminationProof {
        tree,
        strategy,
        terms: search.terms.into(),
        ..TerminationProof::by_ordering(&terms, &rules, Ordering::default())
    };
    assert_eq!(certified(&terms, proof.clone(), &Budget::default()).err(), None, "{parts:?}");
    Proved(terms, proof)
}

fn by_pairs(parts: &[&[&str]], stages: &[Stage]) -> Proved {
    proved(parts, Strategy::Any, &[Stage::DependencyPairs], stages)
}

impl Proved {
    /// Spoils the first node for which `spoil` says so.
    #[track_caller]
    fn refuses(&self, blamed: &'static str, spoil: impl Fn(&mut Tree) -> bool) -> &Self {
        fn first(tree: &mut Tree, spoil: &impl Fn(&mut Tree) -> bool) -> bool {
            spoil(tree) || tree.children.iter_mut().any(|child| first(child, spoil))
        }
        let mut proof = self.1.clone();
        assert!(first(&mut proof.tree, &spoil), "the proof has no such step");
        assert_eq!(certified(&self.0, proof, &Budget::default()).err(), Some(Refusal::BadProcessor(blamed)));
        self
    }
}

/// Drops the last strict rule of the first child, if the node has the processor.
macro_rules! losing_one {
    ($processor:pat) => {
        |node: &mut Tree| {
            matches!(node.processor, $processor)
                && node.children.first_mut().is_some_and(|child| child.problem.strict.pop().is_some())
        }
    };
}

/// Changes the parameters of the processor, if the node has it.
macro_rules! changing {
    ($processor:pat => $change:expr) => {
        |node: &mut Tree| match &mut node.processor {
            $processor => {
                $change;
                true
            }
            _ => false,
        }
    };
}

/// Claims another processor, with this child, at the first node of pairs.
fn claiming(processor: Processor, child: impl Fn(&Subproblem) -> Subproblem) -> impl Fn(&mut Tree) -> bool {
    move |node| {
        let is_chosen = node.problem.level == Level::Pairs;
        if is_chosen {
            (node.processor, node.children) = (processor.clone(), vec![Tree::leaf(child(&node.problem))]);
        }
        is_chosen
    }
}

const RANGES: Ranges = Ranges { coefficient: 2, constant: (0, 2), value: 9 };
const LINEAR: Stage = Stage::Orders(&[Template::Polynomials(Maxima::None, RANGES)]);

#[test]
fn the_frame() {
    by_pairs(&[MINUS, DIV], &[Stage::Subterm, LINEAR])
        .refuses("the statement of the rules", |root| root.problem.strict.pop().is_some())
        .refuses("the statement of the rules", |root| {
            root.problem.redexes = root.problem.strict.iter().map(|rule| rule.equation.lhs).collect();
            true
        })
        .refuses("a part left open", changing!(own @ Processor::Subterm { .. } => *own = Processor::Open))
        .refuses("the claim that nothing is left", |root| {
            (root.processor, root.children) = (Processor::Empty, Vec::new());
            true
        })
        .refuses("the ordering", |root| {
            (root.processor, root.children) = (Processor::Ordering(Box::default()), Vec::new());
            true
        })
        .refuses("the step to dependency pairs", losing_one!(Processor::DependencyPairs { .. }))
        .refuses("the step to dependency pairs", changing!(Processor::DependencyPairs { marks } => marks.pop_last()))
        .refuses("the dependency graph", changing!(Processor::Graph { components } => components.reverse()))
        .refuses("the dependency graph", changing!(Processor::Graph { components } => components[0].1 = false))
        .refuses("the dependency graph", |node| {
            matches!(node.processor, Processor::Graph { .. }) && node.children.pop().is_some()
        });
    let Proved(terms, proof) = proved(&[TOYAMA], Strategy::Innermost, &[Stage::DependencyPairs], &[]);
    assert!(
        crate::check::termination::terminates(&terms, &proof.rules, Strategy::Any, &proof, &Budget::default()).is_err()
    );
}

#[test]
fn subterms() {
    let ackermann = ["a(s(x),0) -> a(x,s(0))", "a(s(x),s(y)) -> a(x,a(s(x),y))"];
    by_pairs(&[&ackermann], &[Stage::Subterm])
        .refuses("the subterm criterion", losing_one!(Processor::Subterm { .. }))
        .refuses(
            "the subterm criterion",
            changing!(Processor::Subterm { projection } => projection.values_mut().for_each(|at| *at = 1)),
        );
    by_pairs(&[&["f(s(x),y) -> f(y,x)"]], &[Stage::SizeChange])
        .refuses("size change", changing!(Processor::SizeChange { graphs } => graphs[0].pop()))
        .refuses(
            "size change",
            changing!(Processor::SizeChange { graphs } => graphs[0].iter_mut().for_each(|arc| arc.is_strict = true)),
        )
        .refuses("size change", changing!(Processor::SizeChange { graphs } => graphs.clear()));
}

fn each<T>(functions: &mut BTreeMap<Op, T>, change: impl Fn(&mut T)) {
    functions.values_mut().for_each(change);
}

#[test]
fn reduction_pairs() {
    use ReductionPair as Order;
    let blamed = "a reduction pair";
    let with = |template: Template| by_pairs(&[MINUS, DIV], &[Stage::Subterm, Stage::Orders(vec![template].leak())]);
    with(Template::Polynomials(Maxima::None, RANGES))
        .refuses(blamed, changing!(Processor::ReductionPair { order: Order::Polynomials(own), .. } => each(&mut own.functions, |f| f[0].constant = 0)))
        .refuses(blamed, changing!(Processor::ReductionPair { usable: Some(usable), .. } => usable.pop()))
        .refuses(blamed, |node| {
            // The order is not monotone, since `minus` must not count its second argument.
            let is_chosen = matches!(node.processor, Processor::ReductionPair { .. });
            is_chosen.then(|| node.children[0].problem.weak = node.problem.weak[..3].into()).is_some()
        });
    for semiring in [Semiring::Natural, Semiring::Arctic] {
        with(Template::Matrices(semiring, 2, RANGES))
            .refuses(
                blamed,
                changing!(Processor::ReductionPair { order: Order::Matrices(own), .. } => each(&mut own.functions, |f| {
                    std::iter::once(&mut f.constant).chain(&mut f.coefficients).for_each(|part| part.fill(None));
                })),
            )
            .refuses(
                blamed,
                changing!(Processor::ReductionPair { order: Order::Matrices(own), .. } => own.dimension = 1),
            );
    }
    with(Template::PathOrder(None)).refuses(
        blamed,
        changing!(Processor::ReductionPair { order: Order::PathOrder(own), .. } => {
            each(&mut own.statuses, |status| *status = Status::Kept { precedence: 0, arguments: Vec::new() });
        }),
    );
    with(Template::PathOrder(Some((Maxima::None, RANGES)))).refuses(
        blamed,
        changing!(Processor::ReductionPair { order: Order::PathOrder(own), .. } => {
            each(&mut own.statuses, |status| *status = Status::Collapsed(0));
        }),
    );
    let distributes = ["m(x,p(y,z)) -> p(m(x,y),m(x,z))"];
    proved(&[&distributes], Strategy::Any, &[Stage::MonotoneOrders(&[Template::Products(false, RANGES)])], &[])
        .refuses(
            blamed,
            changing!(Processor::ReductionPair { order: Order::Products(own), .. } => {
                each(&mut own.functions, |f| f.retain(|monomial| monomial.factors.len() < 2));
            }),
        );
}

#[test]
fn innermost_steps() {
    let innermost = |problem: &Subproblem| Subproblem {
        redexes: problem.weak.iter().map(|rule| rule.equation.lhs).collect(),
        ..problem.clone()
    };
    // Toyama's rules are not locally confluent, and in the others a rule overlaps a pair.
    for texts in
        [&["f(a,b,s(x)) -> f(a,b,x)", TOYAMA[1], TOYAMA[2]][..], &["f(g(s(x))) -> f(g(x))", "g(x) -> a", "f(a) -> a"]]
    {
        by_pairs(&[texts], &[LINEAR, Stage::Orders(&[Template::Matrices(Semiring::Natural, 2, RANGES)])])
            .refuses("the switch to innermost", claiming(Processor::Innermost { steps: 4 }, innermost));
    }
    by_pairs(&[MINUS, DIV], &[Stage::Subterm, Stage::Innermost, Stage::UsableRules, LINEAR])
        .refuses("the restriction to usable rules", |node| {
            (node.processor == Processor::UsableRules).then(|| node.children[0].problem.weak = [].into()).is_some()
        });
    by_pairs(&[MINUS], &[Stage::Subterm]).refuses(
        "the restriction to usable rules",
        claiming(Processor::UsableRules, |problem| Subproblem { weak: [].into(), ..problem.clone() }),
    );
}

#[test]
fn transformations() {
    let stages = [Stage::Subterm, Stage::Innermost, Stage::UsableRules, Stage::Transformations];
    by_pairs(&[MINUS, EQ, DOWN], &stages).refuses("narrowing", losing_one!(Processor::Narrowing { .. }));
    by_pairs(&[&["f(x,y,z) -> g(x,y,z)", "g(a,b,x) -> f(x,x,x)"]], &stages)
        .refuses("instantiation", losing_one!(Processor::Instantiation { .. }));
    by_pairs(&[&["f(s(x)) -> f(p(s(x)))", "p(s(x)) -> x"]], &stages)
        .refuses("the rewriting of a pair", losing_one!(Processor::Rewriting { .. }))
        .refuses("the rewriting of a pair", changing!(Processor::Rewriting { position, .. } => *position = 0));
    let without = |problem: &Subproblem| replaced(problem, 0, &[]);
    // Here the pair follows itself with no step between.
    by_pairs(&[&["f(s(x)) -> f(x)"]], &[Stage::Subterm])
        .refuses("narrowing", claiming(Processor::Narrowing { pair: 0, position: 0 }, without))
        .refuses("instantiation", claiming(Processor::ForwardInstantiation { pair: 0, usable: None }, without));
}

#[test]
fn ranking_functions() {
    let blamed = "the ranking function";
    by_pairs(&[LE, RANGE], &[Stage::Subterm, Stage::Innermost, Stage::UsableRules, Stage::Ranking])
        .refuses(blamed, changing!(Processor::Ranking(own) => each(&mut own.ranks, |rank| rank.coefficients.iter_mut().for_each(|c| *c = (*c).min(0)))))
        .refuses(blamed, changing!(Processor::Ranking(own) => each(&mut own.ranks, |rank| rank.coefficients.iter_mut().for_each(|c| *c = -*c))))
        .refuses(blamed, changing!(Processor::Ranking(own) => own.model.retain(|_, f| !matches!(f, Expression::IfAtMost(_)))))
        .refuses(blamed, changing!(Processor::Ranking(own) => each(&mut own.model, |f| if let Expression::IfAtMost(parts) = f { parts.swap(0, 1) })))
        .refuses(blamed, losing_one!(Processor::Ranking(_)));
}

#[test]
fn bounds_in_a_model() {
    let square = ["p(0,y) -> y", "p(s(x),y) -> s(p(x,y))", "m(0,y) -> 0", "m(s(x),y) -> p(y,m(x,y))"];
    let root = ["root(x,y) -> k(le(m(x,x),y),x,y)", "k(true,x,y) -> root(s(x),y)"];
    fn each_bound(function: &mut Expression, change: &impl Fn(Box<Expression>) -> Expression) {
        match function {
            Expression::AtLeast(bound) => *function = change(bound.clone()),
            Expression::IfAtMost(parts) => parts[2..].iter_mut().for_each(|branch| each_bound(branch, change)),
            _ => {}
        }
    }
    let changes: [fn(Box<Expression>) -> Expression; 4] = [
        |bound| *bound,
        Expression::AtMost,
        |bound| Expression::AtLeast(Box::new(Expression::Sum(Box::new([*bound, Expression::Constant(1)])))),
        |bound| Expression::Sum(Box::new([Expression::AtLeast(bound), Expression::Constant(1)])),
    ];
    let proof =
        by_pairs(&[LE, &square, &root], &[Stage::Subterm, Stage::Innermost, Stage::UsableRules, Stage::Ranking]);
    for change in changes {
        proof.refuses(
            "the ranking function",
            changing!(Processor::Ranking(own) => each(&mut own.model, |function| each_bound(function, &change))),
        );
    }
}

#[test]
fn a_collapsed_operator_adds_no_weight() {
    let rules = ["f(s(x)) -> f(p(x))", "p(x) -> x", "p(s(x)) -> s(p(x))"];
    let weighted = Stage::Orders(&[Template::PathOrder(Some((Maxima::None, Ranges { constant: (0, 0), ..RANGES })))]);
    by_pairs(&[&rules], &[Stage::Subterm, weighted]).refuses(
        "a reduction pair",
        changing!(Processor::ReductionPair { order: ReductionPair::PathOrder(own), .. } => {
            let (op, _) = own.statuses.iter().find(|(_, status)| matches!(status, Status::Kept { arguments, .. } if arguments.len() == 1)).unwrap();
            own.weights.as_mut().unwrap().functions.get_mut(op).unwrap()[0].constant = 1;
            own.statuses.insert(*op, Status::Collapsed(0));
        }),
    );
}

#[test]
fn modules() {
    const CHOICE: &[&str] = &["c -> d", "c -> e"];
    let blamed = "the split into modules";
    proved(&[MINUS, CHOICE], Strategy::Any, &[Stage::Modules(&QUICK)], &[])
        .refuses(blamed, losing_one!(Processor::Modules))
        .refuses(blamed, |root| {
            // `minus(x, 0) -> x` gives just a variable.
            root.children.reverse();
            true
        })
        .refuses(blamed, |root| {
            let shared = root.children[0].problem.strict.remove(1);
            root.children[1].problem.strict.push(shared);
            true
        });
}

#[test]
fn uncurrying() {
    let map = ["a(a(map,z),nil) -> nil", "a(a(map,z),a(a(cons,x),y)) -> a(a(cons,a(z,x)),a(a(map,z),y))"];
    proved(&[&map], Strategy::Any, &[Stage::Uncurrying, Stage::DependencyPairs], &[Stage::Subterm])
        .refuses("uncurrying", losing_one!(Processor::Uncurrying { .. }))
        .refuses(
            "uncurrying",
            changing!(Processor::Uncurrying { apply, applied } => each(applied, |wider| wider[0] = *apply)),
        );
}

#[test]
fn match_bounds() {
    let blamed = "the bound on heights";
    proved(&[&["f(f(x)) -> f(g(f(x)))"]], Strategy::Any, &[Stage::Bounds], &[])
        .refuses(blamed, changing!(Processor::Bounds(own) => own.inclusions.pop()))
        .refuses(blamed, changing!(Processor::Bounds(own) => own.transitions.clear()))
        .refuses(blamed, changing!(Processor::Bounds(own) => own.transitions.iter_mut().for_each(|t| t.height = 0)));
    proved(&[&["f(x) -> g(x,x)"]], Strategy::Any, &[Stage::Bounds], &[])
        .refuses(blamed, changing!(Processor::Bounds(own) => own.is_roof = false));
}
