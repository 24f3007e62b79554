//! Reads the sheets of an xlsx, xls or ods workbook as text.

mod layout;
mod look;
mod ods;
mod xls;
mod xlsx;

#[cfg(test)]
mod tests;

use std::io::{Cursor, Read};

use calamine::{Data, Dimensions, Ods, Reader, SheetVisible, Xls, XlsOptions, Xlsx};

use super::Refusal;
use super::sheet::{CellFault, Sheet};
use crate::plant::limits;
use crate::plant::values::Implied;
use layout::{Layout, Position};
use look::Look;

/// Whether the bytes begin as a zip archive or an old Office file does.
pub(super) fn is_one(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK") || bytes.starts_with(&[0xd0, 0xcf])
}

pub(super) fn read(label: &str, bytes: &[u8]) -> Result<Vec<Sheet>, Refusal> {
    // A damaged file must give a message even where the library would panic.
    let attempt = std::panic::catch_unwind(|| {
        if !bytes.starts_with(b"PK") {
            return read_xls(label, bytes);
        }
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(label, error))?;
        check_unpacked_size(label, &mut archive)?;
        if archive.index_for_name("xl/workbook.bin").is_some() {
            Err(binary(label))
        } else if archive.index_for_name("content.xml").is_some() {
            let layouts = ods::layouts(bytes).ok_or_else(|| damaged(label, "its content cannot be read"))?;
            read_ranges(label, Ods::new(Cursor::new(bytes)).map_err(|error| damaged(label, error))?, layouts)
        } else {
            read_xlsx(label, bytes)
        }
    });
    attempt.unwrap_or_else(|_| Err(damaged(label, "its structure is broken")))
}

/// The values of an xlsb file could be read, but not their formats, without which some would be misread.
pub(super) fn binary(label: &str) -> Refusal {
    vec![format!("{label}: Tarpan does not read binary workbooks (.xlsb). In Excel, save it as .xlsx.")]
}

fn damaged(label: &str, cause: impl std::fmt::Display) -> Refusal {
    vec![format!("{label}: This is not a readable workbook ({cause}). Save it again as xlsx, without a password.")]
}

/// Refuses an archive that unpacks to too much, whatever sizes it declares.
fn check_unpacked_size(label: &str, archive: &mut zip::ZipArchive<Cursor<&[u8]>>) -> Result<(), Refusal> {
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
    Ok(())
}

fn new_sheet(label: &str, entry: &calamine::Sheet) -> Sheet {
    let mut sheet = Sheet::new(&format!("{label}, sheet {}", entry.name), &entry.name);
    sheet.decimal = Implied::Point;
    sheet.is_hidden = entry.visible != SheetVisible::Visible;
    sheet
}

fn corners(regions: Vec<Dimensions>) -> Vec<(Position, Position)> {
    regions.into_iter().map(|region| (region.start, region.end)).collect()
}

fn put(sheet: &mut Sheet, (row, column): Position, value: &Data, look: Option<&Look>) -> Result<(), Refusal> {
    let text = look.unwrap_or(&Look::default()).spell(value);
    match value {
        Data::Error(_) => sheet.put_fault(row as usize + 1, column as usize, &text, CellFault::ErrorValue),
        _ => sheet.put(row as usize + 1, column as usize, &text),
    }
}

fn read_xlsx(label: &str, bytes: &[u8]) -> Result<Vec<Sheet>, Refusal> {
    let (sheets, layouts) = std::thread::scope(|scope| {
        let layouts = scope.spawn(|| xlsx::layouts(bytes));
        (read_xlsx_cells(label, bytes), layouts.join().ok().flatten())
    });
    let sheets = sheets?;
    let mut layouts = layouts.ok_or_else(|| damaged(label, "its list of sheets cannot be read"))?;
    super::all(sheets.into_iter().map(|sheet| layouts.remove(sheet.name.as_str()).unwrap_or_default().apply(sheet)))
}

fn read_xlsx_cells(label: &str, bytes: &[u8]) -> Result<Vec<Sheet>, Refusal> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(|error| damaged(label, error))?;
    let mut entries = book.sheets_metadata().to_vec();
    entries.retain(|entry| entry.typ == calamine::SheetType::WorkSheet);
    super::all(entries.iter().map(|entry| read_xlsx_sheet(label, &mut book, entry)))
}

/// Cell by cell, so that one stray cell in a far corner costs nothing.
fn read_xlsx_sheet(label: &str, book: &mut Xlsx<Cursor<&[u8]>>, entry: &calamine::Sheet) -> Result<Sheet, Refusal> {
    let mut sheet = new_sheet(label, entry);
    let mut cells = book.worksheet_cells_reader(&entry.name).map_err(|error| damaged(label, error))?;
    let look =
        |style: &calamine::Style| style.number_format.as_ref().map(|format| Look::of_format(&format.format_code));
    let looks: Vec<Look> = cells.styles().iter().map(|style| look(style).unwrap_or_default()).collect();
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(|error| damaged(label, error))? {
        put(&mut sheet, cell.get_position(), &cell.get_value().clone().into(), looks.get(style))?;
    }
    Ok(sheet)
}

fn read_xls(label: &str, bytes: &[u8]) -> Result<Vec<Sheet>, Refusal> {
    let mut options = XlsOptions::default();
    options.max_cells = limits::CELLS;
    let book = Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| damaged(label, error))?;
    let mut layouts = xls::layouts(bytes).unwrap_or_default();
    for (index, layout) in layouts.iter_mut().enumerate() {
        layout.merged = corners(book.merge_cells_by_sheet_id(index).unwrap_or_default());
    }
    read_ranges(label, book, layouts)
}

fn read_ranges<'a, R: Reader<Cursor<&'a [u8]>>>(
    label: &str,
    mut book: R,
    layouts: Vec<Layout>,
) -> Result<Vec<Sheet>, Refusal> {
    let layouts = layouts.into_iter().chain(std::iter::repeat_with(Layout::default));
    let entries = book.sheets_metadata().to_vec();
    let sheets = entries.iter().zip(layouts).map(|(entry, layout)| {
        let range = book.worksheet_range(&entry.name).map_err(|error| damaged(label, format!("{error:?}")))?;
        let mut sheet = new_sheet(label, entry);
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let position = (top + row as u32, left + column as u32);
            put(&mut sheet, position, value, layout.looks.get(&position))?;
        }
        layout.apply(sheet)
    });
    super::all(sheets)
}
