//! The items of the generated code, in pieces that can be written independently.

mod conveniences;
mod docs;
mod entity;
mod ids;
mod kinds;
mod paths;
mod root;
mod routines;
mod tables;
mod types;

use std::sync::OnceLock;

use express_model::Origin;
use express_parser::Sources;
use proc_macro2::TokenStream;
use quote::quote;
use step_schema::{FormulaId, FunctionId, TypeId};

use docs::Doc;
pub(crate) use paths::{Known, Paths};
use tables::Table;

use crate::plan::{Plan, RowNames, Shape, Traits, When};

/// A module of the generated code.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Module {
    Root,
    Entities,
    Types,
    Kinds,
    Conveniences(When),
    Rules,
    Derived,
    Functions,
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
            Self::Conveniences(_) => "conveniences",
            Self::Rules => "global_rules",
            Self::Derived => "derived",
            Self::Functions => "functions",
            Self::Ids => "ids",
            Self::Tables => "tables",
            Self::Support => "support",
        }
    }

    /// The lines before `mod name`: its doc comment, and the lints that only this module allows.
    pub fn attributes(self) -> &'static str {
        match self {
            Self::Root | Self::Support | Self::Tables => "",
            Self::Entities | Self::Types => "#[allow(non_camel_case_types)]\n",
            Self::Rules => "#[allow(non_camel_case_types, unused_assignments)]\n",
            Self::Derived | Self::Conveniences(When::Always) => "",
            Self::Conveniences(When::Feature) => "#[cfg(feature = \"conveniences\")]\n",
            Self::Kinds => {
                "/// For each supertype, an enum of its subtypes, which `Model::kind` gives.\n#[allow(non_camel_case_types)]\n"
            }
            Self::Functions => {
                "/// The functions, procedures and constants of the schema.\n#[allow(unused_assignments)]\n"
            }
            Self::Ids => {
                "/// The rows of the schema's tables, by name, for rules.\n#[allow(missing_docs)]\n"
            }
        }
    }

    /// `mod name`, with `pub` if programs may name the module.
    pub fn declaration(self) -> String {
        let is_public = matches!(self, Self::Kinds | Self::Functions | Self::Ids);
        format!("{}mod {}", if is_public { "pub " } else { "" }, self.name())
    }
}

/// A few items that are written and printed together, on one thread.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Piece {
    Root,
    Support,
    Imports,
    Type(TypeId),
    KindsImports,
    Kinds(TypeId),
    Conveniences(TypeId),
    /// A global rule, by its position in [`Plan::globals`].
    Global(usize),
    Formula(FormulaId),
    Function(FunctionId),
    Ids,
    Table(Table),
}

pub(crate) struct Emitter<'a> {
    plan: &'a Plan<'a>,
    paths: Paths<'a>,
    sources: &'a Sources,
    /// Only the tables need these, so the derive does not pay for them.
    row_names: OnceLock<RowNames>,
}

impl<'a> Emitter<'a> {
    pub fn new(plan: &'a Plan<'a>, sources: &'a Sources) -> Self {
        Self { plan, paths: Paths::new(plan), sources, row_names: OnceLock::new() }
    }

    /// Every piece with its module, in the order of the text.
    pub fn pieces(&self) -> Vec<(Module, Piece)> {
        let (plan, selection) = (self.plan, &self.plan.selection);
        let types = |are_entities| {
            let chosen =
                selection.types.iter().filter(|&id| plan.tables[id].is_entity() == are_entities);
            chosen.map(Piece::Type).collect::<Vec<_>>()
        };
        let mut pieces = vec![(Module::Root, Piece::Root)];
        for (module, items) in [
            (Module::Entities, types(true)),
            (Module::Types, types(false)),
            (Module::Rules, (0..plan.globals.len()).map(Piece::Global).collect()),
            (Module::Derived, selection.formula_ids().map(Piece::Formula).collect()),
            (Module::Functions, selection.function_ids().map(Piece::Function).collect()),
        ] {
            pieces.extend([Piece::Imports].into_iter().chain(items).map(|piece| (module, piece)));
        }
        if plan.settings.has_kinds {
            let supertypes =
                selection.types.iter().filter(|&id| plan.subtypes(id).next().is_some());
            let items = [Piece::KindsImports].into_iter().chain(supertypes.map(Piece::Kinds));
            pieces.extend(items.map(|piece| (Module::Kinds, piece)));
        }
        if let Some(when) = plan.settings.conveniences {
            let items = selection.types.iter().map(Piece::Conveniences);
            let items = [Piece::Imports].into_iter().chain(items);
            pieces.extend(items.map(|piece| (Module::Conveniences(when), piece)));
        }
        pieces.push((Module::Ids, Piece::Ids));
        pieces.extend(Table::ALL.map(|table| (Module::Tables, Piece::Table(table))));
        pieces.push((Module::Support, Piece::Support));
        pieces
    }

