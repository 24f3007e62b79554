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
    assert!(window.app().title == "shop copy.ron – Tarpan" && !window.shows("OFFICE-2"));
}

/// The first has saved a change, and the second has another that is not saved.
fn in_conflict(drive: &Drive) -> [Window; 2] {
    let [mut first, mut second] = [drive.open(), drive.open()];
    second.click("Keep it open");
    first.type_keys("Plot\n");
    first.press(Modifiers::COMMAND, Key::S);
    second.type_keys("Etch\n");
    second.look_until("A newer version");
    [first, second]
}

#[test]
fn a_version_that_is_overwritten_is_kept_and_its_author_is_told() {
    let drive = Drive::new();
    let [mut first, mut second] = in_conflict(&drive);
    let firsts = std::fs::read(&drive.file).unwrap();
    second.press(Modifiers::COMMAND, Key::S);
    second.click("Overwrite it");
    second.expect(&["The other version is beside it, as shop replaced "]);
    first.look_until("Someone saved over this version without seeing it. It is kept as shop replaced ");
    let kept = &first.session().company.replaced.as_ref().unwrap().path;
    assert_eq!(std::fs::read(kept).unwrap(), firsts);
    assert!(std::fs::read_to_string(&drive.file).unwrap().contains("Etch"));
}

#[test]
fn asking_for_the_newer_version_offers_a_copy_and_not_to_overwrite_it() {
    let drive = Drive::new();
    let [first, mut second] = in_conflict(&drive);
    second.click_all(&["Open the newer version", "Save a copy…", "Save here"]);
    assert!(second.plant() == first.plant() && second.shows("shop copy.ron"));
    assert!(std::fs::read_to_string(drive.folder.path().join("shop copy.ron")).unwrap().contains("Etch"));
}
