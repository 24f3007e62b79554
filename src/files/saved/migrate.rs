//! What older formats meant, said as the current one says it.

use super::{Published, Saved};
use crate::plant::Plant;
use crate::plant::clock::Seconds;
use crate::plant::progress::Entry;
use crate::plant::record::Record;
use crate::plant::schema::{TableId, col};
use crate::plant::shop::Shop;
use crate::problem::begun::Begun;
use crate::problem::{compile, compile_past};

/// Its times count from the start of the result's plant.
pub(super) struct OldReplan {
    pub now: Seconds,
    /// Finished or under way by then.
    pub settled: Vec<Record>,
    /// The schedule that it repaired.
    pub repairs: Vec<Record>,
}

/// Up to format 5, a crew from a job list that the shop had too few people for was planned without its helpers. Now
/// that is an error, so such a crew moves into the step's note.
pub(super) fn note_unstaffed_crews(plant: &mut Plant) {
    use col::routes::{HELPERS, HELPERS_FROM, NOTE};
    if !plant.has_job_list() || plant.table(TableId::Routes).rows().all(|row| row[HELPERS].is_empty()) {
        return;
    }
    for step in Shop::read(plant).0.products.iter().flat_map(|product| &product.steps) {
        let (helpers, row) = (step.rules.helpers, plant.table(TableId::Routes).row(step.row));
        if step.rules.is_short_of_people() && row[HELPERS_FROM].is_empty() {
            let note = format!("Crew of {}. {}", helpers + 1, row[NOTE]);
            plant.table_mut(TableId::Routes).set(step.row, NOTE, note.trim_end_matches(['.', ' ']));
            plant.table_mut(TableId::Routes).set(step.row, HELPERS, "");
        }
    }
}

/// Formats 1 and 2 kept the past of a replan beside its result. It belongs in the progress table.
pub(super) fn move_past_into_progress(saved: &mut Saved, replan: OldReplan) {
    let Some(result) = &mut saved.result else { return };
    let old = result.plant.clone();
    let (shop, _) = Shop::read(&old);
    let entries = entries(&old, &shop, &replan);
    result.plant.record(&entries, &shop.clock);
    result.plant.move_now(replan.now.max(0));

    let (new_shop, _) = Shop::read(&result.plant);
    let mut going_on = Vec::new();
    if let Some(problem) = compile(&result.plant).problem {
        going_on.extend(problem.settled.iter().map(|(op, placed)| problem.record(*op, placed)));
    }
    let from_now = |records: &[Record]| {
        let is_settled = |record: &&Record| replan.settled.iter().any(|other| other.is_of_the_same_step(record));
        let open = records.iter().filter(|record| !is_settled(record)).map(|record| record.shifted(-replan.now.max(0)));
        going_on.iter().cloned().chain(open).collect::<Vec<_>>()
    };
    for schedule in result.front.iter_mut().chain(&mut result.adjusted) {
        *schedule = from_now(schedule);
    }
    result.repairs = Some(Published { plant: old.clone(), records: replan.repairs.clone() });
    if let Some(published) = &mut saved.published
        && published.plant == old
        && published.records != replan.repairs
        && replan.settled.iter().all(|record| published.records.contains(record))
    {
        *published = Published { plant: result.plant.clone(), records: from_now(&published.records) };
    }

    if saved.plant == old {
        saved.plant = result.plant.clone();
    } else {
        catch_up(&mut saved.plant, &shop, entries, replan.now);
    }
    // With everything finished, the progress table holds all that the result did.
    let steps = (0..new_shop.orders.len()).flat_map(|order| new_shop.keys_of(order)).count();
    if new_shop.progress.iter().filter(|row| row.entry.is_finished()).count() == steps {
        saved.result = None;
    }
}

fn entries(plant: &Plant, shop: &Shop, replan: &OldReplan) -> Vec<Entry> {
    let Ok(problem) = &compile_past(plant, shop, &replan.settled, replan.now.max(0)) else { return Vec::new() };
    let mut entries = Vec::new();
    for record in &replan.settled {
        let Some(key) = shop.step_of_record(record) else { continue };
        let known = shop.progress.iter().find(|row| row.key == key && !row.entry.is_finished());
        let before = Entry { left: known.map_or(1.into(), |row| row.entry.left), ..Entry::begun_as(record) };
        entries.push(Begun { problem, shop, key }.after(&before, &problem.as_recorded(record), replan.now));
    }
    entries
}

/// For a plant that was edited after the replan. What the planner has since entered as progress stays.
fn catch_up(plant: &mut Plant, old: &Shop, mut entries: Vec<Entry>, now: Seconds) {
    let (shop, _) = Shop::read(plant);
    let now = now + shop.clock.shift_from(&old.clock);
    if now < 0 {
        return;
    }
    let left = |shop: &Shop, entry: &Entry| {
        let key = shop.step_of_entry(entry)?;
        Some(shop.progress.iter().find(|row| row.key == key).map(|row| row.entry.left))
    };
    entries.retain(|entry| left(&shop, entry).is_some_and(|is| is.is_none() || Some(is) == left(old, entry)));
    let clock = if old.clock.is_dated() { &old.clock } else { &shop.clock };
    plant.record(&entries, clock);
    plant.move_now(now);
}
