//! Common changes to a plant, each in one step.

use jiff::civil::Date;

use crate::plant::Plant;
use crate::plant::clock::{DAY, HOUR, Seconds};
use crate::plant::dates::fresh_start;
use crate::plant::lots::{self, Lot};
use crate::plant::names::{join, same};
use crate::plant::schema::{Setting, TableId, col};
use crate::problem::calendar::LONG_BREAK;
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
    let (clock, night) = (&problem.clock, 12 * HOUR);
    let midnight = clock.local(time).date().tomorrow().map_or(time, |next| clock.midnight(next));
    let hours = problem
        .find_resource(Some(who))
        .and_then(|id| problem.calendar_of(id).within(midnight - 1, midnight + night).next());
    hours.filter(|&(from, to)| from < midnight && to < midnight + night).map_or(midnight, |(_, to)| to)
}

/// When the shift that is on at `time` ends, or has just ended, or else the next one. For a machine without shifts, that
/// of the first worker who has any.
pub(crate) fn end_of_shift(problem: &Problem, who: &str, time: Seconds) -> Option<Seconds> {
    let ends = |id| {
        let breaks = problem.calendar_of(id).breaks_in(time, time + 31 * DAY).into_iter();
        let after_shifts = breaks.filter(|&(from, to)| from > 0 && to - from >= LONG_BREAK);
        after_shifts.map(|(from, _)| from).find(|&end| end > time - LONG_BREAK)
    };
    problem.find_resource(Some(who)).into_iter().chain(problem.workers()).find_map(ends)
}

/// The operation's own row, or else that for all the lots of its order.
pub(crate) fn pin_row(plant: &Plant, problem: &Problem, op: OpId) -> Option<usize> {
    own_pin_row(plant, problem, op, problem.labels[op].lot).or_else(|| own_pin_row(plant, problem, op, None))
}

fn own_pin_row(plant: &Plant, problem: &Problem, op: OpId, lot: Lot) -> Option<usize> {
    use col::pins::{LOT, ORDER, STEP};
    let (order, step, lot) = (&problem.order_of(op).name, problem.labels[op].step.to_string(), lots::spell(lot));
    plant.table(TableId::Pins).rows().position(|row| row[STEP] == step && row[LOT] == lot && same(&row[ORDER], order))
}

/// The operations of a problem that the plant, which may have been edited since, has a pin for.
pub(crate) fn pinned_ops(plant: &Plant, problem: &Problem) -> Vec<OpId> {
    let mut pinned = Vec::new();
    for row in plant.table(TableId::Pins).rows() {
        let Some(order) = problem.find_order(&row[col::pins::ORDER]) else { continue };
        let (step, lot) = (row[col::pins::STEP].parse().ok(), row[col::pins::LOT].parse().ok());
        let is_named =
            |&op: &OpId| Some(problem.labels[op].step) == step && (lot.is_none() || problem.labels[op].lot == lot);
        pinned.extend(problem.orders[order].op_ids().filter(is_named));
    }
    pinned
}

/// Fixes an operation's machine, worker and start as the schedule has them.
pub(crate) fn pin(plant: &mut Plant, problem: &Problem, schedule: &Schedule, op: OpId) {
    let lot = problem.labels[op].lot;
    let old = own_pin_row(plant, problem, op, lot);
    plant.table_mut(TableId::Pins).retain(|index, _| Some(index) != old);
    let (placed, step) = (&schedule.placements[op], problem.labels[op].step.to_string());
    let [machine, worker] = [placed.pair.machine, placed.pair.worker].map(|id| problem.name_of(id).unwrap_or_default());
    plant.push_row(
        TableId::Pins,
        &[
            &problem.order_of(op).name,
            &step,
            machine,
            worker,
            &problem.clock.spell(placed.times.start),
            &lots::spell(lot),
        ],
    );
}

pub(crate) fn unpin(plant: &mut Plant, problem: &Problem, op: OpId) {
    let row = pin_row(plant, problem, op);
    plant.table_mut(TableId::Pins).retain(|index, _| Some(index) != row);
}
