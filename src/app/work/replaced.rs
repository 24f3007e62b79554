//! The version of a plant that a planner has saved over without having seen it. It is kept beside the file.

use std::path::{Path, PathBuf};

use super::reading::fingerprint;
use crate::app::state::document::OnDisk;
use crate::files::{self, atomic};

fn name_prefix(file: &Path) -> String {
    format!("{} replaced ", files::stem(file))
}

/// Copies the file, and returns the copy's path.
pub(super) fn keep(file: &Path) -> Result<PathBuf, String> {
    let bytes = files::read_bytes(file).map_err(|refusal| refusal.concat())?;
    let name = format!("{}{}", name_prefix(file), jiff::Zoned::now().strftime("%Y-%m-%d %H%M%S"));
    let mut copy = file.with_file_name(format!("{name}.ron"));
    let mut number = 1;
    while copy.exists() {
        number += 1;
        copy = file.with_file_name(format!("{name}-{number}.ron"));
    }
    atomic::write(&copy, &bytes)?;
    Ok(copy)
}

/// The copy that was kept last.
pub(super) fn latest(file: &Path) -> Option<OnDisk> {
    let prefix = name_prefix(file);
    let beside = std::fs::read_dir(files::folder_of(file)).ok()?.flatten().map(|entry| entry.path());
    let copies = beside.filter(|path| files::stem(path).starts_with(&prefix) && files::extension(path) == "ron");
    let path = copies.max_by_key(|path| path.metadata().and_then(|copy| copy.modified()).ok())?;
    Some(OnDisk { fingerprint: fingerprint(&path), path })
}
