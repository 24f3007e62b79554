//! The first screen of a job list: its first rows under their roles, the open questions, and a summary.

use egui::{Color32, RichText, Ui};
use egui_material_icons::icons::{ICON_CHECK_CIRCLE, ICON_ERROR, ICON_HELP};

use crate::app::dialogs::parts::{settle, show_remarks};
use crate::app::state::forms::job_list::ListImport;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, note, strong};
use crate::files::job_list::answers::{Answers, Question, Topic};
use crate::files::vocabulary::{Basis, Role, Unit};
use crate::plant::names::in_words;
use crate::plant::values::quoted;

const PREVIEW_ROWS: usize = 5;
const MOST_COLUMNS: usize = 120;
/// The others come up as these are answered.
const MOST_CORRECTIONS: usize = 2;
const MOST_STATUSES: usize = 12;
const COLUMN_WIDTH: f32 = 122.0;

/// Returns whether an answer has changed.
pub(super) fn show(ui: &mut Ui, import: &mut ListImport, remarks: &[(Color32, String)]) -> bool {
    let mut changed = ui.horizontal(|ui| heading(ui, import)).inner;
    if changed {
        return true;
    }
    note(ui, "Check what each column is, and choose another role where Tarpan has it wrong.");
    let area = egui::ScrollArea::horizontal()
        .id_salt("list")
        .scroll_bar_visibility(egui::scroll_area::ScrollBarVisibility::VisibleWhenNeeded);
    let area = if std::mem::take(&mut import.is_new) { area.horizontal_scroll_offset(0.0) } else { area };
    changed |= area.show(ui, |ui| first_rows(ui, import)).inner;
    for question in import.list.questions.clone() {
        changed |= ask(ui, &question, &mut import.answers);
    }
    changed |= corrections(ui, import);
    changed |= statuses(ui, import);
    let missing = import.list.columns.missing();
    if !missing.is_empty() {
        let text = format!("Say which column holds this: {}.", in_words(&missing));
        widgets::banner(ui, ICON_ERROR, palette(ui).error, &text, |_| {});
        note(
            ui,
            "If the list has a row per job and a column per work centre, give each of those columns the role Time at centre.",
        );
    } else if import.list.jobs.is_empty() && import.list.errors.is_empty() {
        widgets::banner(ui, ICON_ERROR, palette(ui).error, "The list has no open job.", |_| {});
    } else {
        strong(ui, &import.summary);
    }
    let room = ui.content_rect().height() - ui.min_rect().height() - 130.0;
    show_remarks(ui, remarks, room.clamp(40.0, 200.0));
    changed
}

fn heading(ui: &mut Ui, import: &mut ListImport) -> bool {
    ui.heading(format!("The jobs in {}", import.file_name()));
    let names: Vec<&str> = import.file.sheets.iter().map(|sheet| sheet.name.as_str()).collect();
    if names.len() < 2 {
        return false;
    }
    ui.label("Sheet");
    let changed = widgets::drop_down(ui, "Sheet", &mut import.sheet, &names);
    if changed {
        import.answers.sheet = Some(names[import.sheet].into());
        import.shown_columns.clear();
    }
    changed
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
            for (_, column) in shown() {
                let mut role = column.role as usize;
                let names = Role::ALL.map(|(_, name)| name);
                let picked = ui.scope(|ui| {
                    let colours = palette(ui);
                    ui.visuals_mut().override_text_color =
                        Some(if column.role == Role::Ignored { colours.muted } else { colours.accent });
                    widgets::drop_down_of_width(ui, &format!("Role of {}", column.key), &mut role, &names, COLUMN_WIDTH)
                });
                if picked.inner {
                    import.answers.give_role(&column.key, Role::ALL[role].0);
                    changed = true;
                }
            }
            ui.end_row();
            for (_, column) in shown() {
                ui.label(look(column.role, &column.key).font(crate::app::widgets::theme::bold(13.0)));
            }
            ui.end_row();
            for row in import.file.sheets[import.sheet].rows.iter().skip(columns.data_from).take(PREVIEW_ROWS) {
                for (index, column) in shown() {
                    ui.label(look(column.role, row.cell(index)));
                }
                ui.end_row();
            }
        });
    ui.add_space(10.0);
    changed
}

fn ask(ui: &mut Ui, question: &Question, answers: &mut Answers) -> bool {
    let (icon, colour) =
        if question.is_open { (ICON_HELP, palette(ui).warning) } else { (ICON_CHECK_CIRCLE, palette(ui).good) };
    let mut changed = false;
    widgets::banner(ui, icon, colour, &question.text, |ui| match &question.topic {
        Topic::Unit(key) => {
            let mut unit = answers.units.get(key).copied();
            changed = widgets::choice(
                ui,
                &mut unit,
                &[(Some(Unit::Hours), "Hours"), (Some(Unit::Minutes), "Minutes"), (Some(Unit::Seconds), "Seconds")],
            );
            if let Some(unit) = unit {
                answers.units.insert(key.clone(), unit);
            }
        }
        Topic::Basis(key) => {
            let mut basis = answers.bases.get(key).copied();
            changed = widgets::choice(
                ui,
                &mut basis,
                &[(Some(Basis::WholeStep), "For all"), (Some(Basis::Pieces(1)), "For each")],
            );
            if let Some(basis) = basis {
                answers.bases.insert(key.clone(), basis);
            }
        }
        Topic::Spelling(doubt) => {
            changed = settle(ui, *doubt, &mut answers.conventions);
        }
    });
    changed
}

/// A field for each text that cannot be read, such as ASAP for a date, in which to say what it stands for.
fn corrections(ui: &mut Ui, import: &mut ListImport) -> bool {
    let mut changed = false;
    for key @ (role, text) in import.list.unreadable.iter().take(MOST_CORRECTIONS) {
        let draft = import.drafts.entry(key.clone()).or_default();
        let role = Role::named(role).map_or(role.as_str(), |role| role.name());
        let question = format!("{} cannot be read as {role}. What does it stand for?", quoted(text));
        widgets::banner(ui, ICON_ERROR, palette(ui).error, &question, |ui| {
            let is_nothing = ui.button("Nothing").accessible_name(format!("{text} stands for nothing")).clicked();
            let is_taken = ui.button("Use this").accessible_name(format!("Use this for {text}")).clicked();
            let field = widgets::text_field(ui, &format!("In place of {text}"), draft, "", 130.0);
            let is_entered = widgets::take_enter(ui, &field);
            if is_nothing || ((is_taken || is_entered) && !draft.trim().is_empty()) {
                import.answers.corrections.insert(key.clone(), if is_nothing { "" } else { draft.trim() }.into());
                changed = true;
            }
        });
    }
    if !import.list.corrected.is_empty() {
        ui.horizontal_wrapped(|ui| {
            ui.label(import.list.corrections_in_words());
            if ui.button("Ask again").clicked() {
                import.answers.corrections.clear();
                changed = true;
            }
        });
    }
    changed
}

/// A tick for each word in the Status column.
fn statuses(ui: &mut Ui, import: &mut ListImport) -> bool {
    let mut changed = false;
    if !import.list.statuses.is_empty() {
        ui.horizontal_wrapped(|ui| {
            ui.label("Plan the rows that are");
            for (status, &is_closed) in import.list.statuses.iter().take(MOST_STATUSES) {
                let mut is_planned = !is_closed;
                if ui.checkbox(&mut is_planned, status.as_str()).changed() {
                    import.answers.statuses.insert(status.clone(), !is_planned);
                    changed = true;
                }
            }
        });
    }
    changed
}
