//! Machines that take several steps at once: the loads table, which steps may share a load, and the loads that have begun.

use std::sync::Arc;

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::reader::Reader;
use super::{Shop, StepKey};
use crate::plant::attention::Attention;
use crate::plant::clock::Seconds;
use crate::plant::schema::{Entity, LoadKind, TableId, col};
use crate::plant::values::{self, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Capacity {
    pub room: Decimal,
    pub kind: LoadKind,
}

/// Steps that are in one load, and so have its times in place of their own.
#[derive(Debug)]
pub(crate) struct KnownLoad {
    pub machine: u16,
    /// Two or more.
    pub members: Vec<StepKey>,
}

/// What steps must have in common to share a load.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Likeness<'a> {
    pub process: usize,
    pub family: usize,
    pub setters: &'a [usize],
}

impl LoadKind {
    /// The time of a load, from that of its members so far and that of one more.
    #[inline]
    pub fn combine(self, so_far: Seconds, more: Seconds) -> Seconds {
        match self {
            Self::Together => so_far.max(more),
            Self::InTurn => so_far + more,
        }
    }
}

pub(super) fn read(reader: &mut Reader, shop: &mut Shop) {
    use col::loads::*;
    if reader.rows(TableId::Loads).next().is_none() {
        return;
    }
    let machines = reader.plant.names(Entity::Machine);
    for row in reader.rows(TableId::Loads) {
        let machine = reader.name(row, MACHINE, Entity::Machine, &machines);
        let kind = reader.parse(row, KIND, values::load_kind).unwrap_or_default();
        let (Some(room), Some(machine)) = (reader.number(row, CAPACITY), machine) else { continue };
        let name = quoted(machines.get(machine));
        if room.is_zero() {
            let message = format!("With a Capacity of 0, nothing fits into {name}");
            reader.findings.error(row.at(CAPACITY), message, "Enter how many pieces fit, or delete the row");
        } else if shop.capacities.insert(machine as u16, Capacity { room, kind }).is_some() {
            reader.repeated(row, MACHINE, name);
        }
    }
}

/// Rows of the progress table with one machine and one Start are one load, if they may be.
pub(super) fn find_begun(shop: &mut Shop) {
    let mut begun = Vec::new();
    for row in shop.progress.iter().filter(|_| !shop.capacities.is_empty()) {
        if !row.entry.is_finished() && (row.entry.start.is_some() || row.entry.is_running) {
            let machine = match &row.entry.machine {
                Some(name) => shop.resources.find(name).map(|index| index as u16),
                None => shop.only_machine(row.key),
            };
            begun.extend(machine.map(|machine| (row.key, machine, row.entry.start)));
        }
    }
    shop.know_loads(begun);
}

impl Shop {
    pub fn capacity(&self, machine: Option<u16>) -> Option<Capacity> {
        self.capacities.get(&machine?).copied()
    }

    fn only_machine(&self, key: StepKey) -> Option<u16> {
        let (first, others) = self.pairings(self.step(key)).split_first()?;
        first.machine.filter(|_| others.iter().all(|other| other.machine == first.machine))
    }

    /// What all of a step's pieces take of a capacity.
    pub fn space(&self, key: StepKey) -> Decimal {
        self.pieces(key).saturating_mul(self.step(key).space)
    }

    /// How often a step's minutes count on a machine: once for each piece, or in an oven for each load that it fills.
    pub(super) fn rounds(&self, key: StepKey, machine: Option<u16>) -> Decimal {
        match self.capacity(machine) {
            Some(Capacity { room, kind: LoadKind::Together }) => {
                self.space(key).checked_div(room).map_or(Decimal::MAX, |loads| loads.ceil())
            }
            _ => self.pieces(key),
        }
    }

    /// `None` if the step shares no load.
    pub fn likeness(&self, key: StepKey) -> Option<Likeness<'_>> {
        let step = self.step(key);
        let may_share = step.rules.helpers == 0 && step.rules.tools.is_empty() && self.transfer_share(key).is_none();
        let process = step.process.filter(|_| may_share)?;
        Some(Likeness { process, family: self.family(key), setters: &step.rules.tending.setters })
    }

    /// Takes steps with their machines and starts. Those that have both in common are one load, as far as they may be.
    pub fn know_loads(&mut self, steps: Vec<(StepKey, u16, Option<Seconds>)>) {
        let mut loads: FxHashMap<_, (KnownLoad, Decimal)> = FxHashMap::default();
        for (key, machine, start) in steps {
            let (Some(capacity), Some(likeness)) = (self.capacity(Some(machine)), self.likeness(key)) else { continue };
            let empty = || (KnownLoad { machine, members: Vec::new() }, capacity.room);
            let (load, room) = loads.entry((machine, start, likeness)).or_insert_with(empty);
            if self.space(key) <= *room {
                *room -= self.space(key);
                load.members.push(key);
            }
        }
        let shared = loads.into_values().filter(|(load, _)| load.members.len() > 1);
        for load in shared.map(|(load, _)| Arc::new(load)).collect::<Vec<_>>() {
            self.known_loads.extend(load.members.iter().map(|&key| (key, load.clone())));
        }
    }

    pub fn load_of(&self, key: StepKey) -> Option<&KnownLoad> {
        self.known_loads.get(&key).map(|load| &**load)
    }

    /// What a step takes of its worker, with the rest of its load.
    pub fn attention(&self, key: StepKey) -> Attention {
        let members = self.load_of(key).map_or(std::slice::from_ref(&key), |load| &load.members);
        members.iter().map(|&member| self.step(member).rules.tending.attention).max().unwrap_or_default()
    }
}
