//! Questions about columns: two that could have one role, a role that rests on little, and a column that is left out
//! although it looks as if it changed the plan.

use jiff::civil::Date;
use rust_decimal::Decimal;
use rustc_hash::{FxHashMap, FxHashSet};

use super::answers::Answers;
use super::columns::{Columns, is_blank, is_nothing};
use super::question::{Choice, Question, Topic};
use super::roles::{is_free, possible_centres, rank};
use super::sample::{Sample, is_date, rough_number, step_number};
use super::steps::says_outside;
use crate::files::sheet::SheetRow;
use crate::files::vocabulary::{Basis, Cells, Role, Status, flag, says_for_all, status_of};
use crate::plant::names::in_words;
use crate::plant::priority::weight_of_word;
use crate::plant::values::quoted;
use crate::plant::{Text, dates};

/// A heading whose rank is further than this below another's is clearly the poorer one for the role.
const CLOSE: i32 = 15;

/// A column with more different words than this is no status.
const MOST_STATUSES: usize = 12;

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

    /// For a column that is not read.
    fn looks_like(self, index: usize) -> Option<Doubt> {
        let meaning = &self.columns.list[index].meaning;
        let cells = &self.sample.cells[index];
        let is_about_the_past = meaning.has_any(&["actual", "other", "shipped"]);
        let has_words = |fits: &dyn Fn(&str) -> bool| cells.iter().any(|cell| cell.len() > 2 && fits(cell));
        let is_in_words =
            |known: &dyn Fn(&str) -> bool| self.sample.mostly(index, |cell| cell.len() > 2 && known(cell));
        let is_set = cells.iter().any(|cell| flag(cell) != Some(false));
        Some(if meaning.has("hold") && is_set && meaning.unit().is_none() && !meaning.has("time") {
            Doubt {
                words: "looks like a hold. Does it keep a job out of the plan?",
                roles: &[(Role::Hold, "Hold"), LEAVE_OUT],
            }
        } else if self.looks_like_a_status(index) {
            Doubt {
                words: "looks like a status. Does it say which rows are open?",
                roles: &[(Role::Status, "Status"), LEAVE_OUT],
            }
        } else if (meaning.has_any(&["priority", "rush"]) && is_set)
            || (has_words(&|cell| weight_of_word(cell).is_some_and(|weight| weight != "1"))
                && is_in_words(&|cell| weight_of_word(cell).is_some()))
        {
            Doubt {
                words: "looks like a priority. Does it say which jobs go first?",
                roles: &[(Role::Priority, "Priority"), LEAVE_OUT],
            }
        } else if self.looks_like_work_done(index) {
            Doubt {
                words: "looks like work that is done. Is it?",
                roles: &[LEAVE_OUT, (Role::PiecesDone, "Pieces done"), (Role::PercentDone, "Percent done")],
            }
        } else if self.columns.has(Role::RunTime)
            && cells.iter().all(|cell| says_for_all(cell).is_some())
            && cells.iter().any(|cell| says_for_all(cell) == Some(true))
        {
            Doubt {
                words: "may say which run times are for the whole step, and which for each piece. Does it?",
                roles: &[(Role::NotPerPiece, "Yes"), LEAVE_OUT],
            }
        } else if self.looks_like_step_numbers(index) {
            Doubt {
                words: "looks like step numbers. Does it give the order of a job's steps?",
                roles: &[(Role::Step, "Step"), LEAVE_OUT],
            }
        } else if self.looks_like_assemblies(index) {
            Doubt {
                words: "looks like the parts of an assembly, where 0 is the whole. Is it?",
                roles: &[(Role::Assembly, "Assembly"), LEAVE_OUT],
            }
        } else if self.looks_like_a_time(index)
            && !self.is_explained(index)
            && !self.is_passed_over(index)
            && !self.columns.has(Role::CentreTime)
        {
            Doubt {
                words: "looks like a time. Is it part of the step?",
                roles: &[
                    LEAVE_OUT,
                    (Role::FixedTime, "Work, once a step"),
                    (Role::Wait, "A wait after it"),
                    (Role::RunTime, "The run time"),
                ],
            }
        } else if !self.columns.has(Role::Due) && !is_about_the_past && self.looks_like_a_due_date(index) {
            Doubt {
                words: "holds dates, and no column is the due date. Is this it?",
                roles: &[(Role::Due, "Due date"), LEAVE_OUT],
            }
        } else if !self.columns.has(Role::Quantity)
            && meaning.has("quantity")
            && meaning.has_only(&["quantity", "order", "job", "total", "required", "make"])
            && !self.is_run_time_total()
        {
            Doubt { words: "looks like the pieces to make. Is it?", roles: &[(Role::Quantity, "Quantity"), LEAVE_OUT] }
        } else {
            return None;
        })
    }

    fn looks_like_a_status(self, index: usize) -> bool {
        let (meaning, cells) = (&self.columns.list[index].meaning, &self.sample.cells[index]);
        let words: FxHashSet<&str> = cells.iter().copied().collect();
        let statuses: Vec<Status> =
            words.iter().filter(|word| (3..30).contains(&word.len())).filter_map(|word| status_of(word)).collect();
        let is_set = words.iter().any(|word| flag(word) != Some(false));
        let is_of_ticks_or_dates =
            [Cells::Flags, Cells::Dates].into_iter().any(|cells| self.sample.holds(self.columns, index, cells));
        let has_one_of = |letters: &[&str]| letters.iter().any(|letter| words.contains(letter));
        let is_of_letters =
            words.iter().all(|word| word.len() == 1) && has_one_of(&["O", "R"]) && has_one_of(&["H", "C", "X"]);
        let stops_work = statuses.iter().any(|&status| status != Status::Planned);
        let has_unknown_ones =
            statuses.len() < words.len() && self.sample.mostly(index, |cell| status_of(cell) == Some(Status::Planned));
        meaning.has("status")
            || (meaning.has_any(&["closed", "cancelled", "shipped"]) && is_set && is_of_ticks_or_dates)
            || statuses.iter().any(|status| matches!(status, Status::Held | Status::AwaitsMaterial))
            || (words.len() <= MOST_STATUSES && (stops_work || has_unknown_ones))
            || (is_of_letters && !meaning.has("other"))
    }

    fn looks_like_work_done(self, index: usize) -> bool {
        let meaning = &self.columns.list[index].meaning;
        !self.columns.has(Role::PiecesDone)
            && !self.columns.has(Role::PercentDone)
            && self
                .columns
                .counts_what_remains(Role::Quantity)
                .or(self.columns.counts_what_remains(Role::RunTime))
                .is_none()
            && meaning.has_any(&["closed", "made", "good_quantity", "shipped", "progress"])
            && !meaning.has_any(&["other", "time", "hours", "minutes"])
            && self.sample.holds(self.columns, index, Cells::Percentages)
            && !self.sample.cells[index].iter().all(|cell| is_nothing(cell))
    }

    /// A plain heading for a run time, where the planner has named another column as that.
    fn is_passed_over(self, index: usize) -> bool {
        self.answers.get(Topic::Rival, Role::RunTime.key()).is_some()
            && self.columns.list[index].meaning.is_all_known()
            && rank(self.columns, self.sample, index, Role::RunTime).is_some()
    }

    fn looks_like_a_due_date(self, index: usize) -> bool {
        let meaning = &self.columns.list[index].meaning;
        let is_of_the_order = meaning.is_all_known()
            && meaning.has_only(&["date", "order", "job", "workorder"])
            && !meaning.has_only(&["date"]);
        !meaning.has_any(&["start", "release", "material"]) && !is_of_the_order && self.sample.mostly(index, is_date)
    }

    fn looks_like_a_time(self, index: usize) -> bool {
        let meaning = &self.columns.list[index].meaning;
        meaning.has_any(&["time", "hours", "minutes", "seconds"])
            && !meaning.has_any(&[
                "actual", "other", "rate", "date", "start", "finish", "due", "release", "lead", "percent", "made",
            ])
            && self.sample.holds(self.columns, index, Cells::Times)
            && !self.sample.cells[index].iter().all(|cell| is_nothing(cell))
    }

    /// Small or round numbers that differ within each job, and that would change the order of the rows.
    fn looks_like_step_numbers(self, index: usize) -> bool {
        let meaning = &self.columns.list[index].meaning;
        let says_so = meaning.has_any(&["operation", "step", "process", "line"]);
        let longest = self.sample.jobs(self.columns).iter().map(Vec::len).max().unwrap_or(0) as u32;
        let is_like_one = |cell: &&str| {
            cell.parse::<u32>().is_ok_and(|number| number <= 3 * longest || number % 5 == 0 && number < 10_000)
        };
        !self.columns.has(Role::Step)
            && !self.columns.has(Role::CentreTime)
            && (says_so || meaning.has_only(&["number", "order"]))
            && !meaning.has_any(&["quantity", "time", "hours", "minutes"])
            && self.sample.cells[index].iter().all(is_like_one)
            && self.sample.repeats_within_jobs(self.columns, index) * 4 < self.sample.rows.len()
            && self.reorders(index, None)
    }

    /// Small numbers from 0, under which the step numbers begin again.
    fn looks_like_assemblies(self, index: usize) -> bool {
        let Some(step) = self.columns.position(Role::Step).filter(|_| !self.columns.has(Role::Assembly)) else {
            return false;
        };
        let is_divided = |rows: &Vec<&SheetRow>| {
            let mut seen = FxHashSet::default();
            rows.iter().any(|row| row.cell(index) == "0")
                && rows.iter().all(|row| seen.insert([row.cell(index), row.cell(step)]))
        };
        self.columns.list[index].meaning.has_only(&["step", "number", "assembly", "erp_step", "erp_job"])
            && self.sample.cells[index].iter().all(|cell| cell.parse::<u8>().is_ok())
            && self.sample.repeats_within_jobs(self.columns, step) > 0
            && self.sample.jobs(self.columns).iter().all(is_divided)
    }
}
