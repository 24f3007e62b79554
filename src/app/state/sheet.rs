//! A table as the grid shows it: which rows and columns, what each cell says, and how it is marked.

use std::cell::OnceCell;
use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tables::basic_columns;
use crate::files::delimited::{self, Separator, guard};
use crate::plant::edit::FIRST_WORKER;
use crate::plant::finding::{Finding, Findings, Place};
use crate::plant::names::{NO_MACHINE, NO_WORKER, Names, fold, is_reserved, same, split};
use crate::plant::schema::{Entity, Kind, LoadKind, ResourceKind, TableId, col};
use crate::plant::typing::DateHabits;
use crate::plant::{FROM_ORDER, Plant, Text};
use crate::whatif::changes::{CellChange, between};

/// A row and a column in view.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Cell {
    pub row: usize,
    pub column: usize,
}

/// Rows and columns in view.
pub(crate) struct Block {
    pub rows: RangeInclusive<usize>,
    pub columns: RangeInclusive<usize>,
}

impl Block {
    pub fn contains(&self, cell: Cell) -> bool {
        self.rows.contains(&cell.row) && self.columns.contains(&cell.column)
    }
}

/// Everything that a sheet is made from.
#[derive(Clone)]
pub(crate) struct Source {
    pub plant: Plant,
    pub id: TableId,
    pub filter: String,
    pub all_columns: bool,
    pub findings: Arc<Findings>,
    /// For a scenario, the plant that it is compared with.
    pub base: Option<Plant>,
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        (self.id, &self.filter, self.all_columns) == (other.id, &other.filter, other.all_columns)
            && Arc::ptr_eq(&self.findings, &other.findings)
            && (&self.plant, &self.base) == (&other.plant, &other.base)
    }
}

pub(crate) struct Column {
    pub heading: Text,
    pub help: String,
    pub kind: Kind,
    /// Its index in the table; `None` for a column of ticks, and for "No worker" until that is used.
    pub index: Option<usize>,
    pub is_tick: bool,
    /// What its heading names.
    pub entity: Option<Entity>,
    pub width: f32,
}

pub(crate) struct Sheet {
    pub source: Source,
    pub columns: Vec<Column>,
    pub habits: DateHabits,
    /// Rows of the table, or in a grid of ticks, indices into `keys`.
    pub rows: Vec<usize>,
    /// The processes or machines of a grid of ticks, each with its rows in the table.
    keys: Names,
    key_rows: Vec<Vec<usize>>,
    has_ticks: bool,
    /// Indices into the findings.
    problems: FxHashMap<Cell, usize>,
    /// Where a scenario differs: rows of the table, with the heading of the column.
    changed: FxHashSet<(usize, Text)>,
    /// By entity, once asked for.
    names: enum_map::EnumMap<Entity, OnceCell<Names>>,
    shifts_meet: OnceCell<bool>,
}

fn width_for<'a>(heading: &str, cells: impl Iterator<Item = &'a str>, least: f32) -> f32 {
    let length = |text: &str| text.chars().map(|c| if c > '\u{2e80}' { 14.0 } else { 7.6 }).sum::<f32>();
    (cells.take(300).map(length).fold(length(heading), f32::max) + 22.0).round().clamp(least, 320.0)
}

