//! Orders that have left the shop, in the tables `order_history` and `step_history`.
//!
//! Planning reads neither, but for what each machine was last set up for, so a year of them costs no time.

use rust_decimal::Decimal;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clock::{Clock, Seconds};
use super::jobs::memory::Memory;
use super::jobs::{free_route_name, part_of_route};
use super::names::{fold, in_words, join, same, split};
use super::progress::{self, Entry, key_of};
use super::schema::{Entity, TableId, col};
use super::shop::Shop;
use super::values::{quoted, stored};
use super::{Plant, Text, dates, family_of};

/// Why an order left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Finished,
    Cancelled,
    /// A fresh job list no longer had it, and did not say why.
    Unlisted,
}

impl Ending {
    /// In the Ending cell. Saved plants depend on these.
    pub fn key(self) -> &'static str {
        match self {
            Self::Finished => "finished",
            Self::Cancelled => "cancelled",
            Self::Unlisted => "no longer listed",
        }
    }
}

pub(crate) struct Departure {
    pub order: Text,
    /// When it was ready, or was taken out.
    pub at: Seconds,
    pub ending: Ending,
}

/// One row of the history.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PastOrder<'a> {
    pub order: &'a str,
    pub part: &'a str,
    pub quantity: &'a str,
    pub customer: &'a str,
    pub due: Option<Seconds>,
    pub at: Option<Seconds>,
    pub ending: Ending,
}

impl<'a> PastOrder<'a> {
    pub fn read(row: &'a [Text], clock: &Clock) -> Self {
        use col::order_history::*;
        let unfinished = [Ending::Cancelled, Ending::Unlisted].into_iter().find(|end| same(end.key(), &row[ENDING]));
        Self {
            order: &row[ORDER],
            part: part_of_route(&row[PRODUCT], &row[ORDER]),
            quantity: if row[QUANTITY].is_empty() { "1" } else { &row[QUANTITY] },
            customer: &row[CUSTOMER],
            due: dates::moment(&row[DUE], None).ok().map(|due| clock.end_of(due)),
            at: clock.read(&row[ENDED], stored(&row[ENDED])).ok(),
            ending: unfinished.unwrap_or(Ending::Finished),
        }
    }

    /// By how much it was finished after its due date.
    pub fn late_by(&self) -> Option<Seconds> {
        Some(self.at? - self.due?).filter(|&delay| delay > 0 && self.ending == Ending::Finished)
    }
}

/// By folded order, the pieces of its remakes that are open or finished.
pub(crate) fn remade(plant: &Plant) -> FxHashMap<Text, Decimal> {
    let is_finished = |row: &&[Text]| row[col::order_history::ENDING] == Ending::Finished.key();
    let past =
        plant.table(TableId::OrderHistory).rows().filter(is_finished).map(|row| (row, col::order_history::REMAKE_OF));
    let mut pieces = FxHashMap::<Text, Decimal>::default();
    for (row, column) in past.chain(plant.table(TableId::Orders).rows().map(|row| (row, col::orders::REMAKE_OF))) {
        if !row[column].is_empty() {
            *pieces.entry(fold(&row[column])).or_default() +=
                row[col::orders::QUANTITY].parse().unwrap_or(Decimal::ONE);
        }
    }
    pieces
}

/// The orders whose steps are all reported finished, and whose last wait is over.
pub(crate) fn finished_orders(shop: &Shop) -> Vec<Departure> {
    let mut done = vec![0; shop.orders.len()];
    let mut ready = vec![Seconds::MIN; shop.orders.len()];
    for row in shop.progress.iter().filter(|row| row.entry.is_finished()) {
        let order = row.key.order;
        done[order] += 1;
        ready[order] = ready[order].max(shop.end_of(row) + shop.step(row.key).wait);
    }
    let mut departures = Vec::new();
    for (index, order) in shop.orders.iter().enumerate() {
        if done[index] > 0 && done[index] == shop.keys_of(index).count() && ready[index] <= 0 {
            departures.push(Departure {
                order: order.name.as_str().into(),
                at: ready[index],
                ending: Ending::Finished,
            });
        }
    }
    departures.sort_by_key(|departure| departure.at);
    departures
}

