//! Finds the schemas that a text declares, without parsing it.

use memchr::memchr;

use crate::lexer::{embedded_remark, line_length};

/// The word after each `SCHEMA` that is outside remarks and strings.
pub fn schema_names(text: &str) -> impl Iterator<Item = &str> {
    let mut words = Words { text, at: 0 };
    std::iter::from_fn(move || {
        words.find(|word| word.eq_ignore_ascii_case("schema"))?;
        words.next()
    })
}

/// Whether the first word of `text` is `SCHEMA`.
pub fn opens_with_schema(text: &str) -> bool {
    Words { text, at: 0 }.next().is_some_and(|word| word.eq_ignore_ascii_case("schema"))
}

struct Words<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        loop {
            let rest = &self.text.as_bytes()[self.at..];
            let length = match rest {
                [] => return None,
                [b'(', b'*', body @ ..] => 2 + embedded_remark(body).1,
                [b'-', b'-', ..] => line_length(rest),
                [b'\'', string @ ..] => memchr(b'\'', string).map_or(1, |end| end + 2),
                [first, ..] if in_word(first) => {
                    let start = self.at;
                    self.at += rest.iter().take_while(|byte| in_word(byte)).count();
                    return Some(&self.text[start..self.at]);
                }
                _ => 1,
            };
            self.at += length;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn remarks_and_strings_declare_nothing() {
        let text = "(* SCHEMA a; (* é *) SCHEMA b; *) -- SCHEMA c;\n\
                    schema (**) d 'SCHEMA e'; USE FROM my_schema (f); END_SCHEMA; SCHEMA g;";
        assert_eq!(schema_names(text).collect::<Vec<_>>(), ["d", "g"]);
        assert!(opens_with_schema(text));
    }
}
