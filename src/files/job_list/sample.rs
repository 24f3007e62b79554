//! The evidence of a list's first rows: what kind of thing stands in each column.

use indexmap::IndexMap;
use rust_decimal::Decimal;

use super::columns::{Columns, is_blank};
use crate::files::sheet::{Sheet, SheetRow};
use crate::files::vocabulary::{Basis, Cells, Meaning, Role, flag};
use crate::plant::dates;
use crate::plant::names::same;
use crate::plant::values::{self, Conventions, Fault};

const SIZE: usize = 200;

pub(super) struct Sample<'a> {
    pub rows: Vec<&'a SheetRow>,
    /// For each column, its first filled cells, however far down they are.
    pub cells: Vec<Vec<&'a str>>,
}

/// A number, a date or a time, with no word in it.
pub(super) fn is_figure(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_ascii_digit()) && !cell.contains(char::is_alphabetic)
}

/// A cell that could be read if one knew the file's conventions is as good as read.
fn is_readable<T>(result: Result<T, Fault>) -> bool {
    result.map_or_else(|fault| fault.doubt.is_some(), |_| true)
}

/// For weighing evidence only: 1,200 may be taken for either.
pub(super) fn rough_number(cell: &str) -> Option<Decimal> {
    values::number(cell, Conventions::CLEAN).ok()
}

pub(super) fn is_date(cell: &str) -> bool {
    is_readable(dates::moment_near(cell, None, jiff::civil::date(2028, 1, 1)))
}

pub(super) fn is_time(cell: &str) -> bool {
    is_readable(values::minutes(cell, Conventions::default())) || with_its_unit(cell).is_some()
}

/// The figure of a cell such as "120 pcs/h" or "2.5 min each", and what the words after it say.
pub(super) fn with_its_unit(cell: &str) -> Option<(&str, Meaning)> {
    let (figure, words) = cell.split_at(cell.find(|c: char| c.is_alphabetic() || c == '/')?);
    let meaning = if words.starts_with('/') { Meaning::of(&format!("pcs{words}")) } else { Meaning::of(words) };
    let says_it_all = meaning.is_only_time() && meaning.unit().is_some() && meaning.basis().is_some();
    (is_figure(figure) && says_it_all).then(|| (figure.trim_end(), meaning))
}

/// The pieces that a letter stands for in a column of base quantities.
pub(super) fn divisor(cell: &str) -> Option<u32> {
    let letters = [("E", 1), ("Each", 1), ("C", 100), ("M", 1_000), ("T", 10_000)];
    letters.into_iter().find(|(letter, _)| cell.eq_ignore_ascii_case(letter)).map(|(_, pieces)| pieces)
}

/// The place in its route of a step called "20", "15.5", "OP20" or "20A".
pub(super) fn step_number(cell: &str) -> Option<Decimal> {
    if let Ok(whole) = cell.parse::<u32>() {
        return Some(whole.into());
    }
    let digits = cell.trim_start_matches(|c: char| !c.is_ascii_digit());
    let figure = digits.trim_end_matches(|c: char| !c.is_ascii_digit());
    let suffix = digits[figure.len()..].trim_matches([' ', '-', '.', ')']).to_ascii_lowercase();
    let number =
        rough_number(&figure.replace(',', ".")).filter(|_| cell.len() - digits.len() <= 5 && !cell.starts_with('-'))?;
    match suffix.as_bytes() {
        [] => Some(number),
        [letter @ b'a'..=b'z'] => Some(number + Decimal::new(i64::from(letter - b'a') + 1, 4)),
        _ => None,
    }
}

impl<'a> Sample<'a> {
    pub fn of(sheet: &'a Sheet, columns: &Columns) -> Self {
        let headers = &sheet.rows[columns.header..columns.data_from];
        let data = &sheet.rows[columns.data_from..];
        let rows = || data.iter().filter(|row| headers.iter().all(|header| header.cells != row.cells));
        let mut cells = Vec::new();
        for (index, column) in columns.list.iter().enumerate() {
            let filled = rows().map(|row| row.cell(index)).filter(|cell| !is_blank(cell));
            cells.push(filled.take(if column.is_filled { SIZE } else { 0 }).collect());
        }
        Self { rows: rows().take(SIZE).collect(), cells }
    }

