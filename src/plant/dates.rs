//! Reading dates, times of day and weekdays in their usual spellings.

use std::fmt;

use jiff::civil::{Date, Time};
use jiff::tz::Offset;

use super::keys;
use super::values::{Doubt, Fault};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// A date as a cell states it, before a time zone gives it a place in the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Moment {
    pub date: Date,
    pub time: Option<Time>,
    pub offset: Option<Offset>,
}

/// Monday to Sunday.
pub(crate) type Days = [bool; 7];

/// For labels.
pub(crate) const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const FULL_WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// In English, German, French and Spanish. Any beginning of three letters or more will do.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero",
    "february februar février fevrier febrero",
    "march märz maerz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august août aout agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember décembre decembre diciembre",
];

const YEARS: std::ops::RangeInclusive<i32> = 1970..=2200;
/// A date without a year is the first that is no further back than this.
const DAYS_BACK: i32 = 90;

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.date)?;
        if let Some(time) = self.time {
            write!(f, " {}", spell_time(time))?;
        }
        if let Some(offset) = self.offset {
            let minutes = offset.seconds().abs() / 60;
            write!(f, "{}{:02}:{:02}", if offset.is_negative() { '-' } else { '+' }, minutes / 60, minutes % 60)?;
        }
        Ok(())
    }
}

pub(crate) fn spell_time(time: Time) -> String {
    time.strftime(if time.second() == 0 { "%H:%M" } else { "%H:%M:%S" }).to_string()
}

/// Seconds after midnight, up to 24:00.
fn clock_seconds(text: &str) -> Option<i32> {
    let text = text.to_lowercase().replace("a.m.", "am").replace("p.m.", "pm").replace(' ', "");
    let half_starts_at = if text.ends_with("am") {
        Some(0)
    } else if text.ends_with("pm") {
        Some(12)
    } else {
        None
    };
    let digits = text.trim_end_matches(['a', 'p', 'm']).trim_end_matches("uhr").trim_end_matches('h');
    let digits = match digits.rsplit_once('.') {
        Some((whole, fraction)) if whole.matches(':').count() == 2 && fraction.parse::<u64>().is_ok() => whole,
        _ => digits,
    };
    let parts: Vec<&str> = digits.split([':', '.', 'h']).collect();
    let well_formed = parts.iter().enumerate().all(|(i, part)| {
        (part.len() == 2 || (i == 0 && part.len() == 1)) && part.bytes().all(|byte| byte.is_ascii_digit())
    });
    let part = |i: usize| parts.get(i).and_then(|part| part.parse::<i32>().ok()).unwrap_or(0);
    let hour = match half_starts_at {
        Some(start) if (1..=12).contains(&part(0)) => start + part(0) % 12,
        Some(_) => return None,
        None => part(0),
    };
    let seconds = hour * 3600 + part(1) * 60 + part(2);
    (well_formed && parts.len() <= 3 && part(1) < 60 && part(2) < 60 && seconds <= 86_400).then_some(seconds)
}

/// The time of day so many seconds after a midnight, on whichever day that is.
pub(crate) fn time_at(seconds: impl Into<i64>) -> Time {
    Time::midnight().wrapping_add(jiff::SignedDuration::from_secs(seconds.into()))
}

/// The reverse of [`time_at`].
pub(crate) fn since_midnight(time: Time) -> i64 {
    time.duration_since(Time::midnight()).as_secs()
}

pub(crate) fn time_of_day(text: &str) -> Result<Time, Fault> {
    clock_seconds(text).map(time_at).ok_or_else(|| Fault::new(text, "is not a time of day", "Write one such as 06:00"))
}

fn weekday(word: &str) -> Option<usize> {
    FULL_WEEKDAYS.iter().position(|day| word.len() >= 2 && day.starts_with(word))
}

pub(crate) fn days(text: &str) -> Result<Days, Fault> {
    let fault = || Fault::new(text, "is not a list of weekdays", "Write Mon-Fri, or Mon, Wed, Fri");
    let lower = text.to_lowercase().replace(['–', '—'], "-").replace(" to ", "-").replace('.', "");
    let joined = lower.split('-').map(str::trim).collect::<Vec<_>>().join("-").replace("every day", "daily");
    let mut days = [false; 7];
    for part in joined.split([',', ';', '/', '+', '&', ' ']).filter(|part| !part.is_empty() && *part != "and") {
        let (first, last) = match part {
            "daily" | "all" => ("mon", "sun"),
            "weekdays" => ("mon", "fri"),
            "weekend" | "weekends" => ("sat", "sun"),
            _ => part.split_once('-').unwrap_or((part, part)),
        };
        let (first, last) = weekday(first).zip(weekday(last)).ok_or_else(fault)?;
        for k in 0..=(last + 7 - first) % 7 {
            days[(first + k) % 7] = true;
        }
    }
    if days.contains(&true) { Ok(days) } else { Err(fault()) }
}

