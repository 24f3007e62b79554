//! CSV and its relatives, in files and on the clipboard.

use std::borrow::Cow;

use super::Refusal;
use super::sheet::Sheet;
use crate::plant::values::DecimalMark;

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

/// Drops spaces between a delimiter and an opening quote, which would hide the quote from the reader.
/// Fails with the line of a quote that is never closed, which would swallow the rows after it.
fn tighten(text: &str, delimiter: char) -> Result<String, usize> {
    let mut out = String::with_capacity(text.len());
    let mut field_start = 0;
    let mut opened = None;
    let mut line = 1;
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        if c == '\n' {
            line += 1;
        }
        match (c, opened) {
            ('"', Some(_)) if chars.next_if_eq(&'"').is_some() => out.push('"'),
            ('"', Some(since))
                if since < line && chars.peek().is_some_and(|&next| next != delimiter && !next.is_whitespace()) =>
            {
                return Err(since);
            }
            ('"', Some(_)) => opened = None,
            ('"', None) if out[field_start..].bytes().all(|byte| byte == b' ') => {
                out.truncate(field_start);
                opened = Some(line);
            }
            (_, None) if c == delimiter || c == '\n' => field_start = out.len() + 1,
            _ => {}
        }
        out.push(c);
    }
    opened.map_or(Ok(out), Err)
}

/// `text` has Unix line ends.
pub(crate) fn parse(label: &str, name: &str, text: &str) -> Result<Sheet, Refusal> {
    let declared =
        text.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next()).filter(u8::is_ascii);
    let delimiter = declared.unwrap_or_else(|| detect(text));
    let text = tighten(text, char::from(delimiter)).map_err(|line| {
        vec![format!("{label}, line {line}: A quotation mark opens a cell that never closes. Close or remove it.")]
    })?;
    let mut sheet = Sheet::new(label, name);
    sheet.decimal = (delimiter == b',').then_some(DecimalMark::Point);
    let declaring_lines = if declared.is_some() { 1 } else { 0 };
    for record in records(&text, delimiter).skip(declaring_lines) {
        if record.get(0).is_some_and(|first| first.starts_with("```")) {
            continue;
        }
        // A record's position lies before the empty lines that lead up to it.
        let (line, byte) = record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let line = line + text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count();
        for (column, cell) in record.iter().enumerate() {
            sheet.put(line, column, unguard(cell))?;
        }
    }
    Ok(sheet)
}
