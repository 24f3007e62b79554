//! The plan table as a form: name, start, now, time zone, and how exact the times are.

use egui::Ui;

use crate::app::state::edit::PlantEdit;
use crate::app::state::scene::Scene;
use crate::app::widgets::{self, field};
use crate::plant::Plant;
use crate::plant::dates::fresh_start;
use crate::plant::schema::Setting;
use crate::plant::shop::USUAL_TIDYING;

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
            field(ui, "How exact are your times?", |ui| show_spread(ui, plant, scene));
            field(ui, "A tidier plan may cost", |ui| show_tidying(ui, plant, scene));
        });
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
        ui.weak("It matters only on the two nights a year when the clocks change.");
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

fn show_spread(ui: &mut Ui, plant: &Plant, scene: &mut Scene) {
    let choices = [
        ("", "Take them as exact"),
        ("10", "Good: give or take 10%"),
        ("20", "Fair: give or take 20%"),
        ("35", "Guesses: give or take 35%"),
    ];
    show_percent(ui, "How exact are your times?", Setting::Spread, &choices, plant, scene);
    ui.weak("If they vary, plans allow for it, and orders show their chance of being on time.");
}

fn show_tidying(ui: &mut Ui, plant: &Plant, scene: &mut Scene) {
    let usual = format!("{USUAL_TIDYING}%");
    let choices = [("0", "Nothing"), ("", &usual), ("2", "2%"), ("5", "5%")];
    show_percent(ui, "A tidier plan may cost", Setting::Tidying, &choices, plant, scene);
    ui.weak("Of each figure, to keep people at one machine and like work together.");
}

/// Each choice is a value and its words. A value from a file joins them.
fn show_percent(ui: &mut Ui, name: &str, setting: Setting, choices: &[(&str, &str)], plant: &Plant, scene: &mut Scene) {
    let current = plant.setting(setting).trim_end_matches('%');
    let (own, mut choices) = (format!("{current}%"), choices.to_vec());
    if choices.iter().all(|&(value, _)| value != current) {
        choices.push((current, &own));
    }
    let mut index = choices.iter().position(|&(value, _)| value == current).unwrap_or(0);
    let labels: Vec<&str> = choices.iter().map(|&(_, label)| label).collect();
    if widgets::drop_down_of_width(ui, name, &mut index, &labels, 220.0) {
        scene.send(PlantEdit::Set(setting, choices[index].0.to_owned()));
    }
}
