//! What is asked of files, and what comes back from them.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

use super::document::{Content, OnDisk};
use crate::export::pdf::Printed;
use crate::files::Hints;

/// Something that closes the open plant, and so may have to ask first.
#[derive(Clone, Debug)]
pub(crate) enum Leave {
    New,
    Sample(usize),
    Open(PathBuf, Hints),
    /// For a plant that was read while the open one was being edited.
    TakeUp(Box<Opened>),
    Close,
    Quit,
}

/// An exported file's bytes, and perhaps a warning about them.
pub(crate) struct Made {
    pub bytes: Vec<u8>,
    pub warning: Option<String>,
}

impl From<Vec<u8>> for Made {
    fn from(bytes: Vec<u8>) -> Self {
        Self { bytes, warning: None }
    }
}

impl From<Printed> for Made {
    fn from(printed: Printed) -> Self {
        Self { bytes: printed.bytes, warning: printed.warning }
    }
}

/// Makes an exported file. It is called off the window's thread, once a place has been chosen.
pub(crate) type Maker = Arc<dyn Fn() -> Result<Made, String> + Send + Sync>;

/// What a file is being chosen for.
#[derive(Clone)]
pub(crate) enum Purpose {
    Open,
    OpenFolder,
    Import,
    UpdateJobs,
    /// For the job list that is being read.
    SecondFile,
    SaveAs(Option<Leave>),
    Workbook,
    Tables,
    /// `what` goes into the suggested name.
    Export {
        what: &'static str,
        extension: &'static str,
        make: Maker,
    },
}

impl Purpose {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open a plant or a job list",
            Self::UpdateJobs => "Choose today's job list",
            Self::SecondFile => "Choose the file with the rest of the list",
            Self::OpenFolder => "Open a folder of tables",
            Self::Import => "Import one table",
            Self::SaveAs(_) => "Save the plant",
            Self::Workbook => "Save as workbook",
            Self::Tables => "Save as CSV tables in a folder",
            Self::Export { .. } => "Export",
        }
    }

    /// Empty for a folder. The first is what a saved file gets.
    pub fn extensions(&self) -> Vec<&'static str> {
        match self {
            Self::Open => vec!["ron", "xlsx", "xlsm", "xlsb", "xls", "ods", "csv", "tsv", "fjs", "fjsw", "txt"],
            Self::Import | Self::UpdateJobs | Self::SecondFile => {
                vec!["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"]
            }
            Self::OpenFolder | Self::Tables => Vec::new(),
            Self::SaveAs(_) => vec!["ron"],
            Self::Workbook => vec!["xlsx"],
            Self::Export { extension, .. } => vec![extension],
        }
    }

    /// What to call the file or folder of a plant with this name. Empty if nothing is written.
    pub fn suggested_name(&self, plant: &str) -> String {
        let stem = plant.replace(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c), "-");
        match (self, self.extensions().first()) {
            (Self::Export { what, extension, .. }, _) => format!("{stem} {what}.{extension}"),
            (_, Some(extension)) if self.writes() => format!("{stem}.{extension}"),
            (Self::Tables, _) => stem,
            _ => String::new(),
        }
    }

    pub fn writes(&self) -> bool {
        !matches!(self, Self::Open | Self::OpenFolder | Self::Import | Self::UpdateJobs | Self::SecondFile)
    }
}

/// A plant that has been read and is about to take the open one's place.
#[derive(Clone, Debug)]
pub(crate) struct Opened {
    pub content: Content,
    pub title: String,
    pub file: Option<OnDisk>,
    pub source: Option<PathBuf>,
    /// The autosaved copy that it came from.
    pub orphan: Option<PathBuf>,
    pub remarks: Vec<String>,
    /// It took the planner's answers to make, which no file holds yet, and the last of them asked for a plan.
    pub is_from_job_list: bool,
    pub is_sample: bool,
}

impl Opened {
    pub fn plain(content: Content, title: &str) -> Self {
        Self {
            content,
            title: title.to_owned(),
            file: None,
            source: None,
            orphan: None,
            remarks: Vec::new(),
            is_from_job_list: false,
            is_sample: false,
        }
    }
}

/// What a window that died left behind.
#[derive(Clone, Debug)]
pub(crate) struct Orphan {
    pub copy: PathBuf,
    pub name: String,
    /// The file that it had been opened from.
    pub origin: Option<PathBuf>,
    pub written: Option<SystemTime>,
}
