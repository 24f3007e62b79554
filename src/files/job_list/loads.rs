//! Reads what a list says of shared loads: how many pieces fit, how long a load takes, and which jobs are alike.

use rust_decimal::Decimal;

use super::cells::{CellReader, Failed};
use super::columns::Columns;
use super::question::Topic;
use super::rows::Group;
use super::steps::Draft;
use super::times::RunTime;
use super::titled;
use crate::files::sheet::SheetRow;
use crate::files::vocabulary::Role;
use crate::plant::jobs::Site;
use crate::plant::jobs::loads::{FAMILY, SAME_PART};
use crate::plant::values::{quoted, trimmed};

/// What a Family column goes by.
pub(super) fn heading(columns: &Columns, column: usize) -> &str {
    let column = &columns.list[column];
    if column.meaning.has("family") { FAMILY } else { &column.key }
}

/// ERP systems write 0 or 1 for a step that has no loads.
pub(super) fn size(cells: &mut CellReader, row: &SheetRow) -> Result<Option<Decimal>, Failed> {
    Ok(cells.number(row, cells.columns.position(Role::LoadSize))?.filter(|&size| size > Decimal::ONE))
}

/// How many loads of this size the pieces fill.
pub(super) fn count(pieces: Decimal, size: Decimal) -> Decimal {
    pieces.checked_div(size).unwrap_or(Decimal::MAX).ceil().max(Decimal::ONE)
}

/// The time of all the loads that a step fills, from the `run` time in its row.
pub(super) fn run_time(cells: &mut CellReader, job: &str, draft: &Draft, size: Decimal, run: RunTime) -> RunTime {
    let (columns, loads) = (cells.columns, count(draft.pieces, size));
    let column = &columns.list[columns.position(Role::RunTime).unwrap_or_default()];
    let put = || {
        let (job, process, heading) = (titled(job), &draft.step.process, quoted(&column.key));
        (format!("{job}, {process} fills {loads} loads. Is {heading} the time for each load, or for all?"), "each")
    };
    let is_in_doubt = loads > Decimal::ONE && column.meaning.has("total") && !cells.is_fixed(draft.row);
    RunTime::Whole(match run {
        RunTime::PerPiece(each) => each.saturating_mul(size).saturating_mul(loads),
        RunTime::Whole(all) if is_in_doubt && cells.ask(Topic::PerLoad, &column.key, draft.row, put) == "all" => all,
        RunTime::Whole(each) => each.saturating_mul(loads),
    })
}

/// Gives each step what it can be alike in. A blank is as on the job's first row, unless the column is for setups.
pub(super) fn read_families(cells: &mut CellReader, group: &Group, drafts: &mut [Draft]) -> Result<(), Failed> {
    let columns = cells.columns;
    for draft in drafts.iter_mut().filter(|draft| draft.step.site != Site::Outside) {
        for column in columns.all(Role::Family) {
            let (heading, mut family) = (heading(columns, column), cells.text(draft.row, column)?);
            if family.is_empty() && heading != FAMILY {
                family = cells.text(group.head, column)?;
            }
            draft.step.families.extend((!family.is_empty()).then(|| (heading.into(), trimmed(family))));
        }
        let has_a_family = draft.step.families.iter().any(|(heading, _)| heading == FAMILY);
        if draft.step.load_size.is_some() && draft.ending.is_none() && !has_a_family {
            let centre = draft.step.centre();
            let put = || (format!("{centre} takes several pieces at once. Which jobs may share a load?"), SAME_PART);
            cells.ask(Topic::Alike, centre, draft.row, put);
        }
    }
    Ok(())
}
