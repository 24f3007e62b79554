//! Beside the charts: the late orders, or where times vary, each order's chance of being on time.

use egui::{Sense, Ui};

use crate::app::state::command::Command;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets::gantt::{Action, Drawn};
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, note, strong};
use crate::plant::clock::duration;
use crate::plant::finding::Place;
use crate::plant::schema::TableId;
use crate::problem::OrderId;
use crate::schedule::simulation::{Forecast, chance_in_words};

/// A chance under the first is shown as poor, and one from the second on as good.
const POOR: f64 = 0.5;
const GOOD: f64 = 0.875;

pub(super) fn show(ui: &mut Ui, drawn: &Drawn, scene: &mut Scene) -> Option<Action> {
    let (problem, forecast) = (&drawn.problem, drawn.schedule.forecast(&drawn.problem));
    note(ui, "Click a bar to see why it is there. Drag it to another time or row.");
    if !problem.has_due_dates {
        return None;
    }
    if forecast.is_none() {
        let link = ui.link("Will it hold if times vary?").on_hover_text("Say how exact your times are, and run again");
        scene.send_if(&link, Message::GoTo(Place::table(TableId::Plan)));
    }
    ui.horizontal(|ui| {
        let remedies = |ui: &mut Ui| {
            if !drawn.late.is_empty() && scene.job.is_none() {
                scene.send_if(&ui.button(Command::Remedies.label()), Command::Remedies);
            }
        };
        widgets::right_then_rest(ui, remedies, |ui| {
            strong(ui, if drawn.late.is_empty() { "No order is late" } else { "Late orders" });
        });
    });
    let clicked = match forecast {
        Some(forecast) => chances(ui, drawn, forecast),
        None => delays(ui, drawn),
    };
    let last = problem.orders[clicked?].op_ids().max_by_key(|&op| drawn.schedule.placements[op].times.end);
    last.map(|op| Action::Select(Some(op)))
}

fn about(drawn: &Drawn, id: OrderId) -> String {
    let order = &drawn.problem.orders[id];
    format!("{}, due {}", order.product, drawn.problem.clock.show_due(order.due.unwrap_or(0)))
}

fn delays(ui: &mut Ui, drawn: &Drawn) -> Option<OrderId> {
    let mut clicked = None;
    widgets::list(ui, "late", drawn.late.len(), |ui, index| {
        let (id, delay) = drawn.late[index];
        let cells = [(drawn.problem.orders[id].name.as_str(), palette(ui).text), (&duration(delay), palette(ui).error)];
        if widgets::list_row(ui, &cells, &[1.0, 1.0], 1, false, Sense::click())
            .on_hover_text(about(drawn, id))
            .clicked()
        {
            clicked = Some(id);
        }
    });
    clicked
}

/// The least likely first.
fn chances(ui: &mut Ui, drawn: &Drawn, forecast: &Forecast) -> Option<OrderId> {
    let (problem, colours, shares) = (&drawn.problem, palette(ui), [1.0, 1.15, 1.0]);
    let delay = |id: OrderId| drawn.late.iter().find(|late| late.0 == id).map(|late| late.1);
    let mut orders: Vec<(OrderId, f64)> =
        problem.order_ids().filter_map(|id| Some((id, forecast.orders[id].on_time?))).collect();
    orders.sort_by(|a, b| a.1.total_cmp(&b.1).then_with(|| delay(b.0).cmp(&delay(a.0))));
    let mut clicked = None;
    widgets::list_header(ui, &["", "Late by", "On time"], &shares, 1);
    widgets::list(ui, "chances", orders.len(), |ui, index| {
        let (id, chance) = orders[index];
        let ink = if chance < POOR {
            colours.error
        } else if chance < GOOD {
            colours.warning
        } else {
            colours.good
        };
        let (late, words) = (delay(id).map_or(String::new(), duration), chance_in_words(chance));
        let cells = [(problem.orders[id].name.as_str(), colours.text), (&late, colours.error), (&words, ink)];
        let hint = format!(
            "{}. Nine times in ten, ready by {}.",
            about(drawn, id),
            problem.clock.show(forecast.orders[id].safe)
        );
        if widgets::list_row(ui, &cells, &shares, 1, false, Sense::click()).on_hover_text(hint).clicked() {
            clicked = Some(id);
        }
    });
    clicked
}
