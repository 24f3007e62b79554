//! The shop's set-up for a job list: the start, the hours, the machines of each work centre, and who can do what.

use egui::{Align2, Rect, Sense, Ui, UiBuilder, vec2};
use egui_material_icons::icons::{ICON_ADD, ICON_REMOVE};

use super::hours::HoursForm;
use super::{confirm, footer};
use crate::app::state::message::Message;
use crate::app::widgets::theme::{self, ROW, palette};
use crate::app::widgets::{self, field, note, strong, text_in};
use crate::plant::Plant;
use crate::plant::dates::fresh_start;
use crate::plant::edit::FIRST_WORKER;
use crate::plant::jobs::memory::{Centre, Memory};
use crate::plant::jobs::set_up::{keep_shop_hours, move_start, set_machine_count, tick_skill};
use crate::plant::names::{is_reserved, split};
use crate::plant::schema::{Entity, Setting, TableId, col};
use crate::plant::week::Week;

const MOST_MACHINES: usize = 99;
const CENTRES_WIDTH: f32 = 300.0;
const PROCESS_WIDTH: f32 = 170.0;
const WORKER_WIDTH: f32 = 76.0;

pub(crate) struct SetUp {
    before: Plant,
    plant: Plant,
    hours: HoursForm,
    centres: Vec<Centre>,
    /// The rows of the times table that a worker could be ticked in.
    skill_rows: Vec<usize>,
    new_workers: String,
    fault: Option<String>,
}

impl SetUp {
    /// For a list that has just been read.
    pub fn first(plant: Plant) -> Self {
        Self { hours: HoursForm::usual(), ..Self::again(plant) }
    }

    pub fn again(before: Plant) -> Self {
        let (mut plant, memory) = (before.clone(), Memory::of(&before));
        if !plant.clock().is_dated() {
            plant.set_setting(Setting::Start, &fresh_start(jiff::Zoned::now().datetime()).to_string());
        }
        let times = plant.table(TableId::Times).filled_rows();
        let in_house = times
            .filter(|(_, row)| row[col::times::MACHINE].is_empty() && !memory.is_outside(&row[col::times::PROCESS]));
        Self {
            hours: HoursForm::showing(Week::of(&plant, None)),
            skill_rows: in_house.map(|(index, _)| index).collect(),
            centres: memory.centres.into_values().collect(),
            new_workers: String::new(),
            fault: None,
            before,
            plant,
        }
    }

    pub fn finish(&self) -> Plant {
        let mut plant = self.plant.clone();
        let start = plant.clock().moment(0);
        plant.set_setting(Setting::Start, self.before.setting(Setting::Start));
        move_start(&mut plant, start);
        keep_shop_hours(&mut plant, &self.before, &self.hours.week());
        plant
    }

