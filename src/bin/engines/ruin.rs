//! Ruin within a horizon, its approximations, and the simulated surplus.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Ruin;

fn main() {
    port::open();
}
