//! The switch that lets the next shift carry on with a job.

use egui::Ui;

use crate::app::state::edit::PlantEdit;
use crate::app::state::scene::Scene;
use crate::app::state::sheet::Sheet;
use crate::app::widgets;
use crate::plant::schema::Setting;
use crate::plant::values;

const TIMES: [&str; 7] = ["0", "5", "10", "15", "20", "30", "60"];

/// Shows nothing in a shop whose shifts do not meet, unless it is on.
pub(super) fn show(ui: &mut Ui, sheet: &Sheet, scene: &mut Scene) {
    let plant = &sheet.source.plant;
    let mut is_on = values::yes_or_no(plant.setting(Setting::Handover)).unwrap_or(false);
    if !is_on && !sheet.shifts_meet() {
        return;
    }
    ui.horizontal(|ui| {
        let switch = ui.checkbox(&mut is_on, "The next shift may carry on with a job");
        let hint = "Handover. The job stays on its machine, and anyone who can do it takes over. Steps with helpers are never handed over.";
        if switch.on_hover_text(hint).changed() {
            scene.send(PlantEdit::Set(Setting::Handover, if is_on { "yes" } else { "" }.to_owned()));
        }
        if !is_on {
            widgets::truncated(ui, egui::RichText::new("For now, a long job waits for the worker who began it.").weak());
            return;
        }
        let current = Some(plant.setting(Setting::HandoverTime)).filter(|time| !time.is_empty()).unwrap_or("0");
        let mut times = TIMES.to_vec();
        if !times.contains(&current) {
            times.push(current);
        }
        let mut index = times.iter().position(|&time| time == current).unwrap_or(0);
        let labels: Vec<String> = times.iter().map(|time| format!("{time} min")).collect();
        ui.add_space(8.0);
        ui.label("Taking over takes");
        if widgets::drop_down_of_width(ui, "Handover time", &mut index, &labels, 80.0) {
            scene.send(PlantEdit::Set(Setting::HandoverTime, times[index].to_owned()));
        }
    });
}
