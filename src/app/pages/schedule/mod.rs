//! The Schedule page: the schedules that were found, and the charts and the orders of the one that is picked.

mod charts;
mod details;
mod figures;
mod front;
mod light;
mod load;
mod orders;

use std::sync::Arc;

use egui::{Frame, Key, Margin, Modifiers, Panel, Ui};

use crate::app::state::document::Shown;
use crate::app::state::job::Kind;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets::gantt::{Action, Drawn, Paint, Sought};
use crate::app::widgets::{self, headline};
use crate::files::saved::Published;
use crate::plant::clock::Seconds;
use crate::problem::{OpId, Problem};
use crate::schedule::summary::figures;
use figures::Standing;

/// From this height on, an operation's details leave the scatter in view.
const TALL: f32 = 860.0;

#[derive(Default)]
pub(crate) struct SchedulePage {
    pub front: front::FrontView,
    pub charts: charts::ChartsView,
    pub light: light::Light,
    orders: orders::OrdersView,
    picked: Option<Drawn>,
    /// The schedule that the pointer is at in the scatter, or was last.
    pointed: Option<Drawn>,
    /// Whether that schedule is that published one.
    compared: Option<(Shown, Arc<Published>, bool)>,
    /// With the problem that it belongs to.
    selected: Option<(Arc<Problem>, OpId)>,
    /// The start in the form for moving the selected operation.
    typed_start: Seconds,
    /// The operation and the start that the form was filled from.
    filled_from: Option<(OpId, Seconds)>,
}

/// A panel whose edge can be dragged. `gap` is on that side.
fn adjustable(panel: Panel, size: f32, sizes: egui::Rangef, gap: Margin) -> Panel {
    panel
        .default_size(size)
        .size_range(sizes)
        .resizable(true)
        .drag_to_open(false)
        .show_separator_line(false)
        .frame(Frame::new().inner_margin(gap))
}

impl SchedulePage {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        if scene.job.is_some_and(|job| job.kind == Kind::Plan)
            && let Some(trace) = scene.session.traces.last()
        {
            return self.front.show_search(ui, trace, scene);
        }
        let Some(shown) = scene.content.result.as_ref() else { return headline::no_result(ui, scene) };
        let problem = &shown.outcome.problem;
        self.selected.take_if(|(of, _)| !Arc::ptr_eq(of, problem));
        let selected = self.selected.as_ref().map(|&(_, op)| op);
        headline::out_of_date(ui, scene);
        self.front.follow_keys(ui, shown, scene);

        let (mut picked_cache, mut pointed_cache) = (self.picked.take(), self.pointed.take());
        let by = scene.session.preferences.colour_by;
        let picked = Drawn::cached(&mut picked_cache, problem, shown.schedule(), Paint { by, like: None });
        let (mut drawn, mut asked) = (picked, None);
        if !self.charts.is_alone || selected.is_some() {
            let (size, pointed_cache) = (ui.available_size(), &mut pointed_cache);
            // Each class of window remembers its own proportions.
            let class = [size.x / 300.0, size.y / 200.0].map(|steps| steps as u8);
            let width = (0.36 * size.x).clamp(482.0, 720.0).min(0.45 * size.x);
            let side = adjustable(
                Panel::right(("side", class)),
                width,
                (330.0..=0.7 * size.x).into(),
                Margin { left: 6, ..Margin::ZERO },
            );
            side.show(ui, |ui| {
                if selected.is_none() || size.y >= TALL {
                    let heights = (240.0..=(size.y - 110.0).max(240.0)).into();
                    let top = adjustable(
                        Panel::top(("front", class)),
                        0.57 * size.y,
                        heights,
                        Margin { bottom: 6, ..Margin::ZERO },
                    );
                    if let Some(index) = top.show(ui, |ui| self.front.show(ui, shown, scene)).inner {
                        drawn = pointed_at(pointed_cache, shown, index, picked);
                    }
                }
                asked = widgets::snug_card(ui, |ui| match selected {
                    Some(op) => self.show_details(ui, drawn, op, scene),
                    None => self.orders.show(ui, drawn, &mut self.light, scene),
                });
            });
        }
        let standing = match Arc::ptr_eq(&drawn.schedule, &picked.schedule) {
            true => self.standing(shown, scene),
            false => Standing::PointedAt,
        };
        widgets::side(Panel::top("figures"), figures::HEIGHT, Margin { bottom: 6, ..Margin::ZERO })
            .show(ui, |ui| figures::show(ui, &figures(problem, &drawn.schedule), standing, scene));
        let asked = asked.or_else(|| step_through(ui, drawn, selected));
        if let Some(Action::Select(Some(op))) = asked {
            self.charts.board.reveal(Sought::Op(op));
        }
        let on_board = widgets::snug_card(ui, |ui| self.charts.show(ui, drawn, &mut self.light, selected, scene));
        match asked.or(on_board) {
            Some(Action::Select(op)) => {
                if op.is_none() && selected.is_none() {
                    self.light.put_out();
                }
                self.selected = op.map(|op| (problem.clone(), op));
                ui.request_repaint();
            }
            Some(Action::Drop(drop)) => scene.send(Message::Move(drop)),
            None => {}
        }
        (self.picked, self.pointed) = (picked_cache, pointed_cache);
    }

    /// By operation.
    #[cfg(test)]
    pub fn lit(&mut self) -> Option<Vec<bool>> {
        self.light.ops(self.picked.as_ref()?)
    }

    fn standing(&mut self, shown: &Shown, scene: &Scene) -> Standing {
        let Some(published) = &scene.content.published else { return Standing::Picked };
        self.compared.take_if(|(own, other, _)| own != shown || !Arc::ptr_eq(other, published));
        let (.., is_it) = self.compared.get_or_insert_with(|| (shown.clone(), published.clone(), shown.is(published)));
        if *is_it { Standing::HandedOut } else { Standing::Picked }
    }

    fn show_details(&mut self, ui: &mut Ui, drawn: &Drawn, op: OpId, scene: &mut Scene) -> Option<Action> {
        let start = drawn.schedule.placements[op].times.start;
        if self.filled_from != Some((op, start)) {
            self.filled_from = Some((op, start));
            self.typed_start = start;
        }
        egui::ScrollArea::vertical()
            .show(ui, |ui| details::operation(ui, drawn, op, &mut self.typed_start, scene))
            .inner
    }
}

fn pointed_at<'a>(cache: &'a mut Option<Drawn>, shown: &Shown, index: usize, picked: &'a Drawn) -> &'a Drawn {
    let schedule = &shown.outcome.front[index];
    if Arc::ptr_eq(schedule, &picked.schedule) {
        return picked;
    }
    Drawn::cached(cache, &picked.problem, schedule, Paint { by: Some(picked.colouring.by), like: Some(picked) })
}

/// Whether no field, menu or dialog wants the keys.
fn are_keys_free(ui: &Ui) -> bool {
    ui.memory(|memory| memory.focused().is_none() && memory.top_modal_layer().is_none()) && !ui.any_popup_open()
}

/// Alt+Left and Alt+Right go through the operations by start, and Escape lets go.
fn step_through(ui: &Ui, drawn: &Drawn, selected: Option<OpId>) -> Option<Action> {
    if are_keys_free(ui) && ui.input(|input| input.key_pressed(Key::Escape) && !input.pointer.any_down()) {
        return Some(Action::Select(None));
    }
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