impl Sheet {
    /// Rows that `earlier` showed under the same filter stay in view, and so do new ones, whatever they now say.
    pub fn new(source: Source, earlier: Option<&Self>) -> Self {
        let plant = &source.plant;
        let id = source.id;
        let keys = match id {
            TableId::Equipment => plant.names(Entity::Process),
            TableId::Operators => plant.names(Entity::Machine),
            _ => Names::default(),
        };
        let mut key_rows = vec![Vec::new(); keys.len()];
        for (row, cells) in plant.table(id).rows().enumerate() {
            if let Some(key) = keys.find(&cells[0]) {
                key_rows[key].push(row);
            }
        }
        let mut sheet = Self {
            habits: DateHabits::of(&source.plant),
            source,
            columns: Vec::new(),
            rows: Vec::new(),
            keys,
            key_rows,
            has_ticks: false,
            problems: FxHashMap::default(),
            changed: FxHashSet::default(),
            names: Default::default(),
            shifts_meet: OnceCell::new(),
        };
        sheet.has_ticks = sheet.fits_ticks();
        sheet.columns = sheet.make_columns();
        let wanted = fold(&sheet.source.filter);
        let fits = |text: &str| wanted.is_empty() || fold(text).contains(wanted.as_str());
        sheet.rows = if sheet.has_ticks() {
            (0..sheet.keys.len()).filter(|&key| fits(sheet.keys.get(key))).collect()
        } else {
            let table = sheet.table();
            (0..table.len()).filter(|&row| table.row(row)[..id.columns().len()].iter().any(|cell| fits(cell))).collect()
        };
        let count = |sheet: &Self| if sheet.has_ticks { sheet.keys.len() } else { sheet.table().len() };
        if let Some(earlier) =
            earlier.filter(|earlier| (earlier.source.id, &earlier.source.filter) == (id, &sheet.source.filter))
            && !wanted.is_empty()
            && count(earlier) <= count(&sheet)
        {
            sheet.rows.extend(earlier.rows.iter().copied().chain(count(earlier)..count(&sheet)));
            sheet.rows.sort_unstable();
            sheet.rows.dedup();
        }
        sheet.problems = sheet.find_problems();
        sheet.changed = sheet.find_changes();
        sheet
    }

    pub fn table(&self) -> &crate::plant::table::Table {
        self.source.plant.table(self.source.id)
    }

    pub fn names(&self, entity: Entity) -> &Names {
        self.names[entity].get_or_init(|| self.source.plant.names(entity))
    }

    pub fn shifts_meet(&self) -> bool {
        *self.shifts_meet.get_or_init(|| crate::plant::week::shifts_meet(&self.source.plant))
    }

    pub fn has_ticks(&self) -> bool {
        self.has_ticks
    }

    /// Equipment and operators show as ticks, unless a row names something unknown, which ticks could not mend.
    fn fits_ticks(&self) -> bool {
        let known = match self.source.id {
            TableId::Equipment => self.names(Entity::Machine),
            TableId::Operators => self.names(Entity::Worker),
            _ => return false,
        };
        let is_known = |name: &Text| {
            known.find(name).is_some() || (self.source.id == TableId::Equipment && same(name, NO_MACHINE))
        };
        self.table()
            .filled_rows()
            .all(|(_, row)| self.keys.find(&row[0]).is_some() && split(&row[1]).iter().all(is_known))
    }

    fn make_columns(&self) -> Vec<Column> {
        let id = self.source.id;
        let table = self.table();
        let fixed = id.columns().iter().enumerate().map(|(index, column)| {
            let least = match column.kind {
                Kind::Moment => 168.0,
                Kind::Name(_) | Kind::Names(_) | Kind::Remark => 140.0,
                _ => 84.0,
            };
            let width = width_for(column.name, table.rows().map(|row| row[index].as_str()), least);
            Column {
                heading: column.name.into(),
                help: column.explanation(),
                kind: column.kind,
                index: Some(index),
                is_tick: false,
                entity: None,
                width,
            }
        });
        let named = |entity: Entity, name: &str, index: Option<usize>| {
            let (help, is_tick) = match (name, id) {
                (NO_MACHINE, _) => ("Bench work, which needs no machine", true),
                (NO_WORKER, _) => ("For work that needs nobody: minutes per piece, or x", false),
                _ => ("Right-click to rename, duplicate, move or delete", id != TableId::Times),
            };
            let entity = (!is_reserved(name)).then_some(entity);
            let width = width_for(name, std::iter::empty(), if is_tick { 42.0 } else { 64.0 });
            Column {
                heading: name.into(),
                help: help.to_owned(),
                kind: Kind::Skill,
                index,
                is_tick,
                entity,
                width: if is_tick { width - 4.0 } else { width },
            }
        };
        let all_of = |entity: Entity| self.names(entity).iter().map(move |name| named(entity, name, None));
        match id {
            TableId::Equipment if self.has_ticks() => {
                let is_shown = |index: usize| self.source.all_columns || table.rows().any(|row| !row[index].is_empty());
                let mut columns: Vec<Column> = fixed.collect();
                columns.remove(col::equipment::MACHINES);
                columns.retain(|column| column.index.is_some_and(|index| index == 0 || is_shown(index)));
                columns.extend(all_of(Entity::Machine).chain([named(Entity::Machine, NO_MACHINE, None)]));
                columns
            }
            TableId::Operators if self.has_ticks() => fixed.take(1).chain(all_of(Entity::Worker)).collect(),
            TableId::Times => {
                let present = table
                    .workers()
                    .iter()
                    .enumerate()
                    .map(|(at, name)| named(Entity::Worker, name, Some(FIRST_WORKER + at)));
                let absent = self
                    .names(Entity::Worker)
                    .iter()
                    .chain([NO_WORKER])
                    .filter(|name| self.source.plant.worker_column(name).is_none());
                let by_machine = self.source.all_columns || table.rows().any(|row| !row[1].is_empty());
                fixed
                    .take(if by_machine { 2 } else { 1 })
                    .chain(present)
                    .chain(absent.map(|name| named(Entity::Worker, name, None)))
                    .collect()
            }
            _ => {
                let has_lots = || {
                    self.source.plant.table(TableId::Orders).rows().any(|row| !row[col::orders::LOT_SIZE].is_empty())
                };
                let shown = |index: usize| {
                    self.source.all_columns
                        || (matches!(
                            (id, index),
                            (TableId::Pins, col::pins::LOT) | (TableId::Progress, col::progress::LOT)
                        ) && has_lots())
                        || basic_columns(id).contains(&index)
                        || table.rows().any(|row| !row[index].is_empty())
                };
                fixed.filter(|column| column.index.is_some_and(shown)).collect()
            }
        }
    }

