//! The Advice page: what to do about late orders, which training pays, and whose absence would hurt.

mod heat_map;
mod lists;
mod remedies;

use egui::{DragValue, Margin, Panel, Ui, vec2};
use egui_material_icons::icons::*;

use crate::app::state::document::Shown;
use crate::app::state::job::Kind;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets;
use crate::app::widgets::theme::{self, palette};
use crate::whatif::advice::Advice;
use crate::whatif::adviser::Case;
use crate::whatif::training::DEFAULT_MARGIN;
use heat_map::HeatMap;
use lists::{absences, trainings};

#[derive(Clone, Copy, PartialEq, Eq)]
enum View {
    Remedies,
    People,
}

pub(crate) struct AdvicePage {
    pub margin: u32,
    view: View,
    advice: Option<Advice>,
    heat_map: HeatMap,
}

impl Default for AdvicePage {
    fn default() -> Self {
        Self { margin: DEFAULT_MARGIN, view: View::Remedies, advice: None, heat_map: HeatMap::default() }
    }
}

impl AdvicePage {
    pub fn remember(&mut self, advice: Advice) {
        self.heat_map = HeatMap::new(&advice);
        self.advice = Some(advice);
    }

    pub fn forget(&mut self) {
        (self.advice, self.view) = (None, View::Remedies);
    }

    pub fn advice(&self) -> Option<&Advice> {
        self.advice.as_ref()
    }

    fn controls(&mut self, ui: &mut Ui, scene: &mut Scene) {
        ui.label("A trainee is");
        ui.add(DragValue::new(&mut self.margin).range(0..=1_000).suffix("%")).accessible_name("Trainee margin");
        ui.label("slower than the slowest colleague");
        let button = if self.advice.is_some() {
            ui.button("Ask again")
        } else {
            widgets::primary(ui, Some(ICON_PLAY_ARROW), "Get advice")
        };
        scene.send_if(&button, Message::Advise(self.margin));
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let is_running = scene.job.is_some_and(|job| job.kind == Kind::Advise);
        if self.advice.is_none() {
            let text = "For late orders, Tarpan tries overtime, another machine, smaller lots and letting an order slip. It also tries teaching each missing skill, and doing without each worker. Every figure comes from a real schedule.";
            return widgets::full_card(ui, |ui| {
                widgets::empty_state(
                    ui,
                    ICON_SCHOOL,
                    if is_running { "Trying the options…" } else { "What would help?" },
                    text,
                    |ui| {
                        let layout = egui::Layout::left_to_right(egui::Align::Center);
                        if !is_running {
                            ui.allocate_ui_with_layout(vec2(500.0, theme::ROW), layout, |ui| self.controls(ui, scene));
                        }
                    },
                );
            });
        }
        let own = scene.content.result.as_ref().filter(|_| !scene.content.is_out_of_date()).map(Shown::case);
        let has_remedies = self.advice.iter().map(|advice| &advice.baseline).chain(&own).any(Case::has_late_orders);
        ui.horizontal(|ui| {
            if is_running {
                ui.weak("These are the first remedies. More are being tried.");
                return;
            } else if has_remedies {
                widgets::choice(
                    ui,
                    &mut self.view,
                    &[(View::Remedies, "Late orders"), (View::People, "Training and absence")],
                );
                ui.separator();
            }
            self.controls(ui, scene);
        });
        let Some(advice) = &self.advice else { return };
        if advice.baseline.problem.plant != scene.content.plant {
            widgets::banner(
                ui,
                ICON_WARNING,
                palette(ui).warning,
                "Out of date: the plant has changed since this advice.",
                |_| {},
            );
        }
        if is_running || (has_remedies && self.view == View::Remedies) {
            return remedies::show(ui, advice, is_running, scene);
        }
        let mut opened = None;
        widgets::side(
            Panel::left("lists"),
            (ui.available_width() / 2.0).min(760.0),
            Margin { right: 8, ..Margin::ZERO },
        )
        .show(ui, |ui| {
            let height = (86.0 + theme::ROW * advice.absence.len() as f32).min(ui.available_height() * 0.45);
            widgets::side(Panel::bottom("absence"), height + 8.0, Margin { top: 8, ..Margin::ZERO })
                .show(ui, |ui| widgets::full_card(ui, |ui| absences(ui, advice)));
            widgets::full_card(ui, |ui| opened = trainings(ui, advice));
        });
        widgets::full_card(ui, |ui| opened = self.heat_map.show(ui, advice).or(opened));
        if let Some(index) = opened {
            scene.send(Message::TryTraining(index));
        }
    }
}
