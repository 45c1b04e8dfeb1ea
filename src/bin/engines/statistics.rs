//! Returns, defaults, money and efficiency, from data.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Statistics;

fn main() {
    port::open();
}
