//! The plan table as a form: name, start, now and time zone.

use egui::Ui;

use crate::app::state::edit::PlantEdit;
use crate::app::state::scene::Scene;
use crate::app::widgets::{self, field, note};
use crate::plant::Plant;
use crate::plant::dates::fresh_start;
use crate::plant::schema::Setting;

#[derive(Default)]
pub(super) struct SettingsForm {
    /// The name while it is being typed, so that it becomes one undo step.
    name: Option<String>,
    zones: Vec<String>,
}

impl SettingsForm {
    pub fn show(&mut self, ui: &mut Ui, plant: &Plant, must_commit: bool, scene: &mut Scene) {
        widgets::form(ui, "settings", |ui| {
            field(ui, "Name", |ui| self.show_name(ui, plant, must_commit, scene));
            field(ui, "Start", |ui| show_start(ui, plant, scene));
            field(ui, "Now", |ui| show_now(ui, plant, scene));
            field(ui, "Time zone", |ui| self.show_zone(ui, plant, scene));
        });
        note(ui, "The time zone matters only on the two nights a year when the clocks change.");
    }

    fn show_name(&mut self, ui: &mut Ui, plant: &Plant, must_commit: bool, scene: &mut Scene) {
        let mut name = self.name.take().unwrap_or_else(|| plant.name().to_owned());
        let field = widgets::text_field(ui, "Plant name", &mut name, "Printed on every page", 320.0);
        if field.has_focus() && !must_commit {
            self.name = Some(name);
        } else if name != plant.name() {
            scene.send(PlantEdit::Set(Setting::Name, name.trim().to_owned()));
        }
    }

    fn show_zone(&mut self, ui: &mut Ui, plant: &Plant, scene: &mut Scene) {
        if self.zones.is_empty() {
            self.zones.push("No clock changes".to_owned());
            self.zones.extend(jiff::tz::db().available().map(|name| name.to_string()).filter(|name| is_a_place(name)));
        }
        let current = plant.setting(Setting::TimeZone);
        if !current.is_empty() && !self.zones.iter().any(|zone| zone == current) {
            self.zones.insert(1, current.to_owned());
        }
        let mut index = self.zones.iter().position(|zone| zone == current).unwrap_or(0);
        if widgets::drop_down(ui, "Time zone", &mut index, &self.zones) {
            let zone = if index == 0 { String::new() } else { self.zones[index].clone() };
            scene.send(PlantEdit::Set(Setting::TimeZone, zone));
        }
        if let Some(own) = jiff::tz::TimeZone::system().iana_name()
            && own != current
            && is_a_place(own)
        {
            scene.send_if(&ui.button(format!("Use {own}")), PlantEdit::Set(Setting::TimeZone, own.to_owned()));
        }
    }
}

/// Europe/Prague is; UTC and Etc/GMT+1 are not.
fn is_a_place(zone: &str) -> bool {
    zone.contains('/') && !zone.starts_with("Etc/")
}

fn show_start(ui: &mut Ui, plant: &Plant, scene: &mut Scene) {
    let clock = plant.clock();
    if clock.is_dated() {
        let mut start = clock.plan_start();
        widgets::moment_field(ui, "Start", &clock, &mut start);
        if start != clock.plan_start() {
            scene.send(PlantEdit::Set(Setting::Start, clock.spell(start)));
        }
        let undate = ui.button("No dates").on_hover_text("Show times as minutes from 0");
        scene.send_if(&undate, PlantEdit::Set(Setting::Start, String::new()));
    } else {
        if ui.button("Start today").clicked() {
            scene.send(PlantEdit::Set(Setting::Start, fresh_start(jiff::Zoned::now().datetime()).to_string()));
        }
        ui.weak("Without a start, times show as minutes from 0.");
    }
}

fn show_now(ui: &mut Ui, plant: &Plant, scene: &mut Scene) {
    let clock = plant.clock();
    let mut now = 0;
    widgets::moment_field(ui, "Now", &clock, &mut now);
    if now != 0 {
        scene.send(PlantEdit::Set(Setting::Now, clock.spell(now.max(clock.plan_start()))));
    }
    ui.weak("Nothing is planned before this. Today moves it on.");
}
