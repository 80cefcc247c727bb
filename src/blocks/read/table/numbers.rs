//! Numbers as people and packages write them.

use super::records::{SHEET_ERRORS, text};
use crate::blocks::read::findings::Findings;
use crate::error::Problem;
use crate::scenario::names::quoted;
use crate::scenario::{DecimalMark, Separator};

/// The ways to write "no value", beside a spreadsheet's errors. Datamine writes `-`.
const ABSENT: [&str; 11] = ["", "-", "--", "nan", "-nan", "na", "n/a", "null", "none", "?", "."];

pub fn is_absent(text: &str) -> bool {
    ABSENT.iter().chain(&SHEET_ERRORS).any(|absent| text.eq_ignore_ascii_case(absent))
}

/// The number that `text` is if its decimals follow `mark`. The other mark, a space or an apostrophe may
/// group its thousands.
pub fn parse(text: &str, mark: DecimalMark) -> Option<f64> {
    let (decimal, group) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let text = sign_of_unit(text).map_or(text, |(_, number)| number);
    if !text.starts_with(|first: char| first.is_ascii_digit() || ['-', '+', '−', decimal].contains(&first))
    {
        return None;
    }
    let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
    let marks = [group, ' ', '\'', '’'];
    if let Some((first, rest)) = whole.split_once(marks) {
        let first = first.trim_start_matches(['-', '+', '−']);
        let has =
            |digits: &str, count| digits.len() == count && digits.bytes().all(|byte| byte.is_ascii_digit());
        let leads = (1..=3).any(|count| has(first, count)) && !first.starts_with('0');
        if !leads || !rest.split(marks).all(|digits| has(digits, 3)) {
            return None;
        }
    }
    if fraction.contains(marks) {
        return None;
    }
    let plain = |letter: char| match letter {
        '−' => '-',
        'D' | 'd' => 'e',
        _ if letter == decimal => '.',
        _ => letter,
    };
    let plain: String = text.chars().filter(|letter| !marks.contains(letter)).map(plain).collect();
    finite(plain.as_bytes())
}

/// The percent or currency sign that a spreadsheet shows with a number, and the rest of the cell.
pub fn sign_of_unit(text: &str) -> Option<(&'static str, &str)> {
    let after =
        ["%", "€", "$"].into_iter().find_map(|sign| Some((sign, text.strip_suffix(sign)?.trim_end())));
    after.or_else(|| {
        ["$", "€", "£"].into_iter().find_map(|sign| Some((sign, text.strip_prefix(sign)?.trim_start())))
    })
}

fn finite(bytes: &[u8]) -> Option<f64> {
    fast_float2::parse::<f64, _>(bytes).ok().filter(|value| value.is_finite())
}

/// The number that `text` is with either decimal mark, for telling numbers from words.
pub fn parse_either(text: &str) -> Option<f64> {
    finite(text.as_bytes())
        .or_else(|| parse(text, DecimalMark::Comma))
        .or_else(|| parse(text, DecimalMark::Point))
}

/// Whether a number has an exponent that is larger than its count of decimals.
pub fn lacks_units_digit(text: &str) -> bool {
    text.split_once(['e', 'E']).is_some_and(|(digits, exponent)| {
        exponent
            .parse()
            .is_ok_and(|exponent: usize| digits.bytes().filter(u8::is_ascii_digit).count() <= exponent)
    })
}

/// The mark without which `text` would be no number: `0.5` and `1,234.5` show a point, `1,234` nothing.
fn shown_mark(text: &str) -> Option<DecimalMark> {
    match (parse(text, DecimalMark::Point), parse(text, DecimalMark::Comma)) {
        (Some(_), None) => Some(DecimalMark::Point),
        (None, Some(_)) => Some(DecimalMark::Comma),
        _ => None,
    }
}

/// The mark that most of these cells show.
pub fn likely_mark<'a>(cells: impl Iterator<Item = &'a String>) -> Option<DecimalMark> {
    let marked = cells.filter(|cell| cell.contains(['.', ',']));
    let shown: Vec<DecimalMark> = marked.filter_map(|cell| shown_mark(cell)).take(500).collect();
    let points = shown.iter().filter(|&&mark| mark == DecimalMark::Point).count();
    (!shown.is_empty()).then_some(if 2 * points >= shown.len() {
        DecimalMark::Point
    } else {
        DecimalMark::Comma
    })
}

/// Reads the cells that are not plain decimals, and learns the decimal mark if the top of the file did not
/// show it.
pub struct Numbers {
    pub mark: Option<DecimalMark>,
    separator: Separator,
    /// The first number that either mark could read, while the mark is unknown, and the mark that was tried.
    doubt: Option<(String, DecimalMark)>,
    /// The first number in which the other mark was taken to group thousands, with no decimals to prove it.
    grouped: Option<(String, f64)>,
}

impl Numbers {
    pub fn new(mark: Option<DecimalMark>, separator: Separator) -> Self {
        Self { mark, separator, doubt: None, grouped: None }
    }

    /// A finite number, or NaN for an absent one.
    pub fn read(&mut self, raw: &[u8], column: &str) -> Result<f64, Problem> {
        if let Some(value) =
            finite(raw).filter(|_| self.mark == Some(DecimalMark::Point) || !raw.contains(&b'.'))
        {
            return Ok(value);
        }
        let text = text(raw);
        if is_absent(&text) {
            return Ok(f64::NAN);
        }
        let not =
            |what: &str| format!("{} in column {} is not a number{what}", quoted(&text), quoted(column));
        if parse_either(&text).is_none() {
            return Err(Problem::new(not("")));
        }
        let mark = self.mark.unwrap_or_else(|| self.learn(&text));
        let Some(value) = parse(&text, mark) else {
            let name = if mark == DecimalMark::Point { "point" } else { "comma" };
            let message = not(&format!(" with a decimal {name}, which the file was taken to have"));
            return Err(Problem::in_field("input.decimal_mark", message));
        };
        let group = if mark == DecimalMark::Point { ',' } else { '.' };
        if self.grouped.is_none() && text.contains(group) && shown_mark(&text).is_none() {
            self.grouped = Some((text, value));
        }
        Ok(value)
    }

    fn learn(&mut self, text: &str) -> DecimalMark {
        let shown = shown_mark(text);
        if let Some((_, tried)) = self.doubt {
            self.mark = shown.filter(|&shown| shown == tried);
            return tried;
        }
        // Where points group thousands, semicolons separate the cells.
        let has_point = text.contains('.');
        self.mark =
            shown.or((has_point && self.separator != Separator::Semicolon).then_some(DecimalMark::Point));
        let tried = if has_point || self.separator == Separator::Comma {
            DecimalMark::Point
        } else {
            DecimalMark::Comma
        };
        if self.mark.is_none() && text.contains(['.', ',']) {
            self.doubt = Some((text.to_owned(), tried));
        }
        self.mark.unwrap_or(tried)
    }

    pub fn report(&self, findings: &mut Findings) {
        if let (None, Some((text, _))) = (self.mark, &self.doubt) {
            let message =
                format!("no number in the file shows whether {} has decimals or thousands", quoted(text));
            findings.ask("input.decimal_mark", message);
        } else if let Some((text, value)) = &self.grouped {
            findings.assume(format!("Thousands are grouped: {} is {value}.", quoted(text)));
        }
    }
}
