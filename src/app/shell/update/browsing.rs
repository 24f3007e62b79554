//! Asks for a file, in the desktop's dialog or in Tarpan's own. All looks at the disk happen on other threads.

use std::path::PathBuf;

use crate::app::shell::app::App;
use crate::app::state::dialog::Dialog;
use crate::app::state::files::Purpose;
use crate::app::state::forms::browser::{Browser, Lookup, Verdict};
use crate::app::state::message::FormEvent;
use crate::app::work::choosing;
use crate::app::work::tasks::Tasks;
use crate::files;

/// A path that the planner has settled on.
pub(super) struct Choice {
    pub purpose: Purpose,
    pub path: PathBuf,
}

impl App {
    pub(super) fn choose(&mut self, purpose: Purpose) {
        if self.session.preferences.own_file_dialog {
            return self.choose_here(purpose);
        }
        let last = self.session.preferences.folder.clone();
        let name = self.suggested_name(&purpose);
        let dialog = self.file_dialog.clone();
        self.tasks.spawn(Some("Waiting for the file dialog…"), move || {
            choosing::ask_desktop(dialog, purpose, choosing::starting_folder(last), name)
        });
    }

    pub(super) fn choose_here(&mut self, purpose: Purpose) {
        let last = self.session.preferences.folder.clone();
        let asked = last.clone().or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let name = self.suggested_name(&purpose);
        let browser = Browser { reading: Some(asked.clone()), ..Browser::new(purpose.clone(), asked.clone(), name) };
        let list = self.dialog.take_if(|dialog| matches!(dialog, Dialog::JobList(_)));
        self.open_dialog(Dialog::Browser(browser));
        if let Some(list) = list {
            self.queue_dialog(list);
        }
        look_up(&mut self.tasks, move || Lookup::Folder {
            asked,
            listing: choosing::list(&purpose, choosing::starting_folder(last)),
        });
    }

    /// A plant whose file others are at is saved under another name.
    fn suggested_name(&self, purpose: &Purpose) -> String {
        let (document, company) = (&self.session.document, &self.session.company);
        let shared = document.file.as_ref().filter(|file| !company.others.is_empty() || company.has_saved_over(file));
        match (purpose, shared) {
            (Purpose::SaveAs(_), Some(file)) => purpose.suggested_name(&format!("{} copy", files::stem(&file.path))),
            _ => purpose.suggested_name(&document.name()),
        }
    }

    pub(super) fn browse(&mut self, folder: PathBuf) {
        let Some(Dialog::Browser(browser)) = &mut self.dialog else { return };
        browser.reading = Some(folder.clone());
        let purpose = browser.purpose.clone();
        look_up(&mut self.tasks, move || Lookup::Folder {
            asked: folder.clone(),
            listing: choosing::list(&purpose, folder),
        });
    }

    /// Finds out what the name in the browser stands for.
    pub(super) fn check_choice(&mut self) {
        let Some(Dialog::Browser(browser)) = &mut self.dialog else { return };
        let asked = browser.path();
        browser.checking = Some(asked.clone());
        let purpose = browser.purpose.clone();
        look_up(&mut self.tasks, move || Lookup::Choice { verdict: choosing::judge(&purpose, &asked), asked });
    }

    /// Returns the choice, if this answer has made one final.
    pub(super) fn on_lookup(&mut self, lookup: Lookup) -> Option<Choice> {
        let Some(Dialog::Browser(browser)) = &mut self.dialog else { return None };
        match lookup {
            Lookup::Folder { asked, listing } if browser.reading.as_ref() == Some(&asked) => browser.enter(listing),
            Lookup::Choice { asked, verdict } if browser.checking.as_ref() == Some(&asked) => {
                browser.checking = None;
                let purpose = browser.purpose.clone();
                match verdict {
                    Verdict::Folder => {
                        browser.name.clear();
                        browser.is_new = true;
                        self.browse(asked);
                    }
                    Verdict::Missing => {
                        browser.fault = Some(format!("There is no {}.", asked.display()));
                        browser.is_new = true;
                    }
                    Verdict::Taken(path) => {
                        self.close_dialog();
                        self.queue_dialog(Dialog::Replace { purpose, path });
                    }
                    Verdict::Usable(path) => {
                        self.close_dialog();
                        return Some(Choice { purpose, path });
                    }
                }
            }
            // The planner has gone on to something else meanwhile.
            Lookup::Folder { .. } | Lookup::Choice { .. } => {}
        }
        None
    }
}

fn look_up(tasks: &mut Tasks, work: impl FnOnce() -> Lookup + Send + 'static) {
    tasks.spawn(None, move || Some(FormEvent::LookedUp(work()).into()));
}
