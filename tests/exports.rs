//! Each kind of export in `tests/data/exports` gives the figures in `expected.csv`, or stops and names a flag.

use std::path::Path;
use std::process::Command;

use serde::Deserialize;
use serde_json::Value;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/exports");

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Expected {
    file: String,
    flags: String,
    /// A figure or a range, as is the makespan.
    minutes: String,
    #[serde(rename = "Machines in turn")]
    machines: String,
    makespan: String,
    /// Whether the command must, may or must not stop.
    stop: String,
}

/// The JSON of a plan, or the messages of a command that has stopped.
fn solve(file: &str, flags: &[String]) -> Result<Value, String> {
    let output = Command::new(env!("CARGO_BIN_EXE_tarpan"))
        .args(["solve", file, "--json", "--iterations", "2"])
        .args(["--start", "2027-03-01 08:00", "--hours", "Mon-Fri 08:00-16:00"])
        .args(flags)
        .current_dir(FOLDER)
        .output()
        .unwrap();
    match output.status.code() {
        Some(0) => Ok(serde_json::from_slice(&output.stdout).unwrap()),
        Some(1) => Err(String::from_utf8(output.stderr).unwrap()),
        _ => panic!("{file}: {output:?}"),
    }
}

/// As a shell parts them.
fn words(flags: &str) -> Vec<String> {
    let mut words = Vec::new();
    for (index, part) in flags.split('"').enumerate() {
        match index % 2 {
            0 => words.extend(part.split_whitespace().map(str::to_owned)),
            _ => words.push(part.to_owned()),
        }
    }
    words
}

/// Takes the suggested answer to each question.
fn answered(file: &str, flags: &str) -> Value {
    let mut flags = words(flags);
    for _ in 0..4 {
        match solve(file, &flags) {
            Ok(plan) => return plan,
            Err(said) => {
                let suggestions = said.split("Settle it with ").skip(1);
                flags.extend(suggestions.flat_map(|rest| words(rest.split(" (suggested)").next().unwrap())));
            }
        }
    }
    panic!("{file}: {}", solve(file, &flags).unwrap_err())
}

/// The schedule that has the least of an objective.
fn best<'a>(plan: &'a Value, objective: &str) -> &'a Value {
    let figure = |schedule: &Value| schedule[objective].as_f64().unwrap();
    plan["front"].as_array().unwrap().iter().min_by(|a, b| figure(a).total_cmp(&figure(b))).unwrap()
}

/// One field of a schedule's operations, by start.
fn in_turn<'a>(schedule: &'a Value, field: &str, order: Option<&str>) -> Vec<&'a str> {
    let mut operations: Vec<&Value> = schedule["operations"].as_array().unwrap().iter().collect();
    operations.retain(|operation| order.is_none_or(|order| operation["order"] == order));
    operations.sort_by_key(|operation| operation["start"].as_f64().unwrap() as i64);
    operations.iter().filter_map(|operation| operation[field].as_str()).collect()
}

fn is_within(figure: &Value, range: &str) -> bool {
    let (least, most) = range.split_once('-').unwrap_or((range, range));
    range.is_empty() || (least.parse().unwrap()..=most.parse().unwrap()).contains(&figure.as_f64().unwrap())
}

#[test]
fn each_export_is_read_rightly_or_stops() {
    let mut table = csv::Reader::from_path(Path::new(FOLDER).join("expected.csv")).unwrap();
    let rows: Vec<Expected> = table.deserialize().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 26);
    for Expected { file, flags, minutes, machines, makespan, stop } in rows {
        let plan = match (stop.as_str(), solve(&file, &words(&flags))) {
            ("must", Err(said)) => {
                assert!(said.contains(" --"), "{file} names no flag: {said}");
                continue;
            }
            ("may", Err(_)) => answered(&file, &flags),
            ("may" | "no", Ok(plan)) => plan,
            (_, result) => panic!("{file}: {result:?}"),
        };
        for (objective, range) in [("total_workload", minutes), ("makespan", makespan)] {
            let figure = &best(&plan, objective)[objective];
            assert!(is_within(figure, &range), "{file}: {objective} is {figure}, not {range}");
        }
        let schedule = best(&plan, "makespan");
        let first = in_turn(schedule, "order", None).into_iter().min();
        let own = in_turn(schedule, "machine", first);
        assert!(own.join(" ").ends_with(&machines), "{file}: {own:?}");
    }
}

#[test]
fn held_jobs_are_listed_and_closed_ones_are_not() {
    let plan = answered("statuses.csv", "");
    let mut planned = in_turn(best(&plan, "makespan"), "order", None);
    planned.sort_unstable();
    let held: Vec<&Value> = plan["held"].as_array().unwrap().iter().map(|held| &held["order"]).collect();
    assert_eq!(planned, ["A", "G", "H"]);
    assert_eq!(held, ["B", "L", "N"]);
}

#[test]
fn a_rush_job_goes_first() {
    assert_eq!(in_turn(best(&solve("priority.csv", &[]).unwrap(), "lateness"), "order", None), ["B", "A"]);
}

#[test]
fn two_files_are_one_list_as_a_folder_or_by_flag() {
    for (input, flags) in [("two-files", ""), ("two-files/tasks.csv", "--with two-files/speeds.csv")] {
        let plan = answered(input, &format!("{flags} --unit minutes"));
        assert_eq!(best(&plan, "total_workload")["total_workload"], 210);
    }
}
