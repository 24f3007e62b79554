//! The shop's set-up for a job list: the start, the hours, the machines of each work centre, and who can do what.

use egui::{Align2, Rect, Sense, Ui, UiBuilder, pos2, vec2};
use egui_material_icons::icons::{ICON_ADD, ICON_CLOSE, ICON_REMOVE};

use super::hours;
use super::parts::{confirm, footer};
use crate::app::state::forms::set_up::{SetUp, SetUpChange};
use crate::app::state::message::FormEvent;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme::{self, ROW, palette};
use crate::app::widgets::{self, field, note, strong, text_in};
use crate::plant::edit::FIRST_WORKER;
use crate::plant::limits::MACHINES_PER_CENTRE;
use crate::plant::names::is_reserved;
use crate::plant::schema::{TableId, col};
use crate::plant::{Text, dates};

const CENTRES_WIDTH: f32 = 300.0;
const PROCESS_WIDTH: f32 = 170.0;
const WORKER_WIDTH: f32 = 76.0;

/// As a dialog of its own, for a plant that is open.
pub(super) fn show_alone(ui: &mut Ui, form: &mut SetUp, scene: &mut Scene) {
    show(ui, form, scene);
    if footer(ui, |ui| confirm(ui, "Apply", true)) {
        scene.send(FormEvent::Confirmed);
    }
}

pub(super) fn show(ui: &mut Ui, form: &mut SetUp, scene: &mut Scene) {
    ui.heading("Set up the shop");
    widgets::form(ui, "set-up", |ui| {
        let clock = form.plant.clock();
        let mut start = 0;
        field(ui, "Plan from", |ui| widgets::moment_field(ui, "Plan from", &clock, &mut start));
        if start != 0 {
            scene.send(FormEvent::SetUp(SetUpChange::Start(start)));
        }
        let opened_at = form.hours.opens_at();
        field(ui, "Working hours", |ui| hours::show(ui, &mut form.hours));
        if form.hours.opens_at() != opened_at {
            scene.send(FormEvent::SetUp(SetUpChange::OpeningMovedFrom(opened_at)));
        }
        field(ui, "", |ui| {
            hours::show_second_shift(ui, &mut form.hours);
            hours::show_total(ui, &form.hours);
        });
        field(ui, "Holidays", |ui| show_holidays(ui, form, scene));
    });
    ui.separator();
    let rows = form.centres.len().max(form.skill_rows.len() + 3).max(4);
    let height = (rows as f32 * (ROW + 2.0) + 76.0).min(ui.content_rect().height() - 380.0);
    let (room, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    let (left, right) = room.split_left_right_at_x(room.left() + CENTRES_WIDTH);
    let right = right.with_min_x(right.left() + 32.0);
    show_centres(&mut ui.new_child(UiBuilder::new().id_salt("centres").max_rect(left)), form, scene);
    show_skills(&mut ui.new_child(UiBuilder::new().id_salt("skills").max_rect(right)), form, scene);
    widgets::fault(ui, form.fault.as_deref().or(form.unstaffed.as_deref()));
}

fn show_holidays(ui: &mut Ui, form: &mut SetUp, scene: &mut Scene) {
    use col::absences::{FROM, TO, WHO};
    let field = widgets::text_field(ui, "Holidays", &mut form.new_holidays, "26 Mar to 29 Mar, 3 May", 200.0);
    if widgets::take_enter(ui, &field) | ui.button("Add").accessible_name("Add holidays").clicked() {
        scene.send(FormEvent::SetUp(SetUpChange::AddHolidays));
    }
    let today = form.plant.clock().local(0).date();
    egui::ScrollArea::horizontal().id_salt("holidays").show(ui, |ui| {
        for (index, row) in form.plant.table(TableId::Absences).filled_rows().filter(|(_, row)| row[WHO].is_empty()) {
            let [Ok(from), Ok(to)] = [FROM, TO].map(|column| dates::moment(&row[column], None)) else { continue };
            let [first, last] = [from, to].map(|moment| moment.date.strftime("%a %-d %b %Y").to_string());
            let text = if first == last { first } else { format!("{first} to {last}") };
            if to.date >= today {
                let button =
                    widgets::button(ui, ICON_CLOSE, &text).on_hover_text("The shop is closed then. Click to remove it");
                scene.send_if(&button, FormEvent::SetUp(SetUpChange::RemoveHoliday(index)));
            }
        }
    });
}

fn show_centres(ui: &mut Ui, form: &SetUp, scene: &mut Scene) {
    strong(ui, "Machines");
    note(ui, "How many each work centre has.");
    widgets::list(ui, "centres", form.centres.len(), |ui, centre| {
        let name = form.centres[centre].name.as_str();
        let count = form.centres[centre].machines.len();
        ui.horizontal(|ui| {
            label_of_width(ui, name, CENTRES_WIDTH - 130.0, Align2::LEFT_CENTER);
            let mut button = |ui: &mut Ui, icon, what: &str, to: usize| {
                let allowed = count > 0 && (1..=MACHINES_PER_CENTRE).contains(&to);
                let button =
                    ui.add_enabled_ui(allowed, |ui| widgets::icon_button(ui, icon, &format!("One {what} {name}")));
                scene.send_if(&button.inner, FormEvent::SetUp(SetUpChange::MachineCount { centre, count: to }));
            };
            ui.spacing_mut().item_spacing.x = 0.0;
            button(ui, ICON_REMOVE, "fewer", count.saturating_sub(1));
            label_of_width(ui, &count.to_string(), 26.0, Align2::CENTER_CENTER);
            button(ui, ICON_ADD, "more", count + 1);
        });
    });
}

fn show_skills(ui: &mut Ui, form: &mut SetUp, scene: &mut Scene) {
    strong(ui, "Who can do what (optional)");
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
            "Without workers, only the machines are planned, and each gets its work list. Add your people if they are what you run short of, or to get a list for each.",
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

fn label_of_width(ui: &mut Ui, text: &str, width: f32, align: Align2) {
    let (rect, response) = ui.allocate_exact_size(vec2(width, ROW), Sense::hover());
    if text_in(ui.painter(), rect.shrink2(vec2(2.0, 0.0)), align, text, theme::body(), palette(ui).text) {
        response.on_hover_text(text);
    }
}
