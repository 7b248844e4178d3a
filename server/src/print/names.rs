//! The choice of names for variables.
//!
//! Every variable that is printed gets its name here. A name that would be read as anything else is never used,
//! and a chosen one is a variable of the right sort in the file, or a new one.

use std::borrow::Cow;
use std::collections::BTreeMap;

use revels_engine::Term;
use revels_syntax::{Format, is_word};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Printer;
use super::operator::GUARD_WORDS;
use crate::spec::is_conventional;
use crate::spec::spelling::{can_write, is_ascii_word};

/// The variables that have been given names.
#[derive(Clone, Default)]
pub(super) struct Variables {
    names: FxHashMap<u32, String>,
    taken: FxHashSet<String>,
    /// The names that the file does not have, with their sorts, in the order of choosing.
    invented: Vec<(String, Option<usize>)>,
}

impl Variables {
    /// The names, by number.
    pub fn into_names(self) -> BTreeMap<u32, String> {
        self.names.into_iter().collect()
    }
}

impl Printer<'_> {
    /// The name of a variable, without quotes.
    pub fn variable(&self, number: u32) -> Cow<'_, str> {
        if let Some(name) = self.variables.names.get(&number) {
            return name.into();
        }
        // Far beyond the file's names, counting the free ones would be slow.
        const COUNTED: u32 = 200;
        let is_taken = |name: &str| self.variables.taken.contains(name);
        if number >= COUNTED {
            let numbered = (1..).map(|zeros| format!("{}{}{number}", self.letters()[0], "0".repeat(zeros)));
            return numbered.into_iter().find(|name| self.is_free(name) && !is_taken(name)).unwrap_or_default().into();
        }
        let earlier = (0..number).filter(|earlier| !self.variables.names.contains_key(earlier)).count();
        self.candidates(None).map(|(name, _)| name).filter(|name| !is_taken(name)).nth(earlier).unwrap_or_default()
    }

    /// The names chosen by [`Printer::over`] that the file's `vars` lack, each with its sort.
    /// Text that goes into the file needs them declared.
    pub fn undeclared(&self) -> &[(String, Option<usize>)] {
        if self.spec.files[0].declares_variables { &self.variables.invented } else { &[] }
    }

    pub(super) fn name_variables(&mut self, terms: &[Term]) {
        let is_named = |number: &u32| self.variables.names.contains_key(number);
        if terms.iter().all(|&term| self.terms.variables(term).iter().all(is_named)) {
            return;
        }
        let (sorts, mut chosen) = (self.sorts_of(terms), self.variables.clone());
        let mut supplies = FxHashMap::default();
        for number in terms.iter().flat_map(|&term| self.terms.variables(term)) {
            if chosen.names.contains_key(&number) {
                continue;
            }
            let sort = sorts.get(&number).copied();
            let supply = supplies.entry(sort).or_insert_with(|| self.candidates(sort));
            if let Some((name, is_new)) = supply.find(|(name, _)| chosen.taken.insert(name.to_string())) {
                chosen.invented.extend(is_new.then(|| (name.to_string(), sort)));
                chosen.names.insert(number, name.into_owned());
            }
        }
        drop(supplies);
        self.variables = chosen;
    }

    /// The sort of each variable, as its positions show.
    pub(super) fn sorts_of(&self, terms: &[Term]) -> FxHashMap<u32, usize> {
        let mut sorts = FxHashMap::default();
        if self.spec.sorts.profiles.is_empty() {
            return sorts;
        }
        let profile = |term| self.spec.sorts.profile(self.terms.head(term)?);
        for subterm in terms.iter().flat_map(|&term| self.terms.distinct_subterms(term)) {
            let wanted = profile(subterm).into_iter().flat_map(|profile| profile.arguments.iter().cycle());
            let arguments = self.terms.args(subterm).iter().zip(wanted);
            sorts.extend(arguments.filter_map(|(argument, &sort)| Some((argument.as_var()?, sort))));
        }
        if let Some(root) = terms.iter().find_map(|&term| profile(term)) {
            terms
                .iter()
                .filter_map(|term| term.as_var())
                .for_each(|number| _ = sorts.entry(number).or_insert(root.result));
        }
        sorts
    }

    /// Names for variables of a sort, without end: the file's own, then new ones, which are marked.
    fn candidates(&self, sort: Option<usize>) -> impl Iterator<Item = (Cow<'_, str>, bool)> {
        let (own, letters) = (&self.spec.files[0].variables, self.letters());
        let suits = move |other: Option<usize>| sort.is_none() || other.is_none() || other == sort;
        let usable = own.iter().filter(move |variable| suits(variable.sort) && self.can_name_variable(&variable.name));
        let suffixes = (0_usize..).map(|round| if round == 0 { String::new() } else { round.to_string() });
        let invented = suffixes.flat_map(move |suffix| letters.map(|letter| format!("{letter}{suffix}")));
        let invented = invented
            .filter(move |name| self.can_name_variable(name) && !self.spec.files[0].variable_names.contains(name));
        usable.map(|variable| (variable.name.as_str().into(), false)).chain(invented.map(|name| (name.into(), true)))
    }

    /// Whether the format can read a name as a variable, beside these operators.
    fn can_name_variable(&self, name: &str) -> bool {
        let is_capitalised = || name.starts_with(|first: char| first.is_ascii_uppercase()) && is_ascii_word(name);
        let is_notation = || {
            let is_numeral = self.spec.numerals.is_some() && name.bytes().all(|byte| byte.is_ascii_digit());
            let is_operator = [1, 2].into_iter().any(|arity| self.spec.notation.fixity(name, arity).is_some());
            is_numeral || is_operator || GUARD_WORDS.contains(&name)
        };
        self.is_free(name)
            && name != "_"
            && !self.is_wildcard(name)
            && can_write(self.format, name)
            && match self.format {
                Format::Rws => !is_notation(),
                Format::Tptp => is_capitalised(),
                _ => true,
            }
    }

    /// Whether the text goes beside the file's own statements, where this name is a variable.
    pub(super) fn is_own_variable(&self, name: &str) -> bool {
        let file = &self.spec.files[0];
        self.in_own_file
            && if file.declares_variables || self.format != Format::Rws {
                file.variable_names.contains(name)
            } else {
                is_conventional(name)
            }
    }

    fn is_wildcard(&self, name: &str) -> bool {
        self.spec.files[0].wildcards.iter().any(|wildcard| wildcard == name)
    }

    /// A variable's name as a term writes it.
    pub(super) fn spell_variable(&self, name: &str) -> String {
        let is_operator = || [1, 2].into_iter().any(|arity| self.spec.notation.fixity(name, arity).is_some());
        let needs_quotes = self.format == Format::Rws && (!is_word(name) || is_operator()) && !self.is_wildcard(name);
        if needs_quotes { format!("`{name}`") } else { self.name(name) }
    }

    /// Gives each variable its wished name, where that is read as this variable and no other.
    pub(super) fn wishing(mut self, wishes: impl IntoIterator<Item = (u32, String)>) -> Self {
        let mut chosen = Variables::default();
        for (number, name) in wishes {
            let is_legal = self.can_name_variable(&name) || self.is_own_variable(&name);
            if self.in_own_file && self.is_wildcard(&name) || is_legal && chosen.taken.insert(name.clone()) {
                chosen.names.insert(number, name);
            }
        }
        self.variables = chosen;
        self
    }

    fn letters(&self) -> [char; 6] {
        if self.format == Format::Tptp { ['X', 'Y', 'Z', 'U', 'V', 'W'] } else { ['x', 'y', 'z', 'u', 'v', 'w'] }
    }

    fn is_free(&self, name: &str) -> bool {
        self.terms.signature().find(name).is_none()
    }
}
