//! Works through a schedule as the shop floor would, with times that are not quite the planner's.
//!
//! Machines and people stay as printed. Work that is next on all its lists starts as soon as it can, and other work
//! may go ahead of it once its printed time has come. `docs/uncertain-times.md` has all the assumptions.

mod backlog;
mod draws;
mod forecast;
mod offers;
mod queues;

#[cfg(test)]
mod tests;

pub(crate) use draws::Draws;
pub(crate) use forecast::{Forecast, chance_in_words};

use super::Schedule;
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::calendar::HORIZON;
use crate::problem::fit::{Afterwards, Request};
use crate::problem::overrun::Pace;
use crate::problem::{Booking, Mode, Objective, OpId, Pair, Placement, Problem, ResourceState, Run, Score, Team};
use backlog::Backlogs;
use offers::Offers;
use queues::Queues;

/// An open operation as it is printed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub op: OpId,
    pub mode: Mode,
    pub team: Team,
    pub start: Seconds,
}

/// How one draw ends.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ending {
    pub finish: Seconds,
    /// Weighted seconds.
    pub lateness: f64,
    /// As a [`Score`] has it.
    pub late_weight: f64,
}

impl Ending {
    /// A planned score with this finish and these late orders.
    pub fn in_place_of(self, mut planned: Score) -> Score {
        planned[Objective::Makespan] = self.finish;
        planned[Objective::Lateness] = self.lateness.round() as i64;
        planned.late_weight = self.late_weight.round() as i64;
        planned
    }

    fn mean(endings: &[Self]) -> Self {
        let count = endings.len().max(1);
        Self {
            finish: endings.iter().map(|ending| ending.finish).sum::<Seconds>() / count as Seconds,
            lateness: endings.iter().map(|ending| ending.lateness).sum::<f64>() / count as f64,
            late_weight: endings.iter().map(|ending| ending.late_weight).sum::<f64>() / count as f64,
        }
    }
}

/// Scratch space for one draw after another.
pub(crate) struct Simulator<'a> {
    problem: &'a Problem,
    lines: Vec<Line>,
    queues: Queues,
    /// By operation, its place among the lines.
    places: Vec<usize>,
    /// By line: how many predecessors have not been begun, when the others let it start, and whether it is begun itself.
    waiting_for: Vec<usize>,
    ready: Vec<Seconds>,
    is_begun: Vec<bool>,
    offers: Offers,
    backlogs: Backlogs,
    promoted: Vec<usize>,
    resources: Vec<ResourceState>,
    booked_ahead: Vec<Booking>,
    /// By operation, for those that are not plain; empty if all are.
    runs: Vec<Run>,
    planned: Run,
    real: Run,
    finish: Seconds,
    /// By order, when it was ready in the last draw.
    pub order_ends: Vec<Seconds>,
}

