//! The flags for job lists.

use std::path::{Path, PathBuf};

use clap::Args;

use super::one_of;
use crate::files::job_list::answers::CORRECTION;
use crate::files::job_list::question::Topic;
use crate::files::vocabulary::Role;
use crate::plant::dates;
use crate::plant::jobs::Twin;
use crate::plant::limits::MACHINES_PER_CENTRE;
use crate::plant::names::same;
use crate::plant::values::{self, trimmed};

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Job lists")]
pub(in crate::cli) struct ListFlags {
    /// The plan's start, as "2027-03-01 08:00", for an input that has none or with --jobs
    #[arg(long, value_name = "TIME")]
    pub start: Option<String>,
    /// Say what a column holds, as "Est Hrs=Run time"; may be repeated
    #[arg(long, value_name = "HEADING=ROLE", value_parser = column)]
    pub column: Vec<(String, Role)>,
    /// What a run time is for, where its heading does not say
    #[arg(long, value_parser = one_of([("total", "total"), ("per-piece", "per piece")]))]
    pub run_time: Option<&'static str>,
    /// The unit of times whose heading gives none
    #[arg(long, value_parser = ["hours", "minutes", "seconds"])]
    pub unit: Option<String>,
    /// A second file of the list, such as its routings or the machines' speeds; may be repeated
    #[arg(long, value_name = "FILE")]
    pub with: Vec<PathBuf>,
    /// Bring a fresh job list into the plant INPUT
    #[arg(long, value_name = "FILE")]
    pub jobs: Option<PathBuf>,
    /// A job that has left the list of --jobs because it was delivered; may be repeated
    #[arg(long, value_name = "JOB", requires = "jobs")]
    pub delivered: Vec<String>,
    /// One that has left it for another reason; may be repeated
    #[arg(long, value_name = "JOB", requires = "jobs")]
    pub not_delivered: Vec<String>,
    /// An order that was added by hand, and the job of --jobs that it is, as "Rush=J900"; may be repeated
    #[arg(long, value_name = "ORDER=JOB", requires = "jobs", value_parser = twin)]
    pub merge: Vec<Twin>,
    /// The shop's weekly hours, as "Mon-Fri 08:00-16:30" or "round the clock"; may be repeated
    #[arg(long, value_name = "DAYS FROM-TO", value_parser = hours)]
    pub hours: Vec<[String; 3]>,
    /// How many machines a work centre has, as "Mill=2"; may be repeated
    #[arg(long, value_name = "CENTRE=N", value_parser = machine_count)]
    pub machines: Vec<(String, usize)>,
    /// A status whose rows are left out; may be repeated
    #[arg(long, value_name = "STATUS")]
    pub closed: Vec<String>,
    /// A status that puts its job on hold; may be repeated
    #[arg(long, value_name = "STATUS")]
    pub held: Vec<String>,
    /// A status whose rows are planned; may be repeated
    #[arg(long, value_name = "STATUS")]
    pub planned: Vec<String>,
    /// Answer any other question in the words that its message gives, as "vendor days Plating=5"; may be repeated
    #[arg(long, value_name = "QUESTION=ANSWER", value_parser = answer)]
    pub answer: Vec<Said>,
    /// The workbook's sheet that holds the list [default: the one that looks most like it]
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
}

impl ListFlags {
    /// Those that are read beside INPUT.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.jobs.iter().chain(&self.with).map(PathBuf::as_path)
    }
}

fn twin(text: &str) -> Result<Twin, String> {
    let (typed, listed) = text.split_once('=').ok_or("give ORDER=JOB")?;
    Ok(Twin { typed: trimmed(typed), listed: trimmed(listed) })
}

fn column(text: &str) -> Result<(String, Role), String> {
    if let Some((heading, role)) = text.rsplit_once('=')
        && let Some(role) = Role::named(role)
    {
        return Ok((trimmed(heading).into(), role));
    }
    Err(format!("give HEADING=ROLE, with one of these roles: {}", Role::ALL.map(|(role, _)| role.key()).join(", ")))
}

/// What `--answer` says.
#[derive(Clone, Debug)]
pub(in crate::cli) enum Said {
    Answer {
        topic: Topic,
        subject: String,
        value: String,
    },
    /// What a text that cannot be read stands for.
    Correction {
        role: Role,
        text: String,
        meant: String,
    },
}

fn answer(text: &str) -> Result<Said, String> {
    let (question, value) = text.rsplit_once('=').ok_or("give QUESTION=ANSWER")?;
    let after = |start: &str| {
        question.strip_prefix(start).filter(|rest| rest.is_empty() || rest.starts_with(' ')).map(str::trim)
    };
    for (role, key) in Role::ALL.into_iter().rev() {
        if let Some(text) = after(&format!("{CORRECTION}{key}")) {
            return Ok(Said::Correction { role, text: text.to_owned(), meant: value.trim().to_owned() });
        }
    }
    let topics = || Topic::all().filter(|topic| !matches!(topic, Topic::Sheet | Topic::Role | Topic::Rival));
    let Some((topic, subject)) = topics().find_map(|topic| Some((topic, after(topic.key())?))) else {
        return Err(format!("begin with one of: {}", topics().map(Topic::key).collect::<Vec<_>>().join(", ")));
    };
    let values: Vec<_> = topic.choices().into_iter().map(|choice| choice.value).collect();
    let value = match topic.figure() {
        Some(unit) => values::number(value.trim(), values::stored(value))
            .map_err(|_| format!("give a number of {unit}"))?
            .to_string(),
        // The list's own headings are answers too.
        None if topic == Topic::Alike => value.trim().to_owned(),
        None => values
            .iter()
            .find(|known| same(known, value))
            .ok_or_else(|| format!("answer with one of: {}", values.join(", ")))?
            .to_string(),
    };
    Ok(Said::Answer { topic, subject: subject.to_owned(), value })
}

fn hours(text: &str) -> Result<[String; 3], &'static str> {
    if matches!(text.to_lowercase().replace('-', " ").as_str(), "round the clock" | "24/7") {
        return Ok(["Mon-Sun", "00:00", "00:00"].map(str::to_owned));
    }
    let (days, span) = text.split_at(text.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
    let (from, to) = span.split_once(['-', '–']).unwrap_or_default();
    let is_valid = dates::days(days).is_ok() && [from, to].iter().all(|time| dates::time_of_day(time).is_ok());
    if is_valid {
        Ok([days, from, to].map(str::to_owned))
    } else {
        Err("give days and times, as \"Mon-Fri 08:00-16:30\", or \"round the clock\"")
    }
}

fn machine_count(text: &str) -> Result<(String, usize), String> {
    if let Some((centre, count)) = text.rsplit_once('=')
        && let Ok(count) = count.trim().parse()
        && (1..=MACHINES_PER_CENTRE).contains(&count)
    {
        return Ok((centre.trim().to_owned(), count));
    }
    Err(format!("give a work centre and a number from 1 to {MACHINES_PER_CENTRE}, as Mill=2"))
}
