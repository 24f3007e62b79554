//! The `.ron` plant file. `docs/file-format.md` describes it.
//!
//! Every version that was ever released must stay readable: change the `Stored` types only by adding a version.

mod migrate;
mod records;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::plant::clock::{Clock, Seconds};
use crate::plant::jobs::old_vendor_steps;
use crate::plant::record::Record;
use crate::plant::schema::{TableId, col};
use crate::plant::table::Table;
use crate::plant::values::quoted;
use crate::plant::{Plant, Text, limits};
use crate::problem::Objective;

use migrate::OldReplan;
use records::{StoredRecord, load_records, plausible, store_records};

const FORMAT: u32 = 6;

/// How many columns a table had in the first format that knew it. Later ones follow them, and are blank in an older file.
fn first_columns(id: TableId) -> usize {
    match id {
        TableId::Equipment => col::equipment::MACHINES + 1,
        TableId::Routes => col::routes::AFTER + 1,
        TableId::Orders => col::orders::AFTER + 1,
        TableId::Pins => col::pins::START + 1,
        TableId::Progress => col::progress::END + 1,
        TableId::OrderHistory => col::order_history::ENDING + 1,
        TableId::StepHistory => col::step_history::ROUTE + 1,
        _ => id.columns().len(),
    }
}

/// In the order of [`Objective::ALL`].
type Values = [i64; Objective::ALL.len()];

/// Everything in a plant file.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Saved {
    pub plant: Plant,
    pub result: Option<SavedResult>,
    pub published: Option<Published>,
    pub scenarios: Vec<Scenario>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct SavedResult {
    /// The plant that it was made for.
    pub plant: Plant,
    pub algorithm: String,
    pub seed: u64,
    pub seconds: f64,
    /// The published schedule that it repairs, if it is a repair.
    pub repairs: Option<Published>,
    pub front: Vec<Vec<Record>>,
    /// The schedules of the front that have been tidied, each by its index with the objectives that it had before.
    pub tidied: Vec<(usize, Values)>,
    pub pick: usize,
    /// The pick as the planner changed it by hand.
    pub adjusted: Option<Vec<Record>>,
}

/// The schedule that the shop works to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Published {
    pub plant: Plant,
    /// On that plant's clock, in the order of their starts.
    pub records: Vec<Record>,
}

