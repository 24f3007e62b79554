//! The spreadsheet-like grid. Only the cells in view are painted; the header and the first column stay put.

use egui::{
    Align2, Event, EventFilter, FocusDirection, Id, Key, Pos2, Rect, Response, Sense, Stroke, StrokeKind, TextEdit, Ui,
    UiBuilder, pos2, vec2,
};
use egui_material_icons::icons::*;

use super::cursor::{Cursor, report};
use super::menus;
use crate::app::state::message::Message;
use crate::app::state::sheet::Sheet;
use crate::app::widgets::theme::{self, ROW, palette};
use crate::app::widgets::{self, text_in};
use crate::plant::names::{join, split};
use crate::plant::schema::Kind;
use crate::plant::typing::understood;

const HEADER: f32 = 28.0;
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

/// Where the cells are on the screen.
#[derive(Clone)]
pub(crate) struct Layout {
    view: Rect,
    scroll: egui::Vec2,
    /// The left edge of each column, then the right edge of the last.
    edges: Vec<f32>,
}

impl Default for Layout {
    fn default() -> Self {
        Self { view: Rect::NOTHING, scroll: egui::Vec2::ZERO, edges: Vec::new() }
    }
}

impl Layout {
    fn across(&self, column: usize) -> egui::Rangef {
        let left = self.view.left() - if column == 0 { 0.0 } else { self.scroll.x };
        (left + self.edges[column]..=left + self.edges[column + 1]).into()
    }

    pub fn cell(&self, (row, column): (usize, usize)) -> Rect {
        let top = self.view.top() + HEADER + row as f32 * ROW - self.scroll.y;
        Rect::from_x_y_ranges(self.across(column), top..=top + ROW)
    }

    fn heading(&self, column: usize) -> Rect {
        Rect::from_x_y_ranges(self.across(column), self.view.top()..=self.view.top() + HEADER)
    }

    /// The part of the view that a column may paint in.
    fn clip(&self, column: usize, below_header: bool) -> Rect {
        Rect::from_min_max(
            self.view.min
                + vec2(if column == 0 { 0.0 } else { self.edges[1] }, if below_header { HEADER } else { 0.0 }),
            self.view.max,
        )
    }

    /// The row, or `None` in the header, and the column at a point.
    fn at(&self, point: Pos2) -> Option<(Option<usize>, usize)> {
        let column = (0..self.edges.len() - 1).find(|&column| self.across(column).contains(point.x))?;
        let below = point.y - self.view.top() - HEADER;
        Some(((below >= 0.0).then(|| ((below + self.scroll.y) / ROW) as usize), column))
    }
}

/// The ids of the grid and of the text field in its cell.
fn ids() -> (Id, Id) {
    (Id::unique("grid"), Id::unique("grid cell"))
}

