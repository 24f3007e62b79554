//! Importing one table into the open plant, with a preview and matching of columns.

use egui::{RichText, Ui};

use super::parts::{confirm, footer, settle};
use crate::app::state::forms::import::{Import, guess};
use crate::app::state::message::FormEvent;
use crate::app::state::scene::Scene;
use crate::app::state::tables::title;
use crate::app::widgets::problems::offer_to_add;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, note};
use crate::files::headings::{Header, Role};
use crate::files::import::merge::Merge;
use crate::plant::finding::Severity;
use crate::plant::names::counted;
use crate::plant::schema::TableId;
use crate::plant::values::Doubt;

const PREVIEW_ROWS: usize = 5;
const MOST_COLUMNS: usize = 60;

pub(super) fn show(ui: &mut Ui, form: &mut Import, scene: &mut Scene) {
    ui.heading("Import one table");
    let mut changed = ui.horizontal(|ui| choose_source(ui, form)).inner;
    note(ui, "Check what each column is. The first rows are shown as the file has them.");
    changed |= egui::ScrollArea::horizontal().id_salt("preview").show(ui, |ui| match_columns(ui, form)).inner;
    for doubt in form.doubts.clone() {
        let question = match doubt {
            Doubt::DateOrder => "Dates such as 03/04/2027 have the",
            Doubt::DecimalMark => "Numbers such as 1,234 have a",
            Doubt::UrgentEnd => "The most urgent priority is",
        };
        ui.horizontal(|ui| {
            ui.label(question);
            changed |= settle(ui, doubt, &mut form.hints.conventions);
        });
    }
    egui::ScrollArea::vertical().id_salt("remarks").max_height(110.0).show(ui, |ui| show_remarks(ui, form));
    let trial = &form.trial;
    ui.horizontal_wrapped(|ui| {
        for (entity, name) in &trial.missing {
            ui.label(name.as_str());
            if let Some(entity) = offer_to_add(ui, *entity, name) {
                form.added.push((entity, name.clone()));
                changed = true;
            }
        }
    });
    if changed {
        scene.send(FormEvent::Changed);
    }
    let has_errors = trial.remarks.iter().any(|remark| remark.severity == Severity::Error);
    let caveat = if has_errors && trial.plant.is_some() { " and mend them here" } else { "" };
    let text = format!("Import {}{caveat}", counted(trial.rows, "row"));
    if footer(ui, |ui| confirm(ui, &text, trial.plant.is_some())) {
        scene.send(FormEvent::Confirmed);
    }
}

fn show_remarks(ui: &mut Ui, form: &Import) {
    for remark in &form.trial.remarks {
        let text = remark.text.strip_prefix(&form.sheets[form.sheet].label).unwrap_or(&remark.text);
        let colour = if remark.severity == Severity::Error { palette(ui).error } else { palette(ui).warning };
        ui.colored_label(colour, crate::files::without_name(text));
    }
}

/// Returns whether a choice has changed.
fn choose_source(ui: &mut Ui, form: &mut Import) -> bool {
    let names: Vec<&str> = form.sheets.iter().map(|sheet| sheet.name.as_str()).collect();
    let mut other_sheet = false;
    if names.len() > 1 {
        ui.label("Sheet");
        other_sheet = widgets::drop_down(ui, "Sheet", &mut form.sheet, &names);
    }
    let sheet = &form.sheets[form.sheet];
    let table = if other_sheet { guess(sheet) } else { form.table };
    let mut index = table as usize;
    ui.label("Into");
    let titles = &TableId::ALL.map(title)[..TableId::ImportMemory as usize];
    let other_table = widgets::drop_down(ui, "Table to import into", &mut index, titles);
    if (other_sheet || other_table)
        && let Some(header) = Header::find(sheet, TableId::ALL[index])
    {
        form.table = TableId::ALL[index];
        form.header = header;
    }
    let ways = [(Merge::Add, "Add to its rows"), (Merge::Replace, "Replace its rows")];
    let other_way = widgets::choice(ui, &mut form.how, &ways);
    other_sheet || other_table || other_way
}

/// Returns whether a column has been given another role.
fn match_columns(ui: &mut Ui, form: &mut Import) -> bool {
    let mut roles = vec![(Role::Ignored, "Leave out")];
    roles.extend(form.table.columns().iter().enumerate().map(|(index, column)| (Role::Column(index), column.name)));
    match form.table {
        TableId::Times => roles.extend([
            (Role::Named, "This worker's minutes"),
            (Role::ListedWorker, "Worker"),
            (Role::ListedMinutes, "Minutes"),
            (Role::StandardTime, "Time of any worker"),
        ]),
        TableId::Equipment | TableId::Operators => roles.push((Role::Named, "Ticks for this name")),
        TableId::Changeovers => roles.push((Role::Named, "Minutes for this family")),
        _ => {}
    }
    let names = roles.iter().map(|&(_, name)| name).collect::<Vec<_>>();
    let mut changed = false;
    egui::Grid::new("preview").striped(true).max_col_width(180.0).show(ui, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        for heading in form.header.headings.iter().take(MOST_COLUMNS) {
            widgets::strong(ui, heading.text.as_str());
        }
        ui.end_row();
        for (column, heading) in form.header.headings.iter_mut().enumerate().take(MOST_COLUMNS) {
            let mut index = roles.iter().position(|&(role, _)| role == heading.role).unwrap_or(0);
            if widgets::drop_down(ui, &format!("Column {}, {}", column + 1, heading.text), &mut index, &names) {
                let (role, _) = roles[index];
                heading.role = role;
                heading.misspelt = false;
                changed = true;
            }
        }
        ui.end_row();
        for row in form.sheets[form.sheet].rows.iter().skip(form.header.data_from).take(PREVIEW_ROWS) {
            for (column, heading) in form.header.headings.iter().enumerate().take(MOST_COLUMNS) {
                let text = RichText::new(row.cell(column).lines().next().unwrap_or_default());
                ui.label(if heading.role == Role::Ignored { text.weak().strikethrough() } else { text });
            }
            ui.end_row();
        }
    });
    changed
}
