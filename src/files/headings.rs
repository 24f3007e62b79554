//! Finds a sheet's header among title rows, and says what each of its columns is.

use super::sheet::{Sheet, SheetRow};
use super::vocabulary::{self, Meaning, Unit};
use crate::plant::Text;
use crate::plant::names::{fold, nearest};
use crate::plant::schema::{Column, Kind, TableId, col};
use crate::plant::skill::{Skill, is_tick};
use crate::plant::values::{Conventions, trimmed};

/// The header must be among this many rows from the top.
pub(super) const SEARCHED_ROWS: usize = 30;

/// Headings that are neither a worker nor a machine, whatever stands under them.
const REMARKS: &[&str] = &[
    "id",
    "no",
    "nr",
    "#",
    "index",
    "row",
    "note",
    "notes",
    "comment",
    "comments",
    "remark",
    "remarks",
    "description",
    "unit",
    "total",
    "average",
    "cost",
    "price",
    "rate",
    "batch",
    "batchsize",
    "sum",
    "qty",
    "quantity",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// One of the table's fixed columns.
    Column(usize),
    /// Named after a worker, a machine or a family: minutes in the times table and in a matrix of changeovers, marks
    /// in a grid of eligibility.
    Named,
    /// In the times table, a time that is no worker's: that of work which needs nobody, or what an `x` stands for.
    StandardTime,
    /// In the times table, a setup time. It is no worker, and cannot be left out either.
    Misplaced,
    /// The worker, and the minutes, of a times table that is written as a list.
    ListedWorker,
    ListedMinutes,
    Ignored,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Heading {
    pub text: Text,
    pub role: Role,
    /// "days", "h" or "s", if the heading says that its durations are not minutes.
    pub unit: Option<&'static str>,
    /// The role is a guess at a misspelling.
    pub misspelt: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Header {
    pub line: usize,
    /// The index of the first row of data.
    pub data_from: usize,
    /// One for each column that has anything in it, or stands left of one that has.
    pub headings: Vec<Heading>,
}

fn key(text: &str) -> Text {
    fold(text).chars().filter(|c| !matches!(c, '_' | '-' | '.' | ':' | '*')).collect()
}

/// A file's or a sheet's name, in any case, singular or plural, and perhaps numbered as in "3 Routes".
pub(crate) fn table_named(name: &str) -> Option<TableId> {
    let name = name.trim_start_matches(|c: char| !c.is_alphabetic());
    TableId::named(name).or_else(|| TableId::named(&format!("{name}s")))
}

fn time_unit(text: &str) -> Option<Option<&'static str>> {
    match key(text).trim_matches(['(', ')', '[', ']']).split('/').next()? {
        "min" | "mins" | "minute" | "minutes" => Some(None),
        "day" | "days" => Some(Some("days")),
        // A capital alone is more likely someone's initial.
        _ if text.trim_matches(['(', ')', '[', ']', ' ']).bytes().all(|byte| byte.is_ascii_uppercase())
            && key(text).len() <= 2 =>
        {
            None
        }
        "h" | "hr" | "hrs" | "hour" | "hours" => Some(Some("h")),
        "s" | "sec" | "secs" | "second" | "seconds" => Some(Some("s")),
        _ => None,
    }
}

const BRACKETS: [char; 3] = ['(', '[', '（'];

/// "Setup" of "Setup (h)".
fn before_bracket(text: &str) -> &str {
    text.split_once(BRACKETS).map_or(text, |(name, _)| name.trim())
}

/// "h)" of "Setup (h)".
fn after_bracket(text: &str) -> &str {
    text.split_once(BRACKETS).map_or("", |(_, rest)| rest)
}

fn is_own_heading(column: &Column, simplified: &str) -> bool {
    key(column.key) == simplified
}

/// The column that the screen heads with this text. A file that has it may mean something else.
pub(crate) fn shown_as(table: TableId, text: &str) -> Option<usize> {
    table.columns().iter().position(|column| key(column.name) == key(text))
}

fn column_named(columns: &[Column], text: &str) -> Option<usize> {
    let name = key(before_bracket(text));
    let exact = columns.iter().position(|column| is_own_heading(column, &name));
    exact.or_else(|| columns.iter().position(|column| column.aliases.iter().any(|alias| key(alias) == name)))
}

pub(super) fn is_known(text: &str) -> bool {
    let is_of_a_list = || {
        let meaning = Meaning::of(text);
        meaning.is_all_known() && meaning.likeliest().is_some()
    };
    text.len() < 40
        && (TableId::ALL.iter().any(|table| column_named(table.columns(), text).is_some()) || is_of_a_list())
}

/// As a cell would spell it after a number; minutes need none.
fn unit_suffix(unit: Unit) -> Option<&'static str> {
    (unit != Unit::Minutes).then(|| unit.key())
}

