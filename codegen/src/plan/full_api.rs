//! The typed rules and functions that `Builder::full_api` adds.

use express_model::ir::{Declared, Signature, Ty};
use step_schema::{Domain, FunctionId, Hierarchy, RuleId, TypeId, TypeKind, TypeSet};

use super::entities::admits_entities;
use super::names::{Case, Name, Scope};
use super::{Plan, Shape};

/// The methods that `step_runtime::Instance` has for a `Constrained` entity.
const CONSTRAINED_METHODS: [&str; 3] = ["rules", "validate", "validate_with"];

/// The methods of a struct such as `OrderRules`.
#[derive(Debug)]
pub(crate) struct RuleMethods {
    pub own: Vec<(Name, RuleId)>,
    /// One for each supertype, or each type that it is based on, that declares rules.
    pub inherited: Vec<(Name, TypeId)>,
}

impl RuleMethods {
    pub fn is_empty(&self) -> bool {
        self.own.is_empty() && self.inherited.is_empty()
    }
}

impl<'a> Plan<'a> {
    /// The types whose rules bind a value of `id` too, the nearest first.
    pub fn rule_givers(&self, id: TypeId) -> Vec<TypeId> {
        let tables = self.tables;
        let based_on = |&id: &TypeId| match tables[id].kind {
            TypeKind::Defined(underlying) => match tables[underlying] {
                Domain::Named(base) if !tables[base].is_entity() => Some(base),
                _ => None,
            },
            _ => None,
        };
        let mut all: Vec<_> = match tables[id].is_entity() {
            true => self.hierarchy.ancestry(tables, id).iter().rev().skip(1).copied().collect(),
            false => std::iter::successors(based_on(&id), based_on).collect(),
        };
        all.retain(|it| self.selected(&self.rules_by_type[it.index()]).next().is_some());
        all
    }

    /// The methods for `rules`, and for those of the `givers`. A label keeps its name before a
    /// supertype does.
    pub fn rule_methods(&self, rules: &[RuleId], givers: Vec<TypeId>) -> RuleMethods {
        let mut scope = Scope::reserving(Case::Snake, &["of"]);
        let rules: Vec<_> = self.selected(rules).collect();
        let own = scope.claim_all(rules.iter().map(|id| self.rules[id.index()].as_str()));
        let inherited = scope.claim_all(givers.iter().map(|&id| &self.tables[id].name));
        RuleMethods {
            own: own.into_iter().zip(rules).collect(),
            inherited: inherited.into_iter().zip(givers).collect(),
        }
    }

    /// Whether `Instance::rules` and its like would hide the method of a derived or inverse attribute
    /// of `entity`. The attribute then keeps the name.
    pub fn has_clashing_method(&self, entity: TypeId) -> bool {
        self.hierarchy.ancestry(self.tables, entity).iter().any(|owner| {
            let Shape::Entity { methods, .. } = &self.shapes[owner.index()] else { return false };
            methods.iter().any(|method| CONSTRAINED_METHODS.contains(&method.name.as_str()))
        })
    }

    /// A name for a function of the type `id`, which yields to any rule that has the name already.
    pub fn function_of(&self, id: TypeId, name: &str) -> Name {
        let rules = self.rules_by_type[id.index()].iter();
        let rules: Vec<_> = rules.map(|rule| self.rules[rule.index()].as_str()).collect();
        Scope::reserving(Case::Snake, &rules).claim(name)
    }

    pub fn admits_entities(&self, named: TypeId) -> bool {
        admits_entities(self.tables, named)
    }

    /// The signature of a function that gets a typed wrapper. A subset may lack one of its types.
    pub fn typed_signature(&self, id: FunctionId) -> Option<&'a Signature> {
        let signature = self.schema.program.functions[id.index()].signature.as_ref()?;
        let is_generated = |declared: &Declared| match declared.element {
            Ty::Named(named) => self.selection.types.contains(named),
            _ => true,
        };
        signature
            .parameters
            .iter()
            .chain([&signature.result])
            .all(is_generated)
            .then_some(signature)
    }

    /// The types other than entities that some typed function takes.
    pub fn argument_types(&self) -> TypeSet {
        let signatures = self.selection.function_ids().filter_map(|id| self.typed_signature(id));
        let parameters = signatures.flat_map(|signature| &signature.parameters);
        let named = parameters.filter_map(|declared| match declared.element {
            Ty::Named(named) if !self.tables[named].is_entity() => Some(named),
            _ => None,
        });
        named.collect()
    }

    /// The generated entities whose instances are values of `named`, if that is a select.
    pub fn admitted_entities(&self, named: TypeId) -> impl Iterator<Item = TypeId> {
        let is_select = Hierarchy::is_select_like(self.tables, named);
        let base = Hierarchy::base(self.tables, named);
        self.selection.types.iter().filter(move |&id| {
            is_select && self.tables[id].is_entity() && self.hierarchy.is_a(id, base)
        })
    }
}
