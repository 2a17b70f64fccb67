//! Attributes, without `RENAMED` and `FOR entity.attribute`.
//!
//! `SELF\a.old RENAMED new : t` becomes the redeclaration `SELF\a.old : t`, which still narrows what a
//! file may hold, and the derived attribute `new : t := SELF\a.old`.

use express_parser::Span;
use express_parser::ast::{AttrName, AttrRef, Entity, Ident, InverseAttr};
use step_schema::{AttributeId, AttributeKind, TypeId};

use super::Writer;

impl<'a> Writer<'_, 'a> {
    pub(super) fn spell_out_attributes(&mut self, entity: &'a Entity, id: TypeId) {
        let (model, mut derived) = (self.model, String::new());
        for &attribute in model.hierarchy.own_attributes(id) {
            let source = model.attributes[attribute.index()];
            let original = model.tables.original(attribute);
            let path = self.redeclare(source.name, id, original);
            if let (Some(new), Some(ty)) = (&source.name.renamed, self.type_of(entity, source.span))
            {
                derived += &format!("\n{new} : {} := {path};", self.edits.bare(ty));
            }
            if let (Some(inverse), AttributeKind::Inverse { entity, through }) =
                (source.inverse, model.tables[attribute].kind)
            {
                self.invert(inverse, entity, through);
            }
        }
        for name in entity.unique_rules.iter().flat_map(|rule| &rule.attributes) {
            self.unique(name, id);
        }
        if !derived.is_empty() {
            self.add_derived(entity, &derived);
        }
    }

    /// Adds `attributes` at the end of the `DERIVE` clause of `entity`.
    fn add_derived(&mut self, entity: &Entity, attributes: &str) {
        let (keyword, before) = match (entity.derived.last(), entity.explicit.last()) {
            (Some(last), _) => ("", last.span),
            (None, Some(last)) => ("DERIVE", last.span),
            (None, None) => ("DERIVE", self.edits.next(entity.name.span, |byte| byte == b';')),
        };
        self.edits.insert(self.edits.next_keyword(before), &format!("{keyword}{attributes}\n"));
    }

    /// Whether `entity` has the original `attribute` under its first name, and no other of that name.
    pub(super) fn has_plainly(&self, entity: TypeId, attribute: AttributeId) -> bool {
        let (model, tables) = (self.model, &self.model.tables);
        let namesakes = model.attributes_named(&tables[attribute].name).iter();
        let mut inherited = namesakes.filter(|&&it| model.hierarchy.is_a(entity, tables[it].owner));
        model.hierarchy.is_a(entity, tables[attribute].owner)
            && inherited.all(|&it| tables.original(it) == attribute)
    }

    /// `SELF\entity.name` for the original `attribute`, by way of `qualifier` if that will do.
    fn path(&self, qualifier: Option<TypeId>, attribute: AttributeId) -> String {
        let row = &self.model.tables[attribute];
        let entity = qualifier.filter(|&it| self.has_plainly(it, attribute)).unwrap_or(row.owner);
        format!("SELF\\{}.{}", self.type_name(entity), row.name)
    }

    fn entity_named(&self, owner: TypeId, name: Option<&'a Ident>) -> Option<TypeId> {
        self.model.find_type(self.model.declaration(owner).1, name?)
    }

    /// Rewrites a redeclaration in `owner` to name the `original`, and gives its new text.
    fn redeclare(&mut self, name: &'a AttrName, owner: TypeId, original: AttributeId) -> String {
        let Some(qualifier) = self.entity_named(owner, name.redeclares.as_ref()) else {
            return String::new();
        };
        let path = self.path(Some(qualifier), original);
        let written = name.redeclares.iter().map(|entity| format!("SELF\\{entity}.{}", name.name));
        if name.renamed.is_some() || !written.collect::<String>().eq_ignore_ascii_case(&path) {
            self.edits.replace(name.span, path.clone());
        }
        path
    }

    /// Where the type of the attribute that is declared at `span` is written.
    fn type_of(&self, entity: &Entity, span: Span) -> Option<Span> {
        let explicit = entity.explicit.iter().map(|it| (it.span, it.ty.span));
        let derived = entity.derived.iter().map(|it| (it.span, it.ty.span));
        let inverse = entity.inverse.iter().filter(|it| it.span == span).map(|it| {
            let colon = self.edits.next(it.name.span, |byte| byte == b':');
            (it.span, Span { start: colon.end, ..it.entity.span })
        });
        explicit.chain(derived).chain(inverse).find(|it| it.0 == span).map(|it| it.1)
    }

    /// `FOR entity.name` stays only where `entity` has two attributes of that name.
    fn invert(&mut self, inverse: &InverseAttr, entity: TypeId, through: AttributeId) {
        let (row, written) = (&self.model.tables[through], &inverse.for_attribute);
        let span = inverse.for_entity.as_ref().unwrap_or(written).span.to(written.span);
        if !self.has_plainly(entity, through) {
            self.edits.replace(span, format!("{}.{}", self.type_name(row.owner), row.name));
        } else if inverse.for_entity.is_some() || !written.is(&row.name) {
            self.edits.replace(span, row.name.to_string());
        }
    }

    fn unique(&mut self, name: &'a AttrRef, owner: TypeId) {
        let (model, qualifier) = (self.model, self.entity_named(owner, name.entity.as_ref()));
        let mut holders =
            qualifier.filter(|&it| model.hierarchy.is_a(owner, it)).into_iter().chain([owner]);
        let Some(found) = holders.find_map(|it| model.attribute_of(it, name.name.as_str())) else {
            return;
        };
        let original = model.tables.original(found.declaration);
        let is_plain = name.name.is(&model.tables[original].name)
            && (model.tables[original].owner == owner
                || self.has_plainly(qualifier.unwrap_or(owner), original));
        match (is_plain, name.entity.as_ref().zip(qualifier)) {
            (false, _) => self.edits.replace(name.span, self.path(qualifier, original)),
            (true, Some((written, id))) => self.respell(written.span, model.types[id.index()].decl),
            (true, None) => {}
        }
    }
}
