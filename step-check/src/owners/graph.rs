//! The graph of references that lead from instances towards products, with a cost on each edge.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use step_runtime::{Id, Model, Record};

use super::Owner;
use crate::knowledge::{Attributes, Knowledge, Product};

/// The length of a path. Each of the costs below outweighs any likely number of the one before.
pub type Cost = u64;

const STEP: Cost = 1;
/// Stopping at a product that `reports.toml` marks as a last resort.
const LAST_RESORT: Cost = 1 << 10;
/// Following a reference upwards from an instance that has a `belongs_to` attribute. A styled item,
/// for example, belongs to the face that it colours. The model that lists it is tried only if that
/// face leads to no product.
const DETOUR: Cost = 1 << 20;

/// An instance, by its position in the graph.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(pub usize);

#[derive(Debug, Default)]
pub struct Graph {
    nodes: HashMap<Id, Node>,
    /// For each node, its range in `edges`.
    ranges: Vec<Range<usize>>,
    edges: Vec<(Node, Cost)>,
    products: HashMap<Node, (Owner, Cost)>,
}

/// What `reports.toml` says of all the instances of one type.
struct Role {
    product: Option<&'static Product>,
    /// Whether the search goes no further than such an instance.
    is_end: bool,
    belongs_to: Vec<&'static str>,
    joins: Vec<&'static str>,
}

impl Role {
    fn of(record: Record) -> Self {
        let Knowledge { products, ownership, .. } = Knowledge::built_in();
        let attributes = |table: &'static Attributes| {
            let entries = table.iter().filter(|(entity, _)| record.is(entity));
            entries.flat_map(|(_, names)| names).map(String::as_str).collect()
        };
        let product = products.iter().find(|product| record.is(&product.entity));
        Self {
            product,
            is_end: product.is_some_and(|product| !product.is_last_resort)
                || ownership.unowned.iter().any(|entity| record.is(entity)),
            belongs_to: attributes(&ownership.belongs_to),
            joins: attributes(&ownership.joins),
        }
    }
}

/// The instances that `record` refers to through `attributes`.
fn targets<'m>(model: &'m Model, record: Record, attributes: &[&str]) -> Vec<Record<'m>> {
    let values = attributes.iter().filter_map(|name| record.get(name).ok());
    values.flat_map(|value| value.references()).filter_map(|id| model.record(id)).collect()
}

impl Graph {
    /// Builds the graph of all that can be reached from `instances` without passing a product.
    pub fn from(model: &Model, instances: impl IntoIterator<Item = Id>) -> Self {
        let (mut graph, mut records) = (Self::default(), Vec::new());
        for record in instances.into_iter().filter_map(|id| model.record(id)) {
            graph.add(record, &mut records);
        }
        let (mut roles, mut ownership_edges) = (HashMap::default(), HashSet::default());
        while let Some(&record) = records.get(graph.len()) {
            let (node, first_edge) = (Node(graph.len()), graph.edges.len());
            let role = roles.entry(record.type_name()).or_insert_with(|| Role::of(record));
            if let Some(product) = role.product {
                let cost = if product.is_last_resort { LAST_RESORT } else { 0 };
                graph.products.insert(node, (Owner::new(record, product), cost));
            }
            if !role.is_end {
                let holders = targets(model, record, &role.belongs_to);
                let upwards = if holders.is_empty() { STEP } else { DETOUR };
                for holder in holders {
                    ownership_edges.insert((node, graph.add_edge(holder, STEP, &mut records)));
                }
                for joined in targets(model, record, &role.joins) {
                    graph.add_edge(joined, STEP, &mut records);
                }
                for user in record.users() {
                    graph.add_edge(user, upwards, &mut records);
                }
            }
            graph.ranges.push(first_edge..graph.edges.len());
        }
        for (from, range) in (0..).map(Node).zip(&graph.ranges) {
            for (to, cost) in &mut graph.edges[range.clone()] {
                if ownership_edges.contains(&(*to, from)) {
                    *cost = DETOUR;
                }
            }
        }
        graph
    }

    /// The node of `record`. A new one joins `records`, to have its own edges found in turn.
    fn add<'m>(&mut self, record: Record<'m>, records: &mut Vec<Record<'m>>) -> Node {
        *self.nodes.entry(record.id()).or_insert_with(|| {
            records.push(record);
            Node(records.len() - 1)
        })
    }

    fn add_edge<'m>(&mut self, to: Record<'m>, cost: Cost, records: &mut Vec<Record<'m>>) -> Node {
        let to = self.add(to, records);
        self.edges.push((to, cost));
        to
    }

    pub fn len(&self) -> usize {
        self.ranges.len()
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.len()).map(Node)
    }

    pub fn node(&self, instance: Id) -> Option<Node> {
        self.nodes.get(&instance).copied()
    }

    pub fn edges(&self, from: Node) -> impl ExactSizeIterator<Item = (Node, Cost)> {
        self.edges[self.ranges[from.0].clone()].iter().copied()
    }

    /// The product that `node` is, and the cost of stopping there.
    pub fn product(&self, node: Node) -> Option<(&Owner, Cost)> {
        self.products.get(&node).map(|(owner, cost)| (owner, *cost))
    }
}
