//! Dialogs that are mostly to be read.

use egui::Ui;

use super::parts::{close, confirm, footer};
use crate::app::state::files::Opened;
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets::{note, problems};
use crate::plant::finding::Findings;

const MOST_LINES: usize = 200;

pub(super) fn report(ui: &mut Ui, title: &str, lines: &[String], go_on: &mut Option<Box<Opened>>, scene: &mut Scene) {
    ui.heading(title);
    egui::ScrollArea::vertical().max_height(340.0).show(ui, |ui| {
        for line in lines.iter().take(MOST_LINES) {
            ui.add(egui::Label::new(line).selectable(true));
        }
        if lines.len() > MOST_LINES {
            note(ui, format!("And {} more.", lines.len() - MOST_LINES));
        }
    });
    footer(ui, |ui| {
        if go_on.is_none() {
            close(ui);
        } else if confirm(ui, "Open it as described", true)
            && let Some(opened) = go_on.take()
        {
            scene.send(Message::Opened(opened));
        }
    });
}

pub(super) fn blocked(ui: &mut Ui, findings: &Findings, scenario: Option<usize>, scene: &mut Scene) {
    ui.heading(if scenario.is_some() { "This scenario cannot be planned yet" } else { "This cannot be planned yet" });
    if let Some(first) = findings.errors().next() {
        ui.label(first.sentence());
    }
    note(ui, "Click a line to go to its cell.");
    let list = ui.allocate_ui(egui::vec2(ui.available_width(), 260.0), |ui| problems::list(ui, findings));
    if let Some(message) = list.inner {
        scene.send(Message::EditScenario(scenario));
        scene.send(message);
    }
    footer(ui, close);
}
