//! The What if page: scenarios, and how each compares with the plant as it is.

mod comparison;

use std::sync::Arc;

use egui::{Button, Margin, Panel, RichText, Ui, vec2};
use egui_material_icons::icons::*;

use crate::app::state::dialog::Dialog;
use crate::app::state::files::{Made, Purpose};
use crate::app::state::forms::event::{Destination, Event, EventForm};
use crate::app::state::forms::naming::{Naming, Target};
use crate::app::state::job::Kind;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets::{self, note, strong};
use crate::export::pdf;
use crate::files::saved::Scenario;
use crate::plant::Plant;
use crate::whatif::changes::describe;
use crate::whatif::compare::Comparison;
use comparison::ComparisonView;

const SHORTCUTS: [Event; 6] =
    [Event::GrantSkill, Event::RemoveSkill, Event::Absence, Event::Breakdown, Event::AddLike, Event::Overtime];
const KEPT_COMPARISONS: usize = 12;
const MOST_CHANGES: usize = 200;

#[derive(Default)]
pub(crate) struct WhatIfPage {
    pub selected: usize,
    comparisons: Vec<Arc<Comparison>>,
    /// The scenario whose changes are listed, and the list.
    changes: Option<(Scenario, Vec<String>)>,
    comparison_view: ComparisonView,
}

fn shortcut(event: Event, destination: Destination, plant: &Plant) -> Dialog {
    Dialog::Event(Box::new(EventForm::new(event, destination, plant, None, 0)))
}

/// The ways to begin a scenario.
fn starters(ui: &mut Ui, scene: &mut Scene) {
    let plant = &scene.content.plant;
    for event in SHORTCUTS {
        if ui.button(event.label()).clicked() {
            scene.send(shortcut(event, Destination::NewScenario, plant));
        }
    }
    scene.send_if(&ui.button("Anything else, in the tables"), Message::NewScenario);
}

impl WhatIfPage {
    pub fn remember(&mut self, comparison: Comparison) {
        self.comparisons.insert(0, Arc::new(comparison));
        self.comparisons.truncate(KEPT_COMPARISONS);
    }

    /// The newest one made for exactly these two plants.
    pub fn comparison(&self, scenario: &Scenario) -> Option<Arc<Comparison>> {
        let fits = |found: &&Arc<Comparison>| {
            found.sides[0].problem.plant == scenario.base && found.sides[1].problem.plant == scenario.plant
        };
        self.comparisons.iter().find(fits).cloned()
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let scenarios = scene.session.scenarios.all();
        if scenarios.is_empty() {
            let text = "Try a change on a copy of the plant. Tarpan plans both, and shows what the change is worth.";
            return widgets::full_card(ui, |ui| {
                widgets::empty_state(ui, ICON_ALT_ROUTE, "What if…", text, |ui| {
                    ui.allocate_ui_with_layout(
                        vec2(240.0, 0.0),
                        egui::Layout::top_down_justified(egui::Align::Center),
                        |ui| starters(ui, scene),
                    );
                });
            });
        }
        self.selected = self.selected.min(scenarios.len() - 1);
        widgets::side(Panel::left("scenarios"), 300.0, Margin { right: 12, ..Margin::ZERO })
            .show(ui, |ui| self.show_list(ui, scene));
        let index = self.selected;
        let scenario = &scenarios[self.selected];
        let comparison = self.comparison(scenario);
        widgets::full_card(ui, |ui| {
            ui.horizontal(|ui| self.show_actions(ui, scenario, comparison.as_ref(), scene));
            match (&comparison, scene.job.filter(|job| job.kind == Kind::Compare)) {
                (_, Some(_)) => widgets::empty_state(
                    ui,
                    ICON_ALT_ROUTE,
                    "Comparing…",
                    "Both get the same effort, and each learns from the other, so a difference is real.",
                    |_| {},
                ),
                (Some(comparison), None) => self.comparison_view.show(ui, comparison),
                (None, None) => widgets::empty_state(
                    ui,
                    ICON_ALT_ROUTE,
                    "Not compared yet",
                    "Add more changes on the left if you like, then compare.",
                    |ui| {
                        scene.send_if(&widgets::primary(ui, Some(ICON_PLAY_ARROW), "Compare"), Message::Compare(index));
                    },
                ),
            }
        });
    }

