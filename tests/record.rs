//! The cases in `tests/data/record`: what `replan` makes of the past.

use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

const DAY: f64 = 1_440.0;

fn tarpan(arguments: &[&str]) -> Output {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/record");
    Command::new(env!("CARGO_BIN_EXE_tarpan")).args(arguments).current_dir(data).output().unwrap()
}

/// A plant file that is replanned again and again.
struct Saved {
    path: String,
    _folder: TempDir,
}

impl Saved {
    fn of(input: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let saved = Self { path: folder.path().join("a.ron").display().to_string(), _folder: folder };
        let of_a_list = ["--start", "2027-03-01 08:00", "--hours", "Mon-Fri 08:00-16:00"];
        let flags: &[&str] = if input.ends_with(".csv") { &of_a_list } else { &[] };
        saved.run(&[&["solve", input], flags].concat());
        saved
    }

    /// The operations of the pick.
    #[track_caller]
    fn run(&self, arguments: &[&str]) -> Vec<Value> {
        let output = tarpan(&[arguments, &["--iterations", "1", "--json", "--save", &self.path]].concat());
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let result: Value = serde_json::from_slice(&output.stdout).unwrap();
        result["front"][result["pick"].as_u64().unwrap() as usize]["operations"].as_array().unwrap().clone()
    }

    #[track_caller]
    fn replan(&self, now: &str, flags: &[&str]) -> Vec<Value> {
        self.run(&[&["replan", &self.path, &self.path, "--now", now], flags].concat())
    }
}

/// Start and end of a step of order A, in minutes.
fn span(operations: &[Value], step: u64) -> (f64, f64) {
    let operation = operations.iter().find(|operation| operation["order"] == "A" && operation["step"] == step).unwrap();
    (operation["start"].as_f64().unwrap(), operation["end"].as_f64().unwrap())
}

#[test]
fn a_repair_whose_batches_are_still_drying_is_saved_as_the_published_schedule() {
    let saved = Saved::of("empty-publish");
    let planned = span(&saved.replan("2027-03-01 08:50", &["--ended", "A/10=2027-03-01 09:40"]), 20);
    // 16:20, when the first piece is dry, is 620 minutes after the start.
    assert!(planned.0 >= 620.0);
    assert_eq!(span(&saved.replan("2027-03-03 08:00", &[]), 20), planned);
}

#[test]
fn a_step_that_ends_after_hours_has_its_wait_from_then() {
    let saved = Saved::of("ended");
    let operations = saved.replan("2027-03-01 16:00", &["--ended", "A/10=2027-03-01 17:00"]);
    assert_eq!((span(&operations, 10).1, span(&operations, 20).0), (540.0, 540.0 + 1_080.0));
    let next_morning = saved.replan("2027-03-02 08:00", &[]);
    assert_eq!((span(&next_morning, 10).1, span(&next_morning, 20).0), (540.0, 540.0 + 1_080.0));
}

#[test]
fn what_a_list_shows_as_open_or_at_nought_is_still_to_do() {
    for list in ["zero-done.csv", "not-started.csv"] {
        let operations = Saved::of(list).replan("2027-03-02 08:00", &["--jobs", list]);
        assert!(operations.len() == 3 && operations.iter().all(|operation| operation["start"].as_f64() >= Some(DAY)));
    }
}

#[test]
fn the_day_on_which_parts_are_back_does_not_move() {
    let saved = Saved::of("at-vendor.csv");
    for day in ["02", "03", "04", "05", "08"] {
        let operations = saved.replan(&format!("2027-03-{day} 08:00"), &["--jobs", "at-vendor.csv"]);
        // Five days from Monday is Saturday, when the shop is closed.
        assert_eq!((span(&operations, 10).1 / DAY).floor(), 7.0, "on the {day}");
    }
}

#[test]
fn a_step_that_nobody_has_an_unbroken_stretch_for_is_refused_in_consistent_words() {
    let said = String::from_utf8(tarpan(&["solve", "pause-message"]).stderr).unwrap();
    assert!(said.contains("M2 and Wb come nearest, and need 7 h 35 min where they have 7 h 30 min"), "{said}");
}

#[test]
fn pins_that_can_be_kept_are_not_blamed_after_a_short_search() {
    assert!(tarpan(&["solve", "pins-55", "--iterations", "1"]).status.success());
}
