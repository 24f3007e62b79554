//! The words by which tables, columns, settings and kinds are stored in plant files, workbooks and CSV folders.
//!
//! Files depend on each of them, so none may change. What the user is shown is in `schema.rs`, and may be reworded.

use super::names::same;
use super::schema::{LoadKind, ResourceKind, Setting, TableId};

/// In a Days cell, from Monday.
pub(super) const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

impl TableId {
    /// The name of its file or sheet, and its name in a plant file.
    pub fn key(self) -> &'static str {
        match self {
            Self::Equipment => "equipment",
            Self::Times => "times",
            Self::Operators => "operators",
            Self::Routes => "routes",
            Self::Orders => "orders",
            Self::Resources => "resources",
            Self::Plan => "plan",
            Self::Shifts => "shifts",
            Self::Overtime => "overtime",
            Self::Absences => "absences",
            Self::Changeovers => "changeovers",
            Self::Tools => "tools",
            Self::Vendors => "vendors",
            Self::Loads => "loads",
            Self::Setups => "setups",
            Self::Pins => "pins",
            Self::Progress => "progress",
            Self::ImportMemory => "import_memory",
            Self::OrderHistory => "order_history",
            Self::StepHistory => "step_history",
        }
    }

    /// The table with this key, in any case and with any spacing.
    pub fn named(text: &str) -> Option<Self> {
        let text = text.replace(['_', '-'], "");
        Self::ALL.into_iter().find(|id| same(&id.key().replace('_', ""), &text))
    }

    /// The heading that each of its fixed columns has in a file. A new column goes last.
    pub const fn column_keys(self) -> &'static [&'static str] {
        match self {
            Self::Equipment => &["Process", "Machines", "Setters", "Attention", "Preferred"],
            Self::Times => &["Process", "Machine"],
            Self::Operators => &["Machine", "Workers"],
            Self::Routes => &[
                "Product",
                "Step",
                "Process",
                "Factor",
                "Setup",
                "Unattended",
                "Wait",
                "Pause",
                "Family",
                "After",
                "Minutes",
                "Machines",
                "Note",
                "Transfer",
                "Helpers",
                "Helpers from",
                "Tools",
                "Handover",
                "Days away",
                "Working days",
                "Vendor",
                "Setters",
                "Attention",
                "Space",
            ],
            Self::Orders => &[
                "Order",
                "Product",
                "Quantity",
                "Release",
                "Due",
                "Weight",
                "After",
                "Customer",
                "Note",
                "Lot size",
                "Hold",
                "Remake of",
                "Family",
            ],
            Self::Resources => &["Name", "Kind"],
            Self::Plan => &["Setting", "Value"],
            Self::Shifts => &["Who", "Days", "From", "To"],
            Self::Overtime | Self::Absences => &["Who", "From", "To"],
            Self::Changeovers => &["Machine", "From", "To", "Minutes"],
            Self::Tools => &["Tool", "Count"],
            Self::Vendors => &["Vendor", "Collects"],
            Self::Loads => &["Machine", "Capacity", "Kind"],
            Self::Setups => &["Machine", "Process", "Family", "Setup"],
            Self::Pins => &["Order", "Step", "Machine", "Worker", "Start", "Lot"],
            Self::Progress => &[
                "Order",
                "Step",
                "Left",
                "Machine",
                "End",
                "Worker",
                "Start",
                "Attended left",
                "Unattended left",
                "Worked",
                "Changeover",
                "Worker until",
                "Reported",
                "Lot",
                "Helpers",
                "Stints",
                "Stint hours",
                "Setup left",
                "Running",
                "Scrap",
                "Booked",
                "From list",
                "Assumed",
                "Earlier machines",
                "Earlier workers",
                "Earlier hours",
            ],
            Self::OrderHistory => &[
                "Order",
                "Product",
                "Quantity",
                "Release",
                "Due",
                "Weight",
                "After",
                "Customer",
                "Note",
                "Ended",
                "Ending",
                "Lot size",
                "Hold",
                "Remake of",
                "Family",
            ],
            Self::StepHistory => &[
                "Order",
                "Step",
                "Left",
                "Machine",
                "End",
                "Worker",
                "Start",
                "Attended left",
                "Unattended left",
                "Worked",
                "Changeover",
                "Worker until",
                "Reported",
                "Process",
                "Family",
                "Route",
                "Lot",
                "Helpers",
                "Stints",
                "Stint hours",
                "Setup left",
                "Running",
                "Scrap",
                "Booked",
                "From list",
                "Assumed",
                "Earlier machines",
                "Earlier workers",
                "Earlier hours",
            ],
            Self::ImportMemory => &["Entry", "Name", "Value", "Machines", "Process"],
        }
    }
}