    fn show_list(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let scenarios = scene.session.scenarios.all();
        ui.menu_button(widgets::with_icon(ICON_ADD, "What if…"), |ui| starters(ui, scene))
            .response
            .accessible_name("What if…");
        egui::ScrollArea::vertical().id_salt("scenarios").max_height(190.0).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for (index, scenario) in scenarios.iter().enumerate() {
                let button = Button::selectable(index == self.selected, scenario.name.as_str())
                    .right_text("")
                    .truncate()
                    .min_size(vec2(ui.available_width(), 28.0));
                if ui.add(button).clicked() {
                    self.selected = index;
                }
            }
        });
        let index = self.selected;
        let scenario = &scenarios[self.selected];
        self.changes.take_if(|(listed, _)| listed != scenario);
        let (_, changes) =
            self.changes.get_or_insert_with(|| (scenario.clone(), describe(&scenario.base, &scenario.plant)));
        widgets::full_card(ui, |ui| {
            strong(ui, "What is changed");
            ui.horizontal(|ui| {
                ui.menu_button("Add a change", |ui| {
                    for event in SHORTCUTS {
                        if ui.button(event.label()).clicked() {
                            scene.send(shortcut(event, Destination::Scenario(index), &scenario.plant));
                        }
                    }
                });
                scene.send_if(&ui.button("Edit its tables"), Message::EditScenario(Some(index)));
            });
            egui::ScrollArea::vertical().id_salt("changes").show(ui, |ui| {
                for line in changes.iter().take(MOST_CHANGES) {
                    ui.label(line);
                }
                if changes.len() > MOST_CHANGES {
                    note(ui, format!("And {} more.", changes.len() - MOST_CHANGES));
                } else if changes.is_empty() {
                    note(ui, "Nothing yet.");
                }
            });
        });
    }

    fn show_actions(&self, ui: &mut Ui, scenario: &Scenario, comparison: Option<&Arc<Comparison>>, scene: &mut Scene) {
        let index = self.selected;
        let mut rename = false;
        let actions = |ui: &mut Ui| {
            scene.send_if(&ui.button("Discard"), Message::Discard(index));
            scene.send_if(
                &ui.button("Adopt").on_hover_text("Make these changes in the plant itself"),
                Message::Adopt(index),
            );
            let Some(comparison) = comparison.cloned() else { return };
            let is_from_advice = comparison.is_from_advice;
            if widgets::button(ui, ICON_PRINT, "PDF…").clicked() {
                let title = scenario.name.clone();
                let name = scene.session.document.name();
                let paper = scene.session.preferences.paper;
                let changes = self.changes.as_ref().map(|(_, changes)| changes.clone()).unwrap_or_default();
                let make = move || pdf::comparison::print(&comparison, &title, &changes, &name, paper).map(Made::from);
                scene.send(Message::Choose(Purpose::Export {
                    what: "what if",
                    extension: "pdf",
                    make: Arc::new(make),
                }));
            }
            if !is_from_advice {
                scene.send_if(&ui.button("Compare again"), Message::Compare(index));
            }
        };
        widgets::right_then_rest(ui, actions, |ui| {
            rename = widgets::icon_button(ui, ICON_EDIT, "Rename the scenario").clicked();
            widgets::truncated(ui, RichText::new(&scenario.name).heading());
        });
        if rename {
            scene.send(Dialog::Naming(Naming::new(Target::Scenario(index), &scenario.name)));
        }
    }
}
