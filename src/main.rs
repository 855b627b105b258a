//! The `pinfeed` program.

fn main() -> std::process::ExitCode {
    pinfeed::run()
}
