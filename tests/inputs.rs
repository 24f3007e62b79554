//! Files as shops bring them, through the command line: job lists, and tables that are easily misread.

use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const START: [&str; 2] = ["--start", "2027-03-01 08:00"];
const ALL_HOURS: [&str; 4] = [START[0], START[1], "--hours", "round the clock"];

#[derive(Debug, PartialEq)]
struct Output {
    stdout: String,
    stderr: String,
}

/// Standard output and error of a command run in `tests/data`, after checking the exit status.
#[track_caller]
fn run(arguments: &[&str], status: i32) -> Output {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data");
    let output = Command::new(env!("CARGO_BIN_EXE_tarpan")).args(arguments).current_dir(data).output().unwrap();
    let stdout = String::from_utf8(output.stdout).unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(status), "{stderr}");
    Output { stdout, stderr }
}

struct Solved {
    /// The one with the least machine time.
    schedule: Value,
    /// Standard error.
    said: String,
}

#[track_caller]
fn solve(input: &str, flags: &[&str]) -> Solved {
    let Output { stdout, stderr: said } = run(&[&["solve", input, "--json", "--iterations", "1"], flags].concat(), 0);
    let result: Value = serde_json::from_str(&stdout).unwrap();
    let front = result["front"].as_array().unwrap().iter();
    let schedule = front.min_by_key(|schedule| schedule["total_workload"].as_f64().unwrap() as u64).unwrap().clone();
    Solved { schedule, said }
}

/// The different values of one field of the operations, sorted.
fn all(schedule: &Value, field: &str) -> Vec<String> {
    let values = schedule["operations"].as_array().unwrap().iter().filter_map(|operation| operation[field].as_str());
    values.map(str::to_owned).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

/// One table of an input in the clean spelling, without its header.
#[track_caller]
fn table(input: &str, name: &str, flags: &[&str]) -> Vec<String> {
    let folder = TempDir::new().unwrap();
    run(&[&["convert", input, folder.path().to_str().unwrap()], flags].concat(), 0);
    let text = std::fs::read_to_string(folder.path().join(format!("{name}.csv"))).unwrap();
    text.lines().skip(1).map(|line| line.trim_end_matches(',').to_owned()).collect()
}

#[test]
fn each_job_list_gives_its_jobs_and_machine_minutes() {
    struct Case {
        file: &'static str,
        flags: &'static [&'static str],
        jobs: usize,
        minutes: f64,
    }
    let lists = [
        Case { file: "hours.csv", flags: &["--run-time", "total"], jobs: 3, minutes: 1_005.0 },
        Case { file: "hours.csv", flags: &["--run-time", "per-piece"], jobs: 3, minutes: 11_655.0 },
        Case { file: "report.csv", flags: &[], jobs: 2, minutes: 885.0 },
        Case { file: "whiteboard.csv", flags: &[], jobs: 3, minutes: 840.0 },
        // 15 of its minutes are at the bench.
        Case { file: "grouped.csv", flags: &[], jobs: 2, minutes: 181.0 },
        Case { file: "german.csv", flags: &[], jobs: 2, minutes: 175.0 },
        // These three are made up after the systems' documentation. Their figures were worked out without Tarpan.
        // 48 of 120 shafts are turned, which is that step's 90 minutes of setup and 360 of its run.
        Case {
            file: "epicor.csv",
            flags: &[
                "--run-time",
                "total",
                "--column",
                "JobHead_ReqDueDate=Due",
                "--planned",
                "JobHead_JobReleased: False",
            ],
            jobs: 5,
            minutes: 7_038.0 - 450.0,
        },
        Case {
            file: "odoo.csv",
            flags: &[
                "--run-time",
                "total",
                "--unit",
                "minutes",
                "--planned",
                "En attente des composants",
                "--column",
                "Durée par unité=Leave out",
                "--answer",
                "look-alike=another",
            ],
            jobs: 5,
            minutes: 4_759.4,
        },
        // 25 of 60 shafts are turned: 75 minutes of setup, and 9.5 each.
        Case {
            file: "sap.txt",
            flags: &["--run-time", "per-piece", "--planned", "EROF"],
            jobs: 5,
            minutes: 6_100.5 - 312.5,
        },
    ];
    for Case { file, flags, jobs, minutes } in lists {
        let Solved { schedule, .. } = solve(&format!("job-lists/{file}"), &[&ALL_HOURS, flags].concat());
        assert_eq!(
            (all(&schedule, "order").len(), schedule["total_workload"].as_f64().unwrap()),
            (jobs, minutes),
            "{file}"
        );
    }
}

