//! The daily round: recording work, updating the plan, and handing it out.

use std::sync::Arc;

use rust_decimal::Decimal;

use crate::app::edits::edited::Edited;
use crate::app::shell::app::App;
use crate::app::state::dialog::Dialog;
use crate::app::state::forms::event::{Destination, Event, EventForm};
use crate::app::state::forms::export::Export;
use crate::app::state::job::Kind;
use crate::app::state::message::{Message, Notice};
use crate::app::state::page::Page;
use crate::app::state::today::{Paperwork, TodayEvent, View};
use crate::plant::history;
use crate::plant::names::counted;
use crate::plant::progress::Entry;
use crate::plant::schema::{Entity, TableId, col};
use crate::today::checklist::{Checklist, STANDS};
use crate::whatif::events;

impl App {
    pub(super) fn on_today(&mut self, event: TodayEvent) {
        match event {
            TodayEvent::Show(view) => self.show_today(view),
            TodayEvent::SetTime(time) => self.session.today.set_time(&self.session.document.content.plant, time),
            TodayEvent::Record(checklist, entries) => self.record(checklist, &entries),
            TodayEvent::Report(_) | TodayEvent::UpdatePlan | TodayEvent::RecordAll(_) if !self.has_checklist() => {
                self.checklists.then = Some(event.into());
            }
            TodayEvent::Report(event) => self.report_event(event),
            TodayEvent::UpdatePlan => self.update_plan(),
            TodayEvent::RecordAll(then) => {
                if self.record_all() {
                    self.apply(*then);
                }
            }
            TodayEvent::Remake { order, pieces } => self.remake(&order, pieces),
            TodayEvent::HandOut(paperwork) => self.hand_out(paperwork),
            TodayEvent::Reopen(row) => self.reopen(row),
            TodayEvent::WorkedOut(standing) => self.on_worked_out(standing),
        }
    }

    pub(super) fn show_today(&mut self, view: View) {
        self.session.editing = None;
        self.session.page = Page::Today;
        self.session.today.view = view;
    }

    /// `None` while nothing is published, or the plant's tables have faults.
    fn checklist(&self) -> Option<Arc<Checklist>> {
        self.session.today.standing()?.checklist.as_ref().ok().cloned()
    }

    fn record(&mut self, checklist: Arc<Checklist>, entries: &[Entry]) {
        if checklist.plant != self.session.document.content.plant {
            return self.notify(Notice::refused("The plant has changed meanwhile, so this was not recorded."));
        }
        let name = format!("the report on {}", entries[0].title());
        self.commit(None, Edited::new(name, checklist.recording(entries)));
        self.checklists.answered = Some(checklist);
    }

    /// Says why if that cannot be done.
    fn record_all(&mut self) -> bool {
        let Some(standing) = self.session.today.standing() else { return false };
        match standing.checklist.clone() {
            Ok(checklist) => {
                let name = format!("recording the work until {}", checklist.clock().show(checklist.now));
                self.commit(None, Edited::new(name, checklist.confirmed()));
                true
            }
            Err(findings) => {
                self.open_dialog(Dialog::Blocked { findings, scenario: None });
                false
            }
        }
    }

    /// Whether a search may start, which it must not from a past that has been worked since. If not, the planner is
    /// asked, and `then` waits for the answer.
    pub(super) fn is_up_to_date(&mut self, then: impl Into<Message>) -> bool {
        if self.session.job.is_some() {
            return true;
        } else if !self.has_checklist() {
            self.checklists.then = Some(then.into());
            return false;
        }
        let Some(mut checklist) = self.checklist() else { return true };
        let content = &self.session.document.content;
        let is_recent = self.session.today.now(&content.plant) <= STANDS;
        if let Some(at_last_update) = self.session.today.standing().and_then(|standing| standing.at_last_update.clone())
        {
            checklist = at_last_update;
        }
        if checklist.unrecorded() == 0 {
            return is_recent || self.record_all();
        }
        let text = format!(
            "By {}, work should have been done on {} that nobody has reported on. Without that, it would be planned again.",
            checklist.clock().show(checklist.now),
            counted(checklist.unrecorded(), "step"),
        );
        self.open_dialog(Dialog::Unrecorded { text, then: Some(Box::new(then.into())) });
        false
    }

    fn report_event(&mut self, event: Event) {
        let checklist = self.checklist();
        let plant = &self.session.document.content.plant;
        let now = self.session.today.now(plant);
        let form = EventForm::new(event, Destination::Plant, plant, self.checks.problem(plant), now);
        self.open_dialog(Dialog::Event(Box::new(EventForm { checklist, ..form })));
    }

    fn update_plan(&mut self) {
        self.drop_repair();
        if self.session.job.is_some() {
            return self.notify(Notice::refused("Another search is running. Stop it first."));
        } else if !self.record_all() {
            return;
        }
        if self.session.document.content.plant.names(Entity::Order).len() == 0 {
            self.show_today(View::History);
            return self.notify(Notice::done("Every order is finished. Add a job to have something to plan."));
        }
        self.show_today(View::NewPlan);
        self.repair();
    }

    /// Ends a repair that is still being improved, and keeps what it has shown.
    fn drop_repair(&mut self) {
        if let Some(job) = self.session.job.take_if(|job| job.kind == Kind::Repair) {
            job.stop.request();
        }
    }

    /// Returns whether there was a schedule that could be published.
    fn publish(&mut self) -> bool {
        let content = &self.session.document.content;
        let Some(shown) = &content.result else { return false };
        if content.has_been_overtaken() {
            self.notify(Notice::refused(
                "Work has been recorded since this schedule was made. Update the plan, or run again.",
            ));
            return false;
        }
        let published = Arc::new(shown.outcome.publish(shown.schedule()));
        self.drop_repair();
        self.session.document.edit("handing out", |content| content.published = Some(published));
        self.notify(Notice::done(
            "This is now the plan that the shop works to. Come back to Today to say how it went.",
        ));
        true
    }

    pub(super) fn hand_out(&mut self, paperwork: Paperwork) {
        let form = match paperwork {
            Paperwork::Slips => Export::of_change_slips(&self.session),
            Paperwork::Lists => Export::for_handing_out(&self.session),
            Paperwork::None => None,
        };
        if self.publish()
            && let Some(form) = form
        {
            self.open_dialog(Dialog::Export(Box::new(form)));
        }
    }

    fn remake(&mut self, order: &str, pieces: Decimal) {
        let mut plant = self.session.document.content.plant.clone();
        match events::add_remake(&mut plant, order, pieces) {
            Ok(added) => {
                let notice = Some(format!("{added} Update the plan to fit it in."));
                self.commit(None, Edited { notice, ..Edited::new(format!("the remake of {order}"), plant) });
            }
            Err(refusal) => self.notify(Notice::refused(refusal.to_string())),
        }
    }

    fn reopen(&mut self, row: usize) {
        let mut plant = self.session.document.content.plant.clone();
        let order = plant.table(TableId::OrderHistory).cell(row, col::order_history::ORDER).to_owned();
        plant.move_now(self.session.today.now(&plant));
        match history::reopen(&mut plant, row) {
            Ok(()) => {
                let notice = Some(format!("{order} is open again. Check it under What happened, and update the plan."));
                self.commit(None, Edited { notice, ..Edited::new(format!("reopening {order}"), plant) });
            }
            Err(reason) => self.notify(Notice::refused(reason)),
        }
    }
}
