//! Up to the second release, outside work from a list was a process with no machine and no worker, whose days stood in
//! the step's Setup. Plant files, workbooks and folders of that time are given the steps of today.

use rust_decimal::Decimal;

use super::memory::DONE_ENTRY;
use crate::plant::names::Names;
use crate::plant::schema::{TableId, col};
use crate::plant::values::{self, stored};
use crate::plant::{Plant, Text, progress};

/// The entry by which the import memory named such a process.
const ENTRY: &str = "outside";

pub(crate) fn migrate(plant: &mut Plant) {
    use col::import_memory as memory;
    let mut processes = Names::default();
    for row in plant.table(TableId::ImportMemory).rows().filter(|row| row[memory::ENTRY] == ENTRY) {
        processes.mention(&row[memory::PROCESS]);
    }
    if processes.len() == 0 {
        return;
    }
    plant.table_mut(TableId::ImportMemory).retain(|_, row| row[memory::ENTRY] != ENTRY);
    for (index, row) in plant.table(TableId::Routes).clone().rows().enumerate() {
        for (column, cell) in as_outside_work(row.to_vec(), &processes).into_iter().flatten().enumerate() {
            plant.table_mut(TableId::Routes).set(index, column, &cell);
        }
    }
    // Rows of routes that are kept for making a part again.
    for (id, column) in [(TableId::StepHistory, col::step_history::ROUTE), (TableId::ImportMemory, memory::VALUE)] {
        for (index, row) in plant.table(id).clone().rows().enumerate() {
            if (id == TableId::StepHistory || row[memory::ENTRY] == DONE_ENTRY)
                && let Some(step) =
                    serde_json::from_str(&row[column]).ok().and_then(|old| as_outside_work(old, &processes))
            {
                plant.table_mut(id).set(index, column, &serde_json::to_string(&step).unwrap_or_default());
            }
        }
    }
    let routes = plant.table(TableId::Routes).clone();
    let mut still_needed = Names::default();
    for row in routes.rows().filter(|row| row[col::routes::DAYS_AWAY].is_empty()) {
        still_needed.mention(&row[col::routes::PROCESS]);
    }
    for id in [TableId::Equipment, TableId::Times] {
        plant.table_mut(id).retain(|_, row| processes.find(&row[0]).is_none() || still_needed.find(&row[0]).is_some());
    }
    // A hold used to put the step aside, and its End then says nothing of the parts' return.
    let (shop, _) = crate::plant::shop::Shop::read(plant);
    for row in shop.progress.iter().filter(|row| shop.step(row.key).outside.is_some() && !row.entry.is_under_way()) {
        if !progress::is_finished(plant.table(TableId::Progress).row(row.row)) {
            plant.table_mut(TableId::Progress).set(row.row, col::progress::END, "");
        }
    }
}

/// `None` for any other step, and for one that the planner has given a time of its own.
fn as_outside_work(mut row: Vec<Text>, processes: &Names) -> Option<Vec<Text>> {
    use col::routes::*;
    row.resize(TableId::Routes.columns().len(), Text::default());
    processes
        .find(&row[PROCESS])
        .filter(|_| matches!(row[MINUTES].as_str(), "" | "0") && row[UNATTENDED].is_empty())?;
    let days = values::minutes(&row[SETUP], stored(&row[SETUP])).ok()? / Decimal::from(1_440);
    row[DAYS_AWAY] = days.round_dp(8).normalize().to_string().into();
    let note = std::mem::take(&mut row[NOTE]);
    let (first, rest) = note.split_once(". ").unwrap_or((&note, ""));
    row[VENDOR] = first.strip_prefix("Outside at ").unwrap_or_default().into();
    row[NOTE] = if first == "Outside" || !row[VENDOR].is_empty() { rest.into() } else { note.clone() };
    for column in [SETUP, MINUTES, TRANSFER] {
        row[column].clear();
    }
    Some(row)
}
