//! Sorts a list's rows into jobs, and leaves out those that are no work.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::columns::{Columns, is_blank};
use super::question::Topic;
use super::repeats::Repeats;
use super::sample::{Sample, step_number};
use super::{JobList, split, status, titled};
use crate::files::sheet::{Sheet, SheetRow};
use crate::files::vocabulary::{Role, is_total, mentions_total};
use crate::plant::Text;
use crate::plant::history::Ending;
use crate::plant::names::{fold, same};
use crate::plant::values::{quoted, trimmed};

const TOTAL: &str = "as totals";
pub(super) const NO_WORK: &str = "with no work in them";

/// The rows of one job.
pub(super) struct Group<'a> {
    pub name: Text,
    /// The first row of the order that it is a part or a line of.
    pub head: &'a SheetRow,
    /// Any of them may hold the job's own cells, even one whose step is finished.
    pub rows: Vec<&'a SheetRow>,
    pub open: Vec<&'a SheetRow>,
    /// The steps that a status leaves out, and why.
    pub closed: Vec<(&'a SheetRow, Ending)>,
    /// The status or the note that holds it.
    pub hold: Text,
    /// The same, if a date for its material would do instead.
    pub awaits_material: Text,
    /// The name of the job that it goes into.
    pub parent: Option<Text>,
    /// It is a sub-assembly, whose due date is its parent's.
    pub is_a_part: bool,
}

impl<'a> Group<'a> {
    pub fn new(name: Text, head: &'a SheetRow) -> Self {
        let [hold, awaits_material] = Default::default();
        Self {
            name,
            head,
            rows: Vec::new(),
            open: Vec::new(),
            closed: Vec::new(),
            hold,
            awaits_material,
            parent: None,
            is_a_part: false,
        }
    }

    /// The first of its rows that has something in the column with `role`, and that column.
    pub fn first_filled(&self, columns: &Columns, role: Role) -> Option<(&'a SheetRow, usize)> {
        let column = columns.position(role)?;
        self.rows.iter().find(|row| !is_blank(row.cell(column))).map(|&row| (row, column))
    }
}

/// `keys` are the columns by which other sheets were joined to this one.
pub(super) fn group<'a>(
    sheet: &'a Sheet,
    columns: &Columns,
    sample: &Sample,
    keys: &[usize],
    list: &mut JobList,
) -> Vec<Group<'a>> {
    let repeats = Repeats::new(columns, sample);
    let mut groups = Vec::new();
    for group in by_job(sheet, columns, list) {
        groups.extend(split::into_jobs(group, columns, &repeats, list));
    }
    status::judge(&mut groups, columns, list);
    for group in &mut groups {
        let is_heading_row = group.rows.len() > 1 && !has_work(group.rows[0], columns);
        let first = group.rows[0];
        group.open.retain(|&row| {
            let reason = match unmatched(sheet, columns, keys, row, list) {
                Some(reason) => reason,
                None if has_work(row, columns) && is_planned_somewhere(row, &group.name, columns, list) => return true,
                None if has_work(row, columns) => "without a work centre".to_owned(),
                None if is_heading_row && std::ptr::eq(row, first) => "as the headings of their jobs".to_owned(),
                None => NO_WORK.to_owned(),
            };
            list.account.leave_out(&reason, row.line);
            false
        });
        repeats.take_out(group, list);
    }
    doubt_the_order(&groups, columns, list);
    groups
}

/// Whether a row says where its work is done, or the planner wants it planned all the same.
fn is_planned_somewhere(row: &SheetRow, job: &str, columns: &Columns, list: &mut JobList) -> bool {
    let put =
        || (format!("{} has a time, but no process or work centre. What is to become of it?", titled(job)), "planned");
    columns.is_filled(row, &[Role::Process, Role::Machines, Role::Vendor, Role::CentreTime])
        || list.ask(Topic::NoCentre, "", row, put).is_first()
}

