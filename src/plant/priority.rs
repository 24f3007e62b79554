//! A shop's priorities, in words or in numbers, as weights of lateness.

use rust_decimal::Decimal;
use rust_decimal::prelude::FromPrimitive;

use super::names::fold;

pub(crate) const RUSH_WEIGHT: &str = "10";

/// Each level with its weight, and the words for it.
pub(crate) const LEVELS: [(&str, &str, &str); 4] = [
    (
        "Rush",
        RUSH_WEIGHT,
        "rush hot urgent critical expedite expedited emergency asap top highest veryhigh veryurgent eilt eilig dringend \
         sofort sehrhoch urgente critique crítico crítica 紧急 加急 特急",
    ),
    ("High", "3", "high important hoch wichtig haute haut élevée élevé alta alto 高"),
    (
        "Normal",
        "1",
        "normal medium med standard regular routine none noturgent mittel normale moyenne media 中 普通 正常",
    ),
    ("Low", "0.3", "low lowest verylow niedrig gering basse bas faible baja bajo 低"),
];

/// Which end of a scale of numbers is the urgent one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Urgent {
    Lowest,
    Highest,
}

/// The weight of a word such as "Hot", "2 - High" or "Low priority".
pub(crate) fn weight_of_word(text: &str) -> Option<&'static str> {
    let letters: String = fold(text).chars().filter(|c| c.is_alphabetic()).collect();
    let word = letters.trim_end_matches("priority").trim_end_matches("job").trim_end_matches("order");
    LEVELS.into_iter().find(|(.., words)| words.split(' ').any(|known| known == word)).map(|(_, weight, _)| weight)
}

/// The numbers in use, sorted and each once, are spread evenly from a weight of 10 down to 1, whatever their scale.
pub(crate) fn weight_of_number(number: Decimal, in_use: &[Decimal], urgent: Urgent) -> Decimal {
    let (below, steps) = (in_use.partition_point(|&other| other < number), in_use.len().saturating_sub(1));
    let rank = if urgent == Urgent::Highest { below } else { steps.saturating_sub(below) };
    let weight = 10_f64.powf(rank as f64 / steps.max(1) as f64);
    Decimal::from_f64(weight).unwrap_or(Decimal::ONE).round_dp(2).normalize()
}
