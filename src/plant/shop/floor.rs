//! What has been done and what has been fixed: the progress and pins tables.

use rust_decimal::Decimal;
use rustc_hash::FxHashSet;

use super::reader::{Reader, Row};
use super::{Pin, Progress, Shop, StepKey};
use crate::plant::clock::{DAY, Seconds};
use crate::plant::finding::{Finding, Severity};
use crate::plant::lots::step_title;
use crate::plant::names::{Names, counted, fold, is_reserved, split};
use crate::plant::progress::{Entry, Stretch};
use crate::plant::record::Stint;
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::values::{self, quoted, stored, to_seconds};
use crate::plant::{Text, history, limits, stints};

pub(super) fn read(reader: &mut Reader, shop: &mut Shop) {
    let machines = reader.plant.names(Entity::Machine);
    let workers = reader.plant.names(Entity::Worker);
    read_progress(reader, shop, &machines, &workers);
    find_families(reader, shop, &machines);
    read_pins(reader, shop, &machines, &workers);
}

/// The step that a row of the pins or progress table is about, unless an earlier row already was. Without a lot,
/// it is about all that the order has.
fn step_key(reader: &mut Reader, row: Row, shop: &Shop, seen: &mut FxHashSet<StepKey>) -> Option<StepKey> {
    const { assert!(col::pins::ORDER == col::progress::ORDER && col::pins::STEP == col::progress::STEP) };
    let index = reader.name(row, col::pins::ORDER, Entity::Order, &shop.order_names);
    let number = reader.step(row, col::pins::STEP);
    let lot_column = if row.table == TableId::Pins { col::pins::LOT } else { col::progress::LOT };
    let lot = reader.count(row, lot_column);
    let (index, number) = index.zip(number)?;
    let order = shop.orders.get(index).filter(|order| order.product.is_some())?;
    let Ok(step) = shop.steps(order).binary_search_by_key(&number, |step| step.number) else {
        reader.findings.error(
            row.at(col::pins::STEP),
            format!("{} has no step {number}", order.name),
            "Name one of its steps",
        );
        return None;
    };
    // The only lot of an order is the order.
    let lot = lot.filter(|&number| number != 1 || order.lots.is_split());
    if let Some(number) = lot.filter(|_| !order.lots.has(lot)) {
        let message = format!(
            "{} has no lot {number}: it is made in {}",
            order.name,
            counted(order.lots.count() as usize, "lot")
        );
        reader.findings.error(row.at(lot_column), message, "Name one of its lots, or check its Lot size");
        return None;
    }
    let key = StepKey { order: index, lot, step };
    if !seen.insert(key) {
        reader.repeated(row, col::pins::STEP, step_title(&order.name, lot, number));
        return None;
    }
    Some(key)
}

fn read_progress(reader: &mut Reader, shop: &mut Shop, machines: &Names, workers: &Names) {
    use col::progress::*;
    let mut seen = FxHashSet::default();
    for row in reader.rows(TableId::Progress) {
        let mut entry = Entry {
            left: read_share(reader, row, LEFT).unwrap_or_default(),
            machine: recorded_name(reader, row, MACHINE, Entity::Machine, machines),
            end: reader.start(row, END, &shop.clock),
            ..Entry::default()
        };
        let found_before = reader.findings.0.len();
        let details = Entry {
            attended_left: reader.minutes(row, ATTENDED_LEFT).map(to_seconds),
            unattended_left: reader.minutes(row, UNATTENDED_LEFT).map(to_seconds),
            worker: recorded_name(reader, row, WORKER, Entity::Worker, workers),
            start: reader.start(row, START, &shop.clock),
            worked: reader.minutes(row, WORKED).map(to_seconds),
            changeover: reader.minutes(row, CHANGEOVER).map_or(0, to_seconds),
            leaves: reader.start(row, WORKER_UNTIL, &shop.clock),
            reported: reader.start(row, REPORTED, &shop.clock),
            helpers: recorded_workers(reader, row, HELPERS, workers),
            stints: read_stints(reader, row, shop, workers),
            setup_left: reader.minutes(row, SETUP_LEFT).map(to_seconds),
            is_running: reader.parse(row, RUNNING, values::yes_or_no).unwrap_or(false),
            scrap: reader.number(row, SCRAP).unwrap_or_default(),
            booked: reader.minutes(row, BOOKED).map(to_seconds),
            is_from_list: reader.parse(row, FROM_LIST, values::yes_or_no).unwrap_or(false),
            assumed: read_share(reader, row, ASSUMED),
            earlier: read_earlier(reader, row, shop),
            ..entry.clone()
        };
        check_entry(reader, row, &details);
        let faults = &mut reader.findings.0[found_before..];
        if details.reported.is_some() || !faults.iter().any(Finding::is_error) {
            entry = details;
        } else {
            // A shop may have had columns of its own by these names, in a table that was read without them.
            for fault in faults.iter_mut().filter(|fault| fault.is_error()) {
                fault.severity = Severity::Warning;
                fault.message += ", so only Left, Machine and End of this row count";
            }
        }
        if let Some(key) = step_key(reader, row, shop, &mut seen) {
            entry.order = shop.orders[key.order].name.as_str().into();
            entry.lot = key.lot;
            entry.step = shop.step(key).number;
            shop.progress.push(Progress { row: row.index, key, entry });
        }
    }
    spread_over_lots(shop, &seen);
}

