//! Two planners and one file on a shared drive.

use std::path::PathBuf;

use egui::{Key, Modifiers};
use tempfile::TempDir;

use super::window::Window;
use crate::app::state::files::Purpose;
use crate::app::state::message::Message;
use crate::files::saved::Saved;
use crate::files::write;
use crate::fixtures::sample;

struct Drive {
    folder: TempDir,
    file: PathBuf,
}

impl Drive {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let file = folder.path().join("shop.ron");
        write::saved(&file, &Saved { plant: sample("sign-shop"), ..Saved::default() }).unwrap();
        Self { folder, file }
    }

    fn open(&self) -> Window {
        let mut window = Window::new();
        window.send(Message::Chosen(Purpose::Open, self.file.clone()));
        window
    }

    fn files(&self) -> usize {
        self.folder.path().read_dir().unwrap().count()
    }
}

impl Window {
    #[track_caller]
    fn look_until(&mut self, text: &str) {
        self.app().watch.look_now();
        self.wait_until(|window| window.shows(text));
    }
}

#[test]
fn both_planners_learn_of_each_other_and_of_each_others_saves() {
    let drive = Drive::new();
    let mut first = drive.open();
    assert!(!first.shows("has this plant open"));

    let mut second = drive.open();
    second.expect(&["Another window of yours has this plant open", "Work on a copy…"]);
    second.click("Keep it open");
    first.look_until("has this plant open too");
    assert!(first.app().dialog.is_none());

    first.type_keys("Plot\n");
    first.press(Modifiers::COMMAND, Key::S);
    assert!(!first.shows("A newer version"));
    second.look_until("A newer version of this file has been saved");
    second.click("Open the newer version");
    assert!(second.plant() == first.plant() && second.app().dialog.is_none() && !second.shows("A newer version"));

    first.press(Modifiers::COMMAND, Key::W);
    second.look_until("Nobody else has this plant open now");
    drop(second);
    assert_eq!(drive.files(), 1);
}

#[test]
fn a_colleague_is_named_and_a_copy_leaves_their_file_alone() {
    let drive = Drive::new();
    std::fs::write(drive.folder.path().join(".shop.ron.1.open"), r#"(user: "Ana", computer: "OFFICE-2")"#).unwrap();
    let mut window = drive.open();
    window.expect(&["Ana on OFFICE-2 has this plant open"]);
    window.click_all(&["Work on a copy…", "Save here"]);
    assert!(window.app().title == "Sign shop.ron – Tarpan" && !window.shows("OFFICE-2"));
}
