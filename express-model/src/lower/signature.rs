//! What a caller needs to know of each algorithm.

use express_parser::ast::{self, DeclKind, Ident, TypeKind};
use step_schema::FunctionId;

use super::INDETERMINATE;
use super::convert::Target;
use crate::ir::{self, Declared, Expr, Level, Literal, Passing, Ty};
use crate::mentions::{self, Mention};
use crate::model::Model;
use crate::name::{Map, Name, Set};
use crate::scope::{DeclId, ScopeId};

pub(super) struct Signature<'a> {
    pub parameters: Vec<Parameter<'a>>,
    pub result: Ty,
    /// The result as it is written. A procedure has none.
    pub written_result: Option<&'a ast::Type>,
}

pub(super) struct Parameter<'a> {
    pub ast: &'a ast::Type,
    pub target: Target,
    pub passing: Passing,
}

/// A variable that nested algorithms use, as a closure would. It is passed to them as an extra
/// argument.
#[derive(Clone)]
pub(super) struct Capture<'a> {
    pub name: &'a Ident,
    pub ty: Ty,
    /// Whether a nested procedure may assign to it.
    pub is_changed: bool,
    /// Whether a function may change it, itself or through a procedure. A function has no `VAR`
    /// parameters, so the variable is then kept in a cell that all of them share.
    pub is_shared: bool,
}

pub(super) struct Signatures<'a> {
    by_function: Vec<Signature<'a>>,
    /// For each algorithm, the variables that it passes to those declared directly in it. The list
    /// starts with the algorithm's own captures, so a caller at any depth can pass on a prefix of
    /// its list.
    captures: Map<ScopeId, Vec<Capture<'a>>>,
}

impl<'a> Signatures<'a> {
    pub fn of(model: &Model<'a>) -> Self {
        let by_function = model.functions.iter().map(|&decl| signature(model, decl)).collect();
        let mut signatures = Self { by_function, captures: Map::default() };
        let holders = model
            .functions
            .iter()
            .flat_map(|&decl| model.scopes.enclosing(model.scopes[decl].outer));
        let mut holders: Vec<_> = holders.filter_map(|scope| model.scopes[scope].owner).collect();
        holders.sort_unstable();
        holders.dedup();
        for holder in holders {
            let mut captures = signatures.captures(model.scopes[holder].outer).to_vec();
            captures.extend(own_captures(model, holder));
            signatures.captures.insert(model.scopes[holder].inner, captures);
        }
        signatures
    }

    pub fn get(&self, function: FunctionId) -> &Signature<'a> {
        &self.by_function[function.index()]
    }

    /// The captured variables, which are extra parameters of each algorithm that `scope` declares.
    pub fn captures(&self, scope: ScopeId) -> &[Capture<'a>] {
        self.captures.get(&scope).map_or(&[], |captures| captures)
    }
}

fn signature<'a>(model: &Model<'a>, decl: DeclId) -> Signature<'a> {
    let (ast, scope) = (model.scopes[decl].ast, model.scopes[decl].inner);
    let mut parameters = Vec::new();
    for group in ast.params() {
        // A caller can know only the constant bounds. The callee applies the others.
        let constant =
            |bound| constant_bound(model, scope, bound).map_or(INDETERMINATE, Expr::Literal);
        let target = Target::new(model, model.ty(scope, &group.ty), &group.ty, constant);
        let target = Target { is_variable: true, ..target };
        let passing = if group.var { Passing::Var } else { Passing::Value };
        let parameter = |_| Parameter { ast: &group.ty, target: target.clone(), passing };
        parameters.extend(group.names.iter().map(parameter));
    }
    let result = match &ast.kind {
        DeclKind::Function(function) => Some(&function.result),
        DeclKind::Constant(constant) => Some(&constant.ty),
        _ => None,
    };
    Signature {
        parameters,
        result: result.map_or(Ty::Any, |ty| model.ty(scope, ty)),
        written_result: result,
    }
}

fn constant_bound<'a>(model: &Model<'a>, scope: ScopeId, bound: &'a ast::Expr) -> Option<Literal> {
    model.constant_value(scope, None, bound).filter(|_| !mentions_variable(model, scope, bound))
}

/// Whether `expr` names a variable of an algorithm around it, which hides any constant.
fn mentions_variable(model: &Model<'_>, scope: ScopeId, expr: &ast::Expr) -> bool {
    let mut is_found = false;
    mentions::for_each_in(expr, &mut |_, name| {
        let owners = model.scopes.enclosing(scope).filter_map(|scope| model.scopes[scope].owner);
        let mut variables = owners.flat_map(|owner| mentions::variables(model.scopes[owner].ast));
        is_found |= variables.any(|(variable, _)| variable.is(name.as_str()));
    });
    is_found
}

