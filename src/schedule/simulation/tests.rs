use std::sync::Arc;

use proptest::prelude::*;

use super::{Draws, Simulator, chance_in_words};
use crate::fixtures::{
    DAY_SHIFT, cases, in_turn, plain_random_plant, plant, problem, random_plant, round_the_clock, sample, solve, with,
};
use crate::plant::Plant;
use crate::plant::schema::{TableId, col};
use crate::problem::overrun::Pace;
use crate::problem::{Objective, Problem};
use crate::schedule::Schedule;
use crate::schedule::pick::Pick;

fn varying(plant: &Plant) -> Plant {
    with(plant, "#plan: Setting|Value; Spread|20")
}

/// When each order is ready, with these paces by operation.
fn replayed(problem: &Problem, schedule: &Schedule, paces: &[f32]) -> Vec<String> {
    let mut simulator = Simulator::new(problem);
    simulator.load_schedule(schedule);
    simulator.run(&paces.iter().copied().map(Pace).collect::<Vec<_>>());
    simulator.order_ends.iter().map(|&end| problem.clock.show(end)).collect()
}

#[test]
fn a_spread_that_looks_like_a_fraction_is_pointed_out() {
    let mut plant = sample("sign-shop");
    plant.set_setting(crate::plant::schema::Setting::Spread, "0.2");
    assert!(crate::fixtures::findings(&plant).iter().any(|said| said.contains("A spread of 0.2% is next to none")));
}

#[test]
fn a_worker_stays_a_quarter_of_an_hour_to_finish_and_no_longer() {
    let problem = problem(&with(
        &plant(DAY_SHIFT),
        "#equipment: Process|Machines; Mill|Mill #times: Process|Ana; Mill|480 #routes: Product|Step|Process; P|1|Mill #orders: Order|Product; A|P",
    ));
    let schedule = in_turn(&problem, &["A 1"]);
    let ends = [0.75, 1.025, 1.125].map(|pace| replayed(&problem, &schedule, &[pace]).remove(0));
    assert_eq!(ends, ["Mon 1 Mar 14:30", "Mon 1 Mar 16:42", "Tue 2 Mar 09:00"]);
}

#[test]
fn work_that_is_ready_goes_ahead_of_work_that_is_held_up_once_its_own_time_has_come() {
    let problem = problem(&plant(
        "#equipment: Process|Machines; Cut|Saw; Weld|Bay #times: Process|Ana|Ben; Cut|60|; Weld||30
         #routes: Product|Step|Process; P|1|Cut; P|2|Weld; Q|1|Weld #orders: Order|Product; A|P; B|Q",
    ));
    let schedule = in_turn(&problem, &["A 1", "A 2", "B 1"]);
    assert_eq!(replayed(&problem, &schedule, &[1.25, 1.0, 1.0]), ["105 min", "135 min"]);
    assert_eq!(replayed(&problem, &schedule, &[3.0, 1.0, 1.0]), ["210 min", "120 min"]);
}

#[test]
fn helpers_tools_and_unattended_time_are_kept_to() {
    let problem = problem(&plant(
        "#equipment: Process|Machines; Lift|Crane; Drill|Drill; Cut|Saw #times: Process|Ana|Ben|Cy; Lift|60||; Drill||30|; Cut|||30 #tools: Tool|Count; Jig|1
         #routes: Product|Step|Process|Helpers|Helpers from|Tools|Unattended; P|1|Lift|1|Ben|Jig|10; Q|1|Drill; R|1|Cut|||Jig
         #orders: Order|Product; A|P; B|Q; C|R",
    ));
    let schedule = in_turn(&problem, &["A 1", "B 1", "C 1"]);
    // Ben is let go when the attended time ends, and the jig when the crane has run on.
    assert_eq!(replayed(&problem, &schedule, &[1.5, 1.0, 1.0]), ["100 min", "120 min", "130 min"]);
}

