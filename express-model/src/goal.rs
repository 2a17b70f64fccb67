//! The options of one compilation, which every pass can read.

/// What a compilation is to produce.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Goal {
    /// Whether a [`Schema`](crate::Schema) is wanted, or only diagnostics.
    pub schema: bool,
    /// Whether to warn of tests that can never hold.
    pub lints: bool,
    /// Whether to collect documentation from the schema's comments.
    pub docs: bool,
    /// Whether to compile the reference evaluation: unoptimised, with a span on each expression.
    pub plain: bool,
    /// Whether there is still a schema if only rules and functions have errors.
    pub keep_going: bool,
}
