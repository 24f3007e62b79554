//! The daily pack: a summary, a sheet for the wall, Gantt charts, and work lists to tick off.

use super::booklet::Booklet;
use super::chart::{Chart, Charts};
use super::cut_lists::{CutList, Item, Stationery};
use super::flow::Flow;
use super::table::Line;
use super::{Paper, Printed, summary, wall};
use crate::chart::axis::Axis;
use crate::chart::colours::{ColourBy, Colouring};
use crate::chart::days::{Day, Period, days};
use crate::chart::gantt::Gantt;
use crate::chart::names;
use crate::export::lists::{Lister, Whose, or_dash, step_title, time_on};
use crate::plant::clock::grouped;
use crate::problem::Problem;
use crate::schedule::Schedule;
use crate::schedule::duties::people;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Serialize, serde::Deserialize)]
pub(crate) enum Section {
    Summary,
    MachineChart,
    WorkerChart,
    WorkerLists,
    MachineLists,
    Operations,
    ToolChart,
    WallSheet,
}

impl Section {
    pub const ALL: [Self; 8] = [
        Self::Summary,
        Self::WallSheet,
        Self::MachineChart,
        Self::WorkerChart,
        Self::ToolChart,
        Self::WorkerLists,
        Self::MachineLists,
        Self::Operations,
    ];

    /// What is printed unless the planner chooses.
    pub const USUAL: [Self; 4] = [Self::Summary, Self::MachineChart, Self::WorkerChart, Self::WorkerLists];

