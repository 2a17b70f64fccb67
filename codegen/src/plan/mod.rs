//! Every Rust name and type, chosen before any code is written.

mod code;
mod entities;
mod full_api;
mod kinds;
pub(crate) mod names;
mod nesting;
mod rows;
mod rust_type;
mod selection;

use std::collections::{BTreeMap, HashMap};
use std::sync::OnceLock;

use express_model::Schema;
use express_model::ir::{AttributeRef, Expr, Node, Purpose};
use step_schema::{
    AttributeId, Hierarchy, ItemId, RuleId, RuleOwner, Tables, TypeId, TypeKind, TypeSet,
};

pub(crate) use code::Code;
use entities::EntityPlanner;
pub(crate) use entities::{Field, Method};
pub(crate) use full_api::RuleMethods;
pub(crate) use kinds::Kinds;
use names::{Case, Name, Scope};
use nesting::Nesting;
pub(crate) use rows::RowNames;
pub(crate) use rust_type::{RustType, Traits};
pub(crate) use selection::Selection;

use crate::{Counts, Error};

/// The options that shape the code.
#[derive(Debug, Clone, Default)]
pub(crate) struct Settings {
    pub only: Vec<String>,
    pub only_with_subtypes: Vec<String>,
    pub omits_rules: bool,
    /// For `embed_schema!`, which needs the tables and derived attributes but no struct or enum.
    pub omits_types: bool,
    pub has_kinds: bool,
    pub conveniences: Option<When>,
    pub full_api: Option<When>,
    pub has_explanations: bool,
    pub serde: Option<When>,
    pub derives: Vec<String>,
}

/// When optional code is compiled.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum When {
    Always,
    /// Under a cargo feature of the crate that holds it.
    Feature,
}

/// What is generated for one named type.
#[derive(Debug)]
pub(crate) enum Shape {
    /// Nothing is generated, as the type is outside the subset.
    Omitted,
    Entity {
        fields: Vec<Field>,
        methods: Vec<Method>,
        /// The trait that holds the methods, if there are any.
        extension: Option<Name>,
    },
    Defined(RustType),
    Enumeration(Vec<(Name, ItemId)>),
    /// The members, with each nested select replaced by its own members.
    Select(Vec<TypeId>),
}

/// A global rule, whose clauses are functions of one unit struct.
#[derive(Debug)]
pub(crate) struct Global {
    pub name: Name,
    pub clauses: Vec<RuleId>,
}

/// The most supertypes, and the most attributes, that an entity may have.
pub(crate) const MOST_INHERITED: usize = 1000;

/// On a select, `value.name` may mean the attribute of any of several entities. A list of more such
/// candidates than this becomes a constant, such as `attr::ANY_NAME`.
const INLINE_CANDIDATES: usize = 2;

/// The names and types of one schema's code. A list is indexed by the ids of its table, so
/// `types[id.index()]` is the Rust name of the type `id`.
pub(crate) struct Plan<'a> {
    pub schema: &'a Schema,
    pub tables: &'a Tables,
    pub hierarchy: &'a Hierarchy,
    nesting: Nesting,
    pub settings: &'a Settings,
    pub selection: Selection,
    /// The names of types, global rules and traits, which share one namespace.
    pub type_scope: Scope,
    pub function_scope: Scope,
    pub types: Vec<Name>,
    pub shapes: Vec<Shape>,
    pub rules_by_type: Vec<Vec<RuleId>>,
    pub globals: Vec<Global>,
    pub rules: Vec<Name>,
    pub formulas: Vec<Name>,
    pub functions: Vec<Name>,
    pub type_constants: Vec<Name>,
    pub attribute_constants: Vec<Name>,
    pub item_constants: Vec<Name>,
    pub candidate_constants: BTreeMap<&'a [AttributeId], Name>,
    /// Only the full API needs these.
    held_types: OnceLock<TypeSet>,
}

impl<'a> Plan<'a> {
    pub fn new(schema: &'a Schema, settings: &'a Settings) -> Result<Self, Error> {
        if let Some(invalid) =
            settings.derives.iter().find(|path| syn::parse_str::<syn::Path>(path).is_err())
        {
            return Err(Error::InvalidDerive(invalid.clone()));
        }
        let (tables, program) = (&schema.tables, &schema.program);
        let selection = Selection::new(schema, settings)?;
        let is_too_large = |&id: &TypeId| {
            schema.hierarchy.ancestry(tables, id).len() > MOST_INHERITED + 1
                || schema.hierarchy.slots(tables, id).count() > MOST_INHERITED
        };
        if let Some(entity) = selection.types.iter().find(is_too_large) {
            return Err(Error::TooLarge(tables[entity].name.to_string()));
        }
        let type_names = || tables.types.iter().map(|named| &named.name);
        let qualified =
            |id: AttributeId| format!("{}_{}", tables[tables[id].owner].name, tables[id].name);

        let mut type_scope = Scope::new(Case::Camel);
        let types = type_scope.claim_all(type_names());
        let (rules_by_type, globals) = group_rules(tables, &mut type_scope);
        let nesting = Nesting::new(tables);
        let planner = EntityPlanner::new(schema, &nesting);
        let shapes = tables
            .type_ids()
            .map(|id| shape(id, &planner, tables, &nesting, &selection.types, &mut type_scope))
            .collect();

        let mut attribute_scope = Scope::new(Case::Shouty);
        let attribute_constants = attribute_scope
            .claim_all((0..tables.attributes.len()).map(AttributeId::at).map(qualified));
        let mut candidate_constants = BTreeMap::new();
        for node in selection.code().flat_map(|code| code.nodes(schema)) {
            if let Node::Expr(Expr::Attribute(_, AttributeRef::OneOf(ids, _))) = node
                && ids.len() > INLINE_CANDIDATES
            {
                let name = || attribute_scope.claim(&format!("any_{}", tables[ids[0]].name));
                candidate_constants.entry(ids.as_slice()).or_insert_with(name);
            }
        }

        let formulas = program.formulas.iter().map(|formula| match formula.purpose {
            Purpose::Derived(attribute) => qualified(attribute),
            Purpose::Bound(owner) => format!("{}_bound", tables[owner].name),
        });
        let mut function_scope = Scope::reserving(Case::Snake, &["cx", "this"]);
        Ok(Self {
            schema,
            tables,
            hierarchy: &schema.hierarchy,
            nesting,
            settings,
            selection,
            type_scope,
            types,
            shapes,
            rules: name_rules(tables, &rules_by_type, &globals),
            rules_by_type,
            globals,
            formulas: Scope::new(Case::Snake).claim_all(formulas),
            functions: function_scope
                .claim_all(program.functions.iter().map(|function| &function.name)),
            function_scope,
            type_constants: Scope::new(Case::Shouty).claim_all(type_names()),
            attribute_constants,
            item_constants: Scope::new(Case::Shouty).claim_all(tables.items.iter()),
            candidate_constants,
            held_types: OnceLock::new(),
        })
    }

