//! What a list leaves open. Whatever changes the plan is shown by the file, or else is one of these.

use crate::plant::Text;
use crate::plant::jobs::loads::{ALIKE, ANY_JOBS, SAME_PART};
use crate::plant::names::in_words;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Topic {
    Sheet,
    /// What a column holds.
    Role,
    /// Which of two columns has a role.
    Rival,
    Unit,
    Basis,
    Dates,
    DecimalMark,
    Status,
    HoldNote,
    Urgent,
    PriorityWord,
    HiddenRows,
    Nameless,
    Unmatched,
    NoCentre,
    RowOrder,
    Repeats,
    OneNumber,
    MainAssembly,
    Outside,
    VendorDays,
    NoTime,
    OnePiece,
    IncludesSetup,
    Labour,
    DayLength,
    Colon,
    Percent,
    Year,
    Crews,
    Commas,
    LookAlike,
    PerLoad,
    Alike,
    DropsSteps,
}

/// Each answer's stored value, and its words on a button.
type Choices = &'static [(&'static str, &'static str)];

/// Saved plants and `--answer` depend on the keys and the values, so none may change. The choices of the first three
/// depend on the file; the others without any take a figure.
const TOPICS: [(Topic, &str, Choices); 35] = [
    (Topic::Sheet, "sheet", &[]),
    (Topic::Role, "role", &[]),
    (Topic::Rival, "column for", &[]),
    (Topic::Unit, "unit", &[("hours", "Hours"), ("minutes", "Minutes"), ("seconds", "Seconds")]),
    (Topic::Basis, "run time", &[("total", "For all"), ("per piece", "For each")]),
    (Topic::Dates, "dates", &[("day first", "Day first"), ("month first", "Month first")]),
    (Topic::DecimalMark, "decimal mark", &[("comma", "Decimal comma"), ("point", "Decimal point")]),
    (
        Topic::Status,
        "status",
        &[("planned", "Plan"), ("held", "Hold"), ("finished", "Finished"), ("left out", "Closed")],
    ),
    (Topic::HoldNote, "note", &[("held", "Hold the job"), ("planned", "Plan it")]),
    (Topic::Urgent, "urgent", &[("lowest", "The lowest"), ("highest", "The highest")]),
    (Topic::PriorityWord, "priority", &[("Rush", "Rush"), ("High", "High"), ("Normal", "Normal"), ("Low", "Low")]),
    (Topic::HiddenRows, "hidden rows", &[("planned", "Plan them too"), ("left out", "Leave them out")]),
    (
        Topic::Nameless,
        "no job number",
        &[("left out", "Leave out"), ("own job", "A job of its own"), ("job above", "Part of the job above")],
    ),
    (Topic::Unmatched, "not found", &[("left out", "Leave out"), ("planned", "Plan without it")]),
    (Topic::NoCentre, "no work centre", &[("planned", "Plan as Unassigned"), ("left out", "Leave out")]),
    (Topic::RowOrder, "row order", &[("yes", "As they are listed")]),
    (Topic::Repeats, "repeats", &[("one step", "One step"), ("separate", "Separate work")]),
    (Topic::OneNumber, "one number", &[("choice", "On any one of them"), ("all", "On all, side by side")]),
    (
        Topic::MainAssembly,
        "main assembly",
        &[("first", "The first listed"), ("last", "The last listed"), ("none", "None waits")],
    ),
    (Topic::Outside, "outside", &[("yes", "At a vendor"), ("no", "In the shop")]),
    (Topic::VendorDays, "vendor days", &[]),
    (Topic::NoTime, "minutes", &[]),
    (Topic::OnePiece, "one piece", &[("yes", "One piece each")]),
    (Topic::IncludesSetup, "includes setup", &[("yes", "Includes it"), ("no", "Setup comes on top")]),
    (Topic::Labour, "labour time", &[("longer", "The longer"), ("machine", "The machine's")]),
    (Topic::DayLength, "hours a day", &[]),
    (Topic::Colon, "colon", &[("h:mm", "Hours and minutes"), ("m:ss", "Minutes and seconds")]),
    (Topic::Percent, "percent", &[("shares", "1 is all"), ("percent", "100 is all")]),
    (Topic::Year, "year", &[("past", "The past one"), ("coming", "The coming one")]),
    (Topic::Crews, "crews", &[("planned", "Plan the people"), ("left out", "Leave the helpers out")]),
    (Topic::Commas, "commas", &[("one person", "One person"), ("several", "Two people")]),
    (Topic::LookAlike, "look-alike", &[("same", "The same"), ("another", "Two different ones")]),
    (Topic::PerLoad, "per load", &[("each", "For each load"), ("all", "For all the loads")]),
    (Topic::Alike, ALIKE, &[(SAME_PART, "Only the same part"), (ANY_JOBS, "Any jobs")]),
    (Topic::DropsSteps, "drops steps", &[("yes", "Yes, so these are still to do"), ("no", "No, it lists whole jobs")]),
];

impl Topic {
    pub fn all() -> impl Iterator<Item = Self> {
        TOPICS.into_iter().map(|(topic, ..)| topic)
    }

    pub fn key(self) -> &'static str {
        TOPICS[self as usize].1
    }

    pub fn choices(self) -> Vec<Choice> {
        TOPICS[self as usize].2.iter().map(|&(value, label)| Choice::new(value, label)).collect()
    }

    /// What its answer counts, if that is a figure.
    pub fn figure(self) -> Option<&'static str> {
        match self {
            Self::VendorDays => Some("days"),
            Self::NoTime => Some("minutes"),
            Self::DayLength => Some("hours"),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Choice {
    pub value: Text,
    pub label: Text,
}

impl Choice {
    pub fn new(value: &str, label: &str) -> Self {
        Self { value: value.into(), label: label.into() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Question {
    pub topic: Topic,
    /// The heading or the word that it is about, under which its answer is kept.
    pub subject: Text,
    /// With an example from the file.
    pub text: String,
    pub choices: Vec<Choice>,
    /// Until there is an answer, the jobs rest on this.
    pub suggested: Text,
    pub answer: Option<Text>,
    /// The lines that raise it.
    pub rows: Vec<usize>,
    /// The keys of the columns that an answer gives a role.
    pub columns: Vec<Text>,
}

impl Question {
    pub fn new(topic: Topic, subject: &str, text: String, suggested: &str) -> Self {
        let (subject, suggested, choices) = (subject.into(), suggested.into(), topic.choices());
        Self { topic, subject, text, choices, suggested, answer: None, rows: Vec::new(), columns: Vec::new() }
    }

    pub fn is_open(&self) -> bool {
        self.answer.is_none()
    }

    /// The answer, or until there is one, what is suggested.
    pub fn value(&self) -> &str {
        self.answer.as_ref().unwrap_or(&self.suggested)
    }

    /// Whether that is the first of its choices.
    pub fn is_first(&self) -> bool {
        self.choices[0].value == self.value()
    }

    /// "Rows 3, 4 and 9"; empty for a question about the whole list.
    pub fn rows_in_words(&self) -> String {
        match self.rows.len() {
            0 => String::new(),
            1 => format!("Row {}", self.rows[0]),
            _ => format!("Rows {}", lines_in_words(&self.rows)),
        }
    }
}

pub(super) fn lines_in_words(lines: &[usize]) -> String {
    in_words(&lines.iter().map(usize::to_string).collect::<Vec<_>>())
}

#[cfg(test)]
#[test]
fn each_topic_stands_at_its_own_place() {
    assert!(Topic::all().enumerate().all(|(place, topic)| topic as usize == place));
}