/// By folded machine name, the family that a step in the history left it in. A machine that has run a step of the
/// progress table since is not among them.
pub(super) fn families_left(plant: &Plant, clock: &Clock) -> FxHashMap<Text, Text> {
    use col::step_history::{FAMILY, MACHINE};
    let mut last = FxHashMap::default();
    for row in plant.table(TableId::StepHistory).rows().filter(|row| !row[FAMILY].is_empty()) {
        last.insert(fold(&row[MACHINE]), row);
    }
    if !last.is_empty() {
        for (machine, later) in last_on_each_machine(plant) {
            // The history's row was the machine's last when it left, so it wins where the two began together.
            let is_earlier = |row: &&[Text]| {
                progress::time_of(row, clock).is_none_or(|time| Some(time) < progress::time_of(later, clock))
            };
            if last.get(&machine).is_some_and(is_earlier) {
                last.remove(&machine);
            }
        }
    }
    last.into_iter().map(|(machine, row)| (machine, row[FAMILY].clone())).collect()
}

/// Whether the machine of an entry has begun a step since, of an order that is now in the history.
pub(crate) fn has_worked_since(plant: &Plant, entry: &Entry, clock: &Clock) -> bool {
    use col::step_history::{FAMILY, MACHINE};
    // Only a machine's last step has a Family.
    let mut rows = plant.table(TableId::StepHistory).rows().filter(|row| !row[FAMILY].is_empty());
    rows.any(|row| Some(&row[MACHINE]) == entry.machine.as_ref() && progress::time_of(row, clock) > entry.start)
}

fn last_on_each_machine(plant: &Plant) -> FxHashMap<Text, &[Text]> {
    let rows = plant.table(TableId::Progress).rows().filter(|row| !row[col::progress::MACHINE].is_empty());
    rows.map(|row| (fold(&row[col::progress::MACHINE]), row)).collect()
}

/// Moves orders into the history, with their progress. A route that was a job's own goes too.
pub(crate) fn take_out(plant: &mut Plant, departures: &[Departure]) {
    if departures.is_empty() {
        return;
    }
    let before = plant.clone();
    let leaving: FxHashSet<Text> = departures.iter().map(|departure| fold(&departure.order)).collect();
    let own_routes = own_routes(&before, &leaving);
    write_down(plant, &before, departures, &own_routes);

    plant.table_mut(TableId::Routes).retain(|_, row| !own_routes.contains(&fold(&row[col::routes::PRODUCT])));
    for id in [TableId::Orders, TableId::Pins, TableId::Progress] {
        plant.table_mut(id).retain(|_, row| !leaving.contains(&fold(&row[col::orders::ORDER])));
    }
    for (index, row) in plant.table(TableId::Orders).clone().rows().enumerate() {
        let parts = split(&row[col::orders::AFTER]);
        if parts.iter().any(|part| leaving.contains(&fold(part))) {
            let awaited = join(parts.iter().filter(|part| !leaving.contains(&fold(part))));
            plant.table_mut(TableId::Orders).set(index, col::orders::AFTER, &awaited);
        }
    }
}

/// For a plant whose orders table has just lost rows that it had `before`, and that is otherwise the same.
pub(crate) fn record_deleted_orders(plant: &mut Plant, before: &Plant) -> Option<String> {
    let (left, had) = (plant.names(Entity::Order), before.names(Entity::Order));
    let deleted: Vec<&str> = had.iter().filter(|order| left.find(order).is_none()).collect();
    let mut recorded = before.clone();
    let sentence = take_out_if_begun(&mut recorded, &deleted)?;
    for id in [TableId::Pins, TableId::Progress, TableId::OrderHistory, TableId::StepHistory] {
        plant.set_table(id, recorded.table(id).clone());
    }
    Some(sentence)
}

/// For orders that are being deleted. Those with work recorded go into the history, which the sentence says.
pub(crate) fn take_out_if_begun(plant: &mut Plant, orders: &[&str]) -> Option<String> {
    let recorded: FxHashSet<Text> =
        plant.table(TableId::Progress).rows().map(|row| fold(&row[col::progress::ORDER])).collect();
    let begun: Vec<&str> = orders.iter().copied().filter(|order| recorded.contains(&fold(order))).collect();
    if begun.is_empty() {
        return None;
    }
    let mut finished = finished_orders(&Shop::read(plant).0);
    let mut departures = Vec::new();
    for &order in &begun {
        let own = finished.extract_if(.., |departure| same(&departure.order, order)).next();
        departures.push(own.unwrap_or(Departure { order: order.into(), at: 0, ending: Ending::Cancelled }));
    }
    take_out(plant, &departures);
    Some(format!("The work done on {} is kept in the history.", in_words(&begun)))
}

