//! What a fresh job list would change in the open plant, with a tick for each job.

use egui::{Color32, RichText, Ui, vec2};
use rustc_hash::FxHashSet;

use super::show_remarks;
use crate::app::widgets::theme::{ROW, palette};
use crate::app::widgets::{self, note, strong};
use crate::files::job_list::JobList;
use crate::plant::clock::{Clock, Seconds};
use crate::plant::dates::fresh_start;
use crate::plant::jobs::set_up::{move_start, start_today};
use crate::plant::jobs::update::{Fate, Update};
use crate::plant::names::fold;
use crate::plant::{Plant, Text};

pub(super) struct Preview {
    update: Update,
    /// The folded names of the jobs that are to stay as the plant has them.
    unticked: FxHashSet<Text>,
    /// The plan's start, as a time on `clock`; `None` for a plan without dates.
    start: Option<Seconds>,
    clock: Clock,
}

impl Preview {
    /// A plan that was begun on an earlier day moves on to today.
    pub fn new(list: &JobList, plant: &Plant) -> Self {
        let (own, now) = (plant.clock(), fresh_start(jiff::Zoned::now().datetime()));
        let clock = if own.is_dated() { own.clone() } else { Clock::new(now, None) };
        let start = if now.date > clock.local(0).date() {
            clock.start_of(start_today(plant, jiff::Zoned::now().datetime()))
        } else {
            0
        };
        Self {
            update: list.bring_into(plant, |_| false),
            unticked: FxHashSet::default(),
            start: (own.is_dated() || list.has_dates()).then_some(start),
            clock,
        }
    }

    /// The updated plant, and what was done in words.
    pub fn finish(&self, list: &JobList, plant: &Plant) -> (Plant, String) {
        let mut update = match self.unticked.is_empty() {
            true => self.update.clone(),
            false => list.bring_into(plant, |job| self.unticked.contains(&fold(job))),
        };
        let freed = self.start.and_then(|start| move_start(&mut update.plant, self.clock.moment(start)));
        let summary =
            update.summary() + &freed.map_or(String::new(), |text| format!(". {}", text.trim_end_matches('.')));
        (update.plant, summary)
    }

    pub fn needs_set_up(&self) -> bool {
        self.update.needs_set_up
    }

    pub fn show(&mut self, ui: &mut Ui, remarks: &[(Color32, String)]) {
        strong(ui, self.update.summary());
        note(ui, "Machines, workers, hours, pins and progress stay. Untick a job to leave it as it is now.");
        let height = (ui.content_rect().height() - 420.0).clamp(3.0 * ROW, 480.0);
        ui.allocate_ui(vec2(ui.available_width(), height), |ui| {
            widgets::list(ui, "changes", self.update.changes.len(), |ui, index| self.show_change(ui, index));
        });
        let colour = palette(ui).warning;
        let lines: Vec<_> =
            self.update.remarks.iter().map(|text| (colour, text.clone())).chain(remarks.iter().cloned()).collect();
        show_remarks(ui, &lines, 130.0);
        if let Some(start) = &mut self.start {
            ui.horizontal(|ui| {
                ui.label("Plan from");
                widgets::moment_field(ui, "Plan from", &self.clock, start);
            });
        }
    }

    fn show_change(&mut self, ui: &mut Ui, index: usize) {
        let (change, colours) = (&self.update.changes[index], palette(ui));
        let (fate, colour) = match change.fate {
            Fate::New => ("New", colours.good),
            Fate::Changed => ("Changed", colours.warning),
            Fate::Vanished => ("No longer listed", colours.error),
        };
        ui.horizontal(|ui| {
            ui.set_height(ROW);
            let key = fold(&change.job);
            let mut is_ticked = !self.unticked.contains(&key);
            if ui
                .checkbox(&mut is_ticked, RichText::new(""))
                .accessible_name(format!("Update {}", change.job))
                .changed()
                && !self.unticked.remove(&key)
            {
                self.unticked.insert(key);
            }
            let cells = [(fate, colour), (change.job.as_str(), colours.text), (&change.details, colours.muted)];
            widgets::list_row(
                ui,
                &cells,
                &[130.0, 150.0, ui.available_width() - 280.0],
                3,
                false,
                egui::Sense::hover(),
            );
        });
    }
}
