//! The checker must refuse true evidence once it has been spoilt, and evidence made up for false claims.

use super::statement;
use crate::certificate::{Family, Saturated, TotalOrder};
use crate::ordering::Fact;
use crate::proof::{Goal, Quantifier};
use crate::samples::{equation, term};
use crate::{Budget, Refusal, check};

#[test]
fn a_saturation_is_refused_once_spoilt() {
    let laws = ["p(x,y) = p(y,x)", "p(p(x,y),z) = p(x,p(y,z))", "p(x,p(y,z)) = p(y,p(x,z))"];
    let separate_with = |kept: &[usize], goal: &str, least: &str, has_constructors: bool| {
        let mut terms = crate::Terms::default();
        let [_, _, _, least] = ["least", "a", "b", least].map(|name| term(&mut terms, name));
        let (all, goal) = (laws.map(|law| equation(&mut terms, law)), equation(&mut terms, goal));
        let order = TotalOrder { ranks: Vec::new(), family: Family::KnuthBendix { weightless: None } };
        let evidence = Saturated {
            terms: terms.clone(),
            definitions: Vec::new(),
            equations: kept.iter().map(|&place| all[place]).collect(),
            order,
            least,
            constants: Vec::new(),
        };
        let mut problem = crate::samples::problem(&mut terms, &laws[..2]);
        if has_constructors {
            problem.ordering.registry.add(Fact::Constructor(terms.signature().find("a").unwrap())).unwrap();
        }
        check::separated(
            &mut terms,
            statement(&problem, Goal::new(goal, Quantifier::Universal)),
            evidence,
            &Budget::default(),
        )
        .map(drop)
    };
    let separate = |kept: &[usize], goal: &str, least: &str| separate_with(kept, goal, least, false);
    assert_eq!(separate(&[0, 1, 2], "p(a,a) = p(a,b)", "least"), Ok(()));
    // Where `a` is the only value, `b` stands for it.
    assert!(matches!(separate_with(&[0, 1, 2], "p(a,a) = p(a,b)", "least", true), Err(Refusal::NotApart(_))));
    assert!(matches!(separate(&[0, 1, 2], "p(b,p(a,a)) = p(a,p(b,a))", "least"), Err(Refusal::NotApart(_))));
    assert!(matches!(separate(&[0, 1, 2], "p(x,y) = p(y,x)", "least"), Err(Refusal::NotApart(_))));
    assert!(matches!(separate(&[0, 1], "p(b,p(a,b)) = p(a,p(b,b))", "least"), Err(Refusal::NotJoinable(_))));
    assert!(matches!(separate(&[1], "p(a,b) = p(b,a)", "least"), Err(Refusal::NotJoinable(_))));
    assert_eq!(separate(&[0, 1, 2], "p(a,a) = p(a,b)", "b"), Err(Refusal::NotAnOrdering));
}
