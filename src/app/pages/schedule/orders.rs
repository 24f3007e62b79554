//! The table of orders: when each is ready, and whether that is in time.

use egui::{Align2, Color32, Rangef, Rect, Sense, Ui, vec2};

use super::light::Light;
use crate::app::state::command::Command;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets::gantt::{Action, Drawn};
use crate::app::widgets::theme::{self, Palette, palette};
use crate::app::widgets::{self, Sorting, TIGHT_ROW, blank_row, name_in, note, strong, text_in};
use crate::chart::colours::ColourBy;
use crate::chart::orders::{OrderColumn, OrderLine, Punctuality, how_many_are_late};
use crate::plant::clock::grouped;
use crate::plant::finding::Place;
use crate::plant::schema::{TableId, col};
use crate::plant::shop::HeldOrder;
use crate::problem::Problem;

/// From this width on, moments have their weekday.
const ROOMY: f32 = 620.0;
/// The least width of a column of names. For want of it, the product goes, and then the due date.
const NAME: f32 = 70.0;

#[derive(Default)]
pub(super) struct OrdersView {
    /// Until a heading is clicked, the latest come first.
    sorting: Option<Sorting<OrderColumn>>,
}

struct Table {
    /// Each with where it lies.
    columns: Vec<(OrderColumn, Rangef)>,
    is_brief: bool,
}

impl Table {
    fn new(problem: &Problem, across: Rangef) -> Self {
        let is_brief = across.span() < ROOMY;
        let fixed = |column: &OrderColumn| match column {
            OrderColumn::Order | OrderColumn::Customer | OrderColumn::Product => None,
            OrderColumn::Ready | OrderColumn::Due => Some(if is_brief { 84.0 } else { 114.0 }),
            OrderColumn::Margin => Some(98.0),
            OrderColumn::Chance => Some(60.0),
        };
        let for_a_name = |columns: &[OrderColumn]| {
            let names = columns.iter().filter(|column| fixed(column).is_none()).count();
            (across.span() - columns.iter().filter_map(fixed).sum::<f32>()) / names as f32
        };
        let mut columns = OrderColumn::in_use(problem);
        for (spare, least) in [(OrderColumn::Product, 1.2 * NAME), (OrderColumn::Due, 0.8 * NAME)] {
            if for_a_name(&columns) < least {
                columns.retain(|&column| column != spare);
            }
        }
        let (name, mut left, mut placed) = (for_a_name(&columns), across.min, Vec::new());
        for column in columns {
            let right = left + fixed(&column).unwrap_or(name);
            placed.push((column, Rangef::new(left, right)));
            left = right;
        }
        Self { columns: placed, is_brief }
    }

    fn show_line(&self, ui: &mut Ui, drawn: &Drawn, line: &OrderLine, is_lit: bool) -> egui::Response {
        let (problem, colours) = (&drawn.problem, palette(ui));
        let text = |column: OrderColumn| column.text(problem, line, self.is_brief);
        let label = || self.columns.iter().map(|&(column, _)| text(column)).collect::<Vec<_>>().join(", ");
        let (rect, response) = blank_row(ui, TIGHT_ROW, is_lit, Sense::click(), label);
        for &(column, across) in &self.columns {
            let mut cell = Rect::from_x_y_ranges(across.shrink(3.0), rect.y_range());
            let ink = ink(column, line, colours);
            if column != OrderColumn::Order {
                text_in(ui.painter(), cell, alignment(column), &text(column), theme::compact(), ink);
                continue;
            }
            if let Some(op) = problem.orders[line.id].op_ids().next().filter(|_| drawn.colouring.by != ColourBy::Family)
            {
                ui.painter().rect_filled(
                    cell.with_max_x(cell.left() + 6.0).shrink2(vec2(0.0, 4.0)),
                    1,
                    drawn.colour(op),
                );
                cell.min.x += 10.0;
            }
            name_in(ui.painter(), cell, &text(column), theme::compact(), ink);
        }
        response.on_hover_ui(|ui| describe(ui, drawn, line))
    }

    fn show_held(&self, ui: &mut Ui, order: &HeldOrder, scene: &mut Scene) {
        let text = order.standing();
        let (rect, response) = blank_row(ui, TIGHT_ROW, false, Sense::click(), || format!("{}, {text}", order.name));
        let (name, rest) = rect.shrink2(vec2(3.0, 0.0)).split_left_right_at_x(self.columns[0].1.max + 3.0);
        name_in(ui.painter(), name.with_min_x(name.left() + 10.0), &order.name, theme::compact(), palette(ui).text);
        text_in(ui.painter(), rest, Align2::LEFT_CENTER, &text, theme::compact(), palette(ui).warning);
        let hint = format!("{} × {}\n{text}\nClick to go to its Hold cell.", grouped(order.quantity), order.product);
        let cell = Place::cell(TableId::Orders, order.row, col::orders::HOLD);
        scene.send_if(&response.on_hover_text(hint), Message::GoTo(cell));
    }
}

