//! The picked schedule's figures, and the buttons that pick another.

use egui::{Button, RichText, Ui};
use egui_material_icons::icons::*;

use super::theme::{self, palette};
use crate::app::state::command::Command;
use crate::app::state::document::Shown;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets;
use crate::problem::Objective;
use crate::schedule::pick::Pick;
use crate::schedule::summary::Figure;

/// The paper's term for an objective, and its meaning.
fn explanation(objective: Objective) -> &'static str {
    match objective {
        Objective::Makespan => "Makespan: from the plan's start to the last end.",
        Objective::MaxWorkload => "Maximum machine workload: the running time of the machine that runs longest.",
        Objective::TotalWorkload => "Total machine workload: the running time of all machines, without pauses.",
        Objective::Lateness => {
            "Each order's time past its due date, times its priority, added up. The paper's weighted tardiness."
        }
        Objective::Changed => {
            "Operations with another machine or worker, or that overtake one. A mere delay is no change."
        }
    }
}

pub(crate) fn cards(ui: &mut Ui, figures: &[Figure]) {
    ui.columns(figures.len(), |columns| {
        for (ui, figure) in columns.iter_mut().zip(figures) {
            let card = widgets::card(ui).inner_margin(egui::Margin::symmetric(12, 8)).show(ui, |ui| {
                ui.take_available_width();
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
                ui.label(RichText::new(figure.title).small().weak());
                ui.label(RichText::new(&figure.value).font(theme::bold(19.0)));
                ui.label(RichText::new(&figure.remark).small().weak());
            });
            card.response.on_hover_text(explanation(figure.objective));
        }
    });
}

pub(crate) fn quick_picks(ui: &mut Ui, shown: &Shown, picks: &[Pick], scene: &mut Scene) {
    for &pick in picks {
        let index = shown.outcome.choose(pick);
        let button = ui.add(Button::new(pick.label()).selected(index == shown.pick && shown.adjusted.is_none()));
        scene.send_if(&button, Message::Pick(index));
    }
}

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
