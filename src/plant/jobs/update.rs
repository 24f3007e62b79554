//! Brings a job list into a plant: new jobs are added, changed ones changed, work done is recorded, and the jobs that
//! are no longer open go into the history.
//!
//! Machines, workers and hours stay, and so do the pins and progress of every step that stays.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::books::Books;
use super::memory::Memory;
use super::renumbered::Renumbered;
use super::reports::{self, Claim, Recorder, Report};
use super::{Job, Listing, departures, set_up};
use crate::plant::history::{self, PastOrder};
use crate::plant::names::{counted, fold, in_words};
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::{Plant, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fate {
    New,
    Changed,
    /// Nothing has changed but how much is done.
    Progressed,
    Finished,
    Cancelled,
    Vanished,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Change {
    pub fate: Fate,
    pub job: Text,
    pub details: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Update {
    pub plant: Plant,
    /// At most one for each job.
    pub changes: Vec<Change>,
    pub unchanged: usize,
    /// New machines and the like, and pins, progress and history that the list disagrees with.
    pub remarks: Vec<String>,
    /// It brings machines or processes that the set-up has not asked about.
    pub needs_set_up: bool,
    /// It shows less done than the progress table for some step.
    pub is_behind: bool,
    pub renumbered: Vec<Renumbered>,
}

impl Update {
    /// "2 new jobs, 1 changed, 4 with progress, 3 no longer listed, 12 unchanged".
    pub fn summary(&self) -> String {
        let count = |fate| self.changes.iter().filter(|change| change.fate == fate).count();
        let mut parts = vec![counted(count(Fate::New), "new job"), format!("{} changed", count(Fate::Changed))];
        for (fate, words) in
            [(Fate::Progressed, "with progress"), (Fate::Finished, "finished"), (Fate::Cancelled, "cancelled")]
        {
            if count(fate) > 0 {
                parts.push(format!("{} {words}", count(fate)));
            }
        }
        format!("{}, {} no longer listed, {} unchanged", parts.join(", "), count(Fate::Vanished), self.unchanged)
    }
}

/// `is_kept` names the jobs to leave as they are in the plant, whatever the list says.
pub(crate) fn update(
    before: &Plant,
    listing: Listing,
    recorder: &dyn Recorder,
    is_kept: impl Fn(&str) -> bool,
) -> Update {
    let mut plant = before.clone();
    let memory = Memory::of(before);
    let listed: FxHashSet<Text> = listing.jobs.iter().map(|job| fold(&job.name)).collect();
    let is_gone = |name: &str| !listed.contains(&fold(name)) && !is_kept(name);
    let mut remarks = Vec::new();

    // A job that was typed in was never on the list. Before the first list, nothing tells which those are.
    let orders = before.names(Entity::Order);
    let mut leaving: Vec<&str> =
        orders.iter().filter(|name| is_gone(name) && (!before.has_job_list() || memory.lists(name))).collect();
    if listing.has_nameless_rows && !leaving.is_empty() {
        remarks.push(format!(
            "A row has no readable job number, so these stay although the list does not show them open: {}.",
            in_words(&leaving)
        ));
        leaving.clear();
    }
    let mut changes = departures::take_out(&mut plant, &leaving.into_iter().map(fold).collect(), &listing, recorder);
    let now = listing.now + plant.clock().shift_from(&before.clock());

    let past = departures::last_in_history(&plant, listed.iter().chain(memory.jobs.keys()).cloned());
    let mut jobs: Vec<&Job> = Vec::new();
    let mut ended_here = Vec::new();
    let mut returning = Vec::new();
    let clock = plant.clock();
    for job in listing.jobs.iter().filter(|job| !is_kept(&job.name)) {
        if let Some(&row) = past.get(&fold(&job.name)) {
            let order = PastOrder::read(plant.table(TableId::OrderHistory).row(row), &clock);
            if departures::is_still_listed(job, &memory) {
                ended_here.push(format!("{} ({})", job.name, order.ending.key()));
                continue;
            } else if departures::is_back(job, &order, now) {
                returning.push((row, fold(&job.name)));
            }
        }
        jobs.push(job);
    }
    if !ended_here.is_empty() {
        remarks.push(format!(
            "Still on the list, but in the history here and so left out: {}. Today → History can reopen a job.",
            in_words(&ended_here)
        ));
    }
    // From the last row up, so that the others keep their places.
    returning.sort_unstable_by(|a, b| b.cmp(a));
    returning.retain(|&(row, _)| history::reopen(&mut plant, row).is_ok());

    let mut books = Books::open(&plant);
    books.drop_routes_without_a_job(|key| past.contains_key(key));
    books.floor.memory.jobs.retain(|_, job| listing.has_nameless_rows || !is_gone(&job.name));
    let mut jobs_per_part = FxHashMap::<Text, usize>::default();
    for job in listing.jobs {
        *jobs_per_part.entry(fold(&job.part)).or_default() += 1;
    }
    let mut of_open_jobs = IndexMap::new();
    for job in &jobs {
        let is_only = job.part.is_empty() || jobs_per_part[&fold(&job.part)] == 1;
        let mut change = books.take(job, is_only, listing.has_nameless_rows);
        if returning.iter().any(|(_, key)| *key == fold(&job.name)) {
            let others = change.map_or_else(String::new, |change| format!("; {}", change.details));
            let details = format!("back from the history, with its progress{others}");
            change = Some(Change { fate: Fate::New, job: job.name.clone(), details });
        }
        if let Some(change) = change {
            of_open_jobs.insert(fold(&job.name), change);
        }
    }
    books.floor.memory.answers = listing.answers;
    let additions = books.floor.additions();
    let needs_set_up = !additions.is_empty();
    remarks.extend(additions);
    remarks.extend(books.floor.new_tools());
    remarks.extend(books.floor.unstaffed());
    let claims = std::mem::take(&mut books.reports);
    let renumbered = std::mem::take(&mut books.renumbered);
    let mut plant = books.close(&mut remarks);
    set_up::follow_shop_hours(&mut plant, before);
    remarks.extend(held_by_hand(&plant, listing.jobs));

    let is_still_open = |order: &str, step: u32| {
        claims.iter().any(|report| {
            report.step == step && report.order == order && !matches!(report.claim, Claim::Finished { .. })
        })
    };
    plant.follow_quantities(before, is_still_open);
    let reports::Weighed { news, is_behind } = reports::weigh(&plant, claims, listing.overrules, &mut remarks);
    let written = if orders.len() == 0 && !before.has_job_list() {
        reports::write_without_times(&mut plant, news)
    } else {
        reports::write(&mut plant, news, &renumbered, now, recorder)
    };
    add_progress(&mut of_open_jobs, written);
    let unchanged = jobs.len() - of_open_jobs.len();
    changes.extend(of_open_jobs.into_values());
    changes.sort_by_key(|change| change.fate);
    Update { plant, changes, unchanged, remarks, needs_set_up, is_behind, renumbered }
}

/// Says what was recorded after each job's other changes, which are keyed by its folded name.
fn add_progress(changes: &mut IndexMap<Text, Change>, mut written: Vec<Report>) {
    for reports in written.chunk_by_mut(|a, b| a.order == b.order) {
        reports.sort_by_key(|report| report.step);
        // The lots of a step all tell of the same figure.
        let mut words: Vec<String> = Vec::new();
        for lots in reports.chunk_by(|a, b| a.step == b.step) {
            let moved = lots.iter().rfind(|report| !matches!(report.claim, Claim::NoFurther { .. }));
            words.push(moved.unwrap_or(&lots[0]).in_words());
        }
        let words = words.join("; ");
        let job = reports[0].order.clone();
        match changes.get_mut(&fold(&job)) {
            Some(change) => change.details += &format!("; {words}"),
            None => {
                changes.insert(fold(&job), Change { fate: Fate::Progressed, job, details: words });
            }
        }
    }
}

/// A sentence about the jobs that the list shows open, and that the planner has put on hold.
fn held_by_hand(plant: &Plant, jobs: &[Job]) -> Option<String> {
    let held = plant.table(TableId::Orders).rows().filter(|row| !row[col::orders::HOLD].is_empty());
    let held: FxHashSet<Text> = held.map(|row| fold(&row[col::orders::ORDER])).collect();
    let own = jobs.iter().filter(|job| job.hold.is_empty() && held.contains(&fold(&job.name)));
    let names: Vec<&str> = own.map(|job| job.name.as_str()).collect();
    (!names.is_empty()).then(|| format!("The list counts {} as planned, but your own hold stays.", in_words(&names)))
}
