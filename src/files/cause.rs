//! Why the system refused to read or write, in words for a planner.

use std::io::{self, ErrorKind};
use std::path::Path;

/// Windows' codes for a file that is open elsewhere, locked in part, or mapped into another program's memory.
const HELD_ON_WINDOWS: [i32; 3] = [32, 33, 1224];

/// Whether another program has the file open and will not share it.
pub(crate) fn is_held(error: &io::Error) -> bool {
    let is_windows_code = cfg!(windows) && error.raw_os_error().is_some_and(|code| HELD_ON_WINDOWS.contains(&code));
    // These are what a Windows share answers on Linux and macOS.
    is_windows_code || matches!(error.kind(), ErrorKind::ResourceBusy | ErrorKind::ExecutableFileBusy)
}

/// The end of a sentence about `path`, without its full stop.
pub(crate) fn of(error: &io::Error, path: &Path) -> String {
    if is_held(error) {
        let remedy = match super::Format::of(path) {
            super::Format::Table | super::Format::Workbook => "close it in Excel",
            _ if super::extension(path) == "pdf" => "close it in your PDF viewer",
            _ => "close it there",
        };
        return format!("another program has it open, here or on another computer; {remedy} and try again");
    }
    match error.kind() {
        ErrorKind::PermissionDenied => "you do not have permission".to_owned(),
        ErrorKind::NotFound if !super::folder_of(path).is_dir() => {
            "its folder does not exist, or its drive is not connected".to_owned()
        }
        ErrorKind::NotFound => "it is not there, or its drive is not connected".to_owned(),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "there is no room left on its drive".to_owned(),
        ErrorKind::ReadOnlyFilesystem => "its drive is read-only".to_owned(),
        ErrorKind::InvalidFilename => "its name is too long, or has a character that its drive forbids".to_owned(),
        _ => in_the_systems_words(error),
    }
}

/// Rust sorts only some errors into kinds, but the system has a sentence for each.
pub(crate) fn in_the_systems_words(error: &io::Error) -> String {
    let text = error.to_string();
    let sentence = text.split(" (os error ").next().unwrap_or_default();
    sentence.trim_end().trim_end_matches('.').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_held_open_names_the_program_to_close() {
        let held = io::Error::from_raw_os_error(if cfg!(windows) { 32 } else { 16 });
        for (name, remedy) in [("a.csv", "in Excel"), ("a.XLSX", "in Excel"), ("a.pdf", "in your PDF viewer")] {
            assert!(of(&held, Path::new(name)).contains(&format!("close it {remedy}")), "{name}");
        }
    }

    #[test]
    fn a_file_on_a_drive_that_is_away_does_not_pass_for_deleted() {
        let refusal = crate::files::read_bytes(Path::new("no such drive/shop.ron")).unwrap_err();
        assert!(refusal[0].ends_with("its drive is not connected."), "{refusal:?}");
    }

    #[test]
    fn no_error_of_the_system_is_uncategorized() {
        for code in 1..=133 {
            let cause = of(&io::Error::from_raw_os_error(code), Path::new("a.ron"));
            assert!(!cause.is_empty() && !cause.contains("uncategorized") && !cause.contains("os error"), "{cause}");
        }
    }
}
