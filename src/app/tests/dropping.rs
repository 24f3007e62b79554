use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::window::Window;
use crate::files::write;
use crate::fixtures::sample;
use crate::plant::schema::TableId;

#[derive(Debug)]
struct File(PathBuf);

impl egui::DroppedFile for File {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

impl Window {
    /// Checks what the window promises while the files hover, and lets go.
    #[track_caller]
    pub(super) fn drop_files(&mut self, names: &[&str], hint: &str) {
        let paths: Vec<PathBuf> = names.iter().map(|name| self.path(name)).collect();
        let hovering = |path: &PathBuf| egui::HoveredFile { path: Some(path.clone()), ..Default::default() };
        self.harness.input_mut().hovered_files = paths.iter().map(hovering).collect();
        self.settle();
        assert!(self.shows(hint));
        self.harness.input_mut().hovered_files.clear();
        self.harness.input_mut().dropped_files = paths.into_iter().map(|path| Arc::new(File(path)) as _).collect();
        self.settle();
        assert!(!self.shows("Drop to"));
    }
}

#[test]
fn a_workbook_a_folder_or_its_tables_open_as_a_plant() {
    let drops: [(&[&str], &str); 4] = [
        (&["shop.xlsx"], "Drop to open shop.xlsx"),
        (&["shop"], "Drop to open shop"),
        (&["shop/orders.csv"], "Drop to open all the tables in shop"),
        (&["shop/orders.csv", "shop/times.csv"], "Drop to open all the tables in shop"),
    ];
    for (names, hint) in drops {
        let mut window = Window::new();
        let plant = sample("sign-shop");
        write::workbook(&window.path("shop.xlsx"), &plant).unwrap();
        write::folder(&window.path("shop"), &plant).unwrap();
        window.drop_files(names, hint);
        assert_eq!(window.plant(), &plant);
    }
}

#[test]
fn one_table_goes_into_the_open_plant() {
    let mut window = Window::with_sample(1);
    std::fs::write(window.path("today.csv"), "Order,Product\nN-1,Banner\n").unwrap();
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write_row_matrix(0, 0, [["Order", "Product"], ["N-2", "Banner"]]).unwrap();
    book.add_worksheet();
    book.save(window.path("today.xlsx")).unwrap();
    for (name, hint) in [("today.csv", "Drop to import today.csv"), ("today.xlsx", "import it if it has one sheet")] {
        window.drop_files(&[name], hint);
        window.click("Import 1 row");
    }
    assert_eq!(window.rows(TableId::Orders)[5..], ["N-1|Banner", "N-2|Banner"]);
}

#[test]
fn a_dropped_plant_does_not_replace_unsaved_work_unasked() {
    let mut window = Window::with_sample(1);
    window.type_keys("Plot\n");
    let edited = window.plant().clone();
    write::workbook(&window.path("coupler.xlsx"), &sample("coupler")).unwrap();
    window.drop_files(&["coupler.xlsx"], "Drop to open coupler.xlsx");
    assert!(window.shows("Save the changes to Sign shop?") && *window.plant() == edited);
}

#[test]
fn a_drop_that_cannot_be_taken_says_why() {
    let mut window = Window::new();
    write::workbook(&window.path("shop.xlsx"), &sample("sign-shop")).unwrap();
    for names in [["shop.xlsx", "other.ron"], ["a/orders.csv", "b/times.csv"]] {
        window.drop_files(&names, "Drop one file at a time");
        assert!(window.shows("Nothing was opened. Drop one file at a time") && !window.session().is_open);
    }
    window.click("Open…");
    window.drop_files(&["shop.xlsx"], "Close the dialog");
    assert!(window.shows("Nothing was opened. Close the dialog") && !window.session().is_open);
}
