//! `replan`, which takes the schedule to have been followed and lists the past with the rest.

use proptest::prelude::*;

use super::*;
use crate::fixtures::{cases, random_plant, solve, with};
use crate::plant::clock::MINUTE;
use crate::plant::finding::Findings;
use crate::plant::record::Record;
use crate::plant::schema::{Entity, Setting};
use crate::problem::Objective;
use crate::today::inherited::{Ended, catch_up, inherit_record};
use crate::whatif::shortcuts::add_period;

impl Floor {
    /// Times are minutes from the plan's start, and each report is about an order's step 1.
    fn replan(&self, now: i64, ended: &[(&str, i64)]) -> Result<Outcome, Findings> {
        let time = |minutes: i64| self.plant.clock().plan_start() + minutes * MINUTE;
        let ended: Vec<Ended> = ended
            .iter()
            .map(|&(order, at)| Ended { lot: None, order: order.to_owned(), step: 1, at: time(at) })
            .collect();
        let plant = catch_up(&self.plant, &self.published, time(now), &ended)?;
        Repair::new(&plant, self.published.clone(), Scope::WithPast)?.search(
            None,
            &quick(Algorithm::IwhoPlus),
            &Stop::new(),
            &mut |_| {},
        )
    }
}

/// With their times from the plan's start.
fn records(outcome: &Outcome, schedule: &Schedule) -> Vec<Record> {
    let since_start = outcome.problem.clock.since_start(0);
    schedule.records(&outcome.problem).iter().map(|record| record.shifted(since_start)).collect()
}

fn spans(outcome: &Outcome) -> Vec<(i64, i64)> {
    records(outcome, &outcome.front[0])
        .iter()
        .map(|record| (record.times.start / MINUTE, record.times.end / MINUTE))
        .collect()
}

#[test]
fn finished_work_stays_history_when_its_worker_has_left_the_tables() {
    let mut floor = Floor::welding();
    floor.plant.remove(Entity::Worker, "Ana");
    let outcome = floor.replan(120, &[]).unwrap();
    let records = records(&outcome, &outcome.front[0]);
    assert_eq!((&records[0], records[1].worker.as_deref()), (&floor.published.records[0], Some("Ben")));
}

#[test]
fn work_that_ran_late_holds_up_what_should_have_started() {
    let floor = Floor::welding();
    assert_eq!(spans(&floor.replan(150, &[("A", 160)]).unwrap()), [(0, 160), (160, 310)]);
    assert_eq!(spans(&floor.replan(90, &[("A", 80)]).unwrap()), [(0, 80), (90, 210)]);
    assert_eq!(spans(&floor.replan(200, &[("A", 121)]).unwrap()), [(0, 121), (121, 271)]);
}

#[test]
fn a_second_replan_from_the_plain_tables_remembers_the_first() {
    let floor = Floor::welding();
    let floor = floor.replanned(60, &[("A", 170)]);
    assert_eq!(spans(&floor.replan(130, &[]).unwrap()), [(0, 170), (170, 320)]);
    assert_eq!(spans(&floor.replan(400, &[]).unwrap()), [(0, 170), (170, 320)]);
}

impl Floor {
    /// As `replan --save` leaves it, to be replanned with the same tables again.
    fn replanned(&self, now: i64, ended: &[(&str, i64)]) -> Self {
        let open = self.replan(now, ended).unwrap().without_past().unwrap().unwrap();
        let published = Arc::new(open.publish(&open.front[open.choose(crate::Pick::Least(Objective::Changed))]));
        Self { plant: inherit_record(&self.plant, &published.plant).plant, published }
    }
}

#[test]
fn a_row_that_was_typed_before_the_first_replan_does_not_undo_its_report() {
    let floor = Floor::new(
        &format!("{DAY_SHIFT} {WELDING} #orders: Order|Product; A|P #progress: Order|Step|Left; A|1|50"),
        &["A 1"],
    );
    assert_eq!(spans(&floor.replanned(30, &[("A", 200)]).replan(100, &[]).unwrap()), [(0, 200)]);
}

