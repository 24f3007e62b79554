//! Short forms for the common changes to a plant, in a scenario or when replanning.

use std::sync::Arc;

use egui::{DragValue, Ui};

use super::{confirm, footer};
use crate::app::pages::plant::next_name;
use crate::app::state::message::Message;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{self, field, note};
use crate::plant::Plant;
use crate::plant::clock::{HOUR, Seconds};
use crate::plant::names::in_words;
use crate::plant::schema::{Entity, Kind, TableId, col};
use crate::plant::skill::Skill;
use crate::plant::values::{trimmed, typed};
use crate::problem::Problem;
use crate::whatif::shortcuts::{add_period, end_of_day, ensure_start};
use crate::whatif::training::{DEFAULT_MARGIN, Lesson};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Event {
    GrantSkill,
    RemoveSkill,
    Absence,
    Breakdown,
    AddLike,
    Overtime,
    RushOrder,
    CancelOrder,
}

impl Event {
    pub fn label(self) -> &'static str {
        match self {
            Self::GrantSkill => "Teach a skill…",
            Self::RemoveSkill => "Remove a skill…",
            Self::Absence => "Someone is absent…",
            Self::Breakdown => "A machine is down…",
            Self::AddLike => "Add a worker or machine…",
            Self::Overtime => "Overtime…",
            Self::RushOrder => "Rush order…",
            Self::CancelOrder => "Cancelled order…",
        }
    }
}

/// Which plant the change goes to.
#[derive(Clone, Copy)]
pub(crate) enum Destination {
    Plant,
    Scenario(usize),
    NewScenario,
}

pub(crate) struct EventForm {
    event: Event,
    destination: Destination,
    plant: Plant,
    /// For the hours that people keep, if they are known.
    problem: Option<Arc<Problem>>,
    /// Whom or what it is about, and for a skill the process: the options and the choice.
    lists: [(Vec<String>, usize); 2],
    /// A name or minutes; empty until the form has suggested one.
    text: String,
    quantity: u32,
    period: (Seconds, Seconds),
    is_new: bool,
}

impl EventForm {
    pub fn new(
        event: Event,
        destination: Destination,
        plant: &Plant,
        problem: Option<Arc<Problem>>,
        now: Seconds,
    ) -> Self {
        let names = |entity| plant.names(entity).iter().map(str::to_owned).collect::<Vec<_>>();
        let first = match event {
            Event::GrantSkill | Event::RemoveSkill | Event::Absence => names(Entity::Worker),
            Event::Breakdown => names(Entity::Machine),
            Event::AddLike | Event::Overtime => [names(Entity::Worker), names(Entity::Machine)].concat(),
            Event::RushOrder => names(Entity::Product),
            Event::CancelOrder => names(Entity::Order),
        };
        let lists = [(first, 0), (Vec::new(), 0)];
        Self {
            event,
            destination,
            plant: plant.clone(),
            problem,
            lists,
            text: String::new(),
            quantity: 1,
            period: (now, now),
            is_new: true,
        }
    }

    fn chosen(&self, list: usize) -> &str {
        self.lists[list].0.get(self.lists[list].1).map_or("", String::as_str)
    }

