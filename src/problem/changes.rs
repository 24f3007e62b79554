//! What counts as a change to the published schedule.

use super::{CalendarId, Crew, OpId, Pair, Placed, Problem, Team};
use crate::plant::clock::{DAY, MINUTE, Seconds};
use crate::plant::record::{Record, Times};

/// A change weighs this much on the next two working days, whose lists are on the floor, 1 in the rest of the coming
/// week, and nothing after that.
const FULL_WEIGHT: u32 = 4;
/// Nobody is told of a shorter move.
pub(crate) const LEAST_MOVE: Seconds = 15 * MINUTE;

/// An operation that cannot start until this long after its time is held up.
const HELD_UP: Seconds = 60 * MINUTE;

/// Where an operation stood in the published schedule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Promised {
    /// `None` if that pair no longer exists.
    pub pair: Option<Pair>,
    /// As much of the pair as does exist.
    pub remaining: Pair,
    pub team: Team,
    rank: u32,
    pub start: Seconds,
    pub end: Seconds,
    /// The soonest that it could start, if that is much later even with its machine and worker to itself. Others may
    /// then go ahead of it, and that is no change.
    pub held_up_until: Option<Seconds>,
}

impl Promised {
    /// Sorts as they were published. The members of a load have one rank, and its leader goes first.
    pub fn turn(&self) -> (u32, bool) {
        (self.rank, self.team.joins)
    }
}

/// The published schedule, by operation. One that is not in it is new.
#[derive(Clone, Debug)]
pub(crate) struct Promise {
    promised: Vec<Option<Promised>>,
    /// The ends of the next two working days, and of the coming week.
    near: Seconds,
    week: Seconds,
}

impl Promise {
    /// The records stand in the schedule's order, with their times on the problem's clock.
    pub fn new(problem: &Problem, records: &[Record]) -> Self {
        let mut promised = vec![None; problem.ops.len()];
        let mut in_turn: Vec<&Record> = records.iter().collect();
        if problem.has_minding {
            in_turn.sort_by_cached_key(|record| start_of(problem, record));
        }
        let (teams, mut rank) = (teams_of(problem, &in_turn), 0);
        for record in in_turn {
            let Some(op) = problem.op_of(record) else { continue };
            // The members of a load have one turn.
            rank += u32::from(!teams[op].joins);
            promised[op] = Some(Promised {
                pair: problem.pair_of(record),
                remaining: problem.remaining_pair(record),
                team: teams[op],
                rank,
                start: start_of(problem, record),
                end: record.times.end,
                held_up_until: None,
            });
        }
        find_the_held_up(problem, &mut promised);
        let clock = &problem.clock;
        let day_after = |time: Seconds| {
            let next = records.iter().map(|record| record.times.start).filter(|&start| start >= time).min()?;
            Some(clock.midnight(clock.local(next).date().tomorrow().ok()?))
        };
        let near = day_after(0).and_then(day_after).filter(|_| clock.is_dated()).unwrap_or(Seconds::MAX);
        Self { promised, near, week: near.max(7 * DAY) }
    }

    pub fn of(&self, op: OpId) -> Option<Promised> {
        self.promised[op]
    }

    /// What a change weighs to an operation that now has this start: by that or its published one, whichever is sooner.
    pub fn weight(&self, op: OpId, start: Seconds) -> u32 {
        match self.promised[op].map_or(start, |was| was.start.min(start)) {
            sooner if sooner < self.near => FULL_WEIGHT,
            sooner => u32::from(sooner < self.week),
        }
    }

    /// Whether a time lies within what has been handed out.
    pub fn reaches(&self, time: Seconds) -> bool {
        time < self.week
    }

    /// The objective, from the sum of the changes' weights.
    pub fn count(weights: u32) -> i64 {
        weights.div_ceil(FULL_WEIGHT).into()
    }

    /// The same without rounding.
    pub fn in_changes(weights: u32) -> f64 {
        f64::from(weights) / f64::from(FULL_WEIGHT)
    }

