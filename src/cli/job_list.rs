//! The flags for job lists: they answer what the app would ask, and do what its set-up does.

use super::args::{ListFlags, ReadingFlags, Said};
use super::{Failure, console};
use crate::files::job_list::answers::{Answers, CORRECTION};
use crate::files::job_list::columns::Columns;
use crate::files::job_list::question::{Question, Topic};
use crate::files::job_list::{JobList, answer_for, columns_of};
use crate::files::saved::Published;
use crate::files::sheet::column_letters;
use crate::files::{ListFile, Reading};
use crate::plant::clock::{Clock, Seconds};
use crate::plant::jobs::Twin;
use crate::plant::jobs::memory::Memory;
use crate::plant::jobs::set_up::{await_hours, keep_shop_hours, move_start, set_machine_count};
use crate::plant::jobs::update::Fate;
use crate::plant::names::{fold, in_words, same};
use crate::plant::schema::{Setting, TableId};
use crate::plant::values::{Conventions, quoted, stored};
use crate::plant::week::Week;
use crate::plant::{Plant, dates};
use crate::problem::calendar::HORIZON;
use crate::today::listed::{ByTheSchedule, follow_renumbering};

/// So many jobs are named for each kind of change.
const MOST_CHANGES: usize = 25;

/// For `replan`, a fresh list is true at `--now`, and is set beside the schedule that is being repaired.
pub(super) struct Repair<'a> {
    pub published: &'a mut Published,
    /// The plant that was saved with it.
    pub saved: &'a mut Plant,
    pub now: &'a str,
}

impl Repair<'_> {
    /// A time that cannot be used is reported with the command's other times.
    fn now(&self, clock: &Clock, flags: &ReadingFlags) -> Seconds {
        let conventions = Conventions { dates: flags.hints().conventions.dates, ..stored(self.now) };
        clock.read(self.now.trim(), conventions).ok().filter(|time| (0..=HORIZON).contains(time)).unwrap_or(0)
    }
}

/// A plant's own start gives way only to a fresh job list's.
pub(super) fn set_start(reading: &mut Reading, flags: &ReadingFlags) -> Result<(), Failure> {
    let Some(text) = &flags.list.start else { return Ok(()) };
    let start = dates::moment(text.trim(), flags.hints().conventions.dates)
        .map_err(|fault| vec![format!("--start: {}. {}.", fault.message, fault.remedy)])?;
    let own = reading.plant().setting(Setting::Start);
    if own.is_empty() || flags.list.jobs.is_some() {
        let warning = move_start(&mut reading.saved.plant, start);
        console::complain("warning", warning.as_slice());
        // Scripts count minutes from this start, also in a plant that has a Now.
        reading.saved.plant.set_setting(Setting::Start, &start.to_string());
        reading.saved.plant.set_setting(Setting::Now, "");
    } else if own != start.to_string() {
        console::complain("warning", &[format!("--start is not used: {} starts at {own}.", reading.label)]);
    }
    Ok(())
}

/// The saved answers with the flags' on top.
fn answers_for(reading: &Reading, file: &ListFile, flags: &ReadingFlags) -> Result<Answers, Failure> {
    let mut answers = Answers::of(reading.plant());
    answers.state_conventions(flags.hints().conventions);
    let list = &flags.list;
    for (topic, value) in
        [(Topic::Unit, list.unit.as_deref()), (Topic::Basis, list.run_time), (Topic::Sheet, list.sheet.as_deref())]
    {
        if let Some(value) = value {
            answers.state(topic, "", value);
        }
    }
    for (statuses, value) in [(&list.closed, "left out"), (&list.held, "held"), (&list.planned, "planned")] {
        for status in statuses {
            answers.keep(Topic::Status, status, value);
        }
    }
    for said in &list.answer {
        match said {
            Said::Answer { topic, subject, value } => answers.state(*topic, subject, value),
            Said::Correction { role, text, meant } => answers.correct(*role, text, meant),
        }
    }
    if let Some(name) = list.sheet.as_ref().filter(|name| file.sheets.iter().all(|sheet| !same(&sheet.name, name))) {
        return Err(vec![format!("--sheet: {} has no sheet {}.", file.label, quoted(name))]);
    } else if list.column.is_empty() {
        return Ok(answers);
    }
    // Named headings help to find the row of headings, before their exact spelling is known.
    let mut seeking = answers.clone();
    for (heading, role) in &list.column {
        seeking.give_role(heading, *role);
    }
    let columns = columns_of(file, &seeking).list;
    let of_any_sheet: Vec<_> = file.sheets.iter().flat_map(|sheet| Columns::find(sheet, &seeking).list).collect();
    let mut faults = Vec::new();
    for (heading, role) in &list.column {
        let by_letters =
            || (0..columns.len()).find(|&index| column_letters(index) == *heading).map(|index| &columns[index]);
        match columns.iter().chain(&of_any_sheet).find(|column| same(&column.key, heading)).or_else(by_letters) {
            Some(column) => answers.give_role(&column.key, *role),
            None => {
                let headings: Vec<String> = columns.iter().map(|column| quoted(&column.key)).collect();
                faults.push(format!(
                    "--column: {} has no column {}. It has {}.",
                    file.label,
                    quoted(heading),
                    headings.join(", ")
                ));
            }
        }
    }
    if faults.is_empty() { Ok(answers) } else { Err(faults) }
}

