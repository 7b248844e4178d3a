//! Tries out an edit of the file, and measures how far from clean it leaves it.
//!
//! A trial leaves goals and `eval`s aside, and has a part of the file's own budget of steps.

use std::path::Path;
use std::sync::{Arc, Mutex, atomic};

use revels_engine::Cancel;
use revels_syntax::Tree;
use rustc_hash::FxHashMap;

use super::limits::{LARGEST_TRIED, TRIAL_EFFORT};
use super::slot::lock;
use super::{Analysis, Analyzer, Direction, Finding, Known, Limits, Origin, Standing, Verdict, hash};
use crate::disk::ReadError;
use crate::spec::{Disk, Severity, Sources, Spec, identity};

/// What is wrong with a file, the gravest first. The less, the better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Distance {
    /// Errors in the text. Mending one may bring any of the others to light.
    errors: usize,
    misreadings: usize,
    loops: usize,
    contradictions: usize,
    warnings: usize,
    /// The sum of how many fixes each warning is likely to take.
    work: usize,
    is_unsettled: bool,
}

/// Where an edit leads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Trial {
    pub distance: Distance,
    /// How many equations are then used from right to left.
    pub turned: usize,
}

impl Distance {
    /// Whether no fix of the ordering has anything left to do.
    pub fn is_settled(self) -> bool {
        !self.is_unsettled && self.errors + self.misreadings + self.loops + self.contradictions == 0
    }

    /// Whether there is less to read than `before`, and not merely something lighter.
    pub fn is_quieter_than(self, before: Self) -> bool {
        let counts = |distance| Self { work: 0, ..distance };
        counts(self) < counts(before)
    }

    fn of_text(spec: &Spec) -> Self {
        let (errors, misreadings) = (spec.errors().count(), spec.misreadings().count());
        Self { errors, misreadings, is_unsettled: true, ..Self::default() }
    }

    fn of(known: &Known) -> Self {
        let mut distance = Self::of_text(known.spec);
        distance.is_unsettled = known.verdict() != Verdict::Convergent;
        for finding in known.findings() {
            let work = match finding {
                Finding::Written(written)
                    if written.flaw.severity() != Severity::Warning || written.flaw.is_misreading() =>
                {
                    0
                }
                Finding::Goal(..) | Finding::Blamed(_) => 0,
                Finding::Backwards(found) if found.may_be_meant => 0,
                Finding::Flawed(_) => {
                    distance.errors += 1;
                    0
                }
                Finding::Loop(..) | Finding::Endless(_) => {
                    distance.loops += 1;
                    0
                }
                Finding::NotFree(_) => {
                    distance.contradictions += 1;
                    0
                }
                Finding::Written(_) | Finding::Missing(_) | Finding::Gap(..) => 1,
                Finding::Unoriented(found) if found.standing != Standing::Unorderable => 4,
                Finding::Conflict(_) | Finding::Backwards(_) => 4,
                Finding::Unoriented(found) if found.origin == Origin::Written => 3,
                _ => 2,
            };
            distance.warnings += usize::from(work > 0);
            distance.work += work;
            distance.is_unsettled |= work > 1;
        }
        distance
    }
}

/// The trials of one version of a file, by the text that was tried.
#[derive(Default)]
pub(super) struct Trials(Mutex<FxHashMap<u64, Trial>>);

/// The imports as the spec has them, whether or not they are saved.
struct Imported<'a>(&'a Spec);

impl Sources for Imported<'_> {
    fn tree(&self, path: &Path) -> Result<Tree, ReadError> {
        let known = self.0.files[1..].iter().find(|file| identity(&file.path) == identity(path));
        known.map_or_else(|| Disk.tree(path), |file| Ok(file.tree.clone()))
    }
}

/// Tries edits of one version, all as thoroughly as each other, so that their distances compare.
pub struct Trier<'a> {
    analysis: &'a Analysis,
    cancel: &'a Cancel,
    /// Otherwise an edited text is only read.
    pub is_thorough: bool,
    /// The distance of the file as it is.
    pub before: Distance,
}

impl Analysis {
    /// Trials are thorough once this version's own stages have ended, unless the file is long or look-ahead is off.
    pub fn trier<'a>(&'a self, cancel: &'a Cancel) -> Trier<'a> {
        let is_thorough = self.limits.look_ahead
            && self.has_ended.load(atomic::Ordering::Relaxed)
            && self.spec.axioms.len() <= LARGEST_TRIED;
        let before = if is_thorough { Distance::of(&self.known()) } else { Distance::of_text(&self.spec) };
        Trier { analysis: self, cancel, is_thorough, before }
    }
}

impl Trier<'_> {
    pub fn remembered(&self, text: &str) -> Option<Trial> {
        lock(&self.analysis.trials.0).get(&hash((text, self.is_thorough))).copied()
    }

    /// Where the file would be with this text, or nothing if the work was cancelled or out of time.
    pub fn try_out(&self, text: &str) -> Option<Trial> {
        let Analysis { spec, limits, trials, .. } = self.analysis;
        let has_time = || limits.backstop(1.0, 0, self.cancel).poll().is_ok();
        has_time().then_some(())?;
        let mut edited = spec.edited(spec.tree().reparse(text), &Imported(spec));
        let mut trial = Trial { distance: Distance::of_text(&edited), turned: 0 };
        // A change in what is wrong with the text outweighs all that the stages could find.
        let of_text = |distance: Distance| (distance.errors, distance.misreadings);
        if self.is_thorough && of_text(trial.distance) == of_text(self.before) {
            edited.goals.clear();
            edited.evals.clear();
            let limits = Limits { effort: limits.effort.min(1.0) * TRIAL_EFFORT, look_ahead: false, ..limits.clone() };
            let analysis = Analyzer::default().analyze(Arc::new(edited), &limits, self.cancel)?;
            analysis.run(self.cancel, &mut |_| {});
            let known = analysis.known();
            let standings = known.standings(0..known.spec.axioms.len());
            let turned =
                standings.filter(|&(_, standing)| standing == Standing::Oriented(Direction::RightToLeft)).count();
            trial = Trial { distance: Distance::of(&known), turned };
        }
        has_time().then_some(())?;
        lock(&trials.0).insert(hash((text, self.is_thorough)), trial);
        Some(trial)
    }
}
