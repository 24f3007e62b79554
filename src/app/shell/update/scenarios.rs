//! Making, comparing, adopting and discarding scenarios.

use crate::app::shell::app::App;
use crate::app::state::document::Shown;
use crate::app::state::message::Notice;
use crate::app::state::page::Page;
use crate::files::saved::Scenario;
use crate::plant::Plant;
use crate::whatif::adviser::Case;
use crate::whatif::changes::replay;
use crate::whatif::compare::Comparison;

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

    pub(super) fn try_training(&mut self, index: usize) {
        if let Some(training) = self.pages.advice.advice().and_then(|advice| advice.training.get(index)) {
            self.try_advice(training.lesson.title(), training.case.clone());
        }
    }

    pub(super) fn try_remedy(&mut self, index: usize) {
        if let Some(remedy) = self.pages.advice.advice().and_then(|advice| advice.remedies.get(index)) {
            self.try_advice(remedy.attempt.action.clone(), remedy.attempt.case.clone());
        }
    }

    /// The scenario shows the two schedules behind the advice. If the plant has changed since, a comparison starts from them.
    fn try_advice(&mut self, name: String, variant: Case) {
        let Some(advice) = self.pages.advice.advice() else { return };
        let (baseline, comparison) = (advice.baseline.clone(), Comparison::of_advice(advice, &variant));
        let content = &self.session.document.content;
        let is_current = baseline.problem.plant == content.plant;
        let plant = replay(&baseline.problem.plant, &variant.problem.plant, &content.plant);
        let index = match content.scenarios.iter().position(|known| known.base == content.plant && known.plant == plant)
        {
            Some(index) => index,
            None => self.add_scenario(name, plant),
        };
        (self.session.page, self.pages.what_if.selected) = (Page::WhatIf, index);
        if is_current {
            self.pages.what_if.remember(comparison);
        } else {
            self.compare(index, vec![baseline.outcome(), variant.outcome()]);
        }
    }

    pub(super) fn take_advised_schedule(&mut self) {
        let Some(outcome) = self.pages.advice.advice().map(|advice| advice.baseline.outcome()) else { return };
        let shown = Shown::new(outcome.with_reference());
        self.session.document.edit("taking the advised schedule", |content| content.result = Some(shown));
        self.session.page = Page::Schedule;
        self.tidy_shown();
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
        let has_schedule = comparison.is_some();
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
        if has_schedule {
            self.tidy_shown();
        }
        self.notify(Notice::done(format!("\"{}\" is now part of the plant.", scenario.name)));
    }

    pub(super) fn discard_scenario(&mut self, index: usize) {
        self.session.editing = None;
        self.session.document.edit("discarding the scenario", |content| {
            content.scenarios.remove(index);
        });
    }
}
