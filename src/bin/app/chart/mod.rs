//! Charts that answer to the pointer and the keyboard. The library draws them.

mod controls;
mod overlay;
mod state;

use std::sync::Arc;

use actuarium::internal::chart::{Detail, View, draw};
use actuarium::internal::export::chart_table;
use actuarium::report::Chart;
use leptos::html::Div;
use leptos::prelude::*;

use self::state::ChartState;
use crate::report::TableView;
use crate::take_away::chart_buttons;
use crate::{dom, theme};

/// Below this width nothing is drawn, as in a closed fold.
const LEAST_WIDTH: f64 = 100.0;

#[component]
pub fn ChartView(chart: Memo<Arc<Chart>>, replaced: Trigger) -> impl IntoView {
    let plot = NodeRef::<Div>::new();
    let state = ChartState::new(chart, plot);
    // A zoom that suited one scenario could mislead in another.
    Effect::watch(move || replaced.track(), move |(), _, _| state.show_all(), false);
    let shows_numbers = RwSignal::new(false);
    let title = move || chart.read().title.clone();
    let numbers = move || {
        let table = Memo::new(move |_| Arc::new(chart_table(&chart.read())));
        view! { <div class="numbers"><TableView table of_chart=true /></div> }
    };
    view! {
        <div class="title-row"><h2>{title}</h2> {chart_buttons(chart, state.view)}</div>
        <div
            class="plot"
            node_ref=plot
            tabindex="0"
            role="application"
            aria-roledescription="chart"
            aria-label=move || format!("{}. The arrow keys read values; plus and minus zoom.", title())
            on:pointerdown=move |event| state.press(&event)
            on:pointermove=move |event| state.point(&event)
            on:pointerup=move |_| state.release()
            on:pointercancel=move |_| state.clear()
            on:pointerleave=move |event| _ = (event.pointer_type() == "mouse").then(|| state.clear())
            on:dblclick=move |_| state.show_all()
            on:keydown=move |event| state.key(&event)
            on:blur=move |_| state.clear()
        >
            <div aria-hidden="true" inner_html=move || state.drawing.read().as_ref().map(|drawn| drawn.svg.clone())></div>
            {overlay::overlay(state)}
        </div>
        <div class="chart-foot">{controls::legend(state)} {controls::tools(state, shows_numbers)}</div>
        <Show when=move || shows_numbers.get()>{numbers}</Show>
    }
}

/// A small chart with no controls.
#[component]
pub fn Sketch(chart: Signal<Option<Arc<Chart>>>, height: f64) -> impl IntoView {
    let (frame, theme) = (NodeRef::<Div>::new(), theme::current());
    let width = dom::width_of(frame);
    let svg = move || {
        let chart = chart.get().filter(|_| width.get() >= LEAST_WIDTH)?;
        Some(draw(&chart, &View { theme: theme.get(), ..View::new(width.get(), height, Detail::Sketch) }).svg)
    };
    view! {
        <div
            class="sketch"
            node_ref=frame
            role="img"
            aria-label=move || chart.read().as_ref().map_or("Chart".to_owned(), |chart| chart.title.clone())
            style:height=format!("{height}px")
            inner_html=svg
        ></div>
    }
}
