use libm::{exp, log, pow};

use super::*;

#[test]
fn maximum_likelihood_on_the_danish_profits() {
    let report = fit(json!({}));
    let expected = [
        ("lognormal_mu", -1.280113),
        ("lognormal_sigma", 1.415305),
        ("pareto_shape", 1.624637),
        ("pareto_scale", 0.531548),
        ("burr_shape", 0.922105),
        ("burr_power", 1.293841),
        ("burr_scale", pow(0.165488, 1.0 / 1.293841)),
        ("exponential_mean", 1.0 / 1.173985),
        ("weibull_shape", 0.669077),
        ("weibull_scale", pow(1.458963, -1.0 / 0.669077)),
        ("gamma_shape", 0.557849),
        ("gamma_scale", 1.0 / 0.654906),
        ("exponential_mixture_large_weight", 0.133247),
        ("exponential_mixture_large_mean", 1.0 / 0.244499),
        ("exponential_mixture_small_mean", 1.0 / 2.82494),
    ];
    check(&report, &expected, 1e-4);
    let rows = [
        ("Lognormal", 2.0, -299.4811, [0.037898, 0.073315, 0.110590, 0.829745]),
        ("Burr", 3.0, -298.9153, [0.036421, 0.070198, 0.097262, 0.577135]),
        ("Pareto", 2.0, -306.9384, [0.051506, 0.083208, 0.219875, 1.94472]),
        ("Two exponentials", 3.0, -312.4856, [0.042454, 0.069230, 0.251181, 1.55610]),
        ("Weibull", 2.0, -369.9148, [0.089348, 0.173732, 1.79935, 12.0617]),
        ("Gamma", 2.0, -427.8096, [0.142065, 0.219256, 4.62401, 24.5222]),
        ("Exponential", 1.0, -517.1910, [0.248597, 0.278994, 16.2379, 82.9709]),
    ];
    for (rank, (row, parameters, log_likelihood, distances)) in rows.into_iter().enumerate() {
        assert_eq!(report.table("fits").unwrap().rows[rank][0], Cell::Text(row.to_owned()));
        near(number(&report, "fits", row, 1), log_likelihood, 1e-4);
        near(number(&report, "fits", row, 2), 2.0 * parameters - 2.0 * log_likelihood, 2e-4);
        near(number(&report, "fits", row, 3), log(616.0) * parameters - 2.0 * log_likelihood, 2e-4);
        check_distances(&report, row, distances, 1e-4);
    }
    let (mu, sigma) = (-1.280113, 1.415305);
    check(
        &report,
        &[("mean", exp(mu + sigma * sigma / 2.0)), ("quantile", exp(mu + 2.575829 * sigma))],
        1e-5,
    );
}

#[test]
fn least_a_squared_in_kroner() {
    let kroner: Vec<f64> = profits().into_iter().map(|loss| loss * 1e6).collect();
    let report = fit(json!({ "losses": { "values": kroner }, "estimator": "anderson-darling" }));
    let expected = [
        ("lognormal_mu", 12.52422),
        ("lognormal_sigma", 1.380455),
        ("pareto_shape", 1.836129),
        ("pareto_scale", 625_862.0),
        ("burr_shape", 0.907806),
        ("burr_power", 1.279091),
        ("burr_scale", pow(7.79107e6, 1.0 / 1.279091)),
        ("statistic", 0.536713),
    ];
    check(&report, &expected, 1e-4);
    close(number(&report, "tests", "Lognormal", 4), 0.713673, 1e-5);
    close(number(&report, "tests", "Pareto", 4), 1.804706, 1e-5);
    assert!(report.summary.contains("the Burr") && report.warnings().contains("far above the losses' own"));
}

