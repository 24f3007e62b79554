//! The published plan, to look at and to print again.

use egui::Ui;
use egui_material_icons::icons::*;

use crate::app::state::dialog::Dialog;
use crate::app::state::document::Shown;
use crate::app::state::forms::export::Export;
use crate::app::state::scene::Scene;
use crate::app::widgets::gantt::{Board, Chart, Drawn, Look, Paint, legend, zoom_buttons};
use crate::app::widgets::{self, strong};
use crate::plant::clock::Seconds;
use crate::schedule::summary::delivery;

#[derive(Default)]
pub(super) struct HandedOutView {
    chart: ChartView,
}

impl HandedOutView {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let (session, plant) = (scene.session, &scene.content.plant);
        widgets::full_card(ui, |ui| {
            let shown = match session.today.handed_out() {
                Some(Ok(shown)) => shown,
                Some(Err(fault)) => {
                    return widgets::empty_state(ui, ICON_CAMPAIGN, "There is no plan to show", fault, |_| {});
                }
                None => return ui.request_repaint(),
            };
            let problem = &shown.outcome.problem;
            let now = session.today.now(plant) + problem.clock.shift_from(&plant.clock());
            ui.horizontal(|ui| {
                let print = |ui: &mut Ui| {
                    if widgets::button(ui, ICON_PRINT, "Print again…").clicked() {
                        scene.send(Dialog::Export(Box::new(Export::of(shown.clone(), session))));
                    }
                };
                widgets::right_then_rest(ui, print, |ui| {
                    strong(ui, format!("The plan from {}", problem.clock.show(0)));
                    widgets::truncated(ui, egui::RichText::new(delivery(problem, shown.schedule())).weak());
                });
            });
            self.chart.show(ui, shown, Some(now), scene);
        });
    }
}

/// One chart of a schedule, of the workers or of the machines.
#[derive(Default)]
pub(super) struct ChartView {
    on_machines: bool,
    board: Board,
    drawn: Option<Drawn>,
}

impl ChartView {
    pub fn show(&mut self, ui: &mut Ui, shown: &Shown, now: Option<Seconds>, scene: &Scene) {
        let paint = Paint { by: scene.session.preferences.colour_by, like: None };
        let drawn = Drawn::cached(&mut self.drawn, &shown.outcome.problem, shown.schedule(), paint);
        let has_workers = !drawn.gantt.workers.is_empty();
        ui.horizontal(|ui| {
            if has_workers {
                widgets::choice(ui, &mut self.on_machines, &[(false, "Workers"), (true, "Machines")]);
            }
            widgets::right_then_rest(ui, |ui| zoom_buttons(ui, &mut self.board), |_| {});
        });
        legend(ui, drawn, false);
        let (title, rows) = if self.on_machines || !has_workers {
            ("Machines", &drawn.gantt.machines)
        } else {
            ("Workers", &drawn.gantt.workers)
        };
        self.board.show(ui, &[Chart { title, drawn, rows }], &Look { folded: true, now, ..Look::default() });
    }
}
