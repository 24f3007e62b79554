//! Between a job list and the history: the jobs that leave, those that have left already, and those that come back.

use rustc_hash::{FxHashMap, FxHashSet};

use super::books::describe;
use super::memory::{Memory, brief, recalled};
use super::reports::{self, Claim, Record, Recorder, Report, Stage};
use super::steps::number_of;
use super::update::{Change, Fate};
use super::{Job, Listing};
use crate::plant::clock::{DAY, Seconds};
use crate::plant::history::{self, Departure, Ending, PastOrder};
use crate::plant::names::{fold, same};
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::shop::Shop;
use crate::plant::{Plant, Text};

/// A job that was missing from the list for longer than this is another one with the same name.
const LONGEST_ABSENCE: Seconds = 31 * DAY;

/// Moves the orders with these folded names into the history, and Now to the list's moment.
pub(super) fn take_out(
    plant: &mut Plant,
    leaving: &FxHashSet<Text>,
    listing: &Listing,
    recorder: &dyn Recorder,
) -> Vec<Change> {
    if leaving.is_empty() {
        return Vec::new();
    }
    let said: FxHashMap<Text, Ending> = listing.closed.iter().map(|job| (fold(&job.name), job.ending)).collect();
    let record = Record::of(plant);
    let mut routes = FxHashMap::<Text, Vec<u32>>::default();
    for row in plant.table(TableId::Routes).rows() {
        routes.entry(fold(&row[col::routes::PRODUCT])).or_default().extend(number_of(row));
    }
    let mut changes = Vec::new();
    let mut departures = Vec::new();
    let mut last_steps = Vec::new();
    let mut seen = FxHashSet::default();
    for row in plant.table(TableId::Orders).rows() {
        let order = &row[col::orders::ORDER];
        if !leaving.contains(&fold(order)) || !seen.insert(fold(order)) {
            continue;
        }
        let steps = routes.get(&fold(&row[col::orders::PRODUCT])).map_or(&[][..], Vec::as_slice);
        let open: Vec<u32> =
            steps.iter().copied().filter(|&step| record.stage(order, step) != Stage::Finished).collect();
        let ending = match said.get(&fold(order)) {
            _ if open.is_empty() && !steps.is_empty() => Ending::Finished,
            Some(&ending) => ending,
            None => Ending::Unlisted,
        };
        if ending == Ending::Finished {
            for step in open {
                last_steps.push(Report {
                    order: order.clone(),
                    lot: None,
                    step,
                    claim: Claim::Finished { is_said: true },
                });
            }
        }
        let fate = match ending {
            Ending::Finished => Fate::Finished,
            Ending::Cancelled => Fate::Cancelled,
            Ending::Unlisted => Fate::Vanished,
        };
        changes.push(Change { fate, job: order.clone(), details: describe(row) });
        departures.push(Departure { order: order.clone(), at: 0, ending });
    }
    let clock = plant.clock();
    reports::write(plant, last_steps, &[], listing.now, recorder);
    plant.move_now(listing.now + plant.clock().shift_from(&clock));

    // One whose last wait is not over by the record has been ready by now, going by the list.
    let ready: FxHashMap<Text, Seconds> =
        history::finished_orders(&Shop::read(plant).0).into_iter().map(|past| (fold(&past.order), past.at)).collect();
    for departure in &mut departures {
        departure.at = ready.get(&fold(&departure.order)).copied().unwrap_or(0);
    }
    departures.sort_by_key(|departure| departure.at);
    history::take_out(plant, &departures);
    changes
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
pub(super) fn is_back(job: &Job, past: &PastOrder, now: Seconds) -> bool {
    past.ending == Ending::Unlisted
        && same(past.part, if job.part.is_empty() { &job.name } else { &job.part })
        && past.at.is_some_and(|at| now - at <= LONGEST_ABSENCE)
}
