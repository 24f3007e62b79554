//! Reading the text of a cell as a number, a duration or a choice, and writing it in the clean spelling.

use rust_decimal::prelude::ToPrimitive;
use rust_decimal::{Decimal, RoundingStrategy};

use super::attention::Attention;
use super::dates::{self, DateOrder};
use super::names::{fold, join, split};
use super::priority::{Urgent, weight_of_word};
use super::schema::{Kind, LoadKind, ResourceKind, Setting};
use super::skill::{Skill, is_tick};
use super::{Text, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DecimalMark {
    Point,
    Comma,
}

/// How a file writes what could be read two ways. `None` is unknown, and makes such a cell a fault.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Conventions {
    pub dates: Option<DateOrder>,
    pub decimal: Option<DecimalMark>,
    /// For priorities that are numbers.
    pub urgent: Option<Urgent>,
}

impl Conventions {
    /// The plant's own tables.
    pub const CLEAN: Self = Self { dates: None, decimal: Some(DecimalMark::Point), urgent: None };

    /// For one cell of a file whose format implies a decimal mark. There 1.234 is no riddle, though 1,234 still is,
    /// and a mark that the user has `stated` comes first.
    pub fn for_cell(self, text: &str, implied: Implied, stated: Self) -> Self {
        let is_point = match implied {
            Implied::Nothing => false,
            Implied::PointUnlessShown => self.decimal != Some(DecimalMark::Comma),
            // A workbook's numbers have no noughts at the end, so such a cell is text.
            Implied::Point => self.decimal != Some(DecimalMark::Comma) || !text.ends_with('0'),
        };
        if is_point && !text.contains(',') && stated.decimal.is_none() {
            Self { decimal: Some(DecimalMark::Point), ..self }
        } else {
            self
        }
    }
}

/// What a file's format says about its decimal mark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Implied {
    #[default]
    Nothing,
    /// CSV with commas between its cells.
    PointUnlessShown,
    /// A workbook, whose numbers are spelt with a point as they are read.
    Point,
}

/// A question whose answer would settle a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    DateOrder,
    DecimalMark,
    UrgentEnd,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub message: String,
    pub remedy: &'static str,
    pub doubt: Option<Doubt>,
}

impl Fault {
    pub fn new(text: &str, complaint: &str, remedy: &'static str) -> Self {
        Self { message: format!("{} {complaint}", quoted(text)), remedy, doubt: None }
    }
}

/// A cell's text for a message, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("\"{start}{}\"", if text.chars().nth(60).is_some() { "…" } else { "" })
}

/// Whether `mark` splits `text` into groups of thousands, as in 12,345.
fn groups_thousands(text: &str, mark: char) -> bool {
    let mut groups = text.split(mark);
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len()) && !first.starts_with('0') && groups.all(|group| group.len() == 3)
}

/// The decimal mark that a number shows beyond doubt.
pub(crate) fn shown_mark(text: &str) -> Option<DecimalMark> {
    let digits = text.trim_end_matches(|c: char| !c.is_ascii_digit());
    let at = digits.rfind(['.', ','])?;
    if !digits.chars().all(|c| c.is_ascii_digit() || matches!(c, '.' | ',')) {
        return None;
    }
    let mark = char::from(digits.as_bytes()[at]);
    let repeated = digits[..at].contains(mark);
    let decimal = !repeated && (digits[..at].contains(['.', ',']) || !groups_thousands(digits, mark));
    let (own, other) =
        if mark == '.' { (DecimalMark::Point, DecimalMark::Comma) } else { (DecimalMark::Comma, DecimalMark::Point) };
    if decimal {
        Some(own)
    } else if repeated {
        Some(other)
    } else {
        None
    }
}

