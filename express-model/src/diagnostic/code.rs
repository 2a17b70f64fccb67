//! The stable names of faults.

use std::fmt;

macro_rules! codes {
    ($($(#[$doc:meta])* $variant:ident = $text:literal,)*) => {
        /// What kind of fault a [`Diagnostic`](super::Diagnostic) is. Some kinds are errors or
        /// warnings, according to whether the meaning is still clear.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $($(#[$doc])* $variant,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its stable name, in kebab case.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }
    };
}

codes! {
    /// Text that is not EXPRESS.
    Syntax = "syntax",
    /// An interfaced schema that is nowhere to be found.
    UnknownSchema = "unknown-schema",
    /// A name that nothing declares.
    UnknownName = "unknown-name",
    /// An attribute that the entity does not have.
    UnknownAttribute = "unknown-attribute",
    /// A name that is used without the interface, or the `FOR` entry, that it needs.
    NotInterfaced = "not-interfaced",
    /// A name that is declared or listed twice.
    Duplicate = "duplicate",
    /// A name that could mean two things.
    Ambiguous = "ambiguous",
    /// A name of one kind of thing, where another is needed.
    WrongKind = "wrong-kind",
    /// A declaration in terms of itself.
    Cycle = "cycle",
    /// A redeclaration that does not narrow an inherited attribute.
    Redeclaration = "redeclaration",
    /// An inverse of an attribute that cannot refer to the entity.
    Inverse = "inverse",
    /// A supertype expression that names an entity that is not a subtype.
    NotASubtype = "not-a-subtype",
    /// A `BASED_ON` that its base does not allow.
    Extension = "extension",
    /// Bounds or a width that no value can meet, or that are missing.
    Bounds = "bounds",
    /// A call with too many or too few arguments.
    ArgumentCount = "argument-count",
    /// A value of a type that cannot stand there.
    TypeMismatch = "type-mismatch",
    /// A change to something that is not a variable.
    NotAssignable = "not-assignable",
    /// `SELF`, `RETURN`, `ESCAPE`, `SKIP` or a generalised type, outside its proper place.
    Misplaced = "misplaced",
    /// Nesting beyond what the compiler supports.
    TooDeep = "too-deep",
    /// Lint: a `TYPEOF` string that names no type.
    TypeString = "type-string",
    /// Lint: a `USEDIN` string that names no explicit attribute.
    RoleString = "role-string",
    /// Lint: a `TYPEOF` or `USEDIN` string that is not in upper case.
    StringCase = "string-case",
    /// Lint: a test for a type that the value can never have.
    ImpossibleType = "impossible-type",
    /// Lint: an attribute that no possible type of the value has.
    ImpossibleAttribute = "impossible-attribute",
    /// Lint: a comparison of values that can never be equal.
    ImpossibleComparison = "impossible-comparison",
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
