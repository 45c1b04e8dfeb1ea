//! Expected values are exact ones from Fourier and Laplace inversion of Burnecki and Weron's models,
//! textbook formulas, or fits made separately by Newton's method.

use std::f64::consts::{LN_2, TAU};

use actuarium::internal::chart::{Detail, View, draw};
use actuarium::report::{Accuracy, Cell, Quantity, Series, Style};
use actuarium::{Options, Report, Scenario};
use libm::{exp, log, pow};
use serde_json::{Value, json};

use crate::support::{INFINITE, Reading, close, column, figures, near, refusal, run, with};

const MODEL: &str = "risk-process";
const RUIN: &str = "simulated_ruin_probability";
const ALGORITHMS: [&str; 3] = ["inversion", "thinning", "order-statistics"];

fn preset(title: &str) -> Value {
    let presets = actuarium::presets(MODEL).unwrap();
    presets.into_iter().find(|preset| preset.title == title).unwrap().scenario.inputs
}

/// Exponential claims of mean 1 over two years, with a capital of 5 and a loading of 20%.
fn small(arrivals: Value, changes: Value) -> Value {
    let base = json!({
        "capital": 5, "loading": 0.2, "horizon": 2, "arrivals": arrivals, "history": null,
        "severity": { "family": "exponential", "mean": 1 }, "paths": 20_000,
    });
    with(base, changes)
}

fn steady(rate: f64) -> Value {
    json!({ "intensity": { "form": "constant", "rate": rate } })
}

/// Within four standard errors, of which chance allows a miss once in 16,000 times.
#[track_caller]
fn approaches(found: &Quantity, truth: f64, rounding: f64) {
    let Accuracy::Sampling { standard_error, .. } = found.accuracy else { panic!("{found:?}") };
    near(found.value.number().unwrap(), truth, 4.0 * standard_error + rounding);
}

#[track_caller]
fn simulates(report: &Report, figure: &str, truth: f64) {
    approaches(&report.figures[figure].quantity, truth, 0.0);
}

fn series<'a>(report: &'a Report, chart: &str, label: &str) -> &'a Series {
    let chart = report.charts.iter().find(|found| found.name == chart).unwrap();
    chart.series().iter().find(|series| series.label == label).unwrap()
}

fn last_height(series: &Series) -> f64 {
    series.points.last().unwrap().1.unwrap()
}

struct Published {
    title: &'static str,
    count: f64,
    mean: f64,
    deviation: f64,
    /// At 1%, 5%, 50% and 95%, and half a unit of their last digit.
    quantiles: ([f64; 4], f64),
    /// With the preset's capital and a twentieth of it, each with half a unit of its last digit.
    ruin: [(f64, f64); 2],
}

const PUBLISHED: [Published; 4] = [
    Published {
        title: "Danish fires",
        count: 611.655,
        mean: 657.071,
        deviation: 55.244,
        quantiles: ([504.7, 561.3, 661.5, 738.6], 0.05),
        ruin: [(4.521e-5, 5e-9), (0.07703, 5e-6)],
    },
    Published {
        title: "Danish, Burr",
        count: 611.655,
        mean: 1101.52,
        deviation: INFINITE,
        quantiles: ([-3431.0, 449.0, 1713.0, 1955.0], 0.5),
        ruin: [(0.07057, 5e-6), (0.21494, 5e-6)],
    },
    Published {
        title: "US catastrophes",
        count: 353.2,
        mean: 131.248,
        deviation: 6.1246,
        quantiles: ([115.5, 120.7, 131.6, 140.8], 0.05),
        ruin: [(2.92e-8, 5e-11), (0.009849, 5e-7)],
    },
    Published {
        title: "US, Burr",
        count: 353.2,
        mean: 378.46,
        deviation: INFINITE,
        quantiles: ([-515.0, 529.0, 817.0, 860.0], 0.5),
        ruin: [(0.04020, 5e-6), (0.09531, 5e-6)],
    },
];

