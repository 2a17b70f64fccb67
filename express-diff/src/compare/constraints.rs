//! `SUPERTYPE OF` clauses and `SUBTYPE_CONSTRAINT`s.

use std::collections::BTreeSet;

use step_schema::{Combination, CombinationId, SubtypeConstraint, TypeId, TypeSet};

use super::Context;
use super::combinations::{add_excluded, by_supertype, entities, has_repeats, operands};
use crate::draft::Draft;
use crate::impact::Probe;
use crate::side::Side;
use crate::{Action, Subject};

/// The constraints on the subtypes of one entity, in one schema.
struct SubtypeLimits<'a> {
    side: &'a Side<'a>,
    all: &'a [&'a SubtypeConstraint],
    /// The entities that both schemas have, and their supertypes. Others are ignored, so that
    /// adding a subtype and listing it in a `ONEOF` is not also a change to its supertype.
    shared: &'a TypeSet,
}

pub(super) fn compare(cx: &Context<'_>, drafts: &mut Vec<Draft>) {
    let (pairing, old, new) = (cx.pairing, cx.pairing.old, cx.pairing.new);
    let (old_all, new_all) = (by_supertype(old.tables), by_supertype(new.tables));
    let surviving = pairing.types.pairs().flat_map(|(was, _)| old.ancestry(was)).copied().collect();
    for (was, is) in pairing.types.pairs() {
        let all = old_all.get(&was).map_or(&[][..], Vec::as_slice);
        let before = SubtypeLimits { side: old, all, shared: &surviving };
        let all = new_all.get(&is).map_or(&[][..], Vec::as_slice);
        let after = SubtypeLimits { side: new, all, shared: &pairing.populated };
        let (old_lines, new_lines) = (before.lines(), after.lines());
        if old_lines.iter().map(|it| key(it)).eq(new_lines.iter().map(|it| key(it))) {
            continue;
        }
        let narrowing = narrowing(cx, was, &before, &after);
        let message = narrowing.as_deref().unwrap_or("has other limits on its subtypes");
        let text = |lines: Vec<String>| (!lines.is_empty()).then(|| lines.join("\n"));
        let draft = Draft::new(Subject::Entity, Action::Changed, new.name(is), message)
            .at(old.type_place(was), new.type_place(is))
            .texts(text(old_lines), text(new_lines));
        drafts.push(draft.breaking(narrowing.map(|_| Probe::Combination(is))));
    }
}

fn key(text: &str) -> String {
    text.to_ascii_lowercase()
}

fn sorted(mut texts: Vec<String>) -> Vec<String> {
    texts.sort_by_cached_key(|text| key(text));
    texts.dedup();
    texts
}

