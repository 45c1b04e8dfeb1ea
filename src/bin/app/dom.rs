//! Small services of the browser.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    ClipboardEvent, DragEvent, Element, Event, File, FileList, FocusOptions, HtmlDialogElement, HtmlElement,
    ResizeObserver, Storage,
};

pub fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

/// Changes the address without adding to the history. Browsers refuse if it is done too often.
pub fn replace_fragment(fragment: &str) -> Result<(), JsValue> {
    window().history()?.replace_state_with_url(&JsValue::NULL, "", Some(fragment))
}

pub fn go_to(fragment: &str) {
    close_dialog();
    window().location().set_hash(fragment).ok();
}

pub fn is_framed() -> bool {
    window().top().ok().flatten().is_none_or(|top| top != window())
}

/// What the build has written in a `<meta>` of this name.
pub fn meta(name: &str) -> String {
    find(&format!("meta[name={name}]")).and_then(|meta| meta.get_attribute("content")).unwrap_or_default()
}

/// Nothing, if the browser blocks it.
pub fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

/// The scripts in `www/` reject with a message for the user.
pub async fn outcome(promise: js_sys::Promise) -> Result<JsValue, String> {
    JsFuture::from(promise)
        .await
        .map_err(|reason| reason.as_string().unwrap_or("The browser refused.".to_owned()))
}

/// It is called off if the effect that asks for it runs again or ends.
pub fn after(pause: Duration, action: impl FnOnce() + 'static) {
    if let Ok(timer) = set_timeout_with_handle(action, pause) {
        on_cleanup(move || timer.clear());
    }
}

/// As the browser's language writes an ISO time.
pub fn local_time(iso: &str) -> String {
    written(&js_sys::Date::new(&iso.into()), r#"{"dateStyle":"medium","timeStyle":"short"}"#)
}

pub fn today() -> String {
    written(&js_sys::Date::new_0(), r#"{"dateStyle":"long"}"#)
}

fn written(time: &js_sys::Date, style: &str) -> String {
    let language = window().navigator().language().unwrap_or("en".to_owned());
    if time.get_time().is_nan() {
        return "date unknown".to_owned();
    }
    time.to_locale_string(&language, &js_sys::JSON::parse(style).unwrap_or_default()).into()
}

pub fn listed(files: Option<FileList>) -> Vec<File> {
    files.map_or(Vec::new(), |files| (0..files.length()).filter_map(|index| files.get(index)).collect())
}

pub fn dropped(event: &DragEvent) -> Vec<File> {
    event.prevent_default();
    listed(event.data_transfer().and_then(|transfer| transfer.files()))
}

pub fn pasted_text(event: &ClipboardEvent) -> String {
    event.clipboard_data().and_then(|data| data.get_data("text/plain").ok()).unwrap_or_default()
}

fn find(selector: &str) -> Option<HtmlElement> {
    document().query_selector(selector).ok()??.dyn_into().ok()
}

/// Moves the keyboard's focus without scrolling.
pub fn focus(selector: &str) {
    let options = FocusOptions::new();
    options.set_prevent_scroll(true);
    find(selector).map(|element| element.focus_with_options(&options));
}

/// Moves the keyboard's focus, and scrolls to it.
pub fn reveal(selector: &str) {
    find(selector).map(|element| element.focus());
}

/// Moves the keyboard's focus, and brings it to the top of the window.
pub fn jump_to(selector: &str) {
    focus(selector);
    find(selector).inspect(|element| element.scroll_into_view());
}

pub fn is_in_dialog() -> bool {
    find("dialog[open]").is_some()
}

pub fn close_dialog() {
    find("dialog[open]").inspect(|dialog| dialog.unchecked_ref::<HtmlDialogElement>().close());
}

pub fn has_focus(id: &str) -> bool {
    document().active_element().is_some_and(|element| element.id() == id)
}

/// Whether a key press belongs to a text box, and is no shortcut.
pub fn is_typing(event: &Event) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    target.is_some_and(|target| target.matches("textarea, [type=text], [type=search]").unwrap_or(false))
}

/// The names of the model's charts and tables that are at least half on the screen.
pub fn visible_parts() -> Vec<String> {
    let Ok(parts) = document().query_selector_all(":is(.charts, .rest) > [data-part]") else {
        return Vec::new();
    };
    let screen = window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or(f64::MAX);
    let is_visible = |part: &Element| {
        let bounds = part.get_bounding_client_rect();
        bounds.bottom().min(screen) - bounds.top().max(0.0) >= bounds.height().min(screen) / 2.0
    };
    let parts = (0..parts.length()).filter_map(|index| parts.get(index)?.dyn_into::<Element>().ok());
    parts.filter(is_visible).filter_map(|part| part.get_attribute("data-part")).collect()
}

/// The element's width in pixels, which is zero until it is laid out.
pub fn width_of(element: NodeRef<Div>) -> Memo<f64> {
    let width = RwSignal::new(0.0);
    Effect::new(move || {
        let Some(element) = element.get() else { return };
        let measured = element.clone();
        let measure = move || _ = width.try_set(f64::from(measured.client_width()));
        measure();
        // Redrawing changes the height, which an observer may not do within its own frame.
        let callback = Closure::<dyn Fn()>::new(move || request_animation_frame(measure.clone()));
        let Ok(observer) = ResizeObserver::new(callback.as_ref().unchecked_ref()) else { return };
        observer.observe(&element);
        StoredValue::new_local(Observation { observer, _callback: callback });
    });
    Memo::new(move |_| width.get())
}

/// Ends with the view that owns it.
struct Observation {
    observer: ResizeObserver,
    _callback: Closure<dyn Fn()>,
}

impl Drop for Observation {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}

pub fn unique_id() -> String {
    static ISSUED: AtomicUsize = AtomicUsize::new(0);
    format!("id-{}", ISSUED.fetch_add(1, Ordering::Relaxed))
}
