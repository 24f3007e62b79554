//! Whether a column that is left out looks as if it changed the plan.

use rustc_hash::FxHashSet;

use super::{Doubt, Evidence, LEAVE_OUT};
use crate::files::job_list::columns::is_nothing;
use crate::files::job_list::question::Topic;
use crate::files::job_list::roles::rank;
use crate::files::job_list::sample::is_date;
use crate::files::sheet::SheetRow;
use crate::files::vocabulary::{Cells, Role, Status, flag, says_for_all, status_of};
use crate::plant::priority::weight_of_word;

/// A column with more different words than this is no status.
const MOST_STATUSES: usize = 12;

impl Evidence<'_> {
    pub(super) fn looks_like(self, index: usize) -> Option<Doubt> {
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
            && self.columns.leaves_out_what_is_done().is_none()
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

    pub(super) fn looks_like_a_time(self, index: usize) -> bool {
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
