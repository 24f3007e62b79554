//! The Today page: say what happened, update the plan, and hand it out.

mod checklist;
mod events;
mod handed_out;
mod history;
mod line;
mod new_plan;
mod time;

use egui::{Margin, Panel, Ui};
use egui_material_icons::icons::*;

use crate::app::state::command::Command;
use crate::app::state::scene::Scene;
use crate::app::state::today::{Standing, TodayEvent, View};
use crate::app::widgets::{self, headline, problems};
use crate::plant::schema::TableId;

#[derive(Default)]
pub(crate) struct TodayPage {
    checklist: checklist::ChecklistView,
    new_plan: new_plan::NewPlanView,
    handed_out: handed_out::HandedOutView,
    history: history::HistoryView,
}

impl TodayPage {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let today = &scene.session.today;
        let Some(standing) = today.standing() else {
            if scene.content.published.is_some() {
                return widgets::full_card(ui, |ui| {
                    widgets::empty_state(ui, ICON_TODAY, "Filling in the checklist…", "", |_| {})
                });
            }
            if scene.content.plant.table(TableId::OrderHistory).has_content() {
                widgets::side(Panel::right("history"), 700.0, Margin { left: 8, ..Margin::ZERO })
                    .show(ui, |ui| self.history.show(ui, scene));
            }
            return nothing_published(ui, scene);
        };
        widgets::card(ui).inner_margin(Margin::symmetric(12, 6)).show(ui, |ui| {
            ui.horizontal(|ui| {
                let mut view = today.view;
                let views = [
                    (View::Checklist, "What happened"),
                    (View::NewPlan, "New plan"),
                    (View::HandedOut, "Plan handed out"),
                    (View::History, "History"),
                ];
                if widgets::choice(ui, &mut view, &views) {
                    scene.send(TodayEvent::Show(view));
                }
                ui.separator();
                time::show(ui, standing, scene);
            });
        });
        match today.view {
            View::Checklist => self.what_happened(ui, standing, scene),
            View::NewPlan => self.new_plan.show(ui, scene),
            View::HandedOut => self.handed_out.show(ui, scene),
            View::History => self.history.show(ui, scene),
        }
    }

    fn what_happened(&mut self, ui: &mut Ui, standing: &Standing, scene: &mut Scene) {
        // The list comes first, so that an amount still being typed is recorded before a button acts on it.
        let mut from_events = Vec::new();
        widgets::side(Panel::right("events"), 250.0, Margin { left: 8, ..Margin::ZERO }).show(ui, |ui| {
            widgets::full_card(ui, |ui| events::show(ui, standing, &mut Scene::new(scene.session, &mut from_events)));
        });
        widgets::full_card(ui, |ui| match &standing.checklist {
            Ok(checklist) => self.checklist.show(ui, checklist, scene),
            Err(findings) => {
                widgets::strong(ui, "The checklist has to wait until the plant's tables are mended");
                widgets::note(ui, "Click a line to go to its cell.");
                if let Some(message) = problems::list(ui, findings) {
                    scene.send(message);
                }
            }
        });
        scene.out.append(&mut from_events);
    }
}

fn nothing_published(ui: &mut Ui, scene: &mut Scene) {
    if scene.content.result.is_none() || scene.content.has_been_overtaken() {
        return headline::no_result(ui, scene);
    }
    let text = "Hand out the schedule that the shop is to work to. Each morning you then tick off here what was done, and Tarpan updates the plan.";
    widgets::full_card(ui, |ui| {
        widgets::empty_state(ui, ICON_CAMPAIGN, "Nothing is handed out yet", text, |ui| {
            scene.send_if(&widgets::primary(ui, None, "Hand out the picked schedule…"), Command::Publish)
        });
    });
}
