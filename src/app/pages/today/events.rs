//! Beside the checklist: what else has happened, and the button that updates the plan.

use egui::{Key, Margin, Modifiers, Panel, Ui};
use egui_material_icons::icons::*;

use crate::app::state::command::{Command, with_local_keys};
use crate::app::state::forms::event::Event;
use crate::app::state::scene::Scene;
use crate::app::state::today::{Standing, TodayEvent};
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, note, strong};
use crate::plant::names::counted;

const MOST_LINES: usize = 50;

pub(super) fn show(ui: &mut Ui, standing: &Standing, scene: &mut Scene) {
    widgets::side(Panel::bottom("update"), 78.0, Margin { top: 6, ..Margin::ZERO }).show(ui, |ui| {
        ui.vertical_centered_justified(|ui| {
            ui.spacing_mut().interact_size.y = 30.0;
            let button = widgets::primary(ui, Some(ICON_UPDATE), "Update the plan")
                .on_hover_text(with_local_keys(ui.ctx(), "Ctrl+Enter"));
            let is_free = ui.memory(|memory| memory.top_modal_layer().is_none()) && !ui.text_edit_focused();
            if button.clicked() || (is_free && ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::Enter)))
            {
                scene.send(TodayEvent::UpdatePlan);
            }
        });
        let text = match standing.checklist.as_ref().map_or(0, |checklist| checklist.unrecorded()) {
            0 => "Plans what is left, from now on.".to_owned(),
            count => format!("Takes {} as shown, and plans what is left.", counted(count, "unanswered line")),
        };
        ui.label(egui::RichText::new(text).small().weak());
    });
    let held = standing.checklist.as_ref().map(|checklist| checklist.shop.held_orders()).unwrap_or_default();
    strong(ui, "Anything else?");
    ui.with_layout(egui::Layout::top_down_justified(egui::Align::Min), |ui| {
        ui.spacing_mut().item_spacing.y = 4.0;
        let plant = &scene.content.plant;
        let has_workers = plant.names(crate::plant::schema::Entity::Worker).len() > 0;
        for event in
            [Event::Absence, Event::Breakdown, Event::Overtime, Event::RushOrder, Event::CancelOrder, Event::Hold]
        {
            if event != Event::Absence || has_workers {
                scene.send_if(&ui.button(event.label()), TodayEvent::Report(event));
            }
        }
        if !held.is_empty() {
            scene.send_if(&ui.button(Event::Release.label()), TodayEvent::Report(Event::Release));
        }
        scene.send_if(&ui.button(Command::AddJob.label()), Command::AddJob);
        if plant.has_job_list() {
            scene.send_if(&ui.button(Command::UpdateJobs.label()), Command::UpdateJobs);
        }
    });
    ui.add_space(4.0);
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let short = standing.checklist.as_ref().map_or(&[][..], |checklist| &checklist.problem.short);
        for short in short.iter().take(MOST_LINES) {
            ui.colored_label(palette(ui).warning, format!("{} is {}", short.order, short.in_words()));
            let button = ui.button(format!("Remake {} for {}", short.missing.normalize(), short.order));
            scene.send_if(&button, TodayEvent::Remake { order: short.order.clone(), pieces: short.missing });
        }
        if !held.is_empty() {
            strong(ui, format!("{} on hold", counted(held.len(), "order")));
        }
        for order in held.iter().take(MOST_LINES) {
            ui.label(format!("{}: {}", order.name, order.reason));
        }
        strong(ui, "Since the plan was handed out");
        for line in standing.events.iter().take(MOST_LINES) {
            ui.label(line);
        }
        match standing.events.len() {
            0 => note(ui, "Nothing. Edits in the tables count too."),
            count if count > MOST_LINES => note(ui, format!("And {} more.", count - MOST_LINES)),
            _ => ui.response(),
        };
    });
}
