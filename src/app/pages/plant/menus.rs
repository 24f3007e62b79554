//! The commands on a row and on a column, in the toolbar and under the right mouse button.

use egui::{Button, Ui};

use super::cursor::{Cursor, report};
use crate::app::dialogs::Dialog;
use crate::app::dialogs::naming::{Naming, Target};
use crate::app::edits::table::next_name;
use crate::app::state::message::Message;
use crate::app::state::sheet::Sheet;
use crate::plant::Plant;
use crate::plant::schema::{Entity, TableId};
use crate::whatif::shortcuts::mark_absent;

fn item(ui: &mut Ui, text: &str, keys: &str, enabled: bool) -> bool {
    ui.add_enabled(enabled, Button::new(text).shortcut_text(keys)).accessible_name(text).clicked()
}

fn ask(target: Target, text: &str) -> Message {
    Dialog::Naming(Naming::new(target, text)).into()
}

pub(super) fn row(ui: &mut Ui, sheet: &Sheet, cursor: &mut Cursor, out: &mut Vec<Message>) {
    let (row, id) = (cursor.at.0, sheet.source.id);
    let (exists, name) = (row < sheet.rows.len(), sheet.text(row, 0));
    if item(ui, "Insert a row above", "Ctrl+Enter", id != TableId::Operators) {
        report(sheet.insert_row(row), out);
    }
    if item(ui, "Duplicate", "Ctrl+D", exists) {
        report(sheet.duplicate_row(row), out);
    }
    for (text, keys, down) in [("Move up", "Alt+Up", false), ("Move down", "Alt+Down", true)] {
        if item(ui, text, keys, exists) {
            cursor.move_row(sheet, down, out);
        }
    }
    if item(ui, "Delete", "Ctrl+Delete", exists) {
        report(sheet.delete_rows(cursor.block().0), out);
    }
    let Some(entity) = sheet.defines(row).filter(|_| !name.is_empty()) else { return };
    ui.separator();
    out.extend(
        item(ui, &format!("Rename {name}…"), "", true).then(|| ask(Target::Rename(entity, name.to_owned()), name)),
    );
    if id == TableId::Routes {
        out.extend(item(ui, "Duplicate the whole product…", "", true).then(|| ask_duplicate(sheet, entity, name)));
        out.extend(item(ui, "Delete the whole product", "", true).then(|| removal(sheet, entity, name)));
    }
    if id == TableId::Times {
        ui.menu_button("Own times on one machine", |ui| own_times(ui, sheet, row, out));
    }
}

/// A copy of the row for one of the process's machines.
fn own_times(ui: &mut Ui, sheet: &Sheet, row: usize, out: &mut Vec<Message>) {
    let (plant, process) = (&sheet.source.plant, sheet.text(row, 0));
    let listed =
        plant.find_row(TableId::Equipment, &[process]).map_or("", |row| plant.table(TableId::Equipment).cell(row, 1));
    let mut machines = crate::plant::names::split(listed);
    machines.retain(|machine| plant.find_row(TableId::Times, &[process, machine]).is_none());
    if machines.is_empty() {
        ui.weak("No machine is left without its own");
    }
    for machine in machines.into_iter().filter(|machine| ui.button(machine.as_str()).clicked()) {
        let (mut plant, mut cells) = (plant.clone(), sheet.table().row(sheet.rows[row]).to_vec());
        cells[crate::plant::schema::col::times::MACHINE] = machine;
        plant.insert_row(TableId::Times, sheet.rows[row] + 1, &cells);
        out.push(Message::edit("adding times for a machine", plant));
    }
}

fn ask_duplicate(sheet: &Sheet, entity: Entity, name: &str) -> Message {
    ask(Target::Duplicate(entity, name.to_owned()), &next_name(name, |name| sheet.names(entity).find(name).is_some()))
}

fn removal(sheet: &Sheet, entity: Entity, name: &str) -> Message {
    let mut plant = sheet.source.plant.clone();
    plant.remove(entity, name);
    Message::edit(format!("deleting {name}"), plant)
}

pub(super) fn rename_column(sheet: &Sheet, column: usize) -> Option<Message> {
    let column = &sheet.columns[column];
    Some(ask(Target::Rename(column.entity?, column.heading.to_string()), &column.heading))
}

pub(super) fn column(ui: &mut Ui, sheet: &Sheet, cursor: &mut Cursor, out: &mut Vec<Message>) {
    let (index, name) = (cursor.at.1, sheet.columns[cursor.at.1].heading.as_str());
    let Some(entity) = sheet.columns[index].entity else {
        ui.weak("Choose a machine's or a worker's column first");
        return;
    };
    out.extend(item(ui, &format!("Rename {name}…"), "", true).then(|| rename_column(sheet, index)).flatten());
    out.extend(item(ui, "Duplicate…", "", true).then(|| ask_duplicate(sheet, entity, name)));
    for (text, other) in [("Move left", index - 1), ("Move right", index + 1)] {
        let neighbour = sheet.columns.get(other).filter(|column| column.entity.is_some());
        if let Some(neighbour) = neighbour.filter(|_| item(ui, text, "", true)) {
            let mut plant = sheet.source.plant.clone();
            plant.swap(entity, name, &neighbour.heading);
            out.push(Message::edit(format!("moving {name}"), plant));
            cursor.go((cursor.at.0, other), false);
        }
    }
    if item(ui, if entity == Entity::Worker { "Absent today" } else { "Out of order today" }, "", true) {
        out.extend(absent_today(&sheet.source.plant, name));
    }
    out.extend(item(ui, "Delete", "", true).then(|| removal(sheet, entity, name)));
}

pub(super) fn absent_today(plant: &Plant, who: &str) -> [Message; 2] {
    let (date, mut plant) = (plant.today(), plant.clone());
    mark_absent(&mut plant, who, date);
    [
        Message::edit(format!("the absence of {who}"), plant),
        Message::done(format!("{who} is away on {}.", date.strftime("%A %-d %B"))),
    ]
}
