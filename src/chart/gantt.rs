//! A schedule as rows of bars.

use super::axis::Axis;
use crate::plant::clock::{DAY, Seconds};
use crate::problem::calendar::{Span, gaps, merge, time_within};
use crate::problem::{CalendarId, OpId, Order, Placement, Problem, ResourceId, Running};
use crate::schedule::Schedule;
use crate::schedule::duties::Part;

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
    pub part: Part,
    /// On a worker's row, these are the hours of that worker's own part.
    pub start: Seconds,
    pub end: Seconds,
    /// Steps of one order that overlap, and the users of a tool, lie in lanes of their own.
    pub lane: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub title: String,
    /// None on an order's row, and the first unit on a tool's.
    pub resource: ResourceId,
    /// On a machine's or a worker's row, the share of its `hours` up to the last end in which it is `busy`.
    pub utilisation: Option<f64>,
    pub busy: Vec<Span>,
    /// When it could be worked, and whenever else it runs on alone.
    pub hours: Vec<Span>,
    pub bars: Vec<Bar>,
    pub lanes: usize,
    /// Off shift, away, or with nobody in who could run it.
    pub closed: Vec<Span>,
    pub due: Option<Seconds>,
    pub is_late: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Gantt {
    pub machines: Vec<Row>,
    pub workers: Vec<Row>,
    pub tools: Vec<Row>,
    /// By operation; each has at least one.
    pub pieces: Vec<Vec<Piece>>,
    /// The axis without the hours in which nobody is in and nothing runs.
    pub folded: Axis,
    pub end: Seconds,
}

impl Bar {
    fn has(self, piece: &Piece) -> bool {
        self.start <= piece.start && piece.end <= self.end
    }
}

impl Row {
    /// Works out how busy it is. `pieces` are by operation.
    fn measure(&mut self, pieces: &[Vec<Piece>], end: Seconds) {
        let own = self.bars.iter().flat_map(|&bar| pieces[bar.op].iter().filter(move |piece| bar.has(piece)));
        self.busy = merge(own.map(|piece| (piece.start, piece.end)).collect());
        self.hours = merge([&self.hours[..], &self.busy].concat());
        let [busy, hours] = [&self.busy, &self.hours].map(|spans| time_within(spans, 0, end));
        self.utilisation = Some(busy as f64 / hours.max(1) as f64);
    }

    /// Puts a bar into the first lane that is free. Bars must come in the order of their starts.
    fn stack(&mut self, bar: Bar) {
        let is_free =
            |lane: &usize| self.bars.iter().rfind(|other| other.lane == *lane).is_none_or(|last| last.end <= bar.start);
        let lane = (0..self.lanes).find(is_free).unwrap_or(self.lanes);
        self.lanes = self.lanes.max(lane + 1);
        self.bars.push(Bar { lane, ..bar });
    }
}

/// One for each lot.
pub(crate) fn order_rows(problem: &Problem, schedule: &Schedule) -> Vec<Row> {
    problem.orders.iter().flat_map(|order| lot_rows(problem, schedule, order)).collect()
}

fn lot_rows(problem: &Problem, schedule: &Schedule, order: &Order) -> Vec<Row> {
    let ops: Vec<OpId> = order.op_ids().collect();
    let mut rows = Vec::new();
    for lot in ops.chunk_by(|&a, &b| problem.labels[a].lot == problem.labels[b].lot) {
        let mut row = Row { title: problem.job_title(lot[0]), due: order.due, ..Row::default() };
        let mut by_start = lot.to_vec();
        by_start.sort_by_key(|&op| schedule.placements[op].times.start);
        for op in by_start {
            let times = schedule.placements[op].times;
            row.stack(Bar { op, part: Part::Whole, start: times.start, end: times.end, lane: 0 });
            row.is_late |= order.due.is_some_and(|due| problem.ops[op].wait.over_at(times.end) > due);
        }
        rows.push(row);
    }
    rows
}