pub(crate) fn number(text: &str, conventions: Conventions) -> Result<Decimal, Fault> {
    if let Ok(whole @ 0..=limits::NUMBER) = text.parse::<i64>() {
        return Ok(whole.into());
    }
    let not_a_number = || Fault::new(text, "is not a number", "Write one such as 12 or 7.5");
    let spaced = fold(&text.replace(['\'', '’', '\u{a0}', '\u{202f}'], " ").replace(' ', "_"));
    let unsigned = spaced.trim_start_matches(['+', '-', '−']);
    let whole_part = unsigned.split(['.', ',']).next().unwrap_or_default();
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',')
        || (unsigned.contains('_') && !(whole_part.contains('_') && groups_thousands(whole_part, '_')))
    {
        return Err(not_a_number());
    }
    let digits = unsigned.replace('_', "");
    let mantissa = digits.split('e').next().unwrap_or_default();
    let grouped = unsigned.contains('_') || digits.contains('e');
    let mark = match shown_mark(mantissa) {
        Some(mark) => mark,
        None if grouped && mantissa.contains(',') => DecimalMark::Comma,
        None if grouped || !digits.contains(['.', ',']) => DecimalMark::Point,
        None => conventions.decimal.ok_or_else(|| Fault {
            doubt: Some(Doubt::DecimalMark),
            ..Fault::new(text, "could be a decimal or thousands", "Write decimals with a point and no thousands mark")
        })?,
    };
    let (point, thousands) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (whole, fraction) = digits.split_once(point).unwrap_or((&digits, ""));
    if (whole.contains(thousands) && !groups_thousands(whole, thousands)) || fraction.contains(['.', ',']) {
        return Err(not_a_number());
    }
    let plain = digits.replace(thousands, "").replace(point, ".");
    let rough: f64 = plain.parse().map_err(|_| not_a_number())?;
    if rough > 0.0 && spaced.starts_with(['-', '−']) {
        return Err(Fault::new(text, "is negative", "Write zero or more"));
    }
    if rough > limits::NUMBER as f64 {
        return Err(Fault::new(text, "is too large", "Write at most 10000000"));
    }
    let exact = if plain.contains('e') { Decimal::from_scientific(&plain) } else { plain.parse() };
    exact.map(|value| value.normalize()).map_err(|_| not_a_number())
}

/// Whether a time is a number without a unit of its own.
pub(crate) fn is_bare(text: &str) -> bool {
    !text.contains(|c: char| c == ':' || (c.is_alphabetic() && !matches!(c, 'e' | 'E')))
}

pub(crate) const HOW_TO_WRITE_MINUTES: &str = "Write minutes such as 45, or 1:30, or 1.5 h";

/// A duration in minutes, from `90`, `1:30`, `1:30:00`, `1.5 h`, `1h 30min` or `45 s`.
pub(crate) fn minutes(text: &str, conventions: Conventions) -> Result<Decimal, Fault> {
    let plain = number(text, conventions);
    if plain.is_ok() || is_bare(text) {
        return plain;
    }
    let fault = || Fault::new(text, "is not a duration", HOW_TO_WRITE_MINUTES);
    let sixty = Decimal::from(60);
    let mut seconds = Decimal::ZERO;
    if text.contains(':') {
        let parts: Vec<&str> = text.split(':').collect();
        for (i, part) in parts.iter().enumerate() {
            let value = number(part.trim(), conventions).map_err(|_| fault())?;
            if parts.len() > 3 || text.starts_with('-') || (i > 0 && value >= sixty) {
                return Err(fault());
            }
            seconds += value * Decimal::from([3600, 60, 1][i]);
        }
    } else {
        let lower = text.to_lowercase();
        let mut rest = lower.trim();
        let mut last_unit = i64::MAX;
        while !rest.is_empty() {
            let (amount, tail) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
            let (unit, tail) = tail.split_at(tail.find(|c: char| !c.is_alphabetic()).unwrap_or(tail.len()));
            let unit = match unit {
                "d" | "day" | "days" | "tag" | "tage" | "jour" | "jours" | "día" | "días" | "天" => 86_400,
                "h" | "hr" | "hrs" | "hour" | "hours" | "std" | "stunden" | "heures" | "horas" | "小时" => 3600,
                "m" | "min" | "mins" | "minute" | "minutes" | "minuten" | "minutos" | "分钟" => 60,
                "" if last_unit == 3600 => 60,
                "s" | "sec" | "secs" | "second" | "seconds" => 1,
                _ => return Err(fault()),
            };
            if unit >= last_unit {
                return Err(fault());
            }
            let value = number(amount.trim(), conventions).map_err(|e| if e.doubt.is_some() { e } else { fault() })?;
            seconds += value * Decimal::from(unit);
            rest = tail.trim_start_matches(['.', ' ']);
            last_unit = unit;
        }
    }
    match (seconds / sixty).round_dp(12).normalize() {
        total if total > limits::NUMBER.into() => {
            Err(Fault::new(text, "is too long", "Write at most 10000000 minutes"))
        }
        total => Ok(total),
    }
}

/// Rounds half up; saturates rather than overflows.
pub(crate) fn to_seconds(minutes: Decimal) -> i64 {
    // A third of a minute has no exact decimal, and must not fall just short of a half second because of that.
    let seconds = minutes.saturating_mul(Decimal::from(60)).round_dp(15);
    seconds.round_dp_with_strategy(0, RoundingStrategy::MidpointAwayFromZero).to_i64().unwrap_or(i64::MAX)
}

