//! A slider that stops at round numbers.

use actuarium::internal::form::{Number, Slider, geometric, round_up, significant};
use actuarium::internal::format;
use leptos::prelude::*;

const MOST_STEPS: f64 = 250.0;

/// The values of a slider that has room for `anchor`, in rising order.
fn stops(slider: Slider, number: &Number, anchor: f64) -> Vec<f64> {
    let mut stops = match slider {
        Slider::Linear { from, to } => even(from.min(anchor), to.max(anchor), number),
        Slider::Adaptive => even(0.0, round_up(3.0 * anchor.abs()).min(number.maximum), number),
        Slider::Log { from, to } => {
            let from = if anchor > 0.0 { from.min(anchor) } else { from };
            let stops = geometric(from, to.max(anchor), 120).into_iter().map(|stop| significant(stop, 2));
            stops.map(|stop| if number.whole { stop.round() } else { stop }).collect()
        }
    };
    stops.retain(|stop| number.allows(*stop));
    stops.dedup();
    stops
}

fn even(from: f64, to: f64, number: &Number) -> Vec<f64> {
    let step = round_up((to - from) / MOST_STEPS).max(if number.whole { 1.0 } else { 1e-300 });
    let counts = (from / step - 1e-9).ceil() as i64..=(to / step + 1e-9).floor() as i64;
    counts.map(|count| significant(count as f64 * step, 12)).collect()
}

fn nearest(stops: &[f64], value: f64) -> usize {
    let distance = |index: &usize| (stops[*index] - value).abs();
    (0..stops.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
}

pub fn slider(
    title: String,
    number: Number,
    value: Memo<Option<f64>>,
    set: impl Fn(f64) + 'static,
) -> impl IntoView {
    let (slider, unit) = (number.slider?, number.unit);
    // The range follows a value that is set from elsewhere, and holds still under the thumb.
    let (slid, stretched) = (StoredValue::new(None::<f64>), Trigger::new());
    let anchor = Memo::new(move |earlier: Option<&f64>| {
        stretched.track();
        let sizeable = value.get().filter(|value| *value != 0.0 || slider != Slider::Adaptive);
        let from_elsewhere = sizeable.filter(|value| slid.get_value() != Some(*value));
        from_elsewhere.or(earlier.copied()).unwrap_or(1.0)
    });
    let stops = Memo::new(move |_| stops(slider, &number, anchor.get()));
    let last = move || stops.read().len().saturating_sub(1);
    let position = move || nearest(&stops.read(), value.get().unwrap_or(0.0));
    let slide = move |event| {
        let position = event_target_value(&event).parse::<usize>().ok();
        if let Some(stop) = position.and_then(|position| stops.read().get(position).copied()) {
            slid.set_value(Some(stop));
            set(stop);
        }
    };
    // Letting go at the far end makes room for more.
    let release = move |_| {
        if slider == Slider::Adaptive && position() == last() {
            slid.set_value(None);
            stretched.notify();
        }
    };
    // The position must be set after the maximum, which would otherwise cut it short.
    let control = NodeRef::<leptos::html::Input>::new();
    Effect::new(move |_| {
        let control = control.get()?;
        control.set_max(&last().to_string());
        control.set_value(&position().to_string());
        Some(())
    });
    Some(view! {
        <input
            type="range"
            node_ref=control
            aria-label=format!("{title}, slider")
            aria-valuetext=move || value.get().map(|value| format::number(value, unit))
            style=("--filled", move || format!("{}%", 100 * position() / last().max(1)))
            on:input=slide
            on:change=release
        />
    })
}
