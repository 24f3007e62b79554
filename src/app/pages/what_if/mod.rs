//! The What if page: scenarios, and how each compares with the plant as it is.

use std::cmp::Ordering;
use std::sync::Arc;

use egui::{Button, Margin, Panel, RichText, Sense, Ui, vec2};
use egui_material_icons::icons::*;

use super::results::axis_menu;
use super::schedule::zoom_buttons;
use crate::app::Scene;
use crate::app::dialogs::Dialog;
use crate::app::dialogs::events::{Destination, Event, EventForm};
use crate::app::dialogs::naming::{Naming, Target};
use crate::app::state::message::Message;
use crate::app::widgets::gantt::board::{Board, Chart, Look};
use crate::app::widgets::gantt::drawn::Drawn;
use crate::app::widgets::scatter::{Scatter, Series};
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, note, strong};
use crate::app::work::files::Purpose;
use crate::app::work::searches::Kind;
use crate::export::pdf::comparison;
use crate::files::saved::Scenario;
use crate::whatif::changes::describe;
use crate::whatif::compare::Comparison;

const SHORTCUTS: [Event; 6] =
    [Event::GrantSkill, Event::RemoveSkill, Event::Absence, Event::Breakdown, Event::AddLike, Event::Overtime];
const KEPT_COMPARISONS: usize = 12;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum View {
    #[default]
    Figures,
    Workers,
    Machines,
}

#[derive(Default)]
pub(crate) struct WhatIf {
    pub selected: usize,
    comparisons: Vec<Arc<Comparison>>,
    /// The scenario whose changes are listed, and the list.
    changes: Option<(Scenario, Vec<String>)>,
    view: View,
    scatter: Scatter,
    board: Board,
    drawn: [Option<Drawn>; 2],
}

fn shortcut(event: Event, destination: Destination, plant: &crate::Plant, scene: &Scene) -> Dialog {
    let problem = scene.content.result.as_ref().map(|shown| shown.outcome.problem.clone());
    Dialog::Event(Box::new(EventForm::new(event, destination, plant, problem, 0)))
}

/// The ways to begin a scenario.
fn starters(ui: &mut Ui, scene: &mut Scene) {
    let plant = &scene.content.plant;
    for event in SHORTCUTS {
        if ui.button(event.label()).clicked() {
            scene.send(shortcut(event, Destination::NewScenario, plant, scene));
        }
    }
    if ui.button("Anything else, in the tables").clicked() {
        let count = scene.content.scenarios.len();
        scene.send(Message::NewScenario(format!("Scenario {}", count + 1), Box::new(plant.clone()), Vec::new()));
        scene.send(Message::EditScenario(Some(count)));
    }
}

