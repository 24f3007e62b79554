//! What a job list leaves open, and what the user has said about it.

use indexmap::{IndexMap, IndexSet};

use crate::files::vocabulary::{Basis, Role, Unit};
use crate::plant::jobs::memory::{Answer, DATE_ORDERS, DATES, Memory};
use crate::plant::values::{Conventions, DecimalMark, Doubt};
use crate::plant::{Plant, Text};

/// Maps are keyed by a column's key, so an answer is not applied to a column that it was not given for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Answers {
    pub sheet: Option<Text>,
    pub roles: IndexMap<Text, Role>,
    pub units: IndexMap<Text, Unit>,
    pub bases: IndexMap<Text, Basis>,
    /// The columns of work done that a list has shown to count each step by itself.
    pub of_each_step: IndexSet<Text>,
    /// Whether a status, as it is spelt, leaves its rows out.
    pub statuses: IndexMap<Text, bool>,
    /// What a text that cannot be read stands for, by the key of its role and that text.
    pub corrections: IndexMap<(Text, Text), Text>,
    /// For a file that does not show its own.
    pub conventions: Conventions,
    /// Flags, which hold for every column whose heading is silent and come before what is remembered.
    pub stated_unit: Option<Unit>,
    pub stated_basis: Option<Basis>,
    /// Flags too, which come before what the file shows.
    pub stated_conventions: Conventions,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    /// With the column's key.
    Unit(Text),
    Basis(Text),
    Spelling(Doubt),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Question {
    pub topic: Topic,
    /// With a line from the file.
    pub text: String,
    pub is_open: bool,
}

// The topics and the values that `import_memory` stores. Saved plants depend on them, so none may change.
const SHEET: &str = "sheet";
const ROLE: &str = "role";
const UNIT: &str = "unit";
const BASIS: &str = "run time";
const STATUS: &str = "status";
const OF_EACH_STEP: &str = "of each step";
const DECIMAL_MARK: &str = "decimal mark";
/// Followed by a role's key.
const CORRECTION: &str = "in ";
const BASES: [(Basis, &str); 2] = [(Basis::WholeStep, "total"), (Basis::Pieces(1), "per piece")];
const STATUSES: [(bool, &str); 2] = [(true, "left out"), (false, "planned")];
const MARKS: [(DecimalMark, &str); 2] = [(DecimalMark::Point, "point"), (DecimalMark::Comma, "comma")];

fn meaning_of<T: Copy>(word: &str, words: &[(T, &str)]) -> Option<T> {
    words.iter().find(|(_, other)| *other == word).map(|(value, _)| *value)
}

fn word_for<T: PartialEq>(value: T, words: &[(T, &'static str)]) -> &'static str {
    words.iter().find(|(other, _)| *other == value).map_or("", |(_, word)| word)
}

impl Answers {
    /// Those saved with a plant.
    pub fn of(plant: &Plant) -> Self {
        let mut answers = Self::default();
        for Answer { topic, subject: key, value: word } in Memory::of(plant).answers {
            match topic.as_str() {
                SHEET => answers.sheet = Some(word),
                ROLE => {
                    if let Some(role) = Role::named(&word) {
                        answers.roles.insert(key, role);
                    }
                }
                UNIT => {
                    if let Some(unit) = Unit::ALL.into_iter().find(|unit| unit.key() == word) {
                        answers.units.insert(key, unit);
                    }
                }
                BASIS => {
                    if let Some(basis) = meaning_of(&word, &BASES) {
                        answers.bases.insert(key, basis);
                    }
                }
                STATUS => {
                    if let Some(is_closed) = meaning_of(&word, &STATUSES) {
                        answers.statuses.insert(key, is_closed);
                    }
                }
                OF_EACH_STEP => {
                    answers.of_each_step.insert(key);
                }
                DATES => answers.conventions.dates = meaning_of(&word, &DATE_ORDERS),
                DECIMAL_MARK => answers.conventions.decimal = meaning_of(&word, &MARKS),
                topic => {
                    if let Some(role) = topic.strip_prefix(CORRECTION) {
                        answers.corrections.insert((role.into(), key), word);
                    }
                }
            }
        }
        answers
    }

    pub fn to_memory(&self) -> Vec<Answer> {
        let mut rows = Vec::new();
        let mut add = |topic: &str, key: &str, word: &str| {
            rows.push(Answer { topic: topic.into(), subject: key.into(), value: word.into() });
        };
        if let Some(sheet) = &self.sheet {
            add(SHEET, "", sheet);
        }
        for (key, role) in &self.roles {
            add(ROLE, key, role.key());
        }
        for (key, unit) in &self.units {
            add(UNIT, key, unit.key());
        }
        for (key, &basis) in &self.bases {
            add(BASIS, key, word_for(basis, &BASES));
        }
        for key in &self.of_each_step {
            add(OF_EACH_STEP, key, "");
        }
        for (key, &is_closed) in &self.statuses {
            add(STATUS, key, word_for(is_closed, &STATUSES));
        }
        for ((role, text), meant) in &self.corrections {
            add(&format!("{CORRECTION}{role}"), text, meant);
        }
        if let Some(order) = self.conventions.dates {
            add(DATES, "", word_for(order, &DATE_ORDERS));
        }
        if let Some(mark) = self.conventions.decimal {
            add(DECIMAL_MARK, "", word_for(mark, &MARKS));
        }
        rows
    }

    /// Gives a column a role, which no other column then has unless several may.
    pub fn give_role(&mut self, key: &str, role: Role) {
        self.roles.retain(|_, other| *other != role || role.may_repeat());
        self.roles.insert(key.into(), role);
    }
}
