//! Plans what `Builder::full_api` adds: typed rules, functions and ways to write.

use std::collections::BTreeMap;

use express_model::ir::{Declared, Signature, Ty};
use step_schema::{Domain, FunctionId, Hierarchy, RuleId, TypeId, TypeSet};

use super::names::{Case, Name, Scope};
use super::{Plan, RustType, Shape};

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
        let mut all: Vec<_> = match tables[id].is_entity() {
            true => self.hierarchy.ancestry(tables, id).iter().rev().skip(1).copied().collect(),
            false => {
                let bases = Hierarchy::chain(tables, Domain::Named(id)).skip(1);
                bases.filter(|&base| !tables[base].is_entity()).collect()
            }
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

    /// The scope for further functions of the type `id`, in which its rules keep their names.
    pub fn functions_of(&self, id: TypeId) -> Scope {
        let rules = self.rules_by_type[id.index()].iter();
        let rules: Vec<_> = rules.map(|rule| self.rules[rule.index()].as_str()).collect();
        Scope::reserving(Case::Snake, &rules)
    }

    pub fn admits_entities(&self, named: TypeId) -> bool {
        self.nesting.admits_entities(named)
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

    /// Each member of the select `named` that is an entity, with the generated entities that its
    /// variant holds. It is empty for a select that no field or parameter has.
    pub fn admitted_entities(&self, named: TypeId) -> BTreeMap<TypeId, Vec<TypeId>> {
        let (tables, hierarchy) = (self.tables, self.hierarchy);
        let mut by_member = BTreeMap::<_, Vec<_>>::new();
        let base = self.nesting.base(named);
        if !Hierarchy::is_select_like(tables, base) || !self.held_types().contains(named) {
            return by_member;
        }
        let members = self.nesting.leaves(tables, base);
        let listed: TypeSet = members.iter().copied().collect();
        let entities = self.selection.types.iter().filter(|&id| tables[id].is_entity());
        for entity in entities.filter(|&entity| hierarchy.is_a(entity, base)) {
            // Reading picks the most specific member. Do the same, so a value keeps its variant.
            let holders = members.iter().copied().filter(|&member| hierarchy.is_a(entity, member));
            let best = match listed.contains(entity) {
                true => Some(entity),
                false => {
                    holders.reduce(|best, it| if hierarchy.is_a(it, best) { it } else { best })
                }
            };
            best.into_iter().for_each(|member| by_member.entry(member).or_default().push(entity));
        }
        by_member
    }

    /// The types that some field, defined type or typed function's parameter has.
    fn held_types(&self) -> &TypeSet {
        self.held_types.get_or_init(|| {
            let types = self.shapes.iter().flat_map(|shape| match shape {
                Shape::Entity { fields, .. } => fields.iter().map(|field| &field.ty).collect(),
                Shape::Defined(underlying) => vec![underlying],
                _ => Vec::new(),
            });
            types.filter_map(RustType::innermost).chain(self.argument_types().iter()).collect()
        })
    }

    /// Whether `ty` is a `Vec`, or a defined type that holds one.
    pub fn is_list(&self, ty: &RustType) -> bool {
        match ty {
            RustType::Named(id) => {
                matches!(self.shapes[id.index()], Shape::Defined(RustType::Vec(_)))
            }
            _ => matches!(ty, RustType::Vec(_)),
        }
    }

    /// The entity or the select whose instances a field of type `ty` refers to, if it refers to any.
    pub fn target_of(&self, ty: &RustType) -> Option<TypeId> {
        let named = ty.innermost()?;
        match &self.shapes[named.index()] {
            Shape::Defined(underlying) => self.target_of(underlying),
            _ => self.admits_entities(named).then_some(named),
        }
    }
}
