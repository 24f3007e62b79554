//! What a list says of each step's progress, and writing that into the progress table.

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::renumbered::Renumbered;
pub(crate) use super::weighing::Verdict;
use super::weighing::{Weighed, weigh};
use super::{Activity, Done, Facts};
use crate::plant::clock::Seconds;
use crate::plant::lots::Lots;
use crate::plant::names::fold;
use crate::plant::progress::{Entry, key_of};
use crate::plant::quantities::left_of_lot;
use crate::plant::schema::{TableId, col};
use crate::plant::shop::Shop;
use crate::plant::{Plant, Text, record};

#[derive(Clone, Debug)]
pub(crate) struct Report {
    pub order: Text,
    pub step: u32,
    pub claim: Claim,
    pub facts: Facts,
}

#[derive(Clone, Debug)]
pub(crate) enum Claim {
    /// Not finished, with no figure.
    Open,
    /// `is_news` if the last list had another figure.
    Counted { done: Done, is_news: bool },
    /// By its status, or else by having dropped off the list.
    Finished { is_said: bool },
    /// Its whole job has left the list.
    Delivered,
}

impl Report {
    pub fn left(&self) -> Decimal {
        match &self.claim {
            Claim::Open => Decimal::ONE,
            Claim::Counted { done, .. } => done.left,
            Claim::Finished { .. } | Claim::Delivered => Decimal::ZERO,
        }
    }

    /// Whether the step may well be further than this says.
    pub fn is_of_job(&self) -> bool {
        matches!(&self.claim, Claim::Counted { done, .. } if done.is_of_job && done.left < Decimal::ONE)
    }

    /// Whether its figure is of pieces, and not a percentage of the time.
    pub fn counts_pieces(&self) -> bool {
        matches!(&self.claim, Claim::Counted { done, .. } if !done.amount.ends_with('%'))
    }
}

/// What has been recorded of a step, for the preview.
pub(super) struct News {
    pub order: Text,
    pub step: u32,
    pub words: String,
    /// It only says that the plan had the step further.
    pub is_behind: bool,
}

impl Verdict {
    fn delay_in_words(&self, shop: &Shop) -> String {
        let (step, is_under_way) = (self.report.step, self.report.facts.activity.is_under_way());
        match &shop.step(self.key).outside {
            Some(outside) if is_under_way => format!("step {step} is still {}", outside.place()),
            None if self.left == Decimal::ONE && !is_under_way => format!("step {step} is not begun"),
            _ => format!("step {step} is behind the plan"),
        }
    }

    fn in_words(&self, shop: &Shop, was_running: bool) -> Option<String> {
        let Report { step, claim, facts, .. } = &self.report;
        Some(match claim {
            _ if self.left == self.was_left
                && (was_running || self.left.is_zero() || !facts.activity.is_under_way()) =>
            {
                return None;
            }
            _ if self.left == self.was_left => match &shop.step(self.key).outside {
                Some(outside) => format!("step {step} is {}", outside.place()),
                None => format!("step {step} is running"),
            },
            Claim::Counted { done, .. } if *done == Done::finished() => format!("step {step} is finished"),
            Claim::Counted { done, .. } if done.left.is_zero() => format!("step {step} is finished ({})", done.amount),
            Claim::Counted { done, .. } => format!("step {step}: {} done", done.amount),
            Claim::Finished { is_said: true } | Claim::Delivered => format!("step {step} is finished"),
            Claim::Finished { is_said: false } => format!("step {step} is off the list, and counts as finished"),
            Claim::Open => format!("step {step} is open"),
        })
    }
}

/// Knows more than a list does of where, by whom and when work was done.
pub(crate) trait Recorder {
    /// What the plan makes of each verdict, on the clock of `plant`, whose steps have been `renumbered` already.
    fn by_the_plan(
        &self,
        plant: &Plant,
        renumbered: &[Renumbered],
        verdicts: &[Verdict],
        now: Seconds,
    ) -> Vec<ByThePlan>;

    /// What was handed out, on the plant's clock.
    fn planned(&self, plant: &Plant) -> Vec<record::Record>;
}

#[derive(Clone, Default)]
pub(crate) struct ByThePlan {
    /// The step as the verdict has it, with the names and the times that it most likely had.
    pub entry: Option<Box<Entry>>,
    /// Work on it would be assumed if nothing were written.
    pub was_expected: bool,
    /// The plan has it further than the list has.
    pub is_behind: bool,
}

/// For a plant without a published schedule.
pub(crate) struct Plainly;

impl Recorder for Plainly {
    fn by_the_plan(&self, _: &Plant, _: &[Renumbered], verdicts: &[Verdict], _: Seconds) -> Vec<ByThePlan> {
        vec![ByThePlan::default(); verdicts.len()]
    }