fn own_captures<'a>(model: &Model<'a>, holder: DeclId) -> Vec<Capture<'a>> {
    let scope = model.scopes[holder].inner;
    let (mut used, mut changed) = (Set::default(), Set::default());
    let (mut changed_anywhere, mut has_function) = (Set::default(), false);
    let mut pending = model.scopes[scope].decls.clone();
    while let Some(decl) = pending.pop() {
        let nested = &model.scopes[decl];
        if nested.inner != nested.outer {
            let own: Set<_> =
                mentions::variables(nested.ast).map(|(name, _)| Name::from(name)).collect();
            let is_procedure = matches!(nested.ast.kind, DeclKind::Procedure(_));
            has_function |= !is_procedure;
            mentions::for_each(nested.ast, &mut |how, name| match how {
                _ if own.contains(&name.into()) => {}
                Mention::Value | Mention::Qualifier => drop(used.insert(Name::from(name))),
                Mention::Changed => {
                    changed_anywhere.insert(Name::from(name));
                    changed.extend(is_procedure.then_some(Name::from(name)));
                }
                _ => {}
            });
            pending.extend(&model.scopes[nested.inner].decls);
        }
    }
    let variables = mentions::variables(model.scopes[holder].ast);
    let captured = variables.filter(|&(name, _)| used.remove(&name.into()));
    let capture = |(name, ty): (&'a Ident, _)| Capture {
        name,
        ty: model.ty(scope, ty),
        is_changed: changed.contains(&name.into()),
        is_shared: has_function && changed_anywhere.contains(&name.into()),
    };
    captured.map(capture).collect()
}

/// The type of the elements, if `ty` is written as an aggregate.
pub(super) fn written_element(ty: &ast::Type) -> Option<&ast::Type> {
    match &ty.kind {
        TypeKind::Aggregate(aggregate) => Some(&aggregate.element),
        TypeKind::GenericAggregate { element, .. } => Some(element),
        _ => None,
    }
}

/// The label of the `GENERIC` at the bottom of `ty`, and how many aggregates are around it.
fn element_label(ty: &ast::Type) -> Option<(&Ident, usize)> {
    let (depth, bottom) =
        std::iter::successors(Some(ty), |ty| written_element(ty)).enumerate().last()?;
    match &bottom.kind {
        TypeKind::Generic(label) | TypeKind::GenericEntity(label) => Some((label.as_ref()?, depth)),
        _ => None,
    }
}

/// `ty`, which is written as `written`, with its constant bounds.
fn declared<'a>(
    model: &Model<'a>,
    scope: ScopeId,
    mut ty: &Ty,
    written: &'a ast::Type,
) -> Declared {
    let mut levels = Vec::new();
    for written in std::iter::successors(Some(written), |it| written_element(it)) {
        let Ty::Aggregate(kind, element) = ty else { break };
        let mut level = Level { kind: *kind, bounds: [None; 2], has_optional_members: false };
        if let TypeKind::Aggregate(aggregate) = &written.kind {
            let constant = |bound| match constant_bound(model, scope, bound) {
                Some(Literal::Integer(number)) => Some(number),
                _ => None,
            };
            let bounds = aggregate.bounds.as_deref().map(|it| [&it.lower, &it.upper].map(constant));
            level.bounds = bounds.unwrap_or_default();
            level.has_optional_members = aggregate.optional;
        }
        levels.push(level);
        ty = element;
    }
    Declared { levels, element: ty.clone() }
}

impl<'a> Signature<'a> {
    /// Whether the result has a type label.
    pub fn has_generic_result(&self) -> bool {
        self.written_result.and_then(element_label).is_some()
    }

    /// The types of the algorithm whose inner scope is `scope`. `None` for a procedure.
    pub fn declared(&self, model: &Model<'a>, scope: ScopeId) -> Option<ir::Signature> {
        let result = declared(model, scope, &self.result, self.written_result?);
        let parameters =
            self.parameters.iter().map(|it| declared(model, scope, &it.target.ty, it.ast));
        Some(ir::Signature { parameters: parameters.collect(), result })
    }

    /// The result type for arguments of these types. A label such as the `t` of `GENERIC : t` is a
    /// type parameter, and is inferred from the arguments (9.5.3.4).
    pub fn result_for<'t>(&self, model: &Model<'_>, arguments: impl Iterator<Item = &'t Ty>) -> Ty {
        let mut result = self.result.clone();
        let Some((label, _)) = self.written_result.and_then(element_label) else { return result };
        let bindings = self.parameters.iter().zip(arguments).filter_map(|(parameter, argument)| {
            let (_, depth) =
                element_label(parameter.ast).filter(|(own, _)| own.is(label.as_str()))?;
            Some((0..depth).fold(argument.clone(), |ty, _| model.element(&ty)))
        });
        // A label is never bound to an aggregate type, or a chain of calls could nest types without
        // limit.
        let bound = bindings.reduce(|a, b| model.join(&a, &b));
        let mut bottom = &mut result;
        while let Ty::Aggregate(_, element) = bottom {
            bottom = element;
        }
        match bound.filter(|ty| !matches!(ty, Ty::Any | Ty::Aggregate(..))) {
            Some(bound) => *bottom = bound,
            // The callee's label means nothing to the caller.
            None if bottom.is_generic() => *bottom = Ty::Any,
            None => {}
        }
        result
    }
}
