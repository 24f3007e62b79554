//! What differs from one desktop to the next.

use egui::{Key, Modifiers};

use super::window::Window;

#[test]
fn hints_name_the_keys_of_a_mac() {
    let mut window = Window::new();
    window.harness.ctx.set_os(egui::os::OperatingSystem::Mac);
    window.press(Modifiers::COMMAND, Key::N);
    window.expect(&["adding your machines (Cmd+M)"]);
    window.press(Modifiers::NONE, Key::F1);
    window.expect(&["Cmd+P", "Cmd+Enter, Cmd+D", "Option+Left"]);
    assert!(!window.shows("Ctrl") && !window.shows("Alt+"));
}

#[test]
fn dropping_is_invited_only_where_it_works() {
    for lacks_dropping in [false, true] {
        let mut window = Window::new();
        window.harness.state_mut().session.lacks_dropping = lacks_dropping;
        window.press(Modifiers::NONE, Key::F1);
        assert_eq!([window.shows("Drop your list"), window.shows("drop the new one")], [!lacks_dropping; 2]);
    }
}
