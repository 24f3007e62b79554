//! One line of the checklist.

use egui::text::{CCursor, CCursorRange};
use egui::{Align, Align2, Button, Color32, Key, Layout, Rect, RichText, Sense, TextEdit, Ui, UiBuilder, vec2};
use egui_material_icons::icons::*;

use crate::app::widgets::theme::{self, RADIUS, palette};
use crate::app::widgets::{self, name_in, text_in};
use crate::today::answer::Status;
use crate::today::checklist::{Checklist, Standing};
use crate::today::lists::{By, Extent, Words};

pub(super) const HEIGHT: f32 = 28.0;
/// Room for the buttons at the right.
const BUTTONS: f32 = 262.0;

pub(super) enum Asked {
    Select,
    Answer(Status),
    /// Begins to type how far it is, with this text.
    Type(String),
    Typed(String),
    More,
}

pub(super) struct Typing {
    pub text: String,
    has_focus: bool,
}

impl Typing {
    pub fn new(text: String) -> Self {
        Self { text, has_focus: false }
    }
}

pub(super) struct LineView<'a> {
    pub checklist: &'a Checklist,
    pub index: usize,
    pub by: By,
    pub is_selected: bool,
    /// Their names need more room.
    pub has_lots: bool,
}

impl LineView<'_> {
    pub fn show(&self, ui: &mut Ui, typing: Option<&mut Typing>) -> Option<Asked> {
        let (line, colours) = (&self.checklist.lines[self.index], palette(ui));
        let words = self.checklist.words(line, self.by);
        let title = line.entry.title();
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::CLICK);
        let label = || format!("{title}, {}, {}, {}, {}", words.hours, words.what, words.partner, words.state);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Row, true, label()));
        if self.is_selected {
            ui.painter().rect_filled(rect, RADIUS, colours.window);
            ui.painter().vline(rect.left() + 1.0, rect.y_range().shrink(3.0), egui::Stroke::new(3.0, colours.accent));
        }

        let shown = if typing.is_some() { Words { state: String::new(), ..words.clone() } } else { words.clone() };
        let (cell, is_cut) = paint_words(ui, rect, &shown, colours.text, self.has_lots);
        let response = if is_cut { response.on_hover_text(label()) } else { response };

        let part =
            |rect: Rect, name: &str, layout| UiBuilder::new().id_salt((name, line.key)).max_rect(rect).layout(layout);
        let typed = typing.and_then(|typing| {
            type_amount(&mut ui.new_child(part(cell, "amount", Layout::left_to_right(Align::Center))), typing)
        });
        let room = Rect::from_x_y_ranges(rect.right() - BUTTONS..=rect.right() - 8.0, rect.y_range());
        let clicked =
            self.buttons(&mut ui.new_child(part(room, "buttons", Layout::right_to_left(Align::Center))), &title);
        clicked
            .or(typed)
            .or(response.double_clicked().then_some(Asked::More))
            .or(response.clicked().then_some(Asked::Select))
    }

    /// The list's own keys reach these, so they stay out of the way of Tab.
    fn buttons(&self, ui: &mut Ui, title: &str) -> Option<Asked> {
        let (line, colours) = (&self.checklist.lines[self.index], palette(ui));
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding = vec2(8.0, 2.0);
        ui.spacing_mut().interact_size = vec2(24.0, 22.0);
        let more = Button::new(ICON_MORE_HORIZ.codepoint).frame_when_inactive(false).sense(Sense::CLICK);
        let more = ui.add(more).accessible_name(format!("More on {title}"));
        let mut asked = more.on_hover_text("Someone else did it, or at another time").clicked().then_some(Asked::More);
        let none = if line.had_begun() { "No progress" } else { "Not started" };
        let options = [
            (Extent::Nothing, none, colours.error, Asked::Answer(Status::NotStarted), 96.0),
            (Extent::Partly, "Partly", colours.warning, Asked::Type(String::new()), 56.0),
            (Extent::Done, "Done", colours.good, Asked::Answer(Status::Done), 56.0),
        ];
        for (extent, text, colour, ask, width) in options {
            let is_chosen = line.extent() == extent;
            let mut button = Button::new(RichText::new(text).color(colours.muted)).frame_when_inactive(false);
            if is_chosen {
                let edge = if line.standing == Standing::Answered { 1.5 } else { 0.0 };
                let text = RichText::new(text).font(theme::bold(13.5)).color(colour);
                button = Button::new(text).fill(colours.wash(colour)).stroke(egui::Stroke::new(edge, colour));
            }
            let button = ui.add(button.min_size(vec2(width, 22.0)).sense(Sense::CLICK));
            if button.accessible_name(format!("{title}: {text}")).clicked() {
                asked = Some(ask);
            }
        }
        asked
    }
}