/// What a heading means that speaks of nothing but a setup or a run time, such as "Setup Hrs" or "Hours".
fn time_heading(text: &str) -> Option<(vocabulary::Role, Option<Unit>)> {
    let meaning = Meaning::of(text);
    let role = meaning.likeliest().or(meaning.has("standard").then_some(vocabulary::Role::RunTime))?;
    let is_per_piece = matches!(meaning.basis(), None | Some(vocabulary::Basis::Pieces(1)));
    // So short a word is as likely someone's name or initials, as Min or SU.
    let is_telling = text.chars().count() > 3 || !text.is_ascii() || matches!(key(text).as_str(), "run" | "hrs");
    let is_time = role == vocabulary::Role::Setup || (role == vocabulary::Role::RunTime && is_per_piece);
    (is_time && is_telling && meaning.is_all_known()).then(|| (role, meaning.unit()))
}

/// Whether it could be a cell of the times table.
fn is_duration(text: &str) -> bool {
    Skill::read(text, Conventions::CLEAN).is_ok()
}

/// Whether a cell in a grid of eligibility is ticked; `None` if it is no mark.
pub(crate) fn mark(text: &str) -> Option<bool> {
    match fold(text).as_str() {
        word if word == "1" || is_tick(word) => Some(true),
        "" | "-" | "–" | "—" | "0" | "n" | "no" | "false" => Some(false),
        _ => None,
    }
}

impl Heading {
    /// Whether it is a heading that Tarpan itself writes.
    pub fn is_own(&self, table: TableId) -> bool {
        table.columns().iter().any(|column| is_own_heading(column, &key(before_bracket(&self.text))))
    }
}

impl Header {
    /// How many of a table's columns it has, without counting guesses.
    pub fn matches(&self) -> usize {
        self.headings.iter().filter(|heading| matches!(heading.role, Role::Column(_)) && !heading.misspelt).count()
    }

    pub fn position(&self, role: Role) -> Option<usize> {
        self.headings.iter().position(|heading| heading.role == role)
    }

    /// Takes the headings of the screen too, for a preview in which the planner sees how they are read.
    pub fn with_shown_headings(mut self, table: TableId) -> Self {
        for index in 0..self.headings.len() {
            let role = shown_as(table, &self.headings[index].text).map(Role::Column);
            if let Some(role) = role.filter(|&role| self.position(role).is_none()) {
                self.headings[index].role = role;
                self.headings[index].misspelt = false;
            }
        }
        self
    }

