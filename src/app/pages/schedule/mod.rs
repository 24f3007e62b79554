//! The Schedule page: the Gantt charts of the picked schedule.

mod details;
mod orders;

use std::sync::Arc;

use egui::{Key, Margin, Modifiers, Panel, RichText, Ui};
use egui_material_icons::icons::*;

use crate::app::state::command::Command;
use crate::app::state::message::{Message, Notice};
use crate::app::state::scene::Scene;
use crate::app::widgets::gantt::{Action, Board, Chart, Drawn, Look, legend, zoom_buttons};
use crate::app::widgets::{self, headline, with_icon};
use crate::plant::clock::Seconds;
use crate::plant::names::fold;
use crate::problem::{OpId, Problem};
use crate::whatif::shortcuts::pinned_ops;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum View {
    #[default]
    Resources,
    Orders,
}

#[derive(Default)]
pub(crate) struct SchedulePage {
    pub board: Board,
    drawn: Option<Drawn>,
    view: View,
    unfolded: bool,
    critical: bool,
    shows_tools: bool,
    /// With the problem that it belongs to.
    selected: Option<(Arc<Problem>, OpId)>,
    /// The start in the form for moving the selected operation.
    typed_start: Seconds,
    /// The operation and the start that the form was filled from.
    filled_from: Option<(OpId, Seconds)>,
    sought: String,
    pub wants_search: bool,
}

impl SchedulePage {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let Some(shown) = scene.content.result.as_ref() else { return headline::no_result(ui, scene) };
        let mut cache = self.drawn.take();
        let drawn = Drawn::cached(&mut cache, &shown.outcome.problem, shown.schedule());
        self.selected.take_if(|(problem, _)| !Arc::ptr_eq(problem, &drawn.problem));
        let selected = self.selected.as_ref().map(|&(_, op)| op);
        headline::out_of_date(ui, scene);

        let mut asked = None;
        widgets::side(Panel::right("details"), 290.0, Margin { left: 8, ..Margin::ZERO }).show(ui, |ui| {
            widgets::full_card(ui, |ui| {
                details::overview(ui, drawn, scene);
                let Some(op) = selected else {
                    asked = orders::show(ui, drawn, scene);
                    return;
                };
                let start = drawn.schedule.placements[op].times.start;
                if self.filled_from != Some((op, start)) {
                    self.filled_from = Some((op, start));
                    self.typed_start = start;
                }
                egui::ScrollArea::vertical()
                    .show(ui, |ui| asked = details::operation(ui, drawn, op, &mut self.typed_start, scene));
            });
        });
        let on_board = widgets::full_card(ui, |ui| {
            if let Some(found) = ui.horizontal(|ui| self.toolbar(ui, drawn, scene)).inner {
                asked = Some(found);
            } else if asked.is_none() {
                asked = step_through(ui, drawn, selected);
            }
            if let Some(Action::Select(Some(op))) = asked {
                self.board.reveal(op);
            }
            widgets::side(Panel::bottom("legend"), 24.0, Margin::ZERO).show(ui, |ui| {
                ui.horizontal(|ui| {
                    legend(ui, drawn, self.view == View::Orders);
                    let hint =
                        egui::Label::new(RichText::new("Ctrl+scroll zooms; drag the background to pan").small().weak())
                            .truncate();
                    widgets::right_then_rest(
                        ui,
                        |ui| {
                            ui.add(hint);
                        },
                        |_| {},
                    );
                });
            });
            let pinned = pinned_ops(&scene.content.plant, &drawn.problem);
            let look = Look {
                folded: !self.unfolded,
                critical: self.critical,
                now: None,
                can_drag: true,
                selected,
                sought: &self.sought,
                pinned: &pinned,
            };
            let gantt = &drawn.gantt;
            let chart = |title, rows| Chart { title, drawn, rows };
            match self.view {
                View::Resources => {
                    let mut charts = vec![chart("Machines", &gantt.machines), chart("Workers", &gantt.workers)];
                    charts.extend(self.shows_tools.then(|| chart("Tools", &gantt.tools)));
                    self.board.show(ui, &charts, &look)
                }
                View::Orders => self.board.show(ui, &[chart("Orders", &gantt.orders)], &look),
            }
        });
        match asked.or(on_board) {
            Some(Action::Select(op)) => {
                self.selected = op.map(|op| (drawn.problem.clone(), op));
                ui.request_repaint();
            }
            Some(Action::Drop(drop)) => scene.send(Message::Move(drop)),
            None => {}
        }
        self.drawn = cache;
    }

    fn toolbar(&mut self, ui: &mut Ui, drawn: &Drawn, scene: &mut Scene) -> Option<Action> {
        let is_narrow = ui.available_width() < 900.0;
        widgets::choice(
            ui,
            &mut self.view,
            &[(View::Resources, if is_narrow { "Shop" } else { "Machines and workers" }), (View::Orders, "Orders")],
        );
        ui.checkbox(&mut self.critical, "Critical path").on_hover_text("The chain of operations that sets the finish");
        if !drawn.gantt.folded.folds.is_empty() {
            let mut folded = !self.unfolded;
            ui.checkbox(&mut folded, if is_narrow { "Fold" } else { "Hide closed hours" });
            self.unfolded = !folded;
        }
        if !drawn.gantt.tools.is_empty() && self.view == View::Resources {
            ui.checkbox(&mut self.shows_tools, "Tools").on_hover_text("Show a row for each tool");
        }
        let mut found = None;
        let controls = |ui: &mut Ui| {
            let publish = ui
                .button(Command::Publish.label())
                .on_hover_text("Make this the schedule that the shop works to, and that Today goes by");
            scene.send_if(&publish, Command::Publish);
            zoom_buttons(ui, &mut self.board);
            let width = (ui.available_width() - 20.0).clamp(40.0, 150.0);
            let field = widgets::text_field(
                ui,
                "Find an order",
                &mut self.sought,
                &with_icon(ICON_SEARCH, "Find an order"),
                width,
            );
            if std::mem::take(&mut self.wants_search) {
                field.request_focus();
            }
            if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
                let sought = fold(&self.sought);
                let orders = drawn.problem.orders.iter().filter(|order| !order.ops.is_empty());
                found = orders
                    .filter(|order| fold(&order.name).contains(sought.as_str()))
                    .min_by_key(|order| order.name.len())
                    .and_then(|order| order.op_ids().next());
                if found.is_none() {
                    scene.send(Notice::refused(format!("No order has \"{}\" in its name.", self.sought)));
                }
            }
        };
        widgets::right_then_rest(ui, controls, |_| {});
        found.map(|op| Action::Select(Some(op)))
    }
}

/// Alt+Left and Alt+Right go through the operations by start, for the keyboard.
fn step_through(ui: &Ui, drawn: &Drawn, selected: Option<OpId>) -> Option<Action> {
    let back = ui.input_mut(|input| input.consume_key(Modifiers::ALT, Key::ArrowLeft));
    let on = ui.input_mut(|input| input.consume_key(Modifiers::ALT, Key::ArrowRight));
    if !back && !on {
        return None;
    }
    let sequence = &drawn.schedule.sequence;
    let at = sequence
        .iter()
        .position(|&op| Some(op) == selected)
        .map_or(0, |at| if back { at.saturating_sub(1) } else { at + 1 });
    sequence.get(at).map(|&op| Action::Select(Some(op)))
}
