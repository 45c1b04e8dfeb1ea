//! Mortgages, deposits and portfolios.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Markets;

fn main() {
    port::open();
}
