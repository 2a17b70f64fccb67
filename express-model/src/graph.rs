//! Cycles and dependency order, without recursion.

/// The strongly connected components of a directed graph whose nodes are `0..n`.
pub(crate) struct Components {
    /// Every node, after all that it leads to outside its own component.
    order: Vec<usize>,
    /// For each component, its end in `order` and whether it holds a cycle.
    ends: Vec<(usize, bool)>,
}

impl Components {
    /// Tarjan's algorithm, over the successors of each node.
    pub fn of(edges: &[Vec<usize>]) -> Self {
        const UNSEEN: usize = 0;
        const DONE: usize = usize::MAX;
        let mut found = Self { order: Vec::with_capacity(edges.len()), ends: Vec::new() };
        // One more than the lowest position in `open` that each node leads to.
        let mut low = vec![UNSEEN; edges.len()];
        let (mut open, mut path) = (Vec::new(), Vec::new());
        for start in 0..edges.len() {
            let mut entering = (low[start] == UNSEEN).then_some(start);
            loop {
                if let Some(node) = entering.take() {
                    path.push((node, open.len(), 0));
                    open.push(node);
                    low[node] = open.len();
                }
                let Some((node, position, edge)) = path.last_mut() else { break };
                match edges[*node].get(*edge) {
                    Some(&next) if low[next] == UNSEEN => entering = Some(next),
                    Some(&next) => {
                        low[*node] = low[*node].min(low[next]);
                        *edge += 1;
                    }
                    None => {
                        if low[*node] == *position + 1 {
                            let cyclic = open.len() > *position + 1 || edges[*node].contains(node);
                            open[*position..].sort_unstable();
                            for member in open.drain(*position..) {
                                low[member] = DONE;
                                found.order.push(member);
                            }
                            found.ends.push((found.order.len(), cyclic));
                        }
                        path.pop();
                    }
                }
            }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dependencies_come_first_and_cycles_are_found() {
        let components = Components::of(&[vec![1], vec![2], vec![1, 3], vec![], vec![4]]);
        assert_eq!(components.order(), [3, 1, 2, 0, 4]);
        assert_eq!(components.cycles().collect::<Vec<_>>(), [&[1, 2][..], &[4]]);
    }
}
