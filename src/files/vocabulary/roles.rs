//! What a column of a job list can hold, and what a time can be of.

use serde::Deserialize;

use super::squeezed;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize, enum_map::Enum)]
pub(crate) enum Role {
    Ignored,
    Order,
    Product,
    Customer,
    Quantity,
    Release,
    Due,
    Priority,
    Status,
    /// Yes, or the reason for it.
    Hold,
    Step,
    Process,
    Machines,
    Worker,
    Setup,
    RunTime,
    LeadDays,
    Note,
    Vendor,
    /// The unit of the time to its left, row by row.
    Unit,
    /// The number of pieces that the run time is for.
    BaseQuantity,
    /// Where a step has other pieces than its job.
    StepQuantity,
    /// Of this step, or of the whole job.
    PiecesDone,
    PercentDone,
    Scrap,
    /// Once for the step, as its setup is.
    FixedTime,
    /// Yes where the run time is for the whole step.
    NotPerPiece,
    /// Beside a run time that is the machine's.
    LabourTime,
    Wait,
    /// In a list with a row per job: the time at the work centre that the heading names.
    CentreTime,
    /// Each line of an order is a job.
    Line,
    /// Which part of the job a step is for.
    Assembly,
    /// The assembly or the job that this one goes into.
    Parent,
    /// In an order of several parts, each goes into the last one above it that has a lower level.
    Level,
    LotSize,
    Transfer,
    Helpers,
    /// The worker and the helpers together.
    CrewSize,
    HelpersFrom,
    Tools,
    Handover,
    /// The time that has been booked on a step.
    Worked,
    Setters,
    Attention,
    /// How many such machines one person minds.
    MachinesMinded,
    /// The pieces that fit into one load.
    LoadSize,
    /// What jobs can be alike in, such as their colour.
    Family,
}

impl Role {
    /// In the order above, each with the key by which `import_memory` stores it and `--column` takes it. None may change.
    pub const ALL: [(Self, &str); 47] = [
        (Self::Ignored, "Leave out"),
        (Self::Order, "Order"),
        (Self::Product, "Product"),
        (Self::Customer, "Customer"),
        (Self::Quantity, "Quantity"),
        (Self::Release, "Release"),
        (Self::Due, "Due"),
        (Self::Priority, "Priority"),
        (Self::Status, "Status"),
        (Self::Hold, "Hold"),
        (Self::Step, "Step"),
        (Self::Process, "Process"),
        (Self::Machines, "Machines"),
        (Self::Worker, "Worker"),
        (Self::Setup, "Setup"),
        (Self::RunTime, "Run time"),
        (Self::LeadDays, "Lead days"),
        (Self::Note, "Note"),
        (Self::Vendor, "Vendor"),
        (Self::Unit, "Time unit"),
        (Self::BaseQuantity, "Base quantity"),
        (Self::StepQuantity, "Step quantity"),
        (Self::PiecesDone, "Pieces done"),
        (Self::PercentDone, "Percent done"),
        (Self::Scrap, "Scrap"),
        (Self::FixedTime, "Fixed time"),
        (Self::NotPerPiece, "Not per piece"),
        (Self::LabourTime, "Labour time"),
        (Self::Wait, "Wait"),
        (Self::CentreTime, "Time at centre"),
        (Self::Line, "Order line"),
        (Self::Assembly, "Assembly"),
        (Self::Parent, "Parent"),
        (Self::Level, "Level"),
        (Self::LotSize, "Lot size"),
        (Self::Transfer, "Transfer"),
        (Self::Helpers, "Helpers"),
        (Self::CrewSize, "Crew size"),
        (Self::HelpersFrom, "Helpers from"),
        (Self::Tools, "Tools"),
        (Self::Handover, "Handover"),
        (Self::Worked, "Time worked"),
        (Self::Setters, "Setters"),
        (Self::Attention, "Attention"),
        (Self::MachinesMinded, "Machines minded"),
        (Self::LoadSize, "Load size"),
        (Self::Family, "Family"),
    ];

    pub fn key(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    /// The role with this key, however it is spelt.
    pub fn named(text: &str) -> Option<Self> {
        match squeezed(text).as_str() {
            "machine" | "workcentre" | "workcenter" => Some(Self::Machines),
            "none" | "ignore" => Some(Self::Ignored),
            text => Self::ALL.into_iter().map(|(role, _)| role).find(|role| squeezed(role.key()) == text),
        }
    }

    /// In a list with a row per job, a heading that points to such a role may be a work centre's name.
    pub fn needs_a_row_per_step(self) -> bool {
        use Role::*;
        self.is_a_time()
            || matches!(
                self,
                LeadDays | Worked | Vendor | Assembly | Transfer | Helpers | CrewSize | HelpersFrom | Tools | Handover
            )
            || matches!(self, Setters | Attention | MachinesMinded | LoadSize)
    }

    /// Whether it is one of a step's times, in a list with a row per operation.
    pub fn is_a_time(self) -> bool {
        matches!(self, Self::Setup | Self::RunTime | Self::FixedTime | Self::LabourTime | Self::Wait)
    }

    /// Whether several columns can have it.
    pub fn may_repeat(self) -> bool {
        use Role::*;
        matches!(self, Ignored | Status | Hold | Priority | Note | Unit | FixedTime | Wait | CentreTime | Family)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Seconds,
    Minutes,
    Hours,
    Days,
}

impl Unit {
    pub const ALL: [Self; 4] = [Self::Seconds, Self::Minutes, Self::Hours, Self::Days];

    /// As `import_memory` stores it, as a cell has it after a number, and as the vocabulary calls its idea.
    pub fn key(self) -> &'static str {
        match self {
            Self::Seconds => "seconds",
            Self::Minutes => "minutes",
            Self::Hours => "hours",
            Self::Days => "days",
        }
    }

    pub fn seconds(self) -> i64 {
        match self {
            Self::Seconds => 1,
            Self::Minutes => 60,
            Self::Hours => 3_600,
            Self::Days => 86_400,
        }
    }
}

/// What a run time is the time of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    WholeStep,
    /// So many pieces.
    Pieces(u32),
    /// It is no time, but the pieces made in one unit of time.
    Rate,
}
