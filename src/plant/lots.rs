//! An order with a Lot size below its Quantity is made in lots, each a job of its own.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use rustc_hash::FxHashMap;

use super::names::fold;
use super::schema::{TableId, col};
use super::values::{self, stored};
use super::{Plant, Text, limits};

/// A lot's number, from 1. `None` is the whole order.
pub(crate) type Lot = Option<u32>;

/// How an order's pieces are divided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lots {
    pub quantity: Decimal,
    /// `None` for an order that is made in one go.
    size: Option<Decimal>,
}

impl Lots {
    pub fn new(quantity: Decimal, size: Option<Decimal>) -> Self {
        Self { quantity, size: size.filter(|&size| !size.is_zero() && size < quantity) }
    }

    /// By folded order, read from the text. An order whose cells are at fault is left out.
    pub fn of_orders(plant: &Plant) -> FxHashMap<Text, Self> {
        let read = |cell: &Text| (!cell.is_empty()).then(|| values::number(cell, stored(cell))).transpose();
        let mut orders = FxHashMap::default();
        for row in plant.table(TableId::Orders).rows() {
            if let (Ok(quantity), Ok(size)) = (read(&row[col::orders::QUANTITY]), read(&row[col::orders::LOT_SIZE])) {
                let lots = Self::new(quantity.unwrap_or(Decimal::ONE), size);
                if lots.count() as usize <= limits::OPERATIONS {
                    orders.insert(fold(&row[col::orders::ORDER]), lots);
                }
            }
        }
        orders
    }

    pub fn is_split(self) -> bool {
        self.size.is_some()
    }

    pub fn count(self) -> u32 {
        let Some(size) = self.size else { return 1 };
        self.quantity.checked_div(size).and_then(|count| count.ceil().to_u32()).unwrap_or(u32::MAX)
    }

    /// The numbered lots, or just the whole order.
    pub fn all(self) -> impl Iterator<Item = Lot> + Clone {
        (1..=self.count()).map(move |number| self.is_split().then_some(number))
    }

    /// Whether it is one of [`Self::all`].
    pub fn has(self, lot: Lot) -> bool {
        match lot {
            Some(number) => self.is_split() && (1..=self.count()).contains(&number),
            None => !self.is_split(),
        }
    }

    /// The last lot may be smaller than the others.
    pub fn pieces(self, lot: Lot) -> Decimal {
        match self.size.zip(lot) {
            Some((size, _)) => (self.quantity - self.pieces_before(lot)).clamp(Decimal::ZERO, size),
            None => self.quantity,
        }
    }

    fn pieces_before(self, lot: Lot) -> Decimal {
        self.size.zip(lot).map_or(Decimal::ZERO, |(size, number)| size * Decimal::from(number.saturating_sub(1)))
    }

    /// The share of a lot that is left, if the share `left` of the whole order is. The lots are made in turn.
    pub fn left_of(self, lot: Lot, left: Decimal) -> Decimal {
        // A percentage with a few decimals stands for a whole number of pieces.
        let made = ((Decimal::ONE - left) * self.quantity).round_dp(3) - self.pieces_before(lot);
        match made.checked_div(self.pieces(lot)) {
            Some(done) if !left.is_zero() => (Decimal::ONE - done).clamp(Decimal::ZERO, Decimal::ONE).round_dp(8),
            _ => left,
        }
    }

    /// Whether a lot's number stands for the same pieces in both.
    pub fn is_numbered_like(self, other: Self) -> bool {
        self.size == other.size
    }
}

/// "F-007 step 10", or "F-007, lot 2, step 10".
pub(crate) fn step_title(order: &str, lot: Lot, step: u32) -> String {
    match lot {
        Some(number) => format!("{order}, lot {number}, step {step}"),
        None => format!("{order} step {step}"),
    }
}

/// "F-007", or "F-007, lot 2 of 3".
pub(crate) fn job_title(order: &str, lot: Lot, lots: Lots) -> String {
    match lot {
        Some(number) => format!("{order}, lot {number} of {}", lots.count()),
        None => order.to_owned(),
    }
}

/// As a Lot cell has it.
pub(crate) fn spell(lot: Lot) -> String {
    lot.map_or_else(String::new, |number| number.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sixty_pieces_by_25_are_three_lots_that_are_made_in_turn() {
        let lots = Lots::new(60.into(), Some(25.into()));
        assert_eq!(lots.all().map(|lot| lots.pieces(lot)).collect::<Vec<_>>(), [25, 25, 10].map(Decimal::from));
        // Half of the order is 30 pieces: the first lot, and 5 of the second's 25.
        let left: Vec<String> =
            lots.all().map(|lot| lots.left_of(lot, Decimal::new(5, 1)).normalize().to_string()).collect();
        assert_eq!(left, ["0", "0.8", "1"]);
        assert!(lots.has(Some(3)) && !lots.has(Some(4)) && !lots.has(Some(0)) && !lots.has(None));
    }

    #[test]
    fn a_lot_size_that_takes_the_whole_order_splits_nothing() {
        assert_eq!(Lots::new(25.into(), Some(25.into())).all().collect::<Vec<_>>(), [None]);
    }
}
