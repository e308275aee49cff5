//! Each top-level module uses only those before it, in the order that `docs/architecture.md` lists
//! them.

use std::path::{Path, PathBuf};

const ARCHITECTURE: &str = include_str!("../../docs/architecture.md");

/// The module names in the first column of the table under a heading.
fn listed_under(heading: &str) -> Vec<&'static str> {
    let section = ARCHITECTURE.split_once(heading).unwrap().1.lines();
    let rows = section
        .skip_while(|line| !line.starts_with('|'))
        .take_while(|line| line.starts_with('|'));
    rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2))
        .collect()
}

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries
            .flat_map(|entry| sources(entry.unwrap().path()))
            .collect(),
        Err(_) => vec![path],
    }
}

/// The first segment of each path that starts at `crate`.
fn used_by(file: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(file).unwrap();
    let code: String = text
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .collect();
    let first = |path: &str| {
        path.trim()
            .chars()
            .take_while(|&it| it.is_alphanumeric() || it == '_')
            .collect()
    };
    let paths = code
        .split("crate::")
        .skip(1)
        .flat_map(|rest| match rest.strip_prefix('{') {
            Some(group) => group.split('}').next().unwrap().split(',').collect(),
            None => vec![rest],
        });
    paths.map(first).collect()
}

fn check(heading: &str, folder: &str) {
    let (order, root) = (
        listed_under(heading),
        Path::new(env!("CARGO_MANIFEST_DIR")).join(folder),
    );
    for entry in root.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let module = entry.file_stem().unwrap().to_str().unwrap();
        if module == "lib" || module == "main" {
            continue;
        }
        let place = order
            .iter()
            .position(|&name| name == module)
            .unwrap_or_else(|| panic!("{module} is not listed"));
        for file in sources(entry.clone()) {
            for used in used_by(&file) {
                assert!(
                    order[..=place].contains(&&*used),
                    "{} uses {used}, which is not before it",
                    file.display()
                );
            }
        }
    }
}

#[test]
fn modules_depend_one_way() {
    check("## The engine", "engine/src");
    check("## The app", "app");
}

#[test]
fn only_the_ui_names_egui_and_analysis_writes_nothing() {
    let app = Path::new(env!("CARGO_MANIFEST_DIR")).join("app");
    for file in sources(app.clone()) {
        let text = std::fs::read_to_string(&file).unwrap();
        let is_in = |module: &str| file.starts_with(app.join(module));
        let mut forbidden = Vec::new();
        if !is_in("ui") {
            forbidden.extend(["egui::", "eframe::", "rfd::", "poll_promise::"]);
        }
        if is_in("project") || is_in("analysis") {
            forbidden.extend(["write_atomically", "fs::"]);
        }
        if is_in("analysis") {
            forbidden.extend([
                "Disk",
                "read_file",
                "read_text",
                "read_document",
                "metadata()",
            ]);
        }
        for word in forbidden {
            assert!(!text.contains(word), "{} names {word}", file.display());
        }
    }
}
