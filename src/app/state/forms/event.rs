//! A common change to a plant, in a scenario or as one of today's events.

use std::sync::Arc;

use crate::plant::Plant;
use crate::plant::clock::Seconds;
use crate::plant::jobs::typed::known_parts;
use crate::plant::schema::{Entity, TableId, col};
use crate::problem::Problem;
use crate::today::checklist::Checklist;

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
    Hold,
    Release,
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
            Self::Hold => "Put an order on hold…",
            Self::Release => "Take an order off hold…",
        }
    }

    pub fn is_about_a_skill(self) -> bool {
        matches!(self, Self::GrantSkill | Self::RemoveSkill)
    }
}

/// Which plant the change goes to.
#[derive(Clone, Copy)]
pub(crate) enum Destination {
    Plant,
    Scenario(usize),
    NewScenario,
}

/// What the planner fills in.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct EventAnswers {
    pub choice: Choice,
    /// A name or minutes; empty until the form has suggested one.
    pub text: String,
    pub quantity: u32,
    pub customer: String,
    pub from: Seconds,
    /// For a rush order, when it is due.
    pub until: Seconds,
}

/// Indices into the form's two lists.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Choice {
    pub subject: usize,
    pub process: usize,
}

pub(crate) struct EventForm {
    pub event: Event,
    pub destination: Destination,
    pub plant: Plant,
    /// For the hours that people keep, if they are known.
    pub problem: Option<Arc<Problem>>,
    pub now: Seconds,
    /// For the hours that people have kept until now.
    pub checklist: Option<Arc<Checklist>>,
    /// Whom or what it can be about.
    pub subjects: Vec<String>,
    /// How the list shows them.
    pub labels: Vec<String>,
    /// For a rush order, its steps, and whether some may be missing.
    pub route: String,
    pub doubt: Option<String>,
    /// For a skill, those that the chosen worker could learn or lose.
    pub processes: Vec<String>,
    pub answers: EventAnswers,
    /// The choice that the other answers were last suggested for.
    pub suggested_for: Option<Choice>,
    pub suggested_from: Seconds,
    /// The machines that a trainee also learns to run.
    pub permissions: Vec<String>,
    /// Why the answers cannot be applied.
    pub fault: Option<String>,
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
        let subjects = match event {
            Event::GrantSkill | Event::RemoveSkill | Event::Absence => names(Entity::Worker),
            Event::Breakdown => names(Entity::Machine),
            Event::AddLike | Event::Overtime => [names(Entity::Worker), names(Entity::Machine)].concat(),
            Event::RushOrder => known_parts(plant).iter().map(str::to_owned).collect(),
            Event::CancelOrder => names(Entity::Order),
            Event::Hold | Event::Release => {
                let rows = plant.table(TableId::Orders).filled_rows();
                let rows = rows.filter(|(_, row)| row[col::orders::HOLD].is_empty() == (event == Event::Hold));
                rows.map(|(_, row)| row[col::orders::ORDER].to_string()).collect()
            }
        };

        let labels = if event == Event::CancelOrder { plant.order_labels() } else { subjects.clone() };
        Self {
            event,
            labels,
            route: String::new(),
            doubt: None,
            destination,
            plant: plant.clone(),
            problem,
            now,
            checklist: None,
            subjects,
            processes: Vec::new(),
            answers: EventAnswers {
                choice: Choice::default(),
                text: String::new(),
                quantity: 1,
                customer: String::new(),
                from: now,
                until: now,
            },
            suggested_for: None,
            suggested_from: now,
            permissions: Vec::new(),
            fault: None,
        }
    }

    pub fn subject(&self) -> &str {
        self.subjects.get(self.answers.choice.subject).map_or("", String::as_str)
    }

    pub fn process(&self) -> &str {
        self.processes.get(self.answers.choice.process).map_or("", String::as_str)
    }
}
