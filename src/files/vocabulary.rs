//! What a heading means. The words and rules are data, in `assets/vocabulary.ron`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::plant::history::Ending;

/// What a column of a job list holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
pub(crate) enum Role {
    Ignored,
    Order,
    Product,
    Customer,
    Quantity,
    Release,
    Due,
    Status,
    Step,
    Process,
    Machines,
    Worker,
    Setup,
    RunTime,
    LeadDays,
    Note,
    Vendor,
    /// The unit of the time to its left, row by row.
    Unit,
    /// The number of pieces that the run time is for.
    BaseQuantity,
    /// Of this step, or of the whole job.
    PiecesDone,
    PercentDone,
    /// In a list with a row per job: the time at the work centre that the heading names.
    CentreTime,
    LotSize,
    Transfer,
    Helpers,
    /// The worker and the helpers together.
    CrewSize,
    HelpersFrom,
    Tools,
    Handover,
}

impl Role {
    /// Each with the name that the user is shown.
    pub const ALL: [(Self, &str); 29] = [
        (Self::Ignored, "Leave out"),
        (Self::Order, "Order"),
        (Self::Product, "Product"),
        (Self::Customer, "Customer"),
        (Self::Quantity, "Quantity"),
        (Self::Release, "Release"),
        (Self::Due, "Due"),
        (Self::Status, "Status"),
        (Self::Step, "Step"),
        (Self::Process, "Process"),
        (Self::Machines, "Machines"),
        (Self::Worker, "Worker"),
        (Self::Setup, "Setup"),
        (Self::RunTime, "Run time"),
        (Self::LeadDays, "Lead days"),
        (Self::Note, "Note"),
        (Self::Vendor, "Vendor"),
        (Self::Unit, "Time unit"),
        (Self::BaseQuantity, "Base quantity"),
        (Self::PiecesDone, "Pieces done"),
        (Self::PercentDone, "Percent done"),
        (Self::CentreTime, "Time at centre"),
        (Self::LotSize, "Lot size"),
        (Self::Transfer, "Transfer"),
        (Self::Helpers, "Helpers"),
        (Self::CrewSize, "Crew size"),
        (Self::HelpersFrom, "Helpers from"),
        (Self::Tools, "Tools"),
        (Self::Handover, "Handover"),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL.into_iter().find(|&(role, _)| role == self).map_or("", |(_, name)| name)
    }

    /// As `import_memory` stores it and `--column` takes it, so none may change.
    pub fn key(self) -> &'static str {
        match self {
            Self::Ignored => "Leave out",
            Self::Order => "Order",
            Self::Product => "Product",
            Self::Customer => "Customer",
            Self::Quantity => "Quantity",
            Self::Release => "Release",
            Self::Due => "Due",
            Self::Status => "Status",
            Self::Step => "Step",
            Self::Process => "Process",
            Self::Machines => "Machines",
            Self::Worker => "Worker",
            Self::Setup => "Setup",
            Self::RunTime => "Run time",
            Self::LeadDays => "Lead days",
            Self::Note => "Note",
            Self::Vendor => "Vendor",
            Self::Unit => "Time unit",
            Self::BaseQuantity => "Base quantity",
            Self::PiecesDone => "Pieces done",
            Self::PercentDone => "Percent done",
            Self::CentreTime => "Time at centre",
            Self::LotSize => "Lot size",
            Self::Transfer => "Transfer",
            Self::Helpers => "Helpers",
            Self::CrewSize => "Crew size",
            Self::HelpersFrom => "Helpers from",
            Self::Tools => "Tools",
            Self::Handover => "Handover",
        }
    }

    /// The role with this key, however it is spelt.
    pub fn named(text: &str) -> Option<Self> {
        match squeezed(text).as_str() {
            "machine" | "workcentre" | "workcenter" => Some(Self::Machines),
            "none" | "ignore" => Some(Self::Ignored),
            text => Self::ALL.into_iter().map(|(role, _)| role).find(|role| squeezed(role.key()) == text),
        }
    }

    /// In a list with a row per job, a heading that points to such a role may be a work centre's name.
    pub fn needs_a_row_per_step(self) -> bool {
        use Role::*;
        matches!(
            self,
            RunTime | Setup | LeadDays | Vendor | Transfer | Helpers | CrewSize | HelpersFrom | Tools | Handover
        )
    }

    /// Whether several columns can have it.
    pub fn may_repeat(self) -> bool {
        matches!(self, Self::Ignored | Self::Status | Self::Note | Self::Unit | Self::CentreTime)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Seconds,
    Minutes,
    Hours,
    Days,
}

impl Unit {
    pub const ALL: [Self; 4] = [Self::Seconds, Self::Minutes, Self::Hours, Self::Days];

    /// As `import_memory` stores it, as a cell has it after a number, and as the vocabulary calls its idea.
    pub fn key(self) -> &'static str {
        match self {
            Self::Seconds => "seconds",
            Self::Minutes => "minutes",
            Self::Hours => "hours",
            Self::Days => "days",
        }
    }

    /// For messages.
    pub fn name(self) -> &'static str {
        match self {
            Self::Seconds => "seconds",
            Self::Minutes => "minutes",
            Self::Hours => "hours",
            Self::Days => "days",
        }
    }

    pub fn seconds(self) -> i64 {
        match self {
            Self::Seconds => 1,
            Self::Minutes => 60,
            Self::Hours => 3_600,
            Self::Days => 86_400,
        }
    }
}

