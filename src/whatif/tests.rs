use proptest::prelude::*;

use super::adjust::{Drop, drop_at};
use super::advice::{Advice, advise};
use super::changes::{describe, replay};
use super::compare::{Comparison, compare};
use super::history::{Ended, Interrupted, Report};
use super::next_day::{advance, next_start};
use super::replan::{prepare, repair};
use super::shortcuts::add_period;
use super::training::Lesson;
use crate::files::saved::Published;
use crate::fixtures::{
    DAY_SHIFT, cases, in_turn, op, plant, problem, quick, random_plant, sample, solve, span, with, worked_example,
};
use crate::outcome::Outcome;
use crate::plant::Plant;
use crate::plant::clock::{DAY, HOUR};
use crate::plant::schema::{Entity, TableId};
use crate::problem::{Objective, ResourceId};
use crate::schedule::check::check;
use crate::schedule::pick::Pick;
use crate::schedule::slips::slips;
use crate::search::{Algorithm, Settings, Stop};

fn compared(base: &Plant, scenario: &Plant) -> Comparison {
    compare([&problem(base), &problem(scenario)], &quick(Algorithm::IwhoPlus), &[], &Stop::new(), &mut |_| {}).unwrap()
}

fn advised(plant: &Plant) -> Advice {
    advise(&problem(plant), &quick(Algorithm::IwhoPlus), 10, None, &Stop::new(), &|_| {}).unwrap()
}

fn replanned(published: &Published, plant: &Plant, report: &Report) -> Outcome {
    let outcome =
        repair(&prepare(published, plant, report).unwrap(), &quick(Algorithm::IwhoPlus), &Stop::new(), &mut |_| {})
            .unwrap();
    for schedule in &outcome.front {
        assert_eq!(check(&outcome.problem, schedule), Ok(()));
    }
    outcome
}

/// Ana welds A from 08:00 and B from 10:00. Ben could too, more slowly.
fn welding_day() -> (Plant, Published) {
    let plant = plant(&format!(
        "{DAY_SHIFT} #equipment: Process|Machines; Weld|Bay #times: Process|Ana|Ben; Weld|120|150
         #routes: Product|Step|Process; P|1|Weld #orders: Order|Product; A|P; B|P"
    ));
    let problem = problem(&plant);
    let records = in_turn(&problem, &["A 1", "B 1"]).records(&problem);
    (plant.clone(), Published { plant, records })
}

#[test]
fn changes_are_listed_in_words_and_can_be_replayed_on_a_changed_plant() {
    let (base, mut scenario) = (sample("sign-shop"), sample("sign-shop"));
    scenario.set_skill("Fitter", "Print", "5");
    scenario.set_skill("Apprentice", "Mount", "");
    scenario.duplicate(Entity::Machine, "Printer", "Printer 2").unwrap();
    add_period(&mut scenario, TableId::Absences, "Operator", "2027-03-02", "2027-03-02");
    let expected = [
        "New machine: Printer 2",
        "Fitter learns Print, 5 min",
        "Apprentice no longer does Mount",
        "Operator is away on 2027-03-02",
    ];
    assert_eq!(describe(&base, &scenario), expected);

    let mut later = with(&base, "#orders: Order|Product; S-6|Banner");
    later.tick(TableId::Equipment, "Print", "Plotter", true);
    let rebased = replay(&base, &scenario, &later);
    assert_eq!(describe(&later, &rebased), expected);
    assert_eq!(
        (rebased.table(TableId::Equipment).cell(0, 1), rebased.table(TableId::Orders).len()),
        ("Printer, Plotter, Printer 2", 6)
    );
}

#[test]
fn replaying_keeps_both_sides_restrictions_on_a_machine() {
    let [base, mut scenario, mut later] = [(); 3].map(|()| sample("sign-shop"));
    scenario.tick(TableId::Operators, "Router", "Fitter", false);
    later.tick(TableId::Operators, "Router", "Apprentice", false);
    assert_eq!(replay(&base, &scenario, &later).table(TableId::Operators).row(0), ["Router", "Operator"]);
}

#[test]
fn an_unchanged_scenario_shows_no_difference() {
    let comparison = compared(&sample("joinery"), &sample("joinery"));
    assert_eq!(comparison.sides[0].scores(), comparison.sides[1].scores());
    assert_eq!(comparison.verdict(), "The scenario makes no difference.");
}

