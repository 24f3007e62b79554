//! The one place where messages change the app.

use std::sync::Arc;

use crate::app::App;
use crate::app::dialogs::Dialog;
use crate::app::dialogs::add_job::AddJob;
use crate::app::dialogs::export::Export;
use crate::app::dialogs::naming::{Naming, Target};
use crate::app::dialogs::set_up::SetUp;
use crate::app::state::command::{Command, Page};
use crate::app::state::document::Shown;
use crate::app::state::message::{Leave, Message};
use crate::app::work::files::Purpose;
use crate::app::work::searches::Kind;
use crate::files::saved::Scenario;
use crate::plant::Plant;
use crate::plant::names::same;
use crate::plant::schema::{Entity, TableId, col};
use crate::whatif::changes::replay;

impl App {
    pub(crate) fn apply(&mut self, message: Message) {
        match message {
            Message::Command(command) if self.can(command) => self.obey(command),
            Message::Command(_) => {}
            Message::Dialog(dialog) => self.waiting_dialogs.push_back(*dialog),
            Message::Notice(notice) => self.notice = Some(notice),

            Message::Edit(name, plant) => self.edit(self.scenario_in_editors(), &name, *plant),
            Message::EditPlant(scenario, name, plant) => self.edit(scenario, &name, *plant),
            Message::Renamed(..) | Message::Renumbered(..) if self.scenario_in_editors().is_some() => {}
            Message::Renamed(entity, old, new) => self.carry_rename(entity, &old, &new),
            Message::Renumbered(product, steps) => self.carry_renumbering(&product, &steps),
            Message::GoTo(place) => {
                self.page = Page::Plant;
                self.editor.go_to(place);
            }
            Message::AddMissing(entity, name) => self.add_missing(entity, &name),
            Message::CorrectName(place, slip, meant) => {
                self.page = Page::Plant;
                let mut plant = self.plant_in_editors().clone();
                plant.correct_name(place, &slip, &meant);
                self.apply(Message::edit(format!("correcting {slip}"), plant));
            }
            Message::Checked(plant, compiled) => self.checks.store(*plant, compiled),

            Message::Pick(pick) => self.pick(pick),
            Message::Adjust(name, adjusted) => {
                self.notice = None;
                self.document.edit(&name, |content| {
                    content.result.iter_mut().for_each(|shown| shown.adjusted.clone_from(&adjusted))
                });
            }

            Message::NewScenario(name, plant, known) => {
                let (base, index) = (self.document.content.plant.clone(), self.document.content.scenarios.len());
                self.document
                    .edit("new scenario", |content| content.scenarios.push(Scenario { name, base, plant: *plant }));
                (self.page, self.whatif.selected) = (Page::WhatIf, index);
                if !known.is_empty() {
                    self.compare(index, known);
                }
            }
            Message::RenameScenario(index, name) => {
                self.document.edit("renaming the scenario", |content| {
                    content.scenarios.get_mut(index).into_iter().for_each(|s| s.name.clone_from(&name))
                });
            }
            Message::EditScenario(index) => {
                (self.editing, self.page) = (index, if index.is_some() { Page::Plant } else { Page::WhatIf })
            }
            Message::Compare(index) => {
                (self.page, self.editing, self.whatif.selected) = (Page::WhatIf, None, index);
                self.compare(index, Vec::new());
            }
            Message::Adopt(index) => self.adopt(index),
            Message::Discard(index) => {
                self.editing = None;
                self.document.edit("discarding the scenario", |content| _ = content.scenarios.remove(index));
            }
            Message::Advise(margin) => self.advise(margin),
            Message::Replan(report) => self.replan(report),
            Message::StartNextDay(plant) => {
                self.document
                    .edit("starting the next day", |content| (content.plant, content.published) = (*plant, None));
                self.replanner = Default::default();
                self.apply(Message::done("The plan now starts on the next day. Press Run to plan it."));
            }
            Message::Job(id, event) => self.on_job(id, event),

            Message::Leave(leave) if self.is_open && self.document.is_dirty() => {
                self.dialog = Some(Dialog::Unsaved(leave))
            }
            Message::Leave(leave) | Message::LeaveNow(leave) => self.leave(leave),
            Message::SaveThen(then) => self.save(then),
            Message::Choose(purpose) => self.choose(purpose),
            Message::ChooseHere(purpose) => self.choose_here(purpose),
            Message::Chosen(purpose, path) => self.on_chosen(purpose, path),
            // What was edited while the file was being read has not been given up yet.
            Message::Opened(opened) => match opened
                .source
                .clone()
                .filter(|_| self.given_up.take().is_some_and(|content| content != self.document.content))
            {
                Some(path) => self.apply(Message::Leave(Leave::Open(path, Default::default()))),
                None => self.take_up(*opened),
            },
            Message::Saved(opening, content, file, then) if opening == self.openings => {
                self.on_saved(*content, file, then)
            }
            Message::Saved(_, _, file, _) => self.apply(Message::done(format!("Saved {}", file.path.display()))),
            Message::Restore(copy) => self.restore(copy),
        }
    }

