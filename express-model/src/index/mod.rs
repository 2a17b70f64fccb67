//! A table from each use of a name to its declaration, for editors and documentation.
//!
//! ```
//! use express_model::index::SymbolKind;
//!
//! let text = "SCHEMA shop; ENTITY order; n : INTEGER; WHERE n > 0; END_ENTITY; END_SCHEMA;";
//! let checked = express_model::Loader::new().text("shop.exp", text).index(true).check()?;
//! let index = checked.index.expect("it was asked for");
//!
//! let offset = text.find("n > 0").unwrap() as u32;
//! let used = index.at(express_parser::FileId(0), offset)[0];
//! let attribute = &index[used.symbol];
//! assert_eq!(attribute.kind, SymbolKind::Attribute);
//! assert_eq!(checked.sources.snippet(attribute.span), "n : INTEGER;");
//! # Ok::<(), express_model::LoadError>(())
//! ```

mod builder;
mod declarations;
mod links;
mod texts;

use std::ops;

use express_parser::ast::CompactString;
use express_parser::{FileId, Span};
use step_schema::{AttributeId, Hierarchy, Tables, TypeId};

use crate::Origins;
pub(crate) use builder::Names;

/// Every name in the schemas of a compilation. See [`Loader::index`](crate::Loader::index).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Index {
    /// The entities, types and attributes. After a check they may have errors, and the rules have
    /// no text.
    pub tables: Tables,
    /// The relations between those types.
    pub hierarchy: Hierarchy,
    /// Where each row of the tables was declared.
    pub origins: Origins,
    names: Names,
}

/// A [`Symbol`] of one [`Index`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolId(u32);

impl SymbolId {
    /// Its position among [`Index::symbols`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Something that is declared under a name.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Symbol {
    /// What it is.
    pub kind: SymbolKind,
    /// Its name, as its declaration spells it.
    pub name: CompactString,
    /// Where that name is.
    pub name_span: Span,
    /// Its whole declaration.
    pub span: Span,
    /// What it is declared in. Only a schema has no parent.
    pub parent: Option<SymbolId>,
    /// Its row in [`Index::tables`].
    pub row: Option<Row>,
    /// In EXPRESS, the type of a variable or a constant, or the result of a function.
    pub ty: Option<String>,
    /// What the remarks about it say.
    pub doc: Option<String>,
    /// Whether the root or a checked file needs it. If not, the names in it are not linked.
    pub is_compiled: bool,
}

/// The kinds of [`Symbol`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SymbolKind {
    /// `SCHEMA`.
    Schema,
    /// `ENTITY`.
    Entity,
    /// A `TYPE` that is a `SELECT`.
    Select,
    /// A `TYPE` that is an `ENUMERATION`.
    Enumeration,
    /// Any other `TYPE`.
    DefinedType,
    /// `FUNCTION`.
    Function,
    /// `PROCEDURE`.
    Procedure,
    /// `RULE`.
    GlobalRule,
    /// `SUBTYPE_CONSTRAINT`.
    SubtypeConstraint,
    /// One constant of a `CONSTANT` block.
    Constant,
    /// An explicit, derived or inverse attribute, or a redeclaration of one.
    Attribute,
    /// An item of an enumeration.
    Item,
    /// A `WHERE` or `UNIQUE` rule that has a label.
    Clause,
    /// A parameter of a function or a procedure.
    Parameter,
    /// A local variable, or that of a query, a loop or an alias.
    Variable,
    /// The `t` of `GENERIC : t`.
    TypeLabel,
}

impl SymbolKind {
    /// What a sentence calls it, such as `global rule`.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Schema => "schema",
            Self::Entity => "entity",
            Self::Select => "select",
            Self::Enumeration => "enumeration",
            Self::DefinedType => "defined type",
            Self::Function => "function",
            Self::Procedure => "procedure",
            Self::GlobalRule => "global rule",
            Self::SubtypeConstraint => "subtype constraint",
            Self::Constant => "constant",
            Self::Attribute => "attribute",
            Self::Item => "item",
            Self::Clause => "rule",
            Self::Parameter => "parameter",
            Self::Variable => "variable",
            Self::TypeLabel => "type label",
        }
    }
}

