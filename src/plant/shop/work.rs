//! What is to be made: the routes, orders and changeovers tables.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use rustc_hash::FxHashMap;

use super::reader::{Reader, Row};
use super::skills::Skills;
use super::{Changeover, Order, Product, Shop, Step, StepRules, crews, outside};
use crate::plant::finding::Place;
use crate::plant::lots::Lots;
use crate::plant::names::{Names, fold};
use crate::plant::schema::{Entity, TableId, col};
use crate::plant::values::{self, quoted, stored, to_seconds};
use crate::plant::{FROM_ORDER, family_of, is_from_order, limits};

pub(super) fn read(reader: &mut Reader, shop: &mut Shop, skills: &mut Skills) {
    let names = |entity| reader.plant.names(entity);
    let products = names(Entity::Product);
    let orders = names(Entity::Order);

    shop.families = names(Entity::Family);
    read_routes(reader, shop, skills, &products);
    read_orders(reader, shop, &products, &orders);
    shop.order_names = orders;
}

/// A cycle in a graph given by each node's predecessors, as the nodes along it.
fn find_cycle<'a>(count: usize, before: impl Fn(usize) -> &'a [usize]) -> Option<Vec<usize>> {
    let mut done = vec![false; count];
    let mut on_path = vec![false; count];
    for root in 0..count {
        let mut path = vec![(root, 0)];
        while let Some((node, next)) = path.pop() {
            on_path[node] = true;
            match before(node).get(next).filter(|_| !done[node]) {
                None => {
                    done[node] = true;
                    on_path[node] = false;
                }
                Some(&other) if on_path[other] => {
                    let nodes = path.iter().map(|&(earlier, _)| earlier).chain([node]);
                    return Some(nodes.skip_while(|&earlier| earlier != other).collect());
                }
                Some(&other) => path.extend([(node, next + 1), (other, 0)]),
            }
        }
    }
    None
}

fn spell_cycle(cycle: &[usize], name: impl Fn(usize) -> String) -> String {
    const SHOWN: usize = 12;
    let mut names: Vec<String> = cycle.iter().take(SHOWN).map(|&node| name(node)).collect();
    if cycle.len() > SHOWN {
        names.push("…".to_owned());
    }
    names.push(name(cycle[0]));
    names.join(" after ")
}

fn read_routes(reader: &mut Reader, shop: &mut Shop, skills: &mut Skills, products: &Names) {
    use col::routes::*;
    let processes = reader.plant.names(Entity::Process);
    let workers = reader.plant.names(Entity::Worker);
    shop.products = products.iter().map(|name| Product { name: name.to_owned(), steps: Vec::new() }).collect();
    for row in reader.rows(TableId::Routes) {
        let product = reader.name(row, PRODUCT, Entity::Product, products);
        let number = reader.step(row, STEP);
        let family = family_of(reader.plant.table(TableId::Routes).row(row.index), "");
        let outside = outside::of_step(reader, row);
        let (mut process, mut eligibility) = (None, None);
        if outside.is_none() {
            process = reader.name(row, PROCESS, Entity::Process, &processes).filter(|&p| p < shop.processes.len());
        }
        if let Some(process) = process {
            skills.check_time(reader, shop, row, process);
            eligibility = Some(skills.of_step(reader, shop, row, process));
        }
        let step = Step {
            row: row.index,
            number: number.unwrap_or_default(),
            process,
            eligibility,
            minutes: reader.minutes(row, MINUTES),
            factor: reader.factor(row, FACTOR).unwrap_or(Decimal::ONE),
            setup: reader.minutes(row, SETUP).unwrap_or_default(),
            unattended: reader.minutes(row, UNATTENDED).unwrap_or_default(),
            wait: reader.minutes(row, WAIT).map_or(0, to_seconds),
            longest_pause: reader.parse(row, PAUSE, |text| values::pause(text, stored(text))).flatten().map(to_seconds),
            family: shop.families.find(family).unwrap_or_default(),
            has_family_from_order: is_from_order(reader.text(row, FAMILY)),
            space: read_space(reader, row),
            after: Vec::new(),
            rules: match outside {
                Some(_) => StepRules::default(),
                None => crews::of_step(reader, shop, skills, &workers, row, process),
            },
            outside,
        };
        if let (Some(product), Some(_)) = (product, number) {
            shop.products[product].steps.push(step);
        }
    }
    for product in &mut shop.products {
        link_steps(reader, product);
    }
}

