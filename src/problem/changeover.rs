//! The time to switch a machine between families, as tables that answer in one lookup.

use super::{FamilyId, ResourceId};
use crate::plant::clock::Seconds;
use crate::plant::finding::{Findings, Place};
use crate::plant::limits;
use crate::plant::schema::{TableId, col};
use crate::plant::shop::{Changeover, Shop};

/// Families that no row names behave alike and share a class, which keeps the tables small.
const NOT_SET_UP: usize = 0;
const UNNAMED: usize = 1;

#[derive(Clone, Debug, Default)]
pub(crate) struct Changeovers {
    class_of: Vec<usize>,
    classes: usize,
    /// Where each resource's square starts in `times`. The first square is all zeros.
    square_of: Vec<usize>,
    times: Vec<i32>,
    /// By family, if any step was put aside after its setup. Each such step has a family to itself.
    resumed: Vec<Resumed>,
}

#[derive(Clone, Copy, Debug)]
struct Resumed {
    /// The one that its route gives it.
    family: FamilyId,
    /// What it has to do again, on any machine that is not still set up for it.
    setup: Seconds,
}

impl Changeovers {
    pub(super) fn new(shop: &Shop, resources: usize, findings: &mut Findings) -> Self {
        if shop.changeovers.is_empty() {
            return Self::default();
        }
        let mut class_of = vec![UNNAMED; shop.families.len() + 1];
        class_of[FamilyId::NONE] = NOT_SET_UP;
        let mut classes = UNNAMED + 1;
        for family in shop.changeovers.iter().flat_map(|row| [row.from, row.to]).flatten() {
            if class_of[family + 1] == UNNAMED {
                class_of[family + 1] = classes;
                classes += 1;
            }
        }
        let mut named: Vec<usize> = shop.changeovers.iter().filter_map(|row| row.machine).collect();
        named.sort_unstable();
        named.dedup();
        let size = classes * classes;
        if size.saturating_mul(named.len() + 2) > limits::CHANGEOVER_CELLS {
            let message = "The changeovers name too many combinations of machine and families";
            findings.error(Place::table(TableId::Changeovers), message, "Group products into fewer families");
            return Self::default();
        }

        let mut table =
            Self { class_of, classes, square_of: vec![0; resources], times: vec![0; size], resumed: Vec::new() };
        // Weakest first, so that each row paints over those it beats.
        let mut rows: Vec<&Changeover> = shop.changeovers.iter().collect();
        rows.sort_by_key(|row| {
            (row.machine.is_some(), row.from.iter().chain(&row.to).count(), std::cmp::Reverse(row.row))
        });
        let mut wins = vec![false; rows.len()];
        let general = (named.len() < shop.machine_count).then_some(None);
        for machine in general.into_iter().chain(named.into_iter().map(Some)) {
            let start = table.times.len();
            for winner in table.winners(&rows, machine) {
                if let Some(index) = winner {
                    wins[index] = true;
                }
                table.times.push(winner.map_or(0, |index| rows[index].time as i32));
            }
            let users = machine.map_or(0..shop.machine_count, |machine| machine..machine + 1);
            for user in users {
                table.square_of[user + 1] = start;
            }
        }
        for (row, _) in rows.iter().zip(wins).filter(|(_, wins)| !wins) {
            let place = Place::cell(TableId::Changeovers, row.row, col::changeovers::MINUTES);
            findings.warn(
                place,
                "This changeover is never used, because other rows always win",
                "Delete it, or the rows that hide it",
            );
        }
        table
    }

    /// For each pair of classes, the index of the row that applies on `machine`.
    fn winners(&self, rows: &[&Changeover], machine: Option<usize>) -> Vec<Option<usize>> {
        let mut winners = vec![None; self.classes * self.classes];
        let matched = |family: Option<usize>| {
            family.map_or(UNNAMED..self.classes, |f| self.class_of[f + 1]..self.class_of[f + 1] + 1)
        };
        for (index, row) in rows.iter().enumerate().filter(|(_, row)| row.machine.is_none() || row.machine == machine) {
            for from in matched(row.from) {
                let names_both = row.from.is_some() && row.to.is_some();
                for to in matched(row.to).filter(|&to| to != from || to == UNNAMED || names_both) {
                    winners[from * self.classes + to] = Some(index);
                }
            }
        }
        winners
    }

    /// A family of its own for a step of `family`, which is one of `families`, that has done `setup` already.
    pub(super) fn resume(&mut self, family: FamilyId, setup: Seconds, families: usize, resources: usize) -> FamilyId {
        if self.is_empty() {
            let (classes, square_of) = (UNNAMED + 1, vec![0; resources]);
            let class_of = (0..=families).map(|family| family.min(UNNAMED)).collect();
            *self = Self { class_of, classes, square_of, times: vec![0; classes * classes], resumed: Vec::new() };
        }
        if self.resumed.is_empty() {
            self.resumed.extend((0..=families).map(|index| Resumed { family: FamilyId::new(index), setup: 0 }));
        }
        self.resumed.push(Resumed { family, setup });
        FamilyId::new(self.resumed.len() - 1)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.times.is_empty()
    }

    #[inline(always)]
    pub fn time(&self, machine: ResourceId, from: FamilyId, to: FamilyId) -> Seconds {
        if self.is_empty() {
            0
        } else if self.resumed.is_empty() {
            self.by_the_table(machine, from, to)
        } else if from == to && self.resumed[to].family != to || !machine.is_some() {
            0
        } else {
            self.resumed[to].setup + self.by_the_table(machine, self.resumed[from].family, self.resumed[to].family)
        }
    }

    #[inline(always)]
    fn by_the_table(&self, machine: ResourceId, from: FamilyId, to: FamilyId) -> Seconds {
        if from == to && self.class_of[from] == UNNAMED {
            return 0;
        }
        self.times[self.square_of[machine] + self.class_of[from] * self.classes + self.class_of[to]].into()
    }

    /// The longest changeover into `family` on a machine.
    pub fn longest_into(&self, machine: ResourceId, family: FamilyId) -> Seconds {
        let Resumed { family, setup } =
            self.resumed.get(family.index()).copied().unwrap_or(Resumed { family, setup: 0 });
        let into = (0..self.classes)
            .map(|from| self.times[self.square_of[machine] + from * self.classes + self.class_of[family]]);
        setup + Seconds::from(into.max().unwrap_or(0))
    }

    pub(super) fn values(&self) -> impl Iterator<Item = Seconds> {
        self.times.iter().map(|&time| time.into()).chain(self.resumed.iter().map(|resumed| resumed.setup))
    }
}
