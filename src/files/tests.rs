mod plant_file;

use std::io::Write;

use proptest::prelude::*;
use rust_xlsxwriter::{ExcelDateTime, Format as Look, Workbook};
use tempfile::TempDir;

use super::benchmark::{Flaw, Instance};
use super::*;
use crate::fixtures::{cases, plant, random_plant, sample, solve, with, worked_example};
use crate::plant::dates::DateOrder;
use crate::problem::compile;

const CLEAN: [(&str, &str); 6] = [
    ("shifts.csv", "Days,From,To\nMon-Fri,06:00,14:00\n"),
    ("equipment.csv", "Process,Machines\nSaw,\"Saw 1, Saw 2\"\nWeld,Bay\n"),
    ("times.csv", "Process,Worker 1,Worker 2\nSaw,7.5,\nWeld,90,12\n"),
    ("routes.csv", "Product,Step,Process\nFrame,10,Saw\nFrame,20,Weld\n"),
    ("orders.csv", "Order,Product,Quantity,Due\nA,Frame,4,2027-04-03\nB,Frame,2,2027-03-25 14:00\n"),
    ("plan.csv", "Setting,Value\nStart,2027-03-22 06:00\n"),
];

/// The clean folder, with `files` in place of those of the same table.
fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = TempDir::new().unwrap();
    let table = |name: &str| headings::table_named(&stem(Path::new(name)));
    let kept = CLEAN.iter().filter(|(name, _)| files.iter().all(|(other, _)| table(other) != table(name)));
    for (name, text) in kept {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    folder
}

fn read_plant(path: &Path) -> Plant {
    let reading = read(path, Hints::default()).unwrap();
    assert!(
        reading.doubts.is_empty() && reading.notes.iter().all(|note| note.severity == Severity::Warning),
        "{:?}",
        reading.notes
    );
    reading.saved.plant
}

/// Everything said about a folder with one file changed, without the folder's path.
fn said(name: &str, text: &str) -> Vec<String> {
    let folder = folder(&[(name, text.as_bytes())]);
    let lines = read(folder.path(), Hints::default()).map(|reading| {
        let findings = compile(reading.plant()).findings.0;
        reading
            .notes
            .iter()
            .map(|note| note.text.clone())
            .chain(findings.iter().map(|finding| reading.describe(finding)))
            .collect()
    });
    lines
        .unwrap_or_else(|refusal| refusal)
        .iter()
        .map(|line| line.replace(&format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR), ""))
        .collect()
}

#[test]
fn ordinary_files_give_the_same_plant_as_clean_ones() {
    let clean = read_plant(folder(&[]).path());
    let variants = [
        ("Times.CSV", "\u{feff}PROCESS ; Worker 1;Worker 2;\r\n saw;7,5;-;\r\n;;;\r\nWELD;1:30;12,0;\r\n"),
        (
            "times.csv",
            "sep=\t\nMinutes per piece\n\nProcess\tWorker 1\tWorker 2\tNotes\nSaw\t7.5 min\t\tblade is new\nWeld\t1.5 h\t12\t\n",
        ),
        ("times.csv", "Process,Workers,\n,Worker 1,Worker 2\nSaw,7.5,\nWeld,90,12"),
        ("times.csv", "Process,Worker 1 (h),Worker 2\n,,min\nSaw,0.125,\rWeld,1.5,12\r"),
        ("times.csv", "Process,Time (hours),,Cost\n,Worker 1,Worker 2\nSaw,0.125,,3\nWeld,1.5,0.2,4"),
        ("times.csv", "Process,Worker,Minutes\nSaw,Worker 1,7.5\nWeld,worker1,90\nWeld,Worker 2,12\n"),
        ("equipment.csv", "Process,Available equipment\nSaw, \"Saw 1; Saw 2\"\nWeld,Bay\n"),
        ("equipment.csv", "Process,Machines\nSaw,Saw 1,Saw 2\nWeld,Bay\n"),
        ("equipment.csv", "Process,Saw 1,Saw 2,Bay\nSaw,x,✓,\nWeld,0,-,yes\n"),
        ("3 Route.csv", "Process,Step no.,Product\nSaw,10.0,Frame\nWeld,2e1,FRAME\n"),
        (
            "orders.csv",
            "# Exported today\nOrder list,,,\nOrder No,Item,Qty,Due date\nA,frame,4,03/04/2027\n   \nB,Frame,2,25/03/2027 14:00\n",
        ),
        ("orders.csv", "Order,Product,Quantity,Due\nA,Frame,4,4/3/2027\nB,Frame,2,3/25/2027 2:00 PM\n"),
        ("orders.csv", "Order,Product,Quantity,Due\nA,Frame,4,46480\nB,Frame,2,46471.58333\n"),
    ];
    for (name, text) in variants {
        assert_eq!(read_plant(folder(&[(name, text.as_bytes())]).path()), clean, "{text}");
    }
}

