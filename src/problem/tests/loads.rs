//! Shared loads and families from the order, in cases that can be solved on paper.

use crate::fixtures::{
    DAY_SHIFT, findings, in_turn, op, plant, problem, quick, solve, solve_with, span, with, worked_loads,
};
use crate::plant::Plant;
use crate::plant::finding::Place;
use crate::plant::record::Claim;
use crate::plant::schema::{TableId, col};
use crate::problem::{Objective, ResourceId, compile};
use crate::schedule::check::check_claims;
use crate::schedule::duties::Part;
use crate::schedule::explain::reasons;
use crate::search::Algorithm;
use crate::whatif::adjust::{Drop, drop_at};

/// Ana needs 10 minutes to fill an oven for 12, which then runs for 40. The family is the order's colour.
fn oven(orders: &str) -> Plant {
    plant(&format!(
        "{DAY_SHIFT} #equipment: Process|Machines; Cure|Oven #times: Process|Ana; Cure|10 #loads: Machine|Capacity; Oven|12
         #routes: Product|Step|Process|Unattended|Family; P|1|Cure|40|From order
         #orders: Product|Order|Quantity|Family|Release; {orders}"
    ))
}

fn spans<const N: usize>(plant: &Plant, titles: [&str; N]) -> [(f64, f64); N] {
    let problem = problem(plant);
    let schedule = in_turn(&problem, &titles);
    titles.map(|title| span(&problem, &schedule, title.trim_start_matches('+')))
}

#[test]
fn every_algorithm_finds_the_worked_loads() {
    for algorithm in Algorithm::ALL {
        let score = solve_with(&worked_loads(), &quick(algorithm)).front[0].score;
        assert_eq!([score[Objective::Makespan], score[Objective::TotalWorkload]], [98 * 60, 98 * 60], "{algorithm:?}");
    }
}

#[test]
fn a_nest_takes_its_longest_setup_and_the_sum_of_the_rest_and_an_oven_the_longest_of_each() {
    // 20 + 4 × 5 + 4 × 2, and then 10 + 40.
    let together = spans(&worked_loads(), ["L 10", "+D 10", "L 20", "+D 20"]);
    assert_eq!(together, [(0.0, 48.0), (0.0, 48.0), (48.0, 98.0), (48.0, 98.0)]);
}

#[test]
fn an_ovens_minutes_count_once_for_each_load_that_an_order_fills() {
    assert_eq!(spans(&oven("P|A|12|Grey"), ["A 1"]), [(0.0, 50.0)]);
    assert_eq!(spans(&oven("P|A|25|Grey; P|B|1|Grey"), ["A 1", "+B 1"]), [(0.0, 150.0), (150.0, 200.0)]);
}

#[test]
fn only_what_is_of_one_family_and_fits_shares_a_load() {
    let plant = oven("P|A|5|Grey; P|B|7|Grey; P|C|1|Grey; P|D|1|Red");
    assert_eq!(
        spans(&plant, ["A 1", "+B 1", "+C 1", "+D 1"]),
        [(0.0, 50.0), (0.0, 50.0), (50.0, 100.0), (100.0, 150.0)]
    );
    assert_eq!(solve(&plant).front[0].makespan(), 150 * 60);
}

#[test]
fn a_load_that_waits_to_be_filled_says_so() {
    let problem = problem(&oven("P|A|5|Grey; P|B|5|Grey|2027-03-01 08:20"));
    let (schedule, a) = (in_turn(&problem, &["A 1", "+B 1"]), op(&problem, "A 1"));
    let why = reasons(&problem, &schedule)[a].sentence(&problem, &schedule, a);
    assert_eq!(why, "It waited to fill the Oven: B step 1 goes into the same load, and was ready at Mon 1 Mar 08:20.");
}

#[test]
fn two_steps_that_are_pinned_to_one_start_share_a_load_if_they_may() {
    let pins = "#pins: Order|Step|Start; A|1|2027-03-01 09:00; B|1|2027-03-01 09:00";
    let outcome = solve(&with(&oven("P|A|5|Grey; P|B|5|Grey"), pins));
    assert_eq!(outcome.front[0].score[Objective::TotalWorkload], 50 * 60);
    assert!(findings(&with(&oven("P|A|5|Grey; P|B|5|Red"), pins))[0].contains("holds Oven until"));
}

#[test]
fn the_checker_refuses_a_load_that_is_overfull_or_mixed() {
    let verdict = |orders: &str| {
        let problem = problem(&oven(orders));
        let mut claims: Vec<Claim> =
            in_turn(&problem, &["A 1", "B 1"]).records(&problem).into_iter().map(Claim::from).collect();
        (claims[1].start, claims[1].end) = (claims[0].start, claims[0].end);
        check_claims(&problem, &claims).err().map(|mut faults| faults.swap_remove(0).message)
    };
    assert_eq!(verdict("P|A|6|Grey; P|B|6|Grey"), None);
    assert_eq!(verdict("P|A|6|Grey; P|B|7|Grey").unwrap(), "A step 1 is in a load of 13, but Oven takes 12");
    assert_eq!(
        verdict("P|A|6|Grey; P|B|6|Red").unwrap(),
        "A step 1 is in one load with B step 1, which is of another family"
    );
}

#[test]
fn a_step_can_be_dragged_out_of_a_load_and_into_one() {
    let problem = problem(&oven("P|A|5|Grey; P|B|5|Grey; P|C|7|Grey"));
    let dropped = |schedule, title: &str, part, minutes: i64| {
        drop_at(&problem, schedule, Drop { op: op(&problem, title), part, row: ResourceId::NONE, time: 60 * minutes })
    };
    let starts = |schedule| ["A 1", "B 1", "C 1"].map(|title| span(&problem, schedule, title).0);
    let first = in_turn(&problem, &["A 1", "+B 1", "C 1"]);
    let with_c = dropped(&first, "B 1", Part::Whole, 55).unwrap();
    assert_eq!(starts(&with_c), [0.0, 50.0, 50.0]);
    let (on_its_own, both_later) =
        (dropped(&first, "A 1", Part::Whole, 120).unwrap(), dropped(&first, "A 1", Part::Load, 120).unwrap());
    assert_eq!([starts(&on_its_own), starts(&both_later)], [[120.0, 0.0, 50.0], [120.0, 120.0, 0.0]]);
    let refusal = dropped(&first, "C 1", Part::Whole, 0).unwrap_err();
    assert_eq!(refusal, "C step 1 does not go into that load: it needs 7, and the Oven has 2 left.");
}

#[test]
fn changeovers_go_by_the_orders_family() {
    let plant = with(&oven("P|A|12|Red; P|B|12|Red; P|C|12|White"), "#changeovers: To|Minutes; White|30");
    assert_eq!(spans(&plant, ["A 1", "B 1", "C 1"]), [(0.0, 50.0), (50.0, 100.0), (100.0, 180.0)]);
}

#[test]
fn impossible_entries_are_errors_in_their_cells() {
    for (table, column, cell) in [
        (TableId::Loads, col::loads::CAPACITY, "0"),
        (TableId::Loads, col::loads::KIND, "batch"),
        (TableId::Loads, col::loads::MACHINE, "Kiln"),
        (TableId::Routes, col::routes::SPACE, "0"),
        (TableId::Orders, col::orders::FAMILY, ""),
    ] {
        let mut plant = oven("P|A|5|Grey");
        plant.table_mut(table).set(0, column, cell);
        let error = compile(&plant).findings.0.swap_remove(0);
        assert!(error.is_error() && error.place == Place::cell(table, 0, column), "{error:?}");
    }
}
