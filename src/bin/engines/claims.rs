//! Fitting, totalling and reserving claims.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Claims;

fn main() {
    port::open();
}
