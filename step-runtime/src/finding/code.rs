//! The broad classes of findings, and how much each matters.

use std::fmt;

/// How much a finding matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The file is not valid, or could not be shown to be.
    Error,
    /// Something is irregular, but its meaning is clear and the file still counts as valid.
    Warning,
}

impl Severity {
    /// `error` or `warning`.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

macro_rules! codes {
    ($($(#[$doc:meta])* $name:ident = $text:literal,)*) => {
        /// The broad class of a finding. Its [`Fault`](crate::Fault) says more.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $($(#[$doc])* $name,)*
        }

        impl Code {
            /// Every code. A later release may have more.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// The code as the command line prints it, such as `duplicate-id`.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$name => $text,)*
                }
            }
        }
    };
}

codes! {
    /// Text that is not a record.
    Syntax = "syntax",
    /// A second record with the same id.
    DuplicateId = "duplicate-id",
    /// An entity that the schema does not have.
    UnknownEntity = "unknown-entity",
    /// An abstract entity without a subtype.
    Abstract = "abstract",
    /// Entities that the schema does not allow together.
    Complex = "complex",
    /// Too many or too few values.
    Arity = "arity",
    /// A value of the wrong type or width.
    Type = "type",
    /// `$` where a value is needed.
    Required = "required",
    /// A reference to an instance that is not there.
    Dangling = "dangling",
    /// An aggregate of the wrong size.
    Bounds = "bounds",
    /// A repeated member of a set, or of a list or array `OF UNIQUE`.
    DuplicateElement = "duplicate-element",
    /// Too many or too few instances refer to this one, by the bounds of an inverse attribute.
    Inverse = "inverse",
    /// A broken `UNIQUE` rule.
    Unique = "unique",
    /// A broken `WHERE` rule of an entity or a type.
    Where = "where",
    /// A broken global rule.
    Global = "global",
    /// A rule that exceeded one of the [limits](crate::limits), or would never end.
    NotEvaluated = "not-evaluated",
    /// A form that the standard does not allow, but whose meaning is plain.
    Nonstandard = "nonstandard",
    /// A fault in the header.
    Header = "header",
    /// An instance that nothing refers to, although the schema imports its entity with `REFERENCE`
    /// rather than `USE`, which means that it may not stand alone.
    Unused = "unused",
    /// A finding that a known mistake in the published schema causes. The file is not at fault.
    Slip = "slip",
    /// Another file that this one refers to, and that was not read.
    External = "external",
    /// Something that the schema in use forbids. The file declares another edition of the schema,
    /// which may allow it.
    OtherEdition = "other-edition",
}

impl Code {
    /// The severity of a finding with this code, unless it [is waived](crate::Finding::is_waived) or
    /// [insisted on](crate::Finding::insisted).
    pub const fn severity(self) -> Severity {
        match self {
            Self::Nonstandard
            | Self::Header
            | Self::Unused
            | Self::Slip
            | Self::External
            | Self::OtherEdition => Severity::Warning,
            _ => Severity::Error,
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
