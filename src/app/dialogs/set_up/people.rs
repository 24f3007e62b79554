//! The grid of ticks that says who can do each process, or who sets it up.

use egui::{Align2, Rect, Sense, Ui, UiBuilder, pos2, vec2};

use super::PROCESS_WIDTH;
use crate::app::state::forms::set_up::{SetUp, SetUpChange, Tab};
use crate::app::state::message::FormEvent;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme::{self, ROW, palette};
use crate::app::widgets::{self, note, text_in};
use crate::plant::edit::FIRST_WORKER;
use crate::plant::jobs::set_up::equipment_cell;
use crate::plant::names::{is_reserved, same, split};
use crate::plant::schema::{TableId, col};
use crate::plant::{Plant, Text};

const WORKER_WIDTH: f32 = 76.0;

pub(super) fn show(ui: &mut Ui, form: &mut SetUp, scene: &mut Scene) {
    let is_of_setters = form.tab == Tab::Setters;
    ui.horizontal(|ui| {
        let field =
            widgets::text_field(ui, "Workers' names", &mut form.new_workers, "Names, with commas between them", 300.0);
        let entered = widgets::take_enter(ui, &field);
        if ui.button("Add workers").clicked() || entered {
            scene.send(FormEvent::SetUp(SetUpChange::AddWorkers));
        }
    });
    let times = form.plant.table(TableId::Times);
    let workers: Vec<(usize, &str)> = (FIRST_WORKER..)
        .zip(times.workers().iter().map(|name| name.as_str()))
        .filter(|(_, name)| !is_reserved(name))
        .collect();
    if workers.is_empty() {
        note(
            ui,
            match is_of_setters {
                true => {
                    "If only some of your people set machines up, add them. Setups then wait for them, and each gets a list of setups."
                }
                false => {
                    "Without workers, only the machines are planned, and each gets its work list. Add your people if they are what you run short of, or to get a list for each."
                }
            },
        );
        return;
    }
    // Without a row of the times table, a line of the grid says who works the second shift.
    let shift_line = form.hours.shifts().map(|_| None);
    let lines: Vec<Option<&[Text]>> =
        shift_line.into_iter().chain(form.skill_rows.iter().map(|&row| Some(times.row(row)))).collect();
    let room = ui.available_rect_before_wrap();
    let grid = Rect::from_min_max(room.min + vec2(PROCESS_WIDTH, ROW), room.max);
    let mut inside = ui.new_child(UiBuilder::new().id_salt("grid").max_rect(grid));
    inside.spacing_mut().item_spacing = vec2(0.0, 0.0);
    let area = egui::ScrollArea::both().auto_shrink(false).show_rows(&mut inside, ROW, lines.len(), |ui, visible| {
        for line in &lines[visible.clone()] {
            ui.horizontal(|ui| match line {
                Some(row) if is_of_setters => show_setters(ui, &form.plant, &row[col::times::PROCESS], &workers, scene),
                Some(row) => show_ticks(ui, row, &workers, scene),
                None => show_shifts(ui, &mut form.second_shift, &workers),
            });
        }
        visible
    });
    // The names are painted beside the grid, so that they stay in view as it scrolls.
    let origin = grid.min - area.state.clamped_offset();
    let name = |rect: Rect, within: Rect, align, text: &str, colour| {
        if text_in(
            &ui.painter().with_clip_rect(within),
            rect.shrink2(vec2(2.0, 0.0)),
            align,
            text,
            theme::body(),
            colour,
        ) {
            ui.interact(rect.intersect(within), ui.scope_id().with(text), Sense::hover()).on_hover_text(text);
        }
    };
    for (place, (_, worker)) in workers.iter().enumerate() {
        let rect =
            Rect::from_min_size(pos2(origin.x + place as f32 * WORKER_WIDTH, room.top()), vec2(WORKER_WIDTH, ROW));
        name(rect, room.with_min_x(grid.left()), Align2::CENTER_CENTER, worker, palette(ui).text);
    }
    for place in area.inner {
        let rect = Rect::from_min_size(pos2(room.left(), origin.y + place as f32 * ROW), vec2(PROCESS_WIDTH, ROW));
        let (text, colour) = lines[place]
            .map_or(("On the second shift", palette(ui).accent), |row| (&row[col::times::PROCESS], palette(ui).text));
        name(rect, room.with_min_y(grid.top()), Align2::LEFT_CENTER, text, colour);
    }
}

/// Returns whether it was clicked.
fn tick(ui: &mut Ui, mut is_ticked: bool, name: String) -> bool {
    let (cell, _) = ui.allocate_exact_size(vec2(WORKER_WIDTH, ROW), Sense::hover());
    let place = UiBuilder::new().max_rect(Rect::from_center_size(cell.center(), vec2(20.0, ROW)));
    ui.new_child(place).add(egui::Checkbox::without_text(&mut is_ticked)).accessible_name(name).changed()
}

fn show_shifts(ui: &mut Ui, second_shift: &mut Vec<Text>, workers: &[(usize, &str)]) {
    for &(_, worker) in workers {
        let place = second_shift.iter().position(|other| other == worker);
        if tick(ui, place.is_some(), format!("{worker} works the second shift")) {
            match place {
                Some(place) => drop(second_shift.remove(place)),
                None => second_shift.push(worker.into()),
            }
        }
    }
}

/// One process's row of the times table. `workers` are names with their columns.
fn show_ticks(ui: &mut Ui, row: &[Text], workers: &[(usize, &str)], scene: &mut Scene) {
    let process = &row[col::times::PROCESS];
    for &(column, worker) in workers {
        let is_able = !row[column].is_empty();
        if tick(ui, is_able, format!("{worker} can do {process}")) {
            let change =
                SetUpChange::Skill { worker: worker.to_owned(), process: process.to_string(), is_able: !is_able };
            scene.send(FormEvent::SetUp(change));
        }
    }
    if workers.iter().all(|&(column, _)| row[column].is_empty()) {
        ui.weak("needs nobody").on_hover_text("It is planned without a worker until somebody is ticked");
    }
}

/// The same for those who set the process up.
fn show_setters(ui: &mut Ui, plant: &Plant, process: &str, workers: &[(usize, &str)], scene: &mut Scene) {
    let setters = split(equipment_cell(plant, process, col::equipment::SETTERS));
    for &(_, worker) in workers {
        let is_able = setters.iter().any(|setter| same(setter, worker));
        if tick(ui, is_able, format!("{worker} sets up {process}")) {
            let change =
                SetUpChange::Setter { worker: worker.to_owned(), process: process.to_owned(), is_able: !is_able };
            scene.send(FormEvent::SetUp(change));
        }
    }
    if setters.is_empty() {
        ui.weak("whoever runs it");
    }
}
