//! Divides the schemas of a check into groups, each of which is compiled as one model.
//!
//! Schemas that interface each other share a group, so that each is checked once. Unrelated ones
//! do not, since a name in one must mean nothing in the other.

use super::FileRole;
use super::files::{Loaded, Position};
use crate::graph;
use crate::name::{Map, Set};
use crate::scope::Role;

/// Schemas that are compiled together.
pub(crate) struct Group {
    pub members: Vec<(Position, Role)>,
    /// The warnings of the members with this role are the user's.
    pub reported: Role,
}

impl Loaded {
    pub fn groups(&self) -> Vec<Group> {
        let (schemas, rules): (Vec<_>, Vec<_>) =
            self.members.iter().copied().partition(|&(_, role)| role != Role::Rules);
        let index: Map<_, _> = schemas.iter().map(|member| member.0).zip(0..).collect();
        let interfaced = |&(position, _): &(Position, Role)| {
            self.interfaced_by(position).filter_map(|it| index.get(&it).copied()).collect()
        };
        let edges: Vec<Vec<usize>> = schemas.iter().map(interfaced).collect();

        // The schemas of one file belong together, as their strings may name each other.
        let mut links = edges.clone();
        let mut first_in_file = Map::default();
        for (at, (position, role)) in schemas.iter().enumerate() {
            if *role == Role::Root {
                links[at].push(*first_in_file.entry(position.file).or_insert(at));
            }
        }
        let mut connected: Vec<Vec<usize>> = vec![Vec::new(); schemas.len()];
        for (at, representative) in graph::representatives(&links).into_iter().enumerate() {
            connected[representative].push(at);
        }
        connected.retain(|members| !members.is_empty());
        connected.sort_unstable();

        let mut groups = Vec::new();
        for members in connected {
            let members: Vec<_> = members.into_iter().map(|at| schemas[at]).collect();
            if self.has_rival_editions(&members) {
                let each = self.by_file(&members, &schemas, &edges);
                groups.extend(
                    each.into_iter().map(|members| Group { members, reported: Role::Root }),
                );
            } else {
                groups.push(Group { members, reported: Role::Root });
            }
        }
        // Rules are written for one main schema, so they are checked against each file by itself.
        if !rules.is_empty() {
            for mut members in self.by_file(&schemas, &schemas, &edges) {
                members.extend(&rules);
                groups.push(Group { members, reported: Role::Rules });
            }
        }
        groups
    }

    pub fn as_one_group(&self) -> Group {
        Group { members: self.members.clone(), reported: Role::Root }
    }

    /// Whether two files declare a schema of the same name, so that the name is not enough to find it.
    fn has_rival_editions(&self, members: &[(Position, Role)]) -> bool {
        let mut files = Map::default();
        members.iter().any(|&(position, _)| {
            *files.entry(self.schema(position).name.key()).or_insert(position.file) != position.file
        })
    }

    /// For each given file among `members`, its schemas as roots and all that they interface.
    /// `edges` holds what each of `schemas` interfaces.
    fn by_file(
        &self,
        members: &[(Position, Role)],
        schemas: &[(Position, Role)],
        edges: &[Vec<usize>],
    ) -> Vec<Vec<(Position, Role)>> {
        let mut files: Vec<_> = members.iter().map(|member| member.0.file).collect();
        files.retain(|&file| self.files[file].role == FileRole::Main);
        files.dedup();
        let alone = |file| {
            let mut found: Vec<_> =
                (0..schemas.len()).filter(|&at| schemas[at].0.file == file).collect();
            let (own, mut seen, mut next) =
                (found.len(), found.iter().copied().collect::<Set<_>>(), 0);
            while let Some(&at) = found.get(next) {
                next += 1;
                found.extend(edges[at].iter().filter(|&&foreign| seen.insert(foreign)));
            }
            let role = |rank| if rank < own { Role::Root } else { Role::Library };
            found.into_iter().enumerate().map(|(rank, at)| (schemas[at].0, role(rank))).collect()
        };
        files.into_iter().map(alone).collect()
    }
}
