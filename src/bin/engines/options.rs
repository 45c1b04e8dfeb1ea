//! Options and their smiles.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Options;

fn main() {
    port::open();
}
