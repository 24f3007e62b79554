use proptest::prelude::*;

use super::wide::{Frame, Softness, Wide};
use super::*;
use crate::fixtures::{cases, plain_random_plant, plant, problem, random_plant};
use crate::plant::Plant;
use crate::plant::schema::{TableId, col};
use crate::problem::Problem;
use crate::search::dispatch::HandRule;
use crate::search::random::seeded;

/// Without what paths only estimate.
fn exact(mut plant: Plant) -> Plant {
    for table in [TableId::Shifts, TableId::Overtime, TableId::Absences, TableId::Changeovers, TableId::Pins] {
        plant.set_table(table, Default::default());
    }
    plant.table_mut(TableId::Routes).retain(|_, row| row[col::routes::DAYS_AWAY].is_empty());
    plant
}

fn with_helpers(mut plant: Plant) -> Plant {
    for row in (0..plant.table(TableId::Routes).len()).step_by(2) {
        plant.table_mut(TableId::Routes).set(row, col::routes::HELPERS, if row % 3 == 0 { "2" } else { "1" });
        plant.table_mut(TableId::Routes).set(row, col::routes::HELPERS_FROM, "W0, W1, W2");
    }
    plant
}

/// Has `check` look at each of some hot rounds, after the plan has been timed.
fn rounds<const SLOTS: usize>(
    problem: &Problem,
    seed: u64,
    softness: f64,
    mut check: impl FnMut(&mut SoftPaths<SLOTS>),
) {
    let sample = Member::of(problem, HandRule::DueDate.plan(problem));
    let setting = Setting::new(problem, &sample, seeded(seed));
    let mut aim_problem = problem.clone();
    aim_problem.has_due_dates = false;
    let foal = &mut Foal::new(Aim::of(Purpose::Least(Makespan), &aim_problem, &sample.score), &sample, seeded(seed));
    let mut paths = SoftPaths::<SLOTS>::new(&setting, foal);
    paths.sweeper.network.stretch = 1.0;
    paths.load(softness * setting.working_time.mean_duration, foal);
    for _ in 0..8 {
        paths.round(0.5, 0.0, foal);
        paths.take_stock(1.0, 0.0, foal);
        check(&mut paths);
    }
}

/// What the moves of a round were taken to change is what summing all paths anew gives.
fn assert_moves_are_exact<const SLOTS: usize>(problem: &Problem, seed: u64) {
    rounds::<SLOTS>(problem, seed, 2.0, |paths| {
        let network = &paths.sweeper.network;
        let at_sinks =
            network.sinks.iter().map(|&sink| network.head_of(sink).times(network.nodes[sink.node as usize].sum));
        let summed: f64 = at_sinks.map(|sum| Frame::default().read(sum)).sum();
        assert!(
            (paths.sweeper.total - summed).abs() < 1e-4 * summed.max(1.0),
            "{} against {summed}",
            paths.sweeper.total
        );
    });
}

/// A soft maximum exceeds the longest path by at most the softness times the logarithm of the number of paths.
fn assert_foretells_the_finish<const SLOTS: usize>(problem: &Problem, seed: u64) {
    rounds::<SLOTS>(problem, seed, 0.0, |paths| {
        paths.sweeper.network.stretch = 1.0;
        paths.sweeper.load(&paths.plan, &paths.timer.runs, 0.0);
        let (network, real) =
            (&paths.sweeper.network, paths.plan.order.iter().map(|&op| paths.timer.times[op].end).max());
        let excess = (network.soft_ends().fold(0.0, f64::max) - real.unwrap() as f64) / network.softness.seconds;
        let operations = problem.open.len() as f64;
        assert!((-0.01 * operations..operations * (SLOTS as f64 + 3.0).ln()).contains(&excess), "{excess}");
    });
}

