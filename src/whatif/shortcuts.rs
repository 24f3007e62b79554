//! Common changes to a plant, each in one step.

use jiff::civil::Date;

use crate::plant::Plant;
use crate::plant::clock::Seconds;
use crate::plant::dates::fresh_start;
use crate::plant::names::{join, same};
use crate::plant::schema::{Setting, TableId, col};
use crate::problem::{OpId, Problem};
use crate::schedule::Schedule;

/// Gives an undated plant a start, which anything on the calendar needs.
pub(crate) fn ensure_start(plant: &mut Plant) {
    if plant.setting(Setting::Start).is_empty() {
        plant.set_start(&fresh_start(jiff::Zoned::now().datetime()).to_string());
    }
}

/// Adds an absence or overtime, unless the very same is there.
pub(crate) fn add_period(plant: &mut Plant, table: TableId, who: &str, from: &str, to: &str) {
    plant.ensure_row(table, &[&join([who]), from, to]);
}

/// Away for a whole date.
pub(crate) fn mark_absent(plant: &mut Plant, who: &str, date: Date) {
    ensure_start(plant);
    add_period(plant, TableId::Absences, who, &date.to_string(), &date.to_string());
}

/// The end of the working day that `time` lies in: the next midnight, or the end of a shift that runs through it.
pub(crate) fn end_of_day(problem: &Problem, who: &str, time: Seconds) -> Seconds {
    let (clock, night) = (&problem.clock, 12 * crate::plant::clock::HOUR);
    let midnight = clock.local(time).date().tomorrow().map_or(time, |next| clock.midnight(next));
    let hours = problem
        .find_resource(Some(who))
        .and_then(|id| problem.calendar_of(id).within(midnight - 1, midnight + night).next());
    hours.filter(|&(from, to)| from < midnight && to < midnight + night).map_or(midnight, |(_, to)| to)
}

pub(crate) fn pin_row(plant: &Plant, problem: &Problem, op: OpId) -> Option<usize> {
    let (order, step) = (&problem.order_of(op).name, problem.labels[op].step.to_string());
    plant
        .table(TableId::Pins)
        .rows()
        .position(|row| row[col::pins::STEP] == step && same(&row[col::pins::ORDER], order))
}

/// Fixes an operation's machine, worker and start as the schedule has them.
pub(crate) fn pin(plant: &mut Plant, problem: &Problem, schedule: &Schedule, op: OpId) {
    unpin(plant, problem, op);
    let (placed, step) = (schedule.placements[op], problem.labels[op].step.to_string());
    let [machine, worker] = [placed.pair.machine, placed.pair.worker].map(|id| problem.name_of(id).unwrap_or_default());
    plant.push_row(
        TableId::Pins,
        &[&problem.order_of(op).name, &step, machine, worker, &problem.clock.spell(placed.times.start)],
    );
}

pub(crate) fn unpin(plant: &mut Plant, problem: &Problem, op: OpId) {
    let row = pin_row(plant, problem, op);
    plant.table_mut(TableId::Pins).retain(|index, _| Some(index) != row);
}