/// The folded products that were made up for an order that is leaving, and that no other order is for.
fn own_routes(plant: &Plant, leaving: &FxHashSet<Text>) -> FxHashSet<Text> {
    let memory = Memory::of(plant);
    let mut own = FxHashSet::default();
    let mut needed = FxHashSet::default();
    for row in plant.table(TableId::Orders).rows() {
        let (order, product) = (&row[col::orders::ORDER], &row[col::orders::PRODUCT]);
        if !leaving.contains(&fold(order)) {
            needed.insert(fold(product));
        } else if memory.lists(order) || part_of_route(product, order) != product || same(product, order) {
            own.insert(fold(product));
        }
    }
    own.retain(|product| !needed.contains(product));
    own
}

/// Adds the rows of the history for orders of `before`. The routes in `own_routes` are kept with them.
fn write_down(plant: &mut Plant, before: &Plant, departures: &[Departure], own_routes: &FxHashSet<Text>) {
    use col::step_history::*;
    let clock = before.clock();
    let orders: FxHashMap<Text, &[Text]> =
        before.table(TableId::Orders).rows().map(|row| (fold(&row[col::orders::ORDER]), row)).collect();
    let mut reports = FxHashMap::<(Text, u32), Vec<&[Text]>>::default();
    for row in before.table(TableId::Progress).rows() {
        if let Some(key) = key_of(row) {
            reports.entry(key).or_default().push(row);
        }
    }
    let mut routes = FxHashMap::<Text, Vec<&[Text]>>::default();
    for row in before.table(TableId::Routes).rows() {
        routes.entry(fold(&row[col::routes::PRODUCT])).or_default().push(row);
    }
    let superseded = families_left(before, &clock);
    let last_rows = last_on_each_machine(before);

    for Departure { order, at, ending } in departures {
        let Some(&ordered) = orders.get(&fold(order)) else { continue };
        let mut cells = ordered.to_vec();
        cells.splice(
            col::order_history::ENDED..col::order_history::ENDED,
            [clock.spell(*at).into(), ending.key().into()],
        );
        plant.push_row(TableId::OrderHistory, &cells);
        let product = fold(&ordered[col::orders::PRODUCT]);
        for &step in routes.get(&product).into_iter().flatten() {
            let number = step[col::routes::STEP].parse().ok();
            let mut untouched = vec![order.clone(), step[col::routes::STEP].clone(), "100".into()];
            untouched.resize(TableId::Progress.columns().len(), Text::default());
            let none = vec![&untouched[..]];
            // An order in lots has a row for each.
            let rows = number.and_then(|number| reports.get(&(fold(order), number))).unwrap_or(&none);
            for (index, &report) in rows.iter().enumerate() {
                let mut cells = report.to_vec();
                cells.splice(PROCESS..PROCESS, (PROCESS..=ROUTE).map(|_| Text::default()));
                cells[PROCESS] = step[col::routes::PROCESS].clone();
                let machine = fold(&cells[MACHINE]);
                if last_rows.get(&machine) == Some(&report) && !superseded.contains_key(&machine) {
                    cells[FAMILY] = family_of(step, &ordered[col::orders::FAMILY]).into();
                }
                if index == 0 && own_routes.contains(&product) {
                    let filled = step.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
                    cells[ROUTE] = serde_json::to_string(&step[..filled]).unwrap_or_default().into();
                }
                plant.push_row(TableId::StepHistory, &cells);
            }
        }
    }
}

/// Brings the order in a row of the history back. If it was finished, its last step is to do again.
pub(crate) fn reopen(plant: &mut Plant, row: usize) -> Result<(), String> {
    bring_back(plant, row, true)
}

/// The same with its progress as it stands, for a list to correct.
pub(crate) fn restore(plant: &mut Plant, row: usize) -> Result<(), String> {
    bring_back(plant, row, false)
}

/// Whether the last order of this name was finished with any work that nobody reported.
pub(crate) fn is_assumed_finished(plant: &Plant, row: usize) -> bool {
    let past = plant.table(TableId::OrderHistory).row(row);
    let mut steps = steps_of(plant, &past[col::order_history::ORDER], 0);
    let is_assumed =
        |index| !matches!(plant.table(TableId::StepHistory).cell(index, col::step_history::ASSUMED), "" | "0");
    past[col::order_history::ENDING] == Ending::Finished.key() && steps.any(is_assumed)
}

