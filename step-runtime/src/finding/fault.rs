//! Every kind of fault, and its wording.

use std::fmt;

use super::Code;

/// The parts of a finding that a message is made of, as text. A part that it lacks is empty.
pub(super) struct Words<'a> {
    pub id: &'a str,
    pub schema: &'a str,
    pub declared_by: &'a str,
    /// With its member, as in `coordinates[2]`.
    pub attribute: &'a str,
    pub rule: &'a str,
    pub expected: &'a str,
    pub found: &'a str,
    pub cause: &'a str,
    /// ` by #1, a face`, for a rule that has witnesses, and `: #1, #2` for an inverse attribute.
    pub witnesses: &'a str,
}

/// How a message names the instance that it is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Opening {
    /// The sentence does that itself.
    Plain,
    /// `#7: `, where the text is at fault and the entity may not be known.
    Id,
    /// `#7, an IfcWall: `.
    Entity,
}

macro_rules! faults {
    (|$($word:ident),*| $($code:ident, $opening:ident {$($name:ident = $key:literal: $wording:literal,)*})*) => {
        /// What exactly is wrong. It is finer than a [`Code`], and does not change when a tool
        /// excuses the finding with another code.
        ///
        /// Each kind is documented by its message. A name in braces is a field of the
        /// [`Finding`](crate::Finding).
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Fault {
            $($(#[doc = concat!("``", " ", $wording, " ", "``")] $name,)*)*
            /// A fault that a program has worded itself, with [`Finding::new`](crate::Finding::new).
            Other,
        }

        impl Fault {
            /// Every kind. A later release may have more.
            pub const ALL: &[Self] = &[$($(Self::$name,)*)* Self::Other];

            /// The kind as JSON has it, such as `wrong-type`.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $($(Self::$name => $key,)*)*
                    Self::Other => "other",
                }
            }

            /// The code that a finding of this kind has as a rule.
            pub(super) const fn usual_code(self) -> Code {
                match self {
                    $($(Self::$name)|* => Code::$code,)*
                    Self::Other => Code::Syntax,
                }
            }

            pub(super) const fn opening(self) -> Opening {
                match self {
                    $($(Self::$name)|* => Opening::$opening,)*
                    Self::Other => Opening::Plain,
                }
            }

            pub(super) fn write(self, out: &mut String, words: Words<'_>) -> fmt::Result {
                let Words { $($word),* } = words;
                match self {
                    $($(Self::$name => fmt::write(out, format_args!($wording)),)*)*
                    Self::Other => Ok(()),
                }
            }
        }
    };
}

