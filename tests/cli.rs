//! The commands, as a script would call them.

use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const SIGN_SHOP: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/sample_plants/sign-shop.ron");
const SMALL: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/small.fjsw");

fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tarpan"));
    command
        .args(arguments)
        .current_dir(folder)
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .env_remove("WAYLAND_SOCKET");
    command
}

#[derive(Debug, PartialEq)]
struct Output {
    stdout: String,
    stderr: String,
}

/// Standard output and error, after checking the exit status.
#[track_caller]
fn run(folder: &TempDir, arguments: &[&str], status: i32) -> Output {
    let std::process::Output { status: actual, stdout, stderr } = command(folder.path(), arguments).output().unwrap();
    let stdout = String::from_utf8(stdout).unwrap();
    let stderr = String::from_utf8(stderr).unwrap();
    assert_eq!(actual.code(), Some(status), "{stderr}");
    Output { stdout, stderr }
}

#[track_caller]
fn json(folder: &TempDir, arguments: &[&str]) -> Value {
    serde_json::from_str(&run(folder, &[arguments, &["--json", "--iterations", "2"]].concat(), 0).stdout).unwrap()
}

fn keys(value: &Value) -> Vec<&str> {
    let mut keys: Vec<&str> = value.as_object().unwrap().keys().map(String::as_str).collect();
    keys.sort_unstable();
    keys
}

fn edit(path: &Path, from: &str, to: &str) {
    let text = std::fs::read_to_string(path).unwrap();
    assert!(text.contains(from));
    std::fs::write(path, text.replacen(from, to, 1)).unwrap();
}

#[test]
fn the_json_has_the_promised_names() {
    let folder = TempDir::new().unwrap();
    let result = json(&folder, &["solve", SIGN_SHOP, "--algorithm", "iwho", "--seed", "7"]);
    assert_eq!(
        keys(&result),
        [
            "algorithm",
            "front",
            "held",
            "iterations",
            "lower_bounds",
            "pick",
            "seconds",
            "seed",
            "short",
            "still_improving"
        ]
    );
    assert_eq!(result["iterations"], 2);
    assert_eq!((&result["algorithm"], &result["seed"]), (&"iwho".into(), &7.into()));
    assert_eq!(
        keys(&result["front"][0]),
        ["late_orders", "lateness", "makespan", "max_workload", "operations", "total_workload"]
    );
    let operations = result["front"][0]["operations"].as_array().unwrap();
    assert_eq!(keys(&operations[0]), ["end", "machine", "order", "start", "step", "worker"]);
    assert_eq!(operations.iter().filter(|operation| operation["machine"].is_null()).count(), 3);

    let advice = json(&folder, &["advise", SIGN_SHOP]);
    assert_eq!(keys(&advice), ["absence", "baseline", "bottleneck", "skills_missing", "skills_tried", "training"]);
    assert_eq!(keys(&advice["absence"][0]), ["lateness_added", "makespan_added", "uncovered", "worker"]);
}

#[test]
fn what_solve_writes_check_reads() {
    let folder = TempDir::new().unwrap();
    let table = run(
        &folder,
        &[
            "solve",
            SIGN_SHOP,
            "--iterations",
            "2",
            "--csv",
            "s.csv",
            "--xlsx",
            "s.xlsx",
            "--pdf",
            "s.pdf",
            "--separator",
            "semicolon",
        ],
        0,
    )
    .stdout;
    assert!(table.contains("makespan  max_workload  total_workload  lateness") && folder.path().join("s.pdf").exists());
    for file in ["s.csv", "s.xlsx"] {
        assert!(run(&folder, &["check", SIGN_SHOP, file], 0).stdout.contains("The schedule is valid"));
    }
    edit(&folder.path().join("s.csv"), "2027-03-01 08:00", "2027-03-01 07:00");
    assert!(run(&folder, &["check", SIGN_SHOP, "s.csv"], 1).stderr.contains("s.csv, row 2: "));
}

