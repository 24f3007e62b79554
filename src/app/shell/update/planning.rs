//! What is done with a result: picking, adjusting and pinning.

use std::sync::Arc;

use crate::app::edits::schedule;
use crate::app::shell::app::{App, Tidier};
use crate::app::state::document::Shown;
use crate::app::state::message::{Message, Notice, Offer};
use crate::outcome::Tidying;
use crate::problem::OpId;
use crate::schedule::Schedule;
use crate::schedule::summary::delivery;
use crate::whatif::adjust::Drop;

impl App {
    pub(super) fn pick(&mut self, pick: usize) {
        let document = &mut self.session.document;
        if let Some(old) = &document.content.result
            && pick < old.outcome.front.len()
        {
            let shown = Shown { outcome: old.outcome.clone(), pick, adjusted: None };
            document.replace_result("picking another schedule", shown);
            self.tidy_shown();
        }
    }

    /// In the background. The schedule is shown as it is meanwhile. Of those picked in that time, only the last follows.
    pub(super) fn tidy_shown(&mut self) {
        if self.tidying != Tidier::Idle {
            self.tidying = Tidier::BusyWithMoreToDo;
            return;
        }
        let shown = self.session.document.content.result.clone();
        let Some(picked) = shown.filter(|shown| shown.adjusted.is_none() && shown.schedule().before_tidying.is_none())
        else {
            return;
        };
        let settings = crate::search::Settings { goal: picked.outcome.goal, ..self.session.search_settings() };
        let tidying = Tidying::new(&picked.outcome.problem, &settings);
        self.tidying = Tidier::Busy;
        self.tasks.spawn(Some("Tidying the schedule…"), move || {
            Some(Message::Tidied { tidied: picked.tidied(&tidying), picked })
        });
    }

    /// Too late if the planner has moved on, or has begun to hand the schedule out.
    pub(super) fn on_tidied(&mut self, picked: &Shown, tidied: Shown) {
        let content = &mut self.session.document.content;
        let is_published = content.published.as_ref().is_some_and(|published| picked.is(published));
        if content.result.as_ref() == Some(picked) && !is_published && self.dialog.is_none() {
            if tidied.schedule() != picked.schedule() {
                let text = "Tidied this schedule, so that the shop switches less. Its figures may have moved a little.";
                let offer = self.session.notice.take().and_then(|notice| notice.offer);
                let offer = offer.filter(|offer| matches!(offer, Offer::GoOn { .. }));
                self.session.notice = Some(Notice { offer, ..Notice::done(text) });
            }
            content.result = Some(tidied);
        }
        if std::mem::take(&mut self.tidying) == Tidier::BusyWithMoreToDo {
            self.tidy_shown();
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
            Ok(adjusted) => {
                let [before, after] = [&**shown.schedule(), &adjusted].map(|one| delivery(&shown.outcome.problem, one));
                self.adjust(&name, Some(adjusted));
                let text = if before == after {
                    format!("Moved, and still {after}.")
                } else {
                    format!("Moved. Now {after}. Before: {before}.")
                };
                self.notify(Notice::done(text));
            }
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
}
