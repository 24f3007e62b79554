//! The published schedule beside the plant as it is now.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::files::saved::Published;
use crate::plant::Plant;
use crate::plant::history::{self, Departure, Ending, PastOrder};
use crate::plant::names::fold;
use crate::plant::progress::{Subject, is_finished};
use crate::plant::record::Record;
use crate::plant::schema::{Entity, Setting, TableId, col};
use crate::problem::{Problem, Scope, compile_for};
use crate::schedule::Schedule;
use crate::whatif::changes::describe;

/// The schedule as it was handed out, for showing and printing.
pub(crate) fn as_handed_out(published: &Published) -> Result<(Arc<Problem>, Schedule), String> {
    let read = |scope| {
        let compiled = compile_for(&published.plant, scope, None);
        let problem = compiled.problem.ok_or("The schedule that was handed out no longer fits its plant.")?;
        let schedule = Schedule::from_records(&problem, &published.records)?;
        Ok((problem, schedule))
    };
    // Steps may have been given other numbers since, and a repair from format 1 or 2 has its past among its records.
    read(Scope::Open).or_else(|_: String| read(Scope::AsGiven(&published.records)))
}

/// The orders of the published plant that have gone into the plant's history since.
pub(crate) fn departed<'a>(published: &Published, plant: &'a Plant) -> Vec<PastOrder<'a>> {
    let (open, clock) = (plant.names(Entity::Order), plant.clock());
    let orders = published.plant.table(TableId::Orders).rows().map(|row| row[col::orders::ORDER].as_str());
    let mut gone: FxHashSet<&str> = orders.filter(|order| open.find(order).is_none()).collect();
    let history = plant.table(TableId::OrderHistory);
    let mut departed = Vec::new();
    for row in (0..history.len()).rev().map(|index| history.row(index)) {
        if gone.is_empty() {
            break;
        } else if gone.remove(row[col::order_history::ORDER].as_str()) {
            departed.push(PastOrder::read(row, &clock));
        }
    }
    departed.reverse();
    departed
}

/// The records of the steps that have not been reported finished, on the plant's clock.
pub(crate) fn still_owed(published: &Published, plant: &Plant) -> Vec<Record> {
    let rows = plant.table(TableId::Progress).rows();
    let steps: FxHashSet<_> = rows.filter(|row| is_finished(row)).filter_map(Subject::of_row).collect();
    let orders: FxHashMap<_, _> =
        departed(published, plant).iter().map(|past| (fold(past.order), past.ending)).collect();
    let mut records = published.on(&plant.clock());
    records.retain(|record| {
        let subject = Subject::new(&record.order, record.lot, record.step);
        let is_finished = steps.contains(&subject) || steps.contains(&subject.without_lot());
        orders.get(&fold(&record.order)) != Some(&Ending::Finished) && !is_finished
    });
    records
}

/// What has changed since publishing, other than that work was done, in a line each.
pub(crate) fn events(published: &Published, plant: &Plant) -> Vec<String> {
    let mut lines = Vec::new();
    let mut departures = Vec::new();
    for past in departed(published, plant) {
        departures.push(Departure { order: past.order.into(), at: 0, ending: past.ending });
        if past.ending != Ending::Finished {
            lines.push(format!("{} is {}", past.order, past.ending.key()));
        }
    }
    let mut before = published.plant.clone();
    history::take_out(&mut before, &departures);
    before.set_table(TableId::Progress, plant.table(TableId::Progress).clone());
    before.set_setting(Setting::Now, plant.setting(Setting::Now));

    if before.table(TableId::Pins) != plant.table(TableId::Pins) {
        before.drop_spent_pins();
    }

    // A new order is one event, with the route that it brings.
    let (orders, products) = (before.names(Entity::Order), before.names(Entity::Product));
    for (_, row) in plant.table(TableId::Orders).filled_rows() {
        if orders.find(&row[col::orders::ORDER]).is_none() {
            let name = &row[col::orders::ORDER];
            let was_finished = published.plant.table(TableId::OrderHistory).len() > 0
                && plant.table(TableId::Progress).find(col::progress::ORDER, name).is_some()
                && published
                    .plant
                    .table(TableId::OrderHistory)
                    .rows()
                    .any(|past| past[col::order_history::ORDER] == *name);
            lines.push(if was_finished { format!("{name} is open again") } else { format!("New order: {name}") });
            before.push_row(TableId::Orders, row);
        }
    }
    for row in plant.table(TableId::Routes).rows().filter(|row| products.find(&row[col::routes::PRODUCT]).is_none()) {
        before.push_row(TableId::Routes, row);
    }
    lines.extend(describe(&before, plant));
    lines
}
