//! What lies over a chart: the cursor, its read-out, and the range being selected.

use actuarium::internal::chart::{Look, Readout, ReadoutRow};
use leptos::prelude::*;

use super::controls::swatch;
use super::state::ChartState;

fn px(pixels: f64) -> String {
    format!("{pixels:.1}px")
}

pub fn overlay(state: ChartState) -> impl IntoView {
    let selection = move || {
        let (from, to) = state.selection.get()?;
        Some(band(state, "selection", from.min(to), (to - from).abs()))
    };
    view! {
        {selection}
        <div aria-live="polite">{move || state.readout().map(|readout| cursor(state, readout))}</div>
    }
}

/// A strip as tall as the plot.
fn band(state: ChartState, class: &'static str, left: f64, width: f64) -> impl IntoView {
    let y = state.drawing.read().as_ref()?.y;
    let (top, height) = (y.start.min(y.end), (y.start - y.end).abs());
    let [left, width, top, height] = [left, width, top, height].map(px);
    Some(
        view! { <div class=class style:left=left style:width=width style:top=top style:height=height></div> },
    )
}

fn cursor(state: ChartState, Readout { x, y, rows }: Readout) -> impl IntoView {
    let view = state.view.get();
    let dot = |top: f64, color: Option<String>| {
        x.map(|x| view! { <div class="dot" style:left=px(x) style:top=px(top) style:background=color></div> })
    };
    let color = |index: usize| view.theme.series_css(Look::of(&state.chart.read(), index).hue);
    let series_dots = rows.iter().filter_map(|row| dot(row.height?, Some(color(row.series?))));
    let dots = series_dots.chain(y.and_then(|y| dot(y, None))).collect_view();
    let line = move |row: ReadoutRow| {
        let swatch = row.series.map(|index| swatch(state, index));
        view! { <div><span>{swatch} {row.label}</span> <strong>{row.value}</strong></div> }
    };
    // The read-out keeps to the side that the cursor is not on. For a bar it sits on the bar.
    let is_on_left = x.is_some_and(|x| x > view.width / 2.0);
    view! {
        {x.filter(|_| y.is_none()).map(|x| band(state, "crosshair", x, 1.0))}
        {dots}
        <div class="readout" class:on-left=is_on_left style:top=y.filter(|_| x.is_none()).map(|y| px(y - 4.0))>
            {rows.into_iter().map(line).collect_view()}
        </div>
    }
}
