//! Works out what has been done by now, from the published schedule and from what the planner reports.
//!
//! The shop is taken to have followed the schedule: each operation started when it was planned to, or as soon after
//! as a reported overrun let it.

use rustc_hash::FxHashMap;

use crate::files::saved::Published;
use crate::plant::clock::Seconds;
use crate::plant::finding::{Findings, Place};
use crate::plant::names::{fold, in_words, same};
use crate::plant::record::{Record, Times};
use crate::plant::schema::TableId;
use crate::plant::{Plant, Text};
use crate::problem::calendar::HORIZON;
use crate::problem::{OpId, Past, Problem, compile_after};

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

struct Replay<'a> {
    /// The changed plant.
    problem: &'a Problem,
    /// The published plant, and what to add to its times.
    before: Option<(&'a Problem, Seconds)>,
    report: &'a Report,
    /// When each resource is free of the work replayed so far. It goes by folded name, as some may be gone.
    free: FxHashMap<Text, Seconds>,
    /// By operation, how it ran. One that has turned out not to have started counts as ending now.
    runs: Vec<Option<Times>>,
    /// Until the first report, everything started as published.
    is_disturbed: bool,
}

/// The past, and remarks on finished work that the tables now make doubtful.
pub(super) fn reconstruct(
    published: &Published,
    plant: &Plant,
    report: &Report,
) -> Result<(Past, Vec<String>), Findings> {
    let (clock, mut findings) = (plant.clock(), Findings::default());
    let shift = clock.shift_from(&published.plant.clock());
    let records: Vec<Record> = published
        .records
        .iter()
        .map(|record| Record { times: record.times.shifted(shift), ..record.clone() })
        .collect();
    let is_about = |ended: &Ended, record: &Record| record.step == ended.step && same(&record.order, &ended.order);
    let mut refuse = |message: String| findings.error(Place::table(TableId::Orders), message, "Check the report");
    for Ended { order, step, .. } in
        report.ended.iter().filter(|ended| !records.iter().any(|record| is_about(ended, record)))
    {
        refuse(format!("{order} step {step} is not in the published schedule"));
    }
    // Work that is over needs no pair from the tables, which may have lost it since.
    let over = |records: &[Record], now| Past {
        settled: records.iter().filter(|r| r.times.end <= now).cloned().collect(),
        ..Past::default()
    };
    let (changed, before) = (
        compile_after(plant, &over(&records, report.now)),
        compile_after(&published.plant, &over(&published.records, report.now - shift)),
    );
    let problem = changed.problem.ok_or(changed.findings)?;
    let before = before.problem.as_deref().map(|before| (before, shift));
    let mut replay = Replay {
        problem: &problem,
        before,
        report,
        free: FxHashMap::default(),
        runs: vec![None; problem.ops.len()],
        is_disturbed: false,
    };

    let (mut past, mut doubtful) =
        (Past { now: report.now, settled: Vec::new(), published: records.clone() }, Vec::new());
    for record in &records {
        let Some(op) = problem.find_op(&record.order, record.step) else { continue };
        let ready = replay.ready(op, record);
        let times = match report.ended.iter().rfind(|ended| is_about(ended, record)) {
            None => replay.unreported(op, record, ready),
            Some(&Ended { at, .. }) => {
                let times = replay.reported(record, ready, at);
                if times.is_none() {
                    let why = if at > report.now { "has not started" } else { "could not start before then" };
                    refuse(format!("{} cannot end at {}: it {why}", problem.title(op), clock.show(at)));
                }
                times
            }
        };
        if times.is_some_and(|times| times.end <= report.now && replay.lost_hours(record, times) > 0) {
            doubtful.push(problem.title(op));
        }
        replay.pass(op, record, times);
        past.settled.extend(times.map(|times| Record { times, ..record.clone() }));
    }
    let remark = "counts as finished, though a machine or worker was away by the changed tables. To plan such work again, replan from when that began.";
    let remarks = (!doubtful.is_empty()).then(|| format!("Work on {} {remark}", in_words(&doubtful)));
    if findings.has_errors() { Err(findings) } else { Ok((past, Vec::from_iter(remarks))) }
}

