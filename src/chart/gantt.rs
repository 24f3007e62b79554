//! A schedule as rows of bars.

use super::axis::Axis;
use crate::plant::clock::{DAY, Seconds};
use crate::problem::calendar::{Span, gaps};
use crate::problem::{CalendarId, OpId, Placement, Problem, ResourceId, Running};
use crate::schedule::Schedule;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    Changeover,
    Work,
    Unattended,
}

/// A stretch in which an operation runs. Between two pieces it is paused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Piece {
    pub phase: Phase,
    pub start: Seconds,
    pub end: Seconds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bar {
    pub op: OpId,
    pub start: Seconds,
    /// On a worker's row, when the worker leaves.
    pub end: Seconds,
    /// Parallel branches of one order lie in lanes of their own.
    pub lane: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub title: String,
    /// None on an order's row.
    pub resource: ResourceId,
    pub utilisation: Option<f64>,
    pub bars: Vec<Bar>,
    pub lanes: usize,
    /// Off shift or away.
    pub closed: Vec<Span>,
    pub due: Option<Seconds>,
    pub is_late: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Gantt {
    pub machines: Vec<Row>,
    pub workers: Vec<Row>,
    pub orders: Vec<Row>,
    /// By operation; each has at least one.
    pub pieces: Vec<Vec<Piece>>,
    /// The axis without the hours in which nobody is in and nothing runs.
    pub folded: Axis,
    pub end: Seconds,
}

impl Gantt {
    pub fn new(problem: &Problem, schedule: &Schedule) -> Self {
        let end = schedule.makespan();
        let utilisation = schedule.utilisation(problem);
        let beyond = end + end / 10 + DAY;
        let row = |resource: ResourceId| Row {
            title: problem.resources[resource].name.clone(),
            resource,
            utilisation: Some(utilisation[resource]),
            lanes: 1,
            closed: gaps(problem.calendar_of(resource).within(0, beyond), 0, beyond),
            ..Row::default()
        };
        let mut rows: Vec<Row> = (0..problem.resources.len()).map(ResourceId::new).map(row).collect();
        let mut orders: Vec<Row> = problem
            .orders
            .iter()
            .map(|order| Row { title: order.name.clone(), due: order.due, ..Row::default() })
            .collect();
        let mut lane_ends: Vec<Vec<Seconds>> = vec![Vec::new(); orders.len()];
        for &op in &schedule.sequence {
            let Placement { pair, times } = schedule.placements[op];
            let order = problem.ops[op].order;
            let bar = Bar { op, start: times.start, end: times.end, lane: 0 };
            for hold in pair.holds() {
                rows[hold.resource].bars.push(Bar { end: hold.until(&times), ..bar });
            }
            let ends = &mut lane_ends[order];
            let lane = ends.iter().position(|&free| free <= bar.start).unwrap_or(ends.len());
            ends.resize(ends.len().max(lane + 1), 0);
            ends[lane] = bar.end;
            orders[order].lanes = ends.len();
            orders[order].bars.push(Bar { lane, ..bar });
        }
        for (order, _) in schedule.late_orders(problem) {
            orders[order].is_late = true;
        }
        orders.retain(|row| !row.bars.is_empty());
        let pieces: Vec<Vec<Piece>> = problem.op_ids().map(|op| pieces(problem, schedule.placements[op])).collect();
        let on_shift = problem.workers().filter(|&worker| problem.resources[worker].calendar != CalendarId::ALWAYS);
        let hours = on_shift.flat_map(|worker| problem.calendar_of(worker).within(0, beyond));
        // Time at an outside vendor runs through the nights, but nothing happens in the shop then.
        let in_the_shop =
            problem.op_ids().filter(|&op| is_in_the_shop(problem, schedule.placements[op])).flat_map(|op| &pieces[op]);
        let active = hours.chain(in_the_shop.map(|piece| (piece.start, piece.end.max(piece.start + 1))));
        let folded = if problem.clock.is_dated() { Axis::folded(active.collect(), end) } else { Axis::whole() };
        let (machines, workers) =
            rows.into_iter().skip(1).partition(|row| problem.resources[row.resource].is_machine());
        Self { machines, workers, orders, pieces, folded, end }
    }

    /// The pieces of a bar: on a worker's row, only the attended ones.
    pub fn pieces_of(&self, bar: Bar) -> impl Iterator<Item = &Piece> + Clone {
        self.pieces[bar.op].iter().filter(move |piece| piece.end <= bar.end)
    }
}

/// In a shop with hours, what holds neither a machine nor a worker is away at a vendor.
pub(super) fn is_in_the_shop(problem: &Problem, placed: Placement) -> bool {
    placed.pair.holds().next().is_some() || !problem.has_hours()
}

fn pieces(problem: &Problem, Placement { pair, times }: Placement) -> Vec<Piece> {
    let Running { mut attended, unattended } = problem.running(pair, &times);
    // History may lie in hours that the tables no longer have.
    if attended.first().is_none_or(|&(start, _)| start != times.start)
        || attended.last().is_some_and(|&(_, end)| end != times.leaves)
    {
        attended = vec![(times.start, times.leaves)];
    }
    let mut pieces = Vec::new();
    let mut changeover = times.changeover;
    for (start, end) in attended {
        let switch = start + changeover.min(end - start);
        changeover -= switch - start;
        if switch > start {
            pieces.push(Piece { phase: Phase::Changeover, start, end: switch });
        }
        if end > switch || start == end {
            pieces.push(Piece { phase: Phase::Work, start: switch, end });
        }
    }
    for (start, end) in unattended {
        pieces.push(Piece { phase: Phase::Unattended, start, end });
    }
    pieces
}
