//! The symbols that a drawing has for the words by which a file qualifies a dimension.

/// These take the place of the sign before the number.
const PREFIXES: [(&str, &str); 2] = [("controlled radius", "CR"), ("square", "□")];

/// Each goes by its first words, since writers end them differently: `criterion` or `criteria`.
const SUFFIXES: [(&str, &str); 24] = [
    ("envelope", "Ⓔ"),
    ("independency", "Ⓘ"),
    ("free state", "Ⓕ"),
    ("statistical", "⟨ST⟩"),
    ("continuous feature", "⟨CF⟩"),
    ("common tolerance", "CT"),
    ("united feature", "UF"),
    ("any cross section", "ACS"),
    ("any longitudinal section", "ALS"),
    ("specific fixed cross section", "SCS"),
    ("two point size", "(LP)"),
    ("local size defined by a sphere", "(LS)"),
    ("least square", "(GG)"),
    ("maximum inscribed", "(GX)"),
    ("minimum circumscribed", "(GN)"),
    ("circumference diameter", "(CC)"),
    ("area diameter", "(CA)"),
    ("volume diameter", "(CV)"),
    ("maximum rank order", "(SX)"),
    ("minimum rank order", "(SN)"),
    ("average rank order", "(SA)"),
    ("median rank order", "(SM)"),
    ("mid range rank order", "(SD)"),
    ("range rank order", "(SR)"),
];

/// What may follow those first words. A note with anything else in it is a sentence, and is kept.
const ENDINGS: [&str; 11] = [
    "association",
    "calculated",
    "condition",
    "criteria",
    "criterion",
    "of",
    "principle",
    "requirement",
    "s",
    "size",
    "tolerance",
];

fn plain(note: &str) -> String {
    note.trim().to_lowercase().replace(['_', '-'], " ")
}

/// The symbol for `note`, if it is one that stands before the number.
pub fn prefix(note: &str) -> Option<&'static str> {
    let note = plain(note);
    PREFIXES.iter().find(|(words, _)| note == *words).map(|&(_, symbol)| symbol)
}

/// The symbol for `note`, if it is one that stands after the number.
pub fn symbol_after(note: &str) -> Option<&'static str> {
    let note = plain(note);
    let is_ending = |rest: &str| rest.split_whitespace().all(|word| ENDINGS.contains(&word));
    let found = SUFFIXES.iter().find(|(words, _)| note.strip_prefix(words).is_some_and(is_ending));
    found.map(|&(_, symbol)| symbol)
}
