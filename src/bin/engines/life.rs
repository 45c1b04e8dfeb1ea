//! Hedging guarantees, and projecting mortality.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Life;

fn main() {
    port::open();
}