    fn find_problems(&self) -> FxHashMap<Cell, usize> {
        let mut problems = FxHashMap::default();
        for (index, finding) in self.source.findings.0.iter().enumerate() {
            if finding.place.table == self.source.id
                && finding.place.row.is_some()
                && let Some(cell) = self.locate(finding.place)
            {
                // Errors come first in the list, and so win a cell.
                problems.entry(cell).or_insert(index);
            }
        }
        problems
    }

    fn find_changes(&self) -> FxHashSet<(usize, Text)> {
        let mut changed = FxHashSet::default();
        let Some(base) = &self.source.base else { return changed };
        let id = self.source.id;
        for change in between(base, &self.source.plant).into_iter().filter(|change| change.table == id) {
            let Some(row) = change.new_row else { continue };
            for CellChange { heading, was, is } in change.cells {
                changed.insert((row, heading));
                if !matches!(id, TableId::Equipment | TableId::Operators) {
                    continue;
                }
                // In a grid of ticks each name is a column. A machine without a row was open to everyone.
                let was: Vec<Text> = if change.old_row.is_none() && id == TableId::Operators {
                    base.names(Entity::Worker).iter().map(Text::from).collect()
                } else {
                    split(&was)
                };
                let is = split(&is);
                for name in was.iter().chain(&is) {
                    if was.contains(name) != is.contains(name) {
                        changed.insert((row, name.clone()));
                    }
                }
            }
        }
        changed
    }

    /// The cell in view of a place in the table.
    pub fn locate(&self, place: Place) -> Option<Cell> {
        let row = match place.row {
            Some(row) if self.has_ticks() => self.keys.find(self.table().cell(row, 0))?,
            row => row.unwrap_or(0),
        };
        let column = self.columns.iter().position(|column| column.index == place.column && place.column.is_some());
        let beside = if place.column.is_some() && self.columns.len() > 1 { 1 } else { 0 };
        Some(Cell { row: self.rows.binary_search(&row).unwrap_or(0), column: column.unwrap_or(beside) })
    }

    /// With the blank row at the end in which new ones are typed.
    pub fn height(&self) -> usize {
        let has_a_row_for_each_machine = self.source.id == TableId::Operators && self.has_ticks();
        if has_a_row_for_each_machine { self.rows.len() } else { self.rows.len() + 1 }
    }

    /// The rows of the table behind a row in view.
    pub fn table_rows(&self, row: usize) -> &[usize] {
        match self.rows.get(row) {
            Some(&key) if self.has_ticks() => &self.key_rows[key],
            row => row.map_or(&[], std::slice::from_ref),
        }
    }