#[test]
fn legacy_encodings_give_the_right_names() {
    use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
    for (encoding, names) in [
        (WINDOWS_1252, ["Björn", "Chloé"]),
        (GBK, ["王伟", "李明华"]),
        (SHIFT_JIS, ["山田たろう", "スズキ"]),
        (WINDOWS_1251, ["Дмитрий", "Ольга"]),
    ] {
        let text = format!("Process,{}\nSaw,1,2\nWeld,3,4\n", names.join(","));
        let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let marked = folder(&[("times.csv", &[&[0xff, 0xfe], &wide[..]].concat())]);
        assert_eq!(read_plant(marked.path()).table(TableId::Times).workers(), names);
        let legacy = folder(&[("times.csv", &encoding.encode(&text).0)]);
        let stated = read(legacy.path(), Hints { encoding: Some(encoding), ..Hints::default() }).unwrap();
        assert_eq!(stated.plant().table(TableId::Times).workers(), names);
        // Two names are little to go by, so what is detected is always shown.
        let detected = read(legacy.path(), Hints::default()).unwrap();
        let first = &detected.plant().table(TableId::Times).workers()[0];
        assert!(detected.notes[0].text.contains(&format!("which gives \"{first}\"")), "{:?}", detected.notes);
        assert!(first == names[0] || encoding == GBK, "{first}");
    }
}

#[test]
fn an_ambiguous_date_is_asked_about_and_a_hint_settles_it() {
    let folder = folder(&[("orders.csv", b"Order,Product,Due\nA,Frame,03/04/2027\n")]);
    let doubts = read(folder.path(), Hints::default()).unwrap().doubts;
    let (_, example) = &doubts[0];
    assert!(
        example.ends_with("orders.csv, row 2, column Due: \"03/04/2027\" could be 3 April or 4 March."),
        "{doubts:?}"
    );
    let hints = Hints {
        conventions: Conventions { dates: Some(DateOrder::MonthFirst), ..Conventions::default() },
        encoding: None,
    };
    assert_eq!(read(folder.path(), hints).unwrap().plant().table(TableId::Orders).cell(0, 4), "2027-03-04");
}

#[test]
fn priorities_are_words_or_numbers_whose_urgent_end_is_asked_for() {
    let weights = |cells: [&str; 3], urgent| {
        let orders =
            format!("Order,Product,Priority\nA,Frame,{}\nB,Frame,{}\nC,Frame,{}\n", cells[0], cells[1], cells[2]);
        let hints = Hints { conventions: Conventions { urgent, ..Conventions::default() }, encoding: None };
        let reading = read(folder(&[("orders.csv", orders.as_bytes())]).path(), hints).unwrap();
        let rows = reading.plant().table(TableId::Orders).rows();
        reading.doubts.is_empty().then(|| rows.map(|row| row[5].as_str()).collect::<Vec<_>>().join(" "))
    };
    use crate::plant::priority::Urgent;
    assert_eq!(weights(["HOT", "Normal", "3 - Low"], None).unwrap(), "10 1 0.3");
    assert_eq!(weights(["1", "2", "9"], None), None);
    assert_eq!(weights(["1", "2", "9"], Some(Urgent::Lowest)).unwrap(), "10 3.16 1");
    assert_eq!(weights(["1", "2", "9"], Some(Urgent::Highest)).unwrap(), "1 3.16 10");
}