/// Without step numbers the rows give the order of a job's steps, but not in a list that is sorted by work centre.
fn doubt_the_order(groups: &[Group], columns: &Columns, list: &mut JobList) {
    let Some(column) = columns.position(Role::Machines).or(columns.position(Role::Process)) else { return };
    let may_have_numbers = list.open_questions().any(|question| question.suggested == Role::Step.key());
    if columns.has(Role::Step) || columns.has(Role::CentreTime) || may_have_numbers {
        return;
    }
    let mut rows: Vec<(&SheetRow, usize)> = Vec::new();
    for (job, group) in groups.iter().enumerate() {
        rows.extend(group.open.iter().map(|&row| (row, job)));
    }
    rows.sort_by_key(|(row, _)| row.line);
    let mut seen = FxHashSet::default();
    let mut centres = rows.chunk_by(|(a, _), (b, _)| a.cell(column) == b.cell(column));
    let is_by_centre = centres.all(|rows| seen.insert(rows[0].0.cell(column)));
    let mut seen = FxHashSet::default();
    let scattered = rows.chunk_by(|(_, a), (_, b)| a == b).find(|rows| !seen.insert(rows[0].1));
    let Some(group) = scattered.filter(|_| is_by_centre).map(|rows| &groups[rows[0].1]) else { return };
    let steps: Vec<&str> = group.open.iter().map(|row| row.cell(column)).take(6).collect();
    let text = format!(
        "The list is sorted by work centre, and no column numbers the steps. Does {} go {}? If not, export the list with its step numbers.",
        titled(&group.name),
        steps.join(", then ")
    );
    for row in &group.open {
        list.ask(Topic::RowOrder, "", row, || (text.clone(), "yes"));
    }
}

fn has_work(row: &SheetRow, columns: &Columns) -> bool {
    columns.is_filled(row, &[Role::Process, Role::Machines, Role::Vendor, Role::Setup, Role::RunTime, Role::CentreTime])
}

/// Why a row is left out that a joined sheet has nothing for, if it is.
fn unmatched(sheet: &Sheet, columns: &Columns, keys: &[usize], row: &SheetRow, list: &mut JobList) -> Option<String> {
    let missed =
        (0..keys.len()).find(|&index| row.joined_lines[index].is_none() && !is_blank(row.cell(keys[index])))?;
    let (key, place) = (row.cell(keys[missed]), crate::files::name(sheet.joined[missed].label.as_ref()));
    let can_be_planned = has_work(row, columns);
    let question = list.ask(Topic::Unmatched, key, row, || {
        let lack = if can_be_planned { "" } else { ", so there are no steps to plan" };
        (
            format!("{} is not in {place}{lack}. Leave it out?", quoted(key)),
            if can_be_planned { "planned" } else { "left out" },
        )
    });
    if !can_be_planned {
        question.choices.truncate(1);
    }
    (question.is_first() || !can_be_planned).then(|| format!("as not in {place}"))
}

fn by_job<'a>(sheet: &'a Sheet, columns: &Columns, list: &mut JobList) -> Vec<Group<'a>> {
    let order = columns.position(Role::Order).unwrap_or_default();
    let headers = &sheet.rows[columns.header..columns.data_from];
    let data = &sheet.rows[columns.data_from..];
    let layout = std::cell::LazyCell::new(|| Layout::of(data, columns));
    let mut groups = IndexMap::<Text, Group, FxBuildHasher>::default();
    let mut current = None;
    for row in data {
        let mut name = trimmed(row.cell(order));
        let is_hidden = row.is_hidden && {
            let text = "Some rows are hidden or filtered out. Are they work to plan?";
            !list.ask(Topic::HiddenRows, "", row, || (text.to_owned(), "planned")).is_first()
        };
        if let Some(reason) = is_no_work(row, columns, headers).or(is_hidden.then_some("as hidden")) {
            list.account.leave_out(reason, row.line);
            continue;
        } else if let Some(fault) = row.fault(order).or_else(|| is_rounded(&name)) {
            list.fail(sheet, row, order, &fault);
            list.account.leave_out("for a cell that cannot be read", row.line);
            list.has_nameless_rows = true;
            current = None;
            continue;
        } else if is_blank(&name) {
            let above = current.map(|index| &groups[index]);
            match name_for(row, above, &layout, columns, list) {
                Some(found) => name = found,
                None => continue,
            }
        }
        let entry = groups.entry(fold(&name));
        current = Some(entry.index());
        entry.or_insert_with(|| Group::new(name, row)).rows.push(row);
    }
    groups.into_values().collect()
}

/// What is wrong with a name such as 2.0271E+11.
fn is_rounded(name: &str) -> Option<String> {
    let (digits, power) = name.split_once("E+").or(name.split_once("e+"))?;
    (digits.replace(',', ".").parse::<f64>().is_ok() && power.parse::<u8>().is_ok()).then(|| {
        format!(
            "A spreadsheet has rounded the job's number to {}, so jobs cannot be told apart. Export the list again, or \
             format the column as text before saving it.",
            quoted(name)
        )
    })
}

