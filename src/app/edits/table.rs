//! What typing, pasting and the row commands do to the plant.

use std::ops::RangeInclusive;

use crate::app::state::message::Message;
use crate::app::state::sheet::Sheet;
use crate::files::delimited::{self, Separator, guard};
use crate::files::headings::mark;
use crate::plant::Plant;
use crate::plant::jobs::set_up::follow_shop_hours;
use crate::plant::names::{counted, same};
use crate::plant::schema::{Entity, Kind, TableId, col};
use crate::plant::table::Table;
use crate::plant::typing;
use crate::plant::values::{quoted, typed};
use crate::whatif::shortcuts::ensure_start;

/// Rows and columns in view.
pub(crate) type Block = (RangeInclusive<usize>, RangeInclusive<usize>);

/// The messages that make an edit, or the reason against it.
pub(crate) type Edit = Result<Vec<Message>, String>;

/// An empty plant's first date or shift gives it a start, rather than a problem to mend.
fn finish(name: String, mut plant: Plant, sheet: &Sheet, columns: RangeInclusive<usize>) -> Edit {
    let id = sheet.source.id;
    let is_date = |index: usize| {
        id.kind(index) == Kind::Moment
            && plant.table(id).rows().any(|row| crate::plant::dates::moment(&row[index], None).is_ok())
    };
    let needs_start = (id == TableId::Shifts && plant.table(id).has_content())
        || columns.filter_map(|column| sheet.columns.get(column)?.index).any(is_date);
    if id == TableId::Shifts {
        follow_shop_hours(&mut plant, &sheet.source.plant);
    }
    let had_start = plant.clock().is_dated();
    if needs_start {
        ensure_start(&mut plant);
    }
    let told = (plant.clock().is_dated() && !had_start).then(|| {
        Message::done(format!(
            "The plan now starts on {}. You can change that under Name and start.",
            plant.clock().show(0)
        ))
    });
    Ok([Message::edit(name, plant)].into_iter().chain(told).collect())
}

impl Sheet {
    /// Sets one cell, adding its row if it lies past the end. `added` counts the rows added so far.
    fn put(
        &self,
        plant: &mut Plant,
        (row, column): (usize, usize),
        text: &str,
        added: &mut Vec<usize>,
    ) -> Result<(), String> {
        let (id, column) = (self.source.id, &self.columns[column]);
        let text = typing::cell(column.kind, text, self.habits);
        let past_end = row.checked_sub(self.rows.len());
        if self.has_ticks() {
            let key = match past_end.map(|offset| added.get(offset)) {
                None => self.text(row, 0).to_owned(),
                Some(Some(&row)) => plant.table(id).cell(row, 0).to_owned(),
                Some(None) if text.is_empty() => return Ok(()),
                Some(None) if column.is_tick || id == TableId::Operators => {
                    return Err("Type the name of the process first.".to_owned());
                }
                Some(None) => return plant.add(Entity::Process, &text).map(|()| added.push(plant.table(id).len() - 1)),
            };
            return match (column.is_tick, mark(&text)) {
                (false, _) if text.is_empty() || text == key => Ok(()),
                (false, _) if same(&text, &key) => Ok(()),
                (false, _) => Err(format!(
                    "{} would replace {}. Paste below the last row, or use File → Import.",
                    quoted(&text),
                    quoted(&key)
                )),
                (true, Some(on)) => {
                    plant.tick(id, &key, &column.heading, on);
                    Ok(())
                }
                (true, None) => Err(format!("{} is not a tick. Use x or leave it blank.", quoted(&text))),
            };
        }
        if text.is_empty() && (column.index.is_none() || past_end.is_some_and(|offset| offset >= added.len())) {
            return Ok(());
        }
        let index = column
            .index
            .and_then(|index| (index < id.columns().len()).then_some(index))
            .unwrap_or_else(|| plant.ensure_worker_column(&column.heading));
        while past_end.is_some_and(|offset| offset >= added.len()) {
            added.push(plant.push_row(id, &[""]));
        }
        plant.table_mut(id).set(past_end.map_or_else(|| self.rows[row], |offset| added[offset]), index, &text);
        Ok(())
    }

