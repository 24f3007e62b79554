//! Reads a list's cells as text, names, numbers and dates, and asks about whatever could be read two ways.

use jiff::civil::Date;
use rust_decimal::Decimal;

use super::JobList;
use super::answers::conventions_in;
use super::columns::{Columns, is_blank};
use super::question::Topic;
use super::times::Units;
use crate::files::import::{commas_between, consensus};
use crate::files::sheet::{Sheet, SheetRow, column_letters};
use crate::files::vocabulary::{Meaning, Role};
use crate::plant::Text;
use crate::plant::dates::{self, Moment, shown_order};
use crate::plant::names::{Names, split};
use crate::plant::values::{self, Conventions, Doubt, Fault, Implied, quoted, shown_mark, trimmed};

/// A date without a year that would lie further ahead than this may as well be overdue.
const FAR_AHEAD: i32 = 150;
const COUNTS: [Role; 6] =
    [Role::Quantity, Role::StepQuantity, Role::PiecesDone, Role::Scrap, Role::BaseQuantity, Role::LoadSize];
const TIMES: [Role; 7] =
    [Role::Setup, Role::RunTime, Role::FixedTime, Role::LabourTime, Role::Wait, Role::LeadDays, Role::CentreTime];

/// The cell has no usable value, which has been reported.
pub(super) struct Failed;

pub(super) struct CellReader<'a> {
    pub sheet: &'a Sheet,
    pub columns: &'a Columns,
    pub list: &'a mut JobList,
    pub today: Date,
    /// The row in hand is closed and only being counted, so it raises no question and no error.
    pub is_quiet: bool,
    pub units: Units,
    /// By flags.
    stated: Conventions,
    /// As stated, or else as the file shows them; `None` where that leaves a question.
    conventions: Conventions,
}

/// The names in a cell that lists them in any of the usual ways.
pub(super) fn names_in(cell: &str) -> Vec<Text> {
    if !cell.contains([',', ';', '|', '[', '{', '"', '\n']) && cell.is_ascii() {
        return Vec::from_iter((!is_blank(cell)).then(|| trimmed(cell)));
    }
    let mut names = Names::default();
    for name in split(&commas_between(&cell.replace('|', ","))) {
        names.mention(&trimmed(&name));
    }
    names.iter().map(Text::from).collect()
}

