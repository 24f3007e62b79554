//! The edits that the Plant page can ask for. `edits` works out what each does to the plant.

use std::ops::RangeInclusive;

use super::sheet::{Block, Cell};
use crate::plant::Text;
use crate::plant::finding::Place;
use crate::plant::schema::{Entity, Setting};
use crate::plant::week::Week;

/// An edit in the grid. Rows and columns count as the sheet in view shows them.
pub(crate) enum TableEdit {
    Enter {
        cell: Cell,
        text: String,
    },
    /// A single text fills the whole block.
    Fill {
        block: Block,
        texts: Vec<Vec<String>>,
    },
    Tick {
        block: Block,
        is_ticked: bool,
    },
    InsertRow(usize),
    DuplicateRow(usize),
    DeleteRows(RangeInclusive<usize>),
    SwapRows(usize, usize),
    /// Copies a row of the times table for one of its process's machines.
    OwnTimes {
        row: usize,
        machine: Text,
    },
}

/// An edit of the plant in the editors that does not depend on what the grid shows.
pub(crate) enum PlantEdit {
    /// Inserts, at this row of the routes table, a further step of the product above.
    AddStep(usize),
    /// Adds a name that the plant mentions but lacks.
    AddMissing {
        entity: Entity,
        name: Text,
    },
    /// In one cell, replaces a name that is missing by the one that was meant.
    CorrectName {
        place: Place,
        slip: Text,
        meant: Text,
    },
    Remove {
        entity: Entity,
        name: String,
    },
    Swap {
        entity: Entity,
        name: String,
        other: String,
    },
    AbsentToday(String),
    /// Removes a row of the absences table.
    Return {
        who: String,
        row: usize,
    },
    ListResources,
    Set(Setting, String),
    /// One worker's or machine's hours, or else the shop's.
    Hours {
        who: Option<String>,
        week: Week,
    },
}
