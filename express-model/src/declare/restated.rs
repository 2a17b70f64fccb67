//! What a long form can only state as rules: that an entity is only referenced, `TOTAL_OVER`, and
//! that a select is empty.
//!
//! This module words those rules, and reads them back as the constraints. So a long form gives the
//! findings of its short form. A rule that differs in any way from what would be written is an
//! ordinary rule.

use express_parser::ast::{Decl, DeclKind, Expr, ExprKind, Rule, Underlying};
use express_parser::visit::{self, Visit};
use express_parser::{FileId, parse_expression};
use step_schema::{SubtypeConstraint, TypeId, TypeSet};

use crate::model::Model;
use crate::reach::Reach;
use crate::scope::{DeclId, ScopeId};

pub(crate) const TOTAL_OVER: &str = "has_listed_subtype";
pub(crate) const ONLY_REFERENCED: &str = "is_used_by_another";
const NO_VALUE: &str = "is_never_given";

/// A longer chain of one operator is put in parentheses piece by piece, to keep its tree shallow.
const LONGEST_CHAIN: usize = 100;

/// Words the rules, for a schema in which each type has the name that `name` gives.
pub(crate) struct Wording<'w, 'a> {
    pub model: &'w Model<'a>,
    pub schema: &'w str,
    pub name: &'w dyn Fn(TypeId) -> &'w str,
}

impl<'w> Wording<'w, '_> {
    /// The names of `types`, in an order that does not depend on their ids.
    pub fn names(&self, types: impl Iterator<Item = TypeId>) -> Vec<&'w str> {
        let mut names: Vec<_> = types.map(self.name).collect();
        names.sort_by_cached_key(|name| name.to_ascii_lowercase());
        names
    }

    /// How many of `types` the `subject` is of.
    pub fn count(&self, subject: &str, types: impl Iterator<Item = TypeId>) -> String {
        let quoted = |name| format!("'{}.{name}'", self.schema).to_ascii_uppercase();
        let strings: Vec<_> = self.names(types).into_iter().map(quoted).collect();
        format!("SIZEOF(TYPEOF({subject}) * [{}])", strings.join(", "))
    }

    /// Each instance of `supertype` is of one of `subtypes` too.
    pub fn total_over(&self, supertype: TypeId, subtypes: &[TypeId]) -> String {
        let (all, count) =
            ((self.name)(supertype), self.count("instance", subtypes.iter().copied()));
        format!("SIZEOF(QUERY(instance <* {all} | {count} = 0)) = 0")
    }

    /// Another instance refers to each one whose most specific entities are all `referenced`.
    pub fn only_referenced(&self, referenced: &TypeSet) -> String {
        let (model, tables) = (self.model, &self.model.tables);
        let families: TypeSet =
            referenced.iter().map(|id| model.types[id.index()].family).collect();
        let above: TypeSet = referenced
            .iter()
            .flat_map(|id| model.hierarchy.ancestry(tables, id))
            .copied()
            .collect();
        let is_related = |id: &TypeId| families.contains(model.types[id.index()].family);
        let free: TypeSet =
            tables.type_ids().filter(is_related).filter(|&id| !above.contains(id)).collect();

        let mut tests = vec![
            "(SIZEOF(QUERY(other <* USEDIN(instance, '') | other :<>: instance)) = 0)".to_owned(),
        ];
        if !free.is_empty() {
            tests.push(format!("({} = 0)", self.count("instance", self.topmost(&free))));
        }
        // An entity with referenced subtypes lets an instance stand alone only if it has none of them.
        let unless_below = |supertype: TypeId| {
            let below =
                referenced.iter().filter(|&id| model.hierarchy.is_a(id, supertype)).collect();
            let (own, below) = (
                self.count("instance", [supertype].into_iter()),
                self.count("instance", self.topmost(&below)),
            );
            format!("({own} <= {below})")
        };
        let mut supertypes: Vec<_> =
            above.iter().filter(|&id| !referenced.contains(id)).map(unless_below).collect();
        supertypes.sort_unstable();
        tests.extend(supertypes);
        let all = self.names(self.topmost(referenced)).into_iter().map(str::to_owned).collect();
        format!("SIZEOF(QUERY(instance <* {} | {})) = 0", chain(all, " + "), chain(tests, " AND "))
    }

    /// Those of `entities` that have no direct supertype among them.
    fn topmost(&self, entities: &TypeSet) -> impl Iterator<Item = TypeId> {
        let supertypes = |id: TypeId| self.model.tables[id].supertypes().iter();
        entities.iter().filter(move |&id: &TypeId| !supertypes(id).any(|&it| entities.contains(it)))
    }
}