/// Returns the last cell, and whether any text had to be cut.
fn paint_words(ui: &Ui, rect: Rect, words: &Words, ink: Color32, has_lots: bool) -> (Rect, bool) {
    let colours = palette(ui);
    let for_lots = if has_lots { 0.06 } else { 0.0 };
    let cells = [
        (&words.hours, colours.muted, 0.21),
        (&words.job, ink, 0.125 + for_lots),
        (&words.what, ink, 0.26 - for_lots / 2.0),
        (&words.partner, colours.muted, 0.125 - for_lots / 2.0),
        (&words.state, if words.is_as_planned { colours.muted } else { colours.warning }, 0.28),
    ];
    let mut cell = Rect::from_min_size(rect.min, vec2(4.0, HEIGHT));
    let mut is_cut = false;
    for (text, colour, share) in cells {
        cell = Rect::from_min_size(cell.right_top(), vec2((rect.width() - BUTTONS) * share, HEIGHT));
        let room = cell.shrink2(vec2(4.0, 0.0));
        is_cut |= if [&words.job, &words.partner].contains(&text) {
            name_in(ui.painter(), room, text, theme::body(), colour)
        } else {
            text_in(ui.painter(), room, Align2::LEFT_CENTER, text, theme::body(), colour)
        };
    }
    (cell, is_cut)
}

/// A line that is on somebody's printed list, but is answered under another name.
pub(super) fn show_part(ui: &mut Ui, words: &Words, has_lots: bool) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
    let label = format!("{}, {}, {}, {}, {}", words.job, words.hours, words.what, words.partner, words.state);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Row, true, &label));
    let muted = palette(ui).muted;
    let (cell, is_cut) = paint_words(ui, rect, &Words { state: String::new(), ..words.clone() }, muted, has_lots);
    let room = cell.with_max_x(rect.right()).shrink2(vec2(4.0, 0.0));
    if text_in(ui.painter(), room, Align2::LEFT_CENTER, &words.state, theme::body(), muted) || is_cut {
        response.on_hover_text(label);
    }
}

/// Leaving the field enters what is in it, and Escape drops that.
fn type_amount(ui: &mut Ui, typing: &mut Typing) -> Option<Asked> {
    if !typing.has_focus {
        // What has been typed since the key that opened the field belongs in it.
        ui.input(|input| {
            for event in &input.events {
                if let egui::Event::Text(text) = event {
                    typing.text.push_str(text);
                }
            }
        });
    }
    let field =
        widgets::text_field(ui, "How far", &mut typing.text, "6 pieces, 40% or 1:30 left", ui.available_width() - 20.0);
    if !typing.has_focus {
        typing.has_focus = true;
        let mut state = TextEdit::load_state(ui.ctx(), field.id).unwrap_or_default();
        state.cursor.set_char_range(Some(CCursorRange::one(CCursor::new(typing.text.chars().count()))));
        state.store(ui.ctx(), field.id);
        field.request_focus();
        return None;
    } else if field.has_focus() {
        return None;
    }
    widgets::take_enter(ui, &field);
    let is_dropped = ui.input(|input| input.key_pressed(Key::Escape)) || typing.text.trim().is_empty();
    Some(if is_dropped { Asked::Select } else { Asked::Typed(typing.text.clone()) })
}
