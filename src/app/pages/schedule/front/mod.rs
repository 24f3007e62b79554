//! The schedules that were found, to pick from, and how the search went.

mod convergence;
mod list;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Button, Key, Margin, Panel, RichText, Sense, Ui, UiBuilder, vec2};
use egui_material_icons::icons::*;

use crate::app::state::document::Shown;
use crate::app::state::job::Trace;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets::scatter::{Fronts, Pointed, Scatter, Series};
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, Sorting, note, strong};
use crate::outcome::Outcome;
use crate::plant::names::counted;
use crate::problem::{Objective, Score};
use crate::schedule::Schedule;
use crate::schedule::pick::{Pick, trade_off};
use crate::schedule::summary::{distance_to_best, gain_over_hand, outlook};
use convergence::Runs;
use list::FrontList;

const HOW_TO_PICK: &str = "Each point is a schedule: better than the others in one way, and worse in another.\n\
    Point at one to see it in the charts, and click to pick it. The arrow keys go from one to the next.\n\
    Drag to turn the view, and scroll to zoom.";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum View {
    #[default]
    Space,
    Flat,
    List,
    Search,
}

#[derive(Default)]
pub(crate) struct FrontView {
    view: View,
    pub scatter: Scatter,
    list: FrontList,
    /// The search is plotted over its iterations rather than its seconds.
    by_iteration: bool,
    /// A key has picked a schedule since the pointer last moved, so the charts show that one.
    is_pointer_stale: bool,
}

/// The indices of the scores.
fn in_order(scores: &[Score], sorting: Sorting<Objective>) -> Vec<usize> {
    let mut order: Vec<usize> = (0..scores.len()).collect();
    order.sort_by_key(|&index| scores[index][sorting.by]);
    if sorting.is_reversed {
        order.reverse();
    }
    order
}

/// A front, and those of the earlier runs that are shown beside it.
fn series<'a>(ui: &Ui, scores: &'a [Score], picked: Option<usize>, traces: &'a [Trace]) -> Vec<Series<'a>> {
    let colours = palette(ui);
    let name = traces.last().map_or("This run", |trace| &trace.name);
    let mut series = vec![Series { name, scores, colour: colours.accent, picked }];
    for (index, trace) in traces.iter().enumerate().rev().skip(1).filter(|(_, trace)| trace.overlaid) {
        series.push(Series {
            name: &trace.name,
            scores: &trace.front,
            colour: colours.series[index % 4],
            picked: None,
        });
    }
    series
}

impl FrontView {
    /// The whole page, while a search runs.
    pub(super) fn show_search(&mut self, ui: &mut Ui, trace: &Trace, scene: &mut Scene) {
        let width = (0.42 * ui.available_width()).min(860.0);
        widgets::side(Panel::right("so far"), width, Margin { left: 6, ..Margin::ZERO }).show(ui, |ui| {
            widgets::full_card(ui, |ui| {
                strong(ui, format!("{} so far", counted(trace.front.len(), "schedule")));
                note(ui, "Each point is a schedule, and lower is better. Stop keeps the best found so far.");
                let series = series(ui, &trace.front, None, &scene.session.traces);
                self.scatter.show_3d(
                    ui,
                    &Fronts { series: &series, objectives: &trace.problem.objectives(), clock: &trace.problem.clock },
                );
            });
        });
        widgets::full_card(ui, |ui| {
            ui.horizontal(|ui| {
                strong(ui, "The best so far");
                widgets::right_then_rest(ui, |ui| self.runs_menu(ui, scene), |_| {});
            });
            self.show_convergence(ui, scene);
        });
    }