    /// Calls `mark` for each operation of `sequence` that has another pair than published, has someone new in its crew, has joined or left a
    /// load, or overtakes one that came before it on its machine or worker. `least` is scratch space, one place per resource.
    pub fn changes<'a>(
        &self,
        sequence: &[OpId],
        problem: &Problem,
        placed: impl Fn(OpId) -> Placed<'a>,
        least: &mut [u32],
        mut mark: impl FnMut(OpId),
    ) {
        least.fill(u32::MAX);
        for (position, &op) in sequence.iter().enumerate().rev() {
            let Some(was) = &self.promised[op] else { continue };
            let Placed { pair, times, crew } = placed(op);
            let mut changed = was.pair != Some(pair);
            if problem.has_loads {
                let before = position.checked_sub(1).map(|before| placed(sequence[before]));
                changed |= was.team.joins
                    != before.is_some_and(|own| problem.are_in_one_load((own.pair, own.times), (pair, times)));
            }
            if let Some(crew) = crew {
                changed |= crew.setup.is_some_and(|setup| was.team.setter.is_some() && setup.setter != was.team.setter);
                changed |= crew.others().any(|other| other != pair.worker && !was.team.members.contains(&other));
            }
            for (hold, before) in pair.slots().into_iter().zip(was.remaining.slots()) {
                // Whoever minds machines takes up each job as it comes.
                let has_turns = hold.resource == pair.machine || crew.is_none_or(Crew::takes_its_worker_whole);
                if hold.resource.is_some() && has_turns && hold == before && was.held_up_until.is_none() {
                    changed |= least[hold.resource] < was.rank;
                    least[hold.resource] = least[hold.resource].min(was.rank);
                }
            }
            if changed {
                mark(op);
            }
        }
    }
}

/// What has been set up meanwhile starts with its run.
fn start_of(problem: &Problem, record: &Record) -> Seconds {
    let is_set_up = |op: OpId| problem.labels[op].is_begun && problem.ops[op].needs.setup == 0;
    if record.setup.is_some() && problem.op_of(record).is_some_and(is_set_up) {
        record.run_start()
    } else {
        record.times.start
    }
}

/// By operation, the team that gives its record's run again.
fn teams_of(problem: &Problem, records: &[&Record]) -> Vec<Team> {
    let (mut teams, mut sequence) = (vec![Team::default(); problem.ops.len()], Vec::new());
    let mut placements = vec![None; problem.ops.len()];
    for record in records {
        let Some(op) = problem.op_of(record) else { continue };
        teams[op] = problem.team_of(op, record);
        if problem.ops[op].is_open() && (problem.has_loads || problem.has_minding) {
            placements[op] = Some(problem.remaining_placement(record));
            sequence.push(op);
        }
    }
    let nowhere = Default::default();
    problem.complete_teams(&sequence, &mut teams, |op| placements[op].as_ref().unwrap_or(&nowhere).as_placed());
    teams
}

/// Times each operation on its published pair as if nothing but the steps before it stood in its way.
fn find_the_held_up(problem: &Problem, promised: &mut [Option<Promised>]) {
    let mut times = vec![Times::default(); problem.ops.len()];
    for (op, placed) in &problem.settled {
        times[*op] = placed.times;
    }
    for &id in &problem.open {
        let (op, was) = (&problem.ops[id], &mut promised[id]);
        let from = op.ready(&times).max(was.map_or(0, |was| was.start)).max(0);
        let mode = was.and_then(|was| op.mode_of(was.pair?)).map(|mode| &op.modes[mode]);
        let run = mode.filter(|_| op.is_plain).and_then(|mode| problem.earliest(op, mode, 0, from));
        let resumes = |hours: CalendarId| problem.calendars[hours].resume(from).0;
        let setters = op.needs.setters.iter().map(|setter| resumes(setter.calendar));
        let start = mode.map(|mode| resumes(mode.calendar)).into_iter().chain(setters).min().unwrap_or(from);
        times[id] = run.unwrap_or(Times { start, ..Times::instant(start + op.least_length()) });
        if let Some(was) = was.as_mut().filter(|was| times[id].start > was.start.max(0) + HELD_UP) {
            was.held_up_until = Some(times[id].start);
        }
    }
}
