//! Brings a job list into a plant: new jobs are added, changed ones changed, work done is recorded, and the jobs that
//! are no longer open go into the history.
//!
//! Machines, workers and hours stay, and so do the pins and progress of every step that stays.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::books::Books;
use super::memory::Memory;
use super::renumbered::Renumbered;
use super::reports::{Claim, News, Recorder, Writer};
use super::{Job, Listing, Twin, departures, set_up, twins};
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
    /// Nothing has changed, though the plan had it further.
    Behind,
    Finished,
    /// It was begun, and has left the list.
    Delivered,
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
    /// The merges that are on offer, made or not.
    pub twins: Vec<Twin>,
}

impl Update {
    /// "2 new jobs, 1 changed, 4 with progress, 3 no longer listed, 12 unchanged".
    pub fn summary(&self) -> String {
        let count = |fate| self.changes.iter().filter(|change| change.fate == fate).count();
        let mut parts = vec![counted(count(Fate::New), "new job"), format!("{} changed", count(Fate::Changed))];
        for (fate, words) in [
            (Fate::Progressed, "with progress"),
            (Fate::Behind, "behind the plan"),
            (Fate::Finished, "finished"),
            (Fate::Delivered, "delivered"),
            (Fate::Cancelled, "cancelled"),
        ] {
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
    let twins = twins::find(before, &memory, listing.jobs);
    let mut renumbered = twins::merge(&mut plant, &listing.choices.merges, listing.jobs, &mut remarks);

    // A job that was typed in was never on the list. Before the first list, nothing tells which those are.
    let orders = plant.names(Entity::Order);
    let mut leaving: Vec<&str> =
        orders.iter().filter(|name| is_gone(name) && (!before.has_job_list() || memory.lists(name))).collect();
    if listing.has_nameless_rows && !leaving.is_empty() {
        remarks.push(format!(
            "A row has no readable job number, so these stay although the list does not show them open: {}.",
            in_words(&leaving)
        ));
        leaving.clear();
    }
    let overrules = listing.choices.overrules;
    let writer = Writer { recorder, renumbered: &renumbered, now: Some(listing.now), overrules };
    let mut changes = departures::take_out(&mut plant, &leaving.into_iter().map(fold).collect(), &listing, &writer);
    let now = listing.now + plant.clock().shift_from(&before.clock());

    let past = departures::last_in_history(&plant, listed.iter().chain(memory.jobs.keys()).cloned());
    let mut jobs: Vec<&Job> = Vec::new();
    let mut ended_here = Vec::new();
    let mut returning = Vec::new();
    let clock = plant.clock();
    for job in listing.jobs.iter().filter(|job| !is_kept(&job.name)) {
        if let Some(&row) = past.get(&fold(&job.name)) {
            let (past, is_assumed) =
                (plant.table(TableId::OrderHistory).row(row), history::is_assumed_finished(&plant, row));
            let is_still_listed = departures::is_still_listed(job, &memory);
            if is_still_listed && !is_assumed {
                ended_here.push(format!("{} ({})", job.name, PastOrder::read(past, &clock).ending.key()));
                continue;
            } else if is_still_listed || departures::is_back(job, past, is_assumed, &clock, now) {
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
    returning.retain(|&(row, _)| history::restore(&mut plant, row).is_ok());

    let mut books = Books::open(&plant);
    books.floor.memory.answers = listing.answers;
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
    let additions = books.floor.additions();
    let needs_set_up = !additions.is_empty();
    remarks.extend(additions);
    remarks.extend(books.floor.new_tools());
    remarks.extend(books.floor.unstaffed());
    let mut claims = std::mem::take(&mut books.reports);
    renumbered.append(&mut books.renumbered);
    let mut plant = books.close(&mut remarks);
    set_up::follow_shop_hours(&mut plant, before);
    remarks.extend(held_by_hand(&plant, listing.jobs));

    let open_steps = claims.iter().filter(|report| !report.left().is_zero());
    let open_steps: FxHashSet<(&str, u32)> = open_steps.map(|report| (report.order.as_str(), report.step)).collect();
    plant.follow_quantities(before, |order, step| open_steps.contains(&(order, step)));
    if listing.has_whole_jobs {
        let is_back = |order: &str| returning.iter().any(|(_, key)| *key == fold(order));
        claims.retain(|report| !matches!(report.claim, Claim::Open) || is_back(&report.order));
    }
    if listing.has_only_routings || listing.has_whole_jobs {
        // Such a list says only that the job is open, and so that its last step is.
        let last: FxHashMap<Text, u32> = claims.iter().map(|report| (report.order.clone(), report.step)).collect();
        claims.retain(|report| !matches!(report.claim, Claim::Open) || last[&report.order] == report.step);
    }
    let now = (orders.len() > 0 || before.has_job_list()).then_some(now);
    let (news, is_behind) =
        Writer { recorder, renumbered: &renumbered, now, overrules }.write(&mut plant, claims, &mut remarks);
    add_progress(&mut of_open_jobs, news);

    let unchanged = jobs.len() - of_open_jobs.len();
    changes.extend(of_open_jobs.into_values());
    changes.sort_by_key(|change| change.fate);
    Update { plant, changes, unchanged, remarks, needs_set_up, is_behind, renumbered, twins }
}

/// Says what was recorded after each job's other changes, which are keyed by its folded name.
fn add_progress(changes: &mut IndexMap<Text, Change>, mut news: Vec<News>) {
    news.sort_by_key(|news| news.step);
    for News { order, words, is_behind, .. } in news {
        let change = Change { fate: Fate::Behind, job: order.clone(), details: String::new() };
        let Change { fate, details, .. } = changes.entry(fold(&order)).or_insert(change);
        if *fate == Fate::Behind && !is_behind {
            *fate = Fate::Progressed;
        }
        // The lots of a step all tell of the same figure.
        if !details.ends_with(&words) {
            *details += &if details.is_empty() { words } else { format!("; {words}") };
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
