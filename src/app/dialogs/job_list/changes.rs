//! What a fresh job list would change in the open plant, with a tick for each job.

use egui::{Color32, RichText, Ui, vec2};

use crate::app::dialogs::parts::show_remarks;
use crate::app::state::forms::job_list::Preview;
use crate::app::widgets::theme::{ROW, palette};
use crate::app::widgets::{self, note, strong};
use crate::plant::jobs::update::Fate;
use crate::plant::names::fold;

pub(super) fn show(ui: &mut Ui, preview: &mut Preview, remarks: &[(Color32, String)], account: impl FnOnce(&mut Ui)) {
    strong(ui, preview.update.summary());
    note(
        ui,
        "Machines, workers, hours and pins stay, and jobs that leave go into the history. Untick a job to leave it as it is now.",
    );
    let height = (ui.content_rect().height() - 480.0).clamp(3.0 * ROW, 480.0);
    ui.allocate_ui(vec2(ui.available_width(), height), |ui| {
        widgets::list(ui, "changes", preview.update.changes.len(), |ui, index| show_change(ui, preview, index));
    });
    let colour = palette(ui).warning;
    let lines: Vec<_> =
        preview.update.remarks.iter().map(|text| (colour, text.clone())).chain(remarks.iter().cloned()).collect();
    egui::ScrollArea::vertical().id_salt("remarks").max_height(200.0).auto_shrink([false, true]).show(ui, |ui| {
        show_remarks(ui, &lines);
        account(ui);
    });
    if let Some(start) = &mut preview.start {
        ui.horizontal(|ui| {
            ui.label("Plan from");
            widgets::moment_field(ui, "Plan from", &preview.clock, start);
        });
    }
}

fn show_change(ui: &mut Ui, preview: &mut Preview, index: usize) {
    let change = &preview.update.changes[index];
    let colours = palette(ui);
    let (fate, colour) = match change.fate {
        Fate::New => ("New", colours.good),
        Fate::Changed => ("Changed", colours.warning),
        Fate::Progressed => ("Progress", colours.good),
        Fate::Finished => ("Finished", colours.good),
        Fate::Cancelled => ("Cancelled", colours.error),
        Fate::Vanished => ("No longer listed", colours.error),
    };
    ui.horizontal(|ui| {
        ui.set_height(ROW);
        let key = fold(&change.job);
        let mut is_ticked = !preview.unticked.contains(&key);
        let tick = ui.checkbox(&mut is_ticked, RichText::new("")).accessible_name(format!("Update {}", change.job));
        if tick.changed() {
            if is_ticked {
                preview.unticked.remove(&key);
            } else {
                preview.unticked.insert(key);
            }
        }
        let cells = [(fate, colour), (change.job.as_str(), colours.text), (&change.details, colours.muted)];
        widgets::list_row(ui, &cells, &[130.0, 150.0, ui.available_width() - 280.0], 3, false, egui::Sense::hover());
    });
}
