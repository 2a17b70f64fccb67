//! The tree below the subject of a diagram, and its folding.

use step_schema::{Combination, CombinationId, SubtypeConstraint, TypeId};

use super::{Chooser, Node, ROWS_BELOW, Tree};

/// The subtypes in a deeper fork are drawn as if no expression mentioned them.
const DEEPEST_FORK: usize = 20;

impl Tree {
    fn leaves(&self) -> usize {
        match self {
            Self::Leaf(_) => 1,
            Self::Branch(_, trees) => trees.iter().map(Self::leaves).sum(),
        }
    }
}

impl Chooser<'_, '_> {
    /// The subtypes as the supertype expressions group them, and then those that none mentions.
    pub(super) fn subtypes(&self) -> Vec<Tree> {
        let (mut trees, mut mentioned) = (Vec::new(), Vec::new());
        for constraint in self.index.tables.subtype_constraints.iter() {
            if let &SubtypeConstraint::Expression(owner, root) = constraint
                && owner == self.subject
            {
                match self.combination(root, 0, &mut mentioned) {
                    Some(Tree::Branch("", free)) => trees.extend(free),
                    tree => trees.extend(tree),
                }
            }
        }
        let mut free = self.index.hierarchy.subtypes(self.subject).to_vec();
        free.retain(|it| !mentioned.contains(it));
        trees.extend(free.into_iter().map(|it| Tree::Leaf(self.node(it))));
        trees
    }

    fn combination(
        &self,
        id: CombinationId,
        depth: usize,
        mentioned: &mut Vec<TypeId>,
    ) -> Option<Tree> {
        let (label, parts) = match &self.index.tables[id] {
            &Combination::Entity(entity) => {
                mentioned.push(entity);
                return Some(Tree::Leaf(self.node(entity)));
            }
            _ if depth == DEEPEST_FORK => return None,
            Combination::OneOf(parts) => ("1", parts),
            Combination::And(parts) => ("&", parts),
            Combination::AndOr(parts) => ("", parts),
        };
        let mut trees: Vec<_> =
            parts.iter().filter_map(|&it| self.combination(it, depth + 1, mentioned)).collect();
        if trees.len() > 1 { Some(Tree::Branch(label, trees)) } else { trees.pop() }
    }

    /// `trees`, with each list as long as it can be while all have room.
    pub(super) fn folded(&mut self, trees: Vec<Tree>, noun: &str, address: &str) -> Vec<Tree> {
        let rows = |trees: &[Tree]| trees.iter().map(Tree::leaves).sum::<usize>();
        if self.shown(rows(&trees), ROWS_BELOW) == rows(&trees) {
            return trees;
        }
        let with_limit =
            |most| cut(&trees, most, &|count| Node::fold(count, noun, Some(address.to_owned())));
        let mut fitting =
            (3..=ROWS_BELOW).rev().map(with_limit).filter(|it| rows(it) <= ROWS_BELOW);
        fitting.next().unwrap_or_else(|| with_limit(2))
    }
}

/// `trees`, with no list longer than `most`.
fn cut(trees: &[Tree], most: usize, fold: &dyn Fn(usize) -> Node) -> Vec<Tree> {
    let (shown, left_out) = trees.split_at(if trees.len() > most { most - 1 } else { trees.len() });
    let shown = shown.iter().map(|tree| match tree {
        Tree::Branch(label, inner) => Tree::Branch(label, cut(inner, most, fold)),
        leaf => leaf.clone(),
    });
    let count = left_out.iter().map(Tree::leaves).sum();
    shown.chain((count > 0).then(|| Tree::Leaf(fold(count)))).collect()
}
