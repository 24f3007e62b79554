//! The list of what should have happened, by worker or by machine, and its keys.

use std::sync::Arc;

use egui::{Align2, Key, Margin, Modifiers, Panel, RichText, Sense, Ui, vec2};
use egui_material_icons::icons::*;

use super::line::{self, Asked, HEIGHT, Typing};
use crate::app::state::dialog::Dialog;
use crate::app::state::forms::work::WorkForm;
use crate::app::state::message::Notice;
use crate::app::state::scene::Scene;
use crate::app::state::today::TodayEvent;
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, strong, text_in};
use crate::plant::names::counted;
use crate::plant::shop::StepKey;
use crate::today::answer::{Answer, Status};
use crate::today::checklist::Checklist;
use crate::today::lists::{By, Row};

const KEYS: &str = "↑ ↓ choose · D done · N not started · S set up · partly: 6 (pieces), 40% (done) or 1:30 (left) · scrap: 6, 2 scrap · Enter for more";

#[derive(Default)]
pub(super) struct ChecklistView {
    by: By,
    /// The rows, and what they were made from.
    rows: Option<(Arc<Checklist>, By, Vec<Row>)>,
    selected: Option<StepKey>,
    /// Whether nothing else had the keys in the last frame.
    was_free: bool,
    /// How far the selected step is, while that is being typed.
    typing: Option<Typing>,
    must_reveal: bool,
}

impl ChecklistView {
    pub fn show(&mut self, ui: &mut Ui, checklist: &Arc<Checklist>, scene: &mut Scene) {
        self.heading(ui, checklist, scene);
        let cached = self.rows.take().filter(|(of, by, _)| Arc::ptr_eq(of, checklist) && *by == self.by);
        let rows = cached.map_or_else(|| checklist.rows(self.by), |(_, _, rows)| rows);
        if rows.is_empty() {
            let text = "Nothing was planned between the last update and now. If something else has happened, say so on the right.";
            widgets::empty_state(ui, ICON_TASK_ALT, "Nothing to tick off yet", text, |_| {});
        } else {
            let lines: Vec<usize> = rows.iter().filter_map(Row::line).collect();
            if let Some((index, asked)) = self.read_keys(ui, checklist, &lines) {
                self.act(checklist, &lines, index, asked, scene);
            }
            widgets::side(Panel::bottom("keys"), 22.0, Margin { top: 4, ..Margin::ZERO })
                .show(ui, |ui| self.hint(ui, checklist));
            if let Some((index, asked)) = self.list(ui, checklist, &rows) {
                self.act(checklist, &lines, index, asked, scene);
            }
        }
        self.rows = Some((checklist.clone(), self.by, rows));
    }

    fn heading(&mut self, ui: &mut Ui, checklist: &Arc<Checklist>, scene: &mut Scene) {
        let shop = &checklist.shop;
        let has_workers = shop.resources.len() > shop.machine_count;
        if !has_workers {
            self.by = By::Machine;
        }
        ui.horizontal(|ui| {
            let controls = |ui: &mut Ui| {
                let first = checklist.lines.iter().position(|line| !line.is_listed() && !line.entry.is_finished());
                let other = ui.add_enabled(!checklist.lines.is_empty(), egui::Button::new("Other work…"));
                if other.on_hover_text("Record a step that is not on the list").clicked() {
                    scene.send(Dialog::Work(Box::new(WorkForm::new(checklist.clone(), first.unwrap_or(0)))));
                }
                if has_workers {
                    widgets::choice(ui, &mut self.by, &[(By::Worker, "By worker"), (By::Machine, "By machine")]);
                }
            };
            widgets::right_then_rest(ui, controls, |ui| {
                let count = checklist.lines.iter().filter(|line| line.is_listed()).count();
                strong(ui, counted(count, "step"));
                if count > 0 {
                    let text = match checklist.unrecorded() {
                        0 => "All reported. Change what went otherwise.".to_owned(),
                        all if all == count => "Filled in as planned. Change what went otherwise.".to_owned(),
                        some => format!("{some} only assumed, as planned. Change what went otherwise."),
                    };
                    widgets::truncated(ui, RichText::new(text).weak());
                }
            });
        });
    }

    /// What the typed amount would record, or else the keys.
    fn hint(&self, ui: &mut Ui, checklist: &Checklist) {
        let colours = palette(ui);
        let typed = self.typing.as_ref().zip(self.selected_line(checklist));
        let (text, colour) = match typed.map(|(typing, index)| (typing.text.trim(), index)) {
            None => (KEYS.to_owned(), colours.muted),
            Some(("", _)) => (
                "Type the pieces done (6), the percent done (40%) or the time left (1:30), and any scrap (6, 2 scrap)."
                    .to_owned(),
                colours.text,
            ),
            Some((text, index)) => match Answer::read(text).and_then(|answer| checklist.answer(index, &answer)) {
                Ok(entry) => {
                    (format!("Enter records: {}", checklist.in_words(checklist.lines[index].key, &entry)), colours.text)
                }
                Err(fault) => (fault, colours.error),
            },
        };
        widgets::truncated(ui, RichText::new(text).color(colour));
    }

    fn selected_line(&self, checklist: &Checklist) -> Option<usize> {
        checklist.lines.iter().position(|line| Some(line.key) == self.selected && line.is_listed())
    }