fn read_share(reader: &mut Reader, row: Row, column: usize) -> Option<Decimal> {
    reader.parse(row, column, |text| values::percent(text, stored(text))).map(|percent| percent / Decimal::ONE_HUNDRED)
}

fn read_earlier(reader: &mut Reader, row: Row, shop: &Shop) -> Vec<Stretch> {
    use col::progress::{EARLIER_HOURS, EARLIER_MACHINES, EARLIER_WORKERS};
    let [machines, workers] = [EARLIER_MACHINES, EARLIER_WORKERS].map(|column| reader.text(row, column));
    let read = |hours: &str| stints::read_stretches([machines, workers, hours], &shop.clock);
    reader.parse(row, EARLIER_HOURS, read).unwrap_or_default()
}

/// A row for a whole order in lots speaks for each lot that is not `named` by a row of its own.
fn spread_over_lots(shop: &mut Shop, named: &FxHashSet<StepKey>) {
    for Progress { row, key, entry } in std::mem::take(&mut shop.progress) {
        let lots = shop.orders[key.order].lots;
        if lots.has(key.lot) {
            shop.progress.push(Progress { row, key, entry });
            continue;
        }
        for lot in lots.all() {
            let (key, left) = (StepKey { lot, ..key }, lots.left_of(lot, entry.left));
            let Entry { reported, is_from_list, .. } = entry;
            let mut own = Entry { left, reported, is_from_list, ..shop.untouched(key) };
            if left.is_zero() {
                own.machine = entry.machine.clone();
                own.end = if entry.is_under_way() { entry.start } else { entry.end.or(entry.start) };
            } else if entry.is_begun() {
                // Whoever is at the step is at the first lot that is not finished.
                own = Entry { lot, left, attended_left: None, unattended_left: None, ..entry.clone() };
            }
            // What is counted for the whole order stands with its first lot.
            (own.scrap, own.booked) = if lot == Some(1) { (entry.scrap, entry.booked) } else { Default::default() };
            if !named.contains(&key) {
                shop.progress.push(Progress { row, key, entry: own });
            }
            if !left.is_zero() {
                break;
            }
        }
    }
}

fn recorded_workers(reader: &mut Reader, row: Row, column: usize, workers: &Names) -> Vec<Text> {
    let mut names = Vec::new();
    for name in split(reader.text(row, column)) {
        names.extend(as_recorded(reader, row, column, &name, Entity::Worker, workers));
    }
    names
}

fn read_stints(reader: &mut Reader, row: Row, shop: &Shop, workers: &Names) -> Vec<Stint<Text>> {
    use col::progress::{STINT_HOURS, STINTS};
    let read = stints::read(reader.text(row, STINTS), reader.text(row, STINT_HOURS), &shop.clock);
    let mut stints = read.unwrap_or_else(|fault| {
        reader.findings.error(row.at(STINT_HOURS), fault.message, fault.remedy);
        Vec::new()
    });
    if stints.iter().any(|stint| stint.start.abs().max(stint.end.abs()) > limits::HORIZON_DAYS * DAY) {
        reader.findings.error(row.at(STINT_HOURS), "A stint is more than ten years away", "Check the year");
        stints.clear();
    }
    for stint in &mut stints {
        if let Some(name) = as_recorded(reader, row, STINTS, &stint.worker, Entity::Worker, workers) {
            stint.worker = name;
        }
    }
    stints
}

