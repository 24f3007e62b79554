//! A schedule with one row per operation, as CSV or as a workbook.

use rust_xlsxwriter::{Workbook, XlsxError};

use crate::chart::gantt::setup_time;
use crate::files::delimited::{self, Separator, guard};
use crate::files::replaced::HELD_SHEET;
use crate::files::write::{fit_columns, start_sheet, write_moment};
use crate::plant::clock::{Clock, Seconds, minutes};
use crate::plant::names::join;
use crate::plant::stints;
use crate::problem::{OpId, Problem};
use crate::schedule::Schedule;

const HEADERS: [&str; 24] = [
    "Order",
    "Product",
    "Step",
    "Process",
    "Machine",
    "Worker",
    "Start",
    "End",
    "Quantity",
    "Minutes",
    "Changeover",
    "Worker until",
    "Customer",
    "Note",
    "Lot",
    "Helpers",
    "Tools",
    "Stints",
    "Stint hours",
    "Setup",
    "Setter",
    "Setter until",
    "Run start",
    "Load",
];

enum Cell<'a> {
    Text(&'a str),
    Joined(String),
    Number(f64),
    Length(Seconds),
    Moment(Seconds),
}

/// For each of [`HEADERS`], whether the plant has any use for it.
fn columns_in_use(problem: &Problem) -> [bool; HEADERS.len()] {
    let has_remarks = problem.has_customers() || problem.op_ids().any(|op| problem.notes(op).next().is_some());
    let has_helpers = problem.ops.iter().any(|op| op.needs.helpers > 0)
        || problem.settled.iter().any(|(_, placed)| !placed.crew.helpers.is_empty());
    let has_stints = problem.labels.iter().any(|label| label.may_hand_over)
        || problem.settled.iter().any(|(_, placed)| !placed.crew.stints.is_empty());
    HEADERS.map(|header| match header {
        "Customer" | "Note" => has_remarks,
        "Lot" => problem.has_lots(),
        "Helpers" => has_helpers,
        "Tools" => !problem.tools.is_empty(),
        "Stints" | "Stint hours" => has_stints,
        "Setup" => problem.has_minding || problem.has_loads,
        "Setter" | "Setter until" | "Run start" => problem.has_minding,
        "Load" => problem.has_loads,
        _ => true,
    })
}

fn in_use<T>(columns: [bool; HEADERS.len()], cells: [T; HEADERS.len()]) -> Vec<T> {
    cells.into_iter().zip(columns).filter(|&(_, is_used)| is_used).map(|(cell, _)| cell).collect()
}

/// A cell for each of [`HEADERS`].
fn operation<'a>(problem: &'a Problem, schedule: &Schedule, op: OpId) -> [Cell<'a>; HEADERS.len()] {
    let order = problem.order_of(op);
    let label = &problem.labels[op];
    let placed = &schedule.placements[op];
    let record = problem.record(op, placed);
    let worker_until = placed.crew.stints.first().map_or(placed.times.leaves, |first| first.end);
    [
        Cell::Text(&order.name),
        Cell::Text(&order.product),
        Cell::Number(label.step.into()),
        Cell::Text(&label.process),
        Cell::Text(problem.name_of(placed.pair.machine).unwrap_or_default()),
        Cell::Text(problem.name_of(placed.pair.worker).unwrap_or_default()),
        Cell::Moment(placed.times.start),
        Cell::Moment(placed.times.end),
        Cell::Number(label.pieces),
        Cell::Length(placed.times.load),
        Cell::Length(placed.times.changeover),
        if placed.pair.worker.is_some() { Cell::Moment(worker_until) } else { Cell::Text("") },
        Cell::Text(problem.customer(order)),
        Cell::Joined(problem.notes(op).collect::<Vec<_>>().join(". ")),
        label.lot.map_or(Cell::Text(""), |lot| Cell::Number(lot.into())),
        Cell::Joined(join(&record.helpers)),
        Cell::Joined(join(problem.tool_names(op))),
        Cell::Joined(stints::spell_workers(&record.stints)),
        Cell::Joined(stints::spell_hours(&record.stints, &problem.clock)),
        Cell::Length(setup_time(problem, schedule, op)),
        Cell::Text(placed.crew.setup.and_then(|setup| problem.name_of(setup.setter)).unwrap_or_default()),
        placed.crew.setup.map_or(Cell::Text(""), |setup| Cell::Moment(setup.end)),
        placed.crew.setup.map_or(Cell::Text(""), |setup| Cell::Moment(setup.run_start)),
        schedule.load_number(op).map_or(Cell::Text(""), |number| Cell::Number(number as f64)),
    ]
}

