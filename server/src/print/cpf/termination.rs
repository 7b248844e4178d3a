//! A proof tree of termination, in CPF.

use revels_engine::termination::TerminationProof;
use revels_engine::termination::evidence::{Automaton, Level, Processor, Subproblem, Traced, Tree};
use revels_engine::{Term, Terms};

use super::{Inexpressible, Writer};

/// What is still to be written, inside so many open elements.
enum Task<'p> {
    Tree(&'p Tree),
    /// A component of a problem's graph, with its proof if it has a cycle.
    Component(&'p Subproblem, &'p [usize], Option<&'p Tree>),
}

/// The arena of a proof, and the names of the variables of each of its rules.
struct Source<'p> {
    terms: &'p Terms,
    names: &'p [Vec<&'p str>],
}

impl Source<'_> {
    fn names(&self, rule: &Traced) -> &[&str] {
        rule.origin.and_then(|call| self.names.get(call.rule)).map_or(&[], Vec::as_slice)
    }
}

/// The arguments that lead to the subterm with this number in preorder.
fn path(terms: &Terms, mut term: Term, mut position: u32) -> Vec<usize> {
    let mut path = Vec::new();
    while position > 0 {
        let (arguments, mut at) = (terms.args(term), 0);
        position -= 1;
        while position >= terms.size(arguments[at]) {
            position -= terms.size(arguments[at]);
            at += 1;
        }
        path.push(at);
        term = arguments[at];
    }
    path
}

