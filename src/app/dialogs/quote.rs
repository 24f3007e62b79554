//! The answer to "When could we deliver?": one date that spares the other orders, and one that does not.

use egui::{RichText, Ui};

use super::parts::{cancel, footer, show_remarks};
use crate::app::state::forms::add_job::{AddJob, Answer};
use crate::app::state::message::FormEvent;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, note, strong};
use crate::plant::clock::{duration, grouped};
use crate::plant::names::counted;
use crate::search::squeeze::Priority;
use crate::today::quote::Quote;

pub(super) fn show(ui: &mut Ui, form: &mut AddJob, scene: &mut Scene) {
    ui.heading("When could we deliver?");
    match &form.answer {
        Some(Answer::Given(quote)) => show_quote(ui, quote, form.job.has_due_date(), scene),
        Some(Answer::Refused(faults)) => {
            strong(ui, "The job cannot be planned");
            let lines: Vec<_> = faults.iter().map(|fault| (palette(ui).error, fault.clone())).collect();
            show_remarks(ui, &lines, 240.0);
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

fn show_quote(ui: &mut Ui, quote: &Quote, is_wanted_by: bool, scene: &mut Scene) {
    if let Some(order) = quote.new_order() {
        ui.label(format!("{}: {} × {}", order.name, grouped(order.quantity), order.product));
    }
    if let Some(caveat) = &quote.caveat {
        ui.colored_label(palette(ui).warning, caveat);
    }
    ui.columns(2, |columns| {
        for (ui, priority) in columns.iter_mut().zip([Priority::Sparing, Priority::First]) {
            let card = widgets::card(ui).stroke(egui::Stroke::new(1.0, palette(ui).line));
            card.show(ui, |ui| {
                ui.take_available_width();
                ui.set_min_height(240.0);
                ui.vertical(|ui| show_offer(ui, quote, priority, is_wanted_by, scene));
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

fn show_offer(ui: &mut Ui, quote: &Quote, priority: Priority, is_wanted_by: bool, scene: &mut Scene) {
    let (offer, colours, goes_first) = (quote.offer(priority), palette(ui), priority == Priority::First);
    let clock = offer.clock();
    strong(ui, if goes_first { "If it goes first" } else { "With no other order late or later" });
    if goes_first && quote.first.is_none() {
        note(ui, "That would make it no sooner.");
        return;
    }
    ui.label(RichText::new(format!("Ready {}", clock.show(offer.ready))).font(theme::bold(19.0)));
    if let Some(safe) = offer.safe {
        ui.label(format!("Safe to promise: {}", clock.show(safe)))
            .on_hover_text("It is ready by then nine times in ten.");
    }
    if let Some(due) = offer.due() {
        match offer.ready - due {
            _ if !is_wanted_by => note(ui, format!("It will be due {}.", clock.show_due(due))),
            ..=0 => ui.colored_label(colours.good, format!("In time for {}.", clock.show_due(due))),
            late => {
                ui.colored_label(colours.error, format!("{} too late for {}.", duration(late), clock.show_due(due)))
            }
        };
    }
    let button = if goes_first {
        ui.button("Add it, and put it first")
    } else {
        widgets::primary(ui, None, "Add it for this date")
    };
    scene.send_if(&button, FormEvent::Accept(priority));
    if goes_first && offer.sufferers.is_empty() {
        note(ui, "No order is planned late for it, but others have less to spare.");
    } else if goes_first {
        strong(ui, format!("{} would suffer", counted(offer.sufferers.len(), "order")));
        let lines: Vec<_> = offer.sufferers.iter().map(|sufferer| (colours.error, sufferer.sentence())).collect();
        show_remarks(ui, &lines, 130.0);
    }
}
