//! `solve` and `replan`, and the files that they write.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::args::{EventFlags, OutputFlags, ReadingFlags};
use super::console::{self, Bar};
use super::{Failure, input};
use crate::chart::days::Period;
use crate::export::pdf::pack::{self, Contents, Section};
use crate::export::pdf::{self, Printed};
use crate::export::{json, table};
use crate::files::saved::{Published, Saved};
use crate::files::{self, Format, Hints, Reading, atomic, headings, replaced, write};
use crate::outcome::{self, Chooser, Outcome, Picked, Request};
use crate::plant::clock::{Clock, Seconds, grouped};
use crate::problem::Scope;
use crate::problem::calendar::HORIZON;
use crate::schedule::pick::ideal;
use crate::schedule::summary::{delivery, outlook};
use crate::search::{Progress, Settings};
use crate::today::choices::{Choices, is_much_worse};
use crate::today::consequences::Consequences;
use crate::today::inherited::{self, Ended};
use crate::today::repair::{Repaired, repair};

/// `--time` is for the whole command, so loading comes off it, up to half.
pub(super) fn after_loading(settings: &Settings, time: Option<Duration>, started: Instant) -> Settings {
    Settings { time: time.map(|time| time - started.elapsed().min(time / 2)), ..settings.clone() }
}

/// Takes off the time that the output will need for a plan of so many operations, up to half. A little is let pass.
fn before_writing(settings: Settings, output: &OutputFlags, has_slips: bool, operations: usize) -> Settings {
    // The microseconds for each operation, on two ordinary cores. A saved file and JSON hold a whole front.
    let outputs = [
        (output.pdf.is_some() && output.days == Period::All, 100),
        (has_slips, 100),
        (output.xlsx.is_some(), 20),
        (output.save.is_some(), 30),
        (output.json, 15),
    ];
    let each: u64 = outputs.iter().filter(|(is_wanted, _)| *is_wanted).map(|(_, time)| time).sum();
    let writing = Duration::from_micros(each * operations as u64);
    Settings { time: settings.time.map(|time| time - writing.saturating_sub(time / 50).min(time / 2)), ..settings }
}

fn show_progress(bar: Bar) -> impl FnMut(Progress) + Send {
    move |progress| {
        let soonest = progress
            .front
            .iter()
            .min()
            .map(|score| format!("soonest after {} min", grouped(score.values[0] as f64 / 60.0)));
        bar.show(progress.done, soonest.unwrap_or_default());
    }
}

pub(super) fn solve(
    path: &Path,
    settings: &Settings,
    output: &OutputFlags,
    flags: &ReadingFlags,
) -> Result<(), Failure> {
    let started = Instant::now();
    let stop = console::stop_on_interrupt();
    let (reading, problem) = input::load(path, flags)?;
    let inputs: Vec<&Path> = [path].into_iter().chain(flags.list.files()).collect();
    check_targets(&inputs, output, None, &problem.clock)?;
    let settings = after_loading(settings, settings.limits().time, started);
    let settings = before_writing(settings, output, false, problem.open.len());
    // A saved result that does not fit its plant is no loss.
    let saved = reading.saved.result.as_ref().filter(|saved| settings.is_by_clock() && saved.plant == problem.plant);
    let last = saved.and_then(|saved| Outcome::from_saved(saved).ok()).map(|(last, _)| last);
    let choose = |outcome: &Outcome| output.pick.map_or_else(|| outcome.usual_pick(), |pick| outcome.choose(pick));
    let report = &mut show_progress(Bar::new());
    let request = Request { settings: &settings, stop: &stop, last: last.as_ref(), choose: Some(&choose), report };
    let picked = outcome::plan(&problem, None, request).map_err(|findings| input::failure(&reading, &findings))?;
    deliver(&reading, &picked, output, None, &inputs)
}

