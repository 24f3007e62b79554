//! The Results page: the front, how the search went, and which schedule to take.

mod convergence;
mod list;
mod summary;

use egui::{Margin, Panel, RichText, Ui};
use egui_material_icons::icons::*;

use crate::app::state::job::Kind;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets::scatter::{Scatter, Series, axis_menu};
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, headline};
use crate::plant::names::counted;
use crate::problem::Objective;
use list::FrontList;

/// From this width on, the list stands beside the scatter.
const WIDE: f32 = 1_600.0;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum View {
    #[default]
    Space,
    Flat,
    List,
}

#[derive(Default)]
pub(crate) struct ResultsPage {
    view: View,
    pub scatter: Scatter,
    list: FrontList,
    /// The search is plotted over its iterations rather than its seconds.
    by_iteration: bool,
}

impl ResultsPage {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let traces = &scene.session.traces;
        let is_live = scene.job.is_some_and(|job| job.kind == Kind::Plan) && !traces.is_empty();
        let shown = scene.content.result.as_ref().filter(|_| !is_live);
        let (objectives, scores) = match (shown, traces.last()) {
            (Some(shown), _) => (shown.outcome.problem.objectives(), shown.outcome.scores()),
            (None, Some(trace)) if is_live => (trace.problem.objectives(), trace.front.clone()),
            _ => return headline::no_result(ui, scene),
        };
        match shown {
            Some(shown) => summary::picked(ui, shown, scene),
            None => summary::live(ui, &objectives, &scores),
        }
        let is_wide = ui.available_width() > WIDE;
        let gap = Margin { left: 8, ..Margin::ZERO };
        let width = (ui.available_width() * 0.3).clamp(330.0, 520.0);
        widgets::side(Panel::right("convergence"), width, gap)
            .show(ui, |ui| widgets::full_card(ui, |ui| self.show_convergence(ui, scene)));

        let colours = palette(ui);
        let earlier = traces.iter().enumerate().rev().skip(1).filter(|(_, trace)| trace.overlaid);
        let name = traces.last().map_or("This run", |trace| &trace.name);
        let mut series =
            vec![Series { name, scores: &scores, colour: colours.accent, picked: shown.map(|shown| shown.pick) }];
        series.extend(earlier.map(|(index, trace)| Series {
            name: &trace.name,
            scores: &trace.front,
            colour: colours.series[index % 4],
            picked: None,
        }));
        let mut clicked = None;
        if is_wide {
            let panel = widgets::side(Panel::right("list"), 60.0 + 130.0 * objectives.len().min(4) as f32, gap);
            panel.show(ui, |ui| widgets::full_card(ui, |ui| clicked = self.list.show(ui, &series[0], &objectives)));
        }
        widgets::full_card(ui, |ui| clicked = self.show_front(ui, &series, &objectives, is_wide).or(clicked));
        if let Some(pick) = clicked
            && shown.is_some()
        {
            scene.send(Message::Pick(pick));
        }
    }

    fn show_front(&mut self, ui: &mut Ui, series: &[Series], objectives: &[Objective], is_wide: bool) -> Option<usize> {
        let mut views = vec![(View::Space, "3D"), (View::Flat, "2D")];
        if !is_wide {
            views.push((View::List, "List"));
        }
        if is_wide && self.view == View::List {
            self.view = View::Space;
        }
        let mut reset = false;
        ui.horizontal(|ui| {
            widgets::choice(ui, &mut self.view, &views);
            let hint = match self.view {
                View::Space => "Drag to turn, scroll to zoom, click to pick.",
                View::Flat => "Click to pick. Lower left is better.",
                View::List => "Click a heading to sort.",
            };
            let controls = |ui: &mut Ui| {
                if self.view != View::List {
                    reset = widgets::icon_button(ui, ICON_RESTART_ALT, "Reset the view").clicked();
                    let axes = &mut self.scatter.axes[..if self.view == View::Flat { 2 } else { 3 }];
                    ui.scope(|ui| axis_menu(ui, axes, objectives));
                }
            };
            let text = format!("{}. {hint}", counted(series[0].scores.len(), "schedule"));
            widgets::right_then_rest(ui, controls, |ui| {
                widgets::truncated(ui, RichText::new(text).weak());
            });
        });
        if reset || self.scatter.axes.iter().any(|axis| !objectives.contains(axis)) {
            self.scatter = Scatter::default();
        }
        match self.view {
            View::Space => self.scatter.show_3d(ui, series, objectives),
            View::Flat => self.scatter.show_flat(ui, series, objectives, reset),
            View::List => self.list.show(ui, &series[0], objectives),
        }
    }

    fn show_convergence(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let traces = &scene.session.traces;
        let Some((_, earlier)) = traces.split_last() else {
            return widgets::empty_state(
                ui,
                ICON_HISTORY,
                "Saved result",
                "Run again to watch the search at work.",
                |_| {},
            );
        };
        ui.horizontal(|ui| {
            widgets::strong(ui, "The search");
            let options = |ui: &mut Ui| {
                let menu = egui::containers::menu::MenuButton::new(format!("Overlay {}", ICON_EXPAND_MORE.codepoint));
                let config = egui::containers::menu::MenuConfig::new()
                    .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
                let (button, _) = menu.config(config).ui(ui, |ui| {
                    if earlier.is_empty() {
                        ui.weak("Earlier runs will be listed here");
                    }
                    for (index, trace) in earlier.iter().enumerate().rev() {
                        let mut is_shown = trace.overlaid;
                        if ui.checkbox(&mut is_shown, trace.name.as_str()).changed() {
                            scene.send(Message::Overlay { trace: index, is_shown });
                        }
                    }
                    ui.separator();
                    ui.checkbox(&mut self.by_iteration, "Count iterations, not seconds");
                });
                button.accessible_name("Overlay earlier runs");
            };
            widgets::right_then_rest(ui, options, |_| {});
        });
        let colours = palette(ui);
        let last = traces.len() - 1;
        let drawn = traces.iter().enumerate().filter(|(index, trace)| trace.overlaid || *index == last);
        let drawn: Vec<_> = drawn
            .map(|(index, trace)| (trace, if index == last { colours.accent } else { colours.series[index % 4] }))
            .collect();
        convergence::show(ui, &drawn, self.by_iteration);
    }
}
