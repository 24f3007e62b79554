//! The commands and flags. Each is a promise to scripts: add, but never rename or remove.

mod job_list;

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

use crate::chart::days::Period;
use crate::export::pdf::Paper;
use crate::export::pdf::pack::Section;
use crate::files::Hints;
use crate::files::delimited::Separator;
use crate::plant::dates::DateOrder;
use crate::plant::priority::Urgent;
use crate::plant::schema::{TableId, col};
use crate::plant::values::{self, Conventions, DecimalMark, trimmed};
use crate::problem::Objective;
use crate::schedule::pick::Pick;
use crate::search::{Algorithm, Goal, POPULATIONS, Rates, Settings};
use crate::whatif::training::DEFAULT_MARGIN;
pub(super) use job_list::{ListFlags, Said};

const GOALS: [(&str, Goal); 4] = [
    ("front", Goal::Front),
    ("makespan", Goal::Makespan),
    ("lateness", Goal::Lateness),
    ("late-orders", Goal::LateOrders),
];

/// Plans a workshop where every operation needs a machine and a skilled worker.
///
/// INPUT is a .ron plant file, a folder of CSV tables, a workbook, a job list or a benchmark file. Without a
/// command, Tarpan opens its window.
#[derive(Debug, Parser)]
#[command(name = "tarpan", version, args_conflicts_with_subcommands = true)]
pub(super) struct Cli {
    /// The plant to open in the window
    pub input: Option<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Optimise, and print the front
    Solve {
        input: PathBuf,
        #[command(flatten)]
        search: SearchFlags,
        #[command(flatten)]
        output: OutputFlags,
        #[command(flatten)]
        reading: ReadingFlags,
    },
    /// List every problem in a plant, and in a schedule as --csv or --xlsx writes it
    Check {
        input: PathBuf,
        schedule: Option<PathBuf>,
        #[command(flatten)]
        reading: ReadingFlags,
    },
    /// Write a plant as .ron, as .xlsx, or as a folder of CSV tables if OUTPUT has no extension
    Convert {
        input: PathBuf,
        output: PathBuf,
        #[command(flatten)]
        reading: ReadingFlags,
    },
    /// Repair the schedule published in SAVED for the changed plant INPUT
    Replan {
        saved: PathBuf,
        input: PathBuf,
        #[command(flatten)]
        events: EventFlags,
        #[command(flatten)]
        search: SearchFlags,
        #[command(flatten)]
        output: OutputFlags,
        #[command(flatten)]
        reading: ReadingFlags,
    },
    /// Rank remedies for late orders, training options and absence risks
    Advise {
        input: PathBuf,
        /// By how much a trainee is slower than the slowest qualified colleague
        #[arg(long, value_name = "PERCENT", default_value_t = DEFAULT_MARGIN, value_parser = clap::value_parser!(u32).range(..=1_000))]
        trainee_margin: u32,
        /// What the remedies and the training are to serve; front is a balance of finish and lateness
        #[arg(long, default_value = "front", value_parser = one_of(GOALS))]
        goal: Goal,
        /// Print the advice as JSON
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        effort: EffortFlags,
        #[command(flatten)]
        reading: ReadingFlags,
    },
    /// Say when a new order could be ready, beside the schedule in SAVED
    Promise {
        saved: PathBuf,
        #[command(flatten)]
        asked: PromiseFlags,
        #[command(flatten)]
        reading: ReadingFlags,
    },
    /// Repeat the paper's study on your own instances
    #[command(subcommand)]
    Bench(Bench),
}