impl Published {
    /// The records with their times on another clock.
    pub fn on(&self, clock: &Clock) -> Vec<Record> {
        let shift = clock.shift_from(&self.plant.clock());
        self.records.iter().map(|record| record.shifted(shift)).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Scenario {
    pub name: String,
    /// The plant that it branched from.
    pub base: Plant,
    pub plant: Plant,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredFile {
    format: u32,
    plant: StoredPlant,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    result: Option<StoredResult>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    published: Option<StoredPublished>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    scenarios: Vec<StoredScenario>,
}

/// Tables by name. Anywhere but in `plant`, only those that differ from it.
type StoredPlant = IndexMap<String, StoredTable>;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredTable {
    columns: Vec<Text>,
    /// A history begins with this many rows of the top plant's, which are not written again.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    shared: Option<usize>,
    rows: Vec<Vec<Text>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredResult {
    plant: StoredPlant,
    algorithm: String,
    seed: u64,
    seconds: f64,
    pick: usize,
    /// In formats 1 and 2 only.
    #[serde(default, skip_serializing)]
    replan: Option<StoredReplan>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    repairs: Option<StoredPublished>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    adjusted: Option<Vec<StoredRecord>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    tidied: Vec<(usize, Values)>,
    front: Vec<Vec<StoredRecord>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredReplan {
    now: Seconds,
    settled: Vec<StoredRecord>,
    repairs: Vec<StoredRecord>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredPublished {
    plant: StoredPlant,
    schedule: Vec<StoredRecord>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredScenario {
    name: String,
    base: StoredPlant,
    plant: StoredPlant,
}

fn store_plant(plant: &Plant, reference: &Plant) -> StoredPlant {
    let trim = |row: &[Text]| row[..row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)].to_vec();
    let mut stored = StoredPlant::new();
    for id in TableId::ALL {
        if plant.table(id) != reference.table(id) {
            let shared = if id.is_history() { plant.table(id).rows_shared_with(reference.table(id)) } else { 0 };
            let rows = plant.table(id).rows().skip(shared).map(trim).collect();
            let shared = (shared > 0).then_some(shared);
            stored.insert(id.key().to_owned(), StoredTable { columns: plant.stored_headers(id), shared, rows });
        }
    }
    stored
}

fn load_plant(stored: StoredPlant, reference: &Plant) -> Result<Plant, String> {
    let mut plant = reference.clone();
    for (name, StoredTable { mut columns, shared, rows }) in stored {
        let id = TableId::named(&name).ok_or_else(|| format!(": There is no table called {}.", quoted(&name)))?;
        let fixed = id.column_keys();
        let present = columns.len().min(fixed.len());
        if present < first_columns(id)
            || columns[..present] != fixed[..present]
            || (id != TableId::Times && columns.len() > fixed.len())
        {
            return Err(format!(", table {name}: Its columns must be {}.", fixed.join(", ")));
        } else if let Some(row) = rows.iter().position(|row| row.len() > columns.len()) {
            return Err(format!(", table {name}, row {}: It has more cells than the table has columns.", row + 1));
        } else if rows.len().saturating_mul(columns.len()) > limits::CELLS {
            return Err(format!(", table {name}: It has more than {} cells.", limits::CELLS));
        } else if shared.is_some_and(|count| !id.is_history() || count > reference.table(id).len()) {
            return Err(format!(", table {name}: It shares rows that the plant does not have."));
        }
        let table = Table::new(fixed.len(), columns.split_off(present), rows);
        plant.set_table(id, table.after_rows_of(reference.table(id), shared.unwrap_or(0)));
    }
    Ok(plant)
}

fn store_published(published: &Published, reference: &Plant) -> StoredPublished {
    StoredPublished { plant: store_plant(&published.plant, reference), schedule: store_records(&published.records) }
}

fn load_published(stored: StoredPublished, reference: &Plant) -> Result<Published, String> {
    Ok(Published { plant: load_plant(stored.plant, reference)?, records: load_records(stored.schedule)? })
}

fn load_replan(StoredReplan { now, settled, repairs }: StoredReplan) -> Result<OldReplan, String> {
    if !plausible(now) {
        return Err(": The result's moment of replanning is out of range.".to_owned());
    }
    Ok(OldReplan { now, settled: load_records(settled)?, repairs: load_records(repairs)? })
}

fn load_result(result: StoredResult, reference: &Plant) -> Result<SavedResult, String> {
    if result.pick >= result.front.len() {
        return Err(": The result's pick is out of range.".to_owned());
    } else if result
        .tidied
        .iter()
        .any(|(index, values)| *index >= result.front.len() || values.iter().any(|&value| value < 0))
    {
        return Err(": The result's list of tidied schedules is out of range.".to_owned());
    }
    Ok(SavedResult {
        plant: load_plant(result.plant, reference)?,
        algorithm: result.algorithm,
        seed: result.seed,
        seconds: result.seconds,
        repairs: result.repairs.map(|repairs| load_published(repairs, reference)).transpose()?,
        front: result.front.into_iter().map(load_records).collect::<Result<_, _>>()?,
        tidied: result.tidied,
        pick: result.pick,
        adjusted: result.adjusted.map(load_records).transpose()?,
    })
}

impl Saved {
    /// A fault is worded to follow the file's name.
    pub fn parse(text: &str) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Version {
            format: u32,
        }
        let ron = ron::Options::default().with_recursion_limit(limits::NESTING);
        let parsed = ron.from_str::<StoredFile>(text);
        // A newer file may not parse at all, so its version is looked for on its own.
        let stated = || {
            text.lines()
                .take(20)
                .find_map(|line| line.trim().strip_prefix("format:")?.trim().trim_end_matches(',').parse().ok())
        };
        let version = parsed
            .as_ref()
            .map(|file| file.format)
            .ok()
            .or_else(stated)
            .or_else(|| Some(ron.from_str::<Version>(text.get(..2_000.min(text.len()))?).ok()?.format));
        match (version, parsed) {
            (Some(newer), _) if newer > FORMAT => Err(format!(
                ": A newer Tarpan saved this file, in format {newer}; this one reads up to format {FORMAT}. Update Tarpan."
            )),
            (_, Ok(file)) if file.format >= 1 => Self::load(file),
            (_, Ok(file)) => Err(format!(": There is no format {}.", file.format)),
            (_, Err(error)) => {
                Err(format!(", line {}: This is not a valid plant file: {}.", error.span.start.line, error.code))
            }
        }
    }

    fn load(mut file: StoredFile) -> Result<Self, String> {
        let plant = load_plant(file.plant, &Plant::default())?;
        let mut scenarios = Vec::new();
        for scenario in file.scenarios {
            scenarios.push(Scenario {
                name: scenario.name,
                base: load_plant(scenario.base, &plant)?,
                plant: load_plant(scenario.plant, &plant)?,
            });
        }
        let replan = file.result.as_mut().and_then(|result| result.replan.take()).map(load_replan).transpose()?;
        let result = file.result.map(|result| load_result(result, &plant)).transpose()?;
        let published = file.published.map(|published| load_published(published, &plant)).transpose()?;
        let mut saved = Self { plant, result, published, scenarios };
        if let Some(replan) = replan {
            migrate::move_past_into_progress(&mut saved, replan);
        }
        for plant in saved.plants_mut() {
            if file.format < 6 {
                migrate::note_unstaffed_crews(plant);
            }
            old_vendor_steps::migrate(plant);
        }
        Ok(saved)
    }

    fn plants_mut(&mut self) -> Vec<&mut Plant> {
        let mut plants = vec![&mut self.plant];
        if let Some(result) = &mut self.result {
            plants.push(&mut result.plant);
            plants.extend(result.repairs.as_mut().map(|repairs| &mut repairs.plant));
        }
        plants.extend(self.published.as_mut().map(|published| &mut published.plant));
        plants.extend(self.scenarios.iter_mut().flat_map(|scenario| [&mut scenario.base, &mut scenario.plant]));
        plants
    }

    pub fn text(&self) -> Result<String, String> {
        let plant = &self.plant;
        let file = StoredFile {
            format: FORMAT,
            plant: store_plant(plant, &Plant::default()),
            result: self.result.as_ref().map(|result| StoredResult {
                plant: store_plant(&result.plant, plant),
                algorithm: result.algorithm.clone(),
                seed: result.seed,
                seconds: result.seconds,
                pick: result.pick,
                tidied: result.tidied.clone(),
                replan: None,
                repairs: result.repairs.as_ref().map(|repairs| store_published(repairs, plant)),
                adjusted: result.adjusted.as_deref().map(store_records),
                front: result.front.iter().map(|records| store_records(records)).collect(),
            }),
            published: self.published.as_ref().map(|published| store_published(published, plant)),
            scenarios: (self.scenarios.iter())
                .map(|s| StoredScenario {
                    name: s.name.clone(),
                    base: store_plant(&s.base, plant),
                    plant: store_plant(&s.plant, plant),
                })
                .collect(),
        };
        // Down to this depth each item gets a line, which gives one line per table row and per operation.
        let style = ron::ser::PrettyConfig::new().depth_limit(4).indentor("  ").new_line("\n");
        ron::ser::to_string_pretty(&file, style)
            .map(|text| format!("// A Tarpan plant file.\n{text}\n"))
            .map_err(|error| error.to_string())
    }
}
