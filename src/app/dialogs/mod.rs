//! Questions and forms that need an answer before work goes on.

pub(crate) mod add_job;
pub(crate) mod browser;
pub(crate) mod events;
pub(crate) mod export;
mod help;
mod hours;
pub(crate) mod import;
pub(crate) mod job_list;
pub(crate) mod naming;
mod search;
pub(crate) mod set_up;

use std::path::PathBuf;

use egui::{Align, Id, Key, Layout, Modal, Modifiers, Ui};

use crate::app::App;
use crate::app::pages::plant as editor;
use crate::app::state::message::{Leave, Message};
use crate::app::widgets::theme;
use crate::app::widgets::{self, note};
use crate::app::work::files::Purpose;
use crate::app::work::recovery::{self, Orphan};
use crate::files::Hints;
use crate::plant::dates::DateOrder;
use crate::plant::finding::Findings;
use crate::plant::values::{DecimalMark, Doubt};

pub(crate) enum Dialog {
    /// Lines to read, and perhaps a button that goes on regardless.
    Report {
        title: String,
        lines: Vec<String>,
        go_on: Option<(&'static str, Box<Message>)>,
    },
    /// Why a search cannot start, in the plant or in a scenario.
    Blocked {
        findings: Findings,
        scenario: Option<usize>,
    },
    Unsaved(Leave),
    ChangedOnDisk {
        path: PathBuf,
        then: Option<Leave>,
    },
    Replace {
        purpose: Purpose,
        path: PathBuf,
    },
    Restore(Orphan),
    Doubt {
        path: PathBuf,
        hints: Hints,
        doubt: Doubt,
        example: String,
    },
    /// A job list has been dropped on a plant that did not come from one.
    WhereTo(PathBuf),
    JobList(Box<job_list::ListImport>),
    SetUp(Box<set_up::SetUp>),
    AddJob(Box<add_job::AddJob>),
    Browser(browser::Browser),
    Naming(naming::Naming),
    Import(Box<import::Import>),
    Export(export::Export),
    Event(Box<events::EventForm>),
    Advanced,
    Help,
    About,
}

/// The row of buttons at the foot of a dialog, laid out from the right.
fn footer<R>(ui: &mut Ui, buttons: impl FnOnce(&mut Ui) -> R) -> R {
    ui.add_space(theme::GAP);
    ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), buttons).inner).inner
}

/// The main button, which Enter presses too unless another control wants that key, and Cancel.
fn confirm(ui: &mut Ui, text: &str, enabled: bool) -> bool {
    let is_free = ui.memory(|memory| memory.focused().is_none()) && !ui.any_popup_open();
    let clicked = ui.add_enabled_ui(enabled, |ui| widgets::primary(ui, None, text)).inner.clicked();
    cancel(ui, "Cancel");
    clicked || (enabled && is_free && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter)))
}

fn cancel(ui: &mut Ui, text: &str) {
    if ui.button(text).clicked() {
        ui.close();
    }
}

fn close(ui: &mut Ui) {
    let is_free = ui.memory(|memory| memory.focused().is_none()) && !ui.any_popup_open();
    if widgets::primary(ui, None, "Close").clicked() || (is_free && ui.input(|input| input.key_pressed(Key::Enter))) {
        ui.close();
    }
}

/// The two answers to a question that a file leaves open. Returns whether one was given.
fn settle(ui: &mut Ui, doubt: Doubt, hints: &mut Hints) -> bool {
    let conventions = &mut hints.conventions;
    match doubt {
        Doubt::DateOrder => widgets::choice(
            ui,
            &mut conventions.dates,
            &[(Some(DateOrder::DayFirst), "Day first"), (Some(DateOrder::MonthFirst), "Month first")],
        ),
        Doubt::DecimalMark => widgets::choice(
            ui,
            &mut conventions.decimal,
            &[(Some(DecimalMark::Comma), "Decimal comma"), (Some(DecimalMark::Point), "Decimal point")],
        ),
    }
}

