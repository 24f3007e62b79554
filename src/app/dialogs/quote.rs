//! The answer to "When could we deliver?": a date that spares the other orders, and those that do not.

use egui::{RichText, Ui};

use super::parts::{cancel, footer, show_remarks};
use crate::app::state::forms::add_job::{AddJob, Answer};
use crate::app::state::message::FormEvent;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, note, strong};
use crate::plant::clock::{Seconds, duration, grouped};
use crate::plant::names::counted;
use crate::search::squeeze::Priority;
use crate::today::quote::{Offer, Quote};

pub(super) fn show(ui: &mut Ui, form: &mut AddJob, scene: &mut Scene) {
    ui.heading("When could we deliver?");
    match &form.answer {
        Some(Answer::Given(quote)) => show_quote(ui, quote, scene),
        Some(Answer::Refused(faults)) => {
            strong(ui, "The job cannot be planned");
            let lines: Vec<_> = faults.iter().map(|fault| (palette(ui).error, fault.clone())).collect();
            egui::ScrollArea::vertical().max_height(240.0).show(ui, |ui| show_remarks(ui, &lines));
        }
        _ => _ = note(ui, "Fitting it into the plan…"),
    }
    footer(ui, |ui| {
        cancel(ui, "Close");
        if ui.add_enabled(scene.job.is_none(), egui::Button::new("Change the job")).clicked() {
            form.answer = None;
        }
    });
}

fn show_quote(ui: &mut Ui, quote: &Quote, scene: &mut Scene) {
    if let Some(order) = quote.new_order() {
        ui.label(format!("{}: {} × {}", order.name, grouped(order.quantity), order.product));
    }
    if let Some(caveat) = &quote.caveat {
        ui.colored_label(palette(ui).warning, caveat);
    }
    let mut priorities = vec![Priority::Sparing, Priority::InTime, Priority::First];
    priorities.retain(|&priority| priority != Priority::InTime || quote.in_time.is_some());
    ui.columns(priorities.len(), |columns| {
        for (ui, &priority) in columns.iter_mut().zip(&priorities) {
            let card = widgets::card(ui).stroke(egui::Stroke::new(1.0, palette(ui).line));
            card.show(ui, |ui| {
                ui.take_available_width();
                ui.set_min_height(240.0);
                ui.vertical(|ui| show_offer(ui, quote, priority, scene));
            });
        }
    });
    if quote.sparing.safe.is_none() {
        note(
            ui,
            "These dates take your times as exact. For a safe date, say how exact they are under Plant, Settings.",
        );
    }
}

fn show_offer(ui: &mut Ui, quote: &Quote, priority: Priority, scene: &mut Scene) {
    let (offer, colours) = (quote.offer(priority), palette(ui));
    let (title, action) = match priority {
        Priority::Sparing => ("With no new lateness", "Add it for this date"),
        Priority::InTime => ("By the date wanted", "Add it in time"),
        Priority::First => ("If it goes first", "Add it, and put it first"),
    };
    strong(ui, title);
    if priority == Priority::First && quote.first.is_none() {
        note(ui, "That would make it no sooner.");
        return;
    }
    show_dates(ui, offer, quote.wanted);
    let button = if priority == Priority::Sparing { widgets::primary(ui, None, action) } else { ui.button(action) };
    scene.send_if(&button, FormEvent::Accept(priority));
    if !offer.sufferers.is_empty() {
        strong(ui, format!("{} would suffer", counted(offer.sufferers.len(), "order")));
    } else if priority == Priority::Sparing {
        note(ui, "Other work may move, but no order becomes late, or later if it is late already.");
    } else {
        note(ui, "No order is planned late for it, but others have less to spare.");
    }
    let mut lines: Vec<_> = offer.sufferers.iter().map(|sufferer| (colours.error, sufferer.sentence())).collect();
    lines.extend(offer.less_sure.iter().map(|sentence| (colours.warning, sentence.clone())));
    egui::ScrollArea::vertical().id_salt(title).max_height(130.0).show(ui, |ui| show_remarks(ui, &lines));
}

fn show_dates(ui: &mut Ui, offer: &Offer, wanted: Option<Seconds>) {
    let (clock, colours) = (offer.clock(), palette(ui));
    ui.label(RichText::new(format!("Ready {}", clock.show(offer.ready))).font(theme::bold(19.0)));
    if let Some(safe) = offer.safe {
        ui.label(format!("Safe to promise: {} (nine times in ten)", clock.show(safe)));
    }
    if let Some(wanted) = wanted {
        let (colour, verdict) = match offer.ready - wanted {
            ..=0 if offer.safe > Some(wanted) => (colours.warning, "Only just in time".to_owned()),
            ..=0 => (colours.good, "In time".to_owned()),
            late => (colours.error, format!("{} too late", duration(late))),
        };
        ui.colored_label(colour, format!("{verdict} for {}.", clock.show_due(wanted)));
    }
    if let Some(due) = offer.due().filter(|&due| Some(due) != wanted) {
        note(ui, format!("It will be due {}.", clock.show_due(due)));
    }
}
