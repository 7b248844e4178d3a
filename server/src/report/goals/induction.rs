//! Inductive proofs as text and as JSON: the lemmas, each with a name, and then the goal, each by its cases.

use std::fmt::Write;

use revels_engine::proof::{Argument, Claim, Induction, Measure, Reason};
use revels_engine::sorts::Sorts;
use revels_engine::{Condition, Equation, Lemma, Term, Test};

use super::names::{Namer, Names};
use super::proof::{chain, with_lemmas};
use super::{Account, TRUST, Writer};
use crate::print::{Json, Printer};

/// One claim of a proof, to be written.
struct Part<'a> {
    writer: &'a Writer<'a>,
    namer: &'a Namer<'a>,
    proof: &'a Induction,
    place: usize,
}

impl Writer<'_> {
    pub(super) fn induction(&self, proof: &Induction) -> Account {
        let (namer, mut account) = (Namer::new(self.spec, self.terms, proof.sorts.clone().into()), Account::default());
        for (place, rule) in self.auxiliary_rules(proof).enumerate() {
            let word = if place == 0 { "define" } else { "" };
            let _ = writeln!(account.body, "{word:6} {}", namer.proposition(&self.printer, rule, &[]));
        }
        for (place, claim) in proof.claims.iter().enumerate() {
            let part = Part { writer: self, namer: &namer, proof, place };
            let (names, body) = (part.names(), &mut account.body);
            let method = method(&part.printer(&names), claim);
            if place + 1 == proof.claims.len() {
                account.headline = format!("it holds for all ground terms, {method}{}", with_lemmas(place));
                let _ = writeln!(body, "proof, {method}");
            } else {
                let _ = writeln!(body, "{}: {}, {method}", part.name(place), statement(&part.printer(&names), claim));
            }
            part.text(body, 1, &names, &claim.argument);
        }
        if proof.sorts.are_inferred() {
            let _ = writeln!(account.body, "assuming the sorts {}", self.sorts(proof).join("; "));
        }
        account.headline += if proof.trusted { TRUST } else { "" };
        account
    }

    /// The rules of the operators that the proof defines for its lemmas.
    pub(super) fn auxiliary_rules(&self, proof: &Induction) -> impl Iterator<Item = Equation> {
        let is_auxiliary =
            |rule: &Equation| self.terms.head(rule.lhs).is_some_and(|op| proof.auxiliaries.contains(&op));
        proof.rules.iter().copied().filter(is_auxiliary)
    }

    pub(super) fn claims_json(&self, proof: &Induction) -> Json {
        let namer = Namer::new(self.spec, self.terms, proof.sorts.clone().into());
        Json::array(proof.claims.iter().enumerate().map(|(place, claim)| {
            let part = Part { writer: self, namer: &namer, proof, place };
            let (names, named) = (part.names(), Json::of(part.name(place)));
            let printer = part.printer(&names);
            let json = proposition_json(&printer, claim.equation, &claim.premises).with("name", named);
            json.with("method", Json::of(method(&printer, claim))).with("proof", part.json(&names, &claim.argument))
        }))
    }

    /// The sorts that the claims' variables range over, each with its constructors.
    pub(super) fn sorts(&self, proof: &Induction) -> Vec<String> {
        let (sorts, mut shown): (&Sorts, _) = (&proof.sorts, Vec::new());
        let profiles = |sort| sorts.constructors(sort).iter().filter_map(|&op| sorts.profile(op));
        let mut pending: Vec<_> =
            proof.claims.iter().rev().flat_map(|claim| claim.variables.iter().rev().copied()).collect();
        while let Some(instance) = pending.pop() {
            let sort = profiles(instance).next().map_or(instance, |profile| profile.result);
            pending.extend(sorts.arguments(instance));
            if !shown.contains(&sort) && !sorts.is_variable(sort) {
                shown.push(sort);
                pending.extend(profiles(sort).flat_map(|profile| &profile.args));
            }
        }
        let constructor = |&op| {
            let args: Vec<&str> =
                sorts.profile(op).into_iter().flat_map(|profile| &profile.args).map(|&arg| sorts.name(arg)).collect();
            self.printer.name(self.terms.signature().name(op))
                + &if args.is_empty() { String::new() } else { format!("({})", args.join(", ")) }
        };
        let described = |sort| match sorts.constructors(sort) {
            [] => format!("{} = any values", sorts.name(sort)),
            ops => format!("{} = {}", sorts.name(sort), ops.iter().map(constructor).collect::<Vec<_>>().join(" | ")),
        };
        shown.into_iter().map(described).collect()
    }
}

