//! The table of orders: when each is ready, and how that stands to its due date.

use std::cmp::Ordering;

use crate::plant::clock::{Clock, DAY, Seconds, roughly};
use crate::plant::names::natural_order;
use crate::problem::{OrderId, Problem};
use crate::schedule::Schedule;
use crate::schedule::simulation::chance_in_words;

/// An order that is planned to be on time is at risk if its chance is lower.
const GOOD_CHANCE: f64 = 0.875;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OrderLine {
    pub id: OrderId,
    pub ready: Seconds,
    pub due: Option<Seconds>,
    /// Of being on time, if it has a due date and times vary.
    pub chance: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Punctuality {
    Late,
    AtRisk,
    OnTime,
    NoDueDate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OrderColumn {
    Order,
    Customer,
    Product,
    Ready,
    Due,
    /// The latest first.
    Margin,
    Chance,
}

impl Punctuality {
    pub const ALL: [Self; 4] = [Self::Late, Self::AtRisk, Self::OnTime, Self::NoDueDate];

    pub fn label(self) -> &'static str {
        match self {
            Self::Late => "Late",
            Self::AtRisk => "At risk",
            Self::OnTime => "On time",
            Self::NoDueDate => "No due date",
        }
    }
}

impl OrderLine {
    /// How long before its due date it is ready: less than 0 if it is late.
    fn margin(&self) -> Option<Seconds> {
        Some(self.due? - self.ready)
    }

    pub fn punctuality(&self) -> Punctuality {
        match self.margin() {
            None => Punctuality::NoDueDate,
            Some(..0) => Punctuality::Late,
            Some(_) if self.chance.is_some_and(|chance| chance < GOOD_CHANCE) => Punctuality::AtRisk,
            Some(_) => Punctuality::OnTime,
        }
    }

    /// "2 d 3 h late" or "40 min early". Against a due date without a time, only whole days count as early.
    pub fn margin_in_words(&self, clock: &Clock) -> String {
        match self.margin() {
            Some(margin @ 0..) if self.due.is_some_and(|due| clock.is_end_of_a_day(due)) => match margin / DAY {
                0 => "on the day".to_owned(),
                days => format!("{days} d early"),
            },
            None => String::new(),
            Some(0) => "just in time".to_owned(),
            Some(margin) => format!("{} {}", roughly(margin.abs()), if margin < 0 { "late" } else { "early" }),
        }
    }
}

impl OrderColumn {
    /// Those that say something in this plant.
    pub fn in_use(problem: &Problem) -> Vec<Self> {
        let mut columns = vec![Self::Order];
        columns.extend(problem.has_customers().then_some(Self::Customer));
        columns.extend([Self::Product, Self::Ready]);
        if problem.has_due_dates {
            columns.extend([Self::Due, Self::Margin]);
            columns.extend(problem.has_spread().then_some(Self::Chance));
        }
        columns
    }

    pub fn heading(self) -> &'static str {
        match self {
            Self::Order => "Order",
            Self::Customer => "Customer",
            Self::Product => "Product",
            Self::Ready => "Ready",
            Self::Due => "Due",
            Self::Margin => "Early or late",
            Self::Chance => "On time",
        }
    }

    /// With `is_brief`, a moment has no weekday.
    pub fn text(self, problem: &Problem, line: &OrderLine, is_brief: bool) -> String {
        let (order, clock) = (&problem.orders[line.id], &problem.clock);
        match self {
            Self::Order => order.name.clone(),
            Self::Customer => problem.customer(order).to_owned(),
            Self::Product => order.product.clone(),
            Self::Ready if is_brief => clock.show_briefly(line.ready),
            Self::Ready => clock.show(line.ready),
            Self::Due => match line.due {
                None => String::new(),
                Some(due) if is_brief || clock.is_end_of_a_day(due) => clock.show_due_briefly(due),
                Some(due) => clock.show(due),
            },
            Self::Margin => line.margin_in_words(clock),
            Self::Chance => line.chance.map(chance_in_words).unwrap_or_default(),
        }
    }

    /// Orders that have nothing in this column come last, whichever way it is sorted.
    pub fn sort(self, lines: &mut [OrderLine], problem: &Problem, is_reversed: bool) {
        let is_blank = |line: &OrderLine| match self {
            Self::Customer => problem.customer(&problem.orders[line.id]).is_empty(),
            Self::Due | Self::Margin | Self::Chance => line.due.is_none(),
            Self::Order | Self::Product | Self::Ready => false,
        };
        lines.sort_by(|a, b| {
            let own = if is_reversed { self.compare(problem, b, a) } else { self.compare(problem, a, b) };
            is_blank(a).cmp(&is_blank(b)).then(own).then(a.margin().cmp(&b.margin())).then(a.ready.cmp(&b.ready))
        });
    }

    fn compare(self, problem: &Problem, a: &OrderLine, b: &OrderLine) -> Ordering {
        let (one, other) = (&problem.orders[a.id], &problem.orders[b.id]);
        match self {
            Self::Order => natural_order(&one.name, &other.name),
            Self::Customer => natural_order(problem.customer(one), problem.customer(other)),
            Self::Product => natural_order(&one.product, &other.product),
            Self::Ready => a.ready.cmp(&b.ready),
            Self::Due => a.due.cmp(&b.due),
            Self::Margin => a.margin().cmp(&b.margin()),
            Self::Chance => a.chance.partial_cmp(&b.chance).unwrap_or(Ordering::Equal),
        }
    }
}

/// The latest first, then those without a due date as they get ready.
pub(crate) fn order_lines(problem: &Problem, schedule: &Schedule) -> Vec<OrderLine> {
    let mut lines = Vec::new();
    for id in problem.order_ids() {
        if let Some(ready) = schedule.ready_at(problem, id) {
            lines.push(OrderLine { id, ready, due: problem.orders[id].due, chance: schedule.chance(problem, id) });
        }
    }
    OrderColumn::Margin.sort(&mut lines, problem, false);
    lines
}

/// "3 of 40 late, 2 more at risk".
pub(crate) fn how_many_are_late(lines: &[OrderLine]) -> String {
    let count = |wanted| lines.iter().filter(|line| line.punctuality() == wanted).count();
    match (count(Punctuality::Late), count(Punctuality::AtRisk)) {
        _ if count(Punctuality::NoDueDate) == lines.len() => "Orders".to_owned(),
        (0, 0) => "No order is late".to_owned(),
        (0, at_risk) => format!("None late, {at_risk} at risk"),
        (late, 0) => format!("{late} of {} late", lines.len()),
        (late, at_risk) => format!("{late} of {} late, {at_risk} more at risk", lines.len()),
    }
}
