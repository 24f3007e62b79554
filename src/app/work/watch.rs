//! Keeps an eye on the open plant's file: who else has it open, and whether it has been saved over.

use std::path::{Path, PathBuf};

use super::presence::{Presence, planners_at, unique_name};
use super::reading::fingerprint;
use super::tasks::{Tasks, WRITING};
use crate::app::state::company::Company;
use crate::app::state::document::OnDisk;
use crate::app::state::message::Message;
use crate::files::replaced;

pub(crate) struct Watch {
    window: String,
    file: Option<PathBuf>,
    presence: Option<Presence>,
    /// Counts the files watched, so that a late report about an earlier one can be told.
    pub number: u64,
    /// Nothing has been reported about this file yet.
    pub is_new: bool,
}

impl Watch {
    pub fn new() -> Self {
        Self { window: unique_name(), file: None, presence: None, number: 0, is_new: false }
    }

    /// Returns whether this is another file than before.
    pub fn follow(&mut self, file: Option<&Path>, tasks: &mut Tasks) -> bool {
        if file == self.file.as_deref() {
            return false;
        }
        if let Some(presence) = self.presence.take() {
            tasks.spawn(Some(WRITING), move || {
                presence.end();
                None
            });
        }
        self.file = file.map(Path::to_owned);
        self.number += 1;
        self.is_new = true;
        self.presence = file.map(|file| self.begin(file, tasks));
        true
    }

    fn begin(&self, file: &Path, tasks: &mut Tasks) -> Presence {
        let (post, window, watch) = (tasks.post(), self.window.clone(), self.number);
        let mut last_stamp = None;
        let mut last: Option<Company> = None;
        let presence = Presence::begin(file.to_owned(), self.window.clone(), move |file| {
            // The file is read only when its time or size has changed.
            let stamp = file.metadata().ok().map(|file| (file.modified().ok(), file.len()));
            let known = last.clone().filter(|last| stamp == last_stamp && last.fingerprint.is_some());
            let read = || Company { fingerprint: fingerprint(file), replaced: last_replaced(file), others: Vec::new() };
            let company = Company { others: planners_at(file, Some(&window)), ..known.unwrap_or_else(read) };
            if last.as_ref() != Some(&company) || stamp != last_stamp {
                post.send(Message::Company { watch, company: company.clone() });
            }
            (last, last_stamp) = (Some(company), stamp);
        });
        let wait = presence.wait_for_first_look();
        tasks.spawn(None, move || {
            wait();
            None
        });
        presence
    }

    pub fn look_now(&self) {
        if let Some(presence) = &self.presence {
            presence.look_now();
        }
    }

    /// Waits until the others can see that this window has gone.
    pub fn end(&mut self) {
        if let Some(presence) = self.presence.take() {
            presence.end();
        }
    }
}

fn last_replaced(file: &Path) -> Option<OnDisk> {
    replaced::latest(file).map(|path| OnDisk { fingerprint: fingerprint(&path), path })
}