/// The flag that gives a question this answer.
fn flag_for(question: &Question, value: &str) -> String {
    let (subject, word) = (&question.subject, value.replace(' ', "-"));
    match (question.topic, value) {
        (Topic::Sheet, _) => format!("--sheet \"{value}\""),
        (Topic::Role, _) => {
            question.columns.iter().map(|key| format!("--column \"{key}={value}\"")).collect::<Vec<_>>().join(" ")
        }
        (Topic::Rival, _) => format!("--column \"{value}={subject}\""),
        (Topic::Unit, _) => format!("--unit {word}"),
        (Topic::Basis, _) => format!("--run-time {word}"),
        (Topic::Dates, _) => format!("--dates {word}"),
        (Topic::DecimalMark, _) => format!("--decimal {word}"),
        (Topic::Urgent, _) => format!("--urgent {word}"),
        (Topic::Status, "left out") => format!("--closed \"{subject}\""),
        (Topic::Status, "held" | "planned") => format!("--{value} \"{subject}\""),
        (topic, _) => format!("--answer \"{}={value}\"", format!("{} {subject}", topic.key()).trim_end()),
    }
}

/// The question, its rows, and the flag for each answer with the suggested one first.
fn how_to_settle(list: &JobList, question: &Question) -> String {
    let rows = Some(question.rows_in_words().to_lowercase()).filter(|rows| !rows.is_empty());
    let others = question.choices.iter().filter(|choice| choice.value != question.suggested);
    let mut others: Vec<String> = others.map(|choice| flag_for(question, &choice.value)).collect();
    if question.topic.figure().is_some() {
        others.push("another figure".to_owned());
    } else if question.topic == Topic::OnePiece {
        others.push("--column \"HEADING=Quantity\"".to_owned());
    }
    let others = others.iter().map(|flag| format!(" or {flag}")).collect::<String>();
    let place = rows.map_or(list.label.clone(), |rows| format!("{}, {rows}", list.label));
    format!(
        "{place}: {} Settle it with {} (suggested){others}.",
        question.text,
        flag_for(question, &question.suggested)
    )
}

/// What stands in the way of planning a list, each with the flag that would settle it.
fn obstacles(list: &JobList, has_start: bool) -> Failure {
    let mut faults = list.errors.clone();
    if let Some((role, text)) = list.unreadable.first() {
        let flag = format!("--answer \"{CORRECTION}{} {text}=VALUE\"", role.key());
        faults.push(format!("{}: To say what a cell stands for, give it as in {flag}. --column \"HEADING=Leave out\" leaves a column out.", list.label));
    } else if list.has_nameless_rows {
        faults.push(format!(
            "{}: If another column tells the jobs apart, name it with --column \"HEADING=Order\".",
            list.label
        ));
    }
    if !list.columns.missing().is_empty() {
        let remedy =
            "Name its columns with --column \"HEADING=ROLE\", or give the file that has the others with --with FILE.";
        faults.push(format!("{} {remedy}", list.what_is_missing()));
    }
    faults.extend(list.open_questions().map(|question| how_to_settle(list, question)));
    if list.jobs.is_empty() && faults.is_empty() {
        let remedy = list
            .statuses
            .keys()
            .next()
            .map(|word| format!(" --planned \"{word}\" plans the rows that have that status."));
        faults.push(format!("{}: It has no open job.{}", list.label, remedy.unwrap_or_default()));
    }
    if (list.has_dates() || list.has_outside_work()) && !has_start {
        let reason = if list.has_dates() { "dates" } else { "days at vendors" };
        faults.push(format!(
            "{}: It has {reason}, so the plan needs a start. Give one as in --start \"2027-03-01 08:00\".",
            list.label
        ));
    }
    faults
}

pub(super) fn no_hours(label: &str) -> String {
    format!(
        "{label}: A job list does not say when the shop works. Settle it as in --hours \"Mon-Fri 08:00-16:30\", or with --hours \"round the clock\"."
    )
}

/// How the list was read, and what became of each row.
fn tell_of(list: &JobList) {
    const MOST_CENTRES: usize = 40;
    let mut notes = vec![format!("Columns read: {}.", list.columns.in_words())];
    if list.is_ready() {
        notes.push(format!("{}.", list.summary()));
        let mut table = list.account.table();
        let more = table.split_off(table.len().min(MOST_CENTRES + 1)).len();
        let more = if more > 0 { format!("\nand {more} more with less work") } else { String::new() };
        let table = console::table(&table, 1) + &more;
        notes.push(format!("{}.\n  {}", list.account.in_words(), table.replace('\n', "\n  ")));
    }
    if !list.statuses.is_empty() {
        let each = list
            .statuses
            .iter()
            .take(MOST_CHANGES)
            .map(|(word, &status)| format!("{} is {}", quoted(word), answer_for(status)));
        notes.push(format!("Statuses: {}.", each.collect::<Vec<_>>().join(", ")));
    }
    notes.extend(list.omissions());
    if !list.corrected.is_empty() {
        notes.push(list.corrections_in_words());
    }
    if list.columns.missing().is_empty() {
        console::complain("note", &notes.iter().map(|text| format!("{}: {text}", list.label)).collect::<Vec<_>>());
    }
    console::complain("warning", &list.warnings);
}