    /// The name by which a piece is sorted into a file; empty for the first piece of a module.
    pub fn name_of(&self, piece: Piece) -> &'a str {
        let plan = self.plan;
        match piece {
            Piece::Type(id) | Piece::Kinds(id) | Piece::Conveniences(id) => {
                plan.types[id.index()].as_str()
            }
            Piece::Global(position) => plan.globals[position].name.as_str(),
            Piece::Formula(id) => plan.formulas[id.index()].as_str(),
            Piece::Function(id) => plan.functions[id.index()].as_str(),
            Piece::Table(table) => table.name(),
            Piece::Root | Piece::Support | Piece::Imports | Piece::KindsImports | Piece::Ids => "",
        }
    }

    pub fn emit(&self, piece: Piece) -> TokenStream {
        match piece {
            Piece::Root => self.root(),
            Piece::Support => self.support(),
            Piece::Imports => quote!(
                use super::support::*;
            ),
            Piece::Type(id) => match &self.plan.shapes[id.index()] {
                Shape::Entity { fields, methods, extension } => {
                    self.entity(id, fields, methods, extension.as_ref())
                }
                Shape::Defined(underlying) => self.defined(id, underlying),
                Shape::Enumeration(variants) => self.enumeration(id, variants),
                Shape::Select(members) => self.select(id, members),
                Shape::Omitted => TokenStream::new(),
            },
            Piece::KindsImports => self.kinds_imports(),
            Piece::Kinds(id) => self.kinds(id),
            Piece::Conveniences(id) => self.conveniences(id),
            Piece::Global(position) => self.global(&self.plan.globals[position]),
            Piece::Formula(id) => self.formula(id),
            Piece::Function(id) => self.function(id),
            Piece::Ids => self.ids(),
            Piece::Table(table) => self.table(table),
        }
    }

    /// A doc comment that starts with the schema's own comments on a declaration.
    fn remarks(origin: &Origin) -> Doc {
        Doc::default().remark(origin.doc.as_deref())
    }

    /// The docs and derives of a named type, with `summary` after its remarks.
    fn docs_and_derives(&self, id: TypeId, summary: String) -> TokenStream {
        let doc = Self::remarks(&self.plan.schema.origins.types[id.index()])
            .paragraph(summary)
            .alias(&self.plan.tables[id].name, &self.plan.types[id.index()]);
        let Traits { is_copy, is_hashable } = self.plan.traits(id);
        let copy = is_copy.then(|| quote!(Copy,));
        let hash = is_hashable.then(|| quote!(Eq, Hash,));
        let settings = self.plan.settings;
        let extra =
            settings.derives.iter().filter_map(|path| syn::parse_str::<syn::Path>(path).ok());
        let serde = settings.serde.map(|serde| {
            let derive = quote!(derive(_runtime::serde::Serialize, _runtime::serde::Deserialize));
            let path = quote!(serde(crate = "_runtime::serde"));
            match serde {
                When::Always => quote!(#[#derive] #[#path]),
                When::Feature => quote!(#[cfg_attr(feature = "serde", #derive, #path)]),
            }
        });
        quote!(#doc #[derive(Debug, Clone, #copy PartialEq, #hash #(#extra),*)] #serde)
    }
}
