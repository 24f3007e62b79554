use proptest::prelude::*;

use super::*;
use crate::fixtures::{DAY_SHIFT, cases, plant, problem, random_plant, with};
use crate::problem::Objective::Lateness;
use crate::search::plus::aim::Purpose;
use crate::search::plus::draft::Drafter;
use crate::search::random::seeded;

/// The least lateness after one draft, and after reranking it for so many steps.
fn reranked(problem: &Problem, steps: usize, seed: u64, mut check: impl FnMut(&mut Reranker)) -> [i64; 2] {
    let (working_time, backlog, rng) = (WorkingTime::new(problem), Backlog::new(problem), &mut seeded(seed));
    let (plan, mut found) = (Plan::quickest(problem), BestPlans::default());
    let best = Timer::new(problem).score(&plan);
    let aim = Aim::of(Purpose::Least(Lateness), problem, &best);
    found.forget_best();
    let mut drafter = Drafter::new(problem, &working_time, &backlog);
    drafter.load(&plan, &aim, &best, rng);
    drafter.step(&aim, &mut found, rng);
    let drafted = found.best_member().score[Lateness];

    let mut reranker = Reranker::new(problem, &working_time, &backlog);
    reranker.load(&plan, &drafter.rule, &aim);
    for step in 0..=steps {
        reranker.step(&aim, step as f64 / steps as f64, |_| 0.3, &mut found, rng);
        check(&mut reranker);
    }
    [drafted, found.best_member().score[Lateness]]
}

proptest! {
    #![proptest_config(cases(25))]

    #[test]
    fn whatever_was_tried_and_taken_back_the_plan_keeps_its_routes(seed: u64) {
        let problem = problem(&random_plant(seed));
        prop_assume!(!problem.open.is_empty());
        reranked(&problem, 60, seed, |reranker| {
            let plan = reranker.stack.whole_plan(reranker.window.end);
            let mut restored = plan.clone();
            restored.restore_precedence(&problem);
            assert_eq!((&restored, plan.order.len()), (plan, problem.open.len()));
        });
    }
}

#[test]
fn a_window_that_passes_over_a_long_backlog_saves_changeovers() {
    let mut text = "#equipment: Process|Machines; Cut|Saw; Paint|Booth #times: Process|Ana|Ben; Cut|1|; Paint||3
        #changeovers: Machine|From|To|Minutes; Booth|||30
        #routes: Product|Step|Process; Red|1|Cut; Red|2|Paint; Blue|1|Cut; Blue|2|Paint
        #orders: Order|Product|Quantity|Due"
        .to_owned();
    for order in 0..300 {
        text += &format!("; O{order}|{}|{}|2027-03-01", ["Red", "Blue"][order % 2], 5 + order / 10);
    }
    let problem = problem(&with(&plant(&text), DAY_SHIFT));
    let mut starts = Vec::new();
    let [drafted, reranked] = reranked(&problem, 6_000, 1, |reranker| starts.push(reranker.window.start));
    assert!(starts.is_sorted() && starts.last() == Some(&(300 - PARAMS.window)));
    // Shortest first changes colour at every order, which takes a third of the booth's time.
    assert!(10 * reranked < 9 * drafted, "{reranked} against {drafted}");
}
