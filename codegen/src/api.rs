//! The public items that a schema's generated code has, from the generator's own plan.
//!
//! `express-diff` compares two such lists to tell whether Rust written against one schema still
//! compiles against the other. It is for that crate alone.

use express_model::Schema;
use express_model::ir::Passing;
use step_schema::{AttributeId, FunctionId, ItemId, RuleId, TypeId};

use crate::Error;
use crate::emit::Paths;
use crate::plan::{Plan, RustType, Settings, Shape};

/// One thing that a program can name.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// What it is generated from.
    pub subject: Subject,
    /// Its path, such as `IfcWall.name` or `IfcWall::wr1`. No two items share one.
    pub path: String,
    /// Its type, or whatever else about it a program depends on. The text has no fixed form, and is
    /// only for comparing with another item's.
    pub signature: String,
}

/// What an [`Item`] is generated from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Subject {
    /// The struct or enum of a named type.
    Type(TypeId),
    /// A field of an entity's struct, by its original attribute.
    Field(TypeId, AttributeId),
    /// The function `part` of an entity.
    Part(TypeId),
    /// The impl that lets a reference to the first entity be upcast to the second.
    Upcast(TypeId, TypeId),
    /// The method for an attribute.
    Method(AttributeId),
    /// A variant of an enumeration.
    Item(TypeId, ItemId),
    /// A variant of a select, by its member, which may be that of a select within it.
    Member(TypeId, TypeId),
    /// The function of a `WHERE` clause.
    Rule(RuleId),
    /// A function, a procedure or a constant.
    Function(FunctionId),
}

impl Subject {
    /// Whether adding such an item to a type that was there breaks programs, as a field breaks
    /// struct literals and a variant breaks matches. Removing or changing any item does.
    pub fn is_exhaustive(self) -> bool {
        matches!(self, Self::Field(..) | Self::Item(..) | Self::Member(..))
    }
}

/// The public items of the code that would be generated for `schema`, with the default options.
pub fn items(schema: &Schema) -> Result<Vec<Item>, Error> {
    let settings = Settings::default();
    let plan = Plan::new(schema, &settings)?;
    let paths = Paths::new(&plan);
    let written = |ty: &RustType| paths.rust_type(ty).to_string();
    let mut items = Vec::new();
    let mut add = |subject, path, signature| items.push(Item { subject, path, signature });

    for (id, shape) in plan.tables.type_ids().zip(&plan.shapes) {
        let name = &plan.types[id.index()];
        let kind = match shape {
            Shape::Entity { fields, methods, extension } => {
                for field in fields {
                    add(
                        Subject::Field(id, field.original),
                        format!("{name}.{}", field.name),
                        written(&field.ty),
                    );
                }
                if let Some(own) = plan.part(id, fields) {
                    let parameters: Vec<_> = own.iter().map(|field| written(&field.ty)).collect();
                    add(Subject::Part(id), format!("{name}::part"), parameters.join(", "));
                }
                for &supertype in
                    plan.hierarchy.ancestry(plan.tables, id).iter().filter(|&&it| it != id)
                {
                    let path = format!("{name}: Is<{}>", plan.types[supertype.index()]);
                    add(Subject::Upcast(id, supertype), path, String::new());
                }
                for (extension, method) in
                    extension.iter().flat_map(|it| std::iter::repeat(it).zip(methods))
                {
                    let signature = format!("{} {}", method.is_inverse, written(&method.result));
                    add(
                        Subject::Method(method.attribute),
                        format!("{extension}::{}", method.name),
                        signature,
                    );
                }
                "entity".to_owned()
            }
            Shape::Enumeration(variants) => {
                for (variant, item) in variants {
                    add(Subject::Item(id, *item), format!("{name}::{variant}"), String::new());
                }
                "enumeration".to_owned()
            }
            Shape::Select(members) => {
                for &member in members {
                    let path = format!("{name}::{}", plan.types[member.index()]);
                    add(
                        Subject::Member(id, member),
                        path,
                        written(&RustType::named(plan.tables, member)),
                    );
                }
                format!("select {:?}", plan.traits(id))
            }
            Shape::Defined(underlying) => written(underlying),
            Shape::Omitted => continue,
        };
        add(Subject::Type(id), name.to_string(), kind);
    }

    let globals = plan.globals.iter().map(|global| (&global.name, &global.clauses));
    for (owner, rules) in plan.types.iter().zip(&plan.rules_by_type).chain(globals) {
        for &id in rules {
            add(Subject::Rule(id), format!("{owner}::{}", plan.rules[id.index()]), String::new());
        }
    }
    let functions = (0..).map(FunctionId).zip(&schema.program.functions);
    for (id, function) in functions.filter(|(_, it)| it.kind.original().is_none()) {
        let passing: Vec<_> = function.parameters.iter().map(|it| *it == Passing::Var).collect();
        let signature = format!("{:?} {passing:?}", function.kind);
        add(Subject::Function(id), format!("functions::{}", plan.functions[id.index()]), signature);
    }
    Ok(items)
}
