//! Makes the programs smaller: it compresses the completion scripts, and chooses options for the linker.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

const BEST: u8 = 9;
/// Each is used only if it passes a trial.
const LINKER_OPTIONS: [&str; 2] = [
    // Packed relocations. They need glibc 2.36 or musl 1.2.4 to run.
    "-Wl,-z,pack-relative-relocs",
    // One copy of identical functions. GNU ld cannot do this.
    "-Wl,--icf=all",
];
/// It ends well only if its relocations were applied and a panic unwinds.
const TRIAL: &str = "fn main() { assert!(std::panic::catch_unwind(|| panic!()).is_err()) }";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=completions");
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    for entry in fs::read_dir("completions")? {
        let entry = entry?;
        let packed = miniz_oxide::deflate::compress_to_vec(&fs::read(entry.path())?, BEST);
        fs::write(folder.join(entry.file_name()), packed)?;
    }
    if variable("PROFILE") == "release" && is_for_this_machine() {
        fs::write(folder.join("trial.rs"), TRIAL)?;
        for option in LINKER_OPTIONS.into_iter().filter(|option| passes_trial(option, &folder)) {
            println!("cargo::rustc-link-arg-bins={option}");
        }
    }
    Ok(())
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

/// A trial here says nothing of another machine, and a linker of the user's own may be meant for one.
fn is_for_this_machine() -> bool {
    variable("TARGET") == variable("HOST") && variable("RUSTC_LINKER").is_empty()
}

/// Whether a small program links with `option`, and then runs.
fn passes_trial(option: &str, folder: &Path) -> bool {
    let succeeds = |command: &mut Command| {
        command.stdout(Stdio::null()).stderr(Stdio::null()).status().is_ok_and(|status| status.success())
    };
    let program = folder.join("trial");
    let mut rustc = Command::new(variable("RUSTC"));
    rustc.arg(folder.join("trial.rs")).arg("-o").arg(&program);
    rustc.args(variable("CARGO_ENCODED_RUSTFLAGS").split_terminator('\x1f'));
    // GNU ld only warns of a `-z` that it does not know.
    rustc.args(["-Clink-arg=-Wl,--fatal-warnings", &format!("-Clink-arg={option}")]);
    succeeds(&mut rustc) && succeeds(&mut Command::new(program))
}