fn read_space(reader: &mut Reader, row: Row) -> Decimal {
    let space = reader.number(row, col::routes::SPACE).unwrap_or(Decimal::ONE);
    if space.is_zero() {
        let message = "With a Space of 0, any number of pieces would fit into one load";
        reader.findings.error(
            row.at(col::routes::SPACE),
            message,
            "Enter what one piece takes, or leave it blank for 1",
        );
    }
    space
}

fn check_family(reader: &mut Reader, shop: &Shop, order: &Order, row: Row) {
    let (place, steps) = (row.at(col::orders::FAMILY), shop.steps(order));
    match (steps.iter().find(|step| step.has_family_from_order), order.family) {
        (Some(step), None) => {
            let message = format!("Step {} takes its family from the order, but {} has none", step.number, order.name);
            reader.findings.error(place, message, "Enter it, such as the order's colour");
        }
        (None, Some(_)) if !steps.is_empty() => {
            let message = format!("No step of {} takes its family from the order, so this is not used", order.name);
            reader.findings.warn(
                place,
                message,
                format!("In Routes, write {FROM_ORDER} as the Family of the steps concerned"),
            );
        }
        _ => {}
    }
}

fn link_steps(reader: &mut Reader, product: &mut Product) {
    use col::routes::{AFTER, STEP};
    let Product { name, steps } = product;
    steps.sort_by_key(|step| step.number);
    for i in 0..steps.len() {
        let row = Row { table: TableId::Routes, index: steps[i].row };
        if i > 0 && steps[i - 1].number == steps[i].number {
            reader.repeated(row, STEP, format!("Step {} of {name}", steps[i].number));
        }
        let Some(numbers) = reader.parse(row, AFTER, values::steps) else {
            if i > 0 {
                steps[i].after.push(i - 1);
            }
            continue;
        };
        for number in numbers {
            match steps.binary_search_by_key(&number, |step| step.number) {
                Ok(other) if steps[i].after.contains(&other) => {}
                Ok(other) => steps[i].after.push(other),
                Err(_) => reader.findings.error(
                    row.at(AFTER),
                    format!("{name} has no step {number}"),
                    "Name one of its steps",
                ),
            }
        }
    }
    if let Some(cycle) = find_cycle(steps.len(), |i| &steps[i].after) {
        let chain = spell_cycle(&cycle, |i| format!("step {}", steps[i].number));
        let place = Place::cell(TableId::Routes, steps[cycle[0]].row, AFTER);
        reader.findings.error(
            place,
            format!("The steps of {name} wait for each other in a cycle: {chain}"),
            "Remove one link",
        );
    }
}

