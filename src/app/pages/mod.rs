//! One folder for each page. A page keeps how it is being looked at, and sends messages for all else.

pub(crate) mod advice;
pub(crate) mod plant;
pub(crate) mod schedule;
pub(crate) mod today;
mod welcome;
pub(crate) mod what_if;

use std::sync::Arc;

use egui::Ui;

use crate::app::state::page::Page;
use crate::app::state::scene::Scene;
use crate::plant::finding::Findings;

/// All start afresh when another plant is opened.
#[derive(Default)]
pub(crate) struct Pages {
    pub plant: plant::PlantPage,
    pub schedule: schedule::SchedulePage,
    pub what_if: what_if::WhatIfPage,
    pub advice: advice::AdvicePage,
    pub today: today::TodayPage,
}

impl Pages {
    /// `findings` are about the plant in the editors.
    pub fn show(&mut self, ui: &mut Ui, findings: &Arc<Findings>, scene: &mut Scene) {
        if !scene.session.is_open {
            return welcome::show(ui, scene);
        }
        match scene.session.page {
            Page::Plant => self.plant.show(ui, findings, scene),
            Page::Schedule => self.schedule.show(ui, scene),
            Page::WhatIf => self.what_if.show(ui, scene),
            Page::Advice => self.advice.show(ui, scene),
            Page::Today => self.today.show(ui, scene),
        }
    }
}
