//! Reads what a list says of lots, transfer batches, helpers, tools and handover.

use compact_str::ToCompactString;
use rust_decimal::Decimal;

use super::columns::Columns;
use super::rows::{Group, first_filled};
use super::times::{CellReader, Failed, titled};
use crate::files::sheet::SheetRow;
use crate::files::vocabulary::{Role, flag};
use crate::plant::Text;
use crate::plant::jobs::ListedRules;
use crate::plant::names::is_reserved;
use crate::plant::values::{quoted, spell_yes_or_no};

/// Empty for a job that is made in one lot.
pub(super) fn lot_size(
    cells: &mut CellReader,
    columns: &Columns,
    group: &Group,
    quantity: Decimal,
) -> Result<Text, Failed> {
    let Some((row, column)) = first_filled(&group.rows, columns, Role::LotSize) else { return Ok(Text::default()) };
    let size = cells.number(row, Some(column))?.filter(|size| !size.is_zero());
    if let Some(size) = size.filter(|&size| size < quantity) {
        cells.warn("lots", row, || {
            let job = titled(&group.name);
            format!("{job} is made in lots of {size}, each with its own setups. Leave the column out if it is not.")
        });
    }
    Ok(spell(size))
}

/// `helpers_from` and `tools` are the names in the row's cells of those roles.
pub(super) fn of_step(
    cells: &mut CellReader,
    columns: &Columns,
    row: &SheetRow,
    helpers_from: Vec<Text>,
    mut tools: Vec<Text>,
) -> Result<ListedRules, Failed> {
    let transfer = cells.number(row, columns.position(Role::Transfer));
    let helpers = helpers(cells, columns, row);
    let handover = handover(cells, columns, row);
    tools.retain(|tool| !is_reserved(tool) && flag(tool) != Some(false));
    Ok(ListedRules { transfer: spell(transfer?), helpers: spell(helpers?), helpers_from, tools, handover: handover? })
}

/// ERP systems write 0 where there is none.
fn spell(figure: Option<Decimal>) -> Text {
    figure
        .filter(|figure| !figure.is_zero())
        .map_or_else(Text::default, |figure| figure.normalize().to_compact_string())
}

fn helpers(cells: &mut CellReader, columns: &Columns, row: &SheetRow) -> Result<Option<Decimal>, Failed> {
    if let Some(column) = columns.position(Role::Helpers)
        && let Some(helpers) = cells.number(row, Some(column))?
    {
        if !helpers.is_integer() {
            return Err(cells.fail(
                row,
                column,
                &format!("{helpers} is not a whole number of people. Write one such as 1."),
            ));
        }
        return Ok(Some(helpers));
    }
    let Some(crew) = cells.number(row, columns.position(Role::CrewSize))? else { return Ok(None) };
    // Half a person is one who minds two machines.
    let people = crew.ceil().max(Decimal::ONE);
    if !crew.is_integer() {
        cells.warn("crew", row, || format!("A crew of {crew} is planned as {people}."));
    }
    Ok(Some(people - Decimal::ONE))
}

fn handover(cells: &mut CellReader, columns: &Columns, row: &SheetRow) -> Result<Text, Failed> {
    let Some(column) = columns.position(Role::Handover) else { return Ok(Text::default()) };
    match cells.text(row, column)? {
        "" => Ok(Text::default()),
        text => match flag(text) {
            Some(is_allowed) => Ok(spell_yes_or_no(is_allowed).into()),
            None => {
                Err(cells.fail(row, column, &format!("{} is neither yes nor no. Write one of the two.", quoted(text))))
            }
        },
    }
}
