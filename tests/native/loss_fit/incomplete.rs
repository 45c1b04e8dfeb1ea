//! Deductibles and limits.

use super::*;

/// The profits under three deductibles and four limits in turn, less those that would not be seen.
fn insured(as_payments: bool) -> Value {
    let claim = |(index, loss): (usize, f64)| {
        let (deductible, limit) =
            ([0.0, 0.05, 0.2][index % 3], [Some(2.0), None, Some(5.0), Some(10.0)][index % 4]);
        let net = |amount: f64| if as_payments { amount - deductible } else { amount };
        (loss > deductible)
            .then(|| json!({ "loss": net(loss), "deductible": deductible, "limit": limit.map(net) }))
    };
    json!({ "claims": profits().into_iter().enumerate().filter_map(claim).collect::<Vec<_>>() })
}

#[test]
fn the_danish_totals_above_their_threshold() {
    let report = fit(json!({ "losses": totals(), "threshold": 1 }));
    let (shape, scale) = (1.635789, 0.524466);
    let expected = [
        ("pareto_shape", shape),
        ("pareto_scale", scale),
        ("pareto_log_likelihood", -3339.011),
        ("lognormal_mu", -4.62377),
        ("lognormal_sigma", 2.184357),
        ("lognormal_log_likelihood", -3342.620),
    ];
    check(&report, &expected, 1e-5);
    assert_eq!(number(&report, "tests", "Pareto", 4), INFINITE);
    // The excess of a Pareto over 1 is a Pareto with a scale that is larger by 1.
    let pareto = fit(json!({ "losses": totals(), "threshold": 1, "families": only(&["pareto"]) }));
    let expected = [
        ("mean", 1.0 + (scale + 1.0) / (shape - 1.0)),
        ("quantile", (scale + 1.0) * libm::pow(200.0, 1.0 / shape) - scale),
        ("share_above_threshold", libm::pow(scale / (scale + 1.0), shape)),
    ];
    check(&pareto, &expected, 1e-5);
    assert!(pareto.figures["statistic"].label.contains("W²") && pareto.offers[0].label.contains("ground up"));
}

#[test]
fn every_family_under_deductibles_and_limits() {
    let report = fit(json!({ "losses": insured(false) }));
    check(&report, &[("loss_count", 509.0), ("censored_count", 14.0)], 0.0);
    let parameters = [
        ("Lognormal: μ", -1.3024269, 0.0775553),
        ("Lognormal: σ", 1.4160075, 0.0526075),
        ("Pareto: shape α", 1.5471115, 0.1729113),
        ("Pareto: scale", 0.4719712, 0.0867687),
        ("Burr: shape α", 0.9958875, 0.2016555),
        ("Burr: power τ", 1.2352464, 0.1164946),
        ("Weibull: shape τ", 0.6436539, 0.0263550),
        ("Gamma: shape α", 0.5142841, 0.0380170),
        ("Gamma: scale", 1.3292891, 0.1096673),
        ("Exponential: mean", 0.7689935, 0.0345637),
        ("Two exponentials: large mean", 2.7890669, 0.4432597),
    ];
    for (row, estimate, standard_error) in parameters {
        close(number(&report, "parameters", row, 1), estimate, 1e-6);
        close(number(&report, "parameters", row, 2), standard_error, 1e-3);
    }
    check(&report, &[("gamma_log_likelihood", -313.584957), ("mean", 0.740901)], 1e-6);
    close(report.get("mean_standard_error"), 0.0643284, 1e-3);
    assert!(report.warnings().contains("above their limits"));
    assert!(report.cell("fits", "Observed", 6).number().is_some());

    let paid = fit(json!({ "losses": insured(true), "basis": "payments" }));
    check(&paid, &[("lognormal_mu", -1.3024269), ("gamma_shape", 0.5142841), ("censored_count", 14.0)], 1e-6);
}

/// Against quadrature over Kaplan and Meier's estimate.
#[test]
fn distances_stop_at_the_limit() {
    let base =
        json!({ "losses": insured(false), "limit": 10, "families": only(&["lognormal"]), "retention": 1 });
    let report = fit(base.clone());
    check_distances(&report, "Lognormal", [0.04495391, 0.07632865, 0.09955209, 0.8220822], 1e-6);
    close(number(&report, "at_retention", "Observed", 1), 0.15007762, 1e-7);
    assert!(report.cell("at_retention", "Observed", 3).reason().unwrap().contains("limits hide"));
    for (estimator, mu, sigma, least) in [
        ("cramer-von-mises", -1.294091, 1.362836, 0.0708557),
        ("anderson-darling", -1.288657, 1.385983, 0.716371),
    ] {
        let report = fit(with(base.clone(), json!({ "estimator": estimator })));
        check(&report, &[("lognormal_mu", mu), ("lognormal_sigma", sigma), ("statistic", least)], 1e-5);
    }
}

#[test]
fn losses_below_the_threshold_are_counted() {
    let report = fit(json!({ "losses": { "values": [1, 2, 4, 5, 6, 7, 13] }, "threshold": 3 }));
    check(&report, &[("left_out_count", 2.0), ("exponential_mean", 4.0)], 1e-12);
    assert!(report.warnings().contains("2 losses below the reporting threshold are left out."));
}

#[test]
fn deductibles_that_do_not_overlap_are_reported() {
    let claim = |loss: u32| json!({ "loss": loss, "deductible": if loss < 100 { 0 } else { 100 } });
    let claims = [1, 2, 3, 110, 120, 130, 150, 190, 300].map(claim);
    let report = fit(json!({ "losses": { "claims": claims } }));
    close(report.get("exponential_mean"), 406.0 / 9.0, 1e-12);
    assert!(report.warnings().contains("only the 6 from 100"));
    assert!(report.cell("fits", "Observed", 4).reason().is_some());
}

#[test]
fn a_hidden_limit_and_a_thin_start_are_pointed_out() {
    let capped: Vec<f64> = profits().into_iter().map(|loss| loss.min(2.0)).collect();
    let at_limit = capped.iter().filter(|loss| **loss == 2.0).count();
    let tie = format!("{at_limit} losses are exactly 2.");
    assert!(fit(json!({ "losses": { "values": capped } })).warnings().contains(&tie));
    let declared = fit(json!({ "losses": { "values": capped }, "limit": 2 }));
    assert!(declared.warnings().is_empty() && declared.get("censored_count") == at_limit as f64);

    let claims = [(1, 0), (20, 0), (12, 10), (15, 10), (30, 10), (70, 10)]
        .map(|(loss, deductible)| json!({ "loss": loss, "deductible": deductible }));
    assert!(fit(json!({ "losses": { "claims": claims } })).warnings().contains("rests on only 2"));
}
