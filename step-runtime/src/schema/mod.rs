//! A schema as the runtime knows it: its tables, and something that runs its rules.
//!
//! Generated code and `express-eval` build a [`Schema`]. Other programs only pass one around.

mod compiled;
mod form;
mod qualified;

use std::fmt;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
pub use step_schema::*;

pub use compiled::{
    Compiled, CompiledConstant, CompiledFormula, CompiledRule, Explainer, require_version,
};
pub(crate) use form::{Form, Resolved, whole};
pub(crate) use qualified::Named;

use crate::rules::{Cx, Value};
use crate::{AccessError, Options};

/// Runs the rules and formulas of one set of tables.
pub trait Evaluator: Send + Sync {
    /// The verdict of a rule on `this`, which is `?` for a global rule. `None` if it was left out.
    fn rule<'m>(&'m self, id: RuleId, cx: Cx<'m>, this: &Value<'m>) -> Option<Logical>;

    /// The value of a formula on the instance `this`. `None` if it was left out.
    fn formula<'m>(&'m self, id: FormulaId, cx: Cx<'m>, this: &Value<'m>) -> Option<Value<'m>>;

    /// The value of a constant. `None` if it was left out.
    fn constant<'m>(&'m self, _id: ConstantId, _cx: Cx<'m>) -> Option<Value<'m>> {
        None
    }

    /// What says why a rule is broken, if anything does.
    fn explainer(&self) -> Option<Explainer> {
        None
    }

    /// `options` with those rules of the schema that are Rust functions, if it may have any.
    #[doc(hidden)]
    fn with_own_rules(&self, _options: &Options) -> Option<Options> {
        None
    }

    /// Whether this is the reference evaluation, for which no result is kept to save work.
    fn is_plain(&self) -> bool {
        false
    }

    /// Whether a verdict depends on nothing but what the rule reads through its arguments, as is so
    /// of all EXPRESS. Instances that a rule cannot tell apart are then checked only once.
    fn is_pure(&self) -> bool {
        false
    }
}

/// The entities, types and rules that a [`Model`](crate::Model) is read against. Cheap to clone.
///
/// | For | Get one from |
/// |---|---|
/// | Generated structs | The function `schema()` of their module |
/// | Derived structs, with no build script | `embed_schema!` |
/// | Derived types that define the schema themselves | `schema!` |
/// | An EXPRESS file that is known only at run time | The crate `express-eval` |
/// | Any file, unchecked | [`Schema::empty`] |
#[derive(Clone)]
pub struct Schema(Arc<Indexed>);

struct Indexed {
    tables: Tables,
    /// The static that `tables` is a copy of, by which generated types know their own schema.
    origin: Option<&'static Tables>,
    hierarchy: Hierarchy,
    evaluator: Box<dyn Evaluator>,
    types_by_name: HashMap<Box<str>, TypeId>,
    items_by_name: HashMap<Text, ItemId>,
    rules_by_type: Vec<Vec<RuleId>>,
    domains: Vec<OnceLock<Resolved>>,
    selected: Vec<OnceLock<Resolved>>,
    /// By type. Only typed calls need it.
    named: OnceLock<Vec<OnceLock<Resolved>>>,
    /// The strings of `TYPEOF`, by type.
    type_names: OnceLock<Vec<String>>,
    /// The strings of `ROLESOF`, by attribute.
    role_names: OnceLock<Vec<String>>,
}

impl Schema {
    /// A schema from its tables, whose rules and derived attributes `evaluator` runs. Programs get
    /// one from a generated module's `schema()`, from `embed_schema!` or from `express-eval` instead.
    pub fn new(tables: Tables, evaluator: impl Evaluator + 'static) -> Self {
        Self::index(tables, None, Box::new(evaluator))
    }

    /// The schema of generated code.
    #[doc(hidden)]
    pub fn compiled(tables: &'static Tables, functions: Compiled) -> Self {
        Self::index(tables.clone(), Some(tables), Box::new(functions))
    }

    /// A schema with no entities. Every instance is unknown to it, but is read, kept and written.
    pub fn empty() -> Self {
        Self::new(Tables::default(), Compiled::NOTHING)
    }

    fn index(
        tables: Tables,
        origin: Option<&'static Tables>,
        evaluator: Box<dyn Evaluator>,
    ) -> Self {
        let names = tables.type_ids().map(|id| (&tables[id].name, id));
        let aliases = tables.aliases.iter().map(|alias| (&alias.name, alias.target));
        let mut types_by_name = HashMap::default();
        types_by_name.reserve(tables.types.len());
        for (name, id) in names.chain(aliases) {
            types_by_name.entry(name.to_ascii_uppercase().into()).or_insert(id);
        }
        let mut rules_by_type = vec![Vec::new(); tables.types.len()];
        for (index, rule) in tables.rules.iter().enumerate() {
            if let RuleOwner::Type(owner) = rule.owner {
                rules_by_type[owner.index()].push(RuleId::at(index));
            }
        }
        Self(Arc::new(Indexed {
            hierarchy: Hierarchy::new(&tables),
            items_by_name: tables.items.iter().cloned().zip((0..).map(ItemId)).collect(),
            domains: tables.domains.iter().map(|_| OnceLock::new()).collect(),
            selected: tables.types.iter().map(|_| OnceLock::new()).collect(),
            named: OnceLock::new(),
            type_names: OnceLock::new(),
            role_names: OnceLock::new(),
            tables,
            origin,
            evaluator,
            types_by_name,
            rules_by_type,
        }))
    }

