//! What the planner has said about a list, now or for an earlier one.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::question::{Question, Topic};
use crate::files::vocabulary::Role;
use crate::plant::dates::DateOrder;
use crate::plant::jobs::memory::{Answer, DATE_ORDERS, Memory};
use crate::plant::names::fold;
use crate::plant::priority::Urgent;
use crate::plant::values::{Conventions, DecimalMark};
use crate::plant::{Plant, Text};

/// An answer is kept under its subject, such as a column's key, so it is not applied to what it was not given for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Answers {
    pub roles: IndexMap<Text, Role>,
    /// By the topic's key and the folded subject.
    kept: IndexMap<(Text, Text), Answer>,
    /// Flags, which come before what is kept. Without a subject, one holds for the whole topic.
    stated: FxHashMap<(Topic, Text), Text>,
    /// The part of each job of the last list, by its folded name.
    pub(super) known_jobs: FxHashMap<Text, Text>,
}

/// Followed by a role's key, the topic under which a text that cannot be read has what it stands for.
pub(crate) const CORRECTION: &str = "in ";
const MARKS: [(DecimalMark, &str); 2] = [(DecimalMark::Point, "point"), (DecimalMark::Comma, "comma")];
const ENDS: [(Urgent, &str); 2] = [(Urgent::Lowest, "lowest"), (Urgent::Highest, "highest")];

fn meaning_of<T: Copy>(word: Option<&str>, words: &[(T, &str)]) -> Option<T> {
    words.iter().find(|(_, other)| Some(*other) == word).map(|(value, _)| *value)
}

/// Each convention that is known, as the answer to its question.
fn as_answers(conventions: Conventions) -> Vec<(Topic, &'static str)> {
    fn word_for<T: PartialEq>(value: Option<T>, words: [(T, &'static str); 2]) -> Option<&'static str> {
        words.into_iter().find(|(other, _)| Some(other) == value.as_ref()).map(|(_, word)| word)
    }
    let words = [
        (Topic::Dates, word_for::<DateOrder>(conventions.dates, DATE_ORDERS)),
        (Topic::DecimalMark, word_for(conventions.decimal, MARKS)),
        (Topic::Urgent, word_for(conventions.urgent, ENDS)),
    ];
    words.into_iter().filter_map(|(topic, word)| Some((topic, word?))).collect()
}

pub(super) fn conventions_in<'a>(answer: impl Fn(Topic) -> Option<&'a str>) -> Conventions {
    Conventions {
        dates: meaning_of(answer(Topic::Dates), &DATE_ORDERS),
        decimal: meaning_of(answer(Topic::DecimalMark), &MARKS),
        urgent: meaning_of(answer(Topic::Urgent), &ENDS),
    }
}

impl Answers {
    /// Those saved with a plant.
    pub fn of(plant: &Plant) -> Self {
        let memory = Memory::of(plant);
        let mut answers = Self { known_jobs: memory.parts_by_job().collect(), ..Self::default() };
        for Answer { topic, subject, value } in memory.answers {
            if topic != Topic::Role.key() {
                answers.keep_under(&topic, &subject, &value);
            } else if let Some(role) = Role::named(&value) {
                answers.roles.insert(subject, role);
            }
        }
        answers
    }

    pub fn to_memory(&self) -> Vec<Answer> {
        let of_role = |(key, role): (&Text, &Role)| Answer {
            topic: Topic::Role.key().into(),
            subject: key.clone(),
            value: role.key().into(),
        };
        self.roles.iter().map(of_role).chain(self.kept.values().cloned()).collect()
    }

    pub fn get(&self, topic: Topic, subject: &str) -> Option<&str> {
        let stated = |subject: Text| self.stated.get(&(topic, subject)).map(Text::as_str);
        stated(fold(subject)).or_else(|| stated(Text::default())).or_else(|| self.kept_under(topic.key(), subject))
    }

    pub fn keep(&mut self, topic: Topic, subject: &str, value: &str) {
        self.keep_under(topic.key(), subject, value);
    }

    /// For what a list has shown, and no question asks.
    pub(super) fn kept_under(&self, topic: &str, subject: &str) -> Option<&str> {
        self.kept.get(&(topic.into(), fold(subject))).map(|answer| answer.value.as_str())
    }

    pub(super) fn keep_under(&mut self, topic: &str, subject: &str, value: &str) {
        let answer = Answer { topic: topic.into(), subject: subject.into(), value: value.into() };
        self.kept.insert((topic.into(), fold(subject)), answer);
    }

    /// Takes a flag.
    pub fn state(&mut self, topic: Topic, subject: &str, value: &str) {
        self.stated.insert((topic, fold(subject)), value.into());
        if !subject.is_empty() {
            self.keep(topic, subject, value);
        }
    }

    pub fn state_conventions(&mut self, conventions: Conventions) {
        for (topic, word) in as_answers(conventions) {
            self.state(topic, "", word);
        }
    }

    /// These come before what a file shows.
    pub(super) fn stated_conventions(&self) -> Conventions {
        conventions_in(|topic| self.stated.get(&(topic, Text::default())).map(Text::as_str))
    }

    pub(super) fn keep_conventions(&mut self, conventions: Conventions) {
        for (topic, word) in as_answers(conventions) {
            self.keep(topic, "", word);
        }
    }

    /// `value` is that of one of the question's choices, or a figure.
    pub fn answer(&mut self, question: &Question, value: &str) {
        match (question.topic, Role::named(value), Role::named(&question.subject)) {
            (Topic::Role, Some(role), _) => {
                for key in &question.columns {
                    self.give_role(key, role);
                }
            }
            (Topic::Rival, _, Some(role)) => self.give_role(value, role),
            _ => self.keep(question.topic, &question.subject, value),
        }
    }

    /// Gives a column a role. Unless several may have it, any other column that had it is left out.
    pub fn give_role(&mut self, key: &str, role: Role) {
        if !role.may_repeat() {
            for other in self.roles.values_mut().filter(|other| **other == role) {
                *other = Role::Ignored;
            }
            self.keep(Topic::Rival, role.key(), key);
        }
        self.roles.insert(key.into(), role);
    }

    /// Says what a text that cannot be read in this role stands for.
    pub fn correct(&mut self, role: Role, text: &str, meant: &str) {
        self.keep_under(&format!("{CORRECTION}{}", role.key()), text, meant);
    }

    /// Each with its role, its text, and what that stands for.
    pub(super) fn corrections(&self) -> impl Iterator<Item = (Role, &str, &str)> {
        self.kept.values().filter_map(|Answer { topic, subject, value }| {
            Some((Role::named(topic.strip_prefix(CORRECTION)?)?, subject.as_str(), value.as_str()))
        })
    }

    pub fn forget_corrections(&mut self) {
        self.kept.retain(|(topic, _), _| !topic.starts_with(CORRECTION));
    }
}