    /// One cell as typed. Typing over a name that defines something renames it everywhere.
    pub fn enter(&self, row: usize, column: usize, text: &str) -> Edit {
        let (mut plant, id, old) = (self.source.plant.clone(), self.source.id, self.text(row, column));
        let text = self.completion(column, text).unwrap_or(text);
        let (new, mut added) = (typed(self.columns[column].kind, text), Vec::new());
        let entity = self.defines(row).filter(|_| column == 0 && !old.is_empty() && !new.is_empty() && new != old);
        // In routes and times one name stands on several rows, and typing on one of them means that row alone.
        let is_only = || self.table().rows().filter(|cells| same(&cells[0], old)).count() == 1;
        let renames = |&entity: &Entity| match id {
            TableId::Routes | TableId::Times => {
                is_only() && self.names(entity).find(&new).is_none_or(|found| self.names(entity).get(found) == old)
            }
            _ => self.names(entity).find(old).is_some() && (self.has_ticks() || is_only()),
        };
        if let Some(entity) = entity.filter(renames) {
            plant.rename(entity, old, &new)?;
            return Ok(vec![
                Message::edit(format!("renaming {old}"), plant),
                Message::Renamed(entity, old.to_owned(), new.into()),
            ]);
        }
        match self.rows.get(row) {
            Some(&row) if id == TableId::Routes && column == col::routes::STEP => {
                plant.renumber(row, &new);
                let moved = Message::Renumbered(
                    self.table().cell(row, col::routes::PRODUCT).to_owned(),
                    numbers(&[(old, &new)]),
                );
                return Ok(vec![Message::edit("renumbering a step", plant), moved]);
            }
            _ => self.put(&mut plant, (row, column), text, &mut added)?,
        }
        if let Some(&row) = added.first().filter(|_| id == TableId::Routes) {
            continue_route(&mut plant, row);
        }
        finish(format!("editing {}", self.columns[column].heading), plant, self, column..=column)
    }

    /// A block of one cell fills the whole selection.
    pub fn paste(&self, (rows, columns): Block, block: &[Vec<String>]) -> Edit {
        let (top, left) = (*rows.start(), *columns.start());
        let single = matches!(block, [row] if row.len() == 1);
        let (height, width) = if single {
            (rows.count(), columns.count())
        } else {
            (block.len(), block.iter().map(Vec::len).max().unwrap_or(1))
        };
        if left + width > self.columns.len() {
            let room = counted(self.columns.len() - left, "column");
            return Err(format!(
                "Nothing was pasted: the block has {width} columns, but from here there is room for {room}."
            ));
        }
        let (mut plant, mut added) = (self.source.plant.clone(), Vec::new());
        for (down, across) in (0..height).flat_map(|down| (0..width).map(move |across| (down, across))) {
            let Some(text) = (if single { block[0].first() } else { block[down].get(across) }) else { continue };
            self.put(&mut plant, (top + down, left + across), text, &mut added)
                .map_err(|reason| format!("Nothing was pasted. {reason}"))?;
        }
        finish(
            if single && block[0][0].is_empty() { "clearing" } else { "pasting" }.to_owned(),
            plant,
            self,
            left..=left + width - 1,
        )
    }

    pub fn copy(&self, (rows, columns): Block) -> String {
        let lines = rows.filter(|&row| row < self.rows.len()).map(|row| {
            let ticks = self.ticks(row);
            columns
                .clone()
                .map(|column| if ticks.get(column) == Some(&true) { "x".into() } else { guard(self.text(row, column)) })
                .collect()
        });
        delimited::write(lines, Separator::Tab).trim_end_matches(['\r', '\n']).replace("\r\n", "\n")
    }

    pub fn insert_row(&self, row: usize) -> Edit {
        let (mut plant, id) = (self.source.plant.clone(), self.source.id);
        if id == TableId::Operators && self.has_ticks() {
            return Err("This table has a row for each machine. Add a machine instead.".to_owned());
        }
        let at = self.table_rows(row).first().copied().unwrap_or(usize::MAX);
        let name = if self.has_ticks() { self.names(Entity::Process).fresh("Process") } else { String::new() };
        plant.insert_row(id, at, &[&name]);
        if self.has_ticks() {
            plant.insert_row(TableId::Times, at, &[&name]);
        }
        Ok(vec![Message::edit("inserting a row", plant)])
    }

