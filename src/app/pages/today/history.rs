//! The orders that have left the shop, with their promised and actual ends.

use egui::{RichText, Sense, Ui};
use egui_material_icons::icons::*;
use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use crate::app::state::scene::Scene;
use crate::app::state::today::TodayEvent;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, strong, with_icon};
use crate::plant::clock::{Clock, duration};
use crate::plant::history::{Ending, PastOrder, scrapped, shortfalls};
use crate::plant::names::{counted, fold};
use crate::plant::schema::TableId;
use crate::plant::table::Table;
use crate::plant::{Plant, Text};

const HEADINGS: [&str; 6] = ["Order", "Product", "Customer", "Promised", "Ended", "Outcome"];
const SHARES: [f32; 6] = [1.0, 1.5, 1.2, 1.3, 1.3, 1.3];

#[derive(Default)]
pub(super) struct HistoryView {
    sought: String,
    found: Option<Found>,
    /// A row of the table.
    selected: Option<usize>,
}

struct Found {
    table: Table,
    sought: String,
    /// Rows of the table, latest first.
    rows: Vec<usize>,
    summary: String,
    /// By folded order, the pieces that it fell short by. They go by the open orders too.
    short: FxHashMap<Text, Decimal>,
    scrapped: FxHashMap<Text, Decimal>,
    orders: Table,
}

impl Found {
    fn new(plant: &Plant, sought: &str, clock: &Clock) -> Self {
        let table = plant.table(TableId::OrderHistory);
        let wanted = fold(sought);
        let (mut rows, mut finished, mut promised, mut late) = (Vec::new(), 0, 0, 0);
        for (index, row) in table.filled_rows() {
            let past = PastOrder::read(row, clock);
            if wanted.is_empty()
                || [past.order, past.part, past.customer].iter().any(|text| fold(text).contains(wanted.as_str()))
            {
                rows.push(index);
                finished += usize::from(past.ending == Ending::Finished);
                promised += usize::from(past.ending == Ending::Finished && past.due.is_some());
                late += usize::from(past.late_by().is_some());
            }
        }
        rows.reverse();
        let mut summary = format!("{} finished", counted(finished, "order"));
        if promised > 0 {
            summary += &format!(", {} of {promised} on time", promised - late);
        }
        Self {
            table: table.clone(),
            sought: sought.to_owned(),
            rows,
            summary,
            short: shortfalls(plant),
            scrapped: scrapped(plant),
            orders: plant.table(TableId::Orders).clone(),
        }
    }
}

impl HistoryView {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let (table, clock) = (scene.content.plant.table(TableId::OrderHistory), scene.content.plant.clock());
        widgets::full_card(ui, |ui| {
            if !table.has_content() {
                let text = "An order comes here when its last step has been reported done and the plan is updated, or when it leaves the job list.";
                return widgets::empty_state(ui, ICON_HISTORY, "No order is finished yet", text, |_| {});
            }
            let plant = &scene.content.plant;
            let is_old = |found: &mut Found| {
                found.table != *table || found.orders != *plant.table(TableId::Orders) || found.sought != self.sought
            };
            if self.found.take_if(is_old).is_some() {
                self.selected = None;
            }
            let found = self.found.get_or_insert_with(|| Found::new(plant, &self.sought, &clock));
            ui.horizontal(|ui| {
                let controls = |ui: &mut Ui| {
                    let button = ui.add_enabled(self.selected.is_some(), egui::Button::new("Reopen"));
                    let button = button.on_disabled_hover_text("Click an order that was not really finished");
                    if let Some(row) = self.selected.filter(|_| button.clicked()) {
                        scene.send(TodayEvent::Reopen(row));
                    }
                    let chosen = self.selected.map(|row| PastOrder::read(table.row(row), &clock));
                    if let Some(past) = chosen.filter(|past| past.ending == Ending::Finished)
                        && let Some(&pieces) = found.short.get(&fold(past.order))
                    {
                        let button = ui.button(format!("Remake {}", pieces.normalize()));
                        scene.send_if(&button, TodayEvent::Remake { order: past.order.into(), pieces });
                    }
                    let hint = with_icon(ICON_SEARCH, "Order, product or customer");
                    if widgets::text_field(ui, "Find in the history", &mut self.sought, &hint, 220.0).changed() {
                        ui.request_repaint();
                    }
                };
                widgets::right_then_rest(ui, controls, |ui| {
                    strong(ui, &found.summary);
                });
            });
            widgets::list_header(ui, &HEADINGS, &SHARES, HEADINGS.len());
            if found.rows.is_empty() {
                ui.label(RichText::new("No order matches.").weak());
            }
            widgets::list(ui, "history", found.rows.len(), |ui, index| {
                let row = found.rows[index];
                let past = PastOrder::read(table.row(row), &clock);
                if order_row(ui, &past, found, &clock, self.selected == Some(row)) {
                    self.selected = Some(row);
                }
            });
        });
    }
}

/// Returns whether it was clicked.
fn order_row(ui: &mut Ui, past: &PastOrder, found: &Found, clock: &Clock, is_selected: bool) -> bool {
    let colours = palette(ui);
    let (outcome, colour) = match (past.ending, past.late_by(), past.due) {
        (Ending::Cancelled, ..) => ("Cancelled".to_owned(), colours.muted),
        (Ending::Unlisted, ..) => ("No longer listed".to_owned(), colours.muted),
        (_, Some(delay), _) => (format!("{} late", duration(delay)), colours.error),
        (_, None, Some(_)) => ("On time".to_owned(), colours.good),
        (_, None, None) => ("Finished".to_owned(), colours.text),
    };
    let lost = |pieces: &FxHashMap<Text, Decimal>| pieces.get(&fold(past.order)).map(Decimal::normalize);
    let short = lost(&found.short).map(|pieces| format!("{pieces} short"));
    let short = short.or(lost(&found.scrapped).map(|pieces| format!("{pieces} by remake")));
    let (outcome, colour) = match short.filter(|_| past.ending == Ending::Finished) {
        Some(short) => (format!("{outcome}, {short}"), if colour == colours.error { colour } else { colours.warning }),
        None => (outcome, colour),
    };
    let with_year = |text: String, time| match clock.local(time).year() {
        year if clock.is_dated() && year != clock.local(0).year() => format!("{text}, {year}"),
        _ => text,
    };
    let due = past.due.map_or_else(String::new, |due| with_year(clock.show_due(due), due - 1));
    let end = past.at.map_or_else(String::new, |end| with_year(clock.show(end), end));
    let what = format!("{} × {}", past.quantity, past.part);
    let cells = [past.order, &what, past.customer, &due, &end].map(|text| (text, colours.text));
    let cells = [&cells[..], &[(&outcome, colour)]].concat();
    widgets::list_row(ui, &cells, &SHARES, HEADINGS.len(), is_selected, Sense::click()).clicked()
}
