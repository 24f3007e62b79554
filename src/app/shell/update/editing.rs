//! Edits of the plant, or of a scenario's plant.

use crate::app::edits::edited::Edited;
use crate::app::edits::{import, plant, table};
use crate::app::shell::app::App;
use crate::app::state::dialog::Dialog;
use crate::app::state::edit::{PlantEdit, TableEdit};
use crate::app::state::message::Notice;
use crate::app::state::page::Page;
use crate::app::state::sheet::Block;
use crate::files::delimited::clipboard_block;
use crate::files::saved::Scenario;
use crate::plant::finding::Place;

impl App {
    /// Makes an edit of one scenario, or else of the plant itself, as one undo step.
    pub fn commit(&mut self, scenario: Option<usize>, edited: Edited) {
        match scenario {
            None => self.session.document.edit(&edited.name, |content| {
                if let Some(relabelling) = &edited.relabelling {
                    relabelling.carry_into(content);
                }
                content.plant = edited.plant;
            }),
            Some(index) => {
                if let Some(current) = self.session.scenario(index)
                    && current.plant != edited.plant
                {
                    let scenario = Scenario { plant: edited.plant, ..current };
                    self.session.document.edit(&edited.name, |content| content.scenarios[index] = scenario);
                }
            }
        }
        self.session.notice = edited.notice.map(Notice::done);
        if let Some(place) = edited.go_to {
            self.go_to(place);
        }
    }

    /// Commits an edit of the plant in the editors, or says why there is none.
    fn commit_or_refuse(&mut self, result: Result<Edited, String>) {
        match result {
            Ok(edited) => self.commit(self.session.scenario_in_editors(), edited),
            Err(reason) => self.notify(Notice::refused(reason)),
        }
    }

    pub(super) fn edit_table(&mut self, edit: TableEdit) {
        if let Some(sheet) = self.pages.plant.sheet() {
            self.commit_or_refuse(table::apply(sheet, edit));
        }
    }

    pub(super) fn edit_plant(&mut self, edit: PlantEdit) {
        self.session.page = Page::Plant;
        self.commit_or_refuse(plant::apply(&self.session.plant_in_editors(), edit));
    }

    /// A block that brings its own header goes to the import dialog, which matches its columns.
    pub(super) fn paste(&mut self, block: Block, text: &str) {
        let Some(id) = self.pages.plant.sheet().map(|sheet| sheet.source.id) else { return };
        let texts = clipboard_block(text);
        if import::has_header(id, &texts) {
            match import::from_clipboard(id, text) {
                Ok(form) => self.queue_dialog(Dialog::Import(Box::new(form))),
                Err(lines) => self.notify(Notice::refused(lines.concat())),
            }
        } else if !texts.is_empty() {
            self.edit_table(TableEdit::Fill { block, texts });
        }
    }

    pub(super) fn go_to(&mut self, place: Place) {
        self.session.page = Page::Plant;
        self.pages.plant.go_to(place);
    }
}
