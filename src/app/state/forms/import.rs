//! One table on its way into the open plant.

use crate::files::headings::{Header, table_named};
use crate::files::import::merge::Merge;
use crate::files::sheet::Sheet;
use crate::files::{Hints, Note, Refusal};
use crate::plant::finding::Severity;
use crate::plant::schema::{Entity, TableId};
use crate::plant::values::Doubt;
use crate::plant::{Plant, Text};

pub(crate) struct Import {
    pub sheets: Vec<Sheet>,
    /// About the file as a whole.
    pub notes: Vec<Note>,
    pub sheet: usize,
    pub table: TableId,
    pub header: Header,
    pub how: Merge,
    pub hints: Hints,
    /// The questions that have come up, which stay in view once answered.
    pub doubts: Vec<Doubt>,
    /// Names that the rows mention and the planner has chosen to add.
    pub added: Vec<(Entity, Text)>,
    pub trial: Trial,
}

/// What importing would do with the present choices.
#[derive(Default)]
pub(crate) struct Trial {
    pub missing: Vec<(Entity, Text)>,
    /// `None` while something stands in the way.
    pub plant: Option<Plant>,
    pub rows: usize,
    pub remarks: Vec<Remark>,
}

pub(crate) struct Remark {
    pub severity: Severity,
    pub text: String,
}

/// The table that a sheet is named after, or else the one that has most of its headings.
pub(crate) fn guess(sheet: &Sheet) -> TableId {
    let fit = |id: &TableId| {
        Header::find(sheet, *id).map(|header| (header.matches(), *id == TableId::Orders, id.is_required()))
    };
    table_named(&sheet.name)
        .or_else(|| TableId::ALL.into_iter().filter(|id| !id.is_history()).max_by_key(fit))
        .unwrap_or(TableId::Orders)
}

impl Import {
    pub fn new(mut sheets: Vec<Sheet>, notes: Vec<Note>, table: Option<TableId>) -> Result<Self, Refusal> {
        sheets.retain(|sheet| !sheet.rows.is_empty());
        let sheet = sheets.iter().position(|sheet| table_named(&sheet.name) == Some(TableId::Orders)).unwrap_or(0);
        let found = sheets
            .get(sheet)
            .map(|sheet| (sheet, table.unwrap_or_else(|| guess(sheet))))
            .and_then(|(sheet, table)| Some((table, Header::find(sheet, table)?)));
        let (table, header) = found.ok_or_else(|| vec!["There is nothing in it.".to_owned()])?;
        Ok(Self {
            sheets,
            notes,
            sheet,
            table,
            header,
            how: Merge::Add,
            hints: Hints::default(),
            doubts: Vec::new(),
            added: Vec::new(),
            trial: Trial::default(),
        })
    }
}
