//! How a cell is shown, and the text that stands for its value.
//!
//! Only the format separates a date from midnight, 40% from 0.4, an hour and a half from 1.5, and 000123 from 123.

use calamine::{Data, ExcelDateTime};

use crate::files::vocabulary::{Basis, Meaning, Unit};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Look {
    shows_time: bool,
    percent: bool,
    /// The unit of time that stands beside the number.
    unit: Option<&'static str>,
    /// For a number that is a name: its text, with `\0` for each digit that is always shown.
    pattern: Option<String>,
}

const DIGIT: char = '\0';

/// The unit of time, or of speed, that the text beside a number names.
fn unit_in(text: &str) -> Option<&'static str> {
    let meaning = match text.trim() {
        "d" => Meaning::of_unit("days"),
        text if text.starts_with('/') => Meaning::of_unit(&format!("pcs{text}")),
        text => Meaning::of_unit(text),
    };
    let unit = meaning.unit().filter(|_| meaning.is_only_time())?;
    Some(match (meaning.basis(), unit) {
        (Some(Basis::Rate), Unit::Hours) => "pcs/h",
        (Some(Basis::Rate), Unit::Minutes) => "pcs/min",
        (Some(Basis::Rate), Unit::Seconds) => "pcs/sec",
        (Some(Basis::Rate), Unit::Days) => "pcs/day",
        _ => unit.key(),
    })
}

impl Look {
    /// One of Excel's own formats, which an xls file gives by number.
    pub fn built_in(number: u32) -> Self {
        Self { shows_time: matches!(number, 18..=22), percent: matches!(number, 9 | 10), ..Self::default() }
    }

    /// From a number format such as `0.0" h"`.
    pub fn of_format(code: &str) -> Self {
        let mut symbols = String::new();
        let mut literals = String::new();
        let mut pattern = String::new();
        let mut chars = code.chars();
        while let Some(c) = chars.next() {
            let literal: String = match c {
                ';' => break,
                '"' => chars.by_ref().take_while(|&c| c != '"').collect(),
                '\\' => chars.next().map(String::from).unwrap_or_default(),
                '-' | ' ' | '/' => c.to_string(),
                _ => String::new(),
            };
            match c {
                '[' => {
                    chars.by_ref().find(|&c| c == ']');
                }
                // Padding as wide as the next character, or filled with it.
                '_' | '*' => {
                    chars.next();
                }
                '"' | '\\' | '-' | ' ' | '/' => {}
                _ => symbols.push(c),
            }
            if c == '0' {
                pattern.push(DIGIT);
            }
            pattern.push_str(&literal);
            literals.push_str(&literal);
        }
        let has_prefix = pattern.starts_with(char::is_alphabetic);
        let is_name = symbols.chars().all(|c| c == '0')
            && (symbols.len() > 1 || has_prefix && symbols.len() == 1)
            && pattern.ends_with(DIGIT);
        Self {
            shows_time: symbols.contains(['h', 'H']),
            percent: symbols.contains('%'),
            unit: unit_in(&literals),
            pattern: is_name.then_some(pattern),
        }
    }

    /// From the text that an ods cell shows, and its type.
    pub fn of_shown(text: &str, value_type: &str) -> Self {
        let is_number = value_type == "float";
        let literals: String = text.chars().filter(|c| !c.is_ascii_digit() && !matches!(c, '.' | ',')).collect();
        let is_padded = text.starts_with('0') && text.len() > 1;
        let is_name = is_number
            && (is_padded || text.starts_with(char::is_alphabetic))
            && text.ends_with(|c: char| c.is_ascii_digit())
            && !text.contains(['.', ',']);
        Self {
            shows_time: value_type == "date" && text.contains(':'),
            percent: value_type == "percentage",
            unit: if is_number && !literals.is_empty() { unit_in(&literals) } else { None },
            // The text is the name already.
            pattern: is_name.then(|| text.to_owned()),
        }
    }

    pub fn spell(&self, value: &Data) -> String {
        match value {
            Data::Float(value) => self.spell_number(*value),
            Data::Int(value) if *self != Self::default() => self.spell_number(*value as f64),
            Data::Bool(true) => "yes".to_owned(),
            Data::Bool(false) => "no".to_owned(),
            Data::DateTime(value) => self.spell_serial(value),
            Data::DateTimeIso(text) => self.spell_iso(text),
            Data::DurationIso(text) => spell_iso_length(text),
            other => other.to_string(),
        }
    }

