//! All that can be said of one step: how far it is, who did it, where and when.

use std::sync::Arc;

use crate::plant::clock::{MINUTE, Seconds};
use crate::plant::names::{NO_MACHINE, NO_WORKER};
use crate::plant::progress::Entry;
use crate::plant::shop::StepKey;
use crate::plant::values::{self, stored};
use crate::today::answer::{Answer, Doers, Status};
use crate::today::checklist::Checklist;
use crate::today::lists::Extent;

pub(crate) struct WorkForm {
    pub checklist: Arc<Checklist>,
    pub key: StepKey,
    pub orders: Vec<String>,
    pub extent: Extent,
    /// Pieces, percent or time left. Without it, `end` tells.
    pub amount: String,
    /// Pieces, or blank for none.
    pub scrap: String,
    pub is_put_aside: bool,
    /// What is said holds for all else in its load too.
    pub is_for_its_load: bool,
    /// Each list begins with "none".
    pub machines: Vec<String>,
    pub workers: Vec<String>,
    pub machine: usize,
    pub worker: usize,
    /// Indices into `workers`, one for each helper that the step needs.
    pub helpers: Vec<usize>,
    pub start: Seconds,
    pub end: Seconds,
    /// The start as it was filled in.
    suggested_start: Seconds,
}

impl WorkForm {
    /// `line` is an index into the checklist.
    pub fn new(checklist: Arc<Checklist>, line: usize) -> Self {
        let shop = &checklist.shop;
        let names = || shop.resources.iter().map(str::to_owned);
        let mut form = Self {
            key: checklist.lines[line].key,
            orders: checklist.plant.order_labels(),
            extent: Extent::Done,
            amount: String::new(),
            scrap: String::new(),
            is_put_aside: false,
            is_for_its_load: true,
            machines: [NO_MACHINE.to_owned()].into_iter().chain(names().take(shop.machine_count)).collect(),
            workers: [NO_WORKER.to_owned()].into_iter().chain(names().skip(shop.machine_count)).collect(),
            machine: 0,
            worker: 0,
            helpers: Vec::new(),
            start: 0,
            end: 0,
            suggested_start: 0,
            checklist,
        };
        form.fill_in();
        form
    }

    fn line(&self) -> Option<usize> {
        self.checklist.lines.iter().position(|line| line.key == self.key)
    }

    /// As the checklist has the chosen step, or else as just finished.
    pub fn fill_in(&mut self) {
        let Some(index) = self.line() else { return };
        let (list, now) = (&self.checklist, self.checklist.now);
        let line = &list.lines[index];
        let Doers { machine, worker, helpers, .. } = list.doers(line);
        let place = |names: &[String], name: Option<&str>| names.iter().position(|own| Some(own.as_str()) == name);
        self.machine = place(&self.machines, machine.as_deref()).unwrap_or(0);
        self.worker = place(&self.workers, worker.as_deref()).unwrap_or(0);
        self.helpers = helpers.iter().map(|helper| place(&self.workers, Some(helper)).unwrap_or(0)).collect();
        self.helpers.resize(list.shop.step(self.key).rules.helpers.max(helpers.len()), 0);
        let entry = match line.entry.is_under_way() {
            true => line.entry.clone(),
            false => list.answer(index, &Status::Done.into()).unwrap_or_default(),
        };
        self.extent = if entry.is_under_way() { Extent::Partly } else { Extent::Done };
        self.amount.clear();
        self.scrap = if line.entry.scrap.is_zero() { String::new() } else { line.entry.scrap.normalize().to_string() };
        self.is_put_aside = false;
        self.start = entry.start.unwrap_or(now);
        self.suggested_start = self.start;
        self.end = entry.end.unwrap_or(now);
    }

    pub fn is_outside(&self) -> bool {
        self.checklist.shop.step(self.key).outside.is_some()
    }

    /// Keeps the end on the side of now that the extent calls for.
    pub fn follow_extent(&mut self) {
        let now = self.checklist.now;
        match self.extent {
            Extent::Done => self.end = self.end.min(now),
            Extent::Partly if self.end <= now => self.end = now + 30 * MINUTE,
            _ => {}
        }
    }

    /// The step's own comes first.
    pub fn entries(&self) -> Result<Vec<Entry>, String> {
        let list = &self.checklist;
        let now = list.clock().show(list.now);
        let status = match self.extent {
            Extent::Nothing => Status::NotStarted,
            Extent::Done if self.end > list.now => return Err(format!("If it is done, it ended by {now}.")),
            Extent::Partly if !self.amount.trim().is_empty() => Status::read(&self.amount)?,
            Extent::Partly if self.end <= list.now => {
                return Err(format!("If it is partly done, it ends after {now}."));
            }
            Extent::Done | Extent::Partly => Status::Ends(self.end),
        };
        let name = |names: &[String], index: usize| (index > 0).then(|| names[index].as_str().into());
        let index = self.line().ok_or("This order has no steps.")?;
        let mut crew: Vec<usize> = self.helpers.iter().copied().chain([self.worker]).filter(|&one| one > 0).collect();
        crew.sort_unstable();
        if let Some(twice) = crew.windows(2).find(|two| two[0] == two[1]) {
            return Err(format!("{} is named twice.", self.workers[twice[0]]));
        }
        let mut doers = list.doers(&list.lines[index]);
        doers.give_to(name(&self.workers, self.worker), list.now);
        doers.machine = name(&self.machines, self.machine);
        doers.helpers = self.helpers.iter().filter_map(|&helper| name(&self.workers, helper)).collect();
        let scrap = Some(self.scrap.trim()).filter(|scrap| !scrap.is_empty()).unwrap_or("0");
        let scrap = values::number(scrap, stored(scrap)).map_err(|_| "Enter the scrap as a number of pieces.")?;
        let answer = Answer {
            status,
            pair: Some(doers),
            start: Some(self.start).filter(|&start| start != self.suggested_start),
            is_put_aside: self.is_put_aside,
            scrap: Some(scrap),
        };
        if self.is_for_its_load {
            list.answer_with_its_load(index, &answer)
        } else {
            Ok(vec![list.answer(index, &answer)?])
        }
    }
}