impl<'a> Simulator<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let open = problem.open.len();
        Self {
            problem,
            lines: Vec::new(),
            queues: Queues::default(),
            places: vec![0; problem.ops.len()],
            waiting_for: vec![0; open],
            ready: vec![0; open],
            is_begun: vec![false; open],
            offers: Offers::new(open),
            backlogs: Backlogs::new(open),
            promoted: Vec::new(),
            resources: Vec::new(),
            booked_ahead: Vec::new(),
            runs: if problem.is_plain { Vec::new() } else { vec![Run::default(); problem.ops.len()] },
            planned: Run::default(),
            real: Run::default(),
            finish: 0,
            order_ends: vec![0; problem.orders.len()],
        }
    }

    /// Takes every open operation, each after those that it follows on its route or on a resource.
    pub fn load(&mut self, lines: impl Iterator<Item = Line>) {
        self.lines.clear();
        self.lines.extend(lines);
        self.lines.sort_by_key(|line| line.start);
        for (place, line) in self.lines.iter().enumerate() {
            self.places[line.op] = place;
        }
        self.queues.load(self.problem, &self.lines);
    }

    pub fn load_schedule(&mut self, schedule: &Schedule) {
        let problem = self.problem;
        self.load(schedule.sequence.iter().filter_map(|&op| {
            let (placed, own) = (&schedule.placements[op], &problem.ops[op]);
            let mode = own.modes[own.mode_of(placed.pair)?];
            Some(Line { op, mode, team: schedule.team(problem, op), start: placed.times.start })
        }));
    }

    pub fn mean(&mut self, draws: &Draws) -> Ending {
        Ending::mean(&draws.iter().map(|paces| self.run(paces)).collect::<Vec<_>>())
    }

    /// `paces` are by operation.
    pub fn run(&mut self, paces: &[Pace]) -> Ending {
        self.open_the_shop(paces);
        while let Some((place, offered)) = self.offers.first() {
            // What it needs may have been taken since it was offered.
            let line = &self.lines[place];
            let Pair { machine, worker } = line.mode.pair;
            let free = self.resources[machine].free.max(self.resources[worker].free).min(HORIZON);
            if free > offered {
                let at_work = self.problem.calendars[line.mode.calendar].window_from(free).0;
                self.backlogs.join(place, line, at_work, &mut self.offers);
                continue;
            }
            self.backlogs.leave(place, offered, &mut self.offers);
            let start = self.soonest_start(place);
            if start > offered {
                self.offers.offer(place, start);
                if self.offers.first().is_some_and(|(first, _)| first != place) {
                    continue;
                }
            }
            self.begin(place, start, paces[self.lines[place].op]);
        }
        let mut score = Score::default();
        score.count_lateness(self.problem.orders.iter().zip(self.order_ends.iter().copied()));
        Ending {
            finish: self.finish,
            lateness: score[Objective::Lateness] as f64,
            late_weight: score.late_weight as f64,
        }
    }

    fn open_the_shop(&mut self, paces: &[Pace]) {
        let problem = self.problem;
        self.resources.clear();
        self.resources.extend(problem.resources.iter().map(|resource| resource.opening));
        self.booked_ahead.clone_from(&problem.booked_ahead);
        self.queues.rewind();
        self.is_begun.fill(false);
        self.order_ends.fill(-HORIZON);
        self.finish = -HORIZON;
        for (place, line) in self.lines.iter().enumerate() {
            self.waiting_for[place] = problem.ops[line.op].before.len();
            self.ready[place] = problem.ops[line.op].release;
        }
        for (op, placed) in &problem.settled {
            self.go_on_with(*op, placed, paces[*op]);
        }
        for place in 0..self.lines.len() {
            self.offer(place);
        }
    }

    /// Work under way. If it is done early its order gains, but what follows is not brought forward.
    fn go_on_with(&mut self, id: OpId, placed: &Placement, pace: Pace) {
        let (problem, op, mut times) = (self.problem, &self.problem.ops[id], placed.times);
        let attended = times.load - op.unattended;
        if !problem.labels[id].is_finished && attended > 0 && op.needs.trip.is_none() {
            let last = placed.crew.stints.last().map_or(placed.pair.worker, |stint| stint.worker);
            let hours = problem.calendar_of(if last.is_some() { last } else { placed.pair.machine });
            let work = hours.open_between(times.start, times.leaves) + pace.applied_to(attended) - attended;
            times.leaves = match op.longest_pause {
                Some(_) => (times.leaves + pace.applied_to(attended) - attended).max(times.start),
                None if work > 0 => hours.staying_on(times.start, work).min(HORIZON),
                None => times.leaves,
            };
            (times.end, _) = problem.runs_on(op, placed.pair, times.leaves);
        }
        self.count_in(id, &times);
        if times.leaves <= placed.times.leaves {
            return;
        }
        for booking in placed.crew.bookings(placed.pair, times).filter(|booking| booking.from == times.start) {
            let state = &mut self.resources[booking.resource];
            state.free = state.free.max(booking.until);
        }
        for &later in &problem.open {
            if let Some(link) = problem.labels[later].before.iter().find(|link| link.from == id) {
                let ready = &mut self.ready[self.places[later]];
                *ready = link.allows(&times).max(*ready);
            }
        }
    }

    /// When its predecessors, its pair and the work ahead of it let a line start.
    #[inline(always)]
    fn not_before(&self, place: usize) -> Seconds {
        let line = &self.lines[place];
        let mut time = if self.queues.is_next(place) { self.ready[place] } else { self.ready[place].max(line.start) };
        for hold in line.mode.pair.slots() {
            time = time.max(self.resources[hold.resource].free);
        }
        time
    }

    #[inline(always)]
    fn offer(&mut self, place: usize) {
        if self.waiting_for[place] == 0 && !self.backlogs.has(place) {
            let hours = &self.problem.calendars[self.lines[place].mode.calendar];
            self.offers.offer(place, hours.window_from(self.not_before(place).min(HORIZON)).0);
        }
    }

    #[inline(always)]
    fn changeover(&self, line: &Line) -> Seconds {
        let (problem, machine) = (self.problem, line.mode.pair.machine);
        problem.changeovers.time(machine, self.resources[machine].family, problem.ops[line.op].family)
    }

    /// Nobody knows yet how long it will really take, so this goes by its planned time.
    #[inline(always)]
    fn soonest_start(&mut self, place: usize) -> Seconds {
        let (problem, line, from) = (self.problem, &self.lines[place], self.not_before(place));
        let op = &problem.ops[line.op];
        if op.is_plain {
            return problem.real_start(op, &line.mode, self.changeover(line), from).min(HORIZON);
        }
        let request =
            Request { team: line.team, is_firm: true, runs: &self.runs, ..Request::new(line.op, &line.mode, from) };
        let shop = Afterwards { problem, resources: &self.resources, booked_ahead: &self.booked_ahead };
        if !problem.fit(&request, &shop, &mut self.planned) {
            self.planned = Run { times: Times::instant(HORIZON), ..Run::default() };
        }
        self.planned.times.start
    }

    #[inline(always)]
    fn begin(&mut self, place: usize, start: Seconds, pace: Pace) {
        let (problem, line) = (self.problem, self.lines[place]);
        let op = &problem.ops[line.op];
        let times = if op.is_plain {
            let times = problem.real_run(op, &line.mode, self.changeover(&line), start, pace);
            ResourceState::occupy(&mut self.resources, op, line.mode.pair, &times);
            times
        } else {
            self.run_with_crew(&line, start, pace)
        };
        self.count_in(line.op, &times);
        self.is_begun[place] = true;
        self.offers.withdraw(place);
        self.queues.cross_off(problem, &line, &self.is_begun, &mut self.promoted);
        while let Some(next) = self.promoted.pop() {
            self.offer(next);
        }
        for link in &op.after {
            let next = self.places[link.to];
            self.ready[next] = self.ready[next].max(link.allows(&times));
            self.waiting_for[next] -= 1;
            self.offer(next);
        }
    }

    #[inline(never)]
    fn run_with_crew(&mut self, line: &Line, start: Seconds, pace: Pace) -> Times {
        let (problem, op) = (self.problem, &self.problem.ops[line.op]);
        let mode = Mode { work: pace.applied_to(line.mode.work), ..line.mode };
        let asked = Request::new(line.op, &mode, start);
        let request = Request { team: line.team, is_firm: true, runs: &self.runs, pace: Some(pace), ..asked };
        let shop = Afterwards { problem, resources: &self.resources, booked_ahead: &self.booked_ahead };
        let run = if problem.fit(&request, &shop, &mut self.real) { &mut self.real } else { &mut self.planned };
        std::mem::swap(&mut self.runs[line.op], run);
        let Run { times, crew, .. } = &self.runs[line.op];
        ResourceState::occupy_with(&mut self.resources, &mut self.booked_ahead, op, mode.pair, times, crew);
        *times
    }

    #[inline(always)]
    fn count_in(&mut self, id: OpId, times: &Times) {
        let (op, end) = (&self.problem.ops[id], times.end.min(HORIZON));
        self.order_ends[op.order] = self.order_ends[op.order].max(op.wait.over_at(end));
        self.finish = self.finish.max(end);
    }
}
