//! The pieces of a schema that compute something.

use express_model::Schema;
use express_model::ir::{Expr, Node, Purpose};
use express_parser::Span;
use express_parser::ast::CompactString;
use foldhash::HashMap;
use step_schema::{
    AttributeId, AttributeKind, Bound, Domain, DomainId, FormulaId, FunctionId, RuleId, RuleOwner,
    Tables, TypeId, TypeKind, Width,
};

use super::Side;
use super::normal::Writer;
use super::syntax::Tree;

/// Identifies a piece of code that is compared as a whole.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Unit {
    Rule(RuleId),
    /// The value of a derived attribute, or of an inverse one, which has no [`Code`].
    Formula(AttributeId),
    /// The bounds and widths in an attribute's type that are expressions, as in `LIST [1:n]`.
    Bounds(AttributeId),
    /// The same, in a defined type.
    TypeBounds(TypeId),
    /// A function, a procedure or a constant, with the declarations within it.
    Routine(FunctionId),
}

impl Unit {
    pub fn span(self, Schema { origins, .. }: &Schema) -> Span {
        match self {
            Self::Rule(id) => origins.rules[id.index()].span,
            Self::Formula(id) | Self::Bounds(id) => origins.attributes[id.index()].span,
            Self::TypeBounds(id) => origins.types[id.index()].span,
            Self::Routine(id) => origins.functions[id.index()].span,
        }
    }
}

/// A token of the [normal form](super::normal). Names are in lower case.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Token {
    /// A keyword, an operator or a bracket.
    Mark(&'static str),
    /// A variable, numbered in order of first appearance so that its name does not matter.
    Variable(usize),
    Attribute(CompactString),
    Routine(CompactString),
    /// A type or an enumeration item.
    Name(CompactString),
    Text(CompactString),
    Integer(i64),
    RealBits(u64),
}

impl Token {
    /// The name or the string that the token is, if it is one.
    pub fn word(&self) -> Option<&str> {
        match self {
            Self::Attribute(it) | Self::Routine(it) | Self::Name(it) | Self::Text(it) => Some(it),
            _ => None,
        }
    }
}

/// A unit in normal form, and what it depends on.
#[derive(Debug, Default)]
pub(crate) struct Code {
    /// The type of `SELF`.
    pub owner: Option<TypeId>,
    pub tokens: Vec<Token>,
    pub calls: Vec<FunctionId>,
    /// The original attributes that it may read.
    pub reads: Vec<AttributeId>,
    /// The types that its strings name.
    pub types: Vec<TypeId>,
    /// The strings such as `'S.ENTITY.ATTRIBUTE'` whose entity has no such explicit attribute.
    /// `USEDIN` finds nothing for them.
    pub missing_roles: Vec<(TypeId, CompactString)>,
    /// The entities whose instances it reads, in a global rule.
    pub populations: Vec<TypeId>,
}

pub(super) fn all(side: &Side<'_>) -> HashMap<Unit, Code> {
    let (tables, program) = (side.tables, &side.schema.program);
    let mut all = HashMap::default();
    let mut add = |unit, owner, roots: Vec<Node<'_>>| {
        let code: &mut Code = all.entry(unit).or_insert_with(|| normal_form(side, unit, owner));
        roots.into_iter().flat_map(Node::descendants).for_each(|node| code.add_reads(tables, node));
    };
    for (id, check) in (0..).map(RuleId).zip(&program.checks) {
        let owner = match tables[id].owner {
            RuleOwner::Type(owner) => Some(owner),
            RuleOwner::Global(_) => None,
        };
        let statements = check.statements.iter().map(Node::Statement);
        add(Unit::Rule(id), owner, statements.chain([Node::Condition(&check.condition)]).collect());
    }
    for (function, outermost) in program.functions.iter().zip(&side.outermost) {
        if let Some(id) = *outermost {
            add(Unit::Routine(id), None, function.body.iter().map(Node::Statement).collect());
        }
    }
    let value = |id: FormulaId| vec![Node::Expr(&program.formulas[id.index()].value)];
    for (id, formula) in (0..).map(FormulaId).zip(&program.formulas) {
        if let Purpose::Derived(attribute) = formula.purpose {
            add(Unit::Formula(attribute), Some(tables[attribute].owner), value(id));
        }
    }
    for (id, attribute) in (0..).map(AttributeId).zip(tables.attributes.iter()) {
        // Nothing checks a derived value against its bounds.
        if !matches!(attribute.kind, AttributeKind::Derived(_)) {
            for bound in computed_bounds(tables, attribute.domain) {
                add(Unit::Bounds(id), Some(attribute.owner), value(bound));
            }
        }
    }
    for id in tables.type_ids() {
        if let TypeKind::Defined(underlying) = tables[id].kind {
            for bound in computed_bounds(tables, underlying) {
                add(Unit::TypeBounds(id), None, value(bound));
            }
        }
    }
    all
}

fn normal_form(side: &Side<'_>, unit: Unit, owner: Option<TypeId>) -> Code {
    let span = unit.span(side.schema);
    let mut writer = Writer::new(side, owner);
    match (side.syntax.tree(span), unit) {
        (Some(Tree::Clause(decl, clause)), _) => writer.clause(decl, &clause.expr),
        (Some(Tree::Typed(_, Some(value))), Unit::Formula(_)) => writer.expr(value),
        (Some(Tree::Typed(ty, _)), _) => writer.computed_bounds(ty),
        (Some(Tree::Bounds(bounds)), _) => writer.computed([&bounds.lower, &bounds.upper]),
        (Some(Tree::Routine(decl)), _) => writer.routine(decl),
        // Rules from a file that is no schema, and code with a syntax error.
        (None, _) => {
            let words = side.sources.snippet(span).split_whitespace();
            writer.push(Token::Text(words.collect()));
        }
    }
    writer.code
}

fn computed_bounds(tables: &Tables, mut domain: DomainId) -> Vec<FormulaId> {
    let mut bounds = Vec::new();
    while let Domain::Aggregate(aggregate) = tables[domain] {
        bounds.extend([aggregate.lower, aggregate.upper]);
        domain = aggregate.element;
    }
    if let Domain::String(width) | Domain::Binary(width) = tables[domain]
        && let Width::AtMost(bound) | Width::Exactly(bound) = width
    {
        bounds.push(bound);
    }
    let formula = |bound| if let Bound::Computed(id) = bound { Some(id) } else { None };
    bounds.into_iter().filter_map(formula).collect()
}

impl Code {
    /// Notes the attributes that `node` reads. This uses the IR, as the syntax tree does not say
    /// which entity the `name` of `value.name` belongs to.
    fn add_reads(&mut self, tables: &Tables, node: Node<'_>) {
        if let Node::Expr(Expr::Attribute(_, attribute)) = node {
            self.reads.extend(attribute.candidates().iter().map(|&id| tables.original(id)));
        }
    }

    /// Whether it may read the attribute `original` of `side`, directly or through a synonym.
    pub fn reads_value_of(&self, side: &Side<'_>, original: AttributeId) -> bool {
        self.reads.iter().any(|&read| side.meaning(read) == side.meaning(original))
    }
}
