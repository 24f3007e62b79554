//! Asking when a new job could be ready, and taking it on.

use std::sync::Arc;

use crate::app::shell::app::App;
use crate::app::state::dialog::Dialog;
use crate::app::state::document::Shown;
use crate::app::state::forms::add_job::{AddJob, Answer};
use crate::app::state::job::Kind;
use crate::app::state::message::Notice;
use crate::app::state::page::Page;
use crate::app::state::today::View;
use crate::app::work::searches;
use crate::search::squeeze::Priority;
use crate::today::quote::Enquiry;
use crate::whatif::shortcuts::ensure_start;

impl App {
    pub(super) fn open_enquiry(&mut self) {
        let form = AddJob::enquiry(&self.session.document.content.plant);
        self.open_dialog(Dialog::AddJob(Box::new(form)));
    }

    /// The job has to fit into the schedule that is shown, unless that is out of date and another has been published.
    pub(super) fn ask_for_date(&mut self) {
        let Some(Dialog::AddJob(form)) = &mut self.dialog else { return };
        let Some(job) = form.cleaned().ok().filter(|_| self.session.job.is_none()) else { return };
        let content = &self.session.document.content;
        let shown = content.result.as_ref().map(|shown| Arc::new(shown.outcome.publish(shown.schedule())));
        let published = content.published.clone();
        let schedule = if content.is_out_of_date() { published.clone().or(shown) } else { shown.or(published.clone()) };
        let mut plant = content.plant.clone();
        if job.has_due_date() {
            ensure_start(&mut plant);
        }
        form.answer = Some(Answer::Awaited);
        let (enquiry, settings) = (Enquiry { plant, job, schedule, published }, self.session.search_settings());
        self.start(Kind::Promise, move |reporter| searches::promise(reporter, &enquiry, settings));
    }

    pub(super) fn on_quote(&mut self, answer: Answer) {
        if let Some(Dialog::AddJob(form)) = &mut self.dialog
            && matches!(form.answer, Some(Answer::Awaited))
        {
            form.answer = Some(answer);
        }
    }

    pub(super) fn accept_offer(&mut self, priority: Priority) {
        let Some(Dialog::AddJob(form)) = &self.dialog else { return };
        let Some(Answer::Given(quote)) = &form.answer else { return };
        let (name, offer) = (quote.order.clone(), quote.offer(priority).clone());
        let added = format!("Added {name}, ready {}.", offer.clock().show(offer.ready));
        self.close_dialog();
        self.session.document.edit(&format!("adding {name}"), |content| {
            content.plant = offer.outcome.problem.plant.clone();
            content.result = Some(Shown::new(offer.outcome));
        });
        if self.session.document.content.published.is_some() {
            self.show_today(View::NewPlan);
            self.notify(Notice::done(format!("{added} Hand out the new plan to keep that date.")));
        } else {
            (self.session.editing, self.session.page) = (None, Page::Schedule);
            self.notify(Notice::done(added));
        }
    }
}
