//! Labelled controls for what is no input of a model.

use actuarium::internal::import::{read_number, write_number};
use actuarium::report::Unit;
use leptos::prelude::*;
use web_sys::{Event, File, HtmlInputElement};

use crate::dom;

pub fn checkbox(label: String, is_on: Signal<bool>, switch: impl Fn(bool) + 'static) -> AnyView {
    view! {
        <label class="switch">
            <input type="checkbox" prop:checked=is_on on:change=move |event| switch(event_target_checked(&event)) />
            {label}
        </label>
    }
    .into_any()
}

/// The options are pairs of a value and its label. A chosen value that is not among them is shown as it is.
pub fn menu(
    label: &'static str,
    options: Memo<Vec<(String, String)>>,
    chosen: Memo<String>,
    choose: impl Fn(String) + 'static,
) -> AnyView {
    let id = dom::unique_id();
    let items = move || {
        let (mut options, chosen) = (options.get(), chosen.get());
        if options.iter().all(|(value, _)| *value != chosen) {
            options.push((chosen.clone(), chosen.clone()));
        }
        let item = |(value, label): (String, String)| {
            let is_chosen = value == chosen;
            view! { <option value=value prop:selected=is_chosen>{label}</option> }
        };
        options.into_iter().map(item).collect_view()
    };
    view! {
        <div class="control wide">
            <label for=id.clone()>{label}</label>
            <select id=id on:change=move |event| choose(event_target_value(&event))>{items}</select>
        </div>
    }
    .into_any()
}

/// `change` gets the number once it is entered, and may refuse it with a message.
pub fn number_entry(
    label: &'static str,
    shown: Memo<(f64, Unit)>,
    change: impl Fn(f64) -> Result<(), &'static str> + 'static,
) -> AnyView {
    let (id, fault) = (dom::unique_id(), RwSignal::new(None));
    // An entry is written back as it was read, even when that leaves the value as it was.
    let entered = Trigger::new();
    let text = move || {
        entered.track();
        write_number(shown.get().0, shown.get().1)
    };
    Effect::watch(move || shown.get(), move |_, _, _| fault.set(None), false);
    let enter = move |event: Event| {
        let reading = read_number(&event_target_value(&event), shown.get().1).ok_or("Must be a number.");
        fault.set(reading.and_then(|reading| change(reading.value)).inspect(|()| entered.notify()).err());
    };
    let complaint = move || fault.get().map(|fault| format!("{fault} It is still {}.", text()));
    view! {
        <div class="control">
            <label for=id.clone()>{label}</label>
            <span class="number-box" class:per-cent=move || shown.get().1.is_per_cent()>
                <input type="text" id=id aria-invalid=move || fault.read().is_some().to_string() prop:value=text on:change=enter />
            </span>
            {move || complaint().map(|text| view! { <p class="fault" role="alert">{text}</p> })}
        </div>
    }
    .into_any()
}

/// It is not seen, and belongs inside a label.
pub fn file_input(multiple: bool, take: impl Fn(Vec<File>) + 'static) -> impl IntoView {
    let pick = move |event: Event| {
        let input: HtmlInputElement = event_target(&event);
        take(dom::listed(input.files()));
        // So that the same file can be picked again once it is corrected.
        input.set_value("");
    };
    view! { <input class="unseen" type="file" multiple=multiple on:change=pick /> }
}
