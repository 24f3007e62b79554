//! What to export, and how.

use std::sync::Arc;

use crate::app::state::document::{Document, Shown};
use crate::app::state::files::{Made, Maker, Purpose};
use crate::app::state::preferences::Preferences;
use crate::chart::days::{Day, days};
use crate::chart::gantt::Gantt;
use crate::export::pdf::pack::{self, Contents, Section};
use crate::export::table;
use crate::plant::clock::Seconds;
use crate::plant::jobs::set_up::leaves_workers_out;
use crate::problem::Placement;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Pdf,
    Csv,
    Workbook,
}

/// Indices of the days to print.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct DayRange {
    pub first: usize,
    pub last: usize,
}

pub(crate) struct Export {
    pub shown: Shown,
    name: String,
    pub is_out_of_date: bool,
    pub format: Format,
    pub days: Vec<Day>,
    pub range: DayRange,
    /// In place of the sections that the planner usually prints.
    pub own_sections: Option<Vec<Section>>,
}

impl Export {
    /// `None` without a result.
    pub fn new(document: &Document) -> Option<Self> {
        let form = Self::of(document.content.result.clone()?, document.name(), 0);
        Some(Self { is_out_of_date: document.content.is_out_of_date(), ..form })
    }

    /// With the days from `now` on chosen.
    pub fn of(shown: Shown, name: String, now: Seconds) -> Self {
        let problem = &shown.outcome.problem;
        let days = days(problem, shown.schedule(), &Gantt::new(problem, shown.schedule()));
        let last = days.len().saturating_sub(1);
        let first = days.partition_point(|day| day.to <= now).min(last);
        Self {
            name,
            is_out_of_date: false,
            format: Format::Pdf,
            days,
            range: DayRange { first, last },
            own_sections: None,
            shown,
        }
    }

    /// The lists that are handed out in the morning: one day's, for each worker and each machine that has none.
    pub fn of_todays_lists(shown: Shown, name: String) -> Self {
        let placements = || shown.schedule().placements.iter();
        let mut sections = Vec::new();
        if placements().any(|placed| placed.pair.worker.is_some()) {
            sections.push(Section::WorkerLists);
        }
        let needs_tending =
            |placed: &Placement| placed.pair.machine.is_some() && placed.times.leaves > placed.times.start;
        let has_unmanned = placements().any(|placed| !placed.pair.worker.is_some() && needs_tending(placed));
        if sections.is_empty() || (has_unmanned && leaves_workers_out(&shown.outcome.problem.plant)) {
            sections.push(Section::MachineLists);
        }
        let form = Self::of(shown, name, 0);
        Self { range: DayRange { last: form.range.first, ..form.range }, own_sections: Some(sections), ..form }
    }

    pub fn sections<'a>(&'a self, preferences: &'a Preferences) -> &'a [Section] {
        self.own_sections.as_deref().unwrap_or(&preferences.sections)
    }

    pub fn purpose(&self, preferences: &Preferences) -> Purpose {
        let extension = match self.format {
            Format::Pdf => "pdf",
            Format::Csv => "csv",
            Format::Workbook => "xlsx",
        };
        Purpose::Export { what: "schedule", extension, make: self.maker(preferences) }
    }

    fn maker(&self, preferences: &Preferences) -> Maker {
        let problem = self.shown.outcome.problem.clone();
        let schedule = self.shown.schedule().clone();
        match self.format {
            Format::Pdf => {
                let name = self.name.clone();
                let ends = self.days.get(self.range.first).zip(self.days.get(self.range.last));
                let days = ends.map(|(first, last)| first.date..=last.date);
                let contents =
                    Contents { paper: preferences.paper, sections: self.sections(preferences).to_vec(), days };
                Arc::new(move || pack::print(&problem, &schedule, &name, &contents).map(Made::from))
            }
            Format::Csv => {
                let separator = preferences.separator;
                Arc::new(move || Ok(table::csv(&problem, &schedule, separator).into()))
            }
            Format::Workbook => Arc::new(move || table::workbook(&problem, &schedule).map(Made::from)),
        }
    }
}
