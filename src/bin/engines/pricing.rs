//! Risk measures, and the prices of risks in a market.

mod port;

use actuarium::internal::engines::Engine;

const ENGINE: Engine = Engine::Pricing;

fn main() {
    port::open();
}
