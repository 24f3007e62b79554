//! A scenario beside the plant as it is: their figures and fronts, or their charts.

use std::cmp::Ordering;

use egui::{Margin, Panel, RichText, Sense, Ui};

use crate::app::widgets;
use crate::app::widgets::gantt::{Board, Chart, Drawn, Look, Paint, legend, zoom_buttons};
use crate::app::widgets::scatter::{Fronts, Scatter, Series};
use crate::app::widgets::theme::palette;
use crate::whatif::compare::{Comparison, Row};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum View {
    #[default]
    Figures,
    Workers,
    Machines,
}

#[derive(Default)]
pub(super) struct ComparisonView {
    view: View,
    scatter: Scatter,
    board: Board,
    base: Option<Drawn>,
    scenario: Option<Drawn>,
}

impl ComparisonView {
    pub fn show(&mut self, ui: &mut Ui, comparison: &Comparison) {
        let objectives = comparison.objectives();
        ui.label(RichText::new(comparison.verdict()).size(15.0));
        ui.horizontal(|ui| {
            let views =
                [(View::Figures, "Figures"), (View::Workers, "Worker charts"), (View::Machines, "Machine charts")];
            widgets::choice(ui, &mut self.view, &views);
            let controls = |ui: &mut Ui| match self.view {
                View::Figures if comparison.is_from_advice => {}
                View::Figures => self.scatter.menu(ui, 3, &objectives, &comparison.sides[0].problem.clock),
                View::Workers | View::Machines => zoom_buttons(ui, &mut self.board),
            };
            widgets::right_then_rest(ui, controls, |_| {});
        });
        match self.view {
            View::Figures => self.show_figures(ui, comparison),
            View::Workers | View::Machines => self.show_charts(ui, comparison),
        }
    }

    fn show_figures(&mut self, ui: &mut Ui, comparison: &Comparison) {
        // Advice has two schedules, and no fronts to draw.
        let share = if comparison.is_from_advice { 1.0 } else { 0.5 };
        let width = (ui.available_width() * share).min(620.0);
        widgets::side(Panel::left("figures"), width, Margin { right: 8, ..Margin::ZERO }).show(ui, |ui| {
            show_table(ui, "", comparison.base_name, &comparison.rows());
            show_table(ui, "Late orders", comparison.base_name, &comparison.late_rows());
        });
        if comparison.is_from_advice {
            return;
        }
        let colours = palette(ui);
        let [base, scenario] = &comparison.sides;
        let [base_pick, scenario_pick] = comparison.picks;
        let series = [
            Series {
                name: comparison.base_name,
                scores: &base.scores(),
                colour: colours.accent,
                picked: Some(base_pick),
            },
            Series {
                name: "Scenario",
                scores: &scenario.scores(),
                colour: colours.series[0],
                picked: Some(scenario_pick),
            },
        ];
        self.scatter
            .show_3d(ui, &Fronts { series: &series, objectives: &comparison.objectives(), clock: &base.problem.clock });
    }

    fn show_charts(&mut self, ui: &mut Ui, comparison: &Comparison) {
        let [base, scenario] = &comparison.sides;
        let [base_pick, scenario_pick] = comparison.picks;
        let base = Drawn::cached(&mut self.base, &base.problem, &base.front[base_pick], Paint::default());
        let paint = Paint { by: Some(base.colouring.by), like: Some(base) };
        let scenario = Drawn::cached(&mut self.scenario, &scenario.problem, &scenario.front[scenario_pick], paint);
        let charts = [(comparison.base_name, base), ("Scenario", scenario)].map(|(title, drawn)| {
            let rows = if self.view == View::Workers { &drawn.gantt.workers } else { &drawn.gantt.machines };
            Chart { title, drawn, rows }
        });
        legend(ui, scenario, false);
        self.board.show(
            ui,
            &charts,
            &Look { folded: base.problem.clock.is_dated() && scenario.problem.clock.is_dated(), ..Look::default() },
        );
    }
}

fn show_table(ui: &mut Ui, heading: &str, base_name: &str, rows: &[Row]) {
    if rows.is_empty() {
        return;
    }
    let colours = palette(ui);
    let shares = [1.25, 1.05, 1.05, 1.15];
    widgets::list_header(ui, &[heading, base_name, "Scenario", "Difference"], &shares, 1);
    widgets::list(ui, heading, rows.len(), |ui, index| {
        let tint = match rows[index].change {
            Ordering::Less => colours.good,
            Ordering::Equal => colours.muted,
            Ordering::Greater => colours.error,
        };
        let inks = [colours.text, colours.text, colours.text, tint];
        let cells: Vec<_> = rows[index].cells.iter().map(String::as_str).zip(inks).collect();
        widgets::list_row(ui, &cells, &shares, 1, false, Sense::hover());
    });
}
