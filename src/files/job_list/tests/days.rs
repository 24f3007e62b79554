//! Holds, lines and assemblies from one morning's list to the next.

use super::*;
use crate::fixtures::problem;

/// The plant after each of these lists in turn. Spaces part the rows.
fn after(headings: &str, mornings: &[&str]) -> Plant {
    let mut plant = crate::fixtures::plant("#plan: Setting|Value; Start|2027-03-01 08:00");
    for rows in mornings {
        let list = read_with(&format!("{headings}\n{}", rows.replace(' ', "\n")), &Answers::of(&plant));
        assert_eq!(asked(&list), [""; 0]);
        plant = list.bring_into(&plant, |_| false).plant;
    }
    plant
}

fn work(plant: &Plant) -> Vec<i64> {
    problem(plant).ops.iter().map(|op| op.modes[0].work / 60).collect()
}

fn orders(plant: &Plant) -> Vec<&str> {
    plant.table(TableId::Orders).rows().map(|row| row[col::orders::ORDER].as_str()).collect()
}

#[test]
fn a_held_job_keeps_its_progress_and_comes_back_as_it_was() {
    const HEADINGS: &str = "Job,Op,Process,Qty,Min each,Qty Done,Status";
    let open = "A,10,Saw,10,3,4,Open A,20,Mill,10,5,0,Open B,10,Saw,1,7,0,Open";
    let held = open.replacen("Open", "Hold", 2);
    let plant = after(HEADINGS, &[open, &held]);
    assert_eq!((work(&plant), orders(&plant)), (vec![7], vec!["A", "B"]));
    assert_eq!(plant.table(TableId::OrderHistory).len(), 0);
    assert_eq!(work(&after(HEADINGS, &[open, &held, open])), [18, 50, 7]);
    assert_eq!(work(&after(HEADINGS, &[&held, open])), [18, 50, 7]);
}

#[test]
fn a_hold_of_the_planners_own_outlasts_the_next_list() {
    let text = "Job,Process,Minutes,Status\nA,Saw,5,Open\nB,Saw,7,Open\n";
    let mut plant = plant_of(&read(text));
    plant.table_mut(TableId::Orders).set(0, col::orders::HOLD, "Drawing");
    assert_eq!(work(&read_with(text, &Answers::of(&plant)).bring_into(&plant, |_| false).plant), [7]);
}

#[test]
fn the_last_line_of_an_order_keeps_its_name() {
    let plant = after("Job,Line,Op,Process,Minutes", &["A,1,10,Saw,5 A,2,10,Saw,7", "A,2,10,Saw,7"]);
    assert_eq!((orders(&plant), work(&plant)), (vec!["A/2"], vec![7]));
}

#[test]
fn an_assembly_goes_on_once_its_parts_have_left_the_list() {
    let mornings = ["J,0,10,Weld,5 J,1,10,Saw,7 J,2,10,Saw,9", "J,0,10,Weld,5 J,2,10,Saw,9", "J,0,10,Weld,5"];
    let left = |days: usize| work(&after("Job,Asm,Op,Process,Minutes", &mornings[..days]));
    assert_eq!([left(1), left(2), left(3)], [vec![5, 7, 9], vec![5, 9], vec![5]]);
}

#[test]
fn one_of_two_steps_side_by_side_may_finish_first() {
    for (tuesday, left) in [("A,10,Sew,7 A,20,Pack,1", [7, 1]), ("A,10,Cut,5 A,20,Pack,1", [5, 1])] {
        let plant = after("Job,Op,Process,Minutes", &["A,10,Cut,5 A,10,Sew,7 A,20,Pack,1", tuesday]);
        assert_eq!(work(&plant), left);
    }
}