    pub fn counts(&self) -> Counts {
        let entities =
            self.selection.types.iter().filter(|&id| self.tables[id].is_entity()).count();
        let rules = self.selection.rules.iter().filter(|&&is_selected| is_selected).count();
        Counts { entities, types: self.selection.types.iter().count() - entities, rules }
    }

    /// Those of `rules` that are generated.
    pub fn selected<'r>(&'r self, rules: &'r [RuleId]) -> impl Iterator<Item = RuleId> + 'r {
        rules.iter().copied().filter(|id| self.selection.rules[id.index()])
    }

    /// The fields that the function `part` takes; `None` for an entity that stands alone, and so
    /// is never part of a complex instance.
    pub fn part<'f>(&self, entity: TypeId, fields: &'f [Field]) -> Option<Vec<&'f Field>> {
        let has_relatives = !self.tables[entity].supertypes().is_empty()
            || !self.hierarchy.subtypes(entity).is_empty();
        has_relatives.then(|| {
            fields.iter().filter(|field| self.tables[field.original].owner == entity).collect()
        })
    }

    /// The traits that a generated type other than an entity derives.
    pub fn traits(&self, id: TypeId) -> Traits {
        let is_plain = match &self.shapes[id.index()] {
            Shape::Defined(underlying) => return underlying.traits(self.tables),
            Shape::Enumeration(_) => true,
            Shape::Select(members) => members.iter().all(|&member| self.tables[member].is_entity()),
            Shape::Entity { .. } | Shape::Omitted => false,
        };
        Traits { is_copy: is_plain, is_hashable: is_plain }
    }
}

fn shape(
    id: TypeId,
    planner: &EntityPlanner,
    tables: &Tables,
    nesting: &Nesting,
    generated: &TypeSet,
    scope: &mut Scope,
) -> Shape {
    match &tables[id].kind {
        _ if !generated.contains(id) => Shape::Omitted,
        TypeKind::Entity { .. } => {
            let methods = planner.methods(id, generated);
            let extension =
                (!methods.is_empty()).then(|| scope.claim(&format!("{}_ext", tables[id].name)));
            Shape::Entity { fields: planner.fields(id), methods, extension }
        }
        TypeKind::Defined(_) => Shape::Defined(RustType::underlying(tables, nesting.base(id))),
        TypeKind::Enumeration(items) => {
            let names = Scope::new(Case::Camel).claim_all(items.iter().map(|&item| &tables[item]));
            Shape::Enumeration(names.into_iter().zip(items.iter().copied()).collect())
        }
        TypeKind::Select(_) => Shape::Select(nesting.leaves(tables, id)),
    }
}

fn group_rules(tables: &Tables, type_scope: &mut Scope) -> (Vec<Vec<RuleId>>, Vec<Global>) {
    let mut by_type = vec![Vec::new(); tables.types.len()];
    let (mut globals, mut positions) = (Vec::new(), HashMap::new());
    for (id, rule) in (0..).map(RuleId).zip(tables.rules.iter()) {
        match &rule.owner {
            RuleOwner::Type(owner) => by_type[owner.index()].push(id),
            RuleOwner::Global(name) => {
                let position = *positions.entry(name).or_insert_with(|| {
                    globals.push(Global { name: type_scope.claim(name), clauses: Vec::new() });
                    globals.len() - 1
                });
                globals[position].clauses.push(id);
            }
        }
    }
    (by_type, globals)
}

fn name_rules(tables: &Tables, by_type: &[Vec<RuleId>], globals: &[Global]) -> Vec<Name> {
    let mut named = Vec::with_capacity(tables.rules.len());
    for rules in by_type
        .iter()
        .chain(globals.iter().map(|global| &global.clauses))
        .filter(|it| !it.is_empty())
    {
        let labels = rules.iter().map(|&id| match &*tables[id].label {
            position if position.starts_with(|first: char| first.is_ascii_digit()) => {
                format!("rule_{position}")
            }
            label => label.to_owned(),
        });
        // A rule with one of these names would clash with `part`, or hide a method of a trait.
        let taken = ["part", "clone", "decode", "encode", "from", "read", "write"];
        named.extend(
            rules.iter().copied().zip(Scope::reserving(Case::Snake, &taken).claim_all(labels)),
        );
    }
    named.sort_unstable_by_key(|(id, _)| *id);
    named.into_iter().map(|(_, name)| name).collect()
}
