//! Opening a job list: what its columns are, then the shop's set-up, or for an open plant a preview of the changes.

mod changes;
mod columns;

use std::path::Path;

use egui::{Color32, Ui};

use super::parts::{cancel, confirm, footer, without_name};
use super::set_up;
use crate::app::state::files::Leave;
use crate::app::state::forms::job_list::{ListImport, ListStep, Stage};
use crate::app::state::message::{FormEvent, Message};
use crate::app::state::scene::Scene;
use crate::app::widgets;
use crate::app::widgets::theme::palette;
use crate::files::Hints;
use crate::plant::names::counted;

const MOST_ERRORS: usize = 50;

pub(super) fn show(ui: &mut Ui, import: &mut ListImport, scene: &mut Scene) {
    let name = import.file_name();
    let remarks = remarks(ui, import);
    match &mut import.stage {
        Stage::Columns => {
            if columns::show(ui, import, &remarks) {
                scene.send(FormEvent::List(ListStep::Reread));
            }
            footer(ui, |ui| columns_buttons(ui, import, scene));
        }
        Stage::SetUp(form) => {
            set_up::show(ui, form, scene);
            footer(ui, |ui| {
                scene.send_if(&widgets::primary(ui, None, "Plan the jobs"), FormEvent::List(ListStep::Plan));
                cancel(ui, "Cancel");
                scene.send_if(&ui.button("Back"), FormEvent::List(ListStep::Back));
            });
        }
        Stage::Changes(preview) => {
            ui.heading(format!("Update the jobs from {name}"));
            changes::show(ui, preview, &remarks);
            let mut overrules = import.list.overrules;
            if preview.update.is_behind
                && ui.checkbox(&mut overrules, "Go by the list where it shows less done").changed()
            {
                scene.send(FormEvent::List(ListStep::Overrule(overrules)));
            }
            let text = if preview.update.needs_set_up {
                "Update and set up…"
            } else if import.under_way.is_some() {
                "Update and go to Today"
            } else {
                "Update and plan"
            };
            footer(ui, |ui| {
                scene.send_if(&widgets::primary(ui, None, text), FormEvent::List(ListStep::Update { goes_on: true }));
                scene.send_if(&ui.button("Update only"), FormEvent::List(ListStep::Update { goes_on: false }));
                cancel(ui, "Cancel");
                scene.send_if(&ui.button("Check the columns"), FormEvent::List(ListStep::Back));
                open_instead(ui, import.source.as_deref(), scene);
            });
        }
    }
}

/// Errors, warnings and what is left out, each with its colour and without the file's name.
fn remarks(ui: &Ui, import: &ListImport) -> Vec<(Color32, String)> {
    let colours = palette(ui);
    let list = &import.list;
    let short = |text: &str| {
        without_name(text.strip_prefix(&import.sheet().label).or(text.strip_prefix(&import.file.label)).unwrap_or(text))
    };
    let mut lines: Vec<_> = list.errors.iter().take(MOST_ERRORS).map(|text| (colours.error, short(text))).collect();
    if list.errors.len() > MOST_ERRORS {
        lines.push((colours.error, format!("And {} more.", list.errors.len() - MOST_ERRORS)));
    }
    for text in import.file.remarks(import.sheet()).iter().chain(&list.warnings) {
        lines.push((colours.warning, short(text)));
    }
    lines.extend(import.omissions.iter().map(|text| (colours.muted, text.clone())));
    lines
}

fn columns_buttons(ui: &mut Ui, import: &ListImport, scene: &mut Scene) {
    let list = &import.list;
    let text = if list.errors.is_empty() {
        "Next".to_owned()
    } else if list.faulty_jobs.len() == 0 {
        "Go on without those rows".to_owned()
    } else {
        format!("Go on without {}", counted(list.faulty_jobs.len(), "job"))
    };
    if confirm(ui, &text, list.is_ready()) {
        scene.send(FormEvent::List(ListStep::Next));
    }
    if import.is_update {
        open_instead(ui, import.source.as_deref(), scene);
    }
    if list.questions.iter().any(|question| question.is_open) {
        ui.weak("Answer above to go on.");
    }
}

fn open_instead(ui: &mut Ui, source: Option<&Path>, scene: &mut Scene) {
    if let Some(path) = source
        && ui.button("Open as a new plant").clicked()
    {
        scene.send(Message::Leave(Leave::Open(path.to_owned(), Hints::default())));
    }
}
