//! Where the planner is in a grid, and what the keys do there.

use egui::{Event, Key, Modifiers};

use super::input_method;
use crate::app::state::edit::{PlantEdit, TableEdit};
use crate::app::state::message::Message;
use crate::app::state::sheet::{Block, Cell, Sheet};
use crate::plant::names::same;
use crate::plant::schema::TableId;
use crate::plant::schema::col::routes::{PROCESS, PRODUCT};

const PAGE: isize = 15;
/// A move that goes past the edge of any table.
const FAR: isize = isize::MAX / 2;

#[derive(Default)]
pub(super) struct Cursor {
    pub at: Cell,
    /// The other corner of the selection.
    pub anchor: Cell,
    /// The text being typed into the cell.
    pub typing: Option<String>,
    /// Typing began with F2 or a double click, so left and right move within the text.
    is_amending: bool,
    /// All that has been typed is still an input method's draft.
    is_draft: bool,
    /// The column where a run of Tabs began, which Enter goes back to.
    tab_origin: Option<usize>,
    pub must_reveal: bool,
    /// The row of the routes table in which a step is being entered for the first time.
    new_step: Option<usize>,
}

/// By how many rows and columns a key moves the cursor.
struct Move {
    down: isize,
    across: isize,
}

impl Cursor {
    pub fn block(&self) -> Block {
        let span = |a: usize, b: usize| a.min(b)..=a.max(b);
        Block { rows: span(self.at.row, self.anchor.row), columns: span(self.at.column, self.anchor.column) }
    }

    pub fn go(&mut self, to: Cell) {
        self.extend_to(to);
        self.anchor = to;
    }

    /// Moves one corner of the selection.
    pub fn extend_to(&mut self, to: Cell) {
        self.at = to;
        self.must_reveal = true;
        self.tab_origin = None;
    }

    pub fn keep_within(&mut self, sheet: &Sheet) {
        for cell in [&mut self.at, &mut self.anchor] {
            cell.row = cell.row.min(sheet.height().saturating_sub(1));
            cell.column = cell.column.min(sheet.columns.len() - 1);
        }
    }

    pub fn amend(&mut self, sheet: &Sheet) {
        if !sheet.columns[self.at.column].is_tick {
            self.typing = Some(sheet.text(self.at.row, self.at.column).to_owned());
            self.is_amending = true;
            self.is_draft = false;
            self.must_reveal = true;
        }
    }

    /// A draft that is called off leaves the cell as it was. Call this once the field has had the frame's events.
    pub fn follow_draft(&mut self, events: &[Event]) {
        self.is_draft &= !events.iter().any(input_method::is_text);
        self.typing.take_if(|text| self.is_draft && text.is_empty());
    }

    pub fn commit(&mut self, sheet: &Sheet, out: &mut Vec<Message>) {
        if let Some(text) = self.typing.take()
            && text != sheet.text(self.at.row, self.at.column)
        {
            if sheet.source.id == TableId::Routes && sheet.text(self.at.row, PROCESS).is_empty() {
                self.new_step = Some(self.at.row);
            }
            out.push(TableEdit::Enter { cell: self.at, text }.into());
        }
    }

    /// Ticks the selection, or clears it if the cell at the cursor is ticked.
    pub fn toggle(&self, sheet: &Sheet) -> TableEdit {
        let was_ticked = sheet.ticks(self.at.row).get(self.at.column) == Some(&true);
        TableEdit::Tick { block: self.block(), is_ticked: !was_ticked }
    }

    fn clear(&self) -> TableEdit {
        TableEdit::Fill { block: self.block(), texts: vec![vec![String::new()]] }
    }

    /// Handles what does not move the cursor. Returns whether the event is used up.
    pub fn act(&mut self, event: &Event, sheet: &Sheet, ctx: &egui::Context, out: &mut Vec<Message>) -> bool {
        let row = self.at.row;
        match event {
            Event::Text(text) if sheet.columns[self.at.column].is_tick => {
                if matches!(text.as_str(), " " | "x" | "X") {
                    out.push(self.toggle(sheet).into());
                }
            }
            Event::Ime(_) if sheet.columns[self.at.column].is_tick => {}
            // The text field that opens now takes the event itself.
            _ if input_method::is_text(event) || input_method::is_draft(event) => {
                input_method::keep_composing(ctx);
                self.typing = Some(String::new());
                self.is_draft = true;
                self.is_amending = false;
                self.must_reveal = true;
                return false;
            }
            Event::Copy => ctx.copy_text(sheet.copy(self.block())),
            Event::Cut => {
                ctx.copy_text(sheet.copy(self.block()));
                out.push(self.clear().into());
            }
            Event::Paste(text) => out.push(Message::Paste { block: self.block(), text: text.clone() }),
            &Event::Key { key, pressed: true, modifiers, .. } => match key {
                Key::F2 => self.amend(sheet),
                Key::Delete if modifiers.command => out.push(TableEdit::DeleteRows(self.block().rows).into()),
                Key::Delete | Key::Backspace => out.push(self.clear().into()),
                Key::Enter if modifiers.command => out.push(TableEdit::InsertRow(row).into()),
                Key::D if modifiers.command && row < sheet.rows.len() => out.push(TableEdit::DuplicateRow(row).into()),
                Key::A if modifiers.command => {
                    self.anchor = Cell::default();
                    self.at = Cell { row: sheet.rows.len().saturating_sub(1), column: sheet.columns.len() - 1 };
                }
                Key::ArrowUp if modifiers.alt => self.move_row(sheet, -1, out),
                Key::ArrowDown if modifiers.alt => self.move_row(sheet, 1, out),
                _ => return false,
            },
            _ => return false,
        }
        true
    }

