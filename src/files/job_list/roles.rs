//! Gives each column the role that its heading and its cells together show. `doubts` asks about the rest.

use rust_decimal::Decimal;

use super::answers::Answers;
use super::columns::{Columns, is_blank};
use super::sample::{Sample, is_time, rough_number};
use crate::files::sheet::SheetRow;
use crate::files::vocabulary::{Cells, Meaning, Role, Status, flag, is_a_trade, status_of};
use crate::plant::names::same;

pub(super) fn give(columns: &mut Columns, sample: &Sample, answers: &Answers) {
    for index in 0..columns.list.len() {
        if let Some(&role) = answers.roles.get(&columns.list[index].key)
            && (role.may_repeat() || !columns.has(role))
        {
            columns.set_role(index, role);
            columns.list[index].is_given = true;
        }
    }
    // The job's column comes first, as it tells which others are the same throughout a job.
    assign(columns, sample, |role| role == Role::Order);
    assign(columns, sample, |role| role == Role::Machines);
    assign(columns, sample, |role| matches!(role, Role::Product | Role::Step));
    assign(columns, sample, |role| role == Role::Process);
    if !has_a_row_per_step(columns) {
        assign(columns, sample, |role| !role.needs_a_row_per_step());
        let candidates = possible_centres(columns, sample);
        for index in
            candidates.iter().copied().filter(|&index| shows_a_centre(columns, sample, index)).collect::<Vec<_>>()
        {
            columns.set_role(index, Role::CentreTime);
        }
        if columns.has(Role::CentreTime) || !candidates.is_empty() {
            return;
        }
    }
    assign(columns, sample, |_| true);
    find_other_times(columns, sample);
    find_units(columns, sample);
    find_load_sizes(columns, sample);
}

/// A batch size that differs between a job's steps is not the job's, but that of an oven or the like.
fn find_load_sizes(columns: &mut Columns, sample: &Sample) {
    let Some(index) = columns.position(Role::LotSize).filter(|&index| !columns.list[index].is_given) else { return };
    let size = |row: &&SheetRow| rough_number(row.cell(index)).filter(|&size| size > Decimal::ONE);
    let is_of_a_step =
        |rows: &Vec<&SheetRow>| rows[1..].iter().any(|row| !is_blank(row.cell(index)) && size(row) != size(&rows[0]));
    if !columns.has(Role::LoadSize) && sample.jobs(columns).iter().any(is_of_a_step) {
        columns.set_role(index, Role::LoadSize);
    }
}

pub(super) fn has_a_row_per_step(columns: &Columns) -> bool {
    columns.has(Role::Process) || columns.has(Role::Machines) || columns.has(Role::RunTime)
}

pub(super) fn is_free(columns: &Columns, index: usize) -> bool {
    !columns.list[index].is_given && columns.list[index].role == Role::Ignored
}

/// How sure it is that a column has a role; `None` if it cannot have it.
pub(super) fn rank(columns: &Columns, sample: &Sample, index: usize, role: Role) -> Option<i32> {
    let column = &columns.list[index];
    let mut best = None;
    for (rule, rank) in column.meaning.fits().filter(|(rule, _)| rule.role == role) {
        // Under a plain heading, cells that cannot be read are to be reported rather than passed over.
        let is_plain = rank >= 80 && matches!(rule.cells, Cells::Numbers | Cells::Times | Cells::Dates);
        let rank = match sample.holds(columns, index, rule.cells) {
            _ if rule.alone && columns.has(Role::Machines) => continue,
            true if column.is_filled => rank,
            true => rank - 60,
            false if is_plain => rank - 55,
            false => continue,
        };
        best = best.max(Some(rank));
    }
    match role {
        // Step numbers tell a job's rows apart.
        Role::Step => {
            best.map(|rank| rank - (40 * sample.repeats_within_jobs(columns, index) / sample.rows.len().max(1)) as i32)
        }
        Role::Machines | Role::Process if !column.is_filled && !sample.rows.is_empty() => None,
        Role::Machines | Role::Process => best.filter(|_| !is_a_centre(columns, sample, index)),
        // An allowance for scrap is none that has happened.
        Role::Scrap | Role::Status if column.meaning.has("estimate") => None,
        // The machine's time comes before the worker's.
        Role::RunTime if column.meaning.has("labour") => best.map(|rank| rank - 1),
        _ => best,
    }
}

/// Hands out the `wanted` roles, the surest first.
fn assign(columns: &mut Columns, sample: &Sample, wanted: impl Fn(Role) -> bool) {
    let mut candidates = Vec::new();
    for index in (0..columns.list.len()).filter(|&index| is_free(columns, index)) {
        let mut roles: Vec<Role> = columns.list[index].meaning.fits().map(|(rule, _)| rule.role).collect();
        roles.dedup();
        for role in roles.into_iter().filter(|&role| wanted(role)) {
            candidates.extend(rank(columns, sample, index, role).map(|rank| (rank, index, role)));
        }
    }
    candidates.sort_by_key(|&(rank, index, _)| (-rank, index));
    for (_, index, role) in candidates {
        if is_free(columns, index) && (role.may_repeat() || !columns.has(role)) {
            columns.set_role(index, role);
        }
    }
}

