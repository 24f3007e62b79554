//! What time it is for the planner, and what the Today page shows.

use std::sync::Arc;

use jiff::Zoned;
use jiff::civil::Date;

use super::document::{Content, Shown};
use super::forms::event::Event;
use super::message::Message;
use crate::files::saved::Published;
use crate::outcome::Outcome;
use crate::plant::Plant;
use crate::plant::clock::{Clock, Seconds};
use crate::plant::finding::Findings;
use crate::plant::progress::Entry;
use crate::today::checklist::{Checklist, STANDS};
use crate::today::published::{as_handed_out, events};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum View {
    #[default]
    Checklist,
    NewPlan,
    HandedOut,
    History,
}

/// What is printed when a plan is handed out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Paperwork {
    Slips,
    Lists,
    None,
}

pub(crate) enum TodayEvent {
    Show(View),
    /// On the plant's clock. `None` goes back to the computer's.
    SetTime(Option<Seconds>),
    /// An answer to a line of this checklist.
    Record(Arc<Checklist>, Vec<Entry>),
    Report(Event),
    UpdatePlan,
    /// Records the checklist as it is filled in, and then does what had to wait for that.
    RecordAll(Box<Message>),
    HandOut(Paperwork),
    /// Adds an order for the pieces by which this one is short.
    Remake {
        order: crate::plant::Text,
        pieces: rust_decimal::Decimal,
    },
    /// Brings back the order in this row of the history.
    Reopen(usize),
    /// What has been worked out in the background, or the text of a panic there.
    WorkedOut(Result<Box<Standing>, String>),
}

impl From<TodayEvent> for Message {
    fn from(event: TodayEvent) -> Self {
        Self::Today(event)
    }
}

/// A time that the planner has set. It lapses with the computer's day, so that it cannot go stale.
struct ByHand {
    clock: Clock,
    time: Seconds,
    set_on: Date,
}

/// The checklist and the events, with what they were worked out from.
pub(crate) struct Standing {
    plant: Plant,
    published: Arc<Published>,
    now: Seconds,
    pub checklist: Result<Arc<Checklist>, Findings>,
    /// If that is so recent that a search may start from it.
    pub at_last_update: Option<Arc<Checklist>>,
    pub events: Vec<String>,
    /// Only once it has been asked for.
    handed_out: Option<Result<Shown, String>>,
}

impl Standing {
    fn is_of(&self, content: &Content) -> bool {
        self.plant == content.plant && self.has_the_plan_of(content)
    }

    /// The one that was handed out, whatever has been edited since.
    fn has_the_plan_of(&self, content: &Content) -> bool {
        content.published.as_ref().is_some_and(|own| Arc::ptr_eq(own, &self.published))
    }
}

fn to_show(published: &Published) -> Result<Shown, String> {
    let (problem, schedule) = as_handed_out(published)?;
    problem.prepare_for_showing();
    Ok(Shown::new(Outcome::of(problem, schedule)))
}

#[derive(Default)]
pub(crate) struct Today {
    pub view: View,
    /// The computer's clock, as of this frame.
    pub computer: Zoned,
    /// A sample keeps to its own dates, even when today is one of them.
    pub is_sample: bool,
    by_hand: Option<ByHand>,
    standing: Option<Standing>,
}

impl Today {
    pub fn at(computer: Zoned) -> Self {
        Self { computer, ..Self::default() }
    }

    /// What the computer's clock says, if the plant follows it.
    pub fn by_the_clock(&self, plant: &Plant) -> Option<Seconds> {
        plant.present(&self.computer).filter(|_| !self.is_sample)
    }

    /// As the planner has set it, which may be earlier than can be used.
    pub fn by_hand(&self, plant: &Plant) -> Option<Seconds> {
        let set = self.by_hand.as_ref().filter(|set| set.set_on == self.computer.date())?;
        Some(set.time + plant.clock().shift_from(&set.clock))
    }

    /// On the plant's clock, and never before its Now.
    pub fn now(&self, plant: &Plant) -> Seconds {
        self.by_hand(plant).or_else(|| self.by_the_clock(plant)).unwrap_or(0).max(0)
    }

    pub fn set_time(&mut self, plant: &Plant, time: Option<Seconds>) {
        self.by_hand = time.map(|time| ByHand { clock: plant.clock(), time, set_on: self.computer.date() });
    }

    /// Whether the checklist is that of the plant as it is, if perhaps as of a moment ago.
    pub fn fits(&self, content: &Content) -> bool {
        content.published.is_none() || self.standing.as_ref().is_some_and(|standing| standing.is_of(content))
    }

    /// What it takes to bring the page up to date, to be done on any thread. `None` if it is.
    pub fn work_to_do(&mut self, content: &Content) -> Option<impl FnOnce() -> Standing + Send + use<>> {
        self.standing.take_if(|standing| !standing.has_the_plan_of(content));
        let (plant, published) = (content.plant.clone(), content.published.clone()?);
        let (now, wants_chart) = (self.now(&plant), self.view == View::HandedOut);
        let old = self.standing.as_ref();
        let of_this_plant = old.filter(|old| old.plant == plant);
        let current = of_this_plant.filter(|old| old.now == now);
        if current.is_some_and(|old| old.handed_out.is_some() || !wants_chart) {
            return None;
        }
        let (checklist, known_events) =
            (current.map(|old| old.checklist.clone()), of_this_plant.map(|old| old.events.clone()));
        let (earlier, chart) =
            (old.and_then(|old| old.checklist.clone().ok()), old.and_then(|old| old.handed_out.clone()));
        Some(move || Standing {
            checklist: checklist.unwrap_or_else(|| match &earlier {
                Some(earlier) => Checklist::after(earlier, &plant, &published, now).map(Arc::new),
                None => Checklist::new(&plant, &published, now).map(Arc::new),
            }),
            at_last_update: (1..=STANDS)
                .contains(&now)
                .then(|| Checklist::new(&plant, &published, 0).ok().map(Arc::new))
                .flatten(),
            events: known_events.unwrap_or_else(|| events(&published, &plant)),
            handed_out: chart.or_else(|| wants_chart.then(|| to_show(&published))),
            plant,
            published,
            now,
        })
    }

    /// Unless the plant has changed again meanwhile.
    pub fn take(&mut self, standing: Standing, content: &Content) {
        if standing.is_of(content) {
            self.standing = Some(standing);
        }
    }

    /// As last worked out. `None` while nothing is published.
    pub fn standing(&self) -> Option<&Standing> {
        self.standing.as_ref()
    }

    pub fn handed_out(&self) -> Option<&Result<Shown, String>> {
        self.standing.as_ref()?.handed_out.as_ref()
    }
}
