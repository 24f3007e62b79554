//! Opening a job list: what its columns are, then the shop's set-up, or for an open plant a preview of the changes.

mod account;
mod changes;
mod columns;
mod questions;

use egui::{Color32, Ui};

use super::parts::{cancel, confirm, footer};
use super::set_up;
use crate::app::state::forms::job_list::{ListImport, ListStep, Stage};
use crate::app::state::message::FormEvent;
use crate::app::state::scene::Scene;
use crate::app::widgets;
use crate::app::widgets::theme::palette;
use crate::files::job_list::JobList;
use crate::plant::finding::Severity;
use crate::plant::names::counted;

const MOST_REMARKS: usize = 80;

pub(super) fn show(ui: &mut Ui, import: &mut ListImport, scene: &mut Scene) {
    let name = import.file_name();
    let remarks = coloured_remarks(ui, import);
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
                let plan = ui
                    .add_enabled_ui(form.obstacle().is_none(), |ui| widgets::primary(ui, None, "Plan the jobs"))
                    .inner;
                scene.send_if(&plan, FormEvent::List(ListStep::Plan));
                cancel(ui, "Cancel");
                scene.send_if(&ui.button("Back"), FormEvent::List(ListStep::Back));
            });
        }
        Stage::Changes(preview) => {
            ui.heading(format!("Update the jobs from {name}"));
            let is_answered = changes::ask_about_finished_steps(ui, &mut import.list, preview);
            let is_open = preview.awaits_an_answer(&import.list);
            let JobList { account, choices, .. } = &mut import.list;
            if is_answered
                | changes::show(ui, preview, choices, &remarks, |ui| account::show(ui, account, &import.by_centre))
            {
                scene.send(FormEvent::List(ListStep::Choose));
            }
            let text = if preview.update.as_ref().is_some_and(|update| update.needs_set_up) {
                "Update and set up…"
            } else if import.under_way.is_some() {
                "Update and go to Today"
            } else {
                "Update and plan"
            };
            footer(ui, |ui| {
                ui.add_enabled_ui(!is_open, |ui| {
                    scene.send_if(
                        &widgets::primary(ui, None, text),
                        FormEvent::List(ListStep::Update { goes_on: true }),
                    );
                    scene.send_if(&ui.button("Update only"), FormEvent::List(ListStep::Update { goes_on: false }));
                });
                cancel(ui, "Cancel");
                scene.send_if(&ui.button("Check the columns"), FormEvent::List(ListStep::Back));
                open_instead(ui, scene);
            });
        }
    }
}

fn coloured_remarks(ui: &Ui, import: &ListImport) -> Vec<(Color32, String)> {
    let colour = |severity: &Option<Severity>| match severity {
        Some(Severity::Error) => palette(ui).error,
        Some(Severity::Warning) => palette(ui).warning,
        None => palette(ui).muted,
    };
    import.remarks.iter().take(MOST_REMARKS).map(|(severity, text)| (colour(severity), text.clone())).collect()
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
    let open = list.open_questions().count();
    if list.open_questions().filter(|question| question.topic.figure().is_none()).count() > 1 {
        scene.send_if(&ui.button("Take the suggestions"), FormEvent::List(ListStep::TakeSuggestions));
    }
    let second = ui
        .button("Add a second file…")
        .on_hover_text("For a list whose routings or machine speeds come in a file of their own");
    scene.send_if(&second, FormEvent::List(ListStep::ChooseSecondFile));
    if import.is_update {
        open_instead(ui, scene);
    }
    if open > 0 {
        ui.weak(format!("{} to answer before going on.", counted(open, "question")));
    }
}

fn open_instead(ui: &mut Ui, scene: &mut Scene) {
    scene.send_if(&ui.button("Open as a new plant"), FormEvent::List(ListStep::OpenAsNew));
}