    /// Returns the schedule that the pointer is at.
    pub(super) fn show(&mut self, ui: &mut Ui, shown: &Shown, scene: &mut Scene) -> Option<usize> {
        widgets::snug_card(ui, |ui| {
            let outcome = &shown.outcome;
            let (scores, objectives) = (outcome.scores(), outcome.problem.objectives());
            ui.spacing_mut().item_spacing.y = 4.0;
            ui.horizontal(|ui| self.toolbar(ui, outcome, scene));
            ui.horizontal_wrapped(|ui| quick_picks(ui, shown, scene));

            let room = ui.available_rect_before_wrap();
            let lines = if room.height() > 380.0 { 4 } else { 2 };
            let (plot, words) = room.split_top_bottom_at_y(room.bottom() - 14.5 * lines as f32);
            let series = series(ui, &scores, Some(shown.pick), &scene.session.traces);
            let fronts = Fronts { series: &series, objectives: &objectives, clock: &outcome.problem.clock };
            let mut plot =
                ui.new_child(UiBuilder::new().id_salt("plot").max_rect(plot.with_max_y(plot.bottom() - 3.0)));
            let pointed = match self.view {
                View::Space => self.scatter.show_3d(&mut plot, &fronts),
                View::Flat => self.scatter.show_flat(&mut plot, &fronts),
                View::List => self.list.show(&mut plot, &fronts),
                View::Search => {
                    self.show_convergence(&mut plot, scene);
                    None
                }
            };
            if let Some(Pointed { index, is_clicked: true }) = pointed {
                scene.send(Message::Pick(index));
            }
            let pointed = pointed.filter(|_| !self.is_pointer_stale).map(|pointed| pointed.index);
            let schedule = pointed.map_or(shown.schedule(), |index| &outcome.front[index]);
            show_verdict(&mut ui.new_child(UiBuilder::new().max_rect(words)), outcome, schedule, lines);
            pointed
        })
    }

