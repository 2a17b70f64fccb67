//! What `FILE_SCHEMA` says, however its exporter spells it.

use step_runtime::{Header, HeaderField};

/// The number that the object identifiers of STEP have before the part and its version.
const STEP: &str = "10303";

/// One schema in `FILE_SCHEMA`.
#[derive(Debug, PartialEq, Eq)]
pub struct Declared<'h> {
    pub name: &'h str,
    /// The part of ISO 10303 and its version, as in `442 3`.
    pub identifier: Option<String>,
}

impl<'h> Declared<'h> {
    pub fn all_in(header: &'h Header) -> Vec<Self> {
        header.get(HeaderField::SchemaIdentifiers).into_iter().flat_map(Self::parse).collect()
    }

    /// Some exporters put several names in one string, or a full stop after a name.
    fn parse(text: &'h str) -> impl Iterator<Item = Self> {
        text.split('}').flat_map(|text| {
            let (names, numbers) = text.split_once('{').unwrap_or((text, ""));
            let names = names.split(',').map(|name| name.trim().trim_end_matches(['.', ' ']));
            let mut all: Vec<_> = (names.filter(|name| !name.is_empty()))
                .map(|name| Self { name, identifier: None })
                .collect();
            if let Some(last) = all.last_mut() {
                last.identifier = identifier(numbers);
            }
            all
        })
    }
}

/// The numbers may have their names beside them: `iso standard 10303 part(214) version(3)`.
fn identifier(text: &str) -> Option<String> {
    let words = text.split(|c: char| !c.is_ascii_digit() && c != '-');
    let numbers = words.filter(|word| word.parse::<i32>().is_ok());
    let mut after = numbers.skip_while(|number| *number != STEP).skip(1);
    Some(format!("{} {}", after.next()?, after.next()?))
}

#[cfg(test)]
mod tests {
    use super::Declared;

    #[test]
    fn names_are_taken_as_exporters_spell_them() {
        for (text, expected) in [
            ("SHOP", &[("SHOP", None)][..]),
            (" shop. {1 0 10303 442 3 1 4\n}", &[("shop", Some("442 3"))]),
            ("SHOP{1,2,10303,214,-1,1}", &[("SHOP", Some("214 -1"))]),
            ("SHOP { iso standard 10303 part(214) version(2) }", &[("SHOP", Some("214 2"))]),
            ("A { 1 0 10303 9 1 }, B", &[("A", Some("9 1")), ("B", None)]),
            ("A, B { 1 0 10303 9 1", &[("A", None), ("B", Some("9 1"))]),
            ("SHOP { 1 0 10303 214 }", &[("SHOP", None)]),
            (" . { 1 0 10303 214 1 }", &[]),
        ] {
            let all: Vec<_> = Declared::parse(text).collect();
            let found: Vec<_> = all.iter().map(|it| (it.name, it.identifier.as_deref())).collect();
            assert_eq!(found, expected, "{text}");
        }
    }
}
