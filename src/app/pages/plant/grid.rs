//! The spreadsheet-like grid: its focus, its scrolling, the pointer, and the field in the cell at the cursor.

use egui::{
    Align2, Event, EventFilter, FocusDirection, Id, Key, Pos2, Rect, Response, Sense, Stroke, StrokeKind, TextEdit, Ui,
    UiBuilder, pos2, vec2,
};
use egui_material_icons::icons::*;

use super::cursor::Cursor;
use super::layout::{HEADER, Hit, Layout};
use super::paint::GridPainter;
use super::{input_method, menus};
use crate::app::state::edit::TableEdit;
use crate::app::state::message::Message;
use crate::app::state::sheet::{Cell, Sheet};
use crate::app::state::tables::title;
use crate::app::widgets::theme::{self, ROW, palette};
use crate::app::widgets::{self, text_in};
use crate::plant::dates::{self, Moment};
use crate::plant::names::{join, split};
use crate::plant::schema::Kind;
use crate::plant::typing::understood;

const KEEP_KEYS: EventFilter = EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: true };

#[derive(Default)]
pub(super) struct Grid {
    pub cursor: Cursor,
    pub wants_focus: bool,
    /// The context menu that is open was opened on a heading.
    menu_on_heading: bool,
    is_active: bool,
    /// As last shown.
    pub layout: Layout,
}

fn grid_id() -> Id {
    Id::unique("grid")
}

/// Of the text field in the cell at the cursor.
fn field_id() -> Id {
    Id::unique("grid cell")
}

/// Keeps Tab and the arrows in a focused grid. Call it before any widget is shown: egui's own filter only holds
/// from a widget's second frame with the focus, and a fast typist's Tab arrives in the first.
pub(crate) fn hold_focus(ctx: &egui::Context) {
    ctx.memory_mut(|memory| {
        if memory.has_focus(grid_id()) || memory.has_focus(field_id()) {
            memory.move_focus(FocusDirection::None);
        }
    });
}

/// Says under the cell what the text typed so far would mean.
fn show_understood(ui: &Ui, cell: Rect, meaning: Option<Result<String, String>>) {
    let Some(meaning) = meaning else { return };
    let (text, colour) = meaning.map_or_else(|remedy| (remedy, palette(ui).muted), |text| (text, palette(ui).accent));
    let area = egui::Area::new(Id::unique("understood"))
        .order(egui::Order::Tooltip)
        .fixed_pos(cell.left_bottom() + vec2(0.0, 3.0));
    area.interactable(false).show(ui.ctx(), |ui| {
        egui::Frame::popup(ui.style())
            .show(ui, |ui| ui.add(egui::Label::new(egui::RichText::new(text).color(colour)).extend()));
    });
}