    /// As a dialog of its own, for a plant that is open.
    pub(super) fn show_alone(&mut self, ui: &mut Ui, out: &mut Vec<Message>) {
        self.show(ui);
        if footer(ui, |ui| confirm(ui, "Apply", true)) {
            out.push(Message::edit("changing the shop's set-up", self.finish()));
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui) {
        ui.heading("Set up the shop");
        widgets::form(ui, "set-up", |ui| {
            let (clock, mut start) = (self.plant.clock(), 0);
            field(ui, "Plan from", |ui| widgets::moment_field(ui, "Plan from", &clock, &mut start));
            if start != 0 {
                self.plant.set_setting(Setting::Start, &clock.spell(start));
            }
            let opened_at = self.hours.opens_at();
            field(ui, "Working hours", |ui| self.hours.show(ui));
            // A plan that starts with the working day goes on doing so, though never in the past.
            let with_the_day = clock.local(0).date().to_datetime(self.hours.opens_at());
            if clock.local(0).time() == opened_at
                && self.hours.opens_at() != opened_at
                && with_the_day >= jiff::Zoned::now().datetime()
            {
                self.plant.set_setting(Setting::Start, &clock.spell(clock.at(with_the_day)));
            }
            field(ui, "", |ui| self.hours.show_total(ui));
        });
        ui.separator();
        let rows = self.centres.len().max(self.skill_rows.len() + 2).max(4);
        let height = (rows as f32 * (ROW + 2.0) + 76.0).min(ui.content_rect().height() - 330.0);
        let (room, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
        let (left, right) = room.split_left_right_at_x(room.left() + CENTRES_WIDTH);
        self.show_centres(&mut ui.new_child(UiBuilder::new().id_salt("centres").max_rect(left)));
        self.show_skills(
            &mut ui.new_child(UiBuilder::new().id_salt("skills").max_rect(right.with_min_x(right.left() + 32.0))),
        );
        self.fault.iter().for_each(|fault| _ = ui.colored_label(palette(ui).error, fault));
    }

    fn show_centres(&mut self, ui: &mut Ui) {
        strong(ui, "Machines");
        note(ui, "How many each work centre has.");
        let mut wanted = None;
        widgets::list(ui, "centres", self.centres.len(), |ui, index| {
            let (name, count) = (self.centres[index].name.as_str(), self.centres[index].machines.len());
            ui.horizontal(|ui| {
                label_of_width(ui, name, CENTRES_WIDTH - 130.0, Align2::LEFT_CENTER);
                let mut button = |ui: &mut Ui, icon, what: &str, to: usize| {
                    let allowed = count > 0 && (1..=MOST_MACHINES).contains(&to);
                    let response = ui
                        .add_enabled_ui(allowed, |ui| widgets::icon_button(ui, icon, &format!("One {what} {name}")))
                        .inner;
                    wanted = response.clicked().then_some((index, to)).or(wanted);
                };
                ui.spacing_mut().item_spacing.x = 0.0;
                button(ui, ICON_REMOVE, "fewer", count.saturating_sub(1));
                label_of_width(ui, &count.to_string(), 26.0, Align2::CENTER_CENTER);
                button(ui, ICON_ADD, "more", count + 1);
            });
        });
        if let Some((index, count)) = wanted {
            self.fault = set_machine_count(&mut self.plant, &self.centres[index], count).err();
            self.centres = Memory::of(&self.plant).centres.into_values().collect();
        }
    }

    fn show_skills(&mut self, ui: &mut Ui) {
        strong(ui, "Who can do what (optional)");
        ui.horizontal(|ui| {
            let field = widgets::text_field(
                ui,
                "Workers' names",
                &mut self.new_workers,
                "Names, with commas between them",
                300.0,
            );
            let entered = widgets::take_enter(ui, &field);
            if ui.button("Add workers").clicked() || entered {
                let mut plant = self.plant.clone();
                self.fault = split(&self.new_workers).iter().try_for_each(|name| plant.add(Entity::Worker, name)).err();
                if self.fault.is_none() {
                    (self.plant, self.new_workers) = (plant, String::new());
                }
            }
        });
        let times = self.plant.table(TableId::Times).clone();
        let workers: Vec<(usize, &str)> = (FIRST_WORKER..)
            .zip(times.workers().iter().map(|name| name.as_str()))
            .filter(|(_, name)| !is_reserved(name))
            .collect();
        if workers.is_empty() {
            note(
                ui,
                "Without workers, only the machines are planned, and each gets its work list. Add your people if they are what you run short of, or to get a list for each.",
            );
            return;
        }
        egui::ScrollArea::horizontal().id_salt("matrix").auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(0.0, 0.0);
            ui.horizontal(|ui| {
                label_of_width(ui, "", PROCESS_WIDTH, Align2::LEFT_CENTER);
                workers.iter().for_each(|(_, name)| label_of_width(ui, name, WORKER_WIDTH, Align2::CENTER_CENTER));
            });
            widgets::list(ui, "skills", self.skill_rows.len(), |ui, index| {
                let row = times.row(self.skill_rows[index]);
                ui.horizontal(|ui| self.show_ticks(ui, row, &workers));
            });
        });
    }

    /// One process's row of the times table. `workers` are names with their columns.
    fn show_ticks(&mut self, ui: &mut Ui, row: &[crate::plant::Text], workers: &[(usize, &str)]) {
        let process = &row[col::times::PROCESS];
        label_of_width(ui, process, PROCESS_WIDTH, Align2::LEFT_CENTER);
        for &(column, worker) in workers {
            let (cell, _) = ui.allocate_exact_size(vec2(WORKER_WIDTH, ROW), Sense::hover());
            let mut is_able = !row[column].is_empty();
            let place = UiBuilder::new().max_rect(Rect::from_center_size(cell.center(), vec2(20.0, ROW)));
            if ui
                .new_child(place)
                .add(egui::Checkbox::without_text(&mut is_able))
                .accessible_name(format!("{worker} can do {process}"))
                .changed()
            {
                tick_skill(&mut self.plant, worker, process, is_able);
            }
        }
        if workers.iter().all(|&(column, _)| row[column].is_empty()) {
            ui.weak("planned without a worker");
        }
    }
}

fn label_of_width(ui: &mut Ui, text: &str, width: f32, align: Align2) {
    let (rect, response) = ui.allocate_exact_size(vec2(width, ROW), Sense::hover());
    if text_in(ui.painter(), rect.shrink2(vec2(2.0, 0.0)), align, text, theme::body(), palette(ui).text) {
        response.on_hover_text(text);
    }
}