fn chain(mut operands: Vec<String>, operator: &str) -> String {
    while operands.len() > LONGEST_CHAIN {
        operands =
            operands.chunks(LONGEST_CHAIN).map(|it| format!("({})", it.join(operator))).collect();
    }
    operands.join(operator)
}

/// The declaration of a type without values, since the 1994 language has no empty list.
pub(crate) fn no_value(name: &str, item: &str) -> String {
    format!("TYPE {name} = ENUMERATION OF ({item}); WHERE {NO_VALUE} : SELF <> {item}; END_TYPE;")
}

/// Whether `decl` is such a type. Like an empty select, it may stand in for any other type.
pub(super) fn has_no_value(decl: &Decl) -> bool {
    let (DeclKind::Type(defined), [rule]) = (&decl.kind, decl.where_rules()) else { return false };
    matches!(&defined.underlying, Underlying::Enumeration(body) if body.items.len() == 1
        && rule.label.as_ref().is_some_and(|label| label.is(NO_VALUE))
        && rule.expr.to_string().eq_ignore_ascii_case(&format!("SELF <> {}", body.items[0])))
}

/// Turns each such global rule into its constraint, and adds it to [`Model::restated`].
pub(super) fn declare<'a>(model: &mut Model<'a>, reach: &Reach<'a>) {
    for &(decl, _) in &reach.decls {
        if let DeclKind::Rule(rule) = &model.scopes[decl].ast.kind
            && read_back(model, decl, rule).is_some()
        {
            model.restated.insert(decl);
        }
    }
}

fn read_back<'a>(model: &mut Model<'a>, decl: DeclId, rule: &'a Rule) -> Option<()> {
    let [clause] = &rule.where_rules[..] else { return None };
    let (body, scope) = (&rule.body, model.scopes[decl].outer);
    let label = clause.label.as_ref().filter(|it| it.is(TOTAL_OVER) || it.is(ONLY_REFERENCED))?;
    (body.decls.is_empty() && body.locals.is_empty() && body.stmts.is_empty()).then_some(())?;
    let entity = |name| model.find_type(scope, name).filter(|&id| model.tables[id].is_entity());
    let entities: Vec<_> = rule.entities.iter().map(entity).collect::<Option<_>>()?;
    let name = |id: TypeId| &*model.tables[id].name;
    let wording = Wording { model, schema: model.scopes.schema_name(scope).as_str(), name: &name };
    let says = |expected: String| {
        let expected = parse_expression(FileId(0), &expected).ok()?;
        expected.to_string().eq_ignore_ascii_case(&clause.expr.to_string()).then_some(())
    };
    if label.is(ONLY_REFERENCED) {
        says(wording.only_referenced(&entities.iter().copied().collect()))?;
        for id in entities {
            model.tables.types.to_mut()[id.index()].is_only_referenced = true;
        }
        return Some(());
    }
    let (&[supertype], subtypes) = (&entities[..], types_named_in(model, scope, &clause.expr))
    else {
        return None;
    };
    let is_subtype = |&id: &TypeId| id != supertype && model.hierarchy.is_a(id, supertype);
    (!subtypes.is_empty() && subtypes.iter().all(is_subtype)).then_some(())?;
    says(wording.total_over(supertype, &subtypes))?;
    super::subtypes::add(model, decl, SubtypeConstraint::TotalOver(supertype, subtypes.into()));
    Some(())
}

fn types_named_in(model: &Model<'_>, scope: ScopeId, expr: &Expr) -> Vec<TypeId> {
    struct Strings<'a>(Vec<&'a str>);

    impl<'a> Visit<'a> for Strings<'a> {
        fn visit_expr(&mut self, expr: &'a Expr) {
            match &expr.kind {
                ExprKind::String(text) => self.0.push(text),
                _ => crate::descend(|| visit::walk_expr(self, expr)),
            }
        }
    }

    let mut strings = Strings(Vec::new());
    strings.visit_expr(expr);
    let named = strings.0.into_iter().filter_map(|text| model.type_string(scope, text).ok());
    named.filter(|id| id.built_in_name().is_none()).collect()
}
