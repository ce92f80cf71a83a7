//! The `pbus` program, which is exactly `multidrop pbus`.

fn main() -> std::process::ExitCode {
    multidrop::cli::pbus()
}
