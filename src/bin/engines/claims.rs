//! Fitting claims and their tails, and totalling them.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Claims;

fn main() {
    port::open();
}
