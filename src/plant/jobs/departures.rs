//! Between a job list and the history: the jobs that leave, those that have left already, and those that come back.

use rustc_hash::{FxHashMap, FxHashSet};

use super::books::describe;
use super::memory::{Memory, brief, recalled};
use super::reports::{Claim, Report, Writer};
use super::update::{Change, Fate};
use super::{ClosedJob, Job, JobStep, Listing};
use crate::plant::clock::{Clock, DAY, Seconds};
use crate::plant::history::{self, Departure, Ending, PastOrder};
use crate::plant::names::{fold, same};
use crate::plant::progress::Entry;
use crate::plant::record::Record;
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::shop::{Shop, StepKey};
use crate::plant::{Plant, Text};

/// A job that was missing from the list for longer than this is another one with the same name.
const LONGEST_ABSENCE: Seconds = 31 * DAY;

/// Moves the orders with these folded names into the history, and Now to the list's moment.
pub(super) fn take_out(
    plant: &mut Plant,
    leaving: &FxHashSet<Text>,
    listing: &Listing,
    writer: &Writer,
) -> Vec<Change> {
    if leaving.is_empty() {
        return Vec::new();
    }
    let said: FxHashMap<Text, &ClosedJob> = listing.closed.iter().map(|job| (fold(&job.name), job)).collect();
    let planned = writer.recorder.planned(plant);
    let due_to_begin: FxHashSet<Text> =
        planned.iter().filter(|record| record.times.start < listing.now).map(|record| fold(&record.order)).collect();
    let (memory, (shop, _)) = (Memory::of(plant), Shop::read(plant));
    let mut rows = FxHashMap::<usize, Vec<&Entry>>::default();
    for row in &shop.progress {
        rows.entry(row.key.order).or_default().push(&row.entry);
    }
    let last_open = shop.last_open(listing.now).unwrap_or(listing.now);
    let signs = OwnWay::of(&shop, listing, &planned);
    let (mut changes, mut departures, mut reports) = (Vec::new(), Vec::new(), Vec::new());
    for (index, order) in shop.orders.iter().enumerate().filter(|(_, order)| leaving.contains(&fold(&order.name))) {
        let (name, rows) = (Text::from(&order.name), rows.remove(&index).unwrap_or_default());
        let said = said.get(&fold(&name));
        let seen_open = rows.iter().filter(|entry| entry.assumed.is_none()).filter_map(|entry| entry.reported);
        let delivered_at = seen_open.fold(last_open, Seconds::max).min(listing.now);
        let reported_finished = rows.iter().filter(|entry| entry.reported_left().is_zero()).count();
        let has_begun = rows.iter().any(|entry| entry.is_begun()) || due_to_begin.contains(&fold(&name));
        let could_be_done = || signs.has_room_for(&shop, index) && fits_before(&shop, index, listing.now);
        let is_delivered = match listing.choices.deliveries.iter().find(|(job, _)| same(job, &name)) {
            Some(&(_, is_delivered)) => is_delivered,
            None => said.is_none() && memory.lists(&name) && order.hold.is_none() && (has_begun || could_be_done()),
        };
        let (fate, ending) = match said.map(|job| job.ending) {
            _ if reported_finished > 0 && reported_finished == shop.keys_of(index).count() => {
                (Fate::Finished, Ending::Finished)
            }
            Some(Ending::Finished) => (Fate::Finished, Ending::Finished),
            Some(Ending::Cancelled) => (Fate::Cancelled, Ending::Cancelled),
            _ if is_delivered => (Fate::Delivered, Ending::Finished),
            _ => (Fate::Vanished, Ending::Unlisted),
        };
        let mut details = describe(plant.table(TableId::Orders).row(order.row));
        if fate == Fate::Delivered {
            details = format!("{}; {details}", shop.clock.show(delivered_at));
            if rows.iter().all(|entry| entry.reported_left() == 1.into() && !entry.is_running) {
                details += "; no work on it was ever reported";
            }
        }
        for step in shop.steps(order).iter().map(|step| step.number).filter(|_| ending == Ending::Finished) {
            let listed = said.and_then(|job| job.facts.iter().find(|(number, _)| *number == step));
            let claim = if fate == Fate::Delivered { Claim::Delivered } else { Claim::Finished { is_said: true } };
            let facts = listed.map(|&(_, facts)| facts).unwrap_or_default();
            reports.push(Report { order: name.clone(), step, claim, facts });
        }
        changes.push(Change { fate, job: name.clone(), details });
        departures.push(Departure { order: name, at: delivered_at, ending });
    }
    writer.write(plant, reports, &mut Vec::new());
    let shift = plant.clock().shift_from(&shop.clock);
    plant.move_now(listing.now + shift);
    // One whose last wait is not over by the record has been ready by now, going by the list.
    let ready: FxHashMap<Text, Seconds> =
        history::finished_orders(&Shop::read(plant).0).into_iter().map(|past| (fold(&past.order), past.at)).collect();
    for (departure, change) in departures.iter_mut().zip(&changes) {
        departure.at = match change.fate {
            Fate::Delivered => departure.at + plant.clock().shift_from(&shop.clock),
            _ => ready.get(&fold(&departure.order)).copied().unwrap_or(0),
        };
    }
    departures.sort_by_key(|departure| departure.at);
    history::take_out(plant, &departures);
    changes
}

