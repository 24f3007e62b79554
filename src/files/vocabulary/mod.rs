//! What a heading means. The words and rules are data, in `assets/vocabulary.ron`.

mod cells;
mod roles;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub(crate) use cells::{
    Status, activity_of, flag, is_a_trade, is_often_outside, is_total, likely_status, mentions_total, says_for_all,
    says_on_hold, says_rush, status_of,
};
pub(crate) use roles::{Basis, Role, Unit};

/// What the cells under a heading must mostly be, for a rule to apply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub(crate) enum Cells {
    #[default]
    Any,
    /// Not numbers.
    Text,
    /// Without digits.
    Words,
    WholeNumbers,
    Numbers,
    /// Numbers, also below zero: those are slips to report, and no reason to pass the column over.
    Counts,
    /// Counts other than 1.
    SeveralPieces,
    Percentages,
    Times,
    Dates,
    /// The same on all the rows of a job.
    OnePerJob,
    DatePerJob,
    Flags,
    /// Times that say they are pieces in a unit of time.
    Rates,
    /// Numbers, or the letters that stand for 1, 100, 1,000 and 10,000.
    Divisors,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Rule {
    pub role: Role,
    has: String,
    #[serde(default)]
    may: String,
    pub rank: i32,
    #[serde(default)]
    pub cells: Cells,
    /// It applies only to a list that has no column of work centres.
    #[serde(default)]
    pub alone: bool,
    /// The heading must also speak of time.
    #[serde(default)]
    needs_time: bool,
    /// Or of pieces in a unit of time.
    #[serde(default)]
    needs_rate: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Data {
    ideas: BTreeMap<String, String>,
    rules: Vec<Rule>,
    words: BTreeMap<String, String>,
    unit_codes: BTreeMap<String, String>,
}

static DATA: LazyLock<Data> = LazyLock::new(|| {
    ron::from_str(include_str!("../../../assets/vocabulary.ron")).expect("the vocabulary is built in, and tested")
});

/// The idea of each phrase.
static PHRASES: LazyLock<FxHashMap<String, &str>> = LazyLock::new(|| {
    let mut phrases = FxHashMap::default();
    for (idea, list) in &DATA.ideas {
        phrases.extend(list.split(',').map(|phrase| (squeezed(phrase), idea.as_str())));
    }
    phrases
});

const SHADES: [&str; 3] = ["estimate", "working", "stopwatch"];
/// No heading is longer, and no phrase has more words or Chinese characters.
const LONGEST_HEADING: usize = 200;
const LONGEST_PHRASE: usize = 5;

/// Only the letters and digits, in lower case and without accents.
fn squeezed(text: &str) -> String {
    if text.is_ascii() {
        return text.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect();
    }
    let letters = text.nfkd().filter(|&c| c.is_alphanumeric() && !is_combining_mark(c));
    letters.flat_map(char::to_lowercase).collect::<String>().replace('ß', "ss")
}

/// The words of a heading, also where they run together as in `EstProdHours`. Each Chinese character is one.
fn words(heading: &str) -> Vec<String> {
    let mut text = heading.to_owned();
    // Signs and bracketed letters that say something. "(s)" straight after a word is only a plural.
    for (sign, word) in [
        ("#", " no "),
        ("N°", " no "),
        ("n°", " no "),
        ("P/N", " part no "),
        ("W/C", " wc "),
        ("W/O", " wo "),
        ("M/C", " mc "),
        ("S/U", " su "),
        ("O/S", " outside "),
        ("/", " per "),
        ("%", " percent "),
        ("$", " cost "),
        ("€", " cost "),
        ("£", " cost "),
        (" (s)", " seconds "),
        ("[s]", " seconds "),
        ("(s)", " "),
        ("(d)", " days "),
        ("(j)", " days "),
        ("(Std", " (hours"),
        ("[Std", " [hours"),
        ("zeit Std", "zeit hours"),
        ("in Std", " hours"),
    ] {
        text = text.replace(sign, word);
    }
    let chars: Vec<char> = text.nfkd().filter(|&c| !is_combining_mark(c)).collect();
    let mut words = Vec::new();
    let mut word = String::new();
    for (index, &c) in chars.iter().enumerate() {
        let before = chars[index.saturating_sub(1)];
        let after = chars.get(index + 1).copied().unwrap_or(' ');
        let starts_anew = c.is_uppercase() && (before.is_lowercase() || after.is_lowercase())
            || c.is_numeric() != before.is_numeric()
            || c.max(before) >= '\u{2e80}';
        if !word.is_empty() && (starts_anew || !c.is_alphanumeric()) {
            words.push(squeezed(&std::mem::take(&mut word)));
        }
        if c.is_alphanumeric() {
            word.push(c);
        }
    }
    if !word.is_empty() {
        words.push(squeezed(&word));
    }
    words
}

/// The ideas of a word made of known ones, such as `Auftragsnummer` or `ESTPRODHOURS`.
fn compound(word: &str) -> Option<Vec<&'static str>> {
    if word.is_empty() {
        return Some(Vec::new());
    } else if word.len() > 32 {
        return None;
    }
    for cut in (2..=word.len()).rev().filter(|&cut| word.is_char_boundary(cut)) {
        let (head, rest) = word.split_at(cut);
        // Most pairs of letters would be found inside unrelated words.
        let is_telling = head.len() > 2 || matches!(head, "no" | "nr" | "id" | "op" | "wo");
        let Some(&idea) = PHRASES.get(head).filter(|_| is_telling) else { continue };
        let after_joint = || rest.strip_prefix(['s', 'n']).filter(|_| head.len() > 3).and_then(compound);
        if let Some(others) = compound(rest).or_else(after_joint) {
            return Some([idea].into_iter().chain(others).collect());
        }
    }
    None
}

