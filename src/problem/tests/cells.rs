//! Setters, attention, setups by machine and preferences, in cases that can be solved on paper.

use crate::fixtures::{findings, in_turn, op, plant, problem, quick, solve, solve_with, span, with, worked_cell};
use crate::outcome::{self, Request};
use crate::plant::Plant;
use crate::plant::finding::Place;
use crate::plant::schema::{TableId, col};
use crate::problem::{Objective, compile};
use crate::schedule::explain::reasons;
use crate::search::{Algorithm, Settings, Stop};

/// Ola turns on three lathes. Each of the `orders` takes an hour, after the setup that its product is named by.
fn lathes(setters: &str, attention: &str, orders: &str) -> Plant {
    plant(&format!(
        "#plan: Setting|Value; Start|2027-03-01 06:00 #times: Process|Ola; Turn|60
         #equipment: Process|Machines|Setters|Attention; Turn|L1, L2, L3, L4|{setters}|{attention}
         #routes: Product|Step|Process|Setup; S0|1|Turn|; S20|1|Turn|20; S90|1|Turn|90 #orders: Order|Product; {orders}"
    ))
}

/// "Sam 0-20, Ola 20-80" for each, in minutes. They go to one lathe each.
fn parts<const N: usize>(plant: &Plant, orders: [&str; N]) -> [String; N] {
    let problem = problem(plant);
    let turns: Vec<String> = (1..).zip(orders).map(|(lathe, order)| format!("{order} 1 @L{lathe}")).collect();
    let schedule = in_turn(&problem, &turns.iter().map(String::as_str).collect::<Vec<_>>());
    orders.map(|order| {
        let placed = &schedule.placements[op(&problem, &format!("{order} 1"))];
        let people = placed.bookings().skip(1);
        let spelt =
            people.map(|own| format!("{} {}-{}", problem.resources[own.resource].name, own.from / 60, own.until / 60));
        spelt.collect::<Vec<_>>().join(", ")
    })
}

#[test]
fn every_algorithm_finds_the_worked_cell() {
    for algorithm in Algorithm::ALL {
        let score = solve_with(&worked_cell(), &quick(algorithm)).front[0].score;
        assert_eq!(
            [score[Objective::Makespan], score[Objective::TotalWorkload]],
            [150 * 60, 290 * 60],
            "{algorithm:?}"
        );
    }
}

#[test]
fn shares_of_attention_add_up_to_one_person() {
    let orders = "A|S0; B|S0; C|S0; D|S0";
    assert_eq!(
        parts(&lathes("", "50", orders), ["A", "B", "C", "D"]),
        ["Ola 0-60", "Ola 0-60", "Ola 60-120", "Ola 60-120"]
    );
    for third in ["33%", "1/3", "33.333"] {
        assert_eq!(parts(&lathes("", third, orders), ["A", "B", "C", "D"])[2..], ["Ola 0-60", "Ola 60-120"]);
    }
    assert_eq!(parts(&lathes("", "34%", orders), ["A", "B", "C", "D"])[2], "Ola 60-120");
}

#[test]
fn one_person_does_one_setup_at_a_time() {
    let orders = "A|S20; B|S20";
    assert_eq!(parts(&lathes("", "33%", orders), ["A", "B"]), ["Ola 0-80", "Ola 20-100"]);
    assert_eq!(parts(&lathes("Sam", "33%", orders), ["A", "B"]), ["Sam 0-20, Ola 20-80", "Sam 20-40, Ola 40-100"]);
}

#[test]
fn a_machine_that_is_set_up_waits_for_its_worker_and_one_without_a_setup_needs_no_setter() {
    let plant = lathes("Sam", "", "A|S0; B|S20");
    assert_eq!(parts(&plant, ["A", "B"]), ["Ola 0-60", "Sam 0-20, Ola 60-120"]);
    let problem = problem(&plant);
    let (schedule, b) = (in_turn(&problem, &["A 1 @L1", "B 1 @L2"]), op(&problem, "B 1"));
    let why = reasons(&problem, &schedule)[b].sentence(&problem, &schedule, b);
    assert!(why.ends_with("and then waits until Mon 1 Mar 07:00 for Ola, who was busy with A step 1."), "{why}");
}

#[test]
fn a_step_that_waits_for_a_setter_says_so() {
    let problem = problem(&lathes("Sam", "50%", "A|S20; B|S20"));
    let (schedule, b) = (in_turn(&problem, &["A 1 @L1", "B 1 @L2"]), op(&problem, "B 1"));
    let why = reasons(&problem, &schedule)[b].sentence(&problem, &schedule, b);
    assert_eq!(why, "It waited for a setter: Sam was busy with A step 1 until Mon 1 Mar 06:20.");
}