/// Why a row is no part of any job, if it is not.
fn is_no_work(row: &SheetRow, columns: &Columns, headers: &[SheetRow]) -> Option<&'static str> {
    let is_nameless = columns.cell(row, Role::Order).is_empty();
    let filled = |roles: &[Role]| columns.is_filled(row, roles);
    if headers.iter().any(|header| header.cells == row.cells) {
        Some("as repeated headings")
    } else if is_total_row(row, columns) {
        Some(TOTAL)
    } else if row.cells.iter().all(|cell| cell.chars().all(|c| "-=_+ ".contains(c))) {
        Some(NO_WORK)
    } else if is_nameless && !filled(&[Role::Process, Role::Machines, Role::Vendor, Role::CentreTime, Role::Step]) {
        Some(if filled(&[Role::Setup, Role::RunTime]) { TOTAL } else { NO_WORK })
    } else {
        (is_nameless && columns.has(Role::CentreTime) && !filled(&[Role::Product, Role::Customer, Role::Due]))
            .then_some(TOTAL)
    }
}

/// A customer may be called Total, and so may a job that has a work centre.
fn is_total_row(row: &SheetRow, columns: &Columns) -> bool {
    let name = columns.cell(row, Role::Order);
    let first = row.cells.iter().map(|cell| cell.trim()).find(|cell| !cell.is_empty()).unwrap_or_default();
    let sites = [Role::Process, Role::Machines].map(|role| columns.cell(row, role));
    let has_site = sites.iter().any(|site| !site.is_empty() && !mentions_total(site));
    // SAP marks its totals with stars.
    let is_starred = !first.is_empty() && first.bytes().all(|byte| byte == b'*');
    let says_so = || mentions_total(if name.is_empty() { first } else { name }) || sites.into_iter().any(is_total);
    is_total(name) || (name.is_empty() && is_starred) || (!has_site && (is_starred || says_so()))
}

/// What a list's rows show of how it names their jobs.
struct Layout {
    /// It repeats a job's name on each of its rows, so a blank is no ditto.
    names_every_row: bool,
    /// The roles whose cells are the job's, so that a row of the same job has the same or none.
    of_the_job: Vec<Role>,
}

impl Layout {
    fn of(data: &[SheetRow], columns: &Columns) -> Self {
        let (nameless, named): (Vec<&SheetRow>, Vec<&SheetRow>) =
            data.iter().filter(|row| has_work(row, columns)).partition(|row| columns.cell(row, Role::Order).is_empty());
        let jobs: FxHashSet<&str> = named.iter().map(|row| columns.cell(row, Role::Order)).collect();
        let mut of_the_job = vec![Role::Product, Role::Customer];
        for role in [Role::Due, Role::Release, Role::Quantity, Role::Priority] {
            // Steps may have dates and quantities of their own.
            if 2 * nameless.iter().filter(|row| columns.is_filled(row, &[role])).count() <= nameless.len().max(2) {
                of_the_job.push(role);
            }
        }
        Self { names_every_row: named.len() - jobs.len() >= nameless.len(), of_the_job }
    }

    fn continues(&self, group: &Group, row: &SheetRow, columns: &Columns) -> bool {
        let agrees = |&role: &Role| {
            let cell = columns.cell(row, role);
            cell.is_empty() || same(cell, columns.cell(group.rows[0], role))
        };
        let number = |row: &SheetRow| step_number(columns.cell(row, Role::Step));
        let begins_anew = number(row).is_some() && group.rows.last().is_some_and(|last| number(row) < number(last));
        !self.names_every_row
            && !columns.has(Role::CentreTime)
            && self.of_the_job.iter().all(agrees)
            && (!begins_anew || columns.has(Role::Assembly))
    }
}

/// The job of a row that names none: the one above if nothing says otherwise. `None` if the row is left out.
fn name_for(
    row: &SheetRow,
    above: Option<&Group>,
    layout: &Layout,
    columns: &Columns,
    list: &mut JobList,
) -> Option<Text> {
    if let Some(above) = above.filter(|above| layout.continues(above, row, columns)) {
        return Some(above.name.clone());
    }
    let roles = [Role::Product, Role::Customer, Role::Process, Role::Machines];
    let cells: Vec<&str> =
        roles.map(|role| columns.cell(row, role)).into_iter().filter(|cell| !cell.is_empty()).collect();
    let own_name = trimmed(&cells.join(" "));
    let subject = cells.first().copied().unwrap_or_default();
    let question = list.ask(Topic::Nameless, subject, row, || {
        let other =
            above.map_or_else(String::new, |above| format!(", and does not look like part of {}", titled(&above.name)));
        (format!("The row for {} has no job number{other}. What is it?", quoted(&own_name)), "left out")
    });
    match (question.value(), above) {
        ("job above", Some(above)) => Some(above.name.clone()),
        ("left out", _) => {
            list.account.leave_out("without a job number", row.line);
            None
        }
        _ if own_name.is_empty() => Some(format!("Row {}", row.line).into()),
        _ => Some(own_name),
    }
}