    fn planned(&self, _: &Plant) -> Vec<record::Record> {
        Vec::new()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Untouched,
    Begun,
    Finished,
}

/// The progress table by folded order and step, read from its text so that a plant with faults keeps it too.
pub(super) struct Record {
    steps: FxHashMap<(Text, u32), Stage>,
}

impl Record {
    pub fn of(plant: &Plant) -> Self {
        use col::progress::{RUNNING, START};
        let (mut steps, orders) = (FxHashMap::default(), Lots::of_orders(plant));
        for (key, rows) in rows_by_step(plant) {
            let lots = orders.get(&key.0).copied().filter(|lots| lots.is_split());
            let lots = lots.unwrap_or(Lots::new(Decimal::ONE, None));
            let pieces_left: Decimal = lots.all().map(|lot| lots.pieces(lot) * left_of_lot(&rows, lots, lot)).sum();
            let left = pieces_left / lots.quantity;
            if left.is_zero() {
                steps.insert(key, Stage::Finished);
            } else if left < Decimal::ONE || rows.iter().any(|row| !row[START].is_empty() || !row[RUNNING].is_empty()) {
                steps.insert(key, Stage::Begun);
            }
        }
        Self { steps }
    }

    pub fn stage(&self, order: &str, step: u32) -> Stage {
        self.steps.get(&(fold(order), step)).copied().unwrap_or(Stage::Untouched)
    }
}

fn rows_by_step(plant: &Plant) -> FxHashMap<(Text, u32), Vec<&[Text]>> {
    let mut steps = FxHashMap::<_, Vec<_>>::default();
    for row in plant.table(TableId::Progress).rows() {
        if let Some(key) = key_of(row) {
            steps.entry(key).or_default().push(row);
        }
    }
    steps
}

/// How one list's reports are written.
pub(super) struct Writer<'a> {
    pub recorder: &'a dyn Recorder,
    pub renumbered: &'a [Renumbered],
    /// When the list is true. A first list has no such time: its work was done before the plan, whose start may yet
    /// be changed.
    pub now: Option<Seconds>,
    pub overrules: bool,
}

impl Writer<'_> {
    /// Moves Now to the list's moment if there is anything to record. Returns the news, and whether the list shows less
    /// done than the planner has reported.
    pub fn write(&self, plant: &mut Plant, reports: Vec<Report>, remarks: &mut Vec<String>) -> (Vec<News>, bool) {
        let says_nothing = |report: &Report| {
            let Facts { activity, scrap, booked } = report.facts;
            report.left() == Decimal::ONE
                && !activity.is_under_way()
                && scrap <= Some(Decimal::ZERO)
                && booked <= Some(0)
        };
        if reports.is_empty() || (self.now.is_none() && reports.iter().all(says_nothing)) {
            return (Vec::new(), false);
        }
        let mut news = write_counts(plant, &reports);
        let (shop, _) = Shop::read(plant);
        let Weighed { verdicts, is_behind } = weigh(&shop, reports, self.overrules, remarks);
        let by_the_plan = self.recorder.by_the_plan(plant, self.renumbered, &verdicts, self.now.unwrap_or(0));
        let rows: FxHashMap<_, &Entry> = shop.progress.iter().map(|row| (row.key, &row.entry)).collect();
        let mut entries = Vec::new();
        for (verdict, by_the_plan) in verdicts.iter().zip(by_the_plan) {
            // The pieces that are through a whole job say nothing against its earlier steps being further.
            let is_followed = verdict.key.step + 1 < shop.steps(&shop.orders[verdict.key.order]).len();
            if by_the_plan.is_behind
                && verdict.report.is_of_job()
                && is_followed
                && !verdict.report.facts.activity.is_under_way()
            {
                continue;
            }
            let known = rows.get(&verdict.key).map_or_else(|| shop.untouched(verdict.key), |&known| known.clone());
            // That no piece is made says nothing against a setup that the planner has reported.
            let is_set_up = known.setup_left.is_some() && known.assumed.is_none() && !known.is_from_list;
            if is_set_up && known.left == Decimal::ONE && says_nothing(&verdict.report) && !self.overrules {
                continue;
            }
            let words = verdict
                .in_words(&shop, shop.is_under_way(verdict.key, &known) && known.assumed.is_none() || known.is_running);
            let Report { order, step, facts, .. } = &verdict.report;
            let has_stopped = known.is_running && facts.activity == Activity::Idle;
            if words.is_some() || has_stopped || by_the_plan.was_expected || known.assumed.is_some() {
                let entry = by_the_plan.entry.map_or_else(|| self.plain_entry(&shop, verdict, &known), |entry| *entry);
                entries.push(as_listed(&shop, verdict, &known, entry));
            }
            let is_behind = words.is_none();
            let words = words.or(by_the_plan.is_behind.then(|| verdict.delay_in_words(&shop)));
            news.extend(words.map(|words| News { order: order.clone(), step: *step, words, is_behind }));
        }
        if !entries.is_empty() {
            plant.move_now(self.now.unwrap_or(0));
            plant.record(&entries, &shop.clock);
            plant.drop_spent_pins();
        }
        (news, is_behind)
    }

    /// Just what the list says, on top of what is `known`.
    fn plain_entry(&self, shop: &Shop, verdict: &Verdict, known: &Entry) -> Entry {
        let (left, now, activity) = (verdict.left, self.now.unwrap_or(0), verdict.report.facts.activity);
        let is_outside = shop.step(verdict.key).outside.is_some();
        // Nobody has reported any of the work that this row tells of.
        let was_only_assumed = known.assumed.is_some() && verdict.was_left == Decimal::ONE && !known.is_running;
        let is_untouched =
            left == Decimal::ONE && !activity.is_under_way() && !(is_outside && known.is_begun() && !was_only_assumed);
        let mut entry = match is_untouched || (was_only_assumed && !left.is_zero()) {
            true => known.undone(),
            false => Entry { attended_left: None, unattended_left: None, ..known.clone() },
        };
        if left.is_zero() && !known.is_finished() {
            let expected = entry.end.filter(|&end| entry.is_under_way() && end < now);
            entry.end = expected.or(self.now).max(entry.start);
            entry.end_stints(entry.end.unwrap_or(now));
        } else if activity.is_under_way() && !left.is_zero() {
            entry.start = entry.start.or(self.now);
            entry.end = entry.end.filter(|_| is_outside && !known.is_finished());
        } else if !left.is_zero() && !is_outside && entry.start.is_some() {
            let goes_on = activity == Activity::Unknown && known.is_under_way() && left < verdict.was_left;
            entry.end = None;
            if !goes_on {
                entry.put_aside(known.end.into_iter().chain(known.reported).min().unwrap_or(now).min(now));
            }
        }
        if entry.is_under_way() && known.runs_alone() {
            entry.attended_left = Some(0);
        }
        Entry { left, reported: self.now, ..entry }
    }
}

