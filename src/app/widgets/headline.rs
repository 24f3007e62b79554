//! What a page says when it has no schedule, or one that is out of date.

use egui::Ui;
use egui_material_icons::icons::*;

use super::theme::palette;
use crate::app::state::command::Command;
use crate::app::state::scene::Scene;
use crate::app::widgets;

pub(crate) fn out_of_date(ui: &mut Ui, scene: &mut Scene) {
    if scene.content.is_out_of_date() && scene.job.is_none() {
        let pins = crate::plant::schema::TableId::Pins;
        let repinned = scene
            .content
            .result
            .as_ref()
            .is_some_and(|shown| shown.outcome.problem.plant.table(pins) != scene.content.plant.table(pins));
        let text = "Out of date: the plant has changed. This still shows the plant that it was made for.";
        widgets::banner(ui, ICON_WARNING, palette(ui).warning, text, |ui| {
            if repinned {
                scene.send_if(&ui.button(Command::RunAroundPins.label()), Command::RunAroundPins);
            } else {
                scene.send_if(&ui.button("Run again"), Command::Run);
            }
        });
    }
}

/// For a page that has nothing to show before the first run.
pub(crate) fn no_result(ui: &mut Ui, scene: &mut Scene) {
    widgets::full_card(ui, |ui| match scene.job {
        Some(_) => widgets::empty_state(
            ui,
            ICON_SCATTER_PLOT,
            "Searching…",
            "The schedule will be here when the search ends or you stop it.",
            |_| {},
        ),
        None => widgets::empty_state(
            ui,
            ICON_SCATTER_PLOT,
            "No schedule yet",
            "Tarpan searches for the best schedules and lets you pick one.",
            |ui| {
                scene.send_if(&widgets::primary(ui, Some(ICON_PLAY_ARROW), "Run now"), Command::Run);
            },
        ),
    });
}
