//! Everything that a menu or a shortcut can ask for.

use egui::{Context, Key, KeyboardShortcut, ModifierNames, Modifiers};

use super::page::Page;

/// How small and how large the text can be made.
pub(crate) const ZOOM: egui::Rangef = egui::Rangef { min: 0.6, max: 2.0 };

/// A hint that names keys as a PC has them, with the names that they have on this computer.
pub(crate) fn with_local_keys(ctx: &Context, hint: &str) -> String {
    if ctx.os().is_mac() { hint.replace("Ctrl+", "Cmd+").replace("Alt+", "Option+") } else { hint.to_owned() }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    New,
    Open,
    OpenList,
    OpenFolder,
    UpdateJobs,
    AddJob,
    SetUp,
    ImportTable,
    Save,
    SaveAs,
    SaveWorkbook,
    SaveTables,
    Export,
    Close,
    Quit,
    Undo,
    Redo,
    Find,
    AddMachines,
    AddWorkers,
    Show(Page),
    NextTable,
    PreviousTable,
    ZoomIn,
    ZoomOut,
    ZoomReset,
    Run,
    RunAroundPins,
    GoOn,
    Stop,
    Advanced,
    Publish,
    Promise,
    Remedies,
    Help,
    About,
}

impl Command {
    /// Those with Shift come first, as a shortcut without it would match them too.
    pub fn with_shortcuts() -> impl Iterator<Item = Self> {
        use Command::*;
        let plain = [
            SaveAs,
            Redo,
            Stop,
            Run,
            New,
            Open,
            UpdateJobs,
            AddJob,
            Promise,
            ImportTable,
            Save,
            Export,
            Close,
            Quit,
            Undo,
            Find,
            AddMachines,
            AddWorkers,
            NextTable,
            PreviousTable,
            Help,
        ];
        plain.into_iter().chain(Page::ALL.map(Show))
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::New => "New plant",
            Self::Open => "Open…",
            Self::OpenList => "Open your job list…",
            Self::UpdateJobs => "Update jobs…",
            Self::AddJob => "Add job…",
            Self::SetUp => "Shop set-up…",
            Self::OpenFolder => "Open folder of tables…",
            Self::ImportTable => "Import one table…",
            Self::Save => "Save",
            Self::SaveAs => "Save as…",
            Self::SaveWorkbook => "Save as workbook…",
            Self::SaveTables => "Save as CSV tables…",
            Self::Export => "Export…",
            Self::Close => "Close plant",
            Self::Quit => "Quit",
            Self::Undo => "Undo",
            Self::Redo => "Redo",
            Self::Find => "Find",
            Self::AddMachines => "Add machines…",
            Self::AddWorkers => "Add workers…",
            Self::Show(page) => page.label(),
            Self::NextTable => "Next table",
            Self::PreviousTable => "Previous table",
            Self::ZoomIn => "Larger text",
            Self::ZoomOut => "Smaller text",
            Self::ZoomReset => "Normal text",
            Self::Run => "Run",
            Self::RunAroundPins => "Optimise around the pins",
            Self::GoOn => "Go on searching",
            Self::Stop => "Stop",
            Self::Advanced => "Advanced…",
            Self::Publish => "Hand out…",
            Self::Promise => "Promise a date…",
            Self::Remedies => "Find remedies",
            Self::Help => "Quick guide",
            Self::About => "About Tarpan",
        }
    }

    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        const CTRL: Modifiers = Modifiers::COMMAND;
        let (modifiers, key) = match self {
            Self::New => (CTRL, Key::N),
            Self::Open => (CTRL, Key::O),
            Self::UpdateJobs => (CTRL, Key::U),
            Self::AddJob => (CTRL, Key::J),
            Self::Promise => (CTRL, Key::T),
            Self::ImportTable => (CTRL, Key::I),
            Self::Save => (CTRL, Key::S),
            Self::SaveAs => (CTRL | Modifiers::SHIFT, Key::S),
            Self::Export => (CTRL, Key::P),
            Self::Close => (CTRL, Key::W),
            Self::Quit => (CTRL, Key::Q),
            Self::Undo => (CTRL, Key::Z),
            Self::Redo => (CTRL | Modifiers::SHIFT, Key::Z),
            Self::Find => (CTRL, Key::F),
            Self::AddMachines => (CTRL, Key::M),
            Self::AddWorkers => (CTRL, Key::K),
            Self::Show(page) => (CTRL, page.key()),
            Self::NextTable => (CTRL, Key::PageDown),
            Self::PreviousTable => (CTRL, Key::PageUp),
            Self::ZoomIn => (CTRL, Key::Plus),
            Self::ZoomOut => (CTRL, Key::Minus),
            Self::ZoomReset => (CTRL, Key::Num0),
            Self::Run => (Modifiers::NONE, Key::F5),
            Self::Stop => (Modifiers::SHIFT, Key::F5),
            Self::Help => (Modifiers::NONE, Key::F1),
            _ => return None,
        };
        Some(KeyboardShortcut::new(modifiers, key))
    }

    pub fn shortcut_text(self, ctx: &Context) -> String {
        self.shortcut().map(|shortcut| shortcut.format(&ModifierNames::NAMES, ctx.os().is_mac())).unwrap_or_default()
    }

    /// The command whose keys were just pressed. A text field keeps its own undo. Zooming is left to egui.
    pub fn pressed(ctx: &Context) -> Option<Self> {
        let typing = ctx.text_edit_focused();
        if !typing && ctx.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::Y)) {
            return Some(Self::Redo);
        }
        for command in Self::with_shortcuts() {
            if typing && matches!(command, Self::Undo | Self::Redo) {
                continue;
            }
            if let Some(shortcut) = command.shortcut()
                && ctx.input_mut(|input| input.consume_shortcut(&shortcut))
            {
                return Some(command);
            }
        }
        None
    }
}
