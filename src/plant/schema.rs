//! Which tables and columns exist, and what their cells hold. Editors, readers and writers all follow this.
//!
//! The words here are shown to the user. Those that files hold are in `keys.rs`.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, enum_map::Enum)]
pub(crate) enum TableId {
    Equipment,
    Times,
    Operators,
    Routes,
    Orders,
    Resources,
    Plan,
    Shifts,
    Overtime,
    Absences,
    Changeovers,
    Tools,
    Vendors,
    Loads,
    Setups,
    Pins,
    Progress,
    ImportMemory,
    OrderHistory,
    StepHistory,
}

/// A kind of thing that has a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, enum_map::Enum)]
pub(crate) enum Entity {
    Process,
    Machine,
    Worker,
    /// A machine or a worker.
    Resource,
    Product,
    Order,
    Family,
    Tool,
}

/// What an operation can hold. A row of the resources table is one of the first two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ResourceKind {
    Machine,
    #[default]
    Worker,
    Tool,
}

/// How a machine works on the steps of a shared load.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum LoadKind {
    /// An oven or a bath.
    #[default]
    Together,
    /// A nest on a laser or a saw.
    InTurn,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name(Entity),
    Names(Entity),
    Step,
    Steps,
    Number,
    /// A whole number.
    Count,
    YesOrNo,
    /// A number that may be written as a percentage: 150% is 1.5.
    Factor,
    /// A factor, or a word such as Rush that stands for one.
    Priority,
    Percent,
    /// A share of a person.
    Attention,
    Minutes,
    MinutesOrPercent,
    /// A worker's cell in the times table: minutes, `x` or a percentage.
    Skill,
    Pause,
    Moment,
    TimeOfDay,
    Days,
    MachineOrWorker,
    TogetherOrInTurn,
    Setting,
    /// A setting's value.
    Free,
    /// The planner's own words, kept as they are.
    Remark,
}

#[derive(Debug)]
pub(crate) struct Column {
    /// Its heading on screen and in messages.
    pub name: &'static str,
    /// Its heading in files.
    pub key: &'static str,
    pub kind: Kind,
    pub required: bool,
    /// Other headings that mean this column in an imported table.
    pub aliases: &'static [&'static str],
    pub help: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    Name,
    Start,
    TimeZone,
    /// Up to when the progress table tells what has happened. No open work starts before it.
    Now,
    Handover,
    HandoverTime,
    /// By how many percent real times vary round the planner's own.
    Spread,
    /// By how many percent an objective may get worse for a tidier schedule.
    Tidying,
}

impl Column {
    /// What it is for, and what files call it if that is another word.
    pub fn explanation(&self) -> String {
        if self.name == self.key { self.help.to_owned() } else { format!("{}. In files: {}", self.help, self.key) }
    }
}

impl Kind {
    /// Whether its cells are figures, which have a decimal mark and stand to the right.
    pub fn is_figure(self) -> bool {
        matches!(
            self,
            Self::Number
                | Self::Count
                | Self::Factor
                | Self::Priority
                | Self::Percent
                | Self::Attention
                | Self::Minutes
                | Self::MinutesOrPercent
                | Self::Skill
                | Self::Pause
        )
    }
}

impl Setting {
    pub const ALL: [Self; 8] = [
        Self::Name,
        Self::Start,
        Self::TimeZone,
        Self::Now,
        Self::Handover,
        Self::HandoverTime,
        Self::Spread,
        Self::Tidying,
    ];

    /// For the user; the plan table holds [`Self::key`].
    pub fn name(self) -> &'static str {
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
}

impl ResourceKind {
    /// Those of the resources table. Tools have a table of their own.
    pub const ALL: [Self; 2] = [Self::Machine, Self::Worker];

    pub fn entity(self) -> Entity {
        match self {
            Self::Machine => Entity::Machine,
            Self::Worker => Entity::Worker,
            Self::Tool => Entity::Tool,
        }
    }
}

impl Entity {
    pub fn resource_kind(self) -> Option<ResourceKind> {
        ResourceKind::ALL.into_iter().find(|kind| kind.entity() == self)
    }

