//! The list of what is wrong with a plant.

use egui::{Button, RichText, Sense, Ui};
use egui_material_icons::icons::{ICON_ERROR, ICON_WARNING};

use super::theme::palette;
use crate::app::state::edit::PlantEdit;
use crate::app::state::message::Message;
use crate::app::state::tables::title;
use crate::app::widgets;
use crate::plant::finding::{Finding, Findings};
use crate::plant::names::counted;
use crate::plant::schema::Entity;

/// A button for each way of adding a missing name. Returns the kind that was chosen.
pub(crate) fn offer_to_add(ui: &mut Ui, entity: Entity, name: &str) -> Option<Entity> {
    let kinds = if entity == Entity::Resource { vec![Entity::Worker, Entity::Machine] } else { vec![entity] };
    let mut chosen = None;
    for kind in kinds {
        let button = Button::new(RichText::new(format!("Add {}", kind.word())).color(palette(ui).accent)).small();
        if ui.add(button).accessible_name(format!("Add the {} {name}", kind.word())).clicked() {
            chosen = Some(kind);
        }
    }
    chosen
}

/// How many problems and warnings there are.
pub(crate) fn heading(ui: &mut Ui, findings: &Findings) {
    let errors = findings.errors().count();
    let mut parts = Vec::new();
    for (count, noun) in [(errors, "problem"), (findings.0.len() - errors, "warning")] {
        if count > 0 {
            parts.push(counted(count, noun));
        }
    }
    widgets::strong(ui, parts.join(", "));
}

/// A click on a finding asks to go to its place, or to mend the name that it misses.
pub(crate) fn list(ui: &mut Ui, findings: &Findings) -> Option<Message> {
    let mut asked = None;
    widgets::list(ui, "problems", findings.0.len(), |ui, index| {
        let finding = &findings.0[index];
        let mut mend = None;
        let mut is_clicked = false;
        ui.horizontal(|ui| {
            widgets::right_then_rest(ui, |ui| mend = remedies(ui, finding), |ui| is_clicked = line(ui, finding));
        });
        if let Some(edit) = mend {
            asked = Some(edit.into());
        } else if is_clicked {
            asked = Some(Message::GoTo(finding.place));
        }
    });
    asked
}

fn remedies(ui: &mut Ui, finding: &Finding) -> Option<PlantEdit> {
    let (entity, name) = finding.missing.as_ref()?;
    let added = offer_to_add(ui, *entity, name);
    if let Some(meant) = &finding.meant
        && finding.place.row.is_some()
        && ui.add(Button::new(RichText::new(format!("Use {meant}")).color(palette(ui).accent)).small()).clicked()
    {
        return Some(PlantEdit::CorrectName { place: finding.place, slip: name.clone(), meant: meant.clone() });
    }
    added.map(|entity| PlantEdit::AddMissing { entity, name: name.clone() })
}

/// Returns whether it was clicked.
fn line(ui: &mut Ui, finding: &Finding) -> bool {
    let colours = palette(ui);
    let (icon, colour) = if finding.is_error() { (ICON_ERROR, colours.error) } else { (ICON_WARNING, colours.warning) };
    let table = title(finding.place.table);
    let place = finding.place.row.map_or(table.to_owned(), |row| format!("{table}, row {}", row + 1));
    let cells = [(icon.codepoint, colour), (&finding.sentence(), colours.text), (&place, colours.muted)];
    let shares = [30.0, ui.available_width() - 180.0, 150.0];
    widgets::list_row(ui, &cells, &shares, 2, false, Sense::click()).accessible_name(&finding.message).clicked()
}
