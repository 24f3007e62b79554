//! One table of text cells, shared between copies until it is changed.

use std::sync::Arc;

use super::Text;
use super::names::same;

/// Every row is as wide as the table's fixed columns plus its worker columns.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Table {
    workers: Arc<Vec<Text>>,
    rows: Arc<Vec<Arc<Vec<Text>>>>,
}

impl Table {
    /// Pads or cuts each row to `fixed` columns plus one per worker.
    pub fn new(fixed: usize, workers: Vec<Text>, rows: impl IntoIterator<Item = Vec<Text>>) -> Self {
        let width = fixed + workers.len();
        let rows = rows.into_iter().map(|mut row| {
            row.resize(width, Text::default());
            Arc::new(row)
        });
        Self { rows: Arc::new(rows.collect()), workers: Arc::new(workers) }
    }

    /// The headings after the fixed columns. Only the times table has any.
    pub fn workers(&self) -> &[Text] {
        &self.workers
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn has_content(&self) -> bool {
        self.filled_rows().next().is_some()
    }

    pub fn row(&self, row: usize) -> &[Text] {
        &self.rows[row]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Text]> {
        self.rows.iter().map(|row| row.as_slice())
    }

    /// The rows with anything in them, and their indices.
    pub fn filled_rows(&self) -> impl Iterator<Item = (usize, &[Text])> {
        self.rows().enumerate().filter(|(_, row)| row.iter().any(|cell| !cell.is_empty()))
    }

    /// Empty outside the table.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.rows.get(row).and_then(|row| row.get(column)).map_or("", Text::as_str)
    }

    /// The first row naming `name` in `column`; an exact spelling wins.
    pub fn find(&self, column: usize, name: &str) -> Option<usize> {
        let exact = self.rows().position(|row| row[column] == name);
        exact.or_else(|| self.rows().position(|row| same(&row[column], name)))
    }

    pub fn set(&mut self, row: usize, column: usize, text: &str) {
        if self.rows.get(row).and_then(|row| row.get(column)).is_some_and(|old| old != text) {
            Arc::make_mut(&mut Arc::make_mut(&mut self.rows)[row])[column] = text.into();
        }
    }

    pub(super) fn insert(&mut self, at: usize, row: Vec<Text>) {
        let at = at.min(self.len());
        Arc::make_mut(&mut self.rows).insert(at, Arc::new(row));
    }

    pub fn retain(&mut self, mut keep: impl FnMut(usize, &[Text]) -> bool) {
        let mut kept = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            if keep(index, row) {
                kept.push(Arc::clone(row));
            }
        }
        if kept.len() < self.len() {
            self.rows = Arc::new(kept);
        }
    }

    /// How many rows the two begin with alike.
    pub fn rows_shared_with(&self, other: &Self) -> usize {
        self.rows.iter().zip(other.rows.iter()).take_while(|(own, other)| own == other).count()
    }

    /// The first `count` rows of `other`, then its own.
    pub fn after_rows_of(self, other: &Self, count: usize) -> Self {
        let rows = other.rows.iter().take(count).chain(self.rows.iter()).cloned().collect();
        Self { rows: Arc::new(rows), ..self }
    }

    pub fn swap_rows(&mut self, a: usize, b: usize) {
        if a.max(b) < self.len() {
            Arc::make_mut(&mut self.rows).swap(a, b);
        }
    }

    pub(super) fn rename_worker(&mut self, index: usize, name: &str) {
        Arc::make_mut(&mut self.workers)[index] = name.into();
    }

    /// Applies one change to the worker headings and to each row's worker cells.
    pub(super) fn reshape_workers(&mut self, change: impl Fn(&mut Vec<Text>)) {
        let count = self.workers.len();
        change(Arc::make_mut(&mut self.workers));
        for row in Arc::make_mut(&mut self.rows) {
            let row = Arc::make_mut(row);
            let mut cells = row.split_off(row.len() - count);
            change(&mut cells);
            row.append(&mut cells);
        }
    }
}
