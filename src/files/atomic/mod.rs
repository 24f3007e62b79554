//! Writing a file so that a failure or a crash leaves the old one whole.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A complete file that has not yet taken its place.
pub(crate) struct Staged {
    file: NamedTempFile,
    target: PathBuf,
}

fn explain(path: &Path, error: &io::Error) -> String {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
        _ => super::cause::of(error, path),
    };
    let old = if path.is_file() { " The old file is unchanged." } else { "" };
    format!("{}: Cannot be written: {cause}.{old}", path.display())
}

pub(crate) fn stage(path: &Path, bytes: &[u8]) -> Result<Staged, String> {
    let attempt = || {
        // Through a link, the file that it points to is replaced.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let folder = super::folder_of(&target);
        let mut file = builder.prefix(".tarpan-").tempfile_in(folder)?;
        match std::fs::metadata(&target) {
            Ok(old) if !old.is_file() => return Err(io::Error::other("it is not an ordinary file")),
            Ok(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
            Ok(old) => file.as_file().set_permissions(old.permissions())?,
            Err(_) => {}
        }
        file.write_all(bytes)?;
        file.as_file().sync_all()?;
        Ok(Staged { file, target })
    };
    attempt().map_err(|error| explain(path, &error))
}

impl Staged {
    pub fn commit(self) -> Result<(), String> {
        match self.file.persist(&self.target) {
            Ok(_) => Ok(()),
            Err(error) => Err(explain(&self.target, &error.error)),
        }
    }
}

pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<(), String> {
    stage(path, bytes)?.commit()
}
