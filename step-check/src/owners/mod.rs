//! The product that an instance belongs to: the wall, the door or the STEP part.
//!
//! `graph` follows references from the instances in question towards products. Dijkstra's algorithm
//! then runs backwards from all those products at once, which gives every instance its nearest.

mod graph;

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::{fmt, slice};

use expressc_support::text::shortened;
use foldhash::HashSet;
use step_runtime::{Finding, Id, Model, Record};

use crate::Checked;
use crate::knowledge::Product;
use crate::values::quoted;
use graph::{Cost, Graph, Node};

/// Reports repeat an owner's name for each finding, so a huge one would make them huge.
const LONGEST_NAME: usize = 1000;

/// A product that instances belong to.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Owner {
    /// Its id in the file.
    #[serde(serialize_with = "crate::values::id_as_number")]
    pub instance: Id,
    /// Its entity, as the schema spells it.
    pub entity: String,
    /// Its name, if it has one. Past 1,000 characters it is cut short, and ends in `…`.
    pub name: Option<String>,
    /// Its `GlobalId`, in IFC.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub global_id: Option<String>,
}

impl Owner {
    fn new(record: Record, product: &Product) -> Self {
        let text = |attribute: &String| {
            let value = record.get(attribute).ok()?;
            let text = value.as_str().filter(|text| !text.trim().is_empty())?;
            Some(shortened(text, LONGEST_NAME))
        };
        Self {
            instance: record.id(),
            entity: record.type_name().to_owned(),
            name: product.names.iter().find_map(text),
            global_id: product.global_id.as_ref().and_then(text),
        }
    }
}

/// `IfcWall 'North wall' (#11, GlobalId '2O2Fr$t4X7Zf8NOew3FLOH')`
impl fmt::Display for Owner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.entity)?;
        self.name.iter().try_for_each(|name| write!(f, " {}", quoted(name)))?;
        write!(f, " ({}", self.instance)?;
        self.global_id.iter().try_for_each(|id| write!(f, ", GlobalId {}", quoted(id)))?;
        f.write_str(")")
    }
}

/// The owners of some instances of one model.
///
/// ```
/// let checked = step_check::Checker::new().check("../schemas/samples/callouts.ifc")?;
/// let owners = checked.owners();
/// for finding in &checked.report.findings {
///     if let Some(owner) = owners.of_finding(finding) {
///         println!("{finding}, in {owner}");
///     }
/// }
/// # Ok::<(), step_check::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Owners {
    graph: Graph,
    /// For each node of the graph that leads to a product.
    nearest: Vec<Option<Nearest>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Nearest {
    distance: Cost,
    /// Of several products that are as near, the one with the lowest id wins.
    id: Id,
    product: Node,
}

impl Checked {
    /// The owners of the instances that its findings are about.
    pub fn owners(&self) -> Owners {
        Owners::find(&self.model, self.report.findings.iter().flat_map(subjects).copied())
    }
}

/// The instance of `finding`, or the witnesses of a global rule.
pub(crate) fn subjects(finding: &Finding) -> &[Id] {
    finding.instance.as_ref().map_or(&finding.witnesses, slice::from_ref)
}

impl Owners {
    /// Finds the owners of `instances`. It visits each instance between them and their products
    /// once, however many of them there are.
    pub fn find(model: &Model, instances: impl IntoIterator<Item = Id>) -> Self {
        let graph = Graph::from(model, instances);
        let mut incoming = vec![Vec::new(); graph.len()];
        let mut queue = BinaryHeap::new();
        for node in graph.nodes() {
            graph.edges(node).for_each(|(to, cost)| incoming[to.0].push((node, cost)));
            if let Some((owner, distance)) = graph.product(node) {
                queue
                    .push(Reverse((Nearest { distance, id: owner.instance, product: node }, node)));
            }
        }
        let mut nearest = vec![None; graph.len()];
        while let Some(Reverse((best, node))) = queue.pop() {
            if nearest[node.0].is_none() {
                nearest[node.0] = Some(best);
                for &(from, cost) in &incoming[node.0] {
                    queue.push(Reverse((Nearest { distance: best.distance + cost, ..best }, from)));
                }
            }
        }
        Self { graph, nearest }
    }

    /// The nearest product that `instance` belongs to, which may be itself. `instance` must be one
    /// of those that were asked about.
    pub fn of(&self, instance: Id) -> Option<&Owner> {
        let nearest = self.nearest[self.graph.node(instance)?.0]?;
        self.graph.product(nearest.product).map(|(owner, _)| owner)
    }

    /// The owner of the instance of `finding`, or of the first witness of a global rule that has one.
    pub fn of_finding(&self, finding: &Finding) -> Option<&Owner> {
        subjects(finding).iter().find_map(|&instance| self.of(instance))
    }

    /// Every product that is nearest to one of `findings`, in order of id. A fault in a shape that
    /// twenty doors share gives all twenty.
    pub fn all_of<'f>(&self, findings: impl IntoIterator<Item = &'f Finding>) -> Vec<&Owner> {
        let mut unlimited = usize::MAX;
        self.all_within(findings, &mut unlimited).unwrap_or_default()
    }

    /// As [`Self::all_of`], but takes each edge that it follows from `edges_left`. `None` if there
    /// are too few.
    pub(crate) fn all_within<'f>(
        &self,
        findings: impl IntoIterator<Item = &'f Finding>,
        edges_left: &mut usize,
    ) -> Option<Vec<&Owner>> {
        let instances = findings.into_iter().flat_map(subjects);
        let mut pending: Vec<_> = instances.filter_map(|&id| self.graph.node(id)).collect();
        let distance = |node: Node| self.nearest[node.0].map(|nearest| nearest.distance);
        let (mut seen, mut products) = (HashSet::default(), BTreeSet::new());
        while let Some(node) = pending.pop() {
            let Some(nearest) = self.nearest[node.0].filter(|_| seen.insert(node)) else {
                continue;
            };
            *edges_left = edges_left.checked_sub(self.graph.edges(node).len())?;
            products.insert((nearest.id, nearest.product));
            let is_shortest = |&(to, cost): &(Node, Cost)| {
                distance(to).is_some_and(|rest| rest + cost == nearest.distance)
            };
            pending.extend(self.graph.edges(node).filter(is_shortest).map(|(to, _)| to));
        }
        Some(products.iter().filter_map(|&(_, node)| Some(self.graph.product(node)?.0)).collect())
    }
}
