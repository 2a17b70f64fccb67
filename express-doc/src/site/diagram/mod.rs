//! An EXPRESS-G diagram (ISO 10303-11, annex D) of one entity or type.
//!
//! This module chooses what is shown, `layout` gives each thing its place, and `svg` draws it.

mod layout;
mod subtypes;
mod svg;

use express_model::index::{Index, SymbolId};
use express_parser::ast::{DeclKind, Underlying};
use expressc_support::text::counted;
use maud::{Markup, html};
use step_schema::{
    AggregateKind, AttributeId, AttributeKind, Bound, Constraint, Domain, DomainId, TypeId,
    TypeKind,
};

use super::Site;

/// What a folded diagram shows, at most.
const SUPERTYPES: usize = 8;
const OWN_ATTRIBUTES: usize = 16;
const ATTRIBUTES_OF_A_SUPERTYPE: usize = 6;
const ROWS_BELOW: usize = 14;

const LEGEND: &str = "A solid box is an entity, and a dashed one a type. A bar on the left marks a \
    select, and one on the right an enumeration or a simple type. Each line is read towards its \
    circle. A thick line leads to a subtype, where 1 means one of them at most and & means both. A \
    thin line is an attribute, which is optional if the line is dashed. S, L, B and A are a set, a \
    list, a bag and an array, with their bounds. (ABS) is abstract, (EX) extensible, (DER) derived, \
    (INV) inverse and (RT) redeclared. An asterisk says that a rule constrains it.";

/// What is drawn, without places.
struct Diagram {
    /// The supertypes that are left out.
    above: Option<Node>,
    /// The supertypes, in the order of a record, and last the subject.
    blocks: Vec<Block>,
    /// The subject's subtypes, or its members.
    below: Vec<Tree>,
    /// The line that leads to those.
    line_below: Stroke,
}

/// A box, with its attributes to its right.
struct Block {
    node: Node,
    /// The positions of its direct supertypes among the blocks.
    supertypes: Vec<usize>,
    attributes: Vec<Relation>,
}

struct Relation {
    label: String,
    stroke: Stroke,
    target: Node,
}

#[derive(Clone)]
enum Tree {
    Leaf(Node),
    /// A fork, with `1` for `ONEOF`, `&` for `AND` and nothing for `ANDOR`.
    Branch(&'static str, Vec<Tree>),
}

#[derive(Clone)]
struct Node {
    shape: Shape,
    text: String,
    address: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Entity,
    DefinedType,
    Select,
    Enumeration,
    SimpleType,
    /// No box, but a note of how many are left out.
    Fold,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stroke {
    Normal,
    /// To an optional attribute.
    Dashed,
    /// To a subtype.
    Thick,
}

impl Node {
    fn fold(count: usize, noun: &str, address: Option<String>) -> Self {
        let text = counted(count, &format!("more {noun}"));
        Self { shape: Shape::Fold, text, address }
    }
}

/// Chooses the content of one diagram.
struct Chooser<'s, 'c> {
    site: &'s Site<'c>,
    index: &'s Index,
    subject: TypeId,
    /// Whether long lists are cut short.
    folds: bool,
    /// Whether a list has been cut short. Leaving out a supertype's derived and inverse attributes
    /// does not count.
    has_folded: bool,
}

impl Site<'_> {
    pub(super) fn diagram(&self, subject: TypeId) -> Markup {
        let (index, name) = (self.index, &self.index.tables[subject].name);
        if matches!(index.tables[subject].kind, TypeKind::Enumeration(_)) {
            return html! {};
        }
        let mut chooser = Chooser { site: self, index, subject, folds: true, has_folded: false };
        let drawn = |diagram: Diagram| {
            html! { div.diagram tabindex="0" { (svg::draw(&layout::place(&diagram), name)) } }
        };
        let folded = chooser.diagram();
        html! {
            (drawn(folded))
            @if chooser.has_folded {
                @let whole = Chooser { folds: false, ..chooser }.diagram();
                details.whole { summary { "The whole diagram" } (drawn(whole)) }
            }
            details.legend {
                summary { "How to read EXPRESS-G" }
                p { (LEGEND) }
            }
        }
    }
}

impl Chooser<'_, '_> {
    fn diagram(&mut self) -> Diagram {
        let (tables, subject) = (&self.index.tables, self.subject);
        let alone = |node, attributes| vec![Block { node, supertypes: Vec::new(), attributes }];
        let (above, blocks, below, line_below) = match &tables[subject].kind {
            TypeKind::Entity { .. } => {
                let (above, blocks) = self.entities();
                let subtypes = self.subtypes();
                (above, blocks, self.folded(subtypes, "subtype", "#subtypes"), Stroke::Thick)
            }
            TypeKind::Select(members) => {
                let members = members.iter().map(|&it| Tree::Leaf(self.node(it))).collect();
                let members = self.folded(members, "member", "#members");
                (None, alone(self.node(subject), Vec::new()), members, Stroke::Normal)
            }
            TypeKind::Defined(domain) => {
                let (label, target) = self.aggregates(*domain);
                let underlying = Relation { label, stroke: Stroke::Normal, target };
                (None, alone(self.node(subject), vec![underlying]), Vec::new(), Stroke::Normal)
            }
            TypeKind::Enumeration(_) => {
                (None, alone(self.node(subject), Vec::new()), Vec::new(), Stroke::Normal)
            }
        };
        Diagram { above, blocks, below, line_below }
    }

    /// How many of `count` to show, where there is room for `most`. A fold takes a row too.
    fn shown(&mut self, count: usize, most: usize) -> usize {
        let is_folded = self.folds && count > most;
        self.has_folded |= is_folded;
        if is_folded { most - 1 } else { count }
    }