    /// For messages and labels, and never for a cell.
    pub fn word(self) -> &'static str {
        match self {
            Self::Process => "process",
            Self::Machine => "machine",
            Self::Worker => "worker",
            Self::Resource => "machine or worker",
            Self::Product => "product",
            Self::Order => "order",
            Self::Family => "family",
            Self::Tool => "tool",
        }
    }

    /// Whether a column of this kind can hold a name of kind `other`.
    pub fn admits(self, other: Self) -> bool {
        self == other || (self == Self::Resource && matches!(other, Self::Machine | Self::Worker))
    }
}

/// Declares the tables once, giving both the column lists and the `col::table::COLUMN` indices.
macro_rules! tables {
    ($($id:ident $module:ident { $($index:ident $name:literal $need:ident $kind:expr, $aliases:expr, $help:literal;)* })*) => {
        /// Column indices by table.
        pub(crate) mod col {
            $(pub mod $module { tables!(@indices 0; $($index)*); })*
        }

        impl TableId {
            pub const ALL: [Self; 20] = [$(Self::$id),*];

            /// For messages; files use [`Self::key`].
            pub fn name(self) -> &'static str {
                match self { $(Self::$id => stringify!($module)),* }
            }

            pub fn columns(self) -> &'static [Column] {
                use {Entity::*, Kind::*};
                const NEEDED: bool = true;
                const OPTIONAL: bool = false;
                match self {
                    $(Self::$id => const {
                        &[$(Column {
                            name: $name,
                            key: Self::$id.column_keys()[col::$module::$index],
                            kind: $kind,
                            required: $need,
                            aliases: &$aliases,
                            help: $help,
                        }),*]
                    }),*
                }
            }
        }
    };
    (@indices $at:expr;) => {};
    (@indices $at:expr; $first:ident $($rest:ident)*) => {
        pub const $first: usize = $at;
        tables!(@indices $first + 1; $($rest)*);
    };
}

