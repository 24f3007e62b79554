//! Steps that a setter sets up, machines that one person minds, and loads, from day to day.

use super::*;
use crate::plant::clock::MINUTE;
use crate::search::Settings;
use crate::today::lists::{By, Row};

/// Sam sets up A from 08:00 and B from 08:30. Ola runs them for two hours each, beside each other or in turn.
fn cell(attention: &str) -> Floor {
    let tables = format!(
        "{DAY_SHIFT} #equipment: Process|Machines|Setters|Attention; Turn|L1, L2|Sam|{attention} #times: Process|Ola; Turn|120
         #routes: Product|Step|Process|Setup; P|1|Turn|30 #orders: Order|Product; A|P; B|P"
    );
    Floor::new(&tables, &["A 1 @L1", "B 1 @L2"])
}

/// A and B are cut in one nest from 08:00 to 09:50: 20 minutes of setup, and then 60 and 30.
fn nest() -> Floor {
    let tables = format!(
        "{DAY_SHIFT} #equipment: Process|Machines; Cut|Laser #times: Process|Ana; Cut|10 #loads: Machine|Capacity|Kind; Laser|10|in turn
         #routes: Product|Step|Process|Setup; P|1|Cut|20 #orders: Order|Product|Quantity; A|P|6; B|P|3; C|P|5"
    );
    Floor::new(&tables, &["A 1", "+B 1", "C 1"])
}

fn state(floor: &Floor, time: &str, order: &str) -> String {
    let list = floor.checklist(time);
    list.words(&list.lines[list.find(order, None, 1).unwrap()], By::Worker).state
}

#[test]
fn a_step_that_is_set_up_and_not_begun_keeps_its_machine_and_needs_no_setter() {
    let mut floor = cell("");
    assert_eq!(state(&floor, "1 08:40", "B"), "Setting up, 2 h 20 min left");
    assert_eq!(state(&floor, "1 09:30", "B"), "Set up, not begun, 2 h left");
    let plan = floor.update("1 09:30");
    let b = plan.0.record(op(&plan.0, "B 1"), &plan.1.placements[op(&plan.0, "B 1")]);
    assert_eq!((b.machine.as_deref(), b.setup), (Some("L2"), None));
    assert_eq!(run_of(&plan, "B 1"), "Ola Mon 1 Mar 10:30 to 13:00");
}

#[test]
fn the_planner_can_say_that_a_step_is_only_set_up() {
    let mut floor = cell("50%");
    floor.say("1 10:00", "B 1", Answer::read("set up").unwrap());
    let plan = floor.update("1 10:00");
    assert_eq!(run_of(&plan, "B 1"), "Ola Mon 1 Mar 10:00 to 12:00");
    assert_eq!(plan.1.placements[op(&plan.0, "B 1")].crew.setup, None);
}

#[test]
fn the_rest_of_a_setup_is_a_setters() {
    let plan = cell("50%").update("1 08:40");
    let setup = plan.1.placements[op(&plan.0, "B 1")].crew.setup.unwrap();
    assert_eq!((plan.0.name_of(setup.setter), setup.end), (Some("Sam"), 20 * MINUTE));
    assert_eq!(plan.0.ops[op(&plan.0, "B 1")].pinned_start, Some(0));
}

#[test]
fn two_machines_that_one_person_minds_both_go_on() {
    let mut floor = cell("50%");
    floor.say("1 10:00", "A 1", Status::TimeLeft(90 * MINUTE));
    floor.say("1 10:00", "B 1", Status::TimeLeft(45 * MINUTE));
    assert!(!state(&floor, "1 10:00", "B").contains("also on"));
    let plan = floor.update("1 10:00");
    assert!(plan.0.open.is_empty());
    assert_eq!(
        ["A 1", "B 1"].map(|title| run_of(&plan, title)),
        ["Ola Mon 1 Mar 10:00 to 11:30", "Ola Mon 1 Mar 10:00 to 10:45"]
    );
}

#[test]
fn a_load_is_ticked_off_once() {
    let mut floor = nest();
    let rows = floor.checklist("1 09:30").rows(By::Machine);
    assert_eq!(rows, [Row::Heading("Laser".to_owned()), Row::Line(0), Row::Member(1)]);
    floor.say("1 09:30", "A 1", Status::Done);
    let list = floor.checklist("1 09:30");
    assert!(list.lines[..2].iter().all(|line| line.entry.is_finished()));
}

#[test]
fn a_load_that_has_begun_stays_together_also_when_it_overruns() {
    let mut floor = nest();
    let plan = floor.update("1 09:00");
    assert_eq!(["A 1", "B 1"].map(|title| run_of(&plan, title)), ["Ana Mon 1 Mar 09:00 to 09:50"; 2]);
    floor.say("1 09:40", "B 1", Status::TimeLeft(100 * MINUTE));
    let plan = floor.update("1 09:40");
    assert_eq!(["A 1", "B 1"].map(|title| run_of(&plan, title)), ["Ana Mon 1 Mar 09:40 to 11:20"; 2]);
    assert_eq!(run_of(&plan, "C 1"), "Ana Mon 1 Mar 11:20 to 13:00");
}

#[test]
fn a_member_that_was_left_out_is_planned_again_whole() {
    let mut floor = nest();
    let list = floor.checklist("1 09:50");
    floor.plant = list.recording(&[list.answer(1, &Status::NotStarted.into()).unwrap()]);
    let (problem, _) = floor.update("1 09:50");
    assert!(problem.find_order("A").is_none());
    assert_eq!(problem.ops[op(&problem, "B 1")].least_length(), 50 * MINUTE);
}

#[test]
fn a_plan_that_is_followed_stays_as_it_is_in_both_samples() {
    for name in ["cnc-shop", "sheet-metal-shop"] {
        let settings = Settings { iterations: Some(2), ..quick(Algorithm::Nsga2) };
        let first = crate::fixtures::solve_with(&crate::fixtures::sample(name), &settings);
        let published = Arc::new(first.publish(&first.front[0]));
        for minutes in (17..3_000).step_by(97) {
            let plant = Checklist::new(&first.problem.plant, &published, minutes * MINUTE).unwrap().confirmed();
            let repair = Repair::new(&plant, published.clone(), Scope::Open).unwrap();
            let promised = published.on(&repair.problem.clock);
            for record in repair.slipping().unwrap().records(&repair.problem) {
                let was = promised.iter().find(|was| was.is_of_the_same_step(&record)).unwrap();
                assert_eq!((&record.machine, record.times.end), (&was.machine, was.times.end), "{minutes}: {was:?}");
            }
        }
    }
}
