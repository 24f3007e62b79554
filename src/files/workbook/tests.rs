use std::io::{Cursor, Read, Write};

use rust_xlsxwriter::{Format, Workbook};

use crate::files::sheet::Sheet;

fn cells(sheet: &Sheet, row: usize) -> Vec<&str> {
    sheet.rows[row].cells.iter().map(|cell| cell.as_str()).collect()
}

/// The archive with the text of each part changed.
fn rewritten(bytes: &[u8], change: impl Fn(String) -> String) -> Vec<u8> {
    let mut old = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut new = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..old.len() {
        let mut part = old.by_index(index).unwrap();
        let mut text = String::new();
        part.read_to_string(&mut text).unwrap();
        new.start_file(String::from_utf8_lossy(part.name_raw()), zip::write::SimpleFileOptions::default()).unwrap();
        new.write_all(change(text).as_bytes()).unwrap();
    }
    new.finish().unwrap().into_inner()
}

/// One workbook, as LibreOffice saves it in each format.
#[test]
fn every_kind_of_workbook_tells_how_its_cells_look() {
    for extension in ["xlsx", "xls", "ods"] {
        let sheets =
            super::read("book", &std::fs::read(format!("tests/data/workbook/looks.{extension}")).unwrap()).unwrap();
        let sheet = &sheets[0];
        assert_eq!(
            cells(sheet, 0),
            ["000123", "WO-0045", "1.25 hours", "90 seconds", "150%", "40", "12", "2027-03-01"],
            "{extension}"
        );
        assert_eq!((sheet.rows[1].merged_from(2), sheet.rows[1].cell(0)), (0, "5"), "{extension}");
        assert!(sheet.rows[2].is_hidden && !sheet.rows[1].is_hidden && sheet.hidden_columns == [1], "{extension}");
        assert!(sheet.rows[3].fault(0).unwrap().contains("#DIV/0!") && sheet.rows[3].fault(1).is_none(), "{extension}");
        assert!(sheets[1].is_hidden, "{extension}");
    }
}

#[test]
fn strict_ooxml_opens() {
    let mut book = Workbook::new();
    let look = Format::new()
        .set_num_format("hh:mm")
        .set_align(rust_xlsxwriter::FormatAlign::Left)
        .set_border(rust_xlsxwriter::FormatBorder::Thin);
    book.add_worksheet().write(0, 0, "From").unwrap().write_with_format(0, 1, 0.25, &look).unwrap();
    let strict = rewritten(&book.save_to_buffer().unwrap(), |text| {
        text.replace("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml")
            .replace("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument")
            .replace("schemas.openxmlformats.org/drawingml/2006", "purl.oclc.org/ooxml/drawingml")
            .replace("<workbook ", "<workbook conformance=\"strict\" ")
            .replace("\"left\"", "\"start\"")
            .replace("<left", "<start")
            .replace("</left", "</start")
            .replace("<right", "<end")
            .replace("</right", "</end")
            .replace("><v>0.25</v>", " t=\"d\"><v>05:59:59.99999999999</v>")
    });
    assert_eq!(cells(&super::read("book", &strict).unwrap()[0], 0), ["From", "06:00:00"]);
}

#[test]
fn a_fraction_of_a_second_does_not_cost_a_time_its_offset() {
    for (iso, expected) in [
        ("2027-03-01T08:00:00.5+05:30", "2027-03-01 08:00+05:30"),
        ("2027-03-01T08:00:00.000000+05:30", "2027-03-01 08:00+05:30"),
        ("2027-03-01T08:00:00.0000000-04:00", "2027-03-01 08:00-04:00"),
        ("2027-03-01T08:00:00.000000000001+01:00", "2027-03-01 08:00+01:00"),
        ("2027-03-01T08:00:00.000000000Z", "2027-03-01 08:00+00:00"),
        ("2027-03-01T07:59:59.999999999999", "2027-03-01 08:00"),
    ] {
        let text = super::Look::default().spell(&calamine::Data::DateTimeIso(iso.to_owned()));
        let moment = crate::plant::dates::moment(&text, None).map(|moment| moment.to_string());
        assert_eq!(moment.as_deref(), Ok(expected), "{iso}");
    }
}

#[test]
fn a_formula_that_no_spreadsheet_has_worked_out_has_no_value() {
    let mut book = Workbook::new();
    book.add_worksheet().write_formula(0, 0, "=2*3").unwrap();
    assert!(super::read("book", &book.save_to_buffer().unwrap()).unwrap()[0].rows[0].fault(0).is_some());
    book.worksheet_from_index(0).unwrap().write_formula(0, 1, "=2*3").unwrap().set_formula_result(0, 1, "6");
    assert!(super::read("book", &book.save_to_buffer().unwrap()).unwrap()[0].rows[0].fault(0).is_none());
}

#[test]
fn a_very_long_cell_is_a_fault_of_its_own_and_not_the_workbooks() {
    let mut book = Workbook::new();
    book.add_worksheet().write(0, 0, "x".repeat(32_500)).unwrap();
    let sheets = super::read("book", &book.save_to_buffer().unwrap()).unwrap();
    assert_eq!(sheets[0].rows[0].fault(0).unwrap(), "It has more than 32000 characters. Shorten it.");
}

#[test]
fn a_binary_workbook_is_refused_with_what_to_save_it_as() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("xl/workbook.bin", zip::write::SimpleFileOptions::default()).unwrap();
    assert!(
        super::read("book", &archive.finish().unwrap().into_inner()).unwrap_err()[0].ends_with("save it as .xlsx.")
    );
}

#[test]
fn an_ods_duration_may_count_days() {
    for (iso, expected) in [("P1DT2H30M", "26:30:00"), ("P0Y0M2DT0H0M0S", "48:00:00"), ("PT26H30M00S", "26:30:00")] {
        assert_eq!(super::Look::default().spell(&calamine::Data::DurationIso(iso.to_owned())), expected);
    }
}
