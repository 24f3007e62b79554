//! Lists that bring lots, transfer batches, crews, tools, handover, setters, minding and loads.

use super::{Answers, JobList};
use crate::files::delimited;
use crate::fixtures::solve;
use crate::plant::Plant;
use crate::plant::jobs::loads;
use crate::plant::jobs::memory::Memory;
use crate::plant::schema::{LoadKind, TableId, col};
use crate::plant::shop::loads::Capacity;
use crate::problem::Objective;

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

#[test]
fn setters_and_every_way_to_say_minding_reach_the_routes() {
    use col::routes::{ATTENTION, HELPERS, SETTERS};
    let routes = |heading: &str, [half, third, whole]: [&str; 3]| {
        let rows = format!("A,Turn,60,\"Sam, Sina\",{half}\nB,Turn,60,Sam,{third}\nC,Turn,60,,{whole}\n");
        let list = super::read(&format!("Job,Work centre,Minutes,Set up by,{heading}\n{rows}"));
        cells(&super::plant_of(&list), TableId::Routes, &[SETTERS, ATTENTION, HELPERS])
    };
    assert_eq!(routes("Crew size", ["0.5", "0.33", "1"]), ["Sam, Sina|50%|", "Sam|33%|", "||"]);
    assert_eq!(routes("Attended %", ["50", "33%", "0"]), ["Sam, Sina|50%|", "Sam|33%|", "||"]);
    assert_eq!(routes("Machines per operator", ["2", "3", ""]), ["Sam, Sina|50%|", "Sam|33.33%|", "||"]);
    let errors = super::read("Job,Work centre,Minutes,Attention\nA,Turn,60,150\n").errors;
    assert!(errors[0].starts_with("list, row 2, column Attention: \"150\" is more than one person"), "{errors:?}");
}

const CURES: &str = "Job,Part,Qty,Colour,Work centre,Minutes,Batch size
A,Door,60,White,Brake,30,\nA,Door,60,White,Oven,40,100
B,Lid,80,White,Brake,20,\nB,Lid,80,White,Oven,40,200
C,Door,250,Black,Brake,50,\nC,Door,250,Black,Oven,40,100\n";

fn oven_steps(plant: &Plant) -> Vec<String> {
    use col::routes::{FAMILY, MINUTES, PROCESS, SPACE};
    let rows = cells(plant, TableId::Routes, &[PROCESS, MINUTES, SPACE, FAMILY]);
    rows.iter().filter_map(|row| Some(row.strip_prefix("Oven|")?.to_owned())).collect()
}

#[test]
fn a_batch_size_on_one_step_makes_an_oven_whose_minutes_are_per_load() {
    let list = super::settled(CURES, &["total", "Colour"]);
    let plant = super::plant_of(&list);
    assert_eq!(cells(&plant, TableId::Loads, &[0, 1, 2]), ["Oven|100|together"]);
    assert_eq!(oven_steps(&plant), ["40||White", "40|0.5|White", "40||Black"]);
    assert_eq!(cells(&plant, TableId::Orders, &[col::orders::LOT_SIZE]), ["", "", ""]);
    assert_eq!(cells(&plant, TableId::Routes, &[col::routes::PAUSE]), ["", "60", "", "60", "", "60"]);
    // The brake has 100 minutes. C fills three loads, and A and B one each if they do not share it.
    assert_eq!(super::minutes(&list), 300.0);
    let least = solve(&plant).front.iter().map(|schedule| schedule.score[Objective::TotalWorkload]).min();
    assert_eq!(least, Some(60 * 260));

    // Tomorrow's list asks nothing, and its new job has no batch size.
    let next = super::read_with(&format!("{CURES}D,Box,7,Black,Oven,45,\n"), &Answers::of(&plant));
    assert_eq!(next.open_questions().count(), 0);
    let update = next.bring_into(&plant, |_| false);
    assert_eq!((update.unchanged, oven_steps(&update.plant).pop().unwrap()), (3, "45||Black".to_owned()));
}

#[test]
fn a_centre_that_becomes_an_oven_has_its_times_per_load_and_gets_them_back() {
    let oven = Some(Capacity { room: 100.into(), kind: LoadKind::Together });
    for (heading, [a, b], per_piece) in
        [("Total minutes", ["40", "40"], ["2", "0.16"]), ("Min/pc", ["0.4", "0.4"], ["0.4", "0.4"])]
    {
        let text = format!("Job,Part,Qty,Work centre,{heading}\nA,Door,20,Oven,{a}\nB,Door,250,Oven,{b}\n");
        let mut plant = super::plant_of(&super::read(&text));
        let centre = Memory::of(&plant).centres[0].clone();
        loads::set_capacity(&mut plant, &centre.machines, oven);
        loads::set_alike(&mut plant, &centre, loads::ANY_JOBS);
        let next = super::read_with(&format!("{text}C,Lid,3,Oven,{a}\n"), &Answers::of(&plant));
        assert_eq!(oven_steps(&next.bring_into(&plant, |_| false).plant), ["40||Oven"; 3]);
        loads::set_capacity(&mut plant, &centre.machines, None);
        loads::set_alike(&mut plant, &centre, loads::SAME_PART);
        assert_eq!(oven_steps(&plant), per_piece.map(|minutes| format!("{minutes}||Door")));
    }
}

#[test]
fn each_lot_has_a_fixed_time_in_full() {
    let list =
        super::read("Job,Qty,Lot size,Work centre,Run (min/pc),Fixed time\nA,100,50,Oven,40,1\nA,100,50,Pack,1,0\n");
    // Two lots of 40 minutes in the oven, and 100 of packing.
    assert_eq!(solve(&super::plant_of(&list)).front[0].score[Objective::TotalWorkload], 60 * 180);
}