#[test]
fn a_workbook_among_a_folders_tables_is_read_as_the_table_it_is_named_after() {
    let mut book = Workbook::new();
    book.add_worksheet().write_row_matrix(0, 0, [["From", "To"], ["2027-03-23", "2027-03-23"]]).unwrap();
    let folder = folder(&[("absences.xlsx", &book.save_to_buffer().unwrap())]);
    assert_eq!(read_plant(folder.path()).table(TableId::Absences).row(0), ["", "2027-03-23", "2027-03-23"]);

    std::fs::write(folder.path().join("absences.csv"), "From,To\n").unwrap();
    let notes = read(folder.path(), Hints::default()).unwrap().notes;
    assert!(notes[0].text.contains("absences.xlsx: It was not read"), "{notes:?}");
}

#[test]
fn families_that_differ_by_a_full_stop_are_pointed_out() {
    let routes = b"Product,Step,Process,Family\nFrame,10,Saw,Steel.\nFrame,20,Weld,Steel\nFrame,30,Saw,Steel\n";
    let folder = folder(&[("routes.csv", routes), ("changeovers.csv", b"Machine,From,To,Minutes\nBay,,,10\n")]);
    let findings = compile(&read_plant(folder.path())).findings.0;
    let messages: Vec<&str> = findings.iter().map(|finding| finding.message.as_str()).collect();
    assert_eq!(messages, ["\"Steel\" and \"Steel.\" count as two families"]);
    assert_eq!(findings[0].place.row, Some(0));
}

#[test]
fn faults_name_file_row_column_and_remedy() {
    let cases: [(&str, &str, &[&str]); 9] = [
        (
            "orders.csv",
            "Orders\n\nOrder,Product,Quantity\nA,Frame,-4\n\nB,Frme,NaN\n",
            &[
                "orders.csv, row 4, column Quantity: \"-4\" is negative. Write zero or more.",
                "orders.csv, row 6, column Product: There is no product called \"Frme\". Did you mean \"Frame\"?",
                "orders.csv, row 6, column Quantity: \"NaN\" is not a number. Write one such as 12 or 7.5.",
            ],
        ),
        (
            "orders.csv",
            "Order,Product,Quantiy\nA,Frame,4\n",
            &[
                "orders.csv, row 1, column C: \"Quantiy\" looks like Quantity, misspelt or in another unit. Correct the heading.",
            ],
        ),
        (
            "orders.csv",
            "Order,Product,Weight (kg)\nA,Frame,4\n",
            &[
                "orders.csv, row 1, column C: \"Weight (kg)\" looks like Weight, misspelt or in another unit. Correct the heading.",
            ],
        ),
        (
            "absences.csv",
            "Colleague,From,To\nWorker 1,2027-03-23,2027-03-23\n",
            &[
                "absences.csv, row 1: There is no column Who, so each row is for everyone, and \"Colleague\" is not read. If it names them, head it Who.",
            ],
        ),
        (
            "orders.csv",
            "Order,Customer\nA,Acme\n",
            &["orders.csv, row 1: The header has no column Product. Add it, or correct its heading."],
        ),
        (
            "orders.csv",
            "Order,Product\nA,\"Frame\nB,Frame\n",
            &["orders.csv, line 2: A quotation mark opens a cell that never closes. Close or remove it."],
        ),
        ("orders.csv", "", &["orders.csv: It is empty. It needs a header and rows."]),
        ("absenses.csv", "Who,From,To\n", &["absenses.csv: This looks like the table absences, misspelt. Rename it."]),
        (
            "times.csv",
            "Process,Ana\nSaw,7,5\nWeld,9\n",
            &[
                "times.csv, row 2, column C: \"5\" stands under no heading, and is not read. Give the column a heading, or put quotes round a cell that holds the separator.",
            ],
        ),
    ];
    for (name, text, expected) in cases {
        assert_eq!(said(name, text), expected);
    }
}

#[test]
fn every_format_gives_the_plant_back() {
    let odd = with(
        &worked_example(),
        "#times: Process|=SUM(A1)|王伟, Jr.; Mill 2|0.1234567890123456789|5 #equipment: Process|Machines; Mill 2|\"-A, B\", '@C
         #orders: Order|Product|Release|Due; 007|Hub|2027-03-02 00:00|2027-10-31 02:30+01:00; +49|Hub|2027-03-02|2027-03-02 08:00:30",
    );
    let folder = TempDir::new().unwrap();
    for plant in [sample("joinery"), sample("coupler"), random_plant(1), odd] {
        let [ron, book, tables] = ["p.ron", "p.xlsx", "tables"].map(|name| folder.path().join(name));
        write::saved(&ron, &Saved { plant: plant.clone(), ..Saved::default() }).unwrap();
        write::workbook(&book, &plant).unwrap();
        write::folder(&tables, &plant).unwrap();
        for path in &[ron, book, tables] {
            assert_eq!(read_plant(path), plant, "{}", path.display());
        }
    }
}

