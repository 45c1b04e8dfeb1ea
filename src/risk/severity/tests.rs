use serde_json::{Value, json};

use super::*;
use crate::math::assert_close;
use crate::math::quadrature::integrate;
use crate::scenario::editable::Editable;

fn input(value: Value) -> SeverityInput {
    serde_json::from_value(value).unwrap()
}

fn law(value: Value) -> Claims {
    input(value).law("").unwrap()
}

fn light_laws() -> Vec<Claims> {
    vec![
        law(json!({ "family": "lognormal", "mu": 0.3, "sigma": 0.8 })),
        law(json!({ "family": "gamma", "shape": 0.4, "scale": 3 })),
        law(json!({ "family": "weibull", "shape": 2.5, "scale": 2 })),
        law(json!({ "family": "pareto", "shape": 9, "scale": 6 })),
        law(json!({ "family": "burr", "shape": 3, "power": 3, "scale": 2 })),
        law(json!({ "family": "single-pareto", "shape": 9, "minimum": 1 })),
        law(json!({ "family": "inverse-gaussian", "mean": 2, "shape": 1.5 })),
        law(json!({ "family": "inverse-gaussian", "mean": 4, "shape": 60 })),
        law(json!({ "family": "exponential-mixture", "components": [
            { "weight": 0.7, "mean": 0.2 }, { "weight": 0.3, "mean": 2 }
        ] })),
    ]
}

#[test]
fn every_integral_matches_plain_quadrature_of_the_survival_function() {
    for law in light_laws() {
        for (from, to) in [(0.0, 0.5), (1.0, 4.0), (5.0, 5.001), (0.0, 1e5), (3.0, 1e5)] {
            for power in 0..4 {
                let edges = [0.0, 1e-9, 1e-6, 1e-4, 1e-3, 0.01, 0.1, 1.0].map(|t| t * (to - from));
                let expected = integrate(&|y| powi(y, power) * law.survival(from + y), &edges);
                let end = if to == 1e5 { f64::INFINITY } else { to };
                assert_close(law.integral(Weight::power(power), from, end), expected, 1e-9);
            }
        }
    }
}

#[test]
fn grid_cells_add_up_to_the_limited_mean() {
    let narrow = law(json!({ "family": "lognormal", "mu": 2, "sigma": 0.01 }));
    for law in light_laws().into_iter().chain([narrow]) {
        for span in [0.01, 0.7, 30.0] {
            let area: f64 = grid_cells(&*law, span, 1000).iter().map(|cell| cell.area).sum();
            assert_close(area, law.integral(Weight::power(0), 0.0, 1000.0 * span), 1e-9);
        }
    }
}

#[test]
fn shape_one_is_the_exponential_even_when_tilted_and_far_out() {
    let exponential = law(json!({ "family": "exponential", "mean": 2 }));
    for family in ["gamma", "weibull"] {
        let general = law(json!({ "family": family, "shape": 1, "scale": 2 }));
        for from in [0.0, 3.0, 900.0] {
            for (power, tilt) in [(0, 0.0), (3, 0.0), (0, 0.49), (1, 0.2), (1, 1e-9)] {
                let integral = |law: &Claims| law.integral(Weight { power, tilt }, from, f64::INFINITY);
                assert_close(integral(&general), integral(&exponential), 1e-10);
            }
        }
    }
}

#[test]
fn pareto_stop_loss_has_its_elementary_form() {
    let pareto = law(json!({ "family": "pareto", "shape": 1.7, "scale": 5 }));
    for x in [0.0, 2.0, 1e3, 1e14] {
        let expected = (5.0 + x) * crate::math::pow(5.0 / (5.0 + x), 1.7) / 0.7;
        assert_close(pareto.stop_loss(x), expected, 1e-12);
    }
}

