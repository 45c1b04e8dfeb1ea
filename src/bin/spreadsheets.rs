//! Reading files and writing workbooks, behind a message port. It is a program of its own, so that
//! the first chart does not wait for it.

use actuarium::internal::export;
use actuarium::internal::import::protocol;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

#[wasm_bindgen]
pub fn read(request: &str, files: &[u8]) -> String {
    protocol::respond(request, files)
}

/// The file's bytes, or a message.
#[wasm_bindgen]
pub fn workbook(dossier: &str) -> JsValue {
    let dossier = serde_json::from_str(dossier).map_err(|error| error.to_string());
    dossier.and_then(|dossier| export::workbook(&dossier)).map_or_else(JsValue::from, JsValue::from)
}

fn main() {}
