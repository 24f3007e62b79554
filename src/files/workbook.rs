//! Reads the sheets of an xlsx, xls or ods workbook as text.

use std::io::{Cursor, Read};

use calamine::{Data, Dimensions, ExcelDateTime, Ods, Reader, Xls, XlsOptions, Xlsx};

use super::Refusal;
use super::cell_looks::{self, Look, Looks, Position};
use super::sheet::Sheet;
use crate::plant::limits;
use crate::plant::values::DecimalMark;

pub(super) fn read(label: &str, bytes: &[u8]) -> Result<Vec<Sheet>, Refusal> {
    // A damaged file must give a message even where the library would panic.
    let attempt = std::panic::catch_unwind(|| {
        if !bytes.starts_with(b"PK") {
            let mut options = XlsOptions::default();
            options.max_cells = limits::CELLS;
            let book = Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| damaged(label, error))?;
            let mut looks = cell_looks::of_xls(bytes).unwrap_or_default();
            for (index, looks) in looks.iter_mut().enumerate() {
                looks.merged = merged(book.merge_cells_by_sheet_id(index).unwrap_or_default());
            }
            read_ranges(label, book, looks)
        } else if check_unpacked_size(label, bytes)? {
            let looks = cell_looks::of_ods(bytes).ok_or_else(|| damaged(label, "its content cannot be read"))?;
            read_ranges(label, Ods::new(Cursor::new(bytes)).map_err(|error| damaged(label, error))?, looks)
        } else {
            read_xlsx(label, bytes)
        }
    });
    attempt.unwrap_or_else(|_| Err(damaged(label, "its structure is broken")))
}

fn damaged(label: &str, cause: impl std::fmt::Display) -> Refusal {
    vec![format!("{label}: This is not a readable workbook ({cause}). Save it again as xlsx, without a password.")]
}

/// Refuses an archive that unpacks to too much, whatever sizes it declares. Returns whether it is an ods file.
fn check_unpacked_size(label: &str, bytes: &[u8]) -> Result<bool, Refusal> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(label, error))?;
    let mut room = limits::UNPACKED_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|error| damaged(label, error))?;
        let size = match part.size() {
            declared if declared > room => declared,
            _ => {
                std::io::copy(&mut part.take(room + 1), &mut std::io::sink()).map_err(|error| damaged(label, error))?
            }
        };
        let too_large = || vec![format!("{label}: It unpacks to more than {} MB.", limits::UNPACKED_BYTES >> 20)];
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(archive.index_for_name("content.xml").is_some())
}

fn new_sheet(label: &str, name: &str) -> Sheet {
    let mut sheet = Sheet::new(&format!("{label}, sheet {name}"), name);
    sheet.decimal = Some(DecimalMark::Point);
    sheet
}

fn merged(regions: Vec<Dimensions>) -> Vec<(Position, u32)> {
    regions.into_iter().map(|region| (region.start, region.end.0)).collect()
}

/// Cell by cell, so that one stray cell in a far corner costs nothing.
fn read_xlsx(label: &str, bytes: &[u8]) -> Result<Vec<Sheet>, Refusal> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(|error| damaged(label, error))?;
    let is_worksheet = |sheet: &&calamine::Sheet| sheet.typ == calamine::SheetType::WorkSheet;
    let names: Vec<String> =
        book.sheets_metadata().iter().filter(is_worksheet).map(|sheet| sheet.name.clone()).collect();
    let read = |name: &String| {
        let (mut sheet, regions) = (new_sheet(label, name), book.merge_cells_by_sheet_name(name).unwrap_or_default());
        let mut cells = book.worksheet_cells_reader(name).map_err(|error| damaged(label, error))?;
        let look =
            |style: &calamine::Style| style.number_format.as_ref().map(|format| Look::of_format(&format.format_code));
        let looks: Vec<Look> = cells.styles().iter().map(|style| look(style).unwrap_or_default()).collect();
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(|error| damaged(label, error))? {
            let (row, column) = cell.get_position();
            let text = spell(&cell.get_value().clone().into(), looks.get(style).copied().unwrap_or_default());
            sheet.put(row as usize + 1, column as usize, &text)?;
        }
        fill_down(sheet, &merged(regions))
    };
    super::all(names.iter().map(read))
}

