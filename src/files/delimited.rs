//! CSV and its relatives, in files and on the clipboard.

use std::borrow::Cow;

use super::Refusal;
use super::sheet::Sheet;
use crate::plant::values::Implied;

/// What stands between the fields of a CSV file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Separator {
    /// Commas, with decimal points.
    #[default]
    Comma,
    /// Semicolons, with decimal commas, as Excel expects in much of Europe.
    Semicolon,
    /// Tabs, with decimal points.
    Tab,
}

impl Separator {
    pub(crate) const ALL: [Self; 3] = [Self::Comma, Self::Semicolon, Self::Tab];

    fn byte(self) -> u8 {
        match self {
            Self::Comma => b',',
            Self::Semicolon => b';',
            Self::Tab => b'\t',
        }
    }
}

fn starts_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula. Reading takes it off again.
pub(crate) fn guard(text: &str) -> Cow<'_, str> {
    if starts_like_formula(text) { format!("'{text}").into() } else { text.into() }
}

fn unguard(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| starts_like_formula(rest)).unwrap_or(text)
}

/// Writes rows whose text the caller has guarded.
pub(crate) fn write<S: AsRef<str>>(rows: impl IntoIterator<Item = Vec<S>>, separator: Separator) -> String {
    let mut builder = csv::WriterBuilder::new();
    let mut writer =
        builder.delimiter(separator.byte()).terminator(csv::Terminator::CRLF).flexible(true).from_writer(Vec::new());
    // Writing to memory cannot fail.
    for row in rows {
        _ = writer.write_record(row.iter().map(|cell| cell.as_ref()));
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// With the byte-order mark by which Excel knows UTF-8.
pub(crate) fn file<S: AsRef<str>>(rows: impl IntoIterator<Item = Vec<S>>, separator: Separator) -> Vec<u8> {
    format!("\u{feff}{}", write(rows, separator)).into_bytes()
}

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = csv::StringRecord> {
    csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
        .into_records()
        .flatten()
}

/// A block copied from a spreadsheet, blank rows included.
pub(crate) fn clipboard_block(text: &str) -> Vec<Vec<String>> {
    // The reader skips empty lines, so each gets a quoted empty field.
    let padded: Vec<&str> = text.lines().map(|line| if line.is_empty() { "\"\"" } else { line }).collect();
    records(&padded.join("\n"), b'\t')
        .map(|record| record.iter().map(|cell| unguard(cell).to_owned()).collect())
        .collect()
}

/// The delimiter that splits a row near the top into the most known headings, or else into the most fields.
fn detect(text: &str) -> u8 {
    let merit = |delimiter: &u8| {
        let rows: Vec<_> = records(text, *delimiter).take(super::headings::SEARCHED_ROWS).collect();
        let known = rows
            .iter()
            .filter(|row| row.len() > 1)
            .map(|row| row.iter().take(200).filter(|cell| super::headings::is_known(cell)).count());
        (known.max(), rows.iter().filter(|row| row.len() > 1).count())
    };
    // Of equals, the last wins.
    [b'|', b',', b';', b'\t'].into_iter().max_by_key(merit).unwrap_or(b',')
}

/// Whether a cell has swallowed the rows after it, as one does whose opening quote is never closed. `width` is how
/// many cells a row has.
fn has_swallowed_rows(cell: &str, delimiter: u8, width: usize, ends_the_file: bool) -> bool {
    let is_a_row = |line: &str| width > 2 && line.matches(char::from(delimiter)).count() + 1 >= width;
    ends_the_file || cell.lines().skip(1).any(is_a_row)
}

/// `text` has Unix line ends.
pub(crate) fn parse(label: &str, name: &str, text: &str) -> Result<Sheet, Refusal> {
    let declared =
        text.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next()).filter(u8::is_ascii);
    let delimiter = declared.unwrap_or_else(|| detect(text));
    // People type a space after a comma, which would hide an opening quote from the reader.
    let (spaced, tight) = (format!("{} \"", char::from(delimiter)), format!("{}\"", char::from(delimiter)));
    let hides_a_quote = |record: csv::StringRecord| record.iter().any(|cell| cell.starts_with(" \""));
    let is_spaced = text.contains(&spaced) && records(text, delimiter).any(hides_a_quote);
    let text = if is_spaced { Cow::from(text.replace(&spaced, &tight)) } else { text.into() };
    let mut width = 0;
    let mut sheet = Sheet::new(label, name);
    sheet.decimal = if delimiter == b',' { Implied::PointUnlessShown } else { Implied::Nothing };
    let declaring_lines = if declared.is_some() { 1 } else { 0 };
    for record in records(&text, delimiter).skip(declaring_lines) {
        if record.get(0).is_some_and(|first| first.starts_with("```")) {
            continue;
        }
        // A record's position lies before the empty lines that lead up to it.
        let (line, byte) = record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let line = line + text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count();
        width = width.max(record.len());
        for (column, cell) in record.iter().enumerate() {
            if cell.contains('\n')
                && has_swallowed_rows(cell, delimiter, width, text.ends_with(&cell.replace('"', "\"\"")))
            {
                let cause = "A quotation mark opens a cell that never closes. Close or remove it.";
                return Err(vec![format!("{label}, line {line}: {cause}")]);
            }
            sheet.put(line, column, unguard(cell))?;
        }
    }
    Ok(sheet)
}