/// For D and V of the Burr, the reference is the least of eight restarted searches.
#[test]
fn the_other_distances_reach_their_minima_within_the_stated_errors() {
    let cases = [
        (
            "kolmogorov-smirnov",
            1,
            [-1.30205744, 1.33509621, 0.82992687, 0.86759850],
            [0.02834904, 0.02927787],
        ),
        ("kuiper", 2, [-1.35756895, 1.35100468, 0.85954590, 1.26787564], [0.05540225, 0.05782894]),
        ("cramer-von-mises", 3, [-1.29680177, 1.35756483, 0.84971547, 0.91563064], [0.07093175, 0.08090964]),
    ];
    for (estimator, column, parameters, minima) in cases {
        let report =
            fit(json!({ "estimator": estimator, "families": only(&["lognormal", "weibull", "burr"]) }));
        let names = ["lognormal_mu", "lognormal_sigma", "weibull_shape", "burr_shape"];
        for (name, truth) in names.into_iter().zip(parameters) {
            report.covers(name, truth, 1e-7);
        }
        for (row, minimum) in ["Lognormal", "Burr"].into_iter().zip(minima) {
            close(number(&report, "tests", row, column), minimum, 1e-5);
        }
    }
}

#[test]
fn moments() {
    let report = fit(json!({ "estimator": "moments" }));
    let expected = [
        ("lognormal_mu", -1.440974),
        ("lognormal_sigma", 1.600356),
        ("pareto_shape", 2.182639),
        ("pareto_scale", 1.007371),
        ("gamma_shape", 0.0836780),
        ("gamma_scale", 1.0 / 0.0982368),
        ("weibull_shape", 0.3780624),
        ("weibull_scale", 0.2176579),
        ("burr_shape", 32.64338),
        ("burr_power", 0.4041550),
        ("burr_scale", 1281.166),
        ("exponential_mixture_large_mean", 15.81896),
        ("exponential_mixture_large_weight", 0.01742482),
        ("exponential_mean", 524.70844 / 616.0),
    ];
    check(&report, &expected, 1e-5);
    for row in ["Lognormal", "Pareto", "Burr", "Weibull", "Gamma", "Two exponentials"] {
        for column in [4, 5] {
            close(number(&report, "fits", row, column), number(&report, "fits", "Observed", column), 1e-8);
        }
    }
    let light = fit(json!({ "estimator": "moments", "losses": { "values": [1, 2, 3, 4, 5] } }));
    assert!(light.reason("pareto_shape").contains("standard deviation always exceeds its mean"));
    close(light.get("gamma_shape"), 4.5, 1e-12);
}

#[test]
fn the_danish_totals_with_their_threshold_ignored() {
    let report = fit(json!({ "losses": totals() }));
    let expected = [
        ("lognormal_mu", 0.786950),
        ("lognormal_sigma", 0.716555),
        ("lognormal_log_likelihood", -4057.897),
        ("pareto_shape", 5.36893),
        ("pareto_scale", 13.8413),
        ("pareto_log_likelihood", -4622.833),
        ("gamma_shape", 1.297608),
        ("weibull_shape", 0.958520),
        ("burr_limit_shape", 1.270729),
        ("burr_limit_minimum", 1.0),
        ("burr_limit_log_likelihood", -3353.128),
        ("mean", 1.270729 / 0.270729),
    ];
    check(&report, &expected, 1e-5);
    assert!(report.reason("burr_shape").contains("no best fit"));
    assert!(report.warnings().contains("set a reporting threshold"));
}

/// At a Weibull's maximum, Σxᵗ·ln x / Σxᵗ − 1/t is the mean of ln x, and its scaleᵗ is the mean of xᵗ.
#[test]
fn a_large_sample_still_solves_the_likelihood_equations() {
    let losses: Vec<f64> = exponential_draws(3, 60_000).map(|draw| 1000.0 * pow(draw, 1.0 / 0.6)).collect();
    let report = fit(json!({ "losses": { "values": losses }, "families": only(&["weibull"]) }));
    let mean = |term: &dyn Fn(f64) -> f64| losses.iter().map(|loss| term(*loss)).sum::<f64>() / 60_000.0;
    let shape = report.get("weibull_shape");
    let power = mean(&|loss| pow(loss, shape));
    near(mean(&|loss| pow(loss, shape) * log(loss)) / power - 1.0 / shape, mean(&log), 1e-8);
    close(report.get("weibull_scale"), pow(power, 1.0 / shape), 1e-8);
}