#[test]
fn the_final_surplus_of_each_published_model_has_its_exact_law() {
    for case in PUBLISHED {
        let inputs = with(preset(case.title), json!({ "after_ruin": "continue" }));
        let report = run(MODEL, inputs, &["quantiles_by_year"]);
        close(report.get("expected_claim_count"), case.count, 1e-12);
        close(report.get("unstopped_mean"), case.mean, 1.4e-5);
        close(report.get("unstopped_deviation"), case.deviation, 1e-5);
        report.covers("ruin_probability", case.ruin[0].0, case.ruin[0].1);
        let last_year = report.table("quantiles_by_year").unwrap().rows.last().unwrap();
        for (place, truth) in [3, 4, 6, 8].into_iter().zip(case.quantiles.0) {
            let Cell::Quantity(found) = &last_year[place] else { panic!("{place}") };
            approaches(found, truth, case.quantiles.1);
        }
        if case.deviation.is_finite() {
            simulates(&report, "mean_final_surplus", case.mean);
            simulates(&report, "final_surplus_deviation", case.deviation);
            assert_eq!(report.warnings(), "");
        } else {
            assert!(report.reason("mean_final_surplus").contains("no finite variance"));
            assert!(report.reason("mean_ruin_deficit").contains("no finite variance"));
            assert!(report.warnings().contains("of the mean claim"));
        }
    }
}

#[test]
fn each_published_model_is_ruined_as_often_as_it_should_be() {
    for case in PUBLISHED {
        let inputs = preset(case.title);
        let capital = inputs["capital"].as_f64().unwrap() / 20.0;
        let report = figures(MODEL, with(inputs, json!({ "capital": capital })));
        report.covers("ruin_probability", case.ruin[1].0, case.ruin[1].1);
        simulates(&report, RUIN, case.ruin[1].0);
    }
}

#[test]
fn every_algorithm_gives_the_same_ruin_under_any_intensity_with_the_same_integral() {
    let intensities = [
        json!({ "form": "constant", "rate": 10 }),
        json!({ "form": "linear", "rate": 0, "slope": 10 }),
        json!({ "form": "linear", "rate": 20, "slope": -10 }),
        json!({ "form": "seasonal", "rate": 10, "amplitude": 10, "peak": 0.3 }),
    ];
    for (intensity, algorithm) in intensities.iter().flat_map(|form| ALGORITHMS.map(|name| (form, name))) {
        let inputs = small(json!({ "intensity": intensity }), json!({ "algorithm": algorithm }));
        let report = figures(MODEL, inputs);
        near(report.get("ruin_probability"), 0.232987, 5e-7);
        simulates(&report, RUIN, 0.232987);
        simulates(&report, "mean_claim_count", 20.0);
        simulates(&report, "claim_count_deviation", 20.0_f64.sqrt());
        // An exponential claim overshoots by its own mean.
        simulates(&report, "mean_ruin_deficit", 1.0);
        simulates(&report, "median_ruin_deficit", LN_2);
    }
}

/// With no capital and next to no premium, ruin comes with the first claim.
#[test]
fn ruin_falls_at_the_instant_of_the_claim() {
    let changes = json!({ "capital": 0, "premium_per_claim": 1e-12, "horizon": 10 });
    let inputs = small(json!({ "intensity": { "form": "linear", "rate": 0, "slope": 1 } }), changes);
    let report = run(MODEL, inputs, &["time_of_ruin", "quantiles_by_year"]);
    // Rayleigh's law.
    simulates(&report, "mean_ruin_time", (TAU / 4.0).sqrt());
    near(column(report.table("quantiles_by_year").unwrap(), 1)[0], 1.0 - exp(-0.5), 0.01);
    let bins = &series(&report, "time_of_ruin", "Ruined, in steps of 0.5 years").points;
    near(bins[2].1.unwrap(), exp(-0.5) - exp(-1.125), 0.01);
    assert!(report.reason("mean_final_surplus").contains("survive"));
}

#[test]
fn a_count_past_the_underflow_of_a_product_of_uniforms_keeps_its_mean() {
    let inputs = small(steady(1000.0), json!({ "algorithm": "order-statistics", "paths": 1000 }));
    simulates(&figures(MODEL, inputs), "mean_claim_count", 2000.0);
}

