//! What differs from one desktop to the next.

use egui::{Event, ImeEvent, Key, Modifiers};

use super::window::Window;
use crate::plant::schema::TableId;

impl Window {
    /// One frame for each draft, and then the word. Fails if the input method is turned off or interrupted.
    #[track_caller]
    fn compose(&mut self, drafts: &[&str], word: Option<&str>) {
        let draft = |text: &str| Event::Ime(ImeEvent::Preedit { text: text.to_owned(), active_range_chars: None });
        for text in drafts {
            self.harness.input_mut().events.push(draft(text));
            self.harness.step();
            assert!(self.harness.output().platform_output.ime.is_some_and(|ime| !ime.should_interrupt_composition));
        }
        self.harness.input_mut().events.push(draft(""));
        self.harness.input_mut().events.extend(word.map(|word| Event::Ime(ImeEvent::Commit(word.to_owned()))));
        self.settle();
    }
}

#[test]
fn an_input_method_starts_the_typing_in_a_cell() {
    let mut window = Window::new();
    window.press(Modifiers::COMMAND, Key::N);
    window.press(Modifiers::COMMAND, Key::M);
    window.type_keys("Saw\n");
    let invited = window.harness.output().platform_output.ime.unwrap();
    assert!(invited.rect.contains(window.app().pages.plant.cell_on_screen(0, 0)));

    window.compose(&["q", "qie", "qie ge"], Some("切割"));
    window.type_keys("\n");
    // Some input methods show their drafts themselves.
    window.compose(&[], Some("溶接"));
    window.type_keys("\n");
    assert_eq!(window.rows(TableId::Equipment), ["切割", "溶接"]);

    window.press(Modifiers::NONE, Key::ArrowUp);
    window.compose(&["x"], None);
    window.type_keys("\t");
    assert_eq!(window.rows(TableId::Equipment), ["切割", "溶接"]);
    assert!(window.harness.output().platform_output.ime.is_none(), "a tick takes no text");
}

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
