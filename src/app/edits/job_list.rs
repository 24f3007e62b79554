//! Reads a job list with the planner's answers, and brings its jobs into a plant.

use std::path::PathBuf;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::edited::{Edited, Relabelling};
use super::set_up;
use crate::app::state::document::Content;
use crate::app::state::files::Opened;
use crate::app::state::forms::job_list::{Freshness, ListImport, Preview, Stage, UnderWay};
use crate::app::state::forms::set_up::SetUp;
use crate::files::job_list::JobList;
use crate::files::job_list::answers::Answers;
use crate::files::summing_up::summed_up;
use crate::files::vocabulary::Role;
use crate::files::{self, ListFile};
use crate::plant::clock::Clock;
use crate::plant::dates::fresh_start;
use crate::plant::finding::Severity;
use crate::plant::jobs::set_up::{move_start, start_today};
use crate::plant::jobs::update::{Change, Update};
use crate::plant::names::fold;
use crate::plant::schema::Setting;
use crate::plant::{Plant, Text};
use crate::today::listed::ByTheSchedule;

/// The sample list keeps to its own week, so that it is never overdue.
pub(crate) fn sample(name: &str, text: &str, start: &str) -> Result<ListImport, files::Refusal> {
    let mut base = Plant::default();
    base.set_setting(Setting::Start, start);
    Ok(opening(ListFile::from_text(name, text)?, None, base))
}

/// For a new plant, which may be given its start in `base`.
pub(crate) fn opening(file: ListFile, source: Option<PathBuf>, base: Plant) -> ListImport {
    let answers = Answers::of(&base);
    let mut import = ListImport {
        today: base.today(),
        file,
        source,
        base,
        is_update: false,
        under_way: None,
        answers,
        list: JobList::default(),
        summary: String::new(),
        asked: FxHashSet::default(),
        remarks: Vec::new(),
        by_centre: Vec::new(),
        shown_columns: Vec::new(),
        is_new: true,
        drafts: FxHashMap::default(),
        stage: Stage::Columns,
        earlier_set_up: None,
    };
    read(&mut import);
    import
}

/// A list that reads like the last one goes straight to the preview.
pub(crate) fn updating(file: ListFile, source: PathBuf, plant: Plant, under_way: Option<UnderWay>) -> ListImport {
    let mut import = ListImport { is_update: true, under_way, ..opening(file, Some(source), plant) };
    let is_familiar = import.list.settled.roles == import.answers.roles;
    if is_familiar && import.list.is_ready() && import.list.errors.is_empty() {
        go_on(&mut import);
    }
    import
}

/// An update holds a copy of the plant from when its file was chosen, and must not undo what was edited since.
pub(crate) fn catch_up(import: &mut ListImport, plant: &Plant, under_way: Option<UnderWay>) {
    let published = |under_way: &Option<UnderWay>| under_way.as_ref().map(|under_way| under_way.published.clone());
    let is_behind = import.base != *plant || published(&import.under_way) != published(&under_way);
    if let Some(source) = import.source.clone().filter(|_| import.is_update && is_behind) {
        *import = updating(import.file.clone(), source, plant.clone(), under_way);
    }
}

/// Reads the list again with the answers so far.
pub(crate) fn read(import: &mut ListImport) {
    let keys = |list: &JobList| list.columns.list.iter().map(|column| column.key.clone()).collect::<Vec<_>>();
    let had = keys(&import.list);
    import.list = JobList::of_file(&import.file, &import.answers, import.today);
    if keys(&import.list) != had {
        import.shown_columns.clear();
    }
    import.summary = import.list.summary();
    import.by_centre = import.list.account.table();
    import.remarks = remarks(import);
    import.asked.extend(import.list.open_questions().map(|question| (question.topic, question.subject.clone())));
    let columns = &import.list.columns.list;
    if import.shown_columns.is_empty() {
        import.shown_columns = (0..columns.len())
            .filter(|&index| columns[index].is_filled || !columns[index].heading.is_empty())
            .collect();
        import.shown_columns.sort_by_key(|&index| columns[index].role == Role::Ignored);
    }
}

/// Without the file's name.
fn remarks(import: &ListImport) -> Vec<(Option<Severity>, String)> {
    let list = &import.list;
    let mut lines = Vec::new();
    for (severity, texts) in [(Severity::Error, &list.errors), (Severity::Warning, &list.warnings)] {
        for text in summed_up(texts) {
            let rest = text.strip_prefix(&list.label).or(text.strip_prefix(&import.file.label)).unwrap_or(&text);
            lines.push((Some(severity), files::without_name(rest)));
        }
    }
    lines.extend(list.omissions().into_iter().map(|text| (None, text)));
    lines
}