#[derive(Debug, Subcommand)]
pub(super) enum Bench {
    /// Add workers to flexible job shop instances, as in the paper's section 5.1
    Generate {
        #[arg(required = true)]
        files: Vec<PathBuf>,
        /// The folder for the .fjsw files
        #[arg(long)]
        out: PathBuf,
        /// Each machine's workers, as in "1 3; 2 4" [default: the paper's Table 2]
        #[arg(long)]
        operators: Option<String>,
        #[arg(long, default_value_t = 1)]
        seed: u64,
    },
    /// Compare algorithms: the paper's Table 4, with Fig. 7's gaps and the hypervolume
    Table {
        /// Instances, or folders of them
        #[arg(required = true)]
        inputs: Vec<PathBuf>,
        /// Gaps are measured against the first
        #[arg(long, value_delimiter = ',', default_value = "nsga2,iwho", value_parser = algorithm())]
        algorithms: Vec<Algorithm>,
        #[arg(long, default_value_t = 10, value_parser = within(1, 10_000))]
        runs: u64,
        #[command(flatten)]
        effort: EffortFlags,
        #[command(flatten)]
        rates: RateFlags,
    },
    /// Try populations against iterations: RPD, two-way ANOVA and Tukey intervals, as in section 5.2
    Grid {
        /// Instances, or folders of them
        #[arg(required = true)]
        inputs: Vec<PathBuf>,
        #[arg(long, default_value = "iwho", value_parser = algorithm())]
        algorithm: Algorithm,
        #[arg(long, value_delimiter = ',', default_value = "50,100,150,200", value_parser = population())]
        populations: Vec<u64>,
        #[arg(long, value_delimiter = ',', default_value = "50,100,200,500", value_parser = within(1, u64::MAX))]
        iterations: Vec<u64>,
        #[arg(long, default_value_t = 10, value_parser = within(1, 10_000))]
        runs: u64,
        #[arg(long, default_value_t = 1)]
        seed: u64,
    },
}

