//! What is done with a result: picking, adjusting, pinning and publishing, and going on to the next day.

use std::sync::Arc;

use crate::app::edits::{next_day, schedule};
use crate::app::shell::app::App;
use crate::app::state::dialog::Dialog;
use crate::app::state::document::Shown;
use crate::app::state::job::Kind;
use crate::app::state::message::Notice;
use crate::plant::Plant;
use crate::plant::clock::Seconds;
use crate::problem::OpId;
use crate::schedule::Schedule;
use crate::whatif::adjust::Drop;

impl App {
    pub(super) fn pick(&mut self, pick: usize) {
        let document = &mut self.session.document;
        if let Some(old) = &document.content.result
            && pick < old.outcome.front.len()
        {
            let shown = Shown { outcome: old.outcome.clone(), pick, adjusted: None };
            document.replace_result("picking another schedule", shown);
        }
    }

    pub(super) fn overlay(&mut self, trace: usize, is_shown: bool) {
        if let Some(trace) = self.session.traces.get_mut(trace) {
            trace.overlaid = is_shown;
        }
    }

    pub(super) fn move_operation(&mut self, drop: Drop) {
        let Some(shown) = &self.session.document.content.result else { return };
        let name = format!("moving {}", shown.outcome.problem.title(drop.op));
        match schedule::move_operation(shown, drop) {
            Ok(adjusted) => self.adjust(&name, Some(adjusted)),
            Err(reason) => self.notify(Notice::refused(reason)),
        }
    }

    /// `None` goes back to the schedule as the search found it.
    pub(super) fn adjust(&mut self, name: &str, adjusted: Option<Schedule>) {
        self.session.notice = None;
        self.session.document.edit(name, |content| {
            if let Some(shown) = &mut content.result {
                shown.adjusted = adjusted.map(Arc::new);
            }
        });
    }

    pub(super) fn toggle_pin(&mut self, op: OpId) {
        let content = &self.session.document.content;
        if let Some(shown) = &content.result {
            self.commit(None, schedule::toggle_pin(content.plant.clone(), shown, op));
        }
    }

    pub(super) fn publish(&mut self) {
        let Some(shown) = &self.session.document.content.result else { return };
        if self.session.job.as_ref().is_some_and(|job| job.kind == Kind::Replan) {
            return self.notify(Notice::refused("The replan is still running. Stop it first, or let it finish."));
        }
        let published = Arc::new(shown.outcome.publish(shown.schedule()));
        self.session.document.edit("publishing", |content| content.published = Some(published));
        self.pages.replan.forget_reports();
        self.notify(Notice::done("Published. If the day goes differently, Replan repairs this schedule."));
    }

    pub(super) fn offer_next_day(&mut self, now: Seconds) {
        let content = &self.session.document.content;
        let Some(published) = &content.published else { return };
        match next_day::offer(content, published, now) {
            Ok(question) => self.queue_dialog(question),
            Err(fault) => self.queue_dialog(Dialog::report("The next day cannot be started", vec![fault])),
        }
    }

    pub(super) fn start_next_day(&mut self, plant: Plant) {
        self.session.document.edit("starting the next day", |content| {
            content.plant = plant;
            content.published = None;
        });
        self.pages.replan = Default::default();
        self.notify(Notice::done("The plan now starts on the next day. Press Run to plan it."));
    }
}
