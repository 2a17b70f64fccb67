//! The macro that brings generated code into a crate.

/// Includes the code that `express_codegen` wrote for the schema of this name, in lower case.
///
/// ```text
/// mod shop {
///     step_runtime::include_schema!("shop");
/// }
/// ```
///
/// If the build script generated no such schema, the compiler's error lists those that it did.
#[macro_export]
macro_rules! include_schema {
    ($name:literal) => {
        // No macro can test for a file, and a script may write one in its own way. So an unlisted
        // name is first read by way of a folder whose name lists the schemas. That fails only if the
        // file is missing, and the error shows the path.
        #[allow(unexpected_cfgs)]
        const _: () = {
            #[cfg(all(expressc_schema, not(expressc_schema = $name)))]
            const _: &[u8] =
                ::core::include_bytes!(concat!(env!("EXPRESSC_LISTING"), "/../", $name, ".rs"));
        };
        include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"));
    };
}