#[test]
fn a_setter_keeps_their_own_hours_and_the_gap_before_the_run_counts_as_a_pause() {
    let shifts = "#shifts: Who|Days|From|To; Sam|Mon-Fri|06:00|14:00; Ola|Mon-Fri|14:00|22:00";
    let mut plant = with(&lathes("Sam", "", "A|S90"), shifts);
    assert_eq!(parts(&plant, ["A"]), ["Sam 0-90, Ola 480-540"]);
    // The setup must then end at 13:30 or later.
    plant.table_mut(TableId::Routes).set(2, col::routes::PAUSE, "30");
    assert_eq!(parts(&plant, ["A"]), ["Sam 360-450, Ola 480-540"]);
    plant.table_mut(TableId::Shifts).set(1, col::shifts::FROM, "15:00");
    let message =
        "A step 1 (Turn) may not pause for over 30 min, but its run can never follow a setup by Sam so closely";
    assert_eq!(findings(&plant)[0], message);
}

#[test]
fn a_changeover_alone_takes_a_setter_and_only_the_run_is_handed_over() {
    let plant = plant(
        "#plan: Setting|Value; Start|2027-03-01 12:00; Handover|yes #changeovers: Minutes; 15
         #shifts: Who|Days|From|To; Sam, Ola|Mon-Fri|06:00|14:00; Eve|Mon-Fri|14:00|22:00
         #equipment: Process|Machines|Setters; Turn|L1|Sam #times: Process|Ola|Eve; Turn|60|61
         #routes: Product|Step|Process; P|1|Turn; Q|1|Turn #orders: Order|Product; A|P; B|Q",
    );
    let problem = problem(&plant);
    let b = in_turn(&problem, &["A 1", "B 1"]).records(&problem).swap_remove(1);
    let holds: Vec<_> = b.holds().iter().map(|held| (held.name.as_str(), held.from / 60, held.until / 60)).collect();
    // Ola does three quarters, and Eve a quarter of her 61 minutes.
    assert_eq!(holds, [("L1", 60, 135), ("Sam", 60, 75), ("Ola", 75, 120), ("Eve", 120, 135)]);
}

#[test]
fn the_setters_bound_the_finish() {
    // Sam needs four and a half hours for the three setups, and the last job runs for an hour after that.
    let problem = problem(&lathes("Sam", "25%", "A|S90; B|S90; C|S90"));
    assert_eq!(problem.bounds().score[Objective::Makespan], 330 * 60);
}

#[test]
fn a_setup_can_differ_by_machine() {
    let setups = "#setups: Machine|Process|Family|Setup; L2|||150%; L3|Turn||5; L3||S90|0";
    let plant = with(&lathes("Sam, Sina, Saul, Sue", "25%", "A|S20; B|S20; C|S20"), setups);
    assert_eq!(parts(&plant, ["A", "B", "C"]), ["Sam 0-20, Ola 20-80", "Sina 0-30, Ola 30-90", "Saul 0-5, Ola 5-65"]);
    let problem = problem(&with(&lathes("", "", "A|S90"), setups));
    assert_eq!(span(&problem, &in_turn(&problem, &["A 1"]), "A 1"), (0.0, 60.0));
}

#[test]
fn the_preferred_get_the_work_only_where_that_costs_next_to_nothing() {
    let pair_with = |ben: &str| {
        let plant = plant(&format!(
            "#equipment: Process|Machines|Preferred; Cut|Saw 1, Saw 2|Saw 2, Ben #times: Process|Ana|Ben; Cut|600|{ben}
             #routes: Product|Step|Process; P|1|Cut #orders: Order|Product; A|P"
        ));
        let (problem, settings, stop) =
            (problem(&plant), Settings { iterations: Some(4), ..quick(Algorithm::IwhoPlus) }, Stop::new());
        let picked = outcome::plan(
            &problem,
            None,
            Request { settings: &settings, stop: &stop, last: None, choose: None, report: &mut |_| {} },
        )
        .unwrap();
        problem.names_of(picked.outcome.front[picked.pick].placements[0].pair).join(", ")
    };
    assert_eq!(pair_with("600"), "Saw 2, Ben");
    assert_eq!(pair_with("660"), "Saw 2, Ana");
}

#[test]
fn an_impossible_attention_is_an_error_in_its_cell() {
    for (cell, complaint) in [
        ("0", "is less than 1% of a person"),
        ("150%", "is more than one person"),
        ("0.5", "could be a percentage, a share or a number of machines"),
        ("2", "could be a percentage, a share or a number of machines"),
        ("1/0", "is less than 1% of a person"),
    ] {
        let error = compile(&lathes("", cell, "A|S0")).findings.0.swap_remove(0);
        assert_eq!(error.place, Place::cell(TableId::Equipment, 0, col::equipment::ATTENTION));
        assert!(error.is_error() && error.message.ends_with(complaint), "{error:?}");
    }
}

#[test]
fn a_steps_own_cells_win_over_its_processs() {
    let mut plant = lathes("Sam", "50%", "A|S20; B|S20");
    plant.table_mut(TableId::Routes).set(1, col::routes::SETTERS, "Ola");
    plant.table_mut(TableId::Routes).set(1, col::routes::ATTENTION, "100%");
    assert_eq!(parts(&plant, ["A", "B"]), ["Ola 0-20, Ola 20-80", "Ola 80-100, Ola 100-160"]);
    assert_eq!(solve(&plant).front[0].makespan(), 160 * 60);
}
