//! Rules without a schema. Each is compiled as a function whose parameters are the struct's
//! fields, with the EXPRESS types that their Rust types suggest.

use express_codegen::derive::{Entry, rule_bodies};
use express_model::ir::{BuiltIn, Condition, Expr, Function, Node};
use express_model::{Code, Diagnostic, Loader};
use express_parser::{FileId, scan};
use proc_macro2::TokenStream;
use step_schema::FunctionId;
use syn::LitStr;

use super::text::{FILE, Text};
use crate::entity::Field;
use crate::faults::Faults;
use crate::options::is_identifier;
use crate::rust_type;

const NEEDS_SCHEMA: &str = "add `schema = \"…\"`, or `in_schema` if `schema!` lists the \
                            struct, or write the rule as a Rust function";

pub(super) fn compile(
    entity: &str,
    fields: &[Field],
    rules: &[&LitStr],
    faults: &mut Faults,
) -> Option<Vec<TokenStream>> {
    let names: Vec<_> = fields.iter().enumerate().map(parameter_name).collect();
    let types: Vec<_> = fields.iter().map(|field| rust_type::express(field.ty)).collect();
    let parameters = names.iter().zip(&types);
    let parameters: Vec<_> = parameters
        .map(|(name, ty)| format!("{name} : {}", ty.as_deref().unwrap_or("GENERIC")))
        .collect();
    let parameters =
        if fields.is_empty() { String::new() } else { format!("({})", parameters.join("; ")) };

    // Each rule is compiled alone. An error in one would leave no IR for the others, and only the IR
    // shows whether a rule needs a schema.
    let mut compile_one = |&rule: &&LitStr| {
        let mut text = Text::new("");
        let heading = format!("FUNCTION this_rule{parameters} : LOGICAL; RETURN (");
        let expression = with_parameter_names(&rule.value(), fields, &names);
        text.add(rule, [&heading, &expression, "); END_FUNCTION;"], faults);
        let loader = Loader::new().declarations(FILE, &text.express);
        let (schema, sources) = text.compile(loader, advise, faults)?;
        if let Some(need) = need_for_schema(schema.program.functions.first()?, fields, &types) {
            faults.add(rule, format!("without a schema, {need}; {NEEDS_SCHEMA}"));
            return None;
        }
        let bodies = rule_bodies(&schema, &sources, entity, &[Entry::Fields(FunctionId(0))]);
        bodies.map_err(|error| faults.add(rule, error)).ok()?.pop()
    };
    let bodies: Vec<_> = rules.iter().map(&mut compile_one).collect();
    bodies.into_iter().collect()
}

/// The compiler's help, or else advice for an error that a schema might have prevented.
fn advise(fault: &Diagnostic) -> Option<String> {
    use Code::{ImpossibleAttribute, Misplaced, RoleString, TypeString, UnknownName};
    let needs_schema = matches!(
        fault.code,
        ImpossibleAttribute | Misplaced | RoleString | TypeString | UnknownName
    );
    let advice = || format!("without a schema a rule knows only the fields: {NEEDS_SCHEMA}");
    fault.help.clone().or_else(|| needs_schema.then(advice))
}

/// The field's own name, unless EXPRESS has no such name or reserves it, as it does `length`.
fn parameter_name((position, field): (usize, &Field)) -> String {
    let name = &field.name.text;
    let declaration = format!("FUNCTION f({name} : REAL) : REAL; RETURN ({name}); END_FUNCTION;");
    if !is_identifier(name) {
        format!("field_{position}_")
    } else if express_parser::parse_declarations(FileId(0), &declaration).errors.is_empty() {
        name.clone()
    } else {
        format!("{name}_")
    }
}

/// `rule` with the name of each field replaced by that of its parameter.
fn with_parameter_names(rule: &str, fields: &[Field], names: &[String]) -> String {
    let (mut replaced, mut copied) = (String::new(), 0);
    let mut tokens = scan::tokens(rule).peekable();
    while let Some(token) = tokens.next() {
        let word = &rule[token.clone()];
        let is_called = tokens.peek().is_some_and(|next| &rule[next.clone()] == "(");
        let field = fields.iter().position(|field| field.name.text.eq_ignore_ascii_case(word));
        if let Some(position) = field.filter(|_| !is_called) {
            replaced.extend([&rule[copied..token.start], &names[position]]);
            copied = token.end;
        }
    }
    replaced + &rule[copied..]
}

/// Why the rule cannot run without a schema, if it cannot.
fn need_for_schema(
    function: &Function,
    fields: &[Field],
    types: &[Option<String>],
) -> Option<String> {
    let mut nodes = function.body.iter().map(Node::Statement).flat_map(Node::descendants);
    while let Some(node) = nodes.next() {
        match node {
            // `EXISTS` and `SIZEOF` work on a field of any type, so their operand is skipped.
            Node::Condition(Condition::Exists(Expr::Variable(_))) => drop(nodes.next()),
            Node::Expr(Expr::BuiltIn(BuiltIn::SizeOf, list))
                if matches!(list[..], [Expr::Variable(id)]
                    if fields.get(id.index()).is_some_and(|it| rust_type::is_list(it.ty))) =>
            {
                nodes.next();
            }
            Node::Expr(Expr::Variable(id)) if types.get(id.index()) == Some(&None) => {
                return Some(format!("the type of `{}` is not known", fields[id.index()].ident));
            }
            Node::Expr(Expr::Attribute(..)) => {
                return Some("the attributes of other instances are not known".to_owned());
            }
            Node::Expr(
                Expr::UsedIn(..)
                | Expr::CountTypes(..)
                | Expr::TypesAmong(..)
                | Expr::BuiltIn(
                    BuiltIn::TypeOf
                    | BuiltIn::UsedIn
                    | BuiltIn::RolesOf
                    | BuiltIn::HiBound
                    | BuiltIn::LoBound,
                    _,
                ),
            )
            | Node::Condition(Condition::Is(..) | Condition::IsNamed(..)) => {
                return Some("types, bounds and roles are not known".to_owned());
            }
            _ => {}
        }
    }
    None
}
