//! Runs the examples in the README, the docs and `--help`.
//!
//! In a `console` block, each `$ ` line is run and must print the lines below it, with any time in
//! place of the one shown. A `toml` block whose first line is `# NAME` is saved as that file first.
//! What needs hardware or root goes in `sh` blocks.

use std::fs;

use crate::support::{Sandbox, project};

fn timeless(text: &str) -> String {
    let mut text = text.to_owned();
    while let Some(start) = text
        .as_bytes()
        .windows(11)
        .position(|window| matches!(window, [b'2', _, _, _, b'-', _, _, b'-', _, _, b'T']))
    {
        let end = start + text[start..].find('Z').unwrap();
        text.replace_range(start..=end, "TIME");
    }
    text
}

/// Returns how many commands it ran.
fn run_examples(page: &str) -> usize {
    let (sandbox, mut count) = (Sandbox::new(), 0);
    for block in page.split("```").skip(1).step_by(2) {
        if let Some(file) = block.strip_prefix("toml\n# ") {
            let (name, contents) = file.split_once('\n').unwrap();
            sandbox.write(name, contents);
        }
        for example in block.strip_prefix("console").unwrap_or_default().split("\n$ ").skip(1) {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            let command = command
                .replace("cargo run --release -q --", "multidrop")
                .replace("cargo run --release --", "multidrop");
            let printed = sandbox.run(&format!("exec 2>&1; {command}")).stdout;
            assert_eq!(timeless(printed.trim_end()), timeless(shown.trim_end()), "{command}");
            count += 1;
        }
    }
    count
}

#[test]
fn every_example_in_the_readme_and_the_docs_prints_what_it_shows() {
    let pages = fs::read_dir(project("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([project("README.md")]);
    assert!(pages.map(|page| run_examples(&fs::read_to_string(page).unwrap())).sum::<usize>() > 30);
}

#[test]
fn every_example_in_the_help_succeeds() {
    for command in [
        "",
        "pbus",
        "isr",
        "an10250",
        "onewire",
        "onewire panel",
        "sim",
        "poll",
        "decode",
        "loopback",
        "ports",
        "completions",
    ] {
        let sandbox = Sandbox::new();
        let help = sandbox.run(&format!("multidrop {command} --help")).ok();
        let (before, examples) = help.split_once("Examples:\n").unwrap();
        sandbox.write("plant.toml", before.split_once("The file:").unwrap_or_default().1);
        for example in examples.lines().take_while(|line| !line.is_empty()) {
            sandbox.run(example).ok();
        }
    }
}