pub(crate) fn percent(text: &str, conventions: Conventions) -> Result<Decimal, Fault> {
    match number(text.trim_end_matches(['%', ' ', '\u{a0}']), conventions)? {
        value if value > Decimal::ONE_HUNDRED => Err(Fault::new(text, "is over 100 percent", "Write 0 to 100")),
        value => Ok(value),
    }
}

/// A number, or a percentage as a share of 1.
pub(crate) fn factor(text: &str, conventions: Conventions) -> Result<Decimal, Fault> {
    match text.strip_suffix('%') {
        Some(amount) => Ok((number(amount.trim_end(), conventions)? / Decimal::ONE_HUNDRED).normalize()),
        None => number(text, conventions),
    }
}

pub(crate) fn step(text: &str, conventions: Conventions) -> Result<u32, Fault> {
    let whole = match number(text, conventions) {
        Err(fault) if fault.doubt.is_some() => return Err(fault),
        value => value.ok().filter(Decimal::is_integer).and_then(|value| value.to_u32()),
    };
    whole.ok_or_else(|| Fault::new(text, "is not a step number", "Write a whole number such as 10"))
}

pub(crate) fn count(text: &str, conventions: Conventions) -> Result<u32, Fault> {
    let whole = Some(number(text, conventions)?).filter(Decimal::is_integer).and_then(|value| value.to_u32());
    whole.ok_or_else(|| Fault::new(text, "is not a whole number", "Write one such as 2"))
}

/// The size of a lot or a batch.
pub(crate) fn pieces(text: &str, conventions: Conventions) -> Result<Decimal, Fault> {
    const REMEDY: &str = "Write how many pieces, or leave it blank for all of them";
    match number(text, conventions) {
        Ok(pieces) if pieces.is_zero() => Err(Fault::new(text, "pieces would never get anything made", REMEDY)),
        Err(fault) if fault.doubt.is_none() => Err(Fault { remedy: REMEDY, ..fault }),
        read => read,
    }
}

/// Of a cell in the clean spelling.
pub(crate) fn is_zero(text: &str) -> bool {
    number(text, stored(text)).is_ok_and(|value| value.is_zero())
}

pub(crate) fn yes_or_no(text: &str) -> Result<bool, Fault> {
    match fold(text).as_str() {
        "no" | "n" | "false" | "0" => Ok(false),
        word if word == "1" || is_tick(word) => Ok(true),
        _ => Err(Fault::new(text, "is neither yes nor no", "Write one of the two")),
    }
}

pub(crate) fn spell_yes_or_no(is_so: bool) -> &'static str {
    if is_so { "yes" } else { "no" }
}

/// The steps in an After cell; `none` is the empty list.
pub(crate) fn steps(text: &str) -> Result<Vec<u32>, Fault> {
    if fold(text) == "none" {
        return Ok(Vec::new());
    }
    let parts = text.split([',', ';', ' ']).filter(|part| !part.is_empty());
    let list: Result<Vec<_>, _> = parts.map(|part| step(part, Conventions::CLEAN)).collect();
    let fault = || Fault::new(text, "is not a list of steps", "Write step numbers such as 10, 20, or none");
    list.ok().filter(|list| !list.is_empty()).ok_or_else(fault)
}

/// The longest break allowed in minutes, or `None` for any.
pub(crate) fn pause(text: &str, conventions: Conventions) -> Result<Option<Decimal>, Fault> {
    match fold(text).as_str() {
        "yes" | "y" | "true" => Ok(None),
        "no" | "n" | "false" => Ok(Some(Decimal::ZERO)),
        _ => minutes(text, conventions)
            .map(Some)
            .map_err(|fault| Fault { remedy: "Write yes, no, or the longest break in minutes", ..fault }),
    }
}

pub(crate) fn resource_kind(text: &str) -> Result<ResourceKind, Fault> {
    ResourceKind::named(text).ok_or_else(|| Fault::new(text, "is not a kind of resource", "Write machine or worker"))
}

