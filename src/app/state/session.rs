//! The part of the app that views may read, and that only messages change.

use std::time::Duration;

use super::command::Command;
use super::company::Company;
use super::document::{Direction, Document};
use super::job::{Job, Trace};
use super::message::Notice;
use super::page::Page;
use super::preferences::Preferences;
use super::scenarios::CurrentScenarios;
use super::today::Today;
use crate::files::saved::Scenario;
use crate::plant::Plant;
use crate::search::Settings;

#[derive(Default)]
pub(crate) struct Session {
    pub preferences: Preferences,
    pub advanced: Settings,
    pub document: Document,
    pub company: Company,
    /// Refreshed before each frame that shows one.
    pub scenarios: CurrentScenarios,
    /// Otherwise the welcome screen shows.
    pub is_open: bool,
    /// Files cannot be dropped on the window on this desktop, so nothing should invite it.
    pub lacks_dropping: bool,
    pub page: Page,
    pub today: Today,
    /// The scenario that the editors show in place of the plant.
    pub editing: Option<usize>,
    pub notice: Option<Notice>,
    pub job: Option<Job>,
    /// The last few runs, oldest first.
    pub traces: Vec<Trace>,
}

impl Session {
    pub fn can(&self, command: Command) -> bool {
        use Command::*;
        let has_result = self.document.content.result.is_some();
        match command {
            New | Open | OpenList | OpenFolder | Quit | ZoomIn | ZoomOut | ZoomReset | Help | About => true,
            _ if !self.is_open => false,
            Undo => self.document.next_step(Direction::Undo).is_some(),
            Redo => self.document.next_step(Direction::Redo).is_some(),
            Export | Publish => has_result,
            SetUp => self.plant_in_editors().has_job_list(),
            Run | Promise | Remedies => self.job.is_none(),
            RunAroundPins | GoOn => self.job.is_none() && has_result,
            Stop => self.job.is_some(),
            _ => true,
        }
    }

    pub fn has_unsaved_work(&self) -> bool {
        self.is_open && self.document.is_dirty()
    }

    pub fn scenario_in_editors(&self) -> Option<usize> {
        self.editing.filter(|&index| self.page == Page::Plant && index < self.document.content.scenarios.len())
    }

    pub fn plant_in_editors(&self) -> Plant {
        match self.scenario_in_editors().and_then(|index| self.scenario(index)) {
            Some(scenario) => scenario.plant,
            None => self.document.content.plant.clone(),
        }
    }

    /// With its changes made to the plant as it is now.
    pub fn scenario(&self, index: usize) -> Option<Scenario> {
        self.scenarios.get(&self.document.content, index)
    }

    /// The paper's algorithms run by iterations, and so does `iwho-plus` if asked to.
    pub fn search_settings(&self) -> Settings {
        let time = Duration::from_secs(self.preferences.effort.seconds());
        Settings {
            time: self.advanced.is_by_clock().then_some(time),
            goal: self.preferences.goal,
            ..self.advanced.clone()
        }
    }
}
