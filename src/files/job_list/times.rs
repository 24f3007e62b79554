//! Reads a list's figures and dates, and asks about whatever could be read two ways.

use jiff::civil::Date;
use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::answers::{Question, Topic};
use super::columns::{Columns, is_blank};
use super::{JobList, Tally};
use crate::files::import::consensus;
use crate::files::sheet::{Sheet, SheetRow};
use crate::files::vocabulary::{Basis, Meaning, Role, Unit};
use crate::plant::Text;
use crate::plant::dates::{self, Moment, shown_order};
use crate::plant::values::{self, Conventions, DecimalMark, Doubt, Fault, is_bare, quoted, shown_mark};

/// One answer serves all the columns of a list with a row per job.
const ALL_CENTRES: &str = "the work centres";

/// The cell has no usable value, which has been reported.
pub(super) struct Failed;

pub(super) struct CellReader<'a> {
    pub sheet: &'a Sheet,
    pub columns: &'a Columns,
    pub list: &'a mut JobList,
    pub tally: Tally,
    today: Date,
    /// As stated, or else as the file shows them; `None` where that leaves a question.
    conventions: Conventions,
    /// What the cells of unit columns have been found to mean.
    units: FxHashMap<Text, Stated>,
}

/// What a cell of a unit column says about a time.
#[derive(Clone, Copy, Default)]
struct Stated {
    unit: Option<Unit>,
    basis: Option<Basis>,
}

/// The step that a time is of, for the wording of a question.
#[derive(Clone, Copy)]
pub(super) struct Example<'a> {
    pub job: &'a str,
    pub process: &'a str,
    pub pieces: Decimal,
}

/// A run time in minutes.
#[derive(Clone, Copy)]
pub(super) enum RunTime {
    Whole(Decimal),
    PerPiece(Decimal),
}

