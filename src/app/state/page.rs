//! The pages, and what their tabs show.

use egui::Key;
use egui_material_icons::MaterialIcon;
use egui_material_icons::icons::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Page {
    #[default]
    Plant,
    Schedule,
    WhatIf,
    Advice,
    Today,
}

impl Page {
    /// In the order of the tabs.
    pub const ALL: [Self; 5] = [Self::Plant, Self::Schedule, Self::WhatIf, Self::Advice, Self::Today];

    pub fn label(self) -> &'static str {
        match self {
            Self::Plant => "Plant",
            Self::Schedule => "Schedule",
            Self::WhatIf => "What if",
            Self::Advice => "Advice",
            Self::Today => "Today",
        }
    }

    pub fn icon(self) -> MaterialIcon {
        match self {
            Self::Plant => ICON_TABLE_CHART,
            Self::Schedule => ICON_VIEW_TIMELINE,
            Self::WhatIf => ICON_ALT_ROUTE,
            Self::Advice => ICON_SCHOOL,
            Self::Today => ICON_TODAY,
        }
    }

    /// With Ctrl, this shows the page.
    pub fn key(self) -> Key {
        match self {
            Self::Plant => Key::Num1,
            Self::Schedule => Key::Num2,
            Self::WhatIf => Key::Num3,
            Self::Advice => Key::Num4,
            Self::Today => Key::Num5,
        }
    }
}
