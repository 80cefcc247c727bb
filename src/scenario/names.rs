//! Names as people type them: of zones, columns and settings.

use unicode_normalization::UnicodeNormalization;

/// Unicode's combining diacritical marks.
const ACCENTS: std::ops::RangeInclusive<char> = '\u{300}'..='\u{36f}';

/// A name without what cannot be seen: stray spaces, control characters and other codes for its letters.
pub fn clean(name: &str) -> String {
    let plain = |letter: char| match letter {
        '\u{200b}' | '\u{feff}' => None,
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(letter as u32 - 0xfee0),
        _ if letter.is_control() => Some(' '),
        _ => Some(letter),
    };
    if name.bytes().all(|byte| byte.is_ascii_graphic()) {
        return name.to_owned();
    }
    let text: String = name.nfc().filter_map(plain).collect();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A name's runs of letters and of digits, in lower case and without accents. `%` is the word `pct`.
pub fn words(name: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut last = None;
    let text = clean(name).replace('%', " pct ");
    for letter in text.nfd().filter(|mark| !ACCENTS.contains(mark)).flat_map(char::to_lowercase) {
        let kind = letter.is_alphanumeric().then_some(letter.is_ascii_digit());
        match words.last_mut() {
            _ if kind.is_none() => {}
            Some(word) if kind == last => word.push(letter),
            _ => words.push(letter.into()),
        }
        last = kind;
    }
    words
}

/// `; did you mean "..."?` with the choice that `name` is likeliest to be a slip for, if any is close.
pub fn did_you_mean<'a>(name: &str, choices: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let key = |name: &str| words(name).concat().chars().take(64).collect::<String>();
    let typed = key(name);
    let scored = choices.into_iter().map(|choice| (strsim::jaro_winkler(&typed, &key(choice)), choice));
    let (score, best) = scored.reduce(|best, next| if next.0 > best.0 { next } else { best })?;
    (score >= 0.84).then(|| format!("; did you mean {}?", quoted(best)))
}

/// A user's text in a message, cut short if it is long.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let text = clean(text);
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// The first few of some names, quoted.
pub fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    const MOST: usize = 12;
    let mut names = names.into_iter();
    let shown: Vec<String> = names.by_ref().take(MOST).map(|name| quoted(name.as_ref())).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
