//! The items of the generated code, in pieces that can be written independently.

mod conveniences;
mod docs;
mod entity;
mod explanations;
mod ids;
mod kinds;
mod module;
mod overview;
mod paths;
mod root;
mod routines;
mod tables;
mod typed_functions;
mod typed_rules;
mod types;
mod writing;

use std::sync::OnceLock;

use express_model::{Compilation, FileRole, Origin};
use express_parser::Sources;
use proc_macro2::TokenStream;
use quote::quote;
use step_schema::{FormulaId, FunctionId, TypeId};

use docs::Doc;
pub(crate) use docs::without_docs;
pub(crate) use module::Module;
pub(crate) use paths::{Known, Paths};
use tables::Table;

use crate::plan::{Plan, RowNames, Shape, Traits, When};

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
    Writing(TypeId),
    TypedRulesImports,
    TypedRules(TypeId),
    TypedGlobal(usize),
    TypedFunction(FunctionId),
    ArgumentImpls(TypeId),
    Explanations,
    Ids,
    Table(Table),
}

pub(crate) struct Emitter<'a> {
    plan: &'a Plan<'a>,
    paths: Paths<'a>,
    sources: &'a Sources,
    /// Parallel to `sources`.
    roles: &'a [FileRole],
    /// Only the tables need these, so the derive does not pay for them.
    row_names: OnceLock<RowNames>,
}

impl<'a> Emitter<'a> {
    pub fn new(plan: &'a Plan<'a>, sources: &'a Sources) -> Self {
        Self { plan, paths: Paths::new(plan), sources, roles: &[], row_names: OnceLock::new() }
    }

    /// For a whole module, which may carry its sources.
    pub fn of_module(plan: &'a Plan<'a>, compilation: &'a Compilation) -> Self {
        Self { roles: &compilation.roles, ..Self::new(plan, &compilation.sources) }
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
            (Module::Globals, (0..plan.globals.len()).map(Piece::Global).collect()),
            (Module::Derived, selection.formula_ids().map(Piece::Formula).collect()),
            (Module::Functions, selection.function_ids().map(Piece::Function).collect()),
        ] {
            pieces.extend([Piece::Imports].into_iter().chain(items).map(|piece| (module, piece)));
        }
        for module in [
            Module::Kinds,
            Module::Conveniences,
            Module::Writing,
            Module::TypedRules,
            Module::TypedFunctions,
            Module::Explanations,
        ] {
            if module.features(plan.settings).is_some() {
                pieces
                    .extend(self.optional_pieces(module).into_iter().map(|piece| (module, piece)));
            }
        }
        pieces.push((Module::Ids, Piece::Ids));
        pieces.extend(Table::ALL.map(|table| (Module::Tables, Piece::Table(table))));
        pieces.push((Module::Support, Piece::Support));
        pieces
    }

    /// The pieces of a module that is generated only on request.
    fn optional_pieces(&self, module: Module) -> Vec<Piece> {
        let (plan, types) = (self.plan, self.plan.selection.types.iter());
        let mut pieces = Vec::new();
        match module {
            Module::Kinds => {
                pieces.push(Piece::KindsImports);
                pieces.extend(
                    types.filter(|&id| plan.subtypes(id).next().is_some()).map(Piece::Kinds),
                );
            }
            Module::Conveniences => {
                pieces.push(Piece::Imports);
                pieces.extend(types.map(Piece::Conveniences));
            }
            Module::Writing => {
                pieces.push(Piece::Imports);
                pieces.extend(types.map(Piece::Writing));
            }
            Module::TypedRules => {
                pieces.push(Piece::TypedRulesImports);
                pieces.extend(types.map(Piece::TypedRules));
                pieces.extend((0..plan.globals.len()).map(Piece::TypedGlobal));
            }
            Module::TypedFunctions => {
                pieces.push(Piece::Imports);
                pieces.extend(plan.selection.function_ids().map(Piece::TypedFunction));
                pieces.extend(plan.argument_types().iter().map(Piece::ArgumentImpls));
            }
            _ => pieces.push(Piece::Explanations),
        }
        pieces
    }

    /// The name by which a piece is sorted into a file; empty for the first piece of a module.
    pub fn name_of(&self, piece: Piece) -> &'a str {
        let plan = self.plan;
        match piece {
            Piece::Type(id)
            | Piece::Kinds(id)
            | Piece::Conveniences(id)
            | Piece::Writing(id)
            | Piece::TypedRules(id)
            | Piece::ArgumentImpls(id) => plan.types[id.index()].as_str(),
            Piece::Global(position) | Piece::TypedGlobal(position) => {
                plan.globals[position].name.as_str()
            }
            Piece::Formula(id) => plan.formulas[id.index()].as_str(),
            Piece::Function(id) | Piece::TypedFunction(id) => plan.functions[id.index()].as_str(),
            Piece::Table(table) => table.name(),
            Piece::Root
            | Piece::Support
            | Piece::Imports
            | Piece::KindsImports
            | Piece::TypedRulesImports
            | Piece::Explanations
            | Piece::Ids => "",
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
            Piece::Writing(id) => self.writing(id),
            Piece::TypedRulesImports => self.typed_rules_imports(),
            Piece::TypedRules(id) => self.typed_rules(id),
            Piece::TypedGlobal(position) => self.typed_global(&self.plan.globals[position]),
            Piece::TypedFunction(id) => self.typed_function(id),
            Piece::ArgumentImpls(id) => self.argument_impls(id),
            Piece::Explanations => self.explanations(),
            Piece::Ids => self.ids(),
            Piece::Table(table) => self.table(table),
        }
    }

    /// `item`, for where the full API does not replace it with one that converts its arguments.
    fn unless_full_api(&self, item: impl FnOnce() -> TokenStream) -> Option<TokenStream> {
        let gate = match self.plan.settings.full_api {
            Some(When::Always) => return None,
            Some(When::Feature) => quote!(#[cfg(not(feature = "full-api"))]),
            None => TokenStream::new(),
        };
        let item = item();
        Some(quote!(#gate #item))
    }

    /// A doc comment that starts with the schema's own comments on a declaration.
    fn remarks(origin: &Origin) -> Doc {
        Doc::default().remark(origin.doc.as_deref())
    }

    /// The docs and derives of a named type, with `summary` after its remarks.
    fn docs_and_derives(&self, id: TypeId, summary: String) -> TokenStream {
        let doc = Self::remarks(&self.plan.schema.origins.types[id.index()]).paragraph(summary);
        let doc = self
            .with_overview(doc, id)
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
