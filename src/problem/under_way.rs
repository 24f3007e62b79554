//! Work that has begun: the hours that it runs in, and how it goes on from Now.
//!
//! This goes by names and needs no compiled problem, since a step may have been done by any pair at all.

use rust_decimal::Decimal;
use rustc_hash::FxHashSet;

use super::availability::Calendars;
use super::calendar::{Calendar, HORIZON, intersect};
use crate::plant::Text;
use crate::plant::clock::{DAY, Seconds};
use crate::plant::progress::Entry;
use crate::plant::record::{Record, Times};
use crate::plant::shop::{Length, Progress, Shop, StepKey};

/// Work that has begun is followed for this long.
const FOLLOWED: Seconds = 400 * DAY;

/// Everyone's hours from the shop's time 0 on.
pub(crate) struct ShopHours {
    calendars: Calendars,
}

/// The hours of one pair.
pub(crate) struct PairHours<'a> {
    attended: Calendar,
    unattended: &'a Calendar,
}

impl ShopHours {
    /// For work that begins by `latest`.
    pub fn new(shop: &Shop, latest: Seconds) -> Self {
        Self { calendars: Calendars::new(shop, (latest + FOLLOWED).min(HORIZON)) }
    }

    /// Someone whom the plant no longer has is taken to have been there all the time.
    pub fn of(&self, shop: &Shop, machine: Option<&str>, worker: Option<&str>) -> PairHours<'_> {
        let [machine, worker] = [machine, worker].map(|name| {
            let resource = name.and_then(|name| shop.resources.find(name));
            &self.calendars.list[resource.map_or(super::CalendarId::ALWAYS, |index| self.calendars.of_resource[index])]
        });
        PairHours { attended: Calendar::new(&intersect(machine, worker.spans())), unattended: machine }
    }
}

impl PairHours<'_> {
    /// How `length` runs if it begins as soon as it can from `from` on. Past the horizon if it never ends.
    pub fn run(&self, from: Seconds, length: Length) -> Times {
        let first = if length.attended == 0 && length.unattended > 0 { self.unattended } else { &self.attended };
        let (start, _) = first.resume(from.max(0));
        let leaves = self.attended.after_work(start, length.attended);
        let end = self.unattended.after_work(leaves, length.unattended);
        Times { start, leaves, end, changeover: 0, load: length.total() }
    }

    /// The working time that a run has between two moments.
    pub fn between(&self, run: &Times, from: Seconds, to: Seconds) -> Length {
        let part = |calendar: &Calendar, start: Seconds, end: Seconds| {
            calendar.open_between(start.max(from).max(0), end.min(to).max(0))
        };
        Length {
            attended: part(&self.attended, run.start, run.leaves),
            unattended: part(self.unattended, run.leaves, run.end),
        }
    }

    /// When `length` must start to end at `end`; not before time 0.
    pub fn start_for(&self, end: Seconds, length: Length) -> Seconds {
        let leaves = self.leaves_for(end, length.unattended).max(0);
        let worked_before = (self.attended.open_until(leaves) - length.attended).max(0);
        self.attended.resume(self.attended.after_work(0, worked_before)).0.min(leaves)
    }

    /// The last moment up to `time` at which the pair was at work, if it has been since time 0.
    pub fn last_at_work(&self, time: Seconds) -> Option<Seconds> {
        Some(self.attended.open_until(time.max(0)))
            .filter(|&worked| worked > 0)
            .map(|worked| self.attended.after_work(0, worked))
    }

    /// When the worker must leave for the machine to run on alone for `unattended` and end at `end`.
    pub fn leaves_for(&self, end: Seconds, unattended: Seconds) -> Seconds {
        if unattended == 0 {
            return end;
        }
        self.unattended.after_work(0, (self.unattended.open_until(end.max(0)) - unattended).max(0))
    }
}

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
    let hours = hours.of(shop, begun.machine.as_deref(), begun.worker.as_deref());
    let mut left = hours.between(run, now, run.end);
    // Overtime that was entered after the run was timed adds no work to it.
    let spare = hours.between(run, run.start, run.end).total() - run.load;
    left.attended -= spare.clamp(0, left.attended);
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
    if run.end > now {
        shop.state_time_left(key, &mut entry, left);
    }
    entry
}

