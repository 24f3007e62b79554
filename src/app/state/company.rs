//! Who else has the plant's file open, and whether they have saved it.

use std::path::Path;

use super::document::OnDisk;
use crate::plant::names::in_words;

/// A window of Tarpan that has a file open. The names of the fields are stored, and read by other releases.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub(crate) struct Planner {
    pub user: String,
    pub computer: String,
    pub process: u32,
    /// Tells the windows of one process apart.
    pub window: String,
    /// When it opened the file, in seconds since 1970.
    pub since: i64,
    /// It is the same user at the same computer.
    #[serde(skip)]
    pub is_you: bool,
}

impl Planner {
    /// To begin a sentence with.
    pub fn name(&self) -> String {
        match (self.user.as_str(), self.computer.as_str()) {
            _ if self.is_you => "Another window of yours".to_owned(),
            ("", "") => "Someone else".to_owned(),
            (user, "") => user.to_owned(),
            ("", computer) => format!("Someone on {computer}"),
            (user, computer) => format!("{user} on {computer}"),
        }
    }
}

/// What the last look at the file found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Company {
    pub others: Vec<Planner>,
    /// `None` before the first look, and while the file cannot be read.
    pub fingerprint: Option<u64>,
    /// The last version that somebody saved over without having seen it.
    pub replaced: Option<OnDisk>,
}

impl Company {
    /// "Ana on OFFICE-2 has this plant open"
    pub fn headline(&self) -> Option<String> {
        let names: Vec<String> = self.others.iter().map(Planner::name).collect();
        let verb = if names.len() == 1 { "has" } else { "have" };
        (!names.is_empty()).then(|| format!("{} {verb} this plant open", in_words(&names)))
    }

    /// The copy of the version that this window has, if the one now on disk was saved without it.
    pub fn copy_of(&self, file: &OnDisk) -> Option<&Path> {
        let copy =
            self.replaced.as_ref().filter(|copy| copy.fingerprint.is_some() && copy.fingerprint == file.fingerprint)?;
        Some(&copy.path)
    }

    pub fn has_saved_over(&self, file: &OnDisk) -> bool {
        self.fingerprint.is_some() && self.fingerprint != file.fingerprint
    }
}
