//! Making, comparing, adopting and discarding scenarios.

use crate::app::shell::app::App;
use crate::app::state::document::Shown;
use crate::app::state::message::Notice;
use crate::app::state::page::Page;
use crate::files::saved::Scenario;
use crate::plant::Plant;
use crate::whatif::changes::replay;

impl App {
    /// Shows it on the What if page, and returns its index.
    pub(super) fn add_scenario(&mut self, name: String, plant: Plant) -> usize {
        let index = self.session.document.content.scenarios.len();
        self.session.document.edit("new scenario", |content| {
            content.scenarios.push(Scenario { name, base: content.plant.clone(), plant });
        });
        self.session.page = Page::WhatIf;
        self.pages.what_if.selected = index;
        index
    }

    pub(super) fn new_scenario(&mut self) {
        let content = &self.session.document.content;
        let index = self.add_scenario(format!("Scenario {}", content.scenarios.len() + 1), content.plant.clone());
        self.edit_scenario(Some(index));
    }

    /// The comparison starts from the schedules behind the advice.
    pub(super) fn try_training(&mut self, index: usize) {
        let Some(advice) = self.pages.advice.advice() else { return };
        let Some(training) = advice.training.get(index) else { return };
        let lesson = &training.lesson;
        let plant = replay(&advice.baseline.problem.plant, &lesson.plant, &self.session.document.content.plant);
        let known = vec![advice.baseline.clone(), training.outcome.clone()];
        let index = self.add_scenario(format!("{} learns {}", lesson.worker, lesson.process), plant);
        self.compare(index, known);
    }

    pub(super) fn rename_scenario(&mut self, index: usize, name: String) {
        self.session.document.edit("renaming the scenario", |content| {
            if let Some(scenario) = content.scenarios.get_mut(index) {
                scenario.name = name;
            }
        });
    }

    pub(super) fn edit_scenario(&mut self, index: Option<usize>) {
        self.session.editing = index;
        self.session.page = if index.is_some() { Page::Plant } else { Page::WhatIf };
    }

    pub(super) fn show_comparison(&mut self, index: usize) {
        self.edit_scenario(None);
        self.pages.what_if.selected = index;
        self.compare(index, Vec::new());
    }

    pub(super) fn adopt(&mut self, index: usize) {
        let Some(scenario) = self.session.scenario(index) else { return };
        let comparison = self.pages.what_if.comparison(&scenario);
        self.session.document.edit("adopting the scenario", |content| {
            content.scenarios.remove(index);
            content.plant = scenario.plant;
            if let Some(comparison) = comparison {
                let [_, outcome] = &comparison.sides;
                let [_, pick] = comparison.picks;
                content.result = Some(Shown { pick, ..Shown::new(outcome.clone().with_reference()) });
            }
        });
        self.session.editing = None;
        self.notify(Notice::done(format!("\"{}\" is now part of the plant.", scenario.name)));
    }

    pub(super) fn discard_scenario(&mut self, index: usize) {
        self.session.editing = None;
        self.session.document.edit("discarding the scenario", |content| {
            content.scenarios.remove(index);
        });
    }
}
