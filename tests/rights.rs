//! Saving where files belong to several people.
//!
//! Root may do anything, so under root the program runs as a user without rights. Anyone else runs it as themselves.

#![cfg(unix)]

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Output};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempDir;

const PLANNER: u32 = 61_001;
const COLLEAGUE: u32 = 61_002;
const OFFICE: u32 = 61_003;

/// A program cannot be started while a process that another test has just forked holds its copy open.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

/// An earlier version of the plant that is saved.
const OLD: &str = concat!("// Old\n", include_str!("../sample_plants/sign-shop.ron"));

struct Drive {
    folder: TempDir,
    is_root: bool,
    /// The planner's own, with the text [`OLD`].
    file: PathBuf,
    _turn: MutexGuard<'static, ()>,
}

impl Drive {
    fn new() -> Self {
        let turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        let folder = TempDir::new().unwrap();
        let path = |name: &str| folder.path().join(name);
        fs::copy(env!("CARGO_BIN_EXE_tarpan"), path("tarpan")).unwrap();
        fs::write(path("shop.ron"), include_str!("../sample_plants/sign-shop.ron")).unwrap();
        let file = path("saved.ron");
        fs::write(&file, OLD).unwrap();
        for name in ["", "tarpan", "shop.ron"] {
            fs::set_permissions(path(name), Permissions::from_mode(0o777)).unwrap();
        }
        let drive = Self { is_root: file.metadata().unwrap().uid() == 0, folder, file, _turn: turn };
        drive.give(PLANNER, PLANNER, 0o644);
        drive
    }

    /// Without root, only the mode changes.
    fn give(&self, owner: u32, group: u32, mode: u32) {
        if self.is_root {
            chown(&self.file, Some(owner), Some(group)).unwrap();
        }
        fs::set_permissions(&self.file, Permissions::from_mode(mode)).unwrap();
    }

    fn rights(&self) -> [u32; 3] {
        let file = self.file.metadata().unwrap();
        [file.uid(), file.gid(), file.mode()]
    }

    fn save(&self) -> Output {
        let mut command = Command::new(self.folder.path().join("tarpan"));
        command.args(["convert", "shop.ron", "saved.ron"]).current_dir(self.folder.path());
        if self.is_root {
            command.uid(PLANNER).gid(PLANNER);
        }
        command.output().unwrap()
    }

    #[track_caller]
    fn expect_to_save(&self) {
        let before = self.rights();
        fs::write(&self.file, OLD).unwrap();
        let output = self.save();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        assert!(fs::read_to_string(&self.file).unwrap().starts_with("// A Tarpan plant file"));
        assert_eq!((self.rights(), self.folder.path().read_dir().unwrap().count()), (before, 3));
    }
}

#[test]
fn a_file_that_only_others_may_write_is_not_replaced() {
    let drive = Drive::new();
    drive.give(PLANNER, PLANNER, 0o466);
    let output = drive.save();
    let message = "error: saved.ron: Cannot be written: you do not have permission. The old file is unchanged.\n";
    assert_eq!(String::from_utf8_lossy(&output.stderr), message);
    assert_eq!(fs::read_to_string(&drive.file).unwrap(), OLD);
}

#[test]
fn a_save_keeps_the_owner_the_group_and_the_mode() {
    let drive = Drive::new();
    for (owner, group, mode) in [(PLANNER, PLANNER, 0o600), (PLANNER, OFFICE, 0o664), (COLLEAGUE, PLANNER, 0o660)] {
        drive.give(owner, group, mode);
        drive.expect_to_save();
    }
}

#[test]
fn a_save_keeps_the_extended_attributes_in_which_access_lists_live() {
    let drive = Drive::new();
    // Some file systems have none.
    let is_set = xattr::set(&drive.file, "user.team", b"planning").is_ok();
    drive.expect_to_save();
    assert_eq!(xattr::get(&drive.file, "user.team").ok().flatten(), is_set.then(|| b"planning".to_vec()));
}

#[test]
fn a_file_is_saved_in_a_folder_that_takes_no_new_ones() {
    let drive = Drive::new();
    fs::set_permissions(drive.folder.path(), Permissions::from_mode(0o555)).unwrap();
    drive.expect_to_save();
    fs::set_permissions(drive.folder.path(), Permissions::from_mode(0o777)).unwrap();
}

#[test]
fn the_copy_of_a_private_file_is_private_too() {
    let drive = Drive::new();
    fs::write(&drive.file, "wages").unwrap();
    drive.give(PLANNER, PLANNER, 0o600);
    assert!(drive.save().status.success());
    let mut files = drive.folder.path().read_dir().unwrap().map(|entry| entry.unwrap().path());
    let copy = files.find(|file| file.to_string_lossy().contains("saved replaced")).unwrap();
    assert_eq!(
        (fs::read_to_string(&copy).unwrap().as_str(), copy.metadata().unwrap().mode() & 0o777),
        ("wages", 0o600)
    );
}
