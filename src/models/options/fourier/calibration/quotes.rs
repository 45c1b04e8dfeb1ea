//! The quotes, as time values by term.

use super::super::inputs::{Inputs, Quote};
use crate::finance::options::{Dynamics, Expiry, Side, Strip};
use crate::models::options::terms::reach_of;
use crate::scenario::Error;

pub const QUOTES: &str = "calibration.quotes";
const MOST_TERMS: usize = 20;

pub struct Priced {
    pub strike: f64,
    pub time_value: f64,
    pub volatility: f64,
    pub weight: f64,
}

pub struct Smile {
    pub expiry: Expiry,
    pub quotes: Vec<Priced>,
}

impl Smile {
    pub fn strip(&self, dynamics: Dynamics) -> Strip {
        dynamics.strip(self.expiry, reach_of(self.expiry, self.quotes.iter().map(|quote| quote.strike)))
    }
}

fn priced(expiry: Expiry, row: usize, quote: &Quote) -> Result<Priced, Error> {
    let Quote { strike, weight, .. } = *quote;
    let fault = |column: &str, message: &str| Error::input(&format!("{QUOTES}.{row}.{column}"), message);
    let (column, time_value) = match (quote.volatility, quote.price) {
        (Some(volatility), None) => ("volatility", expiry.time_value(strike, volatility)),
        (None, Some(price)) => ("price", price - expiry.intrinsic(Side::Call, strike)),
        _ => return Err(fault("volatility", "Give either a volatility or a price.")),
    };
    let volatility = expiry.volatility(strike, time_value).filter(|_| time_value > 1e-8 * expiry.forward);
    let volatility = volatility.ok_or_else(|| {
        fault(column, "It leaves no time value, or allows arbitrage. Check the spot price.")
    })?;
    Ok(Priced { strike, time_value, volatility, weight })
}

pub fn smiles(inputs: &Inputs, quotes: &[Quote]) -> Result<Vec<Smile>, Error> {
    let mut smiles: Vec<Smile> = Vec::new();
    for (row, quote) in quotes.iter().enumerate() {
        let place = smiles.partition_point(|smile| smile.expiry.term < quote.term);
        if smiles.get(place).is_none_or(|smile| smile.expiry.term != quote.term) {
            smiles.insert(place, Smile { expiry: inputs.expiry(quote.term), quotes: Vec::new() });
        }
        smiles[place].quotes.push(priced(inputs.expiry(quote.term), row, quote)?);
    }
    if smiles.len() > MOST_TERMS {
        return Err(Error::input(QUOTES, format!("There can be at most {MOST_TERMS} terms.")));
    }
    Ok(smiles)
}