/// What a run time is the time of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    WholeStep,
    /// So many pieces.
    Pieces(u32),
    /// It is no time, but the pieces made in one unit of time.
    Rate,
}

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
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Data {
    ideas: BTreeMap<String, String>,
    rules: Vec<Rule>,
    finished: String,
    cancelled: String,
    finished_codes: String,
    cancelled_codes: String,
    yes: String,
    no: String,
    totals: String,
    unit_codes: BTreeMap<String, String>,
}

static DATA: LazyLock<Data> = LazyLock::new(|| {
    ron::from_str(include_str!("../../assets/vocabulary.ron")).expect("the vocabulary is built in, and tested")
});

/// The idea of each phrase.
static PHRASES: LazyLock<FxHashMap<String, &str>> = LazyLock::new(|| {
    let mut phrases = FxHashMap::default();
    for (idea, list) in &DATA.ideas {
        phrases.extend(list.split(',').map(|phrase| (squeezed(phrase), idea.as_str())));
    }
    phrases
});

static FINISHED: LazyLock<FxHashSet<String>> = LazyLock::new(|| set_of(&DATA.finished));
static CANCELLED: LazyLock<FxHashSet<String>> = LazyLock::new(|| set_of(&DATA.cancelled));
static FINISHED_CODES: LazyLock<FxHashSet<String>> = LazyLock::new(|| set_of(&DATA.finished_codes));
static CANCELLED_CODES: LazyLock<FxHashSet<String>> = LazyLock::new(|| set_of(&DATA.cancelled_codes));
static YES: LazyLock<FxHashSet<String>> = LazyLock::new(|| set_of(&DATA.yes));
static NO: LazyLock<FxHashSet<String>> = LazyLock::new(|| set_of(&DATA.no));
static TOTALS: LazyLock<FxHashSet<String>> = LazyLock::new(|| set_of(&DATA.totals));

/// No heading is longer, and no phrase has more words or Chinese characters.
const LONGEST_HEADING: usize = 200;
const LONGEST_PHRASE: usize = 5;

fn set_of(list: &str) -> FxHashSet<String> {
    list.split(',').map(squeezed).collect()
}

/// Only the letters and digits, in lower case and without accents.
fn squeezed(text: &str) -> String {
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
                Some(ideas) => meaning.ideas.extend(ideas),
                None => meaning.unknown_words += 1,
            }
            at += phrase.map_or(1, |(length, _)| length);
        }
        // "OF" is an ordre de fabrication where it cannot be the English word.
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
        self.ideas.contains(&idea)
    }

    pub fn is_all_known(&self) -> bool {
        self.unknown_words == 0
    }

    /// Whether it says nothing but a unit, or that it is a time: "(h)", "Hours", "min per piece".
    pub fn is_only_time(&self) -> bool {
        let of_time = ["time", "hours", "minutes", "seconds", "days", "per", "each", "part", "pieces", "total"];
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
                // "Qty per" is a quantity for each assembly, not the job's.
                && !(rule.role == Role::Quantity && self.ideas.last() == Some(&"per"));
            let rank = rule.rank - 2 * extras().count() as i32 - 22 * self.unknown_words.min(2) as i32;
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
        }
        match (piece.is_some(), self.has("total")) {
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

/// Why nothing is left to do, if a status says so.
pub(crate) fn ending_of(status: &str) -> Option<Ending> {
    // Some systems put a number first, as in "90 - Closed".
    let word = squeezed(status.trim_start_matches(|c: char| !c.is_alphabetic()));
    let has_code = |codes: &FxHashSet<String>| {
        status.split_whitespace().any(|code| !code.contains(char::is_lowercase) && codes.contains(&squeezed(code)))
    };
    // SAP also flags an order for deletion long after it was finished.
    if FINISHED.contains(&word) || has_code(&FINISHED_CODES) {
        Some(Ending::Finished)
    } else if CANCELLED.contains(&word) || has_code(&CANCELLED_CODES) {
        Some(Ending::Cancelled)
    } else {
        None
    }
}

pub(crate) fn is_closed(status: &str) -> bool {
    ending_of(status).is_some()
}

/// A cell that says yes or no.
pub(crate) fn flag(cell: &str) -> Option<bool> {
    let word = squeezed(cell);
    if YES.contains(&word) || crate::plant::skill::is_tick(cell) {
        Some(true)
    } else if NO.contains(&word) {
        Some(false)
    } else {
        None
    }
}

/// "Total", "Summe:" and the like.
pub(crate) fn is_total(cell: &str) -> bool {
    cell.len() < 40 && TOTALS.contains(&squeezed(cell))
}

/// "J100 Total", "Total hours".
pub(crate) fn mentions_total(cell: &str) -> bool {
    is_total(cell) || cell.split_whitespace().any(is_total)
}
