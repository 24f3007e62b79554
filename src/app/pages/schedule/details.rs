//! Beside the charts: the selected operation and why it is where it is, or the schedule's figures and late orders.

use egui::{RichText, Sense, Ui};
use egui_material_icons::icons::*;

use crate::app::state::command::Command;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets::gantt::{Action, Drawn};
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, note, strong};
use crate::plant::clock::{Seconds, duration};
use crate::problem::{OpId, ResourceId};
use crate::schedule::summary::figures;
use crate::whatif::adjust::{Drop, is_eligible};
use crate::whatif::shortcuts::pin_row;

/// The figures, and what can be done with the schedule as a whole.
pub(super) fn overview(ui: &mut Ui, drawn: &Drawn, scene: &mut Scene) {
    for figure in figures(&drawn.problem, &drawn.schedule) {
        ui.horizontal(|ui| {
            ui.set_max_height(18.0);
            let value = |ui: &mut Ui| {
                strong(ui, &figure.value).on_hover_text(&figure.remark);
            };
            widgets::right_then_rest(ui, value, |ui| {
                widgets::truncated(ui, RichText::new(figure.title).weak());
            });
        });
    }
    if scene.content.result.as_ref().is_some_and(|shown| shown.adjusted.is_some()) {
        ui.horizontal(|ui| {
            ui.weak("Adjusted by hand.");
            scene.send_if(&ui.link("Take it all back"), Message::TakeBackMoves);
        });
    }
    ui.separator();
}

pub(super) fn late_orders(ui: &mut Ui, drawn: &Drawn) -> Option<Action> {
    let problem = &drawn.problem;
    let mut clicked = None;
    note(ui, "Click a bar to see why it is there. Drag it to another time or row.");
    if problem.has_due_dates {
        strong(ui, if drawn.late.is_empty() { "No order is late" } else { "Late orders" });
    }
    widgets::list(ui, "late", drawn.late.len(), |ui, index| {
        let (order, delay) = drawn.late[index];
        let order = &problem.orders[order];
        let delay = duration(delay);
        let response = widgets::list_row(
            ui,
            &[(&order.name, palette(ui).text), (&delay, palette(ui).error)],
            &[1.0, 1.0],
            1,
            false,
            Sense::click(),
        );
        if response
            .on_hover_text(format!("{}, due {}", order.product, problem.clock.show_due(order.due.unwrap_or(0))))
            .clicked()
        {
            clicked = order.op_ids().max_by_key(|&op| drawn.schedule.placements[op].times.end);
        }
    });
    clicked.map(|op| Action::Select(Some(op)))
}

/// `start` is the time typed into the form for moving it.
pub(super) fn operation(
    ui: &mut Ui,
    drawn: &Drawn,
    op: OpId,
    start: &mut Seconds,
    scene: &mut Scene,
) -> Option<Action> {
    let problem = &drawn.problem;
    let placed = drawn.schedule.placements[op];
    let mut action = None;
    ui.horizontal(|ui| {
        let (rect, _) = ui.allocate_exact_size(egui::Vec2::splat(12.0), Sense::hover());
        ui.painter().rect_filled(rect, 2, theme::colour_of(&problem.order_of(op).name));
        let close = |ui: &mut Ui| {
            if widgets::icon_button(ui, ICON_CLOSE, "Deselect").clicked() {
                action = Some(Action::Select(None));
            }
        };
        widgets::right_then_rest(ui, close, |ui| {
            widgets::truncated(ui, RichText::new(problem.title(op)).font(theme::bold(14.5)));
        });
    });
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        for line in drawn.describe(op) {
            ui.label(line);
        }
    });
    ui.add_space(4.0);
    strong(ui, "Why here?");
    ui.label(drawn.reasons[op].sentence(problem, &drawn.schedule, op));
    if let Some(cause) = drawn.reasons[op].blocker()
        && widgets::button(ui, ICON_ARROW_BACK, &format!("Go to {}", problem.title(cause))).clicked()
    {
        action = Some(Action::Select(Some(cause)));
    }
    if !problem.ops[op].is_open() {
        return action;
    }
    ui.add_space(4.0);
    strong(ui, "Change it");
    let machines: Vec<ResourceId> = problem.machines().collect();
    let workers: Vec<ResourceId> = problem.workers().collect();
    action = reassign(ui, drawn, op, "Machine", placed.pair.machine, machines).or(action);
    action = reassign(ui, drawn, op, "Worker", placed.pair.worker, workers).or(action);

    widgets::moment_field(ui, "Start", &problem.clock, start);
    if *start != placed.times.start && ui.button("Move to this time").clicked() {
        action = Some(Action::Drop(Drop { op, row: ResourceId::NONE, time: *start }));
    }
    let is_pinned = pin_row(&scene.content.plant, problem, op).is_some();
    ui.horizontal_wrapped(|ui| {
        let button = widgets::button(ui, ICON_PUSH_PIN, if is_pinned { "Unpin" } else { "Pin" });
        let hint = "A pinned operation keeps its machine, worker and start in later runs.";
        scene.send_if(&button.on_hover_text(hint), Message::TogglePin(op));
        if is_pinned && scene.job.is_none() && !scene.content.is_out_of_date() {
            scene.send_if(&ui.button("Optimise the rest"), Command::RunAroundPins);
        }
    });
    action
}

/// A list of those in `all` that could take the place of `own`, if there is a choice.
fn reassign(ui: &mut Ui, drawn: &Drawn, op: OpId, name: &str, own: ResourceId, all: Vec<ResourceId>) -> Option<Action> {
    let problem = &drawn.problem;
    let eligible: Vec<ResourceId> =
        all.into_iter().filter(|&id| own.is_some() && is_eligible(problem, op, id)).collect();
    let names: Vec<&str> = eligible.iter().filter_map(|&id| problem.name_of(id)).collect();
    let mut index = eligible.iter().position(|&id| id == own).unwrap_or(0);
    if names.len() < 2 || !widgets::drop_down(ui, name, &mut index, &names) {
        return None;
    }
    Some(Action::Drop(Drop { op, row: eligible[index], time: drawn.schedule.placements[op].times.start }))
}
