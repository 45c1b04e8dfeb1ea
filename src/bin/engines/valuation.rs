//! Market-consistent values, solvency and pension guarantees.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Valuation;

fn main() {
    port::open();
}
