use proptest::prelude::*;

use super::*;
use crate::fixtures::{DAY_SHIFT, cases, plant, problem, random_plant, with};
use crate::problem::Objective::Lateness;
use crate::problem::Problem;
use crate::search::archive::Member;
use crate::search::plan::Plan;
use crate::search::plus::aim::{Aim, Purpose};
use crate::search::random::seeded;

/// The least lateness after one draft, and after reranking it for so many steps.
fn reranked(problem: &Problem, steps: usize, seed: u64, mut check: impl FnMut(&mut Reranker)) -> [i64; 2] {
    let start = Member::of(problem, Plan::quickest(problem));
    let setting = Setting::new(problem, &start, seeded(seed));
    let foal = &mut Foal::new(Aim::of(Purpose::Least(Lateness), problem, &start.score), &start, seeded(seed));
    let mut drafter = Drafter::new(&setting, foal);
    drafter.step(foal);
    let drafted = foal.best_score[Lateness];

    let mut reranker = Reranker::new(&setting, drafter.rule().unwrap(), foal);
    for step in 0..=steps {
        reranker.step(step as f64 / steps as f64, foal);
        check(&mut reranker);
    }
    [drafted, foal.best_score[Lateness]]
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
