//! Reads single cells by their kind, and records what is wrong with them.

use rust_decimal::Decimal;

use crate::plant::clock::{Clock, DAY, Seconds};
use crate::plant::dates::{self, Moment};
use crate::plant::finding::{Finding, Findings, Place, Severity};
use crate::plant::names::{Names, is_reserved, nearest, split};
use crate::plant::schema::{Entity, Setting, TableId, col};
use crate::plant::values::{self, Fault, quoted, stored};
use crate::plant::{Plant, limits};

pub(super) struct Reader<'a> {
    pub plant: &'a Plant,
    pub findings: Findings,
    asked_for_start: bool,
    warned_of_offset: bool,
}

pub(super) struct UnusedRow;

/// One row of one table.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub table: TableId,
    pub index: usize,
}

impl Row {
    pub fn at(self, column: usize) -> Place {
        Place::cell(self.table, self.index, column)
    }
}

impl<'a> Reader<'a> {
    pub fn new(plant: &'a Plant) -> Self {
        Self { plant, findings: Findings::default(), asked_for_start: false, warned_of_offset: false }
    }

    pub fn rows(&self, table: TableId) -> impl Iterator<Item = Row> + use<'a> {
        self.plant.table(table).filled_rows().map(move |(index, _)| Row { table, index })
    }

    pub fn text(&self, row: Row, column: usize) -> &'a str {
        self.plant.table(row.table).cell(row.index, column)
    }

    /// `None` for a blank cell, which is an error in a column that is needed.
    pub fn filled(&mut self, row: Row, column: usize) -> Option<&'a str> {
        let text = self.text(row, column);
        if text.is_empty()
            && let Some(heading) = row.table.columns().get(column).filter(|heading| heading.required)
        {
            self.findings.error(row.at(column), format!("{} is blank", heading.name), "Fill it in or delete the row");
        }
        (!text.is_empty()).then_some(text)
    }

    pub fn parse<T>(&mut self, row: Row, column: usize, parse: impl Fn(&str) -> Result<T, Fault>) -> Option<T> {
        let text = self.filled(row, column)?;
        match parse(text) {
            Ok(value) => Some(value),
            Err(fault) => {
                self.findings.error(row.at(column), fault.message, fault.remedy);
                None
            }
        }
    }

    pub fn number(&mut self, row: Row, column: usize) -> Option<Decimal> {
        self.parse(row, column, |text| values::number(text, stored(text)))
    }

    pub fn count(&mut self, row: Row, column: usize) -> Option<u32> {
        self.parse(row, column, |text| values::count(text, stored(text)))
    }

    pub fn factor(&mut self, row: Row, column: usize) -> Option<Decimal> {
        self.parse(row, column, |text| values::factor(text, stored(text)))
    }

    pub fn minutes(&mut self, row: Row, column: usize) -> Option<Decimal> {
        self.parse(row, column, |text| values::minutes(text, stored(text)))
    }

    pub fn step(&mut self, row: Row, column: usize) -> Option<u32> {
        self.parse(row, column, |text| values::step(text, stored(text)))
    }

    /// Reports once that the plan has no start.
    pub fn need_start(&mut self, row: Row) {
        if self.plant.setting(Setting::Start).is_empty() && !self.asked_for_start {
            self.asked_for_start = true;
            let place = self.plant.table(TableId::Plan).find(col::plan::SETTING, Setting::Start.key());
            self.findings.error(
                Place { table: TableId::Plan, row: place, column: Some(col::plan::VALUE) },
                format!("The plan has no start, but the {} table uses the calendar", row.table.name()),
                "Set Start, such as 2027-03-01 08:00",
            );
        }
    }

    pub fn moment(&mut self, row: Row, column: usize, clock: &Clock) -> Option<Moment> {
        let moment = self.parse(row, column, |text| dates::moment(text, None))?;
        self.need_start(row);
        if clock.is_dated()
            && clock.converts(moment)
            && self.plant.setting(Setting::TimeZone).is_empty()
            && !self.warned_of_offset
        {
            self.warned_of_offset = true;
            let shown = clock.show(clock.start_of(moment));
            let message = format!("\"{moment}\" has an offset, but the plan has no time zone, so it counts as {shown}");
            self.findings.warn(row.at(column), message, "Set the Time zone, or leave the offsets out");
        }
        clock.is_dated().then_some(moment)
    }

    /// A moment that work waits for, which must lie within the horizon. Without a start it is minutes from 0.
    pub fn start(&mut self, row: Row, column: usize, clock: &Clock) -> Option<Seconds> {
        let text = self.text(row, column);
        let time = match values::number(text, stored(text)) {
            Ok(minutes) if !clock.is_dated() => clock.plan_start() + values::to_seconds(minutes),
            _ => clock.start_of(self.moment(row, column, clock)?),
        };
        if time > limits::HORIZON_DAYS * DAY {
            let message = format!("{} is more than ten years after the plan's start", quoted(text));
            self.findings.error(row.at(column), message, "Check the year");
            return None;
        }
        Some(time)
    }

    /// The name that an unknown one is probably a slip for.
    pub fn guess<'n>(&self, name: &str, names: &'n Names) -> Option<&'n str> {
        // Looking for the nearest name costs a pass over all of them, so a flood of errors goes without.
        if self.findings.0.len() < 100 { nearest(name, names.iter()) } else { None }
    }

    pub fn resolve(&mut self, place: Place, name: &str, entity: Entity, names: &Names) -> Option<usize> {
        let found = names.find(name);
        if found.is_none() {
            let guess = self.guess(name, names);
            let remedy = match (guess, entity) {
                (Some(guess), _) => format!("Did you mean {}?", quoted(guess)),
                (None, Entity::Product) => "Give it a route, or correct the name".to_owned(),
                (None, Entity::Tool) => "Add it to the tools table, or correct the name".to_owned(),
                (None, _) => "Add it first, or correct the name".to_owned(),
            };
            let message = format!("There is no {} called {}", entity.word(), quoted(name));
            let missing = (!is_reserved(name)).then(|| (entity, name.into()));
            self.findings.0.push(Finding {
                severity: Severity::Error,
                place,
                message,
                remedy,
                missing,
                meant: guess.map(Into::into),
            });
        }
        found
    }

    pub fn name(&mut self, row: Row, column: usize, entity: Entity, names: &Names) -> Option<usize> {
        let name = self.filled(row, column)?;
        self.resolve(row.at(column), name, entity, names)
    }

    pub fn names(&mut self, row: Row, column: usize, entity: Entity, names: &Names) -> Vec<usize> {
        let mut found = Vec::new();
        for name in split(self.text(row, column)) {
            if let Some(index) = self.resolve(row.at(column), &name, entity, names) {
                found.push(index);
            }
        }
        found
    }

    /// `None` for a blank cell. A family may have no work just now, so an unknown one is no error, but its row is not used.
    pub fn family(&mut self, row: Row, column: usize, families: &Names) -> Result<Option<usize>, UnusedRow> {
        let Some(name) = self.filled(row, column) else { return Ok(None) };
        if let Some(family) = families.find(name) {
            return Ok(Some(family));
        }
        let guess = self.guess(name, families);
        let remedy = guess.map_or("Correct the name".to_owned(), |guess| format!("Did you mean {}?", quoted(guess)));
        let message = format!("No step has the family {}, so this row is not used", quoted(name));
        self.findings.warn(row.at(column), message, remedy);
        Err(UnusedRow)
    }

    pub fn repeated(&mut self, row: Row, column: usize, what: String) {
        self.findings.error(row.at(column), format!("{what} appears twice"), "Delete or change one of the two");
    }
}
