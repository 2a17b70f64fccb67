//! The EXPRESS declaration of each Rust type of a schema.

use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Attribute, Data, DataEnum, DeriveInput, Error, Expr, Fields, Ident, Lit, Meta, Type};

use crate::faults::Faults;
use crate::options::{MemberOptions, Options, RuleBody, Spelling};
use crate::rules::Text;
use crate::rust_type::{self, Layer};

/// One of the types that `schema!` lists.
pub(super) struct Declaration<'a> {
    pub item: &'a DeriveInput,
    pub name: Spelling,
    options: Options,
}

/// All the types of one schema.
pub(super) struct Declarations<'a>(Vec<Declaration<'a>>);

/// A field that holds an attribute, and is not the flattened supertype.
struct Held<'a> {
    field: &'a syn::Field,
    name: Spelling,
    options: MemberOptions,
}

impl<'a> Declarations<'a> {
    pub fn new(items: &'a [DeriveInput]) -> syn::Result<Self> {
        let mut all: Vec<Declaration> = Vec::new();
        for item in items {
            if all.iter().any(|other| other.item.ident == item.ident) {
                let message = format!("`schema!` lists two types called `{}`", item.ident);
                return Err(Error::new(item.ident.span(), message));
            }
            let options = Options::parse(&item.attrs, crate::is_entity(item))?;
            let name = Spelling::new(options.name.as_ref(), &item.ident);
            all.push(Declaration { item, name, options });
        }
        Ok(Self(all))
    }

    /// The listed type that is called `name` in Rust, where `Self` is `user`.
    pub fn find(&self, name: &str, user: &'a Declaration<'a>) -> Option<&Declaration<'a>> {
        self.0.iter().find(|it| it.item.ident == name).or((name == "Self").then_some(user))
    }

    /// The listed entity that `ty` names.
    pub fn entity(&self, ty: &Type, user: &'a Declaration<'a>) -> syn::Result<&Declaration<'a>> {
        let name = Layer::name_of(ty);
        let found = self.find(&name, user).filter(|it| crate::is_entity(it.item));
        let message = format!("`{name}` is no entity of this schema: add it to `schema!`");
        found.ok_or_else(|| Error::new_spanned(ty, message))
    }

    pub fn write(&'a self, text: &mut Text, faults: &mut Faults) {
        let mut implied = Vec::new();
        for declaration in &self.0 {
            text.express += "\n";
            text.express += &remark(&declaration.item.attrs, "");
            let written = match &declaration.item.data {
                Data::Struct(data) if crate::is_entity(declaration.item) => {
                    self.write_entity(declaration, &data.fields, text, faults)
                }
                data => self.write_type(declaration, data, &mut implied, text, faults),
            };
            faults.note(written);
        }
        for (variant, declaration) in implied {
            text.push(variant, &format!("\n{declaration}"));
        }
    }

    /// `implied` gathers the defined types that only the variant of a select names.
    fn write_type(
        &'a self,
        declaration: &'a Declaration<'a>,
        data: &'a Data,
        implied: &mut Vec<(&'a Ident, String)>,
        text: &mut Text,
        faults: &mut Faults,
    ) -> syn::Result<()> {
        let underlying = match data {
            Data::Enum(data) if data.variants.iter().all(|it| it.fields.is_empty()) => {
                let items = data.variants.iter().map(|it| Ok(variant_name(it)?.text));
                format!("ENUMERATION OF ({})", items.collect::<syn::Result<Vec<_>>>()?.join(", "))
            }
            Data::Enum(data) => format!("SELECT ({})", self.members(declaration, data, implied)?),
            Data::Struct(data) => match data.fields.iter().next() {
                Some(field) => {
                    self.express(&field.ty, &declaration.options.aggregate, declaration)?
                }
                None => return Ok(()),
            },
            Data::Union(_) => return Ok(()),
        };
        text.push(&declaration.name, &format!("TYPE {} = {underlying};\n", declaration.name.text));
        write_rules(&declaration.options, text, faults);
        text.express += "END_TYPE;\n";
        Ok(())
    }

    fn members(
        &'a self,
        select: &'a Declaration<'a>,
        data: &'a DataEnum,
        implied: &mut Vec<(&'a Ident, String)>,
    ) -> syn::Result<String> {
        let mut members = Vec::new();
        for variant in &data.variants {
            let Some(field) = variant.fields.iter().next() else { continue };
            let held = self.express(&field.ty, &Default::default(), select)?;
            if rust_type::target(&field.ty).is_some() {
                members.push(held);
                continue;
            }
            // A file writes the value with the variant's name, so that has to be a type.
            let name = variant_name(variant)?.text;
            let declaration = format!("TYPE {name} = {held};\nEND_TYPE;\n");
            if !name.eq_ignore_ascii_case(&held) && implied.iter().all(|it| it.1 != declaration) {
                implied.push((&variant.ident, declaration));
            }
            members.push(name);
        }
        Ok(members.join(", "))
    }

    fn write_entity(
        &'a self,
        entity: &'a Declaration<'a>,
        fields: &'a Fields,
        text: &mut Text,
        faults: &mut Faults,
    ) -> syn::Result<()> {
        let mut heading = format!("ENTITY {}", entity.name.text);
        heading.extend(entity.options.is_abstract.then_some(" ABSTRACT SUPERTYPE"));
        let mut own = held(fields)?;
        if let Some((supertype, is_flattened)) = self.supertype(entity)? {
            heading += &format!(" SUBTYPE OF ({})", supertype.name.text);
            if !is_flattened {
                own = without_inherited(entity, own, &self.attributes_of(supertype, 0)?)?;
            }
        }
        text.push(&entity.name, &(heading + ";\n"));
        for Held { field, name, options } in &own {
            let (optional, ty) = match Layer::of(&field.ty) {
                Layer::Option(inner) => ("OPTIONAL ", inner),
                _ => ("", &field.ty),
            };
            let Some(ty) = faults.note(self.express(ty, &options.aggregate, entity)) else {
                continue;
            };
            text.express += &remark(&field.attrs, "  ");
            text.push(name, &format!("  {} : {optional}{ty};\n", name.text));
        }
        write_unique(entity, &own, text);
        write_rules(&entity.options, text, faults);
        text.express += "END_ENTITY;\n";
        Ok(())
    }

    /// The entity's supertype, and whether a field holds its struct.
    fn supertype(
        &self,
        entity: &'a Declaration<'a>,
    ) -> syn::Result<Option<(&Declaration<'a>, bool)>> {
        let first = fields_of(entity).and_then(|fields| fields.iter().next());
        let flattened = match first {
            Some(field) if MemberOptions::of_field(&field.attrs)?.is_flattened => Some(&field.ty),
            _ => None,
        };
        let Some(ty) = flattened.or(entity.options.supertype.as_ref()) else { return Ok(None) };
        Ok(Some((self.entity(ty, entity)?, flattened.is_some())))
    }

    /// The names of all the attributes of `entity`, which is `depth` supertypes up from the first.
    fn attributes_of(
        &'a self,
        entity: &'a Declaration<'a>,
        depth: usize,
    ) -> syn::Result<Vec<String>> {
        if depth > self.0.len() {
            return Err(Error::new_spanned(&entity.name, "this entity is its own supertype"));
        }
        let mut names = match self.supertype(entity)? {
            Some((supertype, true)) => self.attributes_of(supertype, depth + 1)?,
            _ => Vec::new(),
        };
        let own = fields_of(entity).map(held).transpose()?.unwrap_or_default();
        names.extend(own.into_iter().map(|it| it.name.text));
        Ok(names)
    }
}

fn fields_of<'a>(entity: &Declaration<'a>) -> Option<&'a Fields> {
    if let Data::Struct(data) = &entity.item.data { Some(&data.fields) } else { None }
}

