use crate::chart::days::{Period, days};
use crate::chart::gantt::Gantt;
use crate::export::lists::{Lister, Whose, WorkList};
use crate::export::pdf::pack::{self, Contents, Section};
use crate::export::pdf::slips;
use crate::fixtures::{DAY_SHIFT, in_turn, plant, problem, round_the_clock, sample, solve, with, worked_crew};
use crate::plant::Plant;
use crate::plant::schema::Entity;
use crate::problem::Problem;
use crate::schedule::Schedule;
use crate::today::checklist::Checklist;
use crate::today::lists::{By, Row};

fn gates() -> Plant {
    plant(&format!(
        "{DAY_SHIFT} #equipment: Process|Machines; Cut|Saw; Weld|Bay; Paint|Booth
         #times: Process|Ana|Ben|Cy; Cut|30; Weld||120; Paint|10
         #routes: Product|Step|Process|Note; Gate|10|Cut; Gate|20|Weld|Tack first; Gate|30|Paint
         #orders: Order|Product|Quantity|Due|Customer; A|Gate|4|2027-03-03|Lee"
    ))
}

fn lists_of_day(problem: &Problem, schedule: &Schedule, day: usize) -> Vec<WorkList> {
    let gantt = Gantt::new(problem, schedule);
    let days = days(problem, schedule, &gantt);
    Lister::new(problem, schedule, &gantt).lists(Whose::Workers, &days[day..=day])
}

#[test]
fn a_line_says_what_to_make_for_whom_and_where_it_comes_from_and_goes() {
    let problem = problem(&gates());
    let schedule = in_turn(&problem, &["A 10", "A 20", "A 30"]);
    let monday = lists_of_day(&problem, &schedule, 0);
    assert_eq!(monday.iter().map(|list| list.name.as_str()).collect::<Vec<_>>(), ["Ana", "Ben"]);
    // Eight hours of welding from 10:00: six on Monday, and two on Tuesday.
    let line = &monday[1].days[0].lines[0];
    assert_eq!(
        [&line.time, &line.hours, &line.job, &line.customer, &line.step, &line.quantity, &line.product, &line.partner],
        ["10:00–Tue 10:00", "6:00", "A", "Lee", "20 · Weld", "4", "Gate", "Bay"]
    );
    assert_eq!([&line.due, &line.comes_from, &line.goes_to, &line.note], ["Wed 3 Mar", "Saw", "Booth", "Tack first"]);
    let tuesday = lists_of_day(&problem, &schedule, 1);
    let [painting, welding] = [0, 1].map(|list| &tuesday[list].days[0].lines[0]);
    assert_eq!([&welding.hours, &welding.remarks[0], &painting.goes_to], ["2:00", "Continued", "Finished"]);
}

#[test]
fn a_job_comes_from_where_its_finished_step_was_done() {
    for (machine, place) in [("Saw", "Saw"), ("", "Cut")] {
        let problem = problem(&with(&gates(), &format!("#progress: Order|Step|Left|Machine; A|10|0|{machine}")));
        let lists = lists_of_day(&problem, &in_turn(&problem, &["A 20", "A 30"]), 0);
        assert_eq!(lists[0].days[0].lines[0].comes_from, place);
    }
}

#[test]
fn the_printed_lists_and_the_checklist_match_line_for_line() {
    let by_itself = round_the_clock(
        "#equipment: Process|Machines; Bake|Oven; Plate|No machine #times: Process|No worker; Bake|60; Plate|90
         #routes: Product|Step|Process; P|1|Bake; P|2|Plate #orders: Order|Product; A|P; B|P",
    );
    let mut parts = 0;
    for plant in [sample("joinery"), sample("steel-shop"), worked_crew(), gates(), by_itself] {
        let outcome = solve(&plant);
        let (problem, schedule) = (&outcome.problem, &outcome.front[0]);
        let mut printed = Vec::new();
        for list in lists_of_day(problem, schedule, 0) {
            printed.push(list.name);
            printed.extend(
                list.days[0].lines.iter().map(|line| format!("{} {} {}", &line.time[..5], line.job, line.step)),
            );
        }
        let evening = days(problem, schedule, &Gantt::new(problem, schedule))[0].to
            + if problem.has_hours() { 0 } else { 3 * 3_600 };
        let checklist = Checklist::new(&plant, &outcome.publish(schedule), evening).unwrap();
        let mut on_screen = Vec::new();
        for row in checklist.rows(By::Worker) {
            let (words, key) = match row {
                Row::Heading(name) => {
                    on_screen.push(name);
                    continue;
                }
                Row::Member(index) | Row::Line(index) => {
                    (checklist.words(&checklist.lines[index], By::Worker), checklist.lines[index].key)
                }
                Row::Part { line, hold } => {
                    parts += 1;
                    (checklist.words_of_part(&checklist.lines[line], hold), checklist.lines[line].key)
                }
            };
            on_screen.push(format!("{} {} {}", &words.hours[..5], words.job, checklist.step_title(key)));
        }
        assert_eq!(printed, on_screen);
    }
    assert!(parts > 0);
}

