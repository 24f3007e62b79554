//! Plant files, CSV tables, workbooks, job lists and benchmark files, to and from a plant.

pub(crate) mod atomic;
pub(crate) mod benchmark;
pub(crate) mod cause;
pub(crate) mod claims;
pub(crate) mod delimited;
pub(crate) mod headings;
pub(crate) mod import;
pub(crate) mod job_list;
pub(crate) mod replaced;
pub(crate) mod saved;
pub(crate) mod sheet;
pub(crate) mod summing_up;
mod text;
pub(crate) mod vocabulary;
pub(crate) mod workbook;
pub(crate) mod write;

#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use enum_map::EnumMap;

use crate::plant::Plant;
use crate::plant::finding::{Finding, Severity};
use crate::plant::schema::TableId;
use crate::plant::values::{Conventions, Doubt};
use job_list::JobList;
use job_list::answers::Answers;
use job_list::columns::Columns;
use saved::Saved;
use sheet::Sheet;
pub(crate) use text::read_bytes;

/// One job list may come as this many files.
pub(crate) const MOST_OF_A_LIST: usize = 4;

/// Answers to what a file leaves open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Hints {
    pub conventions: Conventions,
    pub encoding: Option<&'static encoding_rs::Encoding>,
}

/// Something to say about a file, beyond what validation finds in the plant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Note {
    pub severity: Severity,
    pub text: String,
}

/// Where a table came from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub label: String,
    /// The number that each of the table's rows has in the file.
    pub lines: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    pub saved: Saved,
    /// An error among them means that the plant rests on a reading which the user has to confirm.
    pub notes: Vec<Note>,
    /// Questions that [`Hints`] can settle, each with a cell that raises it.
    pub doubts: Vec<(Doubt, String)>,
    pub origins: EnumMap<TableId, Option<Origin>>,
    /// The file or folder.
    pub label: String,
}

/// Why nothing could be read: one message for each fault, with its place.
pub(crate) type Refusal = Vec<String>;

impl Reading {
    pub fn plant(&self) -> &Plant {
        &self.saved.plant
    }

    /// Takes a plant whose progress is no longer as the file had it.
    pub fn take_progress(&mut self, plant: Plant) {
        if plant.table(TableId::Progress) != self.plant().table(TableId::Progress) {
            self.origins[TableId::Progress] = None;
        }
        self.saved.plant = plant;
    }

    /// A finding with its place in the file.
    pub fn describe(&self, finding: &Finding) -> String {
        let place = finding.place;
        let origin = self.origins[place.table].as_ref();
        let mut text = origin
            .map_or_else(|| format!("{}, table {}", self.label, place.table.name()), |origin| origin.label.clone());
        if let Some(row) = place.row {
            text += &format!(", row {}", origin.and_then(|origin| origin.lines.get(row)).unwrap_or(&(row + 1)));
        }
        if let Some(heading) =
            place.column.and_then(|column| self.plant().stored_headers(place.table).get(column).cloned())
        {
            text += &format!(", column {heading}");
        }
        format!("{text}: {}", finding.sentence())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Saved,
    Folder,
    Workbook,
    Table,
    Benchmark,
}

impl Format {
    pub fn of(path: &Path) -> Self {
        match extension(path).as_str() {
            _ if path.is_dir() => Self::Folder,
            "ron" => Self::Saved,
            "xlsx" | "xlsm" | "xlsb" | "xls" | "ods" => Self::Workbook,
            "csv" | "tsv" | "tab" => Self::Table,
            _ => Self::Benchmark,
        }
    }
}

pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(crate) fn name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

pub(crate) fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// The folder that a file lies in, also where its path names none.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// What a file turned out to be.
pub(crate) enum Input {
    Plant(Box<Reading>),
    /// It becomes a plant once its columns are known and its questions answered.
    JobList(ListFile),
}

#[derive(Clone, Debug)]
pub(crate) struct ListFile {
    pub label: String,
    /// Those with anything in them.
    pub sheets: Vec<Sheet>,
    notes: Vec<Note>,
    /// For each file that was added, the labels of its sheets.
    added: Vec<Vec<String>>,
}

impl ListFile {
    fn new(path: &Path, (mut sheets, notes): (Vec<Sheet>, Vec<Note>)) -> Result<Self, Refusal> {
        sheets.retain(|sheet| !sheet.rows.is_empty());
        let label = path.display().to_string();
        if sheets.is_empty() {
            Err(vec![format!("{label}: It is empty.")])
        } else {
            Ok(Self { label, sheets, notes, added: Vec::new() })
        }
    }

    /// From CSV text with Unix line ends.
    pub fn from_text(label: &str, text: &str) -> Result<Self, Refusal> {
        Self::new(Path::new(label), (vec![delimited::parse(label, label, text)?], Vec::new()))
    }

    /// Whether it has every column that a list needs, going by `answers` and by its headings.
    pub fn is_recognised(&self, answers: &Answers) -> bool {
        job_list::columns_of(self, answers).missing().is_empty()
    }

