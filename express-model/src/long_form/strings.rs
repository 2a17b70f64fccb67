//! `'SCHEMA.TYPE'` and `'SCHEMA.ENTITY.ATTRIBUTE'`, however they are split.

use express_parser::ast::{Expr, ExprKind};

use super::Writer;
use crate::scope::ScopeId;
use crate::uses::Run;

impl Writer<'_, '_> {
    /// Gives the string that some literals make up the long form's names.
    pub(super) fn requalify(&mut self, Run { scope, qualifier, literals: run }: &Run<'_>) {
        let text_of = |it: &Expr| {
            if let ExprKind::String(text) = &it.kind { text.to_string() } else { String::new() }
        };
        let pieces: Vec<_> = run.iter().map(|literal| text_of(literal)).collect();
        // The long form has `\n` for every line end, which must not change a string.
        for (literal, piece) in run.iter().zip(&pieces).filter(|(_, it)| it.contains('\r')) {
            let codes: String = piece.chars().map(|it| format!("{:08X}", u32::from(it))).collect();
            self.edits.replace(literal.span, format!("\"{codes}\""));
        }
        let whole = qualifier.clone() + &pieces.concat();
        let old: Vec<_> = whole.split('.').collect();
        let Some(new) = self.requalified(*scope, &old) else { return };
        // Where the old text has an offset, the new one has this. A name that changes is not split.
        let moved = |mut offset: usize| {
            let mut start = 0;
            for (old, new) in old.iter().zip(&new) {
                if offset <= old.len() {
                    return start + if offset == 0 || old == new { offset } else { new.len() };
                }
                (offset, start) = (offset - old.len() - 1, start + new.len() + 1);
            }
            start
        };
        let (text, mut start) = (new.join("."), qualifier.len());
        for (literal, piece) in run.iter().zip(&pieces) {
            let new_piece = &text[moved(start)..moved(start + piece.len())];
            if new_piece != piece {
                self.edits.replace(literal.span, format!("'{new_piece}'"));
            }
            start += piece.len();
        }
    }

    /// The new text between the dots of a string, if it has the name of a loaded schema first.
    fn requalified(&self, scope: ScopeId, parts: &[&str]) -> Option<Vec<String>> {
        let (model, &[schema, name, ref rest @ ..]) = (self.model, parts) else { return None };
        let is_name =
            |it: &&str| it.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        (parts.iter().all(is_name) && model.scopes.schema(schema).is_some()).then_some(())?;
        let mut new: Vec<_> = parts.iter().map(|&part| part.to_owned()).collect();
        let mut set = |at: usize, name: &str| {
            if !name.eq_ignore_ascii_case(parts[at]) {
                new[at] = name.to_ascii_uppercase();
            }
        };
        set(0, self.schema);
        match (model.qualified_type(scope, schema, name), rest) {
            (Ok(id), rest) => {
                set(1, self.type_name(id));
                let role =
                    model.role_string(scope, &parts.join(".")).ok().filter(|_| rest.len() == 1);
                if let Some(role) = role {
                    // A name from `RENAMED` becomes a derived attribute, which cannot be a role.
                    set(2, &model.tables[role.attribute].name);
                    if !self.has_plainly(role.entity, role.attribute) {
                        set(1, self.type_name(model.tables[role.attribute].owner));
                    }
                }
            }
            // It may be any text. One in capitals is a name, or the start of one.
            (Err(_), _) if schema.bytes().any(|byte| byte.is_ascii_lowercase()) => return None,
            // It must not start to match another type of that name.
            (Err(_), _) if self.names.holder(name).is_some_and(|it| model.scopes.is_type(it)) => {
                set(1, &format!("{schema}_dot_{name}"));
            }
            (Err(_), _) => {}
        }
        Some(new)
    }
}
