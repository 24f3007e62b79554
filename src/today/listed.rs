//! A fresh job list beside the published schedule, which knows where, by whom and when its work was to be done.

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::answer::{Answer, Status};
use super::checklist::{Checklist, Standing};
use crate::files::saved::Published;
use crate::plant::clock::Seconds;
use crate::plant::jobs::renumbered::{Renumbered, displaces};
use crate::plant::jobs::reports::{Claim, Recorder, Report, Writing};
use crate::plant::names::same;
use crate::plant::record::Record;
use crate::plant::{Plant, Text};

/// Records a list's progress as if the planner had typed it into the checklist.
pub(crate) struct ByTheSchedule<'a>(pub &'a Published);

impl Recorder for ByTheSchedule<'_> {
    fn rows(&self, plant: &Plant, renumbered: &[Renumbered], reports: &[Report], now: Seconds) -> Vec<Writing> {
        let mut published = self.0.clone();
        follow_renumbering(&mut published, renumbered);
        let Ok(checklist) = Checklist::new(plant, &published, now) else { return vec![Writing::Plain; reports.len()] };
        let lines: FxHashMap<_, usize> = checklist.lines.iter().enumerate().map(|(at, line)| (line.key, at)).collect();
        let shift = plant.clock().shift_from(checklist.clock());
        let mut writings = Vec::new();
        for report in reports {
            let index =
                checklist.shop.find_step(&report.order, report.lot, report.step).and_then(|key| lines.get(&key));
            writings.push(index.map_or(Writing::Plain, |&index| writing(&checklist, index, report, shift)));
        }
        writings
    }
}

fn writing(checklist: &Checklist, index: usize, report: &Report, shift: Seconds) -> Writing {
    let line = &checklist.lines[index];
    if let Claim::NoFurther { done, is_as_recorded } = &report.claim {
        // Many shops count nothing until a step is over, so a nought does not say that it has not begun.
        let has_count = done.left < Decimal::ONE;
        let is_too_far = line.entry.is_finished() || (has_count && *is_as_recorded && line.entry.left < done.left);
        if line.standing != Standing::Expected || !is_too_far {
            return Writing::Nothing;
        } else if !has_count || !is_as_recorded {
            return answered(checklist, index, Status::NotStarted, shift);
        }
    } else if report.left() == Decimal::ONE {
        return Writing::Plain;
    }
    if report.is_of_job() && line.entry.left <= report.left() {
        return Writing::Nothing;
    }
    // Nothing says where a step was done that was never planned, nor that anyone is at one of a job's many steps.
    if !line.entry.is_under_way() && (line.planned.is_none() || report.is_of_job()) {
        return Writing::Plain;
    }
    let share_done = Decimal::ONE - report.left();
    let quantity = checklist.shop.pieces(line.key);
    let status = match &report.claim {
        _ if report.left().is_zero() => Status::Done,
        Claim::Counted { done, .. } | Claim::NoFurther { done, .. }
            if !done.amount.ends_with('%') && !quantity.is_zero() =>
        {
            Status::PiecesDone(share_done * quantity)
        }
        _ => Status::PercentDone(share_done * Decimal::ONE_HUNDRED),
    };
    answered(checklist, index, status, shift)
}

fn answered(checklist: &Checklist, index: usize, status: Status, shift: Seconds) -> Writing {
    match checklist.answer(index, &Answer::from(status)) {
        Ok(entry) => Writing::Full(Box::new(entry.shifted(shift))),
        Err(_) => Writing::Plain,
    }
}

/// Keeps each published operation with its step.
pub(crate) fn follow_renumbering(published: &mut Published, jobs: &[Renumbered]) {
    for job in jobs {
        job.carry_into(&mut published.plant);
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
