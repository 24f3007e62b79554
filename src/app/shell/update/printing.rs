//! Keeps the preview of an export up to date with what is chosen.

use crate::app::shell::app::App;
use crate::app::state::dialog::Dialog;
use crate::app::state::forms::export::{Format, Preview};
use crate::app::state::message::FormEvent;

impl App {
    /// In the background, and one at a time.
    pub(in crate::app::shell) fn refresh_preview(&mut self) {
        let Some(Dialog::Export(form)) = &mut self.dialog else { return };
        let contents = form.contents(&self.session.preferences);
        let is_current = form.preview.as_ref().is_some_and(|preview| preview.contents == contents);
        if form.format != Format::Pdf || form.is_laying_out || is_current {
            return;
        }
        form.is_laying_out = true;
        let subject = form.subject.clone();
        self.tasks.spawn(None, move || {
            let pages = subject.lay_out(&contents).map(|mut booklet| booklet.pages());
            Some(FormEvent::LaidOut(Box::new(Preview { subject, contents, pages })).into())
        });
    }

    pub(super) fn on_laid_out(&mut self, preview: Preview) {
        if let Some(Dialog::Export(form)) = &mut self.dialog
            && form.subject == preview.subject
        {
            form.is_laying_out = false;
            form.preview = Some(preview);
        }
    }
}
