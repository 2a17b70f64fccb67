//! The file as a whole: constants first, and then the declarations of each schema in their order.

use std::collections::BTreeMap;

use express_parser::ast::DeclKind;

use super::remarks::Loose;
use super::{LongForm, Writer};
use crate::scope::{DeclId, ScopeId};

impl Writer<'_, '_> {
    pub(super) fn document(&self) -> String {
        let scopes = &self.model.scopes;
        let root = scopes.schema_name(ScopeId::ROOT);
        // The root comes first and the others by name, so the order of the files does not matter.
        let mut by_schema = BTreeMap::from([((false, root.key()), (ScopeId::ROOT, &[][..]))]);
        for decls in self.kept.chunk_by(|&a, &b| scopes[a].outer == scopes[b].outer) {
            let schema = scopes[decls[0]].outer;
            let order = (schema != ScopeId::ROOT, scopes.schema_name(schema).key());
            by_schema.insert(order, (schema, decls));
        }
        let (mut heading, mut constants, mut body) = (String::new(), String::new(), String::new());
        for (schema, decls) in by_schema.into_values() {
            let (name, loose) = (scopes.schema_name(schema), self.loose_remarks(schema));
            let is_constant =
                |decl: &&DeclId| matches!(scopes[**decl].ast.kind, DeclKind::Constant(_));
            let (own_constants, others): (Vec<_>, Vec<_>) = decls.iter().partition(is_constant);
            if !own_constants.is_empty() {
                constants += &format!("\n(* From {name}. *)\n\n");
                constants.extend(
                    own_constants.into_iter().map(|decl| self.declaration(decl, &loose, "")),
                );
            }
            if schema == ScopeId::ROOT {
                heading.clone_from(&loose.heading);
            } else {
                body += &format!("(* ---- {name} ---- *)\n\n{}\n\n", loose.heading);
            }
            let source = format!("(* From {name}. *)");
            body.extend(
                others.into_iter().map(|decl| self.declaration(decl, &loose, &source) + "\n"),
            );
            body += &format!("{}\n\n", loose.closing);
        }
        if !constants.is_empty() {
            constants = format!("CONSTANT\n{constants}END_CONSTANT;\n\n");
        }
        if !self.additions.is_empty() {
            body += &format!(
                "(* ---- Added for the long form ---- *)\n\n{}\n",
                self.additions.join("\n\n")
            );
        }
        let text = format!(
            "{}, from {root}\n   and all that it interfaces. Change those schemas, and not this file. *)\n\n\
             {heading}SCHEMA {};\n\n{constants}{body}END_SCHEMA;\n",
            LongForm::HEADING,
            self.schema,
        );
        // The sources may differ in their line ends.
        text.replace("\r\n", "\n").replace('\r', "\n")
    }

    /// A declaration with its remarks, and with `source` beside its end.
    fn declaration(&self, decl: &DeclId, loose: &Loose, source: &str) -> String {
        let ast = self.model.scopes[*decl].ast;
        let [before, beside, tagged] = [&loose.before, &loose.beside, &loose.tagged]
            .map(|all| all.get(decl).map_or("", String::as_str));
        let code = match &ast.kind {
            // An earlier long form added this rule. It is added again, with its remark.
            _ if self.model.restated.contains(decl) => return String::new(),
            DeclKind::SubtypeConstraint(constraint) => {
                let entity =
                    self.model.find_type(self.model.scopes[*decl].outer, &constraint.entity);
                let entity = entity.map_or(constraint.entity.as_str(), |id| self.type_name(id));
                let (name, inner) = (&constraint.name, self.edits.remarks_on_lines(ast.span));
                format!("{inner}(* The constraint {name} is part of {entity}. *)")
            }
            _ => self.edits.edited(ast.span),
        };
        format!("{before}{code} {source} {}\n{tagged}", beside.trim_end())
    }
}
