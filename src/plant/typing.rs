//! What a planner types into a cell or a form, and how to say back what was understood.

use jiff::civil::Date;

use super::attention::Attention;
use super::clock::duration;
use super::dates::{self, spell_time};
use super::schema::Kind;
use super::skill::Skill;
use super::values::{self, stored, tidy, to_seconds};
use super::{Plant, Text};

/// What settles a date that is typed the short way.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DateHabits {
    pub today: Date,
    order: Option<dates::DateOrder>,
}

impl DateHabits {
    pub fn of(plant: &Plant) -> Self {
        Self { today: plant.today(), order: plant.date_order() }
    }

    /// A date that can only be read one way is read that way, whatever the habit.
    fn read(self, text: &str) -> Result<dates::Moment, values::Fault> {
        match dates::moment_near(text, None, self.today) {
            Err(fault) if fault.doubt.is_some() => dates::moment_near(text, self.order, self.today),
            settled => settled,
        }
    }
}

/// In the clean spelling if it can be read, else as it is, for validation to point at.
pub(crate) fn cell(kind: Kind, text: &str, habits: DateHabits) -> Text {
    if kind == Kind::Moment
        && let Ok(moment) = habits.read(text.trim())
    {
        return moment.to_string().into();
    }
    values::typed(kind, text)
}

/// The meaning of a date or a duration in words, or what is wrong with the text. `None` if there is nothing to say.
pub(crate) fn understood(kind: Kind, text: &str, habits: DateHabits) -> Option<Result<String, String>> {
    let text = text.trim();
    let length = |minutes| match to_seconds(minutes) {
        seconds @ ..3_600 => duration(seconds),
        seconds => format!("{} ({} min)", duration(seconds), super::clock::minutes(seconds)),
    };
    let reading = match kind {
        _ if text.is_empty() => return None,
        Kind::Moment => habits.read(text).map(|moment| {
            let time = moment.time.map_or(String::new(), |time| format!(", {}", spell_time(time)));
            format!("{}{time}", moment.date.strftime("%A %-d %B %Y"))
        }),
        Kind::Minutes => values::minutes(text, stored(text)).map(length),
        Kind::Skill => Skill::read(text, stored(text)).map(|skill| match skill {
            Skill::Minutes(minutes) => format!("{} a piece", length(minutes)),
            Skill::Pace(_) => format!("Can do it, in {}", skill.in_words()),
        }),
        Kind::Attention => Attention::read(text, stored(text)).map(|attention| match attention.machines() {
            1 => format!("{attention}: one machine at a time"),
            count => format!("{attention}: one person minds {count} machines"),
        }),
        Kind::TimeOfDay | Kind::Days => tidy(kind, text, stored(text)).map(String::from),
        _ => return None,
    };
    Some(reading.map_err(|fault| match (fault.doubt, kind) {
        (None, Kind::Moment) => "Write a date such as Tue, 23 Dec or 22/12 14:00".to_owned(),
        (None, _) => fault.remedy.to_owned(),
        (Some(_), _) => format!("{}. {}", fault.message, fault.remedy),
    }))
}
