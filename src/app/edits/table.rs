//! What typing, pasting and the row commands do to the plant.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::edited::{Edited, Relabelling};
use super::names::rename;
use super::routes::{continue_route, follow_numbers};
use crate::app::state::edit::TableEdit;
use crate::app::state::names::next_name;
use crate::app::state::sheet::{Block, Cell, Sheet};
use crate::files::headings::mark;
use crate::plant::edit::Renumbering;
use crate::plant::jobs::loads::follow_capacities;
use crate::plant::jobs::set_up::follow_shop_hours;
use crate::plant::names::{counted, same};
use crate::plant::schema::{Entity, Kind, TableId, col};
use crate::plant::values::{quoted, typed};
use crate::plant::{Plant, Text, dates, history, typing};
use crate::whatif::shortcuts::ensure_start;

/// The sheet's plant once edited, or the reason against the edit.
pub(crate) fn apply(sheet: &Sheet, edit: TableEdit) -> Result<Edited, String> {
    match edit {
        TableEdit::Enter { cell, text } => enter(sheet, cell, &text),
        TableEdit::Fill { block, texts } => fill(sheet, block, &texts),
        TableEdit::Tick { block, is_ticked } => tick(sheet, block, is_ticked),
        TableEdit::InsertRow(row) => insert_row(sheet, row),
        TableEdit::DuplicateRow(row) => duplicate_row(sheet, row),
        TableEdit::DeleteRows(rows) => Ok(delete_rows(sheet, rows)),
        TableEdit::SwapRows(a, b) => Ok(swap_rows(sheet, a, b)),
        TableEdit::OwnTimes { row, machine } => Ok(own_times(sheet, row, machine)),
    }
}

/// A copy of a sheet's plant that cells are being written into.
struct Draft<'a> {
    sheet: &'a Sheet,
    plant: Plant,
    /// The rows of the table that have been added past the sheet's end.
    added: Vec<usize>,
}

impl<'a> Draft<'a> {
    fn new(sheet: &'a Sheet) -> Self {
        Self { sheet, plant: sheet.source.plant.clone(), added: Vec::new() }
    }

    /// Sets one cell, adding its row if it lies past the end.
    fn put(&mut self, cell: Cell, text: &str) -> Result<(), String> {
        let text = typing::cell(self.sheet.columns[cell.column].kind, text, self.sheet.habits);
        if self.sheet.has_ticks() {
            return self.put_among_ticks(cell, &text);
        }
        let id = self.sheet.source.id;
        let column = &self.sheet.columns[cell.column];
        let past_end = cell.row.checked_sub(self.sheet.rows.len());
        if text.is_empty() && (column.index.is_none() || past_end.is_some_and(|offset| offset >= self.added.len())) {
            return Ok(());
        }
        let index = match column.index {
            Some(index) if index < id.columns().len() => index,
            _ => self.plant.ensure_worker_column(&column.heading),
        };
        let row = match past_end {
            None => self.sheet.rows[cell.row],
            Some(offset) => {
                while offset >= self.added.len() {
                    self.added.push(self.plant.push_row(id, &[""]));
                }
                self.added[offset]
            }
        };
        match id {
            TableId::Progress => self.plant.correct_progress(row, index, &text),
            _ => self.plant.table_mut(id).set(row, index, &text),
        }
        Ok(())
    }

    fn put_among_ticks(&mut self, cell: Cell, text: &str) -> Result<(), String> {
        let id = self.sheet.source.id;
        let column = &self.sheet.columns[cell.column];
        let key = if cell.row < self.sheet.rows.len() {
            self.sheet.text(cell.row, 0).to_owned()
        } else if let Some(&row) = self.added.get(cell.row - self.sheet.rows.len()) {
            self.plant.table(id).cell(row, 0).to_owned()
        } else if text.is_empty() {
            return Ok(());
        } else if column.index != Some(0) || id == TableId::Operators {
            return Err("Type the name of the process first.".to_owned());
        } else {
            self.plant.add(Entity::Process, text)?;
            self.added.push(self.plant.table(id).len() - 1);
            return Ok(());
        };
        if column.is_tick {
            let on = mark(text).ok_or_else(|| format!("{} is not a tick. Use x or leave it blank.", quoted(text)))?;
            self.plant.tick(id, &key, &column.heading, on);
        } else if let Some(index) = column.index.filter(|&index| index > 0) {
            let first = self.plant.ensure_row(id, &[&key]);
            for (row, cells) in
                self.plant.table(id).clone().rows().enumerate().filter(|(_, cells)| same(&cells[0], &key))
            {
                if row == first || !cells[index].is_empty() {
                    self.plant.table_mut(id).set(row, index, text);
                }
            }
        } else if !text.is_empty() && !same(text, &key) {
            return Err(format!(
                "{} would replace {}. Paste below the last row, or use File → Import.",
                quoted(text),
                quoted(&key)
            ));
        }
        Ok(())
    }