impl Part<'_> {
    fn names(&self) -> Names {
        let claim = &self.proof.claims[self.place];
        self.namer.of_claim(claim, claim.goal.map(|goal| self.writer.goals[goal]))
    }

    fn printer(&self, names: &Names) -> Printer<'_> {
        self.writer.printer.clone().with_names(names.iter().map(|(name, _)| name.clone()))
    }

    /// What a claim is called. A goal that serves as a lemma keeps its label.
    fn name(&self, place: usize) -> String {
        let goal = self.proof.claims[place].goal.map(|goal| self.writer.goals[goal]);
        match goal.and_then(|goal| self.writer.spec.label(&goal.stated)) {
            _ if place + 1 == self.proof.claims.len() => "the goal".to_owned(),
            Some(label) => format!("lemma {} [{label}]", place + 1),
            None => format!("lemma {}", place + 1),
        }
    }

    fn reason(&self, reason: Reason) -> String {
        let (Writer { spec, terms, printer, .. }, claim) = (self.writer, &self.proof.claims[self.place]);
        match reason {
            Reason::Rule(rule) => match (self.proof.origins[rule], self.proof.rules[rule]) {
                (Some(axiom), _) => self.writer.axiom(axiom),
                (_, rule) if spec.problem.branching.is_some_and(|way| terms.head(rule.lhs) == Some(way.op)) => {
                    "the value of the condition".to_owned()
                }
                (_, rule) if terms.head(rule.lhs).is_some_and(|op| self.proof.auxiliaries.contains(&op)) => {
                    "definition".to_owned()
                }
                (_, rule) => format!("the rule {}", self.namer.over(printer, &rule.sides()).rule(rule)),
            },
            Reason::Claim(used) if used == self.place => "the hypothesis".to_owned(),
            Reason::Claim(used) => self.name(used),
            Reason::Regrouping => {
                let mut places = claim.laws.clone();
                places.sort_unstable();
                let numbers: Vec<String> = places.iter().map(|place| (place + 1).to_string()).collect();
                format!("regrouping, with lemma{} {}", if numbers.len() == 1 { "" } else { "s" }, numbers.join(", "))
            }
            _ if claim.premises.is_empty() => "this case".to_owned(),
            _ => "what is known here".to_owned(),
        }
    }

    fn text(&self, out: &mut String, depth: usize, names: &Names, of: &Argument) {
        let (printer, indent) = (self.printer(names), "  ".repeat(depth));
        let steps = |out: &mut String, depth, steps| chain(out, depth, &printer, steps, |reason| self.reason(reason));
        match of {
            Argument::Chain(own) => steps(out, depth, own),
            Argument::Absurd(own) => {
                steps(out, depth, own);
                let _ = writeln!(out, "{indent}so this case cannot arise");
            }
            Argument::Cases { on, cases } => {
                for (pattern, inner) in cases {
                    let names = self.namer.in_case(names, *on, *pattern);
                    let _ =
                        writeln!(out, "{indent}case {} = {}", printer.term(*on), self.printer(&names).term(*pattern));
                    self.text(out, depth + 1, &names, inner);
                }
            }
            Argument::Comparison { sides, equal, different } => {
                for (sign, inner) in [("=", equal), ("!=", different)] {
                    let _ =
                        writeln!(out, "{indent}case {} {sign} {}", printer.term(sides.lhs), printer.term(sides.rhs));
                    self.text(out, depth + 1, names, inner);
                }
            }
            Argument::Given { shown, then } => {
                for own in shown {
                    let fact = printer.condition(Condition::new(own.start, own.end(), Test::Equal));
                    match own.steps[..] {
                        [] => {}
                        [step] if step.by == Reason::Case => {}
                        [step] => _ = writeln!(out, "{indent}we have {fact}    by {}", self.reason(step.by)),
                        _ => {
                            let _ = writeln!(out, "{indent}we have {fact}, since");
                            steps(out, depth + 1, own);
                        }
                    }
                }
                self.text(out, depth, names, then);
            }
            _ => {}
        }
    }

    fn json(&self, names: &Names, of: &Argument) -> Json {
        let printer = self.printer(names);
        let steps = |chain: &Lemma<Reason>| {
            let reasons = Json::of(chain.steps.iter().map(|step| self.reason(step.by)).collect::<Vec<_>>());
            Json::object([("chain", Json::array(chain.terms().map(|term| printer.json(term)))), ("by", reasons)])
        };
        match of {
            Argument::Chain(chain) => steps(chain),
            Argument::Absurd(chain) => steps(chain).with("absurd", Json::of(true)),
            Argument::Cases { on, cases } => {
                let case = |(pattern, inner): &(Term, Argument)| {
                    let names = self.namer.in_case(names, *on, *pattern);
                    self.json(&names, inner).with("pattern", self.printer(&names).json(*pattern))
                };
                Json::object([("on", printer.json(*on)), ("cases", Json::array(cases.iter().map(case)))])
            }
            Argument::Comparison { sides, equal, different } => Json::object([
                ("compare", printer.rule_json(*sides)),
                ("equal", self.json(names, equal)),
                ("different", self.json(names, different)),
            ]),
            Argument::Given { shown, then } => {
                self.json(names, then).with("given", Json::array(shown.iter().map(steps)))
            }
            _ => Json::of(()),
        }
    }
}

