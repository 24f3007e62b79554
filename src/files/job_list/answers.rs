//! What a job list leaves open, and what the user has said about it.

use indexmap::IndexMap;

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
    /// Whether a status, as it is spelt, leaves its rows out.
    pub statuses: IndexMap<Text, bool>,
    /// What a text that cannot be read stands for, by the name of its role and that text.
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
                "sheet" => answers.sheet = Some(word),
                "role" => answers.roles.extend(Role::named(&word).map(|role| (key, role))),
                "unit" => {
                    answers.units.extend(Unit::ALL.into_iter().find(|unit| unit.name() == word).map(|unit| (key, unit)))
                }
                "run time" => answers.bases.extend(meaning_of(&word, &BASES).map(|basis| (key, basis))),
                "status" => answers.statuses.extend(meaning_of(&word, &STATUSES).map(|is_closed| (key, is_closed))),
                DATES => answers.conventions.dates = meaning_of(&word, &DATE_ORDERS),
                "decimal mark" => answers.conventions.decimal = meaning_of(&word, &MARKS),
                topic => answers.corrections.extend(topic.strip_prefix("in ").map(|role| ((role.into(), key), word))),
            }
        }
        answers
    }

    pub fn to_memory(&self) -> Vec<Answer> {
        let mut rows = Vec::new();
        let mut add = |topic: &str, key: &str, word: &str| {
            rows.push(Answer { topic: topic.into(), subject: key.into(), value: word.into() });
        };
        self.sheet.iter().for_each(|sheet| add("sheet", "", sheet));
        self.roles.iter().for_each(|(key, role)| add("role", key, role.name()));
        self.units.iter().for_each(|(key, unit)| add("unit", key, unit.name()));
        self.bases.iter().for_each(|(key, &basis)| add("run time", key, word_for(basis, &BASES)));
        self.statuses.iter().for_each(|(key, &is_closed)| add("status", key, word_for(is_closed, &STATUSES)));
        self.corrections.iter().for_each(|((role, text), meant)| add(&format!("in {role}"), text, meant));
        self.conventions.dates.into_iter().for_each(|order| add(DATES, "", word_for(order, &DATE_ORDERS)));
        self.conventions.decimal.into_iter().for_each(|mark| add("decimal mark", "", word_for(mark, &MARKS)));
        rows
    }

    /// Gives a column a role, which no other column then has unless several may.
    pub fn give_role(&mut self, key: &str, role: Role) {
        self.roles.retain(|_, other| *other != role || role.may_repeat());
        self.roles.insert(key.into(), role);
    }
}
