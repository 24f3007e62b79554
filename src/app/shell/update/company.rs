//! Other planners at the same file.

use crate::app::shell::app::App;
use crate::app::state::company::Company;
use crate::app::state::dialog::Dialog;
use crate::app::state::message::Notice;

impl App {
    /// Call whenever the open plant's file has been read or written.
    pub(super) fn watch_file(&mut self) {
        let file = self.session.document.file.as_ref();
        if self.watch.follow(file.map(|file| file.path.as_path()), &mut self.tasks) {
            self.session.company = Company::default();
        } else {
            self.session.company.fingerprint = file.and_then(|file| file.fingerprint);
            self.watch.look_now();
        }
    }

    /// Whoever comes second is asked. Whoever was there first is at work, and is only shown it.
    pub(super) fn on_company(&mut self, watch: u64, company: Company) {
        if watch != self.watch.number {
            return;
        }
        if std::mem::take(&mut self.watch.is_new) && !company.others.is_empty() {
            self.queue_dialog(Dialog::AlsoOpen);
        } else if company.others.is_empty() && !self.session.company.others.is_empty() {
            self.notify(Notice::done("Nobody else has this plant open now."));
        }
        self.session.company = company;
    }
}
