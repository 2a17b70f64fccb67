//! The EXPRESS rules of `#[derive(StepEntity)]` and the tables of `embed_schema!`, for `step-derive`
//! alone.
//!
//! A derived struct works on any model that has its entity, so its rules cannot hold row numbers.
//! A rule is first written as for a generated module. Then each constant such as `ty::POINT` is
//! replaced by `cx.types[0]`, which the runtime's `Linked` fills in by name for the model at hand.

use std::collections::{BTreeMap, HashMap};

use express_model::Schema;
use express_model::ir::{Expr, Node, Statement};
use express_parser::Sources;
use proc_macro2::{Group, Literal, TokenStream, TokenTree};
use quote::{format_ident, quote};
use step_schema::{AttributeId, FunctionId, RuleId};

use crate::Error;
use crate::body::Body;
use crate::emit::{Emitter, Module, Paths, Piece};
use crate::plan::names::{Case, Name, Scope};
use crate::plan::{Code, Plan, Settings};

/// How one rule of the derive was compiled.
#[derive(Debug, Clone, Copy)]
pub enum Entry {
    /// A rule of an entity.
    Rule {
        /// Its row in the table of rules.
        id: RuleId,
        /// Whether it reads no attribute of `SELF` that the struct lacks.
        is_self_contained: bool,
    },
    /// A function whose parameters are the struct's fields.
    Fields(FunctionId),
}

/// The items of a module with the function `schema`, and with no struct, enum or rule.
pub fn tables(schema: &Schema, sources: &Sources) -> Result<TokenStream, Error> {
    items(
        schema,
        sources,
        &Settings { omits_rules: true, omits_types: true, ..Settings::default() },
    )
}

/// The items of a whole generated module, with the default options.
pub fn module(schema: &Schema, sources: &Sources) -> Result<TokenStream, Error> {
    items(schema, sources, &Settings::default())
}

