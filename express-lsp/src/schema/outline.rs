//! What can be told of a file from its tokens, which is far quicker than checking it.

use std::collections::BTreeSet;

use express_model::index::SymbolKind;
use express_parser::Parsed;
use express_parser::scan::{self, Tok};
use lsp_types::Range;

use crate::lines::{Encoding, Lines};

#[derive(Debug, Default)]
pub struct Outline {
    pub links: Links,
    /// The schemas, entities, types, algorithms and constraints, each with the place of its name.
    pub names: Vec<(SymbolKind, String, Range)>,
}

/// The names of schemas, in lower case.
#[derive(Debug, Default, Clone, PartialEq, Eq)]
pub struct Links {
    pub declared: BTreeSet<String>,
    pub interfaced: BTreeSet<String>,
}

impl Outline {
    pub fn scan(text: &str, encoding: Encoding) -> Self {
        let (mut outline, lines) = (Self::default(), Lines::new(text, encoding));
        let tokens: Vec<_> = scan::lexemes(text).collect();
        for (at, (_, name)) in tokens.iter().enumerate().skip(1).filter(|(_, it)| it.0 == Tok::Name)
        {
            let key = || text[name.clone()].to_ascii_lowercase();
            let mut definition = tokens[at + 1..].iter().take(4).map(|it| it.0);
            let kind = match tokens[at - 1].0 {
                Tok::From => {
                    outline.links.interfaced.insert(key());
                    continue;
                }
                Tok::Schema => {
                    outline.links.declared.insert(key());
                    SymbolKind::Schema
                }
                Tok::Type => {
                    match definition.find(|it| matches!(it, Tok::Select | Tok::Enumeration)) {
                        Some(Tok::Select) => SymbolKind::Select,
                        Some(_) => SymbolKind::Enumeration,
                        None => SymbolKind::DefinedType,
                    }
                }
                Tok::Entity => SymbolKind::Entity,
                Tok::Function => SymbolKind::Function,
                Tok::Procedure => SymbolKind::Procedure,
                Tok::Rule => SymbolKind::GlobalRule,
                Tok::SubtypeConstraint => SymbolKind::SubtypeConstraint,
                _ => continue,
            };
            outline.names.push((kind, text[name.clone()].to_owned(), lines.range(name.clone())));
        }
        outline
    }
}

impl Links {
    pub fn of(tree: &Parsed) -> Self {
        let (named, interfaces) = (
            tree.schemas.iter().filter(|it| it.is_named()),
            tree.schemas.iter().flat_map(|it| &it.interfaces),
        );
        Self {
            declared: named.map(|schema| schema.name.key().into()).collect(),
            interfaced: interfaces.map(|interface| interface.schema.key().into()).collect(),
        }
    }
}
