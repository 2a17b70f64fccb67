//! Schemas and declarations.

use super::Printer;
use crate::ast::*;

impl Printer {
    pub(super) fn schema(&mut self, schema: &Schema) -> &mut Self {
        if schema.is_named() {
            self.text("SCHEMA ").name(&schema.name);
            if let Some(version) = &schema.version {
                self.text(" ").simple_string(version);
            }
            self.text(";");
        }
        self.each(&schema.interfaces, |p, interface| _ = p.interface(interface));
        for block in blocks(&schema.decls) {
            // The blank line keeps the remark for a broken declaration apart from the next one.
            self.text(if is_broken(&block[0]) { "\n\n" } else { " " }).block(block);
            self.text_if(is_broken(&block[0]), "\n\n");
        }
        self.text_if(schema.is_named(), " END_SCHEMA;")
    }

    pub(super) fn interface(&mut self, interface: &Interface) -> &mut Self {
        self.text(interface.kind.as_str()).text(" FROM ").name(&interface.schema);
        if let Some(items) = &interface.items {
            self.text(" ").list(items, |p, item| {
                p.name(&item.name);
                if let Some(alias) = &item.alias {
                    p.text(" AS ").name(alias);
                }
            });
        }
        self.text(";")
    }

    fn block(&mut self, block: &[Decl]) {
        if is_constant(&block[0]) {
            self.text("CONSTANT").each(block, |p, decl| _ = p.decl(decl)).text(" END_CONSTANT;");
        } else {
            self.decl(&block[0]);
        }
    }

    /// A constant is printed without the block around it, and a broken declaration as a remark.
    pub(super) fn decl(&mut self, decl: &Decl) -> &mut Self {
        let keyword = decl.keyword().as_str();
        let head = |p: &mut Self| _ = p.text(keyword).text(" ").name(decl.name());
        match &decl.kind {
            DeclKind::Constant(it) => {
                return self
                    .name(&it.name)
                    .text(" : ")
                    .ty(&it.ty)
                    .text(" := ")
                    .expr(&it.value)
                    .text(";");
            }
            DeclKind::Broken(_) => {
                head(self.text("(* "));
                return self.text(" has a syntax error *)");
            }
            _ => head(self),
        }
        match &decl.kind {
            DeclKind::Type(it) => {
                self.text(" = ").underlying(&it.underlying).text(";").where_clause(&it.where_rules)
            }
            DeclKind::Entity(it) => self.entity(it),
            DeclKind::SubtypeConstraint(it) => self.subtype_constraint(it),
            DeclKind::Function(it) => {
                self.params(&it.params).text(" : ").ty(&it.result).text(";").body(&it.body)
            }
            DeclKind::Procedure(it) => self.params(&it.params).text(";").body(&it.body),
            DeclKind::Rule(it) => self
                .text(" FOR ")
                .name_list(&it.entities)
                .text(";")
                .body(&it.body)
                .where_clause(&it.where_rules),
            DeclKind::Constant(_) | DeclKind::Broken(_) => self,
        };
        self.text(" END_").text(keyword).text(";")
    }

    fn entity(&mut self, entity: &Entity) -> &mut Self {
        let supertype =
            entity.abstractness == Abstractness::Supertype || entity.supertype_of.is_some();
        self.text_if(entity.is_abstract(), " ABSTRACT").text_if(supertype, " SUPERTYPE");
        if let Some(expr) = &entity.supertype_of {
            self.text(" OF (").supertype(expr).text(")");
        }
        if !entity.subtype_of.is_empty() {
            self.text(" SUBTYPE OF ").name_list(&entity.subtype_of);
        }
        self.text(";")
            .each(&entity.explicit, Self::explicit)
            .clause("DERIVE", &entity.derived, Self::derived)
            .clause("INVERSE", &entity.inverse, Self::inverse)
            .clause("UNIQUE", &entity.unique_rules, Self::unique_rule)
            .where_clause(&entity.where_rules)
    }

    fn clause<T>(&mut self, keyword: &str, items: &[T], print: fn(&mut Self, &T)) -> &mut Self {
        if items.is_empty() { self } else { self.text(" ").text(keyword).each(items, print) }
    }

