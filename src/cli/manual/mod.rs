//! Makes the commands' pages in `man/`, and `completions/`, from the same definitions as `--help`, and
//! checks that the copies in the tree are current. `UPDATE=1 cargo test --lib manual` rewrites them.

mod description;
mod environment;
mod keys;
mod pages;
mod roff;
mod scripts;
mod statuses;

use std::fs;
use std::path::{Path, PathBuf};

/// Everything in the two folders but the page of file formats, which is written by hand.
fn generated_files(root: &Path) -> Vec<PathBuf> {
    let entries =
        ["man", "completions"].into_iter().flat_map(|folder| fs::read_dir(root.join(folder)).unwrap());
    entries.map(|entry| entry.unwrap().path()).filter(|path| !path.ends_with("multidrop.5")).collect()
}

#[test]
fn manuals_and_completions_are_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let wanted = [pages::generate(), scripts::generate()].concat();
    if std::env::var_os("UPDATE").is_some() {
        for path in generated_files(root) {
            fs::remove_file(path).unwrap();
        }
        for (path, contents) in &wanted {
            fs::write(root.join(path), contents).unwrap();
        }
    }
    for (path, contents) in &wanted {
        assert!(
            fs::read(root.join(path)).is_ok_and(|found| found == *contents),
            "{} is out of date; run UPDATE=1 cargo test --lib manual",
            path.display()
        );
    }
    assert_eq!(generated_files(root).len(), wanted.len(), "a file is left over");
}
