//! Reads the sources, and fails if an import points the wrong way. Tests may import anything.

use std::path::{Path, PathBuf};

/// Each module, with the others beside it that it may import. It may name only those above it, so there is no circle.
type Layers = [(&'static str, &'static [&'static str])];

const CRATE: &Layers = &[
    ("plant", &[]),
    ("problem", &["plant"]),
    ("files", &["plant", "problem"]),
    ("schedule", &["plant", "problem"]),
    ("search", &["plant", "problem", "schedule"]),
    ("outcome", &["plant", "files", "problem", "schedule", "search"]),
    ("chart", &["plant", "problem", "schedule"]),
    ("whatif", &["plant", "files", "problem", "schedule", "search", "outcome", "chart"]),
    ("today", &["plant", "files", "problem", "schedule", "search", "outcome", "whatif"]),
    ("export", &["plant", "files", "problem", "schedule", "search", "outcome", "chart", "whatif"]),
    ("study", &["plant", "files", "problem", "schedule", "search", "outcome"]),
    ("api", BEHIND_THE_FRONTS),
    ("cli", BEHIND_THE_FRONTS),
    ("app", BEHIND_THE_FRONTS),
];

const BEHIND_THE_FRONTS: &[&str] =
    &["plant", "files", "problem", "schedule", "search", "outcome", "chart", "whatif", "today", "export", "study"];

const APP: &Layers = &[
    ("state", &[]),
    ("edits", &["state"]),
    ("work", &["state", "edits"]),
    ("widgets", &["state"]),
    ("pages", &["state", "widgets"]),
    ("dialogs", &["state", "widgets"]),
    ("bars", &["state", "widgets"]),
    ("shell", &["state", "edits", "work", "widgets", "pages", "dialogs", "bars"]),
];

const VIEWS: [&str; 4] = ["widgets", "pages", "dialogs", "bars"];

/// Signs of touching the disk, starting a thread, or compiling or changing a plant.
const NOT_FOR_VIEWS: [&str; 10] = [
    "fs::",
    ".is_dir(",
    ".is_file(",
    ".exists(",
    "open::",
    "thread::",
    "compile(",
    "compile_for(",
    "table_mut(",
    "mut plant",
];

struct Source {
    file: PathBuf,
    /// Its path from the crate's root, such as `["app", "state", "edit"]`.
    module: Vec<String>,
    /// Without comment lines and tests.
    code: String,
}

fn sources() -> Vec<Source> {
    let mut sources = Vec::new();
    collect(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut sources);
    sources
}

fn collect(folder: &Path, parent: &[String], sources: &mut Vec<Source>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        let name = file.file_stem().unwrap().to_str().unwrap();
        if name.ends_with("tests") || name == "fixtures" || name == "main" {
            continue;
        }
        let mut module = parent.to_vec();
        if name != "mod" && name != "lib" {
            module.push(name.to_owned());
        }
        if file.is_dir() {
            collect(&file, &module, sources);
        } else if file.extension().is_some_and(|extension| extension == "rs") {
            let text = std::fs::read_to_string(&file).unwrap();
            let lines = text.lines().take_while(|&line| line != "mod tests {");
            let code: Vec<&str> = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
            sources.push(Source { file, module, code: code.join("\n") });
        }
    }
}

/// The paths at the beginning of `text`, with braces spelt out, and what follows them.
fn read_paths<'a>(text: &'a str, prefix: &[String], paths: &mut Vec<Vec<String>>) -> &'a str {
    if let Some(mut rest) = text.strip_prefix('{') {
        loop {
            rest = read_paths(rest.trim_start(), prefix, paths);
            let end = rest.find([',', '}']).unwrap();
            if rest[end..].starts_with('}') {
                return &rest[end + 1..];
            }
            rest = &rest[end + 1..];
        }
    }
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    let mut path = prefix.to_vec();
    match &text[..end] {
        "" | "self" => {}
        "crate" => path.clear(),
        "super" => path.truncate(path.len() - 1),
        name => path.push(name.to_owned()),
    }
    if let Some(rest) = text[end..].strip_prefix("::") {
        return read_paths(rest, &path, paths);
    }
    paths.push(path);
    &text[end..]
}

/// The paths from the crate's root of all that a module's code names by way of `crate::` or `super::`.
fn imports(code: &str, module: &[String]) -> Vec<Vec<String>> {
    let mut paths = Vec::new();
    for word in ["crate::", "super::"] {
        for (start, _) in code.match_indices(word) {
            if !code[..start].ends_with("::") && !code[..start].ends_with("pub(in ") {
                read_paths(&code[start..], module, &mut paths);
            }
        }
    }
    paths
}

/// The full paths of what `lib.rs` exports.
fn exports(sources: &[Source]) -> Vec<Vec<String>> {
    let root = sources.iter().find(|source| source.module.is_empty()).unwrap();
    let mut paths = Vec::new();
    for statement in root.code.split("pub use ").skip(1) {
        read_paths(statement, &[], &mut paths);
    }
    paths
}

/// Checks the imports among the children of `parent`. `allows` is asked about each child and a sibling that it names.
fn check(parent: &[&str], allows: impl Fn(&str, &str) -> bool) {
    let child = |path: &[String]| path.get(parent.len()).filter(|_| path[..parent.len()] == *parent).cloned();
    let sources = sources();
    let exports = exports(&sources);
    let mut faults = Vec::new();
    let mut seen = 0;
    for source in &sources {
        let Some(own) = child(&source.module) else { continue };
        seen += 1;
        for path in imports(&source.code, &source.module) {
            let exported = exports.iter().find(|export| export.len() > 1 && export.last() == path.first());
            if let Some(other) = child(exported.filter(|_| path[0].starts_with(char::is_uppercase)).unwrap_or(&path))
                && other != own
                && other != "fixtures"
                && !allows(&own, &other)
            {
                faults.push(format!("{}: {own} may not import {}", source.file.display(), path.join("::")));
            }
        }
    }
    assert!(seen > 0, "there is nothing in {parent:?}");
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

fn check_layers(parent: &[&str], layers: &Layers) {
    for (index, (module, allowed)) in layers.iter().enumerate() {
        for other in *allowed {
            assert!(layers[..index].iter().any(|(above, _)| above == other), "{other} is not above {module}");
        }
    }
    check(parent, |own, other| layers.iter().any(|(module, allowed)| *module == own && allowed.contains(&other)));
}

#[test]
fn the_top_modules_import_one_way() {
    check_layers(&[], CRATE);
}

#[test]
fn the_parts_of_the_app_import_one_way() {
    check_layers(&["app"], APP);
}

#[test]
fn no_page_imports_another() {
    check(&["app", "pages"], |_, _| false);
}

#[test]
fn views_leave_the_disk_and_the_plant_alone() {
    for source in sources() {
        if let [top, part, ..] = &source.module[..]
            && top == "app"
            && VIEWS.contains(&part.as_str())
        {
            for sign in NOT_FOR_VIEWS {
                assert!(!source.code.contains(sign), "{} has `{sign}`; send a message instead", source.file.display());
            }
        }
    }
}

#[test]
fn imports_are_found_however_they_are_spelt() {
    let code = "use crate::{cli, app::{self as a, work::Tasks,\n}};\nfn f() { super::super::shell::run() }";
    let module = ["app", "state", "edit"].map(str::to_owned);
    let mut found: Vec<String> = imports(code, &module).iter().map(|path| path.join("::")).collect();
    found.sort();
    found.dedup();
    assert_eq!(found, ["app", "app::shell::run", "app::work::Tasks", "cli"]);
}