impl<'a> CellReader<'a> {
    pub fn new(sheet: &'a Sheet, columns: &'a Columns, list: &'a mut JobList, today: Date) -> Self {
        let cells = |roles: &'static [Role]| {
            let indices = roles.iter().flat_map(|&role| columns.all(role));
            indices
                .flat_map(|column| sheet.rows[columns.data_from..].iter().map(move |row| row.cell(column)))
                .filter(|cell| !cell.is_empty())
        };
        let figures = &[
            Role::Quantity,
            Role::PiecesDone,
            Role::BaseQuantity,
            Role::Setup,
            Role::RunTime,
            Role::LeadDays,
            Role::CentreTime,
        ];
        let stated = list.settled.stated_conventions;
        let conventions = Conventions {
            dates: stated
                .dates
                .or_else(|| consensus(cells(&[Role::Due, Role::Release]).filter_map(shown_order)).flatten()),
            decimal: stated.decimal.or_else(|| consensus(cells(figures).filter_map(shown_mark)).flatten()),
            urgent: None,
        };
        let remembered = &mut list.settled.conventions;
        *remembered = Conventions {
            dates: conventions.dates.or(remembered.dates),
            decimal: conventions.decimal.or(remembered.decimal),
            urgent: None,
        };
        Self { sheet, columns, list, tally: Tally::default(), today, conventions, units: FxHashMap::default() }
    }

    pub fn fail(&mut self, row: &SheetRow, column: usize, cause: &str) -> Failed {
        self.list.fail(self.sheet, row, column, cause);
        // Formulas without a value all look alike, so one correction must not stand for them.
        let text = values::trimmed(row.cell(column));
        if !text.is_empty() && (row.fault(column).is_none() || text.starts_with('#')) {
            self.list.unreadable.insert((self.columns.list[column].role.key().into(), text));
        }
        Failed
    }

    pub fn warn(&mut self, kind: &'static str, row: &SheetRow, text: impl FnOnce() -> String) {
        self.tally.add(kind, self.sheet, row, text);
    }

    /// Empty for a blank. A cell merged across several work centres holds for each.
    pub fn text<'r>(&mut self, row: &'r SheetRow, column: usize) -> Result<&'r str, Failed> {
        let source = row.merged_from(column);
        let column = if self.columns.list[source].role == self.columns.list[column].role { source } else { column };
        match row.fault(column) {
            Some(fault) => Err(self.fail(
                row,
                column,
                &format!("Cell {}{}: {fault}", crate::files::sheet::column_letters(column), row.line),
            )),
            None if is_blank(row.cell(column)) => Ok(""),
            None => Ok(row.cell(column)),
        }
    }

    fn ask(&mut self, topic: Topic, is_open: bool, text: impl FnOnce() -> String) {
        if self.list.questions.iter().all(|question| question.topic != topic) {
            self.list.questions.push(Question { topic, text: text(), is_open });
        }
    }

    /// Reads a cell that is not blank. If it raises a doubt, the answer settles it, or for now a stand-in.
    fn parse<T>(
        &mut self,
        row: &SheetRow,
        column: usize,
        text: &str,
        read: impl Fn(&str, Conventions) -> Result<T, Fault>,
    ) -> Result<T, Failed> {
        let conventions = self.conventions.for_cell(text, self.sheet.decimal, self.list.settled.stated_conventions);
        let result = match read(text, conventions) {
            Err(Fault { doubt: Some(doubt), message, .. }) => {
                let given = self.list.settled.conventions;
                let is_open = if doubt == Doubt::DateOrder { given.dates.is_none() } else { given.decimal.is_none() };
                let heading = &self.columns.list[column].key;
                self.ask(Topic::Spelling(doubt), is_open, || format!("Row {}, {heading}: {message}.", row.line));
                let dates = given.dates.or(Some(dates::DateOrder::DayFirst));
                read(text, Conventions { dates, decimal: given.decimal.or(Some(DecimalMark::Point)), urgent: None })
            }
            result => result,
        };
        // A bare number is in the column's unit here, not in minutes.
        let remedy = |fault: &Fault| {
            if fault.remedy == values::HOW_TO_WRITE_MINUTES {
                "Write a number, or 1:30, or 1.5 h"
            } else {
                fault.remedy
            }
        };
        match result {
            Ok(value) => Ok(value),
            Err(fault) => Err(self.fail(row, column, &format!("{}. {}.", fault.message, remedy(&fault)))),
        }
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
        let text = self.text(row, column)?;
        let today = self.today;
        if text.is_empty() {
            return Ok(None);
        }
        let moment =
            self.parse(row, column, text, |text, conventions| dates::moment_near(text, conventions.dates, today))?;
        if dates::moment(text, self.conventions.dates).is_err_and(|fault| fault.doubt.is_none()) {
            self.warn("year", row, || {
                format!("{} has no year, and is read as {}.", quoted(text), moment.date.strftime("%-d %B %Y"))
            });
        }
        Ok(Some(moment))
    }

    /// In minutes; a bare number is days unless the heading says otherwise.
    pub fn lead_time(&mut self, row: &SheetRow, column: Option<usize>) -> Result<Decimal, Failed> {
        let Some(column) = column else { return Ok(Decimal::ZERO) };
        let unit = self.columns.list[column].meaning.unit().unwrap_or(Unit::Days);
        match self.text(row, column)? {
            "" => Ok(Decimal::ZERO),
            text if is_bare(text) => Ok(in_minutes(self.parse(row, column, text, values::number)?, unit)),
            text => self.parse(row, column, text, values::minutes),
        }
    }

    /// What a unit column says about the time in `column`: the one beside it, or else the only one.
    fn said_beside(&mut self, row: &SheetRow, column: usize) -> Result<Stated, Failed> {
        let mut all = self.columns.all(Role::Unit);
        let is_beside = self.columns.list.get(column + 1).is_some_and(|next| next.role == Role::Unit);
        let source = if is_beside {
            column + 1
        } else if let (Some(only), None) = (all.next(), all.next()) {
            only
        } else {
            return Ok(Stated::default());
        };
        let text = self.text(row, source)?;
        let stated = *self.units.entry(text.into()).or_insert_with(|| {
            let meaning = Meaning::of_unit(text);
            Stated { unit: meaning.unit(), basis: meaning.basis() }
        });
        match (stated.unit, self.columns.list[column].role) {
            (None, _) if !text.is_empty() => {
                Err(self.fail(row, source, &format!("{} is not a unit of time. Write h, min or s.", quoted(text))))
            }
            // "Parts/Hr" is how the run time is stated, and says nothing of the setup.
            (_, Role::Setup) if stated.basis.is_some() => Ok(Stated::default()),
            _ => Ok(stated),
        }
    }

    fn key(&self, column: usize) -> Text {
        let column = &self.columns.list[column];
        if column.role == Role::CentreTime { ALL_CENTRES.into() } else { column.key.clone() }
    }

    /// A time as its figure and its unit; `None` for a blank.
    fn amount(&mut self, row: &SheetRow, column: usize, example: Example) -> Result<Option<(Decimal, Unit)>, Failed> {
        let text = self.text(row, column)?;
        let heading = &self.columns.list[column];
        if text.is_empty() {
            return Ok(None);
        } else if !is_bare(text) {
            let minutes = self.parse(row, column, text, values::minutes)?;
            if text.matches(':').count() == 1 && heading.meaning.unit().is_some_and(|unit| unit != Unit::Hours) {
                self.warn("colon", row, || {
                    format!("{} is read as hours and minutes, whatever its heading says.", quoted(text))
                });
            }
            return Ok(Some((minutes, Unit::Minutes)));
        }
        let figure = self.parse(row, column, text, values::number)?;
        let said = match heading.meaning.unit() {
            None if !figure.is_zero() => self.said_beside(row, column)?.unit,
            said => said.or(Some(Unit::Minutes)),
        };
        let unit = match said {
            Some(unit) => unit,
            None => self.ask_unit(column, figure, example),
        };
        if unit == Unit::Days {
            self.warn("days", row, || {
                format!("{} is in days, and a day counts as 24 hours of work.", quoted(&heading.key))
            });
        }
        Ok(Some((figure, unit)))
    }

    /// The unit of a `figure` that nothing in the file gives one: the answer, or until there is one, a stand-in.
    fn ask_unit(&mut self, column: usize, figure: Decimal, example: Example) -> Unit {
        let key = self.key(column);
        let given = self.list.settled.stated_unit.or(self.list.settled.units.get(&key).copied());
        if let Some(unit) = given {
            self.list.settled.units.insert(key.clone(), unit);
        }
        let heading = &self.columns.list[column];
        let what =
            if heading.role == Role::CentreTime { String::new() } else { format!(" under {}", quoted(&heading.key)) };
        let Example { job, process, .. } = example;
        self.ask(Topic::Unit(key), given.is_none(), || {
            format!("{}, {process}: is the {figure}{what} hours or minutes?", titled(job))
        });
        given.unwrap_or(Unit::Minutes)
    }

    /// In minutes.
    pub fn setup(&mut self, row: &SheetRow, example: Example) -> Result<Option<Decimal>, Failed> {
        let Some(column) = self.columns.position(Role::Setup) else { return Ok(None) };
        Ok(self.amount(row, column, example)?.map(|(figure, unit)| in_minutes(figure, unit)))
    }

    pub fn run_time(&mut self, row: &SheetRow, column: usize, example: Example) -> Result<Option<RunTime>, Failed> {
        let Some((figure, unit)) = self.amount(row, column, example)? else { return Ok(None) };
        let heading = &self.columns.list[column];
        let base = self
            .number(row, self.columns.position(Role::BaseQuantity))?
            .filter(|base| !base.is_zero())
            .unwrap_or(Decimal::ONE);
        let said = match heading.meaning.basis() {
            None if heading.meaning.unit().is_none() && !figure.is_zero() => self.said_beside(row, column)?.basis,
            said => said,
        };
        // For one piece, or for no time, it is all the same.
        let is_moot = figure.is_zero() || example.pieces == base;
        let basis = if let Some(basis) = said {
            basis
        } else if is_moot {
            Basis::WholeStep
        } else {
            let key = self.key(column);
            let given = self.list.settled.stated_basis.or(self.list.settled.bases.get(&key).copied());
            if let Some(basis) = given {
                self.list.settled.bases.insert(key.clone(), basis);
            }
            let is_unit_open = self
                .list
                .questions
                .iter()
                .any(|question| question.is_open && question.topic == Topic::Unit(key.clone()));
            let time = match row.cell(column) {
                text if is_unit_open || !is_bare(text) => text.to_owned(),
                _ if figure == Decimal::ONE => format!("{figure} {}", unit.name().trim_end_matches('s')),
                _ => format!("{figure} {}", unit.name()),
            };
            let Example { job, process, pieces } = example;
            let each = if base == Decimal::ONE { "each".to_owned() } else { format!("each {base}") };
            self.ask(Topic::Basis(key), given.is_none(), || {
                format!("{}, {process}: {time} for all {pieces} pieces, or for {each}?", titled(job))
            });
            given.unwrap_or(Basis::WholeStep)
        };
        let share =
            |minutes: Decimal, pieces: Decimal| RunTime::PerPiece(minutes.checked_div(pieces).unwrap_or_default());
        Ok(Some(match basis {
            Basis::WholeStep => RunTime::Whole(in_minutes(figure, unit)),
            Basis::Pieces(1) => share(in_minutes(figure, unit), base),
            Basis::Pieces(count) => share(in_minutes(figure, unit), count.into()),
            Basis::Rate => share(in_minutes(Decimal::ONE, unit), figure),
        }))
    }
}

/// "Job 1001", unless the name says Job already.
pub(super) fn titled(job: &str) -> String {
    let says_so = job.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("job"));
    if says_so { job.to_owned() } else { format!("Job {job}") }
}

/// "12" for "12 pcs".
fn without_pieces(text: &str) -> &str {
    let (figure, word) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let is_pieces =
        || word.eq_ignore_ascii_case("st") || ["pieces", "each", "part"].iter().any(|idea| Meaning::of(word).has(idea));
    if !figure.is_empty() && !word.is_empty() && is_pieces() { figure.trim_end() } else { text }
}

fn in_minutes(figure: Decimal, unit: Unit) -> Decimal {
    figure * Decimal::from(unit.seconds()) / Decimal::from(60)
}