#[test]
fn a_gamma_mixture_has_negative_binomial_counts_and_a_premium_that_can_hide_them() {
    let mixed = |basis| {
        let process = json!({ "process": "mixed-poisson", "shape": 2, "premium_basis": basis });
        figures(MODEL, small(with(steady(10.0), process), json!({ "after_ruin": "continue" })))
    };
    let (drawn, expected) = (mixed("drawn"), mixed("expected"));
    simulates(&drawn, RUIN, 0.203866);
    simulates(&drawn, "claim_count_deviation", (20.0 + 400.0 / 2.0_f64).sqrt());
    // Var R = m₂Λ + (premium − μ)²·Λ²/k if the premium follows, and m₂Λ + μ²·Λ²/k if not.
    simulates(&drawn, "final_surplus_deviation", (40.0 + 0.04 * 200.0_f64).sqrt());
    simulates(&expected, "final_surplus_deviation", 240.0_f64.sqrt());
    assert!(drawn.warnings().contains("hides the risk") && expected.warnings().is_empty());
}

#[test]
fn cox_counts_have_the_variance_of_their_integrated_intensity() {
    // The years have 5, 11 and, for half of the third, 7.75 expected claims.
    let trend = json!({ "form": "linear", "rate": 2, "slope": 6 });
    let yearly = json!({ "process": "yearly-factors", "intensity": trend, "shape": 0.8 });
    let yearly_variance = (25.0 + 121.0 + 7.75 * 7.75) / 0.8;
    // The factor has variance κ/ρ and correlation e^(−κt), for decay κ and ρ shots a year.
    let shots = with(steady(9.5), json!({ "process": "shot-noise", "shot_rate": 1.5, "half_life": 0.25 }));
    let decay = LN_2 / 0.25;
    let shot_variance = 9.5 * 9.5 * 2.0 * (2.5 * decay - 1.0 + exp(-2.5 * decay)) / (1.5 * decay);
    for (arrivals, variance) in [(yearly, yearly_variance), (shots, shot_variance)] {
        for algorithm in ALGORITHMS {
            let changes = json!({ "horizon": 2.5, "algorithm": algorithm, "after_ruin": "continue" });
            let arrivals = with(arrivals.clone(), json!({ "premium_basis": "drawn" }));
            let report = figures(MODEL, small(arrivals, changes));
            simulates(&report, "mean_claim_count", 23.75);
            simulates(&report, "claim_count_deviation", (23.75 + variance).sqrt());
            simulates(&report, "final_surplus_deviation", (2.0 * 23.75 + 0.04 * variance).sqrt());
        }
    }
}

#[test]
fn rare_brief_shots_are_drawn_by_inversion_where_thinning_would_be_too_slow() {
    let shots =
        with(steady(1000.0), json!({ "process": "shot-noise", "shot_rate": 0.1, "half_life": 0.002 }));
    let inputs = small(shots, json!({ "horizon": 1, "paths": 100 }));
    assert_eq!(
        refusal(MODEL, with(inputs.clone(), json!({ "algorithm": "thinning" }))).path.unwrap(),
        "paths"
    );
    assert!(figures(MODEL, inputs).get("mean_claim_count") > 0.0);
}

#[test]
fn renewal_arrivals_reach_sparre_andersens_probability() {
    // Waits of mean 1 over 2,000 years, on a clock that is twenty times as fast.
    let waits = json!({ "family": "gamma", "shape": 2, "scale": 0.025 });
    let changes = json!({ "capital": 10, "horizon": 100, "paths": 20_000 });
    let report = figures(MODEL, small(json!({ "process": "renewal", "waits": waits }), changes));
    simulates(&report, RUIN, 0.0886274);
    assert!(report.reason("ruin_probability").contains("Poisson"));
}

#[test]
fn a_renewal_count_is_not_the_horizon_over_the_mean_wait() {
    let waits = json!({ "family": "gamma", "shape": 2, "scale": 0.5 });
    let report = figures(MODEL, small(json!({ "process": "renewal", "waits": waits }), json!({})));
    // The renewal function is t − (1 − e^(−4t))/4.
    simulates(&report, "mean_claim_count", 2.0 - (1.0 - exp(-8.0)) / 4.0);
    assert!(report.reason("expected_claim_count").contains("renewal"));

    let preset = figures(MODEL, with(preset("US, renewal"), json!({ "paths": 100 })));
    near(preset.get("expected_premiums") / (1.5 * preset.get("mean_claim") * 10.0), 33.1286, 5e-5);
}