#[test]
fn what_a_list_leaves_open_is_an_error_that_names_the_flag() {
    let said = run(&["solve", "job-lists/hours.csv"], 1).stderr;
    assert!(said.contains("Job J100, Saw: 1.5 hours for all 20 pieces, or for each? Settle it with --run-time"));
    assert!(said.contains("the plan needs a start"));
    assert!(
        run(&["solve", "job-lists/report.csv", START[0], START[1]], 1).stderr.contains("--hours \"round the clock\"")
    );
    assert!(
        run(&["check", "job-lists/hours.csv", "--column", "Nope=Order"], 1).stderr.contains("has no column \"Nope\"")
    );
    assert!(run(&["check", "job-lists/hours.csv", "--column", "Job=Boss"], 2).stderr.contains("Lead days"));
    let flags = [&ALL_HOURS[..], &["--run-time", "total", "--column", "setup hrs=Leave out"]].concat();
    assert_eq!(solve("job-lists/hours.csv", &flags).schedule["total_workload"], 840);
}

#[test]
fn a_report_loses_its_repeats_and_closed_job_and_waits_for_its_vendor() {
    let Solved { schedule, said } = solve("job-lists/report.csv", &ALL_HOURS);
    assert_eq!(
        (all(&schedule, "machine"), &schedule["lateness"]),
        (["LATHE", "MILL", "SAW"].map(String::from).to_vec(), &0.into())
    );
    // 1.5 + 9 hours, and then five days.
    assert_eq!(schedule["makespan"], 630 + 5 * 1_440);
    assert!(
        said.contains("3 rows left out, as repeats")
            && said.contains("1 finished (2 h)")
            && said.contains("\"Material\"")
    );
}

#[test]
fn names_keep_their_zeros_and_letters_and_bench_work_needs_no_machine() {
    assert_eq!(
        table("job-lists/german.csv", "orders", &START),
        ["000417,Welle,10,,2027-03-19", "000418,Flansch,4,,2027-03-22"]
    );
    assert_eq!(table("job-lists/german.csv", "equipment", &START), ["Säge,Säge", "Drehbank,Drehbank"]);
    assert_eq!(table("job-lists/grouped.csv", "routes", &START)[2], "Cover,10,Turn,,15,,,,,,2,\"Lathe 1, Lathe 2\"");
    assert_eq!(table("job-lists/grouped.csv", "equipment", &START)[2], "Deburr,No machine");
}

#[test]
fn a_saved_plant_takes_the_next_list_without_being_asked_again() {
    let folder = TempDir::new().unwrap();
    let paths = ["shop.ron", "shop.xlsx", "tables", "tuesday.csv", "plan.pdf"].map(|name| folder.path().join(name));
    let [saved, book, tables, tuesday, pdf] = paths.each_ref().map(|path| path.to_str().unwrap());
    let set_up =
        ["--run-time", "total", "--hours", "Mon-Fri 08:00-16:00", "--machines", "Saw=2", "--save", saved, "--pdf", pdf];
    assert!(!solve("job-lists/hours.csv", &[&START[..], &set_up].concat()).said.contains("round the clock"));
    assert!(std::fs::read(pdf).unwrap().starts_with(b"%PDF"));
    let list = "Job,Part,Op,Work Center,Qty,Setup Hrs,Run Hrs,Due Date\nJ100,Bracket,20,Mill,20,1,9,2027-03-05\nJ7,Pin,10,Saw,2,0,1,2027-03-09\nJ8,Pin,10,Saw,2,0,1,2027-03-09\n";
    std::fs::write(tuesday, list).unwrap();
    for copy in [book, tables] {
        run(&["convert", saved, copy], 0);
    }
    for plant in [saved, book, tables] {
        let Solved { schedule, said } = solve(plant, &["--jobs", tuesday, "--start", "2027-03-02 08:00"]);
        assert!(
            said.contains(if plant == saved {
                "2 new jobs, 1 changed, 2 delivered"
            } else {
                "2 new jobs, 1 changed, 2 no longer listed"
            }),
            "{said}"
        );
        // Only the plant file has the schedule by which they were begun.
        assert_eq!(said.contains("says otherwise): Mon 1 Mar 16:00; 5 × Shaft"), plant == saved, "{said}");
        // Ten hours on the mill are one day and two hours.
        assert_eq!(
            (all(&schedule, "order"), &schedule["makespan"]),
            (["J100", "J7", "J8"].map(String::from).to_vec(), &(1_440 + 120).into())
        );
    }
    assert!(run(&["solve", saved, "--jobs", tuesday, "--csv", tuesday], 1).stderr.contains("would overwrite"));
}