fn read_orders(reader: &mut Reader, shop: &mut Shop, products: &Names, orders: &Names) {
    use col::orders::*;
    let mut steps_in_lots: usize = 0;
    for row in reader.rows(TableId::Orders) {
        let name = reader.filled(row, ORDER);
        let mut order = Order {
            row: row.index,
            name: name.unwrap_or_default().to_owned(),
            product: reader.name(row, PRODUCT, Entity::Product, products),
            lots: Lots::new(
                reader.number(row, QUANTITY).unwrap_or(Decimal::ONE),
                reader.parse(row, LOT_SIZE, |text| values::pieces(text, stored(text))),
            ),
            release: reader.start(row, RELEASE, &shop.clock).unwrap_or(0).max(0),
            due: reader.moment(row, DUE, &shop.clock).map(|due| shop.clock.end_of(due)),
            weight: reader.factor(row, WEIGHT).and_then(|weight| weight.to_f64()).unwrap_or(1.0),
            after: reader.names(row, AFTER, Entity::Order, orders),
            hold: None,
            family: shop.families.find(reader.text(row, FAMILY)),
        };
        check_family(reader, shop, &order, row);
        if order.lots.is_split() {
            let steps = (order.lots.count() as usize).saturating_mul(shop.steps(&order).len().max(1));
            if steps_in_lots.saturating_add(steps) > limits::OPERATIONS {
                let (size, limit) = (reader.text(row, LOT_SIZE), limits::OPERATIONS);
                let message = format!("In lots of {size}, {} takes the plant past {limit} operations", order.name);
                reader.findings.error(row.at(LOT_SIZE), message, "Make the lots larger, or use the routes' Transfer");
                order.lots = Lots::new(order.lots.quantity, None);
            } else {
                steps_in_lots += steps;
            }
        }
        if order.lots.quantity.is_zero() {
            let message = format!("{} has a quantity of 0, so only its setup takes time", order.name);
            reader.findings.warn(row.at(QUANTITY), message, "Enter the pieces, or delete the order");
        }
        match name.and_then(|name| orders.find(name)) {
            Some(index) if index == shop.orders.len() => shop.orders.push(order),
            Some(_) => reader.repeated(row, ORDER, format!("Order {}", quoted(&order.name))),
            None => {}
        }
    }
    let orders = &shop.orders;
    if let Some(cycle) = find_cycle(orders.len(), |i| &orders[i].after) {
        let message =
            format!("Orders wait for each other in a cycle: {}", spell_cycle(&cycle, |i| orders[i].name.clone()));
        reader.findings.error(Place::cell(TableId::Orders, orders[cycle[0]].row, AFTER), message, "Remove one link");
    }
}

/// A family is whatever a step calls it, so a stray full stop would make a new one, with changeovers of its own.
fn warn_of_twin_families(reader: &mut Reader, shop: &Shop) {
    let mut mentions: Vec<(usize, Place)> = Vec::new();
    for step in shop.products.iter().flat_map(|product| &product.steps).filter(|step| step.family < shop.families.len())
    {
        mentions.push((step.family, Place::cell(TableId::Routes, step.row, col::routes::FAMILY)));
    }
    for order in &shop.orders {
        mentions
            .extend(order.family.map(|family| (family, Place::cell(TableId::Orders, order.row, col::orders::FAMILY))));
    }
    let letters = |family: usize| fold(shop.families.get(family).trim_matches(|c: char| ".,;:'\"".contains(c)));
    let mut uses = vec![0_usize; shop.families.len()];
    for &(family, _) in &mentions {
        uses[family] += 1;
    }
    // The rarer spelling is the likelier slip, so its rows are the ones pointed at.
    let mut commonest = FxHashMap::default();
    for family in 0..uses.len() {
        let usual = commonest.entry(letters(family)).or_insert(family);
        if uses[family] > uses[*usual] {
            *usual = family;
        }
    }
    for (family, place) in mentions {
        let usual = commonest[&letters(family)];
        if usual != family {
            let [usual, own] = [usual, family].map(|family| quoted(shop.families.get(family)));
            let message = format!("{usual} and {own} count as two families");
            reader.findings.warn(place, message, "If they are one, spell them alike");
        }
    }
}

pub(super) fn read_changeovers(reader: &mut Reader, shop: &mut Shop) {
    use col::changeovers::*;
    let machines = &reader.plant.names(Entity::Machine);
    if reader.rows(TableId::Changeovers).next().is_some() || !shop.capacities.is_empty() {
        warn_of_twin_families(reader, shop);
    }
    for row in reader.rows(TableId::Changeovers) {
        let from = reader.family(row, FROM, &shop.families);
        let to = reader.family(row, TO, &shop.families);
        let machine = reader.name(row, MACHINE, Entity::Machine, machines);
        if let (Some(minutes), Ok(from), Ok(to)) = (reader.minutes(row, MINUTES), from, to) {
            shop.changeovers.push(Changeover { row: row.index, machine, from, to, time: to_seconds(minutes) });
        }
    }
}
