//! Brings changed tables up to a moment, with what a saved plant has recorded, for `replan`.

use rustc_hash::FxHashMap;

use super::answer::Status;
use super::checklist::Checklist;
use crate::files::saved::Published;
use crate::plant::Plant;
use crate::plant::clock::Seconds;
use crate::plant::finding::{Findings, Place};
use crate::plant::history::{self, Departure, PastOrder};
use crate::plant::lots::{Lot, step_title};
use crate::plant::names::in_words;
use crate::plant::schema::{Entity, Setting, TableId, col};
use crate::plant::shop::Shop;

/// A step that ended, or will end, at another time than planned.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ended {
    pub order: String,
    pub lot: Lot,
    pub step: u32,
    pub at: Seconds,
}

pub(crate) struct Inherited {
    pub plant: Plant,
    /// What the planner should know about how the past was read.
    pub remarks: Vec<String>,
}

/// Changed tables may know nothing of what the `saved` plant has recorded. They learn it, unless they have a later
/// report or call the step finished.
pub(crate) fn inherit_record(plant: &Plant, saved: &Plant) -> Inherited {
    let (mut plant, mut overruled) = (plant.clone(), Vec::new());
    let (shop, _) = Shop::read(&plant);
    let (saved_shop, _) = Shop::read(saved);
    let own: FxHashMap<_, _> = shop.progress.iter().map(|row| (row.key, &row.entry)).collect();
    let mut entries = Vec::new();
    for row in saved_shop.progress.iter().filter(|row| row.entry.reported.is_some()) {
        let Some(key) = shop.step_of_entry(&row.entry) else { continue };
        let entry = row.entry.shifted(shop.clock.shift_from(&saved_shop.clock));
        let is_behind = own.get(&key).is_none_or(|own| match own.reported {
            Some(_) => own.reported < entry.reported,
            None => !own.is_finished() || entry.is_finished(),
        });
        if is_behind {
            if own.get(&key).is_some_and(|own| own.left < entry.left) {
                overruled.push(entry.title());
            }
            entries.push(entry);
        }
    }
    plant.record(&entries, &shop.clock);

    if !plant.table(TableId::OrderHistory).has_content() {
        let open = saved.names(Entity::Order);
        let rows = saved.table(TableId::OrderHistory).rows().map(|row| PastOrder::read(row, &shop.clock));
        let gone = rows.filter(|past| open.find(past.order).is_none());
        let gone: Vec<_> =
            gone.map(|past| Departure { order: past.order.into(), at: 0, ending: past.ending }).collect();
        history::take_out(&mut plant, &gone);
        for id in [TableId::OrderHistory, TableId::StepHistory] {
            plant.set_table(id, saved.table(id).clone());
        }
    }
    let remark = "is not used, as the saved file has a later record. To change that, use --ended.";
    let remark =
        (!overruled.is_empty()).then(|| format!("The progress of {} in the tables {remark}", in_words(&overruled)));
    Inherited { plant, remarks: Vec::from_iter(remark) }
}

/// Orders of the `saved` plant that changed tables no longer have go into the history, with what was done on them by
/// `now`. The sentence says which.
pub(crate) fn record_deleted(
    plant: &mut Plant,
    saved: &Plant,
    published: &Published,
    now: Seconds,
) -> Result<Option<String>, Findings> {
    let (mut known, had) = (plant.names(Entity::Order), saved.names(Entity::Order));
    for row in plant.table(TableId::OrderHistory).rows() {
        known.mention(&row[col::order_history::ORDER]);
    }
    let deleted: Vec<&str> = had.iter().filter(|order| known.find(order).is_none()).collect();
    if deleted.is_empty() {
        return Ok(None);
    }
    let now = now + saved.clock().shift_from(&plant.clock());
    let mut old = catch_up(saved, published, now, &[])?;
    let histories = [TableId::OrderHistory, TableId::StepHistory];
    for id in histories {
        old.set_table(id, plant.table(id).clone());
    }
    let begun = history::take_out_if_begun(&mut old, &deleted);
    for id in histories {
        plant.set_table(id, old.table(id).clone());
    }
    Ok(begun)
}

/// The plant with the checklist recorded as it is filled in at `now`, after the answers in `ended`. Times are on the
/// plant's clock.
pub(crate) fn catch_up(plant: &Plant, published: &Published, now: Seconds, ended: &[Ended]) -> Result<Plant, Findings> {
    let clock = plant.clock();
    // Not by `move_now`: a row of progress that was added to the tables is meant to be true now.
    let mut plant = plant.clone();
    if now > 0 {
        plant.date_running_work();
        plant.set_setting(Setting::Now, &clock.spell(now));
    }
    let mut list = Checklist::new(&plant, published, 0)?;
    let shift = list.clock().shift_from(&clock);
    let mut findings = Findings::default();
    let mut ended: Vec<_> = ended.iter().map(|ended| (list.find(&ended.order, ended.lot, ended.step), ended)).collect();
    ended.sort_by_key(|&(index, _)| index);
    for (index, ended) in ended {
        match report(&list, index, ended, ended.at + shift) {
            Ok(plant) => list = Checklist::after(&list, &plant, published, 0)?,
            Err(message) => findings.error(Place::table(TableId::Orders), message, "Check the report"),
        }
    }
    if findings.has_errors() { Err(findings) } else { Ok(list.all_recorded()) }
}

/// `end` is on the checklist's clock.
fn report(
    list: &Checklist,
    index: Option<usize>,
    Ended { order, lot, step, .. }: &Ended,
    end: Seconds,
) -> Result<Plant, String> {
    let title = step_title(order, *lot, *step);
    if index.is_none() && lot.is_none() && list.find(order, Some(1), *step).is_some() {
        return Err(format!("{order} is made in lots, so say which, as in {order}/{step}#1"));
    }
    let index = index.filter(|&index| list.lines[index].planned.is_some() || list.lines[index].entry.start.is_some());
    let index = index.ok_or_else(|| format!("{title} is not in the published schedule"))?;
    let line = &list.lines[index];
    let refusal = |why: &str| format!("{title} cannot end at {}: it {why}", list.clock().show(end));
    if end > list.now && line.entry.start.is_none() {
        return Err(refusal("has not started"));
    } else if end < line.ready && line.ready > 0 {
        return Err(refusal("could not start before then"));
    }
    let entry =
        list.answer(index, &Status::Ends(end).into()).map_err(|fault| fault.trim_end_matches('.').to_owned())?;
    Ok(list.recording(&[entry]))
}
