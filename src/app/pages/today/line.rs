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
const BUTTONS: f32 = 330.0;

pub(super) enum Asked {
    Select,
    Answer(Status),
    /// Begins to type how far it is, with this text.
    Type(String),
    Typed(String),
    More,
    /// The same for one member of a load.
    MoreOnItsOwn,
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
        let label = || {
            format!("{title}, {}, {}, {}, {}, {}", words.hours, words.what, words.partner, words.source, words.state)
        };
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Row, true, label()));
        if self.is_selected {
            ui.painter().rect_filled(rect, RADIUS, colours.window);
            ui.painter().vline(rect.left() + 1.0, rect.y_range().shrink(3.0), egui::Stroke::new(3.0, colours.accent));
        }

        let (cell, is_cut) = paint_words(ui, rect, &words, colours.text, self.has_lots, typing.is_some());
        let response = if is_cut { response.on_hover_text(label()) } else { response };

        let part =
            |rect: Rect, name: &str, layout| UiBuilder::new().id_salt((name, line.key)).max_rect(rect).layout(layout);
        let typed = typing.and_then(|typing| {
            type_amount(&mut ui.new_child(part(cell, "amount", Layout::left_to_right(Align::Center))), typing)
        });
        let room = Rect::from_x_y_ranges(rect.right() - BUTTONS + 10.0..=rect.right() - 8.0, rect.y_range());
        text_in(ui.painter(), room, Align2::LEFT_CENTER, words.source, egui::FontId::proportional(11.0), colours.muted);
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
        let mut options = vec![
            (Extent::Nothing, none, colours.error, Asked::Answer(Status::NotStarted), 96.0),
            (Extent::Partly, "Partly", colours.warning, Asked::Type(String::new()), 56.0),
            (Extent::Done, "Done", colours.good, Asked::Answer(Status::Done), 56.0),
        ];
        if line.entry.setup_left == Some(0) && line.entry.left == 1.into() && !line.entry.is_under_way() {
            options[1].1 = "Set up";
        }
        if self.checklist.shop.step(line.key).outside.is_some() {
            (options[0].1, options[1].1, options[2].1) = ("Not sent", "Away", "Back");
            options[1].3 = Asked::Answer(Status::PiecesDone(0.into()));
            if line.had_begun() {
                (options[0].1, options[0].3) = ("New date…", Asked::More);
            }
        }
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

/// The state takes what it needs from the room for the work. Returns where it stands, or with `is_typing` where the
/// field goes, and whether any text had to be cut.
fn paint_words(ui: &Ui, rect: Rect, words: &Words, ink: Color32, has_lots: bool, is_typing: bool) -> (Rect, bool) {
    let (colours, painter) = (palette(ui), ui.painter());
    let width = rect.width() - BUTTONS;
    let font = if width < 800.0 { theme::compact() } else { theme::body() };
    let mut rest = Rect::from_min_size(rect.min + vec2(4.0, 0.0), vec2(width, HEIGHT));
    let mut next = |width: f32| {
        let cell;
        (cell, rest) = rest.split_left_right_at_x(rest.left() + width.min(rest.width()));
        cell.shrink2(vec2(4.0, 0.0))
    };
    let mut is_cut = text_in(
        painter,
        next((0.215 * width).min(170.0)),
        Align2::LEFT_CENTER,
        &words.hours,
        font.clone(),
        colours.muted,
    );
    is_cut |= name_in(painter, next(width * if has_lots { 0.18 } else { 0.15 }), &words.job, font.clone(), ink);
    is_cut |= name_in(painter, next(0.125 * width), &words.partner, font.clone(), colours.muted);
    let needed = painter.layout_no_wrap(words.state.clone(), font.clone(), ink).size().x + 10.0;
    let for_state = if is_typing { 200.0 } else { needed }.min(0.6 * rest.width());
    let (what, state) = rest.split_left_right_at_x(rest.right() - for_state);
    is_cut |= text_in(painter, what.shrink2(vec2(4.0, 0.0)), Align2::LEFT_CENTER, &words.what, font.clone(), ink);
    if !is_typing {
        let colour = if words.is_as_planned { colours.muted } else { colours.warning };
        is_cut |= text_in(painter, state.shrink2(vec2(4.0, 0.0)), Align2::RIGHT_CENTER, &words.state, font, colour);
    }
    (state, is_cut)
}

/// A line that is on somebody's printed list, but is answered under another name. Says whether it was clicked.
pub(super) fn show_part(ui: &mut Ui, words: &Words, has_lots: bool) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::CLICK);
    let is_clicked = response.clicked();
    let label = format!("{}, {}, {}, {}, {}", words.job, words.hours, words.what, words.partner, words.state);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Row, true, &label));
    let muted = palette(ui).muted;
    let (_, is_cut) = paint_words(ui, rect, &Words { state: String::new(), ..words.clone() }, muted, has_lots, false);
    let room = rect.with_min_x(rect.right() - BUTTONS).shrink2(vec2(8.0, 0.0));
    if text_in(ui.painter(), room, Align2::LEFT_CENTER, &words.state, theme::body(), muted) || is_cut {
        response.on_hover_text(label);
    }
    is_clicked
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
