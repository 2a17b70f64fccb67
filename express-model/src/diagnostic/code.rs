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
    /// Lint: an entity that can have no instance.
    NoInstance = "no-instance",
    /// Lint: a rule that is never TRUE, alone or together with the entity's other rules.
    NeverHolds = "never-holds",
    /// Lint: a rule that is never FALSE.
    NeverFails = "never-fails",
    /// Lint: a rule that forbids a subtype, an absent value or a size that is declared as legal.
    ForbidsDeclared = "forbids-declared",
    /// Lint: a test whose outcome is known from the schema alone.
    ConstantTest = "constant-test",
    /// Lint: a function that can end without a `RETURN`.
    MissingReturn = "missing-return",
    /// Lint: a statement that can never run.
    Unreachable = "unreachable",
    /// Lint: a local that is read before it has a value.
    UnsetVariable = "unset-variable",
    /// Lint: a query, a loop or a rule that ignores what it is about.
    IgnoredVariable = "ignored-variable",
    /// Lint: derived attributes that are computed from each other.
    DerivedCycle = "derived-cycle",
    /// Lint: an index at which there is no member.
    IndexOutOfBounds = "index-out-of-bounds",
    /// Lint: a divisor that is zero.
    DivisionByZero = "division-by-zero",
    /// Lint: a comparison of items of unrelated enumerations.
    MixedEnumerations = "mixed-enumerations",
    /// Lint: an argument, a result or an assigned value that is never of the declared type.
    ImpossibleValue = "impossible-value",
    /// Lint: a `REAL` that is put where an `INTEGER` is declared.
    RealToInteger = "real-to-integer",
    /// Lint: the name of a built-in function or procedure, declared as something else.
    ReservedWord = "reserved-word",
    /// Lint: a declaration with the name of one that its schema interfaces.
    NameClash = "name-clash",
    /// Lint: an `expressc: allow` remark that names no code.
    UnknownLint = "unknown-lint",
    /// Pedantic lint: a parameter or a local that is never read.
    UnusedVariable = "unused-variable",
    /// Pedantic lint: a function, a procedure, a constant or an abstract entity that nothing uses.
    UnusedDeclaration = "unused-declaration",
    /// Pedantic lint: a test or a `RETURN` that guards against what cannot happen.
    NeedlessGuard = "needless-guard",
    /// Pedantic lint: a remark whose tag names nothing.
    UnknownTag = "unknown-tag",
}

impl Code {
    /// The code that has this [name](Self::as_str).
    ///
    /// ```
    /// use express_model::Code;
    ///
    /// assert_eq!(Code::named("never-fails"), Some(Code::NeverFails));
    /// ```
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.as_str() == name)
    }

    /// Whether it is only given with [`Loader::pedantic`](crate::Loader::pedantic).
    pub fn is_pedantic(self) -> bool {
        use Code::{NeedlessGuard, UnknownTag, UnusedDeclaration, UnusedVariable};
        matches!(self, UnusedVariable | UnusedDeclaration | NeedlessGuard | UnknownTag)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