pub(super) fn replan(
    saved: &Path,
    path: &Path,
    events: &EventFlags,
    settings: &Settings,
    output: &OutputFlags,
    flags: &ReadingFlags,
) -> Result<(), Failure> {
    let hints = flags.hints();
    let started = Instant::now();
    let stop = console::stop_on_interrupt();
    let unpublished = || {
        vec![format!(
            "{}: It has no published schedule. Make one with solve --save, or hand one out in the app.",
            saved.display()
        )]
    };
    let mut earlier = files::read(saved, hints)?.saved;
    let mut published = earlier.published.ok_or_else(unpublished)?;
    let repairing = super::job_list::Repair { published: &mut published, saved: &mut earlier.plant, now: &events.now };
    let mut reading = input::read_to_plan(path, flags, Some(repairing))?;
    let clock = reading.plant().clock();
    let (_, faults) = crate::plant::shop::Shop::read(reading.plant());
    input::report(&reading, &faults)?;
    let inputs: Vec<&Path> = [saved, path].into_iter().chain(flags.list.files()).collect();
    check_targets(&inputs, output, events.slips.as_deref(), &clock)?;
    let saved_clock = earlier.plant.clock();
    let recorded_until = if saved_clock.plan_start() < 0 { clock.shift_from(&saved_clock).max(0) } else { 0 };
    let (now, ended) = read_events(events, &clock, recorded_until, hints)?;
    let mut known = inherited::inherit_record(reading.plant(), &earlier.plant);
    let deleted = inherited::record_deleted(&mut known.plant, &earlier.plant, &published, now);
    known.remarks.extend(deleted.map_err(|findings| input::failure(&reading, &findings))?);
    console::complain("warning", &known.remarks);
    let caught_up = inherited::catch_up(&known.plant, &published, now, &ended);
    let caught_up = caught_up.map_err(|findings| input::failure(&reading, &findings))?;
    reading.take_progress(caught_up);

    let settings = after_loading(settings, settings.limits().time, started);
    let settings = before_writing(settings, output, events.slips.is_some(), published.records.len());
    let choose = |outcome: &Outcome| outcome.choose(output.pick.unwrap_or_default());
    let choose = Some(&choose as &Chooser).filter(|_| output.pick.is_some_and(|pick| pick != crate::Pick::Balanced));
    let request =
        Request { settings: &settings, stop: &stop, last: None, choose, report: &mut show_progress(Bar::new()) };
    let repaired = repair(reading.plant(), &Arc::new(published), Scope::WithPast, request, None);
    let Repaired { picked, freed_pins } = repaired.map_err(|findings| input::failure(&reading, &findings))?;
    console::complain("warning", freed_pins.as_slice());
    reading.saved.plant = picked.outcome.problem.plant.clone();
    warn_of_a_poor_pick(&picked.outcome, picked.pick);
    deliver(&reading, &picked, output, events.slips.as_deref(), &inputs)
}

/// Changing little can cost a lot.
fn warn_of_a_poor_pick(outcome: &Outcome, picked: usize) {
    let (problem, best) = (&outcome.problem, Choices::of(outcome).best);
    if is_much_worse(outcome, &outcome.front[picked], &outcome.front[best]) {
        let [own, other] = [picked, best].map(|index| delivery(problem, &outcome.front[index]));
        console::complain("warning", &[format!("With the pick: {own}. With schedule {}: {other}.", best + 1)]);
    }
}

/// The moment and the reports. Progress is recorded until `recorded_until`, and Now cannot go back.
fn read_events(
    events: &EventFlags,
    clock: &Clock,
    recorded_until: Seconds,
    hints: Hints,
) -> Result<(Seconds, Vec<Ended>), Failure> {
    let time = |flag: &str, text: &str| -> Result<Seconds, Failure> {
        let conventions =
            crate::plant::values::Conventions { dates: hints.conventions.dates, ..crate::plant::values::stored(text) };
        let undated = if clock.is_dated() { "" } else { " The plan has no Start, so times are minutes from 0." };
        match clock.read(text.trim(), conventions) {
            Ok(time) if (0..=HORIZON).contains(&clock.since_start(time)) => Ok(time),
            Ok(_) => {
                let start = clock.spell(clock.plan_start());
                Err(vec![format!("{flag}: {text} is not within ten years from the plan's start, {start}.")])
            }
            Err(fault) => Err(vec![format!("{flag}: {}. {}.{undated}", fault.message, fault.remedy)]),
        }
    };
    let now = time("--now", &events.now)?;
    if now < recorded_until {
        let until = clock.spell(recorded_until);
        return Err(vec![format!(
            "--now: Progress is already recorded until {until}. Give that time or a later one, or replan an earlier file."
        )]);
    }
    let mut ended = Vec::new();
    for text in &events.ended {
        let malformed =
            || vec![format!("--ended: \"{text}\" is not of the form ORDER/STEP=TIME, or ORDER/STEP#LOT=TIME.")];
        let (operation, at) = text.rsplit_once('=').ok_or_else(malformed)?;
        let (order, step) = operation.rsplit_once('/').ok_or_else(malformed)?;
        let (step, lot) = step.split_once('#').map_or((step, None), |(step, lot)| (step, Some(lot.trim())));
        let step = step.trim().parse().map_err(|_| malformed())?;
        let lot = lot.map(str::parse).transpose().map_err(|_| malformed())?;
        ended.push(Ended { order: order.trim().to_owned(), lot, step, at: time("--ended", at)? });
    }
    Ok((now, ended))
}