impl SubtypeLimits<'_> {
    /// The constraints as sorted lines of normalised text, to compare and to show. A top-level
    /// `ANDOR` is split into its operands. An operand that is a single subtype forbids nothing, and
    /// is left out.
    fn lines(&self) -> Vec<String> {
        let totals = self.totals().map(|all| {
            let names = sorted(all.iter().map(|&id| self.side.name(id).to_owned()).collect());
            format!("TOTAL_OVER ({})", names.join(", "))
        });
        let parts = self.roots().flat_map(|root| self.terms(root, "ANDOR", false));
        sorted(parts.filter(|text| text.contains(' ')).chain(totals).collect())
    }

    fn roots(&self) -> impl Iterator<Item = CombinationId> {
        self.all.iter().filter_map(|constraint| match constraint {
            SubtypeConstraint::Expression(_, root) => Some(*root),
            SubtypeConstraint::TotalOver(..) => None,
        })
    }

    fn totals(&self) -> impl Iterator<Item = &[TypeId]> {
        self.all.iter().filter_map(|constraint| match constraint {
            SubtypeConstraint::TotalOver(_, all) => Some(&**all),
            SubtypeConstraint::Expression(..) => None,
        })
    }

    fn nodes(&self) -> Vec<CombinationId> {
        let (mut all, mut next): (Vec<_>, _) = (self.roots().collect(), 0);
        while let Some(&node) = all.get(next) {
            all.extend(operands(self.side.tables, node));
            next += 1;
        }
        all
    }

    /// `node` as normalised text, for use as operands of `outer`. If `node` has that same operator,
    /// it is flattened into several. Within an `AND`, unshared entities are kept, since it requires
    /// them.
    fn terms(&self, node: CombinationId, outer: &str, keeps_unshared: bool) -> Vec<String> {
        let operator = match self.side.tables[node] {
            Combination::Entity(id) if keeps_unshared || self.shared.contains(id) => {
                return vec![self.side.name(id).to_owned()];
            }
            Combination::Entity(_) => return Vec::new(),
            Combination::OneOf(_) => "ONEOF",
            Combination::And(_) => "AND",
            Combination::AndOr(_) => "ANDOR",
        };
        let (all, keeps_unshared) =
            (operands(self.side.tables, node), keeps_unshared || operator == "AND");
        let terms =
            sorted(all.iter().flat_map(|&it| self.terms(it, operator, keeps_unshared)).collect());
        match operator {
            _ if operator == outer || terms.len() < 2 => terms,
            "ONEOF" => vec![format!("ONEOF ({})", terms.join(", "))],
            _ => vec![format!("({})", terms.join(&format!(" {operator} ")))],
        }
    }

    /// The normalised text of each `AND`, and of each `ONEOF` that repeats an entity. What these
    /// allow cannot be checked pair by pair, so any new one is taken to forbid something.
    fn non_pairwise_parts(&self) -> BTreeSet<String> {
        let tables = self.side.tables;
        let nodes = self.nodes().into_iter().filter(|&node| match tables[node] {
            Combination::And(_) => {
                entities(tables, node).iter().any(|&it| self.shared.contains(it))
            }
            Combination::OneOf(_) => has_repeats(tables, node),
            _ => false,
        });
        nodes.flat_map(|node| self.terms(node, "", false)).map(|text| key(&text)).collect()
    }
}

/// Returns a message if the new constraints may forbid an instance that the old ones allowed.
fn narrowing(
    cx: &Context<'_>,
    was: TypeId,
    before: &SubtypeLimits<'_>,
    after: &SubtypeLimits<'_>,
) -> Option<String> {
    let (pairing, old, new) = (cx.pairing, cx.pairing.old, cx.pairing.new);
    let old_counterparts = |is| {
        pairing.types.to_old(is).map_or_else(|| pairing.old_entities_within(is), |id| vec![id])
    };
    for root in after.roots() {
        for first in entities(new.tables, root) {
            let mut excluded = TypeSet::default();
            add_excluded(new.tables, root, first, &mut excluded);
            for a in old_counterparts(first) {
                // The constraint matters only to two entities that were both subtypes of this one.
                let mut others = excluded.iter().flat_map(old_counterparts);
                let was_allowed = |&b: &TypeId| {
                    [a, b].iter().all(|&it| old.hierarchy.is_a(it, was))
                        && !cx.combinations.exclude(a, b)
                };
                if let Some(b) = others.find(was_allowed) {
                    return Some(format!(
                        "no longer lets {} combine with {}",
                        old.name(a),
                        old.name(b)
                    ));
                }
            }
        }
    }
    let is_total = |all: &[TypeId]| {
        let is_covered = |&id: &TypeId| {
            let is = pairing.types.to_new(id);
            is.is_none_or(|is| all.iter().any(|&it| new.hierarchy.is_a(is, it)))
        };
        let implied = (!old.is_concrete(was)).then(|| old.hierarchy.subtypes(was));
        before.totals().chain(implied).any(|old_all| old_all.iter().all(is_covered))
    };
    if !after.totals().all(is_total) {
        return Some("needs its instances to be of certain subtypes".to_owned());
    }
    let is_known = after.non_pairwise_parts().is_subset(&before.non_pairwise_parts());
    (!is_known).then(|| "may no longer allow some combinations of its subtypes".to_owned())
}
