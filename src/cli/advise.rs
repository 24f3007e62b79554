//! `advise`.

use std::path::Path;
use std::time::Instant;

use rust_decimal::prelude::ToPrimitive;
use serde_json::json;

use super::console::{self, Bar};
use super::solve::after_loading;
use super::{Failure, input};
use crate::export::json::Minutes;
use crate::plant::clock::{Seconds, grouped};
use crate::problem::Objective::{Lateness, Makespan};
use crate::search::Settings;
use crate::whatif::advice::{self, Advice, Request};
use crate::whatif::remedies::Remedy;

pub(super) fn advise(
    path: &Path,
    settings: &Settings,
    margin: u32,
    as_json: bool,
    flags: &super::args::ReadingFlags,
) -> Result<(), Failure> {
    let started = Instant::now();
    let stop = console::stop_on_interrupt();
    let (reading, problem) = input::load(path, flags)?;
    let settings = after_loading(settings, settings.time, started);
    let bar = Bar::new();
    let request = Request { problem: &problem, settings: &settings, margin, own: None };
    let advice = advice::advise(&request, &stop, &|done| bar.show(done, String::new()), &|_| {});
    drop(bar);
    let advice = advice.map_err(|findings| input::failure(&reading, &findings))?;
    console::print(&if as_json { to_json(&advice) } else { to_text(&advice) })
}

fn to_json(advice: &Advice) -> String {
    let baseline = advice.baseline.problem.reported(advice.baseline.figures());
    let training = advice.training.iter().map(|option| {
        json!({
            "worker": option.lesson.worker,
            "process": option.lesson.process,
            "minutes": option.lesson.minutes().to_f64(),
            "machines": option.lesson.permissions,
            "makespan_saved": Minutes(option.makespan_saved),
            "lateness_saved": Minutes(option.lateness_saved),
        })
    });
    let absence = advice.absence.iter().map(|risk| {
        json!({
            "worker": risk.worker,
            "uncovered": risk.uncovered,
            "makespan_added": risk.cost.map(|cost| Minutes(cost.makespan)),
            "lateness_added": risk.cost.map(|cost| Minutes(cost.lateness)),
        })
    });
    let mut all = json!({
        "baseline": { "makespan": Minutes(baseline[Makespan]), "lateness": Minutes(baseline[Lateness]) },
        "training": training.collect::<Vec<_>>(),
        "skills_missing": advice.missing,
        "skills_tried": advice.tried,
        "absence": absence.collect::<Vec<_>>(),
        "bottleneck": advice.bottleneck,
    });
    if !advice.baseline.late_names().is_empty() {
        all["remedies"] = advice.remedies.iter().map(remedy_as_json).collect();
        let ready = |time| Minutes(advice.baseline.problem.clock.since_start(time));
        let still_late = advice.still_late.iter().map(|late| {
            json!({
                "order": late.order,
                "ready": ready(late.ready),
                "soonest": ready(late.with_remedy.map_or(late.ready, |(_, sooner)| sooner)),
                "remedy": late.with_remedy.map(|(index, _)| index),
            })
        });
        all["still_late"] = still_late.collect();
    }
    all.to_string()
}

fn remedy_as_json(remedy: &Remedy) -> serde_json::Value {
    json!({
        "action": remedy.attempt.action,
        "kind": remedy.attempt.kind.key(),
        "extra_minutes": Minutes(remedy.attempt.extra),
        "orders_saved": remedy.orders_saved,
        "orders_made_late": remedy.orders_lost,
        "lateness_saved": Minutes(remedy.lateness_saved),
    })
}

fn remedies_as_text(advice: &Advice) -> String {
    let mut rows = vec![["Remedy", "Costs", "Orders", "Lateness saved"].map(str::to_owned).to_vec()];
    for (number, remedy) in (1..).zip(&advice.remedies) {
        let saved = grouped(remedy.lateness_saved as f64 / 60.0);
        rows.push(vec![
            format!("{number}. {}", remedy.attempt.action),
            remedy.attempt.cost_in_words(),
            remedy.orders_in_words().join(", but "),
            saved,
        ]);
    }
    let mut parts = Vec::new();
    if !advice.remedies.is_empty() {
        parts.push(console::table(&rows, 3));
    }
    if !advice.still_late.is_empty() {
        let dates: Vec<String> = advice.still_late.iter().map(|late| late.sentence(&advice.baseline.problem)).collect();
        parts.push(format!("Nothing that was tried puts these on time:\n{}", dates.join("\n")));
    }
    parts.join("\n\n")
}

fn to_text(advice: &Advice) -> String {
    let minutes = |time: Seconds| grouped(time as f64 / 60.0);
    let header = |words: &[&str]| vec![words.iter().map(|word| (*word).to_owned()).collect::<Vec<_>>()];
    let mut training = header(&["Worker", "Process", "Minutes a piece", "Makespan saved", "Lateness saved", ""]);
    for option in &advice.training {
        let lesson = &option.lesson;
        let permissions = if lesson.permissions.is_empty() {
            String::new()
        } else {
            format!("and to run {}", lesson.permissions.join(", "))
        };
        training.push(vec![
            lesson.worker.clone(),
            lesson.process.clone(),
            lesson.skill.to_string(),
            minutes(option.makespan_saved),
            minutes(option.lateness_saved),
            permissions,
        ]);
    }
    let mut absence = header(&["Without", "Makespan added", "Lateness added", ""]);
    for risk in &advice.absence {
        let (finish, late) = match risk.cost {
            Some(cost) => (minutes(cost.makespan), minutes(cost.lateness)),
            None => ("-".to_owned(), "-".to_owned()),
        };
        absence.push(vec![risk.worker.clone(), finish, late, risk.remark()]);
    }
    let baseline = advice.baseline.problem.reported(advice.baseline.figures());
    let parts = [
        format!(
            "As it is: makespan {}, lateness {}. Times are minutes.\n{}",
            minutes(baseline[Makespan]),
            minutes(baseline[Lateness]),
            advice.bottleneck
        ),
        remedies_as_text(advice),
        advice.training_summary(),
        if advice.training.is_empty() { String::new() } else { console::table(&training, 2) },
        if advice.absence.is_empty() { String::new() } else { console::table(&absence, 1) },
    ];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
}