#[test]
fn a_repair_takes_a_lists_progress_as_true_at_its_moment() {
    let folder = TempDir::new().unwrap();
    let paths = ["shop.ron", "jobs.csv"].map(|name| folder.path().join(name));
    let [saved, jobs] = paths.each_ref().map(|path| path.to_str().unwrap());
    let write = |rows: &str| std::fs::write(jobs, format!("Job,Op,Process,Qty,Min each,Qty Done\n{rows}")).unwrap();
    write("A,10,Saw,4,30,0\nA,20,Mill,4,60,0\n");
    solve(jobs, &[&ALL_HOURS[..], &["--save", saved]].concat());
    write("A,10,Saw,4,30,4\nA,20,Mill,4,60,1\n");
    let flags = ["--jobs", jobs, "--now", "2027-03-01 13:00", "--json", "--iterations", "1"];
    let Output { stdout, stderr } = run(&[&["replan", saved, saved], &flags[..]].concat(), 0);
    assert!(stderr.contains("step 10 is finished (4 of 4); step 20: 1 of 4 done"), "{stderr}");
    // Three pieces are left at 13:00, five hours after the start.
    assert_eq!(serde_json::from_str::<Value>(&stdout).unwrap()["front"][0]["makespan"], 300 + 180);
}

#[test]
fn a_cell_without_a_value_is_an_error_that_names_it() {
    for (file, cells) in [
        ("uncached", ["times, cell B2", "orders, cell C2", "orders, cell D2"]),
        ("errname", ["equipment, cell B2", "routes, cell F2", "orders, cell A2"]),
    ] {
        let said = run(&["check", &format!("misread/{file}.xlsx")], 1).stderr;
        assert!(cells.iter().all(|cell| said.contains(cell)), "{said}");
    }
}

#[test]
fn comments_and_iso_times_change_nothing() {
    for name in ["orders", "plan", "shifts"] {
        for file in ["misread/comment.ods", "misread/iso.xlsx"] {
            assert_eq!(table(file, name, &[]), table("misread/clean.xlsx", name, &[]), "{file}");
        }
    }
}

#[test]
fn cells_are_read_as_they_are_shown() {
    assert_eq!(table("misread/hmerge.xlsx", "times", &[]), ["Mill,,5,5"]);
    assert_eq!(table("misread/zeros.xlsx", "orders", &[])[0], "000123,P,10,,2027-03-01");
    assert_eq!(table("misread/unitfmt.xlsx", "routes", &[]), ["P,10,Mill,1,90"]);
    assert_eq!(table("misread/pctfactor.xlsx", "routes", &[]), ["P,10,Mill,1.5"]);
}

#[test]
fn offsets_and_hidden_cells_are_pointed_out() {
    assert_eq!(run(&["check", "misread/clean.xlsx"], 0).stderr, "");
    assert!(run(&["check", "misread/tzoff.xlsx"], 0).stderr.contains("the plan has no time zone"));
    let said = run(&["check", "misread/hidden.xlsx"], 0).stderr;
    assert!(said.contains("but read: column C") && said.contains("but read: row 3"));
}

#[test]
fn a_stated_encoding_counts_even_where_the_bytes_pass_for_utf8() {
    assert_eq!(table("misread/gbk", "equipment", &["--encoding", "gbk"]), ["铣,M1", "磨,M2"]);
}

#[test]
fn times_are_found_under_any_heading_and_are_no_workers() {
    let Solved { schedule, .. } = solve("misread/times-headed-hours", &[]);
    assert!(schedule["makespan"] == 60 && all(&schedule, "worker").is_empty());
    assert!(
        run(&["check", "misread/times-headed-setup"], 1).stderr.contains("\"Setup\" is a setup time, not a worker")
    );
    assert_eq!(solve("misread/time-on-route", &[]).schedule["makespan"], 50);
}

#[test]
fn machines_in_brackets_are_several() {
    assert_eq!(table("misread/brackets", "equipment", &[]), ["A,\"4, 5\"", "B,\"4, 6\""]);
}

#[test]
fn a_door_that_must_dry_is_late() {
    // Painted by 07:40 on Monday, dry two days later, and due at the end of Monday.
    assert_eq!(solve("misread/last-wait", &[]).schedule["lateness"], 100 + 2_880 - 18 * 60);
}

#[test]
fn names_in_any_script_are_printed() {
    let folder = TempDir::new().unwrap();
    let pdf = folder.path().join("lists.pdf");
    assert_eq!(all(&solve("misread/scripts", &["--pdf", pdf.to_str().unwrap()]).schedule, "worker").len(), 12);
    assert!(std::fs::read(pdf).unwrap().starts_with(b"%PDF"));
}
