//! The symbols of GD&T as strokes, since most fonts lack them.

use serde::Serialize;

/// The height of a capital, in the units of a [`Symbol`].
pub const UNITS_PER_CAPITAL: f64 = 10.0;

/// The drawing of one character. It starts at the origin, which is on the baseline, and y runs down.
#[derive(Serialize)]
pub struct Symbol {
    /// SVG path data, for a pen that is one unit wide.
    pub path: &'static str,
    /// How far the next character is from the origin.
    pub width: f64,
    /// A capital to write in the middle of it.
    pub letter: Option<char>,
}

/// The drawing of `character`, unless any font can be trusted to have it.
pub fn symbol(character: char) -> Option<Symbol> {
    if ('Ⓐ'..='Ⓩ').contains(&character) {
        let letter = ('A'..='Z').nth(character as usize - 'Ⓐ' as usize);
        let path = "M1-5a6.5 6.5 0 0 0 13 0a6.5 6.5 0 0 0-13 0";
        return Some(Symbol { path, width: 15.0, letter });
    }
    let (width, path) = match character {
        // Tolerances
        '⏤' => (14, "M1-5h12"),
        '⏥' | '▱' => (16, "M1-1h10l4-8h-10z"),
        '○' | '◯' => (12, "M1-5a5 5 0 0 0 10 0a5 5 0 0 0-10 0"),
        '⌭' => (16, "M4.5-5a3.5 3.5 0 0 0 7 0a3.5 3.5 0 0 0-7 0M1.5 .5l5-11M9.5 .5l5-11"),
        '⌒' => (14, "M1-2a6 6 0 0 1 12 0"),
        '⌓' => (14, "M1-2a6 6 0 0 1 12 0z"),
        '∠' => (13, "M11-9l-10 9h11"),
        '⊥' | '⟂' => (13, "M1 0h11M6.5 0v-10"),
        '∥' | '⫽' => (12, "M1 0l5-10M6 0l5-10"),
        '⌖' => (15, "M3.5-5a4 4 0 0 0 8 0a4 4 0 0 0-8 0M1-5h13M7.5 1.5v-13"),
        '◎' => (
            13,
            "M1-5a5.5 5.5 0 0 0 11 0a5.5 5.5 0 0 0-11 0M3.7-5a2.8 2.8 0 0 0 5.6 0a2.8 2.8 0 0 0-5.6 0",
        ),
        '⌯' => (14, "M1-5h12M4-8.5h6M4-1.5h6"),
        '↗' => (11, "M1.5 0l8-10l-1 4.8l-3.4-2.8l4.4-2"),
        '⌰' => (17, "M1 0h7l8-10l-1 4.8l-3.4-2.8l4.4-2M1 0l8-10l-1 4.8l-3.4-2.8l4.4-2"),
        // Dimensions
        '⌀' | '∅' => (12, "M1.5-5a4.5 4.5 0 0 0 9 0a4.5 4.5 0 0 0-9 0M2 1l8-12"),
        '□' => (12, "M1.5-.5h9v-9h-9z"),
        '⌴' => (14, "M1.5-8v8h11v-8"),
        '⌵' => (14, "M1-8l6 8l6-8"),
        '↧' => (11, "M1-10h9M5.5-10v10M2.5-4l3 4l3-4"),
        '⌲' => (17, "M3-9v8l11-4zM1-5h15"),
        '⌳' => (15, "M1.5-8v7h12z"),
        // Modifiers, indicators and surface texture
        '↔' => (16, "M1-5h14M4.5-8l-3.5 3l3.5 3M11.5-8l3.5 3l-3.5 3"),
        '←' => (14, "M1-5h12M4.5-8l-3.5 3l3.5 3"),
        '→' => (14, "M1-5h12M9.5-8l3.5 3l-3.5 3"),
        '◁' => (12, "M10.5-10v10l-9-5z"),
        '▷' => (12, "M1.5-10v10l9-5z"),
        '⟨' => (6, "M5-11l-3.5 6l3.5 6"),
        '⟩' => (6, "M1-11l3.5 6l-3.5 6"),
        '√' => (12, "M1-5l3 5l7-11.5"),
        _ => return None,
    };
    Some(Symbol { path, width: f64::from(width), letter: None })
}

/// Part of a line of text.
pub enum Piece<'a> {
    /// Characters that are left to the viewer's font.
    Words(&'a str),
    Symbol(Symbol),
}

impl Piece<'_> {
    /// In heights of a capital.
    pub fn width(&self) -> f64 {
        match self {
            Self::Words(words) => words.chars().map(usual_width).sum(),
            Self::Symbol(symbol) => symbol.width / UNITS_PER_CAPITAL,
        }
    }
}

pub fn pieces(text: &str) -> impl Iterator<Item = Piece<'_>> {
    text.split_inclusive(|it| symbol(it).is_some()).flat_map(|part| {
        let last = part.chars().next_back().and_then(symbol).map(Piece::Symbol);
        let words = part.trim_end_matches(|it| symbol(it).is_some());
        (!words.is_empty()).then_some(Piece::Words(words)).into_iter().chain(last)
    })
}

/// About how long `text` is, in heights of a capital.
pub fn width(text: &str) -> f64 {
    pieces(text).map(|piece| piece.width()).sum()
}

/// About how wide `character` is in a sans-serif font, in heights of a capital.
fn usual_width(character: char) -> f64 {
    match character {
        ' ' | '.' | ',' | ':' | ';' | '|' | '/' | '[' | ']' | 'I' | 'f' | 'i' | 'j' | 'l' | 't' => {
            0.38
        }
        '(' | ')' | '-' | '°' | 'r' => 0.48,
        'M' | 'W' | 'm' | 'w' => 1.2,
        'A'..='Z' => 0.95,
        // Scripts from here on are mostly set in squares.
        '\u{2e80}'.. => 1.4,
        _ => 0.78,
    }
}
