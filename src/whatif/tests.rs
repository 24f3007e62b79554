use proptest::prelude::*;

use super::adjust::{Drop, drop_at};
use super::advice::{Advice, Request, advise};
use super::changes::{describe, replay};
use super::compare::{Comparison, compare};
use super::shortcuts::add_period;
use super::training::Lesson;
use crate::fixtures::{
    cases, in_turn, one_long_order_and_three_short, op, plant, problem, quick, random_plant, sample, solve, span, with,
    worked_example,
};
use crate::plant::Plant;
use crate::plant::schema::{Entity, TableId};
use crate::problem::ResourceId;
use crate::schedule::check::check;
use crate::schedule::duties::Part;
use crate::search::{Algorithm, Goal, Settings, Stop};

fn compared(base: &Plant, scenario: &Plant) -> Comparison {
    compare([&problem(base), &problem(scenario)], &quick(Algorithm::IwhoPlus), &[], &Stop::new(), &mut |_| {}).unwrap()
}

pub(super) fn advised(plant: &Plant) -> Advice {
    let request = Request { problem: &problem(plant), settings: &quick(Algorithm::IwhoPlus), margin: 10, own: None };
    advise(&request, &Stop::new(), &|_| {}, &|_| {}).unwrap()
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
    assert_eq!((best.makespan_saved / 60, check(&best.case.problem, &best.case.schedule)), (240 - 133, Ok(())));
    assert_eq!(
        advice.bottleneck,
        "The bottleneck is Ana. The work that only Ana can do (Weld) takes 4 h of the 4 h that Ana has while it is going on (100%)."
    );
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
    assert!(
        advice
            .bottleneck
            .starts_with("The bottleneck is Bay. The work that only Bay can do (Weld) takes 3 h of the 3 h")
    );
    let costs: Vec<_> = advice
        .absence
        .iter()
        .map(|risk| (risk.worker.as_str(), risk.cost.map(|cost| (cost.makespan, cost.lateness))))
        .collect();
    assert_eq!(costs, [("Ana", Some((60 * 60, 0))), ("Ben", Some((0, 0))), ("Cy", Some((0, 0)))]);
}

#[test]
fn the_bottleneck_is_the_smallest_group_that_is_kept_busy() {
    let sentence = |times: &str, orders: &str| {
        let text = format!(
            "#equipment: Process|Machines; Weld|No machine; Grind|No machine; Pack|No machine #times: Process|Ana|Ben|Cy|Di; {times}
             #routes: Product|Step|Process|Wait; W|1|Weld; G|1|Grind; P|1|Pack; L|1|Weld|600; L|2|Pack #orders: Order|Product; {orders}"
        );
        let outcome = solve(&plant(&text));
        super::bottleneck::bottleneck(&outcome.problem, &outcome.front[0])
    };
    let (skills, everything) =
        ("Weld|60|60; Grind||60|60; Pack|10|10|10|10", "Weld|60|60|60|60; Grind|60|60|60|60; Pack|60|60|60|60");
    let two = sentence(skills, "1|W; 2|W; 3|W; 4|W; 5|G; 6|P");
    assert!(
        two.starts_with("The bottleneck is Ana and Ben. The work that only they can do (Weld) takes 4 h of the 4 h"),
        "{two}"
    );
    // Neither process fills its two workers, but together they fill three.
    let three = sentence(skills, "1|W; 2|W; 3|W; 4|G; 5|G; 6|G; 7|P");
    assert!(three.starts_with("The bottleneck is Ana, Ben and Cy."), "{three}");
    let all = sentence(everything, "1|W; 2|W; 3|G; 4|G");
    assert!(all.starts_with("No one worker is the bottleneck") && !all.contains("Ana"), "{all}");
    let none = sentence(skills, "1|L; 2|G");
    assert!(none.starts_with("No machine or worker is the bottleneck. 1 ends last, at 670 min"), "{none}");
}

