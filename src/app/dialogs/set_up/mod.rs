//! The shop's set-up for a job list: the start, the hours, the machines of each work centre, who does what, and
//! shared loads.

mod loads;
mod people;

use egui::{Align2, Sense, Ui, UiBuilder, vec2};
use egui_material_icons::icons::{ICON_ADD, ICON_CLOSE, ICON_REMOVE};

use super::hours;
use super::parts::{confirm, footer};
use crate::app::state::forms::set_up::{SetUp, SetUpChange, Tab};
use crate::app::state::message::FormEvent;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme::{self, ROW, palette};
use crate::app::widgets::{self, field, note, strong, text_in};
use crate::plant::attention::Attention;
use crate::plant::dates;
use crate::plant::edit::is_staffed;
use crate::plant::jobs::set_up::equipment_cell;
use crate::plant::limits::MACHINES_PER_CENTRE;
use crate::plant::schema::{TableId, col};

const CENTRES_WIDTH: f32 = 300.0;
const PROCESS_WIDTH: f32 = 170.0;

/// As a dialog of its own, for a plant that is open.
pub(super) fn show_alone(ui: &mut Ui, form: &mut SetUp, scene: &mut Scene) {
    show(ui, form, scene);
    if footer(ui, |ui| confirm(ui, "Apply", form.obstacle().is_none())) {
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
    let rows = (form.centres.len() + 1).max(form.skill_rows.len() + 4).max(4);
    let height = (rows as f32 * (ROW + 2.0) + 76.0).min(ui.content_rect().height() - 380.0);
    let (room, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    let (left, right) = room.split_left_right_at_x(room.left() + CENTRES_WIDTH);
    let right = right.with_min_x(right.left() + 32.0);
    show_centres(&mut ui.new_child(UiBuilder::new().id_salt("centres").max_rect(left)), form, scene);
    show_tabs(&mut ui.new_child(UiBuilder::new().id_salt("tabs").max_rect(right)), form, scene);
    widgets::fault(ui, form.fault.clone().or_else(|| form.obstacle()).as_deref());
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
            if let Some(count) = stepper(ui, name, count, MACHINES_PER_CENTRE) {
                scene.send(FormEvent::SetUp(SetUpChange::MachineCount { centre, count }));
            }
        });
    });
}

fn show_tabs(ui: &mut Ui, form: &mut SetUp, scene: &mut Scene) {
    let tabs = [
        (Tab::Skills, "Who can do what"),
        (Tab::Setters, "Who sets up"),
        (Tab::Minding, "Minding several machines"),
        (Tab::Loads, "Shared loads"),
    ];
    ui.horizontal(|ui| {
        widgets::choice(ui, &mut form.tab, &tabs);
        ui.weak("All optional");
    });
    match form.tab {
        Tab::Skills | Tab::Setters => people::show(ui, form, scene),
        Tab::Minding => show_minding(ui, form, scene),
        Tab::Loads => loads::show(ui, form, scene),
    }
}

fn show_minding(ui: &mut Ui, form: &SetUp, scene: &mut Scene) {
    const MOST_MINDED: usize = 20;
    note(ui, "How many machines does one person mind at once? The times stay as they are.");
    let times = form.plant.table(TableId::Times);
    widgets::list(ui, "minding", form.skill_rows.len(), |ui, index| {
        let row = times.row(form.skill_rows[index]);
        let process = row[col::times::PROCESS].to_string();
        let attention = Attention::in_cell(equipment_cell(&form.plant, &process, col::equipment::ATTENTION));
        ui.horizontal(|ui| {
            label_of_width(ui, &process, PROCESS_WIDTH, Align2::LEFT_CENTER);
            let minded = attention.unwrap_or_default().machines().into();
            if let Some(machines) = stepper(ui, &format!("machine minded at {process}"), minded, MOST_MINDED) {
                scene.send(FormEvent::SetUp(SetUpChange::Minded { process, machines: machines as u16 }));
            }
            if minded > 1 && !is_staffed(times, row) {
                ui.weak("counts once somebody is ticked under Who can do what");
            }
        });
    });
}

/// A count between a minus and a plus. Returns the new one after a click.
fn stepper(ui: &mut Ui, name: &str, count: usize, most: usize) -> Option<usize> {
    let button = |ui: &mut Ui, icon, what: &str, to: usize| {
        let allowed = count > 0 && (1..=most).contains(&to);
        let button = ui.add_enabled_ui(allowed, |ui| widgets::icon_button(ui, icon, &format!("One {what} {name}")));
        button.inner.clicked().then_some(to)
    };
    ui.spacing_mut().item_spacing.x = 0.0;
    let fewer = button(ui, ICON_REMOVE, "fewer", count.saturating_sub(1));
    label_of_width(ui, &count.to_string(), 26.0, Align2::CENTER_CENTER);
    button(ui, ICON_ADD, "more", count + 1).or(fewer)
}

fn label_of_width(ui: &mut Ui, text: &str, width: f32, align: Align2) {
    let (rect, response) = ui.allocate_exact_size(vec2(width, ROW), Sense::hover());
    if text_in(ui.painter(), rect.shrink2(vec2(2.0, 0.0)), align, text, theme::body(), palette(ui).text) {
        response.on_hover_text(text);
    }
}
