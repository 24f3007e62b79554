use egui::{Key, Modifiers};

use super::window::Window;
use crate::app::state::dialog::Dialog;
use crate::app::state::files::Purpose;
use crate::app::state::job::Kind;
use crate::app::state::message::{FormEvent, Message};
use crate::files::write;
use crate::fixtures::sample;
use crate::plant::schema::TableId;

const CTRL: Modifiers = Modifiers::COMMAND;

fn edited() -> Window {
    let mut window = Window::with_sample(1);
    window.type_keys("Plot\n");
    window
}

#[test]
fn a_saved_plant_opens_with_its_front_and_pick() {
    let mut window = edited();
    window.click("Run");
    window.click("Least machine time");
    let before = window.session().document.content.to_saved();
    window.press(CTRL, Key::W);
    assert!(window.shows("Save the changes to Sign shop?"));
    window.click("Save");
    window.click("Save here");
    assert!(!window.session().is_open);
    window.click("Sign shop.ron");
    assert_eq!(
        (window.session().document.content.to_saved(), window.app().title.as_str()),
        (before, "Sign shop.ron – Tarpan")
    );
}

#[test]
fn a_file_that_changed_on_disk_is_not_overwritten_unasked() {
    let mut window = edited();
    window.press(CTRL, Key::S);
    window.click("Save here");
    std::fs::write(window.path("Sign shop.ron"), "someone else's").unwrap();
    window.type_keys("Trim\n");
    window.press(CTRL, Key::S);
    assert!(window.shows("The file has changed on disk") && window.session().document.is_dirty());
    assert_eq!(std::fs::read_to_string(window.path("Sign shop.ron")).unwrap(), "someone else's");
    window.click("Overwrite it");
    assert!(!window.session().document.is_dirty());
}

#[test]
fn a_save_that_fails_says_so_and_keeps_the_work() {
    let mut window = edited();
    window.send(Message::Chosen(Purpose::SaveAs(None), window.path("missing/plant.ron")));
    assert!(window.shows("The plant was not saved") && window.session().document.is_dirty());
}

#[test]
fn autosaved_work_is_offered_only_once_its_window_is_gone() {
    let mut window = edited();
    let app = window.harness.state_mut();
    app.recovery.write(&app.session.document, &mut app.tasks, None);
    window.settle();
    assert!(window.app().recovery.orphans().is_empty());
    let plant = window.plant().clone();
    let Window { harness, home } = window;
    drop(harness);
    let mut window = Window::at(home);
    window.click("Restore");
    assert!(*window.plant() == plant && window.session().document.is_dirty());
}

#[test]
fn a_workbook_with_two_mistakes_is_mended_from_the_messages() {
    let mut window = Window::new();
    let mut plant = sample("sign-shop");
    plant.table_mut(TableId::Orders).set(1, 1, "Baner");
    plant.table_mut(TableId::Times).set(0, 2, "four");
    write::workbook(&window.path("shop.xlsx"), &plant).unwrap();
    window.click("Open…");
    window.type_keys("shop.xlsx\n");
    window.click("\"four\" is not a duration");
    window.type_keys("4\n");
    window.click("There is no product called \"Baner\"");
    window.type_keys("Banner\n");
    assert_eq!(window.plant(), &sample("sign-shop"));
}

#[test]
fn one_table_is_imported_with_matched_columns_a_settled_date_and_one_undo() {
    let mut window = Window::with_sample(1);
    std::fs::write(window.path("today.csv"), "Order;Ware;Due\nN-1;banner;02/03/2027\n").unwrap();
    window.press(CTRL, Key::I);
    window.type_keys("today.csv\n");
    assert!(window.shows("Choose Product in the list under the column"));
    window.click("Column 2, Ware");
    window.click("Product");
    window.click("Day first");
    window.click("Import 1 row");
    assert_eq!(window.rows(TableId::Orders)[5], "N-1|Banner|||2027-03-02");
    window.press(CTRL, Key::Z);
    assert_eq!(window.plant(), &sample("sign-shop"));
}

