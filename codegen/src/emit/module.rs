//! The modules of the generated code, and the lines that declare them.

use crate::plan::{Settings, When};

/// Lints and rustfmt are off, since a program uses only a small part of a schema, and rules follow
/// their EXPRESS rather than Rust's idioms.
const UNCHECKED: &str =
    "#[allow(dead_code, unused_imports, clippy::all, clippy::pedantic)]\n#[rustfmt::skip]";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Module {
    Root,
    Entities,
    Types,
    Kinds,
    Conveniences,
    Globals,
    Derived,
    Functions,
    Writing,
    TypedRules,
    TypedFunctions,
    Explanations,
    Ids,
    Tables,
    Support,
}

impl Module {
    pub fn name(self) -> &'static str {
        match self {
            Self::Root => "",
            Self::Entities => "entities",
            Self::Types => "types",
            Self::Kinds => "kinds",
            Self::Conveniences => "conveniences",
            Self::Globals => "global_rules",
            Self::Derived => "derived",
            Self::Functions => "functions",
            Self::Writing => "writing",
            Self::TypedRules => "rules",
            Self::TypedFunctions => "typed",
            Self::Explanations => "explanations",
            Self::Ids => "ids",
            Self::Tables => "tables",
            Self::Support => "support",
        }
    }

    /// The cargo features, any of which compiles the module. There are none if it is always compiled,
    /// and this is `None` if it is not generated.
    pub fn features(self, settings: &Settings) -> Option<Vec<&'static str>> {
        let always_if = |is_on: bool| is_on.then_some(When::Always);
        let own = match self {
            Self::Kinds => always_if(settings.has_kinds),
            Self::Conveniences => settings.conveniences,
            Self::Writing | Self::TypedRules | Self::TypedFunctions => None,
            Self::Explanations => return settings.has_explanations.then(Vec::new),
            _ => return Some(Vec::new()),
        };
        let switches = [(own, "conveniences"), (settings.full_api, "full-api")];
        if switches.iter().any(|(when, _)| *when == Some(When::Always)) {
            return Some(Vec::new());
        }
        let features: Vec<_> =
            switches.iter().filter_map(|(when, name)| when.and(Some(*name))).collect();
        (!features.is_empty()).then_some(features)
    }

    /// The doc comment of a module that programs may name.
    fn doc(self) -> Option<&'static str> {
        Some(match self {
            Self::Kinds => {
                "For each supertype, an enum of its subtypes, which `Model::kind` gives."
            }
            Self::Functions => {
                "The functions, procedures and constants of the schema, on dynamic values."
            }
            Self::TypedRules => {
                "The rules of each entity, type and global rule, as methods: `instance.rules().wr1()`."
            }
            Self::TypedFunctions => {
                "The functions and constants of the schema, with Rust types. A result of `None` is `?`."
            }
            Self::Ids => "The rows of the schema's tables, by name, for rules.",
            _ => return None,
        })
    }

    /// The lints that only this module allows.
    fn allowed(self) -> Option<&'static str> {
        Some(match self {
            Self::Entities | Self::Types | Self::Kinds | Self::TypedRules => "non_camel_case_types",
            Self::Globals => "non_camel_case_types, unused_assignments",
            Self::Functions => "unused_assignments",
            Self::Ids => "missing_docs",
            _ => return None,
        })
    }

    /// `mod name` with its doc comment and attributes, but without `;` or a body.
    pub fn declaration(self, settings: &Settings) -> String {
        let features = self.features(settings).unwrap_or_default();
        let tests: Vec<_> = features.iter().map(|name| format!("feature = \"{name}\"")).collect();
        let gate = match &tests[..] {
            [] => None,
            [only] => Some(format!("#[cfg({only})]")),
            several => Some(format!("#[cfg(any({}))]", several.join(", "))),
        };
        let visibility = if self.doc().is_some() { "pub " } else { "" };
        let lines = [
            self.doc().map(|doc| format!("/// {doc}")),
            gate,
            self.allowed().map(|lints| format!("#[allow({lints})]")),
            Some(format!("{UNCHECKED}\n{visibility}mod {}", self.name())),
        ];
        lines.into_iter().flatten().collect::<Vec<_>>().join("\n")
    }
}
