//! Replacing a file on Linux and macOS.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::Path;

use xattr::FileExt;

/// Gives the new file the old one's owner, group, mode and access list, as far as the user may. Returns whether
/// swapping them would leave everybody with the file and the rights that they had.
pub(super) fn take_after(old: &File, new: &File) -> bool {
    let Ok(was) = old.metadata() else { return false };
    // Only root may give a file away, and some drives have no owners or modes. What has come of it is judged below.
    _ = fchown(new, Some(was.uid()), Some(was.gid())).or_else(|_| fchown(new, None, Some(was.gid())));
    _ = new.set_permissions(was.permissions());
    let mut has_attributes = true;
    for name in old.list_xattr().into_iter().flatten() {
        let value = old.get_xattr(&name).ok().flatten().unwrap_or_default();
        has_attributes &=
            new.get_xattr(&name).is_ok_and(|own| own.as_ref() == Some(&value)) || new.set_xattr(&name, &value).is_ok();
    }
    let Ok(is) = new.metadata() else { return false };
    let has_other_names = was.nlink() > 1;
    (is.uid(), is.gid(), is.mode()) == (was.uid(), was.gid(), was.mode()) && has_attributes && !has_other_names
}

pub(super) fn swap(new: &Path, target: &Path) -> io::Result<()> {
    std::fs::rename(new, target)
}

pub(super) fn means_unsupported(error: &io::Error) -> bool {
    // ENOTTY and ENOTSUP, which have no kind there.
    let is_macos_code = cfg!(target_os = "macos") && matches!(error.raw_os_error(), Some(25 | 45));
    is_macos_code || matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
}