#[test]
fn reinsurance_meets_the_same_claims_as_the_gross_account() {
    // Half of everything on half the capital is the same business at half the scale.
    let half = json!({ "kind": "quota-share", "retained_share": 0.5, "loading": 0.2 });
    let report = figures(MODEL, small(steady(10.0), json!({ "capital": 2.5, "reinsurance": half })));
    near(report.get("ruin_probability"), 0.232987, 5e-7);
    let whole = figures(MODEL, small(steady(10.0), json!({ "capital": 2.5 })));
    simulates(&report, RUIN, 0.232987);
    simulates(&report, "simulated_gross_ruin_probability", whole.get("ruin_probability"));
    assert_eq!(report.get("ruined_only_net"), 0.0);

    let layer = json!({ "kind": "excess-of-loss", "retention": 1.5, "loading": 0.5 });
    let report =
        figures(MODEL, small(steady(10.0), json!({ "reinsurance": layer, "after_ruin": "continue" })));
    simulates(&report, RUIN, report.get("ruin_probability"));
    // The reinsurer expects e^(−1.5) of each claim, and takes its loading on that.
    let mean = 5.0 + 20.0 * (0.2 - 0.5 * exp(-1.5));
    close(report.get("unstopped_mean"), mean, 1e-9);
    simulates(&report, "mean_final_surplus", mean);
    near(report.get("gross_ruin_probability"), 0.232987, 5e-7);
}

#[test]
fn interest_gives_segerdahls_probability() {
    // Γ(a, b + u) / (Γ(a, b) + bᵃe⁻ᵇ/a), with a = λ/δ and b = c/δ.
    let changes = json!({ "capital": 3, "loading": 0.1, "interest_rate": 0.1, "horizon": 100 });
    simulates(&figures(MODEL, small(steady(2.0), changes)), RUIN, 0.352539);
}

#[test]
fn dividends_until_ruin_have_their_known_mean() {
    let changes = json!({ "capital": 2, "dividend_barrier": 3, "horizon": 40 });
    let report = figures(MODEL, small(steady(10.0), changes));
    // φ(u)/φ′(b), where φ is the probability of survival with no barrier.
    let adjustment = 0.2 / 1.2;
    simulates(
        &report,
        "mean_dividends",
        (1.2 - exp(-2.0 * adjustment)) / (adjustment * exp(-3.0 * adjustment)),
    );
    assert_eq!(report.get(RUIN), 1.0);
}

#[test]
fn dividends_and_the_final_surplus_share_out_the_present_value() {
    let terms = json!({ "interest_rate": 0.15, "after_ruin": "continue" });
    let free = figures(MODEL, small(steady(10.0), terms.clone()));
    let capped = figures(MODEL, small(steady(10.0), with(terms, json!({ "dividend_barrier": 4 }))));
    let (growth, force) = (1.15 * 1.15, log(1.15));
    let mean = 5.0 * growth + 2.0 * (growth - 1.0) / force;
    let deviation = (20.0 * (pow(growth, 2.0) - 1.0) / (2.0 * force)).sqrt();
    close(free.get("unstopped_mean"), mean, 1e-12);
    close(free.get("unstopped_deviation"), deviation, 1e-12);
    simulates(&free, "mean_final_surplus", mean);
    simulates(&free, "final_surplus_deviation", deviation);
    let shared_out = capped.get("mean_final_surplus") + growth * capped.get("mean_dividends");
    close(shared_out, free.get("mean_final_surplus"), 1e-10);
    assert!(capped.warnings().contains("paid out at the start"));
}

#[test]
fn the_digits_do_not_depend_on_the_workers() {
    let scenario = Scenario::new(MODEL).with_inputs(preset("Clusters (synthetic)"));
    let [alone, shared] = [1, 3].map(|workers| {
        let mut options = Options::default();
        options.workers = Some(workers);
        actuarium::run(&scenario, &options).unwrap()
    });
    assert_eq!(alone, shared);
}

#[test]
fn a_mean_that_rests_on_unseen_claims_is_refused() {
    let burr = with(preset("Danish, Burr"), json!({ "paths": 1000 }));
    assert!(figures(MODEL, burr.clone()).number("mean_final_surplus").is_some());
    let rich = figures(MODEL, with(burr, json!({ "capital": 1e12 })));
    assert!(rich.reason("mean_final_surplus").contains("too rare"));
    let far = figures(MODEL, small(steady(10.0), json!({ "dividend_barrier": 1000, "paths": 1000 })));
    assert!(far.reason("mean_dividends").contains("barrier"));
    assert!(figures(MODEL, json!({ "paths": 100 })).reason("final_surplus_quantile").contains("too few"));
}

