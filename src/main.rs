//! The `punctual` command.

fn main() -> std::process::ExitCode {
    punctual::cli::main()
}
