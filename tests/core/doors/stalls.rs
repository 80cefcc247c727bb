//! What the command says to a log when a search stalls.

use super::command::Folder;
use serde_json::Value;
use std::cell::RefCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use stopewise::cli::{Native, System, run};
use stopewise::engine::InputFile;
use stopewise::solver::Host;

#[derive(Clone, Default)]
struct Log(Rc<RefCell<Vec<u8>>>);

impl Write for Log {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The real files, with logs for streams, and a clock that gains `tick` seconds at each look.
struct Logged {
    streams: [Log; 2],
    tick: f64,
}

impl System for Logged {
    fn open(&self, path: &Path) -> io::Result<Box<dyn InputFile>> {
        Native.open(path)
    }

    fn create(&self, path: &Path) -> io::Result<Box<dyn Write>> {
        Native.create(path)
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        Native.locate(path)
    }

    fn stdout(&self) -> Box<dyn Write> {
        Box::new(self.streams[0].clone())
    }

    fn stderr(&self) -> Box<dyn Write> {
        Box::new(self.streams[1].clone())
    }

    fn stderr_is_terminal(&self) -> bool {
        false
    }

    fn host(&self) -> Box<dyn Host> {
        Box::new(crate::clock::Ticking::by(self.tick))
    }
}

#[test]
fn a_stall_is_told_once_on_standard_error_with_the_ways_out() {
    let folder = Folder::new("stalls");
    assert_eq!(folder.run("example lode-small").status, 0);
    let [model, scenario] = ["model.csv", "scenario.json"].map(|name| folder.0.join("lode-small").join(name));
    for (command, tick, notices) in [("solve", 1.0, 1), ("accesses", 1.0, 1), ("solve", 1e-9, 0)] {
        let system = Logged { streams: Default::default(), tick };
        let words =
            ["stopewise", command, "--json", "--time-limit=1e9", "--gap=0.01", "--scenario"].map(Into::into);
        let arguments = words.into_iter().chain([scenario.clone().into(), model.clone().into()]).collect();
        assert_eq!(pollster::block_on(run(arguments, &system)), 0);
        let [stdout, stderr] = system.streams.map(|log| String::from_utf8(log.0.take()).unwrap());
        assert!(serde_json::from_str::<Value>(&stdout).is_ok());
        for words in ["gap has stayed near", "Ctrl-C", "--gap", "--time-limit"] {
            assert_eq!(stderr.matches(words).count(), notices, "{command}: {stderr}");
        }
    }
}