#[test]
fn an_infinite_mean_claim_asks_for_the_premium() {
    let wild = small(steady(10.0), json!({ "severity": { "family": "pareto", "shape": 0.9, "scale": 1 } }));
    assert_eq!(refusal(MODEL, wild.clone()).path.unwrap(), "premium_per_claim");
    let priced = figures(MODEL, with(wild, json!({ "premium_per_claim": 8 })));
    simulates(&priced, RUIN, priced.get("ruin_probability"));
    assert!(priced.reason("unstopped_mean").contains("infinite"));
}

#[test]
fn contradictory_inputs_name_the_field() {
    let intensity = |form: Value| json!({ "arrivals": { "intensity": form } });
    let losses = |dates: [&str; 2]| json!({ "history": { "losses": { "values": dates.map(|date| json!({ "date": date, "loss": 1 })) } } });
    let wild = json!({ "process": "mixed-poisson", "shape": 0.05 });
    let cases = [
        (intensity(json!({ "slope": -1.3 })), "arrivals.intensity.slope"),
        (intensity(json!({ "form": "seasonal", "rate": 9.9 })), "arrivals.intensity.amplitude"),
        (intensity(json!({ "rate": 0, "slope": 0 })), "arrivals.intensity"),
        (with(intensity(json!({ "form": "fitted" })), json!({ "history": null })), "arrivals.intensity"),
        (intensity(json!({ "rate": 1e6 })), "arrivals"),
        (json!({ "arrivals": with(steady(1e4), wild) }), "arrivals"),
        (
            json!({ "arrivals": { "process": "renewal", "waits": { "family": "pareto", "shape": 1 } } }),
            "arrivals.waits",
        ),
        (
            json!({ "reinsurance": { "kind": "quota-share", "retained_share": 0.1, "loading": 1 } }),
            "reinsurance",
        ),
        (losses(["2020-01-05", "03/04/2020"]), "history.losses.values.1.date"),
        (losses(["1020-01-05", "2020-04-03"]), "history.losses"),
        (json!({ "history": { "first_day": "1991-01-01" } }), "history.first_day"),
    ];
    for (inputs, path) in cases {
        assert_eq!(refusal(MODEL, inputs.clone()).path.unwrap(), path, "{inputs}");
    }
    // The trough lies past the horizon.
    let short = with(intensity(json!({ "form": "seasonal", "rate": 9.9 })), json!({ "horizon": 0.25 }));
    close(figures(MODEL, short).get("expected_claim_count"), 9.9 / 4.0 + 10.0 / TAU, 1e-12);
}

#[test]
fn the_danish_dates_give_their_known_fits() {
    let report = run(MODEL, json!({ "paths": 100 }), &["fitted_intensities", "fitted_waits", "periodogram"]);
    assert_eq!(report.get("observed_rate"), 56.0);
    near(report.get("observed_dispersion"), 4.5947, 5e-5);
    let fits: [(usize, &[f64]); 4] = [
        (1, &[15.5778, 7.34949]),
        (2, &[56.0, 8.003730, 0.664924, 1866.961]),
        (4, &[14.6250, 7.36225]),
        (5, &[48.82549, 167.8771, 0.731694]),
    ];
    let rows = &report.table("fitted_intensities").unwrap().rows;
    for (row, expected) in fits {
        rows[row][2..]
            .iter()
            .zip(expected)
            .for_each(|(cell, value)| close(cell.number().unwrap(), *value, 4e-6));
    }
    assert!(rows[5][5].reason().unwrap().contains("above zero"));

    let waits = column(report.table("fitted_waits").unwrap(), 3);
    waits
        .into_iter()
        .zip([1860.7412054, 1905.6534452, 1861.9312815])
        .for_each(|(found, truth)| near(found, truth, 1e-6));
    assert_eq!(*report.cell("fitted_waits", "Gamma", 1), "shape 0.926691, scale 0.0192651".into());

    // Parseval: the ordinates, mirrored, add up to the sum of squares of the 44 counts about their mean of 14.
    let power = series(&report, "periodogram", "Quarterly counts");
    let total: f64 = power.points.iter().flat_map(|(_, power)| *power).sum();
    close(2.0 * total - last_height(power), 43.0 * 14.0 * 4.5947, 2e-5);
}

