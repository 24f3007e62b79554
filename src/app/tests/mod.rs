//! Journeys through the window, by label, with real searches of a few iterations.

mod dropping;
mod editing;
mod filing;
mod job_lists;
mod planning;

use std::path::PathBuf;

use egui::{Event, Key, Modifiers, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use tempfile::TempDir;

use super::{App, Preferences};
use crate::app::state::message::{Leave, Message};
use crate::plant::Plant;
use crate::plant::schema::TableId;

struct Window {
    harness: Harness<'static, App>,
    /// Holds the autosaves, and is where the file dialog opens.
    home: TempDir,
}

impl Window {
    fn at(home: TempDir) -> Self {
        let preferences =
            Preferences { own_file_dialog: true, folder: Some(home.path().to_owned()), ..Preferences::default() };
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(0.05);
        let mut harness =
            builder.build_eframe(|creation| App::new(&creation.egui_ctx, preferences, Some(home.path()), None));
        harness.state_mut().advanced.iterations = Some(2);
        let mut window = Self { harness, home };
        window.settle();
        window
    }

    fn new() -> Self {
        Self::at(TempDir::new().unwrap())
    }

    fn with_sample(index: usize) -> Self {
        let mut window = Self::new();
        window.send(Message::Leave(Leave::Sample(index)));
        window
    }

    fn app(&self) -> &App {
        self.harness.state()
    }

    fn plant(&self) -> &Plant {
        &self.app().document.content.plant
    }

    fn rows(&self, id: TableId) -> Vec<String> {
        self.plant().table(id).rows().map(|row| row.join("|").trim_end_matches('|').to_owned()).collect()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    /// Runs frames until all background work has ended and been taken in.
    fn settle(&mut self) {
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

    fn send(&mut self, message: Message) {
        self.harness.state_mut().apply(message);
        self.settle();
    }

    /// Of several with one label, the last, which is the one in a dialog or a menu.
    #[track_caller]
    fn click(&mut self, label: &str) {
        self.harness.get_all_by_label(label).next_back().unwrap().click();
        self.settle();
    }

    fn shows(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// A tab or a line break presses that key.
    fn type_keys(&mut self, text: &str) {
        for part in text.split_inclusive(['\t', '\n']) {
            let word = part.trim_end_matches(['\t', '\n']);
            if !word.is_empty() {
                self.harness.event(Event::Text(word.to_owned()));
                self.harness.run_steps(2);
            }
            if word != part {
                self.press(Modifiers::NONE, if part.ends_with('\t') { Key::Tab } else { Key::Enter });
            }
        }
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.harness.hover_at(from);
        self.harness.drag_at(from);
        [0.4, 1.0].into_iter().for_each(|share| self.harness.hover_at(from.lerp(to, share)));
        self.harness.drop_at(to);
        self.settle();
    }

    fn click_at(&mut self, at: Pos2) {
        self.harness.hover_at(at);
        self.harness.drag_at(at);
        self.harness.drop_at(at);
        self.settle();
    }

    fn click_cell(&mut self, row: usize, column: usize) {
        self.click_at(self.app().editor.cell_on_screen(row, column));
    }
}