impl<'a> CellReader<'a> {
    pub fn new(sheet: &'a Sheet, columns: &'a Columns, list: &'a mut JobList, today: Date) -> Self {
        let cells = |roles: &'static [Role]| {
            let indices = roles.iter().flat_map(|&role| columns.all(role));
            indices.flat_map(|column| sheet.rows[columns.data_from..].iter().map(move |row| row.cell(column)))
        };
        let mut dates: Vec<&str> = cells(&[Role::Due, Role::Release]).filter(|cell| !cell.is_empty()).collect();
        dates.dedup();
        let shown_elsewhere = || {
            let rows = sheet.rows[columns.data_from..].iter().take(200);
            let unread = rows.flat_map(|row| columns.all(Role::Ignored).map(|column| row.cell(column)));
            consensus(unread.filter(|cell| cell.matches('/').count() == 2).filter_map(shown_order))
        };
        let stated = list.settled.stated_conventions();
        let conventions = Conventions {
            dates: stated
                .dates
                .or_else(|| consensus(dates.into_iter().filter_map(shown_order)).or_else(shown_elsewhere).flatten()),
            decimal: stated
                .decimal
                .or_else(|| consensus(cells(&COUNTS).chain(cells(&TIMES)).filter_map(shown_mark)).flatten()),
            urgent: None,
        };
        list.settled.keep_conventions(conventions);
        Self { sheet, columns, list, today, is_quiet: false, units: Units::of(sheet, columns), stated, conventions }
    }

    pub fn fail(&mut self, row: &SheetRow, column: usize, cause: &str) -> Failed {
        if self.is_quiet {
            return Failed;
        }
        self.list.fail(self.sheet, row, column, cause);
        // Formulas without a value all look alike, so one correction must not stand for them.
        let text = trimmed(row.cell(column));
        if !text.is_empty() && (row.fault(column).is_none() || text.starts_with('#')) {
            self.list.unreadable.insert((self.columns.list[column].role, text));
        }
        Failed
    }

    /// The answer, or until there is one, the suggestion that `put` gives with the question's text.
    pub fn ask(
        &mut self,
        topic: Topic,
        subject: &str,
        row: &SheetRow,
        put: impl FnOnce() -> (String, &'static str),
    ) -> Text {
        if self.is_quiet {
            return self.list.settled.get(topic, subject).unwrap_or_else(|| put().1).into();
        }
        self.list.ask(topic, subject, row, put).value().into()
    }

    /// Empty for a blank. A cell merged across several work centres holds for each.
    pub fn text<'r>(&mut self, row: &'r SheetRow, column: usize) -> Result<&'r str, Failed> {
        let source = row.merged_from(column);
        let column = if self.columns.list[source].role == self.columns.list[column].role { source } else { column };
        match row.fault(column) {
            Some(fault) if row.joined_lines.is_empty() => {
                Err(self.fail(row, column, &format!("Cell {}{}: {fault}", column_letters(column), row.line)))
            }
            Some(fault) => Err(self.fail(row, column, &fault)),
            None if is_blank(row.cell(column)) => Ok(""),
            None => Ok(row.cell(column)),
        }
    }

    pub fn text_of<'r>(&mut self, row: &'r SheetRow, role: Role) -> Result<&'r str, Failed> {
        self.columns.position(role).map_or(Ok(""), |column| self.text(row, column))
    }

    /// Reads a cell that is not blank. If it raises a doubt, the answer settles it.
    pub fn parse<T>(
        &mut self,
        row: &SheetRow,
        column: usize,
        text: &str,
        read: impl Fn(&str, Conventions) -> Result<T, Fault>,
    ) -> Result<T, Failed> {
        let heading = &self.columns.list[column];
        // Few shops make 1.200 pieces, even in a file with commas between its cells.
        let is_in_doubt = self.sheet.decimal == Implied::PointUnlessShown && COUNTS.contains(&heading.role);
        let implied = if is_in_doubt { Implied::Nothing } else { self.sheet.decimal };
        let result = match read(text, self.conventions.for_cell(text, implied, self.stated)) {
            Err(Fault { doubt: Some(doubt), message, .. }) => {
                let (topic, suggested) = match doubt {
                    Doubt::DateOrder if self.conventions.decimal == Some(values::DecimalMark::Point) => {
                        (Topic::Dates, "month first")
                    }
                    Doubt::DateOrder => (Topic::Dates, "day first"),
                    _ if text.contains('.') == (COUNTS.contains(&heading.role) && !text.ends_with("000")) => {
                        (Topic::DecimalMark, "comma")
                    }
                    _ => (Topic::DecimalMark, "point"),
                };
                let answer =
                    self.ask(topic, "", row, || (format!("Under {}, {message}.", quoted(&heading.key)), suggested));
                read(text, conventions_in(|asked| (asked == topic).then_some(&answer)))
            }
            result => result,
        };
        result.map_err(|fault| {
            // A bare number is in the column's unit here, not in minutes.
            let is_of_minutes = fault.remedy == values::HOW_TO_WRITE_MINUTES;
            let remedy = if is_of_minutes { "Write a number, or 1:30, or 1.5 h" } else { fault.remedy };
            self.fail(row, column, &format!("{}. {remedy}.", fault.message))
        })
    }

    pub fn number(&mut self, row: &SheetRow, column: Option<usize>) -> Result<Option<Decimal>, Failed> {
        let Some(column) = column else { return Ok(None) };
        match self.text(row, column)? {
            "" => Ok(None),
            text => self.parse(row, column, without_pieces(text), values::number).map(Some),
        }
    }

    /// With or without its sign, and not held to 100.
    pub fn percent(&mut self, row: &SheetRow, column: usize) -> Result<Option<Decimal>, Failed> {
        match self.text(row, column)? {
            "" => Ok(None),
            text => self.parse(row, column, text.trim_end_matches(['%', ' ', '\u{a0}']), values::number).map(Some),
        }
    }

    pub fn moment(&mut self, row: &SheetRow, column: usize) -> Result<Option<Moment>, Failed> {
        let (text, today) = (self.text(row, column)?, self.today);
        if text.is_empty() {
            return Ok(None);
        }
        let serial = dates::from_serial(text);
        let text = serial.as_deref().unwrap_or(text);
        let mut moment =
            self.parse(row, column, text, |text, conventions| dates::moment_near(text, conventions.dates, today))?;
        let has_no_year = || dates::moment(text, self.conventions.dates).is_err_and(|fault| fault.doubt.is_none());
        if (moment.date - today).get_days() > FAR_AHEAD && has_no_year() {
            let past = moment.date.saturating_sub(jiff::Span::new().years(1));
            let [earlier, later] = [past, moment.date].map(|date| date.strftime("%-d %B %Y"));
            let put = || (format!("{} has no year. Is it {earlier} or {later}?", quoted(text)), "past");
            if self.ask(Topic::Year, &moment.date.strftime("%B %Y").to_string(), row, put) == "past" {
                moment.date = past;
            }
        }
        Ok(Some(moment))
    }
}

/// "12" for "12 pcs".
fn without_pieces(text: &str) -> &str {
    let (figure, word) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let is_pieces = || word.eq_ignore_ascii_case("st") || Meaning::of(word).has_any(&["pieces", "each", "part"]);
    if !figure.is_empty() && !word.is_empty() && is_pieces() { figure.trim_end() } else { text }
}
