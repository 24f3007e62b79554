//! Whether each row is planned, held or closed, by its statuses, holds and notes.

use super::columns::{Columns, is_blank};
use super::question::Topic;
use super::rows::Group;
use super::sample::is_date;
use super::{JobList, titled};
use crate::files::sheet::SheetRow;
use crate::files::vocabulary::{Role, Status, flag, likely_status, says_on_hold, status_of};
use crate::plant::Text;
use crate::plant::history::Ending;
use crate::plant::values::{quoted, trimmed};

const FINISHED: Status = Status::Closed(Ending::Finished);
const CANCELLED: Status = Status::Closed(Ending::Cancelled);

/// Sorts each job's rows into open and closed ones, and notes what holds it.
pub(super) fn judge(groups: &mut [Group], columns: &Columns, list: &mut JobList) {
    let of_whole_job: Vec<usize> =
        columns.all(Role::Status).filter(|&column| is_of_whole_job(columns, column, groups)).collect();
    for group in groups {
        for &row in &group.rows {
            let mut ending = None;
            let mut reasons = Vec::new();
            for column in columns.all(Role::Status) {
                let sources = [row, group.rows[0], group.head];
                let sources = &sources[..if of_whole_job.contains(&column) { 3 } else { 1 }];
                let Some(source) = sources.iter().find(|source| !is_blank(source.cell(column))) else { continue };
                match read(columns, column, source, group.open.is_empty(), list) {
                    (Status::Closed(own), _) => ending = Some(weightier(ending, own)),
                    (Status::Planned, _) => {}
                    held => reasons.push(held),
                }
            }
            if let Some(ending) = ending {
                group.closed.extend((!row.is_a_choice).then_some((row, ending)));
                continue;
            }
            group.open.push(row);
            reasons.extend(hold_in(columns, row, &group.name, list).map(|reason| (Status::Held, reason)));
            for (status, reason) in reasons {
                let own = if status == Status::Held { &mut group.hold } else { &mut group.awaits_material };
                if own.is_empty() {
                    *own = reason;
                }
            }
        }
        if group.hold.is_empty() && group.is_a_part {
            group.hold = hold_in(columns, group.head, &group.name, list).unwrap_or_default();
        }
    }
}

/// Whether a status on a job's first row speaks for its other rows. It may where only first rows have one, but a list
/// in which only first steps are ticked off looks the same.
pub(super) fn is_of_whole_job(columns: &Columns, column: usize, groups: &[Group]) -> bool {
    let is_on_first_rows =
        |column| groups.iter().all(|group| group.rows[1..].iter().all(|row| is_blank(row.cell(column))));
    let meaning = &columns.list[column].meaning;
    if !is_on_first_rows(column) || meaning.has_any(&["operation", "step", "erp_step"]) {
        return false;
    }
    let positions = |roles: [Role; 3]| roles.into_iter().filter_map(|role| columns.position(role));
    let is_among_the_jobs_cells = Some(column) < positions([Role::Step, Role::Process, Role::Machines]).min()
        && positions([Role::Order, Role::Product, Role::Due]).any(is_on_first_rows);
    let cells = || groups.iter().map(|group| group.head.cell(column));
    let every_job_has_one = !cells().any(is_blank) && cells().any(|cell| status_of(cell) == Some(Status::Planned));
    meaning.has_any(&["job", "order", "workorder", "erp_job"]) || is_among_the_jobs_cells || every_job_has_one
}

