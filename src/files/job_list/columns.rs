//! Finds a job list's headings, and gives each column a role by its heading and by what stands under it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::answers::Answers;
use crate::files::headings::SEARCHED_ROWS;
use crate::files::sheet::{Sheet, SheetRow, column_letters};
use crate::files::vocabulary::{Cells, Meaning, Role, flag, is_closed};
use crate::plant::names::same;
use crate::plant::values::{self, Conventions, Fault, trimmed};
use crate::plant::{Text, dates};

/// Roles are judged by this many rows, and this many columns are looked at for headings.
const SAMPLE: usize = 200;

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub heading: Text,
    /// The heading, made unique; for a column without one, its letters.
    pub key: Text,
    pub role: Role,
    pub meaning: Meaning,
    pub is_filled: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Columns {
    /// One for each column of the sheet.
    pub list: Vec<Column>,
    /// The index of the first row of headings, and of the first below them.
    pub header: usize,
    pub data_from: usize,
}

/// A cell that says nothing.
pub(super) fn is_blank(cell: &str) -> bool {
    cell.chars().all(|c| matches!(c, '-' | '–' | '—' | ' ')) || matches!(cell, "NULL" | "00.00.0000" | "0000-00-00")
}

impl Columns {
    pub fn find(sheet: &Sheet, answers: &Answers) -> Self {
        let role_of = |cell: &Text| {
            let meaning = Meaning::of(cell);
            answers
                .roles
                .get(&trimmed(cell))
                .copied()
                .or_else(|| meaning.likeliest().filter(|_| meaning.is_all_known()))
        };
        let merit = |&index: &usize| {
            let cells = &sheet.rows[index].cells[..sheet.rows[index].cells.len().min(SAMPLE)];
            let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
            // A title may hold a heading's word too, and so may a row of data.
            let is_wordy = cells.iter().filter(|cell| cell.contains(char::is_alphabetic)).count() * 2 > filled;
            let has_figures = cells
                .iter()
                .any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()) && !cell.contains(char::is_alphabetic));
            let headings = cells.iter().filter_map(role_of).collect::<FxHashSet<_>>().len();
            let could_be_header = filled > 1 && (is_wordy || headings > 0);
            let bonus_for_words = if !has_figures && filled > 2 { 3 } else { 0 };
            (could_be_header, 2 * headings + bonus_for_words, filled)
        };
        let Some(header) = (0..sheet.rows.len().min(SEARCHED_ROWS)).rev().max_by_key(merit) else {
            return Self::default();
        };
        let mut columns = Self { list: Vec::new(), header, data_from: header + 1 };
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
            columns.list.push(Column { meaning: Meaning::of(&heading), heading, key, role: Role::Ignored, is_filled });
        }
        Guesser::new(sheet, &mut columns, answers).run();
        columns
    }

    /// The heading of each column, joined with a second row if that holds units or the names under a merged heading.
    fn headings(&mut self, sheet: &Sheet) -> Vec<Text> {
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

    pub fn position(&self, role: Role) -> Option<usize> {
        self.all(role).next()
    }

    pub fn all(&self, role: Role) -> impl Iterator<Item = usize> {
        (0..self.list.len()).filter(move |&index| self.list[index].role == role)
    }

    /// The roles that a list needs and no column has.
    pub fn missing(&self) -> Vec<&'static str> {
        let has = |role| self.position(role).is_some();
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

struct Guesser<'a> {
    sample: Vec<&'a SheetRow>,
    columns: &'a mut Columns,
    /// The columns whose role the user has chosen, or that have been given one.
    is_settled: Vec<bool>,
}

/// A role that the column at `index` might have. The higher its rank, the surer it is.
struct Candidate {
    rank: i32,
    index: usize,
    role: Role,
}

/// A cell that could be read if one knew the file's conventions is as good as read.
fn is_readable<T>(result: Result<T, Fault>) -> bool {
    result.map_or_else(|fault| fault.doubt.is_some(), |_| true)
}

