//! Unicode's two ways to write an accented letter. JavaScript has the tables, which saves the wasm 60 kB.

/// Each letter and its accents as one character, where there is one.
pub fn composed(text: &str) -> String {
    #[cfg(target_arch = "wasm32")]
    return js_sys::JsString::from(text).normalize("NFC").into();
    #[cfg(not(target_arch = "wasm32"))]
    return unicode_normalization::UnicodeNormalization::nfc(text).collect();
}

pub fn without_accents(text: &str) -> String {
    #[cfg(target_arch = "wasm32")]
    let apart = String::from(js_sys::JsString::from(text).normalize("NFD"));
    #[cfg(not(target_arch = "wasm32"))]
    let apart: String = unicode_normalization::UnicodeNormalization::nfd(text).collect();
    apart.replace(|mark| ('\u{300}'..='\u{36f}').contains(&mark), "")
}
