//! A schedule as rows of bars.

use super::axis::Axis;
use crate::plant::attention::Attention;
use crate::plant::clock::{DAY, Seconds};
use crate::problem::calendar::{Span, gaps, merge, time_within};
use crate::problem::{CalendarId, OpId, Order, Placement, Problem, ResourceId, Running};
use crate::schedule::Schedule;
use crate::schedule::duties::Part;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    Changeover,
    Setup,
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
    /// Steps of one order that overlap, the users of a tool, and the machines that someone minds, lie in lanes of their own.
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
    /// The parts of that in which a worker has attention to spare, each with its share of them.
    pub spare: Vec<(Span, f64)>,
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
    /// The operations that it stands for.
    pub fn members<'a>(&'a self, schedule: &'a Schedule) -> &'a [OpId] {
        if self.part == Part::Whole { std::slice::from_ref(&self.op) } else { schedule.load_of(&self.op) }
    }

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
        self.utilisation = Some(self.work_within(0, end) as f64 / time_within(&self.hours, 0, end).max(1) as f64);
    }

    pub fn work_within(&self, from: Seconds, to: Seconds) -> Seconds {
        let later = &self.spare[self.spare.partition_point(|&((_, end), _)| end <= from)..];
        let within = later.iter().take_while(|&&((start, _), _)| start < to);
        let spare: f64 = within.map(|&((start, end), share)| share * (end.min(to) - start.max(from)) as f64).sum();
        time_within(&self.busy, from, to) - spare as Seconds
    }

    /// For someone who minds machines. Whoever is setting one up counts as fully busy.
    fn find_spare_attention(&mut self, schedule: &Schedule, pieces: &[Vec<Piece>]) {
        let mut changes: Vec<(Seconds, i32)> = Vec::new();
        for &bar in &self.bars {
            for piece in pieces[bar.op].iter().filter(|piece| bar.has(piece)) {
                let is_minding = piece.phase == Phase::Work && !matches!(bar.part, Part::Helper(_));
                let parts =
                    if is_minding { schedule.placements[bar.op].crew.attention } else { Attention::FULL }.parts();
                changes.extend([(piece.start, parts), (piece.end, -parts)]);
            }
        }
        changes.sort_unstable();
        let mut taken = 0;
        for two in changes.windows(2) {
            let ((from, change), (to, _)) = (two[0], two[1]);
            taken += change;
            if from < to && (1..Attention::FULL.parts()).contains(&taken) {
                self.spare.push(((from, to), 1.0 - f64::from(taken) / f64::from(Attention::FULL.parts())));
            }
        }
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
            for booking in placed.own_bookings() {
                let part = match Part::of(placed, booking) {
                    Part::Whole if schedule.load_number(op).is_some() => Part::Load,
                    own => own,
                };
                let bar = Bar { op, part, start: booking.from, end: booking.until, lane: 0 };
                rows[booking.resource].bars.push(bar);
            }
        }
        let pieces: Vec<Vec<Piece>> = problem.op_ids().map(|op| pieces(problem, schedule, op)).collect();
        for row in &mut rows {
            row.bars.sort_by_key(|bar| bar.start);
            if problem.has_minding && problem.resources[row.resource].is_worker() {
                row.find_spare_attention(schedule, &pieces);
                for bar in std::mem::take(&mut row.bars) {
                    row.stack(bar);
                }
            }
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

    /// An operation's running time in one phase.
    pub fn time_in(&self, op: OpId, phase: Phase) -> Seconds {
        self.pieces[op].iter().filter(|piece| piece.phase == phase).map(|piece| piece.end - piece.start).sum()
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

/// The running time that an operation, or its load, spends on setup beside any changeover.
pub(crate) fn setup_time(problem: &Problem, schedule: &Schedule, op: OpId) -> Seconds {
    let Placement { pair, times, crew } = &schedule.placements[op];
    let setup = schedule.load_of(&op).iter().map(|&member| problem.ops[member].setup_on(pair.machine)).max();
    // Of work under way, only the setup that is still to come is known.
    let is_known = times.start >= 0 || problem.labels[op].is_finished;
    match crew.setup {
        Some(own) if !is_known => own.end - times.start - times.changeover,
        _ => setup.filter(|_| is_known).unwrap_or(0).min(times.load - times.changeover),
    }
}

fn pieces(problem: &Problem, schedule: &Schedule, op: OpId) -> Vec<Piece> {
    let placed = &schedule.placements[op];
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
            attended.push((placed.crew.run_start(&times), times.leaves));
        }
        attended.splice(..0, placed.crew.setup.map(|setup| (times.start, setup.end)));
    }
    let mut pieces = Vec::new();
    let mut before_work = [(Phase::Changeover, times.changeover), (Phase::Setup, setup_time(problem, schedule, op))];
    for (first, end) in attended {
        let mut start = first;
        for (phase, left) in &mut before_work {
            let length = (*left).min(end - start);
            pieces.extend((length > 0).then_some(Piece { phase: *phase, start, end: start + length }));
            (start, *left) = (start + length, *left - length);
        }
        if end > start || first == end {
            pieces.push(Piece { phase: Phase::Work, start, end });
        }
    }
    for (start, end) in unattended {
        pieces.push(Piece { phase: Phase::Unattended, start, end });
    }
    pieces
}