tables! {
    Equipment equipment {
        PROCESS "Process" NEEDED Name(Process), ["Processes", "Operation"], "A kind of work, such as Mill or Weld";
        MACHINES "Machines" NEEDED Names(Machine), ["Machine", "Available equipment", "Equipment"], "Where it can run";
        SETTERS "Setters" OPTIONAL Names(Worker), ["Setter", "Set up by"], "Who may set its machines up; blank is whoever runs the step";
        ATTENTION "Attention" OPTIONAL Attention, [], "The share of a person that it takes: at 50% one person minds two machines, at 33% three; blank is 100%";
        PREFERRED "Preferred" OPTIONAL Names(Resource), ["Prefer"], "Workers or machines that get this work where that costs next to nothing";
    }
    Times times {
        PROCESS "Process" NEEDED Name(Process), ["Processes", "Operation"], "A kind of work, such as Mill or Weld";
        MACHINE "Machine" OPTIONAL Name(Machine), [], "Blank for every machine; a named machine gets its own times";
    }
    Operators operators {
        MACHINE "Machine" NEEDED Name(Machine), ["Machines", "Equipment"], "A machine that not everyone may run";
        WORKERS "Workers" NEEDED Names(Worker), ["Worker", "Operators", "Eligible workers"], "Who may run it";
    }
    Routes routes {
        PRODUCT "Product" NEEDED Name(Product), ["Item", "Article", "Part"], "What is made";
        STEP "Step" NEEDED Step, ["Step no", "Step number", "Sequence"], "Steps run in rising order: 10, 20, 30";
        PROCESS "Process" NEEDED Name(Process), ["Processes", "Operation"], "The work done in this step";
        FACTOR "Times as long" OPTIONAL Factor, [], "For a bigger or smaller product: 2 takes twice the usual time, 0.5 half; blank is 1";
        SETUP "Setup" OPTIONAL Minutes, ["Setup time"], "Minutes once per order, whatever the quantity";
        UNATTENDED "Unattended" OPTIONAL Minutes, [], "Minutes per piece that the machine runs on alone";
        WAIT "Wait" OPTIONAL Minutes, ["Wait time"], "Minutes of drying or cooling before the next step";
        PAUSE "Pause" OPTIONAL Pause, [], "May it stop over a break? yes, no, or the longest break in minutes";
        FAMILY "Family" OPTIONAL Name(Family), [], "What changeovers and shared loads go by; blank is the product, and From order is the order's Family";
        AFTER "After" OPTIONAL Steps, ["Predecessors"], "Steps that must end first; blank is the previous one, none starts a branch";
        MINUTES "Minutes" OPTIONAL Minutes, ["Time", "Run time", "Run", "Duration", "Cycle time", "Time per piece", "Minutes per piece"], "This step's own time per piece; blank takes it from the times table";
        MACHINES "Machines" OPTIONAL Names(Machine), ["Machine"], "Where this step can run; blank is wherever its process can";
        NOTE "Note" OPTIONAL Remark, ["Notes", "Instructions"], "Printed on the work lists";
        TRANSFER "Transfer" OPTIONAL Number, ["Transfer batch", "Transfer quantity", "Send ahead"], "Pieces that move on to the next step at a time, so that it can begin sooner; blank is all of them";
        HELPERS "Helpers" OPTIONAL Count, ["Extra workers"], "How many more people it needs beside the worker; blank is none";
        HELPERS_FROM "Helpers from" OPTIONAL Names(Worker), [], "Who may help; blank is anyone who can do the process";
        TOOLS "Tools" OPTIONAL Names(Tool), ["Tool", "Fixture", "Fixtures"], "Jigs, moulds or cranes that it holds from start to end, one of each";
        HANDOVER "Handover" OPTIONAL YesOrNo, [], "May the next shift carry on with it? yes or no; blank is as set under Shifts";
        DAYS_AWAY "Days away" OPTIONAL Number, ["Lead days", "Outside days", "Vendor days"], "Makes it outside work: the days from when the parts leave until they are back";
        WORKING_DAYS "Working days" OPTIONAL YesOrNo, [], "yes counts only Monday to Friday; blank counts every day";
        VENDOR "Vendor" OPTIONAL Remark, ["Subcontractor"], "Who does the outside work";
        SETTERS "Setters" OPTIONAL Names(Worker), ["Setter", "Set up by"], "Who may set this step up; blank is as for its process under Equipment";
        ATTENTION "Attention" OPTIONAL Attention, [], "The share of a person that this step takes; blank is as for its process under Equipment";
        SPACE "Space" OPTIONAL Number, ["Space per piece"], "What one piece takes of the Capacity of a machine with shared loads; blank is 1";
    }
    Orders orders {
        ORDER "Order" NEEDED Name(Order), ["Order no", "Order number", "Order ID", "Job", "Job no", "Job number"], "The order's name or number";
        PRODUCT "Product" NEEDED Name(Product), ["Item", "Article", "Part"], "A product that has a route";
        QUANTITY "Quantity" OPTIONAL Number, ["Qty", "Pieces"], "Pieces; blank is 1";
        RELEASE "Release" OPTIONAL Moment, ["Release date"], "It cannot start before this";
        DUE "Due" OPTIONAL Moment, ["Due date", "Deadline"], "It is late after this; a date alone means the end of that day";
        WEIGHT "Priority" OPTIONAL Priority, ["Priority", "Prio", "Urgency", "Priorität", "Priorité", "Prioridad", "优先级"], "Rush, High, Low, or a number: at 3, an hour late counts as three; blank is 1";
        AFTER "After" OPTIONAL Names(Order), [], "Orders that must be complete first";
        CUSTOMER "Customer" OPTIONAL Remark, ["Client"], "Whom it is for";
        NOTE "Note" OPTIONAL Remark, ["Notes"], "Printed on the work lists";
        LOT_SIZE "Lot size" OPTIONAL Number, ["Batch size"], "Makes the order in lots of this many pieces, each with its own setup; blank is one lot";
        HOLD "Hold" OPTIONAL Remark, ["On hold", "Hold reason"], "Any text keeps the order out of the plan, and is shown as the reason";
        REMAKE_OF "Remake of" OPTIONAL Remark, [], "The order whose scrap it makes up for";
        FAMILY "Family" OPTIONAL Name(Family), [], "Such as its colour. It counts for the steps whose Family is From order";
    }
    Resources resources {
        NAME "Name" NEEDED Name(Resource), ["Resource"], "A machine or a worker";
        KIND "Kind" NEEDED MachineOrWorker, ["Type"], "machine or worker";
    }
    Plan plan {
        SETTING "Setting" NEEDED Setting, [], "Name, Start, Now, Time zone, Handover, Handover time, Spread or Tidying";
        VALUE "Value" NEEDED Free, [], "The setting's value";
    }
    Shifts shifts {
        WHO "Who" OPTIONAL Names(Resource), ["Name", "Worker", "Workers", "Employee", "Resource"], "Workers or machines; blank is every worker without rows of their own";
        DAYS "Days" NEEDED Days, ["Day", "Weekdays"], "Such as Mon-Fri or Mon, Wed";
        FROM "From" NEEDED TimeOfDay, ["Start"], "Such as 06:00";
        TO "To" NEEDED TimeOfDay, ["End"], "At or before From, it ends the next day";
    }
    Overtime overtime {
        WHO "Who" NEEDED Names(Resource), ["Name", "Worker", "Workers", "Employee", "Resource"], "Workers or machines";
        FROM "From" NEEDED Moment, ["Start"], "When the extra hours begin";
        TO "To" NEEDED Moment, ["End"], "When they end";
    }
    Absences absences {
        WHO "Who" OPTIONAL Names(Resource), ["Name", "Worker", "Workers", "Employee", "Resource"], "Workers or machines; blank closes the whole shop";
        FROM "From" NEEDED Moment, ["Start"], "The first day or moment away";
        TO "To" NEEDED Moment, ["End"], "The last day away, or the moment of return";
    }
    Changeovers changeovers {
        MACHINE "Machine" OPTIONAL Name(Machine), [], "Blank is any machine";
        FROM "From" OPTIONAL Name(Family), [], "The family before; blank is any";
        TO "To" OPTIONAL Name(Family), [], "The family after; blank is any";
        MINUTES "Minutes" NEEDED Minutes, ["Time", "Duration"], "Time to switch";
    }
    Tools tools {
        TOOL "Tool" NEEDED Name(Tool), ["Name", "Tools", "Fixture"], "A jig, mould or crane. A step names it in the Tools column of its route";
        COUNT "Count" OPTIONAL Count, ["Quantity", "Qty", "Number"], "How many there are; blank is 1";
    }
    Vendors vendors {
        VENDOR "Vendor" NEEDED Remark, ["Name"], "As the Vendor column of the routes names them";
        COLLECTS "Collects" NEEDED Days, ["Collection days", "Days"], "The days on which parts leave and come back, such as Tue, Thu";
    }
    Loads loads {
        MACHINE "Machine" NEEDED Name(Machine), [], "A machine that takes several jobs at once";
        CAPACITY "Capacity" NEEDED Number, ["Load size"], "How many pieces fit, or how much of the routes' Space";
        KIND "Kind" OPTIONAL TogetherOrInTurn, ["Type"], "together for an oven or a bath, whose minutes are per load; in turn for a nest on a laser or a saw; blank is together";
    }
    Setups setups {
        MACHINE "Machine" NEEDED Name(Machine), [], "A machine that takes longer or shorter to set up than the routes say";
        PROCESS "Process" OPTIONAL Name(Process), [], "Blank is any process";
        FAMILY "Family" OPTIONAL Name(Family), ["Product"], "A product, or the Family that its steps have; blank is any";
        SETUP "Setup" NEEDED MinutesOrPercent, ["Setup time"], "Minutes in place of the step's Setup, or a percentage of it";
    }
    Pins pins {
        ORDER "Order" NEEDED Name(Order), ["Job"], "The order";
        STEP "Step" NEEDED Step, [], "Its step";
        MACHINE "Machine" OPTIONAL Name(Machine), [], "It must run here";
        WORKER "Worker" OPTIONAL Name(Worker), [], "This worker must do it";
        START "Start" OPTIONAL Moment, [], "It must start exactly then";
        LOT "Lot" OPTIONAL Count, [], "For an order in lots. Blank is every lot, and the Start is then the first lot's";
    }
    Progress progress {
        ORDER "Order" NEEDED Name(Order), ["Job"], "The order";
        STEP "Step" NEEDED Step, [], "Its step";
        LEFT "Left" OPTIONAL Percent, [], "Percent still to do; blank or 0 is finished";
        MACHINE "Machine" OPTIONAL Name(Machine), [], "Where it ran, which leaves that machine set up for its family";
        END "End" OPTIONAL Moment, [], "When it was finished or put aside, or is expected to end";
        WORKER "Worker" OPTIONAL Name(Worker), [], "Who did it";
        START "Start" OPTIONAL Moment, [], "When it began. Work under way goes on first, on the same machine and by the same worker";
        ATTENDED_LEFT "Attended left" OPTIONAL Minutes, [], "Minutes that the worker still needs, if Left does not tell; 0 once the machine runs alone";
        UNATTENDED_LEFT "Unattended left" OPTIONAL Minutes, [], "Minutes that the machine still runs alone, if Left does not tell";
        WORKED "Worked" OPTIONAL Minutes, [], "Minutes that it has run since Start, without pauses";
        CHANGEOVER "Changeover" OPTIONAL Minutes, [], "How many of those were for a changeover";
        WORKER_UNTIL "Worker until" OPTIONAL Moment, [], "When the worker left the machine to run alone";
        REPORTED "Reported" OPTIONAL Moment, [], "When this row was true; blank is the plan's Now";
        LOT "Lot" OPTIONAL Count, [], "For an order in lots. Blank is the whole order, whose lots count as made in turn";
        HELPERS "Helpers" OPTIONAL Names(Worker), [], "Who helped";
        STINTS "Stints" OPTIONAL Names(Worker), [], "If it is handed over, everyone who has it, in turn";
        STINT_HOURS "Stint hours" OPTIONAL Remark, [], "From when to when each of them has it";
        SETUP_LEFT "Setup left" OPTIONAL Minutes, [], "Minutes of setup still to do. If it is filled, Left counts only the pieces";
        RUNNING "Running" OPTIONAL YesOrNo, [], "yes if it is being worked on or is at its vendor, even if nobody knows where or since when";
        SCRAP "Scrap" OPTIONAL Number, [], "Pieces lost at this step. Later steps go on without them";
        BOOKED "Booked" OPTIONAL Minutes, [], "Minutes worked on the whole step, as a job list reports them";
        FROM_LIST "From list" OPTIONAL YesOrNo, [], "yes if a job list reported it. Where, when and by whom is then assumed";
        ASSUMED "Assumed" OPTIONAL Percent, [], "Percent that nobody has reported, and that was filled in from the plan";
        EARLIER_MACHINES "Earlier machines" OPTIONAL Names(Machine), [], "Where each stretch of work before Start was done";
        EARLIER_WORKERS "Earlier workers" OPTIONAL Names(Worker), [], "Who did each of them";
        EARLIER_HOURS "Earlier hours" OPTIONAL Remark, [], "From when to when each of them was, and its minutes of work";
    }
    ImportMemory import_memory {
        ENTRY "Entry" NEEDED Remark, [], "Tarpan keeps this table itself, for reading the next job list";
        NAME "Name" OPTIONAL Remark, [], "A heading, a job, a work centre or a process, as the list calls it";
        VALUE "Value" OPTIONAL Remark, [], "The answer, or what the last list said";
        MACHINES "Machines" OPTIONAL Names(Machine), [], "The machines of a work centre";
        PROCESS "Process" OPTIONAL Name(Process), [], "What the plant calls a process";
    }
    OrderHistory order_history {
        ORDER "Order" NEEDED Remark, [], "An order that has left the shop. Tarpan keeps this table itself";
        PRODUCT "Product" OPTIONAL Remark, [], "What was made";
        QUANTITY "Quantity" OPTIONAL Number, [], "Pieces; blank is 1";
        RELEASE "Release" OPTIONAL Moment, [], "It could not start before this";
        DUE "Due" OPTIONAL Moment, [], "When it was promised";
        WEIGHT "Priority" OPTIONAL Factor, [], "How much its lateness counted";
        AFTER "After" OPTIONAL Remark, [], "Orders that it still waited for";
        CUSTOMER "Customer" OPTIONAL Remark, [], "Whom it was for";
        NOTE "Note" OPTIONAL Remark, [], "Its note";
        ENDED "Ended" NEEDED Moment, [], "When it was ready, or was taken out";
        ENDING "Ending" NEEDED Remark, [], "finished, cancelled, or no longer listed";
        LOT_SIZE "Lot size" OPTIONAL Number, [], "Pieces in each of its lots";
        HOLD "Hold" OPTIONAL Remark, [], "Why it was on hold when it left";
        REMAKE_OF "Remake of" OPTIONAL Remark, [], "The order whose scrap it made up for";
        FAMILY "Family" OPTIONAL Remark, [], "The family that it gave its steps";
    }
    StepHistory step_history {
        ORDER "Order" NEEDED Remark, [], "An order of the history, with its rows of the progress table";
        STEP "Step" NEEDED Step, [], "Its step";
        LEFT "Left" OPTIONAL Percent, [], "Percent that was never done";
        MACHINE "Machine" OPTIONAL Name(Machine), [], "Where it ran";
        END "End" OPTIONAL Moment, [], "When it ended";
        WORKER "Worker" OPTIONAL Name(Worker), [], "Who did it";
        START "Start" OPTIONAL Moment, [], "When it began";
        ATTENDED_LEFT "Attended left" OPTIONAL Minutes, [], "As in the progress table";
        UNATTENDED_LEFT "Unattended left" OPTIONAL Minutes, [], "As in the progress table";
        WORKED "Worked" OPTIONAL Minutes, [], "Minutes that it ran since Start, without pauses";
        CHANGEOVER "Changeover" OPTIONAL Minutes, [], "How many of those were for a changeover";
        WORKER_UNTIL "Worker until" OPTIONAL Moment, [], "When the worker left the machine to run alone";
        REPORTED "Reported" OPTIONAL Moment, [], "When it was reported";
        PROCESS "Process" NEEDED Remark, [], "The work done";
        FAMILY "Family" OPTIONAL Remark, [], "What it left its machine set up for, if it was the last step there";
        ROUTE "Route" OPTIONAL Remark, [], "Its row of a route that left with the order, for reopening it";
        LOT "Lot" OPTIONAL Count, [], "Which lot of the order";
        HELPERS "Helpers" OPTIONAL Names(Worker), [], "Who helped";
        STINTS "Stints" OPTIONAL Names(Worker), [], "If it was handed over, everyone who had it, in turn";
        STINT_HOURS "Stint hours" OPTIONAL Remark, [], "From when to when each of them had it";
        SETUP_LEFT "Setup left" OPTIONAL Minutes, [], "As in the progress table";
        RUNNING "Running" OPTIONAL YesOrNo, [], "As in the progress table";
        SCRAP "Scrap" OPTIONAL Number, [], "Pieces lost at this step";
        BOOKED "Booked" OPTIONAL Minutes, [], "Minutes worked on it, as a job list reported them";
        FROM_LIST "From list" OPTIONAL YesOrNo, [], "As in the progress table";
        ASSUMED "Assumed" OPTIONAL Percent, [], "Percent that nobody reported";
        EARLIER_MACHINES "Earlier machines" OPTIONAL Names(Machine), [], "As in the progress table";
        EARLIER_WORKERS "Earlier workers" OPTIONAL Names(Worker), [], "As in the progress table";
        EARLIER_HOURS "Earlier hours" OPTIONAL Remark, [], "As in the progress table";
    }
}