    fn entities(&mut self) -> (Option<Node>, Vec<Block>) {
        let Index { tables, hierarchy, .. } = self.index;
        let mut nearest_first = vec![self.subject];
        let mut next = 0;
        while let Some(&entity) = nearest_first.get(next) {
            next += 1;
            for &supertype in tables[entity].supertypes() {
                nearest_first.extend((!nearest_first.contains(&supertype)).then_some(supertype));
            }
        }
        let (shown, left_out) =
            nearest_first.split_at(1 + self.shown(nearest_first.len() - 1, SUPERTYPES));
        let ancestry = hierarchy.ancestry(tables, self.subject).iter().copied();
        let entities: Vec<_> = ancestry.filter(|it| shown.contains(it)).collect();
        let position = |supertype| entities.iter().position(|it| it == supertype);
        let blocks = entities.iter().map(|&entity| Block {
            node: self.node(entity),
            supertypes: tables[entity].supertypes().iter().filter_map(position).collect(),
            attributes: self.attributes(entity),
        });
        let blocks = blocks.collect();
        let above = Node::fold(left_out.len(), "supertype", Some("#content".to_owned()));
        ((!left_out.is_empty()).then_some(above), blocks)
    }

    /// A supertype's derived and inverse attributes are left out, unless it has only one.
    fn attributes(&mut self, entity: TypeId) -> Vec<Relation> {
        let (Index { tables, hierarchy, .. }, is_subject) = (self.index, entity == self.subject);
        let mut all = hierarchy.own_attributes(entity).to_vec();
        all.retain(|&it| !self.site.all.is_superseded(Constraint::Inverse(it)));
        let has_few_others = all.iter().filter(|&&it| !tables[it].is_explicit()).count() == 1;
        let is_wanted =
            |&&it: &&AttributeId| is_subject || has_few_others || tables[it].is_explicit();
        let wanted: Vec<_> = all.iter().filter(is_wanted).collect();
        let shown = self.shown(
            wanted.len(),
            if is_subject { OWN_ATTRIBUTES } else { ATTRIBUTES_OF_A_SUPERTYPE },
        );
        let mut relations: Vec<_> = wanted[..shown].iter().map(|&&it| self.relation(it)).collect();
        if shown < all.len() {
            let address =
                self.site.address(self.index.of_type(entity)).map(|file| file + "#express");
            let target = Node::fold(all.len() - shown, "attribute", address);
            relations.push(Relation { label: String::new(), stroke: Stroke::Normal, target });
        }
        relations
    }

    fn relation(&self, id: AttributeId) -> Relation {
        let (row, symbol) = (&self.index.tables[id], self.index.of_attribute(id));
        let (aggregates, target) = self.aggregates(row.domain);
        let redeclared = if row.redeclares.is_some() { "(RT) " } else { "" };
        let (kind, stroke) = match row.kind {
            AttributeKind::Required => ("", Stroke::Normal),
            AttributeKind::Optional => ("", Stroke::Dashed),
            AttributeKind::Derived(_) => ("(DER) ", Stroke::Normal),
            AttributeKind::Inverse { .. } => ("(INV) ", Stroke::Normal),
        };
        let label = format!("{}{redeclared}{kind}{} {aggregates}", self.asterisk(symbol), row.name);
        Relation { label: label.trim_end().to_owned(), stroke, target }
    }

    fn asterisk(&self, symbol: SymbolId) -> &'static str {
        if self.site.users.constrained.contains(&symbol) { "*" } else { "" }
    }

    /// The aggregates that `domain` is, as in `L[1:?] S[0:3]`, and the type within them.
    fn aggregates(&self, mut domain: DomainId) -> (String, Node) {
        let (tables, mut levels) = (&self.index.tables, Vec::new());
        let bound = |bound| match bound {
            Bound::Unbounded => "?".to_owned(),
            Bound::Fixed(number) => number.to_string(),
            Bound::Computed(_) => "…".to_owned(),
        };
        while let Domain::Aggregate(aggregate) = tables[domain] {
            let letter = match aggregate.kind {
                AggregateKind::Array => 'A',
                AggregateKind::Bag => 'B',
                AggregateKind::List => 'L',
                AggregateKind::Set => 'S',
            };
            let unique = if aggregate.unique { "*" } else { "" };
            levels.push(format!(
                "{unique}{letter}[{}:{}]",
                bound(aggregate.lower),
                bound(aggregate.upper)
            ));
            domain = aggregate.element;
        }
        let within = match tables[domain] {
            Domain::Named(id) => self.node(id),
            _ => Node { shape: Shape::SimpleType, text: tables.describe(domain), address: None },
        };
        (levels.join(" "), within)
    }

    fn node(&self, id: TypeId) -> Node {
        let (row, symbol) = (&self.index.tables[id], self.index.of_type(id));
        let is_extensible = || {
            let tree = self.site.all.tree_of(symbol).map(|tree| &tree.kind);
            let Some(DeclKind::Type(defined)) = tree else { return false };
            matches!(&defined.underlying,
                Underlying::Select(it) | Underlying::Enumeration(it) if it.extensible)
        };
        let (shape, mark) = match row.kind {
            TypeKind::Entity { is_abstract, .. } => {
                (Shape::Entity, is_abstract.then_some("(ABS) "))
            }
            TypeKind::Defined(_) => (Shape::DefinedType, None),
            TypeKind::Select(_) => (Shape::Select, is_extensible().then_some("(EX) ")),
            TypeKind::Enumeration(_) => (Shape::Enumeration, is_extensible().then_some("(EX) ")),
        };
        let text = format!("{}{}{}", self.asterisk(symbol), mark.unwrap_or_default(), row.name);
        Node { shape, text, address: self.site.address(symbol) }
    }
}