    /// Swaps the row with the one so many further down, if there is one.
    pub fn move_row(&mut self, sheet: &Sheet, down: isize, out: &mut Vec<Message>) {
        if let Some(other) = self.at.row.checked_add_signed(down)
            && other.max(self.at.row) < sheet.rows.len()
        {
            out.push(TableEdit::SwapRows(self.at.row, other).into());
            self.go(Cell { row: other, ..self.at });
        }
    }

    fn has_typed(&self) -> bool {
        self.typing.as_ref().is_some_and(|text| !text.trim().is_empty())
    }

    /// At the end of a step that has been typed in, goes on to the product's next one, making room for it if need be.
    /// On a step left blank, ends the route. Returns whether either applied.
    fn go_to_next_step(&mut self, sheet: &Sheet, out: &mut Vec<Message>) -> bool {
        let Cell { row, column } = self.at;
        let has_process = !sheet.text(row, PROCESS).is_empty() || (self.has_typed() && column == PROCESS);
        if !has_process && column == PROCESS && self.new_step.take() == Some(row) {
            if row < sheet.rows.len() {
                out.push(TableEdit::DeleteRows(row..=row).into());
            }
            self.typing = None;
            self.go(Cell { row, column: PRODUCT });
            return true;
        }
        let is_whole_step = self.new_step == Some(row)
            || sheet.text(row, PROCESS).is_empty()
            || self.tab_origin.is_some_and(|origin| origin <= PROCESS);
        if !has_process || !is_whole_step {
            return false;
        }
        self.commit(sheet, out);
        let next = row + 1;
        let is_last_row = next >= sheet.rows.len();
        let ends_route = is_last_row || !same(sheet.text(next, PRODUCT), sheet.text(row, PRODUCT));
        if ends_route && !is_last_row {
            out.push(PlantEdit::AddStep(next).into());
        }
        self.go(Cell { row: next, column: PROCESS });
        self.new_step = ends_route.then_some(next);
        true
    }

    fn move_for(&self, key: Key, modifiers: Modifiers, last_column: usize) -> Option<Move> {
        let Cell { row, column } = self.at;
        let in_text = self.typing.is_some() && self.is_amending;
        let stride = if modifiers.command { FAR } else { 1 };
        let to_the_end = if modifiers.command { FAR } else { 0 };
        Some(match key {
            Key::ArrowUp => Move { down: -stride, across: 0 },
            Key::ArrowDown => Move { down: stride, across: 0 },
            Key::ArrowLeft if !in_text => Move { down: 0, across: -stride },
            Key::ArrowRight if !in_text => Move { down: 0, across: stride },
            Key::Home if self.typing.is_none() => Move { down: -to_the_end, across: -FAR },
            Key::End if self.typing.is_none() => Move { down: to_the_end, across: FAR },
            Key::PageUp => Move { down: -PAGE, across: 0 },
            Key::PageDown => Move { down: PAGE, across: 0 },
            Key::Enter if modifiers.shift => Move { down: -1, across: 0 },
            Key::Enter => Move { down: 1, across: self.tab_origin.unwrap_or(column) as isize - column as isize },
            Key::Tab if modifiers.shift && column == 0 && row > 0 => Move { down: -1, across: FAR },
            Key::Tab if modifiers.shift => Move { down: 0, across: -1 },
            Key::Tab if column == last_column => Move { down: 1, across: -FAR },
            Key::Tab => Move { down: 0, across: 1 },
            _ => return None,
        })
    }

    /// Handles a key that moves, entering what was typed first. Returns whether it was one.
    pub fn navigate(&mut self, key: Key, modifiers: Modifiers, sheet: &Sheet, out: &mut Vec<Message>) -> bool {
        let Cell { row, column } = self.at;
        let last_column = sheet.columns.len() - 1;
        let ends_row = !modifiers.any() && (key == Key::Enter || (key == Key::Tab && column == last_column));
        if ends_row
            && sheet.source.id == TableId::Routes
            && sheet.source.filter.is_empty()
            && self.go_to_next_step(sheet, out)
        {
            return true;
        }
        let Some(Move { down, across }) = self.move_for(key, modifiers, last_column) else { return false };
        let tab_origin = (key == Key::Tab && down == 0).then_some(self.tab_origin.unwrap_or(column));
        // Typing in the blank row adds another below it.
        let height = if row == sheet.rows.len() && self.has_typed() { sheet.height() + 1 } else { sheet.height() };
        self.commit(sheet, out);
        let to = Cell {
            row: row.saturating_add_signed(down).min(height.saturating_sub(1)),
            column: column.saturating_add_signed(across).min(last_column),
        };
        if modifiers.shift && !matches!(key, Key::Tab | Key::Enter) {
            self.extend_to(to);
        } else {
            self.go(to);
        }
        self.tab_origin = tab_origin;
        self.new_step.take_if(|row| *row != to.row);
        true
    }
}
