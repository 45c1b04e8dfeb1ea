//! The room that text takes. The reader's font is unknown, so widths are those of a wide one.

pub const SIZE: f64 = 12.0;
/// How much wider bold text is.
pub const BOLD: f64 = 1.15;
pub const LINE: f64 = 16.0;

pub fn width(text: &str) -> f64 {
    let ems = |character: char| match character {
        ' ' | ',' | '.' | ':' | '\'' | 'i' | 'j' | 'l' | 'I' => 0.32,
        '(' | ')' | '-' | 'f' | 'r' | 't' | '⁰'..='⁹' | '¹' | '²' | '³' => 0.42,
        '%' | 'm' | 'M' | 'W' => 0.98,
        '×' | '−' | '+' | '=' | 'w' => 0.84,
        'A'..='Z' => 0.72,
        _ => 0.64,
    };
    SIZE * text.chars().map(ems).sum::<f64>()
}

/// The text in lines that fit. A word that is too long alone is cut short.
pub fn wrap(text: &str, room: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if width(line) + width(" ") + width(word) <= room => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(shortened(word, room)),
        }
    }
    lines
}

pub fn shortened(text: &str, room: f64) -> String {
    let mut text = text.replace(char::is_control, " ");
    if width(&text) > room {
        while width(&text) + SIZE > room && text.pop().is_some() {}
        text.push('…');
    }
    text
}
