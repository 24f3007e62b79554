//! The week grid: paint someone's hours, or start from a preset.

use egui::{Align2, Rect, Sense, Stroke, Ui, pos2, vec2};

use crate::app::state::edit::PlantEdit;
use crate::app::state::scene::Scene;
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, text_in};
use crate::plant::Plant;
use crate::plant::clock::{DAY, HOUR, Seconds, duration};
use crate::plant::dates::WEEKDAYS;
use crate::plant::jobs::set_up::leaves_workers_out;
use crate::plant::names::Names;
use crate::plant::schema::Entity;
use crate::plant::week::{PRESETS, Week};

const SLOT: Seconds = HOUR / 2;
const GUTTER: f32 = 40.0;
const DAY_HEIGHT: f32 = 20.0;

/// Half an hour in the week grid.
#[derive(Clone, Copy)]
struct Slot {
    day: Seconds,
    /// From midnight.
    start: Seconds,
}

#[derive(Default)]
pub(super) struct WeekEditor {
    /// 0 is everyone; then workers and machines.
    who: usize,
}

impl WeekEditor {
    pub fn show(&mut self, ui: &mut Ui, plant: &Plant, workers: &Names, machines: &Names, scene: &mut Scene) {
        let options: Vec<&str> = [if leaves_workers_out(plant) { "The whole shop" } else { "All workers" }]
            .into_iter()
            .chain(workers.iter())
            .chain(machines.iter())
            .collect();
        self.who = self.who.min(options.len() - 1);
        let who = (self.who > 0).then(|| options[self.who]);
        let own = Week::of(plant, who);
        let is_worker = plant.names(Entity::Worker).find(options[self.who]).is_some();
        let inherits = own.0.is_empty() && is_worker;
        let week = if inherits { Week::of(plant, None) } else { own };
        let mut changed = None;
        ui.horizontal(|ui| {
            ui.label("Hours of");
            widgets::drop_down(ui, "Whose hours", &mut self.who, &options);
            for (name, shifts) in PRESETS {
                let hours: Vec<String> = shifts.iter().map(|[days, from, to]| format!("{days} {from}–{to}")).collect();
                if ui.button(format!("{name} shift")).on_hover_text(hours.join("\n")).clicked() {
                    changed = Some(Week::from_shifts(shifts.iter().copied()));
                }
            }
            if ui.button("Clear").clicked() {
                changed = Some(Week::default());
            }
            let total = duration(week.total());
            let text = if week.0.is_empty() {
                "Always available. Drag to paint hours.".to_owned()
            } else if inherits {
                format!("{total} a week, as all workers")
            } else {
                format!("{total} a week. Drag to paint or erase.")
            };
            widgets::truncated(ui, egui::RichText::new(text).weak());
        });
        if let Some(week) = paint(ui, week, inherits).or(changed) {
            scene.send(PlantEdit::Hours { who: who.map(str::to_owned), week });
        }
    }
}

/// Shows the week, and returns it changed when a drag or a click ends.
fn paint(ui: &mut Ui, mut week: Week, faint: bool) -> Option<Week> {
    let (rect, response) = ui.allocate_exact_size(
        vec2(ui.available_width(), 18.0 + 7.0 * DAY_HEIGHT),
        Sense::click_and_drag() - Sense::FOCUSABLE,
    );
    let area = Rect::from_min_max(rect.min + vec2(GUTTER, 18.0), rect.max);
    let colours = palette(ui);
    let slot_at = |point: egui::Pos2| {
        let share = (point - area.min) / area.size();
        Slot {
            day: (share.y * 7.0).clamp(0.0, 6.0) as Seconds,
            start: (share.x * 48.0).clamp(0.0, 47.0) as Seconds * SLOT,
        }
    };
    // The press is remembered here because egui forgets it in the very frame that the button comes up.
    if let Some(origin) = ui.input(|input| input.pointer.press_origin()) {
        ui.data_mut(|data| data.insert_temp(response.id, origin));
    }
    if let Some(pointer) = response.interact_pointer_pos() {
        let from = slot_at(ui.data(|data| data.get_temp(response.id)).unwrap_or(pointer));
        let to = slot_at(pointer);
        let on = !week.covers(from.day * DAY + from.start);
        for day in from.day.min(to.day)..=from.day.max(to.day) {
            week.paint(day * DAY + from.start.min(to.start), day * DAY + from.start.max(to.start) + SLOT, on);
        }
    }
    let x = |time: Seconds| area.left() + area.width() * time as f32 / DAY as f32;
    for (day, name) in (0..).zip(WEEKDAYS) {
        let row = Rect::from_min_size(
            pos2(area.left(), area.top() + day as f32 * DAY_HEIGHT),
            vec2(area.width(), DAY_HEIGHT - 2.0),
        );
        ui.painter().text(pos2(rect.left(), row.center().y), Align2::LEFT_CENTER, name, theme::small(), colours.text);
        ui.painter().rect_filled(row, 2, colours.window);
        for hour in 0..24 {
            ui.painter().vline(x(hour * HOUR), row.y_range(), Stroke::new(1.0, colours.line));
        }
        for (from, to) in week
            .0
            .iter()
            .map(|&(from, to)| ((from - day * DAY).max(0), (to - day * DAY).min(DAY)))
            .filter(|(from, to)| from < to)
        {
            let span = Rect::from_x_y_ranges(x(from)..=x(to), row.y_range());
            let spell = |time: Seconds| format!("{:02}:{:02}", time / HOUR, time / 60 % 60);
            ui.painter().rect_filled(span, 3, if faint { colours.accent_wash } else { colours.accent });
            if span.width() > 76.0 {
                text_in(
                    ui.painter(),
                    span,
                    Align2::CENTER_CENTER,
                    &format!("{}–{}", spell(from), spell(to)),
                    theme::small(),
                    if faint { colours.text } else { colours.on_accent },
                );
            }
        }
    }
    for hour in (0..24).step_by(2) {
        let at = pos2(x(hour * HOUR), rect.top());
        ui.painter().text(at, Align2::LEFT_TOP, format!("{hour:02}:00"), theme::small(), colours.muted);
    }
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Week grid. The table below holds the same hours.")
    });
    (response.drag_stopped() || response.clicked()).then_some(week)
}
