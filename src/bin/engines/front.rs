//! The headline models, for the home page and the tours.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Front;

fn main() {
    port::open();
}
