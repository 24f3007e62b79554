//! Where the planner is in a grid, and what the keys do there.

use egui::{Event, Key, Modifiers};

use crate::app::dialogs::Dialog;
use crate::app::dialogs::import::Import;
use crate::app::edits::table::{Block, Edit, continue_route};
use crate::app::state::message::Message;
use crate::app::state::sheet::Sheet;
use crate::files::delimited::{self, clipboard_block};
use crate::plant::names::same;
use crate::plant::schema::TableId;
use crate::plant::schema::col::routes::{PROCESS, PRODUCT};

const PAGE: isize = 15;

#[derive(Default)]
pub(super) struct Cursor {
    /// Row and column in view.
    pub at: (usize, usize),
    /// The other corner of the selection.
    pub anchor: (usize, usize),
    /// The text being typed into the cell.
    pub typing: Option<String>,
    /// Typing began with F2 or a double click, so left and right move within the text.
    pub is_amending: bool,
    /// The column where a run of Tabs began, which Enter goes back to.
    tab_origin: Option<usize>,
    pub must_reveal: bool,
    /// The row of the routes table in which a step is being entered for the first time.
    new_step: Option<usize>,
}

pub(super) fn report(edit: Edit, out: &mut Vec<Message>) {
    out.extend(edit.unwrap_or_else(|reason| vec![Message::refused(reason)]));
}

impl Cursor {
    pub fn block(&self) -> Block {
        let span = |a: usize, b: usize| a.min(b)..=a.max(b);
        (span(self.at.0, self.anchor.0), span(self.at.1, self.anchor.1))
    }

    pub fn go(&mut self, to: (usize, usize), extend: bool) {
        (self.at, self.anchor, self.must_reveal, self.tab_origin) =
            (to, if extend { self.anchor } else { to }, true, None);
    }

    pub fn keep_within(&mut self, sheet: &Sheet) {
        let clamp = |(row, column): (usize, usize)| {
            (row.min(sheet.height().saturating_sub(1)), column.min(sheet.columns.len() - 1))
        };
        (self.at, self.anchor) = (clamp(self.at), clamp(self.anchor));
    }

    pub fn amend(&mut self, sheet: &Sheet) {
        if !sheet.columns[self.at.1].is_tick {
            (self.typing, self.is_amending, self.must_reveal) =
                (Some(sheet.text(self.at.0, self.at.1).to_owned()), true, true);
        }
    }

    pub fn commit(&mut self, sheet: &Sheet, out: &mut Vec<Message>) {
        if let Some(text) = self.typing.take().filter(|text| text != sheet.text(self.at.0, self.at.1)) {
            if sheet.source.id == TableId::Routes && sheet.text(self.at.0, PROCESS).is_empty() {
                self.new_step = Some(self.at.0);
            }
            report(sheet.enter(self.at.0, self.at.1, &text), out);
        }
    }

    /// Ticks the selection, or clears it if the cell at the cursor is ticked.
    pub fn toggle(&self, sheet: &Sheet, out: &mut Vec<Message>) {
        let ((rows, columns), ticked) = (self.block(), sheet.ticks(self.at.0).get(self.at.1) == Some(&true));
        let edit = sheet.paste(
            (rows, (*columns.start()).max(1)..=*columns.end()),
            &[vec![if ticked { "" } else { "x" }.to_owned()]],
        );
        let named = |message| match message {
            Message::Edit(_, plant) => Message::Edit("ticking".to_owned(), plant),
            other => other,
        };
        report(
            edit.map(|messages| messages.into_iter().map(named).collect())
                .map_err(|reason| reason.replace("Nothing was pasted. ", "")),
            out,
        );
    }

    /// Handles what does not move the cursor. Returns whether the event is used up.
    pub fn act(&mut self, event: &Event, sheet: &Sheet, ctx: &egui::Context, out: &mut Vec<Message>) -> bool {
        let (row, is_tick, blank) = (self.at.0, sheet.columns[self.at.1].is_tick, [vec![String::new()]]);
        match event {
            Event::Text(text) if is_tick => {
                (matches!(text.as_str(), " " | "x" | "X")).then(|| self.toggle(sheet, out)).unwrap_or(())
            }
            // The text field that opens now takes the event itself.
            Event::Text(_) => {
                (self.typing, self.is_amending, self.must_reveal) = (Some(String::new()), false, true);
                return false;
            }
            Event::Copy => ctx.copy_text(sheet.copy(self.block())),
            Event::Cut => {
                ctx.copy_text(sheet.copy(self.block()));
                report(sheet.paste(self.block(), &blank), out);
            }
            Event::Paste(text) => self.paste(sheet, text, out),
            &Event::Key { key, pressed: true, modifiers, .. } => match key {
                Key::F2 => self.amend(sheet),
                Key::Delete if modifiers.command => report(sheet.delete_rows(self.block().0), out),
                Key::Delete | Key::Backspace => report(sheet.paste(self.block(), &blank), out),
                Key::Enter if modifiers.command => report(sheet.insert_row(row), out),
                Key::D if modifiers.command && row < sheet.rows.len() => report(sheet.duplicate_row(row), out),
                Key::A if modifiers.command => {
                    (self.anchor, self.at) = ((0, 0), (sheet.rows.len().saturating_sub(1), sheet.columns.len() - 1))
                }
                Key::ArrowUp | Key::ArrowDown if modifiers.alt => self.move_row(sheet, key == Key::ArrowDown, out),
                _ => return false,
            },
            _ => return false,
        }
        true
    }