    /// The columns that the table needs and no heading stands for.
    pub fn missing(&self, table: TableId) -> Vec<&'static str> {
        let is_grid = table != TableId::Times && self.position(Role::Named).is_some();
        let spread_out = if table == TableId::Changeovers { col::changeovers::MINUTES } else { 1 };
        let needed = table
            .columns()
            .iter()
            .enumerate()
            .filter(|(index, column)| column.required && !(is_grid && *index == spread_out));
        let mut missing: Vec<&str> = needed
            .filter(|(index, _)| self.position(Role::Column(*index)).is_none())
            .map(|(_, column)| column.key)
            .collect();
        if self.position(Role::ListedWorker).is_some() && self.position(Role::ListedMinutes).is_none() {
            missing.push("Minutes");
        }
        missing
    }

    /// `None` for a sheet with nothing in it.
    pub fn find(sheet: &Sheet, table: TableId) -> Option<Self> {
        let columns = table.columns();
        let known = |row: &SheetRow| {
            row.cells.iter().take(200).filter(|cell| cell.len() < 40 && column_named(columns, cell).is_some()).count()
        };
        let top = &sheet.rows[..sheet.rows.len().min(SEARCHED_ROWS)];
        // A title may hold a heading's word too, but it has fewer cells than the header.
        let mut index = (0..top.len()).rev().max_by_key(|&index| (top[index].cells.len() > 1, known(&top[index])))?;
        let mut texts: Vec<Text> = (0..sheet.width()).map(|column| trimmed(top[index].cell(column))).collect();
        let mut units: Vec<Option<&'static str>> = vec![None; texts.len()];
        let key_column =
            texts.iter().position(|text| column_named(columns, text).is_some_and(|column| columns[column].required));
        // Rows of units, and the lower half of a header with merged cells, have nothing new in the first key column.
        while let Some((row, key)) = sheet.rows.get(index + 1).zip(key_column)
            && (row.cell(key).is_empty() || row.cell(key) == texts[key])
        {
            let is_unit = |cell: &str| {
                time_unit(cell).is_some() || matches!(fold(cell).as_str(), "" | "-" | "pcs" | "pieces" | "%" | "date")
            };
            let is_heading = |cell: &str| !is_duration(cell) && mark(cell) != Some(true);
            let has_names =
                matches!(table, TableId::Times | TableId::Equipment | TableId::Operators) && row.cells.len() > 2;
            if row.cells.iter().enumerate().all(|(column, cell)| column == key || is_unit(cell)) {
                for (cell, unit) in row.cells.iter().zip(&mut units) {
                    *unit = time_unit(cell).flatten();
                }
            } else if (known(row) > 0 || has_names) && row.cells.iter().all(|cell| is_heading(cell)) {
                // A merged heading's unit holds for all the columns under it.
                let mut above = None;
                for (text, unit) in texts.iter().zip(&mut units) {
                    above = if text.is_empty() { above } else { time_unit(after_bracket(text)).flatten() };
                    *unit = above;
                }
                for (cell, text) in row.cells.iter().zip(&mut texts).filter(|(cell, _)| !cell.is_empty()) {
                    *text = trimmed(cell);
                }
            } else {
                break;
            }
            index += 1;
        }
        let headings = texts.into_iter().zip(units).map(|(text, unit)| match time_unit(after_bracket(&text)) {
            Some(own) => {
                Heading { text: before_bracket(&text).into(), role: Role::Ignored, unit: own, misspelt: false }
            }
            None => Heading { text, role: Role::Ignored, unit, misspelt: false },
        });
        let mut header = Self { line: sheet.rows[index].line, data_from: index + 1, headings: headings.collect() };
        header.assign_roles(sheet, table);
        if table == TableId::Changeovers {
            header.recognise_matrix(sheet);
        }
        Some(header)
    }

    /// Changeovers with a family at the start of each row and at the head of each column. Rows are From, unless
    /// their heading begins with To.
    fn recognise_matrix(&mut self, sheet: &Sheet) {
        use col::changeovers::{FROM, MACHINE, MINUTES, TO};
        let data = &sheet.rows[self.data_from..];
        let holds_times = |column: &usize| data.iter().take(50).any(|row| is_duration(row.cell(*column)));
        let free = || (0..self.headings.len()).filter(|&column| self.headings[column].role != Role::Column(MACHINE));
        let is_label = |column: &usize| {
            matches!(self.headings[*column].role, Role::Column(FROM | TO)) || self.headings[*column].text.is_empty()
        };
        let Some(corner) = free().find(is_label).or(free().find(|column| !holds_times(column))).or(free().next())
        else {
            return;
        };
        let families: Vec<usize> = free().filter(|column| *column != corner && holds_times(column)).collect();
        let is_family =
            |heading: &Heading| !heading.text.is_empty() && (heading.role == Role::Ignored || heading.misspelt);
        if self.position(Role::Column(MINUTES)).is_some_and(|column| column != corner)
            || families.len() < 2
            || !families.iter().all(|&column| is_family(&self.headings[column]))
        {
            return;
        }
        let word: String = self.headings[corner].text.chars().take_while(|c| c.is_alphabetic()).collect();
        let rows_are = if matches!(key(&word).as_str(), "to" | "nach") { TO } else { FROM };
        let unit = self.headings[corner].unit;
        self.headings[corner].role = Role::Column(rows_are);
        self.headings[corner].misspelt = false;
        for column in families {
            let heading = &mut self.headings[column];
            heading.role = Role::Named;
            heading.misspelt = false;
            heading.unit = heading.unit.or(unit);
        }
    }

    /// The role of a heading such as "Hours" or "Setup Hrs", which names none of the table's columns.
    fn role_of_time(table: TableId, is_list: bool, role: vocabulary::Role) -> Option<Role> {
        let is_setup = role == vocabulary::Role::Setup;
        Some(match table {
            TableId::Routes if is_setup => Role::Column(col::routes::SETUP),
            TableId::Routes => Role::Column(col::routes::MINUTES),
            TableId::Changeovers => Role::Column(col::changeovers::MINUTES),
            TableId::Times if is_setup => Role::Misplaced,
            TableId::Times if is_list => Role::ListedMinutes,
            TableId::Times => Role::StandardTime,
            _ => return None,
        })
    }

    fn assign_roles(&mut self, sheet: &Sheet, table: TableId) {
        let columns = table.columns();
        // A column under its own name wins over one under an alias. Two under its own name are reported later.
        for exact in [true, false] {
            for index in 0..self.headings.len() {
                let column = column_named(columns, &self.headings[index].text)
                    .filter(|_| self.headings[index].is_own(table) == exact);
                if let Some(role) = column.map(Role::Column).filter(|&role| exact || self.position(role).is_none()) {
                    self.headings[index].role = role;
                }
            }
        }
        // "Wait (weeks)" or "Weight (kg)" is not simply this column, so it has to be confirmed like a misspelling.
        for heading in &mut self.headings {
            let Role::Column(column) = heading.role else { continue };
            let is_figure =
                table.kind(column).is_figure() && !matches!(table.kind(column), Kind::Percent | Kind::Attention);
            let unit = key(after_bracket(&heading.text));
            heading.misspelt =
                is_figure && !matches!(unit.trim_end_matches([')', ']']), "" | "pcs" | "pieces" | "units" | "optional");
        }
        let is_grid =
            matches!(table, TableId::Equipment | TableId::Operators) && self.position(Role::Column(1)).is_none();
        let is_list = table == TableId::Times && self.headings.iter().any(|heading| key(&heading.text) == "worker");
        for index in 0..self.headings.len() {
            let heading = &self.headings[index];
            let name = key(&self.headings[index].text);
            if heading.role != Role::Ignored {
                continue;
            }
            if let Some((role, unit)) = time_heading(&heading.text)
                && let Some(role) = Self::role_of_time(table, is_list, role)
            {
                let role = if self.position(role).is_none() { role } else { Role::Ignored };
                let heading = &mut self.headings[index];
                heading.role = role;
                heading.unit = unit.map_or(heading.unit, unit_suffix);
                continue;
            }
            let cells = || {
                sheet.rows[self.data_from..].iter().map(|row| row.cell(index)).filter(|cell| !matches!(*cell, "" | "-"))
            };
            let mostly = |fits: &dyn Fn(&str) -> bool| {
                2 * cells().take(50).filter(|cell| fits(cell)).count() >= cells().take(50).count()
            };
            let free = columns.iter().enumerate().filter(|(column, _)| self.position(Role::Column(*column)).is_none());
            let guess = nearest(before_bracket(&heading.text), free.map(|(_, column)| column.key))
                .and_then(|name| column_named(columns, name));
            let continues_list = index.checked_sub(1).map(|left| self.headings[left].role).filter(|left| match left {
                Role::Column(column) => matches!(table.kind(*column), Kind::Names(_)),
                _ => false,
            });
            let (role, misspelt) = match name.as_str() {
                "" => (continues_list.unwrap_or(Role::Ignored), false),
                name if REMARKS.contains(&name) => (Role::Ignored, false),
                "worker" if is_list => (Role::ListedWorker, false),
                "min" if is_list => (Role::ListedMinutes, false),
                _ if table == TableId::Times && !is_list && mostly(&is_duration) => (Role::Named, false),
                _ if is_grid && mostly(&|cell| mark(cell).is_some()) => (Role::Named, false),
                _ if guess.is_some() => (guess.map_or(Role::Ignored, Role::Column), true),
                // Text that is mostly no minutes may still be a worker's column with mistakes in it.
                _ if table == TableId::Times
                    && !is_list
                    && (cells().any(is_duration) || cells().all(|cell| cell.len() < 8)) =>
                {
                    (Role::Named, false)
                }
                _ => (Role::Ignored, false),
            };
            self.headings[index].role = role;
            self.headings[index].misspelt = misspelt;
        }
    }
}
