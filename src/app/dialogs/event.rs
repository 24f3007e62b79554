//! Short forms for the common changes to a plant, in a scenario or as today's events.

use egui::{DragValue, Ui};

use super::parts::{confirm, footer};
use crate::app::state::forms::event::{Event, EventForm};
use crate::app::state::message::FormEvent;
use crate::app::state::scene::Scene;
use crate::app::widgets::{self, field, note};
use crate::plant::names::in_words;
use crate::whatif::training::DEFAULT_MARGIN;

pub(super) fn show(ui: &mut Ui, form: &mut EventForm, scene: &mut Scene) {
    ui.heading(form.event.label().trim_end_matches('…'));
    let before = form.answers.clone();
    widgets::form(ui, "event", |ui| fields(ui, form));
    if form.answers != before {
        scene.send(FormEvent::Changed);
    }
    if form.event == Event::RushOrder {
        ui.label(format!("Steps: {}", form.route));
        if let Some(doubt) = &form.doubt {
            ui.colored_label(widgets::theme::palette(ui).warning, doubt);
        }
        note(ui, "It goes ahead of ordinary orders where that keeps it on time. For a new part, use Add job.");
    } else if form.event == Event::GrantSkill {
        let mut text = format!("The suggested time is {DEFAULT_MARGIN}% above the slowest colleague's.");
        if !form.permissions.is_empty() {
            text += &format!(" They also learn to run {}.", in_words(&form.permissions));
        }
        note(ui, text);
    }
    widgets::fault(ui, form.fault.as_deref());
    // The key or click that ends a field may also mend the fault, which is known only a frame later. So Apply always
    // takes the focus and the click, and confirming a form that is still at fault does nothing.
    if footer(ui, |ui| confirm(ui, "Apply", true)) {
        scene.send(FormEvent::Confirmed);
    }
}

fn fields(ui: &mut Ui, form: &mut EventForm) {
    let label = match form.event {
        Event::Breakdown => "Machine",
        Event::AddLike => "Just like",
        Event::RushOrder => "Product",
        Event::CancelOrder | Event::Hold | Event::Release => "Order",
        _ => "Who",
    };
    let answers = &mut form.answers;
    field(ui, label, |ui| widgets::drop_down_of_width(ui, label, &mut answers.choice.subject, &form.labels, 260.0));
    if form.event.is_about_a_skill() {
        field(ui, "Process", |ui| widgets::drop_down(ui, "Process", &mut answers.choice.process, &form.processes));
    }
    let clock = form.plant.clock();
    match form.event {
        Event::GrantSkill => {
            let label = if answers.text.ends_with(['%', 'x']) { "Time needed" } else { "Minutes a piece" };
            field(ui, label, |ui| widgets::text_field(ui, "Minutes a piece", &mut answers.text, "", 80.0));
        }
        Event::AddLike => {
            field(ui, "Name", |ui| widgets::text_field(ui, "Name", &mut answers.text, "", 160.0));
        }
        Event::Absence | Event::Breakdown | Event::Overtime => {
            field(ui, "From", |ui| widgets::moment_field(ui, "From", &clock, &mut answers.from));
            field(ui, "Until", |ui| widgets::moment_field(ui, "Until", &clock, &mut answers.until));
        }
        Event::RushOrder => {
            field(ui, "Name", |ui| widgets::text_field(ui, "Name", &mut answers.text, "", 160.0));
            field(ui, "Quantity", |ui| {
                ui.add(DragValue::new(&mut answers.quantity).range(1..=1_000_000)).accessible_name("Quantity")
            });
            field(ui, "Customer", |ui| widgets::text_field(ui, "Customer", &mut answers.customer, "", 160.0));
            field(ui, "Due", |ui| widgets::moment_field(ui, "Due", &clock, &mut answers.until));
        }
        Event::Hold => {
            field(ui, "Reason", |ui| widgets::text_field(ui, "Reason", &mut answers.text, "On hold", 260.0));
        }
        Event::RemoveSkill | Event::CancelOrder | Event::Release => {}
    }
}