#[test]
fn a_published_schedule_is_replanned_for_changed_tables() {
    let folder = TempDir::new().unwrap();
    run(&folder, &["solve", SIGN_SHOP, "--iterations", "2", "--save", "day.ron"], 0);
    run(&folder, &["convert", "day.ron", "tables"], 0);
    let unchanged = json(&folder, &["replan", "day.ron", "tables", "--now", "2027-03-01 10:00"]);
    assert!(unchanged["front"].as_array().unwrap().iter().any(|schedule| schedule["changed"] == 0));
    edit(&folder.path().join("tables/absences.csv"), "Apprentice,2027-03-01 14:00", "Fitter,2027-03-01 10:00");
    run(
        &folder,
        &[
            "replan",
            "day.ron",
            "tables",
            "--now",
            "120",
            "--iterations",
            "2",
            "--slips",
            "slips.pdf",
            "--save",
            "new.ron",
            "--csv",
            "new.csv",
        ],
        0,
    );
    assert!(
        folder.path().join("slips.pdf").exists()
            && run(&folder, &["check", "new.ron", "new.csv"], 0).stdout.contains("The schedule is valid")
    );
    assert!(
        run(&folder, &["replan", SIGN_SHOP, "tables", "--now", "0"], 1).stderr.contains("It has no published schedule")
    );
}

#[test]
fn a_replan_lists_the_past_and_solve_never_plans_it_again() {
    let folder = TempDir::new().unwrap();
    run(&folder, &["solve", SIGN_SHOP, "--iterations", "2", "--save", "day.ron"], 0);
    let starts = |schedule: &Value| -> Vec<f64> {
        let operations = schedule["operations"].as_array().unwrap();
        operations.iter().map(|operation| operation["start"].as_f64().unwrap()).collect()
    };
    let unchanged = |arguments: &[&str]| {
        let result = json(&folder, &[&["replan", "--pick", "changed"], arguments].concat());
        result["front"].as_array().unwrap().iter().find(|schedule| schedule["changed"] == 0).unwrap().clone()
    };
    let first = unchanged(&["day.ron", SIGN_SHOP, "--now", "120", "--save", "ten.ron"]);
    assert_eq!((starts(&first).len(), starts(&first)[0], first["moved"].as_u64()), (14, 0.0, Some(0)));
    for input in [SIGN_SHOP, "ten.ron"] {
        assert_eq!(unchanged(&["ten.ron", input, "--now", "200"]), first);
    }
    let again = starts(&json(&folder, &["solve", "ten.ron"])["front"][0]);
    assert!(again.len() < 14 && again.iter().all(|&start| start >= 120.0), "{again:?}");
    let refusal = run(&folder, &["replan", "ten.ron", SIGN_SHOP, "--now", "60"], 1).stderr;
    assert!(refusal.contains("Progress is already recorded until 2027-03-01 10:00"));
}

#[test]
fn setters_and_loads_are_in_the_json_and_survive_the_exports_and_a_replan() {
    for (sample, key) in [("cnc-shop", "setter"), ("sheet-metal-shop", "load")] {
        let (folder, plant) =
            (TempDir::new().unwrap(), format!("{}/sample_plants/{sample}.ron", env!("CARGO_MANIFEST_DIR")));
        let search = ["--population", "8", "--algorithm", "nsga2"];
        let result =
            json(&folder, &[&["solve", &plant, "--csv", "plan.csv", "--save", "day.ron"][..], &search].concat());
        let first = &result["front"][result["pick"].as_u64().unwrap() as usize];
        let with_the_key = |schedule: &Value| {
            let operations = schedule["operations"].as_array().unwrap().iter().filter(|own| own.get(key).is_some());
            let mut outlines: Vec<String> = operations
                .map(|own| {
                    ["order", "step", "start", "setter", "run_start", "end"].map(|name| own[name].to_string()).join(" ")
                })
                .collect();
            outlines.sort();
            (outlines, schedule["total_workload"].clone())
        };
        assert!(with_the_key(first).0.len() > 20);
        run(&folder, &["check", &plant, "plan.csv"], 0);
        for now in ["2027-03-01 10:07", "2027-03-02 14:20"] {
            let again = json(&folder, &[&["replan", "day.ron", &plant, "--now", now][..], &search].concat());
            assert_eq!(with_the_key(&again["front"][again["pick"].as_u64().unwrap() as usize]), with_the_key(first));
        }
    }
}

