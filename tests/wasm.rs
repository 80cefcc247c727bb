//! The wasm door, called as a worker calls it.
#![cfg(target_arch = "wasm32")]

use js_sys::{JSON, Uint8Array};
use serde_json::{Value, json};
use stopewise::blocks::example;
use stopewise::wasm::WasmEngine;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use wasm_bindgen_test::wasm_bindgen_test;

#[wasm_bindgen(inline_js = "
    export function file(view, isLost) {
        const bytes = view.slice();
        const file = { name: 'model.csv', size: bytes.length, largest: 0 };
        file.slice = (start, end) => {
            if (isLost) throw new Error('the disk is gone');
            file.largest = Math.max(file.largest, end - start);
            return bytes.subarray(start, end);
        };
        return file;
    }
    export function caller(stopsAtLayout) {
        const caller = { reports: [], chunks: [] };
        caller.shouldStop = async () => stopsAtLayout && caller.reports.length > 0;
        caller.progress = (progress) => caller.reports.push(progress);
        caller.stage = () => {};
        caller.create = () => ({ write: (bytes) => caller.chunks.push(bytes.slice()) });
        return caller;
    }
")]
extern "C" {
    fn file(bytes: &[u8], is_lost: bool) -> JsValue;
    fn caller(stops_at_layout: bool) -> JsValue;
}

fn get(object: &JsValue, field: &str) -> JsValue {
    js_sys::Reflect::get(object, &field.into()).unwrap()
}

async fn ask(engine: &WasmEngine, method: &str, params: Value, caller: &JsValue) -> Value {
    let params = JSON::parse(&params.to_string()).unwrap();
    let reply = JsFuture::from(engine.request(method.into(), params, caller.clone().unchecked_into())).await;
    // Through JSON, which a Map or a BigInt in the reply would not survive.
    serde_json::from_str(&String::from(JSON::stringify(&reply.unwrap()).unwrap())).unwrap()
}

fn open(name: &str) -> (WasmEngine, Value) {
    let example = example(name, 1).unwrap();
    (WasmEngine::new(vec![file(&example.csv, false).unchecked_into()]), json!(example.scenario))
}

#[wasm_bindgen_test]
async fn a_result_goes_out_as_plain_objects_and_comes_back_for_a_download() {
    let ((engine, scenario), caller) = (open("tiny"), caller(false));
    let result =
        &ask(&engine, "solve", json!({ "scenario": scenario, "options": {} }), &caller).await["result"];
    assert_eq!((&result["status"], &result["explanation"]), (&json!("optimal"), &Value::Null));
    let params = json!({ "format": "stopes", "scenario": scenario, "result": result, "extras": {} });
    assert_eq!(ask(&engine, "download", params, &caller).await["result"], "text/csv");
    let csv = get(&get(&caller, "chunks"), "0").unchecked_into::<Uint8Array>().to_vec();
    assert_eq!(
        String::from_utf8(csv).unwrap().lines().count(),
        1 + result["stopes"].as_array().unwrap().len()
    );
}

#[wasm_bindgen_test]
async fn stop_keeps_the_best_layout() {
    // The first bound allows for moving the access along every drive, so the search goes on to ask about Stop after its first report.
    let (engine, scenario) = open("lode-cutoff");
    let params = json!({ "scenario": scenario, "options": { "gap": 0 } });
    let result = &ask(&engine, "solve", params, &caller(true)).await["result"];
    let [objective, bound] = ["objective", "bound"].map(|field| result[field].as_f64().unwrap());
    assert!(result["status"] == "stopped" && 0.0 < objective && objective < bound, "{result}");
}

#[wasm_bindgen_test]
async fn a_large_file_is_read_in_chunks() {
    let example = example("tiny", 1).unwrap();
    let (header, rows) =
        example.csv.split_at(example.csv.iter().position(|&byte| byte == b'\n').unwrap() + 1);
    let (early, late) =
        rows.split_at(rows[..rows.len() - 1].iter().rposition(|&byte| byte == b'\n').unwrap() + 1);
    let comments = format!("#{}\n", "-".repeat(1022)).repeat(40 << 10);
    let file = file(&[header, early, comments.as_bytes(), late].concat(), false);
    let engine = WasmEngine::new(vec![file.clone().unchecked_into()]);
    let reply = ask(&engine, "inspect", json!({ "scenario": example.scenario }), &caller(false)).await;
    assert_eq!(reply["result"]["rows"], rows.iter().filter(|&&byte| byte == b'\n').count(), "{reply}");
    assert_eq!(get(&file, "largest"), f64::from(32 << 20));
}

#[wasm_bindgen_test]
async fn a_refusal_is_a_reply_that_names_its_cause() {
    let (engine, mut scenario) = open("tiny");
    scenario["economics"]["recovery"] = json!(2);
    let lost = WasmEngine::new(vec![file(b"x,y,z", true).unchecked_into()]);
    let cases = [
        (&engine, "solve", json!({ "scenario": scenario, "options": {} }), "economics.recovery"),
        (&engine, "block_values", json!({ "scenario": {}, "field": "colour" }), "colour"),
        (&engine, "dig", json!({}), "dig"),
        (&lost, "inspect", json!({ "scenario": {} }), "model.csv: the disk is gone"),
    ];
    for (engine, method, params, cause) in cases {
        let failure = &ask(engine, method, params, &caller(false)).await["failure"];
        assert!(failure["kind"] == "input" && failure["problems"].to_string().contains(cause), "{failure}");
    }
}
