//! The editor's pages: what each is called, and what it is for.

use crate::plant::Plant;
use crate::plant::schema::TableId::{self, *};

/// In the order in which a new plant is filled in. The first four are required.
pub(crate) const PAGES: [TableId; 17] = [
    Equipment,
    Times,
    Routes,
    Orders,
    Shifts,
    Absences,
    Overtime,
    Operators,
    Changeovers,
    Setups,
    Loads,
    Tools,
    Vendors,
    Pins,
    Progress,
    Resources,
    Plan,
];

pub(crate) fn is_in_use(id: TableId, plant: &Plant) -> bool {
    id.is_required() || id == Plan || id == Shifts || (id != Resources && plant.table(id).has_content())
}

pub(crate) fn title(id: TableId) -> &'static str {
    match id {
        Equipment => "Equipment",
        Times => "Times",
        Operators => "Operators",
        Routes => "Routes",
        Orders => "Orders",
        Resources => "Machines and workers",
        Plan => "Settings",
        Shifts => "Shifts",
        Overtime => "Overtime",
        Absences => "Absences",
        Changeovers => "Changeovers",
        Setups => "Setups by machine",
        Loads => "Shared loads",
        Tools => "Tools",
        Vendors => "Vendors",
        Pins => "Pins",
        Progress => "Progress",
        ImportMemory => "Import memory",
        OrderHistory => "History",
        StepHistory => "History of steps",
    }
}

pub(crate) fn purpose(id: TableId) -> &'static str {
    match id {
        Equipment => {
            "Tick the machines that each process can run on. All columns shows setters, minding and preferences."
        }
        Times => "Each worker's minutes per piece, or x where the steps have their own. Blank: cannot do it.",
        Operators => "Who may run each machine.",
        Routes => "The steps of each product, in order.",
        Orders => "What is to be made, how many, and by when.",
        Resources => "Everyone and everything, in the order that charts show them.",
        Plan => "What the plant is called, when the plan begins, and how exact its times are.",
        Shifts => "Weekly hours. Without any, work goes on round the clock.",
        Overtime => "Extra hours on particular dates.",
        Absences => "Leave, maintenance and breakdowns. A blank Who closes the whole shop.",
        Changeovers => "Time to switch a machine from one family of work to another.",
        Setups => "Machines that take longer or shorter to set up than the routes say.",
        Loads => {
            "Ovens, baths and lasers that take several jobs at once. Steps of one process and one Family can share a load."
        }
        Tools => "Jigs, moulds and cranes that steps have to share. Name them in the Tools column of Routes.",
        Vendors => "The days on which a vendor collects and delivers. Any other comes whenever the shop is open.",
        Pins => "What you have fixed. You can also pin from the schedule.",
        Progress => "What is finished or under way. The checklist on Today fills this in.",
        OrderHistory | StepHistory => "Orders that have left the shop.",
        ImportMemory => "What the last job list said, and how it was read.",
    }
}

/// The page that comes next while a new plant is being filled in.
pub(crate) fn next_page(id: TableId, plant: &Plant) -> Option<TableId> {
    let next = PAGES[..5].windows(2).find(|pair| pair[0] == id)?[1];
    let is_wanting = !plant.table(if next == Shifts { Shifts } else { Orders }).has_content();
    is_wanting.then_some(next)
}

/// What a row means whose first cell is blank.
pub(crate) fn blank_first_cell(id: TableId) -> &'static str {
    match id {
        Shifts => "All other workers",
        Absences => "The whole shop",
        Changeovers => "Any machine",
        _ => "",
    }
}

/// What to do first on a page that cannot be filled in yet, or is still empty.
pub(crate) fn first_step(id: TableId, named_columns: usize, rows: usize) -> Option<&'static str> {
    Some(match (id, named_columns, rows) {
        (Equipment, 0, _) => {
            "Start by adding your machines (Ctrl+M), then type the processes down the first column. Or just add a job."
        }
        (Equipment, _, 0) => "Type the name of a process, such as Saw, then Tab to a machine and tick it with Space.",
        (Times | Operators, 0, _) => "Add your workers (Ctrl+K). Each gets a column.",
        (Routes, _, 0) => {
            "Type a product, Tab twice, a process, Enter, the next process, Enter. Enter on a blank step starts another product."
        }
        (Orders, _, 0) => {
            "Type an order's name, Tab, its product, Tab, the quantity, Enter. You can also paste from a spreadsheet."
        }
        (Tools, _, 0) => {
            "Type a tool's name, Tab, and how many you have. Then tick All columns on Routes to say which steps need it."
        }
        (Setups, _, 0) => {
            "Type a machine, then Tab to Setup and type its minutes, or 150% if it takes half as long again."
        }
        (Loads, _, 0) => {
            "Type a machine, Tab, and how many pieces fit. An oven's minutes are per load. For a nest, set Kind to in turn."
        }
        (Shifts, _, 0) => "Choose a shift above, or paint the hours that you work. Then press Run.",
        _ => return None,
    })
}

/// How many columns show until the planner asks for more or uses them.
pub(crate) fn basic_columns(id: TableId) -> &'static [usize] {
    use crate::plant::schema::col::{orders, routes};
    match id {
        Routes => &[routes::PRODUCT, routes::STEP, routes::PROCESS, routes::MINUTES],
        Orders => &[orders::ORDER, orders::PRODUCT, orders::QUANTITY, orders::DUE],
        Progress => &[0, 1, 2, 3, 4, 5, 6],
        _ => &[0, 1, 2, 3, 4],
    }
}
