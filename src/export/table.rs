//! A schedule with one row per operation, as CSV or as a workbook.

use rust_xlsxwriter::{Workbook, XlsxError};

use crate::files::delimited::{self, Separator, guard};
use crate::files::write::{fit_columns, start_sheet, write_moment};
use crate::plant::clock::{Clock, Seconds, minutes};
use crate::problem::{OpId, Problem};
use crate::schedule::Schedule;

const HEADERS: [&str; 12] = [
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
];

enum Cell<'a> {
    Text(&'a str),
    Number(f64),
    Length(Seconds),
    Moment(Seconds),
}

fn operation<'a>(problem: &'a Problem, schedule: &Schedule, op: OpId) -> Vec<Cell<'a>> {
    let (order, label, placed) = (problem.order_of(op), &problem.labels[op], schedule.placements[op]);
    vec![
        Cell::Text(&order.name),
        Cell::Text(&order.product),
        Cell::Number(label.step.into()),
        Cell::Text(&label.process),
        Cell::Text(problem.name_of(placed.machine).unwrap_or_default()),
        Cell::Text(problem.name_of(placed.worker).unwrap_or_default()),
        Cell::Moment(placed.times.start),
        Cell::Moment(placed.times.end),
        Cell::Number(order.quantity),
        Cell::Length(placed.times.load),
        Cell::Length(placed.times.changeover),
        if placed.worker.is_some() { Cell::Moment(placed.times.leaves) } else { Cell::Text("") },
    ]
}

pub(crate) fn csv(problem: &Problem, schedule: &Schedule, separator: Separator) -> Vec<u8> {
    let decimal = |number: String| if separator == Separator::Semicolon { number.replace('.', ",") } else { number };
    let spell = |cell: Cell| match cell {
        Cell::Text(text) => guard(text).into_owned(),
        Cell::Number(number) => decimal(number.to_string()),
        Cell::Length(time) => decimal(minutes(time)),
        Cell::Moment(time) => decimal(problem.clock.spell(time)),
    };
    let rows = schedule.sequence.iter().map(|&op| operation(problem, schedule, op).into_iter().map(spell).collect());
    delimited::file([HEADERS.map(str::to_owned).to_vec()].into_iter().chain(rows), separator)
}

fn add_sheet<'a>(
    book: &mut Workbook,
    name: &str,
    headers: &[&str],
    clock: &Clock,
    rows: impl Iterator<Item = Vec<Cell<'a>>>,
) -> Result<(), XlsxError> {
    let (sheet, mut last) = (start_sheet(book, name, headers)?, 0);
    for (cells, row) in rows.zip(1..) {
        for (cell, column) in cells.into_iter().zip(0..) {
            match cell {
                Cell::Text(text) => _ = sheet.write_string(row, column, text)?,
                Cell::Number(number) => _ = sheet.write_number(row, column, number)?,
                Cell::Moment(time) if clock.is_dated() => write_moment(sheet, row, column, clock.moment(time))?,
                Cell::Length(time) | Cell::Moment(time) => {
                    _ = sheet.write_number(row, column, (time as f64 / 0.06).round() / 1e3)?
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
        let (order, end) = (&problem.orders[id], schedule.end_of(problem, id)?);
        let mut cells =
            vec![Cell::Text(&order.name), Cell::Text(&order.product), Cell::Number(order.quantity), Cell::Moment(end)];
        cells.extend(order.due.into_iter().flat_map(|due| [Cell::Moment(due), Cell::Length((end - due).max(0))]));
        Some(cells)
    });
    let (mut book, clock) = (Workbook::new(), &problem.clock);
    add_sheet(
        &mut book,
        "Operations",
        &HEADERS,
        clock,
        schedule.sequence.iter().map(|&op| operation(problem, schedule, op)),
    )
    .and_then(|()| {
        add_sheet(
            &mut book,
            "Orders",
            &["Order", "Product", "Quantity", "Finished", "Due", "Minutes late"],
            clock,
            orders,
        )
    })
    .and_then(|()| book.save_to_buffer())
    .map_err(|error| format!("The workbook cannot be made: {error}."))
}
