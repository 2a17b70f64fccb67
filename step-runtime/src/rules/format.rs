//! `FORMAT` (ISO 10303-11, 15.9).

use super::Value;
use super::value::Data;

/// No format that a schema means is wider.
const WIDEST: usize = 1000;

impl Value<'_> {
    /// `FORMAT(self, format)`, symbolic as in `'+8.2F'`, or a picture as in `'###,###.##'`.
    pub fn format(&self, format: impl Into<Self>) -> Self {
        let format = format.into();
        let formatted =
            self.as_real().zip(format.as_str()).and_then(|(number, format)| match format {
                "" if matches!(self.data, Data::Integer(_)) => symbolic(number, "7I"),
                "" => symbolic(number, "10.1E"),
                _ if format.contains('#') => {
                    picture(number, format).filter(|_| format.len() <= WIDEST)
                }
                _ => symbolic(number, format),
            });
        formatted.into()
    }
}

/// `[sign]width[.decimals]type`.
fn symbolic(number: f64, format: &str) -> Option<String> {
    let shows_plus = format.starts_with('+');
    let format = format.strip_prefix(['+', '-']).unwrap_or(format);
    let (sizes, kind) = format.split_at_checked(format.len().checked_sub(1)?)?;
    let size = |digits: &str| digits.parse::<usize>().ok().filter(|&size| size <= WIDEST);
    let (width_digits, decimals) = match sizes.split_once('.') {
        Some((width, decimals)) => (width, Some(size(decimals)?)),
        None => (sizes, None),
    };
    let width = if width_digits.is_empty() { 0 } else { size(width_digits)? };
    let magnitude = number.abs();
    let digits = match kind {
        "I" | "i" => format!("{:.0}", magnitude.round()),
        "F" | "f" => format!("{magnitude:.*}", decimals.unwrap_or(2)),
        "E" | "e" => {
            let text = format!("{magnitude:.*E}", decimals.unwrap_or(width.saturating_sub(7)));
            let (mantissa, exponent) = text.split_once('E')?;
            format!("{mantissa}E{:+03}", exponent.parse::<i32>().ok()?)
        }
        _ => return None,
    };
    let sign = match (number < 0.0, shows_plus) {
        (true, _) => "-",
        (false, true) if number != 0.0 => "+",
        (false, _) => " ",
    };
    Some(if width_digits.starts_with('0') {
        format!("{sign}{digits:0>rest$}", rest = width.saturating_sub(1))
    } else {
        format!("{:>width$}", format!("{sign}{digits}").trim_start())
    })
}

/// `#` stands for a digit. Of `.` and `,`, a lone one or the later of the two is the decimal mark.
fn picture(number: f64, picture: &str) -> Option<String> {
    let mark = picture.rfind(['.', ',']).filter(|&at| match picture.as_bytes()[at] {
        b'.' => picture.matches('.').count() == 1,
        _ => picture.contains('.') || picture.matches(',').count() == 1,
    });
    let (whole_picture, fraction_picture) = picture.split_at(mark.unwrap_or(picture.len()));
    let decimals = fraction_picture.matches('#').count().min(WIDEST);
    let digits = format!("{:.decimals$}", number.abs());
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
    let other = |symbol| match (symbol, number < 0.0) {
        ('+' | '-', true) => '-',
        ('-' | '(' | ')', false) => ' ',
        _ => symbol,
    };

    let mut whole: Vec<char> = whole.chars().collect();
    let mut places = whole_picture.matches('#').count();
    let mut reversed = Vec::new();
    for symbol in whole_picture.chars().rev() {
        match symbol {
            '#' => {
                reversed.push(whole.pop().unwrap_or(' '));
                places -= 1;
                if places == 0 {
                    reversed.extend(whole.drain(..).rev());
                }
            }
            '.' | ',' if whole.is_empty() => reversed.push(' '),
            _ => reversed.push(other(symbol)),
        }
    }
    let mut fraction = fraction.chars();
    let after = fraction_picture
        .chars()
        .map(|symbol| if symbol == '#' { fraction.next() } else { Some(other(symbol)) });
    reversed.into_iter().rev().map(Some).chain(after).collect()
}
