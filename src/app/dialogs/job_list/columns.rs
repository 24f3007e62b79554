//! The first screen of a job list: its first rows under their roles, the questions, and what its rows come to.

use egui::{Color32, RichText, Ui};
use egui_material_icons::icons::ICON_ERROR;

use super::{account, questions};
use crate::app::dialogs::parts::show_remarks;
use crate::app::state::forms::job_list::ListImport;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, note, strong};
use crate::files::job_list::question::Topic;
use crate::files::vocabulary::Role;
use crate::plant::names::in_words;

const MOST_COLUMNS: usize = 120;
const COLUMN_WIDTH: f32 = 122.0;
/// A lower window shows fewer of the list's rows, and so more of its questions and its sums.
const TALL: f32 = 860.0;

/// Returns whether an answer has changed.
pub(super) fn show(ui: &mut Ui, import: &mut ListImport, remarks: &[(Color32, String)]) -> bool {
    let mut changed = ui.horizontal(|ui| heading(ui, import)).inner;
    let area = egui::ScrollArea::horizontal()
        .id_salt("list")
        .scroll_bar_visibility(egui::scroll_area::ScrollBarVisibility::VisibleWhenNeeded);
    let is_new = std::mem::take(&mut import.is_new);
    changed |=
        if is_new { area.horizontal_scroll_offset(0.0) } else { area }.show(ui, |ui| first_rows(ui, import)).inner;
    // The height stays as answers come and go, so that nothing moves from under the pointer.
    let room = (ui.content_rect().height() - ui.min_rect().height() - 130.0).clamp(120.0, 620.0);
    let area =
        egui::ScrollArea::vertical().id_salt("reading").min_scrolled_height(room).max_height(room).auto_shrink(false);
    if is_new { area.vertical_scroll_offset(0.0) } else { area }.show(ui, |ui| {
        changed |= questions::show(ui, import);
        let missing = import.list.columns.missing();
        if !missing.is_empty() {
            let text = format!("Say which column holds this: {}.", in_words(&missing));
            widgets::banner(ui, ICON_ERROR, palette(ui).error, &text, |_| {});
            note(ui, "If it is in a second file, such as the routings, drop that here. If the list has a column for each work centre, give each of those the role Time at centre.");
        } else if import.list.jobs.is_empty() && import.list.errors.is_empty() {
            widgets::banner(ui, ICON_ERROR, palette(ui).error, "The list has no open job.", |_| {});
        } else {
            strong(ui, &import.summary);
        }
        let errors = import.remarks.iter().take(remarks.len()).take_while(|(severity, _)| severity.is_some()).count();
        show_remarks(ui, &remarks[..errors]);
        if import.list.is_ready() {
            account::show(ui, &import.list.account, &import.by_centre);
        }
        show_remarks(ui, &remarks[errors..]);
    });
    changed
}

fn heading(ui: &mut Ui, import: &mut ListImport) -> bool {
    ui.heading(format!("The jobs in {}", import.file_name()));
    let names: Vec<&str> = import.file.sheets.iter().map(|sheet| sheet.name.as_str()).collect();
    let mut sheet = import.list.sheet;
    if names.len() > 1 {
        ui.label("Sheet");
        if widgets::drop_down(ui, "Sheet", &mut sheet, &names) {
            import.answers.keep(Topic::Sheet, "", names[sheet]);
        }
    }
    ui.weak("Choose another role for any column that Tarpan has wrong.");
    sheet != import.list.sheet
}

fn first_rows(ui: &mut Ui, import: &mut ListImport) -> bool {
    let columns = &import.list.columns;
    let mut changed = false;
    let shown = || import.shown_columns.iter().take(MOST_COLUMNS).map(|&index| (index, &columns.list[index]));
    let look = |role: Role, text: &str| {
        let text = RichText::new(text.lines().next().unwrap_or_default());
        if role == Role::Ignored { text.weak() } else { text }
    };
    egui::Grid::new("rows")
        .striped(true)
        .min_col_width(COLUMN_WIDTH)
        .max_col_width(COLUMN_WIDTH + 30.0)
        .spacing([6.0, 0.0])
        .show(ui, |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
            // The roles that the list still needs come first.
            let (missing, mut roles) = (import.list.columns.missing(), Role::ALL);
            roles.sort_by_key(|(_, name)| !missing.iter().any(|needed| needed.contains(name)));
            let names = roles.map(|(_, name)| name);
            for (_, column) in shown() {
                let mut role = roles.iter().position(|&(role, _)| role == column.role).unwrap_or_default();
                let picked = ui.scope(|ui| {
                    let colours = palette(ui);
                    ui.visuals_mut().override_text_color =
                        Some(if column.role == Role::Ignored { colours.muted } else { colours.accent });
                    widgets::drop_down_of_width(ui, &format!("Role of {}", column.key), &mut role, &names, COLUMN_WIDTH)
                });
                if picked.inner {
                    import.answers.give_role(&column.key, roles[role].0);
                    changed = true;
                }
            }
            ui.end_row();
            for (_, column) in shown() {
                ui.label(look(column.role, &column.key).font(crate::app::widgets::theme::bold(13.0)));
            }
            ui.end_row();
            for row in import.list.first_rows.iter().take(if ui.content_rect().height() < TALL { 3 } else { 5 }) {
                for (index, column) in shown() {
                    ui.label(look(column.role, row.cell(index)));
                }
                ui.end_row();
            }
        });
    ui.add_space(10.0);
    changed
}
