//! What stands out in the charts and in the table of orders: an order that was clicked, or what was typed.

use std::sync::Arc;

use egui::{Key, Ui};
use egui_material_icons::icons::*;

use crate::app::state::message::Notice;
use crate::app::state::scene::Scene;
use crate::app::widgets::gantt::{Action, Drawn, Sought};
use crate::app::widgets::{self, with_icon};
use crate::chart::find::{Found, find};
use crate::problem::{OrderId, ResourceId};
use crate::schedule::Schedule;

#[derive(Default)]
pub(crate) struct Light {
    /// By name, so that it stays lit in the next run.
    order: Option<String>,
    typed: String,
    /// With the schedule and the text that it was found for.
    found: Option<(Arc<Schedule>, String, Found)>,
    /// What the charts should scroll to.
    pub(super) reveal: Option<Sought>,
    pub wants_search: bool,
}

impl Light {
    pub(super) fn put_out(&mut self) {
        self.order = None;
        self.typed.clear();
    }

    pub(super) fn order(&self, drawn: &Drawn) -> Option<OrderId> {
        drawn.problem.find_order(self.order.as_ref()?)
    }

    /// A second click puts it out.
    pub(super) fn toggle(&mut self, drawn: &Drawn, id: OrderId) {
        let order = &drawn.problem.orders[id];
        self.order = (self.order(drawn) != Some(id)).then(|| order.name.clone());
        let first = order.op_ids().min_by_key(|&op| drawn.schedule.placements[op].times.start);
        self.reveal = first.filter(|_| self.order.is_some()).map(Sought::Op);
    }

    /// `None` while nothing is typed.
    pub(super) fn found(&mut self, drawn: &Drawn) -> Option<&Found> {
        let typed = self.typed.trim();
        self.found.take_if(|(schedule, text, _)| !Arc::ptr_eq(schedule, &drawn.schedule) || text != typed);
        if self.found.is_none() && !typed.is_empty() {
            self.found = Some((drawn.schedule.clone(), typed.to_owned(), find(&drawn.problem, &drawn.schedule, typed)));
        }
        self.found.as_ref().map(|(.., found)| found)
    }

    /// By operation, and `None` if all are alike.
    pub(super) fn ops(&mut self, drawn: &Drawn) -> Option<Vec<bool>> {
        match self.order(drawn) {
            Some(id) => Some(drawn.problem.ops.iter().map(|op| op.order == id).collect()),
            None => self.found(drawn).map(|found| found.ops.clone()),
        }
    }

    pub(super) fn rows(&mut self, drawn: &Drawn) -> Vec<ResourceId> {
        self.found(drawn).map(|found| found.resources.clone()).unwrap_or_default()
    }

    /// The field to type in, laid out from the right. Enter selects the first operation that is found.
    pub(super) fn field(&mut self, ui: &mut Ui, drawn: &Drawn, scene: &mut Scene) -> Option<Action> {
        if !self.typed.is_empty() && widgets::icon_button(ui, ICON_CLOSE, "Stop finding").clicked() {
            self.put_out();
        }
        let (name, width) = ("Find an order, part or worker", (ui.available_width() - 16.0).clamp(40.0, 220.0));
        let hint = with_icon(ICON_SEARCH, if width < 215.0 { "Order, part, worker" } else { name });
        let field = widgets::text_field(ui, name, &mut self.typed, &hint, width);
        if std::mem::take(&mut self.wants_search) {
            field.request_focus();
        }
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if field.changed() {
            self.order = None;
            ui.request_repaint();
        }
        let Found { first, resources, .. } = self.found(drawn).filter(|_| field.changed() || is_entered)?;
        let (first, row) = (*first, resources.first().copied());
        self.reveal = row.map(Sought::Row).or(first.map(Sought::Op));
        if is_entered && self.reveal.is_none() {
            scene.send(Notice::refused(format!(
                "No order, part, customer, machine or worker has \"{}\" in its name.",
                self.typed
            )));
        }
        first.filter(|_| is_entered && row.is_none()).map(|op| Action::Select(Some(op)))
    }
}