    /// An empty plant's first date or shift gives it a start, rather than a problem to mend.
    fn finish(self, name: &str, columns: RangeInclusive<usize>) -> Result<Edited, String> {
        let Self { sheet, mut plant, .. } = self;
        let id = sheet.source.id;
        let renumberings =
            if id == TableId::Routes { follow_numbers(&mut plant, &sheet.source.plant)? } else { Vec::new() };
        let has_date = |index: usize| {
            id.kind(index) == Kind::Moment && plant.table(id).rows().any(|row| dates::moment(&row[index], None).is_ok())
        };
        let needs_start = (id == TableId::Shifts && plant.table(id).has_content())
            || columns.filter_map(|column| sheet.columns.get(column)?.index).any(has_date);
        if id == TableId::Shifts {
            follow_shop_hours(&mut plant, &sheet.source.plant);
        } else if id == TableId::Loads {
            follow_capacities(&mut plant, &sheet.source.plant);
        }
        let had_start = plant.clock().is_dated();
        if needs_start {
            ensure_start(&mut plant);
        }
        let mut notice = None;
        // A cell that was cleared to be typed anew has lost its old quantity, so only typing over one counts.
        let was_typed = |order: &str, _| {
            let orders = sheet.source.plant.table(TableId::Orders);
            orders
                .find(col::orders::ORDER, order)
                .is_some_and(|row| !orders.cell(row, col::orders::QUANTITY).is_empty())
        };
        if let count @ 1.. = plant.follow_quantities(&sheet.source.plant, was_typed) {
            notice = Some(format!("The extra pieces are still to do on {} that had begun.", counted(count, "step")));
        }
        if plant.clock().is_dated() && !had_start {
            let start = plant.clock().show(0);
            notice = Some(format!("The plan now starts on {start}. You can change that under Settings."));
        }
        let relabelling = (!renumberings.is_empty()).then_some(Relabelling::Steps(renumberings));
        Ok(Edited { notice, relabelling, ..Edited::new(name, plant) })
    }
}

/// One cell as typed. Typing over a name that defines something renames it everywhere.
fn enter(sheet: &Sheet, cell: Cell, text: &str) -> Result<Edited, String> {
    let id = sheet.source.id;
    let text = sheet.completion(cell.column, text).unwrap_or(text);
    let old = sheet.text(cell.row, cell.column);
    let new = typed(sheet.columns[cell.column].kind, text);
    if let Some(entity) = renamed_by(sheet, cell, old, &new) {
        return rename(sheet.source.plant.clone(), entity, old, &new);
    }
    let mut draft = Draft::new(sheet);
    draft.put(cell, text)?;
    if id == TableId::Routes
        && let Some(&row) = draft.added.first()
    {
        continue_route(&mut draft.plant, row);
    }
    draft.finish(&format!("editing {}", sheet.columns[cell.column].heading), cell.column..=cell.column)
}

/// The kind of thing that typing `new` over `old` renames, if it does.
fn renamed_by(sheet: &Sheet, cell: Cell, old: &str, new: &str) -> Option<Entity> {
    if cell.column != 0 || old.is_empty() || new.is_empty() || new == old {
        return None;
    }
    let entity = sheet.defines(cell.row)?;
    let names = sheet.names(entity);
    // In routes and times one name stands on several rows, and typing on one of them means that row alone.
    let is_only = sheet.table().rows().filter(|cells| same(&cells[0], old)).count() == 1;
    let renames = match sheet.source.id {
        TableId::Routes | TableId::Times => is_only && names.find(new).is_none_or(|found| names.get(found) == old),
        _ => names.find(old).is_some() && (sheet.has_ticks() || is_only),
    };
    renames.then_some(entity)
}

fn fill(sheet: &Sheet, block: Block, texts: &[Vec<String>]) -> Result<Edited, String> {
    if let [row] = texts
        && let [text] = &row[..]
    {
        let name = if text.is_empty() { "clearing" } else { "pasting" };
        return fill_with(sheet, block, text, name).map_err(nothing_pasted);
    }
    let top = *block.rows.start();
    let left = *block.columns.start();
    let width = texts.iter().map(Vec::len).max().unwrap_or(1);
    if left + width > sheet.columns.len() {
        let room = counted(sheet.columns.len() - left, "column");
        return Err(format!(
            "Nothing was pasted: the block has {width} columns, but from here there is room for {room}."
        ));
    }
    let mut draft = Draft::new(sheet);
    for (down, row) in texts.iter().enumerate() {
        for (across, text) in row.iter().enumerate() {
            draft.put(Cell { row: top + down, column: left + across }, text).map_err(nothing_pasted)?;
        }
    }
    draft.finish("pasting", left..=left + width - 1).map_err(nothing_pasted)
}

fn nothing_pasted(reason: String) -> String {
    format!("Nothing was pasted. {reason}")
}

/// Writes one text into every cell of a block.
fn fill_with(sheet: &Sheet, block: Block, text: &str, name: &str) -> Result<Edited, String> {
    let mut draft = Draft::new(sheet);
    for row in block.rows {
        for column in block.columns.clone() {
            draft.put(Cell { row, column }, text)?;
        }
    }
    draft.finish(name, block.columns)
}