impl App {
    pub(crate) fn show_dialog(&mut self, out: &mut Vec<Message>) {
        let Some(mut dialog) = self.dialog.take() else { return };
        let width: f32 = match dialog {
            Dialog::JobList(_) | Dialog::SetUp(_) => 1_160.0,
            Dialog::AddJob(_) | Dialog::Import(_) | Dialog::Blocked { .. } | Dialog::Help => 860.0,
            Dialog::Report { .. } | Dialog::Browser(_) | Dialog::WhereTo(_) => 640.0,
            _ => 460.0,
        };
        let (ctx, mut answers) = (self.ctx.clone(), Vec::new());
        let is_long_form = matches!(dialog, Dialog::JobList(_) | Dialog::SetUp(_) | Dialog::AddJob(_));
        let was_typing = std::mem::take(&mut self.is_typing_in_dialog);
        let frame = egui::Frame::popup(&ctx.global_style()).inner_margin(20).corner_radius(2 * theme::RADIUS);
        let modal = Modal::new(Id::unique(std::mem::discriminant(&dialog))).frame(frame).show(&ctx, |ui| {
            ui.set_width(width.min(ctx.content_rect().width() - 80.0));
            ui.spacing_mut().item_spacing.y = theme::GAP;
            self.dialog_contents(ui, &mut dialog, &mut answers);
        });
        // A click beside a dialog does not close it: that would throw away what has been filled in.
        // Escape that has just left a field or closed a calendar is not meant for the whole form.
        let is_other =
            |layer: &egui::LayerId| layer.order == egui::Order::Foreground && *layer != modal.response.layer_id;
        let has_calendar = ctx.memory(|memory| memory.areas().visible_layer_ids().iter().any(is_other));
        let escaped = !(modal.any_popup_open || has_calendar || is_long_form && was_typing)
            && ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape));
        self.is_typing_in_dialog = ctx.text_edit_focused();
        if answers.is_empty() && !escaped && !modal.response.should_close() {
            self.dialog = Some(dialog);
        } else {
            self.editor.take_focus();
            ctx.request_repaint();
        }
        out.append(&mut answers);
    }

    /// Any message sent closes the dialog.
    fn dialog_contents(&mut self, ui: &mut Ui, dialog: &mut Dialog, out: &mut Vec<Message>) {
        match dialog {
            Dialog::Report { title, lines, go_on } => {
                ui.heading(title.as_str());
                egui::ScrollArea::vertical().max_height(340.0).show(ui, |ui| {
                    lines.iter().take(200).for_each(|line| _ = ui.add(egui::Label::new(line).selectable(true)));
                    (lines.len() > 200)
                        .then(|| note(ui, format!("And {} more. `tarpan check` lists them all.", lines.len() - 200)));
                });
                footer(ui, |ui| match go_on.as_ref().map(|(text, _)| confirm(ui, text, true)) {
                    Some(true) => out.extend(go_on.take().map(|(_, message)| *message)),
                    Some(false) => {}
                    None => close(ui),
                });
            }
            Dialog::Blocked { findings, scenario } => {
                ui.heading(if scenario.is_some() {
                    "This scenario cannot be planned yet"
                } else {
                    "This cannot be planned yet"
                });
                findings.errors().take(1).for_each(|first| _ = ui.label(first.sentence()));
                note(ui, "Click a line to go to its cell.");
                let clicked = ui
                    .allocate_ui(egui::vec2(ui.available_width(), 260.0), |ui| editor::problems(ui, findings, false))
                    .inner;
                out.extend(clicked.into_iter().flat_map(|message| [Message::EditScenario(*scenario), message]));
                footer(ui, close);
            }
            Dialog::Unsaved(leave) => {
                ui.heading(format!("Save the changes to {}?", self.document.name()));
                note(ui, "If you do not, they are lost.");
                footer(ui, |ui| {
                    out.extend(confirm(ui, "Save", true).then(|| Message::SaveThen(Some(leave.clone()))));
                    out.extend(ui.button("Don't save").clicked().then(|| Message::LeaveNow(leave.clone())));
                });
            }
            Dialog::ChangedOnDisk { path, then } => {
                ui.heading("The file has changed on disk");
                ui.label(format!("Something else has written {} since you opened it.", path.display()));
                footer(ui, |ui| {
                    out.extend(confirm(ui, "Save as…", true).then(|| Message::Choose(Purpose::SaveAs(then.clone()))));
                    out.extend(
                        ui.button("Overwrite it")
                            .clicked()
                            .then(|| Message::Chosen(Purpose::SaveAs(then.clone()), path.clone())),
                    );
                });
            }
            Dialog::Replace { purpose, path } => {
                ui.heading("Replace what is there?");
                ui.label(format!("{} exists already.", path.display()));
                footer(ui, |ui| {
                    out.extend(confirm(ui, "Replace", true).then(|| Message::Chosen(purpose.clone(), path.clone())))
                });
            }
            Dialog::Restore(orphan) => {
                ui.heading("Restore unsaved work?");
                let when = orphan
                    .written
                    .and_then(|time| jiff::Zoned::try_from(time).ok())
                    .map(|time| time.strftime(", as of %A %-d %B, %H:%M").to_string());
                ui.label(format!(
                    "Tarpan did not close properly. It kept your changes to {}{}.",
                    orphan.name,
                    when.unwrap_or_default()
                ));
                footer(ui, |ui| {
                    out.extend(
                        widgets::primary(ui, None, "Restore").clicked().then(|| Message::Restore(orphan.copy.clone())),
                    );
                    cancel(ui, "Ask me next time");
                    if ui.button("Discard them").clicked() {
                        recovery::remove(&orphan.copy);
                        out.push(
                            self.recovery
                                .orphans()
                                .into_iter()
                                .next()
                                .map_or(Message::done("Discarded."), |next| Dialog::Restore(next).into()),
                        );
                    }
                });
            }
            Dialog::Doubt { path, hints, doubt, example } => {
                ui.heading(if *doubt == Doubt::DateOrder {
                    "Does the day or the month come first?"
                } else {
                    "Which is the decimal mark?"
                });
                ui.label(example.as_str());
                footer(ui, |ui| {
                    out.extend(settle(ui, *doubt, hints).then(|| Message::LeaveNow(Leave::Open(path.clone(), *hints))));
                    cancel(ui, "Cancel");
                });
            }
            Dialog::WhereTo(path) => {
                ui.heading("This is a job list");
                ui.label(format!(
                    "It can become a plant of its own, or its jobs can go into {}.",
                    self.document.name()
                ));
                footer(ui, |ui| {
                    let open = confirm(ui, "Open as a new plant", true);
                    out.extend(open.then(|| Message::Leave(Leave::Open(path.clone(), Hints::default()))));
                    let update = ui.button("Update this plant's jobs").clicked();
                    out.extend(update.then(|| Message::Chosen(Purpose::UpdateJobs, path.clone())));
                });
            }
            Dialog::JobList(import) => import.show(ui, out),
            Dialog::SetUp(set_up) => set_up.show_alone(ui, out),
            Dialog::AddJob(form) => form.show(ui, out),
            Dialog::Browser(browser) => browser.show(ui, out),
            Dialog::Naming(naming) => naming.show(ui, self.plant_in_editors(), out),
            Dialog::Import(import) => import.show(ui, self.plant_in_editors(), out),
            Dialog::Export(export) => export.show(ui, &mut self.preferences, out),
            Dialog::Event(form) => form.show(ui, out),
            Dialog::Advanced => search::show(ui, &mut self.advanced),
            Dialog::Help => help::guide(ui),
            Dialog::About => help::about(ui),
        }
    }
}
