//! Work that has begun: how far it is at a moment, and how it goes on from Now.
//!
//! This goes by names and needs no compiled problem, since a step may have been done by any pair at all.

mod hours;
mod relay;

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::calendar::{HORIZON, Span};
use crate::plant::Text;
use crate::plant::clock::{DAY, Seconds};
use crate::plant::progress::Entry;
use crate::plant::record::{Record, Times};
use crate::plant::schema::ResourceKind;
use crate::plant::shop::{Length, Progress, Shop, StepKey};
pub(crate) use hours::{PairHours, ShopHours};
pub(crate) use relay::{Relay, follow_stints};

/// The entry of a step at `now`, if it has had `run` by then. `begun` names the pair, and has what was recorded of
/// the same stretch of work before.
pub(crate) fn after_run(
    shop: &Shop,
    hours: &ShopHours,
    key: StepKey,
    begun: Entry,
    run: &Times,
    now: Seconds,
) -> Entry {
    let hours = hours.of_entry(shop, &begun);
    let mut left = hours.between(run, now, run.end);
    // Overtime that was entered after the run was timed adds no work to it.
    let spare = hours.between(run, run.start, run.end).total() - run.load;
    left.attended -= spare.clamp(0, left.attended);
    if run.end > HORIZON {
        // The hours of its people no longer hold the rest, which is still to be done.
        let skill = shop.skill_on(key, begun.machine.as_deref(), begun.worker.as_deref());
        let total = (run.load - hours.between(run, run.start, now).total()).max(0);
        let unattended = total.min(shop.length_left(key, skill, Some(&begun)).unattended);
        left = Length { attended: total - unattended, unattended };
    }
    let has_left = run.leaves < run.end && run.leaves <= now;
    let mut entry = Entry {
        left: Decimal::ZERO,
        attended_left: None,
        unattended_left: None,
        start: begun.start.or(Some(run.start)),
        end: Some(run.end).filter(|&end| end <= HORIZON),
        worked: Some(begun.worked.unwrap_or(0) + (run.load - left.total()).max(0)),
        changeover: begun.changeover.max(run.changeover),
        leaves: begun.leaves.or(has_left.then_some(run.leaves)),
        reported: Some(now),
        ..begun
    };
    follow_stints(&mut entry, run, now);
    if run.end > now {
        left.attended = Relay::new(shop, &hours, key, &entry, now).at_own_pace(left.attended);
        shop.state_time_left(key, &mut entry, left);
    }
    entry
}

/// How the rest of an entry runs from the moment that it was true. `hours` are its own.
pub(crate) fn rest_from(shop: &Shop, hours: &PairHours, key: StepKey, entry: &Entry, from: Seconds) -> Times {
    let skill = shop.skill_on(key, entry.machine.as_deref(), entry.worker.as_deref());
    let mut left = shop.length_left(key, skill, Some(entry));
    left.attended = Relay::new(shop, hours, key, entry, from).along_the_stints(left.attended);
    hours.run(from, left)
}

/// Work that ends later than expected waits neither for whoever is away nor, if it may be handed over, for its
/// worker's next shift: anyone may do the `rest`.
pub(crate) fn put_aside_if_put_off(
    shop: &Shop,
    hours: &ShopHours,
    key: StepKey,
    entry: &mut Entry,
    rest: &Times,
    expected_end: Option<Seconds>,
) {
    let now = entry.reported.unwrap_or(0);
    let is_late = !entry.is_finished() && expected_end.is_none_or(|expected| rest.end > expected);
    if is_late && is_put_off(shop, hours, key, entry, now, rest) {
        entry.put_aside(now);
    }
}

fn is_put_off(shop: &Shop, hours: &ShopHours, key: StepKey, entry: &Entry, now: Seconds, rest: &Times) -> bool {
    meets_an_absence(shop, entry, now, rest) || could_be_handed_over(shop, hours, key, entry, now, rest)
}

