//! A file dialog of Tarpan's own, for desktops that have none.

use std::path::PathBuf;

use crate::app::state::files::Purpose;

pub(crate) struct Browser {
    pub purpose: Purpose,
    pub folder: PathBuf,
    /// A name in the folder, or a whole path.
    pub name: String,
    pub entries: Vec<Entry>,
    pub fault: Option<String>,
    /// The name is to get the focus.
    pub is_new: bool,
    /// The folder that is being read. The listing of any other comes too late.
    pub reading: Option<PathBuf>,
    /// The same for the chosen path that is being looked at.
    pub checking: Option<PathBuf>,
}

pub(crate) struct Entry {
    pub name: String,
    pub is_folder: bool,
}

pub(crate) struct Listing {
    pub folder: PathBuf,
    /// Folders first.
    pub entries: Vec<Entry>,
}

/// The disk's answer about a path.
pub(crate) enum Lookup {
    Folder { asked: PathBuf, listing: Result<Listing, String> },
    Choice { asked: PathBuf, verdict: Verdict },
}

/// What a chosen path has turned out to be. A path in it has the extension that it needs.
pub(crate) enum Verdict {
    /// A folder, where a file is wanted.
    Folder,
    Missing,
    /// Writing there would replace something.
    Taken(PathBuf),
    Usable(PathBuf),
}

impl Browser {
    pub fn new(purpose: Purpose, folder: PathBuf, name: String) -> Self {
        Self { purpose, folder, name, entries: Vec::new(), fault: None, is_new: true, reading: None, checking: None }
    }

    /// Shows the folder that has been read. One that could not be leaves the last in view.
    pub fn enter(&mut self, listing: Result<Listing, String>) {
        self.reading = None;
        match listing {
            Ok(listing) => {
                self.folder = listing.folder;
                self.entries = listing.entries;
                self.fault = None;
            }
            Err(fault) => self.fault = Some(fault),
        }
    }

    /// The path that the name stands for.
    pub fn path(&self) -> PathBuf {
        let name = self.name.trim();
        let in_home = name.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
        in_home.unwrap_or_else(|| self.folder.join(name)).components().collect()
    }
}
