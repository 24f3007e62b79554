//! Records one step in full, and asks about the checklist before a search.

use egui::Ui;

use super::parts::{confirm, footer};
use crate::app::state::forms::work::WorkForm;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::state::today::{TodayEvent, View};
use crate::app::widgets::{self, field, note};
use crate::plant::lots::{self, Lot};
use crate::plant::shop::StepKey;
use crate::today::lists::Extent;

pub(super) fn show(ui: &mut Ui, form: &mut WorkForm, scene: &mut Scene) {
    ui.heading("Record work");
    widgets::form(ui, "work", |ui| {
        choose_step(ui, form);
        let words = if form.is_outside() {
            ["Back", "At the vendor", "Not sent"]
        } else {
            ["Done", "Partly done", "Not started"]
        };
        let extents = [(Extent::Done, words[0]), (Extent::Partly, words[1]), (Extent::Nothing, words[2])];
        if field(ui, "It is", |ui| widgets::choice(ui, &mut form.extent, &extents)) {
            form.follow_extent();
        }
        let members = form.checklist.load_of(form.key).len();
        if members > 1 {
            field(ui, "", |ui| ui.checkbox(&mut form.is_for_its_load, format!("For all {members} jobs of its load")));
        }
        if form.extent != Extent::Nothing {
            details(ui, form);
            field(ui, "Scrap", |ui| {
                widgets::text_field(ui, "Scrap", &mut form.scrap, "Pieces lost at this step", 248.0)
            });
        }
    });
    let entries = form.entries();
    match &entries {
        Ok(entries) => {
            note(ui, form.checklist.in_words(form.key, &entries[0]));
        }
        Err(fault) => widgets::fault(ui, Some(fault)),
    }
    if footer(ui, |ui| confirm(ui, "Record", true))
        && let Ok(entries) = entries
    {
        scene.send(TodayEvent::Record(form.checklist.clone(), entries));
    }
}

fn choose_step(ui: &mut Ui, form: &mut WorkForm) {
    let checklist = form.checklist.clone();
    let shop = &checklist.shop;

    let key = &mut form.key;
    let mut is_another =
        field(ui, "Order", |ui| widgets::drop_down_of_width(ui, "Order", &mut key.order, &form.orders, 260.0));
    let lots = shop.orders[key.order].lots;
    if is_another {
        let own = checklist.lines.iter().filter(|line| line.key.order == key.order && !line.entry.is_finished());
        let first = StepKey { order: key.order, lot: lots.all().next().flatten(), step: 0 };
        *key = own.map(|line| line.key).min().unwrap_or(first);
    }
    if let Some(number) = key.lot {
        let label =
            |lot: Lot| format!("{} of {}, {} pieces", lots::spell(lot), lots.count(), lots.pieces(lot).normalize());
        let (labels, mut index) = (lots.all().map(label).collect::<Vec<_>>(), number as usize - 1);
        is_another |= field(ui, "Lot", |ui| widgets::drop_down_of_width(ui, "Lot", &mut index, &labels, 260.0));
        key.lot = Some(index as u32 + 1);
    }
    let steps = 0..shop.steps(&shop.orders[key.order]).len();
    let steps: Vec<String> = steps.map(|step| checklist.step_title(StepKey { step, ..*key })).collect();
    is_another |= field(ui, "Step", |ui| widgets::drop_down_of_width(ui, "Step", &mut key.step, &steps, 260.0));
    if is_another {
        form.fill_in();
    }
}

fn details(ui: &mut Ui, form: &mut WorkForm) {
    let clock = form.checklist.clock().clone();
    if form.is_outside() {
        field(ui, "Left", |ui| widgets::moment_field(ui, "Left", &clock, &mut form.start));
        field(ui, "Back", |ui| widgets::moment_field(ui, "Back", &clock, &mut form.end));
        return;
    }
    if form.workers.len() > 1 {
        field(ui, "By", |ui| widgets::drop_down_of_width(ui, "Worker", &mut form.worker, &form.workers, 260.0));
    }
    for (index, helper) in form.helpers.iter_mut().enumerate() {
        let name = format!("Helper {}", index + 1);
        field(ui, if index == 0 { "Helped by" } else { "and" }, |ui| {
            widgets::drop_down_of_width(ui, &name, helper, &form.workers, 260.0)
        });
    }
    field(ui, "On", |ui| widgets::drop_down_of_width(ui, "Machine", &mut form.machine, &form.machines, 260.0));
    field(ui, "Started", |ui| widgets::moment_field(ui, "Started", &clock, &mut form.start));
    if form.extent == Extent::Done {
        field(ui, "Ended", |ui| widgets::moment_field(ui, "Ended", &clock, &mut form.end));
        return;
    }
    let hint = "6 pieces, 40%, 1:30 left, or set up";
    field(ui, "How far", |ui| widgets::text_field(ui, "How far", &mut form.amount, hint, 248.0));
    if form.amount.trim().is_empty() {
        field(ui, "Or it will end", |ui| widgets::moment_field(ui, "Will end", &clock, &mut form.end));
    }
    field(ui, "", |ui| ui.checkbox(&mut form.is_put_aside, "Put aside: anyone may do the rest, later"));
}

/// `then` is what has to wait for the answer.
pub(super) fn ask_first(ui: &mut Ui, text: &str, then: &mut Option<Box<Message>>, scene: &mut Scene) {
    ui.heading("What has been done since the last update?");
    ui.label(text);
    footer(ui, |ui| {
        if confirm(ui, "Go through the checklist", true) {
            scene.send(TodayEvent::Show(View::Checklist));
        }
        if ui.button("Record it as filled in, and go on").clicked()
            && let Some(then) = then.take()
        {
            scene.send(TodayEvent::RecordAll(then));
        }
    });
}
