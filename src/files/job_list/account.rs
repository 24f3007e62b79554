//! What became of each row of a list, in rows and in hours, so that a wrong unit or a lost row shows at once.

use enum_map::EnumMap;
use indexmap::IndexMap;

use super::question::lines_in_words;
use crate::plant::Text;
use crate::plant::clock::{Seconds, duration};
use crate::plant::names::{counted, fold};

#[derive(Clone, Copy, Debug, PartialEq, Eq, enum_map::Enum)]
pub(crate) enum Fate {
    Planned,
    Held,
    Finished,
    Closed,
}

const FATES: [(Fate, &str); 4] =
    [(Fate::Planned, "planned"), (Fate::Held, "held"), (Fate::Finished, "finished"), (Fate::Closed, "closed")];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sum {
    pub rows: usize,
    pub work: Seconds,
}

#[derive(Clone, Debug, Default)]
struct Centre {
    name: Text,
    sums: EnumMap<Fate, Sum>,
    /// Of its planned steps, each with its job.
    shortest: Option<(Seconds, Text)>,
    longest: Option<(Seconds, Text)>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Account {
    /// In a list with a row per job, a row is counted here once, and at each of its work centres.
    pub all: EnumMap<Fate, Sum>,
    /// By folded name.
    centres: IndexMap<Text, Centre, rustc_hash::FxBuildHasher>,
    /// The lines of the other rows, by the reason for leaving them out.
    pub left_out: IndexMap<Text, Vec<usize>>,
}

/// One step, for the account.
pub(super) struct Entry<'a> {
    pub job: &'a str,
    pub centre: &'a str,
    pub fate: Fate,
    pub work: Seconds,
    /// What has been done of a step that is still open.
    pub done: Seconds,
    /// A vendor's step takes days, but no work.
    pub is_outside: bool,
}

/// No sum of these can overflow, and none so long can be planned.
const MOST_WORK: Seconds = 1 << 36;

impl Account {
    pub(super) fn add_row(&mut self, fate: Fate) {
        self.all[fate].rows += 1;
    }

    pub(super) fn add_step(&mut self, Entry { job, centre, fate, work, done, is_outside }: Entry) {
        let own =
            self.centres.entry(fold(centre)).or_insert_with(|| Centre { name: centre.into(), ..Centre::default() });
        let (work, done) = (work.min(MOST_WORK), done.min(MOST_WORK));
        own.sums[fate].rows += 1;
        for sums in [&mut own.sums, &mut self.all] {
            sums[fate].work += work;
            sums[Fate::Finished].work += done;
        }
        if fate == Fate::Planned && !is_outside {
            if own.shortest.as_ref().is_none_or(|(least, _)| work < *least) {
                own.shortest = Some((work, job.into()));
            }
            if own.longest.as_ref().is_none_or(|(most, _)| work > *most) {
                own.longest = Some((work, job.into()));
            }
        }
    }

    pub(super) fn leave_out(&mut self, reason: &str, line: usize) {
        self.left_out.entry(reason.into()).or_default().push(line);
    }

    pub fn rows(&self) -> usize {
        self.all.values().map(|sum| sum.rows).sum::<usize>() + self.left_out.values().map(Vec::len).sum::<usize>()
    }

    /// "9 rows: 5 planned (12 h), 1 held (2 h), 3 left out".
    pub fn in_words(&self) -> String {
        let mut parts = Vec::new();
        for (fate, word) in FATES {
            match self.all[fate] {
                Sum { rows: 0, work: 0 } if fate != Fate::Planned => {}
                Sum { rows: 0, work } if fate == Fate::Finished => {
                    parts.push(format!("{} already done", duration(work)))
                }
                Sum { rows, work } => parts.push(format!("{rows} {word} ({})", duration(work))),
            }
        }
        let left_out: usize = self.left_out.values().map(Vec::len).sum();
        parts.extend((left_out > 0).then(|| format!("{left_out} left out")));
        format!("{}: {}", counted(self.rows(), "row"), parts.join(", "))
    }

    /// A sentence for each reason.
    pub fn reasons(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        for (reason, lines) in &self.left_out {
            let mut numbers = lines.clone();
            numbers.sort_unstable();
            numbers.dedup();
            sentences.push(format!(
                "{} left out, {reason}: {}.",
                counted(lines.len(), "row"),
                lines_in_words(&numbers)
            ));
        }
        sentences
    }

    /// The headings, and then a row for each work centre, the busiest first.
    pub fn table(&self) -> Vec<Vec<String>> {
        let is_in_use = |fate: Fate| fate == Fate::Planned || self.all[fate] != Sum::default();
        let fates: Vec<_> = FATES.into_iter().filter(|&(fate, _)| is_in_use(fate)).collect();
        let mut headings = vec!["Work centre".to_owned()];
        headings.extend(fates.iter().map(|(_, word)| word[..1].to_uppercase() + &word[1..]));
        headings.extend(["Shortest step", "Longest step"].map(str::to_owned));
        let mut centres: Vec<&Centre> = self.centres.values().collect();
        centres.sort_by_key(|centre| -centre.sums[Fate::Planned].work);
        let mut rows = vec![headings];
        for centre in centres {
            let mut cells = vec![centre.name.to_string()];
            for &(fate, _) in &fates {
                cells.push(match centre.sums[fate] {
                    Sum { rows: 0, work: 0 } => String::new(),
                    Sum { rows: 0, work } => duration(work),
                    Sum { rows, work: 0 } => counted(rows, "step"),
                    Sum { rows, work } => format!("{}, {}", counted(rows, "step"), duration(work)),
                });
            }
            for step in [&centre.shortest, &centre.longest] {
                cells
                    .push(step.as_ref().map_or_else(String::new, |(work, job)| format!("{} ({job})", duration(*work))));
            }
            rows.push(cells);
        }
        rows
    }
}
