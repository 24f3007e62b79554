//! Finds a job list's headings, and holds the role that each column has been given.

use enum_map::EnumMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::answers::Answers;
use super::roles;
use super::sample::{Sample, is_figure};
use crate::files::headings::SEARCHED_ROWS;
use crate::files::sheet::{Sheet, SheetRow, column_letters};
use crate::files::vocabulary::{Meaning, Role};
use crate::plant::Text;
use crate::plant::values::trimmed;

/// This many columns are looked at for headings.
const WIDEST: usize = 200;

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub heading: Text,
    /// The heading, made unique; for a column without one, its letters.
    pub key: Text,
    pub role: Role,
    /// The role comes from an answer or an earlier list, and is no guess.
    pub is_given: bool,
    pub meaning: Meaning,
    pub is_filled: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Columns {
    /// One for each column of the sheet.
    pub list: Vec<Column>,
    /// The index of the first row of headings, and of the first below them. Without headings the two are equal.
    pub header: usize,
    pub data_from: usize,
    by_role: EnumMap<Role, Vec<usize>>,
}

/// A cell that says nothing.
pub(super) fn is_blank(cell: &str) -> bool {
    cell.chars().all(|c| matches!(c, '-' | '–' | '—' | ' ')) || matches!(cell, "NULL" | "00.00.0000" | "0000-00-00")
}

/// Blank, or nought.
pub(super) fn is_nothing(cell: &str) -> bool {
    !cell.contains(|c| ('1'..='9').contains(&c))
}

impl Columns {
    pub fn find(sheet: &Sheet, answers: &Answers) -> Self {
        let Some(mut columns) = Self::find_header(sheet, answers) else { return Self::default() };
        let mut counts = FxHashMap::<Text, usize>::default();
        for (index, heading) in columns.headings(sheet).into_iter().enumerate() {
            let count = counts.entry(heading.clone()).or_default();
            *count += 1;
            let key: Text = match *count {
                _ if heading.is_empty() => column_letters(index).into(),
                1 => heading.clone(),
                count => format!("{heading} ({count})").into(),
            };
            let is_filled = sheet.rows[columns.data_from..].iter().any(|row| !is_blank(row.cell(index)));
            let meaning = Meaning::of(&heading);
            columns.list.push(Column { meaning, heading, key, role: Role::Ignored, is_given: false, is_filled });
            columns.by_role[Role::Ignored].push(index);
        }
        let sample = Sample::of(sheet, &columns);
        roles::give(&mut columns, &sample, answers);
        columns
    }

    fn find_header(sheet: &Sheet, answers: &Answers) -> Option<Self> {
        let role_of = |cell: &Text| {
            let meaning = Meaning::of(cell);
            // A column without a heading is known by its letters, which may also be a job's name.
            let given = answers.roles.get(&trimmed(cell)).copied().filter(|_| cell.chars().count() > 1);
            given.or_else(|| meaning.likeliest().filter(|_| meaning.is_all_known()))
        };
        let cells = |index: usize| sheet.rows[index].cells.iter().take(WIDEST).filter(|cell| !cell.is_empty());
        let headings = |index: usize| cells(index).filter_map(role_of).collect::<FxHashSet<_>>().len();
        let has_figures = |index: usize| cells(index).any(|cell| is_figure(cell));
        let merit = |&index: &usize| {
            let filled = cells(index).count();
            // A title may hold a heading's word too, and so may a row of data.
            let is_wordy = cells(index).filter(|cell| cell.contains(char::is_alphabetic)).count() * 2 > filled;
            let could_be_header = filled > 1 && (is_wordy || headings(index) > 0);
            let bonus_for_words = if !has_figures(index) && filled > 2 { 3 } else { 0 };
            (could_be_header, 2 * headings(index) + bonus_for_words, filled)
        };
        let mut top = 0..sheet.rows.len().min(SEARCHED_ROWS);
        let header = top.clone().rev().max_by_key(merit)?;
        // A whiteboard may number its work centres, but it has a heading for its jobs.
        let names_the_jobs = cells(header).any(|cell| role_of(cell) == Some(Role::Order));
        if headings(header) < 2 && has_figures(header) && !names_the_jobs {
            let first = top.find(|&index| 2 * cells(index).count() > cells(header).count())?;
            return Some(Self { header: first, data_from: first, ..Self::default() });
        }
        Some(Self { header, data_from: header + 1, ..Self::default() })
    }

    pub fn has_headings(&self) -> bool {
        self.data_from > self.header
    }