/// A list's signs that the shop has left the plan. What the plan had not begun then says little.
#[derive(Default)]
struct OwnWay {
    /// It shows work that the plan had for later.
    is_ahead: bool,
    /// The processes at which it shows untouched what was to be finished, though it reports other work.
    passed_over: FxHashSet<usize>,
}

impl OwnWay {
    fn of(shop: &Shop, listing: &Listing, planned: &[Record]) -> Self {
        let mut is_begun = FxHashMap::default();
        for job in listing.jobs {
            for step in &job.steps {
                is_begun
                    .insert((fold(&job.name), step.number), step.has_work_done() || step.facts.activity.is_under_way());
            }
        }
        let reports_work = is_begun.values().any(|&is_begun| is_begun);
        let was_begun: FxHashSet<StepKey> =
            shop.progress.iter().filter(|row| row.entry.is_begun()).map(|row| row.key).collect();
        let mut signs = Self::default();
        for record in planned.iter().filter(|_| reports_work) {
            let Some(key) = shop.step_of_record(record).filter(|key| !was_begun.contains(key)) else { continue };
            match is_begun.get(&(fold(&record.order), record.step)) {
                Some(true) => signs.is_ahead |= record.times.start >= listing.now,
                Some(false) if record.times.end <= listing.now => signs.passed_over.extend(shop.step(key).process),
                _ => {}
            }
        }
        signs
    }

    fn has_room_for(&self, shop: &Shop, order: usize) -> bool {
        self.is_ahead
            || shop
                .steps(&shop.orders[order])
                .iter()
                .filter_map(|step| step.process)
                .any(|process| self.passed_over.contains(&process))
    }
}

/// Whether an order could have been made between the last update and `now`, if its times are a third too long.
fn fits_before(shop: &Shop, order: usize, now: Seconds) -> bool {
    let from = shop.orders[order].release;
    let open: Seconds =
        shop.opening_hours(0, now).iter().map(|&(opens, closes)| (closes.min(now) - opens.max(from)).max(0)).sum();
    let lengths = shop.keys_of(order).map(|key| shop.length(key, shop.quickest(key), 1.into()));
    let (attended, all) =
        lengths.fold((0, 0), |(attended, all), length| (attended + length.attended, all + length.total()));
    2 * attended <= 3 * open && all - attended <= now - from && open > 0
}

/// The last row of the history for each of these folded names that no open order has.
pub(super) fn last_in_history(plant: &Plant, names: impl Iterator<Item = Text>) -> FxHashMap<Text, usize> {
    let open = plant.names(Entity::Order);
    let wanted: FxHashSet<Text> = names.filter(|name| open.find(name).is_none()).collect();
    let mut rows = FxHashMap::default();
    for (index, row) in plant.table(TableId::OrderHistory).rows().enumerate() {
        let key = fold(&row[col::order_history::ORDER]);
        if wanted.contains(&key) {
            rows.insert(key, index);
        }
    }
    rows
}

/// Whether a job that is in the history has been on the list all along.
pub(super) fn is_still_listed(job: &Job, memory: &Memory) -> bool {
    memory.jobs.get(&fold(&job.name)).is_some_and(|last| same(recalled(&last.values, Job::PART), &brief(&job.part)))
}

/// Whether a job only dropped off the list for a while, as one does that is on hold or that a filter has hidden.
/// `is_assumed` says that nobody reported it finished. A job that begins afresh for another date is a repeat order.
pub(super) fn is_back(job: &Job, past: &[Text], is_assumed: bool, clock: &Clock, now: Seconds) -> bool {
    let has_progress = job.steps.iter().any(JobStep::has_work_done);
    let is_the_same = has_progress || past[col::order_history::DUE] == job.due;
    let past = PastOrder::read(past, clock);
    (past.ending == Ending::Unlisted || (is_assumed && is_the_same))
        && same(past.part, if job.part.is_empty() { &job.name } else { &job.part })
        && past.at.is_some_and(|at| now - at <= LONGEST_ABSENCE)
}