impl Replay<'_> {
    /// When the work before it, on its route and on its pair, let it start.
    fn ready(&self, op: OpId, record: &Record) -> Seconds {
        let before = self.problem.labels[op].before.iter().filter_map(|link| Some(link.allows(&self.runs[link.from]?)));
        let busy = record.holds().filter_map(|(name, _)| self.free.get(&fold(name)).copied());
        before.chain(busy).max().unwrap_or(Seconds::MIN)
    }

    fn pass(&mut self, op: OpId, record: &Record, times: Option<Times>) {
        self.is_disturbed |= times.is_some_and(|times| times.end != record.times.end);
        let run = times.unwrap_or(Times::instant(self.report.now));
        // Work that starts again has not held up what is long finished.
        if times.is_some() || self.is_disturbed || record.times.start >= self.report.now {
            self.runs[op] = Some(run);
            for (name, kind) in record.holds() {
                self.free.insert(fold(name), kind.held_until(&run));
            }
        }
    }

    /// `None` if it cannot have ended, or be going to end, at `end`.
    fn reported(&self, record: &Record, ready: Seconds, end: Seconds) -> Option<Times> {
        let (planned, now) = (record.times, self.report.now);
        // One that ended before it was due to start must have started early too.
        let early = end <= now && end <= planned.start;
        let start = ready.max(if early { (end - planned.load).max(0) } else { planned.start });
        if start > end || (start >= now && end > now) || end > HORIZON {
            return None;
        }
        // An overrun is the machine's if the worker had left by now, and else the worker's.
        let (alone, delay) = (planned.end - planned.leaves, start - planned.start);
        let leaves = if alone > 0 && planned.leaves + delay <= now {
            (planned.leaves + delay).min(end)
        } else {
            (end - alone).max(start)
        };
        let load = (planned.load + (end - start) - (planned.end - planned.start)).clamp(0, end - start);
        Some(Times { start, leaves, end, changeover: planned.changeover.min(load), load })
    }

    /// `None` if it has not started, or has to start again.
    fn unreported(&self, id: OpId, record: &Record, ready: Seconds) -> Option<Times> {
        let (op, planned, now) = (&self.problem.ops[id], record.times, self.report.now);
        let is_delayed = self.is_disturbed && ready > planned.start;
        if ready.max(planned.start) >= now && (is_delayed || planned.start >= now) {
            return None;
        } else if planned.end <= now && !is_delayed {
            return Some(planned);
        }
        // Once the worker has left, only the machine matters.
        let has_left = planned.leaves <= now && !is_delayed;
        let pair = Record { worker: record.worker.clone().filter(|_| !has_left), ..record.clone() };
        let hours = self.problem.hours_of(self.problem.pair_of(&pair)?);
        let (work, alone) = self.lengths(id, record, has_left);
        let start = if is_delayed { hours.first_start(ready) } else { planned.start };
        let leaves = if has_left { planned.leaves } else { hours.leaves(start, work) };
        let end = hours.end(leaves, alone);
        let times = Times { start, leaves, end, changeover: planned.changeover.min(work), load: work + alone };
        let is_as_published = !is_delayed && times.load == planned.load && self.lost_hours(&pair, planned) == 0;
        if is_as_published {
            return Some(planned);
        } else if start >= now || end > HORIZON {
            return None;
        } else if is_delayed && end <= now {
            return Some(times);
        }
        let lost = self.lost_hours(&pair, times);
        let pause = end - start - times.load;
        let may_wait =
            self.report.interrupted == Interrupted::Waits && op.longest_pause.is_none_or(|limit| pause <= limit);
        (lost == 0 || may_wait).then_some(Times {
            leaves: if has_left { leaves } else { leaves.max(if alone == 0 { now } else { start }) },
            end: end.max(now),
            ..times
        })
    }

    /// Its attended time with changeover, and its unattended time: as published, plus what the tables have added
    /// since. The published times may hold an earlier report that the tables know nothing of.
    fn lengths(&self, id: OpId, record: &Record, has_left: bool) -> (Seconds, Seconds) {
        let by_tables = |problem: &Problem| {
            let op = &problem.ops[problem.find_op(&record.order, record.step)?];
            let mode = op.mode_of(problem.pair_of(record)?);
            Some((mode.map(|mode| op.modes[mode].work), op.unattended))
        };
        let (alone, planned) = (self.problem.ops[id].unattended, record.times);
        let (old_work, old_alone) = self.before.and_then(|(before, _)| by_tables(before)).unwrap_or((None, alone));
        let added = by_tables(self.problem).and_then(|new| Some(new.0? - old_work?)).filter(|_| !has_left).unwrap_or(0);
        ((planned.load - old_alone + added).max(0), alone)
    }

    /// By how much its pair's working time during `times` is less than it was in the published plant.
    fn lost_hours(&self, record: &Record, times: Times) -> Seconds {
        let open = |problem: &Problem, times: Times| Some(problem.running(problem.pair_of(record)?, &times).length());
        let times = Times { start: times.start.max(0), leaves: times.leaves.max(0), ..times };
        let was = self.before.and_then(|(before, shift)| open(before, times.shifted(-shift))).unwrap_or(times.load);
        open(self.problem, times).map_or(0, |is| (was - is).max(0))
    }
}
