use egui::{Key, Modifiers};

use super::window::Window;
use crate::app::state::document::Direction;
use crate::fixtures::sample;
use crate::plant::Plant;
use crate::plant::schema::{TableId, col};

const CTRL: Modifiers = Modifiers::COMMAND;

/// The sign shop, with a scenario in which its third order is for 2 pieces.
fn with_scenario() -> Window {
    let mut window = Window::with_sample(1);
    window.click_all(&["What if", "Anything else, in the tables", "Orders"]);
    type_quantity(&mut window, 2, "2");
    window.click("Done");
    window
}

fn type_quantity(window: &mut Window, row: usize, quantity: &str) {
    window.click_cell(row, col::orders::QUANTITY);
    window.type_keys(&format!("{quantity}\n"));
}

fn sign_shop_with(quantities: &[(usize, &str)]) -> Plant {
    let mut plant = sample("sign-shop");
    for &(row, quantity) in quantities {
        plant.table_mut(TableId::Orders).set(row, col::orders::QUANTITY, quantity);
    }
    plant
}

fn scenario(window: &Window) -> Plant {
    window.session().scenario(0).unwrap().plant
}

#[test]
fn a_scenario_follows_the_plant_without_an_edit_of_its_own_and_undo_restores_it() {
    let mut window = with_scenario();
    let before = window.session().document.content.clone();
    window.click("Plant");
    type_quantity(&mut window, 0, "77");
    window.press(CTRL, Key::S);
    window.click_all(&["Save here", "What if"]);
    assert_eq!(scenario(&window), sign_shop_with(&[(0, "77"), (2, "2")]));
    assert!(window.shows("S-3: Quantity is 2, not 12") && !window.shows("S-1: Quantity"));
    assert!(!window.session().document.is_dirty());

    window.press(CTRL, Key::Z);
    assert!(window.session().document.content == before);
    assert_eq!(scenario(&window), sign_shop_with(&[(2, "2")]));
    assert_eq!(window.session().document.next_step(Direction::Redo), Some("editing Quantity"));
}

#[test]
fn a_scenario_that_has_followed_the_plant_is_edited_and_adopted_as_it_is_shown() {
    let mut window = with_scenario();
    window.click("Plant");
    type_quantity(&mut window, 0, "77");
    let before = window.session().document.content.clone();
    window.click_all(&["What if", "Edit its tables"]);
    type_quantity(&mut window, 1, "55");
    window.click_all(&["Done", "Adopt"]);
    assert_eq!(*window.plant(), sign_shop_with(&[(0, "77"), (1, "55"), (2, "2")]));
    window.press(CTRL, Key::Z);
    window.press(CTRL, Key::Z);
    assert!(window.session().document.content == before);
}

#[test]
fn teaching_a_skill_opens_on_a_worker_who_lacks_one() {
    let mut window = Window::with_sample(1);
    let mut plant = window.plant().clone();
    plant.set_skill("Operator", "Mount", "10");
    window.set_plant(plant);
    window.click_all(&["What if", "Teach a skill…"]);
    assert!(!window.shows("There is nothing to choose here"));
    window.click("Apply");
    assert!(window.shows("Fitter learns Print, 6.6 min"));
}
