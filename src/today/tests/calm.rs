//! What counts as a change, and updates that must go through.

use super::*;
use crate::fixtures::with;
use crate::outcome::Request;
use crate::plant::clock::MINUTE;
use crate::problem::Objective;
use crate::today::consequences::Consequences;
use crate::today::repair::repair;

#[test]
fn a_change_counts_for_less_next_week_and_for_nothing_after_that() {
    // Each order takes Ana a day, so F is on Monday week.
    let orders = "#orders: Order|Product|Quantity; A|P|4; B|P|4; C|P|4; D|P|4; E|P|4; F|P|4; G|P|4";
    let turns = ["A 1", "B 1", "C 1", "D 1", "E 1", "F 1", "G 1"];
    let floor = Floor::new(&format!("{DAY_SHIFT} {WELDING} {orders}"), &turns);
    let problem = Repair::new(&floor.plant, floor.published.clone(), Scope::Open).unwrap().problem;
    let changes = |swaps: &[usize]| {
        let mut turns = turns;
        for &first in swaps {
            turns.swap(first, first + 1);
        }
        let schedule = in_turn(&problem, &turns);
        (schedule.score[Objective::Changed], Consequences::of(&problem, &schedule, &floor.published).slips.len())
    };
    assert_eq!([changes(&[0]), changes(&[0, 1]), changes(&[2, 3]), changes(&[5])], [(1, 1), (2, 1), (1, 1), (0, 0)]);
}

#[test]
fn no_slip_is_printed_for_a_few_minutes() {
    for (left, slips) in [(70, 0), (80, 1)] {
        let mut floor = Floor::welding();
        floor.say("1 09:00", "A 1", Status::TimeLeft(left * MINUTE));
        floor.plant.remove(crate::plant::schema::Entity::Order, "B");
        Arc::make_mut(&mut floor.published).records.pop();
        let published = floor.published.clone();
        let (problem, schedule) = floor.update("1 09:00");
        assert_eq!(Consequences::of(&problem, &schedule, &published).slips.len(), slips);
    }
}

#[test]
fn an_overrun_that_makes_a_pin_impossible_frees_it_but_a_new_pin_is_refused() {
    let pin = "#pins: Order|Step|Worker|Start; B|1|Ana|2027-03-01 10:00";
    let pinned = Floor::new(&format!("{DAY_SHIFT} {WELDING} #orders: Order|Product; A|P; B|P {pin}"), &["A 1", "B 1"]);
    let update = |mut floor: Floor| {
        floor.say("1 09:00", "A 1", Status::TimeLeft(90 * MINUTE));
        let (settings, stop) = (&quick(Algorithm::IwhoPlus), &Stop::new());
        let request = Request { settings, stop, last: None, choose: None, report: &mut |_| {} };
        repair(&floor.plant, &floor.published, Scope::Open, request, None)
    };
    let repaired = update(pinned).unwrap();
    assert_eq!(repaired.freed_pins.unwrap(), "The pinned start cannot be kept, and no longer holds, for B step 1.");
    assert_eq!(repaired.picked.outcome.problem.plant.table(TableId::Pins).row(0)[3..5], ["Ana", ""]);
    assert!(update(Floor { plant: with(&Floor::welding().plant, pin), ..Floor::welding() }).is_err());
}

#[test]
fn others_go_ahead_of_a_step_that_is_held_up_and_that_is_no_change() {
    let orders = "#orders: Order|Product|Release; A|P|; B|P|; C|P|";
    let mut floor = Floor::new(&format!("{DAY_SHIFT} {WELDING} {orders}"), &["A 1", "B 1", "C 1"]);
    let release = crate::plant::schema::col::orders::RELEASE;
    floor.plant.table_mut(TableId::Orders).set(0, release, "2027-03-02 08:00");
    let repair = Repair::new(&floor.plant, floor.published.clone(), Scope::Open).unwrap();
    let slipping = repair.slipping().unwrap();
    let turns: Vec<String> = slipping.sequence.iter().map(|&op| repair.problem.title(op)).collect();
    assert_eq!((turns.join(", ").as_str(), slipping.score[Objective::Changed]), ("B step 1, C step 1, A step 1", 0));
}

#[test]
fn calming_takes_back_the_changes_that_gain_nothing() {
    use crate::search::calm::{Tolerance, calmest};
    use crate::search::{Effort, plan::Plan, timer::Timer};
    let orders = "#orders: Order|Product|Due; A|P|; B|P|; C|P|; D|P|; E|P|2027-03-01 12:00";
    let floor = Floor::new(&format!("{DAY_SHIFT} {WELDING} {orders}"), &["A 1", "B 1", "C 1", "D 1", "E 1"]);
    let problem = Repair::new(&floor.plant, floor.published.clone(), Scope::Open).unwrap().problem;
    let best = in_turn(&problem, &["E 1", "D 1", "C 1", "B 1", "A 1"]);
    let tolerance =
        Tolerance { lateness: 0, makespan: best.score[Objective::Makespan], late_orders: 0, late_weight: 0 };
    let settings = quick(Algorithm::IwhoPlus);
    let found = calmest(
        &problem,
        tolerance,
        &[Plan::of(&problem, &best)],
        &Effort::new(0.01, &settings, &Stop::new()),
        &settings,
    );
    let score = Timer::new(&problem).score(&found[0]);
    assert_eq!((best.score[Objective::Changed], score[Objective::Changed], score[Objective::Lateness]), (4, 1, 0));
}

#[test]
fn an_update_keeps_to_the_goal() {
    use crate::search::{Goal, Settings};
    let plant = crate::fixtures::one_long_order_and_three_short();
    let records = in_turn(&problem(&plant), &["A 1", "B 1", "C 1", "Long 1"]).records(&problem(&plant));
    let published = Arc::new(Published { plant: plant.clone(), records });
    // Long now weighs so much that the least lateness would have it first, and all the others late.
    let mut changed = plant;
    changed.table_mut(TableId::Orders).set(0, crate::plant::schema::col::orders::WEIGHT, "2");
    for (goal, late) in [(Goal::Lateness, 3), (Goal::LateOrders, 1)] {
        let settings = &Settings { goal, ..quick(Algorithm::IwhoPlus) };
        let request = Request { settings, stop: &Stop::new(), last: None, choose: None, report: &mut |_| {} };
        let picked = repair(&changed, &published, Scope::Open, request, None).unwrap().picked;
        assert_eq!(picked.outcome.front[picked.pick].late_orders(&picked.outcome.problem).len(), late, "{goal:?}");
    }
}
