//! Reads a list's times: their unit, and whether they are for a piece or for the whole step.

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::cells::{CellReader, Failed};
use super::columns::{Columns, is_blank};
use super::question::Topic;
use super::sample::{divisor, with_its_unit};
use super::{loads, titled};
use crate::files::sheet::{Sheet, SheetRow};
use crate::files::vocabulary::{Basis, Meaning, Role, Unit, flag, says_for_all};
use crate::plant::Text;
use crate::plant::values::{self, is_bare, quoted};

/// One answer serves all the columns of a list with a row per job.
const ALL_CENTRES: &str = "the work centres";
/// A step of more minutes than this is more likely a misreading, for the sake of a suggestion.
const LONG_STEP: i64 = 24 * 60;

/// What a heading, a unit column or a cell says about a time.
#[derive(Clone, Copy, Default)]
struct Stated {
    unit: Option<Unit>,
    basis: Option<Basis>,
}

impl Stated {
    fn by(meaning: &Meaning) -> Self {
        Self { unit: meaning.unit(), basis: meaning.basis() }
    }
}

pub(super) struct Units {
    /// By column.
    of_headings: Vec<Stated>,
    /// By the column and the text of a unit column's cell.
    of_cells: FxHashMap<(usize, Text), Stated>,
}

impl Units {
    pub fn of(sheet: &Sheet, columns: &Columns) -> Self {
        let mut of_cells = FxHashMap::default();
        for column in columns.all(Role::Unit) {
            let mut own = FxHashMap::<Text, Stated>::default();
            for cell in
                sheet.rows[columns.data_from..].iter().map(|row| row.cell(column)).filter(|cell| !is_blank(cell))
            {
                own.entry(cell.into()).or_insert_with(|| Stated::by(&Meaning::of_unit(cell)));
            }
            // Among "hours per piece" and "pieces per hour", plain "hours" are for the whole step.
            let plain = own.values().any(|stated| stated.basis.is_some()).then_some(Basis::WholeStep);
            of_cells.extend(
                own.into_iter()
                    .map(|(cell, stated)| ((column, cell), Stated { basis: stated.basis.or(plain), ..stated })),
            );
        }
        Self { of_headings: columns.list.iter().map(|column| Stated::by(&column.meaning)).collect(), of_cells }
    }
}

/// The step that a time is of.
#[derive(Clone, Copy)]
pub(super) struct Example<'a> {
    pub job: &'a str,
    pub process: &'a str,
    /// `None` if the list does not say.
    pub pieces: Option<Decimal>,
}

/// A run time in minutes.
#[derive(Clone, Copy)]
pub(super) enum RunTime {
    Whole(Decimal),
    PerPiece(Decimal),
}

impl RunTime {
    pub fn for_all(self, pieces: Decimal) -> Decimal {
        match self {
            Self::Whole(whole) => whole,
            Self::PerPiece(each) => each.saturating_mul(pieces),
        }
    }
}

/// A time as its cell and its column state it.
struct Amount {
    figure: Decimal,
    /// Of its unit.
    seconds: Decimal,
    basis: Option<Basis>,
}

impl Amount {
    fn minutes(&self) -> Decimal {
        self.figure.saturating_mul(self.seconds) / Decimal::from(60)
    }
}

