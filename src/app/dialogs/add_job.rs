//! One job and its steps in one form.

use egui::{Response, Ui};
use egui_material_icons::icons::{ICON_CLOSE, ICON_EXPAND_MORE};

use super::parts::{confirm, footer};
use crate::app::state::forms::add_job::{AddJob, STEP_CELLS, StepCell, is_begun};
use crate::app::state::message::FormEvent;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, field, focus_and_select, note, strong};
use crate::plant::Text;
use crate::plant::names::{fold, in_words, nearest};
use crate::plant::schema::{Kind, TableId, col};
use crate::plant::typing::understood;

fn edit(ui: &mut Ui, name: &str, cell: &mut Text, hint: &str, width: f32) -> Response {
    let mut text = cell.to_string();
    let response = widgets::text_field(ui, name, &mut text, hint, width);
    *cell = text.into();
    response
}

pub(super) fn show(ui: &mut Ui, form: &mut AddJob, scene: &mut Scene) {
    if form.answer.is_some() {
        return super::quote::show(ui, form, scene);
    }
    ui.heading(if form.is_enquiry { "When could we deliver?" } else { "Add a job" });
    widgets::form(ui, "job", |ui| show_job(ui, form));
    ui.horizontal(|ui| {
        strong(ui, "Steps");
        if form.copied > 0 && form.plant.has_job_list() {
            ui.weak("Check that all are here: a step that was finished before the job was first listed is not.");
        }
    });
    if form.job.steps.last().is_none_or(|step| is_begun(step)) {
        form.job.steps.push(vec![Text::default(); TableId::Routes.columns().len()]);
    }
    let height = (ui.content_rect().height() - 510.0).max(100.0);
    let area = egui::ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height.min(32.0 * (form.job.steps.len() + 1) as f32));
    let meaning = area
        .show(ui, |ui| {
            egui::Grid::new("steps").spacing([6.0, 4.0]).min_col_width(10.0).show(ui, |ui| show_steps(ui, form)).inner
        })
        .inner;
    let cleaned = form.cleaned();
    let new_names = cleaned.as_ref().map(|job| form.new_names(job)).unwrap_or_default();
    let mut added = String::new();
    if new_names.len() > 0 {
        added =
            format!("New to this plant, and added with the job: {}.", in_words(&new_names.iter().collect::<Vec<_>>()));
    }
    let line = [meaning, cleaned.as_ref().err().cloned()];
    note(ui, format!("{} ", line.into_iter().flatten().collect::<Vec<_>>().join("  ·  ")));
    ui.horizontal(|ui| {
        ui.colored_label(palette(ui).warning, added);
        offer_known_processes(ui, form);
    });
    if footer(ui, |ui| confirm(ui, if form.is_enquiry { "Find a date" } else { "Add the job" }, cleaned.is_ok())) {
        scene.send(FormEvent::Confirmed);
    }
}

/// A button for each unknown process that looks like a known one, or is part of its name.
fn offer_known_processes(ui: &mut Ui, form: &mut AddJob) {
    let in_the_shop = form.job.steps.iter_mut().filter(|step| step[col::routes::DAYS_AWAY].is_empty());
    for cell in in_the_shop.map(|step| &mut step[col::routes::PROCESS]) {
        let typed = fold(cell);
        let containing = || form.processes.iter().find(|name| typed.len() > 2 && fold(name).contains(typed.as_str()));
        if form.processes.find(cell).is_none()
            && let Some(meant) = nearest(cell, form.processes.iter()).or_else(containing)
            && ui.button(format!("{cell}: did you mean {meant}?")).clicked()
        {
            *cell = meant.into();
        }
    }
}

