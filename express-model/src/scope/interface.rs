//! `USE FROM` and `REFERENCE FROM` (ISO 10303-11, 11.1 to 11.3).

use std::collections::VecDeque;

use express_parser::ast::{DeclKeyword, Ident, Interface, InterfaceItem, InterfaceKind};

use super::{DeclId, Role, ScopeId, Scopes, Unit, describe};
use crate::name::{Map, Name, Set};
use crate::{Code, Diagnostic};

/// What a name means in a scope.
#[derive(Clone, Copy)]
pub(crate) enum Lookup<'a> {
    Found(DeclId),
    /// Two different declarations are interfaced under this name.
    Ambiguous(DeclId, DeclId),
    /// A library schema uses the name without interfacing it, but exactly one loaded schema
    /// declares it, so that declaration is used, with a warning.
    Stray(DeclId),
    /// The name was not found. The gap, if any, is another error that may be the reason.
    Missing(Option<Gap<'a>>),
}

impl Lookup<'_> {
    /// The declaration that would be used.
    pub fn decl(self) -> Option<DeclId> {
        match self {
            Self::Found(decl) | Self::Stray(decl) | Self::Ambiguous(decl, _) => Some(decl),
            Self::Missing(_) => None,
        }
    }
}

/// A fault that may hide a name.
#[derive(Clone, Copy)]
pub(crate) enum Gap<'a> {
    /// An interfaced schema was not found.
    Schema(&'a Ident),
    /// Part of this schema did not parse.
    Syntax(ScopeId),
    /// The foreign schema has no such item.
    Item(ScopeId, &'a Ident),
}

/// The interfaces of one schema.
#[derive(Default)]
pub(super) struct Imports<'a> {
    /// Interfaces without a list of items, like `use schema::*`.
    whole: Vec<&'a Interface>,
    /// The items that interfaces list, by their names in this schema.
    listed: Map<Name<'a>, Vec<(&'a Interface, &'a InterfaceItem)>>,
}

impl<'a> Imports<'a> {
    pub fn of(unit: &Unit<'a>) -> Self {
        let mut imports = Self::default();
        for interface in &unit.ast.interfaces {
            if interface.items.is_none() {
                imports.whole.push(interface);
            }
            for item in interface.items.iter().flatten() {
                imports.listed.entry(local_name(item).into()).or_default().push((interface, item));
            }
        }
        imports
    }
}

fn local_name(item: &InterfaceItem) -> &Ident {
    item.alias.as_ref().unwrap_or(&item.name)
}

/// How a look-up reached a schema, which decides what it may find there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Access {
    /// Through an interface that lists the name. It finds anything visible in the schema, which is
    /// more lenient than the standard: that excludes what the schema only has by `REFERENCE`.
    Named,
    /// Through an interface without a list. It finds only what the schema declares or has by `USE`,
    /// and only entities and types if this interface is itself a `USE`.
    Whole(InterfaceKind),
}

