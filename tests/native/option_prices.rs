//! Heston's smile and the FFT. Neither source prints a price, so the values are QuantLib's, and Merton's series.

use actuarium::Report;
use libm::exp;
use serde_json::{Value, json};

use crate::support::*;

const HESTON: &str = "heston-smile";
const FFT: &str = "option-pricing-fft";

fn currency(changes: Value) -> Value {
    let model = json!({ "term": 0.5, "initial_variance": 0.01, "long_run_variance": 0.015, "mean_reversion": 1.5, "variance_volatility": 0.25, "correlation": 0.05 });
    with(model, changes)
}

#[test]
fn the_default_option_has_its_price_and_greeks() {
    let report = figures(HESTON, json!({}));
    all_near(&all(&report, &["call_price", "put_price"]), &[0.07109513, 0.05495359], 1e-8);
    near(report.get("implied_volatility"), 0.195024, 1e-6);
    all_near(&all(&report, &["delta", "gamma", "vega"]), &[0.56814, 2.4295, 0.34502], 1e-4);
    all_close(
        &all(&report, &["theta", "domestic_rho", "foreign_rho", "volga"]),
        &[-0.03709157, 0.4061425, -0.4772376, -1.781213],
        1e-5,
    );
}

#[test]
fn the_dual_delta_and_the_variance_have_their_values() {
    // The price is the spot times the delta, plus the strike times the dual delta.
    near(figures(HESTON, json!({})).get("dual_delta"), 0.07109513 / 0.84 - 0.56814, 1e-5);
    let found = all(
        &figures(HESTON, currency(json!({ "term": 1 }))),
        &["feller_ratio", "variance_mean", "variance_deviation"],
    );
    all_close(&found, &[0.72, 0.015 - 0.005 * exp(-1.5), 0.25 * (0.083_822_05 * exp(-3.0)).sqrt()], 1e-7);
}

#[test]
fn the_smile_holds_at_short_and_long_terms() {
    let smile = [
        (0.72, 0.12590145, 0.119317),
        (0.78, 0.07080401, 0.107235),
        (0.84, 0.02780517, 0.10102),
        (0.9, 0.00791557, 0.106359),
        (0.96, 0.00213468, 0.11661),
    ];
    for (strike, price, volatility) in smile {
        let report = figures(HESTON, currency(json!({ "strike": strike })));
        near(report.get("price"), price, 1e-8);
        near(report.get("implied_volatility"), volatility, 1e-6);
    }
    for (strike, price) in [(0.84, 0.0048277), (0.86, 0.0002616)] {
        near(
            figures(HESTON, currency(json!({ "strike": strike, "term": 7.0 / 360.0 }))).get("price"),
            price,
            1e-8,
        );
    }
    let wild = json!({ "spot": 1, "strike": 1.5, "term": 30, "domestic_rate": 0.03, "foreign_rate": 0, "mean_reversion": 0.2, "variance_volatility": 1, "correlation": 0.7 });
    let report = figures(HESTON, wild);
    report.covers("price", 0.459_440_427_7, 1e-10);
    assert!(report.figures["price"].quantity.accuracy.error() < 1e-6);
}

#[test]
fn a_steady_variance_is_black_and_scholess_and_the_price_of_risk_is_absorbed() {
    for volatility in [0.0, 1e-9] {
        let report = figures(HESTON, currency(json!({ "variance_volatility": volatility })));
        close(report.get("implied_volatility"), (0.015 - 0.005 * (1.0 - exp(-0.75)) / 0.75).sqrt(), 1e-8);
    }
    let absorbed = figures(HESTON, json!({ "mean_reversion": 2.5, "long_run_variance": 0.032 }));
    close(figures(HESTON, json!({ "risk_price": 0.5 })).get("price"), absorbed.get("price"), 1e-12);
}

#[test]
fn each_density_has_a_mass_of_one_and_keeps_the_forward() {
    let report = run(HESTON, json!({}), &["density"]);
    for series in report.chart("density").unwrap().series() {
        let step = series.points[1].0 - series.points[0].0;
        let moment = |power: f64| {
            series.points.iter().map(|(at, height)| step * exp(power * at) * height.unwrap()).sum::<f64>()
        };
        all_near(&[moment(0.0), moment(1.0)], &[1.0, 1.0], 1e-3);
    }
}