    pub(crate) fn can(&self, command: Command) -> bool {
        use Command::*;
        let has_result = self.document.content.result.is_some();
        match command {
            New | Open | OpenList | OpenFolder | Quit | ZoomIn | ZoomOut | ZoomReset | Help | About => true,
            _ if !self.is_open => false,
            Undo | Redo => self.document.next_step(command == Redo).is_some(),
            Export | Publish => has_result,
            SetUp => self.plant_in_editors().has_job_list(),
            Run => self.job.is_none(),
            RunAroundPins => self.job.is_none() && has_result,
            Stop => self.job.is_some(),
            _ => true,
        }
    }

    fn obey(&mut self, command: Command) {
        let zoom = self.ctx.zoom_factor();
        match command {
            Command::New => self.apply(Message::Leave(Leave::New)),
            Command::Close => self.apply(Message::Leave(Leave::Close)),
            Command::Quit => self.apply(Message::Leave(Leave::Quit)),
            Command::Open | Command::OpenList => self.choose(Purpose::Open),
            Command::UpdateJobs => self.choose(Purpose::UpdateJobs),
            Command::AddJob => {
                self.page = Page::Plant;
                self.dialog = Some(Dialog::AddJob(Box::new(AddJob::new(self.plant_in_editors()))));
            }
            Command::SetUp => {
                self.dialog = Some(Dialog::SetUp(Box::new(SetUp::again(self.plant_in_editors().clone()))))
            }
            Command::OpenFolder => self.choose(Purpose::OpenFolder),
            Command::ImportTable => self.choose(Purpose::Import),
            Command::Save => self.save(None),
            Command::SaveAs => self.choose(Purpose::SaveAs(None)),
            Command::SaveWorkbook => self.choose(Purpose::Workbook),
            Command::SaveTables => self.choose(Purpose::Tables),
            Command::Export => self.dialog = Export::new(&self.document).map(Dialog::Export),
            Command::Undo | Command::Redo => {
                let scenarios = self.document.content.scenarios.len();
                let name = self.document.step(command == Command::Redo).unwrap_or_default();
                // The editors must not slip into another scenario, or into the plant itself.
                if self.editing.is_some()
                    && self.page == Page::Plant
                    && scenarios != self.document.content.scenarios.len()
                {
                    self.apply(Message::EditScenario(None));
                }
                self.apply(Message::done(format!(
                    "{} {name}.",
                    if command == Command::Undo { "Undid" } else { "Redid" }
                )));
            }
            Command::Find if self.page == Page::Schedule => self.timeline.wants_search = true,
            Command::Find => (self.page, self.editor.wants_search) = (Page::Plant, true),
            Command::AddMachines | Command::AddWorkers => {
                let entity = if command == Command::AddMachines { Entity::Machine } else { Entity::Worker };
                (self.page, self.dialog) = (Page::Plant, Some(Dialog::Naming(Naming::new(Target::Add(entity), ""))));
            }
            Command::Show(page) => {
                (self.page, self.editing) = (page, self.editing.filter(|_| page == self.page));
                self.editor.take_focus();
            }
            Command::NextTable | Command::PreviousTable => {
                self.page = Page::Plant;
                self.editor.turn(command == Command::NextTable, self.document.content.plant.clone());
            }
            Command::ZoomIn => self.ctx.set_zoom_factor((zoom + 0.1).min(2.0)),
            Command::ZoomOut => self.ctx.set_zoom_factor((zoom - 0.1).max(0.6)),
            Command::ZoomReset => self.ctx.set_zoom_factor(1.0),
            Command::Run => match self.scenario_in_editors() {
                Some(index) => self.apply(Message::Compare(index)),
                None => self.run(false),
            },
            Command::RunAroundPins => self.run(true),
            Command::Stop => self.job.iter().for_each(|job| job.stop.request()),
            Command::Advanced => self.dialog = Some(Dialog::Advanced),
            Command::Publish => self.publish(),
            Command::Help => self.dialog = Some(Dialog::Help),
            Command::About => self.dialog = Some(Dialog::About),
        }
    }

    pub(crate) fn scenario_in_editors(&self) -> Option<usize> {
        self.editing.filter(|&index| self.page == Page::Plant && index < self.document.content.scenarios.len())
    }

