//! Sorts a list's rows into jobs, and leaves out those that are no open step.

use indexmap::IndexMap;

use super::answers::Answers;
use super::columns::{Columns, is_blank};
use super::{JobList, Tally};
use crate::files::sheet::{Sheet, SheetRow};
use crate::files::vocabulary::{Role, ending_of, flag, is_total, mentions_total};
use crate::plant::Text;
use crate::plant::history::Ending;
use crate::plant::jobs::ClosedJob;
use crate::plant::names::{fold, same};
use crate::plant::values::{quoted, trimmed};

const TOTAL: &str = "as totals";
pub(super) const NO_WORK: &str = "with no work in them";

/// The rows of one job.
pub(super) struct Group<'a> {
    pub name: Text,
    /// Any of them may hold the job's own cells, even one whose step is finished.
    pub rows: Vec<&'a SheetRow>,
    pub open: Vec<&'a SheetRow>,
    /// The steps that a status leaves out, and why.
    pub closed: Vec<(&'a SheetRow, Ending)>,
}

impl Group<'_> {
    fn named(name: Text) -> Self {
        Self { name, rows: Vec::new(), open: Vec::new(), closed: Vec::new() }
    }
}

/// The first of `rows` that has something in the column with `role`, and that column.
pub(super) fn first_filled<'a>(rows: &[&'a SheetRow], columns: &Columns, role: Role) -> Option<(&'a SheetRow, usize)> {
    let column = columns.position(role)?;
    rows.iter().find(|row| !is_blank(row.cell(column))).map(|&row| (row, column))
}

fn is_filled(row: &SheetRow, columns: &Columns, roles: &[Role]) -> bool {
    columns.list.iter().enumerate().any(|(index, column)| roles.contains(&column.role) && !is_blank(row.cell(index)))
}

pub(super) fn group<'a>(sheet: &'a Sheet, answers: &Answers, list: &mut JobList) -> Vec<Group<'a>> {
    let columns = list.columns.clone();
    let mut tally = Tally::default();
    let mut groups = Vec::new();
    for group in by_job(sheet, &columns, list) {
        groups.extend(split_by_product(sheet, &columns, group, &mut tally));
    }
    let of_whole_job: Vec<usize> =
        columns.all(Role::Status).filter(|&column| is_of_whole_job(&columns, column, &groups)).collect();
    for group in &mut groups {
        let mut of_job = None;
        for &column in &of_whole_job {
            of_job = weightier(of_job, ending_in(&columns, column, group.rows[0], answers, list));
        }
        let has_work = |row: &SheetRow| {
            is_filled(
                row,
                &columns,
                &[Role::Process, Role::Machines, Role::Vendor, Role::Setup, Role::RunTime, Role::CentreTime],
            )
        };
        let is_heading_row = !has_work(group.rows[0]) && group.rows.len() > 1;
        for (index, &row) in group.rows.iter().enumerate() {
            // Every column is asked, so that the list learns of every status.
            let mut ending = of_job;
            for column in columns.all(Role::Status) {
                ending = weightier(ending, ending_in(&columns, column, row, answers, list));
            }
            if let Some(ending) = ending {
                group.closed.push((row, ending));
                list.leave_out("as closed or finished", row);
            } else if has_work(row) {
                group.open.push(row);
            } else if index > 0 || !is_heading_row {
                list.leave_out(NO_WORK, row);
            }
        }
        // A job that was stopped half way has finished steps too, so its last row tells how it ended.
        if let Some(&(_, ending)) = group.closed.last().filter(|_| group.open.is_empty()) {
            list.closed_jobs.push(ClosedJob { name: group.name.clone(), ending });
        }
        for row in take_repeats(&columns, &mut group.open) {
            list.leave_out("as repeats of a step", row);
        }
        for pair in group.open.windows(2).filter(|pair| differ_only_in_notes(&columns, pair[0], pair[1])) {
            let text = "Only its note differs from the row above, and it is planned as another step. \
                        If it is a repeat, leave the Note column out.";
            tally.add("notes", sheet, pair[1], || text.to_owned());
        }
    }
    list.warnings.extend(tally.sentences());
    groups.retain(|group| !group.open.is_empty());
    groups
}

