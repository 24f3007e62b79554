//! Outside work: the route columns Days away, Working days and Vendor, and the vendors table.

use rust_decimal::Decimal;

use super::Shop;
use super::reader::{Reader, Row};
use crate::plant::clock::{DAY, Seconds};
use crate::plant::dates::{self, Days};
use crate::plant::names::{Names, same};
use crate::plant::schema::{TableId, col};
use crate::plant::values::{self, quoted, to_seconds};
use crate::plant::{Text, limits};

#[derive(Debug)]
pub(crate) struct Outside {
    /// What the route calls it.
    pub work: Text,
    /// Empty if it is not known.
    pub vendor: Text,
    pub time: Seconds,
    pub counts_working_days: bool,
    /// The days on which parts leave and come back.
    pub collects: Days,
}

impl Outside {
    /// "at Acme", or "at the vendor".
    pub fn place(&self) -> String {
        format!("at {}", if self.vendor.is_empty() { "the vendor" } else { &self.vendor })
    }
}

/// For a row of the routes table.
pub(super) fn of_step(reader: &mut Reader, row: Row) -> Option<Outside> {
    use col::routes::*;
    let vendor = reader.text(row, VENDOR);
    if reader.text(row, DAYS_AWAY).is_empty() {
        if !vendor.is_empty() {
            let message = "This step names a vendor, but has no Days away, so it is planned in the shop";
            reader.findings.warn(row.at(DAYS_AWAY), message, "Enter for how many days the parts are away");
        }
        return None;
    }
    let days = reader.number(row, DAYS_AWAY).unwrap_or_default().min((limits::HORIZON_DAYS + 1).into());
    let counts_working_days = reader.parse(row, WORKING_DAYS, values::yes_or_no).unwrap_or(false);
    if counts_working_days {
        reader.need_start(row);
    }
    let is_used = |&column: &usize| !matches!(reader.text(row, column), "" | "0");
    if let Some(column) = [SETUP, MINUTES, UNATTENDED, TRANSFER, HELPERS, TOOLS].into_iter().find(is_used) {
        let name = TableId::Routes.columns()[column].name;
        let message = format!("This step is outside work, so its {name} is not used");
        reader.findings.warn(row.at(column), message, "Clear the cell, or make the shop's part a step of its own");
    }
    Some(Outside {
        work: reader.filled(row, PROCESS).unwrap_or_default().into(),
        vendor: vendor.into(),
        time: to_seconds(days * Decimal::from(DAY / 60)),
        counts_working_days,
        collects: [true; 7],
    })
}

pub(super) fn read_vendors(reader: &mut Reader, shop: &mut Shop) {
    use col::vendors::*;
    let mut seen = Names::default();
    for row in reader.rows(TableId::Vendors) {
        reader.need_start(row);
        let (Some(name), Some(days)) = (reader.filled(row, VENDOR), reader.parse(row, COLLECTS, dates::days)) else {
            continue;
        };
        if seen.find(name).is_some() {
            reader.repeated(row, VENDOR, quoted(name));
        }
        seen.define(name);
        let mut named = Names::default();
        for step in shop.products.iter_mut().flat_map(|product| &mut product.steps) {
            let Some(outside) = &mut step.outside else { continue };
            named.mention(&outside.vendor);
            if same(&outside.vendor, name) {
                outside.collects = days;
            }
        }
        // A vendor may well have no work just now.
        if let Some(guess) = reader.guess(name, &named).filter(|_| named.find(name).is_none()) {
            let message = format!("No step goes to {}, so this row is not used", quoted(name));
            reader.findings.warn(row.at(VENDOR), message, format!("Did you mean {}?", quoted(guess)));
        }
    }
}