#[test]
fn a_fit_recovers_the_parameters_from_strikes_or_deltas() {
    let fitted = |calibration: Value| {
        let calibration = with(calibration, json!({ "initial_variance": "given" }));
        let inputs =
            currency(json!({ "correlation": -0.5, "variance_volatility": 1, "calibration": calibration }));
        run(HESTON, inputs, &["fitted_parameters"])
    };
    let report = fitted(json!({}));
    all_near(&report.row("fitted_parameters", 0.5)[1..6], &[0.01, 0.015, 1.5, 0.25, 0.05], 2e-5);
    near(report.get("fitted_price"), 0.02780517, 3e-7);
    // The spot deltas of the strikes 0.72, 0.84 and 0.96 at their own volatilities.
    let by_delta = [(0.72, 0.119317, -1.0), (0.84, 0.10102, 1.0), (0.96, 0.11661, 1.0)].map(|(strike, volatility, side): (f64, f64, f64)| {
        let spread = volatility * 0.5_f64.sqrt();
        let score = (libm::log(0.84 / strike) + 0.01) / spread + spread / 2.0;
        json!({ "term": 0.5, "volatility": volatility, "delta": side * exp(-0.015) * libm::erfc(-side * score / 2_f64.sqrt()) / 2.0 })
    });
    let report = fitted(json!({ "quotes": { "kind": "strikes", "rows": by_delta } }));
    all_near(&report.row("fitted_parameters", 0.5)[2..6], &[0.015, 1.5, 0.25, 0.05], 3e-5);
    let both = json!({ "term": 0.5, "strike": 0.8, "delta": 0.3, "volatility": 0.1 });
    let error = refusal(
        HESTON,
        json!({ "calibration": { "quotes": { "kind": "strikes", "rows": [both, both, both] } } }),
    );
    assert_eq!(error.path.unwrap(), "calibration.quotes.rows.0.strike");
}

fn transformed(changes: Value, parts: &[&str]) -> Report {
    run(FFT, with(json!({ "paths": null }), changes), parts)
}

#[test]
fn each_model_has_its_prices_by_every_method() {
    for (kind, calls) in [
        ("heston", [28.912018, 18.36393, 11.258657]),
        ("bates", [27.379_364_665, 15.245_453_435, 7.365_471_279]),
        ("merton", [23.347_092_444, 10.127_178_775, 3.371_907_557]),
    ] {
        for (strike, call) in [80, 100, 120].into_iter().zip(calls) {
            let inputs = json!({ "dynamics": { "kind": kind }, "strike": strike });
            all_near(
                &all(&transformed(inputs.clone(), &[]), &["call_price", "fft_call_price"]),
                &[call; 2],
                1e-6,
            );
            near(
                transformed(with(inputs.clone(), json!({ "damping": 1.5 })), &[]).get("fft_call_price"),
                call,
                1e-6,
            );
            near(
                transformed(with(inputs, json!({ "transformed": "time-value" })), &[]).get("fft_call_price"),
                call,
                1e-6,
            );
        }
        let report = run(
            FFT,
            json!({ "dynamics": { "kind": kind }, "paths": 20_000, "path_steps": 200 }),
            &["prices"],
        );
        report.covers(
            "simulated_call_price",
            calls[1],
            report.figures["simulated_call_price"].quantity.accuracy.error() / 2.0,
        );
        near(report.row("prices", 80.0)[4], calls[0], 5e-4);
    }
    near(transformed(json!({ "rule": "simpson" }), &[]).get("fft_call_price"), 18.36124, 1e-6);
    let plain = transformed(json!({ "dynamics": { "kind": "merton", "jump_rate": 0 } }), &[]);
    close(plain.get("implied_volatility"), 0.2, 1e-10);
}

#[test]
fn a_transform_that_fails_says_so() {
    let exploding = json!({ "term": 10, "dynamics": { "kind": "heston", "mean_reversion": 0.2, "variance_volatility": 1, "correlation": 0.7 } });
    let report = transformed(exploding, &[]);
    assert!(report.reason("fft_call_price").contains("no moment") && report.number("call_price").is_some());
    assert!(transformed(json!({ "term": 0.005, "points": 64 }), &[]).warnings().contains("inaccurate"));
}

/// Prices under the default jumps.
fn mertons_quotes() -> Vec<Value> {
    let quote = |term: f64, strike: u32| {
        let report =
            transformed(json!({ "dynamics": { "kind": "merton" }, "term": term, "strike": strike }), &[]);
        json!({ "term": term, "strike": strike, "price": report.get("call_price") })
    };
    [0.25, 1.0].into_iter().flat_map(|term| [80, 90, 100, 115].map(|strike| quote(term, strike))).collect()
}

#[test]
fn annealing_recovers_mertons_parameters_and_no_stage_loses_ground() {
    let calibration =
        json!({ "measure": "absolute-relative", "quotes": mertons_quotes(), "annealing_starts": 8 });
    let start = json!({ "kind": "merton", "volatility": 1.5, "jump_rate": 9, "jump_mean_log": 0.4 });
    let report =
        run(FFT, json!({ "dynamics": start, "calibration": calibration }), &["fitted_parameters", "starts"]);
    all_near(&column(report.table("fitted_parameters").unwrap(), 1), &[0.2, 0.5, -0.1, 0.15], 1e-4);
    near(report.get("fitted_call_price"), 10.127179, 1e-5);
    for start in [2.0, 3.0] {
        let errors = report.row("starts", start);
        assert!(errors[1] > 2.0 * errors[2] && errors[2] > errors[3], "{errors:?}");
    }
    // The first start only descends, so another must find the price too. Some end at a second minimum.
    let calls = column(report.table("starts").unwrap(), 5);
    assert!(calls[1..].iter().any(|call| (call - 10.127179).abs() < 1e-5), "{calls:?}");
    assert!(report.notes.iter().any(|note| note.text.contains("No paths are simulated")));
}