/// On a whiteboard, "Machine shop" over hours is a work centre, not the column that names them.
fn is_a_centre(columns: &Columns, sample: &Sample, index: usize) -> bool {
    sample.holds(columns, index, Cells::Times)
        && !columns.has(Role::RunTime)
        && !columns.has(Role::Step)
        && !columns.list.iter().any(|column| column.meaning.likeliest() == Some(Role::RunTime))
}

/// A fixed time is the run time if there is no other, and a labour time stands beside the machine's.
fn find_other_times(columns: &mut Columns, sample: &Sample) {
    let stand_in = columns.all(Role::FixedTime).chain(columns.all(Role::LabourTime)).next();
    if let Some(index) = stand_in.filter(|&index| !columns.has(Role::RunTime) && !columns.list[index].is_given) {
        columns.set_role(index, Role::RunTime);
    }
    let is_of_machine = columns.position(Role::RunTime).is_some_and(|run| columns.list[run].meaning.has("machine"));
    let is_labour = |&index: &usize| {
        is_free(columns, index)
            && columns.list[index].meaning.has("labour")
            && rank(columns, sample, index, Role::RunTime).is_some()
    };
    if let Some(index) =
        (0..columns.list.len()).find(is_labour).filter(|_| is_of_machine && !columns.has(Role::LabourTime))
    {
        columns.set_role(index, Role::LabourTime);
    }
}

/// Columns such as SAP's "Einheit" or JobBOSS's "Run_Method", which give the unit row by row.
fn find_units(columns: &mut Columns, sample: &Sample) {
    for index in 1..columns.list.len() {
        let (column, left) = (&columns.list[index], &columns.list[index - 1]);
        let is_for_all = column.meaning.has_any(&["unit", "method"])
            && (left.role != Role::Ignored || !sample.holds(columns, index - 1, Cells::Numbers));
        let is_wanted = if left.role.is_a_time() { left.meaning.unit().is_none() } else { is_for_all };
        if is_free(columns, index)
            && column.is_filled
            && is_wanted
            && sample.mostly(index, |cell| Meaning::of_unit(cell).unit().is_some())
        {
            columns.set_role(index, Role::Unit);
        }
    }
}

/// In a list with a row per job, the free columns of figures under names that mean nothing else.
pub(super) fn possible_centres(columns: &Columns, sample: &Sample) -> Vec<usize> {
    const OTHER_THINGS: [&str; 25] = [
        "other",
        "due",
        "release",
        "start",
        "actual",
        "total",
        "setup",
        "days",
        "date",
        "quantity",
        "pieces",
        "remaining",
        "other_order",
        "lot_size",
        "crew_size",
        "priority",
        "scrap",
        "rate",
        "speed",
        "wait",
        "parent",
        "made",
        "good_quantity",
        "percent",
        "progress",
    ];
    let could_be = |&index: &usize| {
        let column = &columns.list[index];
        let name = Meaning::of(&column.centre());
        let is_ticked_off = |cell: &str| matches!(status_of(cell), Some(Status::Closed(_))) || flag(cell) == Some(true);
        let has_a_time = sample.cells[index].iter().any(|cell| flag(cell).is_none() && is_time(cell));
        is_free(columns, index)
            && !column.heading.is_empty()
            && (!column.meaning.has_any(&OTHER_THINGS) || column.meaning.has("vendor"))
            && !name.is_only_time()
            && !same(&column.centre(), "run")
            && !(name.is_all_known()
                && (name.has("run") && name.has("time") || name.has("number") || same(&column.heading, "line")))
            && (sample.holds(columns, index, Cells::Times) || sample.mostly(index, is_ticked_off) && has_a_time)
    };
    let found: Vec<usize> = (0..columns.list.len()).filter(could_be).collect();
    // Step numbers, or a single column of times, are a list of operations whose work centres have not been found.
    let is_a_whiteboard = (found.len() > 1 || columns.has(Role::CentreTime)) && !columns.has(Role::Step);
    if is_a_whiteboard && !has_a_row_per_step(columns) { found } else { Vec::new() }
}

/// Figures alone show nothing. The heading must speak of time or name a trade, or the cells must have a unit.
fn shows_a_centre(columns: &Columns, sample: &Sample, index: usize) -> bool {
    let column = &columns.list[index];
    let has_units = sample.cells[index].iter().any(|cell| is_time(cell) && !crate::plant::values::is_bare(cell));
    column.meaning.unit().is_some()
        || column.meaning.has_any(&["time", "vendor", "machine"])
        || is_a_trade(&column.heading)
        || has_units
}
