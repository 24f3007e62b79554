//! An operation's place in a schedule, by name, so that it keeps its meaning when the tables change.

use super::Text;
use super::clock::Seconds;
use super::lots::{Lot, step_title};
use super::schema::ResourceKind;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Record {
    pub order: Text,
    pub lot: Lot,
    pub step: u32,
    pub machine: Option<Text>,
    /// The first, if it is handed over.
    pub worker: Option<Text>,
    pub helpers: Vec<Text>,
    /// Empty unless it is handed over.
    pub stints: Vec<Stint<Text>>,
    pub setup: Option<Setup<Text>>,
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

/// One worker's turn at an operation that is handed over. The worker is a name, or an index into a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stint<Worker> {
    pub worker: Worker,
    pub start: Seconds,
    pub end: Seconds,
}

/// The part of an operation that a setter does, from its start. Its people are held from `run_start` on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Setup<Worker> {
    pub setter: Worker,
    pub end: Seconds,
    pub run_start: Seconds,
}

/// A stretch for which an operation holds a machine or a person.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Held<'a> {
    pub name: &'a Text,
    pub kind: ResourceKind,
    pub from: Seconds,
    pub until: Seconds,
}

impl<Worker> Stint<Worker> {
    /// The same hours, with the worker known another way.
    pub fn by<Other>(&self, worker: Other) -> Stint<Other> {
        Stint { worker, start: self.start, end: self.end }
    }
}

impl<Worker> Setup<Worker> {
    /// The same hours, with the setter known another way.
    pub fn by<Other>(&self, setter: Other) -> Setup<Other> {
        Setup { setter, end: self.end, run_start: self.run_start }
    }
}

pub(crate) fn shifted_stints(stints: &[Stint<Text>], by: Seconds) -> Vec<Stint<Text>> {
    stints.iter().map(|stint| Stint { start: stint.start + by, end: stint.end + by, ..stint.clone() }).collect()
}

impl Record {
    pub fn shifted(&self, by: Seconds) -> Self {
        let setup = self.setup.clone().map(|own| Setup { end: own.end + by, run_start: own.run_start + by, ..own });
        Self { times: self.times.shifted(by), stints: shifted_stints(&self.stints, by), setup, ..self.clone() }
    }

    /// When its worker begins.
    pub fn run_start(&self) -> Seconds {
        self.setup.as_ref().map_or(self.times.start, |setup| setup.run_start)
    }

    /// Whether the two are in one load, as no others can have a machine at the same time.
    pub fn is_loaded_with(&self, other: &Self) -> bool {
        let Times { start, end, .. } = self.times;
        start < end
            && (start, end) == (other.times.start, other.times.end)
            && self.machine.is_some()
            && self.machine == other.machine
    }

    pub fn is_of_the_same_step(&self, other: &Self) -> bool {
        self.step == other.step && self.lot == other.lot && self.order == other.order
    }

    pub fn title(&self) -> String {
        step_title(&self.order, self.lot, self.step)
    }

    /// The machine and the people that the operation holds. Someone with several stints comes once for each.
    pub fn holds(&self) -> Vec<Held<'_>> {
        let Times { start, leaves, end, .. } = self.times;
        let mut holds = Vec::new();
        if let Some(name) = &self.machine {
            holds.push(Held { name, kind: ResourceKind::Machine, from: start, until: end });
        }
        if let Some(setup) = &self.setup {
            holds.push(Held { name: &setup.setter, kind: ResourceKind::Worker, from: start, until: setup.end });
        }
        for name in self.worker.iter().filter(|_| self.stints.is_empty()).chain(&self.helpers) {
            holds.push(Held { name, kind: ResourceKind::Worker, from: self.run_start(), until: leaves });
        }
        for stint in &self.stints {
            holds.push(Held { name: &stint.worker, kind: ResourceKind::Worker, from: stint.start, until: stint.end });
        }
        holds
    }

    /// Every mention of a person.
    pub fn workers_mut(&mut self) -> impl Iterator<Item = &mut Text> {
        let in_stints = self.stints.iter_mut().map(|stint| &mut stint.worker);
        self.worker
            .iter_mut()
            .chain(&mut self.helpers)
            .chain(in_stints)
            .chain(self.setup.as_mut().map(|setup| &mut setup.setter))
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
    pub lot: Lot,
    pub step: u32,
    pub machine: Option<Text>,
    pub worker: Option<Text>,
    pub helpers: Vec<Text>,
    pub stints: Vec<Stint<Text>>,
    /// The setter, and when the run begins.
    pub setter: Option<(Text, Seconds)>,
    pub start: Seconds,
    pub end: Seconds,
}

impl From<Record> for Claim {
    fn from(Record { order, lot, step, machine, worker, helpers, stints, setup, times }: Record) -> Self {
        let setter = setup.map(|setup| (setup.setter, setup.run_start));
        Self { order, lot, step, machine, worker, helpers, stints, setter, start: times.start, end: times.end }
    }
}
