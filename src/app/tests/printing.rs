//! Choosing what to print, with the preview.

use super::window::Window;
use crate::app::state::dialog::Dialog;

impl Window {
    /// The heading of each page in the preview.
    fn previewed(&self) -> Vec<String> {
        let Some(Dialog::Export(form)) = &self.app().dialog else { panic!("no export is open") };
        let pages = form.preview.as_ref().unwrap().pages.as_ref().unwrap();
        assert!(self.shows(&crate::plant::names::counted(pages.len(), "page")) && self.shows("Preview of the page"));
        pages.iter().map(|page| page.texts()[0].to_owned()).collect()
    }

    fn days_in_preview(&self) -> Vec<String> {
        self.previewed()
            .into_iter()
            .filter_map(|title| Some(title.strip_prefix("Who is where: ")?.to_owned()))
            .collect()
    }
}

#[test]
fn today_is_printed_unless_other_days_are_chosen() {
    let mut window = Window::with_a_published_shop();
    window.let_it_be("2 07:00");
    window.click_all(&["Plan handed out", "Print again…", "Wall sheet: who is where"]);
    assert_eq!(window.days_in_preview(), ["Tuesday 2 March 2027"]);
    window.click("Tomorrow");
    assert_eq!(window.days_in_preview(), ["Wednesday 3 March 2027"]);
    window.click("This week");
    assert_eq!(window.days_in_preview().len(), 2);
    window.click("All");
    assert_eq!(window.days_in_preview().len(), 3);
}

#[test]
fn handing_out_offers_the_wall_sheet_and_the_lists() {
    let mut window = Window::with_a_published_shop();
    window.click("Schedule");
    window.expect(&["Handed out"]);
    window.click_all(&["Plan", "Hand out…"]);
    assert_eq!(window.previewed(), ["Who is where: Monday 1 March 2027", "Ana"]);
    window.click_all(&["A page each", "Next page"]);
    assert!(window.previewed()[1..3] == ["Ana", "Ben"] && window.shows("Page 2"));
    window.click_all(&["Wall sheet: who is where", "Work lists"]);
    window.expect(&["The chosen sections have nothing to print."]);
}
