//! Choosing a file: the desktop's dialog, and the looks at the disk that Tarpan's own needs.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::app::state::dialog::Dialog;
use crate::app::state::files::Purpose;
use crate::app::state::forms::browser::{Entry, Listing, Verdict};
use crate::app::state::message::Message;
use crate::files;
use crate::plant::names::natural_order;
use crate::plant::schema::TableId;

/// Where the desktop has no file dialog, asking for one fails at once. No person cancels this fast.
const NO_DIALOG: Duration = Duration::from_millis(400);

/// The folder that was last used if it is still there, or else the working one. A double click on the program makes
/// that the program's own, which is no place for plants.
pub(crate) fn starting_folder(last: Option<PathBuf>) -> PathBuf {
    let program = std::env::current_exe().unwrap_or_default();
    let working = std::env::current_dir().ok().filter(|folder| program.parent() != Some(folder));
    let home = std::env::home_dir();
    let documents = home.as_ref().map(|home| home.join("Documents"));
    [last, working, documents, home].into_iter().flatten().find(|folder| folder.is_dir()).unwrap_or_default()
}

/// `None` if the planner cancelled.
pub(crate) fn ask_desktop(dialog: rfd::FileDialog, purpose: Purpose, folder: PathBuf, name: String) -> Option<Message> {
    let asked = Instant::now();
    let extensions = purpose.extensions();
    let dialog = dialog.set_title(purpose.title()).set_directory(folder);
    let chosen = if extensions.is_empty() {
        dialog.pick_folder()
    } else if purpose.writes() {
        dialog.add_filter(extensions.join(", "), &extensions).set_file_name(name).save_file()
    } else {
        dialog.add_filter("Plants, tables and job lists", &extensions).pick_file()
    };
    let Some(chosen) = chosen else {
        return (asked.elapsed() < NO_DIALOG).then_some(Message::ChooseHere(purpose));
    };
    let path = with_extension(&purpose, &chosen);
    // The desktop has only asked about replacing the very file that was named.
    let has_asked = path == chosen && !extensions.is_empty();
    if would_replace(&purpose, &path) && !has_asked {
        Some(Dialog::Replace { purpose, path }.into())
    } else {
        Some(Message::Chosen(purpose, path))
    }
}

/// The folders in a folder, and the files that suit the purpose.
pub(crate) fn list(purpose: &Purpose, folder: PathBuf) -> Result<Listing, String> {
    let found = std::fs::read_dir(&folder)
        .map_err(|error| format!("{} cannot be opened: {}.", folder.display(), files::cause::of(&error, &folder)))?;
    let extensions = purpose.extensions();
    let mut entries = Vec::new();
    for entry in found.flatten() {
        let path = entry.path();
        let is_folder = path.is_dir();
        if let Ok(name) = entry.file_name().into_string()
            && !name.starts_with('.')
            && (is_folder || extensions.contains(&files::extension(&path).as_str()))
        {
            entries.push(Entry { name, is_folder });
        }
    }
    entries.sort_by(|a, b| b.is_folder.cmp(&a.is_folder).then_with(|| natural_order(&a.name, &b.name)));
    Ok(Listing { folder, entries })
}

pub(crate) fn judge(purpose: &Purpose, path: &Path) -> Verdict {
    if path.is_dir() && !purpose.extensions().is_empty() {
        return Verdict::Folder;
    }
    if !purpose.writes() && !path.exists() {
        return Verdict::Missing;
    }
    let path = with_extension(purpose, path);
    if would_replace(purpose, &path) { Verdict::Taken(path) } else { Verdict::Usable(path) }
}

fn with_extension(purpose: &Purpose, path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    if let Some(&extension) = purpose.extensions().first()
        && purpose.writes()
        && files::extension(&path) != extension
    {
        path.as_mut_os_string().push(format!(".{extension}"));
    }
    path
}

fn would_replace(purpose: &Purpose, path: &Path) -> bool {
    let has_table = |id: &TableId| path.join(format!("{}.csv", id.key())).exists();
    purpose.writes() && (path.is_file() || TableId::ALL.iter().any(has_table))
}
