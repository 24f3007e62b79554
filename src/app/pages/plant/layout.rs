//! Where a grid's cells are on the screen.

use std::ops::Range;

use egui::{Pos2, Rect, Vec2, vec2};

use crate::app::state::sheet::Cell;
use crate::app::widgets::theme::ROW;

pub(super) const HEADER: f32 = 28.0;

pub(super) struct Layout {
    pub view: Rect,
    pub scroll: Vec2,
    /// The left edge of each column, then the right edge of the last.
    pub edges: Vec<f32>,
}

/// What lies at a point.
#[derive(Clone, Copy)]
pub(super) struct Hit {
    /// `None` in the header.
    pub row: Option<usize>,
    pub column: usize,
}

impl Default for Layout {
    fn default() -> Self {
        Self { view: Rect::NOTHING, scroll: Vec2::ZERO, edges: Vec::new() }
    }
}

impl Layout {
    fn across(&self, column: usize) -> egui::Rangef {
        let left = self.view.left() - if column == 0 { 0.0 } else { self.scroll.x };
        (left + self.edges[column]..=left + self.edges[column + 1]).into()
    }

    pub fn shows_column(&self, column: usize) -> bool {
        self.across(column).intersects(self.view.x_range())
    }

    pub fn rows_in_view(&self, height: usize) -> Range<usize> {
        let first = (self.scroll.y / ROW) as usize;
        first..height.min(first + (self.view.height() / ROW) as usize + 2)
    }

    pub fn cell(&self, cell: Cell) -> Rect {
        let top = self.view.top() + HEADER + cell.row as f32 * ROW - self.scroll.y;
        Rect::from_x_y_ranges(self.across(cell.column), top..=top + ROW)
    }

    pub fn heading(&self, column: usize) -> Rect {
        Rect::from_x_y_ranges(self.across(column), self.view.top()..=self.view.top() + HEADER)
    }

    /// The part of the view that a column may paint in.
    pub fn clip(&self, column: usize) -> Rect {
        let covered = if column == 0 { 0.0 } else { self.edges[1] };
        Rect::from_min_max(self.view.min + vec2(covered, 0.0), self.view.max)
    }

    pub fn clip_below_header(&self, column: usize) -> Rect {
        self.clip(column).with_min_y(self.view.top() + HEADER)
    }

    pub fn at(&self, point: Pos2) -> Option<Hit> {
        let column = (0..self.edges.len() - 1).find(|&column| self.across(column).contains(point.x))?;
        let below = point.y - self.view.top() - HEADER;
        Some(Hit { row: (below >= 0.0).then_some(((below + self.scroll.y) / ROW) as usize), column })
    }
}
