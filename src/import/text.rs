//! A file's bytes as text.

use encoding_rs::Encoding;

use super::{Choice, Fault, Inquiry};

const CODE_PAGES: [(&str, &str); 10] = [
    ("windows-1252", "Western European"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("windows-1254", "Turkish"),
    ("windows-1257", "Baltic"),
    ("macintosh", "Mac Roman"),
    ("shift_jis", "Japanese"),
    ("gbk", "Simplified Chinese"),
    ("euc-kr", "Korean"),
];

/// Unicode, or else a code page. Digits are the same in all of them, so a wrong guess spoils only words.
pub fn decode(bytes: &[u8], inquiry: &mut Inquiry) -> Result<String, Fault> {
    let text = match from_unicode(bytes) {
        Some(text) => text,
        None => {
            let page = CODE_PAGES[inquiry.choose(Choice::new("encoding", "Code page", &CODE_PAGES, 0))?];
            inquiry.remark(format!("The text is not Unicode, and was read as {} ({}).", page.1, page.0));
            let encoding =
                Encoding::for_label(page.0.as_bytes()).expect("the code pages have standard names");
            encoding.decode_without_bom_handling(bytes).0.into_owned()
        }
    };
    if text.contains('\0') || text.starts_with("%PDF") {
        return Err("This is not a CSV, TSV or XLSX file.".to_owned());
    }
    Ok(text)
}

/// For a file that has no choice of code page, such as a scenario.
pub fn decode_text(bytes: &[u8]) -> Result<String, &'static str> {
    from_unicode(bytes).ok_or("The file is not text in UTF-8 or UTF-16. Save it as UTF-8.")
}

/// Reads UTF-8, with or without a byte order mark, and the UTF-16 that Windows tools write.
fn from_unicode(bytes: &[u8]) -> Option<String> {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8(rest.to_vec()).ok(),
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        [1..=255, 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0, 1..=255, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes.to_vec()).ok(),
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks::<2>() else { return None };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
}
