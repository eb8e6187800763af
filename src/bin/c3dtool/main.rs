//! The `c3dtool` program.

#[path = "mod.rs"]
mod commands;

fn main() -> std::process::ExitCode {
    // On Windows no shell expands wildcards.
    #[cfg(windows)]
    let arguments = wild::args_os();
    #[cfg(not(windows))]
    let arguments = std::env::args_os();
    commands::run(arguments).into()
}