impl CellReader<'_> {
    /// In minutes; a bare number is days unless the heading says otherwise.
    pub fn lead_time(&mut self, row: &SheetRow, column: usize) -> Result<Decimal, Failed> {
        let unit = self.units.of_headings[column].unit.unwrap_or(Unit::Days);
        Ok(match self.text(row, column)? {
            "" => Decimal::ZERO,
            text if is_bare(text) => {
                self.parse(row, column, text, values::number)? * Decimal::from(unit.seconds()) / Decimal::from(60)
            }
            text => self.parse(row, column, text, values::minutes)?,
        })
    }

    /// What a unit column says about the time in `column`: the one beside it, or else the only one.
    fn said_beside(&mut self, row: &SheetRow, column: usize) -> Result<Stated, Failed> {
        let mut all = self.columns.all(Role::Unit);
        let is_beside = self.columns.list.get(column + 1).is_some_and(|next| next.role == Role::Unit);
        let source = match (all.next(), all.next()) {
            _ if is_beside => column + 1,
            (Some(only), None) => only,
            _ => return Ok(Stated::default()),
        };
        let text = self.text(row, source)?;
        let stated = self.units.of_cells.get(&(source, text.into())).copied().unwrap_or_default();
        let is_of_pieces = matches!(self.columns.list[column].role, Role::RunTime | Role::LabourTime);
        match stated.unit {
            None if !text.is_empty() => {
                Err(self.fail(row, source, &format!("{} is not a unit of time. Write h, min or s.", quoted(text))))
            }
            // "Parts/Hr" is how the run time is stated, and says nothing of the setup.
            _ if !is_of_pieces && stated.basis.is_some() => Ok(Stated::default()),
            _ => Ok(stated),
        }
    }

    /// What answers about a column's times are kept under.
    fn subject(&self, column: usize) -> Text {
        let column = &self.columns.list[column];
        if column.role == Role::CentreTime { ALL_CENTRES.into() } else { column.key.clone() }
    }

    /// `None` for a blank.
    fn amount(&mut self, row: &SheetRow, column: usize, example: Example) -> Result<Option<Amount>, Failed> {
        let text = self.text(row, column)?;
        let mut stated = self.units.of_headings[column];
        let figure = if text.is_empty() {
            return Ok(None);
        } else if text.starts_with('-') && self.columns.list[column].meaning.has("remaining") {
            // More has been worked than was planned.
            Decimal::ZERO
        } else if is_bare(text) {
            self.parse(row, column, text, values::number)?
        } else if let Some((figure, meaning)) = with_its_unit(text) {
            stated = Stated::by(&meaning);
            self.parse(row, column, figure, values::number)?
        } else {
            let (figure, unit) = self.spelt_out(row, column, text, example)?;
            stated = Stated { unit: Some(unit), basis: stated.basis.filter(|&basis| basis != Basis::Rate) };
            figure
        };
        if stated.unit.is_none() && !figure.is_zero() {
            let beside = self.said_beside(row, column)?;
            stated = Stated { unit: beside.unit, basis: beside.basis.or(stated.basis) };
        }
        let unit = match stated.unit {
            Some(unit) => unit,
            None if figure.is_zero() => Unit::Minutes,
            None => self.ask_unit(row, column, figure, stated.basis == Some(Basis::Rate), example),
        };
        let mut seconds = Decimal::from(unit.seconds());
        if unit == Unit::Days && self.columns.list[column].role != Role::Wait {
            let put = || {
                (
                    format!(
                        "{}, {}: the time is in days. How many hours of work is a day?",
                        titled(example.job),
                        example.process
                    ),
                    "8",
                )
            };
            seconds =
                self.ask(Topic::DayLength, "", row, put).parse::<Decimal>().unwrap_or_default() * Decimal::from(3_600);
        }
        Ok(Some(Amount { figure, seconds, basis: stated.basis }))
    }

    /// A cell such as "1.5 h" or "1:30", as a figure and its unit.
    fn spelt_out(
        &mut self,
        row: &SheetRow,
        column: usize,
        text: &str,
        example: Example,
    ) -> Result<(Decimal, Unit), Failed> {
        let minutes = self.parse(row, column, text, values::minutes)?;
        let (heading, Stated { unit, basis }) = (&self.columns.list[column], self.units.of_headings[column]);
        if text.matches(':').count() == 1 {
            let may_be_short = unit.map_or(basis == Some(Basis::Pieces(1)), |unit| unit != Unit::Hours);
            let put = || {
                let Example { job, process, .. } = example;
                (
                    format!(
                        "{}, {process}: is the {text} under {} hours and minutes, or minutes and seconds?",
                        titled(job),
                        quoted(&heading.key)
                    ),
                    "m:ss",
                )
            };
            if heading.meaning.has("stopwatch")
                || (may_be_short && self.ask(Topic::Colon, &self.subject(column), row, put) == "m:ss")
            {
                return Ok((minutes, Unit::Seconds));
            }
        }
        let word = text.trim_start_matches(|c: char| !c.is_alphabetic());
        let is_in_days = word == "d" || (!word.is_empty() && Meaning::of(word).unit() == Some(Unit::Days));
        Ok(if is_in_days { (minutes / Decimal::from(1_440), Unit::Days) } else { (minutes, Unit::Minutes) })
    }

    /// The unit of a `figure` that nothing in the file gives one.
    fn ask_unit(&mut self, row: &SheetRow, column: usize, figure: Decimal, is_rate: bool, example: Example) -> Unit {
        let heading = &self.columns.list[column];
        let (sheet, columns) = (self.sheet, self.columns);
        let answer = self.ask(Topic::Unit, &self.subject(column), row, || {
            let what = if heading.role == Role::CentreTime {
                String::new()
            } else {
                format!(" under {}", quoted(&heading.key))
            };
            let units = if is_rate { "pieces an hour or a minute" } else { "hours or minutes" };
            let figures = sheet.rows[columns.data_from..]
                .iter()
                .take(200)
                .filter_map(|row| super::sample::rough_number(row.cell(column)));
            let is_small = figures.max() < Some(25.into()) && heading.meaning.basis() != Some(Basis::Pieces(1));
            let Example { job, process, .. } = example;
            (
                format!("{}, {process}: is the {figure}{what} {units}?", titled(job)),
                if is_small != is_rate { "hours" } else { "minutes" },
            )
        });
        Unit::ALL.into_iter().find(|unit| unit.key() == answer).unwrap_or(Unit::Minutes)
    }

    /// The minutes in all of a row's columns with these roles; `None` if they are blank.
    pub fn once_a_step(&mut self, row: &SheetRow, roles: &[Role], example: Example) -> Result<Option<Decimal>, Failed> {
        let mut sum = None;
        for column in roles.iter().flat_map(|&role| self.columns.all(role)) {
            if let Some(amount) = self.amount(row, column, example)? {
                sum = Some(amount.minutes().saturating_add(sum.unwrap_or_default()));
            }
        }
        Ok(sum)
    }

    fn base_quantity(&mut self, row: &SheetRow) -> Result<Decimal, Failed> {
        let base = match divisor(self.columns.cell(row, Role::BaseQuantity)) {
            Some(pieces) => Some(pieces.into()),
            None => self.number(row, self.columns.position(Role::BaseQuantity))?,
        };
        Ok(base.filter(|base| !base.is_zero()).unwrap_or(Decimal::ONE))
    }

    fn says_for_all(&self, row: &SheetRow) -> Option<bool> {
        let kind = self.columns.cell(row, Role::NotPerPiece);
        if kind.is_empty() { None } else { flag(kind).or_else(|| says_for_all(kind)) }
    }

    /// Whether the row itself says that its run time does not grow with the pieces.
    pub fn is_fixed(&self, row: &SheetRow) -> bool {
        self.says_for_all(row) == Some(true)
    }

    pub fn run_time(&mut self, row: &SheetRow, column: usize, example: Example) -> Result<Option<RunTime>, Failed> {
        let Some(amount) = self.amount(row, column, example)? else { return Ok(None) };
        let base = self.base_quantity(row)?;
        let basis = match (self.says_for_all(row), amount.basis) {
            _ if amount.figure.is_zero() => Basis::WholeStep,
            (Some(true), _) => Basis::WholeStep,
            (_, Some(basis)) => basis,
            (Some(false), None) => Basis::Pieces(1),
            (None, None) if loads::size(self, row)?.is_some() => Basis::WholeStep,
            (None, None) => self.ask_basis(row, column, &amount, base, example),
        };
        if basis != Basis::WholeStep && example.pieces.is_none() {
            self.need_no_quantity(row, column, example)?;
        }
        let share =
            |minutes: Decimal, pieces: Decimal| RunTime::PerPiece(minutes.checked_div(pieces).unwrap_or_default());
        Ok(Some(match basis {
            Basis::WholeStep => RunTime::Whole(amount.minutes()),
            Basis::Pieces(1) => share(amount.minutes(), base),
            Basis::Pieces(count) => share(amount.minutes(), count.into()),
            Basis::Rate => share(amount.seconds / Decimal::from(60), amount.figure),
        }))
    }

    fn ask_basis(&mut self, row: &SheetRow, column: usize, amount: &Amount, base: Decimal, example: Example) -> Basis {
        // The labour time goes as the run time does.
        let is_labour = self.columns.list[column].role == Role::LabourTime;
        let subject = self.subject(self.columns.position(Role::RunTime).filter(|_| is_labour).unwrap_or(column));
        let answer = match example.pieces {
            // For one piece it is all the same.
            Some(pieces) if pieces == base => "total".into(),
            None => self.list.settled.get(Topic::Basis, &subject).unwrap_or("total").into(),
            Some(pieces) => {
                let is_unit_open =
                    self.list.questions.get(&(Topic::Unit, subject.clone())).is_some_and(|question| question.is_open());
                self.ask(Topic::Basis, &subject, row, || {
                    let unit = Unit::ALL.into_iter().find(|unit| Decimal::from(unit.seconds()) == amount.seconds);
                    let time = match (row.cell(column), unit) {
                        (text, Some(unit)) if is_bare(text) && !is_unit_open => match amount.figure == Decimal::ONE {
                            true => format!("1 {}", unit.key().trim_end_matches('s')),
                            false => format!("{} {}", amount.figure, unit.key()),
                        },
                        (text, _) => text.to_owned(),
                    };
                    let each = if base == Decimal::ONE { "each".to_owned() } else { format!("each {base}") };
                    let is_long = amount.minutes().saturating_mul(pieces) / base > LONG_STEP.into()
                        || amount.minutes() / base >= 30.into();
                    let text = format!(
                        "{}, {}: {time} for all {pieces} pieces, or for {each}?",
                        titled(example.job),
                        example.process
                    );
                    (text, if is_long { "total" } else { "per piece" })
                })
            }
        };
        if answer == "total" { Basis::WholeStep } else { Basis::Pieces(1) }
    }

    /// For a time per piece on a row that does not say how many.
    fn need_no_quantity(&mut self, row: &SheetRow, column: usize, example: Example) -> Result<(), Failed> {
        if let Some(quantity) = self.columns.position(Role::Quantity) {
            return Err(self.fail(
                row,
                quantity,
                "It is blank, but the time is for each piece. Enter how many there are.",
            ));
        }
        let heading = quoted(&self.columns.list[column].key);
        let text = || {
            format!(
                "{heading} is for each piece, but no column is the Quantity. Is {} one piece, like every job?",
                titled(example.job)
            )
        };
        self.ask(Topic::OnePiece, "", row, || (text(), "yes"));
        Ok(())
    }
}