/// A row without a job's name belongs to the job above it.
fn by_job<'a>(sheet: &'a Sheet, columns: &Columns, list: &mut JobList) -> Vec<Group<'a>> {
    let order = columns.position(Role::Order).unwrap_or_default();
    let mut groups = IndexMap::<Text, Group>::new();
    let mut current = None;
    let headers = &sheet.rows[columns.header..columns.data_from];
    for row in &sheet.rows[columns.data_from..] {
        let is_rule = row.cells.iter().all(|cell| cell.chars().all(|c| "-=_+ ".contains(c)));
        if headers.iter().any(|header| header.cells == row.cells) {
            list.leave_out("as repeated headings", row);
            continue;
        } else if is_total_row(row, columns, order) {
            list.leave_out(TOTAL, row);
            continue;
        } else if is_rule {
            continue;
        }
        let name = trimmed(row.cell(order));
        if let Some(fault) = row.fault(order) {
            list.fail(sheet, row, order, &fault);
            list.has_nameless_rows = true;
            current = None;
        } else if !is_blank(&name) {
            let entry = groups.entry(fold(&name));
            current = Some(entry.index());
            entry.or_insert_with(|| Group::named(name)).rows.push(row);
        } else if !is_filled(row, columns, &[Role::Process, Role::Machines, Role::Vendor, Role::CentreTime, Role::Step])
        {
            list.leave_out(if is_filled(row, columns, &[Role::Setup, Role::RunTime]) { TOTAL } else { NO_WORK }, row);
        } else if let Some(index) = current.filter(|&index| continues(&groups[index], row, columns)) {
            groups[index].rows.push(row);
        } else if columns.position(Role::CentreTime).is_some()
            && !is_filled(row, columns, &[Role::Product, Role::Customer, Role::Due])
        {
            list.leave_out(TOTAL, row);
        } else {
            list.fail(
                sheet,
                row,
                order,
                "It is blank, and the row is not part of the job above. Enter the job's number.",
            );
            list.has_nameless_rows = true;
            current = None;
        }
    }
    groups.into_values().collect()
}

fn continues(group: &Group, row: &SheetRow, columns: &Columns) -> bool {
    let agrees = |role| match first_filled(&group.rows[..1], columns, role) {
        Some((first, column)) => is_blank(row.cell(column)) || same(row.cell(column), first.cell(column)),
        None => true,
    };
    columns.position(Role::CentreTime).is_none() && agrees(Role::Product) && agrees(Role::Customer)
}

/// A customer may be called Total, and so may a job that has a work centre.
fn is_total_row(row: &SheetRow, columns: &Columns, order: usize) -> bool {
    let sites: Vec<&str> =
        columns.all(Role::Process).chain(columns.all(Role::Machines)).map(|column| row.cell(column)).collect();
    let has_site = sites.iter().any(|site| !is_blank(site) && !mentions_total(site));
    let label = match row.cell(order) {
        "" => row.cells.iter().map(|cell| cell.trim()).find(|cell| !cell.is_empty()).unwrap_or_default(),
        name => name,
    };
    // SAP marks its totals with stars.
    let is_starred =
        row.cells.iter().find(|cell| !cell.is_empty()).is_some_and(|cell| cell.trim().bytes().all(|byte| byte == b'*'));
    let is_job_total = sites.iter().any(|site| is_total(site));
    (is_total(row.cell(order)) || !has_site && (mentions_total(label) || is_starred || is_job_total))
        || (row.cell(order).is_empty() && is_starred)
}

/// An order with a line for each of several parts is several jobs.
fn split_by_product<'a>(sheet: &Sheet, columns: &Columns, group: Group<'a>, tally: &mut Tally) -> Vec<Group<'a>> {
    let Some((first, column)) = first_filled(&group.rows, columns, Role::Product) else { return vec![group] };
    let mut parts = IndexMap::<Text, Group>::new();
    let mut part = first.cell(column);
    for &row in &group.rows {
        if !is_blank(row.cell(column)) {
            part = row.cell(column);
        }
        let new = || Group::named(trimmed(&format!("{} {part}", group.name)));
        parts.entry(fold(part)).or_insert_with(new).rows.push(row);
    }
    if parts.len() == 1 {
        return vec![group];
    }
    tally.add("parts", sheet, first, || {
        format!(
            "{} is for {} different parts, and each is planned as a job of its own.",
            quoted(&group.name),
            parts.len()
        )
    });
    parts.into_values().collect()
}

