use proptest::prelude::*;

use crate::fixtures::{DAY_SHIFT, cases, plant, problem, quick, random_plant, sample, solve_with, span, with};
use crate::plant::Plant;
use crate::problem::Objective::Lateness;
use crate::schedule::Schedule;
use crate::schedule::pick::Pick;
use crate::search::pareto::fronts;
use crate::search::{Algorithm, Settings};

fn varying(plant: &Plant) -> Plant {
    with(plant, "#plan: Setting|Value; Spread|20")
}

fn iterations(count: u64) -> Settings {
    Settings { iterations: Some(count), ..quick(Algorithm::IwhoPlus) }
}

#[test]
fn a_tight_order_goes_first_though_that_costs_a_changeover() {
    // Either order is on time as planned. With A last, any overrun of the two makes it a night late.
    let plant = with(
        &plant(DAY_SHIFT),
        "#equipment: Process|Machines; Mill|Mill #times: Process|Ana; Mill|240 #routes: Product|Step|Process; P|1|Mill; Q|1|Mill
         #changeovers: Machine|From|To|Minutes; Mill|P|Q|5 #orders: Order|Product|Due; A|P|2027-03-01; B|Q|2027-03-03",
    );
    let picked = |plant: &Plant| {
        let outcome = solve_with(plant, &iterations(6));
        span(&outcome.problem, &outcome.front[outcome.choose(Pick::Balanced)], "A 1")
    };
    assert_eq!([picked(&plant), picked(&varying(&plant))], [(270.0, 510.0), (0.0, 240.0)]);
}

#[test]
fn the_pick_holds_up_better_than_one_made_for_exact_times() {
    let (exact, steady) =
        (solve_with(&sample("joinery"), &iterations(20)), solve_with(&varying(&sample("joinery")), &iterations(20)));
    let records = exact.front[exact.choose(Pick::Balanced)].records(&exact.problem);
    let fragile = Schedule::from_records(&steady.problem, &records).unwrap().expected(&steady.problem)[Lateness];
    let sound = steady.front[steady.choose(Pick::Balanced)].expected(&steady.problem)[Lateness];
    assert!(4 * sound < 3 * fragile, "{sound} against {fragile}");
    assert_eq!((exact.iterations, steady.iterations), (20, 20));
}

#[test]
fn a_seed_and_iterations_give_one_front_on_any_number_of_threads() {
    let [one, three] = [1, 3].map(|threads| {
        solve_with(&varying(&sample("joinery")), &Settings { threads: Some(threads), ..iterations(5) }).front
    });
    assert_eq!(one, three);
}

#[test]
fn padding_spares_what_has_no_room_for_it() {
    let problem = problem(&with(
        &plant(DAY_SHIFT),
        "#equipment: Process|Machines; Mill|Mill #times: Process|Ana; Mill|100
         #routes: Product|Step|Process|Pause|Setup; P|1|Mill; P|2|Mill; P|3|Mill; Q|1|Mill|no|140
         #orders: Order|Product; A|P; B|Q #pins: Order|Step|Start; A|2|2027-03-01 09:40",
    ));
    let minutes: Vec<i64> = problem.padded(0.1).ops.iter().map(|op| op.modes[0].work / 60).collect();
    assert_eq!(minutes, [100, 100, 110, 240]);
}

proptest! {
    #![proptest_config(cases(8))]

    #[test]
    fn every_algorithm_gives_a_true_front_when_times_vary(seed: u64) {
        for algorithm in Algorithm::ALL {
            let outcome = solve_with(&varying(&random_plant(seed)), &Settings { iterations: Some(3), ..quick(algorithm) });
            let scores = outcome.scores();
            prop_assert!(fronts(&scores).len() == 1 && scores.windows(2).all(|pair| pair[0] < pair[1]));
        }
    }
}
