//! Fourier transforms, with their plans kept between calls.

use std::cell::RefCell;

use realfft::RealFftPlanner;
use rustfft::algorithm::Radix4;
use rustfft::{Fft, FftDirection, FftPlanner, Length};

use super::complex::Complex;

thread_local! {
    static PLANNER: RefCell<RealFftPlanner<f64>> = RefCell::new(RealFftPlanner::new());
    static COMPLEX_PLANNER: RefCell<FftPlanner<f64>> = RefCell::new(FftPlanner::new());
    static BY_FOURS: RefCell<Option<Radix4<f64>>> = const { RefCell::new(None) };
}

/// The non-redundant half of the spectrum of an even number of real values.
pub fn forward(mut values: Vec<f64>) -> Vec<Complex> {
    let plan = PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(values.len()));
    let mut spectrum = plan.make_output_vec();
    plan.process(&mut values, &mut spectrum).expect("the plan made the buffers");
    spectrum
}

/// The inverse of [`forward`].
pub fn inverse(mut spectrum: Vec<Complex>) -> Vec<f64> {
    let last = spectrum.len() - 1;
    // Both ends are real in theory, and realfft rejects rounding noise there.
    spectrum[0].im = 0.0;
    spectrum[last].im = 0.0;
    let plan = PLANNER.with_borrow_mut(|planner| planner.plan_fft_inverse(2 * last));
    let mut values = plan.make_output_vec();
    plan.process(&mut spectrum, &mut values).expect("the plan made the buffers");
    let scale = 1.0 / values.len() as f64;
    values.iter_mut().for_each(|value| *value *= scale);
    values
}

/// Transforms each run of `length` complex values in place.
pub fn forward_each(values: &mut [Complex], length: usize) {
    transform_each(values, length, FftDirection::Forward);
}

/// In place, for a length that is a power of two. It spares an engine the download of every other algorithm.
pub fn forward_by_fours(values: &mut [Complex]) {
    BY_FOURS.with_borrow_mut(|kept| {
        kept.take_if(|plan| plan.len() != values.len());
        kept.get_or_insert_with(|| Radix4::new(values.len(), FftDirection::Forward)).process(values);
    });
}

/// The inverse of [`forward_each`].
pub fn inverse_each(spectra: &mut [Complex], length: usize) {
    transform_each(spectra, length, FftDirection::Inverse);
    let scale = 1.0 / length as f64;
    spectra.iter_mut().for_each(|value| *value *= scale);
}

fn transform_each(values: &mut [Complex], length: usize, direction: FftDirection) {
    COMPLEX_PLANNER.with_borrow_mut(|planner| planner.plan_fft(length, direction)).process(values);
}