impl Setting {
    /// In the Setting cell of the plan table.
    pub fn key(self) -> &'static str {
        match self {
            Self::Name => "Name",
            Self::Start => "Start",
            Self::TimeZone => "Time zone",
            Self::Now => "Now",
            Self::Handover => "Handover",
            Self::HandoverTime => "Handover time",
            Self::Spread => "Spread",
            Self::Tidying => "Tidying",
        }
    }

    /// The setting with this key, in any case and with any spacing.
    pub fn named(text: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|setting| same(setting.key(), text))
    }
}

impl LoadKind {
    pub const ALL: [Self; 2] = [Self::Together, Self::InTurn];

    /// In the Kind cell of the loads table.
    pub fn key(self) -> &'static str {
        match self {
            Self::Together => "together",
            Self::InTurn => "in turn",
        }
    }
}

impl ResourceKind {
    /// In the Kind cell of the resources table.
    pub fn key(self) -> &'static str {
        match self {
            Self::Machine => "machine",
            Self::Worker => "worker",
            Self::Tool => "tool",
        }
    }

    /// The kind with this key, in any case and with any spacing.
    pub fn named(text: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| same(kind.key(), text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plant::dates::spell_days;
    use crate::plant::names::{NO_MACHINE, NO_WORKER};

    #[test]
    fn tables_and_columns_keep_their_stored_keys() {
        let stored = TableId::ALL.map(|id| {
            let columns: Vec<&str> = id.columns().iter().map(|column| column.key).collect();
            assert_eq!(columns, id.column_keys());
            assert_eq!(TableId::named(id.key()), Some(id));
            format!("{}: {}", id.key(), columns.join(" "))
        });
        let expected = [
            "equipment: Process Machines Setters Attention Preferred",
            "times: Process Machine",
            "operators: Machine Workers",
            "routes: Product Step Process Factor Setup Unattended Wait Pause Family After Minutes Machines Note \
             Transfer Helpers Helpers from Tools Handover Days away Working days Vendor Setters Attention Space",
            "orders: Order Product Quantity Release Due Weight After Customer Note Lot size Hold Remake of Family",
            "resources: Name Kind",
            "plan: Setting Value",
            "shifts: Who Days From To",
            "overtime: Who From To",
            "absences: Who From To",
            "changeovers: Machine From To Minutes",
            "tools: Tool Count",
            "vendors: Vendor Collects",
            "loads: Machine Capacity Kind",
            "setups: Machine Process Family Setup",
            "pins: Order Step Machine Worker Start Lot",
            "progress: Order Step Left Machine End Worker Start Attended left Unattended left Worked Changeover \
             Worker until Reported Lot Helpers Stints Stint hours \
             Setup left Running Scrap Booked From list Assumed Earlier machines Earlier workers Earlier hours",
            "import_memory: Entry Name Value Machines Process",
            "order_history: Order Product Quantity Release Due Weight After Customer Note Ended Ending Lot size Hold Remake of Family",
            "step_history: Order Step Left Machine End Worker Start Attended left Unattended left Worked Changeover \
             Worker until Reported Process Family Route Lot Helpers Stints Stint hours \
             Setup left Running Scrap Booked From list Assumed Earlier machines Earlier workers Earlier hours",
        ];
        assert_eq!(stored, expected);
    }

    #[test]
    fn cells_keep_their_stored_keys() {
        assert_eq!(
            Setting::ALL.map(Setting::key),
            ["Name", "Start", "Time zone", "Now", "Handover", "Handover time", "Spread", "Tidying"]
        );
        assert_eq!(ResourceKind::ALL.map(ResourceKind::key), ["machine", "worker"]);
        assert_eq!(LoadKind::ALL.map(LoadKind::key), ["together", "in turn"]);
        assert_eq!(crate::plant::FROM_ORDER, "From order");
        assert_eq!([NO_MACHINE, NO_WORKER], ["No machine", "No worker"]);
        assert_eq!(spell_days([true, false, true, false, true, false, true]), "Mon, Wed, Fri, Sun");
        assert_eq!(spell_days([false, true, false, true, false, true, false]), "Tue, Thu, Sat");
    }
}