#[test]
fn bad_input_is_1_and_wrong_usage_is_2() {
    let folder = TempDir::new().unwrap();
    run(&folder, &["convert", SIGN_SHOP, "tables"], 0);
    assert!(
        run(&folder, &["solve", "tables", "--csv", "tables/orders.csv"], 1)
            .stderr
            .contains("This would overwrite the plant")
    );
    edit(&folder.path().join("tables/orders.csv"), "2027-03-01 12:00", "03/04/2027");
    assert!(
        run(&folder, &["convert", "tables", "out.ron"], 1).stderr.contains("--dates day-first")
            && !folder.path().join("out.ron").exists()
    );
    run(&folder, &["convert", "tables", "out.ron", "--dates", "day-first"], 0);
    assert_eq!(
        run(&folder, &["solve", "nothing.ron"], 1),
        Output { stdout: String::new(), stderr: "error: nothing.ron: There is no such file or folder.\n".to_owned() }
    );
    for flags in
        [["--time", "-1"], ["--time", "NaN"], ["--population", "1"], ["--algorithm", "magic"], ["--threads", "0"]]
    {
        run(&folder, &[&["solve", SIGN_SHOP], &flags[..]].concat(), 2);
    }
}

#[test]
fn bench_generates_compares_and_tunes() {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("plain.fjs"), "1 4\n2 2 1 10 2 20 1 4 30\n").unwrap();
    run(&folder, &["bench", "generate", "plain.fjs", "--out", "made"], 0);
    let made = std::fs::read_to_string(folder.path().join("made/plain.fjsw")).unwrap();
    let numbers: Vec<u32> = made.split_whitespace().map(|word| word.parse().unwrap()).collect();
    // Table 2 gives a shop of four machines three workers, of whom 1 and 3 run the first.
    assert_eq!((&numbers[..8], numbers[9]), (&[1, 4, 3, 2, 2, 1, 2, 1][..], 3));
    assert!([numbers[8], numbers[10]].iter().all(|time| (10..=18).contains(time)));
    let table = run(&folder, &["bench", "table", "made", SMALL, "--runs", "2", "--iterations", "3"], 0).stdout;
    assert!(table.lines().count() == 7 && table.contains("Hypervolume %"));
    let grid = run(
        &folder,
        &["bench", "grid", "made", SMALL, "--runs", "1", "--populations", "4,8", "--iterations", "1,2"],
        0,
    )
    .stdout;
    assert!(grid.contains("Interaction") && grid.contains("Tukey"));
}