pub(super) fn bring_in(
    reading: &mut Reading,
    file: &ListFile,
    flags: &ReadingFlags,
    repair: Option<Repair>,
) -> Result<(), Failure> {
    let answers = answers_for(reading, file, flags)?;
    let clock = reading.plant().clock();
    let is_first = reading.plant().table(TableId::Orders).len() == 0;
    let today = if clock.is_dated() { clock.local(0).date() } else { jiff::Zoned::now().date() };
    let mut list = JobList::of_file(file, &answers, today);
    for (jobs, is_delivered) in [(&flags.list.delivered, true), (&flags.list.not_delivered, false)] {
        list.choices.deliveries.extend(jobs.iter().map(|job| (job.trim().into(), is_delivered)));
    }
    list.choices.merges.clone_from(&flags.list.merge);
    tell_of(&list);
    let needs_hours = !reading.plant().table(TableId::Equipment).has_content()
        && !reading.plant().table(TableId::Shifts).has_content()
        && flags.list.hours.is_empty();
    let mut faults = obstacles(&list, clock.is_dated());
    if !faults.is_empty() {
        faults.extend((needs_hours && (clock.is_dated() || list.has_dates())).then(|| no_hours(&list.label)));
        return Err(faults);
    }
    let now = repair.as_ref().map_or(0, |repair| repair.now(&clock, flags));
    let (repaired, saved) = repair.map(|repair| (repair.published, repair.saved)).unzip();
    let update = match repaired.as_deref().or(reading.saved.published.as_ref()) {
        Some(published) => list.bring_in_at(reading.plant(), now, &ByTheSchedule(published), |_| false),
        None => list.bring_into(reading.plant(), |_| false),
    };
    if !is_first {
        let mut lines = vec![format!("{}.", update.summary())];
        for changes in update.changes.chunk_by(|a, b| a.fate == b.fate) {
            let fate = match changes[0].fate {
                Fate::New => "is new",
                Fate::Changed => "has changed",
                Fate::Progressed => "has come further",
                Fate::Behind => "is behind the plan",
                Fate::Finished => "is finished, and goes into the history",
                Fate::Delivered => "has left the list, and counts as delivered (--not-delivered JOB says otherwise)",
                Fate::Cancelled => "is cancelled, and goes into the history",
                Fate::Vanished => {
                    "is no longer listed, and goes into the history as not made (--delivered JOB says otherwise)"
                }
            };
            lines.extend(
                changes.iter().take(MOST_CHANGES).map(|change| format!("{} {fate}: {}.", change.job, change.details)),
            );
            if changes.len() > MOST_CHANGES {
                lines.push(format!("Each of {} more {fate}.", changes.len() - MOST_CHANGES));
            }
        }
        for Twin { typed, listed } in
            update.twins.iter().filter(|twin| !flags.list.merge.iter().any(|own| same(&own.typed, &twin.typed)))
        {
            lines.push(format!("{listed} is for the same part as {typed}, which was added by hand. If they are one job, give --merge \"{typed}={listed}\"."));
        }
        let lines = lines.iter().chain(&update.remarks).map(|text| format!("{}: {text}", list.label));
        console::complain_of_each("note", &lines.collect::<Vec<_>>());
    }
    for published in repaired.into_iter().chain(&mut reading.saved.published) {
        follow_renumbering(published, &update.renumbered);
    }
    if let Some(saved) = saved {
        for job in &update.renumbered {
            job.carry_into(saved);
        }
    }
    reading.saved.plant = update.plant;
    if needs_hours {
        await_hours(&mut reading.saved.plant, true);
    }
    reading.trace_to(&list);
    Ok(())
}

pub(super) fn set_up(reading: &mut Reading, flags: &ListFlags) -> Result<(), Failure> {
    let plant = &mut reading.saved.plant;
    for (name, count) in &flags.machines {
        let centres = Memory::of(plant).centres;
        let names: Vec<&str> = centres.values().map(|centre| centre.name.as_str()).collect();
        let known = if names.is_empty() {
            "The plant has none from a job list".to_owned()
        } else {
            format!("There are {}", in_words(&names))
        };
        let centre = centres
            .get(&fold(name))
            .ok_or_else(|| vec![format!("--machines: There is no work centre {}. {known}.", quoted(name))])?;
        set_machine_count(plant, centre, *count).map_err(|fault| vec![format!("--machines: {fault}")])?;
    }
    if !flags.hours.is_empty() {
        let week = Week::from_shifts(flags.hours.iter().map(|shift| shift.each_ref().map(String::as_str)));
        keep_shop_hours(plant, &plant.clone(), &week);
        await_hours(plant, false);
    }
    Ok(())
}
