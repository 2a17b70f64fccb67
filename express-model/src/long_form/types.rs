//! Selects and enumerations, without `EXTENSIBLE` and `BASED_ON`.

use express_parser::Span;
use express_parser::ast::{Constructed, Decl, DeclKind, Ident, TypeDecl, Underlying};
use step_schema::{ItemId, TypeId, TypeKind};

use super::Writer;
use crate::declare::restated;
use crate::name::{Map, Name, Set};

impl<'a> Writer<'_, 'a> {
    /// `id` is `None` for an enumeration that is kept only because its items are used.
    pub(super) fn fold(&mut self, decl: &'a Decl, defined: &'a TypeDecl, id: Option<TypeId>) {
        match (&defined.underlying, id.map(|id| (id, &self.model.tables[id].kind))) {
            (Underlying::Select(body), Some((id, TypeKind::Select(members)))) => {
                self.select(body, id, members)
            }
            (Underlying::Enumeration(body), Some((id, TypeKind::Enumeration(items)))) => {
                self.enumeration(decl, body, id, items);
            }
            (Underlying::Enumeration(body), None) => {
                let items: Vec<_> = body.items.iter().map(Ident::as_str).collect();
                let text = format!("ENUMERATION OF ({});\nEND_TYPE;", items.join(", "));
                self.edits.replace(Span { end: decl.span.end, ..body.span }, text);
            }
            _ => {}
        }
    }

    /// Lists all that the select admits. So an extension needs no rule to keep out what other
    /// extensions add.
    fn select(&mut self, body: &'a Constructed, id: TypeId, members: &[TypeId]) {
        let (model, scope) = (self.model, self.model.declaration(id).1);
        let own: Vec<_> = body
            .items
            .iter()
            .filter_map(|name| Some((name, model.find_type(scope, name)?)))
            .collect();
        let is_whole = own.len() == body.items.len() && own.iter().map(|it| &it.1).eq(members);
        if is_whole && !own.is_empty() && body.based_on.is_none() {
            self.edits.replace(
                Span { end: body.items[0].span.start, ..body.span },
                "SELECT (".to_owned(),
            );
            return own
                .iter()
                .for_each(|&(name, id)| self.respell(name.span, model.types[id.index()].decl));
        }
        let names: Vec<_> = members.iter().map(|&member| self.type_name(member)).collect();
        let names = if names.is_empty() { self.no_value() } else { names.join(", ") };
        self.replace_body(body, format!("SELECT ({names})"));
    }

    /// A base lists the items of all its extensions. Each extension is a defined type on its base,
    /// so that their values can be compared, with a rule against the items that are not its own.
    fn enumeration(&mut self, decl: &'a Decl, body: &'a Constructed, id: TypeId, items: &[ItemId]) {
        if !body.extensible
            && body.based_on.is_none()
            && !items.is_empty()
            && items.len() == body.items.len()
        {
            return;
        }
        let bases: Vec<_> =
            std::iter::successors(self.base_of(id), |&it| self.base_of(it)).collect();
        // A defined type would inherit the rules of its base, which an extension does not.
        let has_rules = |&base: &TypeId| !self.model.declaration(base).0.where_rules().is_empty();
        let Some(&base) = bases.first().filter(|_| !bases.iter().any(has_rules)) else {
            return self.list_items(body, items);
        };
        self.replace_body(body, self.type_name(base).to_owned());
        let TypeKind::Enumeration(inherited) = &self.model.tables[base].kind else { return };
        let items: Set<_> = items.iter().collect();
        let foreign: Vec<_> =
            inherited.iter().copied().filter(|item| !items.contains(item)).collect();
        let qualified = |item: &&Ident| format!("{}.{item}", self.type_name(base));
        let foreign: Vec<_> = self.declared_items(&foreign).iter().map(qualified).collect();
        if !foreign.is_empty() {
            self.edits
                .add_rule(decl, &format!("is_own_item : NOT (SELF IN [{}]);", foreign.join(", ")));
        }
    }

    fn list_items(&mut self, body: &'a Constructed, items: &[ItemId]) {
        if items.is_empty() {
            let none = self.no_value();
            return self.replace_body(body, none);
        }
        let own: Set<_> = body.items.iter().map(Name::from).collect();
        let is_own = |item: &Ident| own.contains(&Name(item.as_str()));
        let documented = |item: &Ident| {
            let doc = self.loaded.files[item.span.file.0 as usize].docs.get(item.span);
            let lines = doc.filter(|_| !is_own(item)).into_iter().flat_map(str::lines);
            lines.map(|line| format!("\n-- {line}\n")).collect::<String>().replace("\n\n", "\n")
                + item.as_str()
        };
        let all = self.declared_items(items);
        match (body.items.first(), &body.based_on) {
            (Some(first), None) => {
                let more = all
                    .into_iter()
                    .filter(|item| !is_own(item))
                    .map(|it| format!(", {}", documented(it)));
                let more: String = more.collect();
                self.edits.replace(
                    Span { end: first.span.start, ..body.span },
                    "ENUMERATION OF (".to_owned(),
                );
                self.edits.insert(Span { start: body.span.end - 1, ..body.span }, &more);
            }
            _ => {
                let all: Vec<_> = all.into_iter().map(documented).collect();
                self.replace_body(body, format!("ENUMERATION OF ({})", all.join(", ")));
            }
        }
    }

    /// Replaces the `;` too, so that the remarks of the old body follow that.
    fn replace_body(&mut self, body: &Constructed, text: String) {
        let end = self.edits.next(body.span, |byte| byte == b';');
        self.edits.replace(body.span.to(end), text + ";");
    }

    fn base_of(&self, id: TypeId) -> Option<TypeId> {
        let (decl, scope) = self.model.declaration(id);
        let DeclKind::Type(defined) = &decl.kind else { return None };
        let Underlying::Enumeration(body) = &defined.underlying else { return None };
        self.model.find_type(scope, body.based_on.as_ref()?)
    }

    /// Each of `items`, as an extension declares it if one does.
    fn declared_items(&self, items: &[ItemId]) -> Vec<&'a Ident> {
        let (model, scopes) = (self.model, &self.model.scopes);
        let names: Map<_, _> = model.items.lock().iter().map(|(&name, &id)| (id, name)).collect();
        let declared = |name: Name<'a>| {
            let kept =
                scopes.enumerations_with(name).iter().filter(|&&it| model.type_id(it).is_some());
            let bodies = kept.filter_map(|&it| match &scopes[it].ast.kind {
                DeclKind::Type(defined) => match &defined.underlying {
                    Underlying::Enumeration(body) => Some(body),
                    _ => None,
                },
                _ => None,
            });
            let body = bodies.min_by_key(|body| body.based_on.is_none())?;
            body.items.iter().find(|item| item.is(name.0))
        };
        items.iter().filter_map(|id| declared(names[id])).collect()
    }

    /// The name of the type that stands where a list is empty.
    fn no_value(&mut self) -> String {
        let name = self.no_value.get_or_insert_with(|| {
            let [name, item] = ["no_value", "no_item"].map(|it| self.names.unused(it, None));
            self.additions.push(format!(
                "-- Stands where a select or an enumeration is left with nothing to list.\n\
                 -- expressc: allow(never-holds)\n{}",
                restated::no_value(&name, &item)
            ));
            name
        });
        name.clone()
    }
}