/// Whether a status on a job's first row speaks for its other rows. It does where only first rows have one, and
/// either all of them do or the column stands among the job's own, left of the steps'.
fn is_of_whole_job(columns: &Columns, column: usize, groups: &[Group]) -> bool {
    let first_of_step =
        [Role::Step, Role::Process, Role::Machines].into_iter().filter_map(|role| columns.position(role)).min();
    groups.iter().all(|group| group.rows[1..].iter().all(|row| is_blank(row.cell(column))))
        && (Some(column) < first_of_step || groups.iter().all(|group| !is_blank(group.rows[0].cell(column))))
}

/// Why a row's status leaves it out, if it does. One that only the planner leaves out, such as On hold, says no more
/// than that the row is not listed.
fn ending_in(
    columns: &Columns,
    column: usize,
    row: &SheetRow,
    answers: &Answers,
    list: &mut JobList,
) -> Option<Ending> {
    let cell = row.cell(column);
    let heading = &columns.list[column];
    if is_blank(cell) {
        return None;
    }
    // Under a heading such as "Closed" or "Open", the cells say yes or no.
    let flags =
        [("cancelled", true, Ending::Cancelled), ("closed", true, Ending::Finished), ("open", false, Ending::Finished)];
    let (status, by_itself) = match (flag(cell), flags.into_iter().find(|(idea, ..)| heading.meaning.has(idea))) {
        (Some(is_set), Some((_, closed_if, ending))) => {
            (trimmed(&format!("{}: {cell}", heading.key)), (is_set == closed_if).then_some(ending))
        }
        _ => (trimmed(cell), ending_of(cell)),
    };
    let given = answers.statuses.iter().rev().find(|(other, _)| same(other, &status));
    let is_closed =
        *list.statuses.entry(status).or_insert(given.map_or(by_itself.is_some(), |(_, &is_closed)| is_closed));
    is_closed.then(|| by_itself.unwrap_or(Ending::Unlisted))
}

/// Of two statuses on one row. A cancelled job is often marked closed as well.
fn weightier(a: Option<Ending>, b: Option<Ending>) -> Option<Ending> {
    [Ending::Cancelled, Ending::Finished, Ending::Unlisted].into_iter().find(|&ending| [a, b].contains(&Some(ending)))
}

fn differ_only_in_notes(columns: &Columns, a: &SheetRow, b: &SheetRow) -> bool {
    let is_read = |index: &usize| !matches!(columns.list[*index].role, Role::Ignored | Role::Note);
    (0..columns.list.len()).filter(is_read).all(|index| a.cell(index) == b.cell(index))
}

/// Takes out the rows that only repeat a step, as a report does for each material or delivery of a job.
fn take_repeats<'a>(columns: &Columns, rows: &mut Vec<&'a SheetRow>) -> Vec<&'a SheetRow> {
    let of_step = [
        Role::Step,
        Role::Process,
        Role::Machines,
        Role::Worker,
        Role::Setup,
        Role::RunTime,
        Role::LeadDays,
        Role::CentreTime,
    ];
    let step = columns.position(Role::Step);
    let is_numbered = |row: &SheetRow| step.is_some_and(|column| !is_blank(row.cell(column)));
    let key = |row: &SheetRow| -> Vec<Text> {
        // Without a number, a note is all that may tell two like steps apart.
        let tells = |role| of_step.contains(&role) || (role == Role::Note && !is_numbered(row));
        (0..columns.list.len())
            .filter(|&index| tells(columns.list[index].role))
            .map(|index| fold(row.cell(index)))
            .collect()
    };
    let mut kept = Vec::<&SheetRow>::new();
    let mut repeats = Vec::new();
    let mut seen = rustc_hash::FxHashSet::default();
    let mut last = None;
    for &row in rows.iter() {
        let own = key(row);
        let is_repeat = if is_numbered(row) { !seen.insert(own.clone()) } else { last.as_ref() == Some(&own) };
        if is_repeat {
            repeats.push(row);
        } else {
            kept.push(row);
        }
        last = Some(own);
    }
    // The whole route again for the next material: a column that is not read changes exactly from one round to the next.
    let is_round = |&length: &usize| {
        let marks_rounds = |column: usize| {
            (1..kept.len()).all(|at| (kept[at].cell(column) == kept[at - 1].cell(column)) != at.is_multiple_of(length))
        };
        kept.len().is_multiple_of(length)
            && (length..kept.len()).all(|at| key(kept[at]) == key(kept[at - length]))
            && columns.all(Role::Ignored).any(marks_rounds)
    };
    if let Some(length) = (2..=kept.len() / 2).find(is_round) {
        repeats.extend(kept.split_off(length));
    }
    *rows = kept;
    repeats
}