#[test]
fn a_workbooks_formats_and_merged_cells_are_understood() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().set_name("Progress").unwrap();
    sheet
        .merge_range(0, 0, 0, 3, "Done so far", &Look::new())
        .unwrap()
        .write_row(2, 0, ["Order", "Step", "Left", "End"])
        .unwrap();
    sheet.merge_range(3, 0, 4, 0, "A", &Look::new()).unwrap().write_column(3, 1, [10, 20]).unwrap();
    sheet.write_with_format(3, 2, 0.4, &Look::new().set_num_format("0%")).unwrap();
    for (row, format) in [(3, "dd/mm/yyyy"), (4, "dd/mm/yyyy hh:mm")] {
        sheet
            .write_with_format(
                row,
                3,
                ExcelDateTime::from_ymd(2027, 3, 4).unwrap(),
                &Look::new().set_num_format(format),
            )
            .unwrap();
    }
    let sheet = &workbook::read("book", &book.save_to_buffer().unwrap()).unwrap()[0];
    let header = headings::Header::find(sheet, TableId::Progress).unwrap();
    let expected = plant("#progress: Order|Step|Left|End; A|10|40|2027-03-04; A|20||2027-03-04 00:00");
    assert_eq!(import::table(sheet, TableId::Progress, &header, Conventions::default()).unwrap().saved.plant, expected);
}

#[test]
fn workbooks_that_libreoffice_saved_give_the_same_plant() {
    let original = read_plant(Path::new("tests/data/workbook/plant.ron"));
    for extension in ["xlsx", "xls", "ods"] {
        assert_eq!(read_plant(Path::new(&format!("tests/data/workbook/plant.{extension}"))), original, "{extension}");
    }
}

#[test]
fn one_table_is_added_to_or_replaces_the_plants() {
    use import::merge::{Merge, merged};
    let incoming = plant("#orders: Order|Product; C|hub");
    let orders = |how| {
        merged(&worked_example(), &incoming, TableId::Orders, how)
            .table(TableId::Orders)
            .rows()
            .map(|row| row[..2].join(" "))
            .collect::<Vec<_>>()
    };
    assert_eq!(orders(Merge::Add), ["A Flange", "B Hub", "C Hub"]);
    assert_eq!(orders(Merge::Replace), ["C Hub"]);
}

#[test]
fn benchmark_files_are_told_apart_by_their_content() {
    let machines = Instance::parse("2 2\n2 1 1 5 2 1 3 2 4\n1 1 2 0\n").unwrap();
    for spelling in ["2\t2\t1.5\n 2  1 0 5  2 0 3 1 4\n1 1 1 0\n\n", "2 2 2\n2 1 1 5\n2 1 3\n2 4 1 1 2 0"] {
        assert_eq!(Instance::parse(spelling), Ok(machines.clone()));
    }
    let staffed = Instance::parse("1 2 3\n1 2 1 2 1 5 3 6 2 1 2 7\n").unwrap();
    assert_eq!(
        (staffed.workers, staffed.jobs[0][0].len(), Instance::parse(&staffed.text())),
        (3, 3, Ok(staffed.clone()))
    );
    assert_eq!(solve(&staffed.plant()).front[0].makespan(), 5 * 60);
    assert_eq!(
        Instance::parse("2 2\n1 1 1 5 9\n1 1 2 3\n"),
        Err(Flaw::new(2, "9 is left over after the last operation of job 1"))
    );
    assert_eq!(
        Instance::parse("2 2\n1 1 1 5\n1 1 2 x\n"),
        Err(Flaw::new(3, "\"x\" is not a whole number of 0 or more"))
    );
}

