//! The Results page: the front, how the search went, and which schedule to take.

mod convergence;

use egui::{Margin, Panel, RichText, Sense, Ui};
use egui_material_icons::icons::*;

use crate::app::Scene;
use crate::app::state::command::{Command, Page};
use crate::app::state::document::Shown;
use crate::app::state::message::Message;
use crate::app::widgets;
use crate::app::widgets::headline;
use crate::app::widgets::scatter::{Scatter, Series};
use crate::app::widgets::theme::palette;
use crate::app::work::searches::{Kind, Trace};
use crate::plant::names::counted;
use crate::problem::{Objective, Score};
use crate::schedule::pick::{Pick, ideal, trade_off};
use crate::schedule::summary::{Figure, distance_to_best, figures, gain_over_hand};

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
pub(crate) struct Results {
    view: View,
    pub scatter: Scatter,
    /// The list's column to sort by, and whether downwards.
    sorting: (usize, bool),
    by_iteration: bool,
    /// The pick that the list last scrolled to.
    revealed: Option<usize>,
}

impl Results {
    pub fn show(&mut self, ui: &mut Ui, traces: &mut [Trace], scene: &mut Scene) {
        let is_live = scene.job.is_some_and(|job| job.kind == Kind::Plan) && !traces.is_empty();
        let shown = scene.content.result.as_ref().filter(|_| !is_live);
        let (objectives, scores) = match (shown, traces.last()) {
            (Some(shown), _) => (shown.outcome.problem.objectives(), shown.outcome.scores()),
            (None, Some(trace)) if is_live => (trace.problem.objectives(), trace.front.clone()),
            _ => return headline::no_result(ui, scene),
        };
        match shown {
            Some(shown) => summary(ui, shown, scene),
            None => live_summary(ui, &objectives, &scores),
        }
        let is_wide = ui.available_width() > WIDE;
        let gap = Margin { left: 8, ..Margin::ZERO };
        let width = (ui.available_width() * 0.3).clamp(330.0, 520.0);
        widgets::side(Panel::right("convergence"), width, gap)
            .show(ui, |ui| widgets::full_card(ui, |ui| self.show_convergence(ui, traces)));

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
            panel.show(ui, |ui| widgets::full_card(ui, |ui| clicked = self.show_list(ui, &series[0], &objectives)));
        }
        widgets::full_card(ui, |ui| clicked = self.show_front(ui, &series, &objectives, is_wide).or(clicked));
        scene.out.extend(clicked.filter(|_| shown.is_some()).map(Message::Pick));
    }

    fn show_front(&mut self, ui: &mut Ui, series: &[Series], objectives: &[Objective], is_wide: bool) -> Option<usize> {
        let views = &[(View::Space, "3D"), (View::Flat, "2D"), (View::List, "List")][..if is_wide { 2 } else { 3 }];
        if is_wide && self.view == View::List {
            self.view = View::Space;
        }
        let mut reset = false;
        ui.horizontal(|ui| {
            widgets::choice(ui, &mut self.view, views);
            let hint = [
                "Drag to turn, scroll to zoom, click to pick.",
                "Click to pick. Lower left is better.",
                "Click a heading to sort.",
            ][self.view as usize];
            let controls = |ui: &mut Ui| {
                if self.view != View::List {
                    reset = widgets::icon_button(ui, ICON_RESTART_ALT, "Reset the view").clicked();
                    let axes = &mut self.scatter.axes[..if self.view == View::Flat { 2 } else { 3 }];
                    ui.scope(|ui| axis_menu(ui, axes, objectives));
                }
            };
            let text = format!("{}. {hint}", counted(series[0].scores.len(), "schedule"));
            widgets::right_then_rest(ui, controls, |ui| {
                _ = ui.add(egui::Label::new(RichText::new(text).weak()).truncate())
            });
        });
        if reset || self.scatter.axes.iter().any(|axis| !objectives.contains(axis)) {
            self.scatter = Scatter::default();
        }
        match self.view {
            View::Space => self.scatter.show_3d(ui, series, objectives),
            View::Flat => self.scatter.show_flat(ui, series, objectives, reset),
            View::List => self.show_list(ui, &series[0], objectives),
        }
    }

    fn show_list(&mut self, ui: &mut Ui, series: &Series, objectives: &[Objective]) -> Option<usize> {
        let (column, down) = (self.sorting.0.min(objectives.len() - 1), self.sorting.1);
        let shares = [0.4, 1.0, 1.0, 1.0, 1.0, 1.0];
        ui.horizontal(|ui| {
            let unit = ui.available_width() / (0.4 + objectives.len() as f32);
            ui.spacing_mut().item_spacing.x = 0.0;
            ui.spacing_mut().button_padding.x = 6.0;
            ui.add_space(0.4 * unit);
            for (index, objective) in objectives.iter().enumerate() {
                let arrow = if index != column {
                    ""
                } else if down {
                    "↓ "
                } else {
                    "↑ "
                };
                let text =
                    RichText::new(format!("{arrow}{}", objective.label())).font(crate::app::widgets::theme::bold(12.0));
                let button =
                    egui::Button::new((egui::Atom::grow(), text)).frame_when_inactive(false).truncate().gap(0.0);
                if ui
                    .add_sized([unit, crate::app::widgets::theme::ROW], button)
                    .accessible_name(format!("Sort by {}", objective.label()))
                    .clicked()
                {
                    (self.sorting, self.revealed) = ((index, index == column && !down), series.picked);
                }
            }
        });
        let mut order: Vec<usize> = (0..series.scores.len()).collect();
        order.sort_by_key(|&index| series.scores[index][objectives[column]] * if down { -1 } else { 1 });
        let mut area = egui::ScrollArea::vertical().id_salt("front").auto_shrink(false);
        if std::mem::replace(&mut self.revealed, series.picked) != series.picked {
            let place = order.iter().position(|&index| Some(index) == series.picked).unwrap_or(0);
            area = area.vertical_scroll_offset(
                (place as f32 * crate::app::widgets::theme::ROW - ui.available_height() / 2.0).max(0.0),
            );
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let rows = area.show_rows(ui, crate::app::widgets::theme::ROW, order.len(), |ui, visible| {
            let mut row = |index: &usize| {
                let texts: Vec<String> = [(index + 1).to_string()]
                    .into_iter()
                    .chain(objectives.iter().map(|&o| o.show(series.scores[*index][o])))
                    .collect();
                let cells: Vec<_> = texts.iter().map(|text| (text.as_str(), palette(ui).text)).collect();
                widgets::list_row(ui, &cells, &shares, 1, series.picked == Some(*index), Sense::click()).clicked()
            };
            order[visible].iter().copied().filter(|index| row(index)).last()
        });
        self.revealed = rows.inner.or(self.revealed);
        rows.inner
    }

    fn show_convergence(&mut self, ui: &mut Ui, traces: &mut [Trace]) {
        let Some((_, earlier)) = traces.split_last_mut() else {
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
                    earlier
                        .iter_mut()
                        .rev()
                        .for_each(|trace| _ = ui.checkbox(&mut trace.overlaid, trace.name.as_str()));
                    ui.separator();
                    ui.checkbox(&mut self.by_iteration, "Count iterations, not seconds");
                });
                button.accessible_name("Overlay earlier runs");
            };
            widgets::right_then_rest(ui, options, |_| {});
        });
        let (colours, last) = (palette(ui), traces.len() - 1);
        let drawn = traces.iter().enumerate().filter(|(index, trace)| trace.overlaid || *index == last);
        let drawn: Vec<_> = drawn
            .map(|(index, trace)| (trace, if index == last { colours.accent } else { colours.series[index % 4] }))
            .collect();
        convergence::show(ui, &drawn, self.by_iteration);
    }
}