#[test]
fn a_slip_names_the_product_of_work_that_comes_and_goes() {
    let before = problem(&gates());
    let owed = in_turn(&before, &["A 10", "A 20", "A 30"]).records(&before);
    let after = problem(&with(&gates(), "#times: Process|Machine|Cy; Weld|Bay|5"));
    let schedule = in_turn(&after, &["A 10", "A 20", "A 30"]);
    let changes = crate::schedule::slips::slips(&after, &schedule, &owed);
    let pages = slips::lay_out(&after, &schedule, &changes, "Shop", &Contents::default()).unwrap().pages();
    let texts = pages[0].texts();
    assert!(
        pages.len() == 1 && texts.contains(&"A step 20 (Gate): goes to Cy") && texts.contains(&"Gate"),
        "{texts:?}"
    );
}

#[test]
fn slips_for_today_leave_out_whoever_only_has_changes_later() {
    let before = problem(&gates());
    let owed = in_turn(&before, &["A 10", "A 20", "A 30"]).records(&before);
    // Ben leaves at noon on Monday, so Ana paints later than she was to on Tuesday.
    let after = problem(&with(&gates(), "#absences: Who|From|To; Ben|2027-03-01 12:00|2027-03-01 16:30"));
    let schedule = in_turn(&after, &["A 10", "A 20", "A 30"]);
    let changes = crate::schedule::slips::slips(&after, &schedule, &owed);
    let names = |period| -> Vec<String> {
        let contents = Contents { period, is_page_each: true, ..Contents::default() };
        let pages = slips::lay_out(&after, &schedule, &changes, "Shop", &contents).unwrap().pages();
        pages.iter().map(|page| page.texts()[0].to_owned()).collect()
    };
    assert_eq!([names(Period::Today), names(Period::All)], [vec!["Ben"], vec!["Ana", "Ben"]]);
}

#[test]
fn long_names_stand_two_to_a_column_and_are_never_broken() {
    let mut plant =
        with(&gates(), "#orders: Order|Product|Due|Customer; B|Gate|2027-03-01 07:00|Hartmann Hydraulics GmbH");
    let part = "Pump housing DN80 (MFG-WO-2026-00403)";
    for (entity, old, new) in [
        (Entity::Order, "B", "MFG-WO-2026-00445"),
        (Entity::Product, "Gate", part),
        (Entity::Machine, "Bay", "Schweissroboterzelle"),
    ] {
        plant.rename(entity, old, new).unwrap();
    }
    let outcome = solve(&plant);
    let contents = Contents { sections: vec![Section::WorkerLists], period: Period::Today, ..Contents::default() };
    let pages = pack::lay_out(&outcome.problem, &outcome.front[0], "Shop", &contents).unwrap().pages();
    for whole in ["MFG-WO-2026-00445", "Hartmann Hydraulics GmbH", "Schweissroboterzelle", "due 1 Mar 07:00, late"] {
        assert!(pages[0].texts().contains(&whole), "{whole} is not in {:?}", pages[0].texts());
    }
}

/// Each list with its headings, and under them the lines' jobs.
fn outline(lists: &[WorkList]) -> Vec<String> {
    let mut outline = Vec::new();
    for list in lists {
        let lines = list.days[0].lines.chunk_by(|one, next| one.heading == next.heading);
        outline.extend(lines.map(|lines| {
            let jobs: Vec<&str> = lines.iter().map(|line| line.job.as_str()).collect();
            let heading = lines[0].heading.as_ref().map_or("", |heading| &heading.words);
            format!("{} | {heading} | {}", list.name, jobs.join(" "))
        }));
    }
    outline
}

#[test]
fn a_setter_has_a_list_of_setups_and_an_operator_one_by_machine() {
    let outcome = solve(&crate::fixtures::worked_cell());
    let lists = lists_of_day(&outcome.problem, &outcome.front[0], 0);
    assert_eq!(
        outline(&lists),
        ["Ola | Lathe 1 | P", "Ola | Lathe 3 | C", "Ola | Lathe 2 | B", "Sam | Setups | P C B"]
    );
}

#[test]
fn a_machine_with_loads_has_a_list_of_what_goes_into_each() {
    let outcome = solve(&crate::fixtures::worked_loads());
    let lists = lists_of_day(&outcome.problem, &outcome.front[0], 0);
    assert_eq!(
        outline(&lists),
        [
            "Ana |  | D L D L",
            "Laser | Load at 08:00 · Steel · 60 of 100, 60% full | D L",
            "Oven | Load at 08:48 · Grey · 12 of 12, 100% full | D L"
        ]
    );
}