    pub fn label(self) -> &'static str {
        match self {
            Self::Summary => "Summary and orders",
            Self::WallSheet => "Wall sheet: who is where",
            Self::MachineChart => "Machine chart",
            Self::WorkerChart => "Worker chart",
            Self::ToolChart => "Tool chart",
            Self::WorkerLists => "Work lists",
            Self::MachineLists => "A list for each machine",
            Self::Operations => "List of all operations",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Contents {
    pub paper: Paper,
    pub sections: Vec<Section>,
    /// Today is the day of the plan's Now.
    pub period: Period,
    /// Otherwise lists share pages, to be cut apart.
    pub is_page_each: bool,
}

impl Default for Contents {
    fn default() -> Self {
        Self { paper: Paper::default(), sections: Section::USUAL.to_vec(), period: Period::All, is_page_each: false }
    }
}

pub(crate) fn print(
    problem: &Problem,
    schedule: &Schedule,
    name: &str,
    contents: &Contents,
) -> Result<Printed, String> {
    lay_out(problem, schedule, name, contents)?.finish()
}

pub(crate) fn lay_out(
    problem: &Problem,
    schedule: &Schedule,
    name: &str,
    contents: &Contents,
) -> Result<Booklet, String> {
    let gantt = Gantt::new(problem, schedule);
    let all_days = days(problem, schedule, &gantt);
    let days = contents.period.of(&all_days, problem.clock.local(0).date());
    let Some(last_day) = days.last() else {
        let ends = all_days.first().zip(all_days.last());
        let whole = ends.map_or(String::new(), |(first, last)| format!("{} to {}", first.date, last.date));
        return Err(format!("No work falls on the chosen days. The schedule runs from {whole}."));
    };
    let lister = Lister::new(problem, schedule, &gantt);
    let mut booklet = Booklet::new(contents.paper, "Schedule", name);
    let wants = |section| contents.sections.contains(&section);
    if wants(Section::Summary) {
        let until = (all_days.last() != Some(last_day)).then_some(last_day.to);
        summary::print(&mut booklet, problem, schedule, name, until);
    }
    let colouring = Colouring::new(ColourBy::Order, problem, &gantt, &[], None);
    let (names, axis) = (names::of_orders(problem), Axis::whole());
    let mut charts = Vec::new();
    for (section, title, rows) in [
        (Section::MachineChart, "Machines", &gantt.machines),
        (Section::WorkerChart, "Workers", &gantt.workers),
        (Section::ToolChart, "Tools", &gantt.tools),
    ] {
        charts.extend(wants(section).then_some(Chart { title, rows }));
    }
    for day in days {
        if wants(Section::WallSheet) {
            wall::print(&mut booklet, &lister, day, &issue(problem));
        }
        let of_the_day = Charts {
            problem,
            schedule,
            gantt: &gantt,
            colouring: &colouring,
            names: &names,
            axis: &axis,
            from: day.from,
            to: day.to,
        };
        of_the_day.print(&mut booklet, &charts, &day.title, &issue(problem));
    }
    for (section, whose) in [(Section::WorkerLists, Whose::Workers), (Section::MachineLists, Whose::Machines)] {
        // Without people, the work lists are the machines' already.
        let is_repeat = whose == Whose::Machines && gantt.workers.is_empty() && wants(Section::WorkerLists);
        if wants(section) && !is_repeat {
            print_lists(&mut booklet, &lister, whose, days, contents.is_page_each);
        }
    }
    if wants(Section::Operations) {
        print_operations(&mut booklet, &lister, days);
    }
    if booklet.is_empty() { Err("The chosen sections have nothing to print.".to_owned()) } else { Ok(booklet) }
}

/// Tells a list from an older one for the same day.
fn issue(problem: &Problem) -> String {
    if problem.clock.is_dated() {
        format!("Plan from {}", problem.clock.show(0))
    } else {
        "Minutes from the start".to_owned()
    }
}

fn print_lists(booklet: &mut Booklet, lister: &Lister, whose: Whose, days: &[Day], is_page_each: bool) {
    let problem = lister.problem;
    let is_dated = problem.clock.is_dated();
    let remark = match days {
        [only] if is_dated => format!("{} · {}", only.title, issue(problem)),
        _ => issue(problem),
    };
    let partner = if whose == Whose::Workers { "Machine" } else { "Worker" };
    let stationery = Stationery { problem, remark, partner, is_page_each };
    let mut lists = Vec::new();
    for list in lister.lists(whose, days) {
        let mut items = Vec::new();
        for mut day in list.days {
            let title = (is_dated && days.len() > 1).then_some(day.title.as_str());
            day.lines.sort_by(|a, b| a.heading.cmp(&b.heading));
            let mut heading = None;
            for line in day.lines {
                if heading.as_ref() != Some(&line.heading) {
                    let words: Vec<&str> =
                        title.into_iter().chain(line.heading.iter().map(|own| own.words.as_str())).collect();
                    items.extend((!words.is_empty()).then(|| Item::Band(words.join(" · "))));
                    heading = Some(line.heading.clone());
                }
                items.push(Item::Work { line: Box::new(line), is_strong: false });
            }
        }
        lists.push(CutList { name: list.name, items });
    }
    stationery.print(booklet, &lists);
}

fn print_operations(booklet: &mut Booklet, lister: &Lister, days: &[Day]) {
    let problem = lister.problem;
    let mut lines = Vec::new();
    for day in days {
        lines.extend(problem.clock.is_dated().then(|| Line::Band(day.title.clone())));
        for op in lister.work_of(day).map(|work| work.op) {
            let placed = &lister.schedule.placements[op];
            lines.push(Line::plain(vec![
                time_on(problem, day.date, placed.times.start),
                time_on(problem, day.date, placed.times.end),
                problem.job_title(op),
                step_title(problem, op),
                grouped(problem.labels[op].pieces),
                problem.order_of(op).product.clone(),
                or_dash(problem.name_of(placed.pair.machine).unwrap_or_default()),
                or_dash(people(problem, placed)),
            ]));
        }
    }
    let headings = ["Start", "End", "Order", "Step", ">Qty", "Product", "Machine", "Worker"];
    Flow::new(booklet, "All operations", &issue(problem)).table(&headings, &lines);
}