    fn spell_number(&self, value: f64) -> String {
        // Spreadsheets keep 15 digits; the rest is binary noise.
        let is_small_and_whole = |value: f64| value.fract() == 0.0 && value.abs() < 1e15;
        let clean = |value: f64| {
            if is_small_and_whole(value) { value } else { format!("{value:.14e}").parse::<f64>().unwrap_or(value) }
        };
        match (self.unit, &self.pattern) {
            _ if self.percent => format!("{}%", clean(value * 100.0)),
            (Some(unit), _) => format!("{} {unit}", clean(value)),
            (None, Some(pattern)) if value >= 0.0 && value.fract() == 0.0 => filled_in(pattern, &value.to_string()),
            _ => clean(value).to_string(),
        }
    }

    fn spell_iso(&self, text: &str) -> String {
        if text.starts_with('P') {
            return spell_iso_length(text);
        }
        // The fraction of a second is noise. It may lie just short of the next, and be longer than a parser takes.
        let text = &to_the_nanosecond(text);
        let length = |days: i64, time: jiff::civil::Time| {
            spell_length((days * 86_400) as f64 + time.duration_since(jiff::civil::Time::midnight()).as_secs_f64())
        };
        if let Ok(time) = text.trim_start_matches('T').parse()
            && !text.contains('-')
        {
            return length(0, time);
        }
        match text.parse::<jiff::civil::DateTime>() {
            // A time or a duration counts from the spreadsheet's day 0: the day before 1900, or the first of 1904.
            Ok(moment) if moment.year() == 1900 => length(moment.day_of_year().into(), moment.time()),
            Ok(moment) if moment.year() <= 1904 => length(0, moment.time()),
            Ok(moment) if !text[10.min(text.len())..].contains(['+', '-']) => {
                self.spell_moment(moment.round(jiff::Unit::Second).unwrap_or(moment))
            }
            _ => text.replace('T', " "),
        }
    }

    fn spell_serial(&self, value: &ExcelDateTime) -> String {
        // A serial this small is no date of this century, but a time of day or a duration.
        if value.is_duration() || value.as_f64() < 366.0 {
            return spell_length(value.as_f64() * 86_400.0);
        }
        let (year, month, day, hour, minute, second, milli) = value.to_ymd_hms_milli();
        let exact =
            jiff::civil::DateTime::new(year as i16, month as i8, day as i8, hour as i8, minute as i8, second as i8, 0);
        let rounding = jiff::SignedDuration::from_secs(if milli >= 500 { 1 } else { 0 });
        match exact.and_then(|exact| exact.checked_add(rounding)) {
            Ok(moment) => self.spell_moment(moment),
            Err(_) => value.as_f64().to_string(),
        }
    }

    fn spell_moment(&self, moment: jiff::civil::DateTime) -> String {
        if moment.time() == jiff::civil::Time::midnight() && !self.shows_time {
            moment.date().to_string()
        } else {
            moment.strftime("%Y-%m-%d %H:%M:%S").to_string()
        }
    }
}

/// Puts the digits into the pattern from the right. The first place takes all that are left over.
fn filled_in(pattern: &str, digits: &str) -> String {
    let places = pattern.matches(DIGIT).count();
    let padded = format!("{digits:0>places$}");
    let mut text = String::new();
    let mut digits = padded.chars();
    let mut surplus = padded.len() - places;
    for c in pattern.chars() {
        match c {
            DIGIT => {
                text.extend(digits.by_ref().take(1 + surplus));
                surplus = 0;
            }
            literal => text.push(literal),
        }
    }
    text
}

/// Drops the digits of a fraction past the ninth, and keeps the offset that may follow them.
fn to_the_nanosecond(text: &str) -> String {
    let Some((whole, rest)) = text.split_once('.') else { return text.to_owned() };
    let offset = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = rest.len() - offset.len();
    format!("{whole}.{}{offset}", &rest[..digits.min(9)])
}

fn spell_iso_length(text: &str) -> String {
    let length = text.parse().and_then(|span: jiff::Span| span.to_duration(jiff::SpanRelativeTo::days_are_24_hours()));
    length.map_or(text.to_owned(), |length| spell_length(length.as_secs_f64()))
}

fn spell_length(seconds: f64) -> String {
    let whole = seconds.abs().round() as i64;
    format!("{}{:02}:{:02}:{:02}", if seconds < 0.0 { "-" } else { "" }, whole / 3600, whole / 60 % 60, whole % 60)
}