impl<'a> Guesser<'a> {
    fn new(sheet: &'a Sheet, columns: &'a mut Columns, answers: &Answers) -> Self {
        let mut is_settled = Vec::new();
        for index in 0..columns.list.len() {
            let given = answers.roles.get(&columns.list[index].key).copied();
            let given = given.filter(|&role| role.may_repeat() || columns.position(role).is_none());
            columns.list[index].role = given.unwrap_or(Role::Ignored);
            is_settled.push(given.is_some());
        }
        let header = &sheet.rows[columns.header];
        let rows = sheet.rows[columns.data_from..].iter().filter(|row| row.cells != header.cells);
        Self { sample: rows.take(SAMPLE).collect(), columns, is_settled }
    }

    fn has(&self, role: Role) -> bool {
        self.columns.position(role).is_some()
    }

    fn run(mut self) {
        // The job's column comes first, as it tells which others are the same throughout a job.
        self.assign(|role| role == Role::Order);
        self.assign(|role| role == Role::Machines);
        self.assign(|role| matches!(role, Role::Product | Role::Step));
        self.assign(|role| role == Role::Process);
        if self.has(Role::Process) || self.has(Role::Machines) || self.has(Role::RunTime) {
            self.assign(|_| true);
            self.find_units();
        } else {
            self.assign(|role| !role.needs_a_row_per_step());
            self.find_centres();
            if !self.has(Role::CentreTime) {
                self.assign(|_| true);
            }
        }
    }

    /// Hands out the `wanted` roles, the surest first.
    fn assign(&mut self, wanted: impl Fn(Role) -> bool) {
        let mut candidates = Vec::new();
        for (index, column) in self.columns.list.iter().enumerate().filter(|(index, _)| !self.is_settled[*index]) {
            for (rule, rank) in column.meaning.fits().filter(|(rule, _)| wanted(rule.role)) {
                // Under a plain heading, cells that cannot be read are to be reported rather than passed over.
                let is_plain = rank >= 80 && matches!(rule.cells, Cells::Numbers | Cells::Times | Cells::Dates);
                if rule.alone && self.has(Role::Machines) {
                    continue;
                }
                let rank = if self.holds(index, rule.cells) {
                    if column.is_filled { rank } else { rank - 60 }
                } else if is_plain {
                    rank - 55
                } else {
                    continue;
                };
                candidates.push(Candidate { rank, index, role: rule.role });
            }
        }
        candidates.sort_by_key(|candidate| (-candidate.rank, candidate.index));
        for Candidate { index, role, .. } in candidates {
            let is_empty_site = !self.columns.list[index].is_filled
                && !self.sample.is_empty()
                && matches!(role, Role::Machines | Role::Process);
            if !self.is_settled[index]
                && (role.may_repeat() || !self.has(role))
                && !is_empty_site
                && !self.is_a_centre(index, role)
            {
                self.columns.list[index].role = role;
                self.is_settled[index] = true;
            }
        }
    }

    /// On a whiteboard, "Machine shop" over hours is a work centre, not the column that names them.
    fn is_a_centre(&self, index: usize, role: Role) -> bool {
        let has_run_time = || self.columns.list.iter().any(|column| column.meaning.likeliest() == Some(Role::RunTime));
        matches!(role, Role::Machines | Role::Process)
            && self.holds(index, Cells::Times)
            && !self.has(Role::RunTime)
            && !has_run_time()
    }

    fn mostly(&self, index: usize, fits: impl Fn(&str) -> bool) -> bool {
        let cells = || self.sample.iter().map(|row| row.cell(index)).filter(|cell| !is_blank(cell));
        2 * cells().filter(|cell| fits(cell)).count() >= cells().count()
    }

    fn holds(&self, index: usize, cells: Cells) -> bool {
        let is_number = |cell: &str| is_readable(values::number(cell, Conventions::default()));
        let is_one = |cell: &str| values::number(cell, Conventions::default()).is_ok_and(|size| size == 1.into());
        let is_date = |cell: &str| is_readable(dates::moment_near(cell, None, jiff::civil::date(2028, 1, 1)));
        let is_empty = !self.columns.list[index].is_filled;
        match cells {
            Cells::Any => true,
            Cells::Text => is_empty || !self.mostly(index, is_number),
            Cells::Words => self.mostly(index, |cell| cell.chars().filter(char::is_ascii_digit).count() < 2),
            Cells::WholeNumbers => self.mostly(index, |cell| {
                cell.starts_with(|c: char| c.is_ascii_digit()) && cell.chars().filter(|c| c.is_alphabetic()).count() < 2
            }),
            Cells::Numbers => self.mostly(index, is_number),
            Cells::Counts => self.mostly(index, |cell| is_number(cell.trim_start_matches(['-', '−']))),
            Cells::SeveralPieces => self.holds(index, Cells::Counts) && !self.mostly(index, is_one),
            Cells::Percentages => self.mostly(index, |cell| is_number(cell.trim_end_matches(['%', ' ', '\u{a0}']))),
            Cells::Times => self.mostly(index, |cell| is_readable(values::minutes(cell, Conventions::default()))),
            Cells::Dates => self.mostly(index, is_date),
            Cells::OnePerJob => self.is_one_per_job(index),
            Cells::DatePerJob => self.mostly(index, is_date) && self.is_one_per_job(index),
            Cells::Flags => self.mostly(index, |cell| flag(cell).is_some()),
        }
    }