/// What a filled cell says, and its words. `is_next` if no earlier step of the job is open.
fn read(columns: &Columns, column: usize, row: &SheetRow, is_next: bool, list: &mut JobList) -> (Status, Text) {
    let (cell, heading) = (row.cell(column), &columns.list[column]);
    let says_when = heading.meaning.has_any(&["closed", "finish", "shipped"]) && is_date(cell);
    // Under a heading such as "Closed" or "Open", the cells say yes or no.
    let flags = [
        ("cancelled", true, Some(CANCELLED)),
        ("closed", true, Some(FINISHED)),
        ("shipped", true, Some(FINISHED)),
        ("open", false, Some(FINISHED)),
        ("release", false, None),
        ("firm", false, None),
    ];
    let by_flag =
        flags.into_iter().find(|(idea, ..)| heading.meaning.has(idea)).and_then(|rule| Some((rule, flag(cell)?)));
    let words = match by_flag {
        _ if says_when => trimmed(&format!("{}: a date", heading.key)),
        Some(_) => trimmed(&format!("{}: {cell}", heading.key)),
        None => trimmed(cell),
    };
    if let Some(&known) = list.statuses.get(&words) {
        return (known, words);
    }
    let shown = match by_flag {
        _ if says_when => Some(FINISHED),
        Some(((_, stops_if, status), is_set)) if is_set == stops_if => status,
        Some(_) => Some(Status::Planned),
        None if list.questions.contains_key(&(Topic::Status, words.clone())) => None,
        None => status_of(cell),
    };
    if let Some(shown) = shown {
        let status =
            list.settled.get(Topic::Status, &words).and_then(|answer| answered(answer, Some(shown))).unwrap_or(shown);
        list.statuses.insert(words.clone(), status);
        return (status, words);
    }
    let question = list.ask(Topic::Status, &words, row, || {
        let suggested = match likely_status(cell) {
            // Some systems call a step blocked or waiting that only comes after another.
            Some(Status::Held) if !is_next => Status::Planned,
            None if by_flag.is_some() => Status::Held,
            likely => likely.unwrap_or(Status::Planned),
        };
        (format!("What does the status {} mean?", quoted(&words)), answer_for(suggested))
    });
    (answered(question.value(), None).unwrap_or(Status::Planned), words)
}

/// The answer that gives a status this meaning.
pub(crate) fn answer_for(status: Status) -> &'static str {
    match status {
        Status::Planned => "planned",
        Status::Held | Status::AwaitsMaterial => "held",
        FINISHED => "finished",
        Status::Closed(_) => "left out",
    }
}

/// A status that only the planner leaves out says no more than that its row is not listed.
fn answered(answer: &str, shown: Option<Status>) -> Option<Status> {
    match (answer, shown) {
        ("left out", Some(Status::Closed(_))) => shown,
        _ => [Status::Planned, Status::Held, FINISHED, Status::Closed(Ending::Unlisted)]
            .into_iter()
            .find(|&status| answer_for(status) == answer),
    }
}

/// The reason that a row's Hold or Note gives for holding its job.
fn hold_in(columns: &Columns, row: &SheetRow, job: &str, list: &mut JobList) -> Option<Text> {
    let mut reason = None;
    for cell in columns.all(Role::Hold).map(|column| row.cell(column)).filter(|cell| !is_blank(cell)) {
        match flag(cell) {
            Some(true) if !cell.eq_ignore_ascii_case("ok") => reason = reason.or(Some("On hold".into())),
            Some(_) => {}
            None if status_of(cell) == Some(Status::Planned)
                || matches!(cell.to_lowercase().as_str(), "none" | "n/a") => {}
            None => reason = Some(trimmed(cell)),
        }
    }
    for note in columns.all(Role::Note).map(|column| row.cell(column)).filter(|note| !note.is_empty()) {
        if !*list.notes_of_holds.entry(note.into()).or_insert_with(|| says_on_hold(note)) {
            continue;
        }
        let text = || format!("{} has the note {}. Is it on hold?", titled(job), quoted(note));
        if reason.is_none() && list.ask(Topic::HoldNote, &trimmed(note), row, || (text(), "held")).is_first() {
            reason = Some(trimmed(note));
        }
    }
    reason
}

/// Of two statuses on one row. A cancelled job is often marked closed as well.
fn weightier(a: Option<Ending>, b: Ending) -> Ending {
    [Ending::Cancelled, Ending::Finished].into_iter().find(|&ending| [a, Some(b)].contains(&Some(ending))).unwrap_or(b)
}