#[test]
fn advice_finds_the_one_overloaded_skill() {
    // Ana alone welds 4 × 60; with Ben at 66 on the second bay, two each end after 132.
    let advice = advised(&plant(
        "#equipment: Process|Machines; Weld|Bay 1, Bay 2; Pack|No machine #times: Process|Ana|Ben; Weld|60|; Pack||1
         #operators: Machine|Workers; Bay 2|Ana #routes: Product|Step|Process; P|1|Weld; Q|1|Pack #orders: Order|Product; A|P; B|P; C|P; D|P; E|Q",
    ));
    let [best] = &advice.training[..] else { panic!("{:?}", advice.training.len()) };
    assert_eq!(
        (
            best.lesson.worker.as_str(),
            best.lesson.process.as_str(),
            best.lesson.minutes(),
            &best.lesson.permissions[..]
        ),
        ("Ben", "Weld", 66.into(), &["Bay 2".to_owned()][..])
    );
    assert_eq!((best.makespan_saved / 60, check(&best.outcome.problem, &best.outcome.front[0])), (240 - 133, Ok(())));
    assert_eq!(advice.bottleneck, "The bottleneck is worker time: Ana, busy 100% of the hours available.");
    assert!(
        advice.absence.iter().any(|risk| risk.worker == "Ana" && risk.uncovered == ["Weld"] && risk.cost.is_none())
    );
}

#[test]
fn advice_recommends_nothing_where_a_machine_is_the_bottleneck() {
    let advice = advised(&plant(
        "#equipment: Process|Machines; Weld|Bay #times: Process|Ana|Ben|Cy; Weld|60|80|
         #routes: Product|Step|Process; P|1|Weld #orders: Order|Product; A|P; B|P; C|P",
    ));
    assert!(advice.training.is_empty() && advice.training_summary().starts_with("No training helps"));
    assert_eq!(advice.bottleneck, "The bottleneck is machine time: Bay, busy 100% of the hours available.");
    let costs: Vec<_> = advice
        .absence
        .iter()
        .map(|risk| (risk.worker.as_str(), risk.cost.map(|cost| (cost.makespan, cost.lateness))))
        .collect();
    assert_eq!(costs, [("Ana", Some((60 * 60, 0))), ("Ben", Some((0, 0))), ("Cy", Some((0, 0)))]);
}

#[test]
fn interrupted_work_starts_again_or_waits_as_the_planner_chooses() {
    let (mut plant, published) = welding_day();
    add_period(&mut plant, TableId::Absences, "Ana", "2027-03-01 09:00", "2027-03-01 10:00");
    let report = |interrupted| Report { now: HOUR, interrupted, ..Report::default() };
    let waits = replanned(&published, &plant, &report(Interrupted::Waits));
    assert_eq!(span(&waits.problem, &waits.front[0], "A 1"), (0.0, 180.0));
    let again = replanned(&published, &plant, &report(Interrupted::StartsAgain));
    let least = &again.front[again.choose(Pick::Least(Objective::Changed))];
    assert_eq!((span(&again.problem, least, "A 1"), least.score[Objective::Changed]), ((120.0, 240.0), 0));
    // Ben starting at once saves half an hour, at the cost of one change.
    assert_eq!((again.front[0].makespan() / 60, again.front[0].score[Objective::Changed]), (360, 1));
    let slips = slips(&again.problem, &again.front[0], &published.records);
    assert_eq!(slips[0].dropped[0].fate, "now done by Ben");
    assert_eq!(slips[1].work[0].news.in_words(), "New for you, from Ana");
}

#[test]
fn finished_work_stays_history_when_its_worker_has_left_the_tables() {
    let (mut plant, published) = welding_day();
    plant.remove(Entity::Worker, "Ana");
    let outcome = replanned(&published, &plant, &Report { now: 2 * HOUR, ..Report::default() });
    let records = outcome.front[0].records(&outcome.problem);
    assert_eq!((&records[0], records[1].worker.as_deref()), (&published.records[0], Some("Ben")));
}

#[test]
fn work_that_ran_late_holds_up_what_should_have_started() {
    let (plant, published) = welding_day();
    let late = Report {
        now: 150 * 60,
        ended: vec![Ended { order: "A".to_owned(), step: 1, at: 160 * 60 }],
        ..Report::default()
    };
    let outcome = replanned(&published, &plant, &late);
    assert_eq!(
        ["A 1", "B 1"].map(|title| span(&outcome.problem, &outcome.front[0], title)),
        [(0.0, 160.0), (160.0, 310.0)]
    );
    let early = Report {
        now: 90 * 60,
        ended: vec![Ended { order: "A".to_owned(), step: 1, at: 80 * 60 }],
        ..Report::default()
    };
    let outcome = replanned(&published, &plant, &early);
    assert_eq!(span(&outcome.problem, &outcome.front[0], "B 1"), (90.0, 210.0));
}

fn ended(order: &str, minutes: i64, now: i64) -> Report {
    Report {
        now: now * 60,
        ended: vec![Ended { order: order.to_owned(), step: 1, at: minutes * 60 }],
        ..Report::default()
    }
}

