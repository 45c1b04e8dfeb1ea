//! The inputs of every model, for "Use in…" and the library.

mod port;

use actuarium::internal::engines::Engine;
use actuarium::internal::protocol;
use wasm_bindgen::prelude::wasm_bindgen;

const ENGINE: Engine = Engine::Directory;

/// For the site's build. The other engines are smaller without it.
#[wasm_bindgen]
pub fn typeset(markdown: &str) -> String {
    protocol::typeset(markdown)
}

fn main() {
    port::open();
}