pub(crate) fn spell_days(days: Days) -> String {
    let indices: Vec<usize> = (0..7).filter(|&day| days[day]).collect();
    let runs = indices.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{}-{}", keys::WEEKDAYS[*first], keys::WEEKDAYS[*last]),
        _ => keys::WEEKDAYS[run[0]].to_owned(),
    });
    runs.collect::<Vec<_>>().join(", ")
}

/// The parts of a moment's text, any of which may be empty.
struct Pieces<'a> {
    date: &'a str,
    time: &'a str,
    offset: &'a str,
}

fn pieces(text: &str) -> Pieces<'_> {
    let hour_end =
        text.find(':').or_else(|| text.strip_suffix("am").or(text.strip_suffix("pm")).map(|t| t.trim_end().len()));
    let Some(hour_end) = hour_end else { return Pieces { date: text, time: "", offset: "" } };
    let (date, time) = text.split_at(text[..hour_end].trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let (time, offset) = time.split_at(time.find(['+', '-', 'z']).or(time.find("utc")).unwrap_or(time.len()));
    let date = date.strip_suffix('t').filter(|d| d.ends_with(|c: char| c.is_ascii_digit())).unwrap_or(date);
    Pieces { date: date.trim_end().trim_end_matches(" at"), time: time.trim_end_matches("utc"), offset }
}

/// ISO 8601 and its relatives, which is how databases and Tarpan itself write.
fn standard(text: &str) -> Option<Moment> {
    let pieces = jiff::fmt::temporal::Pieces::parse(text).ok()?;
    let time = pieces.time().map(|time| time_at(since_midnight(time)));
    let moment = Moment { date: pieces.date(), time, offset: pieces.to_numeric_offset() };
    YEARS.contains(&moment.date.year().into()).then_some(moment)
}

/// A date that a spreadsheet has written as its count of days, in the clean spelling. The years are 2009 to 2064.
pub(crate) fn from_serial(text: &str) -> Option<String> {
    let days = text.replace(',', ".").parse::<f64>().ok().filter(|days| (40_000.0..60_000.0).contains(days))?;
    // Five decimals of a day are no more exact than a minute.
    let since = jiff::SignedDuration::from_mins((days * 1_440.0).round() as i64);
    let local = jiff::civil::date(1899, 12, 30).at(0, 0, 0, 0).checked_add(since).ok()?;
    Some(Moment { date: local.date(), time: (days.fract() > 0.0).then_some(local.time()), offset: None }.to_string())
}

/// The date read day first and read month first. They differ only for the likes of 03/04/2027.
fn readings(text: &str) -> [Option<Date>; 2] {
    let mut numbers = Vec::new();
    let mut month = None;
    for token in text.split(|c: char| !c.is_alphanumeric() || "年月日".contains(c)).filter(|token| !token.is_empty())
    {
        let digits = ["st", "nd", "rd", "th"].iter().find_map(|suffix| token.strip_suffix(suffix)).unwrap_or(token);
        if let Ok(number) = digits.parse::<i32>() {
            numbers.push((number, digits.len()));
        } else if let Some(index) =
            MONTHS.iter().position(|names| token.len() >= 3 && names.split(' ').any(|name| name.starts_with(token)))
        {
            month = Some(index as i32 + 1);
        } else if weekday(token).is_none() && token != "de" {
            return [None; 2];
        }
    }
    let date = |year: i32, month: i32, day: i32| {
        let year = Some(if year < 100 { year + 2000 } else { year }).filter(|year| YEARS.contains(year))?;
        Date::new(year as i16, month.try_into().ok()?, day.try_into().ok()?).ok()
    };
    match (month, numbers.as_slice()) {
        (Some(month), &[(year, 4), (day, _)] | &[(day, _), (year, 2 | 4)]) => [date(year, month, day); 2],
        (None, &[(packed, 8)]) => [date(packed / 10_000, packed / 100 % 100, packed % 100); 2],
        (None, &[(year, 4), (month, _), (day, _)]) => [date(year, month, day); 2],
        // 27-03-05 could start with the year as well, which no setting settles.
        (None, &[(_, 2), _, (_, 2)]) if text.contains('-') => [None; 2],
        (None, &[(a, _), (b, _), (year, 2 | 4)]) => [date(year, b, a), date(year, a, b)],
        _ => [None; 2],
    }
}

