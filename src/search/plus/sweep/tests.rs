use proptest::prelude::*;

use super::audit::{Audit, Move};
use super::moves::Estimate;
use super::paths::Paths;
use super::*;
use crate::fixtures::{cases, op, plain_random_plant, plant, problem, random_plant};
use crate::plant::Plant;
use crate::plant::schema::{TableId, col};
use crate::search::random::{Rng, seeded};

/// Hot enough that the moves drawn are of every kind, with every cost in play.
fn hot_costs(problem: &Problem, rng: &mut Rng) -> MoveCosts {
    let mut rates: Vec<f32> = problem.resources.iter().map(|_| rng.unit() as f32).collect();
    rates[0] = 0.0;
    MoveCosts {
        temperature: 3_000.0,
        target: 5_000.0,
        over_target: 1.0,
        under_target: 0.1,
        rates,
        load_cap: 4_000.0,
        overload: 0.5,
    }
}

/// Nor any outside work, whose days sweeps only estimate.
fn without(mut plant: Plant, tables: &[TableId]) -> Plant {
    for &table in tables {
        plant.set_table(table, Default::default());
    }
    plant.table_mut(TableId::Routes).retain(|_, row| row[col::routes::DAYS_AWAY].is_empty());
    plant
}

fn keeps_routes(problem: &Problem, plan: &Plan) -> bool {
    let mut restored = plan.clone();
    restored.restore_precedence(problem);
    restored == *plan && plan.order.len() == problem.open.len()
}

/// The plan and the sweeper's idea of its length after each of several sweeps, whose every move is audited.
fn audited_sweeps(problem: &Problem, seed: u64, lead: impl Fn(OpId) -> Seconds) -> Vec<(Plan, f32)> {
    let (working_time, rng) = (WorkingTime::new(problem), &mut seeded(seed));
    let (mut sweeper, costs) = (Sweeper::<WITH_CREWS>::new(problem, &working_time, rng), hot_costs(problem, rng));
    sweeper.audits_every_move = true;
    let mut plan = Plan::quickest(problem);
    let mut timer = Timer::new(problem);
    timer.score(&plan);
    sweeper.load(&plan, &timer.runs, lead);
    let mut results = Vec::new();
    for _ in 0..8 {
        sweeper.sweep(&costs, rng);
        sweeper.store(&mut plan);
        results.push((plan.clone(), sweeper.length));
    }
    results
}

const RELAXED: [TableId; 5] =
    [TableId::Shifts, TableId::Overtime, TableId::Absences, TableId::Changeovers, TableId::Pins];

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn where_sweeps_are_exact_every_path_is_what_the_timer_finds(seed: u64) {
        let problem = problem(&without(plain_random_plant(seed), &RELAXED));
        prop_assert!(Approximation::Sweeps.is_exact(&problem));
        for (plan, length) in audited_sweeps(&problem, seed, |_| 0) {
            prop_assert_eq!(length, Timer::new(&problem).score(&plan)[Makespan] as f32);
        }
        // And with deadlines that differ.
        audited_sweeps(&problem, seed, |op| 700 * (op.index() % 5) as Seconds);
    }

    #[test]
    fn helpers_are_modelled_exactly(seed: u64) {
        let mut plant = without(plain_random_plant(seed), &RELAXED);
        for row in (0..plant.table(TableId::Routes).len()).step_by(2) {
            plant.table_mut(TableId::Routes).set(row, col::routes::HELPERS, if row % 3 == 0 { "2" } else { "1" });
            plant.table_mut(TableId::Routes).set(row, col::routes::HELPERS_FROM, "W0, W1, W2");
        }
        let problem = problem(&plant);
        prop_assert!(Approximation::Sweeps.is_exact(&problem));
        for (plan, length) in audited_sweeps(&problem, seed, |_| 0) {
            prop_assert_eq!(length, Timer::new(&problem).score(&plan)[Makespan] as f32);
        }
    }

    #[test]
    fn with_tools_and_batches_the_timer_is_no_later_than_sweeps_foretell(seed: u64) {
        let mut plant = without(random_plant(seed | 1), &RELAXED);
        plant.set_table(TableId::Progress, Default::default());
        for row in 0..plant.table(TableId::Routes).len() {
            let tools = plant.table(TableId::Routes).cell(row, col::routes::TOOLS).replace(", Crane", "");
            plant.table_mut(TableId::Routes).set(row, col::routes::TOOLS, &tools);
        }
        let problem = problem(&plant);
        for (plan, length) in audited_sweeps(&problem, seed, |_| 0) {
            // Each batch on the longest path is rounded up to the second.
            let real = Timer::new(&problem).score(&plan)[Makespan] as f32;
            prop_assert!(real <= length + problem.ops.len() as f32, "{} against {}", real, length);
        }
    }

    #[test]
    fn under_every_rule_a_move_costs_what_the_timer_finds_and_keeps_the_routes(seed: u64) {
        let problem = problem(&random_plant(seed));
        let results = audited_sweeps(&problem, seed, |_| 0);
        prop_assert!(results.iter().all(|(plan, _)| keeps_routes(&problem, plan)));
        prop_assert!(results.windows(2).any(|two| two[0].0 != two[1].0));
    }
}