#[test]
fn overtime_is_proposed_from_the_end_of_the_shift() {
    let problem = problem(&worked_example());
    let end = |who, hours: i64| {
        super::shortcuts::end_of_shift(&problem, who, hours * 3_600).map(|end| problem.clock.show(end))
    };
    // At the start, over lunch, just after hours, in the night, and for a machine that has no shifts of its own.
    let ends = [end("Ana", 0), end("Ana", 4), end("Ana", 9), end("Ana", 20), end("Mill 1", 0)].map(Option::unwrap);
    assert_eq!(ends, ["Mon 1", "Mon 1", "Mon 1", "Tue 2", "Mon 1"].map(|day| format!("{day} Mar 16:30")));
}

#[test]
fn advice_knows_that_nobody_else_could_finish_work_under_way() {
    let advice = advised(&plant(
        "#equipment: Process|Machines; Weld|Bay; Pack|No machine #times: Process|Ana|Ben; Weld|60|; Pack|5|5
        #routes: Product|Step|Process; P|1|Weld; P|2|Pack #orders: Order|Product; A|P
        #progress: Order|Step|Left|Machine|Worker|Start; A|1|50|Bay|Ana|0",
    ));
    assert_eq!(
        (advice.absence[0].worker.as_str(), advice.absence[0].remark()),
        ("Ana", "Nobody else can do Weld".to_owned())
    );
}