fn show_job(ui: &mut Ui, form: &mut AddJob) {
    use col::orders::*;
    let label = if form.is_enquiry { "Product" } else { "Copy from" };
    if form.earlier.len() > 1
        && field(ui, label, |ui| widgets::drop_down_of_width(ui, label, &mut form.copied, &form.earlier, 252.0))
    {
        form.take_over_copy();
    }
    if let Some(doubt) = form.job.doubt(&form.plant) {
        field(ui, "", |ui| ui.colored_label(palette(ui).warning, doubt));
    }
    let due = if form.is_enquiry { "Wanted by" } else { "Due" };
    let order = &mut form.job.order;
    field(ui, "Job", |ui| {
        let response = edit(ui, "Job", &mut order[ORDER], "", 240.0);
        focus_and_select(ui, &response, &order[ORDER], &mut form.is_new);
    });
    field(ui, "Part", |ui| edit(ui, "Part", &mut order[PRODUCT], "What is made", 240.0));
    field(ui, "Customer", |ui| edit(ui, "Customer", &mut order[CUSTOMER], "", 240.0));
    field(ui, "Quantity", |ui| edit(ui, "Quantity", &mut order[QUANTITY], "1", 80.0));
    field(ui, due, |ui| {
        edit(ui, due, &mut order[DUE], "Fri, 22/12 or 23 Dec 14:00", 240.0);
        match understood(Kind::Moment, &order[DUE], form.habits) {
            Some(Ok(meaning)) => {
                ui.weak(meaning);
            }
            Some(Err(fault)) => {
                ui.colored_label(palette(ui).warning, fault);
            }
            None => {}
        }
    });
}

/// Returns what the time that is being typed has been understood as.
fn show_steps(ui: &mut Ui, form: &mut AddJob) -> Option<String> {
    ui.label("");
    for cell in STEP_CELLS {
        ui.weak(cell.heading);
    }
    ui.end_row();
    let focus = form.next_focus.take();
    let mut meaning = None;
    let mut removed = None;
    let processes: Vec<&str> = form.processes.iter().collect();
    for (index, step) in form.job.steps.iter_mut().enumerate() {
        ui.weak((index + 1).to_string());
        let is_timed = form.timed.find(&step[col::routes::PROCESS]).is_some();
        for StepCell { column, heading, hint, width } in STEP_CELLS {
            ui.horizontal(|ui| {
                ui.set_min_width(width + 14.0);
                let hint = if column == col::routes::MINUTES && is_timed {
                    "as in Times"
                } else if index == 0 {
                    hint
                } else {
                    ""
                };
                let response = edit(ui, &format!("{heading} of step {}", index + 1), &mut step[column], hint, width);
                if column == col::routes::PROCESS && focus == Some(index) {
                    response.request_focus();
                    response.scroll_to_me(None);
                }
                // Enter leads to the next step, or from a blank one out of the fields, to add the job.
                if widgets::take_enter(ui, &response) {
                    form.next_focus = is_begun(step).then_some(index + 1);
                } else if response.has_focus() {
                    meaning = understood(TableId::Routes.kind(column), &step[column], form.habits)
                        .map(|said| said.unwrap_or_else(|fault| fault));
                }
                if column == col::routes::PROCESS && !processes.is_empty() {
                    let button = ui.add(egui::Button::new(ICON_EXPAND_MORE.codepoint).sense(egui::Sense::CLICK));
                    let picked = egui::Popup::menu(&button).show(|ui| {
                        widgets::keep_in_front(ui, button.layer_id);
                        widgets::long_list(ui, &processes, None)
                    });
                    button.accessible_name(format!("Choose the process of step {}", index + 1));
                    if let Some(picked) = picked.and_then(|menu| menu.inner) {
                        step[column] = processes[picked].into();
                    }
                }
            });
        }
        if is_begun(step) {
            let button = egui::Button::new(ICON_CLOSE.codepoint).frame_when_inactive(false).sense(egui::Sense::CLICK);
            if ui.add(button).accessible_name(format!("Remove step {}", index + 1)).clicked() {
                removed = Some(index);
            }
        }
        ui.end_row();
    }
    if let Some(index) = removed {
        form.job.remove_step(index);
    }
    meaning
}
