//! Which rows are one step or one job, and what waits for what.

use super::*;
use crate::fixtures::problem;

/// The After cells of the routes.
fn links(plant: &Plant) -> Vec<String> {
    let link = |row: &[Text]| format!("{}<{}", row[col::routes::STEP], row[col::routes::AFTER]);
    plant.table(TableId::Routes).rows().map(link).collect()
}

#[test]
fn rows_that_differ_in_an_identifier_a_line_or_a_date_are_separate_work() {
    for (heading, [first, second]) in [
        ("Ticket no", ["T-101", "T-102"]),
        ("Line", ["1", "2"]),
        ("Due", ["2027-03-04", "2027-03-19"]),
        ("Serial number", ["SN881", "SN882"]),
    ] {
        let text = format!("Job,Op,Work centre,Minutes,{heading}\nA,10,Saw,30,{first}\nA,10,Saw,30,{second}\n");
        let list = settled(&text, &[]);
        assert_eq!((minutes(&list), problem(&plant_of(&list)).ops.len()), (60.0, 2), "{heading}");
    }
}

#[test]
fn rows_that_differ_only_in_material_are_one_step_and_others_are_a_question() {
    let text = |heading: &str, [a, b]: [&str; 2]| {
        format!("Job,Op,Work centre,Minutes,{heading}\nA,10,Saw,30,{a}\nA,10,Saw,30,{b}\n")
    };
    assert_eq!(minutes(&settled(&text("Material no", ["M-1", "M-2"]), &[])), 30.0);
    for text in [text("Colour", ["Red", "Blue"]), text("Colour", ["Red", "Red"])] {
        assert_eq!(["one step", "separate"].map(|answer| minutes(&settled(&text, &[answer]))), [30.0, 60.0]);
    }
}

#[test]
fn each_line_of_an_order_keeps_its_own_date() {
    let list = settled(
        "Job,Line,Op,Process,Minutes,Due\nA,1,10,Saw,5,2027-03-02\nA,1,20,Mill,5,2027-03-02\nA,2,10,Saw,5,2027-03-20\nA,2,20,Mill,5,2027-03-20\n",
        &[],
    );
    assert_eq!(names(&list), ["A/1", "A/2"]);
    assert_eq!([&list.jobs[0].due, &list.jobs[1].due], ["2027-03-02", "2027-03-20"]);
}

#[test]
fn a_row_without_an_order_continues_the_one_above_only_if_nothing_says_otherwise() {
    let text = "Job,Part,Process,Minutes\nA,Hub,Saw,5\n,,Mill,7\n,Service,Mill,60\n";
    assert_eq!(steps(&settled(text, &["left out"])), ["A Saw +5", "A Mill +7"]);
    assert_eq!(names(&settled(text, &["own job"])), ["A", "Service Mill"]);
}

#[test]
fn an_assembly_waits_for_its_parts() {
    let list = settled(
        "Job,Asm,Parent,Op,Process,Minutes\nJ,0,,10,Weld,5\nJ,1,0,10,Saw,5\nJ,2,1,10,Saw,5\nJ,2,1,20,Turn,5\n",
        &[],
    );
    let after: Vec<String> = list.jobs.iter().map(|job| format!("{}<{}", job.name, job.after.join(" "))).collect();
    assert_eq!(after, ["J<J/1", "J/1<J/2", "J/2<"]);

    let list = settled("Job,Assembly,Op,Process,Minutes\nJ,Leg,10,Saw,5\nJ,Table,10,Glue,5\n", &["last"]);
    assert_eq!((names(&list), &list.jobs[1].after), (vec!["J/Leg", "J"], &vec!["J/Leg".into()]));
}

#[test]
fn steps_with_one_number_run_side_by_side() {
    let list = settled("Job,Op,Process,Minutes\nA,10,Cut,5\nA,20,Sew,5\nA,20,Glue,5\nA,30,Pack,5\n", &[]);
    assert_eq!(links(&plant_of(&list)), ["10<", "20<", "21<10", "30<20, 21"]);
}

