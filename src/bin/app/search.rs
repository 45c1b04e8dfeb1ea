//! Finding a model by its name, its question or a synonym.

use actuarium::internal::protocol::Listing;
use leptos::ev::{self, KeyboardEvent};
use leptos::prelude::*;

use crate::dom;
use crate::state::Catalogue;

const MOST_MATCHES: usize = 8;
/// So many of a model's first keywords say what it is, and count almost as much as its title.
const LEADING_KEYWORDS: usize = 3;
const FILLERS: [&str; 6] = ["a", "an", "and", "at", "of", "the"];

fn words(text: &str) -> Vec<String> {
    let words = text.split(|character: char| !character.is_alphanumeric()).map(str::to_lowercase);
    words.filter(|word| !word.is_empty()).collect()
}

/// From 5 for the same word, which outweighs any mere beginning, down to 0 for another. A longer word may have one typo.
fn likeness(typed: &str, word: &str) -> usize {
    match word {
        _ if word == typed || typed.strip_suffix('s') == Some(word) => 5,
        _ if word.starts_with(typed) => 2,
        _ => usize::from(typed.len() >= 5 && strsim::osa_distance(typed, word) <= 1),
    }
}

/// `None` unless every typed word is found. The title counts most.
fn score(typed: &[String], listing: &Listing) -> Option<usize> {
    let (info, keywords) = (&listing.info, words(&listing.keywords));
    let leading = keywords.iter().take(LEADING_KEYWORDS).cloned().collect();
    let texts = [(8, &info.title), (6, &info.id), (4, &info.area), (2, &info.question)];
    let weighted: Vec<(usize, Vec<String>)> = texts
        .map(|(weight, text)| (weight, words(text)))
        .into_iter()
        .chain([(7, leading), (4, keywords)])
        .collect();
    let best = |typed: &String| {
        let scores = weighted
            .iter()
            .flat_map(|(weight, words)| words.iter().map(move |word| weight * likeness(typed, word)));
        scores.max().filter(|score| *score > 0 || FILLERS.contains(&typed.as_str()))
    };
    typed.iter().map(best).sum()
}

fn matches(query: &str, listings: &[Listing]) -> Vec<Listing> {
    let typed = words(query);
    let mut scored: Vec<_> =
        listings.iter().filter_map(|listing| Some((score(&typed, listing)?, listing))).collect();
    scored.sort_by_key(|(score, _)| std::cmp::Reverse(*score));
    scored.into_iter().take(MOST_MATCHES).map(|(_, listing)| listing.clone()).collect()
}

#[component]
pub fn Search() -> impl IntoView {
    let catalogue = expect_context::<Catalogue>();
    let (query, active) = (RwSignal::new(String::new()), RwSignal::new(0_usize));
    let found = Memo::new(move |_| matches(&query.read(), &catalogue.listings()));
    let is_searching = move || !query.read().trim().is_empty();
    let is_open = move || is_searching() && !found.read().is_empty();
    let open = move |index: usize| {
        if let Some(listing) = found.get().get(index) {
            dom::go_to(&format!("#/{}", listing.info.id));
            query.set(String::new());
        }
    };
    window_event_listener(ev::keydown, |event| {
        if event.key() == "/" && !dom::is_typing(&event) && !dom::is_in_dialog() {
            event.prevent_default();
            window().scroll_to_with_x_and_y(0.0, 0.0);
            dom::focus(".search input");
        }
    });
    let on_key = move |event: KeyboardEvent| match event.key().as_str() {
        "ArrowDown" => active.set((active.get() + 1).min(found.read().len().saturating_sub(1))),
        "ArrowUp" => active.set(active.get().saturating_sub(1)),
        "Enter" if is_open() => open(active.get()),
        "Escape" => query.set(String::new()),
        _ => {}
    };
    let on_input = move |event| {
        query.set(event_target_value(&event));
        active.set(0);
    };
    let option = move |(index, listing): (usize, Listing)| {
        let is_active = move || (active.get() == index).to_string();
        view! {
            <li role="option" id=format!("match-{index}") aria-selected=is_active on:click=move |_| open(index)>
                <strong>{listing.info.title}</strong>
                <span>{listing.info.question}</span>
            </li>
        }
    };
    view! {
        <div class="search" role="search">
            <input
                type="search"
                role="combobox"
                placeholder="Search models"
                aria-label="Search models"
                aria-keyshortcuts="/"
                aria-controls="matches"
                aria-expanded=move || is_open().to_string()
                aria-activedescendant=move || is_open().then(|| format!("match-{}", active.get()))
                autocomplete="off"
                maxlength="100"
                prop:value=query
                on:input=on_input
                on:keydown=on_key
            />
            <kbd aria-hidden="true">"/"</kbd>
            // Pressing the mouse must not take the focus, or the list would close before the click.
            <div class="matches" hidden=move || !is_searching() on:mousedown=|event| event.prevent_default()>
                <ul id="matches" role="listbox" aria-label="Models" hidden=move || !is_open()>
                    {move || found.get().into_iter().enumerate().map(option).collect_view()}
                </ul>
                <p role="status">{move || found.read().is_empty().then_some("No model matches.")}</p>
            </div>
        </div>
    }
}