    /// `lines` are the listed ones, from the top.
    fn read_keys(&mut self, ui: &Ui, checklist: &Checklist, lines: &[usize]) -> Option<(usize, Asked)> {
        let is_free = ui.memory(|memory| memory.focused().is_none() && memory.top_modal_layer().is_none());
        // The Enter that ends the typing in a field has already taken the focus from it.
        let was_free = std::mem::replace(&mut self.was_free, is_free);
        if !is_free || ui.any_popup_open() || self.typing.is_some() {
            return None;
        }
        let index = self.selected_line(checklist).unwrap_or(lines[0]);
        self.selected = Some(checklist.lines[index].key);

        for (key, by) in [(Key::ArrowUp, -1), (Key::ArrowDown, 1), (Key::PageUp, -10), (Key::PageDown, 10)] {
            if ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)) {
                ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
                self.step(checklist, lines, index, by);
            }
        }
        if was_free && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter)) {
            return Some((index, Asked::More));
        }
        // One a frame, so that each meets the list as the one before it left it.
        let typed = ui.input_mut(|input| {
            let at = input.events.iter().position(|event| matches!(event, egui::Event::Text(_)))?;
            let egui::Event::Text(text) = input.events.remove(at) else { return None };
            Some(text)
        })?;
        let asked = match typed.to_lowercase().as_str() {
            "d" | " " => Asked::Answer(Status::Done),
            "n" => Asked::Answer(Status::NotStarted),
            "s" => Asked::Answer(Status::SetUp),
            "p" => Asked::Type(String::new()),
            text if text.starts_with(|c: char| c.is_ascii_digit()) => Asked::Type(typed),
            _ => return None,
        };
        Some((index, asked))
    }

    fn step(&mut self, checklist: &Checklist, lines: &[usize], from: usize, by: isize) {
        let at = lines.iter().position(|&line| line == from).unwrap_or(0);
        self.selected = Some(checklist.lines[lines[at.saturating_add_signed(by).min(lines.len() - 1)]].key);
        self.must_reveal = true;
    }

    fn act(&mut self, checklist: &Arc<Checklist>, lines: &[usize], index: usize, asked: Asked, scene: &mut Scene) {
        self.selected = Some(checklist.lines[index].key).filter(|_| lines.contains(&index)).or(self.selected);
        let typing = self.typing.take();
        let answer = match asked {
            Asked::MoreOnItsOwn => {
                let mut form = WorkForm::new(checklist.clone(), index);
                form.is_for_its_load = false;
                return scene.send(Dialog::Work(Box::new(form)));
            }
            Asked::Select => return,
            Asked::More => return scene.send(Dialog::Work(Box::new(WorkForm::new(checklist.clone(), index)))),
            Asked::Type(text) => return self.typing = Some(Typing::new(text)),
            Asked::Answer(status) => Ok(status.into()),
            Asked::Typed(text) => Answer::read(&text),
        };
        match answer.and_then(|answer| checklist.answer_with_its_load(index, &answer)) {
            Ok(entries) => {
                scene.send(TodayEvent::Record(checklist.clone(), entries));
                self.step(checklist, lines, index, 1);
            }
            Err(fault) => {
                scene.send(Notice::refused(fault));
                self.typing = typing.map(|typing| Typing::new(typing.text));
            }
        }
    }

    fn list(&mut self, ui: &mut Ui, checklist: &Checklist, rows: &[Row]) -> Option<(usize, Asked)> {
        let selected = self.selected_line(checklist);
        if selected.is_none() {
            self.typing = None;
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut asked = None;
        let has_lots = checklist.shop.orders.iter().any(|order| order.lots.is_split());
        egui::ScrollArea::vertical().id_salt("checklist").auto_shrink(false).show_rows(
            ui,
            HEIGHT,
            rows.len(),
            |ui, visible| {
                if std::mem::take(&mut self.must_reveal)
                    && let Some(at) = rows.iter().position(|row| row.line() == selected)
                {
                    let top = ui.cursor().top() + (at as f32 - visible.start as f32) * HEIGHT;
                    let rect = egui::Rect::from_x_y_ranges(ui.max_rect().x_range(), top - HEIGHT..=top + 2.0 * HEIGHT);
                    ui.scroll_to_rect_animation(rect, None, egui::style::ScrollAnimation::none());
                }
                for row in &rows[visible] {
                    match row {
                        Row::Heading(name) => group_heading(ui, name),
                        &Row::Part { line, hold } => {
                            line::show_part(ui, &checklist.words_of_part(&checklist.lines[line], hold), has_lots);
                        }
                        &Row::Member(index) => {
                            if line::show_part(
                                ui,
                                &checklist.words_of_member(&checklist.lines[index], self.by),
                                has_lots,
                            ) {
                                asked = Some((index, Asked::MoreOnItsOwn));
                            }
                        }
                        &Row::Line(index) => {
                            let is_selected = Some(index) == selected;
                            let typing = self.typing.as_mut().filter(|_| is_selected);
                            let view = line::LineView { checklist, index, by: self.by, is_selected, has_lots };
                            // What was being typed counts, also if it was a click on another line that ended it.
                            match view.show(ui, typing) {
                                Some(own @ Asked::Typed(_)) => asked = Some((index, own)),
                                Some(own) if !matches!(asked, Some((_, Asked::Typed(_)))) => asked = Some((index, own)),
                                _ => {}
                            }
                        }
                    }
                }
            },
        );
        asked
    }
}

fn group_heading(ui: &mut Ui, name: &str) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, name));
    let colours = palette(ui);
    text_in(ui.painter(), rect.shrink2(vec2(6.0, 3.0)), Align2::LEFT_BOTTOM, name, theme::bold(13.5), colours.text);
    ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, egui::Stroke::new(1.0, colours.line));
}