#[test]
fn the_chance_of_a_single_job_is_that_of_its_distribution() {
    let problem = problem(&varying(&round_the_clock(
        "#equipment: Process|Machines; Cut|S1, S2 #times: Process|Ana|Ben; Cut|100|100 #routes: Product|Step|Process; P|1|Cut
         #orders: Order|Product|Due; A|P|@120; B|P",
    )));
    let schedule = in_turn(&problem, &["A 1", "B 1"]);
    let orders = &schedule.forecast(&problem).unwrap().orders;
    // Φ((ln 1.2 + 0.02) / 0.2) = 0.844, and 100 × exp(1.2816 × 0.2 − 0.02) = 126.7.
    assert!((orders[0].on_time.unwrap() - 0.844).abs() < 0.04 && orders[1].on_time.is_none());
    assert!((orders[0].safe as f64 / 60.0 - 126.7).abs() < 4.0);
    assert_eq!([0.01, 0.844, 0.99].map(chance_in_words), ["under 5%", "85%", "over 95%"]);
}

/// Each order is due within an hour of when it is planned to be ready, so that few chances are certain.
fn with_close_due_dates(plant: &Plant) -> (Arc<Problem>, Schedule) {
    let (outcome, mut plant) = (solve(plant), varying(plant));
    let (exact, schedule) = (&outcome.problem, &outcome.front[outcome.choose(Pick::Balanced)]);
    for (id, minutes) in exact.order_ids().zip([0, 10, -10, 45, -30, 4].into_iter().cycle()) {
        let due = exact.clock.spell(schedule.ready_at(exact, id).unwrap() + 60 * minutes);
        plant.table_mut(TableId::Orders).set(exact.orders[id].row, col::orders::DUE, &due);
    }
    let problem = problem(&plant);
    let schedule = Schedule::from_records(&problem, &schedule.records(exact)).unwrap();
    (problem, schedule)
}

#[test]
fn the_chances_and_the_safe_dates_come_true_on_fresh_draws() {
    const FRESH: usize = 1_500;
    // For each fifth of the scale, how often orders were said to be on time, how often they were, and how many they are.
    let mut bands = [(0.0, 0.0, 0_u32); 5];
    let (mut safe, mut orders) = (0.0, 0);
    for plant in (0..20).map(random_plant).chain([sample("joinery"), sample("sign-shop")]) {
        let (problem, schedule) = &with_close_due_dates(&plant);
        let mut simulator = Simulator::new(problem);
        simulator.load_schedule(schedule);
        let mut ends = Vec::new();
        for paces in Draws::new(problem, FRESH, 2027).iter() {
            simulator.run(paces);
            ends.push(simulator.order_ends.clone());
        }
        for (index, prospect) in schedule.forecast(problem).unwrap().orders.iter().enumerate() {
            let share_by = |time| ends.iter().filter(|draw| draw[index] <= time).count() as f64 / FRESH as f64;
            assert!(share_by(prospect.safe) > 0.84);
            (safe, orders) = (safe + share_by(prospect.safe), orders + 1);
            if let Some((said, due)) = prospect.on_time.zip(problem.orders[index].due) {
                assert!((said - share_by(due)).abs() < 0.08, "{said} against {}", share_by(due));
                let band = &mut bands[((said * 5.0) as usize).min(4)];
                *band = (band.0 + said, band.1 + share_by(due), band.2 + 1);
            }
        }
    }
    assert!(bands.iter().all(|band| band.2 >= 5), "{bands:?}");
    assert!(bands.iter().all(|&(said, seen, count)| (said - seen).abs() <= 0.04 * f64::from(count)), "{bands:?}");
    assert!((0.88..0.93).contains(&(safe / f64::from(orders))));
}

proptest! {
    #![proptest_config(cases(32))]

    #[test]
    fn without_breaks_and_overruns_the_floor_keeps_to_the_schedule(seed: u64) {
        let mut plant = plain_random_plant(seed);
        for table in [TableId::Shifts, TableId::Absences, TableId::Overtime] {
            plant.set_table(table, Default::default());
        }
        let outcome = solve(&plant);
        let (problem, schedule) = (&outcome.problem, &outcome.front[0]);
        let mut simulator = Simulator::new(problem);
        simulator.load_schedule(schedule);
        let ending = simulator.run(&vec![Pace(1.0); problem.ops.len()]).in_place_of(schedule.score);
        prop_assert_eq!([ending[Objective::Makespan], ending[Objective::Lateness]], [schedule.makespan(), schedule.score[Objective::Lateness]]);
        prop_assert!(schedule.forecast(problem).is_none());
    }
}
