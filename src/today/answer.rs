//! What the planner can say of one line of the checklist, and reading it from what they type.

use rust_decimal::Decimal;

use crate::plant::Text;
use crate::plant::clock::Seconds;
use crate::plant::record::Stint;
use crate::plant::values::{self, stored, to_seconds};

/// Times are on the checklist's clock.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Answer {
    pub status: Status,
    /// Where it was done and by whom, if not as the line says.
    pub pair: Option<Doers>,
    pub start: Option<Seconds>,
    /// Partly done, and nobody is at it.
    pub is_put_aside: bool,
    /// All the pieces that have been lost at this step, if that is said.
    pub scrap: Option<Decimal>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Doers {
    pub machine: Option<Text>,
    /// Whoever has it by now.
    pub worker: Option<Text>,
    pub helpers: Vec<Text>,
    /// Empty unless it is handed over.
    pub stints: Vec<Stint<Text>>,
}

impl Doers {
    /// Another has it by `now`. If it had been handed over, it was to them, and no further handover is expected.
    pub fn give_to(&mut self, worker: Option<Text>, now: Seconds) {
        if worker == self.worker {
            return;
        }
        self.stints.retain(|stint| stint.start < now);
        match (self.stints.as_mut_slice(), &worker) {
            ([.., before, last], Some(worker)) if before.worker != *worker => last.worker = worker.clone(),
            _ => self.stints.clear(),
        }
        self.worker = worker;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Done,
    /// As far as the line says.
    AsShown,
    /// Nothing has been done since the last update.
    NotStarted,
    /// Its machine is ready for it, and no piece has been begun.
    SetUp,
    /// Good ones.
    PiecesDone(Decimal),
    PercentDone(Decimal),
    TimeLeft(Seconds),
    /// Finished then, or going to be.
    Ends(Seconds),
}

impl From<Status> for Answer {
    fn from(status: Status) -> Self {
        Self { status, pair: None, start: None, is_put_aside: false, scrap: None }
    }
}

impl Answer {
    /// Reads a [`Status`], `2 scrap`, or both with a comma between.
    pub fn read(text: &str) -> Result<Self, String> {
        let words = text.trim().to_lowercase();
        let Some(rest) = ["scrapped", "scrap"].iter().find_map(|word| words.strip_suffix(word)).map(str::trim_end)
        else {
            return Status::read(text).map(Self::from);
        };
        let (status, count) = rest.rsplit_once([' ', ',', '+']).unwrap_or(("", rest));
        let scrap = values::number(count, stored(count)).map_err(|_| "Type the scrap last, as in 6, 2 scrap.")?;
        let status = match status.trim_end_matches([' ', ',', '+']).trim_end_matches(" good") {
            "" => Status::AsShown,
            "d" | "done" => Status::Done,
            status => Status::read(status)?,
        };
        Ok(Self { scrap: Some(scrap), ..status.into() })
    }
}

impl Status {
    /// Reads `6` as pieces done, `40%` as percent done, `1:30` or `45 min` as time left, and `set up`.
    pub fn read(text: &str) -> Result<Self, String> {
        let text = text.trim();
        let words = text.to_lowercase();
        let amount = ["done", "left", "pieces", "piece", "pcs"]
            .iter()
            .fold(words.as_str(), |rest, word| rest.strip_suffix(word).map_or(rest, str::trim_end));
        let is_left = words.ends_with("left");
        let help = |_| "Type the pieces done (6), the percent done (40%), or the time left (1:30).".to_owned();
        if matches!(words.as_str(), "s" | "set up" | "setup" | "set") {
            Ok(Self::SetUp)
        } else if amount.ends_with('%') {
            let percent = values::percent(amount, stored(amount)).map_err(help)?;
            Ok(Self::PercentDone(if is_left { Decimal::ONE_HUNDRED - percent } else { percent }))
        } else if !values::is_bare(amount) && !words.ends_with("done") {
            values::minutes(amount, stored(amount)).map(|minutes| Self::TimeLeft(to_seconds(minutes))).map_err(help)
        } else if is_left {
            Err("Give the time left a unit, as in 45 min, or type the pieces that are done.".to_owned())
        } else {
            values::number(amount, stored(amount)).map(Self::PiecesDone).map_err(help)
        }
    }
}
