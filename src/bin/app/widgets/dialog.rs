use leptos::html::Dialog;
use leptos::prelude::*;

use crate::dom;

/// It opens as soon as it is on the page.
pub fn modal() -> NodeRef<Dialog> {
    let element = NodeRef::<Dialog>::new();
    element.on_load(|dialog| _ = dialog.show_modal());
    element
}

/// A button that opens a dialog. The contents are made afresh each time.
pub fn dialog_button(
    label: &'static str,
    class: &'static str,
    title: &'static str,
    contents: impl Fn() -> AnyView + Send + 'static,
) -> AnyView {
    let is_open = RwSignal::new(false);
    let dialog = move || is_open.get().then(|| untrack(|| frame(title, contents(), is_open)));
    view! { <button class=class aria-haspopup="dialog" on:click=move |_| is_open.set(true)>{label}</button> {dialog} }
        .into_any()
}

fn frame(title: &'static str, contents: AnyView, is_open: RwSignal<bool>) -> AnyView {
    let element = modal();
    view! {
        <dialog node_ref=element aria-label=title on:close=move |_| _ = is_open.try_set(false)>
            <header>
                <h2>{title}</h2>
                <button class="remove" aria-label="Close" on:click=|_| dom::close_dialog()>"×"</button>
            </header>
            <div class="dialog-body">{contents}</div>
        </dialog>
    }
    .into_any()
}
