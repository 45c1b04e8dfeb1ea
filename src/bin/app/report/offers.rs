//! "Use in…": links that carry a result into the models that take it.

use actuarium::Error;
use actuarium::internal::protocol::{Request, Use};
use actuarium::report::{NoteKind, Offer};
use leptos::prelude::*;

use crate::engine::{Channel, Lane};
use crate::state::{Draft, Results};

#[component]
pub fn Offers(draft: Draft, results: Results) -> impl IntoView {
    let offers = Memo::new(move |_| {
        results.report.read().as_ref().map(|report| report.offers.clone()).unwrap_or_default()
    });
    let (is_open, picked) = (RwSignal::new(false), RwSignal::new(String::new()));
    let chosen = Memo::new(move |_| {
        let offers = offers.read();
        offers.iter().find(|offer| offer.name == *picked.read()).or(offers.first()).cloned()
    });
    let (uses, channel) = (RwSignal::new(Ok::<Vec<Use>, Error>(Vec::new())), Channel::new(Lane::Directory));
    Effect::new(move || {
        // Until the answer comes, the links would carry an earlier result.
        uses.set(Ok(Vec::new()));
        if let Some(offer) = chosen.get().filter(|_| is_open.get()) {
            let note = untrack(|| origin(&offer, results));
            channel.ask(&Request::Uses { offer, note }, move |found| uses.set(found));
        }
    });
    let option = move |offer: Offer| {
        let is_chosen = chosen.read().as_ref().is_some_and(|chosen| chosen.name == offer.name);
        view! { <option value=offer.name prop:selected=is_chosen>{offer.label}</option> }
    };
    let found = move || match uses.get() {
        Ok(uses) => links(uses).into_any(),
        Err(error) => view! { <p class="fault">{error.message}</p> }.into_any(),
    };
    view! {
        <details
            class="offers"
            hidden=move || offers.read().is_empty() || draft.is_faulty()
            on:toggle=move |event: web_sys::Event| is_open.set(event_target::<web_sys::HtmlDetailsElement>(&event).open())
        >
            <summary>"Use in…"</summary>
            <div inert=move || results.is_busy()>
                <select aria-label="Result to use" on:change=move |event| picked.set(event_target_value(&event))>
                    {move || offers.get().into_iter().map(option).collect_view()}
                </select>
                {found}
            </div>
        </details>
    }
}

/// The credit for any bundled data goes with what was made from it.
fn origin(offer: &Offer, results: Results) -> String {
    let report = results.report.read();
    let credits = report.iter().flat_map(|report| &report.notes).filter(|note| note.kind == NoteKind::Credit);
    let credits: String = credits.map(|credit| format!(" {}", credit.text)).collect();
    format!("Carried over: {}.{credits}", offer.label)
}

pub fn links(uses: Vec<Use>) -> impl IntoView {
    let link = |Use { title, link }| view! { <li><a class="button" href=link>{title}</a></li> };
    view! { <ul class="uses" aria-label="Open in">{uses.into_iter().map(link).collect_view()}</ul> }
}
