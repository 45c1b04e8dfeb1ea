//! Claims reserves.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Reserving;

fn main() {
    port::open();
}
