//! The search's host, in JavaScript.

use super::files::JsSink;
use super::to_js;
use crate::solver::{Host, Pending, Progress};
use js_sys::{Promise, Uint8Array};
use serde_json::json;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
    #[wasm_bindgen(typescript_type = "Caller")]
    pub type JsCaller;

    #[wasm_bindgen(method, js_name = shouldStop)]
    fn should_stop(this: &JsCaller) -> Promise;

    #[wasm_bindgen(method)]
    pub fn progress(this: &JsCaller, progress: JsValue);

    #[wasm_bindgen(method)]
    fn helpers(this: &JsCaller) -> usize;

    #[wasm_bindgen(method)]
    fn lend(this: &JsCaller, helper: usize, batch: &[u8]) -> Promise;

    #[wasm_bindgen(method)]
    pub fn create(this: &JsCaller, name: &str) -> JsSink;
}

pub struct JsHost(pub JsCaller);

impl Host for JsHost {
    fn should_stop(&mut self) -> Pending<bool> {
        let answer = JsFuture::from(self.0.should_stop());
        Box::pin(async { answer.await.is_ok_and(|stop| stop.is_truthy()) })
    }

    fn report(&mut self, progress: &Progress) {
        self.0.progress(to_js(&json!(progress)));
    }

    fn helpers(&mut self) -> usize {
        self.0.helpers()
    }

    fn lend(&mut self, helper: usize, batch: Vec<u8>) -> Pending<Option<Vec<u8>>> {
        let reply = JsFuture::from(self.0.lend(helper, &batch));
        Box::pin(async { Some(reply.await.ok()?.dyn_into::<Uint8Array>().ok()?.to_vec()) })
    }
}