/// Marks an entry as the list's, and settles its setup: no piece is made before that is done.
fn as_listed(shop: &Shop, verdict: &Verdict, known: &Entry, mut entry: Entry) -> Entry {
    let Verdict { key, report, left, .. } = verdict;
    let (activity, setup) = (report.facts.activity, shop.setup(*key, shop.pairing_of(*key, &entry)));
    (entry.scrap, entry.booked) = (known.scrap, known.booked);
    entry.is_from_list = known.is_from_list || !(verdict.is_the_planners || matches!(report.claim, Claim::Delivered));
    entry.is_running = activity.is_under_way() && !left.is_zero();
    // A job that is only missing from the list may come back.
    entry.assumed = match report.claim {
        Claim::Delivered => Some(verdict.was_left),
        _ => Some(*left - entry.left).filter(|assumed| *assumed > Decimal::new(1, 6)),
    };
    let has_pieces = *left < Decimal::ONE && (report.counts_pieces() || known.setup_left == Some(0));
    let setup_left = match activity {
        _ if setup == 0 || entry.is_finished() || entry.assumed.is_some() => return entry,
        _ if has_pieces && !report.is_of_job() => 0,
        _ if *left < Decimal::ONE || !entry.is_running => return entry,
        Activity::SettingUp => (setup - known.booked.unwrap_or(0)).max(setup / 10),
        _ => known.booked.filter(|&booked| booked > 0).map_or(0, |booked| (setup - booked).max(0)),
    };
    if entry.setup_left != Some(setup_left) {
        entry.setup_left = Some(setup_left);
        entry.attended_left = entry.attended_left.filter(|&left| left == 0);
        entry.end = entry.end.filter(|_| !entry.is_under_way());
    }
    entry
}

/// Writes each step's scrap and booked time into its row, or that of its first lot. A list that shows no scrap takes
/// back only what a list has reported.
fn write_counts(plant: &mut Plant, reports: &[Report]) -> Vec<News> {
    use col::progress::*;
    let mut rows = FxHashMap::default();
    for (index, row) in plant.table(TableId::Progress).rows().enumerate() {
        if let Some(key) = key_of(row).filter(|key| row[LOT] == "1" || (row[LOT].is_empty() && !rows.contains_key(key)))
        {
            rows.insert(key, index);
        }
    }
    let mut news = Vec::new();
    for Report { order, step, facts, .. } in reports {
        let scrap = facts.scrap.filter(|scrap| !scrap.is_zero()).map(|scrap| scrap.normalize().to_string());
        let booked = facts.booked.filter(|&booked| booked > 0).map(crate::plant::clock::minutes);
        let index = match rows.get(&(fold(order), *step)) {
            Some(&index) => index,
            None if scrap.is_none() && booked.is_none() => continue,
            None => {
                let index = plant.push_row(TableId::Progress, &[order.as_str(), &step.to_string(), "100"]);
                plant.table_mut(TableId::Progress).set(index, FROM_LIST, "yes");
                index
            }
        };
        let table = plant.table_mut(TableId::Progress);
        if let Some(scrap) = scrap.as_ref().filter(|&scrap| table.cell(index, SCRAP) != scrap) {
            let words = format!("step {step}: {scrap} scrapped");
            news.push(News { order: order.clone(), step: *step, words, is_behind: false });
        }
        if scrap.is_some() || (facts.scrap.is_some() && !table.cell(index, FROM_LIST).is_empty()) {
            table.set(index, SCRAP, &scrap.unwrap_or_default());
        }
        if let Some(booked) = booked {
            table.set(index, BOOKED, &booked);
        }
    }
    news
}