#[test]
fn a_small_overrun_shifts_the_work_after_it_and_a_second_replan_remembers_it() {
    let (plant, published) = welding_day();
    let first = replanned(&published, &plant, &ended("A", 121, 200));
    assert_eq!(span(&first.problem, &first.front[0], "B 1"), (121.0, 271.0));
    let expected = replanned(&published, &plant, &ended("A", 170, 60));
    let second =
        replanned(&expected.publish(&expected.front[0]), &plant, &Report { now: 130 * 60, ..Report::default() });
    assert_eq!(span(&second.problem, &second.front[0], "A 1"), (0.0, 170.0));
}

#[test]
fn an_end_is_refused_for_work_that_has_not_started() {
    let (plant, published) = welding_day();
    let refusal = prepare(&published, &plant, &ended("B", 200, 30)).err().unwrap();
    assert_eq!(refusal.0[0].message, "B step 1 cannot end at Mon 1 Mar 11:20: it has not started");
}

#[test]
fn work_under_way_stays_when_its_time_or_the_plans_start_changes() {
    let (mut plant, published) = welding_day();
    plant.set_skill("Ana", "Weld", "130");
    plant.set_setting(crate::plant::schema::Setting::Start, "2027-03-01 08:30");
    let outcome = replanned(&published, &plant, &Report::default());
    assert_eq!(span(&outcome.problem, &outcome.front[0], "A 1"), (-30.0, 100.0));
}

#[test]
fn finished_work_inside_a_new_absence_is_pointed_out() {
    let (mut plant, published) = welding_day();
    add_period(&mut plant, TableId::Absences, "Bay", "2027-03-01 09:00", "2027-03-01 14:00");
    let situation = prepare(&published, &plant, &Report { now: 3 * HOUR, ..Report::default() }).ok().unwrap();
    assert!(situation.remarks[0].starts_with("Work on A step 1 counts") && situation.problem.settled.len() == 1);
}

#[test]
fn the_next_day_carries_unfinished_work_and_drops_finished_orders() {
    let plant = with(&welding_day().0, "#orders: Order|Product|Quantity; C|P|4");
    let today = problem(&plant);
    let day = advance(&plant, &today, &in_turn(&today, &["A 1", "B 1", "C 1"]), next_start(&today, 0));
    assert_eq!(
        (next_start(&today, 0), next_start(&today, 4 * DAY), day.finished_orders),
        (DAY, 7 * DAY, vec!["A".to_owned(), "B".to_owned()])
    );
    assert_eq!(day.plant.table(TableId::Progress).rows().collect::<Vec<_>>(), [["C", "1", "50", "Bay", ""]]);
    assert_eq!(
        (day.plant.clock().spell(0), solve(&day.plant).front[0].makespan()),
        ("2027-03-02 08:00".to_owned(), 4 * HOUR)
    );
}

#[test]
fn the_next_day_frees_a_pinned_start_that_has_passed_unused() {
    let plant = with(&welding_day().0, "#orders: Order|Product|Quantity|Release; C|P|1|2027-03-02 09:00");
    let today = problem(&plant);
    let pinned = with(&plant, "#pins: Order|Step|Worker|Start; C|1|Ben|2027-03-01 15:00");
    let day = advance(&pinned, &today, &in_turn(&today, &["A 1", "B 1", "C 1"]), DAY);
    assert_eq!(day.freed_pins.unwrap(), "The pinned start has passed, and no longer holds, for C step 1.");
    // Ben is still the one to do it: from 09:00, for 150 minutes.
    assert_eq!(solve(&day.plant).front[0].makespan(), 210 * 60);
}

#[test]
fn a_drop_shifts_the_rest_and_an_impossible_one_says_why() {
    let problem = problem(&worked_example());
    let schedule = in_turn(&problem, &["A 10", "B 10", "A 20"]);
    let dropped = |schedule, title, row: Option<&str>, minutes: i64| {
        drop_at(
            &problem,
            schedule,
            Drop { op: op(&problem, title), row: problem.find_resource(row).unwrap(), time: minutes * 60 },
        )
    };
    // B first: 60 + 90. Then A: 10 + 255 from 10:30, over lunch.
    let swapped = dropped(&schedule, "B 10", Some("Mill 1"), 0).unwrap();
    assert_eq!(["B 10", "A 10"].map(|title| span(&problem, &swapped, title)), [(0.0, 150.0), (150.0, 445.0)]);
    let later = dropped(&schedule, "B 10", None, 400).unwrap();
    assert_eq!(span(&problem, &dropped(&later, "A 20", None, 1_500).unwrap(), "B 10").0, 400.0);
    assert_eq!(dropped(&schedule, "A 10", Some("Ben"), 0), Err("Ben cannot do Mill.".to_owned()));
    assert_eq!(
        dropped(&schedule, "A 20", None, 10),
        Err("A step 20 cannot start before Mon 1 Mar 13:05: it waits for A step 10.".to_owned())
    );
}