/// Refuses, before the search, to write where the result would be lost or would destroy an input.
fn check_targets(inputs: &[&Path], output: &OutputFlags, slips: Option<&Path>, clock: &Clock) -> Result<(), Failure> {
    let real = |path: &Path| path.canonicalize().ok();
    let folder_of = |path: &Path| real(files::folder_of(path));
    let exports = [&output.csv, &output.pdf, &output.xlsx].into_iter().filter_map(|path| path.as_deref()).chain(slips);
    let targets: Vec<&Path> = exports.chain(output.save.as_deref()).collect();
    let mut faults = Vec::new();
    for (index, &target) in targets.iter().enumerate() {
        let folder = folder_of(target);
        let is_table = Format::of(target) == Format::Table && headings::table_named(&files::stem(target)).is_some();
        let is_save = Some(target) == output.save.as_deref();
        let is_same_file = |other: &&Path| other.file_name() == target.file_name() && folder_of(other) == folder;
        let is_overwritten = |input: &&Path| real(input) == real(target) || (is_table && real(input) == folder);
        let name = target.display();
        if targets[..index].iter().any(is_same_file) {
            faults.push(format!("{name}: Two outputs have this name."));
        } else if is_save && Format::of(target) != Format::Saved {
            faults.push(format!("{name}: --save needs a name that ends in .ron."));
        } else if !is_save && inputs.iter().any(is_overwritten) {
            faults.push(format!("{name}: This would overwrite the plant. Choose another name."));
        } else if let Err(fault) = atomic::stage(target, &[]) {
            faults.push(fault);
        }
    }
    if output.days != Period::All && !clock.is_dated() {
        faults.push("--days: The plan has no Start, so it has no dates.".to_owned());
    }
    if faults.is_empty() { Ok(()) } else { Err(faults) }
}

/// One output that fails does not cost the others.
fn deliver(
    reading: &Reading,
    &Picked { ref outcome, pick: picked }: &Picked,
    output: &OutputFlags,
    slips_file: Option<&Path>,
    inputs: &[&Path],
) -> Result<(), Failure> {
    let problem = &outcome.problem;
    let schedule = &outcome.front[picked];
    let name = match problem.plant.name() {
        "" => files::stem(Path::new(&reading.label)),
        name => name.to_owned(),
    };
    let write_pdf = |path: &Path, printed: Result<Printed, String>| {
        let printed = printed.map_err(|message| format!("{}: {message}", path.display()))?;
        console::complain("warning", printed.warning.as_slice());
        replaced::export(path, &printed.bytes)
    };
    let sections = if output.sections.is_empty() { Section::USUAL.to_vec() } else { output.sections.clone() };
    let contents = Contents { paper: output.paper, sections, period: output.days, is_page_each: output.page_each };
    // With all of the work finished there is no schedule left, but there is the record of it.
    let needs_open = output.save.is_some() || output.pdf.is_some() || slips_file.is_some();
    let open = if needs_open { outcome.without_past() } else { Ok(None) };
    let open = open.map_err(|findings| input::failure(reading, &findings))?;
    let mut written = Vec::new();
    if let Some(path) = &output.save {
        let result = open.as_ref().map(|open| open.to_saved(picked, None));
        let nothing = Published { plant: problem.plant.clone(), records: Vec::new() };
        let published = Some(open.as_ref().map_or(nothing, |open| open.publish(&open.front[picked])));
        written.push(write::saved_with_care(path, &Saved { result, published, ..reading.saved.clone() }, inputs));
    }
    if let Some(path) = &output.csv {
        written.push(replaced::export(path, &table::csv(problem, schedule, output.separator)));
    }
    if let Some(path) = &output.xlsx {
        written.push(table::workbook(problem, schedule).and_then(|bytes| replaced::export(path, &bytes)));
    }
    if let Some(path) = &output.pdf {
        // The lists are for work that is still to do, unless only past days are asked for.
        let mut printed = open.as_ref().map(|open| pack::print(&open.problem, &open.front[picked], &name, &contents));
        let printed = printed.take_if(|printed| printed.is_ok());
        written.push(write_pdf(path, printed.unwrap_or_else(|| pack::print(problem, schedule, &name, &contents))));
    }
    if let Some(path) = slips_file
        && let Some(published) = &outcome.repairs
    {
        let Outcome { problem, front, .. } = open.as_ref().unwrap_or(outcome);
        let schedule = &front[picked];
        let slips = Consequences::of(problem, schedule, published).slips;
        if slips.is_empty() {
            let warning = format!("{}: Not written, as nothing changes on any list.", path.display());
            console::complain("warning", &[warning]);
        } else {
            let contents = Contents { period: Period::All, ..contents };
            written.push(write_pdf(path, pdf::slips::print(problem, schedule, &slips, &name, &contents)));
        }
    }
    let mut faults: Failure = written.into_iter().filter_map(|written| console::tell_of(written).err()).collect();
    let text = if output.json { json::front(outcome, picked) } else { front_table(outcome, picked) };
    if let Err(failure) = console::print(&text) {
        faults.extend(failure);
    }
    if faults.is_empty() { Ok(()) } else { Err(faults) }
}

