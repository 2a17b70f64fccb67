//! The options of one compilation, which every pass can read.

/// What a compilation is to produce.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Goal {
    /// Whether a [`Schema`](crate::Schema) is wanted, or only diagnostics.
    pub schema: bool,
    pub lints: Lints,
    /// Whether to collect documentation from the schema's comments.
    pub docs: bool,
    /// Whether to make an [`Index`](crate::index::Index).
    pub index: bool,
    /// Whether to compile the reference evaluation: unoptimised, with a span on each expression.
    pub plain: bool,
    /// Whether there is still a schema if only rules and functions have errors.
    pub keep_going: bool,
}

/// How far to look for code that is legal, but cannot be what was meant. Each level includes those
/// before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lints {
    Off,
    /// Those that cost next to nothing while lowering, which build scripts and macros may ask for.
    Quick,
    /// Those of `expressc check`.
    Full,
    /// Also what is needless but harmless.
    Pedantic,
}
