//! A CSV file or a worksheet as rows of text, before anything is known of what it holds.

use std::ops::Range;

use super::Refusal;
use crate::plant::names::in_words;
use crate::plant::values::{Implied, quoted};
use crate::plant::{Text, limits};

#[derive(Clone, Debug, Default)]
pub(crate) struct Sheet {
    /// Its place, for messages.
    pub label: String,
    /// The file's stem or the sheet's name.
    pub name: String,
    /// The rows that have anything in them.
    pub rows: Vec<SheetRow>,
    pub decimal: Implied,
    pub is_hidden: bool,
    pub hidden_columns: Vec<usize>,
    /// The other sheets whose columns have been put beside its own.
    pub joined: Vec<Joined>,
    cells: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Joined {
    pub label: String,
    pub first_column: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SheetRow {
    /// As a spreadsheet numbers it.
    pub line: usize,
    /// Without trailing blanks.
    pub cells: Vec<Text>,
    /// Hidden or filtered out.
    pub is_hidden: bool,
    /// The columns of each cell that is merged across several. Only the first has the text.
    pub merged: Vec<Range<usize>>,
    /// Its line in each joined sheet; `None` where that has no row for it.
    pub joined_lines: Vec<Option<usize>>,
    /// It is another machine for the step in the row above.
    pub is_a_choice: bool,
    faults: Vec<(usize, CellFault)>,
}

/// Why a cell has no value to read. It matters only if the cell is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CellFault {
    /// `#REF!` and the like.
    ErrorValue,
    /// A formula that was saved without its result.
    NoValue,
    TooLong,
}

/// How spreadsheets show a failed formula, which also gets into the CSV files that they write.
fn is_error_value(text: &str) -> bool {
    let Some(name) = text.strip_prefix('#') else {
        return text.len() == 7 && text.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok());
    };
    let is_shouted = name.ends_with(['!', '?']) && name.chars().filter(|c| c.is_uppercase()).count() >= 3;
    (is_shouted && !name.contains(|c: char| c.is_lowercase() || c == ' '))
        || matches!(name, "N/A" | "NV" | "N/D" | "N/B")
        || (name.len() > 2 && name.bytes().all(|byte| byte == b'#'))
}

impl SheetRow {
    /// The cause and the remedy, if a cell cannot be read.
    pub fn fault(&self, column: usize) -> Option<String> {
        let &(_, fault) = self.faults.iter().rev().find(|(at, _)| *at == column)?;
        Some(match fault {
            CellFault::ErrorValue => {
                format!("It holds the error {}. Mend the formula, or type the value.", quoted(self.cell(column)))
            }
            CellFault::NoValue => "Its formula was saved without a value. Open the file in Excel or LibreOffice, \
                                   recalculate, and save it again."
                .to_owned(),
            CellFault::TooLong => format!("It has more than {} characters. Shorten it.", limits::CELL_CHARACTERS),
        })
    }

    /// Gives a filled cell another text.
    pub fn replace(&mut self, column: usize, text: &str) {
        self.cells[column] = text.into();
        self.faults.retain(|(at, _)| *at != column);
    }

    /// Puts a cell of another row into a column past this one's last.
    pub fn append(&mut self, column: usize, other: &Self, from: usize) {
        self.cells.resize(column, Text::default());
        self.cells.push(other.cell(from).into());
        self.faults.extend(other.faults.iter().filter(|(at, _)| *at == from).map(|&(_, fault)| (column, fault)));
    }

    /// The column whose cell is merged over this one, or else this one.
    pub fn merged_from(&self, column: usize) -> usize {
        self.merged.iter().find(|columns| columns.contains(&column)).map_or(column, |columns| columns.start)
    }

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

    /// "jobs.csv, row 7": where a cell comes from.
    pub fn row_name(&self, row: &SheetRow, column: usize) -> String {
        let source = self.joined.iter().zip(&row.joined_lines).rfind(|(joined, _)| joined.first_column <= column);
        match source {
            Some((joined, Some(line))) => format!("{}, row {line}", joined.label),
            _ => format!("{}, row {}", self.label, row.line),
        }
    }

    /// "jobs.xlsx, sheet Open, cell C7".
    pub fn cell_name(&self, row: &SheetRow, column: usize) -> String {
        format!("{}, cell {}{}", self.label, column_letters(column), row.line)
    }

    /// Says which of the `rows` and `columns` that are read cannot be seen in the spreadsheet.
    pub fn hidden_note(&self, rows: &[SheetRow], is_read: impl Fn(usize) -> bool) -> Option<String> {
        let lines: Vec<String> = rows.iter().filter(|row| row.is_hidden).map(|row| row.line.to_string()).collect();
        let columns: Vec<String> = self
            .hidden_columns
            .iter()
            .filter(|&&column| is_read(column))
            .map(|&column| column_letters(column))
            .collect();
        let mut parts = Vec::new();
        if self.is_hidden && !rows.is_empty() {
            parts.push("the whole sheet".to_owned());
        }
        for (noun, names) in [("row", lines), ("column", columns)] {
            let plural = if names.len() > 1 { "s" } else { "" };
            if !names.is_empty() {
                parts.push(format!("{noun}{plural} {}", in_words(&names)));
            }
        }
        let remedy = "Delete what should not count";
        (!parts.is_empty())
            .then(|| format!("{}: Hidden or filtered out, but read: {}. {remedy}.", self.label, parts.join("; ")))
    }

    /// Fills one cell, unless the text is blank or the sheet would grow past the limits.
    pub(super) fn put(&mut self, line: usize, column: usize, text: &str) -> Result<(), Refusal> {
        if text.len() > limits::CELL_CHARACTERS && text.chars().count() > limits::CELL_CHARACTERS {
            self.put_fault(line, column, &text.chars().take(60).collect::<String>(), CellFault::TooLong)
        } else if is_error_value(text.trim()) {
            self.put_fault(line, column, text, CellFault::ErrorValue)
        } else if text.trim().is_empty() {
            Ok(())
        } else {
            self.store(line, column, text)?;
            Ok(())
        }
    }

    pub(super) fn put_fault(
        &mut self,
        line: usize,
        column: usize,
        text: &str,
        fault: CellFault,
    ) -> Result<(), Refusal> {
        let row = self.store(line, column, text)?;
        row.faults.push((column, fault));
        Ok(())
    }

    fn store(&mut self, line: usize, column: usize, text: &str) -> Result<&mut SheetRow, Refusal> {
        let at = match self.rows.last() {
            Some(last) if last.line == line => self.rows.len() - 1,
            _ => match self.rows.binary_search_by_key(&line, |row| row.line) {
                Ok(at) => at,
                Err(at) => {
                    self.rows.insert(at, SheetRow { line, ..SheetRow::default() });
                    at
                }
            },
        };
        let cells = &mut self.rows[at].cells;
        self.cells += (column + 1).saturating_sub(cells.len());
        if self.cells > limits::CELLS {
            return Err(vec![format!("{}: It has more than {} cells.", self.label, limits::CELLS)]);
        }
        cells.resize(cells.len().max(column + 1), Text::default());
        cells[column] = text.into();
        Ok(&mut self.rows[at])
    }
}

/// "A" for 0, "AB" for 27.
pub(crate) fn column_letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.to_string() } else { format!("{}{last}", column_letters(column / 26 - 1)) }
}
