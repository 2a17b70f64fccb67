//! The struct of an entity, and its impls.

use proc_macro2::TokenStream;
use quote::quote;
use step_schema::{AttributeId, AttributeKind, TypeId};

use super::{Doc, Emitter, Known};
use crate::plan::names::Name;
use crate::plan::{Field, Method, RustType};

impl Emitter<'_> {
    pub(super) fn entity(
        &self,
        id: TypeId,
        fields: &[Field],
        methods: &[Method],
        extension: Option<&Name>,
    ) -> TokenStream {
        let (plan, paths) = (self.plan, self.paths);
        let name = &plan.types[id.index()];
        let heading = self.docs_and_derives(id, self.entity_summary(id));
        let declarations = fields.iter().map(|Field { name, effective, ty, .. }| {
            let (doc, ty) = (self.attribute_doc(*effective, id, name), paths.rust_type(ty));
            quote!(#doc pub #name: #ty,)
        });

        let functions =
            self.plain_part(id, fields).into_iter().chain(self.rules_of(id)).collect::<Vec<_>>();
        let inherent = (!functions.is_empty()).then(|| quote!(impl #name { #(#functions)* }));
        let extension = extension.map(|extension| self.extension(id, extension, methods));
        let entity_impl = self.entity_impl(id, fields);
        let supertypes = plan.hierarchy.ancestry(plan.tables, id).iter().rev().skip(1);
        let supertypes: Vec<_> =
            supertypes.map(|supertype| &plan.types[supertype.index()]).collect();
        let upcasts =
            (!supertypes.is_empty()).then(|| quote!(subtype_of!(#name, #(#supertypes),*);));
        quote! {
            #heading
            pub struct #name { #(#declarations)* }
            #inherent
            #extension
            #entity_impl
            #upcasts
        }
    }

    fn entity_summary(&self, id: TypeId) -> String {
        let entity = &self.plan.tables[id];
        let links =
            entity.supertypes().iter().map(|it| format!("[`{}`]", self.plan.types[it.index()]));
        let links: Vec<_> = links.collect();
        let kind = if entity.is_abstract() { "abstract entity" } else { "entity" };
        let lineage = if links.is_empty() {
            String::new()
        } else {
            format!(", a subtype of {}", links.join(" and "))
        };
        format!("The {kind} `{}`{lineage}.", entity.name)
    }

    /// The docs of a field or a method. Only the entity that declares the attribute gets the schema's
    /// comments on it; subtypes link there.
    fn attribute_doc(&self, id: AttributeId, entity: TypeId, name: &Name) -> Doc {
        let (tables, attribute) = (self.plan.tables, &self.plan.tables[id]);
        let optional = if attribute.kind == AttributeKind::Optional { "OPTIONAL " } else { "" };
        let mut declaration =
            format!("{} : {optional}{}", attribute.name, tables.describe(attribute.domain));
        if let AttributeKind::Inverse { through, .. } = attribute.kind {
            declaration += &format!(" FOR {}", tables[through].name);
        }
        if attribute.owner != entity {
            let owner = &self.plan.types[attribute.owner.index()];
            return Doc::default().paragraph(format!("`{declaration}`, from [`{owner}`]."));
        }
        let remarks = Self::remarks(&self.plan.schema.origins.attributes[id.index()]);
        remarks.paragraph(format!("`{declaration}`")).alias(&attribute.name, name)
    }

    /// The function `part`, unless the entity is never part of a complex instance.
    fn plain_part(&self, id: TypeId, fields: &[Field]) -> Option<TokenStream> {
        let own = self.plan.part(id, fields)?;
        let as_given = |Field { name, ty, .. }: &&Field| (self.paths.rust_type(ty), quote!(#name));
        let part = || self.part(&own, own.iter().map(as_given));
        if own.is_empty() { Some(part()) } else { self.unless_full_api(part) }
    }

    /// The function `part`. `arguments` has the type of each parameter, and the value that it gives.
    pub(super) fn part(
        &self,
        own: &[&Field],
        arguments: impl Iterator<Item = (TokenStream, TokenStream)>,
    ) -> TokenStream {
        let part = self.paths.known(Known::Part);
        let names = own.iter().map(|field| &field.name);
        let (types, values): (Vec<_>, Vec<_>) = arguments.unzip();
        let attributes = own.iter().map(|field| self.paths.attribute(field.original));
        quote! {
            /// This entity's own attributes, as one part of a complex instance.
            #[inline]
            pub fn part(#(#names: #types),*) -> #part<Self> {
                #part::default()#(.with(#attributes, &#values))*
            }
        }
    }

    /// The trait with the derived and inverse attributes, such as `OrderExt`, and its impl.
    fn extension(&self, id: TypeId, extension: &Name, methods: &[Method]) -> TokenStream {
        let paths = self.paths;
        let name = &self.plan.types[id.index()];
        let signatures = methods.iter().map(|Method { name, result, is_inverse, .. }| {
            let (result, fallible, error) = (
                paths.rust_type(result),
                paths.known(Known::Result),
                paths.known(Known::AccessError),
            );
            if *is_inverse {
                quote!(fn #name(&self) -> #result)
            } else {
                quote!(fn #name(&self) -> #fallible<#result, #error>)
            }
        });
        let signatures: Vec<_> = signatures.collect();
        let docs =
            methods.iter().map(|method| self.attribute_doc(method.attribute, id, &method.name));
        let bodies = methods.iter().map(|method| {
            let attribute = paths.attribute(self.plan.tables.original(method.attribute));
            match (method.is_inverse, &method.result) {
                (true, RustType::Vec(_)) => quote!(self.record().inverse(#attribute)),
                (true, _) => quote!(self.record().inverse(#attribute).first().copied()),
                (false, _) => quote!(self.record().compute(#attribute)),
            }
        });
        let doc =
            format!(" The derived and inverse attributes of every instance that is a [`{name}`].");
        let (is, instance) = (paths.known(Known::Is), paths.known(Known::Instance));
        // The type parameter must not hide an entity called `T`. No generated name starts with `_`.
        let t = if self.plan.type_scope.holds("T") { quote!(_T) } else { quote!(T) };
        quote! {
            #[doc = #doc]
            pub trait #extension { #(#docs #signatures;)* }

            impl<#t: #is<#name>> #extension for #instance<'_, #t> { #(#signatures { #bodies })* }
        }
    }

    /// The functions are `#[inline]`, so that only those of the entities in use become machine code.
    fn entity_impl(&self, id: TypeId, fields: &[Field]) -> TokenStream {
        let paths = self.paths;
        let name = &self.plan.types[id.index()];
        let [entity, key, reader, writer, result, ok, error] = [
            Known::Entity,
            Known::Key,
            Known::Fields,
            Known::FieldsMut,
            Known::Result,
            Known::Ok,
            Known::AccessError,
        ]
        .map(|known| paths.known(known));
        let type_id = paths.type_id(id);
        let names: Vec<_> = fields.iter().map(|field| &field.name).collect();
        let attributes: Vec<_> =
            fields.iter().map(|field| paths.attribute(field.original)).collect();
        let (from, to) =
            if fields.is_empty() { (quote!(_), quote!(_)) } else { (quote!(from), quote!(to)) };
        quote! {
            impl #entity for #name {
                const KEY: #key = #key::Generated(&TABLES, #type_id);

                #[inline]
                fn read(#from: &#reader) -> #result<Self, #error> {
                    #ok(Self { #(#names: try_get!(from, #attributes)),* })
                }

                #[inline]
                fn write(&self, #to: &mut #writer) {
                    #(to.set(#attributes, &self.#names);)*
                }
            }
        }
    }
}
