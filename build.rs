//! Compresses the completion scripts, which would otherwise be a fifth of the program.

use std::path::PathBuf;
use std::{env, fs, io};

const BEST: u8 = 9;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=completions");
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    for entry in fs::read_dir("completions")? {
        let entry = entry?;
        let packed = miniz_oxide::deflate::compress_to_vec(&fs::read(entry.path())?, BEST);
        fs::write(folder.join(entry.file_name()), packed)?;
    }
    Ok(())
}
