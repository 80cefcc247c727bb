//! The command line's thin door.

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    use stopewise::cli::{Native, run};

    std::panic::set_hook(Box::new(|panic| {
        eprintln!("error: {}", stopewise::error::Error::internal(panic));
        std::process::exit(1);
    }));
    pollster::block_on(run(std::env::args_os().collect(), &Native)).into()
}

/// In Node the command starts from the library. Cargo builds this all the same, for the wasm tests.
#[cfg(target_arch = "wasm32")]
fn main() {}