#[test]
fn a_drop_shifts_the_rest_and_an_impossible_one_says_why() {
    let problem = problem(&worked_example());
    let schedule = in_turn(&problem, &["A 10", "B 10", "A 20"]);
    let dropped = |schedule, title, row: Option<&str>, minutes: i64| {
        drop_at(
            &problem,
            schedule,
            Drop {
                part: Part::Whole,
                op: op(&problem, title),
                row: problem.find_resource(row).unwrap(),
                time: minutes * 60,
            },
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
        scenario.duplicate(Entity::Worker, "W2", "W9").unwrap();
        add_period(&mut scenario, TableId::Overtime, "W0", "2027-03-26 14:00", "2027-03-26 18:00");
        let comparison = compared(&base, &scenario);
        prop_assert!(comparison.sides[0].scores().iter().all(|score| comparison.sides[1].scores().iter().any(|other| other.covers(score))));
        prop_assert!(comparison.picked(1).score.covers(&comparison.picked(0).score));
    }
}

proptest! {
    #![proptest_config(cases(16))]

    #[test]
    fn any_drop_gives_a_valid_schedule_or_a_reason(seed: u64, drops in prop::collection::vec((0..99_usize, 0..7_usize, -100..6_000_i64), 12)) {
        let outcome = crate::fixtures::solve_with(&random_plant(seed), &Settings { iterations: Some(1), ..quick(Algorithm::Nsga2) });
        let (problem, mut schedule) = (&outcome.problem, (*outcome.front[0]).clone());
        for (op, row, minutes) in drops {
            let drop = Drop { part: Part::Whole, op: problem.open[op % problem.open.len()], row: ResourceId::new(row), time: minutes * 60 };
            match drop_at(problem, &schedule, drop) {
                Ok(moved) => {
                    let placed = &moved.placements[drop.op];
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

#[test]
fn a_helper_or_a_successor_can_be_dragged_to_someone_else() {
    let problem = problem(&plant(
        "#plan: Setting|Value; Start|2027-03-01 06:00; Handover|yes
         #shifts: Who|Days|From|To; Ana|Mon-Fri|06:00|14:00; Ben, Cai, Dee|Mon-Fri|14:00|22:00
         #equipment: Process|Machines; Turn|Lathe; Lift|No machine
         #times: Process|Ana|Ben|Cai|Dee; Turn|600|601|900|; Lift||30|31|32
         #routes: Product|Step|Process|Helpers; P|1|Turn; P|2|Lift|1 #orders: Order|Product; A|P",
    ));
    let schedule = in_turn(&problem, &["A 1", "A 2"]);
    let dropped = |title, part, name| {
        let op = op(&problem, title);
        let (row, time) = (problem.find_resource(Some(name)).unwrap(), schedule.placements[op].times.start);
        drop_at(&problem, &schedule, Drop { op, part, row, time })
            .map(|moved| problem.record(op, &moved.placements[op]))
    };
    // A fifth is left at 14:00, which takes Cai three hours.
    let turned = dropped("A 1", Part::Successor(0), "Cai").unwrap();
    assert_eq!((turned.stints[1].worker.as_str(), turned.times.end), ("Cai", 660 * 60));
    assert!(dropped("A 1", Part::Successor(0), "Dee").unwrap_err().contains("Dee"));
    for name in ["Cai", "Dee"] {
        assert_eq!(dropped("A 2", Part::Helper(0), name).unwrap().helpers, [name]);
    }
    assert!(dropped("A 2", Part::Helper(0), "Ana").unwrap_err().contains("Ana"));
}

#[test]
fn scenarios_and_advice_follow_the_goal() {
    let problem = problem(&one_long_order_and_three_short());
    for (goal, late) in [(Goal::Lateness, 3), (Goal::LateOrders, 1)] {
        let settings = &Settings { goal, ..quick(Algorithm::IwhoPlus) };
        let comparison = compare([&problem; 2], settings, &[], &Stop::new(), &mut |_| {}).unwrap();
        assert_eq!([0, 1].map(|side| comparison.picked(side).late_orders(&problem).len()), [late; 2]);
        let request = Request { problem: &problem, settings, margin: 10, own: None };
        assert_eq!(advise(&request, &Stop::new(), &|_| {}, &|_| {}).unwrap().baseline.late_names().len(), late);
    }
}

#[test]
fn advice_that_has_not_tried_every_skill_does_not_say_that_none_helps() {
    let advice = Advice { tried: 16, missing: 72, training: Vec::new(), ..advised(&worked_example()) };
    let expected = "Tried only the 16 most promising of 72 missing skills; none of these would pay.";
    assert!(advice.training_summary().starts_with(expected), "{}", advice.training_summary());
}

#[test]
fn a_new_machine_that_joins_a_shift_removes_none() {
    let base = plant(
        "#plan: Setting|Value; Start|2027-03-01 08:00 #equipment: Process|Machines; Cut|Saw; Turn|Lathe
         #shifts: Who|Days|From|To; Saw, Lathe|Mon-Fri|08:00|16:00",
    );
    let mut scenario = base.clone();
    scenario.duplicate(Entity::Machine, "Saw", "Saw 2").unwrap();
    assert_eq!(describe(&base, &scenario), ["New machine: Saw 2"]);
    assert_eq!(describe(&scenario, &base).len(), 1);
}

#[test]
fn where_late_orders_are_the_goal_a_remedy_that_saves_one_counts_though_it_adds_lateness() {
    use super::remedies::{Attempt, ranked};
    use crate::fixtures::in_turn;
    let problem = problem(&one_long_order_and_three_short());
    let case = |turns: [&str; 4]| super::adviser::Case {
        problem: problem.clone(),
        schedule: in_turn(&problem, &turns).into(),
    };
    let (baseline, saving) = (case(["Long 1", "A 1", "B 1", "C 1"]), case(["A 1", "B 1", "C 1", "Long 1"]));
    let lesson = Lesson {
        worker: "Ana".into(),
        process: "Cut".into(),
        skill: crate::plant::skill::Skill::Minutes(10.into()),
        permissions: Vec::new(),
        plant: problem.plant.clone(),
    };
    let attempts = [Attempt::of_lesson(&lesson, &saving)];
    // It adds lateness, but puts three on time for one that it makes late.
    let listed = |goal| ranked(&baseline, &baseline, &attempts, goal).len();
    assert_eq!([listed(Goal::Front), listed(Goal::LateOrders)], [0, 1]);
}