    fn where_clause(&mut self, rules: &[DomainRule]) -> &mut Self {
        self.clause("WHERE", rules, Self::domain_rule)
    }

    fn attribute(&mut self, entity: Option<&Ident>, name: &Ident) -> &mut Self {
        if let Some(entity) = entity {
            self.text("SELF\\").name(entity).text(".");
        }
        self.name(name)
    }

    fn attr_name(&mut self, name: &AttrName) -> &mut Self {
        self.attribute(name.redeclares.as_ref(), &name.name);
        match &name.renamed {
            Some(renamed) => self.text(" RENAMED ").name(renamed),
            None => self,
        }
    }

    pub(super) fn explicit(&mut self, attrs: &ExplicitAttrs) {
        self.commas(&attrs.names, |p, name| _ = p.attr_name(name));
        self.text(" : ").text_if(attrs.optional, "OPTIONAL ").ty(&attrs.ty).text(";");
    }

    pub(super) fn derived(&mut self, attr: &DerivedAttr) {
        self.attr_name(&attr.name)
            .text(" : ")
            .ty(&attr.ty)
            .text(" := ")
            .expr(&attr.value)
            .text(";");
    }

    pub(super) fn inverse(&mut self, attr: &InverseAttr) {
        self.attr_name(&attr.name).text(" : ");
        if let Some(kind) = attr.aggregate {
            self.aggregate_of(kind, attr.bounds.as_deref());
        }
        self.name(&attr.entity).text(" FOR ");
        if let Some(entity) = &attr.for_entity {
            self.name(entity).text(".");
        }
        self.name(&attr.for_attribute).text(";");
    }

    fn label(&mut self, label: Option<&Ident>) -> &mut Self {
        match label {
            Some(label) => self.name(label).text(" : "),
            None => self,
        }
    }

    pub(super) fn unique_rule(&mut self, rule: &UniqueRule) {
        self.label(rule.label.as_ref());
        self.commas(&rule.attributes, |p, attr| _ = p.attribute(attr.entity.as_ref(), &attr.name))
            .text(";");
    }

    pub(super) fn domain_rule(&mut self, rule: &DomainRule) {
        self.label(rule.label.as_ref()).expr(&rule.expr).text(";");
    }

    fn subtype_constraint(&mut self, constraint: &SubtypeConstraint) -> &mut Self {
        self.text(" FOR ").name(&constraint.entity).text(";");
        self.text_if(constraint.is_abstract, " ABSTRACT SUPERTYPE;");
        if !constraint.total_over.is_empty() {
            self.text(" TOTAL_OVER ").name_list(&constraint.total_over).text(";");
        }
        self.each(constraint.expr.as_slice(), |p, expr| _ = p.supertype(expr).text(";"))
    }

    fn params(&mut self, params: &[Params]) -> &mut Self {
        if params.is_empty() {
            return self;
        }
        self.text("(").separated("; ", params, |p, params| {
            p.text_if(params.var, "VAR ").names(&params.names).text(" : ").ty(&params.ty);
        });
        self.text(")")
    }

    fn body(&mut self, body: &Body) -> &mut Self {
        for block in blocks(&body.decls) {
            self.text(" ").block(block);
        }
        if !body.locals.is_empty() {
            self.clause("LOCAL", &body.locals, Self::locals).text(" END_LOCAL;");
        }
        self.stmts(&body.stmts)
    }

    fn locals(&mut self, locals: &Locals) {
        self.names(&locals.names).text(" : ").ty(&locals.ty);
        if let Some(initial) = &locals.initial {
            self.text(" := ").expr(initial);
        }
        self.text(";");
    }
}

fn is_broken(decl: &Decl) -> bool {
    matches!(decl.kind, DeclKind::Broken(_))
}

fn is_constant(decl: &Decl) -> bool {
    matches!(decl.kind, DeclKind::Constant(_))
}

/// Each declaration alone, but successive constants together.
fn blocks(decls: &[Decl]) -> impl Iterator<Item = &[Decl]> {
    decls.chunk_by(|a, b| is_constant(a) && is_constant(b))
}
