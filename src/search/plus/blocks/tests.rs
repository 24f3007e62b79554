use proptest::prelude::*;

use super::*;
use crate::fixtures::{cases, plant, problem};
use crate::plant::Plant;
use crate::problem::{Approximation, Objective};
use crate::search::archive::Member;
use crate::search::plus::aim::{Aim, Purpose};
use crate::search::random::{Rng, seeded};

/// Machines only, with a choice among them, releases, waits, steps that join, and an assembly.
fn machine_shop(rng: &mut Rng) -> Plant {
    let mut text = "#equipment: Process|Machines; A|M1; B|M2, M3; C|M1, M3; D|M4 #times: Process|Machine|No worker;
        A||1; B|M2|1; B|M3|2; C||1; D||1 #routes: Product|Step|Process|Factor|Wait|After"
        .to_owned();
    for product in 0..5 {
        for (step, after) in ["", "none", "1, 2", ""].into_iter().enumerate() {
            let (process, factor, wait) = (rng.one_of(&["A", "B", "C", "D"]), 1 + rng.below(30), 5 * rng.below(2));
            text += &format!("; P{product}|{}|{process}|{factor}|{wait}|{after}", step + 1);
        }
    }
    text += " #orders: Order|Product|Release|After; O0|P0||; O1|P1|20|; O2|P2||; O3|P3||; O4|P4||O0, O1";
    plant(&text)
}

/// From the quickest plan.
fn setting_and_foal(problem: &Problem) -> (Setting<'_>, Foal) {
    let start = Member::of(problem, Plan::quickest(problem));
    let aim = Aim::of(Purpose::Least(Objective::Makespan), problem, &start.score);
    (Setting::new(problem, &start, seeded(1)), Foal::new(aim, &start, seeded(1)))
}

proptest! {
    #![proptest_config(cases(30))]

    #[test]
    fn after_every_step_the_order_keeps_the_routes_and_the_longest_path_is_the_real_finish(seed: u64) {
        let rng = &mut seeded(seed);
        let problem = problem(&machine_shop(rng));
        prop_assert!(Approximation::Blocks.is_exact(&problem));
        let (setting, foal) = setting_and_foal(&problem);
        let (mut search, mut timer) = (BlockSearch::new(&setting, &foal), Timer::new(&problem));
        let mut plan = Plan::quickest(&problem);
        for _ in 0..300 {
            search.make_a_move(rng);
            search.graph.store(&mut plan);
            let mut restored = plan.clone();
            restored.restore_precedence(&problem);
            prop_assert_eq!(&restored, &plan);
            prop_assert_eq!(timer.score(&plan)[Objective::Makespan], i64::from(search.graph.length));
        }
    }
}

#[test]
fn it_finds_johnsons_sequence_on_two_machines() {
    let mut text = "#equipment: Process|Machines; Cut|Saw; Bend|Press #times: Process|No worker; Cut|1; Bend|1
        #routes: Product|Step|Process|Factor"
        .to_owned();
    for (product, (cut, bend)) in [(9, 1), (8, 3), (6, 7), (4, 9), (2, 6), (7, 10)].into_iter().enumerate() {
        text += &format!("; P{product}|1|Cut|{cut}; P{product}|2|Bend|{bend}");
    }
    let problem = problem(&plant(&(text + " #orders: Order|Product; A|P0; B|P1; C|P2; D|P3; E|P4; F|P5")));
    let (setting, mut foal) = setting_and_foal(&problem);
    let mut search = BlockSearch::new(&setting, &foal);
    for _ in 0..6 {
        search.step(0.0, &mut foal);
    }
    // The press waits for the shortest cut, and then never again.
    assert_eq!(foal.best_score[Objective::Makespan], (2 + 36) * 60);
}

#[test]
fn a_shop_with_workers_at_its_machines_has_no_blocks() {
    let tables = "#equipment: Process|Machines; Cut|Saw #times: Process|Ana; Cut|5
        #routes: Product|Step|Process; P|1|Cut #orders: Order|Product; A|P";
    assert!(!Approximation::Blocks.is_usable(&problem(&plant(tables))));
}
