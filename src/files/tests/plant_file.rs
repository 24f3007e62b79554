//! The `.ron` file: its formats, and saving it safely.

use super::*;

#[test]
fn a_file_from_a_newer_version_is_refused_by_name() {
    let fault = Saved::parse("(\n  format: 7,\n  crews: [],\n)").unwrap_err();
    assert_eq!(fault, ": A newer Tarpan saved this file, in format 7; this one reads up to format 6. Update Tarpan.");
}

#[test]
fn a_file_of_format_1_opens_whole() {
    let text = std::fs::read_to_string("tests/data/format-1.ron").unwrap();
    let saved = Saved::parse(&text).unwrap();
    let (outcome, adjusted) = crate::outcome::Outcome::from_saved(saved.result.as_ref().unwrap()).unwrap();
    assert_eq!((saved.plant.name(), outcome.front.len()), ("Sign shop", saved.result.as_ref().unwrap().front.len()));
    assert!(adjusted.is_some() && saved.published.as_ref().unwrap().records.len() == 14);
    assert_eq!(
        crate::whatif::changes::describe(&saved.scenarios[0].base, &saved.scenarios[0].plant),
        ["Fitter learns Print, 6.6 min"]
    );
    assert_eq!(Saved::parse(&saved.text().unwrap()), Ok(saved));
}

#[test]
fn the_replan_in_a_file_of_format_1_becomes_progress_with_the_same_past() {
    use crate::problem::{Scope, compile_for};

    let saved = Saved::parse(&std::fs::read_to_string("tests/data/format-1.ron").unwrap()).unwrap();
    let problem = compile_for(&saved.plant, Scope::WithPast, None).problem.unwrap();
    assert_eq!(problem.clock.spell(0), "2027-03-01 10:00");
    let stored = |(op, placement): &(_, _)| {
        let record = problem.record(*op, placement).shifted(2 * 3_600);
        let crate::plant::record::Times { start, leaves, end, changeover, load } = record.times;
        let (machine, worker) = (record.machine.unwrap_or_default(), record.worker.unwrap_or_default());
        format!("{:?}", (record.order, record.step, machine, worker, start, leaves, end, changeover, load))
    };
    let mut past: Vec<String> = problem.settled.iter().map(stored).collect();
    let text = std::fs::read_to_string("tests/data/format-1.ron").unwrap();
    let lines = text.lines().map(str::trim).skip_while(|line| *line != "settled: [").skip(1);
    let mut settled: Vec<&str> =
        lines.take_while(|line| *line != "],").map(|line| line.trim_end_matches(',')).collect();
    past.sort();
    settled.sort_unstable();
    assert_eq!((past.len(), &past), (7, &settled.into_iter().map(str::to_owned).collect()));

    // Five steps are finished, and no search plans them again.
    let (outcome, _) = crate::outcome::Outcome::from_saved(saved.result.as_ref().unwrap()).unwrap();
    assert_eq!([&outcome.problem, &crate::fixtures::problem(&saved.plant)].map(|problem| problem.ops.len()), [9, 9]);
    assert!(outcome.repairs.is_some());
}

/// Ben was replanned after he had left the tables, with his step begun or done by `now`.
fn old_replan(now: i64) -> Saved {
    let record = r#"("A", 1, "Bay", "Ben", 0, 6000, 6000, 0, 6000)"#;
    let text = format!(
        r#"(format: 2, plant: {{
            "equipment": (columns: ["Process", "Machines"], rows: [["Weld", "Bay"]]),
            "times": (columns: ["Process", "Machine", "Ana"], rows: [["Weld", "", "100"]]),
            "routes": (columns: {:?}, rows: [["P", "1", "Weld"]]),
            "orders": (columns: {:?}, rows: [["A", "P"]]),
        }}, result: Some((plant: {{}}, algorithm: "iwho", seed: 1, seconds: 1.0, pick: 0,
            replan: Some((now: {now}, settled: [{record}], repairs: [{record}])), front: [[{record}]])))"#,
        TableId::Routes.column_keys(),
        TableId::Orders.column_keys(),
    );
    Saved::parse(&text).unwrap()
}

