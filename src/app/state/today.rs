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
use crate::today::checklist::Checklist;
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
    Record(Arc<Checklist>, Box<Entry>),
    Report(Event),
    UpdatePlan,
    /// Records the checklist as it is filled in, and then does what had to wait for that.
    RecordAll(Box<Message>),
    HandOut(Paperwork),
    /// Brings back the order in this row of the history.
    Reopen(usize),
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
    pub events: Vec<String>,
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
    handed_out: Option<(Arc<Published>, Result<Shown, String>)>,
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

    /// Brings up to date what the page reads, so that no frame works it out again.
    pub fn refresh(&mut self, content: &Content) {
        let Some(published) = &content.published else {
            self.standing = None;
            return;
        };
        let (plant, now) = (&content.plant, self.now(&content.plant));
        let old = self.standing.take().filter(|old| Arc::ptr_eq(&old.published, published));
        let earlier = old.as_ref().and_then(|old| old.checklist.as_ref().ok()).cloned();
        let old = old.filter(|old| old.plant == *plant);
        let checklist = || match &earlier {
            Some(earlier) => Checklist::after(earlier, plant, published, now).map(Arc::new),
            None => Checklist::new(plant, published, now).map(Arc::new),
        };
        self.standing = Some(match old {
            Some(old) if old.now == now => old,
            Some(old) => Standing { now, checklist: checklist(), ..old },
            None => Standing {
                plant: plant.clone(),
                published: published.clone(),
                now,
                checklist: checklist(),
                events: events(published, plant),
            },
        });
        self.handed_out.take_if(|(of, _)| !Arc::ptr_eq(of, published));
        if self.view == View::HandedOut && self.handed_out.is_none() {
            let shown = as_handed_out(published).map(|(problem, schedule)| Shown::new(Outcome::of(problem, schedule)));
            self.handed_out = Some((published.clone(), shown));
        }
    }

    /// As of the last refresh. `None` while nothing is published.
    pub fn standing(&self) -> Option<&Standing> {
        self.standing.as_ref()
    }

    pub fn handed_out(&self) -> Option<&Result<Shown, String>> {
        self.handed_out.as_ref().map(|(_, shown)| shown)
    }
}
