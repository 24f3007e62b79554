//! Questions about columns: two that could have one role, a role that rests on little, and those that are `unread`.

mod unread;

use jiff::civil::Date;
use rust_decimal::Decimal;
use rustc_hash::{FxHashMap, FxHashSet};

use super::answers::Answers;
use super::columns::{Columns, is_blank, is_nothing};
use super::question::{Choice, Question, Topic};
use super::roles::{is_free, possible_centres, rank};
use super::sample::{Sample, rough_number, step_number};
use super::steps::says_outside;
use crate::files::sheet::SheetRow;
use crate::files::vocabulary::{Basis, Role};
use crate::plant::names::in_words;
use crate::plant::values::quoted;
use crate::plant::{Text, dates};

/// A heading whose rank is further than this below another's is clearly the poorer one for the role.
const CLOSE: i32 = 15;

/// The roles that change the plan, in the shop's words.
const CONTESTED: [(Role, &str); 11] = [
    (Role::Order, "the job's number"),
    (Role::Step, "the order of the steps"),
    (Role::Machines, "the machine"),
    (Role::Quantity, "the pieces to make"),
    (Role::Due, "the date to meet"),
    (Role::Release, "the earliest start"),
    (Role::Setup, "the setup time to plan"),
    (Role::RunTime, "the run time to plan"),
    (Role::LeadDays, "the days at a vendor"),
    (Role::PiecesDone, "the pieces that are done"),
    (Role::Worker, "who does the step"),
];

/// A role that rests on little is taken away until its question is answered.
pub(super) fn ask(columns: &mut Columns, sample: &Sample, answers: &Answers, today: Date) -> Vec<Question> {
    let mut questions = Vec::new();
    for index in 0..columns.list.len() {
        if let Some(doubt) = (Evidence { columns, sample, answers }).against_its_role(index, today) {
            questions.push(Evidence { columns, sample, answers }.question(&[index], doubt));
            columns.set_role(index, Role::Ignored);
        }
    }
    let evidence = Evidence { columns, sample, answers };
    questions.extend(CONTESTED.into_iter().filter_map(|(role, words)| evidence.rivalry(role, words)));
    questions.extend(evidence.unknown_centres().filter(|_| columns.has(Role::Order)));
    // Without headings the planner has named each column that counts, and without the main roles little can be judged.
    if columns.has_headings() && columns.missing().is_empty() {
        for index in (0..columns.list.len()).filter(|&index| is_free(columns, index) && columns.list[index].is_filled) {
            let is_asked = questions.iter().any(|question| question.columns.contains(&columns.list[index].key));
            if let Some(doubt) = evidence.looks_like(index).filter(|_| !is_asked) {
                questions.push(evidence.question(&[index], doubt));
            }
        }
    }
    questions
}

/// What to ask about a column, and the roles that it may have. The first is suggested.
struct Doubt {
    words: &'static str,
    roles: &'static [(Role, &'static str)],
}

const LEAVE_OUT: (Role, &str) = (Role::Ignored, "Leave it out");

#[derive(Clone, Copy)]
struct Evidence<'a> {
    columns: &'a Columns,
    sample: &'a Sample<'a>,
    answers: &'a Answers,
}

