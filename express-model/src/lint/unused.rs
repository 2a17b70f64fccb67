//! Functions, procedures and constants that no rule, formula or bound needs.

use express_parser::ast::{DeclKeyword, DeclKind};

use super::Pass;
use crate::name::{Name, Set};
use crate::scope::DeclId;
use crate::{Code, mentions};

/// `own` holds the declarations of the schemas that are being checked, and only those can use them.
pub(super) fn check(pass: &Pass<'_, '_>, own: &[DeclId]) {
    let scopes = &pass.model.scopes;
    let is_callable = |&decl: &DeclId| {
        use DeclKeyword::{Constant, Function, Procedure};
        matches!(scopes[decl].ast.keyword(), Constant | Function | Procedure)
    };
    let mut used = Set::default();
    for &user in own {
        let (ast, scope) = (scopes[user].ast, scopes[user].inner);
        let hidden: Set<_> = mentions::variables(ast).map(|(name, _)| Name::from(name)).collect();
        mentions::for_each(ast, &mut |how, name| {
            if how == mentions::Mention::Declaration || !hidden.contains(&name.into()) {
                // A function that only calls itself is still unused.
                used.extend(scopes.find(scope, name).decl().filter(|&decl| decl != user));
            }
        });
    }
    for decl in own.iter().copied().filter(is_callable).filter(|decl| !used.contains(decl)) {
        let (ast, scope) = (scopes[decl].ast, scopes[decl].outer);
        if !matches!(ast.kind, DeclKind::Broken(_)) && !scopes.has_gaps(scope) {
            let name = ast.name();
            pass.warn(Code::UnusedDeclaration, name.span, format!("nothing uses `{name}`"));
        }
    }
}
