//! Forms that break the standard, but whose meaning is plain.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Quirk {
    LowerCaseName,
    LowerCaseHex,
    LoneBackslash,
    BrokenEscape,
    UnclosedEscape,
    EmptyEscape,
    DoubledAfterEscape,
    ControlCharacter,
    Latin1,
    Utf8,
    OddReal,
    HugeInteger,
    TinyReal,
    UnsortedParts,
    MissingSemicolon,
    Foreign,
}

impl Quirk {
    pub fn message(self) -> &'static str {
        match self {
            Self::LowerCaseName => "a name in lower case, read as upper case",
            Self::LowerCaseHex => "hexadecimal digits in lower case",
            Self::LoneBackslash => "a backslash that starts no escape, read as a backslash",
            Self::BrokenEscape => r"a \X2\ or \X4\ escape that names no characters, kept as text",
            Self::UnclosedEscape => r"a \X2\ or \X4\ escape without its \X0\",
            Self::EmptyEscape => r"a \X2\ or \X4\ escape with no characters in it, read as nothing",
            Self::DoubledAfterEscape => r"a doubled apostrophe after \S\, read as one",
            Self::ControlCharacter => "a control character in a string, kept as it is",
            Self::Latin1 => {
                "a string that is neither ASCII nor UTF-8, read as Windows-1252 (Latin-1)"
            }
            Self::Utf8 => "unescaped UTF-8 in a file that does not declare edition 3",
            Self::OddReal => "a real without a leading digit, a decimal point or a capital E",
            Self::HugeInteger => "an integer past 64 bits, read as the nearest real",
            Self::TinyReal => "a real too small for 64 bits, read as zero",
            Self::UnsortedParts => "the parts of a complex instance are not in alphabetical order",
            Self::MissingSemicolon => "a record without its closing semicolon",
            Self::Foreign => "a value such as `@1` or `#NAME` in a file that is not of edition 3",
        }
    }
}

/// Whether `finding` is the warning that a string was read as Windows-1252 for want of an encoding.
#[cfg(feature = "console")]
pub(crate) fn is_about_unknown_encoding(finding: &crate::Finding) -> bool {
    finding.message.ends_with(Quirk::Latin1.message())
}

/// The quirks of one record, each once.
#[derive(Debug, Clone, Default)]
pub(super) struct Quirks(pub Vec<Quirk>);

impl Quirks {
    #[cold]
    pub fn note(&mut self, quirk: Quirk) {
        if !self.0.contains(&quirk) {
            self.0.push(quirk);
        }
    }

    /// Removes `quirk`, and says whether it was there.
    pub fn take(&mut self, quirk: Quirk) -> bool {
        self.0.extract_if(.., |noted| *noted == quirk).count() > 0
    }
}