proptest! {
    #![proptest_config(cases(6))]

    #[test]
    fn a_scenario_that_only_adds_options_is_never_worse(seed: u64) {
        let base = random_plant(seed);
        let mut scenario = Lesson::new(&base, "W1", "P1", 10).unwrap().plant;
        scenario.duplicate(Entity::Worker, "W2", "W3").unwrap();
        add_period(&mut scenario, TableId::Overtime, "W0", "2027-03-26 14:00", "2027-03-26 18:00");
        let comparison = compared(&base, &scenario);
        prop_assert!(comparison.sides[0].scores().iter().all(|score| comparison.sides[1].scores().iter().any(|other| other.covers(score))));
        prop_assert!(comparison.picked(1).score.covers(&comparison.picked(0).score));
    }
}

proptest! {
    #![proptest_config(cases(16))]

    #[test]
    fn if_nothing_happened_the_published_schedule_is_on_the_front(seed: u64, minutes in 0..600_i64) {
        let first = solve(&random_plant(seed));
        let published = first.publish(&first.front[first.choose(Pick::Balanced)]);
        let outcome = replanned(&published, &published.plant, &Report { now: minutes * 60, ..Report::default() });
        let same = |schedule: &crate::schedule::Schedule| schedule.records(&outcome.problem).iter().all(|record| published.records.contains(record));
        prop_assert!(outcome.front.iter().any(|schedule| schedule.score[Objective::Changed] == 0 && same(schedule)));
    }

    #[test]
    fn a_replan_keeps_the_past_and_starts_nothing_before_now(seed: u64, minutes in 1..400_i64) {
        let first = solve(&random_plant(seed));
        let (published, now) = (first.publish(&first.front[0]), minutes * 60);
        let mut plant = with(&published.plant, "#orders: Order|Product|Due; Rush|X|2027-03-26 13:00");
        plant.remove(Entity::Order, "E");
        add_period(&mut plant, TableId::Absences, "W2", &first.problem.clock.spell(now), "2027-03-26");
        let outcome = replanned(&published, &plant, &Report { now, ..Report::default() });
        for record in outcome.front.iter().flat_map(|schedule| schedule.records(&outcome.problem)) {
            match published.records.iter().find(|was| (&was.order, was.step) == (&record.order, record.step)) {
                Some(was) if was.times.start < now && (was.times.end <= now || was.worker.as_deref() != Some("W2")) => prop_assert_eq!(&record, was),
                Some(was) if was.times.start < now => prop_assert!(record == *was || record.times.start >= now),
                _ => prop_assert!(record.times.start >= now),
            }
        }
    }

    #[test]
    fn any_drop_gives_a_valid_schedule_or_a_reason(seed: u64, drops in prop::collection::vec((0..99_usize, 0..7_usize, -100..6_000_i64), 12)) {
        let outcome = crate::fixtures::solve_with(&random_plant(seed), &Settings { iterations: Some(1), ..quick(Algorithm::Nsga2) });
        let (problem, mut schedule) = (&outcome.problem, (*outcome.front[0]).clone());
        for (op, row, minutes) in drops {
            let drop = Drop { op: problem.open[op % problem.open.len()], row: ResourceId::new(row), time: minutes * 60 };
            match drop_at(problem, &schedule, drop) {
                Ok(moved) => {
                    let placed = moved.placements[drop.op];
                    prop_assert!(check(problem, &moved).is_ok() && placed.times.start >= drop.time && [ResourceId::NONE, placed.pair.machine, placed.pair.worker].contains(&drop.row));
                    schedule = moved;
                }
                Err(reason) => prop_assert!(reason.ends_with('.')),
            }
        }
    }
}

#[test]
fn a_trainee_in_a_skills_matrix_takes_a_share_of_each_steps_minutes() {
    let base = crate::fixtures::plant(
        "#equipment: Process|Machines; Weld|Bay 1; Sweep|Bay 2 #times: Process|Ana|Ben; Weld|x|; Sweep||x #operators: Machine|Workers; Bay 2|Ana
         #routes: Product|Step|Process|Minutes|Machines; P|10|Weld|60|; Q|10|Weld|40|Bay 2
         #orders: Order|Product; A|P; B|Q",
    );
    let lesson = super::training::Lesson::new(&base, "Ben", "Weld", 10).unwrap();
    // The mean of 66 and 44.
    assert_eq!(lesson.minutes(), 55.into());
    assert_eq!(
        super::changes::describe(&base, &lesson.plant),
        ["Ben learns Weld, 110% of the time", "Ben may run Bay 2"]
    );
    assert_eq!([&base, &lesson.plant].map(|plant| solve(plant).front[0].makespan() / 60), [100, 60]);
}