/// Choosing an objective that another axis has swaps the two.
pub(crate) fn axis_menu(ui: &mut Ui, axes: &mut [Objective], objectives: &[Objective]) {
    let names: &[&str] = if axes.len() == 2 { &["Across", "Up"] } else { &["Across", "Back", "Up"] };
    let menu = ui.menu_button(format!("Axes {}", ICON_EXPAND_MORE.codepoint), |ui| {
        for (axis, name) in names.iter().enumerate() {
            ui.weak(*name);
            for &objective in objectives {
                if ui
                    .radio(axes[axis] == objective, objective.label())
                    .accessible_name(format!("{name}: {}", objective.label()))
                    .clicked()
                {
                    let old = axes[axis];
                    axes.iter_mut().filter(|other| **other == objective).for_each(|other| *other = old);
                    axes[axis] = objective;
                }
            }
        }
    });
    menu.response.accessible_name("Axes");
}

fn summary(ui: &mut Ui, shown: &Shown, scene: &mut Scene) {
    let (outcome, schedule) = (&shown.outcome, shown.schedule());
    headline::out_of_date(ui, scene);
    headline::cards(ui, &figures(&outcome.problem, schedule));
    ui.horizontal(|ui| {
        let picks: Vec<Pick> =
            [Pick::Balanced].into_iter().chain(outcome.problem.objectives().into_iter().map(Pick::Least)).collect();
        headline::quick_picks(ui, shown, &picks, scene);
        let show = |ui: &mut Ui| {
            scene.send_if(&widgets::button(ui, ICON_VIEW_TIMELINE, "Show the schedule"), Command::Show(Page::Schedule))
        };
        widgets::right_then_rest(ui, show, |_| {});
    });
    let soonest = &outcome.front[outcome.choose(Pick::Least(Objective::Makespan))].score;
    let by_hand = outcome
        .by_hand
        .map(|by_hand| gain_over_hand(&outcome.problem, &schedule.score, &by_hand) + " ")
        .unwrap_or_default();
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.label(format!("{}{}", if shown.adjusted.is_some() { "Adjusted by hand. " } else { "" }, trade_off(&schedule.score, soonest)));
        let how = "\"By hand\" takes the orders by due date, and gives each step the machine and worker that finish it soonest.";
        widgets::note(ui, format!("{by_hand}{}", distance_to_best(&outcome.problem, &schedule.score))).on_hover_text(how);
    });
}

/// The best of each objective so far, in the room that the summary will take.
fn live_summary(ui: &mut Ui, objectives: &[Objective], front: &[Score]) {
    let best = ideal(front);
    let value =
        |objective: Objective| if front.is_empty() { "…".to_owned() } else { objective.show(best[objective]) };
    let figure = |&objective: &Objective| Figure {
        objective,
        title: objective.label(),
        value: value(objective),
        remark: "best so far".to_owned(),
    };
    headline::cards(ui, &objectives.iter().map(figure).collect::<Vec<_>>());
    ui.allocate_ui(egui::vec2(ui.available_width(), 64.0), |ui| {
        ui.set_min_height(64.0);
        ui.add_space(22.0);
        widgets::note(
            ui,
            "Each point is a schedule that no other beats in everything. Stop keeps the best found so far.",
        );
    });
}
