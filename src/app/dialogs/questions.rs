//! Short questions about files, each answered with a button.

use std::path::Path;

use egui::Ui;

use super::parts::{cancel, close_with, confirm, footer, settle};
use crate::app::state::files::{Leave, Orphan, Purpose};
use crate::app::state::message::Message;
use crate::app::state::scene::Scene;
use crate::app::widgets::{self, note};
use crate::files::Hints;
use crate::plant::values::Doubt;

pub(super) fn unsaved(ui: &mut Ui, leave: &Leave, scene: &mut Scene) {
    let is_for_newer_version = scene.session.document.file.as_ref().is_some_and(|file| {
        scene.session.company.has_saved_over(file) && matches!(leave, Leave::Open(path, _) if *path == file.path)
    });
    if is_for_newer_version {
        return unsaved_beside_newer(ui, leave, scene);
    }
    ui.heading(format!("Save the changes to {}?", scene.session.document.name()));
    note(ui, "If you do not, they are lost.");
    footer(ui, |ui| {
        if confirm(ui, "Save", true) {
            scene.send(Message::SaveThen(Some(leave.clone())));
        }
        scene.send_if(&ui.button("Don't save"), Message::LeaveNow(leave.clone()));
    });
}

/// A plain Save would go over the very version that was asked for.
fn unsaved_beside_newer(ui: &mut Ui, leave: &Leave, scene: &mut Scene) {
    ui.heading("Keep your own changes in a copy?");
    ui.label("The newer version does not have them, and the two cannot be merged.");
    footer(ui, |ui| {
        if confirm(ui, "Save a copy…", true) {
            scene.send(Message::Choose(Purpose::SaveAs(Some(leave.clone()))));
        }
        scene.send_if(&ui.button("Don't save"), Message::LeaveNow(leave.clone()));
    });
}

pub(super) fn changed_on_disk(ui: &mut Ui, path: &Path, then: Option<&Leave>, scene: &mut Scene) {
    ui.heading("The file has changed on disk");
    let others = scene.session.company.headline().map(|headline| format!(" {headline}.")).unwrap_or_default();
    ui.label(format!("Someone has saved {} since you last opened or saved it.{others}", path.display()));
    ui.label(
        "If you overwrite it, their changes are no longer in the plant. Their version is kept as a file beside it.",
    );
    footer(ui, |ui| {
        if confirm(ui, "Save a copy…", true) {
            scene.send(Message::Choose(Purpose::SaveAs(then.cloned())));
        }
        scene.send_if(&ui.button("Overwrite it"), Message::SaveOver(path.to_owned(), then.cloned()));
    });
}

pub(super) fn also_open(ui: &mut Ui, scene: &mut Scene) {
    let company = &scene.session.company;
    let (Some(headline), Some(first)) = (company.headline(), company.others.first()) else { return ui.close() };
    ui.heading(headline);
    if let Some(since) = jiff::Timestamp::from_second(first.since).ok().filter(|_| first.since > 0) {
        note(ui, since.to_zoned(jiff::tz::TimeZone::system()).strftime("Since %A %-d %B, %H:%M.").to_string());
    }
    ui.label(
        "You can look at it and print it. If you both change it, the changes cannot be merged: whoever saves second \
         has to choose one version.",
    );
    footer(ui, |ui| {
        close_with(ui, "Keep it open");
        scene.send_if(&ui.button("Work on a copy…"), Message::Choose(Purpose::SaveAs(None)));
        scene.send_if(&ui.button("Close it"), Message::Leave(Leave::Close));
    });
}

pub(super) fn replace(ui: &mut Ui, purpose: &Purpose, path: &Path, scene: &mut Scene) {
    ui.heading("Replace what is there?");
    ui.label(match purpose {
        Purpose::Tables => format!("{} has a plant's tables already. Other files there stay.", path.display()),
        _ => format!("{} exists already.", path.display()),
    });
    if footer(ui, |ui| confirm(ui, "Replace", true)) {
        scene.send(Message::Chosen(purpose.clone(), path.to_owned()));
    }
}

pub(super) fn restore(ui: &mut Ui, orphan: &Orphan, scene: &mut Scene) {
    ui.heading("Restore unsaved work?");
    let written = orphan.written.and_then(|time| jiff::Zoned::try_from(time).ok());
    let when = written.map(|time| time.strftime(", as of %A %-d %B, %H:%M").to_string()).unwrap_or_default();
    ui.label(format!("Tarpan was shut down before you saved. It kept your changes to {}{when}.", orphan.name));
    footer(ui, |ui| {
        scene.send_if(&widgets::primary(ui, None, "Restore"), Message::Restore(orphan.copy.clone()));
        cancel(ui, "Ask me next time");
        scene.send_if(&ui.button("Discard them"), Message::DiscardOrphan(orphan.copy.clone()));
    });
}

pub(super) fn doubt(ui: &mut Ui, path: &Path, mut hints: Hints, doubt: Doubt, example: &str, scene: &mut Scene) {
    ui.heading(match doubt {
        Doubt::DateOrder => "Does the day or the month come first?",
        Doubt::DecimalMark => "Which is the decimal mark?",
        Doubt::UrgentEnd => "Which priority is the most urgent?",
    });
    ui.label(example);
    footer(ui, |ui| {
        if settle(ui, doubt, &mut hints.conventions) {
            scene.send(Message::Reopen(path.to_owned(), hints));
        }
        cancel(ui, "Cancel");
    });
}

pub(super) fn where_to(ui: &mut Ui, path: &Path, scene: &mut Scene) {
    ui.heading("This is a job list");
    ui.label(format!("It can become a plant of its own, or its jobs can go into {}.", scene.session.document.name()));
    footer(ui, |ui| {
        if confirm(ui, "Open as a new plant", true) {
            scene.send(Message::Leave(Leave::Open(path.to_owned(), Hints::default())));
        }
        scene.send_if(&ui.button("Update this plant's jobs"), Message::Chosen(Purpose::UpdateJobs, path.to_owned()));
    });
}
