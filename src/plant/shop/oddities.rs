//! Warnings about what can be planned as it stands, but is probably not what was meant.

use rust_decimal::Decimal;

use super::Shop;
use super::reader::Reader;
use crate::plant::clock::{DAY, HOUR, Seconds, duration};
use crate::plant::finding::Place;
use crate::plant::jobs::set_up;
use crate::plant::names::{counted, in_words};
use crate::plant::schema::{Entity, LoadKind, TableId, col};
use crate::plant::values::{quoted, to_seconds};

/// A backlog may be weeks overdue. This much points to a wrong year, or to day and month swapped.
const LONG_OVERDUE: Seconds = 90 * DAY;
/// Three months of one shift.
const LONG_WORK: Seconds = 480 * HOUR;
const LONG_WAIT: Seconds = 60 * DAY;
/// Of one kind, this many get a warning each, and the last counts the rest.
const LISTED: usize = 5;

pub(super) fn warn(reader: &mut Reader, shop: &Shop) {
    warn_of_missing_hours(reader, shop);
    let overdue = long_overdue(shop);
    warn_of_first(reader, overdue, "Check the year, and which of day and month comes first");
    warn_of_first(reader, long_steps(shop), "Check its unit, and that it is the time for one piece");
    if !reader.plant.table(TableId::Resources).has_content() {
        warn_of_lists_without_commas(reader);
    }
}

fn warn_of_first(reader: &mut Reader, oddities: Vec<(Place, String)>, remedy: &str) {
    let unlisted = oddities.len().saturating_sub(LISTED);
    for (index, (place, mut message)) in oddities.into_iter().take(LISTED).enumerate() {
        if index + 1 == LISTED && unlisted > 0 {
            message += &format!(", with {unlisted} more like it");
        }
        reader.findings.warn(place, message, remedy);
    }
}

/// Whoever has no hours is always available. Machines mostly have none on purpose, since their workers' hours bind
/// them; where a shop is planned without its workers, the machines' hours are all there is.
fn warn_of_missing_hours(reader: &mut Reader, shop: &Shop) {
    // A row that could not be read may be the very one that is missed.
    if !shop.clock.is_dated() || shop.shifts.len() < reader.rows(TableId::Shifts).count() {
        return;
    }
    let workers = shop.machine_count..shop.resources.len();
    let mut has_hours = vec![false; shop.resources.len()];
    for shift in &shop.shifts {
        if shift.who.is_empty() {
            has_hours[workers.clone()].fill(true);
        }
        for &resource in &shift.who {
            has_hours[resource] = true;
        }
    }
    let unmanned = set_up::machines_that_keep_hours(reader.plant);
    let concerned =
        workers.chain((0..shop.machine_count).filter(|&index| unmanned.find(shop.resources.get(index)).is_some()));
    let names: Vec<&str> =
        concerned.filter(|&index| !has_hours[index]).map(|index| shop.resources.get(index)).collect();
    if !names.is_empty() {
        let (has, is) = if names.len() == 1 { ("has", "is") } else { ("have", "are") };
        let message = format!("{} {has} no working hours, and {is} planned round the clock", in_words(&names));
        reader.findings.warn(Place::table(TableId::Shifts), message, "Enter the hours in the shifts table");
    }
}

fn long_overdue(shop: &Shop) -> Vec<(Place, String)> {
    let mut found = Vec::new();
    for order in &shop.orders {
        if let Some(due) = order.due.map(|due| shop.clock.since_start(due)).filter(|&due| due < -LONG_OVERDUE) {
            let message = format!("{} was due {} before the plan's start", order.name, days(-due));
            found.push((Place::cell(TableId::Orders, order.row, col::orders::DUE), message));
        }
    }
    found
}

fn long_steps(shop: &Shop) -> Vec<(Place, String)> {
    // Only the quickest way counts, and it is the same for every step with the same eligibility.
    let quickest: Vec<_> = (shop.eligibility.iter())
        .map(|eligibility| {
            let least = shop.processes[eligibility.process].least_minutes.or(Some(Decimal::ONE));
            eligibility.pairings.iter().min_by_key(|pairing| pairing.skill.minutes_for(Decimal::ONE, None, least))
        })
        .collect();
    let mut found = Vec::new();
    let steps = shop.orders.iter().flat_map(|order| shop.steps(order).iter().map(move |step| (order, step)));
    for (order, step) in steps.take(crate::plant::limits::OPERATIONS) {
        if let Some(outside) = step.outside.as_ref().filter(|outside| outside.time > LONG_WAIT) {
            let message = format!("{} step {} is away for {}", order.name, step.number, days(outside.time));
            found.push((Place::cell(TableId::Routes, step.row, col::routes::DAYS_AWAY), message));
        }
        let Some((process, pairing)) = step.process.zip(step.eligibility.and_then(|index| quickest[index])) else {
            continue;
        };
        let in_a_lot = order.lots.pieces(Some(1));
        let oven = shop.capacity(pairing.machine).filter(|capacity| capacity.kind == LoadKind::Together);
        let loads = oven.and_then(|oven| in_a_lot.saturating_mul(step.space).checked_div(oven.room));
        let quantity = loads.map_or(in_a_lot, |loads| loads.ceil().min(crate::plant::limits::NUMBER.into()));
        let pieces =
            pairing.skill.minutes_for(quantity * step.factor, step.minutes, shop.processes[process].least_minutes);
        let work = to_seconds(pieces.saturating_add(step.setup + quantity * step.unattended));
        let is_by_the_clock = pairing.machine.is_none() && pairing.worker.is_none();
        let longest = if is_by_the_clock { LONG_WAIT } else { LONG_WORK };
        let (column, what) = if work > longest {
            (col::routes::MINUTES, format!("takes {}, which is months of work", duration(work.min(i64::MAX / 2))))
        } else if step.wait > LONG_WAIT {
            (col::routes::WAIT, format!("is followed by a wait of {}", days(step.wait)))
        } else {
            continue;
        };
        let message = format!("{} step {} {what}", order.name, step.number);
        found.push((Place::cell(TableId::Routes, step.row, column), message));
    }
    found
}

fn days(time: Seconds) -> String {
    counted((time / DAY) as usize, "day")
}

/// "M1 M2" or "Saw/Mill" in the equipment table is one machine, whatever its writer had in mind.
fn warn_of_lists_without_commas(reader: &mut Reader) {
    let machines = reader.plant.names(Entity::Machine);
    for name in machines.iter() {
        let parts: Vec<&str> = name.split([' ', '/', '|', '+', '&']).filter(|part| !part.is_empty()).collect();
        let stem = |part: &str| part.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned();
        let are_numbered = parts.iter().all(|part| stem(part) != *part && stem(part) == stem(parts[0]));
        if parts.len() > 1 && (are_numbered || parts.iter().all(|part| machines.find(part).is_some())) {
            let message = format!("{} counts as one machine", quoted(name));
            reader.findings.warn(
                Place::table(TableId::Equipment),
                message,
                "If it is several, put commas between them",
            );
        }
    }
}
