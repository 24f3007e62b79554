//! Asks for a name: to add, rename or duplicate something.

use egui::text::{CCursor, CCursorRange};
use egui::{Key, Response, TextEdit, Ui};

use super::{confirm, footer};
use crate::app::state::message::Message;
use crate::app::widgets;
use crate::app::widgets::theme::palette;
use crate::plant::Plant;
use crate::plant::names::split;
use crate::plant::schema::Entity;
use crate::plant::values::trimmed;

pub(crate) enum Target {
    Add(Entity),
    Rename(Entity, String),
    Duplicate(Entity, String),
    Scenario(usize),
}

pub(crate) struct Naming {
    target: Target,
    text: String,
    fault: Option<String>,
    is_new: bool,
}

/// Puts the cursor in a field of a dialog that has just opened, with its text selected.
pub(super) fn focus_and_select(ui: &Ui, field: &Response, text: &str, is_new: &mut bool) {
    if *is_new && !ui.is_sizing_pass() {
        *is_new = false;
        let mut state = TextEdit::load_state(ui.ctx(), field.id).unwrap_or_default();
        state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
        state.store(ui.ctx(), field.id);
        field.request_focus();
    }
}

impl Naming {
    pub fn new(target: Target, text: &str) -> Self {
        Self { target, text: text.to_owned(), fault: None, is_new: true }
    }

    fn apply(&self, mut plant: Plant) -> Result<Vec<Message>, String> {
        Ok(match &self.target {
            Target::Add(entity) => {
                split(&self.text).iter().try_for_each(|name| plant.add(*entity, name))?;
                vec![Message::edit(format!("adding {}s", entity.word()), plant)]
            }
            Target::Rename(entity, old) => {
                plant.rename(*entity, old, &self.text)?;
                vec![
                    Message::edit(format!("renaming {old}"), plant),
                    Message::Renamed(*entity, old.clone(), trimmed(&self.text).into()),
                ]
            }
            Target::Duplicate(entity, like) => {
                plant.duplicate(*entity, like, &self.text)?;
                vec![Message::edit(format!("duplicating {like}"), plant)]
            }
            Target::Scenario(index) => vec![Message::RenameScenario(*index, self.text.trim().to_owned())],
        })
    }

    pub(super) fn show(&mut self, ui: &mut Ui, plant: &Plant, out: &mut Vec<Message>) {
        let (title, note, button) = match &self.target {
            Target::Add(entity) => {
                (format!("Add {}s", entity.word()), "One name, or several with commas between them.", "Add")
            }
            Target::Rename(_, old) => (format!("Rename {old}"), "The name changes in every table.", "Rename"),
            Target::Duplicate(_, like) => (format!("Add one like {like}"), "It starts with the same entries.", "Add"),
            Target::Scenario(_) => ("Rename the scenario".to_owned(), "", "Rename"),
        };
        ui.heading(title);
        (!note.is_empty()).then(|| widgets::note(ui, note));
        let hint = if matches!(self.target, Target::Add(Entity::Machine)) { "Saw, Lathe 1, Lathe 2" } else { "" };
        let field = widgets::text_field(ui, "Name", &mut self.text, hint, ui.available_width() - 14.0);
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        focus_and_select(ui, &field, &self.text, &mut self.is_new);
        self.fault.iter().for_each(|fault| _ = ui.colored_label(palette(ui).error, fault));
        let is_filled = !self.text.trim().is_empty();
        if footer(ui, |ui| confirm(ui, button, is_filled)) || (entered && is_filled) {
            match self.apply(plant.clone()) {
                Ok(messages) => out.extend(messages),
                Err(fault) => (self.fault, self.is_new) = (Some(fault), true),
            }
        }
    }
}
