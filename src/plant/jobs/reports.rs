//! What a list says of each step's progress, weighed against the progress table and written into it.
//!
//! An ERP lags behind the shop, so a list moves the record back only if the planner says so. It does count for more than
//! what a schedule expects.

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::Done;
use super::renumbered::Renumbered;
use crate::plant::clock::Seconds;
use crate::plant::lots::{Lot, Lots};
use crate::plant::names::{fold, in_words};
use crate::plant::progress::{Entry, key_of};
use crate::plant::quantities::left_of_lot;
use crate::plant::schema::{TableId, col};
use crate::plant::shop::Shop;

use crate::plant::{Plant, Text};

/// The table rounds a share to this where it states the time left as well.
const ROUNDING: Decimal = Decimal::from_parts(5, 0, 0, false, 4);

#[derive(Clone, Debug)]
pub(crate) struct Report {
    pub order: Text,
    /// A list knows nothing of lots. [`by_lot`] shares its figures out.
    pub lot: Lot,
    pub step: u32,
    pub claim: Claim,
}

#[derive(Clone, Debug)]
pub(crate) enum Claim {
    /// Not finished, with no figure. A status such as Started says no more than this.
    Open,
    /// `is_news` if the last list had another figure.
    Counted { done: Done, is_news: bool },
    /// Its figure is nothing new, but shows that the step is not as far as a schedule may expect. `is_as_recorded`
    /// unless the record is further.
    NoFurther { done: Done, is_as_recorded: bool },
    /// By its status, or else by having dropped off the list.
    Finished { is_said: bool },
}

impl Report {
    pub fn left(&self) -> Decimal {
        match &self.claim {
            Claim::Open => Decimal::ONE,
            Claim::Counted { done, .. } | Claim::NoFurther { done, .. } => done.left,
            Claim::Finished { .. } => Decimal::ZERO,
        }
    }

    /// Whether some of its pieces are made and others are not.
    fn is_set_up(&self) -> bool {
        let (Claim::Counted { done, .. } | Claim::NoFurther { done, .. }) = &self.claim else { return false };
        done.is_set_up && done.left < Decimal::ONE && !done.left.is_zero()
    }

    /// Whether the step may well be further than this says.
    pub fn is_of_job(&self) -> bool {
        matches!(&self.claim, Claim::Counted { done, .. } if done.is_of_job)
    }

    pub(super) fn in_words(&self) -> String {
        let step = self.step;
        match &self.claim {
            Claim::Counted { done, .. } if done.left.is_zero() && self.lot.is_none() => {
                format!("step {step} is finished ({})", done.amount)
            }
            Claim::Counted { done, .. } => format!("step {step}: {} done", done.amount),
            Claim::NoFurther { done, .. } => format!("step {step} is behind the plan ({} done)", done.amount),
            Claim::Finished { is_said: true } => format!("step {step} is finished"),
            Claim::Finished { is_said: false } => format!("step {step} is off the list, and counts as finished"),
            Claim::Open => format!("step {step} is open"),
        }
    }
}

/// Knows more than a list does of where, by whom and when work was done.
pub(crate) trait Recorder {
    /// What to write for each report, on the clock of `plant`, whose steps have been `renumbered` already.
    fn rows(&self, plant: &Plant, renumbered: &[Renumbered], reports: &[Report], now: Seconds) -> Vec<Writing>;
}

#[derive(Clone)]
pub(crate) enum Writing {
    /// Just what the list says, on top of what is recorded.
    Plain,
    Full(Box<Entry>),
    Nothing,
}

/// For a plant without a published schedule.
pub(crate) struct Plainly;

impl Recorder for Plainly {
    fn rows(&self, _: &Plant, _: &[Renumbered], reports: &[Report], _: Seconds) -> Vec<Writing> {
        vec![Writing::Plain; reports.len()]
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
    steps: FxHashMap<(Text, u32), (Stage, Decimal)>,
}

impl Record {
    pub fn of(plant: &Plant) -> Self {
        let (mut steps, orders) = (FxHashMap::default(), Lots::of_orders(plant));
        for (key, rows) in rows_by_step(plant) {
            let lots = orders.get(&key.0).copied().filter(|lots| lots.is_split());
            let lots = lots.unwrap_or(Lots::new(Decimal::ONE, None));
            let pieces_left: Decimal = lots.all().map(|lot| lots.pieces(lot) * left_of_lot(&rows, lots, lot)).sum();
            let left = pieces_left / lots.quantity;
            if left.is_zero() {
                steps.insert(key, (Stage::Finished, Decimal::ZERO));
            } else if left < Decimal::ONE || rows.iter().any(|row| !row[col::progress::START].is_empty()) {
                steps.insert(key, (Stage::Begun, left));
            }
        }
        Self { steps }
    }