    /// A process, an order, a machine or a worker is copied under a new name, with all that goes with it.
    pub fn duplicate_row(&self, row: usize) -> Edit {
        let (mut plant, id, name) = (self.source.plant.clone(), self.source.id, self.text(row, 0));
        match self.defines(row).filter(|_| !matches!(id, TableId::Routes | TableId::Times) && !name.is_empty()) {
            Some(entity) => {
                plant.duplicate(entity, name, &next_name(name, |name| self.names(entity).find(name).is_some()))?
            }
            None => _ = self.rows.get(row).map(|&row| plant.insert_row(id, row + 1, self.table().row(row))),
        }
        Ok(vec![Message::edit("duplicating a row", plant)])
    }

    pub fn delete_rows(&self, rows: RangeInclusive<usize>) -> Edit {
        let (mut plant, id) = (self.source.plant.clone(), self.source.id);
        let rows: Vec<usize> = rows.filter(|&row| row < self.rows.len()).collect();
        let doomed: rustc_hash::FxHashSet<usize> = rows.iter().flat_map(|&row| self.table_rows(row)).copied().collect();
        plant.table_mut(id).retain(|row, _| !doomed.contains(&row));
        for &row in rows
            .iter()
            .filter(|_| matches!(id, TableId::Equipment | TableId::Orders | TableId::Resources) || self.has_ticks())
        {
            // Of two rows with one name, deleting one must leave the name alone.
            let name =
                Some(self.text(row, 0)).filter(|name| !name.is_empty() && plant.table(id).find(0, name).is_none());
            name.into_iter().zip(self.defines(row)).for_each(|(name, entity)| plant.remove(entity, name));
        }
        if id == TableId::Shifts {
            follow_shop_hours(&mut plant, &self.source.plant);
        }
        Ok(vec![Message::edit(format!("deleting {}", counted(rows.len(), "row")), plant)])
    }

    /// Swaps a row with another in view. Two steps of a product swap their numbers too, which reorders the route.
    pub fn swap_rows(&self, a: usize, b: usize) -> Edit {
        let (mut plant, id) = (self.source.plant.clone(), self.source.id);
        let (first, second, mut carried) = (self.text(a, 0), self.text(b, 0), None);
        if id == TableId::Operators && self.has_ticks() {
            plant.swap(Entity::Machine, first, second);
        } else if let (Some(&x), Some(&y)) = (self.table_rows(a).first(), self.table_rows(b).first()) {
            if id == TableId::Routes && same(first, second) {
                let steps = [x, y].map(|row| self.table().cell(row, col::routes::STEP));
                let swap = numbers(&[(steps[0], steps[1]), (steps[1], steps[0])]);
                plant.renumber_steps(first, &swap);
                carried = Some(Message::Renumbered(first.to_owned(), swap));
            }
            plant.table_mut(id).swap_rows(x, y);
        }
        Ok([Message::edit("moving a row", plant)].into_iter().chain(carried).collect())
    }
}

fn numbers(steps: &[(&str, &str)]) -> Vec<(u32, u32)> {
    steps.iter().filter_map(|(old, new)| old.parse().ok().zip(new.parse().ok())).collect()
}

/// The number for one more step of a product.
pub(crate) fn next_step(routes: &Table, product: &str) -> u32 {
    let rows = routes.rows().filter(|cells| same(&cells[col::routes::PRODUCT], product));
    let last = rows.filter_map(|cells| cells[col::routes::STEP].parse::<u32>().ok()).max().unwrap_or(0);
    last.saturating_add(if last % 10 == 0 { 10 } else { 1 })
}

/// A new route row takes over the product above it, and the next step number.
pub(crate) fn continue_route(plant: &mut Plant, row: usize) {
    use col::routes::{PRODUCT, STEP};
    let routes = plant.table(TableId::Routes).clone();
    let product = Some(routes.cell(row, PRODUCT))
        .filter(|name| !name.is_empty())
        .unwrap_or(routes.cell(row.wrapping_sub(1), PRODUCT));
    plant.table_mut(TableId::Routes).set(row, PRODUCT, product);
    if routes.cell(row, STEP).is_empty() {
        plant.table_mut(TableId::Routes).set(row, STEP, &next_step(&routes, product).to_string());
    }
}

/// "C-11" after "C-10", and "Saw 2" after "Saw".
pub(crate) fn next_name(name: &str, taken: impl Fn(&str) -> bool) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let (number, width) = (name[stem.len()..].parse::<u32>().unwrap_or(1), name.len() - stem.len());
    let candidates = (u64::from(number) + 1..)
        .map(|number| if width == 0 { format!("{stem} {number}") } else { format!("{stem}{number:0width$}") });
    candidates.into_iter().find(|candidate| !taken(candidate)).unwrap_or_default()
}
