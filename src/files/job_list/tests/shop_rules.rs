//! Lists that bring lots, transfer batches, crews, tools and handover.

use super::{Answers, JobList};
use crate::files::delimited;
use crate::plant::Plant;
use crate::plant::schema::{TableId, col};

const HEADER: &str = "Job,Qty,Op,Work centre,Run (min/pc),Lot size,Transfer qty,Crew size,Fixture,Handover";

fn read(rows: &str) -> JobList {
    let sheet = delimited::parse("list", "list", &format!("{HEADER}\n{rows}")).unwrap();
    JobList::read(&sheet, &Answers::default(), jiff::civil::date(2027, 3, 1))
}

fn plant_of(rows: &str) -> Plant {
    read(rows).bring_into(&Plant::default(), |_| false).plant
}

fn cells(plant: &Plant, table: TableId, columns: &[usize]) -> Vec<String> {
    let mut rows = Vec::new();
    for row in plant.table(table).rows() {
        rows.push(columns.iter().map(|&column| row[column].as_str()).collect::<Vec<_>>().join("|"));
    }
    rows
}

#[test]
fn each_rule_reaches_its_table_and_noughts_mean_none() {
    use col::routes::{HANDOVER, HELPERS, TOOLS, TRANSFER};
    let plant =
        plant_of("A,300,10,Saw,1,100,20,1,,\nA,300,20,Weld,3,100,0,2,\"Jig, Crane\",no\nB,4,10,Weld,9,0,,,Jig,\n");
    assert_eq!(cells(&plant, TableId::Orders, &[col::orders::LOT_SIZE]), ["100", ""]);
    let routes = cells(&plant, TableId::Routes, &[TRANSFER, HELPERS, TOOLS, HANDOVER]);
    assert_eq!(routes, ["20|||", "|1|Jig, Crane|no", "||Jig|"]);
    assert_eq!(cells(&plant, TableId::Tools, &[col::tools::TOOL, col::tools::COUNT]), ["Jig|1", "Crane|1"]);
}

#[test]
fn a_bad_value_is_reported_with_its_cell_even_if_the_column_has_no_other() {
    for (row, column) in [
        ("A,300,10,Saw,1,-100,,,,", "Lot size"),
        ("A,300,10,Saw,1,,-20,,,", "Transfer qty"),
        ("A,300,10,Saw,1,,,-2,,", "Crew size"),
    ] {
        let errors = read(row).errors;
        assert!(
            errors.len() == 1 && errors[0].starts_with(&format!("list, row 2, column {column}")),
            "{row}: {errors:?}"
        );
    }
}

#[test]
fn a_misspelt_tool_is_asked_about() {
    let text = format!("{HEADER}\nA,1,10,Weld,9,,,,Weld jig,\nB,1,10,Weld,9,,,,Weld jgi,\n");
    let tools =
        |answer| cells(&super::plant_of(&super::settled(&text, &[answer])), TableId::Tools, &[col::tools::TOOL]);
    assert_eq!(tools("same"), ["Weld jig"]);
    assert_eq!(tools("another"), ["Weld jig", "Weld jgi"]);
}

#[test]
fn a_crew_is_staffed_or_left_out_as_the_planner_says() {
    let text = format!("{HEADER}\nA,1,10,Weld,9,,,3,,\n");
    let findings = |answer| crate::fixtures::findings(&super::plant_of(&super::settled(&text, &[answer]))).concat();
    assert!(findings("planned").contains("helpers") && !findings("left out").contains("helpers"));
}