impl Evidence<'_> {
    /// `"Est hrs" (1.5, 6, 0.5)`.
    fn described(self, index: usize) -> String {
        let mut seen = FxHashSet::default();
        let examples = self.sample.cells[index].iter().filter(|cell| seen.insert(**cell)).take(3);
        let examples: Vec<String> =
            examples.map(|cell| cell.trim_end_matches(" 12:00:00 AM").chars().take(24).collect()).collect();
        format!("{} ({})", quoted(&self.columns.list[index].key), examples.join("; "))
    }

    fn question(self, indices: &[usize], Doubt { words, roles }: Doubt) -> Question {
        let described: Vec<String> = indices.iter().map(|&index| self.described(index)).collect();
        let columns: Vec<Text> = indices.iter().map(|&index| self.columns.list[index].key.clone()).collect();
        let asked =
            Question::new(Topic::Role, &columns[0], format!("{} {words}", in_words(&described)), roles[0].0.key());
        Question {
            choices: roles.iter().map(|(role, label)| Choice::new(role.key(), label)).collect(),
            columns,
            ..asked
        }
    }

    fn against_its_role(self, index: usize, today: Date) -> Option<Doubt> {
        let (column, cells) = (&self.columns.list[index], &self.sample.cells[index]);
        let is_to_come = |cell: &&str| dates::moment_near(cell, None, today).map_or(true, |moment| moment.date > today);
        let is_over_all = |cell: &&str| rough_number(cell.trim_end_matches('%')) > Some(Decimal::ONE_HUNDRED);
        let is_unconfirmed = self.answers.get(Topic::Rival, column.role.key()) != Some(&column.key);
        match column.role {
            // Time spent passes 100% only on some days, so an earlier list does not settle it.
            Role::PercentDone if is_unconfirmed && column.meaning.has("progress") && cells.iter().any(is_over_all) => {
                Some(Doubt {
                    words: "goes beyond 100. Is it the work that is done, or only the time spent?",
                    roles: &[(Role::Ignored, "Time spent"), (Role::PercentDone, "Work done")],
                })
            }
            _ if column.is_given => None,
            Role::Release if column.meaning.has_only(&["start", "date", "due"]) && cells.iter().any(is_to_come) => {
                Some(Doubt {
                    words: "may be the earliest that a job can start, or only an older plan. Must jobs wait for it?",
                    roles: &[(Role::Ignored, "No, leave it out"), (Role::Release, "Yes, not before")],
                })
            }
            Role::Order if column.meaning.has_only(&["number"]) && self.only_counts_rows(index) => Some(Doubt {
                words: "is different on every row. Is it the job's number?",
                roles: &[(Role::Ignored, "No"), (Role::Order, "Yes")],
            }),
            Role::RunTime
                if !column.meaning.has_any(&["estimate", "planned", "standard", "remaining"])
                    && self.is_mostly_untimed(index) =>
            {
                Some(Doubt {
                    words: "is 0 for half of the steps or more. Is it the time planned, or the time worked so far?",
                    roles: &[(Role::Ignored, "Time worked"), (Role::RunTime, "Time planned")],
                })
            }
            _ => None,
        }
    }

    fn only_counts_rows(self, index: usize) -> bool {
        self.columns.has(Role::Step)
            && self.sample.rows.len() > 1
            && self.sample.jobs(self.columns).len() == self.sample.cells[index].len()
    }

    fn is_mostly_untimed(self, index: usize) -> bool {
        let has_other_time = |row: &SheetRow| {
            let roles = [Role::LeadDays, Role::FixedTime, Role::LabourTime, Role::Setup];
            roles.into_iter().any(|role| !is_nothing(self.columns.cell(row, role)))
                || self.columns.is_filled(row, &[Role::Vendor])
                || says_outside(row, self.columns)
        };
        let is_untimed =
            |row: &&&SheetRow| rough_number(row.cell(index)) == Some(Decimal::ZERO) && !has_other_time(row);
        2 * self.sample.rows.iter().filter(is_untimed).count() >= self.sample.cells[index].len().max(1)
    }

    fn rivalry(self, role: Role, words: &str) -> Option<Question> {
        let holder = self.columns.position(role)?;
        let key = |index: usize| self.columns.list[index].key.clone();
        let answer = self.answers.get(Topic::Rival, role.key()).filter(|chosen| *chosen == key(holder)).map(Text::from);
        let own = rank(self.columns, self.sample, holder, role)?;
        let is_rival = |&index: &usize| {
            let column = &self.columns.list[index];
            let is_plain_time = role == Role::RunTime && column.meaning.is_all_known() && self.looks_like_a_time(index);
            let is_close = |rank: i32| rank >= own - CLOSE || is_plain_time;
            (!column.is_given || answer.is_some())
                && column.is_filled
                && rank(self.columns, self.sample, index, role).is_some_and(is_close)
                && self.would_change_the_plan(role, holder, index)
        };
        let mut rivals: Vec<usize> = self.columns.all(Role::Ignored).filter(is_rival).take(3).collect();
        if rivals.is_empty() {
            return None;
        }
        rivals.push(holder);
        rivals.sort_unstable();
        let described: Vec<String> = rivals.iter().map(|&index| self.described(index)).collect();
        let suggested = rivals.iter().copied().find(|&index| self.columns.list[index].counts_what_remains());
        let asked = Question::new(
            Topic::Rival,
            role.key(),
            format!("Which is {words}: {}?", described.join(" or ")),
            &key(suggested.unwrap_or(holder)),
        );
        let columns: Vec<Text> = rivals.into_iter().map(key).collect();
        Some(Question { choices: columns.iter().map(|key| Choice::new(key, key)).collect(), columns, answer, ..asked })
    }

    fn would_change_the_plan(self, role: Role, holder: usize, rival: usize) -> bool {
        let differs = |row: &&SheetRow| {
            let (own, other) = (row.cell(holder), row.cell(rival));
            !is_blank(other) && own != other && rough_number(own).is_none_or(|own| Some(own) != rough_number(other))
        };
        match role {
            _ if !self.sample.rows.iter().any(differs) => false,
            Role::Order | Role::Machines | Role::Worker => !self.follows_from(rival, holder),
            Role::Step => self.reorders(rival, Some(holder)),
            Role::Quantity if self.columns.list[rival].counts_what_remains() => !self.columns.has(Role::PiecesDone),
            Role::Quantity => self.columns.has(Role::PiecesDone) || !self.is_run_time_total(),
            Role::PiecesDone => !self.columns.list[rival].counts_what_remains(),
            Role::RunTime | Role::Setup if self.columns.list[rival].counts_what_remains() => {
                !self.columns.has(Role::PiecesDone)
            }
            Role::RunTime | Role::Setup => !self.is_explained(rival) && !self.is_time_worked(rival, holder),
            _ => true,
        }
    }

    fn is_run_time_total(self) -> bool {
        self.columns.position(Role::RunTime).map(|index| &self.columns.list[index]).is_some_and(|run| {
            run.meaning
                .basis()
                .map_or(self.answers.get(Topic::Basis, &run.key) == Some("total"), |basis| basis == Basis::WholeStep)
        })
    }

    /// As a work centre follows from its machine, or a name from its code.
    fn follows_from(self, index: usize, other: usize) -> bool {
        let mut known = FxHashMap::default();
        let mut filled = self.sample.rows.iter().filter(|row| !is_blank(row.cell(index)));
        filled.all(|row| {
            !is_blank(row.cell(other)) && *known.entry(row.cell(other)).or_insert(row.cell(index)) == row.cell(index)
        })
    }

    /// Whether a column puts some job's steps in another order than the column `step` does, or else than its rows.
    fn reorders(self, index: usize, step: Option<usize>) -> bool {
        self.sample.jobs(self.columns).into_iter().any(|mut rows| {
            let place = |row: &SheetRow| step.and_then(|step| step_number(row.cell(step)));
            rows.retain(|row| step_number(row.cell(index)).is_some());
            rows.sort_by_key(|row| place(row));
            rows.windows(2).any(|pair| {
                let [first, second] = [pair[0], pair[1]].map(|row| step_number(row.cell(index)));
                first > second || (first != second && step.is_some() && place(pair[0]) == place(pair[1]))
            })
        })
    }

    /// Beside an estimate, a time that is still 0 where the estimate is not.
    fn is_time_worked(self, index: usize, planned: usize) -> bool {
        let is_estimate = |index: usize| self.columns.list[index].meaning.has_any(&["estimate", "planned"]);
        is_estimate(planned)
            && !is_estimate(index)
            && !self.columns.list[index].meaning.has("remaining")
            && self.sample.rows.iter().any(|row| is_nothing(row.cell(index)) && !is_nothing(row.cell(planned)))
    }

    /// Whether a column of times only restates the setup and the run time: added up, by the piece, or in another unit.
    fn is_explained(self, index: usize) -> bool {
        const UNITS: [f64; 5] = [1.0, 60.0, 1.0 / 60.0, 3_600.0, 1.0 / 3_600.0];
        struct Figures {
            own: f64,
            setup: f64,
            run: f64,
            pieces: f64,
        }
        let figure = |cell: &str| rough_number(cell).map_or(0.0, |figure| figure.as_f64());
        let mut rows = Vec::new();
        for row in self.sample.rows.iter().filter(|row| !is_nothing(row.cell(index))) {
            let [setup, run, pieces] =
                [Role::Setup, Role::RunTime, Role::Quantity].map(|role| figure(self.columns.cell(row, role)));
            let at_centres: f64 = self.columns.all(Role::CentreTime).map(|centre| figure(row.cell(centre))).sum();
            rows.push(Figures { own: figure(row.cell(index)), setup, run: run + at_centres, pieces: pieces.max(1.0) });
        }
        let runs: [fn(&Figures) -> f64; 6] = [
            |_| 0.0,
            |row| row.run,
            |row| row.run * row.pieces,
            |row| row.run / row.pieces,
            |row| row.pieces / row.run,
            |row| 1.0 / row.run,
        ];
        let fits = |run: fn(&Figures) -> f64, run_unit: f64, setup_unit: f64| {
            rows.iter()
                .all(|row| (row.own - run(row) * run_unit - row.setup * setup_unit).abs() <= 0.006 + 0.02 * row.own)
        };
        runs.into_iter()
            .any(|run| UNITS.into_iter().any(|unit| [0.0].iter().chain(&UNITS).any(|&setup| fits(run, unit, setup))))
    }

    fn unknown_centres(self) -> Option<Question> {
        let mut unknown = possible_centres(self.columns, self.sample);
        unknown.retain(|&index| self.columns.list[index].is_filled);
        let words = "Are these the times at a work centre of that name?";
        let roles: &[_] =
            match self.columns.all(Role::CentreTime).any(|index| self.columns.list[index].meaning.unit().is_none()) {
                true => &[(Role::CentreTime, "Work centre"), LEAVE_OUT],
                false => &[LEAVE_OUT, (Role::CentreTime, "Work centre")],
            };
        let mut question = (!unknown.is_empty()).then(|| self.question(&unknown, Doubt { words: "", roles }))?;
        question.text = format!("{}: {words}", question.text.trim_end());
        Some(question)
    }
}
