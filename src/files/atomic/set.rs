//! Replacing several files of one folder, so that nobody reads old and new ones mixed.

use std::io;
use std::path::{Path, PathBuf};

use super::{Staged, TEMPORARY, explain, write};

/// A folder beside the files, with a copy of the old ones. It is there for just as long as they may be mixed.
const OLD_SET: &str = "tables before the last save";

struct Old {
    path: PathBuf,
    /// `None` if there was no such file.
    bytes: Option<Vec<u8>>,
}

/// Puts all of the files in their places, or none.
pub(crate) fn commit_set(folder: &Path, files: Vec<Staged>) -> Result<(), String> {
    let mut olds = Vec::new();
    for Staged { path, .. } in &files {
        let bytes = path.exists().then(|| std::fs::read(path)).transpose().map_err(|error| explain(path, &error))?;
        olds.push(Old { path: path.clone(), bytes });
    }
    let old_set = folder.join(OLD_SET);
    // After a save that was cut off, the copy from before that one is the set that fits together.
    let was_whole = !old_set.exists();
    if was_whole {
        keep(folder, &olds)?;
    }
    for (done, file) in files.into_iter().enumerate() {
        let Err(fault) = file.commit() else { continue };
        let is_put_back = olds[..=done].iter().all(put_back);
        return Err(if was_whole && is_put_back && remove(folder).is_ok() {
            format!("{fault} All tables are as they were.")
        } else {
            format!("{fault} The old tables are in {}.", old_set.display())
        });
    }
    remove(folder).map_err(|error| {
        let cause = crate::files::cause::of(&error, &old_set);
        format!("{}: The new tables are written, but this folder has to be deleted: {cause}.", old_set.display())
    })
}

/// Refuses a folder whose files are being replaced, or were when the computer or the network failed.
pub(crate) fn check_is_whole(folder: &Path) -> Result<(), String> {
    let old_set = folder.join(OLD_SET);
    if !old_set.exists() {
        return Ok(());
    }
    Err(format!(
        "{}: A save of these tables has not finished, so old and new ones may be mixed. Save them again, or open the \
         old ones in {}. To use them as they are, delete that folder.",
        folder.display(),
        old_set.display()
    ))
}

/// The copy gets its name only once it is whole.
fn keep(folder: &Path, olds: &[Old]) -> Result<(), String> {
    let copy =
        tempfile::Builder::new().prefix(TEMPORARY).tempdir_in(folder).map_err(|error| explain(folder, &error))?;
    for old in olds {
        if let (Some(name), Some(bytes)) = (old.path.file_name(), &old.bytes) {
            write(&copy.path().join(name), bytes)?;
        }
    }
    std::fs::rename(copy.path(), folder.join(OLD_SET)).map_err(|error| explain(folder, &error))
}

/// The copy loses its name before it loses any file.
fn remove(folder: &Path) -> io::Result<()> {
    let bin = tempfile::Builder::new().prefix(TEMPORARY).tempdir_in(folder)?;
    std::fs::rename(folder.join(OLD_SET), bin.path().join("old"))
}

/// Returns whether the file is as it was.
fn put_back(old: &Old) -> bool {
    match &old.bytes {
        Some(bytes) => std::fs::read(&old.path).is_ok_and(|found| found == *bytes) || write(&old.path, bytes).is_ok(),
        None => !old.path.exists() || std::fs::remove_file(&old.path).is_ok(),
    }
}