    /// The arrow keys go along the scatter's axes, or through the list.
    pub(super) fn follow_keys(&mut self, ui: &Ui, shown: &Shown, scene: &mut Scene) {
        self.is_pointer_stale &= !ui.input(|input| input.pointer.delta() != egui::Vec2::ZERO);
        let has_focus = self.scatter.focus.is_some_and(|id| ui.memory(|memory| memory.has_focus(id)));
        // A stray key must not take the planner away from moves made by hand.
        if !has_focus && (!super::are_keys_free(ui) || shown.adjusted.is_some()) {
            return;
        }
        let [across, _, up] = self.scatter.axes.map(|by| Sorting { by, is_reversed: false });
        let moves = match self.view {
            View::List => [(Key::ArrowUp, -1), (Key::ArrowDown, 1), (Key::ArrowLeft, -1), (Key::ArrowRight, 1)]
                .map(|(key, by)| (key, self.list.sorting, by)),
            _ => [
                (Key::ArrowUp, up, 1),
                (Key::ArrowDown, up, -1),
                (Key::ArrowLeft, across, -1),
                (Key::ArrowRight, across, 1),
            ],
        };
        for (wanted, sorting, by) in moves {
            let is_it = |event: &egui::Event| matches!(event, egui::Event::Key { key, pressed: true, modifiers, .. } if *key == wanted && modifiers.is_none());
            if ui.input(|input| input.events.iter().any(is_it)) {
                ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
                let order = in_order(&shown.outcome.scores(), sorting);
                let at = order.iter().position(|&index| index == shown.pick).unwrap_or(0);
                if let Some(&next) = at.checked_add_signed(by).and_then(|at| order.get(at)) {
                    scene.send(Message::Pick(next));
                    self.is_pointer_stale = true;
                }
            }
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, outcome: &Outcome, scene: &mut Scene) {
        ui.spacing_mut().button_padding.x = 7.0;
        let controls = |ui: &mut Ui| {
            let views = [(View::Space, "3D"), (View::Flat, "2D"), (View::List, "List"), (View::Search, "Search")];
            widgets::choice(ui, &mut self.view, &views);
            let (objectives, clock) = (outcome.problem.objectives(), &outcome.problem.clock);
            match self.view {
                View::Space => self.scatter.menu(ui, 3, &objectives, clock),
                View::Flat => self.scatter.menu(ui, 2, &objectives, clock),
                View::List => {}
                View::Search => self.runs_menu(ui, scene),
            }
        };
        widgets::right_then_rest(ui, controls, |ui| {
            let title = format!("Pick from {}  {}", counted(outcome.front.len(), "schedule"), ICON_HELP.codepoint);
            let label = egui::Label::new(RichText::new(title).font(theme::bold(13.0)))
                .truncate()
                .show_tooltip_when_elided(false);
            ui.add(label).on_hover_text(HOW_TO_PICK);
        });
    }

    fn runs_menu(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let Some((_, earlier)) = scene.session.traces.split_last() else { return };
        let menu = egui::containers::menu::MenuButton::new(format!("Earlier runs {}", ICON_EXPAND_MORE.codepoint));
        let config =
            egui::containers::menu::MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        let (button, _) = menu.config(config).ui(ui, |ui| {
            ui.weak(if earlier.is_empty() { "There is no earlier run yet" } else { "Show beside this one" });
            for (index, trace) in earlier.iter().enumerate().rev() {
                let mut is_shown = trace.overlaid;
                if ui.checkbox(&mut is_shown, trace.name.as_str()).changed() {
                    scene.send(Message::Overlay { trace: index, is_shown });
                }
            }
            ui.separator();
            ui.checkbox(&mut self.by_iteration, "Count iterations, not seconds");
        });
        button.accessible_name("Earlier runs");
    }

    fn show_convergence(&self, ui: &mut Ui, scene: &Scene) {
        let (all, colours) = (&scene.session.traces, palette(ui));
        let mut traces = Vec::new();
        for (index, trace) in all.iter().enumerate() {
            if index + 1 == all.len() {
                traces.push((trace, colours.accent));
            } else if trace.overlaid {
                traces.push((trace, colours.series[index % 4]));
            }
        }
        if traces.is_empty() {
            return widgets::empty_state(
                ui,
                ICON_HISTORY,
                "Saved result",
                "Run again to watch the search at work.",
                |_| {},
            );
        }
        Runs { traces, by_iteration: self.by_iteration }.show(ui);
    }
}

fn quick_picks(ui: &mut Ui, shown: &Shown, scene: &mut Scene) {
    ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
    ui.spacing_mut().button_padding = vec2(5.0, 2.0);
    ui.spacing_mut().interact_size.y = 22.0;
    let size = if ui.available_width() > 560.0 { 13.0 } else { 11.5 };
    let problem = &shown.outcome.problem;
    for pick in Pick::all(&problem.objectives()) {
        let index = shown.outcome.choose(pick);
        let button = Button::new(RichText::new(pick.label()).size(size))
            .selected(index == shown.pick && shown.adjusted.is_none());
        let button = ui.add(button).on_hover_text("Several are lit if one schedule is the best in several ways");
        scene.send_if(&button, Message::Pick(index));
    }
}

/// What a schedule trades, on so many `lines`. What it gains over a simple rule follows if there is room.
fn show_verdict(ui: &mut Ui, outcome: &Outcome, schedule: &Schedule, lines: usize) {
    let problem = &outcome.problem;
    let soonest = &outcome.front[outcome.choose(Pick::Least(Objective::Makespan))];
    let (own, other) = (schedule.expected(problem), soonest.expected(problem));
    let mut sentences = vec![trade_off(&own, &other)];
    sentences.extend((problem.has_spread() && own != other).then(|| "That is on average.".to_owned()));
    if let Some(outlook) = outlook(problem, schedule) {
        sentences.push(outlook);
    } else {
        sentences.extend(outcome.by_hand.map(|by_hand| gain_over_hand(problem, &schedule.score, &by_hand)));
        sentences.extend(distance_to_best(problem, &schedule.score, &soonest.score));
    }
    let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
    let ink = palette(ui).muted;
    let set = |count: usize| {
        let mut job = LayoutJob::simple(sentences[..count].join(" "), theme::small(), ink, rect.width());
        job.wrap = TextWrapping { max_rows: lines, ..job.wrap };
        ui.painter().layout_job(job)
    };
    let galley = (2..=sentences.len()).rev().map(set).find(|galley| !galley.elided).unwrap_or_else(|| set(1));
    ui.painter().galley(rect.min, galley, ink);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, sentences.join(" ")));
    response.on_hover_text(sentences.join("\n"));
}