    /// Takes in a second file of the same list, such as its routings. A newer one replaces its namesake.
    pub fn add(&mut self, other: Self) {
        self.sheets.retain(|sheet| other.sheets.iter().all(|new| new.label != sheet.label));
        self.added.push(other.sheets.iter().map(|sheet| sheet.label.clone()).collect());
        self.sheets.extend(other.sheets);
        self.notes.extend(other.notes);
    }

    /// Reads each of these files, and takes it in.
    pub fn with(mut self, others: &[PathBuf], hints: Hints) -> Result<Self, Refusal> {
        for path in others {
            self.add(read_list(path, hints)?);
        }
        Ok(self)
    }
}

/// Whether a CSV file is named as one of a plant's tables, and lies beside another that a plant needs.
pub(crate) fn is_table_of_a_folder(path: &Path) -> bool {
    let folder = folder_of(path);
    let table = |file: &Path| headings::table_named(&stem(file));
    let is_other = |file: &PathBuf| table(file).is_some_and(|id| id.is_required() && Some(id) != table(path));
    table(path).is_some() && tables_in(folder).is_ok_and(|files| files.iter().any(is_other))
}

/// Opens any input. Faults in a plant's cells do not fail it: they stay in the plant, for validation to report.
pub(crate) fn open(path: &Path, hints: Hints) -> Result<Input, Refusal> {
    let label = path.display().to_string();
    let whole = |saved| Input::Plant(Box::new(Reading { saved, label: label.clone(), ..Reading::default() }));
    match Format::of(path) {
        Format::Saved => Ok(whole(Saved::parse(&read_text(path)?).map_err(|fault| vec![format!("{label}{fault}")])?)),
        Format::Benchmark => match read_instance(path) {
            Ok(instance) => Ok(whole(Saved { plant: instance.plant(), ..Saved::default() })),
            // A list may be called .txt too.
            Err(refusal) => {
                let has_headings =
                    |file: &ListFile| Columns::find(&file.sheets[0], &Answers::default()).missing().len() < 3;
                read_list(path, hints).ok().filter(has_headings).map(Input::JobList).ok_or(refusal)
            }
        },
        Format::Table => match read_list(path, hints)? {
            file if is_table_of_a_folder(path) && !file.is_recognised(&Answers::default()) => {
                Err(vec![format!("{label}: This is one table. Open the folder that holds all of the plant's tables.")])
            }
            file => Ok(Input::JobList(file)),
        },
        format @ (Format::Folder | Format::Workbook) => {
            let (sheets, notes) = read_sheets(path, hints)?;
            let has = |id: TableId| sheets.iter().any(|sheet| headings::table_named(&sheet.name) == Some(id));
            let required = TableId::ALL.into_iter().filter(|&id| id.is_required() && has(id)).count();
            // A list may stand on a sheet called Orders, with its steps on one called Routes.
            if format == Format::Workbook && required < 2 {
                return ListFile::new(path, (sheets, notes)).map(Input::JobList);
            } else if !has(TableId::Equipment) && !has(TableId::Times) {
                // Of a folder, only the files that are named as tables have been read so far.
                let file = match format {
                    Format::Folder => read_list(path, hints),
                    _ => ListFile::new(path, (sheets.clone(), notes.clone())),
                };
                if let Some(file) = file.ok().filter(|file| file.is_recognised(&Answers::default())) {
                    return Ok(Input::JobList(file));
                }
            }
            import::plant(&label, &sheets, notes, hints.conventions).map(|reading| Input::Plant(Box::new(reading)))
        }
    }
}

/// A CSV file, a workbook, or a folder with the few files of one list.
pub(crate) fn read_list(path: &Path, hints: Hints) -> Result<ListFile, Refusal> {
    let refusal = || {
        vec![format!(
            "{}: A job list is a CSV file, a workbook, or a folder with up to {MOST_OF_A_LIST} CSV files.",
            path.display()
        )]
    };
    match Format::of(path) {
        Format::Saved => Err(refusal()),
        Format::Folder => {
            let files = Some(tables_in(path)?).filter(|files| files.len() <= MOST_OF_A_LIST).ok_or_else(refusal)?;
            let (sheets, notes): (Vec<_>, Vec<_>) =
                all(files.iter().map(|file| read_sheets(file, hints)))?.into_iter().unzip();
            ListFile::new(path, (sheets.concat(), notes.concat()))
        }
        _ => ListFile::new(path, read_sheets(path, hints)?),
    }
}

/// Reads any input with nobody to ask: a job list must leave nothing open.
pub(crate) fn read(path: &Path, hints: Hints) -> Result<Reading, Refusal> {
    let file = match open(path, hints)? {
        Input::Plant(reading) => return Ok(*reading),
        Input::JobList(file) => file,
    };
    let mut answers = Answers::default();
    answers.state_conventions(hints.conventions);
    let list = JobList::of_file(&file, &answers, jiff::Zoned::now().date());
    let mut refusal = list.errors.clone();
    if !list.columns.missing().is_empty() {
        refusal.push(list.what_is_missing());
    }
    refusal.extend(list.open_questions().map(|question| format!("{}: {}", list.label, question.text)));
    if !refusal.is_empty() {
        return Err(refusal);
    }
    let mut reading = Reading { label: file.label.clone(), ..Reading::default() };
    reading.saved.plant = list.bring_into(&Plant::default(), |_| false).plant;
    reading.trace_to(&list);
    Ok(reading)
}

pub(crate) fn read_instance(path: &Path) -> Result<benchmark::Instance, Refusal> {
    benchmark::Instance::parse(&read_text(path)?)
        .map_err(|benchmark::Flaw { line, message }| vec![format!("{}, line {line}: {message}.", path.display())])
}

fn read_text(path: &Path) -> Result<String, Refusal> {
    Ok(text::decode(&path.display().to_string(), &text::read_bytes(path)?, None)?.0)
}

/// The sheets of a workbook, the tables of a folder, or one CSV file.
pub(crate) fn read_sheets(path: &Path, hints: Hints) -> Result<(Vec<Sheet>, Vec<Note>), Refusal> {
    let label = path.display().to_string();
    if Format::of(path) == Format::Folder {
        return read_folder(path, hints);
    }
    let bytes = text::read_bytes(path)?;
    if extension(path) == "xlsb" {
        return Err(workbook::binary(&label));
    }
    // Some ERP systems give tab-separated text the name of a workbook.
    let is_tabbed_text =
        || !workbook::is_one(&bytes) && bytes.contains(&b'\t') && !bytes.trim_ascii().starts_with(b"<");
    if Format::of(path) == Format::Workbook && !is_tabbed_text() {
        return Ok((workbook::read(&label, &bytes)?, Vec::new()));
    }
    let (text, note) = text::decode(&label, &bytes, hints.encoding)?;
    Ok((vec![delimited::parse(&label, &stem(path), &text)?], Vec::from_iter(note)))
}

fn read_folder(folder: &Path, hints: Hints) -> Result<(Vec<Sheet>, Vec<Note>), Refusal> {
    atomic::check_is_whole(folder).map_err(|fault| vec![fault])?;
    let files = tables_in(folder)?;
    let table = |file: &PathBuf| headings::table_named(&stem(file));
    let read = |file: &PathBuf| {
        let label = file.display().to_string();
        if table(file).is_none() {
            // A file that is no table is only named, however large or broken it is.
            return Ok((vec![Sheet::new(&label, &stem(file))], Vec::new()));
        } else if Format::of(file) != Format::Workbook {
            return read_sheets(file, hints);
        }
        if let Some(twin) =
            files.iter().find(|other| Format::of(other) != Format::Workbook && table(other) == table(file))
        {
            let text = format!("{label}: It was not read, since {} holds the same table.", name(twin));
            return Ok((Vec::new(), vec![Note { severity: Severity::Warning, text }]));
        }
        let (mut sheets, notes) = read_sheets(file, hints)?;
        sheets.retain(|sheet| !sheet.rows.is_empty());
        if sheets.len() > 1 {
            return Err(vec![format!("{label}: It has several sheets, but stands for one table. Keep one of them.")]);
        }
        for sheet in &mut sheets {
            sheet.name = stem(file);
        }
        Ok((sheets, notes))
    };
    let (mut sheets, mut notes) = (Vec::new(), Vec::new());
    for (own_sheets, own_notes) in all(files.iter().map(read))? {
        sheets.extend(own_sheets);
        notes.extend(own_notes);
    }
    Ok((sheets, notes))
}

fn tables_in(folder: &Path) -> Result<Vec<PathBuf>, Refusal> {
    let entries = std::fs::read_dir(folder)
        .map_err(|error| vec![format!("{}: Cannot be read: {}.", folder.display(), cause::of(&error, folder))])?;
    let is_table = |path: &PathBuf| {
        let wanted = Format::of(path) == Format::Table
            || ((extension(path) == "txt" || Format::of(path) == Format::Workbook)
                && headings::table_named(&stem(path)).is_some());
        wanted && !stem(path).starts_with(['.', '~'])
    };
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).filter(is_table).collect();
    paths.sort();
    Ok(paths)
}

/// Every value, or every refusal.
fn all<T>(results: impl IntoIterator<Item = Result<T, Refusal>>) -> Result<Vec<T>, Refusal> {
    let mut refusals = Vec::new();
    let mut values = Vec::new();
    for result in results {
        match result {
            Ok(value) => values.push(value),
            Err(refusal) => refusals.extend(refusal),
        }
    }
    if refusals.is_empty() { Ok(values) } else { Err(refusals) }
}

/// A remark about a file, once the name at its beginning has been taken off.
pub(crate) fn without_name(rest: &str) -> String {
    let rest = rest.trim_start_matches([',', ':', ' ']);
    rest.strip_prefix("row ").map_or(rest.to_owned(), |rest| format!("Row {rest}"))
}
