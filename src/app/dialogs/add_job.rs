//! One job and its steps in one form.

use egui::{Response, Ui};
use egui_material_icons::icons::{ICON_CLOSE, ICON_EXPAND_MORE};

use super::naming::focus_and_select;
use super::{confirm, footer};
use crate::app::pages::plant::next_name;
use crate::app::state::message::Message;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, field, note, strong};
use crate::plant::finding::Place;
use crate::plant::jobs::typed::TypedJob;
use crate::plant::names::{Names, fold, in_words, is_reserved, nearest, split};
use crate::plant::schema::{Entity, Kind, TableId, col};
use crate::plant::skill::Skill;
use crate::plant::typing::{self, DateHabits, understood};
use crate::plant::values::{quoted, stored, tidy};
use crate::plant::{Plant, Text};
use crate::whatif::shortcuts::ensure_start;

/// The cells of a step that the form shows: the column, its heading, its hint and its width.
const STEP_CELLS: [(usize, &str, &str, f32); 5] = [
    (col::routes::PROCESS, "Process", "Saw", 150.0),
    (col::routes::SETUP, "Setup (min)", "none", 70.0),
    (col::routes::MINUTES, "Min per piece", "5, 1:30, 2h", 100.0),
    (col::routes::MACHINES, "Machine", "any that can", 130.0),
    (col::routes::NOTE, "Note", "", 170.0),
];

pub(crate) struct AddJob {
    plant: Plant,
    /// Its cells are as typed. The last step is always a blank one.
    job: TypedJob,
    habits: DateHabits,
    orders: Names,
    processes: Names,
    machines: Names,
    /// The processes that have minutes in the times table.
    timed: Names,
    /// "Nothing", then each row of the orders table.
    earlier: Vec<String>,
    copied: usize,
    is_new: bool,
    /// The step whose process is to be typed next.
    next_focus: Option<usize>,
}

fn edit(ui: &mut Ui, name: &str, cell: &mut Text, hint: &str, width: f32) -> Response {
    let mut text = cell.to_string();
    let response = widgets::text_field(ui, name, &mut text, hint, width);
    *cell = text.into();
    response
}

impl AddJob {
    pub fn new(plant: &Plant) -> Self {
        let (orders, mut job, mut timed) = (plant.names(Entity::Order), TypedJob::blank(), Names::default());
        let suggestion =
            orders.iter().last().map_or("Job 1".to_owned(), |last| next_name(last, |name| orders.find(name).is_some()));
        // The next number of a list is the ERP's to give.
        job.order[col::orders::ORDER] = if plant.has_job_list() { orders.fresh("Extra") } else { suggestion }.into();
        for row in plant.table(TableId::Times).rows() {
            if row[crate::plant::edit::FIRST_WORKER..]
                .iter()
                .any(|cell| matches!(Skill::in_cell(cell), Some(Skill::Minutes(_))))
            {
                timed.mention(&row[col::times::PROCESS]);
            }
        }
        let earlier = plant
            .table(TableId::Orders)
            .rows()
            .map(|row| format!("{}: {}", row[col::orders::ORDER], row[col::orders::PRODUCT]));
        Self {
            plant: plant.clone(),
            job,
            habits: DateHabits::of(plant),
            orders,
            processes: plant.names(Entity::Process),
            machines: plant.names(Entity::Machine),
            timed,
            earlier: ["Nothing".to_owned()].into_iter().chain(earlier).collect(),
            copied: 0,
            is_new: true,
            next_focus: None,
        }
    }

    /// The job in the clean spelling, or the first thing that is wrong with it.
    fn cleaned(&self) -> Result<TypedJob, String> {
        use col::routes::{MINUTES, PROCESS, SETUP};
        let clean = |table: TableId, row: &[Text], place: &str| -> Result<Vec<Text>, String> {
            let cells = row.iter().zip(table.columns()).map(|(text, column)| {
                let cell = typing::cell(column.kind, text, self.habits);
                tidy(column.kind, &cell, stored(&cell))
                    .map_err(|fault| format!("{place}{}: {}.", column.name, fault.message))
            });
            cells.collect()
        };
        let mut job = TypedJob { order: clean(TableId::Orders, &self.job.order, "")?, steps: Vec::new() };
        match job.order[col::orders::ORDER].as_str() {
            "" => return Err("The job needs a name or a number.".to_owned()),
            name if self.orders.find(name).is_some() => {
                return Err(format!("There is a job {} already.", quoted(name)));
            }
            _ => {}
        }
        for (number, step) in (1..).zip(&self.job.steps).filter(|(_, step)| is_begun(step)) {
            let mut step = clean(TableId::Routes, step, &format!("Step {number}, "))?;
            if step[PROCESS].is_empty() {
                return Err(format!("Step {number} needs a process."));
            } else if let Some(process) = self.processes.find(&step[PROCESS]) {
                step[PROCESS] = self.processes.get(process).into();
            }
            if step[MINUTES].is_empty() && self.timed.find(&step[PROCESS]).is_none() {
                if step[SETUP].is_empty() {
                    return Err(format!("Step {number} needs a time."));
                }
                step[MINUTES] = "0".into();
            }
            job.steps.push(step);
        }
        if job.steps.is_empty() { Err("Enter the job's first step.".to_owned()) } else { Ok(job) }
    }

