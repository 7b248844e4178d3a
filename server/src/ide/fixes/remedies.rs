//! Which fixes each kind of finding gets.

use std::cell::OnceCell;

use revels_engine::Cancel;
use revels_syntax::{Format, Span};
use rustc_hash::FxHashSet;

use super::ranking::{Ranker, Role};
use super::{Action, Edit, Fix, StrictIf, axioms, definitions, lines, orderings};
use crate::analysis::{Analysis, Finding, Known, Origin, Standing, Unoriented};
use crate::ide::diagnostics::{Report, parameter};
use crate::report::completion::counted;
use crate::spec::{self, Flaw, Spec};

/// Makes the fixes of a file's findings.
pub struct Remedies<'a> {
    known: &'a Known<'a>,
    ranker: Ranker<'a>,
    most_extenders: usize,
    /// It is the same for every finding, and costly in a long file.
    whole_file: OnceCell<Option<Fix>>,
}

impl<'a> Remedies<'a> {
    pub fn new(analysis: &'a Analysis, known: &'a Known<'a>, most_extenders: usize, cancel: &'a Cancel) -> Self {
        let ranker = Ranker::new(analysis.trier(cancel), known.spec.text());
        Self { known, ranker, most_extenders, whole_file: OnceCell::new() }
    }

    /// The fixes of one finding. At most one is preferred, and it comes first.
    pub fn of(&self, report: &Report) -> Vec<Fix> {
        let mut fixes: Vec<Fix> = Vec::new();
        for fix in self.candidates(report.finding) {
            // Orienting the whole file is listed even where it comes to one extender.
            match fixes.iter_mut().find(|other| other.action == fix.action) {
                Some(same) if fix.title.starts_with("Orient the whole") && same.role <= Role::Extender => {
                    (same.role, same.preferred) = (same.role.min(fix.role), same.preferred || fix.preferred);
                    fixes.push(fix);
                }
                Some(_) => {}
                None => fixes.push(fix),
            }
        }
        fixes.extend(self.known.is_unfinished(report.finding).then(|| Fix::new("Go on longer", Action::GoOnLonger)));
        if !self.ranker.arrange(&mut fixes) {
            fixes.insert(0, Fix::new("Explain this", Action::Explain(report.code)));
        }
        if !self.may_prefer(report.finding) {
            fixes.iter_mut().for_each(|fix| fix.preferred = false);
        }
        orderings::shorten_list(&mut fixes, self.most_extenders);
        fixes
    }

    /// Nothing is applied unread to a file that is probably misread, or whose axioms contradict each other.
    fn may_prefer(&self, finding: Finding) -> bool {
        let known = self.known;
        let equates = matches!(finding, Finding::Unoriented(found)
            if found.origin != Origin::Written && known.spec.equates_constructors(found.terms, found.axiom.equation));
        !equates
            && known.is_understood()
            && known.spec.misreadings().next().is_none()
            && known.contradiction().is_none()
    }

    fn candidates(&self, finding: Finding) -> Vec<Fix> {
        let (known, spec) = (self.known, self.known.spec);
        match finding {
            Finding::Written(written) | Finding::Blamed(written) => {
                let own = written.fixes.iter().map(|fix| correction(&fix.title, &fix.edits));
                alike(spec, written).into_iter().chain(own).collect()
            }
            // Only this language can state what the other fixes write.
            _ if spec.format() != Format::Rws => Vec::new(),
            Finding::Flawed(flaw) => {
                let place = parameter(spec, flaw.operator()).filter(|place| place.file == 0);
                let removal =
                    |place| Fix::edit(format!("Remove `{}`", spec.source(place)), vec![lines::remove(spec, place)]);
                place.map(removal).into_iter().collect()
            }
            Finding::Unoriented(unoriented) => self.for_equation(&unoriented),
            Finding::Backwards(found) => {
                let as_written = orderings::as_written(known, found.axiom);
                let others = orderings::auto(known, Role::Auto).into_iter().chain(self.rewordings(&[found.axiom]));
                as_written.into_iter().chain(others).chain(definitions::swapped(spec, found.axiom)).collect()
            }
            Finding::Conflict(conflict) => {
                let auto = orderings::auto(known, Role::Promising).into_iter();
                auto.chain(orderings::for_conflict(known, conflict, self.whole_file())).collect()
            }
            Finding::Loop(_, found) => {
                self.rewordings(&found.steps.iter().map(|&(axiom, _)| axiom).collect::<Vec<_>>())
            }
            Finding::Fork(terms, fork) => axioms::for_fork(known, terms, fork),
            Finding::NotFree(found) => found
                .overlap
                .iter()
                .flat_map(|overlap| definitions::otherwise(spec, overlap.axioms, Role::Correction))
                .collect(),
            Finding::Diverging { .. } => {
                orderings::converging(known).into_iter().chain(orderings::auto(known, Role::Auto)).collect()
            }
            Finding::Goal(proofs, goal) => axioms::lemma(spec, proofs, goal).into_iter().collect(),
            Finding::Missing(missing) => {
                let as_constructor =
                    axioms::import_truth(spec, missing.op).or(axioms::declare_constructor(spec, missing.op));
                as_constructor.into_iter().chain([axioms::missing_cases(spec, missing)]).collect()
            }
            Finding::Unended(Some(call), _) => {
                self.rewordings(&[call.rule]).into_iter().chain(axioms::trust(known, call.rule)).collect()
            }
            Finding::Gap(_, gap) => {
                let last = gap.attempts.last().into_iter().map(|attempt| attempt.rule);
                last.flat_map(|axiom| [definitions::last_guard(spec, axiom), axioms::remaining_case(spec, axiom)])
                    .flatten()
                    .collect()
            }
            Finding::Unended(None, _)
            | Finding::Endless(_)
            | Finding::ForksUnchecked(_)
            | Finding::Divergence(..)
            | Finding::Refused(_) => Vec::new(),
        }
    }