/// Whether someone else who can do it is at work while a run waits for its own worker's shift.
fn could_be_handed_over(
    shop: &Shop,
    hours: &ShopHours,
    key: StepKey,
    entry: &Entry,
    from: Seconds,
    run: &Times,
) -> bool {
    let step = shop.step(key);
    if !step.rules.may_hand_over || entry.runs_alone() {
        return false;
    }
    let mut breaks = hours.of_entry(shop, entry).long_breaks(from, run);
    breaks.retain(|&(_, resumes)| entry.stints.iter().all(|stint| stint.start != resumes));
    let name = |index: Option<u16>| index.map(|index| shop.resources.get(index.into()));
    shop.pairings(step).iter().filter(|_| !breaks.is_empty()).any(|pairing| {
        let (machine, worker) = (name(pairing.machine), name(pairing.worker));
        machine == entry.machine.as_deref() && worker.is_some() && {
            let theirs = hours.of(shop, machine, worker);
            breaks.iter().any(|&(from, to)| theirs.attended_between(from, to) > shop.handover.time)
        }
    })
}

/// Whether an absence of the entry's own machine or people falls into a run.
fn meets_an_absence(shop: &Shop, entry: &Entry, from: Seconds, run: &Times) -> bool {
    let mut needed = Vec::from_iter(entry.machine.iter().map(|machine| (machine, run.end)));
    if run.leaves > run.start.max(from) {
        let to_come = entry.stints.iter().filter(|stint| stint.end > from).map(|stint| &stint.worker);
        needed.extend(entry.worker.iter().chain(&entry.helpers).chain(to_come).map(|name| (name, run.leaves)));
    }
    for (name, until) in needed {
        let Some(resource) = shop.resources.find(name) else { continue };
        for absence in shop.absences.iter().filter(|absence| absence.who.contains(&resource)) {
            // A day off also takes the night shift that begins on it.
            let over = if absence.whole_days { absence.to + DAY / 2 } else { absence.to };
            if absence.from < until && over > from {
                return true;
            }
        }
    }
    false
}

/// What is left of each step that is under way, placed from Now on, ahead of all else on its machine and worker.
///
/// A step is not among them if its machine or worker has dropped out, or has begun another step since, or if it would run
/// out of pieces. What is left of it is then planned like any other work.
pub(crate) fn going_on(shop: &Shop) -> Vec<Record> {
    let mut rows: Vec<&Progress> =
        shop.progress.iter().filter(|row| row.entry.is_under_way() && !shop.is_held(row.key)).collect();
    if rows.is_empty() {
        return Vec::new();
    }
    rows.sort_by_key(|row| row.entry.start);
    let hours = ShopHours::new(shop, 0);
    let mut taken = FxHashMap::<Text, Vec<Span>>::default();
    let mut going_on = Vec::new();
    for &row in rows.iter().rev() {
        let Some(record) = rest_of(shop, &hours, row) else { continue };
        // What it has at its start, it has had all along, but for a worker who only takes over then.
        let is_taken_over = row.entry.is_taken_over_at(record.times.start);
        let mut holds = Vec::new();
        for held in record.holds() {
            let is_new = held.from > record.times.start || (is_taken_over && held.kind == ResourceKind::Worker);
            holds.push((held.name.clone(), (if is_new { held.from } else { Seconds::MIN }, held.until)));
        }
        let is_taken = |(name, (from, until)): &(Text, Span)| {
            taken.get(name).into_iter().flatten().any(|other| *from < other.1 && other.0 < *until)
        };
        if !holds.iter().any(is_taken) {
            for (name, span) in holds {
                taken.entry(name).or_default().push(span);
            }
            going_on.push((row.key, record));
        }
    }
    going_on.reverse();
    without_the_starved(shop, going_on)
}

/// Leaves out each step that would end before the step that passes it batches. They come in the order of their starts.
fn without_the_starved(shop: &Shop, going_on: Vec<(StepKey, Record)>) -> Vec<Record> {
    let mut ends = FxHashMap::default();
    for row in shop.progress.iter().filter(|row| row.entry.is_begun() && !row.entry.is_finished()) {
        if shop.transfer_share(row.key).is_some() {
            ends.insert(row.key, HORIZON);
        }
    }
    for (key, record) in &going_on {
        ends.entry(*key).and_modify(|end| *end = record.times.end);
    }
    let mut records = Vec::new();
    for (key, record) in going_on {
        let outruns = |before| ends.get(&before).is_some_and(|end| end + shop.step(before).wait > record.times.end);
        if shop.before(key).any(outruns) {
            ends.entry(key).and_modify(|end| *end = HORIZON);
        } else {
            records.push(record);
        }
    }
    records
}

