//! What a callout's own wording adds to the values that the file gives for it.
//!
//! CAD systems write the lettering of a callout as an `equivalent unicode string`, such as
//! `DIM\w4X ⌀.250\s↧.30`. Its parts are separated by `\x`, and each starts with a code for its kind.
//! Within a part, `\w`, `\n`, `\s` and `\u` separate compartments, lines, columns and underlined text.

/// The counts and marks of a callout that its dimension, tolerance or datum does not hold.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wording {
    /// How many features it applies to: 10 for `10X`.
    pub count: Option<u32>,
    /// The sign for a depth, a counterbore or a countersink, if the dimension itself has one.
    pub sign: Option<char>,
    /// Further words and sizes, such as `SIM REQT 1` or `↧.30`, exactly as they are drawn. Their numbers
    /// may be in another unit than the file's.
    pub marks: Vec<String>,
}

const SIGNS: [char; 3] = ['↧', '⌴', '⌵'];

/// No callout has as many. The limit keeps a file from making the search for repeats slow.
const MOST_MARKS: usize = 64;

/// A run of text, with the letter of the separator before it.
type Piece = (char, String);

/// The code and the pieces of each part of `text`.
fn parts(text: &str) -> Vec<(String, Vec<Piece>)> {
    // Fonts of CAD systems have symbols at private code points, which mean nothing elsewhere.
    let is_public = |it: &char| !('\u{e000}'..='\u{f8ff}').contains(it);
    let parts = text.split("\\x").map(|part| {
        let mut runs = part.split('\\');
        let code = runs.next().unwrap_or_default().trim().to_owned();
        let pieces = runs.filter_map(|run| {
            let (separator, text) = match run.chars().next()? {
                separator @ ('w' | 'n' | 's' | 'u') => (separator, &run[1..]),
                _ => ('s', run),
            };
            let text: String = text.chars().filter(is_public).collect();
            let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
            (!words.is_empty()).then_some((separator, words))
        });
        (code, pieces.collect())
    });
    parts.collect()
}

/// All of the lettering in `text`, as a line for each part.
pub(crate) fn lines(text: &str) -> Vec<String> {
    let lines = parts(text).into_iter().map(|(code, pieces)| {
        pieces.into_iter().fold(String::new(), |line, (separator, words)| {
            let gap = if code == "FCF" && separator == 'w' { " | " } else { " " };
            if line.is_empty() { words } else { line + gap + &words }
        })
    });
    lines.filter(|line| !line.is_empty()).collect()
}

/// 4 and the rest, for `4X ⌀8`.
fn split_count(text: &str) -> Option<(u32, &str)> {
    let (count, rest) = text.split_once(['X', '×'])?;
    // `2X45°` is the size of a chamfer.
    let is_chamfer = rest.starts_with(|it: char| it.is_ascii_digit()) && rest.ends_with("45°");
    Some((count.trim_end().parse().ok().filter(|_| !is_chamfer)?, rest.trim_start()))
}

fn has_digit(text: &str) -> bool {
    text.contains(|it: char| it.is_ascii_digit())
}

impl Wording {
    /// Adds what `text` says. Its part for a dimension counts only if this is the wording of one.
    pub(crate) fn add(&mut self, text: &str, is_of_dimension: bool) {
        let parts = parts(text);
        // The lower row of a composite frame follows a note as a new line, with no code of its own.
        let has_frame = parts.iter().any(|(code, _)| code == "FCF");
        let is_next_row = |(by, words): &Piece| has_frame && *by == 'n' && is_tolerance(words);
        for (code, pieces) in parts {
            match code.as_str() {
                "DIM" if is_of_dimension => self.add_dimension(pieces),
                "TXT" => {
                    let note = pieces.iter().take_while(|piece| !is_next_row(piece));
                    note.for_each(|(_, words)| self.add_note(words));
                }
                _ => {}
            }
        }
    }

    fn add_note(&mut self, words: &str) {
        match split_count(words) {
            Some((count, "")) => self.count = Some(count),
            _ => self.add_mark(words.to_owned()),
        }
    }

    fn add_mark(&mut self, mark: String) {
        if self.marks.len() < MOST_MARKS && !self.marks.contains(&mark) {
            self.marks.push(mark);
        }
    }

    fn add_dimension(&mut self, mut pieces: Vec<Piece>) {
        for (_, words) in &mut pieces {
            if let Some((count, rest)) = split_count(words) {
                (self.count, *words) = (Some(count), rest.to_owned());
            }
        }
        let numbers = pieces.iter().filter(|(_, words)| has_digit(words)).count();
        for (position, (_, words)) in pieces.iter().enumerate() {
            let sign = words.chars().next().filter(|it| SIGNS.contains(it));
            // A sign may stand alone at the top of a column, with its number on the next line.
            let below = || {
                let next_line = pieces[position..].iter().skip_while(|(by, _)| *by != 'n');
                next_line.take(2).find(|(by, _)| *by == 's').map(|(_, number)| number.as_str())
            };
            match sign {
                Some(_) if numbers == 1 && has_digit(words) => self.sign = sign,
                Some(_) if !has_digit(words) => {
                    self.add_mark(format!("{words}{}", below().unwrap_or_default()));
                }
                Some(_) => self.add_mark(words.clone()),
                None if says_more_than_size(words) => self.add_mark(words.clone()),
                None => {}
            }
        }
    }
}

/// Whether `words` is a number with no letters after it, as `⌀.015Ⓜ` is.
fn is_tolerance(words: &str) -> bool {
    has_digit(words) && !says_more_than_size(words)
}

/// Whether `words` has a sign or a letter that no plain dimension has, as `M12x1.75` and `THRU` do.
fn says_more_than_size(words: &str) -> bool {
    let size = words.trim_start_matches(['(', '[', 'S', 'C', 'R']);
    let size = size.trim_end_matches("MAX").trim_end_matches("MIN");
    size.contains(SIGNS) || size.contains(|it: char| it.is_ascii_alphabetic())
}