    pub fn move_row(&mut self, sheet: &Sheet, down: bool, out: &mut Vec<Message>) {
        let other = if down { self.at.0 + 1 } else { self.at.0.wrapping_sub(1) };
        if other.max(self.at.0) < sheet.rows.len() {
            report(sheet.swap_rows(self.at.0, other), out);
            self.go((other, self.at.1), false);
        }
    }

    /// A block that brings its own header goes to the import dialog, which matches its columns.
    fn paste(&self, sheet: &Sheet, text: &str, out: &mut Vec<Message>) {
        let (block, id) = (clipboard_block(text), sheet.source.id);
        let is_heading = |cell: &&String| id.columns().iter().any(|column| same(column.name, cell));
        match block.first() {
            Some(first)
                if block.len() > 1
                    && first.len() > 1
                    && first.iter().any(|cell| is_heading(&cell))
                    && id != TableId::Resources =>
            {
                let import = delimited::parse("The pasted block", id.name(), &text.replace("\r\n", "\n"))
                    .and_then(|read| Import::new(vec![read], Vec::new(), Some(id)));
                out.push(import.map_or_else(
                    |lines| Message::refused(lines.concat()),
                    |import| Dialog::Import(Box::new(import)).into(),
                ));
            }
            Some(_) => report(sheet.paste(self.block(), &block), out),
            None => {}
        }
    }

    /// At the end of a step that has been typed in, goes on to the product's next one, making room for it if need be.
    /// On a step left blank, ends the route. Returns whether either applied.
    fn go_to_next_step(&mut self, sheet: &Sheet, out: &mut Vec<Message>) -> bool {
        let ((row, column), count) = (self.at, sheet.rows.len());
        let is_typed = self.typing.as_ref().is_some_and(|text| !text.trim().is_empty());
        let has_process = !sheet.text(row, PROCESS).is_empty() || (is_typed && column == PROCESS);
        if !has_process && !is_typed && column == PROCESS && self.new_step.take() == Some(row) {
            if row < count {
                report(sheet.delete_rows(row..=row), out);
            }
            self.typing = None;
            self.go((row, PRODUCT), false);
            return true;
        }
        let is_whole_step = self.new_step == Some(row)
            || sheet.text(row, PROCESS).is_empty()
            || self.tab_origin.is_some_and(|origin| origin <= PROCESS);
        if !has_process || !is_whole_step {
            return false;
        }
        self.commit(sheet, out);
        if row + 1 < count && !same(sheet.text(row + 1, PRODUCT), sheet.text(row, PRODUCT)) {
            let entered = out
                .iter()
                .rev()
                .find_map(|message| if let Message::Edit(_, plant) = message { Some(&**plant) } else { None });
            let mut plant = entered.unwrap_or(&sheet.source.plant).clone();
            plant.insert_row(TableId::Routes, row + 1, &[""]);
            continue_route(&mut plant, row + 1);
            out.push(Message::edit("adding a step", plant));
        }
        self.go((row + 1, PROCESS), false);
        self.new_step =
            Some(row + 1).filter(|&next| next >= count || !same(sheet.text(next, PRODUCT), sheet.text(row, PRODUCT)));
        true
    }

    /// Handles a key that moves, entering what was typed first. Returns whether it was one.
    pub fn navigate(&mut self, key: Key, modifiers: Modifiers, sheet: &Sheet, out: &mut Vec<Message>) -> bool {
        let ((row, column), last_column) = (self.at, sheet.columns.len() - 1);
        let ends_row = !modifiers.any() && (key == Key::Enter || (key == Key::Tab && column == last_column));
        if ends_row
            && sheet.source.id == TableId::Routes
            && sheet.source.filter.is_empty()
            && self.go_to_next_step(sheet, out)
        {
            return true;
        }
        let in_text = self.typing.is_some() && self.is_amending;
        let far = if modifiers.command { isize::MAX / 2 } else { 1 };
        let (down, across) = match key {
            Key::ArrowUp => (-far, 0),
            Key::ArrowDown => (far, 0),
            Key::ArrowLeft if !in_text => (0, -far),
            Key::ArrowRight if !in_text => (0, far),
            Key::Home if self.typing.is_none() => (1 - far, isize::MIN / 2),
            Key::End if self.typing.is_none() => (far - 1, isize::MAX / 2),
            Key::PageUp => (-PAGE, 0),
            Key::PageDown => (PAGE, 0),
            Key::Enter if modifiers.shift => (-1, 0),
            Key::Enter => (1, self.tab_origin.map_or(0, |origin| origin as isize - column as isize)),
            Key::Tab if modifiers.shift => {
                if column == 0 && row > 0 {
                    (-1, last_column as isize)
                } else {
                    (0, -1)
                }
            }
            Key::Tab => {
                if column == last_column {
                    (1, isize::MIN / 2)
                } else {
                    (0, 1)
                }
            }
            _ => return false,
        };
        let origin = (key == Key::Tab && down == 0).then(|| self.tab_origin.unwrap_or(column));
        // Typing in the blank row adds another below it.
        let grows =
            usize::from(row == sheet.rows.len() && self.typing.as_ref().is_some_and(|text| !text.trim().is_empty()));
        self.commit(sheet, out);
        let to = (
            row.saturating_add_signed(down).min((sheet.height() + grows).saturating_sub(1)),
            column.saturating_add_signed(across).min(last_column),
        );
        self.go(to, modifiers.shift && !matches!(key, Key::Tab | Key::Enter));
        self.tab_origin = origin;
        self.new_step.take_if(|row| *row != to.0);
        true
    }
}
