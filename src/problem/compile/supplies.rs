//! Gives each open operation the transfer batches that it works from.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::Steps;
use super::going_on::Rest;
use super::links::overlaps;
use crate::plant::clock::Seconds;
use crate::plant::progress::Entry;
use crate::plant::record::Times;
use crate::plant::shop::{Shop, StepKey};
use crate::problem::needs::{Batches, Feeder, Supply};
use crate::problem::{Problem, Run};

/// The problem must have its calendars. `keys` are by operation.
pub(super) fn add_supplies(problem: &mut Problem, steps: &Steps, keys: &[StepKey], rests: &[Rest]) {
    let supply = |from: Feeder, key: StepKey, settled: Option<Run>| {
        let share = steps.shop.transfer_share(key).and_then(|share| share.to_f64());
        Supply { from, batches: Batches::of(share.unwrap_or(1.0)), wait: steps.get(key).wait, settled }
    };
    for id in problem.open.clone() {
        let mut supplies = Vec::new();
        for link in &problem.labels[id].before {
            if link.overlaps && !problem.labels[link.from].is_finished {
                let rest = rests.iter().find(|rest| rest.op == link.from);
                let run = rest.and_then(|rest| run_under_way(steps, keys[link.from], rest.going.run.clone()));
                supplies.push(supply(Feeder::Op(link.from), keys[link.from], run));
            }
        }
        for before in steps.shop.before(keys[id]).filter(|&before| overlaps(steps, before, keys[id])) {
            if let Some(run) = finished_run(steps, before) {
                supplies.push(supply(Feeder::Finished, before, Some(run)));
            }
        }
        problem.ops[id].needs.supplies = supplies;
    }
}

fn run_under_way(steps: &Steps, key: StepKey, run: Run) -> Option<Run> {
    let rest = run.length();
    let piece_time = piece_time(steps.shop, key, steps.entry(key)?, rest) as f64;
    // A step that is pausing at Now has already made the pieces that its rest leaves out.
    let is_pausing = run.times.start > 0 && piece_time > rest as f64;
    let made_before = if is_pausing { 1.0 - rest as f64 / piece_time } else { 0.0 };
    Some(Run { piece_time, made_before, ..run })
}

/// The record does not say when a step paused. Without its pauses, no batch is taken to be older than it is.
fn finished_run(steps: &Steps, key: StepKey) -> Option<Run> {
    let (end, entry) = (steps.finished_at(key)?, steps.entry(key)?);
    let since_its_start = entry.start.map_or(Seconds::MAX, |start| (end - start).max(0));
    let whole = piece_time(steps.shop, key, entry, 0);
    // What was only assumed ran at the tables' pace. If there is no room for the rest, that was made before its start.
    let share = entry.assumed.and_then(|share| share.to_f64()).filter(|&share| share > 0.0 && whole > since_its_start);
    let share = share.unwrap_or(1.0);
    let length = ((whole as f64 * share).round() as Seconds).min(since_its_start);
    let times = Times { start: end - length, load: length, ..Times::instant(end) };
    let (piece_time, made_before) = (length as f64 / share, 1.0 - share);
    Some(Run { times, running: vec![(times.start, end)], piece_time, made_before, ..Run::default() })
}

/// Work that has begun makes its pieces at the pace that the tables give its pair. With several workers, that is the
/// mean over all of its stints. `rest` is the running time that it has from Now on.
fn piece_time(shop: &Shop, key: StepKey, entry: &Entry, rest: Seconds) -> Seconds {
    let whole = match entry.worked.filter(|_| !entry.stints.is_empty()) {
        Some(worked) => worked + rest - entry.changeover,
        None => shop.length(key, shop.pairing_of(key, entry), Decimal::ONE).total(),
    };
    (whole - shop.setup(key, shop.pairing_of(key, entry))).max(0)
}
