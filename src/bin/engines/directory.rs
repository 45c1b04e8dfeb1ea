//! The inputs of every model, for "Use in…" and the library.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Directory;

fn main() {
    port::open();
}
