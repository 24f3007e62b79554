//! A schedule's operations as the plant file stores them: each a tuple on one line.

use ron::value::RawValue;
use serde::de::{self, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::plant::clock::{DAY, Seconds};
use crate::plant::lots::Lot;
use crate::plant::record::{Record, Setup, Stint, Times};
use crate::plant::{Text, limits};

/// Order, step, machine, worker, start, leaves, end, changeover and load; then [`Extras`], if it has any. An empty
/// name is none.
pub(super) struct StoredRecord(Record);

const PLAIN_LENGTH: usize = 9;

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Extras {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    lot: Lot,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    helpers: Vec<Text>,
    /// Worker, start and end.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    stints: Vec<(Text, Seconds, Seconds)>,
    /// The setter, the end of the setup and the start of the run.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    setup: Option<(Text, Seconds, Seconds)>,
}

impl Serialize for StoredRecord {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Record { order, lot, step, machine, worker, helpers, stints, setup, times } = &self.0;
        let setup = setup.clone().map(|setup| (setup.setter, setup.end, setup.run_start));
        let stints = stints.iter().map(|stint| (stint.worker.clone(), stint.start, stint.end)).collect();
        let extras =
            Some(Extras { lot: *lot, helpers: helpers.clone(), stints, setup }).filter(|own| *own != Extras::default());
        let mut tuple = serializer.serialize_tuple(PLAIN_LENGTH + usize::from(extras.is_some()))?;
        tuple.serialize_element(order)?;
        tuple.serialize_element(step)?;
        for name in [machine, worker] {
            tuple.serialize_element(name.as_deref().unwrap_or_default())?;
        }
        for time in [times.start, times.leaves, times.end, times.changeover, times.load] {
            tuple.serialize_element(&time)?;
        }
        if let Some(extras) = &extras {
            // Written apart, since the file's own style would give each field a line.
            tuple.serialize_element(&RawValue::from_rust(extras).map_err(serde::ser::Error::custom)?)?;
        }
        tuple.end()
    }
}

struct RecordVisitor;

fn next<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(items: &mut A) -> Result<T, A::Error> {
    items.next_element()?.ok_or_else(|| de::Error::custom(format!("an operation needs {PLAIN_LENGTH} values")))
}

impl<'de> Visitor<'de> for RecordVisitor {
    type Value = StoredRecord;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("an operation")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<StoredRecord, A::Error> {
        let items = &mut items;
        let name = |name: Text| (!name.is_empty()).then_some(name);
        let (order, step) = (next(items)?, next(items)?);
        let (machine, worker) = (name(next(items)?), name(next(items)?));
        let times = Times {
            start: next(items)?,
            leaves: next(items)?,
            end: next(items)?,
            changeover: next(items)?,
            load: next(items)?,
        };
        let Extras { lot, helpers, stints, setup } = items.next_element()?.unwrap_or_default();
        let setup = setup.map(|(setter, end, run_start)| Setup { setter, end, run_start });
        let stints = stints.into_iter().map(|(worker, start, end)| Stint { worker, start, end }).collect();
        Ok(StoredRecord(Record { order, lot, step, machine, worker, helpers, stints, setup, times }))
    }
}

impl<'de> Deserialize<'de> for StoredRecord {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_tuple(PLAIN_LENGTH + 1, RecordVisitor)
    }
}

pub(super) fn store_records(records: &[Record]) -> Vec<StoredRecord> {
    records.iter().cloned().map(StoredRecord).collect()
}

pub(super) fn plausible(time: Seconds) -> bool {
    (-limits::HORIZON_DAYS * DAY..=limits::HORIZON_DAYS * DAY).contains(&time)
}

pub(super) fn load_records(stored: Vec<StoredRecord>) -> Result<Vec<Record>, String> {
    let mut records = Vec::new();
    for StoredRecord(record) in stored {
        let Times { start, leaves, end, changeover, load } = record.times;
        let stints = record.stints.iter().flat_map(|stint| [stint.start, stint.end]);
        let setup = record.setup.iter().flat_map(|setup| [setup.end, setup.run_start]);
        let are_in_order = [start].into_iter().chain(setup).chain(stints).chain([leaves, end]).is_sorted();
        if !([start, end, load].into_iter().all(plausible) && are_in_order && (0..=load).contains(&changeover)) {
            return Err(format!(": A schedule gives {} impossible times.", record.title()));
        }
        records.push(record);
    }
    Ok(records)
}
