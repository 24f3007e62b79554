//! Gives every mention of a name the spelling that defines it.

use enum_map::EnumMap;

use crate::plant::edit::FIRST_WORKER;
use crate::plant::names::{NO_MACHINE, NO_WORKER, Names, is_reserved, join, same, split};
use crate::plant::schema::{Entity, Kind, TableId};
use crate::plant::table::Table;
use crate::plant::values::quoted;
use crate::plant::{Plant, Text};

fn defined(names: &Names, name: &str) -> Text {
    match names.find(name) {
        Some(index) => names.get(index).into(),
        None if same(name, NO_MACHINE) && is_reserved(name) => NO_MACHINE.into(),
        None if is_reserved(name) => NO_WORKER.into(),
        None => name.into(),
    }
}

/// Returns a warning for each machine that had two spellings and nothing to say that it is one.
pub(crate) fn respell(plant: &mut Plant) -> Vec<String> {
    let all = EnumMap::from_fn(|entity: Entity| plant.names(entity));
    let unlisted = !plant.table(TableId::Resources).has_content();
    let mut warnings = Vec::new();
    for id in TableId::ALL {
        for (column, kind) in id.columns().iter().map(|column| column.kind).enumerate() {
            let (Kind::Name(entity) | Kind::Names(entity)) = kind else { continue };
            for row in 0..plant.table(id).len() {
                let cell = plant.table(id).cell(row, column);
                let names = if kind == Kind::Name(entity) { vec![Text::from(cell)] } else { split(cell) };
                let respelt: Vec<Text> = names.iter().map(|name| defined(&all[entity], name)).collect();
                if respelt == names || id == TableId::Resources {
                    continue;
                }
                for (old, new) in names.iter().zip(&respelt).filter(|(old, new)| old != new && !is_reserved(new)) {
                    let warning = format!("{} was read as the machine {}.", quoted(old), quoted(new));
                    if unlisted && id == TableId::Equipment && entity == Entity::Machine && !warnings.contains(&warning)
                    {
                        warnings.push(warning);
                    }
                }
                let text = if kind == Kind::Name(entity) { respelt.concat() } else { join(respelt) };
                plant.table_mut(id).set(row, column, &text);
            }
        }
    }
    let times = plant.table(TableId::Times);
    let workers: Vec<Text> = times.workers().iter().map(|name| defined(&all[Entity::Worker], name)).collect();
    if workers != times.workers() {
        let table = Table::new(FIRST_WORKER, workers, times.rows().map(<[Text]>::to_vec));
        plant.set_table(TableId::Times, table);
    }
    warnings
}
