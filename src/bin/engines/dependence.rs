//! Copulas and common shocks.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Dependence;

fn main() {
    port::open();
}
