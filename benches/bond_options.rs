//! Hull-White options in WebAssembly, for `scripts/bench`. No model prices a thousand bonds in one run.

use actuarium::internal::finance::{HullWhite, Payment};
use wasm_bindgen::prelude::wasm_bindgen;

const EXPIRY: f64 = 10.0;
const YEARS: u32 = 30;

/// Calls at par on bonds with coupons from 2% to 8%, on a flat curve at a continuous `rate`.
#[wasm_bindgen]
pub fn price_options(count: u32, rate: f64) -> Vec<f64> {
    let model = HullWhite { mean_reversion: 0.1, volatility: 0.01 };
    let discount = |years: f64| libm::exp(-rate * years);
    let price = |index: u32| {
        let coupon = 0.02 + 0.06 * f64::from(index) / f64::from(count - 1);
        let payment = |year: u32| {
            let time = f64::from(year);
            Payment { time, amount: (coupon + f64::from(year == YEARS)) * discount(time) }
        };
        let forwards: Vec<Payment> = (1..=YEARS).map(payment).collect();
        discount(EXPIRY) * model.bond_call(EXPIRY, &forwards, 1.0, 0.0).values.iter().sum::<f64>()
    };
    (0..count).map(price).collect()
}

fn main() {}