    pub fn stage(&self, order: &str, step: u32) -> Stage {
        self.steps.get(&(fold(order), step)).map_or(Stage::Untouched, |&(stage, _)| stage)
    }

    fn left(&self, order: &str, step: u32) -> Decimal {
        self.steps.get(&(fold(order), step)).map_or(Decimal::ONE, |&(_, left)| left)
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

/// Puts a report for each lot in place of one on an order in lots. The pieces that are news go first to the lots
/// that have begun, and then to the others in turn.
fn by_lot(plant: &Plant, reports: Vec<Report>) -> Vec<Report> {
    let (orders, steps) = (Lots::of_orders(plant), rows_by_step(plant));
    let mut shared_out = Vec::new();
    for report in reports {
        let Some(&lots) = orders.get(&fold(&report.order)).filter(|lots| lots.is_split()) else {
            shared_out.push(report);
            continue;
        };
        let rows = steps.get(&(fold(&report.order), report.step)).map_or(&[][..], Vec::as_slice);
        let mut recorded: Vec<(Lot, Decimal)> = lots.all().map(|lot| (lot, left_of_lot(rows, lots, lot))).collect();
        recorded.sort_by_key(|&(_, left)| left == Decimal::ONE);
        let pieces_left: Decimal = recorded.iter().map(|&(lot, left)| left * lots.pieces(lot)).sum();
        let mut news = (pieces_left - report.left() * lots.quantity).round_dp(3);
        let goes_back = news.is_sign_negative() && !news.is_zero() && !matches!(report.claim, Claim::NoFurther { .. });
        for (lot, was) in recorded {
            let made = news.clamp(Decimal::ZERO, was * lots.pieces(lot));
            news -= made;
            let left = match report.left() {
                whole if goes_back || whole.is_zero() => lots.left_of(lot, whole),
                _ => (was - made / lots.pieces(lot)).round_dp(8),
            };
            let claim = match report.claim.clone() {
                _ if left == was && was.is_zero() => continue,
                Claim::NoFurther { done, is_as_recorded } => {
                    Claim::NoFurther { done: Done { left, ..done }, is_as_recorded }
                }
                Claim::Counted { done, is_news } if left != was => {
                    Claim::Counted { done: Done { left, ..done }, is_news }
                }
                Claim::Counted { done, .. } if !done.is_of_job => {
                    Claim::NoFurther { done: Done { left, ..done }, is_as_recorded: true }
                }
                _ if left == was => continue,
                other => other,
            };
            shared_out.push(Report { lot, claim, ..report.clone() });
        }
    }
    shared_out
}

#[derive(Default)]
pub(super) struct Weighed {
    /// The reports that move the record, or that keep the checklist from moving it.
    pub news: Vec<Report>,
    /// Whether the list shows less done than is recorded for any step.
    pub is_behind: bool,
}

/// Where the list disagrees with the record and does not move it, a remark says so. If it `overrules` the record,
/// it also moves it back.
pub(super) fn weigh(plant: &Plant, reports: Vec<Report>, overrules: bool, remarks: &mut Vec<String>) -> Weighed {
    let record = Record::of(plant);
    // A column of noughts may be one that the shop never fills in.
    let counts_are_kept = reports.iter().any(|report| report.left() < Decimal::ONE);
    let mut news = Vec::new();
    let mut is_behind = false;
    let mut behind = Vec::new();
    let mut overruled = Vec::new();
    for report in reports {
        let (listed, recorded) = (report.left(), record.left(&report.order, report.step));
        let is_less = |a: Decimal, b: Decimal| a < b && (a.is_zero() || b - a > ROUNDING);
        let title = || format!("{} step {}", report.order, report.step);
        let lags = match report.claim {
            Claim::Open => recorded.is_zero(),
            _ => is_less(recorded, listed) && !report.is_of_job(),
        };
        is_behind |= lags;
        if lags && !overrules {
            behind.push(format!("{} ({})", title(), both_figures(&report, recorded)));
        }
        match report.claim {
            _ if lags && overrules => news.push(report),
            Claim::Counted { is_news: false, .. } if report.is_of_job() => {}
            Claim::Counted { is_news: false, .. } if is_less(listed, recorded) => overruled.push(title()),
            _ if is_less(listed, recorded) => news.push(report),
            Claim::Counted { done, .. } if counts_are_kept && !done.is_of_job && !recorded.is_zero() => {
                news.push(Report { claim: Claim::NoFurther { done, is_as_recorded: !lags }, ..report });
            }
            _ => {}
        }
    }
    if !behind.is_empty() {
        remarks.push(format!(
            "The list shows less done than is recorded here for {}. The record stands.",
            in_words(&behind)
        ));
    }
    if !overruled.is_empty() {
        remarks.push(format!(
            "The list shows more done than is recorded here for {}, but so did the last one. The record stands.",
            in_words(&overruled)
        ));
    }
    Weighed { news, is_behind }
}

/// "15 of 30 listed, 80% here".
fn both_figures(report: &Report, recorded: Decimal) -> String {
    let listed = if let Claim::Counted { done, .. } = &report.claim { &done.amount } else { "open as" };
    match ((Decimal::ONE - recorded) * Decimal::ONE_HUNDRED).round() {
        _ if recorded.is_zero() => format!("{listed} listed, finished here"),
        percent => format!("{listed} listed, {percent}% here"),
    }
}

/// Records reports as of `now`, and moves Now there. Returns those that were written.
pub(super) fn write(
    plant: &mut Plant,
    reports: Vec<Report>,
    renumbered: &[Renumbered],
    now: Seconds,
    recorder: &dyn Recorder,
) -> Vec<Report> {
    if reports.is_empty() {
        return reports;
    }
    let reports = by_lot(plant, reports);
    let (shop, _) = Shop::read(plant);
    let rows: FxHashMap<_, &Entry> = shop.progress.iter().map(|row| (row.key, &row.entry)).collect();
    let known = |report: &Report| rows.get(&shop.find_step(&report.order, report.lot, report.step)?).copied();
    let writings = recorder.rows(plant, renumbered, &reports, now);
    let mut entries = Vec::new();
    let mut written = Vec::new();
    for (report, writing) in reports.into_iter().zip(writings) {
        let mut entry = match writing {
            Writing::Plain if matches!(report.claim, Claim::NoFurther { .. }) => continue,
            Writing::Plain => plain_entry(&report, known(&report), now),
            Writing::Full(entry) => *entry,
            Writing::Nothing => continue,
        };
        if report.is_set_up() {
            shop.take_off_setup(&mut entry);
        }
        entries.push(entry);
        written.push(report);
    }
    if !entries.is_empty() {
        let clock = plant.clock();
        plant.move_now(now);
        plant.record(&entries, &clock);
        plant.drop_spent_pins();
    }
    written
}

/// A first list's work was done before the plan, whose start may yet be changed, so its rows have no times.
pub(super) fn write_without_times(plant: &mut Plant, mut reports: Vec<Report>) -> Vec<Report> {
    reports.retain(|report| !matches!(report.claim, Claim::NoFurther { .. }));
    let shop = std::cell::LazyCell::new(|| Shop::read(plant).0);
    let mut entries = Vec::new();
    for report in &reports {
        let mut entry = Entry { left: report.left(), ..Entry::untouched(&report.order, report.lot, report.step) };
        if report.is_set_up() {
            shop.take_off_setup(&mut entry);
        }
        entries.push(entry);
    }
    drop(shop);
    if !entries.is_empty() {
        plant.record(&entries, &plant.clock());
    }
    reports
}

/// Work that is recorded as under way stays with its machine and worker.
fn plain_entry(report: &Report, known: Option<&Entry>, now: Seconds) -> Entry {
    let left = report.left();
    let known = known.filter(|_| left < Decimal::ONE);
    let before = known.cloned().unwrap_or_else(|| Entry::untouched(&report.order, report.lot, report.step));
    let end = if left.is_zero() {
        let expected = before.end.filter(|&end| before.is_under_way() && end < now);
        Some(expected.unwrap_or(now).max(before.start.unwrap_or(Seconds::MIN)))
    } else {
        before.end.filter(|&end| !before.is_under_way() && end <= now)
    };
    let attended_left = Some(0).filter(|_| before.runs_alone() && !left.is_zero());
    let mut entry =
        Entry { left, attended_left, unattended_left: None, end, worked: None, reported: Some(now), ..before };
    if let Some(end) = end {
        entry.end_stints(end);
    }
    entry
}
