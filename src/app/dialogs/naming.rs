//! Asks for a name: to add, rename or duplicate something.

use egui::{Key, Ui};

use super::parts::{confirm, footer};
use crate::app::state::forms::naming::{Naming, Target};
use crate::app::state::message::FormEvent;
use crate::app::state::scene::Scene;
use crate::app::widgets::{self, focus_and_select};
use crate::plant::schema::Entity;

pub(super) fn show(ui: &mut Ui, form: &mut Naming, scene: &mut Scene) {
    let title = match &form.target {
        Target::Add(entity) => format!("Add {}s", entity.word()),
        Target::Rename(_, old) => format!("Rename {old}"),
        Target::Duplicate(_, like) => format!("Add one like {like}"),
        Target::Scenario(_) => "Rename the scenario".to_owned(),
    };
    let (note, button) = match form.target {
        Target::Add(_) => ("One name, or several with commas between them.", "Add"),
        Target::Rename(..) => ("The name changes in every table.", "Rename"),
        Target::Duplicate(..) => ("It starts with the same entries.", "Add"),
        Target::Scenario(_) => ("", "Rename"),
    };
    ui.heading(title);
    if !note.is_empty() {
        widgets::note(ui, note);
    }
    let hint = if matches!(form.target, Target::Add(Entity::Machine)) { "Saw, Lathe 1, Lathe 2" } else { "" };
    let field = widgets::text_field(ui, "Name", &mut form.text, hint, ui.available_width() - 14.0);
    let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    focus_and_select(ui, &field, &form.text, &mut form.is_new);
    widgets::fault(ui, form.fault.as_deref());
    let is_filled = !form.text.trim().is_empty();
    if footer(ui, |ui| confirm(ui, button, is_filled)) || (entered && is_filled) {
        scene.send(FormEvent::Confirmed);
    }
}
