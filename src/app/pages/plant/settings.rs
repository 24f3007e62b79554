//! The plan table as a form: name, start and time zone.

use egui::Ui;

use crate::app::state::message::Message;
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
    pub fn show(&mut self, ui: &mut Ui, plant: &Plant, must_commit: bool, out: &mut Vec<Message>) {
        let (clock, mut edits) = (plant.clock(), Vec::new());
        if self.zones.is_empty() {
            let named = jiff::tz::db()
                .available()
                .map(|name| name.to_string())
                .filter(|name| name.contains('/') && !name.starts_with("Etc/"));
            self.zones = ["No clock changes".to_owned()].into_iter().chain(named).collect();
        }
        widgets::form(ui, "settings", |ui| {
            field(ui, "Name", |ui| {
                let mut name = self.name.take().unwrap_or_else(|| plant.name().to_owned());
                match widgets::text_field(ui, "Plant name", &mut name, "Printed on every page", 320.0).has_focus()
                    && !must_commit
                {
                    true => self.name = Some(name),
                    false => edits.extend((name != plant.name()).then(|| (Setting::Name, name.trim().to_owned()))),
                }
            });
            field(ui, "Start", |ui| {
                if clock.is_dated() {
                    let mut start = 0;
                    widgets::moment_field(ui, "Start", &clock, &mut start);
                    edits.extend((start != 0).then(|| (Setting::Start, clock.spell(start))));
                    edits.extend(
                        ui.button("No dates")
                            .on_hover_text("Show times as minutes from 0")
                            .clicked()
                            .then(|| (Setting::Start, String::new())),
                    );
                } else {
                    edits.extend(
                        ui.button("Start today")
                            .clicked()
                            .then(|| (Setting::Start, fresh_start(jiff::Zoned::now().datetime()).to_string())),
                    );
                    ui.weak("Without a start, times show as minutes from 0.");
                }
            });
            field(ui, "Time zone", |ui| {
                let current = plant.setting(Setting::TimeZone);
                if !current.is_empty() && !self.zones.iter().any(|zone| zone == current) {
                    self.zones.insert(1, current.to_owned());
                }
                let mut index = self.zones.iter().position(|zone| zone == current).unwrap_or(0);
                if widgets::drop_down(ui, "Time zone", &mut index, &self.zones) {
                    edits.push((Setting::TimeZone, if index == 0 { String::new() } else { self.zones[index].clone() }));
                }
                let own = jiff::tz::TimeZone::system()
                    .iana_name()
                    .map(str::to_owned)
                    .filter(|own| own != current && own.contains('/') && !own.starts_with("Etc/"));
                edits.extend(
                    own.filter(|own| ui.button(format!("Use {own}")).clicked()).map(|own| (Setting::TimeZone, own)),
                );
            });
        });
        note(ui, "The time zone matters only on the two nights a year when the clocks change.");
        if !edits.is_empty() {
            let mut plant = plant.clone();
            edits.iter().for_each(|(setting, value)| plant.set_setting(*setting, value));
            out.push(Message::edit(format!("changing the {}", edits[0].0.name().to_lowercase()), plant));
        }
    }
}
