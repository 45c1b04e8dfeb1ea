//! The engine behind a message port. `www/worker.js` passes each request to `respond`.

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
pub fn respond(request: &str) -> String {
    actuarium::internal::protocol::respond(request)
}

fn main() {}