impl WhatIf {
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
        let scenarios = &scene.content.scenarios;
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
        let (index, scenario) = (self.selected, &scenarios[self.selected]);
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
                (Some(comparison), None) => self.show_comparison(ui, comparison, &scenario.name),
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
        let scenarios = &scene.content.scenarios;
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
        let (index, scenario) = (self.selected, &scenarios[self.selected]);
        self.changes.take_if(|(listed, _)| listed != scenario);
        let (_, changes) =
            self.changes.get_or_insert_with(|| (scenario.clone(), describe(&scenario.base, &scenario.plant)));
        widgets::full_card(ui, |ui| {
            strong(ui, "What is changed");
            ui.horizontal(|ui| {
                ui.menu_button("Add a change", |ui| {
                    let clicked: Vec<Event> =
                        SHORTCUTS.into_iter().filter(|event| ui.button(event.label()).clicked()).collect();
                    clicked.into_iter().for_each(|event| {
                        scene.send(shortcut(event, Destination::Scenario(index), &scenario.plant, scene))
                    });
                });
                scene.send_if(&ui.button("Edit its tables"), Message::EditScenario(Some(index)));
            });
            egui::ScrollArea::vertical().id_salt("changes").show(ui, |ui| {
                changes.iter().take(200).for_each(|line| _ = ui.label(line));
                (changes.len() > 200).then(|| note(ui, format!("And {} more.", changes.len() - 200)));
                changes.is_empty().then(|| note(ui, "Nothing yet."));
            });
        });
    }

    fn show_actions(&self, ui: &mut Ui, scenario: &Scenario, comparison: Option<&Arc<Comparison>>, scene: &mut Scene) {
        let (index, mut rename) = (self.selected, false);
        let actions = |ui: &mut Ui| {
            scene.send_if(&ui.button("Discard"), Message::Discard(index));
            scene.send_if(
                &ui.button("Adopt").on_hover_text("Make these changes in the plant itself"),
                Message::Adopt(index),
            );
            let Some(comparison) = comparison.cloned() else { return };
            if widgets::button(ui, ICON_PRINT, "PDF…").clicked() {
                let (title, name, paper) = (scenario.name.clone(), scene.name.to_owned(), scene.paper);
                let changes = self.changes.as_ref().map(|listed| listed.1.clone()).unwrap_or_default();
                let make = move || {
                    comparison::print(&comparison, &title, &changes, &name, paper)
                        .map(|printed| (printed.bytes, printed.warning))
                };
                scene.send(Message::Choose(Purpose::Export("what if", "pdf", Arc::new(make))));
            }
            scene.send_if(&ui.button("Compare again"), Message::Compare(index));
        };
        widgets::right_then_rest(ui, actions, |ui| {
            rename = widgets::icon_button(ui, ICON_EDIT, "Rename the scenario").clicked();
            ui.add(egui::Label::new(RichText::new(&scenario.name).heading()).truncate());
        });
        scene.out.extend(rename.then(|| Dialog::Naming(Naming::new(Target::Scenario(index), &scenario.name)).into()));
    }

    fn show_comparison(&mut self, ui: &mut Ui, comparison: &Comparison, name: &str) {
        let objectives = comparison.objectives();
        if self.scatter.axes.iter().any(|axis| !objectives.contains(axis)) {
            self.scatter = Scatter::default();
        }
        ui.label(RichText::new(comparison.verdict()).size(15.0));
        ui.horizontal(|ui| {
            widgets::choice(
                ui,
                &mut self.view,
                &[(View::Figures, "Figures"), (View::Workers, "Worker charts"), (View::Machines, "Machine charts")],
            );
            let controls = |ui: &mut Ui| {
                if self.view == View::Figures {
                    axis_menu(ui, &mut self.scatter.axes, &objectives)
                } else {
                    zoom_buttons(ui, &mut self.board)
                }
            };
            widgets::right_then_rest(ui, controls, |_| {});
        });
        if self.view != View::Figures {
            let charts =
                self.drawn.iter_mut().zip(["As it is", "Scenario"]).enumerate().map(|(side, (cache, title))| {
                    let drawn = Drawn::cached(
                        cache,
                        &comparison.sides[side].problem,
                        &comparison.sides[side].front[comparison.picks[side]],
                    );
                    Chart {
                        title,
                        drawn,
                        rows: if self.view == View::Workers { &drawn.gantt.workers } else { &drawn.gantt.machines },
                    }
                });
            let charts: Vec<Chart> = charts.collect();
            // Hours are folded only if they are closed on both sides.
            let [base, scenario] = [0, 1].map(|side| &charts[side].drawn.gantt.folded.folds);
            let folded = base.iter().all(|fold| scenario.contains(fold) || fold.0 >= charts[1].drawn.gantt.end);
            self.board.show(ui, &charts, &Look { folded, ..Look::default() });
            return;
        }
        let (colours, width) = (palette(ui), (ui.available_width() / 2.0).min(620.0));
        widgets::side(Panel::left("figures"), width, Margin { right: 8, ..Margin::ZERO }).show(ui, |ui| {
            let shares = [1.4, 1.0, 1.0, 1.0];
            for (heading, rows) in [("", comparison.rows()), ("Late orders", comparison.late_rows())]
                .into_iter()
                .filter(|table| !table.1.is_empty())
            {
                widgets::list_header(ui, &[heading, "As it is", "Scenario", "Difference"], &shares, 1);
                widgets::list(ui, heading, rows.len(), |ui, index| {
                    let tint = [(Ordering::Less, colours.good), (Ordering::Greater, colours.error)]
                        .into_iter()
                        .find(|tint| tint.0 == rows[index].change);
                    let inks = [colours.text, colours.text, colours.text, tint.map_or(colours.muted, |tint| tint.1)];
                    widgets::list_row(
                        ui,
                        &rows[index].cells.iter().map(String::as_str).zip(inks).collect::<Vec<_>>(),
                        &shares,
                        1,
                        false,
                        Sense::hover(),
                    );
                });
            }
        });
        let scores = comparison.sides.each_ref().map(|side| side.scores());
        let series = [(0, "As it is", colours.accent), (1, name, colours.series[0])];
        let series = series.map(|(side, name, colour)| Series {
            name,
            scores: &scores[side],
            colour,
            picked: Some(comparison.picks[side]),
        });
        self.scatter.show_3d(ui, &series, &objectives);
    }
}
