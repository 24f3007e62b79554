//! What a page asks of its charts.

use super::drawn::Drawn;
use crate::chart::gantt::Row;
use crate::plant::clock::Seconds;
use crate::problem::{OpId, ResourceId};

pub(crate) struct Chart<'a> {
    pub title: &'a str,
    pub drawn: &'a Drawn,
    pub rows: &'a [Row],
}

/// How to show the charts this frame.
#[derive(Default)]
pub(crate) struct Look<'a> {
    pub folded: bool,
    /// Marked with a line, in a schedule that the shop has been working to.
    pub now: Option<Seconds>,
    pub critical: bool,
    pub can_drag: bool,
    pub selected: Option<OpId>,
    /// By operation. With these, all others are dimmed.
    pub lit: Option<&'a [bool]>,
    pub lit_rows: &'a [ResourceId],
    /// Marked with a line, for the order that is lit.
    pub due: Option<Seconds>,
    pub pinned: &'a [OpId],
}
