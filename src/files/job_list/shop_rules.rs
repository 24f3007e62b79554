//! Reads what a list says of lots, transfer batches, helpers, tools, handover, setters and attention.

use compact_str::ToCompactString;
use rust_decimal::Decimal;

use super::cells::{CellReader, Failed, names_in};
use super::columns::{is_blank, is_nothing};
use super::question::Topic;
use super::rows::Group;
use super::titled;
use crate::files::sheet::SheetRow;
use crate::files::vocabulary::{Role, flag};
use crate::plant::Text;
use crate::plant::attention::Attention;
use crate::plant::jobs::ListedRules;
use crate::plant::names::is_reserved;
use crate::plant::values::{quoted, spell_yes_or_no};

/// Empty for a job that is made in one lot.
pub(super) fn lot_size(cells: &mut CellReader, group: &Group, quantity: Decimal) -> Result<Text, Failed> {
    let Some((row, column)) = group.first_filled(cells.columns, Role::LotSize) else { return Ok(Text::default()) };
    let size = cells.number(row, Some(column))?.filter(|size| !size.is_zero());
    if size.is_some_and(|size| size < quantity) {
        let heading = quoted(&cells.columns.list[column].key);
        cells.list.note(&format!("Jobs are made in lots of the size under {heading}, each with its own setups."));
    }
    Ok(spell(size))
}

pub(super) fn of_step(cells: &mut CellReader, row: &SheetRow, job: &str) -> Result<ListedRules, Failed> {
    let transfer = cells.number(row, cells.columns.position(Role::Transfer));
    let helpers = helpers(cells, row);
    let (handover, attention) = (handover(cells, row), attention(cells, row));
    let mut setters = names_in(cells.text_of(row, Role::Setters)?);
    setters.retain(|name| !is_reserved(name));
    let mut helpers_from = names_in(cells.text_of(row, Role::HelpersFrom)?);
    let mut tools = names_in(cells.text_of(row, Role::Tools)?);
    helpers_from.retain(|name| !is_reserved(name));
    tools.retain(|tool| !is_reserved(tool) && flag(tool) != Some(false));
    let mut helpers = helpers?.filter(|helpers| !helpers.is_zero());
    if let Some(count) = helpers.filter(|&count| count > helpers_from.len().into()) {
        let put = || {
            (
                format!(
                    "{} has a step for {} people, but the list does not say who they are. Will you name them in the set-up?",
                    titled(job),
                    count + Decimal::ONE
                ),
                "planned",
            )
        };
        helpers.take_if(|_| cells.ask(Topic::Crews, "", row, put) != "planned");
    }
    let (transfer, helpers, handover) = (spell(transfer?), spell(helpers), handover?);
    let attention = attention?.map_or_else(Text::default, |share| share.to_compact_string());
    Ok(ListedRules { transfer, helpers, helpers_from, tools, handover, setters, attention })
}

/// ERP systems write 0 where there is none.
pub(super) fn spell(figure: Option<Decimal>) -> Text {
    figure
        .filter(|figure| !figure.is_zero())
        .map_or_else(Text::default, |figure| figure.normalize().to_compact_string())
}

fn helpers(cells: &mut CellReader, row: &SheetRow) -> Result<Option<Decimal>, Failed> {
    let columns = cells.columns;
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
    let people = crew.ceil().max(Decimal::ONE);
    if !crew.is_integer() && crew > Decimal::ONE && !cells.is_quiet {
        cells.list.note("A crew of more than one that is no whole number is rounded up.");
    }
    Ok(Some(people - Decimal::ONE))
}

/// From a percentage, a number of machines or a crew of less than one. A 0 says nothing.
fn attention(cells: &mut CellReader, row: &SheetRow) -> Result<Option<Attention>, Failed> {
    let columns = cells.columns;
    let says_nothing = |cell: &str| is_blank(cell) || (is_nothing(cell) && cell.contains('0'));
    let is_said = |role| columns.position(role).filter(|&column| !says_nothing(row.cell(column)));
    let (column, share) = if let Some(column) = is_said(Role::Attention) {
        let text = cells.text(row, column)?;
        return cells.parse(row, column, text, Attention::read).map(Some);
    } else if let Some(column) = is_said(Role::MachinesMinded) {
        (column, cells.number(row, Some(column))?.and_then(|machines| Decimal::ONE.checked_div(machines)))
    } else if let Some(column) = is_said(Role::CrewSize) {
        (column, cells.number(row, Some(column))?.filter(|&crew| crew < Decimal::ONE))
    } else {
        return Ok(None);
    };
    let Some(share) = share else { return Ok(None) };
    let text = cells.text(row, column)?;
    cells.parse(row, column, text, |text, _| Attention::of_share(share, text)).map(Some)
}

fn handover(cells: &mut CellReader, row: &SheetRow) -> Result<Text, Failed> {
    let Some(column) = cells.columns.position(Role::Handover) else { return Ok(Text::default()) };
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