fn check_entry(reader: &mut Reader, row: Row, entry: &Entry) {
    use col::progress::*;
    const LONG_AGO: Seconds = -limits::HORIZON_DAYS * DAY;
    let time_left = entry.attended_left.unwrap_or(0) + entry.unattended_left.unwrap_or(0);
    if entry.start.is_some_and(|start| start < LONG_AGO) {
        reader.findings.error(row.at(START), "It started more than ten years ago", "Check the year");
    } else if entry.start.zip(entry.end).is_some_and(|(start, end)| end < start) {
        reader.findings.error(row.at(END), "It ends before it starts", "Make End later than Start");
    } else if time_left > 0 && reader.text(row, LEFT).is_empty() {
        let message = "It has time left, but a blank Left means finished";
        reader.findings.error(row.at(LEFT), message, "Enter about how many percent are left, or 0 if it is finished");
    }
}

fn recorded_name(reader: &mut Reader, row: Row, column: usize, entity: Entity, names: &Names) -> Option<Text> {
    as_recorded(reader, row, column, reader.text(row, column), entity, names)
}

/// What was once reported stays true after a worker has left or a machine was sold. Any other unknown name is a slip.
fn as_recorded(
    reader: &mut Reader,
    row: Row,
    column: usize,
    name: &str,
    entity: Entity,
    names: &Names,
) -> Option<Text> {
    if name.is_empty() || is_reserved(name) {
        return None;
    }
    if reader.text(row, col::progress::REPORTED).is_empty() {
        reader.resolve(row.at(column), name, entity, names)?;
    }
    Some(names.find(name).map_or(name, |index| names.get(index)).into())
}

/// Each machine is set up for the family of the last step that ran on it.
fn find_families(reader: &Reader, shop: &mut Shop, machines: &Names) {
    let mut families = vec![None; machines.len()];
    for row in &shop.progress {
        if let Some(machine) = row.entry.machine.as_ref().and_then(|name| machines.find(name)) {
            families[machine] = Some(shop.family(row.key));
        }
    }
    if reader.plant.table(TableId::Changeovers).has_content() {
        let left = history::families_left(reader.plant, &shop.clock);
        for (machine, name) in machines.iter().enumerate() {
            if let Some(family) = left.get(&fold(name)) {
                // Its last route may have left with the order.
                shop.families.mention(family);
                families[machine] = shop.families.find(family);
            }
        }
    }
    shop.set_up_for = families;
}

fn pinned_name(reader: &mut Reader, row: Row, column: usize, entity: Entity, names: &Names) -> Option<usize> {
    let name = reader.text(row, column);
    if is_reserved(name) {
        reader.findings.error(row.at(column), format!("{} cannot be pinned", quoted(name)), "Leave the cell blank");
        return None;
    }
    reader.name(row, column, entity, names)
}

fn read_pins(reader: &mut Reader, shop: &mut Shop, machines: &Names, workers: &Names) {
    use col::pins::*;
    let mut seen = FxHashSet::default();
    for row in reader.rows(TableId::Pins) {
        let machine = pinned_name(reader, row, MACHINE, Entity::Machine, machines);
        let worker = pinned_name(reader, row, WORKER, Entity::Worker, workers);
        let start = reader.start(row, START, &shop.clock);
        if let Some(key) = step_key(reader, row, shop, &mut seen) {
            shop.pins.push(Pin { row: row.index, key, machine, worker: worker.map(|w| w + machines.len()), start });
        }
    }
    // A pin without a lot holds for each that has no pin of its own. Only the first can have its start.
    for pin in std::mem::take(&mut shop.pins) {
        let lots = shop.orders[pin.key.order].lots;
        if lots.has(pin.key.lot) {
            shop.pins.push(pin);
            continue;
        }
        for key in lots.all().map(|lot| StepKey { lot, ..pin.key }).filter(|key| !seen.contains(key)) {
            shop.pins.push(Pin { key, start: pin.start.filter(|_| key.lot == Some(1)), ..pin });
        }
    }
}
