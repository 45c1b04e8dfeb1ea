//! An engine behind a message port. `www/engine-worker.js` calls these functions by name.

use actuarium::internal::engines::{Entry, install};
use actuarium::internal::{protocol, stages};
use wasm_bindgen::prelude::wasm_bindgen;

pub fn open() {
    const ENTRIES: &[Entry] = &super::ENGINE.catalogue();
    install(ENTRIES);
}

#[wasm_bindgen]
pub fn respond(request: &str) -> String {
    protocol::respond(request)
}

#[wasm_bindgen]
pub fn load(scenario: &str) -> String {
    stages::load(scenario)
}

#[wasm_bindgen]
pub fn chunk(index: u32) -> Vec<u8> {
    stages::chunk(index)
}

#[wasm_bindgen]
pub fn merge(summaries: &[u8]) -> Vec<u8> {
    stages::merge(summaries)
}

#[wasm_bindgen]
pub fn report(summaries: &[u8], computed: &str, options: &str) -> String {
    stages::report(summaries, computed, options)
}
