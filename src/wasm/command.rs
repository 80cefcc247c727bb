//! The command in Node.

use super::files::{JsFile, JsInput, JsSink, io_error, writer};
use super::host::{JsCaller, JsHost};
use crate::cli::{self, System};
use crate::engine::InputFile;
use crate::solver::Host;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "System")]
    pub type JsSystem;

    #[wasm_bindgen(method, catch)]
    fn open(this: &JsSystem, path: &str) -> Result<JsFile, JsValue>;

    #[wasm_bindgen(method, catch)]
    fn create(this: &JsSystem, path: &str) -> Result<JsSink, JsValue>;

    #[wasm_bindgen(method)]
    fn locate(this: &JsSystem, path: &str) -> Option<String>;

    #[wasm_bindgen(method, getter)]
    fn stdout(this: &JsSystem) -> JsSink;

    #[wasm_bindgen(method, getter)]
    fn stderr(this: &JsSystem) -> JsSink;

    #[wasm_bindgen(method, getter = stderrIsTerminal)]
    fn stderr_is_terminal(this: &JsSystem) -> bool;

    #[wasm_bindgen(method)]
    fn host(this: &JsSystem) -> JsCaller;

    #[wasm_bindgen(method)]
    fn serve(this: &JsSystem, port: Option<u16>);
}

/// Runs `stopewise` with the arguments that follow its name, and returns its exit status.
#[wasm_bindgen]
pub async fn command(args: Vec<String>, system: JsSystem) -> u8 {
    let arguments = ["stopewise".into()].into_iter().chain(args.into_iter().map(Into::into));
    cli::run(arguments.collect(), &NodeSystem(system)).await
}

struct NodeSystem(JsSystem);

impl System for NodeSystem {
    fn open(&self, path: &Path) -> io::Result<Box<dyn InputFile>> {
        Ok(Box::new(JsInput::new(self.0.open(&path.to_string_lossy()).map_err(io_error)?)))
    }

    fn create(&self, path: &Path) -> io::Result<Box<dyn Write>> {
        self.0.create(&path.to_string_lossy()).map(writer).map_err(io_error)
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        self.0.locate(&path.to_string_lossy()).map(Into::into)
    }

    fn stdout(&self) -> Box<dyn Write> {
        writer(self.0.stdout())
    }

    fn stderr(&self) -> Box<dyn Write> {
        Box::new(self.0.stderr())
    }

    fn stderr_is_terminal(&self) -> bool {
        self.0.stderr_is_terminal()
    }

    fn host(&self) -> Box<dyn Host> {
        Box::new(JsHost(self.0.host()))
    }

    fn serve(&self, port: Option<u16>) {
        self.0.serve(port);
    }
}
