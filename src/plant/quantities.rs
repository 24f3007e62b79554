//! Keeps the progress table true when an order's quantity or lot size changes.

use rust_decimal::Decimal;
use rustc_hash::FxHashMap;

use super::lots::Lots;
use super::progress::{key_of, lot_of, share_left};
use super::schema::{TableId, col};
use super::{Plant, Text};

fn percent(share: Decimal) -> String {
    (share * Decimal::ONE_HUNDRED).round_dp(6).normalize().to_string()
}

impl Plant {
    /// Where an order is for more pieces than `before`, those that are made become a smaller share of it, and a
    /// finished step has the extra pieces to do. Only steps that `applies` to change. Returns how many did.
    pub(crate) fn follow_quantities(&mut self, before: &Self, applies: impl Fn(&str, u32) -> bool) -> usize {
        if self.table(TableId::Orders) == before.table(TableId::Orders) {
            return 0;
        }
        let [old, new] = [before, self].map(Lots::of_orders);
        self.join_redrawn_lots(&old, &new);
        let mut changed = 0;
        for (index, row) in self.table(TableId::Progress).clone().rows().enumerate() {
            let Some((order, step)) = key_of(row) else { continue };
            let Some((old, new)) = old.get(&order).zip(new.get(&order)) else { continue };
            let [was, is] = [old, new].map(|lots| lots.pieces(lot_of(row)));
            if let Some(left) = share_left(row).filter(|&left| left < Decimal::ONE)
                && is > was
                && !was.is_zero()
                && applies(&row[col::progress::ORDER], step)
            {
                let left = Decimal::ONE - (Decimal::ONE - left) * was / is;
                self.correct_progress(index, col::progress::LEFT, &percent(left));
                changed += 1;
            }
        }
        changed
    }

    /// Where a step's rows name lots that are gone or now mean other pieces, one row for the whole order takes their
    /// place. It has all the pieces that were made, and the details of the row that is furthest on in the table.
    fn join_redrawn_lots(&mut self, old: &FxHashMap<Text, Lots>, new: &FxHashMap<Text, Lots>) {
        let table = self.table(TableId::Progress).clone();
        let mut steps = FxHashMap::<(Text, u32), Vec<usize>>::default();
        for (index, row) in table.rows().enumerate() {
            if let Some(key) = key_of(row) {
                steps.entry(key).or_default().push(index);
            }
        }
        let mut is_dropped = vec![false; table.len()];
        for ((order, _), rows) in steps {
            let Some((&old, &new)) = old.get(&order).zip(new.get(&order)) else { continue };
            let mut lots = rows.iter().map(|&index| lot_of(table.row(index))).filter(Option::is_some);
            if !old.is_split() || !lots.any(|lot| old.has(lot) && !(new.is_numbered_like(old) && new.has(lot))) {
                continue;
            }
            let cells: Vec<&[Text]> = rows.iter().map(|&index| table.row(index)).collect();
            let made: Decimal =
                old.all().map(|lot| old.pieces(lot) * (Decimal::ONE - left_of_lot(&cells, old, lot))).sum();
            let is_unfinished = |&&index: &&usize| share_left(table.row(index)).is_some_and(|left| !left.is_zero());
            let kept = *rows.iter().rfind(is_unfinished).unwrap_or(&rows[rows.len() - 1]);
            for &index in &rows {
                is_dropped[index] = index != kept;
            }
            self.table_mut(TableId::Progress).set(kept, col::progress::LOT, "");
            self.correct_progress(kept, col::progress::LEFT, &percent(Decimal::ONE - made / old.quantity));
        }
        self.table_mut(TableId::Progress).retain(|index, _| !is_dropped[index]);
    }
}

/// The share of a lot that is left by its step's `rows` of the progress table: its own, or else the whole order's.
pub(super) fn left_of_lot(rows: &[&[Text]], lots: Lots, lot: super::lots::Lot) -> Decimal {
    let left_by = |lot| rows.iter().rfind(|row| lot_of(row) == lot).and_then(|row| share_left(row));
    left_by(lot).or_else(|| left_by(None).map(|left| lots.left_of(lot, left))).unwrap_or(Decimal::ONE)
}
