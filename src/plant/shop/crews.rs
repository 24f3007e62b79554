//! What a step needs beyond its machine and worker: the tools table, and the route columns for helpers, tools,
//! transfer and handover.

use rust_decimal::Decimal;

use super::reader::{Reader, Row};
use super::skills::Skills;
use super::tending::{self, Tending};
use super::{Shop, Tool};
use crate::plant::clock::Seconds;
use crate::plant::limits;
use crate::plant::names::{Names, is_reserved};
use crate::plant::schema::{Entity, Setting, TableId, col};
use crate::plant::values::{self, quoted, stored};

#[derive(Debug, Default)]
pub(crate) struct StepRules {
    /// Pieces that move on at a time.
    pub transfer: Option<Decimal>,
    pub helpers: usize,
    /// Indices into the shop's resources. Empty without helpers.
    pub helpers_from: Vec<usize>,
    /// Indices into the shop's tools.
    pub tools: Vec<usize>,
    pub may_hand_over: bool,
    pub tending: Tending,
}

impl StepRules {
    /// Whether those who may help are too few to give both a worker and the helpers.
    pub fn is_short_of_people(&self) -> bool {
        self.helpers > 0 && self.helpers_from.len() <= self.helpers
    }
}

/// The plan's settings for handover.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Handover {
    /// For the steps that do not say.
    pub is_allowed: bool,
    /// What whoever takes over spends first.
    pub time: Seconds,
}

pub(super) fn read(reader: &mut Reader, shop: &mut Shop) {
    for row in reader.rows(TableId::Plan) {
        if reader.text(row, col::plan::VALUE).is_empty() {
            continue;
        }
        match Setting::named(reader.text(row, col::plan::SETTING)) {
            Some(Setting::Handover) => {
                shop.handover.is_allowed = reader.parse(row, col::plan::VALUE, values::yes_or_no).unwrap_or(false);
            }
            Some(Setting::HandoverTime) => {
                shop.handover.time = reader.minutes(row, col::plan::VALUE).map_or(0, values::to_seconds);
            }
            _ => {}
        }
    }
    read_tools(reader, shop);
}

fn read_tools(reader: &mut Reader, shop: &mut Shop) {
    use col::tools::*;
    let mut total = 0;
    for row in reader.rows(TableId::Tools) {
        let mut count = reader.count(row, COUNT).unwrap_or(1) as usize;
        let Some(name) = reader.filled(row, TOOL) else { continue };
        if shop.tool_names.find(name).is_some() {
            reader.repeated(row, TOOL, quoted(name));
            continue;
        } else if shop.resources.find(name).is_some() || is_reserved(name) {
            let message = format!("{} is also the name of a machine or worker", quoted(name));
            reader.findings.error(row.at(TOOL), message, "Rename one of them");
        }
        if total + count > limits::TOOLS {
            let message = format!("That makes more than {} tools in all", limits::TOOLS);
            reader.findings.error(row.at(COUNT), message, "Leave out the tools that never run short");
            count = 0;
        }
        total += count;
        shop.tool_names.define(name);
        shop.tools.push(Tool { row: row.index, count });
    }
}

/// For a row of the routes table. `workers` are the plant's.
pub(super) fn of_step(
    reader: &mut Reader,
    shop: &Shop,
    skills: &Skills,
    workers: &Names,
    row: Row,
    process: Option<usize>,
) -> StepRules {
    use col::routes::*;
    let mut helpers = reader.count(row, HELPERS).unwrap_or(0) as usize;
    if helpers > limits::HELPERS && helpers < workers.len() {
        let message = format!("A step can have at most {} helpers", limits::HELPERS);
        reader.findings.error(row.at(HELPERS), message, "Enter a gang as one worker");
        helpers = 0;
    }
    let mut helpers_from = reader.names(row, HELPERS_FROM, Entity::Worker, workers);
    if helpers == 0 {
        if !helpers_from.is_empty() && reader.text(row, HELPERS).is_empty() {
            let message = "This step names who may help, but has no Helpers, so it is planned without any";
            reader.findings.warn(row.at(HELPERS), message, "Enter how many it needs");
        }
        helpers_from.clear();
    } else if reader.text(row, HELPERS_FROM).is_empty() {
        helpers_from = process.map_or_else(Vec::new, |process| skills.qualified(process));
    }
    helpers_from.sort_unstable();
    helpers_from.dedup();

    let mut tools = reader.names(row, TOOLS, Entity::Tool, &shop.tool_names);
    let listed = tools.len();
    tools.sort_unstable();
    tools.dedup();
    if tools.len() < listed {
        let message = "A tool is listed twice, but a step holds only one of each";
        reader.findings.warn(row.at(TOOLS), message, "Enter a pair that is used together as one tool");
    }

    let own_handover = reader.parse(row, HANDOVER, values::yes_or_no);
    if own_handover == Some(true) && helpers > 0 {
        reader.findings.warn(
            row.at(HANDOVER),
            "A step with helpers is never handed over",
            "Clear one of the two cells",
        );
    }
    let usual = process.map_or_else(Tending::default, |process| shop.processes[process].tending.clone());
    StepRules {
        tending: tending::of_row(reader, shop, workers, row, [SETTERS, ATTENTION], &usual),
        transfer: reader.parse(row, TRANSFER, |text| values::pieces(text, stored(text))),
        helpers,
        helpers_from: helpers_from.into_iter().map(|worker| shop.machine_count + worker).collect(),
        tools,
        may_hand_over: own_handover.unwrap_or(shop.handover.is_allowed) && helpers == 0,
    }
}
