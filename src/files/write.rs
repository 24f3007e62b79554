//! Writes a plant as a `.ron` file, a workbook or a folder of CSV tables.

use std::path::{Path, PathBuf};

use jiff::civil::Time;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use super::delimited::{self, Separator, guard};
use super::replaced::{self, Kept};
use super::saved::Saved;
use super::{atomic, cause, headings, stem};
use crate::plant::Plant;
use crate::plant::dates::{self, Moment};
use crate::plant::schema::{Kind, TableId};

pub(crate) fn saved(path: &Path, saved: &Saved) -> Result<(), String> {
    atomic::write(path, saved.text()?.as_bytes())
}

/// The same where nobody has agreed to replace what is there. `sources` are the files that it was made from.
pub(crate) fn saved_with_care(path: &Path, saved: &Saved, sources: &[&Path]) -> Result<Kept, String> {
    let staged = atomic::stage(path, saved.text()?.as_bytes())?;
    let is_its_source = sources.iter().any(|source| source.canonicalize().ok() == path.canonicalize().ok());
    let kept = replaced::keep_unless_earlier(path, saved, is_its_source)?;
    staged.commit()?;
    Ok(kept)
}

/// With the folders above it, unless it is there.
pub(crate) fn create_folder(path: &Path) -> Result<(), String> {
    std::fs::create_dir_all(path)
        .map_err(|error| format!("{}: Cannot be created: {}.", path.display(), cause::of(&error, path)))
}

/// Replaces all of the tables there, or none.
pub(crate) fn folder(path: &Path, plant: &Plant) -> Result<Kept, String> {
    create_folder(path)?;
    let mut existing = super::tables_in(path).map_err(|refusal| refusal.concat())?;
    let is_workbook = |file: &PathBuf| super::Format::of(file) == super::Format::Workbook;
    let workbooks: Vec<PathBuf> = existing.extract_if(.., |file| is_workbook(file)).collect();
    let (mut staged, mut replaced) = (Vec::new(), Vec::new());
    for id in TableId::ALL {
        // An old file of a table that is now empty must not live on.
        let old = existing.iter().find(|file| headings::table_named(&stem(file)) == Some(id));
        let is_foreign = id.is_history() && old.is_some_and(|file| !has_headings_of(file, id));
        if is_foreign && plant.table(id).has_content() {
            let file = old.map_or(path, |file| file).display();
            return Err(format!(
                "{file}: Tarpan needs this name for its history. Move that file, or choose another folder."
            ));
        }
        let is_in_a_workbook = workbooks.iter().any(|file| headings::table_named(&stem(file)) == Some(id));
        if id.is_required() || plant.table(id).has_content() || (old.is_some() && !is_foreign) || is_in_a_workbook {
            replaced.extend(old.map(PathBuf::as_path));
            let headers = plant.stored_headers(id);
            let rows = [headers.as_slice()].into_iter().chain(plant.table(id).filled_rows().map(|(_, row)| row));
            let bytes = delimited::file(rows.map(|row| row.iter().map(|cell| guard(cell)).collect()), Separator::Comma);
            staged.push(atomic::stage(old.unwrap_or(&path.join(format!("{}.csv", id.key()))), &bytes)?);
        }
    }
    let kept = replaced::keep_tables_unless_earlier(path, &replaced, plant)?;
    atomic::commit_set(path, staged)?;
    Ok(kept)
}

fn has_headings_of(file: &Path, id: TableId) -> bool {
    let sheets = super::read_sheets(file, super::Hints::default()).map(|(sheets, _)| sheets).unwrap_or_default();
    sheets.iter().any(|sheet| headings::Header::find(sheet, id).is_some_and(|header| header.missing(id).is_empty()))
}