#[test]
fn input_past_the_limits_is_refused_before_it_is_held() {
    let folder = TempDir::new().unwrap();
    let huge = folder.path().join("huge.ron");
    std::fs::File::create(&huge).unwrap().set_len(crate::plant::limits::FILE_BYTES + 1).unwrap();
    assert!(read(&huge, Hints::default()).unwrap_err()[0].ends_with("The file is larger than 256 MB."));

    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("sheet.xml", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(b"x").unwrap();
    let mut bytes = archive.finish().unwrap().into_inner();
    let directory = bytes.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    bytes[directory + 24..directory + 28].copy_from_slice(&(1_u32 << 30).to_le_bytes());
    assert_eq!(workbook::read("book", &bytes).unwrap_err(), ["book: It unpacks to more than 512 MB."]);

    assert!(Instance::parse("99999999999 5\n1 1 1 1").is_err());
    assert!(Saved::parse(&format!("(format: 1, plant: {}", "{\"a\": ".repeat(50_000))).is_err());
    let steps: String = (1..=400).map(|step| format!("Long|{step}|Mill;")).collect();
    let orders: String = (1..=300).map(|order| format!("N{order}|Long;")).collect();
    let many =
        with(&worked_example(), &format!("#routes: Product|Step|Process; {steps} #orders: Order|Product; {orders}"));
    assert_eq!(crate::fixtures::findings(&many), ["The orders come to more than 100000 operations"]);
}

#[test]
fn a_total_row_is_left_out_unless_something_is_called_total() {
    let times = "Process,Worker 1,Worker 2\nSaw,7.5,\nWeld,90,12\nTotal,97.5,12\n";
    assert_eq!(said("times.csv", times), ["times.csv, row 4: This is a Total row, and was left out."]);
    let orders = folder(&[("orders.csv", b"Order,Product,Quantity\nTotal,Frame,4\nGrand total,,4\n")]);
    assert_eq!(
        *read_plant(orders.path()).table(TableId::Orders),
        *plant("#orders: Order|Product|Quantity; Total|Frame|4").table(TableId::Orders)
    );
}

/// One table as it is read, with the rows' cells joined.
fn table_from(name: &str, text: &str) -> Vec<String> {
    let plant = read_plant(folder(&[(name, text.as_bytes())]).path());
    let id = headings::table_named(&stem(Path::new(name))).unwrap();
    plant.table(id).rows().map(|row| row.join("|").trim_end_matches('|').to_owned()).collect()
}

#[test]
fn changeovers_may_be_a_matrix() {
    let expected = ["|Red|White|20", "|White|Red|5"];
    assert_eq!(table_from("changeovers.csv", "From/To,Red,White\nRed,-,20\nWhite,5,\n"), expected);
    assert_eq!(table_from("changeovers.csv", "Red,From,White,Notes\n,Red,20,new\n5,White,,\n"), expected);
    assert_eq!(table_from("changeovers.csv", ",Red,White\nRed,,20\nWhite,5,\n"), expected);
    assert_eq!(table_from("changeovers.csv", "To \\ From,White,Red\nWhite,,20\nRed,5,\n"), expected);
    assert_eq!(
        table_from("changeovers.csv", "Machine,From (h),Red,White\nBay,Red,0,0.5\n"),
        ["Bay|Red|Red|0", "Bay|Red|White|30"]
    );
}

#[test]
fn a_heading_that_speaks_of_time_is_no_worker_and_is_not_dropped() {
    assert_eq!(
        table_from("times.csv", "Process,Cycle time (s),Ana,Min\nSaw,90,x,2\nWeld,30,,yes\n"),
        ["Saw||1.5|2", "Weld|||0.5"]
    );
    assert_eq!(table_from("times.csv", "Process,Worker,Hours\nSaw,Ana,0.5\nWeld,Ana,2\n"), ["Saw||30", "Weld||120"]);
    assert_eq!(table_from("times.csv", "Process,Ana,Ben\nSaw,✓,120 %\nWeld,X,\n"), ["Saw||x|120%", "Weld||x"]);
    assert_eq!(
        table_from("routes.csv", "Product,Step,Process,Setup Hrs,Hours\nFrame,10,Saw,0.5,2\n"),
        ["Frame|10|Saw||30||||||120"]
    );
}

#[test]
fn lists_in_brackets_are_taken_apart() {
    let equipment = "Process,Machines\nSaw,\"['Saw 1', 'Saw 2']\"\nWeld,[Bay 1]\nBend,{M1 M2}\n";
    assert_eq!(table_from("equipment.csv", equipment), ["Saw|Saw 1, Saw 2", "Weld|Bay 1", "Bend|M1, M2"]);
}

#[test]
fn an_error_value_matters_only_where_it_is_read() {
    assert_eq!(
        said("orders.csv", "Order,Product,Quantity\nA,Frame,#DIV/0!\n"),
        [
            "orders.csv, cell C2 (row 2, column Quantity): It holds the error \"#DIV/0!\". Mend the formula, or type the value."
        ]
    );
    assert_eq!(table_from("orders.csv", "Order,Product,Margin\n#12,Frame,#N/A\n"), ["#12|Frame"]);
}

#[test]
fn an_empty_shifts_table_names_who_works_round_the_clock() {
    assert!(said("shifts.csv", "Days,From,To\n")[0].contains("Worker 1 and Worker 2 have no working hours"));
    let undated = folder(&[("shifts.csv", b"Days,From,To\n"), ("plan.csv", b"Setting,Value\n")]);
    let notes = read(undated.path(), Hints::default()).unwrap().notes;
    assert!(notes[0].text.ends_with("planned round the clock: Worker 1 and Worker 2."), "{notes:?}");
}

#[test]
fn a_byte_order_mark_comes_before_a_stated_encoding() {
    let folder = folder(&[("times.csv", "\u{feff}Process,Jürgen,王伟\nSaw,1,2\nWeld,3,4\n".as_bytes())]);
    let reading = read(folder.path(), Hints { encoding: Some(encoding_rs::GBK), ..Hints::default() }).unwrap();
    assert_eq!(reading.plant().table(TableId::Times).workers(), ["Jürgen", "王伟"]);
}

/// Overwrites, cuts out or inserts at each place.
fn damage(bytes: &mut Vec<u8>, cuts: &[(usize, u8)]) {
    const JUNK: [&[u8]; 8] = [b"\"", b",", b"\n", b"-", b"99999999999999999999", b"\0", b"\xff", b"e9"];
    for &(place, byte) in cuts {
        let at = place % bytes.len().max(1);
        match byte % 3 {
            0 => {
                if let Some(old) = bytes.get_mut(at) {
                    *old = byte;
                }
            }
            1 => {
                bytes.drain(at..bytes.len().min(at + usize::from(byte / 16)));
            }
            _ => {
                bytes.splice(at..at, JUNK[usize::from(byte / 3) % 8].iter().copied());
            }
        }
    }
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn each_reader_gives_a_plant_or_an_error_for_a_damaged_file(kind in 0..12_usize, cuts in prop::collection::vec(any::<(usize, u8)>(), 1..4)) {
        let folder = TempDir::new().unwrap();
        let tables = ["orders", "times", "routes", "shifts", "equipment", "absences", "plan"];
        let (input, file) = match kind {
            0..7 => {
                write::folder(folder.path(), &sample("sign-shop")).unwrap();
                (folder.path().to_owned(), folder.path().join(format!("{}.csv", tables[kind])))
            }
            _ => {
                let source = ["format-1.ron", "workbook/plant.xlsx", "workbook/plant.xls", "workbook/plant.ods", "small.fjsw"][kind - 7];
                let file = folder.path().join(Path::new(source).file_name().unwrap());
                std::fs::copy(format!("tests/data/{source}"), &file).unwrap();
                (file.clone(), file)
            }
        };
        let mut bytes = std::fs::read(&file).unwrap();
        damage(&mut bytes, &cuts);
        std::fs::write(&file, bytes).unwrap();
        match read(&input, Hints::default()) {
            Err(refusal) => prop_assert!(refusal.iter().all(|line| line.starts_with(&folder.path().display().to_string())) && !refusal.is_empty()),
            Ok(reading) => {
                let compiled = compile(reading.plant());
                prop_assert_eq!(compiled.problem.is_none(), compiled.findings.has_errors());
                let loaded = reading.saved.result.as_ref().map(crate::outcome::Outcome::from_saved);
                prop_assert!(loaded.is_none_or(|loaded| loaded.map_or_else(|fault| !fault.is_empty(), |(outcome, _)| !outcome.front.is_empty())));
            }
        }
    }
}
