//! The thin door for JavaScript: a Web Worker's, and Node's.

mod command;
mod files;
mod host;

use crate::engine::{self, Caller};
use crate::error::Error;
use files::{JsFile, JsInput, writer};
use host::{JsCaller, JsHost};
use js_sys::{Function, Promise};
use serde::Serialize;
use serde_json::{Value, json};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;

#[wasm_bindgen(typescript_custom_section)]
const INTERFACES: &str = include_str!("interfaces.d.ts");

/// A model's files, and what has been read from them.
#[wasm_bindgen(js_name = Engine)]
pub struct WasmEngine(Rc<engine::Engine>);

#[wasm_bindgen(js_class = Engine)]
impl WasmEngine {
    #[wasm_bindgen(constructor)]
    pub fn new(files: Vec<JsFile>) -> Self {
        Self(Rc::new(engine::Engine::new(JsInput::together(files))))
    }

    #[wasm_bindgen(js_name = useMeshes)]
    pub fn use_meshes(&self, files: Vec<JsFile>) {
        self.0.use_meshes(JsInput::together(files));
    }

    /// A refusal is a `failure` in the reply, so a rejection always means a crash.
    #[wasm_bindgen(unchecked_return_type = "Promise<{ result: unknown } | { failure: unknown }>")]
    pub fn request(&self, method: String, params: JsValue, caller: JsCaller) -> Promise {
        let (engine, listener, creator) = (Rc::clone(&self.0), caller.clone(), caller.clone());
        let mut caller = Caller {
            host: Box::new(JsHost(caller)),
            notify: Box::new(move |progress| listener.progress(to_js(&progress))),
            create: Box::new(move |name| writer(creator.create(name))),
        };
        future_to_promise(async move {
            let reply = match serde_wasm_bindgen::from_value::<Value>(params) {
                Ok(params) => engine.request(&method, params, &mut caller).await,
                Err(error) => Err(Error::internal(error)),
            };
            Ok(to_js(&match reply {
                Ok(result) => Value::from_iter([("result", result)]),
                Err(failure) => json!({ "failure": failure }),
            }))
        })
    }
}

/// The JSON schemas from which the build generates the TypeScript types.
#[wasm_bindgen]
pub fn schemas() -> String {
    engine::schemas().to_string()
}

/// Grows the heap by so many bytes and writes to them, which is slow the first time, and then frees them for other use.
#[wasm_bindgen(js_name = claimMemory)]
pub fn claim_memory(bytes: usize) {
    let mut claimed = Vec::new();
    if claimed.try_reserve_exact(bytes).is_ok() {
        claimed.resize(bytes, 1u8);
    }
    std::hint::black_box(claimed);
}

/// A panic aborts with no word of its cause, so `hear` is told it first. The instance is of no use afterwards.
#[wasm_bindgen(js_name = onPanic)]
pub fn on_panic(#[wasm_bindgen(unchecked_param_type = "(message: string) => void")] hear: Function) {
    thread_local!(static HEAR: std::cell::Cell<Option<Function>> = const { std::cell::Cell::new(None) });
    HEAR.set(Some(hear));
    std::panic::set_hook(Box::new(|panic| {
        console_error_panic_hook::hook(panic);
        HEAR.take().map(|hear| hear.call1(&JsValue::NULL, &panic.to_string().into()));
    }));
}

/// Plain objects and nulls, as JSON would give.
fn to_js(value: &Value) -> JsValue {
    let serializer = serde_wasm_bindgen::Serializer::json_compatible();
    // It refuses only whole numbers too large for JavaScript, which JSON's parser rounds.
    value.serialize(&serializer).or_else(|_| js_sys::JSON::parse(&value.to_string())).unwrap_or_default()
}
