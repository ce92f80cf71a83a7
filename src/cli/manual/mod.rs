//! Makes `man/` and `completions/` from the same definitions as `--help`, and checks that the copies in
//! the tree are current. `UPDATE=1 cargo test --lib manual` rewrites them.

mod pages;
mod scripts;

use std::fs;
use std::path::Path;

#[test]
fn manuals_and_completions_are_current() {
    let (root, wanted) =
        (Path::new(env!("CARGO_MANIFEST_DIR")), [pages::generate(), scripts::generate()].concat());
    let folders = ["man", "completions"].map(|folder| root.join(folder));
    if std::env::var_os("UPDATE").is_some() {
        for folder in &folders {
            let _ = fs::remove_dir_all(folder);
            fs::create_dir(folder).unwrap();
        }
        wanted.iter().for_each(|(path, contents)| fs::write(root.join(path), contents).unwrap());
    }
    for (path, contents) in &wanted {
        assert!(
            fs::read(root.join(path)).is_ok_and(|found| found == *contents),
            "{} is out of date; run UPDATE=1 cargo test --lib manual",
            path.display()
        );
    }
    assert_eq!(
        folders.iter().map(|folder| fs::read_dir(folder).unwrap().count()).sum::<usize>(),
        wanted.len(),
        "a file is left over"
    );
}