/// A heading as the ideas in it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Meaning {
    ideas: Vec<&'static str>,
    /// Ideas that fit any rule.
    shades: Vec<&'static str>,
    unknown_words: usize,
}

impl Meaning {
    pub fn of(heading: &str) -> Self {
        let mut meaning = Self::default();
        let words = if heading.len() > LONGEST_HEADING { Vec::new() } else { words(heading) };
        let mut at = 0;
        while at < words.len() {
            let lengths = (1..=LONGEST_PHRASE.min(words.len() - at)).rev();
            let phrase =
                lengths.filter_map(|length| Some((length, *PHRASES.get(&words[at..at + length].concat())?))).next();
            match phrase.map(|(_, idea)| vec![idea]).or_else(|| compound(&words[at])) {
                Some(ideas) => meaning.ideas.extend(ideas.into_iter().flat_map(|ideas| ideas.split(' '))),
                None => meaning.unknown_words += 1,
            }
            at += phrase.map_or(1, |(length, _)| length);
        }
        // "OF" is an ordre de fabrication where it cannot be the English word.
        meaning.shades = meaning.ideas.extract_if(.., |idea| SHADES.contains(idea)).collect();
        let is_bare = meaning.ideas.iter().all(|&idea| matches!(idea, "filler" | "number" | "reference"));
        if is_bare && meaning.unknown_words == 0 && words.iter().any(|word| word == "of") {
            meaning.ideas.push("job");
        }
        meaning.ideas.retain(|&idea| idea != "filler");
        meaning
    }

    /// A cell of a unit column, such as `MIN`, `Parts/Hr` or `HP`.
    pub fn of_unit(cell: &str) -> Self {
        Self::of(DATA.unit_codes.get(&squeezed(cell)).map_or(cell, String::as_str))
    }

    pub fn has(&self, idea: &str) -> bool {
        self.ideas.contains(&idea) || self.shades.contains(&idea)
    }

    pub fn has_any(&self, ideas: &[&str]) -> bool {
        ideas.iter().any(|idea| self.has(idea))
    }

    /// Whether it has none but these, and perhaps words that are not known.
    pub fn has_only(&self, ideas: &[&str]) -> bool {
        self.ideas.iter().all(|idea| ideas.contains(idea))
    }

    pub fn is_all_known(&self) -> bool {
        self.unknown_words == 0
    }

    /// Whether it says nothing but a unit, or that it is a time: "(h)", "Hours", "min per piece".
    pub fn is_only_time(&self) -> bool {
        let of_time =
            ["time", "hours", "minutes", "seconds", "days", "per", "each", "part", "pieces", "total", "fixed"];
        self.is_all_known() && !self.ideas.is_empty() && self.ideas.iter().all(|idea| of_time.contains(idea))
    }

    /// The rules that it fits, each with its rank for this heading.
    pub fn fits(&self) -> impl Iterator<Item = (&'static Rule, i32)> {
        DATA.rules.iter().filter_map(|rule| {
            let is_in = |list: &str, idea: &str| list.split(' ').any(|other| other == idea);
            let extras = || self.ideas.iter().filter(|&&idea| idea != "per" && !is_in(&rule.has, idea));
            let fits = rule.has.split(' ').all(|idea| self.has(idea))
                && extras().all(|idea| is_in(&rule.may, idea))
                && (!rule.needs_time || self.has("time") || self.unit().is_some())
                && (!rule.needs_rate || self.basis() == Some(Basis::Rate))
                // "Qty per" is a quantity for each assembly, not the job's.
                && !(rule.role == Role::Quantity && self.ideas.last() == Some(&"per"));
            let for_an_estimate = if self.has("estimate") && rule.role.is_a_time() { 6 } else { 0 };
            let rank =
                rule.rank + for_an_estimate - 2 * extras().count() as i32 - 22 * self.unknown_words.min(2) as i32;
            (fits && rank > 20).then_some((rule, rank))
        })
    }

    /// The role that the heading alone points to most.
    pub fn likeliest(&self) -> Option<Role> {
        self.fits().max_by_key(|&(_, rank)| rank).map(|(rule, _)| rule.role)
    }

    /// `None` if it names none, or two.
    pub fn unit(&self) -> Option<Unit> {
        let mut named = Unit::ALL.into_iter().filter(|unit| self.has(unit.key()));
        match (named.next(), named.next()) {
            (Some(only), None) => Some(only),
            _ => None,
        }
    }

    pub fn basis(&self) -> Option<Basis> {
        let position = |ideas: &[&str]| self.ideas.iter().position(|idea| ideas.contains(idea));
        let piece = position(&["each", "part", "pieces", "unit"]);
        let per = position(&["per"]);
        let unit = position(&["hours", "minutes", "seconds"]);
        if piece.is_some() && piece < per && unit == per.map(|per| per + 1) {
            return Some(Basis::Rate);
        } else if (self.has("speed") || self.has("run") && self.has("rate")) && (unit.is_none() || per < unit) {
            return per.is_some().eq(&unit.is_some()).then_some(Basis::Rate);
        }
        match (piece.is_some(), self.has_any(&["total", "fixed"])) {
            _ if self.has("hundred") => Some(Basis::Pieces(100)),
            _ if self.has("thousand") => Some(Basis::Pieces(1_000)),
            // "Minutes per 50 pieces" is not per piece.
            (true, false) if self.is_all_known() || per.is_none() => Some(Basis::Pieces(1)),
            (false, true) => Some(Basis::WholeStep),
            (false, false)
                if per.is_some() && self.ideas.last().is_some_and(|&last| matches!(last, "job" | "step")) =>
            {
                Some(Basis::WholeStep)
            }
            _ => None,
        }
    }
}
