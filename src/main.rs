//! The `tarpan` program.

fn main() -> std::process::ExitCode {
    tarpan::main()
}
