//! Saving, exporting, and whatever else a chosen file is for.

use std::path::{Path, PathBuf};

use crate::app::shell::app::App;
use crate::app::state::document::{Content, OnDisk};
use crate::app::state::files::{Leave, Purpose};
use crate::app::state::forms::job_list::UnderWay;
use crate::app::state::message::Notice;
use crate::app::work::reading;
use crate::app::work::tasks::WRITING;
use crate::app::work::writing::{self, Target};
use crate::files::{self, Hints};

impl App {
    pub(super) fn launch(&mut self, path: PathBuf) {
        self.tasks.spawn(None, move || writing::launch(path));
    }

    pub(super) fn save(&mut self, then: Option<Leave>) {
        match self.session.document.file.clone() {
            Some(file) => self.save_to(Target::Known(file), then),
            None => self.choose(Purpose::SaveAs(then)),
        }
    }

    pub(super) fn save_to(&mut self, target: Target, then: Option<Leave>) {
        let content = self.session.document.content.clone();
        let saver = self.saver.clone();
        let opening = self.openings;
        self.tasks.spawn(Some(WRITING), move || Some(saver.save(content, target, opening, then)));
    }

    pub(super) fn on_saved(
        &mut self,
        opening: u64,
        content: Content,
        file: OnDisk,
        kept: Option<PathBuf>,
        then: Option<Leave>,
    ) {
        let other = kept.map(|kept| format!(". The other version is beside it, as {}", files::name(&kept)));
        let notice = Notice::done(format!("Saved {}{}", file.path.display(), other.unwrap_or_default()));
        self.notify(notice.clone());
        if opening != self.openings {
            return;
        }
        self.session.preferences.remember(file.path.clone());
        self.session.document.saved = Some(content);
        self.session.document.file = Some(file);
        self.watch_file();
        if let Some(leave) = then {
            self.arrival.last_word = Some(notice);
            self.ask_to_leave(leave);
        }
    }

    pub(super) fn on_chosen(&mut self, purpose: Purpose, path: PathBuf) {
        self.session.preferences.folder = path.parent().map(Path::to_owned);
        let plant = self.session.document.content.plant.clone();
        match purpose {
            Purpose::Open | Purpose::OpenFolder => self.ask_to_leave(Leave::Open(path, Hints::default())),
            Purpose::Import => self.read_file("Reading…", move || reading::for_import(&path)),
            Purpose::UpdateJobs => {
                let under_way = UnderWay::of(&self.session);
                self.read_file("Reading…", move || reading::for_update(path, plant, under_way));
            }
            Purpose::SecondFile => self.read_file("Reading…", move || reading::second_file(&path)),
            Purpose::SaveAs(then) => match self.session.document.file.clone().filter(|file| file.path == path) {
                // Whoever agrees to replace their own file may not know that it has changed.
                Some(own) => self.save_to(Target::Known(own), then),
                None => self.save_to(Target::Chosen(path), then),
            },
            Purpose::Workbook => self.tasks.spawn(Some(WRITING), move || Some(writing::workbook(path, &plant))),
            Purpose::Tables => self.tasks.spawn(Some(WRITING), move || Some(writing::tables(path, &plant))),
            Purpose::Export { make, .. } => self.tasks.spawn(Some(WRITING), move || Some(writing::export(path, &make))),
        }
    }
}