    pub fn mostly(&self, index: usize, fits: impl Fn(&str) -> bool) -> bool {
        2 * self.cells[index].iter().filter(|cell| fits(cell)).count() >= self.cells[index].len()
    }

    pub fn holds(&self, columns: &Columns, index: usize, cells: Cells) -> bool {
        let is_number = |cell: &str| is_readable(values::number(cell, Conventions::default()));
        let is_date = |cell: &str| is_date(cell) || dates::from_serial(cell).is_some();
        match cells {
            Cells::Any => true,
            Cells::Text => self.cells[index].is_empty() || !self.mostly(index, is_number),
            Cells::Words => self.mostly(index, |cell| cell.chars().filter(char::is_ascii_digit).count() < 2),
            Cells::WholeNumbers => self.mostly(index, |cell| {
                let lower = cell.to_lowercase();
                step_number(cell).is_some()
                    && is_figure(lower.trim_start_matches(['o', 'p', ' ', '-']).get(..1).unwrap_or(""))
            }),
            Cells::Numbers => self.mostly(index, is_number),
            Cells::Counts => self.mostly(index, |cell| is_number(cell.trim_start_matches(['-', '−']))),
            Cells::SeveralPieces => {
                self.holds(columns, index, Cells::Counts)
                    && !self.mostly(index, |cell| rough_number(cell) == Some(Decimal::ONE))
            }
            Cells::Percentages => self.mostly(index, |cell| is_number(cell.trim_end_matches(['%', ' ', '\u{a0}']))),
            Cells::Times => self.mostly(index, is_time),
            Cells::Rates => self
                .mostly(index, |cell| with_its_unit(cell).is_some_and(|(_, unit)| unit.basis() == Some(Basis::Rate))),
            Cells::Divisors => self.mostly(index, |cell| is_number(cell) || divisor(cell).is_some()),
            Cells::Dates => self.mostly(index, is_date),
            Cells::OnePerJob => self.is_one_per_job(columns, index),
            Cells::DatePerJob => self.mostly(index, is_date) && self.is_one_per_job(columns, index),
            // Among times there may well be more ones and noughts than others.
            Cells::Flags => {
                self.mostly(index, |cell| flag(cell).is_some())
                    && self.cells[index].iter().all(|cell| flag(cell).is_some() || !is_number(cell))
            }
        }
    }

    /// The rows of each job. One without a name is taken to be of the job above.
    pub fn jobs(&self, columns: &Columns) -> Vec<Vec<&'a SheetRow>> {
        let mut jobs = IndexMap::<&str, Vec<&SheetRow>>::new();
        let mut job = "";
        for &row in self.rows.iter().filter(|_| columns.has(Role::Order)) {
            if !columns.cell(row, Role::Order).is_empty() {
                job = columns.cell(row, Role::Order);
            }
            jobs.entry(job).or_default().push(row);
        }
        jobs.into_values().collect()
    }

    pub fn is_one_per_job(&self, columns: &Columns, index: usize) -> bool {
        self.jobs(columns).iter().all(|rows| {
            let mut filled = rows.iter().map(|row| row.cell(index)).filter(|cell| !is_blank(cell));
            filled.next().is_none_or(|first| filled.all(|cell| same(first, cell)))
        })
    }

    /// How many rows have the same cell as an earlier row of their job.
    pub fn repeats_within_jobs(&self, columns: &Columns, index: usize) -> usize {
        let mut repeats = 0;
        for rows in self.jobs(columns) {
            let mut seen = rustc_hash::FxHashSet::default();
            repeats +=
                rows.iter().map(|row| row.cell(index)).filter(|cell| !is_blank(cell) && !seen.insert(*cell)).count();
        }
        repeats
    }
}