#[test]
fn a_worker_who_has_left_the_tables_worked_at_their_own_pace() {
    let tables = format!("{DAY_SHIFT} {WELDING} #orders: Order|Product; A|P #pins: Order|Step|Worker; A|1|Ben");
    let mut floor = Floor::new(&tables, &["A 1"]);
    floor.plant.remove(Entity::Worker, "Ben");
    // After 135 of his 150 minutes, a tenth of Ana's 120 is left.
    assert_eq!(spans(&floor.replan(135, &[]).unwrap()), [(135, 147)]);
}

#[test]
fn after_the_last_end_the_bound_is_still_no_later_than_the_finish() {
    let outcome = Floor::welding().replan(3_000, &[]).unwrap();
    assert_eq!(outcome.problem.reported(outcome.problem.bounds().score)[Objective::Makespan], 240 * MINUTE);
}

#[test]
fn an_end_is_refused_for_work_that_has_not_started() {
    let refusal = |order| Floor::welding().replan(30, &[(order, 200)]).unwrap_err().0.remove(0).message;
    assert_eq!(refusal("B"), "B step 1 cannot end at Mon 1 Mar 11:20: it has not started");
    assert_eq!(refusal("C"), "C step 1 is not in the published schedule");
}

#[test]
fn work_under_way_stays_when_its_time_or_the_plans_start_changes() {
    let mut floor = Floor::welding();
    floor.plant.set_skill("Ana", "Weld", "130");
    floor.plant.set_setting(Setting::Start, "2027-03-01 08:30");
    assert_eq!(spans(&floor.replan(0, &[]).unwrap())[0], (-30, 100));
}

#[test]
fn nobody_is_taken_to_have_worked_while_their_machine_was_down() {
    let mut floor = Floor::welding();
    add_period(&mut floor.plant, TableId::Absences, "Bay", "2027-03-01 09:00", "2027-03-01 14:00");
    // Half of A was done by 09:00.
    assert_eq!(spans(&floor.replan(180, &[]).unwrap()), [(360, 420), (420, 1470)]);
}

fn published_at_random(seed: u64) -> Floor {
    let first = solve(&random_plant(seed));
    Floor { plant: first.problem.plant.clone(), published: Arc::new(first.publish(&first.front[0])) }
}

proptest! {
    #![proptest_config(cases(16))]

    #[test]
    fn if_nothing_happened_the_published_schedule_is_on_the_front(seed: u64, minutes in 0..600_i64) {
        let floor = published_at_random(seed);
        let outcome = floor.replan(minutes, &[]).unwrap();
        let calmest = outcome.front.iter().find(|schedule| schedule.score[Objective::Changed] == 0).unwrap();
        let records = records(&outcome, calmest);
        prop_assert_eq!(records.len(), floor.published.records.len());
        for record in records {
            let was = floor.published.records.iter().find(|was| was.is_of_the_same_step(&record)).unwrap();
            // Of a step that is being set up, or waits for its run, only the rest is planned.
            let is_the_rest = was.setup.is_some() && was.times.start < minutes * MINUTE;
            let outline = |own: &Record| (own.machine.clone(), own.worker.clone(), own.run_start(), own.times.end);
            prop_assert!(record == *was || (is_the_rest && outline(&record) == outline(was)), "{record:?} was {was:?}");
        }
    }

    #[test]
    fn a_replan_keeps_the_past_and_starts_nothing_before_now(seed: u64, minutes in 1..400_i64) {
        let (mut floor, now) = (published_at_random(seed), minutes * MINUTE);
        floor.plant = with(&floor.plant, "#orders: Order|Product|Due; Rush|X|2027-03-26 13:00");
        floor.plant.remove(Entity::Order, "E");
        let from = floor.plant.clock().spell(now);
        add_period(&mut floor.plant, TableId::Absences, "W2", &from, "2027-03-26");
        let outcome = floor.replan(minutes, &[]).unwrap();
        let needs_w2 = |record: &Record| record.clone().workers_mut().any(|name| name == "W2");
        for record in outcome.front.iter().flat_map(|schedule| records(&outcome, schedule)) {
            match floor.published.records.iter().find(|was| was.is_of_the_same_step(&record)) {
                Some(was) if was.times.start < now && (was.times.end <= now || !needs_w2(was)) => prop_assert_eq!(&record, was),
                Some(was) if was.times.start < now => prop_assert!(record == *was || record.times.start >= now),
                _ => prop_assert!(record.times.start >= now),
            }
        }
    }
}