// A row of the history is its row of the orders or the progress table, with the history's own columns put in.
const _: () = assert!(col::order_history::ENDED == col::orders::LOT_SIZE);
const _: () = assert!(col::step_history::PROCESS == col::progress::LOT);

impl TableId {
    pub fn is_required(self) -> bool {
        matches!(self, Self::Equipment | Self::Times | Self::Routes | Self::Orders)
    }

    /// Tarpan writes these itself. They have no editor, and are left out of files while they are empty.
    pub fn is_kept_by_tarpan(self) -> bool {
        self == Self::ImportMemory || self.is_history()
    }

    pub fn is_history(self) -> bool {
        matches!(self, Self::OrderHistory | Self::StepHistory)
    }

    /// Columns past the fixed ones are a worker's.
    pub fn kind(self, column: usize) -> Kind {
        self.columns().get(column).map_or(Kind::Skill, |column| column.kind)
    }

    /// The columns that tell one row from another.
    pub fn key_columns(self) -> &'static [usize] {
        match self {
            Self::Equipment | Self::Operators | Self::Orders | Self::Resources | Self::Plan => &[0],
            Self::Tools | Self::Vendors | Self::Loads | Self::OrderHistory => &[0],
            Self::Times | Self::Routes => &[0, 1],
            Self::Pins => &[0, 1, col::pins::LOT],
            Self::Progress => &[0, 1, col::progress::LOT],
            Self::StepHistory => &[0, 1, col::step_history::LOT],
            Self::Overtime | Self::Absences | Self::Changeovers | Self::Setups | Self::ImportMemory => &[0, 1, 2],
            Self::Shifts => &[0, 1, 2, 3],
        }
    }
}
