//! Importing one table into the open plant, with a preview and matching of columns.

use egui::{RichText, Ui};

use super::{confirm, footer, settle};
use crate::app::pages::plant::{offer_to_add, title};
use crate::app::state::message::Message;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, note};
use crate::files::headings::{Header, Role, table_named};
use crate::files::import::merge::{Merge, merged};
use crate::files::sheet::Sheet;
use crate::files::{Hints, Note, Refusal, import};
use crate::plant::finding::{Place, Severity};
use crate::plant::names::{counted, in_words};
use crate::plant::schema::{Entity, TableId};
use crate::plant::shop::Shop;
use crate::plant::values::Doubt;
use crate::plant::{Plant, Text};

const PREVIEW_ROWS: usize = 5;

pub(crate) struct Import {
    sheets: Vec<Sheet>,
    /// About the file as a whole.
    notes: Vec<Note>,
    sheet: usize,
    table: TableId,
    header: Header,
    how: Merge,
    hints: Hints,
    /// The questions that have come up, which stay in view once answered.
    doubts: Vec<Doubt>,
    /// Names that the rows mention and the planner has chosen to add.
    added: Vec<(Entity, Text)>,
    trial: Option<Trial>,
}

/// What importing would do with the present choices.
#[derive(Default)]
struct Trial {
    missing: Vec<(Entity, Text)>,
    plant: Option<Plant>,
    rows: usize,
    remarks: Vec<(Severity, String)>,
}

/// The table that a sheet is named after, or else the one that has most of its headings.
fn guess(sheet: &Sheet) -> TableId {
    let fit = |id: &TableId| {
        Header::find(sheet, *id).map(|header| (header.matches(), *id == TableId::Orders, id.is_required()))
    };
    table_named(&sheet.name).or_else(|| TableId::ALL.into_iter().max_by_key(fit)).unwrap_or(TableId::Orders)
}

impl Import {
    pub fn new(mut sheets: Vec<Sheet>, notes: Vec<Note>, table: Option<TableId>) -> Result<Self, Refusal> {
        sheets.retain(|sheet| !sheet.rows.is_empty());
        let sheet = sheets.iter().position(|sheet| table_named(&sheet.name) == Some(TableId::Orders)).unwrap_or(0);
        let found = sheets
            .get(sheet)
            .map(|sheet| (sheet, table.unwrap_or_else(|| guess(sheet))))
            .and_then(|(sheet, table)| Some((table, Header::find(sheet, table)?)));
        let (table, header) = found.ok_or_else(|| vec!["There is nothing in it.".to_owned()])?;
        Ok(Self {
            sheets,
            notes,
            sheet,
            table,
            header,
            how: Merge::Add,
            hints: Hints::default(),
            doubts: Vec::new(),
            added: Vec::new(),
            trial: None,
        })
    }