faults! {
    |id, schema, declared_by, attribute, rule, expected, found, cause, witnesses|
    Syntax, Id {
        OtherFormat = "other-format": "not an ISO 10303-21 exchange file: {cause}",
        UnexpectedText = "unexpected-text": "expected {expected}, found {found}",
        NotFinite = "not-finite":
            "expected {expected}, found {found}; a file cannot hold NaN or an infinity",
        StrayApostrophe = "stray-apostrophe": "expected {expected}, found {found}; \
            an apostrophe is missing, or is not doubled within a string",
        MergeConflict = "merge-conflict": "`{found}` marks an unresolved merge conflict",
        HugeReal = "huge-real": "the number is too large for a real",
        HugeId = "huge-id": "the instance name is past 64 bits",
        ModelFull = "model-full": "the model is full",
        DeepNesting = "deep-nesting": "lists are nested more than {expected} deep",
        MalformedBinary = "malformed-binary":
            "a binary is a digit from 0 to 3 and hexadecimal digits, in double quotes",
        MalformedTypedValue = "malformed-typed-value": "a typed value holds exactly one value",
        UnclosedString = "unclosed-string": "the string is never closed",
        UnclosedComment = "unclosed-comment": "the comment is never closed",
        UnclosedAddress = "unclosed-address": "the `<` is never closed",
        UnclosedScope = "unclosed-scope": "&SCOPE has no ENDSCOPE",
        SectionAsRecord = "section-as-record": "the name of a section is no name for a record",
        CutOffInData = "cut-off-in-data": "the file is cut off: DATA has no ENDSEC",
        CutOffBeforeData = "cut-off-before-data": "the file is cut off: it has no DATA section",
        InstancesAfterEnd = "instances-after-end": "instances after END-ISO-10303-21; are not read",
        UnreadableRest = "unreadable-rest": "the rest of the file cannot be read: {cause}",
        TooManyFaults = "too-many-faults": "too many faults outside instances; no more are listed",
        // More likely a damaged reference than a value that cannot be checked.
        Edition3Value = "edition-3-value":
            "a value such as `@1` or `#NAME` in a file that is not of edition 3",
    }
    Nonstandard, Id {
        ByteOrderMark = "byte-order-mark": "the file starts with a byte order mark",
        Utf16 = "utf-16": "the file is in UTF-16",
        DamagedUtf16 = "damaged-utf-16":
            "the file is in UTF-16, and its damaged characters were read as U+FFFD",
        UnescapedUtf8 = "unescaped-utf-8": "unescaped UTF-8 in a file that does not declare edition 3",
        UnknownEncoding = "unknown-encoding":
            "a string that is neither ASCII nor UTF-8, read as Windows-1252 (Latin-1)",
        CodePage = "code-page": "unescaped characters in a string, read as {found}",
        DoubtfulCodePage = "doubtful-code-page": "unescaped characters in a string, read as {found}; \
            the file is valid UTF-8, which is more likely",
        InvalidBytes = "invalid-bytes":
            "bytes that are not {expected}, read as U+FFFD, in {found}; is the encoding right?",
        LowerCaseName = "lower-case-name": "a name in lower case, read as upper case",
        LowerCaseHex = "lower-case-hex": "hexadecimal digits in lower case",
        LoneBackslash = "lone-backslash": "a backslash that starts no escape, read as a backslash",
        BrokenEscape = "broken-escape": r"a \X2\ or \X4\ escape that names no characters, kept as text",
        UnclosedEscape = "unclosed-escape": r"a \X2\ or \X4\ escape without its \X0\",
        EmptyEscape = "empty-escape":
            r"a \X2\ or \X4\ escape with no characters in it, read as nothing",
        DoubledAfterEscape = "doubled-after-escape": r"a doubled apostrophe after \S\, read as one",
        ControlCharacter = "control-character": "a control character in a string, kept as it is",
        OddReal = "odd-real": "a real without a leading digit, a decimal point or a capital E",
        HugeInteger = "huge-integer": "an integer past 64 bits, read as the nearest real",
        TinyReal = "tiny-real": "a real too small for 64 bits, read as zero",
        UnsortedParts = "unsorted-parts": "the parts of a complex instance are not in alphabetical order",
        BareTypedList = "bare-typed-list":
            "a typed list of references without its inner parentheses, read as if it had them",
        MissingSemicolon = "missing-semicolon": "a record without its closing semicolon",
        KeywordWithoutSemicolon = "keyword-without-semicolon": "{found} lacks its semicolon",
        StraySemicolon = "stray-semicolon": "a semicolon that ends no record",
        DoubtfulComment = "doubtful-comment":
            "a comment holds instances and then `/*`, and may lack its `*/`",
        MissingKeyword = "missing-keyword": "the file lacks {expected}",
        UnclosedSection = "unclosed-section": "{found} has no ENDSEC",
        StrayEndsec = "stray-endsec": "an ENDSEC that ends no section",
        MissingData = "missing-data": "instances stand outside a DATA section",
        MisplacedInstance = "misplaced-instance": "it is outside a DATA section",
        TextBeforeStart = "text-before-start": "the text before ISO-10303-21; is left out",
        TextAfterEnd = "text-after-end": "text after END-ISO-10303-21; is not read",
        Scope = "scope": "&SCOPE was withdrawn in edition 2; its instances are read as ordinary ones",
    }
    Header, Plain {
        MissingHeader = "missing-header": "the file has no header",
        IncompleteHeader = "incomplete-header": "the header has no {expected}",
        HeaderValueCount = "header-value-count": "{declared_by} has {found} values, not {expected}",
        HeaderValueType = "header-value-type": "{declared_by} lacks text for {expected}",
        OtherSchema = "other-schema": "FILE_SCHEMA names '{found}', not {expected}",
        UnloadedSchema = "unloaded-schema": "FILE_SCHEMA names '{found}', but the model has no schema",
        LaterEdition = "later-edition": "FILE_SCHEMA means {expected}, but the file has {found}, \
            which that edition lacks; it was checked with {declared_by}",
    }
    External, Plain {
        OtherFile = "other-file": "the REFERENCE section takes {found}, which is not read; \
            types and rules that depend on it are not checked",
    }
    External, Entity {
        NamedFile = "named-file":
            "it stands for {found}, which is not read; any part or shape in that file is not checked",
    }
    DuplicateId, Plain {
        DuplicateId = "duplicate-id": "{id} is already defined on {found}",
    }
    UnknownEntity, Id {
        UnknownEntity = "unknown-entity": "{schema} has no entity {found}",
        NoSchema = "no-schema": "the model has no schema, so {found} is not known",
    }
    Slip, Id {
        OmittedEntity = "omitted-entity": "the schema has no {found}, which is a slip: {cause}",
    }
    Abstract, Entity {
        AbstractEntity = "abstract-entity": "{declared_by} is abstract, and needs a subtype",
    }
    Complex, Entity {
        RepeatedPart = "repeated-part": "it has more than one part for {found}",
        MissingPart = "missing-part": "it has no part for its supertype {expected}",
        UnrelatedParts = "unrelated-parts": "no inheritance joins {found}",
        MissingSubtype = "missing-subtype": "every {declared_by} must be one of {expected}",
        ExclusiveSubtypes = "exclusive-subtypes":
            "{found} exclude each other as subtypes of {declared_by}",
        IncompleteSubtypes = "incomplete-subtypes":
            "{declared_by} allows {found} only together with a further subtype",
    }
    Arity, Entity {
        ValueCount = "value-count": "{declared_by} takes {expected}, but has {found}",
        FieldWithoutAttribute = "field-without-attribute": "it has no attribute {attribute}",
        UnreadableAsStruct = "unreadable-as-struct": "{cause}",
    }
    Type, Entity {
        WrongType = "wrong-type": "{attribute} must be {expected}, but is {found}",
        MissingTypeName = "missing-type-name": "{attribute} must be {expected}, but is {found}; \
            a value in a select needs the name of its type",
        NeedlessTypeName = "needless-type-name": "{attribute} must be {expected}, but is {found}; \
            only a value in a select has the name of its type",
        SelectAsTypeName = "select-as-type-name": "{attribute} must be {expected}, but is {found}; \
            the name of a select is never written, only that of the value's own type",
        ValueForDerived = "value-for-derived":
            "{attribute} must be {expected}, as {declared_by} derives it, but is {found}",
        WrongWidth = "wrong-width": "{attribute} has {found}, but needs {expected}",
        WrongConstant = "wrong-constant": "{attribute} must be {expected}, but the constant {found} is not",
        ValueAsInstance = "value-as-instance": "{attribute} must be {expected}, but the constant \
            {found} is not; only a constant that is an entity is written with #",
        InstanceAsValue = "instance-as-value": "{attribute} must be {expected}, but the constant \
            {found} is not; a constant that is an entity is written with #",
        WrongFieldType = "wrong-field-type": "attribute {attribute}: expected {expected}, found {found}",
    }
    Nonstandard, Entity {
        IntegerForReal = "integer-for-real": "{attribute} is an integer, read as a real",
        SpeltOutLogical = "spelt-out-logical": "{attribute} is spelt out, where one letter is standard",
    }
    Required, Entity {
        MissingValue = "missing-value": "{attribute} is $, but is not OPTIONAL",
    }
    Dangling, Entity {
        MissingInstance = "missing-instance": "{attribute} refers to {found}, which is not there",
        MissingAnchored = "missing-anchored": "an anchor refers to {found}, which is not there",
        UnlistedName = "unlisted-name": "{attribute} refers to {found}, which no REFERENCE section lists",
        UnknownConstant = "unknown-constant":
            "{attribute} refers to {found}, which is no constant of {schema}",
    }
    Bounds, Entity {
        WrongSize = "wrong-size": "{attribute} has {found}, but needs {expected}",
    }
    DuplicateElement, Entity {
        RepeatedMember = "repeated-member": "{attribute} holds {found} more than once",
        RepeatedInConstant = "repeated-in-constant": "{attribute} is a constant with a repeated member",
    }
    Inverse, Entity {
        UserCount = "user-count": "{attribute} needs {expected}, but has {found}{witnesses}",
    }
    Unique, Entity {
        NotUnique = "not-unique": "{rule} is broken, as {cause}",
    }
    Where, Entity {
        BrokenRule = "broken-rule": "{rule} is broken{witnesses}",
        BrokenTypeRule = "broken-type-rule": "{attribute} ({found}) breaks {rule}{witnesses}",
    }
    Unused, Entity {
        Unused = "unused": "nothing refers to it, but {schema} allows it only as an attribute of \
            another instance, as it does not take the entity with USE",
    }
    NotEvaluated, Entity {
        UnevaluatedRule = "unevaluated-rule": "{rule} was not evaluated, as {cause}",
        UnevaluatedInverse = "unevaluated-inverse": "{attribute} was not checked, as {cause}",
        UnevaluatedBound = "unevaluated-bound":
            "{attribute} has a bound that was not evaluated, as {cause}",
        UnevaluatedConstant = "unevaluated-constant":
            "{attribute} is {found}, which was not evaluated, as {cause}",
        UnevaluatedField = "unevaluated-field": "an attribute was not computed, as {cause}",
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
