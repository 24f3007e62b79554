use std::collections::BTreeMap;

use tempfile::TempDir;

use super::*;
use crate::files::{self, Hints};
use crate::fixtures::sample;

/// Each file's name and text. A folder has no text.
fn contents(folder: &Path) -> BTreeMap<String, String> {
    let entries = folder.read_dir().unwrap().map(Result::unwrap);
    let text = |path: PathBuf| std::fs::read_to_string(path).unwrap_or_default();
    entries.map(|entry| (entry.file_name().into_string().unwrap(), text(entry.path()))).collect()
}

#[test]
fn a_save_that_fails_or_is_cut_short_leaves_the_old_file_whole() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("plant.ron");
    write(&path, b"old").unwrap();
    drop(stage(&path, b"new").unwrap());
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    assert!(write(&path, b"new").unwrap_err().ends_with("it is read-only. The old file is unchanged."));
    assert_eq!((std::fs::read(&path).unwrap(), folder.path().read_dir().unwrap().count()), (b"old".to_vec(), 1));
}

#[cfg(target_os = "linux")]
#[test]
fn a_drive_that_cannot_sync_is_checked_by_reading_back() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("plant.ron");
    std::fs::write(&path, "new").unwrap();
    let answer = |code| Err(io::Error::from_raw_os_error(code));
    // EINVAL, ENOSYS and EOPNOTSUPP.
    for code in [22, 38, 95] {
        assert!(confirm(answer(code), &path, b"new").is_ok(), "{code}");
        assert!(confirm(answer(code), &path, b"newer").is_err(), "{code}");
    }
    // EIO and ENOSPC are failures of the drive.
    for code in [5, 28] {
        assert!(confirm(answer(code), &path, b"new").is_err(), "{code}");
    }
}

#[cfg(unix)]
#[test]
fn a_file_with_two_names_keeps_both() {
    let folder = TempDir::new().unwrap();
    let [path, other] = ["plant.ron", "other.ron"].map(|name| folder.path().join(name));
    std::fs::write(&path, "the old text").unwrap();
    std::fs::hard_link(&path, other).unwrap();
    write(&path, b"new").unwrap();
    assert_eq!(contents(folder.path()).into_values().collect::<Vec<_>>(), ["new", "new"]);
}

#[test]
fn a_file_that_cannot_be_swapped_is_written_over() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("plant.ron");
    std::fs::write(&path, "the old text").unwrap();
    let staged = stage(&path, b"new").unwrap();
    std::fs::remove_file(staged.new.as_ref().unwrap()).unwrap();
    staged.commit().unwrap();
    assert_eq!(std::fs::read(&path).unwrap(), b"new");
}

#[test]
fn a_set_that_fails_halfway_is_put_back() {
    let folder = TempDir::new().unwrap();
    for name in ["a.csv", "d.csv"] {
        std::fs::write(folder.path().join(name), "old").unwrap();
    }
    let before = contents(folder.path());
    let files = ["a.csv", "b.csv", "c.csv", "d.csv"].map(|name| stage(&folder.path().join(name), b"new").unwrap());
    std::fs::remove_file(files[2].new.as_ref().unwrap()).unwrap();
    let fault = commit_set(folder.path(), files.into()).unwrap_err();
    assert!(fault.contains("c.csv: Cannot be written") && fault.ends_with("All tables are as they were."), "{fault}");
    assert_eq!(contents(folder.path()), before);
}

#[test]
fn tables_whose_save_was_cut_off_are_refused_until_saved_again() {
    let folder = TempDir::new().unwrap();
    let read = |path: &Path| files::read(path, Hints::default()).map(|reading| reading.saved.plant);
    let old_set = folder.path().join("tables before the last save");
    files::write::folder(folder.path(), &sample("sign-shop")).unwrap();
    files::write::folder(&old_set, &sample("sign-shop")).unwrap();
    std::fs::write(folder.path().join("orders.csv"), "Order,Product\nNew,Banner\n").unwrap();
    assert!(read(folder.path()).unwrap_err()[0].contains("old and new ones may be mixed"));

    files::write::folder(folder.path(), &sample("joinery")).unwrap();
    assert_eq!(read(folder.path()).unwrap(), sample("joinery"));
    assert!(contents(folder.path()).keys().all(|name| name.ends_with(".csv") || name.starts_with("tables replaced")));
}
