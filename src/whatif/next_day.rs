//! Moves a plant's start forward, as if the schedule had been worked until then.

use rust_decimal::Decimal;
use rustc_hash::FxHashSet;

use crate::chart::gantt::Gantt;
use crate::plant::Plant;
use crate::plant::clock::Seconds;
use crate::plant::dates;
use crate::plant::jobs::set_up::free_passed_pins;
use crate::plant::schema::{Entity, Setting, TableId, col};
use crate::problem::Problem;
use crate::schedule::Schedule;

pub(crate) struct NextDay {
    pub plant: Plant,
    pub finished_orders: Vec<String>,
    /// Operations that were under way and go on.
    pub carried: usize,
    /// Which operations did not start when they were pinned to, and are now free.
    pub freed_pins: Option<String>,
}

/// The same time of day as the plan's start, on the next date after `time` on which anyone works.
pub(crate) fn next_start(problem: &Problem, time: Seconds) -> Seconds {
    let (clock, first) = (&problem.clock, problem.clock.local(0));
    let starts = clock
        .local(time)
        .date()
        .series(jiff::Span::new().days(1))
        .skip(1)
        .take(60)
        .map(|date| clock.at(date.to_datetime(first.time())));
    let starts: Vec<Seconds> = starts.collect();
    let worked = |start: &&Seconds| {
        problem.workers().any(|id| problem.calendar_of(id).open_between(**start, **start + 12 * 3_600) > 0)
    };
    starts.iter().find(worked).or(starts.first()).copied().unwrap_or(time)
}

/// `plant` is the schedule's plant, with any edits made since. `start` is on the schedule's clock.
pub(crate) fn advance(plant: &Plant, problem: &Problem, schedule: &Schedule, start: Seconds) -> NextDay {
    let (mut plant, clock, mut carried) = (plant.clone(), &problem.clock, 0);
    let (gantt, orders) = (Gantt::new(problem, schedule), plant.names(Entity::Order));
    let begun = schedule.sequence.iter().copied().filter(|&op| schedule.placements[op].times.start < start);
    for op in begun.filter(|&op| orders.find(&problem.order_of(op).name).is_some()) {
        let (placed, order, step) =
            (schedule.placements[op], problem.order_of(op).name.as_str(), problem.labels[op].step.to_string());
        let [machine, worker] =
            [placed.pair.machine, placed.pair.worker].map(|id| problem.name_of(id).unwrap_or_default());
        // Rows go to the end in order of start, so each machine's last row names the family that it is left in.
        for table in [TableId::Progress, TableId::Pins] {
            let old = plant.find_row(table, &[order, &step]);
            plant.table_mut(table).retain(|row, _| Some(row) != old);
        }
        if placed.times.end <= start {
            plant.push_row(TableId::Progress, &[order, &step, "", machine, &clock.spell(placed.times.end)]);
            continue;
        }
        let to_do: Seconds = gantt.pieces[op].iter().map(|piece| (piece.end - piece.start.max(start)).max(0)).sum();
        let share = (to_do as f64 / (placed.times.load - placed.times.changeover).max(1) as f64).min(1.0)
            * problem.labels[op].left;
        let left = Decimal::new(((share * 1e4).round() as i64).max(1), 2).normalize();
        plant.push_row(TableId::Progress, &[order, &step, &left.to_string(), machine]);
        // The piece is on the machine; anyone qualified may carry on with it.
        if !machine.is_empty() || !worker.is_empty() {
            plant.push_row(TableId::Pins, &[order, &step, machine, if machine.is_empty() { worker } else { "" }]);
        }
        carried += 1;
    }

    // An order that an assembly still has to wait for stays until that wait is over.
    let awaited: FxHashSet<_> = (problem.op_ids().flat_map(|op| problem.labels[op].before.iter()))
        .filter(|link| link.allows(&schedule.placements[link.from].times) > start)
        .map(|link| problem.ops[link.from].order)
        .collect();
    // A machine's family is known only from its last row of progress, so that row's order stays for one more day.
    let progress = plant.table(TableId::Progress);
    let has_changeovers = |id: &crate::problem::ResourceId| {
        problem.ops.iter().any(|op| problem.changeovers.longest_into(*id, op.family) > 0)
    };
    let last_row =
        |id| progress.rows().filter(|row| Some(row[col::progress::MACHINE].as_str()) == problem.name_of(id)).last();
    let kept: Vec<String> = problem
        .machines()
        .filter(has_changeovers)
        .filter_map(last_row)
        .map(|row| row[col::progress::ORDER].to_string())
        .collect();
    let finished = problem
        .order_ids()
        .filter(|&id| schedule.ready_at(problem, id).is_none_or(|end| end <= start) && !awaited.contains(&id));
    let finished_orders: Vec<String> = finished
        .map(|id| problem.orders[id].name.clone())
        .filter(|name| orders.find(name).is_some() && !kept.contains(name))
        .collect();
    for name in &finished_orders {
        plant.remove(Entity::Order, name);
    }

    let long_past =
        |cell: &str| dates::moment(cell, None).is_ok_and(|end| clock.end_of(end) < start - crate::plant::clock::DAY);
    for table in [TableId::Absences, TableId::Overtime] {
        plant.table_mut(table).retain(|_, row| !long_past(&row[col::absences::TO]));
    }
    plant.set_setting(Setting::Start, &clock.spell(start));
    let freed_pins = free_passed_pins(&mut plant);
    NextDay { plant, finished_orders, carried, freed_pins }
}