    pub(crate) fn plant_in_editors(&self) -> &Plant {
        let content = &self.document.content;
        self.scenario_in_editors().map_or(&content.plant, |index| &content.scenarios[index].plant)
    }

    fn edit(&mut self, scenario: Option<usize>, name: &str, plant: Plant) {
        self.notice = None;
        self.document.edit(name, |content| match scenario {
            Some(index) => {
                content.scenarios.get_mut(index).into_iter().for_each(|scenario| scenario.plant = plant.clone())
            }
            None => content.plant = plant,
        });
    }

    fn add_missing(&mut self, entity: Entity, name: &str) {
        self.page = Page::Plant;
        let mut plant = self.plant_in_editors().clone();
        match plant.add_missing(entity, name) {
            Ok(place) => {
                self.apply(Message::edit(format!("adding {name}"), plant));
                place.into_iter().for_each(|place| self.editor.go_to(place));
                self.apply(Message::done(format!("Added the {} {name}.", entity.word())));
            }
            Err(reason) => self.apply(Message::refused(reason)),
        }
    }

    /// Scenarios and the published schedule follow the plant by name, so they must learn a new one.
    fn carry_rename(&mut self, entity: Entity, old: &str, new: &str) {
        let content = &mut self.document.content;
        // A scenario that has the new name for something else keeps the old one.
        content
            .scenarios
            .iter_mut()
            .flat_map(|s| [&mut s.base, &mut s.plant])
            .for_each(|plant| _ = plant.rename(entity, old, new));
        let Some(published) = content.published.as_mut().map(Arc::make_mut) else { return };
        _ = published.plant.rename(entity, old, new);
        for record in &mut published.records {
            let name = match entity {
                Entity::Order => Some(&mut record.order),
                Entity::Machine => record.machine.as_mut(),
                Entity::Worker => record.worker.as_mut(),
                _ => None,
            };
            name.into_iter().filter(|name| *name == old).for_each(|name| *name = new.trim().into());
        }
    }

    fn carry_renumbering(&mut self, product: &str, steps: &[(u32, u32)]) {
        let Some(published) = self.document.content.published.as_mut().map(Arc::make_mut) else { return };
        let orders =
            published.plant.table(TableId::Orders).rows().filter(|row| same(&row[col::orders::PRODUCT], product));
        let orders: Vec<_> = orders.map(|row| row[col::orders::ORDER].clone()).collect();
        for record in published.records.iter_mut().filter(|record| orders.contains(&record.order)) {
            record.step = steps.iter().find(|(old, _)| *old == record.step).map_or(record.step, |(_, new)| *new);
        }
        published.plant.renumber_steps(product, steps);
    }

    /// A scenario means "the plant, with these changes", so it takes in what has since been done to the plant.
    pub(crate) fn rebase_scenarios(&mut self) {
        let content = &mut self.document.content;
        for scenario in content.scenarios.iter_mut().filter(|scenario| scenario.base != content.plant) {
            (scenario.plant, scenario.base) =
                (replay(&scenario.base, &scenario.plant, &content.plant), content.plant.clone());
        }
    }

    fn pick(&mut self, pick: usize) {
        let Some(old) = self.document.content.result.clone().filter(|shown| pick < shown.outcome.front.len()) else {
            return;
        };
        let shown = Some(Shown { pick, adjusted: None, ..old.clone() });
        match old.adjusted {
            Some(_) => self.document.edit("picking another schedule", |content| content.result = shown),
            None => self.document.content.result = shown,
        }
    }

    fn adopt(&mut self, index: usize) {
        let Some(scenario) = self.document.content.scenarios.get(index).cloned() else { return };
        let compared = self.whatif.comparison(&scenario);
        let result =
            compared.map(|found| Shown { pick: found.picks[1], ..Shown::new(found.sides[1].clone().with_reference()) });
        self.document.edit("adopting the scenario", |content| {
            content.plant = content.scenarios.remove(index).plant;
            content.result = result.or(content.result.take());
        });
        self.editing = None;
        self.apply(Message::done(format!("\"{}\" is now part of the plant.", scenario.name)));
    }

    fn publish(&mut self) {
        let Some(shown) = self.document.content.result.clone() else { return };
        if self.job.as_ref().is_some_and(|job| job.kind == Kind::Replan) {
            return self.apply(Message::refused("The replan is still running. Stop it first, or let it finish."));
        }
        let published = Arc::new(shown.outcome.publish(shown.schedule()));
        self.document.edit("publishing", |content| content.published = Some(published));
        self.replanner.forget_reports();
        self.apply(Message::done("Published. If the day goes differently, Replan repairs this schedule."));
    }
}
