//! A schema as text for snapshots: `Debug`, with names in place of ids.

use std::fmt::Debug;

use express_model::Schema;
use express_model::ir::{Statement, Variable};
use step_schema::{DomainId, TypeId};

struct Shown<'a> {
    schema: &'a Schema,
    variables: &'a [Variable],
    text: String,
}

pub fn tables(schema: &Schema) -> String {
    let mut shown = Shown { schema, variables: &[], text: String::new() };
    let tables = &schema.tables;
    for id in tables.type_ids() {
        shown.line(0, format_args!("{} = {:?}", tables[id].name, tables[id].kind));
        for row in schema.hierarchy.own_attributes(id).iter().map(|&id| &tables[id]) {
            let original =
                row.redeclares.map(|id| format!(", redeclares {id:?}")).unwrap_or_default();
            shown.line(1, format_args!("{}: {:?}, {:?}{original}", row.name, row.domain, row.kind));
        }
    }
    tables.unique_rules.iter().for_each(|row| shown.line(0, row));
    tables.rules.iter().for_each(|row| shown.line(0, row));
    tables.combinations.iter().enumerate().for_each(|row| shown.line(0, row));
    tables.subtype_constraints.iter().for_each(|row| shown.line(0, row));
    shown.text
}

pub fn program(schema: &Schema) -> String {
    let mut shown = Shown { schema, variables: &[], text: String::new() };
    for (rule, check) in schema.tables.rules.iter().zip(&schema.program.checks) {
        shown.variables = &check.variables;
        shown.line(0, format_args!("{}: {}", rule.label, rule.text));
        shown.block(1, &check.statements);
        shown.line(1, &check.condition);
    }
    for formula in &schema.program.formulas {
        shown.variables = &formula.variables;
        shown.line(0, formula.purpose);
        shown.line(1, &formula.value);
    }
    for function in &schema.program.functions {
        shown.variables = &function.variables;
        let (name, memoised) = (&function.name, if function.memoised { ", memoised" } else { "" });
        shown
            .line(0, format_args!("{:?} {name}{:?}{memoised}", function.kind, function.parameters));
        shown.block(1, &function.body);
    }
    shown.text
}

impl Shown<'_> {
    fn block(&mut self, depth: usize, block: &[Statement]) {
        for statement in block {
            match statement {
                Statement::If(condition, then, otherwise) => {
                    self.line(depth, format_args!("If {condition:?}"));
                    self.block(depth + 1, then);
                    if !otherwise.is_empty() {
                        self.line(depth, format_args!("Else"));
                        self.block(depth + 1, otherwise);
                    }
                }
                Statement::Repeat(repeat) => {
                    let controls = (&repeat.counter, &repeat.while_true, &repeat.until);
                    self.line(depth, format_args!("Repeat{controls:?}"));
                    self.block(depth + 1, &repeat.body);
                }
                simple => self.line(depth, simple),
            }
        }
    }

    fn line(&mut self, depth: usize, value: impl Debug) {
        let mut line = format!("{value:?}");
        for id in ["TypeId(", "AttributeId(", "DomainId(", "ItemId(", "FunctionId(", "VariableId("]
        {
            while let Some(start) = line.find(id) {
                let end = start + line[start..].find(')').unwrap();
                let name = self.name(id, line[start + id.len()..end].parse().unwrap());
                line.replace_range(start..=end, &name);
            }
        }
        self.text += &format!("{}{line}\n", "  ".repeat(depth));
    }

    fn name(&self, id: &str, index: usize) -> String {
        let tables = &self.schema.tables;
        match id {
            "TypeId(" => TypeId::at(index)
                .built_in_name()
                .unwrap_or_else(|| &tables.types[index].name)
                .to_owned(),
            "AttributeId(" => {
                let row = &tables.attributes[index];
                format!("{}.{}", tables[row.owner].name, row.name)
            }
            "DomainId(" => tables.describe(DomainId::at(index)),
            "ItemId(" => tables.items[index].to_string(),
            "FunctionId(" => self.schema.program.functions[index].name.clone(),
            _ => self.variables[index].name.clone(),
        }
    }
}
