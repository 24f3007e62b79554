//! An operation's place in a schedule, by name, so that it keeps its meaning when the tables change.

use super::Text;
use super::clock::Seconds;
use super::schema::ResourceKind;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Record {
    pub order: Text,
    pub step: u32,
    pub machine: Option<Text>,
    pub worker: Option<Text>,
    pub times: Times,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Times {
    pub start: Seconds,
    /// When the attended part ends and the worker is free.
    pub leaves: Seconds,
    pub end: Seconds,
    pub changeover: Seconds,
    /// Changeover, attended and unattended time, without pauses.
    pub load: Seconds,
}

impl Record {
    pub fn shifted(&self, by: Seconds) -> Self {
        Self { times: self.times.shifted(by), ..self.clone() }
    }

    pub fn is_of_the_same_step(&self, other: &Self) -> bool {
        self.step == other.step && self.order == other.order
    }

    /// The name and kind of all that the operation holds.
    pub fn holds(&self) -> impl Iterator<Item = (&Text, ResourceKind)> {
        let slots = [(&self.machine, ResourceKind::Machine), (&self.worker, ResourceKind::Worker)];
        slots.into_iter().filter_map(|(name, kind)| Some((name.as_ref()?, kind)))
    }
}

impl Times {
    /// A run that takes no time.
    pub fn instant(at: Seconds) -> Self {
        Self { start: at, leaves: at, end: at, ..Self::default() }
    }

    pub fn shifted(self, by: Seconds) -> Self {
        Self { start: self.start + by, leaves: self.leaves + by, end: self.end + by, ..self }
    }
}

/// One operation as a schedule file states it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Claim {
    pub order: Text,
    pub step: u32,
    pub machine: Option<Text>,
    pub worker: Option<Text>,
    pub start: Seconds,
    pub end: Seconds,
}

impl From<Record> for Claim {
    fn from(Record { order, step, machine, worker, times, .. }: Record) -> Self {
        Self { order, step, machine, worker, start: times.start, end: times.end }
    }
}