pub(crate) fn csv(problem: &Problem, schedule: &Schedule, separator: Separator) -> Vec<u8> {
    let decimal = |number: String| if separator == Separator::Semicolon { number.replace('.', ",") } else { number };
    let spell = |cell: Cell| match cell {
        Cell::Text(text) => guard(text).into_owned(),
        Cell::Joined(text) => guard(&text).into_owned(),
        Cell::Number(number) => decimal(number.to_string()),
        Cell::Length(time) => decimal(minutes(time)),
        Cell::Moment(time) => decimal(problem.clock.spell(time)),
    };
    let columns = columns_in_use(problem);
    let headers = in_use(columns, HEADERS.map(str::to_owned));
    let rows = schedule.sequence.iter().map(|&op| in_use(columns, operation(problem, schedule, op).map(spell)));
    delimited::file([headers].into_iter().chain(rows), separator)
}

fn add_sheet<'a>(
    book: &mut Workbook,
    name: &str,
    headers: &[&str],
    clock: &Clock,
    rows: impl Iterator<Item = Vec<Cell<'a>>>,
) -> Result<(), XlsxError> {
    let sheet = start_sheet(book, name, headers)?;
    let in_minutes = |time: Seconds| (time as f64 / 0.06).round() / 1e3;
    let mut last = 0;
    for (cells, row) in rows.zip(1..) {
        for (cell, column) in cells.into_iter().take(headers.len()).zip(0..) {
            match cell {
                Cell::Joined(text) => {
                    sheet.write_string(row, column, text)?;
                }
                Cell::Text(text) => {
                    sheet.write_string(row, column, text)?;
                }
                Cell::Number(number) => {
                    sheet.write_number(row, column, number)?;
                }
                Cell::Moment(time) if clock.is_dated() => write_moment(sheet, row, column, clock.moment(time))?,
                Cell::Moment(time) => {
                    sheet.write_number(row, column, in_minutes(clock.since_start(time)))?;
                }
                Cell::Length(time) => {
                    sheet.write_number(row, column, in_minutes(time))?;
                }
            }
        }
        last = row;
    }
    sheet.autofilter(0, 0, last, headers.len() as u16 - 1)?;
    fit_columns(sheet);
    Ok(())
}

pub(crate) fn workbook(problem: &Problem, schedule: &Schedule) -> Result<Vec<u8>, String> {
    let orders = problem.order_ids().filter_map(|id| {
        let order = &problem.orders[id];
        let end = schedule.ready_at(problem, id)?;
        let mut cells =
            vec![Cell::Text(&order.name), Cell::Text(&order.product), Cell::Number(order.quantity), Cell::Moment(end)];
        if let Some(due) = order.due {
            cells.push(Cell::Moment(due));
            cells.push(Cell::Length((end - due).max(0)));
            cells.extend(schedule.chance(problem, id).map(|chance| Cell::Number((100.0 * chance).round())));
        }
        Some(cells)
    });
    let columns = columns_in_use(problem);
    let operations = schedule.sequence.iter().map(|&op| in_use(columns, operation(problem, schedule, op)));
    let mut order_headers = vec!["Order", "Product", "Quantity", "Finished", "Due", "Minutes late"];
    order_headers.extend(problem.has_spread().then_some("Chance on time (%)"));
    let explain = |error: XlsxError| format!("The workbook cannot be made: {error}.");
    let mut book = Workbook::new();
    add_sheet(&mut book, "Operations", &in_use(columns, HEADERS), &problem.clock, operations).map_err(explain)?;
    add_sheet(&mut book, "Orders", &order_headers, &problem.clock, orders).map_err(explain)?;
    if !problem.held.is_empty() {
        let held = problem.held.iter().map(|order| {
            let [name, product, reason] = [&order.name, &order.product, &order.reason].map(|text| Cell::Text(text));
            vec![name, product, Cell::Number(order.quantity), reason]
        });
        let headers = ["Order", "Product", "Quantity", "Reason"];
        add_sheet(&mut book, HELD_SHEET, &headers, &problem.clock, held).map_err(explain)?;
    }
    book.save_to_buffer().map_err(explain)
}
