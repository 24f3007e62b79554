//! The setup comes before the pieces.

use super::*;
use crate::plant::clock::MINUTE;
use crate::today::lists::By;
use crate::whatif::shortcuts::add_period;

/// An hour of setup, and then ten pieces of six minutes, by Ana or Ben. B takes an hour on the same mill.
fn milling(orders: &str, turns: &[&str]) -> Floor {
    let tables = format!(
        "{DAY_SHIFT} #equipment: Process|Machines; Mill|Mill #times: Process|Ana|Ben; Mill|6|6
         #routes: Product|Step|Process|Setup; P|1|Mill|60; Q|1|Mill| #orders: Order|Product|Quantity|Due; {orders}"
    );
    Floor::new(&tables, turns)
}

#[test]
fn no_piece_is_counted_during_the_setup() {
    let floor = milling("A|P|10", &["A 1"]);
    let state = |time| floor.checklist(time).words(&floor.checklist(time).lines[0], By::Worker).state;
    assert_eq!([state("1 08:45"), state("1 09:30")], ["Setting up, 1 h 15 min left", "5 of 10 made, 30 min left"]);
}

#[test]
fn counted_pieces_mean_that_the_setup_is_done_and_the_count_does_not_drift() {
    let mut floor = milling("A|P|10", &["A 1"]);
    floor.say("1 08:45", "A 1", Status::PiecesDone(1.into()));
    for _ in 0..3 {
        assert_eq!(run_of(&floor.update("1 08:45"), "A 1"), "Ana Mon 1 Mar 08:45 to 09:39");
    }
    // An overrun unmakes no piece.
    floor.say("1 09:20", "A 1", Status::TimeLeft(180 * MINUTE));
    assert!(floor.rows(TableId::Progress)[0].starts_with("A|1|90|"));
}

#[test]
fn another_worker_goes_on_without_a_setup_while_the_machine_is_left_alone() {
    let mut floor = milling("A|P|10", &["A 1"]);
    add_period(&mut floor.plant, TableId::Absences, "Ana", "2027-03-01 09:30", "2027-03-02");
    assert_eq!(run_of(&floor.update("1 09:30"), "A 1"), "Ben Mon 1 Mar 09:30 to 10:00");
}

#[test]
fn a_job_that_is_taken_off_its_machine_is_set_up_again_and_keeps_both_stretches() {
    let mut floor = milling("A|P|10; B|Q|10", &["A 1", "B 1"]);
    floor.hold(0, "Drawing");
    assert_eq!(run_of(&floor.update("1 09:30"), "B 1"), "Ana Mon 1 Mar 09:30 to 10:30");
    floor.plant = floor.checklist("1 10:30").confirmed();
    floor.hold(0, "");
    assert_eq!(run_of(&floor.update("1 10:30"), "A 1"), "Ana Mon 1 Mar 10:30 to 12:00");
    floor.plant = floor.checklist("1 13:00").confirmed();
    let row = floor.rows(TableId::StepHistory).pop().unwrap();
    assert!(row.starts_with("A|1|0|Mill|1 12:00|Ana|1 10:30|||90|") && row.ends_with("1 08:00 to 1 09:30 for 90 min"));
}

#[test]
fn the_plan_pays_for_the_setup_again_if_it_puts_other_work_first() {
    let mut floor = milling("A|P|10; B|Q|10", &["A 1", "B 1"]);
    floor.say("1 09:30", "A 1", Answer { is_put_aside: true, ..Status::PiecesDone(5.into()).into() });
    let problem = problem(&floor.plant);
    let minutes = |turns| in_turn(&problem, turns).placements[op(&problem, "A 1")].times.load / MINUTE;
    assert_eq!([minutes(&["A 1", "B 1"]), minutes(&["B 1", "A 1"])], [30, 90]);
}

#[test]
fn one_machine_that_is_reported_on_two_steps_is_pointed_out() {
    let mut floor = milling("A|P|10; B|Q|10", &["A 1", "B 1"]);
    floor.say("1 10:30", "A 1", Status::PiecesDone(5.into()));
    floor.say("1 10:30", "B 1", Status::PiecesDone(5.into()));
    let list = floor.checklist("1 10:30");
    assert!(list.words(&list.lines[0], By::Worker).state.starts_with("Ana is also on B step 1"));
    assert!(crate::fixtures::findings(&floor.plant)[0].starts_with("Mill is recorded on both B step 1 and A step 1"));
}
