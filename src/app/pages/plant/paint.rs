//! Paints the cells of a grid that are in view. The header and the first column stay put.

use egui::{Align2, Color32, Painter, Stroke, StrokeKind, Ui, vec2};
use egui_material_icons::icons::ICON_CHECK;

use super::cursor::Cursor;
use super::layout::Layout;
use crate::app::state::names::next_step;
use crate::app::state::sheet::{Cell, Column, Sheet};
use crate::app::state::tables::blank_first_cell;
use crate::app::widgets::text_in;
use crate::app::widgets::theme::{self, Palette};
use crate::plant::schema::col::routes;
use crate::plant::schema::{Kind, TableId};

pub(super) struct GridPainter<'a> {
    pub sheet: &'a Sheet,
    pub layout: &'a Layout,
    pub cursor: &'a Cursor,
    /// The grid has the keyboard.
    pub is_active: bool,
    pub colours: &'a Palette,
}

fn alignment(column: &Column) -> Align2 {
    let is_number = (column.kind.is_figure() && column.kind != Kind::Pause) || column.kind == Kind::Step;
    if column.is_tick {
        Align2::CENTER_CENTER
    } else if is_number {
        Align2::RIGHT_CENTER
    } else {
        Align2::LEFT_CENTER
    }
}

impl GridPainter<'_> {
    pub fn paint(&self, ui: &Ui) {
        let rows = self.layout.rows_in_view(self.sheet.height());
        let ticks: Vec<Vec<bool>> = rows.clone().map(|row| self.sheet.ticks(row)).collect();
        for column in (0..self.sheet.columns.len()).filter(|&column| self.layout.shows_column(column)) {
            let painter = ui.painter().with_clip_rect(self.layout.clip_below_header(column));
            for (row, ticks) in rows.clone().zip(&ticks) {
                self.paint_cell(&painter, Cell { row, column }, ticks.get(column) == Some(&true));
            }
            if column == self.cursor.at.column && self.sheet.height() > 0 {
                let stroke = if self.is_active {
                    Stroke::new(2.0, self.colours.accent)
                } else {
                    Stroke::new(1.0, self.colours.muted)
                };
                painter.rect_stroke(self.layout.cell(self.cursor.at), 2, stroke, StrokeKind::Inside);
            }
            self.paint_heading(&ui.painter().with_clip_rect(self.layout.clip(column)), column);
        }
    }

    fn paint_cell(&self, painter: &Painter, cell: Cell, is_ticked: bool) {
        let colours = self.colours;
        let rect = self.layout.cell(cell);
        if let Some(fill) = self.fill(cell) {
            painter.rect_filled(rect, 0, fill);
        }
        if self.sheet.is_changed(cell.row, cell.column) {
            painter.rect_filled(rect, 0, colours.wash(colours.good));
            let corner = vec![rect.min, rect.min + vec2(8.0, 0.0), rect.min + vec2(0.0, 8.0)];
            painter.add(egui::Shape::convex_polygon(corner, colours.good, Stroke::NONE));
        }
        painter.line(vec![rect.left_bottom(), rect.right_bottom(), rect.right_top()], Stroke::new(1.0, colours.line));

        let carried = self.carried_on(cell);
        let own = self.sheet.text(cell.row, cell.column);
        let (text, colour) = if let Some(carried) = &carried {
            (carried.as_str(), colours.muted)
        } else if is_ticked {
            (ICON_CHECK.codepoint, colours.accent)
        } else if cell.column == 0 && cell.row == self.sheet.rows.len() {
            ("Type to add…", colours.muted)
        } else if cell.column == 0 && own.is_empty() {
            (blank_first_cell(self.sheet.source.id), colours.muted)
        } else if self.sheet.finding(cell.row, cell.column).is_some_and(|finding| finding.is_error()) {
            (own, colours.error)
        } else {
            (own, colours.text)
        };
        if !text.is_empty() {
            let align = alignment(&self.sheet.columns[cell.column]);
            text_in(painter, rect.shrink2(vec2(7.0, 0.0)), align, text, theme::body(), colour);
        }
    }

    fn fill(&self, cell: Cell) -> Option<Color32> {
        let colours = self.colours;
        if let Some(finding) = self.sheet.finding(cell.row, cell.column) {
            Some(colours.wash(if finding.is_error() { colours.error } else { colours.warning }))
        } else if self.cursor.at != self.cursor.anchor && self.cursor.block().contains(cell) {
            Some(colours.accent_wash)
        } else {
            (cell.row == self.cursor.at.row).then_some(colours.window)
        }
    }

    /// In the blank row of the routes table, the product and step that typing a process there would continue with.
    fn carried_on(&self, cell: Cell) -> Option<String> {
        let sheet = self.sheet;
        let is_in_blank_row = cell.row == sheet.rows.len() && self.cursor.at.row == cell.row;
        if sheet.source.id != TableId::Routes || !is_in_blank_row || self.cursor.at.column < routes::PROCESS {
            return None;
        }
        let product = sheet.table().cell(sheet.table().len().checked_sub(1)?, routes::PRODUCT);
        match cell.column {
            _ if product.is_empty() => None,
            routes::PRODUCT => Some(product.to_owned()),
            routes::STEP => Some(next_step(sheet.table(), product).to_string()),
            _ => None,
        }
    }

    fn paint_heading(&self, painter: &Painter, index: usize) {
        let colours = self.colours;
        let column = &self.sheet.columns[index];
        let rect = self.layout.heading(index);
        let is_selected = self.cursor.block().columns.contains(&index);
        painter.rect_filled(rect, 0, if is_selected { colours.control } else { colours.panel });
        let is_reserved =
            column.entity.is_none() && column.index.is_none_or(|index| index >= self.sheet.source.id.columns().len());
        let room = rect.shrink2(vec2(if column.is_tick { 2.0 } else { 7.0 }, 0.0));
        let ink = if is_reserved { colours.muted } else { colours.text };
        text_in(painter, room, alignment(column), &column.heading, theme::bold(12.5), ink);
    }
}
