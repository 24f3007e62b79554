//! The edits that the Plant page offers beside its grid.

use super::edited::Edited;
use super::routes::continue_route;
use crate::app::state::edit::PlantEdit;
use crate::plant::Plant;
use crate::plant::history::take_out_if_begun;
use crate::plant::jobs::set_up::keep_shop_hours;
use crate::plant::schema::Entity;
use crate::plant::schema::{Setting, TableId};
use crate::whatif::shortcuts::{ensure_start, mark_absent};

/// The edited plant, or the reason against the edit.
pub(crate) fn apply(before: &Plant, edit: PlantEdit) -> Result<Edited, String> {
    let mut plant = before.clone();
    Ok(match edit {
        PlantEdit::AddStep(row) => {
            plant.insert_row(TableId::Routes, row, &[""]);
            continue_route(&mut plant, row);
            Edited::new("adding a step", plant)
        }
        PlantEdit::AddMissing { entity, name } => {
            let go_to = plant.add_missing(entity, &name)?;
            let notice = Some(format!("Added the {} {name}.", entity.word()));
            Edited { notice, go_to, ..Edited::new(format!("adding {name}"), plant) }
        }
        PlantEdit::CorrectName { place, slip, meant } => {
            plant.correct_name(place, &slip, &meant);
            Edited::new(format!("correcting {slip}"), plant)
        }
        PlantEdit::Remove { entity, name } => {
            let notice = (entity == Entity::Order).then(|| take_out_if_begun(&mut plant, &[&name])).flatten();
            plant.remove(entity, &name);
            Edited { notice, ..Edited::new(format!("deleting {name}"), plant) }
        }
        PlantEdit::Swap { entity, name, other } => {
            plant.swap(entity, &name, &other);
            Edited::new(format!("moving {name}"), plant)
        }
        PlantEdit::AbsentToday(who) => {
            let date = plant.today();
            mark_absent(&mut plant, &who, date);
            let notice = Some(format!("{who} is away on {}.", date.strftime("%A %-d %B")));
            Edited { notice, ..Edited::new(format!("the absence of {who}"), plant) }
        }
        PlantEdit::Return { who, row } => {
            plant.table_mut(TableId::Absences).retain(|index, _| index != row);
            Edited::new(format!("the return of {who}"), plant)
        }
        PlantEdit::ListResources => {
            plant.list_resources();
            Edited::new("listing the machines and workers", plant)
        }
        PlantEdit::Set(setting, value) => {
            match setting {
                Setting::Start => plant.set_start(&value),
                _ => plant.set_setting(setting, &value),
            }
            Edited::new(format!("changing the {}", setting.name().to_lowercase()), plant)
        }
        PlantEdit::Hours { who, week } => {
            match who {
                Some(who) => week.store(&mut plant, Some(&who)),
                None => keep_shop_hours(&mut plant, before, &week),
            }
            if !week.0.is_empty() {
                ensure_start(&mut plant);
            }
            Edited::new("changing the shifts", plant)
        }
    })
}