    fn has_a_time(&self, index: usize) -> bool {
        self.sample.iter().any(|row| {
            flag(row.cell(index)).is_none() && is_readable(values::minutes(row.cell(index), Conventions::default()))
        })
    }

    fn is_one_per_job(&self, index: usize) -> bool {
        let Some(order) = self.columns.position(Role::Order) else { return true };
        let mut first_of_job = FxHashMap::default();
        let mut job = "";
        for row in &self.sample {
            if !row.cell(order).is_empty() {
                job = row.cell(order);
            }
            let cell = row.cell(index);
            if is_blank(cell) {
                continue;
            }
            let first = *first_of_job.entry(job).or_insert(cell);
            if !same(first, cell) {
                return false;
            }
        }
        true
    }

    /// Columns such as SAP's "Einheit" or JobBOSS's "Run_Method", which give the unit row by row.
    fn find_units(&mut self) {
        let is_time = |role| matches!(role, Role::Setup | Role::RunTime);
        for index in 1..self.columns.list.len() {
            let column = &self.columns.list[index];
            let left = &self.columns.list[index - 1];
            let is_for_all =
                column.meaning.has("unit") && (left.role != Role::Ignored || !self.holds(index - 1, Cells::Numbers));
            let is_wanted = if is_time(left.role) { left.meaning.unit().is_none() } else { is_for_all };
            if !self.is_settled[index]
                && column.is_filled
                && is_wanted
                && self.mostly(index, |cell| Meaning::of_unit(cell).unit().is_some())
            {
                self.columns.list[index].role = Role::Unit;
            }
        }
    }

    /// In a list with a row per job, the columns of times under names that mean nothing else. If some of their
    /// headings give a unit, those that give none hold something else.
    fn find_centres(&mut self) {
        let could_be = |&index: &usize| {
            let column = &self.columns.list[index];
            let name = Meaning::of(&column.centre());
            let is_other = [
                "other",
                "total",
                "setup",
                "days",
                "date",
                "quantity",
                "pieces",
                "remaining",
                "other_order",
                "lot_size",
                "crew_size",
            ]
            .iter()
            .any(|idea| column.meaning.has(idea));
            let is_progress =
                ["made", "good_quantity", "percent", "progress"].iter().any(|idea| column.meaning.has(idea));
            !self.is_settled[index]
                && !column.heading.is_empty()
                && !is_progress
                && (!is_other || column.meaning.has("vendor"))
                && !name.is_only_time()
                && !same(&column.centre(), "run")
                && !(name.is_all_known() && (name.has("run") && name.has("time") || name.has("number")))
                && (self.holds(index, Cells::Times)
                    || self.mostly(index, |cell| is_closed(cell) || flag(cell) == Some(true)) && self.has_a_time(index))
        };
        let mut found: Vec<usize> = (0..self.columns.list.len()).filter(could_be).collect();
        let has_unit = |index: &usize| self.columns.list[*index].meaning.unit().is_some();
        if found.iter().any(|index| has_unit(index) && !self.columns.list[*index].meaning.has("vendor")) {
            found.retain(|index| has_unit(index) || self.columns.list[*index].meaning.has("vendor"));
        }
        // Step numbers, or a single column of times, are a list of operations whose work centres have not been found.
        if (found.len() > 1 || self.has(Role::CentreTime))
            && !self.has(Role::Step)
            && found.iter().any(|&index| self.columns.list[index].is_filled)
        {
            for index in found {
                self.columns.list[index].role = Role::CentreTime;
            }
        }
    }
}
