//! The window as the tests drive it.

use std::path::PathBuf;

use egui::{Event, Key, Modifiers, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use tempfile::TempDir;

use crate::app::edits::edited::Edited;
use crate::app::shell::app::App;
use crate::app::state::files::Leave;
use crate::app::state::message::Message;
use crate::app::state::preferences::Preferences;
use crate::app::state::session::Session;
use crate::plant::Plant;
use crate::plant::schema::TableId;

pub(super) struct Window {
    pub harness: Harness<'static, App>,
    /// Holds the autosaves, and is where the file dialog opens.
    pub home: TempDir,
}

impl Window {
    pub fn at(home: TempDir) -> Self {
        let preferences =
            Preferences { own_file_dialog: true, folder: Some(home.path().to_owned()), ..Preferences::default() };
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(0.05);
        let mut harness = builder.build_eframe(|creation| App::new(&creation.egui_ctx, preferences, Some(home.path())));
        harness.state_mut().session.advanced.iterations = Some(2);
        let mut window = Self { harness, home };
        window.settle();
        window
    }

    pub fn new() -> Self {
        Self::at(TempDir::new().unwrap())
    }

    pub fn with_sample(index: usize) -> Self {
        let mut window = Self::new();
        window.send(Message::Leave(Leave::Sample(index)));
        window
    }

    pub fn app(&self) -> &App {
        self.harness.state()
    }

    pub fn session(&self) -> &Session {
        &self.app().session
    }

    pub fn set_plant(&mut self, plant: Plant) {
        self.harness.state_mut().commit(None, Edited::new("typing", plant));
        self.settle();
    }

    pub fn plant(&self) -> &Plant {
        &self.session().document.content.plant
    }

    pub fn rows(&self, id: TableId) -> Vec<String> {
        self.plant().table(id).rows().map(|row| row.join("|").trim_end_matches('|').to_owned()).collect()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    /// Runs frames until all background work has ended and been taken in.
    pub fn settle(&mut self) {
        // A dialog needs a few frames to appear, and any frame may start more work.
        let mut calm = 0;
        while calm < 4 {
            self.harness.step();
            calm = if self.app().tasks.is_idle() { calm + 1 } else { 0 };
            if calm == 0 {
                std::thread::sleep(std::time::Duration::from_millis(5));
            }
        }
    }

    /// For what no task stands for. The limit only keeps a failure from hanging.
    #[track_caller]
    pub fn wait_until(&mut self, is_so: impl Fn(&Self) -> bool) {
        for _ in 0..3_000 {
            self.settle();
            if is_so(self) {
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        panic!("it never came about");
    }

    pub fn send(&mut self, message: Message) {
        self.harness.state_mut().apply(message);
        self.settle();
    }

    /// Of several with one label, the last, which is the one in a dialog or a menu.
    #[track_caller]
    pub fn click(&mut self, label: &str) {
        self.harness.get_all_by_label(label).next_back().unwrap().click();
        self.settle();
    }

    #[track_caller]
    pub fn click_all(&mut self, labels: &[&str]) {
        for label in labels {
            self.click(label);
        }
    }

    pub fn has_focus(&self, label: &str) -> bool {
        self.harness.get_by_label(label).is_focused()
    }

    pub fn shows(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    /// Fails with all that the window shows.
    #[track_caller]
    pub fn expect(&self, texts: &[&str]) {
        for text in texts {
            let nodes = self.harness.query_all_by(|_| true).map(|node| node.accesskit_node());
            let shown = nodes.filter_map(|node| node.label().or(node.value()));
            assert!(self.shows(text), "{text:?} is not among {:#?}", shown.collect::<Vec<_>>());
        }
    }

    pub fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// A tab or a line break presses that key.
    pub fn type_keys(&mut self, text: &str) {
        for part in text.split_inclusive(['\t', '\n']) {
            let word = part.trim_end_matches(['\t', '\n']);
            if !word.is_empty() {
                self.harness.event(Event::Text(word.to_owned()));
                self.harness.run_steps(2);
                // The real window holds keys back meanwhile.
                if self.app().is_waiting_for_checklist() {
                    self.settle();
                }
            }
            if word != part {
                self.press(Modifiers::NONE, if part.ends_with('\t') { Key::Tab } else { Key::Enter });
            }
        }
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.harness.hover_at(from);
        self.harness.drag_at(from);
        for share in [0.4, 1.0] {
            self.harness.hover_at(from.lerp(to, share));
        }
        self.harness.drop_at(to);
        self.settle();
    }

    pub fn click_at(&mut self, at: Pos2) {
        self.harness.hover_at(at);
        self.harness.drag_at(at);
        self.harness.drop_at(at);
        self.settle();
    }

    pub fn click_cell(&mut self, row: usize, column: usize) {
        self.click_at(self.app().pages.plant.cell_on_screen(row, column));
    }
}