fn read_ranges<'a, R: Reader<Cursor<&'a [u8]>>>(
    label: &str,
    mut book: R,
    looks: Vec<Looks>,
) -> Result<Vec<Sheet>, Refusal> {
    let looks = looks.into_iter().chain(std::iter::repeat_with(Looks::default));
    let sheets = book.sheet_names().into_iter().zip(looks).map(|(name, looks)| {
        let range = book.worksheet_range(&name).map_err(|error| damaged(label, format!("{error:?}")))?;
        let (mut sheet, (top, left)) = (new_sheet(label, &name), range.start().unwrap_or_default());
        for (row, column, value) in range.used_cells() {
            let position = (top + row as u32, left + column as u32);
            sheet.put(
                position.0 as usize + 1,
                position.1 as usize,
                &spell(value, looks.cells.get(&position).copied().unwrap_or_default()),
            )?;
        }
        fill_down(sheet, &looks.merged)
    });
    super::all(sheets)
}

/// A cell merged over several rows holds for each of them.
fn fill_down(mut sheet: Sheet, merged: &[(Position, u32)]) -> Result<Sheet, Refusal> {
    for &((top, column), bottom) in merged {
        let Ok(first) = sheet.rows.binary_search_by_key(&(top as usize + 1), |row| row.line) else { continue };
        let text = sheet.rows[first].cell(column as usize).to_owned();
        let lines: Vec<usize> = sheet.rows[first + 1..]
            .iter()
            .map(|row| row.line)
            .take_while(|&line| line <= bottom as usize + 1)
            .collect();
        lines.into_iter().try_for_each(|line| sheet.put(line, column as usize, &text))?;
    }
    Ok(sheet)
}

fn spell(value: &Data, look: Look) -> String {
    // Spreadsheets keep 15 digits; the rest is binary noise.
    let number = |value: f64| format!("{value:.14e}").parse::<f64>().unwrap_or(value);
    match value {
        Data::Float(value) if look.percent => format!("{}%", number(value * 100.0)),
        Data::Int(value) if look.percent => format!("{}%", value.saturating_mul(100)),
        Data::Float(value) => number(*value).to_string(),
        Data::Bool(value) => if *value { "yes" } else { "no" }.to_owned(),
        Data::DateTime(value) => spell_serial(value, look),
        Data::DateTimeIso(text) => match (text.trim_end_matches("T00:00:00"), look.shows_time) {
            (date, true) if !date.contains('T') => format!("{date} 00:00"),
            (moment, _) => moment.replace('T', " "),
        },
        Data::DurationIso(text) => {
            text.parse::<jiff::SignedDuration>().map_or(text.clone(), |length| spell_length(length.as_secs_f64()))
        }
        other => other.to_string(),
    }
}

fn spell_length(seconds: f64) -> String {
    let whole = seconds.abs().round() as i64;
    format!("{}{:02}:{:02}:{:02}", if seconds < 0.0 { "-" } else { "" }, whole / 3600, whole / 60 % 60, whole % 60)
}

fn spell_serial(value: &ExcelDateTime, look: Look) -> String {
    // A serial this small is no date of this century, but a time of day or a duration.
    if value.is_duration() || value.as_f64() < 366.0 {
        return spell_length(value.as_f64() * 86_400.0);
    }
    let (year, month, day, hour, minute, second, milli) = value.to_ymd_hms_milli();
    let exact =
        jiff::civil::DateTime::new(year as i16, month as i8, day as i8, hour as i8, minute as i8, second as i8, 0);
    match exact.and_then(|exact| exact.checked_add(jiff::SignedDuration::from_secs((milli >= 500).into()))) {
        Ok(moment) if moment.time() == jiff::civil::Time::midnight() && !look.shows_time => moment.date().to_string(),
        Ok(moment) => moment.strftime("%Y-%m-%d %H:%M:%S").to_string(),
        Err(_) => value.as_f64().to_string(),
    }
}
