//! Credibility, bonus-malus scales and rating by area.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Rating;

fn main() {
    port::open();
}