pub(crate) fn take_suggestions(import: &mut ListImport) {
    for question in import.list.open_questions().filter(|question| question.topic.figure().is_none()) {
        import.answers.answer(question, &question.suggested);
    }
    read(import);
}

pub(crate) fn add_file(import: &mut ListImport, file: ListFile) {
    import.file.add(file);
    import.stage = Stage::Columns;
    read(import);
}

pub(crate) fn go_back(import: &mut ListImport) {
    if let Stage::SetUp(form) = std::mem::replace(&mut import.stage, Stage::Columns) {
        import.earlier_set_up = Some(form);
    }
}

/// Leaves the columns for the next stage.
pub(crate) fn go_on(import: &mut ListImport) {
    import.stage = if import.is_update {
        Stage::Changes(Box::new(preview(import)))
    } else {
        let plant = import.list.bring_into(&import.base, |_| false).plant;
        Stage::SetUp(Box::new(match import.earlier_set_up.take() {
            Some(earlier) => set_up::like(*earlier, plant),
            None => set_up::first(plant),
        }))
    };
}

/// A plan that was begun on an earlier day moves on to today, unless the shop is working to it.
fn preview(import: &ListImport) -> Preview {
    let plant = &import.base;
    let own = plant.clock();
    let now = fresh_start(jiff::Zoned::now().datetime());
    let clock = if own.is_dated() { own.clone() } else { Clock::new(now, None) };
    let start = if now.date > clock.local(0).date() {
        clock.start_of(start_today(plant, jiff::Zoned::now().datetime()))
    } else {
        0
    };
    let start = (import.under_way.is_none() && (own.is_dated() || import.list.has_dates())).then_some(start);
    let (rows, unticked) = Default::default();
    Preview { update: None, rows, freshness: Freshness::Stale, is_confirmed: None, unticked, start, clock }
}

/// What it takes to bring the list in as the preview has it, to be done on any thread.
pub(crate) fn bringing_in(import: &ListImport, preview: &Preview) -> impl FnOnce() -> Update + Send + use<> {
    let (list, mut plant, unticked) = (import.list.clone(), import.base.clone(), preview.unticked.clone());
    let under_way = import.under_way.as_ref().map(|under_way| (under_way.published.clone(), under_way.now));
    let start = preview.start.map(|start| preview.clock.moment(start));
    move || {
        let is_kept = |job: &str| unticked.contains(&fold(job));
        if let Some((published, now)) = under_way {
            return list.bring_in_at(&plant, now, &ByTheSchedule(&published), is_kept);
        }
        // The start moves first, as it is the moment that the list's progress is recorded for.
        let freed_pins = start.and_then(|start| move_start(&mut plant, start));
        let mut update = list.bring_into(&plant, is_kept);
        update.remarks.extend(freed_pins);
        update
    }
}

pub(crate) fn show(preview: &mut Preview, update: Update) {
    let mut fresh: IndexMap<Text, &Change> = update.changes.iter().map(|change| (fold(&change.job), change)).collect();
    let mut rows = Vec::new();
    for old in std::mem::take(&mut preview.rows) {
        let key = fold(&old.job);
        rows.extend(fresh.get(&key).map(|&new| new.clone()).or(Some(old).filter(|_| preview.unticked.contains(&key))));
    }
    let shown: FxHashSet<Text> = rows.iter().map(|row| fold(&row.job)).collect();
    fresh.retain(|key, _| !shown.contains(key));
    rows.extend(fresh.into_values().cloned());
    (preview.rows, preview.update, preview.freshness) = (rows, Some(update), Freshness::Fresh);
}

/// The plant of a first list, once the shop is set up.
pub(crate) fn new_plant(source: Option<PathBuf>, label: &str, form: &SetUp) -> Opened {
    let content = Content { plant: set_up::finish(form).plant, ..Content::default() };
    let title = source.as_deref().map_or_else(|| label.to_owned(), files::stem);
    Opened { is_sample: source.is_none(), source, is_from_job_list: true, ..Opened::plain(content, &title) }
}

/// The open plant with the jobs that are ticked. The notice says what was done.
pub(crate) fn update(update: Update) -> Edited {
    let notice = format!("Updated: {}.", update.summary());
    let relabelling = (!update.renumbered.is_empty()).then_some(Relabelling::JobSteps(update.renumbered));
    Edited { notice: Some(notice), relabelling, ..Edited::new("updating the jobs", update.plant) }
}
