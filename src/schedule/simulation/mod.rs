//! Works through a schedule as the shop floor would, with times that are not quite the planner's.
//!
//! Machines and people stay as printed. Work that is next on all its lists starts as soon as it can, and other work
//! may go ahead of it once its printed time has come. `docs/uncertain-times.md` has all the assumptions.

mod backlog;
mod draws;
mod forecast;
mod loads;
mod offers;
mod queues;

#[cfg(test)]
mod tests;

pub(crate) use draws::Draws;
pub(crate) use forecast::{Forecast, chance_in_words};

use super::Schedule;
use crate::plant::clock::Seconds;
use crate::plant::record::Times;
use crate::problem::agenda::Need;
use crate::problem::calendar::HORIZON;
use crate::problem::fit::Request;
use crate::problem::overrun::Pace;
use crate::problem::{
    CalendarId, Link, Mode, Objective, Occupancy, OpId, Placement, Problem, ResourceId, ResourceState, Run, Score, Team,
};
use backlog::Backlogs;
use loads::Loads;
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

impl Line {
    /// Who has to be there for it to start: its setter, or else its worker.
    #[inline(always)]
    fn starter(&self) -> ResourceId {
        if self.team.setter.is_some() { self.team.setter } else { self.mode.pair.worker }
    }

    /// It cannot start outside these. A setter's hours are left for the rules to find.
    #[inline(always)]
    fn hours(&self) -> CalendarId {
        if self.team.setter.is_some() { CalendarId::ALWAYS } else { self.mode.calendar }
    }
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
    /// One for each load, and for each operation that runs alone.
    lines: Vec<Line>,
    loads: Loads,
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
    shop: Occupancy,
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
            shop: problem.opening.clone(),
            loads: Loads::default(),
            runs: vec![Run::default(); if problem.has_teams() { problem.ops.len() } else { 0 }],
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
        self.loads.gather(self.problem, &mut self.lines);
        for (place, line) in self.lines.iter().enumerate() {
            for &member in self.loads.members(line) {
                self.places[member] = place;
            }
        }
        self.queues.load(self.problem, &self.lines);
    }

    pub fn load_schedule(&mut self, schedule: &Schedule) {
        let (problem, teams) = (self.problem, schedule.teams(self.problem));
        self.load(schedule.sequence.iter().filter_map(|&op| {
            let (placed, own) = (&schedule.placements[op], &problem.ops[op]);
            let mode = own.modes[own.mode_of(placed.pair)?];
            Some(Line { op, mode, team: teams.get(op.index()).copied().unwrap_or_default(), start: placed.times.start })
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
            let free = self.free_for(line).min(HORIZON);
            if free > offered {
                let at_work = self.problem.calendars[line.hours()].window_from(free).0;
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
        self.shop.copy_from(&problem.opening);
        self.queues.rewind();
        self.is_begun.fill(false);
        self.order_ends.fill(-HORIZON);
        self.finish = -HORIZON;
        for (place, line) in self.lines.iter().enumerate() {
            let op = self.loads.op(problem, line);
            (self.waiting_for[place], self.ready[place]) = (op.before.len(), op.release);
        }
        for (op, placed) in &problem.settled {
            self.go_on_with(*op, placed, paces[placed.crew.leader.unwrap_or(*op)]);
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
            let (state, is_a_worker) =
                (&mut self.shop.resources[booking.resource], problem.resources[booking.resource].is_worker());
            match self.shop.agendas.get_mut(booking.resource.index()).filter(|_| is_a_worker) {
                Some(_) if placed.crew.leader.is_some() => {}
                Some(agenda) => agenda.book(placed.times.leaves, times.leaves, Need::minding(placed.crew.attention)),
                None => state.free = state.free.max(booking.until),
            }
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
        let time = if self.queues.is_next(place) { self.ready[place] } else { self.ready[place].max(line.start) };
        time.max(self.free_for(line))
    }

    /// For someone who minds machines, only the rules can tell.
    #[inline(always)]
    fn free_for(&self, line: &Line) -> Seconds {
        self.shop.resources[line.mode.pair.machine].free.max(self.shop.resources[line.mode.pair.worker].free)
    }

    #[inline(always)]
    fn offer(&mut self, place: usize) {
        if self.waiting_for[place] == 0 && !self.backlogs.has(place) {
            let hours = &self.problem.calendars[self.lines[place].hours()];
            self.offers.offer(place, hours.window_from(self.not_before(place).min(HORIZON)).0);
        }
    }

    #[inline(always)]
    fn changeover(&self, line: &Line) -> Seconds {
        let (problem, machine) = (self.problem, line.mode.pair.machine);
        problem.changeovers.time(machine, self.shop.resources[machine].family, problem.ops[line.op].family)
    }

    /// Nobody knows yet how long it will really take, so this goes by its planned time.
    #[inline(always)]
    fn soonest_start(&mut self, place: usize) -> Seconds {
        let (problem, line, from) = (self.problem, &self.lines[place], self.not_before(place));
        let op = self.loads.op(problem, line);
        if op.is_plain {
            return problem.real_start(op, &line.mode, self.changeover(line), from).min(HORIZON);
        }
        let request =
            Request { team: line.team, is_firm: true, runs: &self.runs, ..Request::new(op, &line.mode, from) };
        if !problem.fit(&request, &self.shop.afterwards(problem), &mut self.planned) {
            self.planned = Run { times: Times::instant(HORIZON), ..Run::default() };
        }
        self.planned.times.start
    }

    #[inline(always)]
    fn begin(&mut self, place: usize, start: Seconds, pace: Pace) {
        let (problem, line) = (self.problem, self.lines[place]);
        let op = self.loads.op(problem, &line);
        let times = if op.is_plain {
            let times = problem.real_run(op, &line.mode, self.changeover(&line), start, pace);
            ResourceState::occupy(&mut self.shop.resources, op, line.mode.pair, &times);
            times
        } else {
            self.run_with_crew(&line, start, pace)
        };
        for index in 0..self.loads.members(&line).len() {
            self.count_in(self.loads.members(&line)[index], &times);
        }
        self.is_begun[place] = true;
        self.offers.withdraw(place);
        self.queues.cross_off(problem, &line, &self.is_begun, &mut self.promoted);
        while let Some(next) = self.promoted.pop() {
            self.offer(next);
        }
        for index in 0..self.loads.op(problem, &line).after.len() {
            let link = self.loads.op(problem, &line).after[index];
            let next = self.places[link.to];
            // A load takes all of its pieces at once.
            let overlaps = link.overlaps && self.loads.members(&self.lines[next]).len() == 1;
            self.ready[next] = self.ready[next].max(Link { overlaps, ..link }.allows(&times));
            self.waiting_for[next] -= 1;
            self.offer(next);
        }
    }

    #[inline(never)]
    fn run_with_crew(&mut self, line: &Line, start: Seconds, pace: Pace) -> Times {
        let (problem, op) = (self.problem, self.loads.op(self.problem, line));
        let mode = Mode { work: pace.applied_to(line.mode.work), ..line.mode };
        let asked = Request::new(op, &mode, start);
        let request = Request { team: line.team, is_firm: true, runs: &self.runs, pace: Some(pace), ..asked };
        let has_room = problem.fit(&request, &self.shop.afterwards(problem), &mut self.real);
        let run = if has_room { &mut self.real } else { &mut self.planned };
        std::mem::swap(&mut self.runs[line.op], run);
        self.shop.occupy(op, mode.pair, &self.runs[line.op]);
        self.runs[line.op].times
    }

    #[inline(always)]
    fn count_in(&mut self, id: OpId, times: &Times) {
        let (op, end) = (&self.problem.ops[id], times.end.min(HORIZON));
        self.order_ends[op.order] = self.order_ends[op.order].max(op.wait.over_at(end));
        self.finish = self.finish.max(end);
    }
}