/// Every table gets a sheet, so an empty plant's workbook is the template.
pub(crate) fn workbook(path: &Path, plant: &Plant) -> Result<Kept, String> {
    let build = || {
        let mut book = Workbook::new();
        for id in TableId::ALL.into_iter().filter(|&id| !id.is_kept_by_tarpan() || plant.table(id).has_content()) {
            let sheet = start_sheet(&mut book, id.key(), &plant.stored_headers(id))?;
            for (index, column) in id.columns().iter().enumerate() {
                sheet.insert_note(
                    0,
                    index as u16,
                    &rust_xlsxwriter::Note::new(column.help).set_author("Tarpan").add_author_prefix(false),
                )?;
                if matches!(column.kind, Kind::Name(_) | Kind::Names(_) | Kind::Steps | Kind::Remark) {
                    sheet.set_column_format(index as u16, &Format::new().set_num_format("@"))?;
                }
            }
            for ((_, cells), row) in plant.table(id).filled_rows().zip(1..) {
                for (column, cell) in cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
                    write_cell(sheet, row, column as u16, id.kind(column), cell)?;
                }
            }
            fit_columns(sheet);
        }
        book.save_to_buffer()
    };
    let bytes = build().map_err(|error| format!("{}: Cannot be written as a workbook: {error}.", path.display()))?;
    let staged = atomic::stage(path, &bytes)?;
    let kept = replaced::keep_unless_earlier(path, &Saved { plant: plant.clone(), ..Saved::default() }, false)?;
    staged.commit()?;
    Ok(kept)
}

pub(crate) fn start_sheet<'a>(
    book: &'a mut Workbook,
    name: &str,
    headers: &[impl AsRef<str>],
) -> Result<&'a mut Worksheet, XlsxError> {
    let sheet = book.add_worksheet().set_name(name)?.set_freeze_panes(1, 0)?;
    for (header, column) in headers.iter().zip(0..) {
        sheet.write_string_with_format(
            0,
            column,
            header.as_ref(),
            &Format::new().set_bold().set_background_color("#E8ECF1"),
        )?;
    }
    Ok(sheet)
}

pub(crate) fn fit_columns(sheet: &mut Worksheet) {
    sheet.set_autofit_max_width(400).autofit();
}

/// A real date cell, whose format tells a date from midnight. One with an offset has to stay text.
pub(crate) fn write_moment(sheet: &mut Worksheet, row: u32, column: u16, moment: Moment) -> Result<(), XlsxError> {
    if moment.offset.is_some() {
        return sheet.write_string(row, column, moment.to_string()).map(drop);
    }
    let date = moment.date;
    let time = moment.time.unwrap_or(Time::midnight());
    let value = ExcelDateTime::from_ymd(date.year() as u16, date.month() as u8, date.day() as u8)?.and_hms(
        time.hour() as u16,
        time.minute() as u8,
        time.second(),
    )?;
    let format = match moment.time.map(|time| time.second()) {
        None => "yyyy-mm-dd",
        Some(0) => "yyyy-mm-dd hh:mm",
        Some(_) => "yyyy-mm-dd hh:mm:ss",
    };
    sheet
        .set_column_width(column, 20)?
        .write_datetime_with_format(row, column, value, &Format::new().set_num_format(format))
        .map(drop)
}

/// Numbers and dates become real ones only if they come back exactly; everything else is text, never a formula.
fn write_cell(sheet: &mut Worksheet, row: u32, column: u16, kind: Kind, text: &str) -> Result<(), XlsxError> {
    let number =
        text.parse::<f64>().ok().filter(|number| number.is_finite() && text.len() <= 15 && number.to_string() == text);
    match (kind, number, dates::moment(text, None).ok().filter(|moment| moment.to_string() == text)) {
        (_, Some(number), _) if kind.is_figure() || kind == Kind::Step => {
            sheet.write_number(row, column, number).map(drop)
        }
        (Kind::Moment | Kind::Free, _, Some(moment)) => write_moment(sheet, row, column, moment),
        _ => sheet.write_string(row, column, text).map(drop),
    }
}
