//! Symbols are drawn, and not left to the viewer's fonts.

use std::collections::HashSet;

use step_pmi::Pmi;

use crate::support::{draw, literal, showing, texts};

pub const SYMBOLS: &str = "⏤⏥○⌭⌒⌓∠⊥∥⌖◎⌯↗⌰⌀□⌴⌵↧⌲⌳↔←→◁▷⟨⟩√";

/// A file with one note.
pub fn noting(words: &str) -> Pmi {
    let encoded: String = words.encode_utf16().map(|it| format!("{it:04X}")).collect();
    showing(&literal(9, &format!(r"\X2\{encoded}\X0\"), "left"))
}

/// The paths of a picture of `words`, and what it leaves to a font.
fn drawn(words: &str) -> (Vec<String>, Vec<String>) {
    let svg = draw(&noting(words));
    let document = roxmltree::Document::parse(&svg).unwrap();
    let paths = document.descendants().filter_map(|node| node.attribute("d"));
    (paths.map(str::to_owned).collect(), texts(&svg))
}

#[test]
fn each_symbol_has_strokes_of_its_own() {
    let all: HashSet<_> = SYMBOLS.chars().map(|it| drawn(&it.to_string())).collect();
    assert_eq!(all.len(), SYMBOLS.chars().count());
    assert!(all.iter().all(|(paths, texts)| paths.len() == 1 && texts.is_empty()), "{all:?}");
    assert_eq!(drawn("◯"), drawn("○"));
}

#[test]
fn a_circled_capital_is_a_ring_round_a_plain_one() {
    for (circled, plain) in ('Ⓐ'..='Ⓩ').zip('A'..='Z') {
        let (paths, texts) = drawn(&circled.to_string());
        assert_eq!((paths.len(), texts), (1, vec![plain.to_string()]));
    }
}

#[test]
fn the_words_between_symbols_stay_text_and_the_whole_is_its_label() {
    let words = "4X ⌀8.5 ↧ \"<20>";
    assert_eq!(drawn(words).1, ["4X", "8.5", "\"<20>"]);
    let svg = draw(&noting(words));
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert_eq!(document.descendants().find_map(|node| node.attribute("aria-label")), Some(words));
}
