//! A chart's buttons and legend.

use actuarium::internal::chart::{self, Look, Stroke, offers_log};
use leptos::prelude::*;

use super::state::ChartState;

pub fn tools(state: ChartState, shows_numbers: RwSignal<bool>) -> impl IntoView {
    let offers = Memo::new(move |_| offers_log(&state.chart.read()));
    let opens_log = Memo::new(move |_| (state.chart.read().x.log, state.chart.read().y.log));
    let log_switch = move |label: &'static str, flip: RwSignal<bool>, axis: fn((bool, bool)) -> bool| {
        view! {
            <button
                hidden=move || !axis(offers.get()) && !flip.get()
                aria-pressed=move || (axis(opens_log.get()) != flip.get()).to_string()
                on:click=move |_| flip.set(!flip.get())
            >
                {label}
            </button>
        }
    };
    let switch_numbers = move |_| shows_numbers.set(!shows_numbers.get());
    let is_whole = move || state.zooms.read().is_empty();
    let show_all = move |_| {
        state.show_all();
        state.focus();
    };
    view! {
        <div class="tools">
            <button class="primary" hidden=is_whole on:click=show_all>"Show all"</button>
            {log_switch("Log x", state.flip_x, |(x, _)| x)}
            {log_switch("Log y", state.flip_y, |(_, y)| y)}
            <Show when=move || state.can_zoom()>
                <button aria-label="Zoom in" title="Zoom in, or drag" on:click=move |_| state.zoom_in()>"+"</button>
                <button aria-label="Zoom out" aria-disabled=move || is_whole().to_string() on:click=move |_| state.zoom_out()>
                    "−"
                </button>
            </Show>
            <button aria-pressed=move || shows_numbers.get().to_string() on:click=switch_numbers>"Numbers"</button>
        </div>
    }
}

pub fn swatch(state: ChartState, index: usize) -> impl IntoView {
    let look = move || Look::of(&state.chart.read(), index);
    let stroke = move || match look().stroke {
        Stroke::Dashed => "dashed",
        Stroke::Dotted => "dotted",
        Stroke::Solid => "solid",
    };
    let color = move || {
        let opacity = (255.0 * look().shade.unwrap_or(1.0)) as u8;
        format!("{}{opacity:02x}", state.view.read().theme.series_css(look().hue))
    };
    let is_band = move || look().shade.is_some();
    let is_dots = move || look().is_dots;
    view! {
        <span class="swatch" class:band=is_band class:dots=is_dots style:border-top-style=stroke style:border-top-color=color></span>
    }
}

pub fn legend(state: ChartState) -> impl IntoView {
    let labels = Memo::new(move |_| -> Vec<(usize, String)> {
        chart::legend(&state.chart.read())
            .into_iter()
            .map(|(index, label)| (index, label.to_owned()))
            .collect()
    });
    let entry = move |(index, label): (usize, String)| {
        let is_shown = move || {
            state.chart.read().series().get(index).is_some_and(|series| state.view.read().shows(series))
        };
        let switched = label.clone();
        let toggle = move |_| {
            let is_on = !is_shown();
            state.switched.write().insert(switched.clone(), is_on);
        };
        view! { <button aria-pressed=move || is_shown().to_string() on:click=toggle>{swatch(state, index)} {label}</button> }
    };
    view! {
        <div class="legend" role="group" aria-label="Series" hidden=move || labels.read().len() < 2>
            <For each=move || labels.get() key=Clone::clone children=entry />
        </div>
    }
}
