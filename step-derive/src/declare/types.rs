//! The EXPRESS type of a field.

use syn::{Error, Expr, Lit, Type};

use super::declarations::{Declaration, Declarations};
use crate::options::Aggregate;
use crate::rust_type::{self, Layer};

impl<'a> Declarations<'a> {
    /// The EXPRESS for `ty`, which is in the declaration of `user`. `aggregate` is about its outermost
    /// list.
    pub fn express(
        &self,
        ty: &Type,
        aggregate: &Aggregate,
        user: &'a Declaration<'a>,
    ) -> syn::Result<String> {
        let refusal = |message: &str| Err(Error::new_spanned(ty, message));
        let name = match Layer::of(ty) {
            Layer::List(element) => return self.aggregate(ty, element, aggregate, user),
            _ if *aggregate != Aggregate::default() => {
                return refusal("`bounds` and `set` are for a `Vec` or an array");
            }
            Layer::Option(_) => {
                return refusal("only an attribute, or a member of an array, can be an `Option`");
            }
            Layer::Derivable(_) => return refusal("a schema of Rust types derives no attribute"),
            Layer::Leaf(name) => name,
        };
        if let Some(target) = rust_type::target(ty) {
            return Ok(self.entity(target, user)?.name.text.clone());
        }
        match (self.find(&name, user), rust_type::simple(&name)) {
            (Some(listed), _) => Ok(listed.name.text.clone()),
            (None, Some(simple)) => Ok(simple.to_owned()),
            (None, None) if name == "Id" || name == "Parameter" => {
                refusal("an attribute of a schema needs a definite type: use a `Ref` or a select")
            }
            (None, None) => refusal(&format!(
                "`{name}` is no type of this schema: add it to `schema!`, or spell it out if it is an alias"
            )),
        }
    }

    fn aggregate(
        &self,
        ty: &Type,
        element: &Type,
        aggregate: &Aggregate,
        user: &'a Declaration<'a>,
    ) -> syn::Result<String> {
        let length = match (rust_type::array_length(ty), aggregate.bounds) {
            (Some(Expr::Lit(syn::ExprLit { lit: Lit::Int(length), .. })), None) => {
                Some(length.base10_parse::<u64>()?)
            }
            (Some(length), None) => {
                let message = "a macro cannot see this number: write it out, or give `bounds`";
                return Err(Error::new_spanned(length, message));
            }
            _ => None,
        };
        let plain = Aggregate::default();
        if let (Layer::Option(inner), Some(length), false) =
            (Layer::of(element), length, aggregate.is_set)
        {
            return Ok(format!(
                "ARRAY [1:{length}] OF OPTIONAL {}",
                self.express(inner, &plain, user)?
            ));
        }
        let bounds = match aggregate.bounds.or(length.map(|length| (length, Some(length)))) {
            Some((least, Some(most))) => format!(" [{least}:{most}]"),
            Some((least, None)) => format!(" [{least}:?]"),
            None => String::new(),
        };
        let kind = if aggregate.is_set { "SET" } else { "LIST" };
        Ok(format!("{kind}{bounds} OF {}", self.express(element, &plain, user)?))
    }
}
