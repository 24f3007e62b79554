//! Who sets a step up, how much of a person it takes, and who is preferred for it. The equipment table says so for a
//! whole process, and a route's own cell wins.

use super::reader::{Reader, Row};
use super::{Shop, StepKey};
use crate::plant::attention::Attention;
use crate::plant::names::{Names, in_words};
use crate::plant::progress::{Entry, Stretch};
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::values::{quoted, stored};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tending {
    /// Indices into the shop's resources. With none, the step's worker sets it up.
    pub setters: Vec<usize>,
    pub attention: Attention,
}

pub(super) fn read(reader: &mut Reader, shop: &mut Shop) {
    use col::equipment::*;
    let (processes, workers) = (reader.plant.names(Entity::Process), reader.plant.names(Entity::Worker));
    for row in reader.rows(TableId::Equipment) {
        let Some(process) = processes.find(reader.text(row, PROCESS)).filter(|&at| at < shop.processes.len()) else {
            continue;
        };
        let so_far = shop.processes[process].tending.clone();
        let tending = of_row(reader, shop, &workers, row, [SETTERS, ATTENTION], &so_far);
        if so_far != Tending::default() && tending != so_far {
            let column = if tending.setters == so_far.setters { ATTENTION } else { SETTERS };
            let message = format!("An earlier row says otherwise for {}", processes.get(process));
            reader.findings.error(row.at(column), message, "Fill it in once for each process");
        }
        shop.processes[process].tending = tending;
        let preferred = reader.names(row, PREFERRED, Entity::Resource, &shop.resources);
        shop.processes[process].preferred.extend(preferred);
    }
}

/// What a row's `columns` for Setters and Attention say, and else what is `usual`.
pub(super) fn of_row(
    reader: &mut Reader,
    shop: &Shop,
    workers: &Names,
    row: Row,
    [setters, attention]: [usize; 2],
    usual: &Tending,
) -> Tending {
    let mut own: Vec<usize> = Vec::new();
    for worker in reader.names(row, setters, Entity::Worker, workers) {
        own.push(shop.machine_count + worker);
    }
    own.sort_unstable();
    own.dedup();
    Tending {
        setters: if own.is_empty() { usual.setters.clone() } else { own },
        attention: reader.parse(row, attention, |text| Attention::read(text, stored(text))).unwrap_or(usual.attention),
    }
}

/// Once the routes are read, since a step may bring machines of its own.
pub(super) fn warn_of_idle_preferences(reader: &mut Reader, shop: &Shop) {
    for (index, process) in shop.processes.iter().enumerate() {
        let can_do_it = |resource: usize| {
            let mut pairings = shop.eligibility.iter().filter(|own| own.process == index).flat_map(|own| &own.pairings);
            pairings.any(|pairing| [pairing.machine, pairing.worker].contains(&Some(resource as u16)))
        };
        let idle = process.preferred.iter().filter(|&&resource| !can_do_it(resource));
        let names: Vec<String> = idle.map(|&resource| quoted(shop.resources.get(resource))).collect();
        if names.is_empty() {
            continue;
        }
        let rows = reader.plant.table(TableId::Equipment);
        let row =
            Row { table: TableId::Equipment, index: rows.find(col::equipment::PROCESS, &process.name).unwrap_or(0) };
        let message = format!("{} is preferred for {}, but cannot do it", in_words(&names), process.name);
        reader.findings.warn(row.at(col::equipment::PREFERRED), message, "Qualify them, or take them out of the cell");
    }
}

impl Shop {
    /// Whether an entry has setup left that its worker may not do. It is then planned afresh, and keeps what has been set up.
    pub fn awaits_its_setter(&self, key: StepKey, entry: &Entry) -> bool {
        !self.step(key).rules.tending.setters.is_empty() && entry.setup_left.is_some_and(|left| left > 0)
    }

    /// A setter's work stands among an entry's earlier stretches, and its own start is that of the run. This is all
    /// that one setter did last on the entry's machine.
    pub fn setup_before(&self, key: StepKey, entry: &Entry) -> Option<Stretch> {
        let last = entry.earlier.last().filter(|last| last.machine == entry.machine)?;
        let setter = self.resources.find(last.worker.as_deref()?)?;
        let alike =
            entry.earlier.iter().rev().take_while(|own| (&own.machine, &own.worker) == (&last.machine, &last.worker));
        let whole = alike.fold(Stretch { worked: 0, ..last.clone() }, |whole, own| Stretch {
            start: own.start,
            worked: whole.worked + own.worked,
            ..whole
        });
        self.step(key).rules.tending.setters.contains(&setter).then_some(whole)
    }
}
