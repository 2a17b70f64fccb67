//! Cycles and dependency order, without recursion.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::unionfind::UnionFind;

/// The strongly connected components of a directed graph whose nodes are `0..n`.
pub(crate) struct Components {
    /// Every node, after all that it leads to outside its own component.
    order: Vec<usize>,
    /// For each component, its end in `order` and whether it holds a cycle.
    ends: Vec<(usize, bool)>,
}

impl Components {
    /// Finds the components. `edges[node]` lists the successors of `node`.
    ///
    /// They come in the order in which a depth-first search from 0, 1, 2 and so on finishes them.
    pub fn of(edges: &[Vec<usize>]) -> Self {
        // petgraph's Tarjan search recurses, so a deep schema could overflow the stack. Its Kosaraju
        // search does not. That one first walks against the edges, so it is given them reversed.
        let mut reversed = DiGraph::<(), ()>::with_capacity(edges.len(), edges.len());
        edges.iter().for_each(|_| _ = reversed.add_node(()));
        for (from, to) in pairs(edges) {
            reversed.add_edge(NodeIndex::new(to), NodeIndex::new(from), ());
        }
        let mut found = Self { order: Vec::with_capacity(edges.len()), ends: Vec::new() };
        for mut members in kosaraju_scc(&reversed).into_iter().rev() {
            members.sort_unstable();
            let first = members[0].index();
            found.order.extend(members.iter().map(|member| member.index()));
            found
                .ends
                .push((found.order.len(), members.len() > 1 || edges[first].contains(&first)));
        }
        found
    }

    /// Every node, after those that it depends on.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// The sorted nodes of each component and whether they form a cycle, in dependency order.
    pub fn iter(&self) -> impl Iterator<Item = (&[usize], bool)> {
        self.ends.iter().scan(0, |start, &(end, cyclic)| {
            Some((&self.order[std::mem::replace(start, end)..end], cyclic))
        })
    }

    /// The components that hold a cycle.
    pub fn cycles(&self) -> impl Iterator<Item = &[usize]> {
        self.iter().filter_map(|(nodes, cyclic)| cyclic.then_some(nodes))
    }
}

/// For each node, one node that stands for all that are connected to it, in either direction.
pub(crate) fn representatives(edges: &[Vec<usize>]) -> Vec<usize> {
    let mut groups = UnionFind::new(edges.len());
    pairs(edges).for_each(|(from, to)| _ = groups.union(from, to));
    groups.into_labeling()
}

fn pairs(edges: &[Vec<usize>]) -> impl Iterator<Item = (usize, usize)> {
    edges.iter().enumerate().flat_map(|(from, all)| all.iter().map(move |&to| (from, to)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dependencies_come_first_and_cycles_are_found() {
        let components = Components::of(&[vec![1], vec![2], vec![1, 3], vec![], vec![4]]);
        assert_eq!(components.order(), [3, 1, 2, 0, 4]);
        assert_eq!(components.cycles().collect::<Vec<_>>(), [&[1, 2][..], &[4]]);
    }

    #[test]
    fn independent_nodes_keep_the_order_in_which_they_are_listed() {
        let components = Components::of(&[vec![3, 1, 2], vec![], vec![], vec![2], vec![]]);
        assert_eq!(components.order(), [2, 3, 1, 0, 4]);
    }

    #[test]
    fn a_long_cycle_needs_no_stack() {
        let ring: Vec<_> = (1..=100_000).map(|next| vec![next % 100_000]).collect();
        assert_eq!(Components::of(&ring).cycles().map(<[_]>::len).collect::<Vec<_>>(), [100_000]);
    }

    #[test]
    fn nodes_with_a_common_neighbour_have_one_representative() {
        let of = representatives(&[vec![], vec![0, 2], vec![], vec![]]);
        assert!(of[0] == of[1] && of[1] == of[2] && of[3] == 3);
    }
}