#[derive(Debug, Args)]
pub(super) struct PromiseFlags {
    /// A product, or a part that a job makes or has made
    #[arg(long, value_name = "NAME")]
    pub product: String,
    #[arg(long, value_name = "N", default_value = "1", value_parser = quantity)]
    pub quantity: String,
    /// Print the answer as JSON
    #[arg(long)]
    pub json: bool,
    /// Save the plant with the order added, and its schedule marked as published
    #[arg(long, value_name = "FILE.ron")]
    pub save: Option<PathBuf>,
    /// For --save, the order's name [default: New 1]
    #[arg(long, value_name = "NAME", requires = "save", value_parser = name)]
    pub order: Option<String>,
    /// For --save, let the order go first
    #[arg(long, requires = "save")]
    pub first: bool,
    /// Search this long [default: 1]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time: Option<Duration>,
    /// Search this many iterations instead, so that the answer repeats
    #[arg(long, value_name = "N", value_parser = within(0, 1_000_000), conflicts_with = "time")]
    iterations: Option<u64>,
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Effort")]
pub(super) struct EffortFlags {
    /// Stop after this long [default: 10 for iwho-plus, 25 for advise]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time: Option<Duration>,
    /// Stop after this many; the result is then the same at any thread count [default: 200 for iwho and nsga2]
    #[arg(long, value_name = "N", value_parser = within(0, u64::MAX - 1))]
    iterations: Option<u64>,
    /// [default: 40 for iwho-plus, else 100]
    #[arg(long, value_name = "N", value_parser = population())]
    population: Option<u64>,
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// [default: one per core]
    #[arg(long, value_name = "N", value_parser = within(1, 256))]
    threads: Option<u64>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Rates of iwho and nsga2")]
pub(super) struct RateFlags {
    /// The share of the population that leads a group
    #[arg(long, value_name = "SHARE", default_value_t = Rates::default().stallions, value_parser = share)]
    stallions: f64,
    #[arg(long, value_name = "SHARE", default_value_t = Rates::default().crossover, value_parser = share)]
    crossover: f64,
    #[arg(long, value_name = "SHARE", default_value_t = Rates::default().mutation, value_parser = share)]
    mutation: f64,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Search")]
pub(super) struct SearchFlags {
    #[arg(long, default_value = "iwho-plus", value_parser = algorithm())]
    algorithm: Algorithm,
    /// Any but front spends the whole search on that alone
    #[arg(long, default_value = "front", value_parser = one_of(GOALS))]
    goal: Goal,
    #[command(flatten)]
    effort: EffortFlags,
    #[command(flatten)]
    rates: RateFlags,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "What happened")]
pub(super) struct EventFlags {
    /// The moment of replanning, as 2027-03-01 10:00 or in minutes from the plan's start
    #[arg(long, value_name = "TIME")]
    pub now: String,
    /// An operation that ended, or will end, early or late; may be repeated. STEP#2 is that of lot 2
    #[arg(long, value_name = "ORDER/STEP=TIME")]
    pub ended: Vec<String>,
    /// Write a change slip for each affected worker as PDF
    #[arg(long, value_name = "FILE")]
    pub slips: Option<PathBuf>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputFlags {
    /// Print the whole front as JSON
    #[arg(long)]
    pub json: bool,
    /// Which schedule to export and publish [default: the best for the goal, or else balanced]
    #[arg(long, value_parser = one_of([
        ("balanced", Pick::Balanced),
        ("makespan", Pick::Least(Objective::Makespan)),
        ("max-workload", Pick::Least(Objective::MaxWorkload)),
        ("total-workload", Pick::Least(Objective::TotalWorkload)),
        ("lateness", Pick::Least(Objective::Lateness)),
        ("late-orders", Pick::FewestLate),
        ("changed", Pick::Least(Objective::Changed)),
    ]))]
    pub pick: Option<Pick>,
    /// Write one row per operation
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Write the daily pack
    #[arg(long, value_name = "FILE")]
    pub pdf: Option<PathBuf>,
    /// Write a workbook of operations and orders
    #[arg(long, value_name = "FILE")]
    pub xlsx: Option<PathBuf>,
    /// Save the plant with the front, the picked schedule marked as published
    #[arg(long, value_name = "FILE.ron")]
    pub save: Option<PathBuf>,
    /// For --csv; semicolon also writes decimal commas
    #[arg(long, default_value = "comma", value_parser = one_of([("comma", Separator::Comma), ("semicolon", Separator::Semicolon), ("tab", Separator::Tab)]))]
    pub separator: Separator,
    #[arg(long, default_value = "a4", value_parser = one_of([("a4", Paper::A4), ("a3", Paper::A3), ("letter", Paper::Letter)]))]
    pub paper: Paper,
    /// The days to print: today, tomorrow, this-week, all, 2027-03-01 or 2027-03-01..2027-03-05
    #[arg(long, default_value = "all", value_parser = days)]
    pub days: Period,
    /// The parts to print [default: summary,machine-chart,worker-chart,worker-lists]
    #[arg(long, value_delimiter = ',')]
    pub sections: Vec<Section>,
    /// Give each list or slip a page of its own, in place of cut lines
    #[arg(long)]
    pub page_each: bool,
}

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Reading")]
pub(super) struct ReadingFlags {
    /// How to read a date such as 03/04/2027
    #[arg(long, value_parser = one_of([("day-first", DateOrder::DayFirst), ("month-first", DateOrder::MonthFirst)]))]
    dates: Option<DateOrder>,
    /// The decimal mark, for a number such as 1,234
    #[arg(long, value_parser = one_of([("point", DecimalMark::Point), ("comma", DecimalMark::Comma)]))]
    decimal: Option<DecimalMark>,
    /// Which of the numbers in a Priority column is the most urgent
    #[arg(long, value_parser = one_of([("lowest", Urgent::Lowest), ("highest", Urgent::Highest)]))]
    urgent: Option<Urgent>,
    /// The encoding of CSV files without a byte-order mark, such as windows-1252, gbk or shift_jis
    #[arg(long, value_parser = encoding)]
    encoding: Option<&'static encoding_rs::Encoding>,
    #[command(flatten)]
    pub list: ListFlags,
    #[command(flatten)]
    pub leeway: LeewayFlags,
}