#[test]
fn an_infinite_mean_leaves_a_finite_limited_mean() {
    let burr = law(json!({ "family": "burr", "shape": 0.5, "power": 1.5, "scale": 100 }));
    let pareto = law(json!({ "family": "pareto", "shape": 1, "scale": 100 }));
    for (law, limited_mean, tolerance) in [(burr, 368.589, 2e-6), (pareto, 239.7895, 2e-7)] {
        assert_eq!(law.mean(), f64::INFINITY);
        assert_close(law.integral(Weight::power(0), 0.0, 1000.0), limited_mean, tolerance);
    }
}

#[test]
fn gamma_quantiles_hold_at_both_extremes() {
    let gamma = |shape| law(json!({ "family": "gamma", "shape": shape, "scale": 1 }));
    assert_close(gamma(0.4).upper_quantile(0.99), 7.415394e-6, 1e-7);
    assert_close(gamma(400.0).upper_quantile(0.005), 453.39309, 2e-8);
}

#[test]
fn the_danish_sample_loads_whole() {
    let danish = law(json!({ "family": "empirical", "losses": { "sample": "danish-fire" } }));
    assert_close(danish.mean() * 2167.0, 7335.486, 1e-7);
    assert_close(danish.upper_quantile(0.0), 263.2504, 2e-7);
}

#[test]
fn mean_and_variation_set_the_parameters() {
    let start = input(json!({ "family": "lognormal", "mu": 3, "sigma": 1 }));
    let set = start.with_handle("mean", 1000.0).unwrap().with_handle("variation", 2.0).unwrap();
    let SeverityInput::Lognormal { mu, sigma } = set else { panic!("the family changed") };
    assert_close(sigma * sigma, ln(5.0), 1e-9);
    assert_close(mu, ln(1000.0) - ln(5.0) / 2.0, 1e-9);

    // A Weibull with variation 1 is the exponential.
    let weibull = input(json!({ "family": "weibull", "shape": 3, "scale": 1 }));
    let like = weibull.resembling(&SeverityInput::Exponential { mean: 40.0 });
    assert_eq!(json!(like), json!({ "family": "weibull", "shape": 1.0, "scale": 40.0 }));
}

#[test]
fn a_quantile_is_exceeded_with_its_probability() {
    for law in light_laws() {
        for tail in [0.999, 0.5, 1e-3, 1e-40] {
            assert_close(law.survival(law.upper_quantile(tail)), tail, 1e-11);
        }
    }
}

/// The survival probabilities are mpmath's, at sixty digits.
#[test]
fn the_inverse_gaussian_holds_far_out_and_when_tilted() {
    let law = law(json!({ "family": "inverse-gaussian", "mean": 2, "shape": 1.5 }));
    for (x, expected) in [
        (0.1, 0.999776195773462),
        (2.0, 0.313417162860992),
        (30.0, 9.5839270990498e-5),
        (900.0, 1.04456812226184e-77),
    ] {
        assert_close(law.survival(x), expected, 1e-12);
    }
    assert_close(law.variance(), 8.0 / 1.5, 1e-14);
    for weight in [0, 1].map(|power| Weight { power, tilt: 0.18 }) {
        assert_close(law.integral(weight, 0.0, f64::INFINITY), law.integral(weight, 0.0, 1e6), 1e-10);
    }
    let narrow = input(json!({ "family": "inverse-gaussian", "mean": 1, "shape": 1e5 }));
    assert_eq!(narrow.law("").err().unwrap().path.as_deref(), Some("shape"));
}

#[test]
fn every_family_with_a_shape_takes_a_mean_and_a_variation() {
    let like = SeverityInput::Gamma { shape: 0.25, scale: 400.0 };
    for family in [
        SeverityInput::SinglePareto { shape: 3.0, minimum: 1.0 },
        SeverityInput::InverseGaussian { mean: 1.0, shape: 1.0 },
    ] {
        let (mean, variation) = family.resembling(&like).mean_and_variation().unwrap();
        assert_close(mean, 100.0, 1e-4);
        assert_close(variation, 2.0, 1e-3);
    }
}
