use proptest::prelude::*;

use super::insertion::Inserter;
use super::paper::crossover::{cross, ipox, mpx};
use super::paper::local_search::{critical_blocks, exchanges};
use super::paper::mutation::mutate;
use super::paper::{Decoder, initial};
use super::pareto::{crowding, fronts, hypervolume};
use super::random::seeded;
use super::*;
use crate::fixtures::{
    cases, one_long_order_and_three_short, op, plant, problem, quick, random_plant, sample, solve, solve_with, with,
};
use crate::outcome;
use crate::problem::OpId;
use crate::schedule::check::check;

fn score(values: [i64; 3]) -> Score {
    Score { values: [values[0], values[1], values[2], 0, 0], ..Score::default() }
}

#[test]
fn mpx_gives_the_offspring_of_the_papers_figure_3() {
    let mask = [0, 1, 0, 0, 1, 0, 1, 1].map(|bit| bit == 1);
    let (machines, workers) =
        ([[3, 5, 1, 2, 4, 3, 1, 2], [4, 1, 5, 3, 5, 3, 1, 2]], [[3, 2, 1, 2, 1, 1, 3, 2], [1, 3, 2, 2, 1, 1, 2, 1]]);
    assert_eq!(mpx(&machines[0], &machines[1], &mask), [3, 1, 1, 2, 5, 3, 1, 2]);
    assert_eq!(mpx(&workers[0], &workers[1], &mask), [3, 3, 1, 2, 1, 1, 2, 1]);
    assert_eq!(mpx(&machines[1], &machines[0], &mask), [4, 5, 5, 3, 4, 3, 1, 2]);
    assert_eq!(mpx(&workers[1], &workers[0], &mask), [1, 2, 2, 2, 1, 1, 3, 2]);
}

#[test]
fn ipox_keeps_one_set_of_jobs_in_place_and_the_rest_in_the_other_parents_order() {
    assert_eq!(ipox(&[1, 2, 3, 1, 2, 3], &[3, 3, 1, 2, 1, 2], |job| job == 1), [1, 3, 3, 1, 2, 2]);
}

#[test]
fn sorting_crowding_and_hypervolume_on_small_cases() {
    let scores = [[1, 9, 5], [2, 5, 5], [5, 1, 5], [3, 6, 5], [6, 7, 5]].map(score);
    assert_eq!(fronts(&scores), [vec![0, 1, 2], vec![3], vec![4]]);
    // The middle one: (5 - 1) / 4 + (9 - 1) / 8.
    assert_eq!(crowding(&scores[..3]), [f64::INFINITY, 2.0, f64::INFINITY]);
    // Boxes of 3 × 1 × 2 and 1 × 3 × 1 that share 1 × 1 × 1.
    assert_eq!(hypervolume(&[&[1.0, 3.0, 2.0], &[3.0, 1.0, 3.0]], &[4.0; 3]), 8.0);
}

fn two_machines() -> crate::Plant {
    plant(
        "#equipment: Process|Machines; Long|M1; Next|M2; Short|M2 #times: Process|Ana|Ben; Long|30|; Next||10; Short||20
         #routes: Product|Step|Process; X|1|Long; X|2|Next; Y|1|Short #orders: Order|Product; A|X; B|Y",
    )
}

#[test]
fn insertion_fills_a_gap_that_machine_and_worker_share() {
    let problem = problem(&two_machines());
    let mut plan =
        Plan { order: ["A 1", "A 2", "B 1"].map(|title| op(&problem, title)).to_vec(), ..Plan::quickest(&problem) };
    assert_eq!(Timer::new(&problem).score(&plan)[Objective::Makespan], 60 * 60);
    Inserter::new(&problem).decode(&mut plan);
    assert_eq!(Timer::new(&problem).score(&plan)[Objective::Makespan], 40 * 60);
}

#[test]
fn the_local_search_exchanges_at_the_ends_of_critical_blocks() {
    let problem = problem(&two_machines());
    let [a1, a2, b1] = ["A 1", "A 2", "B 1"].map(|title| op(&problem, title));
    let (plan, mut timer) = (Plan { order: vec![a1, a2, b1], ..Plan::quickest(&problem) }, Timer::new(&problem));
    timer.score(&plan);
    assert_eq!(critical_blocks(&timer, &plan), [vec![a1], vec![a2, b1]]);
    let blocks = [vec![0, 1, 2], vec![3], vec![4, 5, 6, 7], vec![8, 9, 10]]
        .map(|block| block.into_iter().map(OpId::new).collect());
    assert_eq!(exchanges(&blocks), [(1, 2), (4, 5), (6, 7), (8, 9)].map(|(a, b)| (OpId::new(a), OpId::new(b))));
}

#[test]
fn a_seed_and_iterations_give_one_front_on_any_number_of_threads() {
    for algorithm in Algorithm::ALL {
        let [one, three] = [1, 3].map(|threads| {
            solve_with(
                &sample("joinery"),
                &Settings { threads: Some(threads), iterations: Some(3), ..quick(algorithm) },
            )
            .front
        });
        assert_eq!(one, three, "{algorithm:?}");
    }
}

#[test]
fn a_search_that_is_stopped_at_once_still_returns_a_valid_schedule() {
    let (problem, stop) = (problem(&sample("joinery")), Stop::new());
    stop.request();
    for algorithm in Algorithm::ALL {
        let front = run(&problem, &Settings { algorithm, ..Settings::default() }, &[], &stop, &mut |_| {}).unwrap();
        assert_eq!(check(&problem, &front[0]), Ok(()));
    }
}