/// By folded order, the pieces that those in the history have lost.
pub(crate) fn scrapped(plant: &Plant) -> FxHashMap<Text, Decimal> {
    use col::step_history::{ORDER, SCRAP};
    let mut lost = FxHashMap::<Text, Decimal>::default();
    for row in plant.table(TableId::StepHistory).rows().filter(|row| !row[SCRAP].is_empty()) {
        *lost.entry(fold(&row[ORDER])).or_default() += row[SCRAP].parse().unwrap_or(Decimal::ZERO);
    }
    lost
}

/// As many of those as no remake makes up for.
pub(crate) fn shortfalls(plant: &Plant) -> FxHashMap<Text, Decimal> {
    let (mut lost, remade) = (scrapped(plant), remade(plant));
    lost.retain(|order, pieces| {
        *pieces -= remade.get(order).copied().unwrap_or_default();
        *pieces > Decimal::ZERO
    });
    lost
}

fn bring_back(plant: &mut Plant, row: usize, undoes_the_last_step: bool) -> Result<(), String> {
    use col::step_history::*;
    let history = plant.table(TableId::OrderHistory).clone();
    let mut order = history.row(row).to_vec();
    order.drain(col::order_history::ENDED..=col::order_history::ENDING);
    let name = order[col::orders::ORDER].clone();
    if plant.names(Entity::Order).find(&name).is_some() {
        return Err(format!("An open order is called {} too. Rename that one first.", quoted(&name)));
    }
    let namesakes_since = history.rows().skip(row + 1).filter(|other| other[col::order_history::ORDER] == name).count();
    let rows = steps_of(plant, &name, namesakes_since);
    let mut steps: Vec<Vec<Text>> =
        rows.clone().map(|index| plant.table(TableId::StepHistory).row(index).to_vec()).collect();
    plant.table_mut(TableId::OrderHistory).retain(|index, _| index != row);
    plant.table_mut(TableId::StepHistory).retain(|index, _| !rows.contains(&index));

    let route: Vec<Vec<Text>> = steps.iter().filter_map(|step| serde_json::from_str(&step[ROUTE]).ok()).collect();
    if !route.is_empty() {
        let product = order[col::orders::PRODUCT].clone();
        let part = part_of_route(&product, &name);
        order[col::orders::PRODUCT] = free_route_name(part, &name, part == product, &plant.names(Entity::Product));
        for step in route {
            let index = plant.push_row(TableId::Routes, &step);
            plant.table_mut(TableId::Routes).set(index, col::routes::PRODUCT, &order[col::orders::PRODUCT]);
        }
    }
    let open = plant.names(Entity::Order);
    let parts = split(&order[col::orders::AFTER]);
    order[col::orders::AFTER] = join(parts.iter().filter(|part| open.find(part).is_some())).into();
    plant.push_row(TableId::Orders, &order);

    for step in &mut steps {
        step.drain(PROCESS..=ROUTE);
    }
    let is_complete = steps.iter().all(|step| progress::is_finished(step));
    let place = |step: &[Text]| Some((key_of(step)?.1, progress::lot_of(step)));
    let last = steps.iter().filter_map(|step| place(step)).max().filter(|_| is_complete && undoes_the_last_step);
    let clock = plant.clock();
    for step in steps.iter().filter(|step| {
        place(step) != last
            && (step[LEFT] != "100" || [START, RUNNING, SCRAP].iter().any(|&column| !step[column].is_empty()))
    }) {
        let at = plant.place_in_progress(progress::time_of(step, &clock).or(Some(Seconds::MIN)), &clock);
        plant.insert_row(TableId::Progress, at, step);
    }
    if let Some((step, lot)) = last {
        plant.record(&[Entry { reported: Some(0), ..Entry::untouched(&name, lot, step) }], &clock);
    }
    Ok(())
}

/// An order's steps stand together. Where orders have had the same name, `later` of them came after this one.
fn steps_of(plant: &Plant, order: &str, later: usize) -> std::ops::Range<usize> {
    let mut blocks: Vec<std::ops::Range<usize>> = Vec::new();
    let mut seen = Vec::new();
    for (index, row) in plant.table(TableId::StepHistory).rows().enumerate() {
        if !same(&row[col::step_history::ORDER], order) {
            continue;
        }
        let step = (&row[col::step_history::STEP], &row[col::step_history::LOT]);
        match blocks.last_mut() {
            Some(block) if block.end == index && !seen.contains(&step) => block.end += 1,
            _ => {
                blocks.push(index..index + 1);
                seen.clear();
            }
        }
        seen.push(step);
    }
    blocks.into_iter().rev().nth(later).unwrap_or(0..0)
}