#[test]
fn an_old_replan_opens_when_its_worker_has_left_or_all_of_it_is_done() {
    let (outcome, _) = crate::outcome::Outcome::from_saved(&old_replan(1_500).result.unwrap()).unwrap();
    let [rest] = &outcome.front[0].records(&outcome.problem)[..] else { panic!() };
    assert_eq!((rest.worker.as_deref(), rest.times.start, rest.times.load), (Some("Ana"), 0, 4_500));

    let done = old_replan(7_000);
    let row = &done.plant.table(TableId::Progress).row(0)[..7];
    assert_eq!((row.join("|"), done.result), ("A|1|0|Bay|100|Ben|0".to_owned(), None));
}

#[test]
fn a_file_of_format_2_opens_whole() {
    let saved = Saved::parse(&std::fs::read_to_string("tests/data/format-2.ron").unwrap()).unwrap();
    let (outcome, _) = crate::outcome::Outcome::from_saved(saved.result.as_ref().unwrap()).unwrap();
    let problem = &outcome.problem;
    assert_eq!(
        (problem.orders.len(), problem.ops.len(), problem.customer(&problem.orders[0])),
        (8, 27, "Harbour Pumps")
    );
    assert_eq!(problem.notes(crate::fixtures::op(problem, "2041 30")).collect::<Vec<_>>(), ["Keyway 8 mm"]);
    assert_eq!(Answers::of(&saved.plant).get(job_list::question::Topic::Basis, "Run Hrs"), Some("total"));
    assert_eq!(Saved::parse(&saved.text().unwrap()), Ok(saved));
}

#[test]
fn a_file_of_format_3_opens_whole() {
    let saved = Saved::parse(&std::fs::read_to_string("tests/data/format-3.ron").unwrap()).unwrap();
    let (outcome, _) = crate::outcome::Outcome::from_saved(saved.result.as_ref().unwrap()).unwrap();
    let problem = &outcome.problem;
    assert_eq!((problem.clock.spell(0), problem.ops.len()), ("2027-03-01 11:30".to_owned(), 8));
    assert_eq!(problem.settled.iter().map(|(_, placed)| placed.times.load).collect::<Vec<_>>(), [50 * 60]);
    assert_eq!([TableId::OrderHistory, TableId::StepHistory].map(|id| saved.plant.table(id).len()), [2, 4]);
    assert_eq!(outcome.repairs.as_deref(), saved.published.as_ref());
}

#[test]
fn a_file_of_format_4_opens_whole() {
    let saved = Saved::parse(&std::fs::read_to_string("tests/data/format-4.ron").unwrap()).unwrap();
    let (outcome, _) = crate::outcome::Outcome::from_saved(saved.result.as_ref().unwrap()).unwrap();
    let records = outcome.front[0].records(&outcome.problem);
    let last = records.iter().find(|record| record.title() == "A, lot 2, step 20").unwrap();
    assert_eq!((last.helpers.len(), outcome.problem.clock.spell(0)), (1, "2027-03-01 09:00".to_owned()));
    assert!(records.iter().any(|record| record.stints.len() == 2));
    assert_eq!(saved.plant.table(TableId::Tools).row(0), ["Jig", "1"]);
}

#[test]
fn a_file_of_format_5_opens_whole() {
    let text = std::fs::read_to_string("tests/data/format-5.ron").unwrap();
    let saved = Saved::parse(&text).unwrap();
    let result = saved.result.as_ref().unwrap();
    let (outcome, _) = crate::outcome::Outcome::from_saved(result).unwrap();
    assert_eq!((outcome.problem.leeway.spread, outcome.problem.leeway.tidying), (0.2, 0.02));
    assert!(outcome.front[result.pick].before_tidying.is_some());
    let astray = text.replace(&format!("tidied: [\n      ({}, ", result.pick), "tidied: [\n      (99, ");
    assert_eq!(Saved::parse(&astray), Err(": The result's list of tidied schedules is out of range.".to_owned()));
}