#[cfg(target_os = "linux")]
#[test]
fn without_a_display_it_points_to_solve() {
    assert!(run(&TempDir::new().unwrap(), &[], 1).stderr.contains("`tarpan solve INPUT`"));
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_still_writes_the_best_so_far() {
    let folder = TempDir::new().unwrap();
    let mut child = command(folder.path(), &["solve", SIGN_SHOP, "--time", "3600", "--csv", "s.csv"])
        .stdout(std::process::Stdio::null())
        .spawn()
        .unwrap();
    // The handler is in place once the search has started its threads.
    while std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count() < 3 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    assert!(child.wait().unwrap().success());
    run(&folder, &["check", SIGN_SHOP, "s.csv"], 0);
}

#[test]
fn lots_helpers_and_stints_are_in_the_json_and_survive_the_exports() {
    const STEEL_SHOP: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/sample_plants/steel-shop.ron");
    let folder = TempDir::new().unwrap();
    let exports = ["--csv", "plan.csv", "--xlsx", "plan.xlsx", "--pick", "makespan", "--algorithm", "nsga2"];
    let result = json(&folder, &[&["solve", STEEL_SHOP][..], &exports].concat());
    let operations = result["front"][0]["operations"].as_array().unwrap();
    let with = |key: &str| operations.iter().filter(|operation| operation.get(key).is_some()).collect::<Vec<_>>();
    assert_eq!((with("lot").len(), with("helpers").len()), (19, 7));
    let relay = with("stints")[0];
    assert_eq!(keys(&relay["stints"][0]), ["end", "start", "worker"]);
    assert_eq!((&relay["stints"][0]["worker"], &relay["stints"][0]["start"]), (&relay["worker"], &relay["start"]));
    for export in ["plan.csv", "plan.xlsx"] {
        run(&folder, &["check", STEEL_SHOP, export], 0);
    }
}

#[test]
fn with_a_spread_the_pick_alone_has_the_chances() {
    let folder = TempDir::new().unwrap();
    let result = json(&folder, &["solve", SIGN_SHOP, "--spread", "20"]);
    let pick = result["pick"].as_u64().unwrap() as usize;
    for (index, schedule) in result["front"].as_array().unwrap().iter().enumerate() {
        assert_eq!(schedule.get("orders").is_some(), index == pick);
    }
    let order = &result["front"][pick]["orders"][0];
    assert!(keys(order) == ["on_time", "order"] && (0.0..=1.0).contains(&order["on_time"].as_f64().unwrap()));
    assert_eq!(
        json(&folder, &["solve", SIGN_SHOP, "--spread", "0"])["front"],
        json(&folder, &["solve", SIGN_SHOP])["front"]
    );
    assert!(run(&folder, &["solve", SIGN_SHOP, "--spread", "lots"], 2).stderr.contains("--spread"));
}

#[test]
fn a_date_is_promised_and_the_order_saved_with_its_schedule() {
    let folder = TempDir::new().unwrap();
    let ask = ["promise", "plan.ron", "--product", "banner", "--quantity", "40"];
    let unplanned = run(&folder, &["promise", SIGN_SHOP, "--product", "Banner"], 1);
    assert!(unplanned.stderr.contains("It has no schedule."));
    json(&folder, &["solve", SIGN_SHOP, "--save", "plan.ron"]);
    let answer = json(&folder, &ask);
    assert_eq!(keys(&answer), ["made_later", "ready", "soonest"]);
    assert!(answer["soonest"].as_f64() <= answer["ready"].as_f64());
    let varying = json(&folder, &[&ask[..], &["--spread", "20"]].concat());
    assert!(varying["safe"].as_f64() > varying["ready"].as_f64());

    json(&folder, &[&ask[..], &["--save", "more.ron", "--order", "Q-7"]].concat());
    let again = run(&folder, &["promise", "more.ron", "--product", "Banner", "--save", "x.ron", "--order", "Q-7"], 1);
    assert!(again.stderr.contains("There is an order \"Q-7\" already."));
    assert!(
        run(&folder, &["promise", "plan.ron", "--product", "Baner"], 1).stderr.contains("Did you mean \"Banner\"?")
    );
    run(&folder, &["promise", "plan.ron", "--product", "Banner", "--quantity", "0"], 2);
}

#[test]
fn advice_has_remedies_where_orders_are_late() {
    let folder = TempDir::new().unwrap();
    run(&folder, &["convert", SIGN_SHOP, "tables"], 0);
    edit(&folder.path().join("tables/orders.csv"), "2027-03-01 12:00", "2027-03-01 09:00");
    let advice = json(&folder, &["advise", "tables"]);
    assert_eq!(
        keys(&advice["remedies"][0]),
        ["action", "extra_minutes", "kind", "lateness_saved", "orders_made_late", "orders_saved"]
    );
    assert!(advice["still_late"].is_array());

    let baseline = |goal| json(&folder, &["advise", "tables", "--goal", goal])["baseline"].clone();
    let (soonest, least_late) = (baseline("makespan"), baseline("lateness"));
    assert!(soonest["makespan"].as_f64() < least_late["makespan"].as_f64());
    assert!(soonest["lateness"].as_f64() > least_late["lateness"].as_f64());
}

#[test]
fn solving_a_saved_plant_again_keeps_its_front() {
    let folder = TempDir::new().unwrap();
    let soonest = |result: &Value| result["front"][0]["makespan"].as_f64().unwrap();
    let first = json(&folder, &["solve", SIGN_SHOP, "--save", "saved.ron"]);
    let hasty = |input| {
        let printed = run(&folder, &["solve", input, "--time", "0.001", "--json"], 0).stdout;
        serde_json::from_str::<Value>(&printed).unwrap()
    };
    assert!(soonest(&hasty("saved.ron")) <= soonest(&first));
    assert!(hasty("saved.ron")["front"].as_array().unwrap().len() > 1);
}