    /// Fills in what follows from the first choice.
    fn suggest(&mut self, first_changed: bool) {
        let (who, now, clock) = (self.chosen(0).to_owned(), self.period.0, self.plant.clock());
        let problem = self.problem.as_ref().filter(|problem| problem.clock.is_dated() && problem.clock == clock);
        let day_end = problem.map_or(now + 8 * HOUR, |problem| end_of_day(problem, &who, now));
        match self.event {
            Event::GrantSkill | Event::RemoveSkill if first_changed => {
                let (times, column) = (self.plant.table(TableId::Times), self.plant.worker_column(&who));
                let able: rustc_hash::FxHashSet<&str> = times
                    .rows()
                    .filter(|row| column.is_some_and(|c| !row[c].is_empty()))
                    .map(|row| row[0].as_str())
                    .collect();
                let processes = self.plant.names(Entity::Process);
                self.lists[1] = (
                    processes
                        .iter()
                        .filter(|name| able.contains(name) == (self.event == Event::RemoveSkill))
                        .map(str::to_owned)
                        .collect(),
                    0,
                );
            }
            Event::Absence | Event::Breakdown => self.period.1 = day_end,
            Event::Overtime => {
                let midnight = clock.midnight(clock.local(now).date()).max(0);
                let last_hours = problem.and_then(|problem| {
                    problem.calendar_of(problem.find_resource(Some(&who))?).within(midnight, day_end).last()
                });
                let from = last_hours.map(|hours| hours.1).filter(|&end| end < day_end).unwrap_or(now);
                self.period = (from, from + 2 * HOUR);
            }
            Event::AddLike => self.text = next_name(&who, |name| self.lists[0].0.iter().any(|other| other == name)),
            Event::RushOrder if self.text.is_empty() => {
                (self.text, self.period.1) =
                    (self.plant.names(Entity::Order).fresh("Rush"), day_end.min(now + 6 * HOUR))
            }
            _ => {}
        }
        if self.event == Event::GrantSkill {
            self.text = Lesson::new(&self.plant, &who, self.chosen(1), DEFAULT_MARGIN)
                .map(|lesson| lesson.skill.to_string())
                .unwrap_or_default();
        }
    }

    /// The change in words, and the changed plant.
    fn apply(&self) -> Result<(String, Plant), String> {
        let (mut plant, who, process) = (self.plant.clone(), self.chosen(0), self.chosen(1));
        if who.is_empty() || (matches!(self.event, Event::GrantSkill | Event::RemoveSkill) && process.is_empty()) {
            return Err("There is nothing to choose here.".to_owned());
        }
        let name = match self.event {
            Event::GrantSkill => {
                let text = typed(Kind::Skill, &self.text);
                Skill::in_cell(&text)
                    .ok_or("Enter the minutes per piece, or a share of the steps' own such as 120%.")?;
                let lesson = Lesson::new(&plant, who, process, DEFAULT_MARGIN);
                let is_suggested = lesson.as_ref().is_some_and(|lesson| lesson.skill.to_string() == text);
                plant = lesson.map_or(plant, |lesson| lesson.plant);
                (!is_suggested).then(|| plant.set_skill(who, process, &text));
                format!("{who} learns {process}")
            }
            Event::RemoveSkill => {
                plant.set_skill(who, process, "");
                format!("{who} without {process}")
            }
            Event::Absence | Event::Breakdown | Event::Overtime => {
                if self.period.1 <= self.period.0 {
                    return Err("It must end after it begins.".to_owned());
                }
                ensure_start(&mut plant);
                let (clock, is_overtime) = (plant.clock(), self.event == Event::Overtime);
                add_period(
                    &mut plant,
                    if is_overtime { TableId::Overtime } else { TableId::Absences },
                    who,
                    &clock.spell(self.period.0),
                    &clock.spell(self.period.1),
                );
                format!(
                    "{who} {}",
                    if is_overtime {
                        "works overtime"
                    } else if self.event == Event::Absence {
                        "is absent"
                    } else {
                        "is down"
                    }
                )
            }
            Event::AddLike => {
                let entity =
                    if plant.names(Entity::Worker).find(who).is_some() { Entity::Worker } else { Entity::Machine };
                plant.duplicate(entity, who, &self.text)?;
                format!("Another {} like {who}", entity.word())
            }
            Event::RushOrder => {
                let name = trimmed(&self.text);
                if name.is_empty() || plant.names(Entity::Order).find(&name).is_some() {
                    return Err("The order needs a name of its own.".to_owned());
                }
                ensure_start(&mut plant);
                let (row, due) = (
                    plant.push_row(TableId::Orders, &[&name, who, &self.quantity.to_string()]),
                    plant.clock().spell(self.period.1),
                );
                plant.table_mut(TableId::Orders).set(row, col::orders::DUE, &due);
                plant.table_mut(TableId::Orders).set(row, col::orders::WEIGHT, RUSH_WEIGHT);
                format!("Rush order {name}")
            }
            Event::CancelOrder => {
                plant.remove(Entity::Order, who);
                format!("{who} is cancelled")
            }
        };
        Ok((name, plant))
    }

