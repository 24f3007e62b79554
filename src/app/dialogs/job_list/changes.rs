//! What a fresh job list would change in the open plant, with a tick for each job.

use egui::{Color32, RichText, Ui, vec2};

use crate::app::dialogs::parts::show_remarks;
use crate::app::state::forms::job_list::Preview;
use crate::app::widgets::theme::{ROW, palette};
use crate::app::widgets::{self, note, strong};
use crate::files::job_list::JobList;
use crate::files::job_list::question::Topic;
use crate::plant::Text;
use crate::plant::jobs::Choices;
use crate::plant::jobs::update::Fate;
use crate::plant::names::fold;

/// Returns whether the planner has changed a choice.
pub(super) fn show(
    ui: &mut Ui,
    preview: &mut Preview,
    choices: &mut Choices,
    remarks: &[(Color32, String)],
    account: impl FnOnce(&mut Ui),
) -> bool {
    let before = (choices.clone(), preview.unticked.len(), preview.start);
    strong(
        ui,
        preview.update.as_ref().map_or("Comparing the list with the plant…".to_owned(), |update| update.summary()),
    );
    note(
        ui,
        "Machines, workers, hours and pins stay, and jobs that leave go into the history. Untick a job to leave it as it is now.",
    );
    let height = (ui.content_rect().height() - 480.0).clamp(3.0 * ROW, 480.0);
    ui.allocate_ui(vec2(ui.available_width(), height), |ui| {
        widgets::list(ui, "changes", preview.rows.len(), |ui, index| show_change(ui, preview, choices, index));
    });
    let Some(update) = &preview.update else { return false };
    let colour = palette(ui).warning;
    let lines: Vec<_> =
        update.remarks.iter().map(|text| (colour, text.clone())).chain(remarks.iter().cloned()).collect();
    egui::ScrollArea::vertical().id_salt("remarks").max_height(200.0).auto_shrink([false, true]).show(ui, |ui| {
        for twin in &update.twins {
            let text = format!("{} is the job that was added by hand as {}: merge the two", twin.listed, twin.typed);
            let mut is_merged = choices.merges.contains(twin);
            if ui.checkbox(&mut is_merged, RichText::new(text).color(colour)).changed() {
                choices.merges.retain(|other| other != twin);
                choices.merges.extend(is_merged.then(|| twin.clone()));
            }
        }
        show_remarks(ui, &lines);
        account(ui);
    });
    if let Some(start) = &mut preview.start {
        ui.horizontal(|ui| {
            ui.label("Plan from");
            widgets::moment_field(ui, "Plan from", &preview.clock, start);
        });
    }
    if update.is_behind {
        ui.checkbox(&mut choices.overrules, "Go by the list where it shows less done");
    }
    before != (choices.clone(), preview.unticked.len(), preview.start)
}

/// Asks what it means that a list without work done still shows steps that the plan has finished. Returns whether the
/// answer has changed.
pub(super) fn ask_about_finished_steps(ui: &mut Ui, list: &mut JobList, preview: &Preview) -> bool {
    let given = list.settled.get(Topic::DropsSteps, "").map(Text::from);
    if !list.may_list_whole_jobs() || !(preview.has_jobs_behind() || given.as_deref() == Some("no")) {
        return false;
    }
    let choices = Topic::DropsSteps.choices();
    let options: Vec<_> = choices.iter().map(|choice| (Some(choice.value.as_str()), choice.label.as_str())).collect();
    let mut answer = given.as_deref();
    ui.horizontal(|ui| {
        strong(ui, "The list has no column for work done. Does a step drop off it once it is finished?");
        widgets::choice(ui, &mut answer, &options);
    });
    if let Some(answer) = answer {
        list.settled.keep(Topic::DropsSteps, "", answer);
    }
    answer != given.as_deref()
}

fn show_change(ui: &mut Ui, preview: &mut Preview, choices: &mut Choices, index: usize) {
    let change = &preview.rows[index];
    let colours = palette(ui);
    let (fate, colour) = match change.fate {
        Fate::New => ("New", colours.good),
        Fate::Changed => ("Changed", colours.warning),
        Fate::Progressed => ("Progress", colours.good),
        Fate::Behind => ("Behind", colours.warning),
        Fate::Finished => ("Finished", colours.good),
        Fate::Delivered => ("Delivered", colours.warning),
        Fate::Cancelled => ("Cancelled", colours.error),
        Fate::Vanished => ("No longer listed", colours.error),
    };
    ui.horizontal(|ui| {
        ui.set_height(ROW);
        let key = fold(&change.job);
        let mut is_ticked = !preview.unticked.contains(&key);
        let tick = ui.checkbox(&mut is_ticked, RichText::new("")).accessible_name(format!("Update {}", change.job));
        if tick.changed() && !preview.unticked.remove(&key) {
            preview.unticked.insert(key);
        }
        let other_fate = |ui: &mut Ui| {
            let is_delivered = change.fate == Fate::Delivered;
            let text = if is_delivered { "Not delivered" } else { "It was delivered" };
            let hint = "A job that leaves the list after it was begun, or was to have been, counts as delivered";
            if (is_delivered || change.fate == Fate::Vanished)
                && ui.button(text).accessible_name(format!("{}: {text}", change.job)).on_hover_text(hint).clicked()
            {
                choices.deliveries.retain(|(job, _)| *job != change.job);
                choices.deliveries.push((change.job.clone(), !is_delivered));
            }
        };
        widgets::right_then_rest(ui, other_fate, |ui| {
            let cells = [(fate, colour), (change.job.as_str(), colours.text), (&change.details, colours.muted)];
            widgets::list_row(
                ui,
                &cells,
                &[130.0, 150.0, ui.available_width() - 280.0],
                3,
                false,
                egui::Sense::hover(),
            );
        });
    });
}