/// The first column holds names, and is left out.
fn tick(sheet: &Sheet, block: Block, is_ticked: bool) -> Result<Edited, String> {
    let columns = (*block.columns.start()).max(1)..=*block.columns.end();
    fill_with(sheet, Block { rows: block.rows, columns }, if is_ticked { "x" } else { "" }, "ticking")
}

fn insert_row(sheet: &Sheet, row: usize) -> Result<Edited, String> {
    let id = sheet.source.id;
    if id == TableId::Operators && sheet.has_ticks() {
        return Err("This table has a row for each machine. Add a machine instead.".to_owned());
    }
    let mut plant = sheet.source.plant.clone();
    let at = sheet.table_rows(row).first().copied().unwrap_or(usize::MAX);
    let name = if sheet.has_ticks() { sheet.names(Entity::Process).fresh("Process") } else { String::new() };
    plant.insert_row(id, at, &[&name]);
    if sheet.has_ticks() {
        plant.insert_row(TableId::Times, at, &[&name]);
    }
    Ok(Edited::new("inserting a row", plant))
}

/// A process, an order, a machine or a worker is copied under a new name, with all that goes with it.
fn duplicate_row(sheet: &Sheet, row: usize) -> Result<Edited, String> {
    let id = sheet.source.id;
    let name = sheet.text(row, 0);
    let mut plant = sheet.source.plant.clone();
    if let Some(entity) = sheet.defines(row)
        && !matches!(id, TableId::Routes | TableId::Times)
        && !name.is_empty()
    {
        plant.duplicate(entity, name, &next_name(name, |name| sheet.names(entity).find(name).is_some()))?;
    } else if let Some(&row) = sheet.rows.get(row) {
        plant.insert_row(id, row + 1, sheet.table().row(row));
    }
    Ok(Edited::new("duplicating a row", plant))
}

fn delete_rows(sheet: &Sheet, rows: RangeInclusive<usize>) -> Edited {
    let id = sheet.source.id;
    let mut plant = sheet.source.plant.clone();
    let rows: Vec<usize> = rows.filter(|&row| row < sheet.rows.len()).collect();
    let doomed: FxHashSet<usize> = rows.iter().flat_map(|&row| sheet.table_rows(row)).copied().collect();
    plant.table_mut(id).retain(|row, _| !doomed.contains(&row));
    let notice = history::record_deleted_orders(&mut plant, &sheet.source.plant);
    if matches!(id, TableId::Equipment | TableId::Orders | TableId::Resources) || sheet.has_ticks() {
        for &row in &rows {
            let name = sheet.text(row, 0);
            // Of two rows with one name, deleting one must leave the name alone.
            if let Some(entity) = sheet.defines(row)
                && !name.is_empty()
                && plant.table(id).find(0, name).is_none()
            {
                plant.remove(entity, name);
            }
        }
    }
    if id == TableId::Shifts {
        follow_shop_hours(&mut plant, &sheet.source.plant);
    } else if id == TableId::Loads {
        follow_capacities(&mut plant, &sheet.source.plant);
    }
    Edited { notice, ..Edited::new(format!("deleting {}", counted(rows.len(), "row")), plant) }
}

/// Swaps a row with another in view. Two steps of a product swap their numbers too, which reorders the route.
fn swap_rows(sheet: &Sheet, a: usize, b: usize) -> Edited {
    let id = sheet.source.id;
    let first = sheet.text(a, 0);
    let second = sheet.text(b, 0);
    let mut plant = sheet.source.plant.clone();
    let mut relabelling = None;
    if id == TableId::Operators && sheet.has_ticks() {
        plant.swap(Entity::Machine, first, second);
    } else if let (Some(&row_a), Some(&row_b)) = (sheet.table_rows(a).first(), sheet.table_rows(b).first()) {
        if id == TableId::Routes && same(first, second) {
            let step_a = sheet.table().cell(row_a, col::routes::STEP);
            let step_b = sheet.table().cell(row_b, col::routes::STEP);
            let steps = numbers(&[(step_a, step_b), (step_b, step_a)]);
            plant.renumber_steps(first, &steps);
            relabelling = Some(Relabelling::Steps(vec![Renumbering { product: first.to_owned(), steps }]));
        }
        plant.table_mut(id).swap_rows(row_a, row_b);
    }
    Edited { relabelling, ..Edited::new("moving a row", plant) }
}

fn own_times(sheet: &Sheet, row: usize, machine: Text) -> Edited {
    let mut cells = sheet.table().row(sheet.rows[row]).to_vec();
    cells[col::times::MACHINE] = machine;
    let mut plant = sheet.source.plant.clone();
    plant.insert_row(TableId::Times, sheet.rows[row] + 1, &cells);
    Edited::new("adding times for a machine", plant)
}

/// Pairs of old and new step numbers, without those that are not numbers.
fn numbers(steps: &[(&str, &str)]) -> Vec<(u32, u32)> {
    steps.iter().filter_map(|(old, new)| old.parse().ok().zip(new.parse().ok())).collect()
}
