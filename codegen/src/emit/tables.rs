//! The schema as static data, which the runtime walks. Even a subset gets every row.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use step_schema::{
    AttributeKind, Bound, Combination, CombinationId, Domain, NamedType, RuleOwner,
    SubtypeConstraint, TypeKind, Width,
};

use super::Emitter;

#[derive(Debug, Clone, Copy)]
pub(crate) enum Table {
    Heading,
    Types,
    Attributes,
    Domains,
    Rules,
    Constraints,
    Functions,
}

impl Table {
    pub const ALL: [Self; 7] = [
        Self::Heading,
        Self::Types,
        Self::Attributes,
        Self::Domains,
        Self::Rules,
        Self::Constraints,
        Self::Functions,
    ];

    /// The name of its file, where the tables are divided. None is a name that the tables import.
    pub fn name(self) -> &'static str {
        match self {
            Self::Heading => "",
            Self::Types => "named_types",
            Self::Attributes => "attributes",
            Self::Domains => "domains",
            Self::Rules => "rules",
            Self::Constraints => "constraints",
            Self::Functions => "compiled",
        }
    }
}

impl Emitter<'_> {
    fn bound(&self, bound: Bound) -> TokenStream {
        match bound {
            Bound::Unbounded => quote!(Unbounded),
            Bound::Fixed(value) => {
                let value = Literal::i64_unsuffixed(value);
                quote!(Fixed(#value))
            }
            Bound::Computed(formula) => {
                let formula = self.formula_id(formula);
                quote!(Computed(FormulaId(#formula)))
            }
        }
    }

    fn width(&self, width: Width) -> TokenStream {
        let (variant, limit) = match width {
            Width::Unlimited => return quote!(Width::Unlimited),
            Width::AtMost(limit) => (quote!(AtMost), self.bound(limit)),
            Width::Exactly(limit) => (quote!(Exactly), self.bound(limit)),
        };
        quote!(Width::#variant(#limit))
    }

    pub(super) fn table(&self, table: Table) -> TokenStream {
        let tables = self.plan.tables;
        match table {
            Table::Heading => self.tables_heading(),
            Table::Types => {
                let rows = tables.types.iter().map(|named| self.type_row(named));
                let aliases = tables.aliases.iter().map(|alias| {
                    let (name, target) = (&*alias.name, self.paths.type_id(alias.target));
                    quote!(Alias::new(#name, #target))
                });
                let items = tables.items.iter().map(|item| &**item);
                let qualified = tables.qualified_names.iter().map(|row| {
                    let (schema, name, target) =
                        (self.schema_id(row.schema), &*row.name, self.paths.type_id(row.target));
                    quote!(QualifiedName::new(#schema, #name, #target))
                });
                let constants = tables.constants.iter().flat_map(|all| all.iter()).map(|row| {
                    let (name, named_type) =
                        (&*row.name, self.paths.optional_type_id(row.named_type));
                    quote!(Constant::new(#name, #named_type))
                });
                quote! {
                    static TYPES: &[NamedType] = &[#(#rows),*];
                    static ALIASES: &[Alias] = &[#(#aliases),*];
                    static QUALIFIED_NAMES: &[QualifiedName] = &[#(#qualified),*];
                    static CONSTANTS: &[Constant] = &[#(#constants),*];
                    static ITEMS: &[Text] = &[#(Borrowed(#items)),*];
                }
            }
            Table::Attributes => self.attributes_table(),
            Table::Domains => {
                let rows = tables.domains.iter().map(|&domain| self.domain_row(domain));
                quote!(static DOMAINS: &[Domain] = &[#(#rows),*];)
            }
            Table::Rules => self.rules_table(),
            Table::Constraints => self.constraints_table(),
            Table::Functions => self.functions_table(),
        }
    }

    fn tables_heading(&self) -> TokenStream {
        let schemas = self.plan.tables.schemas.iter().map(|name| &**name);
        let entry_points = self.entry_points();
        quote! {
            use std::borrow::Cow::Borrowed;
            use std::path::Path;
            use std::sync::LazyLock;
            use ::step_runtime::__generated::tables::*;
            use super::ids::{attr, combination, domain, formula, item, schemas, ty};
            use super::{derived, entities, functions, global_rules, types};

            #entry_points

            static SCHEMAS: &[Text] = &[#(Borrowed(#schemas)),*];
            pub(super) static TABLES: Tables = Tables::of(SCHEMAS)
                .types(TYPES)
                .aliases(ALIASES)
                .qualified_names(QUALIFIED_NAMES)
                .constants(CONSTANTS)
                .attributes(ATTRIBUTES)
                .domains(DOMAINS)
                .items(ITEMS)
                .rules(RULES)
                .unique_rules(UNIQUE_RULES)
                .combinations(COMBINATIONS)
                .subtype_constraints(SUBTYPE_CONSTRAINTS);
        }
    }

    fn type_row(&self, named: &NamedType) -> TokenStream {
        let (constructor, content) = match &named.kind {
            TypeKind::Entity { supertypes, is_abstract: true } => {
                (quote!(abstract_entity), self.paths.type_ids(supertypes))
            }
            TypeKind::Entity { supertypes, .. } => {
                (quote!(entity), self.paths.type_ids(supertypes))
            }
            TypeKind::Select(members) => (quote!(select), self.paths.type_ids(members)),
            TypeKind::Defined(domain) => (quote!(defined), self.domain_id(*domain)),
            TypeKind::Enumeration(items) => {
                let items = items.iter().map(|&item| self.paths.item(item));
                (quote!(enumeration), quote!(&[#(#items),*]))
            }
        };
        let (name, schema) =
            (&*named.name, (named.schema.0 > 0).then(|| self.schema_id(named.schema)).into_iter());
        let only_referenced = named.is_only_referenced.then(|| quote!(.only_referenced()));
        let namesake = named.has_namesake.then(|| quote!(.with_namesake()));
        quote!(NamedType::#constructor(#name, #content)#(.in_schema(#schema))* #only_referenced #namesake)
    }

    fn attributes_table(&self) -> TokenStream {
        let paths = self.paths;
        let rows = self.plan.tables.attributes.iter().map(|attribute| {
            let (constructor, more) = match attribute.kind {
                AttributeKind::Required => (quote!(required), Vec::new()),
                AttributeKind::Optional => (quote!(optional), Vec::new()),
                AttributeKind::Derived(formula) => {
                    (quote!(derived), vec![self.formula_id(formula)])
                }
                AttributeKind::Inverse { entity, through } => {
                    (quote!(inverse), vec![paths.type_id(entity), paths.attribute(through)])
                }
            };
            let (owner, name) = (paths.type_id(attribute.owner), &*attribute.name);
            let domain = self.domain_id(attribute.domain);
            let original = attribute.redeclares.iter().map(|&original| paths.attribute(original));
            let row = quote!(Attribute::#constructor(#owner, #name, #domain #(, #more)*));
            quote!(#row #(.redeclaring(#original))*)
        });
        quote!(static ATTRIBUTES: &[Attribute] = &[#(#rows),*];)
    }

    fn domain_row(&self, domain: Domain) -> TokenStream {
        let (variant, content) = match domain {
            Domain::String(limit) => (quote!(String), self.width(limit)),
            Domain::Binary(limit) => (quote!(Binary), self.width(limit)),
            Domain::Named(named) => (quote!(Named), self.paths.type_id(named)),
            Domain::Aggregate(it) => {
                let kind = Ident::new(&format!("{:?}", it.kind), Span::call_site());
                let (lower, upper, element) =
                    (self.bound(it.lower), self.bound(it.upper), self.domain_id(it.element));
                let unique = it.unique.then(|| quote!(.of_unique()));
                let optional = it.optional.then(|| quote!(.of_optional()));
                return quote!(Domain::aggregate(#kind, #lower, #upper, #element) #unique #optional);
            }
            plain => {
                let variant = Ident::new(&format!("{plain:?}"), Span::call_site());
                return quote!(Domain::#variant);
            }
        };
        quote!(Domain::#variant(#content))
    }

    fn rules_table(&self) -> TokenStream {
        let (plan, paths) = (self.plan, self.paths);
        let rules =
            plan.tables.rules.iter().zip(&plan.selection.rules).map(|(rule, &is_generated)| {
                let (label, text) = (&*rule.label, if is_generated { &*rule.text } else { "" });
                match &rule.owner {
                    RuleOwner::Type(owner) => {
                        let owner = paths.type_id(*owner);
                        quote!(Rule::local(#owner, #label, #text))
                    }
                    RuleOwner::Global(name) => {
                        let schema = rule.qualifier.iter().map(|schema| &**schema);
                        quote!(Rule::global(#name, #label, #text) #(.qualified(#schema))*)
                    }
                }
            });
        let unique_rules = plan.tables.unique_rules.iter().map(|rule| {
            let (owner, label) = (paths.type_id(rule.owner), &*rule.label);
            let attributes = rule.attributes.iter().map(|&id| paths.attribute(id));
            quote!(UniqueRule::new(#owner, #label, &[#(#attributes),*]))
        });
        quote! {
            static RULES: &[Rule] = &[#(#rules),*];
            static UNIQUE_RULES: &[UniqueRule] = &[#(#unique_rules),*];
        }
    }

    fn constraints_table(&self) -> TokenStream {
        let (tables, paths) = (self.plan.tables, self.paths);
        let combination_ids = |ids: &[CombinationId]| {
            let ids = ids.iter().map(|&id| self.combination_id(id));
            quote!(Borrowed(&[#(#ids),*]))
        };
        let combinations = tables.combinations.iter().map(|combination| {
            let (variant, content) = match combination {
                Combination::Entity(entity) => (quote!(Entity), paths.type_id(*entity)),
                Combination::OneOf(operands) => (quote!(OneOf), combination_ids(operands)),
                Combination::And(operands) => (quote!(And), combination_ids(operands)),
                Combination::AndOr(operands) => (quote!(AndOr), combination_ids(operands)),
            };
            quote!(Combination::#variant(#content))
        });
        let constraints = tables.subtype_constraints.iter().map(|constraint| match constraint {
            SubtypeConstraint::Expression(supertype, root) => {
                let (supertype, root) = (paths.type_id(*supertype), self.combination_id(*root));
                quote!(SubtypeConstraint::Expression(#supertype, #root))
            }
            SubtypeConstraint::TotalOver(supertype, subtypes) => {
                let (supertype, subtypes) = (paths.type_id(*supertype), paths.type_ids(subtypes));
                quote!(SubtypeConstraint::TotalOver(#supertype, Borrowed(#subtypes)))
            }
        });
        quote! {
            static COMBINATIONS: &[Combination] = &[#(#combinations),*];
            static SUBTYPE_CONSTRAINTS: &[SubtypeConstraint] = &[#(#constraints),*];
        }
    }

    fn functions_table(&self) -> TokenStream {
        let plan = self.plan;
        let mut rules = vec![quote!(Omitted); plan.tables.rules.len()];
        for (owner, ids) in plan.tables.type_ids().zip(&plan.rules_by_type) {
            let module =
                if plan.tables[owner].is_entity() { quote!(entities) } else { quote!(types) };
            for id in plan.selected(ids) {
                let (owner, rule) = (&plan.types[owner.index()], &plan.rules[id.index()]);
                rules[id.index()] = quote!(Local(#module::#owner::#rule));
            }
        }
        for global in &plan.globals {
            for id in plan.selected(&global.clauses) {
                let (owner, rule) = (&global.name, &plan.rules[id.index()]);
                rules[id.index()] = quote!(Global(global_rules::#owner::#rule));
            }
        }
        let formulas = plan.formulas.iter().zip(&plan.selection.formulas);
        let formulas =
            formulas.map(
                |(name, &is_generated)| {
                    if is_generated { quote!(Some(derived::#name)) } else { quote!(None) }
                },
            );
        let constants = plan.schema.program.constants.iter().map(|id| {
            let name = &plan.functions[id.index()];
            if plan.selection.functions[id.index()] {
                quote!(Some(functions::#name))
            } else {
                quote!(None)
            }
        });
        quote! {
            static CONSTANT_FUNCTIONS: &[Option<CompiledConstant>] = &[#(#constants),*];
            static RULE_FUNCTIONS: &[CompiledRule] = &[#(#rules),*];
            static FORMULAS: &[Option<CompiledFormula>] = &[#(#formulas),*];
        }
    }
}