/// The least error is from SciPy's differential evolution on Merton's series.
#[test]
fn annealed_starts_find_the_least_error_and_the_best_start_is_kept() {
    let inputs = json!({ "dynamics": { "kind": "merton" }, "calibration": { "annealing_starts": 8 } });
    let report = transformed(inputs, &["fitted_parameters", "starts"]);
    let annealed = &column(report.table("starts").unwrap(), 4)[1..];
    let [least, most] = [f64::min, f64::max].map(|pick| annealed.iter().copied().reduce(pick).unwrap());
    near(least, 0.006_467_666_2, 1e-9);
    assert!(most > 1.1 * least, "{annealed:?}");
    report.covers("fit_error", 0.006_467_666_2, 1e-10);
    all_close(
        &column(report.table("fitted_parameters").unwrap(), 1),
        &[0.14927, 3.5159, -0.1151, 0.148],
        3e-4,
    );
}

#[test]
fn every_measure_recovers_mertons_parameters() {
    let quotes = mertons_quotes();
    for measure in ["squared-relative", "absolute-relative", "absolute"] {
        let start = json!({ "kind": "merton", "volatility": 0.4, "jump_rate": 2, "jump_mean_log": 0.1 });
        let report = transformed(
            json!({ "dynamics": start, "calibration": { "measure": measure, "quotes": quotes } }),
            &["fitted_parameters"],
        );
        all_near(&column(report.table("fitted_parameters").unwrap(), 1), &[0.2, 0.5, -0.1, 0.15], 1e-4);
    }
}

#[test]
fn a_fit_starts_from_the_quotes_own_variance_and_needs_different_options() {
    let report = run(HESTON, json!({ "calibration": {} }), &["fitted_parameters"]);
    close(report.row("fitted_parameters", 0.5)[1], 0.10102 * 0.10102, 1e-12);
    assert!(report.get("fit_error") < 5e-4 && report.warnings().is_empty());
    let quote = json!({ "term": 0.5, "strike": 0.84, "volatility": 0.1 });
    let same = json!({ "calibration": { "quotes": { "kind": "strikes", "rows": [quote, quote, quote] } } });
    assert!(refusal(HESTON, same).to_string().contains("3 different options"));
}

#[test]
fn flat_quotes_do_not_fix_the_size_of_jumps() {
    let quotes =
        [80, 90, 100, 110, 120].map(|strike| json!({ "term": 1, "strike": strike, "volatility": 0.2 }));
    let inputs = json!({ "dynamics": { "kind": "merton" }, "calibration": { "quotes": quotes } });
    assert!(transformed(inputs, &[]).warnings().contains("end of the range"));
}

#[test]
fn batess_model_fits_quotes_that_it_made_from_a_distant_start() {
    let start = json!({ "kind": "bates", "initial_variance": 0.3, "correlation": 0.3, "variance_volatility": 0.3, "jump_rate": 1 });
    let report = transformed(json!({ "dynamics": start, "calibration": {} }), &[]);
    near(report.get("fitted_call_price"), 15.245453, 5e-3);
    assert!(report.get("fit_error") < 1e-6);
}

#[test]
fn a_parameter_that_is_held_stays_as_it_was_given() {
    let inputs = |correlation: f64, others: Value| {
        let calibration = with(json!({ "initial_variance": "given", "fit_correlation": false }), others);
        currency(json!({ "correlation": correlation, "variance_volatility": 1, "calibration": calibration }))
    };
    let parameters =
        |inputs: Value| run(HESTON, inputs, &["fitted_parameters"]).row("fitted_parameters", 0.5);
    let alone = parameters(inputs(0.05, json!({ "fit_long_run_variance": false })));
    all_near(&alone[1..6], &[0.01, 0.015, 1.5, 0.25, 0.05], 2e-5);
    let tilted = parameters(inputs(-0.5, json!({})));
    assert!(tilted[5] == -0.5 && tilted[7] > 1e-3, "{tilted:?}");
    let none = inputs(0.05, json!({ "fit_long_run_variance": false, "fit_variance_volatility": false }));
    assert!(refusal(HESTON, none).message.contains("at least one"));
}

#[test]
fn with_no_jumps_batess_model_is_hestons() {
    let model = json!({
        "kind": "bates", "jump_rate": 0, "initial_variance": 0.2, "long_run_variance": 0.2, "mean_reversion": 10,
        "variance_volatility": 0.7, "correlation": -0.5,
    });
    near(transformed(json!({ "dynamics": model }), &[]).get("call_price"), 18.36393, 1e-6);
}

#[test]
fn the_work_of_the_fft_is_far_below_that_of_the_sources_simulation() {
    let report = run(FFT, json!({}), &["work"]);
    let work = |method: &str| report.cell("work", method, 2).number().unwrap();
    assert_eq!([work("FFT"), work("Simulation")], [512.0, 5000.0 * 500.0]);
    assert!(work("Direct integration") < 512.0);
}
