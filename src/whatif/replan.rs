//! Repairs a published schedule after something has happened.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::files::saved::Published;
use crate::outcome::{self, Outcome};
use crate::plant::clock::Seconds;
use crate::plant::finding::{Findings, Place};
use crate::plant::names::{fold, same};
use crate::plant::record::{Record, Times};
use crate::plant::schema::TableId;
use crate::plant::{Plant, Text};
use crate::problem::{Objective, Past, Problem, compile_after};
use crate::search::timer::Timer;
use crate::search::{Progress, Settings, Stop, warm};

/// What becomes of work under way whose machine or worker has dropped out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Interrupted {
    #[default]
    StartsAgain,
    /// Until they are back. It starts again all the same if it may not pause that long.
    Waits,
}

/// An operation that ended, or will end, at another time than planned.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ended {
    pub order: String,
    pub step: u32,
    pub at: Seconds,
}

/// What the tables do not say. Times are on the changed plant's clock.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Report {
    pub now: Seconds,
    pub ended: Vec<Ended>,
    pub interrupted: Interrupted,
}

fn problem_after(plant: &Plant, past: &Past) -> Result<Arc<Problem>, Findings> {
    let compiled = compile_after(plant, past);
    compiled.problem.ok_or(compiled.findings)
}

/// A changed plant, compiled around what has already happened.
pub(crate) struct Situation {
    pub problem: Arc<Problem>,
    past: Arc<Past>,
    is_uneventful: bool,
}

/// Sorts the published operations into finished, under way and still open, and compiles the plant around them.
pub(crate) fn prepare(published: &Published, plant: &Plant, report: &Report) -> Result<Situation, Findings> {
    let shift = plant.clock().shift_from(&published.plant.clock());
    let records: Vec<Record> = published.records.iter().map(|record| Record { times: record.times.shifted(shift), ..record.clone() }).collect();
    let reported = reported_times(plant, &records, report)?;
    // Work that should be over needs no pair from the tables, which may have lost it since.
    let over = records.iter().zip(&reported).filter(|(record, told)| told.is_some() || record.times.end <= report.now);
    let draft = problem_after(plant, &Past { settled: over.map(|(record, _)| record.clone()).collect(), ..Past::default() })?;

    let mut past = Past { now: report.now, settled: Vec::new(), published: records.clone() };
    // When work that ran late, or was held up by such, lets go of each resource and of what follows it.
    let mut blocked: FxHashMap<Text, Seconds> = FxHashMap::default();
    let mut overran: Vec<Option<Seconds>> = vec![None; draft.ops.len()];
    for (record, told) in records.iter().zip(reported) {
        let Some(op) = draft.find_op(&record.order, record.step) else { continue };
        let resources = || record.machine.iter().chain(&record.worker).map(|name| fold(name));
        let before = draft.labels[op].before.iter().filter_map(|&before| Some(overran[before]? + draft.ops[before].wait));
        let held_up = resources().filter_map(|name| blocked.get(&name).copied()).chain(before).any(|free| free > record.times.start);
        let times = match told {
            Some(times) => Some(times),
            None if held_up || record.times.start >= report.now => None,
            None if record.times.end <= report.now => Some(record.times),
            None => under_way(&draft, record, report),
        };
        if held_up || told.is_some_and(|times| times.end > record.times.end) {
            let (leaves, end) = times.map_or((report.now, report.now), |times| (times.leaves, times.end));
            overran[op] = Some(end);
            blocked.extend(record.machine.iter().map(|name| (fold(name), end)).chain(record.worker.iter().map(|name| (fold(name), leaves))));
        }
        past.settled.extend(times.map(|times| Record { times, ..record.clone() }));
    }
    let is_uneventful = report.ended.is_empty() && *plant == published.plant;
    Ok(Situation { problem: problem_after(plant, &past)?, past: Arc::new(past), is_uneventful })
}

