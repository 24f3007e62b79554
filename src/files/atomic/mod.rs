//! Writing a file so that a failure or a crash leaves the old one whole, and its owners keep their rights to it.

mod set;
#[cfg(test)]
mod tests;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::{cause, folder_of};
pub(crate) use set::{check_is_whole, commit_set};
#[cfg(unix)]
use unix as system;
#[cfg(windows)]
use windows as system;

/// Of the files and folders that exist only while something is being written.
const TEMPORARY: &str = ".tarpan-";

/// A complete file that has not yet taken its place.
pub(crate) struct Staged {
    /// As the user named it.
    path: PathBuf,
    /// Through a link, the file that it points to is replaced.
    target: PathBuf,
    bytes: Vec<u8>,
    /// Beside the target; `None` where the user may change that file but not add one to its folder.
    new: Option<TempPath>,
    /// Whether the new file is like the old one in who may use it. If not, the old one is written over.
    can_swap: bool,
}

pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<(), String> {
    stage(path, bytes)?.commit()
}

/// Makes a new file with the content of another, which nobody can read who could not read that one.
pub(crate) fn copy(from: &Path, to: &Path) -> Result<(), String> {
    let attempt = || {
        let (old, new) = (File::open(from)?, File::create_new(to)?);
        system::take_after(&old, &new);
        fill(new, to, &std::fs::read(from)?)
    };
    attempt().map_err(|error| {
        let cause = cause::of(&error, to);
        format!(
            "{}: It holds something else, and no copy of that can be kept: {cause}. It is unchanged.",
            from.display()
        )
    })
}

pub(crate) fn stage(path: &Path, bytes: &[u8]) -> Result<Staged, String> {
    let attempt = || {
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let old = open_old(&target)?;
        let created =
            tempfile::Builder::new().prefix(TEMPORARY).make_in(folder_of(&target), |name| File::create_new(name));
        let mut staged = Staged { path: path.to_owned(), target, bytes: bytes.to_vec(), new: None, can_swap: false };
        let (file, new) = match created {
            Ok(created) => created.into_parts(),
            Err(error) if error.kind() == ErrorKind::PermissionDenied && old.is_some() => return Ok(staged),
            Err(error) => return Err(error),
        };
        staged.can_swap = old.is_none_or(|old| system::take_after(&old, &file));
        fill(file, &new, bytes)?;
        staged.new = Some(new);
        Ok(staged)
    };
    attempt().map_err(|error| explain(path, &error))
}

/// The file that is to be replaced, if there is one. A swap needs no right to that file, and does not always notice
/// that a program holds it. Opening it to write asks the system both.
fn open_old(target: &Path) -> io::Result<Option<File>> {
    match std::fs::metadata(target) {
        Ok(old) if !old.is_file() => Err(io::Error::other("it is not an ordinary file")),
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("it is read-only")),
        Ok(_) => File::options().write(true).open(target).map(Some),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

/// Makes `bytes` all that the file at `path` holds, and waits until its drive has them.
fn fill(mut file: File, path: &Path, bytes: &[u8]) -> io::Result<()> {
    file.write_all(bytes)?;
    if file.metadata()?.len() > bytes.len() as u64 {
        file.set_len(bytes.len() as u64)?;
    }
    let synced = file.sync_all();
    drop(file);
    confirm(synced, path, bytes)
}

/// Some shared drives cannot be asked to sync. There, reading the closed file back shows that it has arrived.
fn confirm(synced: io::Result<()>, path: &Path, bytes: &[u8]) -> io::Result<()> {
    match synced {
        Err(error) if !system::means_unsupported(&error) => Err(error),
        Err(_) if std::fs::read(path)? != bytes => Err(io::Error::other("its drive did not keep what was written")),
        _ => Ok(()),
    }
}

fn cannot_be_written(path: &Path, error: &io::Error) -> String {
    format!("{}: Cannot be written: {}.", path.display(), cause::of(error, path))
}

/// For a failure that has left the old file, if there is one, as it was.
fn explain(path: &Path, error: &io::Error) -> String {
    let old = if path.is_file() { " The old file is unchanged." } else { "" };
    cannot_be_written(path, error) + old
}

/// Where the old file is gone or damaged, the new one is all there is. The sentence says where it lies.
fn keep_copy(new: Option<TempPath>) -> String {
    let kept = new.filter(|new| new.exists()).and_then(|new| new.keep().ok());
    kept.map(|kept| format!(" A whole copy of the new one is {}.", kept.display())).unwrap_or_default()
}

impl Staged {
    pub fn commit(self) -> Result<(), String> {
        if let Some(new) = self.new.as_ref().filter(|_| self.can_swap) {
            match system::swap(new, &self.target) {
                Ok(()) => return Ok(()),
                Err(error) if !self.target.is_file() => {
                    let fault = cannot_be_written(&self.path, &error);
                    return Err(fault + &keep_copy(self.new));
                }
                // Some drives, and folders where only its owner may remove a file, refuse only the swap.
                Err(_) => {}
            }
        }
        self.write_over()
    }

    /// Until this is done, the new file beside it is a whole copy.
    fn write_over(self) -> Result<(), String> {
        let put = |bytes: &[u8]| fill(File::options().write(true).open(&self.target)?, &self.target, bytes);
        let old = std::fs::read(&self.target).map_err(|error| explain(&self.path, &error))?;
        let Err(error) = put(&self.bytes) else { return Ok(()) };
        if std::fs::read(&self.target).is_ok_and(|found| found == old) || put(&old).is_ok() {
            return Err(explain(&self.path, &error));
        }
        Err(format!("{} The old file may be damaged.{}", cannot_be_written(&self.path, &error), keep_copy(self.new)))
    }
}
