//! Tables, charts and whole reports, as files or on the clipboard, through `www/take-away.js`.

mod export;
mod paper;
mod printer;

use actuarium::Scenario;
use actuarium::internal::chart::{View, draw};
use actuarium::internal::export::{table_csv, table_tsv};
use actuarium::report::{Chart, Table};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;

pub use self::export::export_button;
pub use self::printer::Printer;
use crate::dom;
use crate::state::whole_json;
use crate::widgets::Feedback;

const LONGEST_NAME: usize = 60;
/// A longer scenario is written on one line, as indenting its data would triple it.
const MOST_INDENTED_BYTES: usize = 50_000;

#[wasm_bindgen(raw_module = "./take-away.js")]
extern "C" {
    pub fn download(name: &str, contents: &str);
    #[wasm_bindgen(js_name = downloadPng)]
    fn download_png(name: &str, svg: &str) -> js_sys::Promise;
    #[wasm_bindgen(js_name = downloadWorkbook)]
    fn download_workbook(name: &str, dossier: &str) -> js_sys::Promise;
    #[wasm_bindgen(js_name = copy)]
    fn copy_text(text: &str) -> js_sys::Promise;
    #[wasm_bindgen(js_name = hasDecimalComma)]
    fn has_decimal_comma() -> bool;
}

/// Only the title's letters and digits are used.
pub fn file_name(title: &str, extension: &str) -> String {
    let words: Vec<&str> =
        title.split(|sign: char| !sign.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let stem: String = words.join("-").to_lowercase().chars().take(LONGEST_NAME).collect();
    format!("{}.{extension}", if stem.is_empty() { "actuarium" } else { &stem })
}

/// It starts at once, as browsers allow it only during the click.
pub fn copy(text: String, success: &'static str) -> impl Future<Output = Result<String, String>> {
    let copied = copy_text(&text);
    async move { dom::outcome(copied).await.map(|_| success.to_owned()) }
}

pub fn download_scenario(scenario: &Scenario) -> Result<String, String> {
    let json = whole_json(scenario)?;
    let short = Some(&json).filter(|json| json.len() <= MOST_INDENTED_BYTES);
    let indented =
        short.and_then(|json| Some(format!("{:#}\n", serde_json::from_str::<serde_json::Value>(json).ok()?)));
    let name = file_name(scenario.title.as_ref().unwrap_or(&scenario.model), "json");
    download(&name, indented.as_ref().unwrap_or(&json));
    Ok(format!("Downloaded {name}."))
}

pub fn table_buttons(table: impl Fn() -> Table + Copy + 'static) -> impl IntoView {
    let feedback = Feedback::of_page();
    let to_clipboard = move |_| {
        let text = table_tsv(&table(), if has_decimal_comma() { ',' } else { '.' });
        feedback.follow(copy(text, "Copied with every digit. Paste it into a spreadsheet."));
    };
    let to_file = move |_| {
        let table = table();
        download(&file_name(&table.title, "csv"), &table_csv(&table));
    };
    view! { <div class="tools take"><button on:click=to_clipboard>"Copy"</button> <button on:click=to_file>"CSV"</button></div> }
}

/// The picture has the reader's zoom and switches, on white, with a title and a legend.
pub fn chart_buttons(chart: Memo<std::sync::Arc<Chart>>, shown: Memo<View>) -> impl IntoView {
    let feedback = Feedback::of_page();
    let svg = move || {
        let View { switched, flip_x, flip_y, zoom, .. } = shown.get();
        draw(&chart.read(), &View { switched, flip_x, flip_y, zoom, ..View::standalone() }).svg
    };
    let name = move |extension| file_name(&chart.read().title, extension);
    let to_png = move |_| {
        let (name, drawn) = (name("png"), download_png(&name("png"), &svg()));
        feedback.follow(async move { dom::outcome(drawn).await.map(|_| format!("Downloaded {name}.")) });
    };
    view! {
        <div class="tools take">
            <button on:click=move |_| download(&name("svg"), &svg())>"SVG"</button> <button on:click=to_png>"PNG"</button>
        </div>
    }
}