#[test]
fn a_fitted_intensity_drives_the_paths() {
    let arrivals = json!({ "intensity": { "form": "fitted", "criterion": "least-squares" } });
    let report = figures(MODEL, json!({ "arrivals": arrivals, "paths": 100 }));
    near(report.get("expected_claim_count"), 14.6250 * 11.0 + 7.36225 * 60.5, 1e-3);
}

#[test]
fn own_losses_may_be_unsorted_tied_and_partly_outside_their_period() {
    let dates =
        ["2021-02-10", "2020-02-10", "2020-02-10", "2021-01-20", "2022-02-01", "2022-03-01", "2019-05-05"];
    let rows = dates.map(|date| json!({ "date": date, "loss": 2 }));
    let history = json!({ "losses": { "values": rows }, "first_day": "2020-01-01" });
    let inputs = small(steady(2.0), json!({ "history": history, "capital": 10, "horizon": 5, "paths": 100 }));
    let report = run(MODEL, inputs, &["periodogram", "surplus", "fitted_waits"]);
    assert_eq!(report.get("observed_rate"), 2.0);
    assert!(report.warnings().contains("left out: 1 in all"));
    assert!(report.cell("fitted_waits", "Lognormal", 3).number().unwrap().is_finite());
    // Two losses in every first quarter: 6²/12 at one cycle a year, and nothing just below it.
    let power = &series(&report, "periodogram", "Quarterly counts").points;
    assert_eq!(power[2].0, 1.0);
    near(power[2].1.unwrap(), 3.0, 1e-12);
    near(power[1].1.unwrap(), 0.0, 1e-12);
    // The path ends with the records.
    let path = series(&report, "surplus", "Dated losses");
    assert_eq!(path.points.last().unwrap().0, 3.0);
    near(last_height(path), 10.0 + 1.2 * 6.0 - 12.0, 1e-12);
}

#[test]
fn records_that_stop_early_are_noticed() {
    let rows: Vec<Value> =
        (1..=28).map(|day| json!({ "date": format!("2020-01-{day}"), "loss": 1 })).collect();
    let history = json!({ "losses": { "values": rows } });
    let guessed = figures(MODEL, json!({ "history": history, "paths": 100 }));
    assert!(guessed.warnings().contains("none near one end"));
    let told = figures(
        MODEL,
        json!({ "history": with(history, json!({ "last_day": "2020-01-31" })), "paths": 100 }),
    );
    assert_eq!(told.warnings(), "");
    close(told.get("observed_rate"), 28.0 * 12.0, 1e-9);
}

#[test]
fn drawn_paths_jump_upright_and_stay_small() {
    let report = run(MODEL, json!({ "paths": 100 }), &["surplus"]);
    // The losses of profits add up to 524.708.
    near(last_height(series(&report, "surplus", "Dated losses")), 400.0 + 3.0 * 257.071 - 524.708, 2e-3);

    let busy = small(steady(20_000.0), json!({ "capital": 50, "loading": -0.01, "paths": 100 }));
    let report = run(MODEL, busy, &["surplus"]);
    for label in ["Path 1", "Path 2", "Path 3"] {
        let path = series(&report, "surplus", label);
        assert!(path.style == Style::Trace && path.points.len() < 600);
        assert!(path.points.windows(2).all(|pair| pair[0].0 < pair[1].0));
        let ruin = path.points.iter().position(|(_, surplus)| *surplus == Some(0.0)).unwrap();
        assert_eq!(path.points[ruin - 1].0.next_up(), path.points[ruin].0);
        assert!(path.points[ruin..].iter().all(|(_, surplus)| *surplus == Some(0.0)));
    }
}

#[test]
fn the_cursor_stops_only_where_the_fan_can_be_read() {
    let chart = run(MODEL, json!({ "paths": 100 }), &["surplus"]).charts.remove(0);
    let view = View::new(800.0, 300.0, Detail::Page);
    let drawing = draw(&chart, &view);
    for pixel in (100..700).step_by(7) {
        let readout = drawing.readout(&chart, &view, drawing.cursor_at(f64::from(pixel), 100.0)).unwrap();
        assert!(readout.rows.iter().any(|row| row.label == "25% to 75%"), "{pixel}");
    }
}
