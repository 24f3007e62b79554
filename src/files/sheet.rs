//! A CSV file or a worksheet as rows of text, before anything is known of what it holds.

use super::Refusal;
use crate::plant::values::DecimalMark;
use crate::plant::{Text, limits};

#[derive(Clone, Debug, Default)]
pub(crate) struct Sheet {
    /// Its place, for messages.
    pub label: String,
    /// The file's stem or the sheet's name.
    pub name: String,
    /// The rows that have anything in them.
    pub rows: Vec<SheetRow>,
    /// The decimal mark that its format implies, if any.
    pub decimal: Option<DecimalMark>,
    cells: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SheetRow {
    /// As a spreadsheet numbers it.
    pub line: usize,
    /// Without trailing blanks.
    pub cells: Vec<Text>,
}

impl SheetRow {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.trim())
    }
}

impl Sheet {
    pub(super) fn new(label: &str, name: &str) -> Self {
        Self { label: label.to_owned(), name: name.to_owned(), ..Self::default() }
    }

    pub fn width(&self) -> usize {
        self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
    }

    /// Fills one cell, unless the text is blank or the sheet would grow past the limits.
    pub(super) fn put(&mut self, line: usize, column: usize, text: &str) -> Result<(), Refusal> {
        if text.trim().is_empty() {
            return Ok(());
        }
        let at = match self.rows.last() {
            Some(last) if last.line == line => self.rows.len() - 1,
            _ => self.rows.binary_search_by_key(&line, |row| row.line).unwrap_or_else(|at| {
                self.rows.insert(at, SheetRow { line, cells: Vec::new() });
                at
            }),
        };
        let cells = &mut self.rows[at].cells;
        self.cells += (column + 1).saturating_sub(cells.len());
        if self.cells > limits::CELLS {
            return Err(vec![format!("{}: It has more than {} cells.", self.label, limits::CELLS)]);
        } else if text.len() > limits::CELL_CHARACTERS && text.chars().count() > limits::CELL_CHARACTERS {
            return Err(vec![format!(
                "{}, row {line}: A cell has more than {} characters.",
                self.label,
                limits::CELL_CHARACTERS
            )]);
        }
        cells.resize(cells.len().max(column + 1), Text::default());
        cells[column] = text.into();
        Ok(())
    }
}

/// "A" for 0, "AB" for 27.
pub(crate) fn column_letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.to_string() } else { format!("{}{last}", column_letters(column / 26 - 1)) }
}
