//! Life contracts and portfolios, and the funding of pensions.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Policies;

fn main() {
    port::open();
}
