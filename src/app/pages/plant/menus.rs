//! The commands on a row and on a column, in the toolbar and under the right mouse button.

use egui::{Button, Ui};

use super::cursor::Cursor;
use crate::app::state::command::with_local_keys;
use crate::app::state::dialog::Dialog;
use crate::app::state::edit::{PlantEdit, TableEdit};
use crate::app::state::forms::naming::{Naming, Target};
use crate::app::state::message::Message;
use crate::app::state::names::next_name;
use crate::app::state::sheet::{Cell, Sheet};
use crate::plant::names::split;
use crate::plant::schema::{Entity, TableId};

fn item(ui: &mut Ui, text: &str, keys: &str, enabled: bool) -> bool {
    let keys = with_local_keys(ui.ctx(), keys);
    ui.add_enabled(enabled, Button::new(text).shortcut_text(keys)).accessible_name(text).clicked()
}

pub(super) fn ask_rename(entity: Entity, name: &str) -> Message {
    Dialog::Naming(Naming::new(Target::Rename(entity, name.to_owned()), name)).into()
}

fn ask_duplicate(sheet: &Sheet, entity: Entity, name: &str) -> Message {
    let suggestion = next_name(name, |name| sheet.names(entity).find(name).is_some());
    Dialog::Naming(Naming::new(Target::Duplicate(entity, name.to_owned()), &suggestion)).into()
}

pub(super) fn row(ui: &mut Ui, sheet: &Sheet, cursor: &mut Cursor, out: &mut Vec<Message>) {
    let row = cursor.at.row;
    let id = sheet.source.id;
    let exists = row < sheet.rows.len();
    if item(ui, "Insert a row above", "Ctrl+Enter", id != TableId::Operators) {
        out.push(TableEdit::InsertRow(row).into());
    }
    if item(ui, "Duplicate", "Ctrl+D", exists) {
        out.push(TableEdit::DuplicateRow(row).into());
    }
    if item(ui, "Move up", "Alt+Up", exists) {
        cursor.move_row(sheet, -1, out);
    }
    if item(ui, "Move down", "Alt+Down", exists) {
        cursor.move_row(sheet, 1, out);
    }
    if item(ui, "Delete", "Ctrl+Delete", exists) {
        out.push(TableEdit::DeleteRows(cursor.block().rows).into());
    }
    let name = sheet.text(row, 0);
    let Some(entity) = sheet.defines(row).filter(|_| !name.is_empty()) else { return };
    ui.separator();
    if item(ui, &format!("Rename {name}…"), "", true) {
        out.push(ask_rename(entity, name));
    }
    if id == TableId::Routes {
        if item(ui, "Duplicate the whole product…", "", true) {
            out.push(ask_duplicate(sheet, entity, name));
        }
        if item(ui, "Delete the whole product", "", true) {
            out.push(PlantEdit::Remove { entity, name: name.to_owned() }.into());
        }
    }
    if id == TableId::Times {
        ui.menu_button("Own times on one machine", |ui| own_times(ui, sheet, row, out));
    }
}

/// A copy of the row for one of the process's machines.
fn own_times(ui: &mut Ui, sheet: &Sheet, row: usize, out: &mut Vec<Message>) {
    let plant = &sheet.source.plant;
    let process = sheet.text(row, 0);
    let listed =
        plant.find_row(TableId::Equipment, &[process]).map_or("", |row| plant.table(TableId::Equipment).cell(row, 1));
    let mut machines = split(listed);
    machines.retain(|machine| plant.find_row(TableId::Times, &[process, machine]).is_none());
    if machines.is_empty() {
        ui.weak("No machine is left without its own");
    }
    for machine in machines {
        if ui.button(machine.as_str()).clicked() {
            out.push(TableEdit::OwnTimes { row, machine }.into());
        }
    }
}

pub(super) fn column(ui: &mut Ui, sheet: &Sheet, cursor: &mut Cursor, out: &mut Vec<Message>) {
    let index = cursor.at.column;
    let name = sheet.columns[index].heading.as_str();
    let Some(entity) = sheet.columns[index].entity else {
        ui.weak("Choose a machine's or a worker's column first");
        return;
    };
    if item(ui, &format!("Rename {name}…"), "", true) {
        out.push(ask_rename(entity, name));
    }
    if item(ui, "Duplicate…", "", true) {
        out.push(ask_duplicate(sheet, entity, name));
    }
    for (text, column) in [("Move left", index - 1), ("Move right", index + 1)] {
        if let Some(neighbour) = sheet.columns.get(column)
            && neighbour.entity.is_some()
            && item(ui, text, "", true)
        {
            out.push(PlantEdit::Swap { entity, name: name.to_owned(), other: neighbour.heading.to_string() }.into());
            cursor.go(Cell { column, ..cursor.at });
        }
    }
    if item(ui, if entity == Entity::Worker { "Absent today" } else { "Out of order today" }, "", true) {
        out.push(PlantEdit::AbsentToday(name.to_owned()).into());
    }
    if item(ui, "Delete", "", true) {
        out.push(PlantEdit::Remove { entity, name: name.to_owned() }.into());
    }
}