fn held(fields: &Fields) -> syn::Result<Vec<Held<'_>>> {
    let mut all = Vec::new();
    for (field, ident) in fields.iter().filter_map(|it| Some((it, it.ident.as_ref()?))) {
        let options = MemberOptions::of_field(&field.attrs)?;
        if !options.is_skipped && !options.is_flattened {
            all.push(Held { field, name: Spelling::new(options.name.as_ref(), ident), options });
        }
    }
    Ok(all)
}

/// The fields after those that repeat the `inherited` attributes.
fn without_inherited<'f>(
    entity: &Declaration,
    mut fields: Vec<Held<'f>>,
    inherited: &[String],
) -> syn::Result<Vec<Held<'f>>> {
    let first = fields.iter().take(inherited.len()).map(|it| &it.name.text);
    if first.ne(inherited) {
        let message = format!(
            "a subtype starts with its supertype's fields, `{}`, or with that struct as a \
             `#[step(flatten)]` field",
            inherited.join("`, `")
        );
        return Err(Error::new_spanned(&entity.name, message));
    }
    Ok(fields.split_off(inherited.len()))
}

fn variant_name(variant: &syn::Variant) -> syn::Result<Spelling> {
    Ok(Spelling::new(MemberOptions::of_variant(&variant.attrs)?.name.as_ref(), &variant.ident))
}

fn write_unique(entity: &Declaration, own: &[Held], text: &mut Text) {
    let single = own
        .iter()
        .filter(|it| it.options.is_unique)
        .map(|Held { name, .. }| (name.to_token_stream(), format!("unique_{0} : {0}", name.text)));
    let joint = entity.options.unique.iter().map(|(label, names)| {
        let names: Vec<_> = names.iter().map(|name| name.unraw().to_string()).collect();
        (label.to_token_stream(), format!("{} : {}", label.unraw(), names.join(", ")))
    });
    for (position, (place, rule)) in single.chain(joint).enumerate() {
        text.express.extend((position == 0).then_some("UNIQUE\n"));
        text.push(place, &format!("  {rule};\n"));
    }
}

fn write_rules(options: &Options, text: &mut Text, faults: &mut Faults) {
    let mut heading = Some("WHERE\n");
    for (label, body) in &options.rules {
        let label = label.unraw();
        if let RuleBody::Express(rule) = body {
            text.express.extend(heading.take());
            text.add(rule, [&format!("  {label} : "), &rule.value(), ";"], faults);
        } else {
            text.express += &format!("  -- The rule `{label}` is written in Rust.\n");
        }
    }
}

/// The doc comment in `attributes` as an EXPRESS comment, which nothing in the text can end early.
fn remark(attributes: &[Attribute], indentation: &str) -> String {
    let texts = attributes.iter().filter_map(|attribute| match &attribute.meta {
        Meta::NameValue(pair) if pair.path.is_ident("doc") => match &pair.value {
            Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
            _ => None,
        },
        _ => None,
    });
    let text = texts.collect::<Vec<_>>().join("\n");
    let lines = text.split(['\n', '\r']).filter(|_| !text.is_empty());
    lines
        .map(|line| format!("{indentation}-- {}", line.trim()).trim_end().to_owned() + "\n")
        .collect()
}