impl Writer<'_> {
    /// A `trsTerminationProof`, or a `relativeTerminationProof` if the proof has relative rules. `names` has the names of
    /// the variables of each of its rules, and then of each relative one.
    pub fn termination(&mut self, proof: &TerminationProof, names: &[Vec<&str>]) -> Result<(), Inexpressible> {
        let (source, outside) = (&Source { terms: &proof.terms, names }, self.depth());
        let mut pending = vec![(Task::Tree(&proof.tree), outside)];
        while let Some((task, depth)) = pending.pop() {
            self.close_to(depth);
            let next: Vec<Task> = match task {
                Task::Component(problem, pairs, tree) => {
                    self.open("component").pairs("dps", source, pairs.iter().map(|&pair| &problem.strict[pair]));
                    self.text("realScc", tree.is_some());
                    tree.map(Task::Tree).into_iter().collect()
                }
                Task::Tree(tree) => {
                    let mut children = tree.children.iter();
                    if tree.problem.level == Level::Rules {
                        self.open(if proof.relative.is_empty() {
                            "trsTerminationProof"
                        } else {
                            "relativeTerminationProof"
                        });
                        self.on_rules(source, tree, !proof.relative.is_empty())?;
                    } else {
                        self.open("dpProof").on_pairs(source, tree)?;
                    }
                    match &tree.processor {
                        Processor::Graph { components } => (components.iter())
                            .map(|(pairs, has_cycle)| {
                                Task::Component(&tree.problem, pairs, has_cycle.then(|| children.next()).flatten())
                            })
                            .collect(),
                        _ => children.map(Task::Tree).collect(),
                    }
                }
            };
            pending.extend(next.into_iter().rev().map(|task| (task, self.depth())));
        }
        self.close_to(outside).unmarked.clear();
        Ok(())
    }

    fn rules<'r>(
        &mut self,
        tag: &'static str,
        source: &Source,
        rules: impl IntoIterator<Item = &'r Traced>,
    ) -> &mut Self {
        self.open(tag).open("rules");
        rules.into_iter().for_each(|rule| _ = self.rule(source.terms, rule.equation, source.names(rule)));
        self.close().close()
    }

    /// The variables of pairs are named by their numbers, so that equal pairs are written alike.
    fn pairs<'r>(
        &mut self,
        tag: &'static str,
        source: &Source,
        pairs: impl IntoIterator<Item = &'r Traced>,
    ) -> &mut Self {
        self.rules(tag, &Source { names: &[], ..*source }, pairs)
    }

    fn usable(&mut self, source: &Source, problem: &Subproblem, usable: &[usize]) -> &mut Self {
        self.rules("usableRules", source, usable.iter().map(|&rule| &problem.weak[rule]))
    }

    fn bounds(&mut self, terms: &Terms, automaton: &Automaton) -> &mut Self {
        let bound = automaton.transitions.iter().map(|transition| transition.height).max().unwrap_or(0);
        self.open("bounds").open("type").leaf(if automaton.is_roof { "roof" } else { "match" }).close();
        self.text("bound", bound).open("finalStates").text("state", 0).close();
        self.open("treeAutomaton").open("finalStates").text("state", 0).close().open("transitions");
        for transition in &automaton.transitions {
            self.open("transition").open("lhs").symbol(terms, transition.op).text("height", transition.height);
            transition.arguments.iter().fold(&mut *self, |writer, state| writer.text("state", state)).close();
            self.open("rhs").text("state", transition.target).close().close();
        }
        for (part, whole) in &automaton.inclusions {
            self.open("transition").open("lhs").text("state", part).close();
            self.open("rhs").text("state", whole).close().close();
        }
        self
    }

    /// Opens the element of a processor on rules, and writes all but the child's proof.
    fn on_rules(&mut self, source: &Source, tree: &Tree, is_relative: bool) -> Result<(), Inexpressible> {
        let (terms, child) = (source.terms, tree.children.first().map_or(&tree.problem, |child| &child.problem));
        match &tree.processor {
            Processor::Empty => self.leaf("rIsEmpty"),
            Processor::ReductionPair { order, .. } => {
                self.open("ruleRemoval").order(terms, order)?;
                self.rules("trs", source, &child.strict);
                if is_relative { self.rules("trs", source, &*child.weak) } else { self }
            }
            Processor::Uncurrying { apply, applied } => {
                self.open("uncurry").open("uncurryInformation").symbol(terms, *apply).open("uncurriedSymbols");
                for (&op, wider) in applied {
                    self.open("uncurriedSymbolEntry").symbol_with_arity(terms, op).symbol(terms, op);
                    wider.iter().fold(&mut *self, |writer, &op| writer.symbol(terms, op)).close();
                }
                self.close().rules("uncurryRules", source, &child.strict[tree.problem.strict.len()..]);
                self.rules("etaRules", source, []).close().rules("trs", source, &child.strict)
            }
            Processor::Bounds(automaton) => self.bounds(terms, automaton),
            Processor::DependencyPairs { marks } => {
                self.unmarked = marks.iter().map(|(&op, &mark)| (mark, op)).collect();
                self.open("dpTrans").pairs("dps", source, &child.strict).text("markedSymbols", true)
            }
            Processor::Modules => return Err(Inexpressible("the split into parts with no common operator")),
            _ => return Err(Inexpressible("a registry that is not total")),
        };
        Ok(())
    }

    /// Opens the element of a processor on pairs, and writes all but the children's proofs.
    fn on_pairs(&mut self, source: &Source, tree: &Tree) -> Result<(), Inexpressible> {
        let (terms, problem) = (source.terms, &tree.problem);
        let child = tree.children.first().map_or(problem, |child| &child.problem);
        // A transformation may give a pair that is there already, and it does no harm to list more.
        let given = |pair: usize| {
            let old = problem.strict[pair].equation;
            let roots = old.sides().map(|side| terms.head(side));
            child.strict.iter().filter(move |new| new.equation.sides().map(|side| terms.head(side)) == roots)
        };
        match &tree.processor {
            Processor::Empty => self.leaf("pIsEmpty"),
            Processor::Graph { .. } => self.open("depGraphProc"),
            Processor::Subterm { projection } => {
                self.open("subtermProc").open("argumentFilter");
                for (&op, at) in projection {
                    self.open("argumentFilterEntry").symbol_with_arity(terms, op).text("collapsing", at + 1).close();
                }
                self.close().pairs("dps", source, &child.strict)
            }
            Processor::SizeChange { graphs } => {
                self.open("sizeChangeProc").leaf("subtermCriterion");
                for (pair, descents) in problem.strict.iter().zip(graphs) {
                    self.open("sizeChangeGraph").rule(terms, pair.equation, &[]);
                    for descent in descents {
                        self.open("edge").arguments(&[descent.from]).text("strict", descent.is_strict);
                        self.arguments(&[descent.to]).close();
                    }
                    self.close();
                }
                self
            }
            Processor::ReductionPair { order, usable: Some(usable) } => {
                let removes_rules = child.weak.len() < problem.weak.len();
                self.open(if removes_rules { "monoRedPairUrProc" } else { "redPairUrProc" }).order(terms, order)?;
                self.pairs("dps", source, &child.strict);
                if removes_rules {
                    self.rules("trs", source, &*child.weak);
                }
                self.usable(source, problem, usable)
            }
            Processor::Innermost { steps } => {
                self.open("switchInnermostProc").open("wcrProof").text("joinableCriticalPairsBFS", steps).close()
            }
            Processor::UsableRules => self.open("usableRulesProc").rules("usableRules", source, &*child.weak),
            &Processor::Narrowing { pair, position } => {
                let old = problem.strict[pair].equation;
                self.open("narrowingProc").rule(terms, old, &[]).position(&path(terms, old.rhs, position));
                self.pairs("narrowings", source, given(pair))
            }
            Processor::Rewriting { pair, position, rule, result, usable } => {
                let (old, rule) = (problem.strict[*pair].equation, &problem.weak[*rule]);
                self.open("rewritingProc").rule(terms, old, &[]).open("rewriteStep");
                self.position(&path(terms, old.rhs, *position)).rule(terms, rule.equation, source.names(rule));
                self.term(terms, *result, &[]).close().usable(source, problem, usable)
            }
            &Processor::Instantiation { pair } => {
                self.open("instantiationProc").rule(terms, problem.strict[pair].equation, &[]);
                self.pairs("instantiations", source, given(pair))
            }
            Processor::ForwardInstantiation { pair, usable } => {
                self.open("forwardInstantiationProc").rule(terms, problem.strict[*pair].equation, &[]);
                self.pairs("instantiations", source, given(*pair));
                usable.iter().fold(self, |writer, usable| writer.usable(source, problem, usable))
            }
            Processor::Ranking(_) => return Err(Inexpressible("a ranking function over a model in arithmetic")),
            _ => return Err(Inexpressible("a registry that is not total")),
        };
        Ok(())
    }
}
