//! The `multidrop` program.

fn main() -> std::process::ExitCode {
    multidrop::cli::multidrop()
}
