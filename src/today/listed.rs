//! A fresh job list beside the published schedule, which knows where, by whom and when its work was to be done.

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::answer::{Answer, Status};
use super::checklist::{Checklist, Line, Standing};
use crate::files::saved::Published;
use crate::plant::clock::Seconds;
use crate::plant::jobs::Activity;
use crate::plant::jobs::renumbered::{Renumbered, displaces};
use crate::plant::jobs::reports::{ByThePlan, Claim, Recorder, Verdict};
use crate::plant::names::same;
use crate::plant::progress::Entry;
use crate::plant::record::Record;
use crate::plant::{Plant, Text};

/// Records a list's progress as if the planner had typed it into the checklist.
pub(crate) struct ByTheSchedule<'a>(pub &'a Published);

impl Recorder for ByTheSchedule<'_> {
    fn by_the_plan(
        &self,
        plant: &Plant,
        renumbered: &[Renumbered],
        verdicts: &[Verdict],
        now: Seconds,
    ) -> Vec<ByThePlan> {
        let mut published = self.0.clone();
        follow_renumbering(&mut published, renumbered);
        // With faults in the tables there is no checklist, and the list is recorded without names and times.
        let Ok(list) = Checklist::new(plant, &published, now) else {
            return vec![ByThePlan::default(); verdicts.len()];
        };
        let lines: FxHashMap<_, usize> = list.lines.iter().enumerate().map(|(at, line)| (line.key, at)).collect();
        let shift = plant.clock().shift_from(list.clock());
        let running = verdicts.iter().filter(|verdict| verdict.report.facts.activity.is_under_way());
        // A machine goes to the step that was running there already, or else to one with pieces, or else to its first.
        let mut running: Vec<&Verdict> = running.filter(|verdict| !verdict.left.is_zero()).collect();
        running.sort_by_key(|verdict| {
            (!list.lines[lines[&verdict.key]].before.is_running, verdict.left == Decimal::ONE, lines[&verdict.key])
        });
        let mut taken = FxHashMap::default();
        for line in running.iter().map(|verdict| &list.lines[lines[&verdict.key]]) {
            let machine = if line.before.is_running { line.before.machine.clone() } else { list.doers(line).machine };
            if let Some(machine) = machine {
                taken.entry(machine).or_insert(line.key);
            }
        }

        let mut all = Vec::new();
        for verdict in verdicts {
            let (index, line) = (lines[&verdict.key], &list.lines[lines[&verdict.key]]);
            // The machine that the plan has for it is known to be running something else.
            let is_elsewhere = !line.before.is_running
                && !verdict.left.is_zero()
                && list
                    .doers(line)
                    .machine
                    .and_then(|machine| taken.get(&machine))
                    .is_some_and(|key| !list.load_of(line.key).contains(key));
            let entry = if is_elsewhere { None } else { entry(&list, index, verdict) };
            all.push(ByThePlan {
                entry: entry.map(|entry| Box::new(entry.shifted(shift))),
                was_expected: line.standing == Standing::Expected,
                is_behind: line.entry.left < verdict.left,
            });
        }
        all
    }

    fn planned(&self, plant: &Plant) -> Vec<Record> {
        self.0.on(&plant.clock())
    }
}

/// `None` where the plan knows nothing that the list does not.
fn entry(list: &Checklist, index: usize, verdict: &Verdict) -> Option<Entry> {
    let (line, Verdict { report, left, was_left, .. }) = (&list.lines[index], verdict);
    let (activity, is_outside) = (report.facts.activity, list.shop.step(line.key).outside.is_some());
    let is_known = line.planned.is_some() || line.entry.is_under_way();
    let status = if left.is_zero() {
        Some(Status::Done).filter(|_| (is_known || is_outside) && !is_recorded_finished(line))?
    } else if is_outside {
        let has_left = line.before.is_begun() && line.before.assumed.is_none() && !line.before.is_finished();
        let is_away = activity.is_under_way() || (activity == Activity::Unknown && has_left);
        Some(Status::PiecesDone(Decimal::ZERO)).filter(|_| is_away)?
    } else if !is_known || !(activity.is_under_way() || (activity == Activity::Unknown && left < was_left)) {
        return None;
    } else if report.is_of_job() && !activity.is_under_way() && !line.entry.is_under_way() {
        // Nothing says that anyone is at this one of the job's steps.
        return None;
    } else if matches!(report.claim, Claim::Open) && line.entry.is_under_way() {
        // That it is running is reported, and how far it is can only be assumed.
        Status::AsShown
    } else if report.counts_pieces() || *left == Decimal::ONE {
        let pieces = list.shop.pieces(line.key);
        Status::PiecesDone((pieces - line.entry.scrap - left * pieces).round_dp(6).max(Decimal::ZERO))
    } else {
        Status::PercentDone((Decimal::ONE - left) * Decimal::ONE_HUNDRED)
    };
    let mut entry = list.answer(index, &Answer::from(status)).ok()?;
    if activity.is_under_way() && !entry.is_under_way() && !entry.is_finished() {
        // It runs, whoever is away.
        entry.end = None;
    }
    Some(entry)
}

/// An earlier update has given it its times.
fn is_recorded_finished(line: &Line) -> bool {
    line.entry.is_finished() && line.standing != Standing::Expected
}

/// Keeps each published operation with its step.
pub(crate) fn follow_renumbering(published: &mut Published, jobs: &[Renumbered]) {
    for job in jobs {
        job.carry_into(&mut published.plant);
        for record in published.records.iter_mut().filter(|record| Some(&record.order) == job.was_called.as_ref()) {
            record.order = job.order.clone();
        }
        renumber_records(&mut published.records, |order| same(order, &job.order), &job.steps);
    }
}

/// Gives the records of some orders their steps' new numbers. A step that has been deleted since publishing gives way
/// to the one that takes its number.
pub(crate) fn renumber_records(records: &mut Vec<Record>, is_renumbered: impl Fn(&Text) -> bool, steps: &[(u32, u32)]) {
    records.retain(|record| !(is_renumbered(&record.order) && displaces(steps, record.step)));
    for record in records.iter_mut().filter(|record| is_renumbered(&record.order)) {
        if let Some(&(_, new)) = steps.iter().find(|(old, _)| *old == record.step) {
            record.step = new;
        }
    }
}