fn alignment(column: OrderColumn) -> Align2 {
    match column {
        OrderColumn::Order | OrderColumn::Customer | OrderColumn::Product => Align2::LEFT_CENTER,
        _ => Align2::RIGHT_CENTER,
    }
}

fn ink(column: OrderColumn, line: &OrderLine, colours: &Palette) -> Color32 {
    match (column, line.punctuality()) {
        (OrderColumn::Margin | OrderColumn::Chance, Punctuality::Late) => colours.error,
        (OrderColumn::Margin | OrderColumn::Chance, Punctuality::AtRisk) => colours.warning,
        (OrderColumn::Margin | OrderColumn::Chance, _) => colours.good,
        (OrderColumn::Order | OrderColumn::Ready, _) => colours.text,
        _ => colours.muted,
    }
}

fn describe(ui: &mut Ui, drawn: &Drawn, line: &OrderLine) {
    let (problem, order) = (&drawn.problem, &drawn.problem.orders[line.id]);
    ui.spacing_mut().item_spacing.y = 2.0;
    strong(ui, format!("{}: {} × {}", order.name, grouped(order.quantity), order.product));
    for column in [OrderColumn::Customer, OrderColumn::Ready, OrderColumn::Due] {
        let text = column.text(problem, line, false);
        if !text.is_empty() {
            ui.label(format!("{}: {text}", column.heading()));
        }
    }
    if let Some(safe) = drawn.schedule.safe_at(problem, line.id) {
        ui.label(format!("Nine times in ten, ready by {}", problem.clock.show(safe)));
    }
    ui.weak("Click to light it. Double-click for why it ends then.");
}

impl OrdersView {
    pub fn show(&mut self, ui: &mut Ui, drawn: &Drawn, light: &mut Light, scene: &mut Scene) -> Option<Action> {
        let problem = &drawn.problem;
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.horizontal(|ui| heading(ui, drawn, scene));
        let usual = if problem.has_due_dates { OrderColumn::Margin } else { OrderColumn::Ready };
        let mut sorting = self.sorting.unwrap_or(Sorting { by: usual, is_reversed: false });
        let (header, _) = ui.allocate_exact_size(vec2(ui.available_width() - 6.0, TIGHT_ROW), Sense::hover());
        let table = Table::new(problem, header.x_range());
        let before = sorting;
        for &(column, across) in &table.columns {
            sorting.heading(
                ui,
                Rect::from_x_y_ranges(across, header.y_range()),
                alignment(column),
                column,
                column.heading(),
            );
        }
        if sorting != before {
            self.sorting = Some(sorting);
        }
        let mut lines = drawn.orders.clone();
        if let Some(found) = light.found(drawn) {
            lines.retain(|line| problem.orders[line.id].op_ids().any(|op| found.ops[op]));
        }
        sorting.by.sort(&mut lines, problem, sorting.is_reversed);
        if lines.is_empty() {
            ui.add_space(theme::GAP);
            note(ui, "No order fits what you are looking for.");
        }
        let mut action = None;
        egui::ScrollArea::vertical().id_salt("orders").auto_shrink(false).show_rows(
            ui,
            TIGHT_ROW,
            lines.len() + problem.held.len(),
            |ui, visible| {
                for index in visible {
                    let Some(line) = lines.get(index) else {
                        table.show_held(ui, &problem.held[index - lines.len()], scene);
                        continue;
                    };
                    let response = table.show_line(ui, drawn, line, light.order(drawn) == Some(line.id));
                    if response.double_clicked() {
                        let last =
                            problem.orders[line.id].op_ids().max_by_key(|&op| drawn.schedule.placements[op].times.end);
                        action = Some(Action::Select(last));
                    } else if response.clicked() {
                        light.toggle(drawn, line.id);
                        ui.request_repaint();
                    }
                }
            },
        );
        action
    }
}

fn heading(ui: &mut Ui, drawn: &Drawn, scene: &mut Scene) {
    let problem = &drawn.problem;
    let actions = |ui: &mut Ui| {
        if drawn.is_late.contains(&true) && scene.job.is_none() {
            scene.send_if(&ui.button(Command::Remedies.label()), Command::Remedies);
        }
        if problem.has_due_dates && !problem.has_spread() {
            let link = ui
                .link("Chances…")
                .on_hover_text("For each order's chance of being on time, say how exact your times are, and run again");
            scene.send_if(&link, Message::GoTo(Place::table(TableId::Plan)));
        }
    };
    widgets::right_then_rest(ui, actions, |ui| {
        let mut text = how_many_are_late(&drawn.orders);
        for short in problem.short.iter().take(3) {
            text += &format!(" · {} is {}", short.order, short.in_words());
        }
        if problem.short.len() > 3 {
            text += &format!(" · {} more are short", problem.short.len() - 3);
        }
        if !problem.held.is_empty() {
            text += &format!(" · {} on hold", problem.held.len());
        }
        widgets::truncated(ui, egui::RichText::new(text).font(theme::bold(13.5)));
    });
}
