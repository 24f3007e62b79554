//! Finds the open operations that could share a load with another.

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use rustc_hash::FxHashMap;

use super::Steps;
use crate::plant::schema::LoadKind;
use crate::plant::shop::{self, StepKey};
use crate::problem::load::{Capacity, SPACE_UNIT, Sharing};
use crate::problem::{OpId, Problem};

pub(super) fn capacity(shop::Capacity { room, kind }: shop::Capacity) -> Capacity {
    Capacity { room: (room * Decimal::from(SPACE_UNIT)).floor().to_i64().unwrap_or(i64::MAX), kind }
}

/// The operations must have their modes, and the families that a setup done before gives them.
pub(super) fn add(problem: &mut Problem, steps: &Steps, open: &[(OpId, StepKey)]) {
    let (mut known, mut classes) = (FxHashMap::default(), Vec::<Vec<OpId>>::new());
    for &(id, key) in open.iter().filter(|_| problem.has_loads) {
        let op = &mut problem.ops[id];
        let space = steps.shop.space(key).saturating_mul(SPACE_UNIT.into()).ceil().to_i64().unwrap_or(i64::MAX);
        let capacities = op.modes.iter().filter_map(|mode| problem.resources[mode.pair.machine].capacity);
        let fitting: Vec<Capacity> = capacities.filter(|capacity| space < capacity.room).collect();
        let (Some(likeness), Some(largest)) = (steps.shop.likeness(key), fitting.iter().map(|own| own.room).max())
        else {
            continue;
        };
        // Nothing fresh goes in with work that is partly done.
        let begun = steps.shop.load_of(key).map_or(key, |load| load.members[0]);
        let begun = problem.labels[id].is_begun.then_some(begun);
        let class = *known.entry((likeness, op.family, begun)).or_insert(classes.len());
        classes.resize(classes.len().max(class + 1), Vec::new());
        classes[class].push(id);
        let may_go_together = fitting.iter().any(|capacity| capacity.kind == LoadKind::Together);
        op.needs.sharing = Sharing { class, space, least_share: space as f64 / largest as f64, may_go_together };
    }
    classes.retain(|members| members.len() > 1);
    for (class, members) in classes.iter().enumerate() {
        for &id in members {
            (problem.ops[id].may_share, problem.ops[id].needs.sharing.class) = (true, class);
        }
    }
    problem.load_classes = classes;
}
