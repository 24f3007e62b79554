use proptest::prelude::*;

use super::{Outcome, Tidying};
use crate::files::saved::Saved;
use crate::fixtures::{cases, quick, random_plant, sample, solve, solve_with};
use crate::plant::schema::Setting;
use crate::problem::Objective;
use crate::schedule::check::check;
use crate::schedule::pick::{Pick, ideal};
use crate::search::pareto::fronts;
use crate::search::tidy::Mess;
use crate::search::{Algorithm, Goal, Settings};

fn tidying(outcome: &Outcome, goal: Goal) -> Tidying {
    Tidying::new(&outcome.problem, &Settings { iterations: Some(4), goal, ..quick(Algorithm::IwhoPlus) })
}

#[test]
fn the_pick_stays_the_tidy_schedule_when_it_is_saved_and_opened() {
    let mut outcome = solve(&sample("joinery"));
    let moves = |outcome: &Outcome| Mess::of(&outcome.problem, &outcome.front[outcome.choose(Pick::Balanced)]).moves;
    let before = moves(&outcome);
    let pick = outcome.tidy(outcome.choose(Pick::Balanced), &tidying(&outcome, Goal::Front));
    assert!(pick == outcome.choose(Pick::Balanced) && moves(&outcome) < before);

    let saved = Saved { plant: sample("joinery"), result: Some(outcome.to_saved(pick, None)), ..Saved::default() };
    let (opened, _) = Outcome::from_saved(&Saved::parse(&saved.text().unwrap()).unwrap().result.unwrap()).unwrap();
    assert_eq!((opened.standings(), moves(&opened)), (outcome.standings(), moves(&outcome)));
}

proptest! {
    #![proptest_config(cases(16))]

    #[test]
    fn tidying_keeps_to_its_allowance_and_leaves_a_front_with_the_same_best_values(seed: u64, index in 0..99_usize) {
        let mut plant = random_plant(seed);
        plant.set_setting(Setting::Tidying, "3");
        plant.set_setting(Setting::Spread, if seed.is_multiple_of(4) { "15" } else { "" });
        let found = solve(&plant);
        let (problem, old) = (&found.problem, &found.front[index % found.front.len()]);
        for (goal, percent) in [(Goal::Front, 3), (Goal::Makespan, 0)] {
            let mut outcome = found.clone();
            let new = outcome.tidy(index % found.front.len(), &tidying(&found, goal));
            let new = outcome.front[new].clone();
            prop_assert_eq!(check(problem, &new), Ok(()));
            prop_assert!(Objective::ALL.iter().all(|&objective| 100 * new.score[objective] <= (100 + percent) * old.score[objective]));
            prop_assert!(Mess::of(problem, &new).total() <= Mess::of(problem, old).total());
            prop_assert!(new.late_orders(problem).len() <= old.late_orders(problem).len());

            outcome.tidy_picks(&tidying(&found, goal));
            let scores = outcome.scores();
            prop_assert!(fronts(&scores).len() == 1 && scores.windows(2).all(|pair| pair[0] < pair[1]));
            prop_assert!(ideal(&scores).covers(&ideal(&found.scores())));
            prop_assert!(outcome.front[outcome.choose(Pick::Least(Objective::Makespan))].before_tidying.is_some());
        }
    }
}

#[test]
fn only_a_search_by_the_clock_of_the_same_plant_builds_on_the_last() {
    let (plant, by_clock) = (sample("joinery"), Settings::default());
    let last = solve(&plant);
    let same = crate::fixtures::problem(&plant);
    assert_eq!(last.basis_for(&same, None, &by_clock).unwrap().scores(), last.scores());
    assert!(last.basis_for(&crate::fixtures::problem(&sample("coupler")), None, &by_clock).is_none());
    assert!(last.basis_for(&same, Some(&last.publish(&last.front[0])), &by_clock).is_none());
    assert!(last.basis_for(&same, None, &quick(Algorithm::IwhoPlus)).is_none());
}

proptest! {
    #![proptest_config(cases(12))]

    #[test]
    fn a_front_that_keeps_another_is_nowhere_worse_than_either_even_once_it_is_tidied(seed: u64) {
        let mut plant = random_plant(seed);
        plant.set_setting(Setting::Tidying, "5");
        let (first, second) = (solve(&plant), solve_with(&plant, &quick(Algorithm::Nsga2)));
        let second_best = ideal(&second.scores());
        let super::Picked { outcome: second, pick: picked } = second.conclude(Some(&first), &tidying(&first, Goal::Front), Some(&balanced));
        let kept = second.scores();
        prop_assert!(fronts(&kept).len() == 1 && kept.is_sorted() && second.front[picked].before_tidying.is_some());
        prop_assert!(first.scores().iter().all(|old| kept.iter().any(|new| new.covers(old))));
        prop_assert!(ideal(&kept).covers(&second_best));
    }

    #[test]
    fn where_times_vary_running_again_expects_no_more_lateness(seed: u64) {
        let mut plant = random_plant(seed);
        plant.set_setting(Setting::Spread, "25");
        let (first, second) = (solve(&plant), solve_with(&plant, &Settings { seed, ..quick(Algorithm::IwhoPlus) }));
        let second = second.conclude(Some(&first), &tidying(&first, Goal::Front), Some(&balanced)).outcome;
        let least_late = |outcome: &Outcome| ideal(&outcome.standings())[Objective::Lateness];
        prop_assert_eq!(fronts(&second.scores()).len(), 1);
        prop_assert!(least_late(&second) <= least_late(&first));
    }
}

fn balanced(outcome: &Outcome) -> usize {
    outcome.choose(Pick::Balanced)
}