#[test]
fn the_days_at_vendors_in_a_file_of_format_5_move_out_of_the_setup() {
    use crate::outcome::Outcome;
    use crate::plant::jobs::typed::TypedJob;
    let saved = Saved::parse(&std::fs::read_to_string("tests/data/format-5-vendors.ron").unwrap()).unwrap();
    let past = TypedJob::for_part(&saved.plant, "Cap").unwrap().steps.remove(0);
    let cells = |row: &[crate::plant::Text]| {
        row[2..].iter().filter(|cell| !cell.is_empty()).cloned().collect::<Vec<_>>().join(" ")
    };
    assert_eq!([cells(saved.plant.table(TableId::Routes).row(1)), cells(&past)], ["Plating 3 Acme", "Plating 1 Acme"]);
    let (Outcome { problem, front, .. }, _) = Outcome::from_saved(saved.result.as_ref().unwrap()).unwrap();
    let back = |title| problem.clock.show(front[0].placements[crate::fixtures::op(&problem, title)].times.end);
    // B has left. A is sawn at closing time, and so leaves on Tuesday.
    assert_eq!([back("B 10"), back("A 20")], ["Wed 3 Mar 08:00", "Fri 5 Mar 08:00"]);
    assert!(crate::today::published::as_handed_out(saved.published.as_ref().unwrap()).is_ok());
}

#[test]
fn a_file_of_format_6_opens_whole() {
    let saved = Saved::parse(&std::fs::read_to_string("tests/data/format-6.ron").unwrap()).unwrap();
    let (outcome, _) = crate::outcome::Outcome::from_saved(saved.result.as_ref().unwrap()).unwrap();
    let held: Vec<_> = outcome.problem.held.iter().map(|order| (order.name.as_str(), order.reason.as_str())).collect();
    assert_eq!(
        (outcome.problem.orders.len(), held),
        (3, vec![("B", "On hold"), ("L", "Waiting material"), ("N", "Gesperrt")])
    );
}

#[test]
fn a_file_of_the_current_format_is_written_back_byte_for_byte() {
    let text = read_text(Path::new("tests/data/format-6.ron")).unwrap();
    assert_eq!(Saved::parse(&text).unwrap().text().unwrap(), text);
}

#[test]
fn an_operation_is_stored_as_nine_values_in_a_fixed_order() {
    use crate::plant::record::{Record, Times};

    let line = r#"("A", 10, "Mill", "Ana", 100, 200, 300, 40, 150)"#;
    let file = |line: &str| format!("(format: 2, plant: {{}}, published: Some((plant: {{}}, schedule: [{line}])))");
    let saved = Saved::parse(&file(line)).unwrap();
    let times = Times { start: 100, leaves: 200, end: 300, changeover: 40, load: 150 };
    let record = Record {
        order: "A".into(),
        step: 10,
        machine: Some("Mill".into()),
        worker: Some("Ana".into()),
        times,
        ..Record::default()
    };
    assert_eq!(saved.published.as_ref().unwrap().records, [record]);
    assert!(saved.text().unwrap().contains(&format!("\n      {line},\n")));
    assert!(Saved::parse(&file(&line.replace(", 150", ""))).is_err());
    assert!(Saved::parse(&file(&line.replace(", 150", ", 150, 0"))).is_err());
}

#[test]
fn a_crew_that_format_5_planned_without_its_helpers_becomes_a_note() {
    use crate::plant::schema::col;

    let sheet = "Job,Work centre,Minutes,Crew size\nA,Weld,30,2\n";
    let sheet = crate::files::delimited::parse("list", "list", sheet).unwrap();
    let list = crate::files::job_list::JobList::read(&sheet, &Default::default(), jiff::civil::date(2027, 3, 1));
    let saved = Saved { plant: list.bring_into(&Default::default(), |_| false).plant, ..Saved::default() };
    let crew = |format: &str| {
        let plant = Saved::parse(&saved.text().unwrap().replace("format: 6", format)).unwrap().plant;
        [col::routes::HELPERS, col::routes::NOTE].map(|column| plant.table(TableId::Routes).cell(0, column).to_owned())
    };
    assert_eq!(crew("format: 6"), ["1", ""]);
    assert_eq!(crew("format: 5"), ["", "Crew of 2"]);
}