/// A row of [`Index::tables`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Row {
    /// An entity or a type.
    Type(TypeId),
    /// An attribute.
    Attribute(AttributeId),
}

/// A place where the name of a [`Symbol`] is written.
///
/// One place may have several: `x.name` may be an attribute of several entities, and a
/// redeclaration both uses an attribute and declares one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Occurrence {
    /// The name. In a string that is split within the name, this includes the `' + '`.
    pub span: Span,
    /// How the name is used there.
    pub role: Role,
    /// What it names. After `USE FROM s (a AS b)`, each `b` is an occurrence of `a`.
    pub symbol: SymbolId,
}

/// How a name is used at an [`Occurrence`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Role {
    /// In code, or in another declaration.
    Use,
    /// As a part of `'SCHEMA.TYPE'` or `'SCHEMA.ENTITY.ATTRIBUTE'`.
    InString,
    /// As a part of the tag of a remark: `(*"entity.attribute" … *)`.
    InTag,
    /// It is being declared.
    Declaration,
}

impl Symbol {
    /// Its row, if it is an entity or a type.
    pub fn type_id(&self) -> Option<TypeId> {
        if let Row::Type(id) = self.row? { Some(id) } else { None }
    }

    /// Its row, if it is an attribute.
    pub fn attribute_id(&self) -> Option<AttributeId> {
        if let Row::Attribute(id) = self.row? { Some(id) } else { None }
    }
}

impl Index {
    /// Every symbol. Each comes after its parent.
    pub fn symbols(&self) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        (0..).map(SymbolId).zip(&self.names.symbols)
    }

    /// The symbols of the schemas.
    pub fn schemas(&self) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        self.symbols().take_while(|(_, symbol)| symbol.kind == SymbolKind::Schema)
    }

    /// What is declared directly in `parent`, in the order of the text.
    pub fn children(&self, parent: SymbolId) -> &[SymbolId] {
        self.names.children.get(&parent).map_or(&[], |children| children)
    }

    /// `symbol`, and then each that it is declared in.
    pub fn enclosing(&self, symbol: SymbolId) -> impl Iterator<Item = SymbolId> {
        std::iter::successors(Some(symbol), |&inner| self[inner].parent)
    }

    /// The symbol of an entity or a type.
    pub fn of_type(&self, id: TypeId) -> SymbolId {
        self.names.types[id.index()]
    }

    /// The symbol of an attribute.
    pub fn of_attribute(&self, id: AttributeId) -> SymbolId {
        self.names.attributes[id.index()]
    }

    /// The attribute that `symbol` redeclares, however indirectly; or else `symbol` itself.
    pub fn original(&self, symbol: SymbolId) -> SymbolId {
        self[symbol].attribute_id().map_or(symbol, |id| self.of_attribute(self.tables.original(id)))
    }

    /// Every occurrence, sorted by place.
    pub fn occurrences(&self) -> &[Occurrence] {
        &self.names.occurrences
    }

    /// The occurrences that start within `span`.
    pub fn within(&self, span: Span) -> &[Occurrence] {
        let all = self.occurrences();
        let first =
            |offset| all.partition_point(|it| (it.span.file, it.span.start) < (span.file, offset));
        &all[first(span.start)..first(span.end.max(span.start))]
    }

    /// The occurrences of the name that is at `offset`, or that ends there. A declaration comes last.
    pub fn at(&self, file: FileId, offset: u32) -> &[Occurrence] {
        let before = self.within(Span::new(file, 0, offset.saturating_add(1)));
        match before.last().filter(|last| offset <= last.span.end) {
            Some(last) => &before[before.partition_point(|it| it.span < last.span)..],
            None => &[],
        }
    }
}

impl ops::Index<SymbolId> for Index {
    type Output = Symbol;

    fn index(&self, id: SymbolId) -> &Symbol {
        &self.names[id]
    }
}
