//! Derivatives of a price that is itself computed.

use crate::report::Estimate;

/// The first and the second, from central differences at one `step` and at two. `moved` takes the change.
pub fn derivatives(moved: &dyn Fn(f64) -> Estimate, step: f64) -> [Estimate; 2] {
    let found = [-2.0, -1.0, 0.0, 1.0, 2.0].map(|steps| moved(steps * step));
    let noise = found.iter().map(|price| price.error() + 1e-15 * price.value.abs()).fold(0.0, f64::max);
    let [lowest, low, middle, high, highest] = found.map(|price| price.value);
    let extrapolated = |fine: f64, coarse: f64, noise: f64| {
        Estimate::numerical(fine + (fine - coarse) / 3.0, (fine - coarse).abs() / 3.0 + noise)
    };
    let square = step * step;
    [
        extrapolated((high - low) / (2.0 * step), (highest - lowest) / (4.0 * step), 1.5 * noise / step),
        extrapolated(
            (high - 2.0 * middle + low) / square,
            (highest - 2.0 * middle + lowest) / (4.0 * square),
            5.5 * noise / square,
        ),
    ]
}
