//! Setups that differ by machine: the setups table.

use rust_decimal::Decimal;

use super::reader::Reader;
use super::{Shop, StepKey};
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::values::{self, MinutesOrPercent, quoted, stored};

#[derive(Debug)]
pub(super) struct MachineSetup {
    machine: usize,
    process: Option<usize>,
    family: Option<usize>,
    setup: MinutesOrPercent,
}

pub(super) fn read(reader: &mut Reader, shop: &mut Shop) {
    use col::setups::*;
    if reader.rows(TableId::Setups).next().is_none() {
        return;
    }
    let (machines, processes) = (reader.plant.names(Entity::Machine), reader.plant.names(Entity::Process));
    for row in reader.rows(TableId::Setups) {
        let machine = reader.name(row, MACHINE, Entity::Machine, &machines);
        let process = reader.name(row, PROCESS, Entity::Process, &processes);
        let setup = reader.parse(row, SETUP, |text| values::minutes_or_percent(text, stored(text)));
        let (Ok(family), Some(machine), Some(setup)) = (reader.family(row, FAMILY, &shop.families), machine, setup)
        else {
            continue;
        };
        if shop.setups.iter().any(|other| (other.machine, other.process, other.family) == (machine, process, family)) {
            reader.repeated(row, MACHINE, format!("This setup on {}", quoted(machines.get(machine))));
        }
        shop.setups.push(MachineSetup { machine, process, family, setup });
    }
    shop.setups.sort_by_key(|row| (row.family.is_none(), row.process.is_none()));
}

impl Shop {
    /// A row with the step's family wins, and then one with its process.
    pub(super) fn setup_minutes(&self, key: StepKey, machine: Option<u16>) -> Decimal {
        let step = self.step(key);
        let applies = |row: &&MachineSetup| {
            Some(row.machine) == machine.map(usize::from)
                && row.process.is_none_or(|process| Some(process) == step.process)
                && row.family.is_none_or(|family| family == self.family(key))
        };
        match self.setups.iter().find(applies).map(|row| row.setup) {
            None => step.setup,
            Some(MinutesOrPercent::Minutes(minutes)) => minutes,
            Some(MinutesOrPercent::Share(share)) => share.saturating_mul(step.setup),
        }
    }

    /// Whether any step's times depend on its machine other than through the times table.
    pub fn has_times_by_machine(&self) -> bool {
        !self.setups.is_empty() || !self.capacities.is_empty()
    }
}