    fn try_out(&mut self, plant: &Plant) -> Trial {
        let mut remarks: Vec<_> = self.notes.iter().map(|note| (note.severity, note.text.clone())).collect();
        let missing = self.header.missing(self.table);
        if !missing.is_empty() {
            let text = format!("Choose {} in the list under the column that holds it.", in_words(&missing));
            return Trial { remarks: vec![(Severity::Error, text)], ..Trial::default() };
        }
        let mut reading =
            match import::table(&self.sheets[self.sheet], self.table, &self.header, self.hints.conventions) {
                Ok(reading) => reading,
                Err(refusal) => {
                    return Trial {
                        remarks: refusal.into_iter().map(|text| (Severity::Error, text)).collect(),
                        ..Trial::default()
                    };
                }
            };
        self.doubts.extend(
            reading.doubts.iter().map(|doubt| doubt.0).filter(|doubt| !self.doubts.contains(doubt)).collect::<Vec<_>>(),
        );
        remarks.extend(reading.notes.iter().map(|note| (note.severity, note.text.clone())));
        remarks.extend(reading.doubts.iter().map(|(_, example)| (Severity::Error, example.clone())));
        let (mut result, rows) =
            (merged(plant, reading.plant(), self.table, self.how), reading.plant().table(self.table).len());
        if !reading.doubts.is_empty() {
            return Trial { rows, remarks, ..Trial::default() };
        }
        let first = result.table(self.table).len() - rows;
        // Adding fails only for a name that is there by now.
        self.added.iter().for_each(|(entity, name)| _ = result.add_missing(*entity, name));
        reading.saved.plant = result.clone();
        let (known, (_, mut found)) = (Shop::read(plant).1, Shop::read(&result));
        found.sort();
        let mut missing: Vec<_> = found
            .0
            .iter()
            .filter(|finding| !known.0.contains(finding))
            .filter_map(|finding| finding.missing.clone())
            .collect();
        let mut seen = rustc_hash::FxHashSet::default();
        missing.retain(|name| seen.len() < 6 && seen.insert(name.clone()));
        for mut finding in found
            .0
            .into_iter()
            .filter(|finding| finding.place.table == self.table || !known.0.contains(finding))
            .take(50)
        {
            match finding.place.row.and_then(|row| row.checked_sub(first)).filter(|_| finding.place.table == self.table)
            {
                Some(row) => {
                    finding.place.row = Some(row);
                    remarks.push((finding.severity, reading.describe(&finding)));
                }
                None if !known.0.contains(&finding) => {
                    remarks.push((finding.severity, format!("{}: {}", title(finding.place.table), finding.sentence())))
                }
                None => {}
            }
        }
        Trial { plant: Some(result), rows, remarks, missing }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, plant: &Plant, out: &mut Vec<Message>) {
        ui.heading("Import one table");
        let mut changed = ui.horizontal(|ui| self.choose_source(ui)).inner;
        note(ui, "Check what each column is. The first rows are shown as the file has them.");
        changed |= egui::ScrollArea::horizontal().id_salt("preview").show(ui, |ui| self.match_columns(ui)).inner;
        for doubt in self.doubts.clone() {
            let question = if doubt == Doubt::DateOrder {
                "Dates such as 03/04/2027 have the"
            } else {
                "Numbers such as 1,234 have a"
            };
            changed |= ui.horizontal(|ui| (ui.label(question), settle(ui, doubt, &mut self.hints)).1).inner;
        }
        let trial = self.trial.take().filter(|_| !changed).unwrap_or_else(|| self.try_out(plant));
        egui::ScrollArea::vertical().id_salt("remarks").max_height(110.0).show(ui, |ui| {
            for (severity, text) in &trial.remarks {
                let text = text
                    .strip_prefix(&self.sheets[self.sheet].label)
                    .map_or(text.as_str(), |rest| rest.trim_start_matches([',', ':', ' ']));
                let text = text.strip_prefix("row ").map_or(text.to_owned(), |rest| format!("Row {rest}"));
                ui.colored_label(
                    if *severity == Severity::Error { palette(ui).error } else { palette(ui).warning },
                    text,
                );
            }
        });
        let known_additions = self.added.len();
        ui.horizontal_wrapped(|ui| {
            for (entity, name) in &trial.missing {
                ui.label(name.as_str());
                self.added.extend(offer_to_add(ui, *entity, name).map(|entity| (entity, name.clone())));
            }
        });
        let has_errors = trial.remarks.iter().any(|remark| remark.0 == Severity::Error);
        let text = format!(
            "Import {}{}",
            counted(trial.rows, "row"),
            if has_errors && trial.plant.is_some() { " and mend them here" } else { "" }
        );
        if let Some(plant) =
            footer(ui, |ui| confirm(ui, &text, trial.plant.is_some())).then(|| trial.plant.clone()).flatten()
        {
            out.extend([
                Message::edit(format!("importing {}", self.table.name()), plant),
                Message::GoTo(Place::table(self.table)),
            ]);
        }
        self.trial = Some(trial).filter(|_| self.added.len() == known_additions);
    }

    fn choose_source(&mut self, ui: &mut Ui) -> bool {
        let names: Vec<&str> = self.sheets.iter().map(|sheet| sheet.name.as_str()).collect();
        let other_sheet =
            names.len() > 1 && (ui.label("Sheet"), widgets::drop_down(ui, "Sheet", &mut self.sheet, &names)).1;
        let mut table = if other_sheet { guess(&self.sheets[self.sheet]) } else { self.table } as usize;
        ui.label("Into");
        let other_table = widgets::drop_down(
            ui,
            "Table to import into",
            &mut table,
            &TableId::ALL.map(title)[..TableId::ImportMemory as usize],
        );
        if let Some(header) =
            (other_sheet || other_table).then(|| Header::find(&self.sheets[self.sheet], TableId::ALL[table])).flatten()
        {
            (self.table, self.header) = (TableId::ALL[table], header);
        }
        widgets::choice(ui, &mut self.how, &[(Merge::Add, "Add to its rows"), (Merge::Replace, "Replace its rows")])
            || other_sheet
            || other_table
    }

    fn match_columns(&mut self, ui: &mut Ui) -> bool {
        let mut roles = vec![(Role::Ignored, "Leave out")];
        roles.extend(self.table.columns().iter().enumerate().map(|(index, column)| (Role::Column(index), column.name)));
        match self.table {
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
        let (names, mut changed) = (roles.iter().map(|role| role.1).collect::<Vec<_>>(), false);
        egui::Grid::new("preview").striped(true).max_col_width(180.0).show(ui, |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
            self.header.headings.iter().take(60).for_each(|heading| _ = widgets::strong(ui, heading.text.as_str()));
            ui.end_row();
            for (column, heading) in self.header.headings.iter_mut().enumerate().take(60) {
                let mut index = roles.iter().position(|role| role.0 == heading.role).unwrap_or(0);
                if widgets::drop_down(ui, &format!("Column {}, {}", column + 1, heading.text), &mut index, &names) {
                    (heading.role, heading.misspelt, changed) = (roles[index].0, false, true);
                }
            }
            ui.end_row();
            for row in self.sheets[self.sheet].rows.iter().skip(self.header.data_from).take(PREVIEW_ROWS) {
                for (column, heading) in self.header.headings.iter().enumerate().take(60) {
                    let text = RichText::new(row.cell(column).lines().next().unwrap_or_default());
                    ui.label(if heading.role == Role::Ignored { text.weak().strikethrough() } else { text });
                }
                ui.end_row();
            }
        });
        changed
    }
}
