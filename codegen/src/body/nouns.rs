//! Names for the locals that the schema does not name.

use express_model::ir::{Arithmetic, BuiltIn, Expr};

use super::Body;

impl Body<'_> {
    /// What to call a local that holds `expr`.
    pub(super) fn noun(&self, expr: &Expr) -> String {
        let tables = self.plan.tables;
        let noun = match expr.bare() {
            Expr::Attribute(_, attribute) => {
                attribute.candidates().first().map_or("value", |&id| &tables[id].name)
            }
            // Among the functions, the local would hide the one that it is named after.
            Expr::Call(id, _) if self.is_function() => {
                return format!("{}_result", self.plan.functions[id.index()].as_str());
            }
            Expr::Call(id, _) => self.plan.functions[id.index()].as_str(),
            Expr::Construct(parts, _) => parts.last().map_or("value", |&id| &tables[id].name),
            Expr::Group(_, entity) | Expr::Part(_, entity) => &tables[*entity].name,
            Expr::Convert(inner, _)
            | Expr::Blame(inner)
            | Expr::Among(inner, _)
            | Expr::Kept(_, inner) => {
                return self.noun(inner);
            }
            Expr::Population(_) => "population",
            Expr::UsedIn(..) => "users",
            Expr::Query(_) => "matches",
            Expr::Search(_) => "found",
            Expr::WithEqualKey(_)
            | Expr::Referrers(..)
            | Expr::Referents(..)
            | Expr::ReferentsInRole(..) => "candidates",
            Expr::Count(_) | Expr::CountTypes(..) | Expr::CountDistinct(..) => "count",
            Expr::Index(..) => "element",
            Expr::Aggregate(_) => "list",
            Expr::Condition(_) => "holds",
            Expr::BuiltIn(BuiltIn::SizeOf, _) => "size",
            Expr::BuiltIn(BuiltIn::Nvl, _) => "value",
            Expr::BuiltIn(function, _) => return format!("{function:?}"),
            Expr::Arithmetic(operator, ..) => match operator {
                Arithmetic::Add => "sum",
                Arithmetic::Union | Arithmetic::Append | Arithmetic::Prepend => "joined",
                Arithmetic::Subtract | Arithmetic::Difference | Arithmetic::Remove => "difference",
                Arithmetic::Multiply => "product",
                Arithmetic::Divide | Arithmetic::IntegerDivide => "quotient",
                Arithmetic::Modulo => "remainder",
                Arithmetic::Power => "power",
                Arithmetic::Combine => "combined",
            },
            _ => "value",
        };
        noun.to_owned()
    }
}
