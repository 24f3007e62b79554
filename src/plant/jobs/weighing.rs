//! Weighs what a list says of each step against the progress table.
//!
//! A list beats whatever was only assumed, and whatever an earlier list said. An ERP lags behind the shop, so it takes back
//! what the planner has reported only if the planner says so.

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::reports::{Claim, Report};
use super::{Activity, Done};
use crate::plant::names::in_words;
use crate::plant::progress::Entry;
use crate::plant::shop::{Shop, StepKey};

/// A share may have been rounded by this much.
const ROUNDING: Decimal = Decimal::from_parts(5, 0, 0, false, 4);

/// How far one lot's step is, all things considered.
pub(crate) struct Verdict {
    pub key: StepKey,
    pub report: Report,
    pub left: Decimal,
    /// By the last report.
    pub was_left: Decimal,
    /// The planner's report stands, and the list only shows that nothing more is to be assumed.
    pub is_the_planners: bool,
}

#[derive(Default)]
pub(super) struct Weighed {
    pub verdicts: Vec<Verdict>,
    /// Whether the list shows less done than the planner has reported for any step.
    pub is_behind: bool,
}

fn is_less(a: Decimal, b: Decimal) -> bool {
    a < b && (a.is_zero() || b - a > ROUNDING)
}

/// Where the list disagrees with the planner and does not move the record, a remark says so.
pub(super) fn weigh(shop: &Shop, reports: Vec<Report>, overrules: bool, remarks: &mut Vec<String>) -> Weighed {
    let rows: FxHashMap<StepKey, &Entry> = shop.progress.iter().map(|row| (row.key, &row.entry)).collect();
    let (mut weighed, mut behind, mut overruled) = (Weighed::default(), Vec::new(), Vec::new());
    for report in reports {
        let lots = shop.lots_of_step(&report.order, report.step);
        let was_left = |key: &StepKey| rows.get(key).map_or(Decimal::ONE, |entry| entry.reported_left());
        let pieces: Decimal = lots.iter().map(|&key| shop.pieces(key)).sum();
        let of_all = |share: &dyn Fn(&StepKey) -> Decimal| match lots[..] {
            [only] => share(&only),
            _ => lots
                .iter()
                .map(|key| share(key) * shop.pieces(*key))
                .sum::<Decimal>()
                .checked_div(pieces)
                .unwrap_or_default(),
        };
        let recorded = of_all(&was_left);
        let is_the_planners = lots.iter().all(|key| rows.get(key).is_none_or(|entry| !entry.is_from_list));
        let listed = match &report.claim {
            // The planner may know of scrap that the list does not.
            Claim::Counted { done: Done { made: Some(made), left, .. }, .. }
                if !left.is_zero() && !pieces.is_zero() =>
            {
                let scrap: Decimal = lots.iter().filter_map(|key| Some(rows.get(key)?.scrap)).sum();
                ((pieces - scrap - made) / pieces).round_dp(8).max(Decimal::ZERO)
            }
            _ => report.left(),
        };
        let has_own_figure = !matches!(report.claim, Claim::Open) && !report.is_of_job();
        let shows_less =
            if has_own_figure { is_less(recorded, listed) } else { recorded.is_zero() && !report.is_of_job() };
        let lags = is_the_planners && shows_less;
        let is_old_news = matches!(report.claim, Claim::Counted { is_news: false, .. }) && is_less(listed, recorded);
        let title = || format!("{} step {}", report.order, report.step);
        weighed.is_behind |= lags;
        let stands = if lags && !overrules {
            behind.push(format!("{} ({})", title(), both_figures(&report, recorded)));
            true
        } else if is_old_news && is_the_planners {
            overruled.extend((!report.is_of_job()).then(title));
            true
        } else {
            false
        };
        let left = if stands {
            recorded
        } else if has_own_figure || shows_less {
            listed
        } else {
            listed.min(recorded)
        };
        let mut activity = report.facts.activity;
        for (key, left) in share_out(shop, &lots, &was_left, recorded, left) {
            let mut report = report.clone();
            // Whoever is at the step is at the first lot that is not finished.
            report.facts.activity = activity;
            if !left.is_zero() && activity.is_under_way() {
                activity = Activity::Idle;
            }
            weighed.verdicts.push(Verdict { key, report, left, was_left: was_left(&key), is_the_planners: stands });
        }
    }
    remarks.extend(passed_over(shop, &weighed.verdicts));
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
    weighed
}

/// A sentence about the untouched steps whose next step is finished. Most likely nobody clocked them.
fn passed_over(shop: &Shop, verdicts: &[Verdict]) -> Option<String> {
    let untouched = verdicts.iter().filter(|verdict| verdict.left == Decimal::ONE && !verdict.report.is_of_job());
    let untouched: FxHashMap<StepKey, &Report> = untouched.map(|verdict| (verdict.key, &verdict.report)).collect();
    let mut titles = Vec::new();
    for later in verdicts.iter().filter(|verdict| verdict.left.is_zero()) {
        let open = shop.before(later.key).filter_map(|key| untouched.get(&key));
        titles.extend(open.map(|report| format!("{} step {}", report.order, report.step)));
    }
    titles.dedup();
    (!titles.is_empty()).then(|| {
        format!(
            "Still open though the next step is finished, and so planned: {}. If it is done, say so on the checklist.",
            in_words(&titles)
        )
    })
}

/// What is left of each lot, if the share `left` of the order is where `recorded` was. A list knows nothing of lots: the
/// pieces that are news go first to those that have begun, and then to the others in turn.
fn share_out(
    shop: &Shop,
    lots: &[StepKey],
    was_left: &dyn Fn(&StepKey) -> Decimal,
    recorded: Decimal,
    left: Decimal,
) -> Vec<(StepKey, Decimal)> {
    if lots.len() == 1 {
        return vec![(lots[0], left)];
    } else if is_less(recorded, left) || left.is_zero() {
        return lots.iter().map(|&key| (key, shop.orders[key.order].lots.left_of(key.lot, left))).collect();
    }
    let mut shares: Vec<(StepKey, Decimal)> = lots.iter().map(|key| (*key, was_left(key))).collect();
    shares.sort_by_key(|&(_, was)| was == Decimal::ONE);
    let mut news = ((recorded - left) * lots.iter().map(|&key| shop.pieces(key)).sum::<Decimal>()).round_dp(3);
    for (key, share) in &mut shares {
        let made = news.clamp(Decimal::ZERO, *share * shop.pieces(*key));
        news -= made;
        *share = (*share - made.checked_div(shop.pieces(*key)).unwrap_or_default()).round_dp(8);
    }
    shares
}

/// "15 of 30 listed, 80% here".
fn both_figures(report: &Report, recorded: Decimal) -> String {
    let listed = if let Claim::Counted { done, .. } = &report.claim { &done.amount } else { "open as" };
    match ((Decimal::ONE - recorded) * Decimal::ONE_HUNDRED).round() {
        _ if recorded.is_zero() => format!("{listed} listed, finished here"),
        percent => format!("{listed} listed, {percent}% here"),
    }
}