/// Audits A 2 in the order A 1, A 2, B 1.
fn audit_paper_case(estimate: Estimate) {
    let problem = problem(&plant(
        "#equipment: Process|Machines; Cut|Saw; Turn|Lathe #times: Process|Ana; Cut|10; Turn|20
         #routes: Product|Step|Process|Wait|Unattended; X|1|Cut|5|; X|2|Turn||30; Y|1|Cut||
         #orders: Order|Product|Quantity; A|X|1; B|Y|4",
    ));
    let order = ["A 1", "A 2", "B 1"].map(|title| op(&problem, title)).to_vec();
    let (plan, working_time) = (Plan { order, ..Plan::quickest(&problem) }, WorkingTime::new(&problem));
    let costs = MoveCosts { rates: vec![0.0, 1.0, 1.0, 2.0], load_cap: 2_400.0, overload: 3.0, ..MoveCosts::default() };
    let nodes = Paths::<0>::new(&problem, &working_time).nodes;
    Audit { problem: &problem, plan: &plan, nodes: &nodes, costs: &costs }
        .assert_agrees(Move { op: op(&problem, "A 2"), estimate });
}

/// The path is 10 + 5 + 20, and then Ana's 40 on B, which outlast the lathe's 30 alone. The cost is the lathe's 50,
/// Ana's 20 at 2, and 10 over the cap at 3.
const PAPER_ESTIMATE: Estimate = Estimate { path: 75.0 * 60.0, cost: 120.0 * 60.0 };

#[test]
fn the_audit_agrees_with_a_case_on_paper() {
    audit_paper_case(PAPER_ESTIMATE);
}

#[test]
#[should_panic(expected = "A step 2")]
fn the_audit_notices_a_path_that_is_a_second_off() {
    audit_paper_case(Estimate { path: PAPER_ESTIMATE.path + 1.0, ..PAPER_ESTIMATE });
}

#[test]
#[should_panic(expected = "A step 2 costs 7200")]
fn the_audit_notices_a_cost_that_is_a_second_off() {
    audit_paper_case(Estimate { cost: PAPER_ESTIMATE.cost + 1.0, ..PAPER_ESTIMATE });
}

#[test]
fn a_long_horizon_puts_no_step_before_its_predecessor() {
    // Past two years `f32` tells only every eighth second apart, so the end of a long step, less its length, can lie
    // before the start of the one-second step that it follows.
    let problem = problem(&plant(
        "#equipment: Process|Machines; Tap|M1, M2; Bake|M3, M4 #times: Process|Ana|Ben; Tap|0.02|0.03; Bake|1200000.11|1200000.37
         #routes: Product|Step|Process|Wait|Unattended; P|1|Tap||; P|2|Bake|7.7|; P|3|Tap||0.1; P|4|Tap|9000.3|; P|5|Tap||5000.2
         #orders: Order|Product|Release; A|P|0; B|P|0.05; C|P|3.1",
    ));
    for seed in 0..40 {
        for (plan, _) in audited_sweeps(&problem, seed, |_| 0) {
            assert!(keeps_routes(&problem, &plan), "seed {seed}");
        }
    }
}
