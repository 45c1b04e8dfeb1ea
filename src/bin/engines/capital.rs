//! Premiums, retentions and capital that are chosen together.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Capital;

fn main() {
    port::open();
}
