//! What menus and shortcuts ask for.

use crate::app::edits::set_up;
use crate::app::shell::app::App;
use crate::app::state::command::{Command, ZOOM};
use crate::app::state::dialog::Dialog;
use crate::app::state::document::Direction;
use crate::app::state::files::{Leave, Purpose};
use crate::app::state::forms::add_job::AddJob;
use crate::app::state::forms::export::Export;
use crate::app::state::forms::naming::{Naming, Target};
use crate::app::state::message::Notice;
use crate::app::state::page::Page;
use crate::app::state::today::Paperwork;
use crate::plant::schema::Entity;

impl App {
    /// Does nothing if the command is not available now.
    pub(super) fn obey(&mut self, command: Command) {
        if !self.session.can(command) {
            return;
        }
        match command {
            Command::New => self.ask_to_leave(Leave::New),
            Command::Close => self.ask_to_leave(Leave::Close),
            Command::Quit => self.ask_to_leave(Leave::Quit),
            Command::Open | Command::OpenList => self.choose(Purpose::Open),
            Command::OpenFolder => self.choose(Purpose::OpenFolder),
            Command::UpdateJobs => self.choose(Purpose::UpdateJobs),
            Command::ImportTable => self.choose(Purpose::Import),
            Command::Save => self.save(None),
            Command::SaveAs => self.choose(Purpose::SaveAs(None)),
            Command::SaveWorkbook => self.choose(Purpose::Workbook),
            Command::SaveTables => self.choose(Purpose::Tables),
            Command::Export => {
                if let Some(form) = Export::new(&self.session) {
                    self.open_dialog(Dialog::Export(Box::new(form)));
                }
            }

            Command::Undo => self.step(Direction::Undo),
            Command::Redo => self.step(Direction::Redo),
            Command::AddJob => {
                if self.session.page != Page::Today {
                    self.session.page = Page::Plant;
                }
                self.open_dialog(Dialog::AddJob(Box::new(AddJob::new(&self.session.plant_in_editors()))));
            }
            Command::AddMachines => self.ask_for_names(Entity::Machine),
            Command::AddWorkers => self.ask_for_names(Entity::Worker),
            Command::SetUp => self.open_dialog(Dialog::SetUp(Box::new(set_up::again(self.session.plant_in_editors())))),
            Command::Find if self.session.page == Page::Schedule => self.pages.schedule.light.wants_search = true,
            Command::Find => {
                self.session.page = Page::Plant;
                self.pages.plant.wants_search = true;
            }

            Command::Show(page) => {
                if page != self.session.page {
                    self.session.editing = None;
                }
                self.session.page = page;
                self.pages.plant.take_focus();
            }
            Command::NextTable | Command::PreviousTable => {
                self.session.page = Page::Plant;
                self.pages.plant.turn(command == Command::NextTable, &self.session.document.content.plant);
            }
            Command::ZoomIn => self.ctx.set_zoom_factor(ZOOM.clamp(self.ctx.zoom_factor() + 0.1)),
            Command::ZoomOut => self.ctx.set_zoom_factor(ZOOM.clamp(self.ctx.zoom_factor() - 0.1)),
            Command::ZoomReset => self.ctx.set_zoom_factor(1.0),

            Command::Run | Command::RunAroundPins | Command::Promise | Command::Remedies
                if !self.is_up_to_date(command) => {}
            Command::Run => match self.session.scenario_in_editors() {
                Some(index) => self.show_comparison(index),
                None => self.run(None),
            },
            Command::RunAroundPins => self.run(self.session.document.content.result.clone()),
            Command::GoOn => self.go_on(),
            Command::Stop => {
                if let Some(job) = &self.session.job {
                    job.stop.request();
                }
            }
            Command::Advanced => self.open_dialog(Dialog::Advanced),
            Command::Publish => self.hand_out(Paperwork::Lists),
            Command::Promise => self.open_enquiry(),
            Command::Remedies => {
                (self.session.editing, self.session.page) = (None, Page::Advice);
                self.advise(self.pages.advice.margin);
            }
            Command::Help => self.open_dialog(Dialog::Help),
            Command::About => self.open_dialog(Dialog::About),
        }
    }

    fn ask_for_names(&mut self, entity: Entity) {
        self.session.page = Page::Plant;
        self.open_dialog(Dialog::Naming(Naming::new(Target::Add(entity), "")));
    }

    fn step(&mut self, direction: Direction) {
        let scenarios = self.session.document.content.scenarios.len();
        let name = self.session.document.step(direction).unwrap_or_default();
        // The editors must not slip into another scenario, or into the plant itself.
        let is_editing_scenario = self.session.editing.is_some() && self.session.page == Page::Plant;
        if is_editing_scenario && scenarios != self.session.document.content.scenarios.len() {
            self.edit_scenario(None);
        }
        self.notify(Notice::done(match direction {
            Direction::Undo => format!("Undid {name}."),
            Direction::Redo => format!("Redid {name}."),
        }));
    }
}