impl<'a> Scopes<'a> {
    /// What `name` means in `scope`. Reports nothing.
    pub fn find(&self, scope: ScopeId, name: &'a Ident) -> Lookup<'a> {
        let key = Name::from(name);
        if let Some(decl) = self.enclosing(scope).find_map(|scope| self.local(scope, key)) {
            return Lookup::Found(decl);
        }
        let schema = self[scope].schema;
        match (self.role(schema), self.interfaced(schema, name)) {
            (Role::Library, missing @ Lookup::Missing(_)) => {
                self.only_declaration(name.as_str()).map_or(missing, Lookup::Stray)
            }
            (Role::Rules, Lookup::Missing(gap)) => match self.find(ScopeId::ROOT, name) {
                Lookup::Missing(_) => match self.implicit.get(&key) {
                    Some(&decl) => Lookup::Found(decl),
                    None => Lookup::Missing(gap.filter(|gap| matches!(gap, Gap::Syntax(_)))),
                },
                found => found,
            },
            (_, found) => found,
        }
    }

    /// What `schema` means by a name that one of its interfaces lists.
    pub fn find_listed(&self, schema: ScopeId, name: &str) -> Option<DeclId> {
        let listed: &Map<Name<'_>, Vec<(&'a Interface, &'a InterfaceItem)>> =
            &self.imports[schema.0].listed;
        let &(_, item) = listed.get(&Name(name))?.first()?;
        self.interfaced(schema, local_name(item)).decl()
    }

    /// What the interfaces without a list give `schema` under a name that it declares itself.
    pub fn hidden_by(&self, schema: ScopeId, own: DeclId) -> Option<DeclId> {
        let name = self[own].ast.name();
        if self.only_declaration(name.as_str()).is_some() {
            return None;
        }
        self.imports[schema.0].whole.iter().find_map(|interface| {
            let foreign = self.schema(interface.schema.as_str())?;
            self.search(foreign, name, Access::Whole(interface.kind)).decl().filter(|&it| it != own)
        })
    }

    fn interfaced(&self, schema: ScopeId, name: &'a Ident) -> Lookup<'a> {
        let ast = self.units[schema.0].ast;
        if ast.interfaces.is_empty() && !ast.incomplete {
            return Lookup::Missing(None);
        }
        let mut searched = self.searched.lock();
        *searched
            .entry((schema, name.into()))
            .or_insert_with(|| self.search(schema, name, Access::Named))
    }

    /// Follows chains of interfaces, nearest first. Cycles among them are legal.
    fn search(&self, start: ScopeId, name: &'a Ident, access: Access) -> Lookup<'a> {
        let (mut found, mut gap, mut absent_item) = (None, None, None);
        let mut pending = VecDeque::from([(start, name, access)]);
        let mut seen = Set::default();
        while let Some((schema, name, access)) = pending.pop_front() {
            if !seen.insert((schema, Name::from(name), access)) {
                continue;
            }
            if let Some(decl) = self.local(schema, name.into()) {
                match found {
                    _ if access == Access::Whole(InterfaceKind::Use) && !self.is_type(decl) => {}
                    Some(first) if first != decl => return Lookup::Ambiguous(first, decl),
                    _ => found = Some(decl),
                }
                continue;
            }
            if self.units[schema.0].ast.incomplete {
                gap = gap.or(Some(Gap::Syntax(schema)));
            }
            let passes = |interface: &Interface| {
                access == Access::Named || interface.kind == InterfaceKind::Use
            };
            let imports = &self.imports[schema.0];
            let mut is_listed = false;
            let listed = imports.listed.get(&name.into()).into_iter().flatten();
            for (interface, item) in listed.filter(|(interface, _)| passes(interface)) {
                is_listed = true;
                match self.schema(interface.schema.as_str()) {
                    Some(foreign) => {
                        absent_item = Some(Gap::Item(foreign, &item.name));
                        pending.push_back((foreign, &item.name, Access::Named));
                    }
                    None => gap = Some(Gap::Schema(&interface.schema)),
                }
            }
            for interface in imports.whole.iter().filter(|whole| !is_listed && passes(whole)) {
                match self.schema(interface.schema.as_str()) {
                    Some(foreign) => {
                        pending.push_back((foreign, name, Access::Whole(interface.kind)))
                    }
                    None => gap = gap.or(Some(Gap::Schema(&interface.schema))),
                }
            }
        }
        found.map_or(Lookup::Missing(gap.or(absent_item)), Lookup::Found)
    }

    pub fn is_type(&self, decl: DeclId) -> bool {
        matches!(self[decl].ast.keyword(), DeclKeyword::Entity | DeclKeyword::Type)
    }

    /// Checks the interfaces of a root, and returns each declaration that they make visible, with
    /// its name there. `seen` holds the list-less interfaces that earlier calls have covered.
    pub fn interfaced_by(
        &self,
        root: ScopeId,
        seen: &mut Set<(ScopeId, InterfaceKind)>,
    ) -> Vec<(&'a Ident, DeclId)> {
        let mut visible = Vec::new();
        let mut pending = VecDeque::new();
        for interface in &self.units[root.0].ast.interfaces {
            match (self.schema(interface.schema.as_str()), &interface.items) {
                (None, _) => self.report_gap(Gap::Schema(&interface.schema), None),
                (Some(foreign), None) => pending.push_back((foreign, interface.kind)),
                (Some(foreign), Some(items)) => visible.extend(items.iter().filter_map(|item| {
                    Some((local_name(item), self.check_item(root, interface, foreign, item)?))
                })),
            }
        }
        while let Some((schema, kind)) = pending.pop_front() {
            if !seen.insert((schema, kind)) {
                continue;
            }
            let unit = &self.units[schema.0];
            if unit.ast.incomplete {
                self.report_gap(Gap::Syntax(schema), None);
            }
            for &decl in &self[schema].decls {
                let name = self[decl].ast.name();
                let is_carried = kind == InterfaceKind::Reference || self.is_type(decl);
                if is_carried && self.local(schema, name.into()) == Some(decl) {
                    visible.push((name, decl));
                }
            }
            for interface in unit.ast.interfaces.iter().filter(|i| i.kind == InterfaceKind::Use) {
                let Some(foreign) = self.schema(interface.schema.as_str()) else {
                    let message = format!(
                        "schema `{}` was not found, so nothing that it declares is interfaced",
                        interface.schema
                    );
                    self.report.warning(Code::UnknownSchema, interface.schema.span, message);
                    continue;
                };
                match &interface.items {
                    None => pending.push_back((foreign, InterfaceKind::Use)),
                    Some(items) => visible.extend(items.iter().filter_map(|item| {
                        let found = self.search(foreign, &item.name, Access::Named);
                        Some((local_name(item), found.decl()?))
                    })),
                }
            }
        }
        visible
    }

    /// The declarations that come to `root` through `USE` alone, and so count as its own (11.1).
    pub fn used_by(&self, root: ScopeId) -> Set<DeclId> {
        let (mut used, mut seen, mut pending) = (Set::default(), Set::default(), vec![root]);
        while let Some(schema) = pending.pop() {
            if !seen.insert(schema) {
                continue;
            }
            used.extend(&self[schema].decls);
            let interfaces = self.units[schema.0].ast.interfaces.iter();
            for interface in interfaces.filter(|interface| interface.kind == InterfaceKind::Use) {
                let Some(foreign) = self.schema(interface.schema.as_str()) else { continue };
                let find = |item: &'a InterfaceItem| {
                    self.search(foreign, &item.name, Access::Named).decl()
                };
                match &interface.items {
                    None => pending.push(foreign),
                    Some(items) => used.extend(items.iter().filter_map(find)),
                }
            }
        }
        used
    }

    fn check_item(
        &self,
        root: ScopeId,
        interface: &Interface,
        foreign: ScopeId,
        item: &'a InterfaceItem,
    ) -> Option<DeclId> {
        let (name, here) = (&item.name, local_name(item));
        let decl = match self.search(foreign, name, Access::Named) {
            Lookup::Missing(gap) => {
                self.report_gap(gap.unwrap_or(Gap::Item(foreign, name)), Some(name));
                return None;
            }
            found => self.accept(found, name)?,
        };
        let exported = self.search(foreign, name, Access::Whole(InterfaceKind::Reference));
        if interface.kind == InterfaceKind::Use && !self.is_type(decl) {
            let message =
                format!("`{name}` is {}, which USE cannot take", describe(self[decl].ast));
            let warning = Diagnostic::warning(Code::WrongKind, name.span, message);
            self.report.push(warning.with_help("it is read as a REFERENCE".to_owned()));
        } else if exported.decl().is_none() {
            let message = format!("`{}` only references `{name}`", interface.schema);
            let help = format!("interface it from `{}`", self.schema_name(self[decl].outer));
            let warning = Diagnostic::warning(Code::NotInterfaced, name.span, message);
            self.report.push(warning.with_help(help));
        }
        let rival = match self.find(root, here) {
            Lookup::Found(other) | Lookup::Ambiguous(other, _) if other != decl => other,
            _ => return Some(decl),
        };
        let message = format!("`{here}` already names something else in this schema");
        self.report.push(
            Diagnostic::error(Code::Duplicate, here.span, message)
                .with_related(self[rival].ast.name().span, "it names this")
                .with_help("rename one of them with AS".to_owned()),
        );
        Some(decl)
    }
}