    /// The heading of each column, joined with a second row if that holds units or the names under a merged heading.
    fn headings(&mut self, sheet: &Sheet) -> Vec<Text> {
        if !self.has_headings() {
            return vec![Text::default(); sheet.width()];
        }
        let upper = &sheet.rows[self.header];
        let mut headings: Vec<Text> = (0..sheet.width()).map(|column| trimmed(upper.cell(column))).collect();
        let Some(lower) = sheet.rows.get(self.data_from) else { return headings };
        let added = || {
            (0..lower.cells.len())
                .filter(|&column| !lower.cell(column).is_empty() && lower.cell(column) != upper.cell(column))
        };
        let are_units = added().all(|column| Meaning::of_unit(lower.cell(column)).is_only_time());
        let first = upper.cells.iter().position(|cell| !cell.is_empty());
        let are_names = added().any(|column| upper.cell(column).is_empty())
            && added().all(|column| Some(column) != first && lower.cell(column).contains(char::is_alphabetic));
        if added().next().is_some() && (are_units || are_names) {
            let mut above = "";
            for column in added() {
                if !upper.cell(column).is_empty() {
                    above = upper.cell(column);
                }
                let text = if are_units {
                    format!("{} ({})", upper.cell(column), lower.cell(column))
                } else {
                    format!("{} ({above})", lower.cell(column))
                };
                headings[column] = trimmed(text.trim_end_matches(" ()"));
            }
            self.data_from += 1;
        }
        headings
    }

    pub(super) fn set_role(&mut self, index: usize, role: Role) {
        let was = std::mem::replace(&mut self.list[index].role, role);
        self.by_role[was].retain(|&other| other != index);
        let place = self.by_role[role].partition_point(|&other| other < index);
        self.by_role[role].insert(place, index);
    }

    pub fn position(&self, role: Role) -> Option<usize> {
        self.by_role[role].first().copied()
    }

    pub fn has(&self, role: Role) -> bool {
        self.position(role).is_some()
    }

    pub fn all(&self, role: Role) -> impl Iterator<Item = usize> {
        self.by_role[role].iter().copied()
    }

    /// A row's cell in the column with this role; empty if that says nothing, or there is no such column.
    pub(super) fn cell<'r>(&self, row: &'r SheetRow, role: Role) -> &'r str {
        self.position(role).map(|column| row.cell(column)).filter(|cell| !is_blank(cell)).unwrap_or_default()
    }

    /// Whether a row has something in a column with any of these roles.
    pub(super) fn is_filled(&self, row: &SheetRow, roles: &[Role]) -> bool {
        roles.iter().flat_map(|&role| self.all(role)).any(|column| !is_blank(row.cell(column)))
    }

    /// The heading of a quantity or a run time that counts only what is still to do.
    pub(super) fn counts_what_remains(&self, role: Role) -> Option<&str> {
        let column = &self.list[self.position(role)?];
        column.counts_what_remains().then_some(&column.key)
    }

    /// The heading of the one of those two that leaves out what is done, if either does.
    pub(super) fn leaves_out_what_is_done(&self) -> Option<&str> {
        self.counts_what_remains(Role::Quantity).or(self.counts_what_remains(Role::RunTime))
    }

    /// The roles that a list needs and no column has.
    pub fn missing(&self) -> Vec<&'static str> {
        let has = |role| self.has(role);
        let needs = [
            (has(Role::Order), "Order"),
            (has(Role::CentreTime) || has(Role::Process) || has(Role::Machines), "Process or Machines"),
            (has(Role::CentreTime) || has(Role::RunTime), "Run time"),
        ];
        needs.into_iter().filter(|(is_met, _)| !is_met).map(|(_, name)| name).collect()
    }

    /// "Job=Order, Op=Step, ...", as `--column` takes them.
    pub fn in_words(&self) -> String {
        let read = self.list.iter().filter(|column| column.role != Role::Ignored);
        read.map(|column| format!("{}={}", column.key, column.role.key())).collect::<Vec<_>>().join(", ")
    }
}

impl Column {
    pub(super) fn counts_what_remains(&self) -> bool {
        self.meaning.has_any(&["remaining", "open"])
    }

    /// The work centre that a heading such as "Saw (h)" or "Mill hours" names.
    pub fn centre(&self) -> Text {
        let is_about_time = |text: &str| Meaning::of_unit(text).is_only_time();
        let mut name = self.key.as_str();
        if let Some((before, _)) = name.rsplit_once(['(', '[', '（']).filter(|(_, inside)| is_about_time(inside)) {
            name = before;
        }
        let words: Vec<&str> = name.split([' ', '_']).filter(|word| !word.is_empty()).collect();
        // A letter alone, as in "Line H", is part of the name.
        let end =
            (1..words.len()).find(|&end| words[end..].concat().len() > 1 && is_about_time(&words[end..].join(" ")));
        match words[..end.unwrap_or(words.len())].join(" ") {
            name if name.is_empty() => self.key.clone(),
            name => name.trim_end_matches([',', ':']).into(),
        }
    }
}