    /// The processes and machines that the plant does not have yet.
    fn new_names(&self, job: &TypedJob) -> Names {
        let mut names = Names::default();
        for step in &job.steps {
            if self.processes.find(&step[col::routes::PROCESS]).is_none() {
                names.mention(&step[col::routes::PROCESS]);
            }
            for machine in split(&step[col::routes::MACHINES])
                .iter()
                .filter(|name| self.machines.find(name).is_none() && !is_reserved(name))
            {
                names.mention(machine);
            }
        }
        names
    }

    pub(super) fn show(&mut self, ui: &mut Ui, out: &mut Vec<Message>) {
        ui.heading("Add a job");
        widgets::form(ui, "job", |ui| self.show_job(ui));
        ui.horizontal(|ui| {
            strong(ui, "Steps");
            if self.copied > 0 && self.plant.has_job_list() {
                ui.weak("Check that all are here: a step that was finished before the job was first listed is not.");
            }
        });
        if self.job.steps.last().is_none_or(|step| is_begun(step)) {
            self.job.steps.push(vec![Text::default(); TableId::Routes.columns().len()]);
        }
        let height = (ui.content_rect().height() - 510.0).max(100.0);
        let area = egui::ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height.min(32.0 * (self.job.steps.len() + 1) as f32));
        let meaning = area
            .show(ui, |ui| {
                egui::Grid::new("steps")
                    .spacing([6.0, 4.0])
                    .min_col_width(10.0)
                    .show(ui, |ui| self.show_steps(ui))
                    .inner
            })
            .inner;
        let cleaned = self.cleaned();
        let new_names = cleaned.as_ref().map(|job| self.new_names(job)).unwrap_or_default();
        let added = (new_names.len() > 0).then(|| {
            format!("New to this plant, and added with the job: {}.", in_words(&new_names.iter().collect::<Vec<_>>()))
        });
        let line = [meaning, cleaned.as_ref().err().cloned()];
        note(ui, format!("{} ", line.into_iter().flatten().collect::<Vec<_>>().join("  ·  ")));
        ui.horizontal(|ui| {
            ui.colored_label(palette(ui).warning, added.unwrap_or_default());
            self.offer_known_processes(ui);
        });
        if let Some(job) = footer(ui, |ui| confirm(ui, "Add the job", cleaned.is_ok())).then(|| cleaned.ok()).flatten()
        {
            let (mut plant, name) = (job.add_to(&self.plant), &job.order[col::orders::ORDER]);
            if !job.order[col::orders::DUE].is_empty() {
                ensure_start(&mut plant);
            }
            let place = Place::cell(TableId::Orders, plant.table(TableId::Orders).len() - 1, col::orders::ORDER);
            out.extend([
                Message::edit(format!("adding {name}"), plant),
                Message::GoTo(place),
                Message::done(format!("Added {name}. Press Run to plan it.")),
            ]);
        }
    }

    /// A button for each unknown process that looks like a known one, or is part of its name.
    fn offer_known_processes(&mut self, ui: &mut Ui) {
        for cell in self.job.steps.iter_mut().map(|step| &mut step[col::routes::PROCESS]) {
            let typed = fold(cell);
            let containing =
                || self.processes.iter().find(|name| typed.len() > 2 && fold(name).contains(typed.as_str()));
            if self.processes.find(cell).is_none()
                && let Some(meant) = nearest(cell, self.processes.iter()).or_else(containing)
                && ui.button(format!("{cell}: did you mean {meant}?")).clicked()
            {
                *cell = meant.into();
            }
        }
    }

    fn show_job(&mut self, ui: &mut Ui) {
        use col::orders::*;
        if self.earlier.len() > 1
            && field(ui, "Copy from", |ui| {
                widgets::drop_down_of_width(ui, "Copy from", &mut self.copied, &self.earlier, 252.0)
            })
        {
            let mut copy =
                self.copied.checked_sub(1).map_or_else(TypedJob::blank, |row| TypedJob::like(&self.plant, row));
            (copy.order[ORDER], copy.order[DUE]) = (self.job.order[ORDER].clone(), self.job.order[DUE].clone());
            self.job = copy;
        }
        let order = &mut self.job.order;
        field(ui, "Job", |ui| {
            let response = edit(ui, "Job", &mut order[ORDER], "", 240.0);
            focus_and_select(ui, &response, &order[ORDER], &mut self.is_new);
        });
        field(ui, "Part", |ui| edit(ui, "Part", &mut order[PRODUCT], "What is made", 240.0));
        field(ui, "Customer", |ui| edit(ui, "Customer", &mut order[CUSTOMER], "", 240.0));
        field(ui, "Quantity", |ui| edit(ui, "Quantity", &mut order[QUANTITY], "1", 80.0));
        field(ui, "Due", |ui| {
            edit(ui, "Due", &mut order[DUE], "Fri, 22/12 or 23 Dec 14:00", 240.0);
            match understood(Kind::Moment, &order[DUE], self.habits) {
                Some(Ok(meaning)) => _ = ui.weak(meaning),
                Some(Err(fault)) => _ = ui.colored_label(palette(ui).warning, fault),
                None => {}
            }
        });
    }

    /// Returns what the time that is being typed has been understood as.
    fn show_steps(&mut self, ui: &mut Ui) -> Option<String> {
        ui.label("");
        STEP_CELLS.iter().for_each(|(_, heading, ..)| _ = ui.weak(*heading));
        ui.end_row();
        let (focus, mut meaning, mut removed) = (self.next_focus.take(), None, None);
        let processes: Vec<&str> = self.processes.iter().collect();
        for (index, step) in self.job.steps.iter_mut().enumerate() {
            ui.weak((index + 1).to_string());
            let is_timed = self.timed.find(&step[col::routes::PROCESS]).is_some();
            for (column, heading, hint, width) in STEP_CELLS {
                ui.horizontal(|ui| {
                    ui.set_min_width(width + 14.0);
                    let hint = if column == col::routes::MINUTES && is_timed {
                        "as in Times"
                    } else if index == 0 {
                        hint
                    } else {
                        ""
                    };
                    let response =
                        edit(ui, &format!("{heading} of step {}", index + 1), &mut step[column], hint, width);
                    if column == col::routes::PROCESS && focus == Some(index) {
                        response.request_focus();
                        response.scroll_to_me(None);
                    }
                    // Enter leads to the next step, or from a blank one out of the fields, to add the job.
                    if widgets::take_enter(ui, &response) {
                        self.next_focus = is_begun(step).then_some(index + 1);
                    } else if response.has_focus() {
                        meaning = understood(TableId::Routes.kind(column), &step[column], self.habits)
                            .map(|said| said.unwrap_or_else(|fault| fault));
                    }
                    if column == col::routes::PROCESS && !processes.is_empty() {
                        let button = ui.add(egui::Button::new(ICON_EXPAND_MORE.codepoint).sense(egui::Sense::CLICK));
                        let picked = egui::Popup::menu(&button).show(|ui| widgets::long_list(ui, &processes, None));
                        button.accessible_name(format!("Choose the process of step {}", index + 1));
                        step[column] = picked
                            .and_then(|menu| menu.inner)
                            .map_or(step[column].clone(), |picked| processes[picked].into());
                    }
                });
            }
            if is_begun(step) {
                let button =
                    egui::Button::new(ICON_CLOSE.codepoint).frame_when_inactive(false).sense(egui::Sense::CLICK);
                removed = ui
                    .add(button)
                    .accessible_name(format!("Remove step {}", index + 1))
                    .clicked()
                    .then_some(index)
                    .or(removed);
            }
            ui.end_row();
        }
        if let Some(index) = removed {
            self.job.remove_step(index);
        }
        meaning
    }
}

fn is_begun(step: &[Text]) -> bool {
    STEP_CELLS.iter().any(|&(column, ..)| !step[column].trim().is_empty())
}