pub(crate) fn load_kind(text: &str) -> Result<LoadKind, Fault> {
    match fold(text).as_str() {
        "together" | "oven" | "bath" | "furnace" => Ok(LoadKind::Together),
        "inturn" | "in-turn" | "nest" => Ok(LoadKind::InTurn),
        _ => Err(Fault::new(
            text,
            "is not a kind of load",
            "Write together for an oven or a bath, or in turn for a nest",
        )),
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum MinutesOrPercent {
    Minutes(Decimal),
    /// 1.5 for 150%.
    Share(Decimal),
}

pub(crate) fn minutes_or_percent(text: &str, conventions: Conventions) -> Result<MinutesOrPercent, Fault> {
    match text.ends_with('%') {
        true => factor(text, conventions).map(MinutesOrPercent::Share),
        false => minutes(text, conventions).map(MinutesOrPercent::Minutes),
    }
}

/// Trims, and joins what a spreadsheet broke over lines or padded with odd spaces.
pub(crate) fn trimmed(text: &str) -> Text {
    use unicode_normalization::UnicodeNormalization;
    let text = text.trim();
    if text.bytes().all(|byte| byte.is_ascii_graphic() || byte == b' ') && !text.contains("  ") {
        return text.into();
    }
    let visible: String =
        text.nfc().filter(|c| !matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{ad}')).collect();
    let words = visible.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").into()
}

/// A cell in the clean spelling, from any spelling that has one meaning.
pub(crate) fn tidy(kind: Kind, text: &str, conventions: Conventions) -> Result<Text, Fault> {
    use compact_str::ToCompactString;
    let text = trimmed(text);
    if matches!(text.as_str(), "" | "-" | "–" | "—") && !matches!(kind, Kind::Free | Kind::Remark) {
        return Ok(Text::default());
    }
    Ok(match kind {
        Kind::Name(_) | Kind::Free | Kind::Remark => text,
        Kind::Names(_) => join(split(&text)).into(),
        Kind::Step => step(&text, conventions)?.to_compact_string(),
        Kind::Steps => match steps(&text)? {
            list if list.is_empty() => "none".into(),
            list => join(list.iter().map(u32::to_string)).into(),
        },
        Kind::Number => number(&text, conventions)?.to_compact_string(),
        Kind::Count => count(&text, conventions)?.to_compact_string(),
        Kind::YesOrNo => spell_yes_or_no(yes_or_no(&text)?).into(),
        Kind::Percent => percent(&text, conventions)?.to_compact_string(),
        Kind::Attention => Attention::read(&text, conventions)?.to_compact_string(),
        Kind::Priority => match (factor(&text, conventions), weight_of_word(&text)) {
            (_, Some(weight)) => weight.into(),
            (Ok(weight), None) => weight.to_compact_string(),
            (Err(fault), None) => return Err(Fault { remedy: "Write Rush, High, Normal, Low or a number", ..fault }),
        },
        Kind::Factor => factor(&text, conventions)?.to_compact_string(),
        Kind::Minutes | Kind::Skill
            if text.len() < 8 && !text.starts_with('0') && text.bytes().all(|b| b.is_ascii_digit()) =>
        {
            text
        }
        Kind::Minutes => minutes(&text, conventions)?.to_compact_string(),
        Kind::Skill => Skill::read(&text, conventions)?.to_compact_string(),
        Kind::MinutesOrPercent => match minutes_or_percent(&text, conventions)? {
            MinutesOrPercent::Minutes(minutes) => minutes.to_compact_string(),
            MinutesOrPercent::Share(share) => format!("{}%", (share * Decimal::ONE_HUNDRED).normalize()).into(),
        },
        Kind::Pause => match pause(&text, conventions)? {
            None => "yes".into(),
            Some(limit) if limit.is_zero() => "no".into(),
            Some(limit) => limit.to_compact_string(),
        },
        Kind::Moment => dates::moment(&text, conventions.dates)?.to_compact_string(),
        Kind::TimeOfDay => dates::spell_time(dates::time_of_day(&text)?).into(),
        Kind::Days => dates::spell_days(dates::days(&text)?).into(),
        Kind::MachineOrWorker => resource_kind(&text)?.key().into(),
        Kind::TogetherOrInTurn => load_kind(&text)?.key().into(),
        Kind::Setting => setting(&text)?.key().into(),
    })
}

pub(crate) fn setting(text: &str) -> Result<Setting, Fault> {
    let remedy = "Write Name, Start, Now, Time zone, Handover, Handover time, Spread or Tidying";
    Setting::named(text).ok_or_else(|| Fault::new(text, "is not a setting", remedy))
}

/// What a planner typed: in the clean spelling if it can be read, else as it is, for validation to point at.
pub(crate) fn typed(kind: Kind, text: &str) -> Text {
    tidy(kind, text, stored(text)).unwrap_or_else(|_| trimmed(text))
}

/// How a plant's own cell is read: a point is a decimal mark, and `1,234` is not guessed at.
pub(crate) fn stored(text: &str) -> Conventions {
    if text.contains(',') { Conventions::default() } else { Conventions::CLEAN }
}