/// Whether the entry names all that the step needs, and the plant still has them. They need not be eligible.
pub(crate) fn has_its_pair(shop: &Shop, key: StepKey, entry: &Entry) -> bool {
    let pairings = shop.pairings(shop.step(key));
    let has_machine = match &entry.machine {
        Some(name) => shop.resources.find(name).is_some_and(|index| index < shop.machine_count),
        None => pairings.iter().any(|pairing| pairing.machine.is_none()),
    };
    let has_worker = match &entry.worker {
        _ if entry.runs_alone() => true,
        Some(name) => shop.resources.find(name).is_some_and(|index| index >= shop.machine_count),
        None => pairings.iter().any(|pairing| pairing.worker.is_none()),
    };
    let others = entry.helpers.iter().chain(entry.stints.last().map(|last| &last.worker));
    let has_helpers = entry.helpers.len() >= shop.step(key).rules.helpers
        && others.into_iter().all(|name| shop.resources.find(name).is_some_and(|index| index >= shop.machine_count));
    has_machine && has_worker && (has_helpers || entry.runs_alone())
}

fn rest_of(shop: &Shop, hours: &ShopHours, Progress { key, entry, .. }: &Progress) -> Option<Record> {
    if !has_its_pair(shop, *key, entry) {
        return None;
    }
    let all_hours = hours;
    let hours = match entry.runs_alone() {
        true => all_hours.of(shop, entry.machine.as_deref(), None),
        false => all_hours.of_entry(shop, entry),
    };
    let mut times = rest_from(shop, &hours, *key, entry, entry.start.unwrap_or(0).max(0));
    let is_late = entry.end.is_none_or(|expected| times.end > expected);
    if times.end > HORIZON || (is_late && is_put_off(shop, all_hours, *key, entry, 0, &times)) {
        return None;
    }
    // An end that was reported for a time off shift stands as it was reported.
    if let Some(end) = entry.end.filter(|&end| end > times.end) {
        let stretched = Times { leaves: if times.leaves == times.end { end } else { times.leaves }, end, ..times };
        if hours.between(&stretched, times.end, end).total() == 0 {
            times = stretched;
        }
    }
    if entry.runs_alone() {
        return Some(Record { worker: None, helpers: Vec::new(), stints: Vec::new(), ..record_of(entry, times) });
    }
    Some(record_of(entry, times))
}

/// With the entry's people, as far as they have a part in `times`.
pub(crate) fn record_of(entry: &Entry, times: Times) -> Record {
    let mut stints = relay::stints_between(&entry.stints, times.start, times.leaves);
    let worker = stints.first().map(|first| first.worker.clone()).or(entry.worker.clone());
    if stints.len() < 2 {
        stints.clear();
    }
    let (order, machine, helpers) = (entry.order.clone(), entry.machine.clone(), entry.helpers.clone());
    Record { order, lot: entry.lot, step: entry.step, machine, worker, helpers, stints, times }
}

/// The finished steps whose times are known, and the steps that go on, from their real starts.
pub(crate) fn with_their_past(shop: &Shop) -> Vec<Record> {
    let mut records = Vec::new();
    for Progress { entry, .. } in shop.progress.iter().filter(|row| row.entry.is_finished()) {
        let Some((start, end)) = entry.start.zip(entry.end) else { continue };
        let load = entry.worked.unwrap_or(end - start);
        records.push(whole(entry, Times { start, leaves: end, end, changeover: 0, load }));
    }
    for rest in going_on(shop) {
        let key = shop.step_of_record(&rest);
        let Some(row) = shop.progress.iter().find(|row| Some(row.key) == key) else {
            continue;
        };
        let start = row.entry.start.unwrap_or(0).min(rest.times.start);
        let load = row.entry.worked.unwrap_or(0) + rest.times.load;
        records.push(whole(&row.entry, Times { start, load, ..rest.times }));
    }
    records
}

fn whole(entry: &Entry, times: Times) -> Record {
    let leaves = entry.leaves.unwrap_or(times.leaves).clamp(times.start, times.end);
    record_of(entry, Times { leaves, changeover: entry.changeover.min(times.load), ..times })
}