/// The order that a date shows beyond doubt, as 25/03/2027 does.
pub(crate) fn shown_order(text: &str) -> Option<DateOrder> {
    if standard(text).is_some() {
        return None;
    }
    let lower = text.to_lowercase();
    let date = pieces(&lower).date;
    let mut dates = readings(date);
    // Without a year, a leap year lets every day through.
    if dates == [None; 2] {
        dates = readings(&format!("{date} 2028"));
    }
    match dates {
        [Some(_), None] => Some(DateOrder::DayFirst),
        [None, Some(_)] => Some(DateOrder::MonthFirst),
        _ => None,
    }
}

pub(crate) fn moment(text: &str, order: Option<DateOrder>) -> Result<Moment, Fault> {
    if let Some(moment) = standard(text) {
        return Ok(moment);
    }
    let fault = || Fault::new(text, "is not a date", "Write one such as 2027-03-01 or 2027-03-01 08:00");
    let lower = text.to_lowercase();
    let Pieces { date, time, offset: zone } = pieces(&lower);
    // Only day-first countries write dates with full stops.
    let order = order.or((date.contains('.') && readings(date)[0].is_some()).then_some(DateOrder::DayFirst));
    let date = match (readings(date), order) {
        ([date, _], Some(DateOrder::DayFirst)) | ([_, date], Some(DateOrder::MonthFirst)) => date,
        ([Some(a), Some(b)], None) if a != b => {
            let complaint = format!("could be {} or {}", a.strftime("%-d %B"), b.strftime("%-d %B"));
            let fault = Fault::new(text, &complaint, "Write it year first, as in 2027-03-01");
            return Err(Fault { doubt: Some(Doubt::DateOrder), ..fault });
        }
        ([a, b], None) => a.or(b),
    };
    let date = date.ok_or_else(fault)?;
    if time.is_empty() {
        return Ok(Moment { date, time: None, offset: None });
    }
    let seconds = clock_seconds(time).ok_or_else(fault)?;
    let date = if seconds == 86_400 { date.tomorrow().map_err(|_| fault())? } else { date };
    standard(&format!("{date} {}{}", time_at(seconds), zone.trim().replace("utc", "z"))).ok_or_else(fault)
}

/// Like [`moment`], but also in the short ways that people write dates near `today`: `Tue`, `22/12`, `23 Dec 14:00`.
pub(crate) fn moment_near(text: &str, order: Option<DateOrder>, today: Date) -> Result<Moment, Fault> {
    let fault = match moment(text, order) {
        Err(fault) if fault.doubt.is_none() && text.parse::<f64>().is_err() => fault,
        settled => return settled,
    };
    let lower = text.to_lowercase();
    let Pieces { date: day, time, offset: zone } = pieces(&lower);
    let mut coming = today.series(jiff::Span::new().days(1));
    let date = match (day, weekday(day.trim_end_matches('.'))) {
        ("today", _) => coming.next(),
        ("tomorrow", _) => coming.nth(1),
        (_, Some(wanted)) => coming.find(|date| date.weekday().to_monday_zero_offset() as usize == wanted),
        _ => {
            let mut found = None;
            for year in today.year() - 1..=today.year() + 1 {
                match moment(&format!("{day} {year}"), order) {
                    Ok(moment) if (today - moment.date).get_days() <= DAYS_BACK => found = found.or(Some(moment.date)),
                    Err(Fault { message, doubt: doubt @ Some(_), .. }) => {
                        let message = message.replace(&format!("{day} {year}"), text);
                        return Err(Fault { message, doubt, remedy: "Name the month, as in 3 Apr" });
                    }
                    _ => {}
                }
            }
            found
        }
    };
    date.and_then(|date| moment(format!("{date} {time}{zone}").trim_end(), None).ok()).ok_or(fault)
}

/// The start of a plan that is begun at `now`: 08:00, or later in the day the next quarter of an hour.
pub(crate) fn fresh_start(now: jiff::civil::DateTime) -> Moment {
    let quarter =
        jiff::civil::DateTimeRound::new().smallest(jiff::Unit::Minute).increment(15).mode(jiff::RoundMode::Ceil);
    let start = now.round(quarter).unwrap_or(now);
    Moment { date: start.date(), time: Some(start.time().max(jiff::civil::time(8, 0, 0, 0))), offset: None }
}