fn tool_rows(problem: &Problem, schedule: &Schedule) -> Vec<Row> {
    let mut rows = Vec::new();
    for tool in &problem.tools {
        let resource = ResourceId::new(tool.units.start);
        let mut row = Row { title: problem.resources[resource].name.clone(), resource, ..Row::default() };
        for &op in schedule.sequence.iter().filter(|&&op| problem.ops[op].needs.tools.contains(tool)) {
            let times = schedule.placements[op].times;
            row.stack(Bar { op, part: Part::Whole, start: times.start, end: times.end, lane: 0 });
        }
        rows.push(row);
    }
    rows
}

impl Gantt {
    pub fn new(problem: &Problem, schedule: &Schedule) -> Self {
        let end = schedule.makespan();
        let beyond = end + end / 10 + 2 * DAY;
        let row = |(index, hours): (usize, Vec<Span>)| Row {
            title: problem.resources[index].name.clone(),
            resource: ResourceId::new(index),
            lanes: 1,
            closed: gaps(hours.iter().copied(), 0, beyond),
            hours,
            ..Row::default()
        };
        let mut rows: Vec<Row> = problem.workable_hours(beyond).into_iter().enumerate().map(row).collect();
        for &op in &schedule.sequence {
            let placed = &schedule.placements[op];
            for booking in placed.bookings() {
                let bar = Bar { op, part: Part::of(placed, booking), start: booking.from, end: booking.until, lane: 0 };
                rows[booking.resource].bars.push(bar);
            }
        }
        let pieces: Vec<Vec<Piece>> = problem.op_ids().map(|op| pieces(problem, &schedule.placements[op])).collect();
        for row in &mut rows {
            row.bars.sort_by_key(|bar| bar.start);
            row.measure(&pieces, end);
        }
        let on_shift = problem.workers().filter(|&worker| problem.resources[worker].calendar != CalendarId::ALWAYS);
        let hours = on_shift.flat_map(|worker| problem.calendar_of(worker).within(0, beyond));
        // Time at an outside vendor runs through the nights, but nothing happens in the shop then.
        let in_the_shop =
            problem.op_ids().filter(|&op| is_in_the_shop(problem, &schedule.placements[op])).flat_map(|op| &pieces[op]);
        let active = hours.chain(in_the_shop.map(|piece| (piece.start, piece.end.max(piece.start + 1))));
        let folded = if problem.clock.is_dated() { Axis::folded(active.collect(), end) } else { Axis::whole() };
        let held = rows.into_iter().skip(1).filter(|row| !problem.resources[row.resource].is_tool());
        let (machines, workers) = held.partition(|row| problem.resources[row.resource].is_machine());
        Self { machines, workers, tools: tool_rows(problem, schedule), pieces, folded, end }
    }

    /// For showing it above `other`: only the hours that are closed in both are folded away.
    pub fn axis_beside(&self, other: &Self) -> Axis {
        let shown = |gantt: &Self| gaps(gantt.folded.folds.iter().copied(), 0, gantt.end);
        Axis::folded([shown(self), shown(other)].concat(), self.end.max(other.end))
    }

    /// The pieces of a bar: on a worker's row, only those that they attend.
    pub fn pieces_of(&self, bar: Bar) -> impl Iterator<Item = &Piece> + Clone {
        self.pieces[bar.op].iter().filter(move |piece| bar.has(piece))
    }
}

/// In a shop with hours, what holds neither a machine nor a worker is away at a vendor.
pub(super) fn is_in_the_shop(problem: &Problem, placed: &Placement) -> bool {
    placed.bookings().next().is_some() || !problem.has_hours()
}

fn pieces(problem: &Problem, placed: &Placement) -> Vec<Piece> {
    let (times, Running { mut attended, unattended }) = (placed.times, problem.running(placed));
    if placed.pair == Default::default() && times.leaves == times.start {
        return vec![Piece { phase: Phase::Work, start: times.start, end: times.end }];
    }
    // History may lie in hours that the tables no longer have.
    if attended.first().is_none_or(|&(start, _)| start != times.start)
        || attended.last().is_some_and(|&(_, end)| end != times.leaves)
    {
        attended = placed.crew.stints.iter().map(|stint| (stint.start, stint.end)).collect();
        if attended.is_empty() {
            attended.push((times.start, times.leaves));
        }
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