/// Work that an absence makes end later than expected does not wait for whoever is away: anyone may do the `rest`.
pub(crate) fn put_aside_if_put_off(shop: &Shop, entry: &mut Entry, rest: &Times, expected_end: Option<Seconds>) {
    let now = entry.reported.unwrap_or(0);
    if !entry.is_finished() && is_put_off(shop, entry, now, rest, expected_end) {
        entry.put_aside(now);
    }
}

fn is_put_off(shop: &Shop, entry: &Entry, now: Seconds, rest: &Times, expected_end: Option<Seconds>) -> bool {
    expected_end.is_none_or(|expected| rest.end > expected) && meets_an_absence(shop, entry, now, rest)
}

/// Whether an absence of the entry's own machine or worker falls into a run.
fn meets_an_absence(shop: &Shop, entry: &Entry, from: Seconds, run: &Times) -> bool {
    let worker = entry.worker.as_ref().filter(|_| run.leaves > run.start.max(from));
    for (name, until) in [(entry.machine.as_ref(), run.end), (worker, run.leaves)] {
        let Some(resource) = name.and_then(|name| shop.resources.find(name)) else { continue };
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
/// A step is not among them if its machine or worker has dropped out, or has begun another step since. What is left
/// of it is then planned like any other work.
pub(crate) fn going_on(shop: &Shop) -> Vec<Record> {
    let mut rows: Vec<&Progress> = shop.progress.iter().filter(|row| row.entry.is_under_way()).collect();
    if rows.is_empty() {
        return Vec::new();
    }
    rows.sort_by_key(|row| row.entry.start);
    let hours = ShopHours::new(shop, 0);
    let mut taken = FxHashSet::<Text>::default();
    let mut records = Vec::new();
    for row in rows.into_iter().rev() {
        if let Some(record) = rest_of(shop, &hours, row)
            && record.holds().all(|(name, _)| !taken.contains(name))
        {
            taken.extend(record.holds().map(|(name, _)| name.clone()));
            records.push(record);
        }
    }
    records.reverse();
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
    has_machine && has_worker
}

fn rest_of(shop: &Shop, hours: &ShopHours, Progress { key, entry, .. }: &Progress) -> Option<Record> {
    let machine = entry.machine.as_deref();
    let left = shop.length_left(*key, shop.skill_on(*key, machine, entry.worker.as_deref()), Some(entry));
    let worker = entry.worker.as_deref().filter(|_| !entry.runs_alone());
    if !has_its_pair(shop, *key, entry) {
        return None;
    }
    let hours = hours.of(shop, machine, worker);
    let mut times = hours.run(entry.start.unwrap_or(0), left);
    if is_put_off(shop, entry, 0, &times, entry.end) || times.end > HORIZON {
        return None;
    }
    // An end that was reported for a time off shift stands as it was reported.
    if let Some(end) = entry.end.filter(|&end| end > times.end) {
        let stretched = Times { leaves: if left.unattended == 0 { end } else { times.leaves }, end, ..times };
        if hours.between(&stretched, times.end, end).total() == 0 {
            times = stretched;
        }
    }
    let (machine, worker) = (machine.map(Text::from), worker.map(Text::from));
    Some(Record { order: entry.order.clone(), step: entry.step, machine, worker, times })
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
        let Some(row) = shop.progress.iter().find(|row| row.entry.step == rest.step && row.entry.order == rest.order)
        else {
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
    Record {
        order: entry.order.clone(),
        step: entry.step,
        machine: entry.machine.clone(),
        worker: entry.worker.clone(),
        times: Times { leaves, changeover: entry.changeover.min(times.load), ..times },
    }
}