#[test]
fn one_operation_on_two_machines_is_a_choice_with_each_machines_own_time() {
    let text = "Job,Op,Process,Machine,Minutes\nA,10,Turn,Lathe 1,30\nA,10,Turn,Lathe 2,45\n";
    let problem = problem(&plant_of(&settled(text, &["choice"])));
    assert_eq!(problem.ops.len(), 1);
    assert_eq!(problem.ops[0].modes.iter().map(|mode| mode.work / 60).collect::<Vec<_>>(), [30, 45]);
    assert_eq!(minutes(&settled(text, &["all"])), 75.0);
}

#[test]
fn a_step_between_two_numbers_comes_between_them() {
    let list = settled("Job,Op,Process,Minutes\nA,20,Mill,5\nA,15.5,Deburr,5\nA,10,Saw,5\nA,15,Drill,5\n", &[]);
    assert_eq!(steps(&list), ["A Saw +5", "A Drill +5", "A Deburr +5", "A Mill +5"]);
    assert_eq!(list.jobs[0].steps[2].note, "Step 15.5");
}

#[test]
fn a_step_goes_by_its_own_quantity_and_a_fixed_time_counts_once() {
    let list = settled("Job,Qty,Process,Op Qty,Min each,Fixed minutes\nA,10,Turn,80,2,0\nA,10,Bake,10,1,40\n", &[]);
    let work: Vec<i64> = problem(&plant_of(&list)).ops.iter().map(|op| op.modes[0].work / 60).collect();
    assert_eq!(work, [160, 50]);
}

#[test]
fn scrap_lowers_the_pieces_of_the_steps_that_follow() {
    let list = settled("Job,Qty,Op,Process,Min each,Qty Done,Scrap\nA,10,10,Cut,6,5,2\nA,10,20,Weld,3,0,0\n", &[]);
    let work: Vec<i64> = problem(&plant_of(&list)).ops.iter().map(|op| op.modes[0].work / 60).collect();
    assert_eq!((work, minutes(&list)), (vec![18, 24], 42.0));
}

#[test]
fn a_first_row_of_work_is_not_taken_for_headings() {
    let mut answers = Answers::default();
    for (letter, role) in [("A", Role::Order), ("B", Role::Process), ("C", Role::RunTime)] {
        answers.give_role(letter, role);
    }
    answers.state(Topic::Unit, "", "minutes");
    assert_eq!(steps(&read_with("A,Saw,5\nB,Mill,7\n", &answers)), ["A Saw +5", "B Mill +7"]);
}

#[test]
fn scrap_that_has_been_made_up_for_leaves_no_job_short() {
    let with = |bent: u32| {
        let rows = format!("A,120,10,Cut,1,120,2\nA,120,20,Bend,1,{bent},3\nA,120,30,Weld,1,0,0\n");
        settled(&format!("Job,Qty,Op,Process,Min each,Qty Done,Scrap\n{rows}"), &[])
    };
    assert_eq!((with(40).jobs[0].quantity.as_str(), minutes(&with(40))), ("120", 77.0 + 117.0));
    assert_eq!(with(40).omissions()[0], "Good pieces after scrap: A (117 of 120).");
    assert_eq!((with(120).jobs[0].quantity.as_str(), minutes(&with(120))), ("120", 120.0));
}

#[test]
fn levels_say_which_of_an_orders_parts_goes_into_which() {
    let rows = "A,0,Frame,10,Weld,5\nA,1,Leg,10,Bend,5\nA,2,Tube,10,Saw,5\nA,1,Rail,10,Saw,7\n";
    let list = settled(&format!("Job,Level,Part,Op,Process,Minutes\n{rows}"), &[]);
    let after: Vec<String> = list.jobs.iter().map(|job| job.after.join(", ")).collect();
    assert_eq!(after, ["A Leg, A Rail", "A Tube", "", ""]);
}