#[test]
fn a_failed_open_changes_nothing() {
    let mut window = Window::with_sample(1);
    std::fs::write(window.path("broken.xlsx"), "PK nonsense").unwrap();
    window.send(Message::Chosen(Purpose::Open, window.path("broken.xlsx")));
    assert!(window.shows("This is not a readable workbook") && *window.plant() == sample("sign-shop"));
}

#[test]
fn a_panic_in_the_search_becomes_a_message() {
    let mut window = edited();
    let plant = window.plant().clone();
    window.harness.state_mut().start(Kind::Plan, |_| panic!("out of oats"));
    window.settle();
    assert!(window.shows("out of oats") && window.session().job.is_none() && *window.plant() == plant);
}

#[test]
fn discarded_work_is_deleted_and_the_next_is_offered() {
    let home = tempfile::TempDir::new().unwrap();
    let folder = home.path().join("recovery");
    std::fs::create_dir(&folder).unwrap();
    for name in ["one", "two"] {
        std::fs::write(folder.join(format!("{name}.ron")), "").unwrap();
        std::fs::write(folder.join(format!("{name}.txt")), name).unwrap();
    }
    let mut window = Window::at(home);
    window.click("Discard them");
    assert!(window.shows("Restore unsaved work?") && folder.read_dir().unwrap().count() == 2);
    window.click("Discard them");
    assert!(window.shows("Discarded.") && folder.read_dir().unwrap().count() == 0);
}

#[test]
fn the_browser_walks_folders_says_what_is_missing_and_asks_before_replacing() {
    let mut window = edited();
    std::fs::create_dir(window.path("plans")).unwrap();
    for name in ["plans/old.ron", "plans/.hidden.ron", "plans/photo.png"] {
        std::fs::write(window.path(name), "").unwrap();
    }
    window.press(CTRL, Key::O);
    window.type_keys("nothing.ron\n");
    assert!(window.shows("There is no") && !window.shows("old.ron"));
    window.type_keys("plans\n");
    assert!(window.shows("old.ron") && !window.shows("hidden") && !window.shows("photo"));
    window.click_all(&["Up one folder", "Cancel"]);

    window.press(CTRL, Key::S);
    window.type_keys("plans/old\n");
    assert!(window.shows("Replace what is there?"));
    window.click("Replace");
    assert_eq!(window.app().title, "old.ron – Tarpan");
}

#[test]
fn the_browser_drops_the_listing_of_a_folder_that_it_has_left() {
    let mut window = Window::new();
    let [slow, wanted] = ["slow", "wanted"].map(|name| window.path(name));
    std::fs::create_dir(&slow).unwrap();
    std::fs::create_dir(&wanted).unwrap();
    window.click("Open…");
    window.harness.state_mut().apply(FormEvent::Browse(slow).into());
    let late_answer = window.app().tasks.inbox.recv().unwrap();
    window.send(FormEvent::Browse(wanted.clone()).into());
    window.send(late_answer);
    assert!(matches!(&window.app().dialog, Some(Dialog::Browser(browser)) if browser.folder == wanted));
}

#[test]
fn stored_preferences_keep_their_spelling() {
    let text = r#"(recent:["a.ron"],folder:Some("plans"),effort:Quick,goal:LateOrders,paper:Letter,sections:[WallSheet],is_page_each:Some(true),separator:Tab,own_file_dialog:true,colour_by:Some(Family))"#;
    let preferences: crate::app::state::preferences::Preferences = ron::from_str(text).unwrap();
    assert_eq!(ron::to_string(&preferences).unwrap(), text);
    let of_the_second_release = text.replace("goal:LateOrders,", "");
    let older: crate::app::state::preferences::Preferences = ron::from_str(&of_the_second_release).unwrap();
    assert_eq!(ron::to_string(&older).unwrap(), text.replace("LateOrders", "Front"));
}
