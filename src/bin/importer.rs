//! The import behind a message port. It is a program of its own, so that only those who bring a
//! file download the spreadsheet reader.

use actuarium::internal::import::protocol;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
pub fn read(request: &str, files: &[u8]) -> String {
    protocol::respond(request, files)
}

fn main() {}
