//! Whatever is done to a list, it gives jobs or errors.

use proptest::prelude::*;

use super::*;
use crate::fixtures::cases;

const FILES: [&str; 14] = [
    "job-lists/hours.csv",
    "job-lists/report.csv",
    "job-lists/whiteboard.csv",
    "job-lists/grouped.csv",
    "job-lists/german.csv",
    "job-lists/epicor.csv",
    "job-lists/odoo.csv",
    "job-lists/sap.txt",
    "exports/epicor-assemblies.csv",
    "exports/order-lines.csv",
    "exports/parallel-steps.csv",
    "exports/scrap.csv",
    "exports/statuses.csv",
    "exports/down-time.csv",
];
const JUNK: [&str; 16] = [
    "",
    ",",
    ";",
    "\t",
    "\n",
    "\"",
    "0",
    "-1",
    "9999999",
    "0.0000001",
    "Total",
    "No machine",
    "No worker",
    "é王",
    "1:99",
    "(h)",
];

/// One piece of damage. Each field is brought into range where it is used.
#[derive(Clone, Copy, Debug)]
struct Cut {
    row: usize,
    column: usize,
    kind: u8,
}

fn any_cut() -> impl Strategy<Value = Cut> {
    any::<(usize, usize, u8)>().prop_map(|(row, column, kind)| Cut { row, column, kind })
}

/// The sheet as tab-separated text.
fn damaged(sheet: &Sheet, cuts: &[Cut]) -> String {
    let mut rows: Vec<Vec<String>> =
        sheet.rows.iter().map(|row| row.cells.iter().map(|cell| cell.to_string()).collect()).collect();
    for &Cut { row, column, kind } in cuts {
        let row = row % rows.len();
        let other = column % rows.len();
        let column = column % rows[row].len();
        let junk = JUNK[usize::from(kind / 6) % JUNK.len()];
        match kind % 6 {
            0 | 1 => rows[row][column] = junk.to_owned(),
            2 => rows[row][column].push_str(junk),
            3 => rows.swap(row, other),
            4 => rows.insert(other, rows[row].clone()),
            _ => rows[row].rotate_left(column),
        }
    }
    rows.iter().map(|row| row.join("\t")).collect::<Vec<_>>().join("\n")
}

/// Opens the damaged list by itself, and as an update of the whole one.
fn open_damaged(file: &str, cuts: &[Cut]) {
    let whole = files::read_list(&std::path::Path::new("tests/data").join(file), Hints::default()).unwrap();
    let mut answers = Answers::default();
    answers.state(Topic::Unit, "", "hours");
    answers.state(Topic::Basis, "", "per piece");
    let today = jiff::civil::date(2027, 3, 1);
    let hours = crate::fixtures::plant(crate::fixtures::DAY_SHIFT);
    let base = JobList::read(&whole.sheets[0], &answers, today).bring_into(&hours, |_| false).plant;
    let Ok(sheet) = delimited::parse("list", "list", &damaged(&whole.sheets[0], cuts)) else { return };
    for (plant, answers) in [(Plant::default(), answers), (base.clone(), Answers::of(&base))] {
        let list = JobList::read(&sheet, &answers, today);
        let updated = list.bring_into(&plant, |_| false).plant;
        let compiled = crate::problem::compile(&updated);
        assert!(compiled.problem.is_some() != compiled.findings.has_errors() && !list.summary().is_empty());
        assert_eq!(list.bring_into(&updated, |_| false).changes, [], "the same list again changes nothing");
    }
}

proptest! {
    #![proptest_config(cases(600))]

    #[test]
    fn a_damaged_list_gives_jobs_or_errors(
        file in 0..FILES.len(),
        cuts in prop::collection::vec(any_cut(), 1..6),
    ) {
        open_damaged(FILES[file], &cuts);
    }
}