fn items(schema: &Schema, sources: &Sources, settings: &Settings) -> Result<TokenStream, Error> {
    let plan = Plan::new(schema, settings)?;
    let emitter = Emitter::new(&plan, sources);
    let pieces = emitter.pieces();
    let modules = pieces.chunk_by(|a, b| a.0 == b.0).map(|pieces| {
        let items = pieces.iter().map(|&(_, piece)| emitter.emit(piece));
        match pieces[0].0 {
            Module::Root => quote!(#(#items)*),
            module => {
                let name = format_ident!("{}", module.name());
                quote!(mod #name { #(#items)* })
            }
        }
    });
    Ok(modules.collect())
}

/// For each entry, the body of a `fn<'m>(cx: Cx<'m>, this: &Value<'m>) -> Logical`.
pub fn rule_bodies(
    schema: &Schema,
    sources: &Sources,
    entity: &str,
    entries: &[Entry],
) -> Result<Vec<TokenStream>, Error> {
    let settings = Settings::default();
    let mut plan = Plan::new(schema, &settings)?;
    // None of the schema's types is generated here, so none hides a name of the runtime.
    plan.type_scope = Scope::new(Case::Camel);
    plan.candidate_constants.clear();
    Ok(entries.iter().map(|&entry| rule_body(&plan, sources, entity, entry)).collect())
}

fn rule_body(plan: &Plan, sources: &Sources, entity: &str, entry: Entry) -> TokenStream {
    let program = &plan.schema.program;
    let (check, run, functions) = match entry {
        Entry::Rule { id, .. } => {
            let check = Body::new(plan, Code::Rule(id)).check(&program.checks[id.index()]);
            (check, quote!(run(cx, this, rule::check)), called(plan.schema, Code::Rule(id)))
        }
        Entry::Fields(id) => {
            let (name, count) =
                (&plan.functions[id.index()], program.functions[id.index()].parameters.len());
            let positions = (1..=count).map(Literal::usize_unsuffixed);
            (
                quote!(functions::#name(cx #(, &this.at(#positions))*).logical()),
                quote!(run_on_fields(cx, this, #count, rule::check)),
                vec![id],
            )
        }
    };
    let emitter = Emitter::new(plan, sources);
    let mut linker = Linker::new(plan);
    let check = linker.link(check);
    let count = functions.iter().map(|id| id.0 + 1).max().unwrap_or(0).max(program.caches);
    let functions = functions.into_iter().map(|id| emitter.emit(Piece::Function(id))).collect();
    let functions = linker.link(functions);

    let tables = plan.tables;
    let types = linker.types.used.iter().map(|&at| &*tables.types[at].name);
    let items = linker.items.used.iter().map(|&at| &*tables.items[at]);
    let attributes = linker.attributes.used.iter().map(|&at| {
        let attribute = &tables[AttributeId::at(at)];
        let (owner, name) = (&*tables[attribute.owner].name, &*attribute.name);
        quote!((#owner, #name))
    });
    let is_self_contained = !matches!(entry, Entry::Rule { is_self_contained: false, .. });
    let imports = Paths::new(plan).imports();
    quote! {
        #[allow(unused, clippy::all, clippy::pedantic)]
        mod rule {
            #imports
            use ::step_runtime::__generated::derive::{Linked, Names};

            static FIRST_FUNCTION: ::std::sync::OnceLock<u32> = ::std::sync::OnceLock::new();
            pub(super) static NAMES: Names = Names {
                entity: #entity,
                types: &[#(#types),*],
                attributes: &[#(#attributes),*],
                items: &[#(#items),*],
                functions: #count,
                is_self_contained: #is_self_contained,
                first_function: &FIRST_FUNCTION,
            };

            pub(super) fn check<'m>(cx: &Linked<'m>, this: &Value<'m>) -> Logical { #check }

            mod functions {
                use super::*;
                #functions
            }
        }
        rule::NAMES.#run
    }
}

/// The functions that `code` calls, at any depth. Derived attributes are left to the model.
fn called(schema: &Schema, code: Code) -> Vec<FunctionId> {
    let (mut pending, mut found) = (vec![code], Vec::new());
    while let Some(code) = pending.pop() {
        for node in code.nodes(schema) {
            if let Node::Expr(Expr::Call(id, _)) | Node::Statement(Statement::Call(id, _)) = node
                && !found.contains(id)
            {
                found.push(*id);
                pending.push(Code::Function(*id));
            }
        }
    }
    found
}

/// The constants of one table, and which of its rows the code has named so far.
struct Rows {
    by_constant: HashMap<String, usize>,
    positions: BTreeMap<usize, usize>,
    used: Vec<usize>,
}

impl Rows {
    fn new(constants: &[Name]) -> Self {
        let by_constant = constants.iter().map(Name::to_string).zip(0..).collect();
        Self { by_constant, positions: BTreeMap::new(), used: Vec::new() }
    }

    /// The position of the constant's row in `used`, to which it is added if need be.
    fn position(&mut self, constant: &str) -> Option<usize> {
        let row = *self.by_constant.get(constant)?;
        Some(*self.positions.entry(row).or_insert_with(|| {
            self.used.push(row);
            self.used.len() - 1
        }))
    }
}

/// Replaces the constants in code by look-ups, and records which rows those need.
struct Linker {
    types: Rows,
    attributes: Rows,
    items: Rows,
}

impl Linker {
    fn new(plan: &Plan) -> Self {
        Self {
            types: Rows::new(&plan.type_constants),
            attributes: Rows::new(&plan.attribute_constants),
            items: Rows::new(&plan.item_constants),
        }
    }

    fn link(&mut self, code: TokenStream) -> TokenStream {
        let tokens: Vec<_> = code.into_iter().collect();
        let (mut rest, mut linked) = (&tokens[..], TokenStream::new());
        while let [first, others @ ..] = rest {
            if let Some(look_up) = self.look_up(rest) {
                linked.extend(look_up);
                rest = &rest[4..];
                continue;
            }
            match first {
                TokenTree::Group(group) => {
                    let inner = Group::new(group.delimiter(), self.link(group.stream()));
                    linked.extend([TokenTree::from(inner)]);
                }
                TokenTree::Ident(name) if name == "Cx" => linked.extend(quote!(&Linked)),
                other => linked.extend([other.clone()]),
            }
            rest = others;
        }
        linked
    }

    /// If `tokens` start with a path such as `ty::POINT`, the look-up to replace its four tokens with.
    fn look_up(&mut self, tokens: &[TokenTree]) -> Option<TokenStream> {
        use TokenTree::{Ident, Punct};
        let [Ident(module), Punct(a), Punct(b), Ident(constant), ..] = tokens else { return None };
        let (rows, list) = match (&*module.to_string(), a.as_char(), b.as_char()) {
            ("ty", ':', ':') => (&mut self.types, quote!(types)),
            ("attr", ':', ':') => (&mut self.attributes, quote!(attributes)),
            ("item", ':', ':') => (&mut self.items, quote!(items)),
            _ => return None,
        };
        let position = Literal::usize_unsuffixed(rows.position(&constant.to_string())?);
        Some(quote!(cx.#list[#position]))
    }
}