#[derive(Debug, Default, Args)]
#[command(next_help_heading = "In place of the plant's settings")]
pub(super) struct LeewayFlags {
    /// How much real times vary; the search plans for it [default: the plant's Spread, else 0]
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    pub spread: Option<String>,
    /// How much worse each objective may get for a tidier schedule [default: the plant's Tidying, else 0.5]
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    pub tidying: Option<String>,
}

fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    options: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    let find = move |word: String| {
        options.iter().find(|(key, _)| *key == word).map(|&(_, value)| value).ok_or("no such choice")
    };
    PossibleValuesParser::new(options.map(|(key, _)| key)).try_map(find)
}

fn algorithm() -> impl TypedValueParser<Value = Algorithm> {
    one_of(Algorithm::ALL.map(|algorithm| (algorithm.key(), algorithm)))
}

fn within(least: u64, most: u64) -> RangedU64ValueParser {
    clap::value_parser!(u64).range(least..=most)
}

fn population() -> RangedU64ValueParser {
    within(*POPULATIONS.start() as u64, *POPULATIONS.end() as u64)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0 && seconds <= 1e7);
    seconds.map(Duration::from_secs_f64).ok_or("give a number of seconds above 0 and up to 10000000")
}

fn quantity(text: &str) -> Result<String, String> {
    match values::tidy(TableId::Orders.kind(col::orders::QUANTITY), text, values::stored(text)) {
        Ok(quantity) if quantity.is_empty() || values::is_zero(&quantity) => Err("give a number above 0".to_owned()),
        Ok(quantity) => Ok(quantity.into()),
        Err(fault) => Err(format!("{}. {}", fault.message, fault.remedy)),
    }
}

fn name(text: &str) -> Result<String, &'static str> {
    Some(String::from(trimmed(text))).filter(|name| !name.is_empty()).ok_or("give a name")
}

fn percent(text: &str) -> Result<String, String> {
    match values::percent(text, values::stored(text)) {
        Ok(percent) => Ok(percent.normalize().to_string()),
        Err(fault) => Err(format!("{}. {}", fault.message, fault.remedy)),
    }
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("give a number from 0 to 1")
}

fn days(text: &str) -> Result<Period, &'static str> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match (text, first.parse(), last.parse()) {
        ("today", ..) => Ok(Period::Today),
        ("tomorrow", ..) => Ok(Period::Tomorrow),
        ("this-week", ..) => Ok(Period::ThisWeek),
        ("all", ..) => Ok(Period::All),
        (_, Ok(first), Ok(last)) if first <= last => Ok(Period::Between(first, last)),
        _ => Err("give a date as 2027-03-01, or two as 2027-03-01..2027-03-05, or today, tomorrow, this-week or all"),
    }
}

fn encoding(label: &str) -> Result<&'static encoding_rs::Encoding, &'static str> {
    encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("give a name such as windows-1252, gbk or shift_jis")
}

impl EffortFlags {
    pub fn settings(&self) -> Settings {
        let population = self.population.map(|count| count as usize);
        let threads = self.threads.map(|count| count as usize);
        Settings {
            time: self.time,
            iterations: self.iterations,
            population,
            seed: self.seed,
            threads,
            ..Settings::default()
        }
    }
}

impl PromiseFlags {
    pub fn settings(&self) -> Settings {
        Settings { time: self.time, iterations: self.iterations, seed: self.seed, ..Settings::default() }
    }
}

impl RateFlags {
    pub fn rates(&self) -> Rates {
        Rates { stallions: self.stallions, crossover: self.crossover, mutation: self.mutation }
    }
}

impl SearchFlags {
    pub fn settings(&self) -> Settings {
        Settings { algorithm: self.algorithm, goal: self.goal, rates: self.rates.rates(), ..self.effort.settings() }
    }
}

impl ReadingFlags {
    pub fn hints(&self) -> Hints {
        Hints {
            conventions: Conventions { dates: self.dates, decimal: self.decimal, urgent: self.urgent },
            encoding: self.encoding,
        }
    }
}