/// An equation, with its premises if it has any.
pub(super) fn proposition_json(printer: &Printer, equation: Equation, premises: &[Condition]) -> Json {
    let printer = printer.clone().over(&together(equation, premises));
    let premise =
        |one: &Condition| printer.rule_json(one.equation).with("equal", Json::of(one.test != Test::Different));
    let json = printer.rule_json(equation);
    if premises.is_empty() { json } else { json.with("premises", Json::array(premises.iter().map(premise))) }
}

/// The sides of an equation and of its premises.
pub(super) fn together(equation: Equation, premises: &[Condition]) -> Vec<Term> {
    equation.sides().into_iter().chain(premises.iter().flat_map(|premise| premise.equation.sides())).collect()
}

fn statement(printer: &Printer, claim: &Claim) -> String {
    let assumed = &together(claim.equation, &claim.premises)[2..];
    let is_apart = |side: &Term| side.is_var() && assumed.iter().all(|&term| !printer.terms().contains(term, *side));
    if claim.premises.is_empty() || !claim.equation.sides().iter().all(is_apart) {
        return printer.proposition(claim.equation, &claim.premises);
    }
    format!(
        "never {}",
        claim.premises.iter().map(|&premise| printer.condition(premise)).collect::<Vec<_>>().join(" and ")
    )
}

fn method(printer: &Printer, claim: &Claim) -> String {
    let mut argument = &claim.argument;
    while let Argument::Given { then, .. } = argument {
        argument = then;
    }
    match (&claim.measure, argument) {
        (Measure::Call(call), _) => format!("by induction along the recursion of {}", printer.term(*call)),
        (Measure::Size(measured), _) if !measured.is_empty() => {
            let names: Vec<_> = measured.iter().map(|&x| printer.variable(x)).collect();
            format!("by induction on {}", names.join(" and "))
        }
        (_, Argument::Chain(_) | Argument::Absurd(_)) => "by rewriting".to_owned(),
        _ => "by cases".to_owned(),
    }
}
