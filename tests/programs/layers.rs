//! Reads the `use` lines of `src/`, and checks that every import points one way.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use crate::support::project;

/// The top-level modules, from the bottom up. A module imports only from earlier rows.
const LAYERS: &[&[&str]] = &[
    &["error"],
    &["os"],
    &["text"],
    &["runtime"],
    &["outputs", "line"],
    &["link"],
    &["traffic"],
    &["pbus", "isr", "an10250", "onewire", "value", "recording"],
    &["protocol", "report"],
    &["sim"],
    &["session"],
    &["panel"],
    &["readings"],
    &["checks", "poll"],
    &["cli"],
];

/// A path from the root of the crate, such as `["line", "tty", "Tty"]`.
type ItemPath = Vec<String>;

#[derive(Default)]
struct Sources {
    modules: BTreeSet<ItemPath>,
    /// The importing module, and the item that it imports.
    imports: Vec<(ItemPath, ItemPath)>,
    /// For each name that a `pub use` makes, the item that the name stands for.
    re_exports: BTreeMap<ItemPath, ItemPath>,
}

impl Sources {
    fn read() -> Self {
        let mut sources = Self::default();
        sources.read_folder(&[]);
        sources
    }

    /// Test code is left out, since a test may use the simulator from any layer.
    fn read_folder(&mut self, folder: &[String]) {
        for entry in fs::read_dir(project("src").join(folder.join("/"))).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
            let child = [folder, std::slice::from_ref(&name)].concat();
            match name.as_str() {
                "tests" | "testing" | "bin" => {}
                _ if path.is_dir() => self.read_folder(&child),
                _ if path.extension().is_none_or(|extension| extension != "rs") => {}
                "mod" | "lib" => self.read_file(folder, &fs::read_to_string(&path).unwrap()),
                _ => self.read_file(&child, &fs::read_to_string(&path).unwrap()),
            }
        }
    }

    fn read_file(&mut self, module: &[String], text: &str) {
        self.modules.insert(module.to_vec());
        // rustfmt indents every `use` inside a function or a test module, so those are not found.
        for (start, is_re_export) in [("\nuse ", false), ("\npub use ", true), ("\npub(crate) use ", true)] {
            for (at, _) in text.match_indices(start).filter(|(at, _)| !text[..*at].ends_with("#[cfg(test)]"))
            {
                let statement = text[at + start.len()..].split(';').next().unwrap();
                for item in items_of(statement, module) {
                    if is_re_export {
                        self.re_exports.insert([module, &item[item.len() - 1..]].concat(), item);
                    } else {
                        self.imports.push((module.to_vec(), item));
                    }
                }
            }
        }
    }

    /// The module that defines an item, behind any re-exports.
    fn module_of(&self, item: &[String]) -> ItemPath {
        match self.re_exports.get(item) {
            _ if self.modules.contains(item) => item.to_vec(),
            Some(original) => self.module_of(original),
            None => self.module_of(&item[..item.len() - 1]),
        }
    }

    /// Each import as an arrow between two entries of one folder: the folder where the two paths part.
    fn arrows(&self) -> BTreeSet<(ItemPath, ItemPath)> {
        let mut arrows = BTreeSet::new();
        for (from, item) in &self.imports {
            let to = self.module_of(item);
            let shared = from.iter().zip(&to).take_while(|(one, other)| one == other).count();
            let entry = |path: &[String]| path[..path.len().min(shared + 1)].to_vec();
            if *from != to {
                arrows.insert((entry(from), entry(&to)));
            }
        }
        arrows
    }
}

/// The items of this crate that a statement such as `super::file::{self, open}` names.
fn items_of(statement: &str, module: &[String]) -> Vec<ItemPath> {
    let (prefix, names) = statement.split_once('{').unwrap_or(("", statement));
    assert!(!names.contains('{'), "write `{statement}` as one `use` for each module");
    let names = names.trim_end_matches('}').split(',').filter_map(|name| name.split_whitespace().next());
    let resolve = |written: String| {
        let mut item = module.to_vec();
        for (index, part) in written.split("::").enumerate() {
            match part {
                "crate" => item.clear(),
                "super" => drop(item.pop()),
                "self" => {}
                _ if index == 0 => return None,
                _ => item.push(part.to_owned()),
            }
        }
        Some(item)
    };
    names.filter_map(|name| resolve(format!("{prefix}{name}"))).collect()
}

#[test]
fn each_layer_imports_only_from_those_below_it() {
    let height = |module: &str| {
        LAYERS
            .iter()
            .position(|layer| layer.contains(&module))
            .unwrap_or_else(|| panic!("`{module}` has no layer"))
    };
    let mut checked = 0;
    for (from, to) in Sources::read().arrows() {
        if let ([from], [to]) = (&from[..], &to[..]) {
            assert!(height(to) < height(from), "`{from}` imports `{to}`, which is not below it");
            checked += 1;
        }
    }
    assert!(checked > LAYERS.len(), "only {checked} imports between layers were found");
}

#[test]
fn no_files_or_folders_import_each_other_in_a_circle() {
    // Take away the arrows into whatever imports nothing. Whatever stays is in a circle, or leads to one.
    let mut arrows = Sources::read().arrows();
    loop {
        let importers: BTreeSet<ItemPath> = arrows.iter().map(|(from, _)| from.clone()).collect();
        let before = arrows.len();
        arrows.retain(|(_, to)| importers.contains(to));
        if arrows.len() == before {
            break;
        }
    }
    let left: Vec<String> =
        arrows.iter().map(|(from, to)| format!("{} -> {}", from.join("/"), to.join("/"))).collect();
    assert!(left.is_empty(), "these imports hold a circle: {left:#?}");
}