/// The quick picks and an even spread of the rest.
fn front_table(outcome: &Outcome, picked: usize) -> String {
    const SHOWN: usize = 12;
    let objectives = outcome.problem.objectives();
    let count = outcome.front.len();
    let picks: Vec<(usize, &str)> =
        crate::Pick::all(&objectives).into_iter().map(|pick| (outcome.choose(pick), pick.label())).collect();
    let figures = |score: &crate::problem::Score| {
        objectives.iter().map(|&objective| grouped(objective.in_units(score[objective]))).collect::<Vec<_>>()
    };
    let header = objectives.iter().map(|objective| objective.key().to_owned()).collect();
    let mut rows = vec![[vec!["#".to_owned()], header, vec![String::new()]].concat()];
    for index in 0..count {
        let labels: Vec<&str> = picks.iter().filter(|(chosen, _)| *chosen == index).map(|&(_, label)| label).collect();
        if labels.is_empty() && index % count.div_ceil(SHOWN) != 0 {
            continue;
        }
        let number = format!("{}{}", if index == picked { "* " } else { "" }, index + 1);
        rows.push(
            [vec![number], figures(&outcome.front[index].reported(&outcome.problem)), vec![labels.join(", ")]].concat(),
        );
    }
    let shown = rows.len() - 1;
    let (bounds, best) = (outcome.problem.bounds(), ideal(&outcome.scores()));
    let mut bound_row = vec!["bound".to_owned()];
    for (&objective, figure) in objectives.iter().zip(figures(&outcome.problem.reported(bounds.score))) {
        bound_row.push(if bounds.telling(objective, best[objective]).is_some() { figure } else { "-".to_owned() });
    }
    rows.push(bound_row);
    let part = if shown < count { format!(", {shown} shown") } else { String::new() };
    let title =
        format!("{} from {}{part}. Times are minutes; * is the pick.", outcome.in_words(), outcome.algorithm.key());
    let advice = if outcome.is_improving {
        "\n\nThe search was still improving when it ended. A longer one may find better."
    } else {
        ""
    };
    let outlook = outlook(&outcome.problem, &outcome.front[picked]).map(|outlook| format!("\n\n{outlook}"));
    let mut held = String::new();
    if !outcome.problem.held.is_empty() {
        let rows = outcome.problem.held.iter().map(|order| vec![order.name.clone(), order.reason.clone()]);
        held = format!("\n\nOn hold, and not planned:\n{}", console::table(&rows.collect::<Vec<_>>(), 2));
    }
    if !outcome.problem.short.is_empty() {
        let rows = outcome.problem.short.iter().map(|short| vec![short.order.to_string(), short.in_words()]);
        held += &format!("\n\nShort after scrap:\n{}", console::table(&rows.collect::<Vec<_>>(), 2));
    }
    format!("{title}\n\n{}{}{held}{advice}", console::table(&rows, 0), outlook.unwrap_or_default())
}
