//! Adding, renaming and duplicating named things. Each gives the edited plant, or the reason against the name.

use super::edited::{Edited, Relabelling};
use crate::plant::Plant;
use crate::plant::names::split;
use crate::plant::schema::Entity;
use crate::plant::values::trimmed;

/// `names` has commas between them.
pub(crate) fn add(mut plant: Plant, entity: Entity, names: &str) -> Result<Edited, String> {
    for name in split(names) {
        plant.add(entity, &name)?;
    }
    Ok(Edited::new(format!("adding {}s", entity.word()), plant))
}

pub(crate) fn rename(mut plant: Plant, entity: Entity, old: &str, new: &str) -> Result<Edited, String> {
    plant.rename(entity, old, new)?;
    let relabelling = Some(Relabelling::Name { entity, old: old.to_owned(), new: trimmed(new).into() });
    Ok(Edited { relabelling, ..Edited::new(format!("renaming {old}"), plant) })
}

pub(crate) fn duplicate(mut plant: Plant, entity: Entity, like: &str, name: &str) -> Result<Edited, String> {
    plant.duplicate(entity, like, name)?;
    Ok(Edited::new(format!("duplicating {like}"), plant))
}
