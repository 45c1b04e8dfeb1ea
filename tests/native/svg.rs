use actuarium::internal::chart::{Detail, View, draw};
use actuarium::report::Chart;

/// Draws the chart narrow and wide, on both scales, and checks that the SVG is sound.
pub fn check_drawing(chart: &Chart) {
    for (width, detail, flipped) in [(300.0, Detail::Page, false), (800.0, Detail::Standalone, true)] {
        let view = View { flip_x: flipped, flip_y: flipped, ..View::new(width, 300.0, detail) };
        let drawing = draw(chart, &view);
        let document = roxmltree::Document::parse(&drawing.svg).unwrap();
        assert!(document.descendants().any(|node| node.has_tag_name("text")), "{}", chart.name);
        assert!(!drawing.svg.contains("NaN"), "{}", chart.name);
        for scale in [drawing.x, drawing.y] {
            assert!(scale.low < scale.high && scale.high.is_finite(), "{}: {scale:?}", chart.name);
        }
        let readout = drawing.readout(chart, &view, drawing.cursor_at(width / 2.0, 150.0));
        assert!(!format!("{readout:?}").contains("NaN"), "{}", chart.name);
    }
}

#[test]
fn a_label_cannot_become_markup() {
    let mut chart = crate::support::run("ruin", serde_json::json!({}), &["ruin_curve"]).charts.remove(0);
    chart.title = "<script>&".to_owned();
    let svg = draw(&chart, &View::new(800.0, 300.0, Detail::Standalone)).svg;
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(document.descendants().any(|node| node.text().map(str::trim) == Some("<script>&")));
}