/// Keeps Tab and the arrows in a focused grid. Call it before any widget is shown: egui's own filter only holds
/// from a widget's second frame with the focus, and a fast typist's Tab arrives in the first.
pub(crate) fn hold_focus(ctx: &egui::Context) {
    let (grid, field) = ids();
    ctx.memory_mut(|memory| {
        if memory.has_focus(grid) || memory.has_focus(field) {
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
        let (id, field) = ids();
        self.cursor.keep_within(sheet);
        let focused = ui.memory(|memory| memory.focused());
        let has_keys = self.is_active
            && focused.is_none_or(|focused| focused == id || focused == field)
            && !ui.any_popup_open()
            && ui.memory(|m| m.top_modal_layer().is_none());
        if has_keys && self.cursor.typing.is_none() && sheet.height() > 0 {
            let mut events = ui.input_mut(|input| std::mem::take(&mut input.events));
            events.retain(|event| self.cursor.typing.is_some() || !self.cursor.act(event, sheet, ui.ctx(), out));
            ui.input_mut(|input| input.events = events);
        }

        let mut edges = vec![0.0];
        sheet.columns.iter().for_each(|column| edges.push(edges[edges.len() - 1] + column.width));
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
            let (row, column) = self.cursor.at;
            let label = || {
                format!(
                    "{} table, {} of row {}: {}",
                    crate::app::state::tables::title(sheet.source.id),
                    sheet.columns[column].heading,
                    row + 1,
                    sheet.text(row, column)
                )
            };
            response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Grid, true, label()));
            self.paint(ui, sheet);
            self.follow_pointer(ui, &response, sheet, out);
            self.show_cell_editor(ui, sheet, field, out);
        });

        if has_keys {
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
    }

    fn scroll_to_reveal(&self, edges: &[f32], room: egui::Vec2) -> egui::Vec2 {
        let ((row, column), scroll) = (self.cursor.at, self.layout.scroll);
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
                ui.memory_mut(|memory| memory.surrender_focus(ids().0));
            } else if self.cursor.navigate(key, modifiers, sheet, out) {
                ui.request_repaint();
            }
        }
    }

    fn follow_pointer(&mut self, ui: &Ui, response: &Response, sheet: &Sheet, out: &mut Vec<Message>) {
        let under =
            |point: Option<Pos2>| self.layout.at(point?).filter(|(row, _)| row.is_none_or(|row| row < sheet.height()));
        let (pressed, hovered) = (under(response.interact_pointer_pos()), under(response.hover_pos()));
        let just_pressed = ui.input(|input| input.pointer.any_pressed());
        if response.interact_pointer_pos().is_some() {
            self.wants_focus = !response.secondary_clicked();
        }
        if let Some((row, column)) = pressed {
            let (cell, block) = ((row.unwrap_or(self.cursor.at.0), column), self.cursor.block());
            let keeps_selection = (ui.input(|input| input.pointer.secondary_down()) || response.secondary_clicked())
                && block.0.contains(&cell.0)
                && block.1.contains(&column);
            if just_pressed && !keeps_selection {
                self.cursor.commit(sheet, out);
                self.cursor.go(cell, ui.input(|input| input.modifiers.shift));
            } else if response.dragged_by(egui::PointerButton::Primary) {
                self.cursor.go(cell, true);
            }
            if response.secondary_clicked() {
                self.menu_on_heading = row.is_none();
            }
            match row {
                Some(_) if response.clicked() && sheet.columns[column].is_tick && out.is_empty() => {
                    self.cursor.toggle(sheet, out)
                }
                Some(_) if response.double_clicked() => self.cursor.amend(sheet),
                None if response.double_clicked() => out.extend(menus::rename_column(sheet, column)),
                _ => {}
            }
        }
        response.context_menu(|ui| {
            if self.menu_on_heading {
                menus::column(ui, sheet, &mut self.cursor, out)
            } else {
                menus::row(ui, sheet, &mut self.cursor, out)
            }
        });
        let tip = hovered.and_then(|(row, column)| match row {
            None => Some(format!("{}\n{}", sheet.columns[column].heading, sheet.columns[column].help)),
            Some(row) => sheet
                .finding(row, column)
                .map(|finding| finding.sentence())
                .or_else(|| Some(sheet.text(row, column).to_owned()).filter(|text| text.len() > 36)),
        });
        tip.into_iter().for_each(|tip| _ = response.clone().on_hover_text_at_pointer(tip));
    }

    /// In the blank row of the routes table, the product and step that typing a process there would continue with.
    fn carried_on(&self, sheet: &Sheet, row: usize, column: usize) -> Option<String> {
        use crate::plant::schema::{TableId, col::routes};
        let is_there = sheet.source.id == TableId::Routes && row == sheet.rows.len() && self.cursor.at.0 == row;
        let product = sheet.table().cell(sheet.table().len().wrapping_sub(1), routes::PRODUCT);
        match column {
            _ if !is_there || product.is_empty() || self.cursor.at.1 < routes::PROCESS => None,
            routes::PRODUCT => Some(product.to_owned()),
            routes::STEP => Some(crate::app::edits::table::next_step(sheet.table(), product).to_string()),
            _ => None,
        }
    }

    fn paint(&self, ui: &Ui, sheet: &Sheet) {
        let (layout, colours, block) = (&self.layout, palette(ui), self.cursor.block());
        let first = (layout.scroll.y / ROW) as usize;
        let rows = first..sheet.height().min(first + (layout.view.height() / ROW) as usize + 2);
        let ticks: Vec<Vec<bool>> = rows.clone().map(|row| sheet.ticks(row)).collect();
        let line = Stroke::new(1.0, colours.line);
        for (index, column) in sheet
            .columns
            .iter()
            .enumerate()
            .filter(|(index, _)| layout.across(*index).intersects(layout.view.x_range()))
        {
            let is_number = (column.kind.is_figure() && column.kind != Kind::Pause) || column.kind == Kind::Step;
            let align = if column.is_tick {
                Align2::CENTER_CENTER
            } else if is_number {
                Align2::RIGHT_CENTER
            } else {
                Align2::LEFT_CENTER
            };
            let painter = ui.painter().with_clip_rect(layout.clip(index, true));
            for (row, ticks) in rows.clone().zip(&ticks) {
                let rect = layout.cell((row, index));
                let fill = match sheet.finding(row, index) {
                    Some(finding) => {
                        Some(colours.wash(if finding.is_error() { colours.error } else { colours.warning }))
                    }
                    None if block.0.contains(&row)
                        && block.1.contains(&index)
                        && self.cursor.at != self.cursor.anchor =>
                    {
                        Some(colours.accent_wash)
                    }
                    None => (row == self.cursor.at.0).then_some(colours.window),
                };
                fill.into_iter().for_each(|fill| _ = painter.rect_filled(rect, 0, fill));
                if sheet.is_changed(row, index) {
                    painter.rect_filled(rect, 0, colours.wash(colours.good));
                    painter.add(egui::Shape::convex_polygon(
                        vec![rect.min, rect.min + vec2(8.0, 0.0), rect.min + vec2(0.0, 8.0)],
                        colours.good,
                        Stroke::NONE,
                    ));
                }
                painter.line(vec![rect.left_bottom(), rect.right_bottom(), rect.right_top()], line);
                let carried = self.carried_on(sheet, row, index);
                let (text, colour) = match sheet.text(row, index) {
                    _ if carried.is_some() => (carried.as_deref().unwrap_or_default(), colours.muted),
                    _ if ticks.get(index) == Some(&true) => (ICON_CHECK.codepoint, colours.accent),
                    _ if row == sheet.rows.len() && index == 0 => ("Type to add…", colours.muted),
                    "" if index == 0 => (crate::app::state::tables::blank_first_cell(sheet.source.id), colours.muted),
                    text => (
                        text,
                        sheet
                            .finding(row, index)
                            .filter(|finding| finding.is_error())
                            .map_or(colours.text, |_| colours.error),
                    ),
                };
                if !text.is_empty() {
                    text_in(&painter, rect.shrink2(vec2(7.0, 0.0)), align, text, theme::body(), colour);
                }
            }
            if index == self.cursor.at.1 && sheet.height() > 0 {
                let colour = if self.is_active { colours.accent } else { colours.muted };
                painter.rect_stroke(
                    layout.cell(self.cursor.at),
                    2,
                    Stroke::new(if self.is_active { 2.0 } else { 1.0 }, colour),
                    StrokeKind::Inside,
                );
            }
            let (painter, rect) = (ui.painter().with_clip_rect(layout.clip(index, false)), layout.heading(index));
            painter.rect_filled(rect, 0, if block.1.contains(&index) { colours.control } else { colours.panel });
            let reserved =
                column.entity.is_none() && column.index.is_none_or(|index| index >= sheet.source.id.columns().len());
            text_in(
                &painter,
                rect.shrink2(vec2(if column.is_tick { 2.0 } else { 7.0 }, 0.0)),
                align,
                &column.heading,
                theme::bold(12.5),
                if reserved { colours.muted } else { colours.text },
            );
        }
    }

    /// The text field while typing; otherwise a button for a list of names or a calendar, if the cell has one.
    fn show_cell_editor(&mut self, ui: &mut Ui, sheet: &Sheet, field: Id, out: &mut Vec<Message>) {
        let ((row, column), rect) = (self.cursor.at, self.layout.cell(self.cursor.at));
        let (kind, current) = (sheet.columns[column].kind, sheet.text(row, column));
        let ui =
            &mut ui.new_child(UiBuilder::new().max_rect(rect).layout(egui::Layout::right_to_left(egui::Align::Center)));
        ui.set_clip_rect(self.layout.clip(column, true));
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
        if kind == Kind::Moment {
            let moment = crate::plant::dates::moment(current, None).ok();
            let mut date = moment.map_or(sheet.habits.today, |moment| moment.date);
            let picker = widgets::date_picker(&mut date, "cell", "");
            if ui.name_inputs("Date", |ui| ui.add(picker).accessible_name("Choose a date")).changed() {
                let moment =
                    crate::plant::dates::Moment { date, time: moment.and_then(|moment| moment.time), offset: None };
                report(sheet.enter(row, column, &moment.to_string()), out);
                self.wants_focus = true;
            }
        } else if let choices @ [_, ..] = sheet.choices(column).as_slice() {
            let menu = ui.menu_button(ICON_EXPAND_MORE.codepoint, |ui| widgets::long_list(ui, choices, None));
            menu.response.accessible_name("Choose from the list");
            if let Some(index) = menu.inner.flatten() {
                let listed = || {
                    join(
                        split(current)
                            .iter()
                            .map(|name| name.as_str())
                            .filter(|name| *name != choices[index])
                            .chain([choices[index]]),
                    )
                };
                report(
                    sheet.enter(
                        row,
                        column,
                        &if matches!(kind, Kind::Names(_)) { listed() } else { choices[index].to_owned() },
                    ),
                    out,
                );
                self.wants_focus = true;
            }
        }
    }
}
