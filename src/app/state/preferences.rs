//! What is remembered from one start to the next. The names of the fields and their values are stored.

use std::path::{Path, PathBuf};

use crate::chart::colours::ColourBy;
use crate::export::pdf::Paper;
use crate::export::pdf::pack::{Contents, Section};
use crate::files::delimited::Separator;
use crate::search::Goal;

const RECENT: usize = 8;

/// What is remembered from one start to the next, beside the window's size, theme and text size.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub(crate) struct Preferences {
    pub recent: Vec<PathBuf>,
    pub folder: Option<PathBuf>,
    pub effort: Effort,
    /// What matters most in a new plan.
    pub goal: Goal,
    pub paper: Paper,
    pub sections: Vec<Section>,
    /// Missing from what was stored while the usual pack had a page for every list.
    #[serde(default)]
    pub is_page_each: Option<bool>,
    pub separator: Separator,
    pub own_file_dialog: bool,
    /// `None` until the planner chooses.
    pub colour_by: Option<ColourBy>,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            recent: Vec::new(),
            folder: None,
            effort: Effort::default(),
            goal: Goal::default(),
            paper: Paper::default(),
            sections: Section::USUAL.to_vec(),
            is_page_each: Some(false),
            separator: Separator::default(),
            own_file_dialog: false,
            colour_by: None,
        }
    }
}

/// One of the planner's choices.
pub(crate) enum Preference {
    Effort(Effort),
    Goal(Goal),
    Paper(Paper),
    Section {
        section: Section,
        is_wanted: bool,
    },
    PageEach(bool),
    Separator(Separator),
    OwnFileDialog(bool),
    ColourBy(ColourBy),
    /// This one is kept by egui.
    Theme(egui::ThemePreference),
}

impl Preferences {
    /// From any release. Sections that were only ever the usual ones follow what is usual now.
    pub fn brought_up_to_date(mut self) -> Self {
        use Section::*;
        let were_usual = self.sections == [Summary, MachineChart, WorkerChart, WorkerLists, MachineLists, Operations];
        if self.is_page_each.is_none() && were_usual {
            self.sections = Section::USUAL.to_vec();
        }
        Self { is_page_each: self.is_page_each.or(Some(false)), ..self }
    }

    /// For every day.
    pub fn contents(&self) -> Contents {
        let is_page_each = self.is_page_each == Some(true);
        Contents { paper: self.paper, sections: self.sections.clone(), is_page_each, ..Contents::default() }
    }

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stored_sections_stay_unless_they_were_the_old_usual_ones() {
        let read = |text: &str| ron::from_str::<Preferences>(text).unwrap().brought_up_to_date().sections;
        let six = "sections: [Summary, MachineChart, WorkerChart, WorkerLists, MachineLists, Operations]";
        assert_eq!(read(&format!("({six})")), Section::USUAL);
        assert_eq!(read(&format!("({six}, is_page_each: Some(false))")).len(), 6);
        assert_eq!(read("(sections: [MachineLists])"), [Section::MachineLists]);
    }
}
