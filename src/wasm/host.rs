//! The search's host, in JavaScript.

use super::files::JsSink;
use super::to_js;
use crate::solver::{Host, Pending, Progress, Stage};
use js_sys::Promise;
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
    fn stage(this: &JsCaller, words: &str, seconds: f64);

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

    fn report_stage(&mut self, stage: Stage, seconds: f64) {
        self.0.stage(stage.words(), seconds);
    }
}