impl Grid {
    pub fn show(&mut self, ui: &mut Ui, sheet: &Sheet, must_commit: bool, out: &mut Vec<Message>) {
        let id = grid_id();
        let field = field_id();
        self.cursor.keep_within(sheet);
        let focused = ui.memory(|memory| memory.focused());
        let has_keys = self.is_active
            && focused.is_none_or(|focused| focused == id || focused == field)
            && !ui.any_popup_open()
            && ui.memory(|m| m.top_modal_layer().is_none());
        if has_keys && self.cursor.typing.is_none() && sheet.height() > 0 {
            let mut unused = Vec::new();
            for event in ui.input_mut(|input| std::mem::take(&mut input.events)) {
                let is_used = self.cursor.typing.is_none() && self.cursor.act(&event, sheet, ui.ctx(), out);
                if !is_used {
                    unused.push(event);
                }
            }
            ui.input_mut(|input| input.events = unused);
        }

        let mut edges = vec![0.0];
        for column in &sheet.columns {
            edges.push(edges[edges.len() - 1] + column.width);
        }
        let size = vec2(edges[edges.len() - 1] + 12.0, HEADER + sheet.height() as f32 * ROW + 12.0);
        let mut area = egui::ScrollArea::both()
            .id_salt(sheet.source.id)
            .auto_shrink(false)
            .scroll_source(egui::scroll_area::ScrollSource::SCROLL_BAR | egui::scroll_area::ScrollSource::MOUSE_WHEEL);
        if std::mem::take(&mut self.cursor.must_reveal) {
            area = area.scroll_offset(self.scroll_to_reveal(&edges, ui.available_size()));
        }
        area.show_viewport(ui, |ui, viewport| {
            let (all, _) = ui.allocate_exact_size(size, Sense::hover());
            self.layout = Layout { view: viewport.translate(all.min.to_vec2()), scroll: viewport.min.to_vec2(), edges };
            let response = ui.interact(self.layout.view, id, Sense::click_and_drag());
            let Cell { row, column } = self.cursor.at;
            let label = || {
                format!(
                    "{} table, {} of row {}: {}",
                    title(sheet.source.id),
                    sheet.columns[column].heading,
                    row + 1,
                    sheet.text(row, column)
                )
            };
            response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Grid, true, label()));
            let colours = palette(ui);
            GridPainter { sheet, layout: &self.layout, cursor: &self.cursor, is_active: self.is_active, colours }
                .paint(ui);
            self.follow_pointer(ui, &response, sheet, out);
            self.show_cell_editor(ui, sheet, out);
        });

        if has_keys {
            ui.input(|input| self.cursor.follow_draft(&input.events));
            self.take_keys(ui, sheet, out);
        }
        let elsewhere = ui.memory(|memory| memory.focused()).is_none_or(|focused| focused != id && focused != field);
        // Entering on the press leaves a button that is clicked a frame in which it sees the new plant.
        let pressed_outside = ui.input(|input| {
            input.pointer.any_pressed() && input.pointer.interact_pos().is_some_and(|at| !self.layout.view.contains(at))
        });
        if must_commit || pressed_outside {
            self.cursor.commit(sheet, out);
        }
        let stays = has_keys && self.is_active && (!elsewhere || !ui.input(|input| input.pointer.any_click()));
        if (stays || self.wants_focus) && ui.memory(|memory| memory.top_modal_layer().is_none()) && !ui.any_popup_open()
        {
            let target = if self.cursor.typing.is_some() { field } else { id };
            self.wants_focus = false;
            ui.memory_mut(|memory| {
                if !memory.has_focus(target) {
                    memory.request_focus(target);
                }
                memory.set_focus_lock_filter(target, KEEP_KEYS);
            });
        }
        self.is_active = ui.memory(|memory| memory.has_focus(id) || memory.has_focus(field));
        // In a column of ticks the input method stays off, as it would take Space for itself.
        if ui.memory(|memory| memory.has_focus(id)) && !sheet.columns[self.cursor.at.column].is_tick {
            input_method::invite(ui, self.layout.cell(self.cursor.at));
        }
    }

    fn scroll_to_reveal(&self, edges: &[f32], room: egui::Vec2) -> egui::Vec2 {
        let Cell { row, column } = self.cursor.at;
        let scroll = self.layout.scroll;
        let top = row as f32 * ROW;
        let x = if column == 0 {
            0.0
        } else {
            scroll.x.max(edges[column + 1] + 12.0 - room.x).min(edges[column] - edges[1])
        };
        vec2(x, scroll.y.max(top + ROW + HEADER + 12.0 - room.y).min(top))
    }

    fn take_keys(&mut self, ui: &Ui, sheet: &Sheet, out: &mut Vec<Message>) {
        for event in ui.input(|input| input.events.clone()) {
            let Event::Key { key, pressed: true, modifiers, .. } = event else { continue };
            if key == Key::Escape && self.cursor.typing.take().is_none() {
                // Escape is the way out for the keyboard, since Tab stays in the grid.
                self.is_active = false;
                ui.memory_mut(|memory| memory.surrender_focus(grid_id()));
            } else if self.cursor.navigate(key, modifiers, sheet, out) {
                ui.request_repaint();
            }
        }
    }

    /// The heading or the cell at a point. Below the last row there is nothing.
    fn hit(&self, sheet: &Sheet, point: Option<Pos2>) -> Option<Hit> {
        self.layout.at(point?).filter(|hit| hit.row.is_none_or(|row| row < sheet.height()))
    }

    fn follow_pointer(&mut self, ui: &Ui, response: &Response, sheet: &Sheet, out: &mut Vec<Message>) {
        if response.interact_pointer_pos().is_some() {
            self.wants_focus = !response.secondary_clicked();
        }
        if let Some(hit) = self.hit(sheet, response.interact_pointer_pos()) {
            self.follow_press(ui, response, hit, sheet, out);
        }
        response.context_menu(|ui| {
            if self.menu_on_heading {
                menus::column(ui, sheet, &mut self.cursor, out);
            } else {
                menus::row(ui, sheet, &mut self.cursor, out);
            }
        });
        if let Some(tip) = self.hit(sheet, response.hover_pos()).and_then(|hit| tip(sheet, hit)) {
            response.clone().on_hover_text_at_pointer(tip);
        }
    }

    fn follow_press(&mut self, ui: &Ui, response: &Response, hit: Hit, sheet: &Sheet, out: &mut Vec<Message>) {
        let cell = Cell { row: hit.row.unwrap_or(self.cursor.at.row), column: hit.column };
        let is_secondary = ui.input(|input| input.pointer.secondary_down()) || response.secondary_clicked();
        let keeps_selection = is_secondary && self.cursor.block().contains(cell);
        if ui.input(|input| input.pointer.any_pressed()) && !keeps_selection {
            self.cursor.commit(sheet, out);
            if ui.input(|input| input.modifiers.shift) {
                self.cursor.extend_to(cell);
            } else {
                self.cursor.go(cell);
            }
        } else if response.dragged_by(egui::PointerButton::Primary) {
            self.cursor.extend_to(cell);
        }
        if response.secondary_clicked() {
            self.menu_on_heading = hit.row.is_none();
        }
        let column = &sheet.columns[hit.column];
        if hit.row.is_none() {
            if response.double_clicked()
                && let Some(entity) = column.entity
            {
                out.push(menus::ask_rename(entity, &column.heading));
            }
        } else if response.clicked() && column.is_tick && out.is_empty() {
            out.push(self.cursor.toggle(sheet).into());
        } else if response.double_clicked() {
            self.cursor.amend(sheet);
        }
    }

    /// The text field while typing; otherwise a button for a list of names or a calendar, if the cell has one.
    fn show_cell_editor(&mut self, ui: &mut Ui, sheet: &Sheet, out: &mut Vec<Message>) {
        let Cell { row, column } = self.cursor.at;
        let rect = self.layout.cell(self.cursor.at);
        let kind = sheet.columns[column].kind;
        let field = field_id();
        let ui =
            &mut ui.new_child(UiBuilder::new().max_rect(rect).layout(egui::Layout::right_to_left(egui::Align::Center)));
        ui.set_clip_rect(self.layout.clip_below_header(column));
        if let Some(text) = &mut self.cursor.typing {
            ui.painter().rect(rect, 2, palette(ui).surface, Stroke::new(2.0, palette(ui).accent), StrokeKind::Inside);
            if let Some(name) = sheet.completion(column, text).filter(|name| name != text) {
                let rest = Rect::from_min_max(
                    pos2(rect.left() + 16.0 + 8.0 * text.chars().count() as f32, rect.top()),
                    rect.max - vec2(7.0, 0.0),
                );
                text_in(ui.painter(), rest, Align2::RIGHT_CENTER, name, theme::body(), palette(ui).muted);
            }
            if !ui.memory(|memory| memory.has_focus(field) || memory.had_focus_last_frame(field)) {
                TextEdit::store_state(ui.ctx(), field, Default::default());
                ui.memory_mut(|memory| memory.request_focus(field));
            }
            let edit = TextEdit::singleline(text)
                .id(field)
                .frame(egui::Frame::NONE)
                .return_key(None)
                .event_filter(KEEP_KEYS)
                .align(Align2::LEFT_CENTER);
            ui.put(rect.shrink2(vec2(7.0, 1.0)), edit).accessible_name(format!(
                "{} of row {}",
                sheet.columns[column].heading,
                row + 1
            ));
            show_understood(ui, rect, understood(kind, text, sheet.habits));
            return;
        }
        ui.spacing_mut().button_padding = vec2(3.0, 1.0);
        ui.spacing_mut().interact_size = vec2(20.0, 20.0);
        ui.add_space(2.0);
        let current = sheet.text(row, column);
        let picked = if kind == Kind::Moment {
            pick_date(ui, current, sheet.habits.today)
        } else {
            pick_name(ui, current, kind, &sheet.choices(column))
        };
        if let Some(text) = picked {
            out.push(TableEdit::Enter { cell: self.cursor.at, text }.into());
            self.wants_focus = true;
        }
    }
}

