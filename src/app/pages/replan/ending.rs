//! The little form for an operation that ran early or late.

use egui::Ui;

use crate::app::widgets::{self, note};
use crate::files::saved::Published;
use crate::plant::clock::{Clock, Seconds};
use crate::whatif::history::Ended;

#[derive(Default)]
pub(super) struct EndingForm {
    /// An index into the operations that have begun, latest end first.
    choice: usize,
    /// `None` until it has been filled in as planned.
    end: Option<Seconds>,
}

impl EndingForm {
    /// Returns the report once its button is pressed.
    pub fn show(&mut self, ui: &mut Ui, published: &Published, clock: &Clock, now: Seconds) -> Option<Ended> {
        let shift = clock.shift_from(&published.plant.clock());
        let mut begun: Vec<_> = published.records.iter().filter(|record| record.times.start + shift < now).collect();
        begun.sort_by_key(|record| -record.times.end);
        if begun.is_empty() {
            note(ui, "Nothing has started by now.");
            return None;
        }
        let names: Vec<String> = begun.iter().map(|record| format!("{} step {}", record.order, record.step)).collect();
        if widgets::drop_down(ui, "Operation", &mut self.choice, &names) {
            self.end = None;
        }
        let record = begun[self.choice];
        let planned = record.times.end + shift;
        let end = self.end.get_or_insert(planned);
        note(ui, format!("Planned to end {}. It ended, or will end:", clock.show(planned)));
        widgets::moment_field(ui, "End", clock, end);
        // The plan knows no time before its start.
        if *end < 0 {
            *end = planned;
        }
        if !ui.button("Add to the report").clicked() {
            return None;
        }
        Some(Ended { order: record.order.to_string(), step: record.step, at: *end })
    }
}
