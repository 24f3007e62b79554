//! What is remembered from one start to the next. The names of the fields and their values are stored.

use std::path::{Path, PathBuf};

use crate::export::pdf::Paper;
use crate::export::pdf::pack::Section;
use crate::files::delimited::Separator;

const RECENT: usize = 8;

/// What is remembered from one start to the next, beside the window's size, theme and text size.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub(crate) struct Preferences {
    pub recent: Vec<PathBuf>,
    pub folder: Option<PathBuf>,
    pub effort: Effort,
    pub paper: Paper,
    pub sections: Vec<Section>,
    pub separator: Separator,
    pub own_file_dialog: bool,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            recent: Vec::new(),
            folder: None,
            effort: Effort::default(),
            paper: Paper::default(),
            sections: Section::USUAL.to_vec(),
            separator: Separator::default(),
            own_file_dialog: false,
        }
    }
}

/// One of the planner's choices.
pub(crate) enum Preference {
    Effort(Effort),
    Paper(Paper),
    Section {
        section: Section,
        is_wanted: bool,
    },
    Separator(Separator),
    OwnFileDialog(bool),
    /// This one is kept by egui.
    Theme(egui::ThemePreference),
}

impl Preferences {
    /// Puts a file at the top of the recent ones.
    pub fn remember(&mut self, path: PathBuf) {
        self.folder = path.parent().map(Path::to_owned);
        self.recent.retain(|other| *other != path);
        self.recent.insert(0, path);
        self.recent.truncate(RECENT);
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Effort {
    Quick,
    #[default]
    Normal,
    Thorough,
}

impl Effort {
    pub const ALL: [(Self, &str); 3] = [(Self::Quick, "Quick"), (Self::Normal, "Normal"), (Self::Thorough, "Thorough")];

    pub fn seconds(self) -> u64 {
        match self {
            Self::Quick => 2,
            Self::Normal => 10,
            Self::Thorough => 60,
        }
    }
}
