use actuarium::internal::form::Field;
use actuarium::internal::protocol::{Description, Listing, Request, Tile};
use leptos::prelude::*;

use super::problem::Problem;
use super::tour::tour_list;
use crate::chart::Sketch;
use crate::form::single_input;
use crate::report::Headline;
use crate::state::{Catalogue, Draft, follow};
use crate::{dom, engine};

#[component]
pub fn Home() -> impl IntoView {
    document().set_title("Actuarium");
    let catalogue = expect_context::<Catalogue>();
    let tile = |listing: Listing| Some(view! { <TileSlot tile=listing.tile? model=listing.info.id /> });
    move || {
        match catalogue.error() {
        Some(error) => view! { <Problem error /> }.into_any(),
        None => view! {
            <header class="hero">
                <h1>"An actuarial workbench in your browser"</h1>
                <p>"Move a slider and the answer follows; send the link and the other person sees the same digits."</p>
            </header>
            <div class="tiles">{catalogue.listings().into_iter().filter_map(tile).collect_view()}</div>
            {tour_list()}
            {all_models(by_area(catalogue.listings()))}
        }
        .into_any(),
    }
    }
}

/// In order of first appearance.
fn by_area(listings: Vec<Listing>) -> Vec<Vec<Listing>> {
    let mut areas: Vec<Vec<Listing>> = Vec::new();
    for listing in listings {
        match areas.iter_mut().find(|area| area[0].info.area == listing.info.area) {
            Some(area) => area.push(listing),
            None => areas.push(vec![listing]),
        }
    }
    areas
}

/// The shortcuts are buttons, because the address's fragment is the route.
fn all_models(areas: Vec<Vec<Listing>>) -> impl IntoView {
    let shortcut = |listings: &Vec<Listing>| {
        let name = listings[0].info.area.clone();
        let selector = format!("[data-area='{name}']");
        view! { <button on:click=move |_| dom::jump_to(&selector)>{name}</button> }
    };
    let shortcuts = areas.iter().map(shortcut).collect_view();
    let area = |listings: Vec<Listing>| model_list(listings[0].info.area.clone(), listings);
    view! {
        <section class="catalogue">
            <h2>"All models"</h2>
            <nav class="shortcuts" aria-label="Areas">{shortcuts}</nav>
            {areas.into_iter().map(area).collect_view()}
        </section>
    }
}

/// Each model with its question, beside a heading.
pub fn model_list(heading: String, listings: Vec<Listing>) -> impl IntoView {
    let entry = |Listing { info, .. }| {
        view! {
            <li>
                <a href=format!("#/{}", info.id)>{info.title}</a>
                <p>{info.question}</p>
            </li>
        }
    };
    view! {
        <div class="area" data-area=heading.clone() tabindex="-1">
            <h3>{heading.clone()}</h3>
            <ul>{listings.into_iter().map(entry).collect_view()}</ul>
        </div>
    }
}

#[component]
fn TileSlot(model: String, tile: Tile) -> impl IntoView {
    let description = engine::fetch::<Description>(&Request::Describe { model });
    let contents = move || match description.get()? {
        Ok(description) => Some(live_tile(description, tile.clone()).into_any()),
        Err(error) => Some(view! { <p class="fault">{error.message}</p> }.into_any()),
    };
    view! { <article class="tile card">{contents}</article> }
}

fn live_tile(description: Description, tile: Tile) -> impl IntoView {
    let draft = Draft::new(description.presets[0].scenario.clone());
    let results = follow(draft, Some(tile.chart));
    let chart = Signal::derive(move || results.charts.read().first().cloned());
    let input = single_input(draft, &Field::from_schema(&description.schema), &tile.input);
    view! {
        <h2><a href=move || draft.scenario.read().to_fragment()>{description.info.title}</a></h2>
        <div class:stale=move || draft.is_faulty()>
            <dl><Headline results name=tile.figure /></dl>
            <Sketch chart height=150.0 />
        </div>
        {input}
    }
}
