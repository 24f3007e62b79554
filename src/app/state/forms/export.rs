//! What to export, and how.

use std::sync::Arc;

use jiff::civil::Date;

use crate::app::state::document::Shown;
use crate::app::state::files::{Made, Maker, Purpose};
use crate::app::state::preferences::Preferences;
use crate::app::state::session::Session;
use crate::chart::days::{Day, Period, days};
use crate::chart::gantt::Gantt;
use crate::export::pdf::pack::{self, Contents, Section};
use crate::export::pdf::page::Page;
use crate::export::pdf::{Booklet, slips};
use crate::export::table;
use crate::files::saved::Published;
use crate::today::consequences::Consequences;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Pdf,
    Csv,
    Workbook,
}

/// What is printed, whatever the days and the paper.
#[derive(Clone, PartialEq)]
pub(crate) struct Subject {
    pub shown: Shown,
    name: String,
    /// With this, it is the change slips against that schedule.
    pub slips_against: Option<Arc<Published>>,
}

impl Subject {
    pub fn lay_out(&self, contents: &Contents) -> Result<Booklet, String> {
        let (problem, schedule) = (&self.shown.outcome.problem, self.shown.schedule());
        match &self.slips_against {
            None => pack::lay_out(problem, schedule, &self.name, contents),
            Some(published) => {
                let changes = Consequences::of(problem, schedule, self.shown.promise(published)).slips;
                slips::lay_out(problem, schedule, &changes, &self.name, contents)
            }
        }
    }
}

/// The pages that a choice of contents comes to, or why there are none.
pub(crate) struct Preview {
    pub subject: Subject,
    pub contents: Contents,
    pub pages: Result<Vec<Page>, String>,
}

pub(crate) struct Export {
    pub subject: Subject,
    pub is_out_of_date: bool,
    /// The schedule has just become the one that the shop works to, with paper or without.
    pub is_handed_out: bool,
    pub format: Format,
    pub days: Vec<Day>,
    today: Date,
    pub period: Period,
    /// In place of the sections that the planner usually prints.
    pub own_sections: Option<Vec<Section>>,
    /// It may be of an earlier choice, while the next is being laid out.
    pub preview: Option<Preview>,
    pub is_laying_out: bool,
    /// The page in view, and whether it is as wide as the preview.
    pub page: usize,
    pub is_enlarged: bool,
}

impl Export {
    /// Of the schedule in view. `None` without one.
    pub fn new(session: &Session) -> Option<Self> {
        let content = &session.document.content;
        Some(Self { is_out_of_date: content.is_out_of_date(), ..Self::of(content.result.clone()?, session) })
    }

    /// With today chosen, or else the next day that has work.
    pub fn of(shown: Shown, session: &Session) -> Self {
        let (problem, plant) = (&shown.outcome.problem, &session.document.content.plant);
        let mut form = Self {
            is_out_of_date: false,
            is_handed_out: false,
            format: Format::Pdf,
            days: days(problem, shown.schedule(), &Gantt::new(problem, shown.schedule())),
            today: plant.clock().local(session.today.now(plant)).date(),
            period: Period::All,
            own_sections: None,
            preview: None,
            is_laying_out: false,
            page: 0,
            is_enlarged: false,
            subject: Subject { shown, name: session.document.name(), slips_against: None },
        };
        let first_day = [Period::Today, Period::Tomorrow].into_iter().find(|&period| !form.days_of(period).is_empty());
        form.period = first_day.filter(|_| form.is_dated()).unwrap_or(Period::All);
        form
    }

    /// The paper that the shop gets in the morning.
    pub fn for_handing_out(session: &Session) -> Option<Self> {
        let own_sections = Some(vec![Section::WallSheet, Section::WorkerLists]);
        Some(Self { own_sections, is_handed_out: true, ..Self::new(session)? })
    }

    /// `None` with nothing published.
    pub fn of_change_slips(session: &Session) -> Option<Self> {
        let mut form = Self::for_handing_out(session)?;
        form.subject.slips_against = Some(session.document.content.published.clone()?);
        Some(form)
    }

    pub fn is_dated(&self) -> bool {
        self.subject.shown.outcome.problem.clock.is_dated()
    }

    pub fn days_of(&self, period: Period) -> &[Day] {
        period.of(&self.days, self.today)
    }

    pub fn contents(&self, preferences: &Preferences) -> Contents {
        let days = self.days_of(self.period);
        let period =
            days.first().zip(days.last()).map_or(Period::All, |(first, last)| Period::Between(first.date, last.date));
        Contents { sections: self.sections(preferences).to_vec(), period, ..preferences.contents() }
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
        let what = if self.subject.slips_against.is_some() { "change slips" } else { "schedule" };
        Purpose::Export { what, extension, make: self.maker(preferences) }
    }

    fn maker(&self, preferences: &Preferences) -> Maker {
        let problem = self.subject.shown.outcome.problem.clone();
        let schedule = self.subject.shown.schedule().clone();
        match self.format {
            Format::Pdf => {
                let subject = self.subject.clone();
                let contents = self.contents(preferences);
                Arc::new(move || subject.lay_out(&contents)?.finish().map(Made::from))
            }
            Format::Csv => {
                let separator = preferences.separator;
                Arc::new(move || Ok(table::csv(&problem, &schedule, separator).into()))
            }
            Format::Workbook => Arc::new(move || table::workbook(&problem, &schedule).map(Made::from)),
        }
    }
}