    fn whole_file(&self) -> Option<Fix> {
        self.whole_file.get_or_init(|| orderings::whole_file(self.known)).clone()
    }

    /// For recursion that goes on where its writer expected it to stop.
    fn rewordings(&self, axioms: &[usize]) -> Vec<Fix> {
        let spec = self.known.spec;
        let lazy = StrictIf::around_recursion(spec, axioms.iter().copied()).map(|strict| strict.fix(spec));
        lazy.into_iter().chain(axioms.iter().find_map(|&axiom| definitions::catch_all(spec, axiom))).collect()
    }

    /// The choices of Forgaard's Figure 4-3, and those that change the ordering.
    fn for_equation(&self, unoriented: &Unoriented) -> Vec<Fix> {
        let known = self.known;
        let is_written = unoriented.origin == Origin::Written;
        let is_never = matches!(unoriented.standing, Standing::Never(_));
        let mut fixes = axioms::declare_laws(known, unoriented);
        if !known.is_auto() {
            match unoriented.standing {
                Standing::Unorderable => fixes.extend(orderings::extenders(known, unoriented, self.most_extenders)),
                Standing::Never(cause) => fixes.extend(orderings::ways_round(known, unoriented, cause)),
                _ => {}
            }
            let converging = orderings::converging(known);
            let is_covered = converging.as_ref().is_some_and(|fix| fix.title.starts_with("Orient the whole"));
            fixes.extend(converging);
            fixes.extend((is_written && !is_covered).then(|| self.whole_file()).flatten());
            fixes.extend(orderings::auto(known, if is_never { Role::Promising } else { Role::Auto }));
        }
        if is_written && is_never {
            fixes.extend(self.rewordings(&[unoriented.source]));
        }
        if !is_written || known.spec.axioms[unoriented.source].place.file == 0 {
            fixes.extend(axioms::by_hand(known.spec, unoriented).into_iter().map(|fix| fix.in_role(Role::ByHand)));
        }
        fixes
    }
}

fn correction(title: &str, edits: &[(Span, String)]) -> Fix {
    Fix::edit(title, edits.iter().map(|(span, text)| Edit::replace(*span, text)).collect()).in_role(Role::Correction)
}

/// One habit makes the same error on many lines. This mends them together: those whose fixes have one title,
/// those that each declare a fixity, or all the slips of the keyboard.
fn alike(spec: &Spec, error: &spec::Finding) -> Option<Fix> {
    let own = error.fixes.first().filter(|_| matches!(error.flaw, Flaw::Syntax | Flaw::MaybeTypo))?;
    let declares = |fix: &spec::Fix| fix.title.starts_with("Declare `");
    let others = spec.findings.iter().filter(|other| other.flaw == error.flaw).filter_map(|other| other.fixes.first());
    let mut all: Vec<&spec::Fix> = others
        .filter(|fix| fix.title == own.title || error.flaw == Flaw::MaybeTypo || (declares(fix) && declares(own)))
        .collect();
    let mut seen = FxHashSet::default();
    all.retain(|fix| seen.insert(if declares(fix) { (&fix.title, None) } else { (&fix.title, Some(&fix.edits)) }));
    let title = match all.len() {
        0 | 1 => return None,
        count if error.flaw == Flaw::MaybeTypo => {
            format!("{}, and correct {}", own.title, counted(count - 1, "more name"))
        }
        count if declares(own) => format!("{}, and {} more that the file needs", own.title, count - 1),
        count => format!("{} in all {count} places", own.title),
    };
    Some(correction(&title, &all.iter().flat_map(|fix| fix.edits.clone()).collect::<Vec<_>>()))
}
