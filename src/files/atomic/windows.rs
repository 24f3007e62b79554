//! Replacing a file on Windows.

use std::fs::File;
use std::io;
use std::path::Path;
use std::time::Duration;

use winsafe::co::{ERROR, REPLACEFILE};

use crate::files::cause;

/// A virus scanner or the search index often holds a new file for a moment.
const TRIES: usize = 10;
const PAUSE: Duration = Duration::from_millis(50);

/// The swap itself carries the old file's access list and attributes over.
pub(super) fn take_after(_old: &File, _new: &File) -> bool {
    true
}

pub(super) fn swap(new: &Path, target: &Path) -> io::Result<()> {
    for _ in 1..TRIES {
        match replace(new, target) {
            Err(error) if cause::is_held(&error) => std::thread::sleep(PAUSE),
            result => return result,
        }
    }
    replace(new, target)
}

fn replace(new: &Path, target: &Path) -> io::Result<()> {
    if !target.exists() {
        return std::fs::rename(new, target);
    }
    // Without a name for the old file, a failure half way would have deleted it.
    let mut backup = new.as_os_str().to_owned();
    backup.push(".old");
    let (Some(new_name), Some(target_name), Some(backup_name)) = (new.to_str(), target.to_str(), backup.to_str())
    else {
        return Err(io::ErrorKind::InvalidFilename.into());
    };
    let result = match winsafe::ReplaceFile(target_name, new_name, Some(backup_name), REPLACEFILE::default()) {
        Ok(()) => Ok(()),
        // The old file has moved to the backup's name. If the new one cannot follow, it moves back.
        Err(_) if !target.exists() => {
            std::fs::rename(new, target).inspect_err(|_| _ = std::fs::rename(&backup, target))
        }
        Err(code) => Err(io::Error::from_raw_os_error(code.raw().cast_signed())),
    };
    if result.is_ok() {
        // The plant is saved, whether or not its old version can be cleared away.
        _ = std::fs::remove_file(&backup);
    }
    result
}

pub(super) fn means_unsupported(error: &io::Error) -> bool {
    let codes = [ERROR::INVALID_FUNCTION, ERROR::NOT_SUPPORTED, ERROR::INVALID_PARAMETER, ERROR::CALL_NOT_IMPLEMENTED];
    codes.iter().any(|code| error.raw_os_error() == Some(code.raw().cast_signed()))
}