    pub fn text(&self, row: usize, column: usize) -> &str {
        match (self.rows.get(row), self.columns[column].index) {
            (Some(&key), Some(0)) if self.has_ticks => self.keys.get(key),
            (Some(&key), Some(index)) if self.has_ticks => {
                let mut cells = self.key_rows[key].iter().map(|&row| self.table().cell(row, index));
                cells.find(|cell| !cell.is_empty()).unwrap_or_default()
            }
            (Some(&row), Some(index)) => self.table().cell(row, index),
            _ => "",
        }
    }

    /// By column, whether it is ticked; empty unless this is a grid of ticks.
    pub fn ticks(&self, row: usize) -> Vec<bool> {
        if row >= self.rows.len() || !self.has_ticks {
            return Vec::new();
        }
        let rows = &self.key_rows[self.rows[row]];
        let listed: FxHashSet<Text> =
            rows.iter().flat_map(|&row| split(self.table().cell(row, 1))).map(|name| fold(&name)).collect();
        let open_to_all = rows.is_empty() && self.source.id == TableId::Operators;
        self.columns
            .iter()
            .map(|column| column.is_tick && (open_to_all || listed.contains(&fold(&column.heading))))
            .collect()
    }

    pub fn finding(&self, row: usize, column: usize) -> Option<&Finding> {
        self.problems.get(&Cell { row, column }).map(|&index| &self.source.findings.0[index])
    }

    pub fn is_changed(&self, row: usize, column: usize) -> bool {
        !self.changed.is_empty()
            && self
                .table_rows(row)
                .iter()
                .any(|&row| self.changed.contains(&(row, self.columns[column].heading.clone())))
    }

    /// What the first column's names are, if typing over one renames it.
    pub fn defines(&self, row: usize) -> Option<Entity> {
        match self.source.id {
            TableId::Equipment | TableId::Times => Some(Entity::Process),
            TableId::Routes => Some(Entity::Product),
            TableId::Orders => Some(Entity::Order),
            TableId::Operators => Some(Entity::Machine),
            TableId::Tools => Some(Entity::Tool),
            TableId::Resources => {
                Some(if same(self.text(row, 1), "worker") { Entity::Worker } else { Entity::Machine })
            }
            _ => None,
        }
    }

    /// The names that a cell may be filled from.
    pub fn choices(&self, column: usize) -> Vec<&str> {
        match self.columns[column].kind {
            _ if column == 0 && self.defines(0).is_some() => Vec::new(),
            Kind::Name(Entity::Family) if self.source.id == TableId::Routes => {
                [FROM_ORDER].into_iter().chain(self.names(Entity::Family).iter()).collect()
            }
            Kind::Attention => vec!["100%", "50%", "33%", "25%"],
            Kind::TogetherOrInTurn => LoadKind::ALL.map(LoadKind::key).to_vec(),
            Kind::Name(entity) | Kind::Names(entity) => self.names(entity).iter().collect(),
            Kind::Pause | Kind::YesOrNo => vec!["yes", "no"],
            Kind::MachineOrWorker => ResourceKind::ALL.map(ResourceKind::key).to_vec(),
            Kind::Days => vec!["Mon-Fri", "Mon-Sat", "Mon-Sun", "Sat-Sun"],
            _ => Vec::new(),
        }
    }

    /// The one known name that begins as typed, where a cell can only hold a known name.
    pub fn completion(&self, column: usize, typed: &str) -> Option<&str> {
        let closed = matches!(
            self.columns[column].kind,
            Kind::MachineOrWorker
                | Kind::TogetherOrInTurn
                | Kind::Name(Entity::Process | Entity::Product | Entity::Order | Entity::Machine | Entity::Worker)
        );
        let typed = fold(typed);
        let mut matches = self
            .choices(column)
            .into_iter()
            .filter(|name| closed && !typed.is_empty() && fold(name).starts_with(typed.as_str()));
        let first = matches.next()?;
        matches.next().is_none().then_some(first)
    }

    /// A block as text for the clipboard.
    pub fn copy(&self, block: Block) -> String {
        let lines = block.rows.filter(|&row| row < self.rows.len()).map(|row| {
            let ticks = self.ticks(row);
            let text =
                |column| if ticks.get(column) == Some(&true) { "x".into() } else { guard(self.text(row, column)) };
            block.columns.clone().map(text).collect()
        });
        delimited::write(lines, Separator::Tab).trim_end_matches(['\r', '\n']).replace("\r\n", "\n")
    }
}