    pub(super) fn show(&mut self, ui: &mut Ui, out: &mut Vec<Message>) {
        ui.heading(self.event.label().trim_end_matches('…'));
        let mut changed = [std::mem::take(&mut self.is_new), false];
        widgets::form(ui, "event", |ui| self.fields(ui, &mut changed));
        if changed != [false; 2] {
            self.suggest(changed[0]);
            ui.request_repaint();
        }
        match self.event {
            Event::RushOrder => {
                _ = note(ui, format!("Its lateness counts {RUSH_WEIGHT} times as much as an ordinary order's."))
            }
            Event::GrantSkill => {
                let machines = Lesson::new(&self.plant, self.chosen(0), self.chosen(1), DEFAULT_MARGIN)
                    .map(|lesson| lesson.permissions)
                    .unwrap_or_default();
                let also = if machines.is_empty() {
                    String::new()
                } else {
                    format!(" They also learn to run {}.", in_words(&machines))
                };
                note(ui, format!("The suggested time is {DEFAULT_MARGIN}% above the slowest colleague's.{also}"));
            }
            _ => {}
        }
        let result = self.apply();
        result.as_ref().err().into_iter().for_each(|fault| _ = ui.colored_label(palette(ui).error, fault));
        if let Some((name, plant)) =
            footer(ui, |ui| confirm(ui, "Apply", result.is_ok())).then(|| result.ok()).flatten()
        {
            out.push(match self.destination {
                Destination::Plant => Message::EditPlant(None, format!("\"{name}\""), Box::new(plant)),
                Destination::Scenario(index) => Message::EditPlant(Some(index), format!("\"{name}\""), Box::new(plant)),
                Destination::NewScenario => Message::NewScenario(name, Box::new(plant), Vec::new()),
            });
        }
    }

    fn fields(&mut self, ui: &mut Ui, changed: &mut [bool; 2]) {
        let label = match self.event {
            Event::Breakdown => "Machine",
            Event::AddLike => "Just like",
            Event::RushOrder => "Product",
            Event::CancelOrder => "Order",
            _ => "Who",
        };
        let lists = 1 + usize::from(matches!(self.event, Event::GrantSkill | Event::RemoveSkill));
        for (((options, index), label), changed) in
            self.lists.iter_mut().zip([label, "Process"]).zip(changed).take(lists)
        {
            *changed |= field(ui, label, |ui| widgets::drop_down(ui, label, index, options));
        }
        let clock = self.plant.clock();
        match self.event {
            Event::GrantSkill => {
                let label = if self.text.ends_with(['%', 'x']) { "Time needed" } else { "Minutes a piece" };
                _ = field(ui, label, |ui| widgets::text_field(ui, "Minutes a piece", &mut self.text, "", 80.0))
            }
            Event::AddLike => _ = field(ui, "Name", |ui| widgets::text_field(ui, "Name", &mut self.text, "", 160.0)),
            Event::Absence | Event::Breakdown | Event::Overtime => {
                field(ui, "From", |ui| widgets::moment_field(ui, "From", &clock, &mut self.period.0));
                field(ui, "Until", |ui| widgets::moment_field(ui, "Until", &clock, &mut self.period.1));
            }
            Event::RushOrder => {
                field(ui, "Name", |ui| widgets::text_field(ui, "Name", &mut self.text, "", 160.0));
                field(ui, "Quantity", |ui| {
                    ui.add(DragValue::new(&mut self.quantity).range(1..=1_000_000)).accessible_name("Quantity")
                });
                field(ui, "Due", |ui| widgets::moment_field(ui, "Due", &clock, &mut self.period.1));
            }
            Event::RemoveSkill | Event::CancelOrder => {}
        }
    }
}

const RUSH_WEIGHT: &str = "10";
