//! Lists that come as two sheets or files.

use super::*;

fn joined(files: &[(&str, &str)], values: &[&str]) -> JobList {
    let mut file = ListFile::from_text(files[0].0, files[0].1).unwrap();
    for (name, text) in &files[1..] {
        file.add(ListFile::from_text(name, text).unwrap());
    }
    answering(|answers| JobList::of_file(&file, answers, jiff::civil::date(2027, 3, 1)), values)
}

const ORDERS: (&str, &str) =
    ("open", "Order,Part,Qty,Due\n1,Hub,10,2027-03-05\n2,Pin,4,2027-03-09\n3,Hub,1,2027-03-09\n");
const ROUTINGS: (&str, &str) =
    ("routings", "Part,Op,Work centre,Min each\nHub,10,Saw,2\nHub,20,Turn,5\nPin,10,Turn,1\nCap,10,Saw,9\n");

#[test]
fn orders_find_their_routings_by_part_whichever_file_comes_first() {
    for files in [[ORDERS, ROUTINGS], [ROUTINGS, ORDERS]] {
        let list = joined(&files, &[]);
        assert_eq!(steps(&list), ["1 Saw +2", "1 Turn +5", "2 Turn +1", "3 Saw +2", "3 Turn +5"]);
        assert_eq!((minutes(&list), list.jobs[1].due.as_str()), (81.0, "2027-03-09"));
        assert!(list.notes[0].ends_with("by \"Part\". No job needs 1 row of it."), "{:?}", list.notes);
    }
}

#[test]
fn an_order_without_a_routing_is_a_question() {
    let orders = format!("{}4,Nut,5,2027-03-09\n", ORDERS.1);
    let list = joined(&[("open", &orders), ROUTINGS], &["left out"]);
    assert_eq!(list.account.reasons(), ["1 row left out, as not in routings: 5."]);
}

#[test]
fn steps_find_their_times_from_each_machines_speed() {
    let tasks = ("tasks", "Job,Op,Machine,Qty\nA,10,\"Press 1, Press 2\",600\n");
    let speeds = ("speeds", "Machine,Pieces per hour\nPress 1,300\nPress 2,600\n");
    let problem = crate::fixtures::problem(&plant_of(&joined(&[tasks, speeds], &[])));
    let modes = problem.ops[0].modes.iter().map(|mode| (problem.name_of(mode.pair.machine).unwrap(), mode.work / 60));
    assert_eq!(modes.collect::<Vec<_>>(), [("Press 2", 60), ("Press 1", 120)]);
}

#[test]
fn steps_take_their_jobs_dates_and_statuses_from_a_sheet_of_orders() {
    let steps = ("steps", "Job,Op,Work centre,Total minutes\nA,10,Saw,5\nB,10,Saw,7\n");
    let heads = ("heads", "Job,Due,Status\nA,2027-03-05,Open\nB,2027-03-06,On hold\n");
    let list = joined(&[steps, heads], &[]);
    assert_eq!([&list.jobs[0].due, &list.jobs[1].hold], ["2027-03-05", "On hold"]);
}

#[test]
fn two_sheets_that_are_each_a_list_are_a_question() {
    let weeks = [("Week 9", "Job,Process,Minutes\nA,Saw,5\n"), ("Week 10", "Job,Process,Minutes\nB,Saw,7\n")];
    assert_eq!(names(&joined(&weeks, &["Week 10"])), ["B"]);
}

#[test]
fn minutes_until_an_order_is_due_are_no_work_centre() {
    let orders = ("open", "Order,Part,Qty,Release minute,Due minute\n1,Pin,4,0,2400\n");
    assert_eq!(minutes(&joined(&[orders, ROUTINGS], &[])), 4.0);
}

#[test]
fn a_second_file_that_cannot_be_joined_is_an_error() {
    let mut file = ListFile::from_text("jobs", "Job,Process,Minutes\nA,Saw,5\n").unwrap();
    file.add(ListFile::from_text("dates", "Job,Due\nZ,2027-03-05\n").unwrap());
    let list = JobList::of_file(&file, &Answers::default(), jiff::civil::date(2027, 3, 1));
    assert!(list.errors[0].starts_with("dates: It cannot be joined to jobs."));
}

#[test]
fn an_orders_description_does_not_make_its_routing_a_choice_of_machines() {
    let orders = ("open", "Order,Part,Qty,Description\n1,Hub,10,First batch\n");
    let routings = ("routings", "Part,Seq,Operation,Min each\nHub,1,Saw,2\nHub,2,Turn,5\n");
    assert_eq!(steps(&joined(&[orders, routings], &[])), ["1 Saw +2", "1 Turn +5"]);
}