fn keeps_routes(problem: &Problem, plan: &Plan) -> bool {
    let mut restored = plan.clone();
    restored.restore_precedence(problem);
    restored == *plan && plan.order.len() == problem.open.len()
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn with_pairs_waits_releases_and_unattended_time_paths_are_exact(seed: u64) {
        let problem = problem(&exact(plain_random_plant(seed)));
        prop_assume!(!problem.open.is_empty());
        prop_assert!(Approximation::Paths.is_exact(&problem));
        assert_moves_are_exact::<2>(&problem, seed);
        assert_foretells_the_finish::<2>(&problem, seed);
    }

    #[test]
    fn with_helpers_they_are_too(seed: u64) {
        let problem = problem(&with_helpers(exact(plain_random_plant(seed))));
        prop_assume!(!problem.open.is_empty());
        assert_moves_are_exact::<MOST_SLOTS>(&problem, seed);
        assert_foretells_the_finish::<MOST_SLOTS>(&problem, seed);
    }

    #[test]
    fn with_tools_and_batches_a_move_costs_what_it_was_taken_to(seed: u64) {
        let problem = problem(&exact(random_plant(seed | 1)));
        prop_assume!(!problem.open.is_empty());
        assert_moves_are_exact::<MOST_SLOTS>(&problem, seed);
    }

    #[test]
    fn under_every_rule_a_round_keeps_the_routes(seed: u64) {
        let problem = problem(&random_plant(seed));
        prop_assume!(!problem.open.is_empty());
        rounds::<MOST_SLOTS>(&problem, seed, 0.1, |paths| assert!(keeps_routes(&problem, &paths.plan)));
    }
}

#[test]
fn sums_far_beyond_a_float_stay_exact() {
    let mut text = "#equipment: Process|Machines; Cut|M1, M2; Bend|M3 #times: Process|No worker; Cut|7; Bend|4
        #routes: Product|Step|Process; P|1|Cut; P|2|Bend #orders: Order|Product|Quantity"
        .to_owned();
    for order in 0..3_000 {
        text += &format!("; O{order}|P|{}", 2 + order % 3);
    }
    let problem = problem(&plant(&text));
    assert!(Approximation::OneSlot.is_usable(&problem));
    rounds::<1>(&problem, 1, 1.0, |paths| {
        let network = &paths.sweeper.network;
        assert!(network.soft_ends().fold(0.0, f64::max) / network.softness.seconds > 2.0 * f64::MAX.ln());
    });
    assert_moves_are_exact::<1>(&problem, 1);
    assert_foretells_the_finish::<1>(&problem, 1);
}

#[test]
fn steps_of_a_second_and_of_years_keep_their_routes() {
    let problem = problem(&plant(
        "#equipment: Process|Machines; Tap|M1, M2; Bake|M3, M4 #times: Process|Ana|Ben; Tap|0.02|0.03; Bake|1200000.11|1200000.37
         #routes: Product|Step|Process|Wait|Unattended; P|1|Tap||; P|2|Bake|7.7|; P|3|Tap||0.1; P|4|Tap|9000.3|; P|5|Tap||5000.2
         #orders: Order|Product|Release; A|P|0; B|P|0.05; C|P|3.1",
    ));
    for seed in 0..20 {
        rounds::<2>(&problem, seed, 0.0, |paths| assert!(keeps_routes(&problem, &paths.plan), "seed {seed}"));
    }
}

#[test]
fn wide_numbers_follow_their_logarithms() {
    for power in [-5_000.3, -1.0, 0.0, 0.4, 20.7, 1e6] {
        assert!((Wide::exp(power).ln() - power).abs() < 0.004, "{power}");
        assert!((Wide::exp(power).times(Wide::exp(power).under(3.0)).ln() - 3f64.ln()).abs() < 1e-6, "{power}");
    }
    assert!((Softness::new(60.0).weight(90) / 1.5f64.exp() - 1.0).abs() < 0.004);
    assert!(Softness::new(0.1).weight(i64::MAX).is_finite());
}
