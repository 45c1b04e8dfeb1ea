//! Programmes, layers and other treaties.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Reinsurance;

fn main() {
    port::open();
}