/// A heading's help, a cell's finding, or a text too long for its cell.
fn tip(sheet: &Sheet, hit: Hit) -> Option<String> {
    let column = &sheet.columns[hit.column];
    let Some(row) = hit.row else { return Some(format!("{}\n{}", column.heading, column.help)) };
    if let Some(finding) = sheet.finding(row, hit.column) {
        return Some(finding.sentence());
    }
    let text = sheet.text(row, hit.column);
    (text.len() > 36).then(|| text.to_owned())
}

/// Returns the cell's new text, which keeps its time of day.
fn pick_date(ui: &mut Ui, current: &str, today: jiff::civil::Date) -> Option<String> {
    let moment = dates::moment(current, None).ok();
    let mut date = moment.map_or(today, |moment| moment.date);
    let picker = widgets::date_picker(&mut date, "cell", "");
    if !ui.name_inputs("Date", |ui| ui.add(picker).accessible_name("Choose a date")).changed() {
        return None;
    }
    Some(Moment { date, time: moment.and_then(|moment| moment.time), offset: None }.to_string())
}

/// Returns the cell's new text. A cell that holds several names keeps the others.
fn pick_name(ui: &mut Ui, current: &str, kind: Kind, choices: &[&str]) -> Option<String> {
    if choices.is_empty() {
        return None;
    }
    let menu = ui.menu_button(ICON_EXPAND_MORE.codepoint, |ui| widgets::long_list(ui, choices, None));
    menu.response.accessible_name("Choose from the list");
    let picked = choices[menu.inner.flatten()?];
    if !matches!(kind, Kind::Names(_)) {
        return Some(picked.to_owned());
    }
    let names = split(current);
    Some(join(names.iter().map(|name| name.as_str()).filter(|name| *name != picked).chain([picked])))
}
