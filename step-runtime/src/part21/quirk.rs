//! Forms that break the standard, but whose meaning is plain.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Quirk {
    LowerCaseName,
    LowerCaseHex,
    LoneBackslash,
    UnclosedEscape,
    DoubledAfterEscape,
    ControlCharacter,
    Latin1,
    Utf8,
    OddReal,
    HugeInteger,
    UnsortedParts,
    MissingSemicolon,
}

impl Quirk {
    pub fn message(self) -> &'static str {
        match self {
            Self::LowerCaseName => "a name in lower case, read as upper case",
            Self::LowerCaseHex => "hexadecimal digits in lower case",
            Self::LoneBackslash => "a backslash that starts no escape, read as a backslash",
            Self::UnclosedEscape => r"a \X2\ or \X4\ escape without its \X0\",
            Self::DoubledAfterEscape => r"a doubled apostrophe after \S\, read as one",
            Self::ControlCharacter => "a control character in a string, kept as it is",
            Self::Latin1 => "a string that is neither ASCII nor UTF-8, read as Latin-1",
            Self::Utf8 => "unescaped UTF-8 in a file that does not declare edition 3",
            Self::OddReal => "a real without a leading digit, a decimal point or a capital E",
            Self::HugeInteger => "an integer past 64 bits, read as the nearest real",
            Self::UnsortedParts => "the parts of a complex instance are not in alphabetical order",
            Self::MissingSemicolon => "a record without its closing semicolon",
        }
    }
}

/// The quirks of one record, each once.
#[derive(Debug, Default)]
pub(super) struct Quirks(pub Vec<Quirk>);

impl Quirks {
    #[cold]
    pub fn note(&mut self, quirk: Quirk) {
        if !self.0.contains(&quirk) {
            self.0.push(quirk);
        }
    }
}