    /// The name of the main schema, as its EXPRESS spells it and a file's header should name it.
    pub fn name(&self) -> &str {
        self.0.tables.name()
    }

    /// The schema's entities, types, attributes and rules, as rows that refer to each other by id.
    #[inline(always)]
    pub fn tables(&self) -> &Tables {
        &self.0.tables
    }

    /// What follows from the tables: subtypes, inherited attributes and the members of selects.
    #[inline]
    pub fn hierarchy(&self) -> &Hierarchy {
        &self.0.hierarchy
    }

    /// The entity or defined type called `name`, in any letter case.
    pub fn find_type(&self, name: &str) -> Option<TypeId> {
        let by_name = &self.0.types_by_name;
        if name.bytes().any(|byte| byte.is_ascii_lowercase()) {
            by_name.get(name.to_ascii_uppercase().as_str()).copied()
        } else {
            by_name.get(name).copied()
        }
    }

    /// The entity called `name`, in any letter case.
    pub fn find_entity(&self, name: &str) -> Option<TypeId> {
        self.find_type(name).filter(|&id| self.tables()[id].is_entity())
    }

    /// The attribute of `entity` called `name`, in any letter case, inherited ones too. If a subtype
    /// has declared it again, the id is that of its first declaration.
    pub fn find_attribute(&self, entity: TypeId, name: &str) -> Option<AttributeId> {
        let tables = self.tables();
        let owners = self.hierarchy().ancestry(tables, entity).iter().rev();
        let mut all = owners.flat_map(|&owner| self.hierarchy().own_attributes(owner));
        let found = all.find(|&&id| tables[id].name.eq_ignore_ascii_case(name))?;
        Some(tables.original(*found))
    }

    /// The error for a `name` that is no entity or select of this schema.
    pub(crate) fn lacks(&self, name: &str) -> AccessError {
        let tables = self.tables();
        let candidates = tables.type_ids().filter(|&id| Hierarchy::is_select_like(tables, id));
        let owner = if self.name().is_empty() { "the empty schema" } else { self.name() };
        AccessError::unknown_name(
            owner,
            "entity or select",
            name,
            candidates.map(|id| &*tables[id].name),
        )
    }

    /// The explicit attribute that `name` means in `entity`.
    pub(crate) fn require_explicit(
        &self,
        entity: TypeId,
        name: &str,
    ) -> Result<AttributeId, AccessError> {
        let tables = self.tables();
        self.find_attribute(entity, name).filter(|&id| tables[id].is_explicit()).ok_or_else(|| {
            let names = self.hierarchy().slots(tables, entity).map(|id| &*tables[id].name);
            AccessError::unknown_name(&tables[entity].name, "explicit attribute", name, names)
        })
    }

    /// The constant called `name`, in any letter case.
    pub(crate) fn find_constant(&self, name: &str) -> Option<ConstantId> {
        let mut all = self.tables().constants.as_ref()?.iter();
        all.position(|constant| constant.name.eq_ignore_ascii_case(name)).map(ConstantId::at)
    }

    pub(crate) fn is_from(&self, tables: &'static Tables) -> bool {
        self.0.origin.is_some_and(|origin| std::ptr::eq(origin, tables))
    }

    /// Fails unless this is the schema of the generated module that has `tables`, and so `item`.
    pub(crate) fn require_from(
        &self,
        tables: &'static Tables,
        item: &str,
    ) -> Result<(), AccessError> {
        self.is_from(tables).then_some(()).ok_or_else(|| AccessError::OtherSchema {
            entity: item.to_owned(),
            generated_from: tables.name().to_owned(),
            schema: self.name().to_owned(),
        })
    }

    pub(crate) fn find_item(&self, upper_case: &str) -> Option<ItemId> {
        self.0.items_by_name.get(upper_case).copied()
    }

    pub(crate) fn rules_of(&self, owner: TypeId) -> &[RuleId] {
        &self.0.rules_by_type[owner.index()]
    }

    pub(crate) fn evaluator(&self) -> &dyn Evaluator {
        &*self.0.evaluator
    }

    #[inline(always)]
    pub(crate) fn resolve(&self, id: DomainId) -> &Resolved {
        self.0.domains[id.index()].get_or_init(|| Resolved::of_domain(self, id))
    }

    /// A named type as the type of a parameter or an attribute.
    pub(crate) fn named(&self, id: TypeId) -> &Resolved {
        let all = self
            .0
            .named
            .get_or_init(|| self.tables().type_ids().map(|_| OnceLock::new()).collect());
        all[id.index()].get_or_init(|| Resolved::of_named(self, id))
    }

    /// A named type as the type of a value in a select.
    #[inline]
    pub(crate) fn selected(&self, id: TypeId) -> &Resolved {
        self.0.selected[id.index()].get_or_init(|| Resolved::of_selected(self, id))
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Schema").field(&self.name()).finish()
    }
}