/// By record, its times as the report has them.
fn reported_times(plant: &Plant, records: &[Record], report: &Report) -> Result<Vec<Option<Times>>, Findings> {
    let (mut times, mut findings, clock) = (vec![None; records.len()], Findings::default(), plant.clock());
    for Ended { order, step, at } in &report.ended {
        let Some(index) = records.iter().position(|record| record.step == *step && same(&record.order, order)) else {
            findings.error(Place::table(TableId::Orders), format!("{order} step {step} is not in the published schedule"), "Check the report");
            continue;
        };
        let planned = records[index].times;
        // One that ended before it was due to start must have started early too.
        let start = if planned.start < report.now.min(*at) { planned.start } else { (at - planned.load).clamp(0, report.now) };
        if *at < start || *at > crate::problem::calendar::HORIZON {
            findings.error(Place::table(TableId::Orders), format!("{order} step {step} cannot have ended at {}", clock.show(*at)), "Check the report");
            continue;
        }
        let leaves = if planned.leaves == planned.end { *at } else { (at - (planned.end - planned.leaves)).max(start) };
        let load = (planned.load + (at - start) - (planned.end - planned.start)).clamp(0, at - start);
        times[index] = Some(Times { start, leaves, end: *at, changeover: planned.changeover.min(load), load });
    }
    if findings.has_errors() { Err(findings) } else { Ok(times) }
}

/// The times of an operation under way by the changed tables, or `None` if it has to start again.
fn under_way(problem: &Problem, record: &Record, report: &Report) -> Option<Times> {
    let (op, planned, now) = (&problem.ops[problem.find_op(&record.order, record.step)?], record.times, report.now);
    let machine = problem.find_resource(record.machine.as_deref())?;
    let may_wait = |pause: Seconds| report.interrupted == Interrupted::Waits && op.longest_pause.is_none_or(|limit| pause <= limit);
    if planned.leaves <= now {
        // The worker has gone on to other things; only the machine matters now.
        let hours = problem.calendar_of(machine);
        let end = hours.after_work(planned.leaves, op.unattended).max(now);
        return (end <= planned.end || (may_wait(end - planned.end) && end <= crate::problem::calendar::HORIZON)).then_some(Times { end, ..planned });
    }
    let mode = &op.modes[op.mode_of(machine, problem.find_resource(record.worker.as_deref())?)?];
    let run = problem.earliest(op, mode, planned.changeover, planned.start.max(0)).filter(|run| run.start == planned.start)?;
    let paused = |times: Times| times.end - times.start - times.load;
    // With the same work, a longer pause means that someone has dropped out. More work may simply meet a break.
    let dropped_out = match run.load == planned.load {
        true => paused(run) > paused(planned),
        false => problem.calendars[mode.calendar].open_between(planned.start, planned.leaves) < planned.load - op.unattended && paused(run) > paused(planned),
    };
    (!dropped_out || report.interrupted == Interrupted::Waits).then_some(Times { leaves: run.leaves.max(now), end: run.end.max(now), ..run })
}

/// Searches from the published schedule, with the number of changes as one more objective.
pub(crate) fn repair(
    Situation { problem, past, is_uneventful }: &Situation,
    settings: &Settings,
    stop: &Stop,
    report: &mut (dyn FnMut(Progress) + Send),
) -> Result<Outcome, Findings> {
    let published = problem.published.clone().unwrap_or_else(|| vec![None; problem.ops.len()]);
    let mut turns: Vec<_> = problem.op_ids().filter_map(|op| Some((published[op]?.rank, op, published[op]?.pair))).collect();
    turns.sort_unstable();
    let start = warm::plan(problem, turns.into_iter().map(|(_, op, pair)| (op, pair)));
    let mut outcome = outcome::solve(problem, settings, std::slice::from_ref(&start), stop, report)?;
    // Closing up gaps that the planner left on purpose counts as no change, but it is not what was published.
    let as_published = Timer::new(problem).schedule(&start, |op| published[op].map_or(0, |was| was.start));
    if let Some(schedule) = as_published.ok().filter(|schedule| *is_uneventful && schedule.score[Objective::Changed] == 0) {
        outcome.front.retain(|other| other.score[Objective::Changed] > 0);
        outcome.absorb(schedule);
    }
    Ok(Outcome { past: Some(past.clone()), ..outcome })
}
