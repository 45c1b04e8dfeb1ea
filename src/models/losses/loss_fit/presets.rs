use serde_json::{Value, json};

use crate::math::grid::significant;
use crate::math::random::Random;
use crate::math::special::normal_upper_quantile;
use crate::math::{exp, ln};
use crate::risk::severity::SeverityInput;

pub fn all() -> Vec<(&'static str, Value)> {
    let heavy =
        json!({ "weibull": false, "gamma": false, "exponential": false, "exponential_mixture": false });
    let (likelihood, totals) = ("maximum-likelihood", json!({ "sample": "danish-fire" }));
    let printed = json!({ "family": "lognormal", "mu": significant(12.6645 - ln(1e6), 6), "sigma": 1.3981 });
    let others = [
        ("By maximum likelihood", json!({ "estimator": likelihood, "paths": 2000 })),
        ("Beside the printed lognormal", json!({ "given_severity": printed, "paths": 500 })),
        (
            "Danish totals, from 1 million",
            json!({
                "losses": totals, "estimator": likelihood, "threshold": 1, "tail_threshold": 10, "paths": 200,
            }),
        ),
        ("The same, threshold ignored", json!({ "losses": totals, "estimator": likelihood, "paths": 200 })),
        (
            "Deductibles and limits, synthetic",
            json!({ "losses": { "claims": insured_claims() }, "estimator": likelihood, "paths": 400 }),
        ),
        (
            "US catastrophes, synthetic",
            json!({ "losses": { "values": catastrophes() }, "paths": null, "half_sample": true }),
        ),
    ];
    // The default shows that the light families are far off, and their bootstraps take longest.
    let heavy_only = |(title, mut inputs): (&'static str, Value)| {
        inputs["families"] = heavy.clone();
        (title, inputs)
    };
    [("Danish losses of profits", json!({}))].into_iter().chain(others.map(heavy_only)).collect()
}

/// Lognormal losses with μ = 8 and σ = 1.5, as three kinds of policy would record them.
fn insured_claims() -> Vec<Value> {
    let mut random = Random::for_illustration(2);
    let claim = |(deductible, limit): (f64, f64)| {
        let loss = exp(8.0 + 1.5 * normal_upper_quantile(random.uniform())).round();
        (loss > deductible)
            .then(|| json!({ "loss": loss.min(limit), "deductible": deductible, "limit": limit }))
    };
    let policies = [(500.0, 25_000.0), (1000.0, 50_000.0), (5000.0, 250_000.0)];
    policies.into_iter().cycle().filter_map(claim).take(300).collect()
}

/// Draws from the source's Burr fit, in dollars, since its own data are not public.
fn catastrophes() -> Vec<f64> {
    let burr = SeverityInput::Burr { shape: 0.4801, power: 2.1524, scale: exp(ln(3.9495e16) / 2.1524) };
    let (law, mut random) = (burr.law("").expect("a Burr law has no checks"), Random::for_illustration(1));
    (0..300).map(|_| significant(law.upper_quantile(random.uniform()), 4)).collect()
}
