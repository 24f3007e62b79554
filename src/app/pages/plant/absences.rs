//! Above the absences table: one click for each worker who is away today.

use egui::{Button, Ui};

use crate::app::state::edit::PlantEdit;
use crate::app::state::scene::Scene;
use crate::app::state::sheet::Sheet;
use crate::plant::names::join;
use crate::plant::schema::{Entity, TableId};

pub(super) fn show(ui: &mut Ui, sheet: &Sheet, scene: &mut Scene) {
    let today = sheet.habits.today;
    let date = today.to_string();
    egui::ScrollArea::vertical().id_salt("absent").max_height(90.0).show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            ui.label(format!("Absent today, {}:", today.strftime("%a %-d %b")));
            for name in sheet.names(Entity::Worker).iter() {
                let row = sheet.source.plant.find_row(TableId::Absences, &[&join([name]), &date, &date]);
                let button = ui.add(Button::new(name).selected(row.is_some()));
                if button.accessible_name(format!("{name} is absent today")).clicked() {
                    scene.send(match row {
                        None => PlantEdit::AbsentToday(name.to_owned()),
                        Some(row) => PlantEdit::Return { who: name.to_owned(), row },
                    });
                }
            }
        });
    });
}