#[test]
fn the_tuned_search_beats_the_dispatch_rule_and_finds_the_least_workload() {
    let outcome =
        solve_with(&sample("coupler"), &Settings { iterations: Some(8), ..Settings::default() }).with_reference();
    assert!(10 * outcome.front[0].makespan() < 9 * outcome.by_hand.unwrap()[Objective::Makespan]);
    // Ten times 19 + 7 + 31 + 37 + 46 + 47 + 7 + 10 + 16.
    assert_eq!(outcome.front.iter().map(|schedule| schedule.score[Objective::TotalWorkload]).min(), Some(2_200 * 60));
}

#[test]
fn a_pinned_start_does_not_keep_the_least_workload_off_the_front() {
    let outcome = solve_with(&sample("joinery"), &Settings { iterations: Some(2), ..Settings::default() });
    assert!(outcome.problem.has_pinned_starts);
    let [least, bound] = [crate::schedule::pick::ideal(&outcome.scores()), outcome.problem.bounds().score];
    // The bound leaves out the changeovers.
    assert!(100 * least[Objective::TotalWorkload] < 103 * bound[Objective::TotalWorkload]);
}

#[test]
fn pins_that_clash_only_together_are_named() {
    let plant = plant(
        "#equipment: Process|Machines; Cut|S1, S2 #times: Process|No worker; Cut|30 #routes: Product|Step|Process; P|1|Cut
         #orders: Order|Product; A|P; B|P; C|P #pins: Order|Step|Start; A|1|10; B|1|10",
    );
    assert_eq!(solve(&plant).front[0].makespan(), 70 * 60);
    let failure = outcome::solve(
        &problem(&with(&plant, "#pins: Order|Step|Start; C|1|20")),
        &quick(Algorithm::IwhoPlus),
        &[],
        &Stop::new(),
        &mut |_| {},
    );
    assert!(failure.unwrap_err().0[0].message.contains("it competes for machines or workers with the pinned"));
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn every_operator_and_decoding_gives_a_valid_schedule(seed: u64) {
        let mut plant = random_plant(seed);
        plant.set_table(crate::plant::schema::TableId::Pins, Default::default());
        let (problem, rng) = (problem(&plant), &mut seeded(seed));
        let parents = [0, 5, 9].map(|member| initial::genome(&problem, member, rng));
        let crossed = cross(&problem, &parents[0], &parents[2], rng);
        let mut mutated = crossed.clone();
        for genome in &mut mutated {
            mutate(&problem, genome, 1.0, rng);
        }
        for genome in parents.iter().chain(&crossed).chain(&mutated) {
            prop_assert!(problem.open.iter().all(|&op| problem.ops[op].mode_of(genome.pair(op)).is_some()));
            let schedule = Timer::new(&problem).schedule(&Decoder::new(&problem).decode(genome).plan, |_| 0).unwrap();
            prop_assert_eq!(check(&problem, &schedule), Ok(()));
        }
    }

    #[test]
    fn every_algorithm_gives_a_true_front_within_the_bounds(seed: u64) {
        for algorithm in Algorithm::ALL {
            let outcome = solve_with(&random_plant(seed), &quick(algorithm));
            let scores = outcome.scores();
            prop_assert_eq!(fronts(&scores).len(), 1);
            prop_assert!(scores.windows(2).all(|pair| pair[0] < pair[1]));
            prop_assert!(scores.iter().all(|score| outcome.problem.bounds().score.covers(score)));
        }
    }
}

proptest! {
    #![proptest_config(cases(8))]

    #[test]
    fn a_warm_start_is_never_lost(seed: u64) {
        let first = solve(&random_plant(seed));
        let settings = Settings { seed: 2, ..quick(Algorithm::Nsga2) };
        let second = outcome::solve(&first.problem, &settings, &first.carry_to(&first.problem), &Stop::new(), &mut |_| {}).unwrap();
        let [before, after] = [first, second].map(|outcome| crate::schedule::pick::ideal(&outcome.scores()));
        prop_assert!(after.covers(&before));
    }
}

#[test]
fn each_goal_gets_what_it_asks_for() {
    for algorithm in Algorithm::ALL {
        let picked = |goal| {
            let outcome = solve_with(&one_long_order_and_three_short(), &Settings { goal, ..quick(algorithm) });
            let schedule = &outcome.front[outcome.usual_pick()];
            (schedule.late_orders(&outcome.problem).len(), schedule.score[Objective::Lateness] / 60)
        };
        assert_eq!(picked(Goal::Lateness), (3, 15), "{algorithm:?}");
        assert_eq!(picked(Goal::LateOrders), (1, 25), "{algorithm:?}");
    }
}

#[test]
fn a_search_for_the_fewest_late_orders_keeps_them_against_an_earlier_front() {
    let (plant, stop) = (one_long_order_and_three_short(), Stop::new());
    let first = solve(&plant);
    let settings = Settings { goal: Goal::LateOrders, ..quick(Algorithm::IwhoPlus) };
    let second = outcome::solve(&first.problem, &settings, &first.plans(), &stop, &mut |_| {}).unwrap();
    let picked = second.conclude(Some(&first), &outcome::Tidying::new(&first.problem, &settings), None);
    assert_eq!(picked.outcome.front[picked.pick].late_orders(&first.problem).len(), 1);
}

#[test]
fn where_nothing_is_due_a_goal_of_lateness_seeks_the_soonest_finish() {
    for goal in [Goal::Lateness, Goal::LateOrders] {
        let outcome = solve_with(&two_machines(), &Settings { goal, ..quick(Algorithm::IwhoPlus) });
        assert_eq!(outcome.front[outcome.usual_pick()].makespan(), 40 * 60);
    }
}
