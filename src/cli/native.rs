//! The native command's system: files and Ctrl-C.

use super::System;
use super::console::CLEAR_LINE;
use crate::blocks::ReadSeek;
use crate::engine::{InMemory, InputFile};
use crate::solver::{Host, Pending};
use std::fs::{self, File};
use std::future::ready;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{process, thread};

/// A program that starts this one may pass on a Ctrl-C that has already come from the terminal. So soon, it is the same one.
const ECHO: Duration = Duration::from_millis(100);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub struct Native;

impl System for Native {
    fn open(&self, path: &Path) -> io::Result<Box<dyn InputFile>> {
        let name = path.to_string_lossy().into_owned();
        if fs::metadata(path)?.is_file() {
            return Ok(Box::new(OnDisk { name, path: path.into() }));
        }
        // A pipe can be read only once.
        Ok(Box::new(InMemory { name, bytes: fs::read(path)?.into() }))
    }

    fn create(&self, path: &Path) -> io::Result<Box<dyn Write>> {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        Ok(Box::new(BufWriter::new(File::create(path)?)))
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        path.canonicalize().ok()
    }

    fn stdout(&self) -> Box<dyn Write> {
        Box::new(BufWriter::new(io::stdout()))
    }

    fn stderr(&self) -> Box<dyn Write> {
        Box::new(io::stderr())
    }

    fn stderr_is_terminal(&self) -> bool {
        io::stderr().is_terminal()
    }

    fn host(&self) -> Box<dyn Host> {
        Box::new(Interrupts)
    }
}

struct OnDisk {
    name: String,
    path: PathBuf,
}

impl InputFile for OnDisk {
    fn name(&self) -> &str {
        &self.name
    }

    fn open(&self) -> io::Result<Box<dyn ReadSeek>> {
        Ok(Box::new(File::open(&self.path)?))
    }
}

struct Interrupts;

impl Host for Interrupts {
    fn should_stop(&mut self) -> Pending<bool> {
        static LISTEN: Once = Once::new();
        LISTEN.call_once(listen);
        Box::pin(ready(INTERRUPTED.load(Ordering::Relaxed)))
    }
}

/// The first Ctrl-C stops the search, and the second ends the process whatever it is doing.
fn listen() {
    let mut first: Option<Instant> = None;
    let hear = move || match first {
        Some(first) if first.elapsed() < ECHO => {}
        Some(_) => process::exit(130),
        None => {
            first = Some(Instant::now());
            // Standard error may be a full pipe, which must not keep the second from being heard.
            thread::spawn(announce_stop);
        }
    };
    // Without a handler, Ctrl-C still ends the process.
    _ = ctrlc::set_handler(hear);
}

fn announce_stop() {
    let clear = if Native.stderr_is_terminal() { CLEAR_LINE } else { "" };
    _ = writeln!(io::stderr(), "{clear}Stopping. A second Ctrl-C quits at once, and keeps nothing.");
    INTERRUPTED.store(true, Ordering::Relaxed);
}
