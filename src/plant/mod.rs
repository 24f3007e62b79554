//! The plant as the planner sees it: tables of text, by name.
//!
//! Cells stay text so that a half-typed plant can be shown, saved and undone. [`shop::Shop`] is the typed reading.

pub(crate) mod attention;
pub(crate) mod clock;
pub(crate) mod dates;
pub(crate) mod edit;
pub(crate) mod finding;
pub(crate) mod history;
pub(crate) mod jobs;
mod keys;
pub(crate) mod limits;
pub(crate) mod lots;
pub(crate) mod names;
mod present;
pub(crate) mod priority;
pub(crate) mod progress;
mod quantities;
pub(crate) mod record;
pub(crate) mod schema;
pub(crate) mod shop;
pub(crate) mod skill;
pub(crate) mod stints;
pub(crate) mod table;
pub(crate) mod typing;
pub(crate) mod values;
pub(crate) mod week;

#[cfg(test)]
mod tests;

use enum_map::EnumMap;

use names::{Names, split};
use schema::{Entity, ResourceKind, Setting, TableId, col};
use table::Table;

/// The text of one cell. Short texts need no allocation, which matters at a million cells.
pub(crate) type Text = compact_str::CompactString;

/// A workshop: its processes, machines, workers, routes, orders and calendars.
///
/// Cloning is cheap, because clones share the tables that neither has changed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plant {
    tables: EnumMap<TableId, Table>,
}

impl Plant {
    /// The plant's name, or an empty text if it has none.
    pub fn name(&self) -> &str {
        self.setting(Setting::Name)
    }

    pub(crate) fn table(&self, id: TableId) -> &Table {
        &self.tables[id]
    }

    pub(crate) fn set_table(&mut self, id: TableId, table: Table) {
        self.tables[id] = table;
    }

    pub(crate) fn cell_count(&self) -> usize {
        TableId::ALL.iter().map(|&id| self.table(id).len() * self.width(id)).sum()
    }

    pub(crate) fn width(&self, id: TableId) -> usize {
        id.columns().len() + self.table(id).workers().len()
    }

    /// The headings that a file has.
    pub(crate) fn stored_headers(&self, id: TableId) -> Vec<Text> {
        let fixed = id.column_keys().iter().map(|key| Text::const_new(key));
        fixed.chain(self.table(id).workers().iter().cloned()).collect()
    }

    /// The headings that the user is shown.
    pub(crate) fn headers(&self, id: TableId) -> Vec<Text> {
        let fixed = id.columns().iter().map(|column| Text::const_new(column.name));
        fixed.chain(self.table(id).workers().iter().cloned()).collect()
    }

    pub(crate) fn setting(&self, setting: Setting) -> &str {
        let plan = self.table(TableId::Plan);
        plan.find(col::plan::SETTING, setting.key()).map_or("", |row| plan.cell(row, col::plan::VALUE))
    }

    /// "J-7 · Shaft · North Pumps" for each of the orders' names.
    pub(crate) fn order_labels(&self) -> Vec<String> {
        use col::orders::{CUSTOMER, ORDER, PRODUCT};
        let (mut names, mut labels) = (Names::default(), Vec::new());
        for row in self.table(TableId::Orders).rows() {
            if names.define(&row[ORDER]) == Some(labels.len()) {
                let part = Some(jobs::part_of_route(&row[PRODUCT], &row[ORDER])).filter(|part| *part != row[ORDER]);
                let words = [row[ORDER].as_str(), part.unwrap_or_default(), &row[CUSTOMER]];
                labels.push(words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" · "));
            }
        }
        labels
    }

    /// The names of one kind that the plant defines, in display order.
    pub(crate) fn names(&self, entity: Entity) -> Names {
        let mut names = Names::default();
        let column = |id: TableId, column: usize| self.table(id).rows().map(move |row| row[column].as_str());
        let listed = self.table(TableId::Resources).has_content();
        match entity {
            Entity::Machine | Entity::Worker if listed => {
                for row in self.table(TableId::Resources).rows() {
                    if ResourceKind::named(&row[col::resources::KIND]) == entity.resource_kind() {
                        names.define(&row[col::resources::NAME]);
                    }
                }
            }
            Entity::Machine => {
                let lists = column(TableId::Equipment, col::equipment::MACHINES);
                let lists = lists.chain(column(TableId::Routes, col::routes::MACHINES));
                let mentioned = lists.filter(|list| !list.is_empty()).flat_map(split);
                for name in mentioned.filter(|name| !names::is_reserved(name)) {
                    names.mention(&name);
                }
                names.sort_naturally();
            }
            Entity::Worker => {
                let headed = self.table(TableId::Times).workers().iter();
                for name in headed.filter(|name| !names::is_reserved(name)) {
                    names.define(name);
                }
                // A setter needs no cell in the times table.
                let lists = column(TableId::Equipment, col::equipment::SETTERS);
                let lists = lists.chain(column(TableId::Routes, col::routes::SETTERS));
                for name in lists.filter(|list| !list.is_empty()).flat_map(split) {
                    if !names::is_reserved(&name) {
                        names.mention(&name);
                    }
                }
            }
            Entity::Resource => {
                for kind in [Entity::Machine, Entity::Worker] {
                    for name in self.names(kind).iter() {
                        names.define(name);
                    }
                }
            }
            Entity::Process => {
                let rows = column(TableId::Equipment, col::equipment::PROCESS);
                for name in rows.chain(column(TableId::Times, col::times::PROCESS)) {
                    names.mention(name);
                }
            }
            Entity::Product => {
                for name in column(TableId::Routes, col::routes::PRODUCT) {
                    names.mention(name);
                }
            }
            Entity::Order => {
                for name in column(TableId::Orders, col::orders::ORDER) {
                    names.define(name);
                }
            }
            Entity::Tool => {
                for name in column(TableId::Tools, col::tools::TOOL) {
                    names.mention(name);
                }
            }
            Entity::Family => {
                for row in self.table(TableId::Routes).rows() {
                    names.mention(family_of(row, ""));
                }
                for name in column(TableId::Orders, col::orders::FAMILY) {
                    names.mention(name);
                }
            }
        }
        names
    }
}

/// In a step's Family cell, it stands for the family that each order has.
pub(crate) const FROM_ORDER: &str = "From order";

/// The family of a row of the routes table, for an order whose Family cell is `of_order`.
pub(crate) fn family_of<'a>(step: &'a [Text], of_order: &'a str) -> &'a str {
    let own = step[col::routes::FAMILY].as_str();
    let named = if is_from_order(own) { of_order } else { own };
    if named.is_empty() { &step[col::routes::PRODUCT] } else { named }
}

pub(crate) fn is_from_order(family: &str) -> bool {
    family.starts_with(['F', 'f']) && names::same(family, FROM_ORDER)
}
