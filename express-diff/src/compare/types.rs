//! Defined types, enumerations and selects.

use express_codegen::api::Subject as Generated;
use expressc_support::text::counted;
use foldhash::HashSet;
use step_schema::{Domain, Hierarchy, ItemId, TypeId, TypeKind};

use super::domains::Fit;
use super::{Context, depends_on, differs};
use crate::draft::Draft;
use crate::impact::{Probe, Test};
use crate::pairing::Pairing;
use crate::side::{Side, Unit};
use crate::words::clause;
use crate::{Action, Subject};

pub(super) fn compare(cx: &Context<'_>, drafts: &mut Vec<Draft>) {
    let (old, new, types) = (cx.pairing.old, cx.pairing.new, &cx.pairing.types);
    for is in new.tables.type_ids().filter(|&id| !new.tables[id].is_entity()) {
        if types.to_old(is).is_none() {
            let draft = Draft::new(Subject::Type, Action::Added, new.name(is), describe(new, is));
            drafts.push(draft.at(None, new.type_place(is)));
        }
    }
    for was in old.tables.type_ids().filter(|&id| !old.tables[id].is_entity()) {
        let Some(is) = types.to_new(was) else {
            let message = format!("was {}", describe(old, was));
            let draft = Draft::new(Subject::Type, Action::Removed, old.name(was), message)
                .at(old.type_place(was), None)
                .claiming([Generated::Type(was)], []);
            let is_written = selects_naming(old, was).next().is_some();
            drafts.push(draft.breaking(is_written.then_some(Probe::Type(was, Test::Named))));
            continue;
        };
        let all = [renamed(cx.pairing, was, is), changed(cx.pairing, was, is), bounds(cx, was, is)];
        drafts.extend(
            all.into_iter().flatten().map(|it| it.at(old.type_place(was), new.type_place(is))),
        );
    }
}

fn describe(side: &Side<'_>, id: TypeId) -> String {
    match &side.tables[id].kind {
        TypeKind::Defined(underlying) => side.tables.describe(*underlying),
        TypeKind::Enumeration(items) => {
            format!("an enumeration of {}", counted(items.len(), "item"))
        }
        TypeKind::Select(members) => format!("a select of {}", counted(members.len(), "member")),
        TypeKind::Entity { .. } => "an entity".to_owned(),
    }
}

/// The selects that admit the type `id`. In those, a file writes the name of the type, as in
/// `LENGTH(2.)`, so renaming or removing it breaks data.
fn selects_naming(side: &Side<'_>, id: TypeId) -> impl Iterator<Item = TypeId> {
    let has_values = !Hierarchy::is_select_like(side.tables, id);
    let wider = side.hierarchy.type_of(id).iter();
    wider.filter(move |&it| has_values && matches!(side.tables[it].kind, TypeKind::Select(_)))
}

fn renamed(pairing: &Pairing<'_>, was: TypeId, is: TypeId) -> Option<Draft> {
    let (old, new) = (pairing.old, pairing.new);
    pairing.types.renamed.contains(&(was, is)).then(|| {
        let is_written = selects_naming(old, was).next().is_some();
        Draft::new(Subject::Type, Action::Renamed, new.name(is), format!("was {}", old.name(was)))
            .claiming([Generated::Type(was)], [])
            .breaking(is_written.then_some(Probe::Type(was, Test::Named)))
    })
}

fn changed(pairing: &Pairing<'_>, was: TypeId, is: TypeId) -> Option<Draft> {
    let (old, new) = (pairing.old, pairing.new);
    let body = |side: &Side<'_>, id: TypeId| match side.tables[id].kind {
        TypeKind::Defined(underlying) => side.tables[underlying],
        _ => Domain::Named(id),
    };
    let plain_fit = || pairing.plain_fit(Domain::Named(was), Domain::Named(is));
    let (clauses, fit) = match (&old.tables[was].kind, &new.tables[is].kind) {
        (TypeKind::Enumeration(before), TypeKind::Enumeration(after)) => {
            let (before, after) = (item_names(old, before), item_names(new, after));
            let mut clauses = difference(&before, &after);
            let (is_reordered, fit) = (pairing.is_reordered(was, is), plain_fit());
            let order_matters = fit == Fit::Unknown;
            clauses.extend(is_reordered.then(|| "orders its items differently".to_owned()));
            clauses.extend(order_matters.then(|| "the schema compares them by order".to_owned()));
            (clauses, fit)
        }
        (TypeKind::Select(before), TypeKind::Select(after)) => {
            // A renamed member is still a member, under its new name.
            let name_now = |id| match pairing.types.renamed.iter().find(|pair| pair.0 == id) {
                Some(&(_, is)) if after.contains(&is) => new.name(is),
                _ => old.name(id),
            };
            let mut clauses = difference(
                &member_names(before, name_now),
                &member_names(after, |id| new.name(id)),
            );
            let fit = if clauses.is_empty() { Fit::All } else { plain_fit() };
            let binds = "the rules of a select within it bind more values";
            clauses.extend((fit == Fit::Unknown).then(|| binds.to_owned()));
            (clauses, fit)
        }
        (TypeKind::Defined(before), TypeKind::Defined(after))
            if pairing.same_domain(*before, *after) =>
        {
            return None;
        }
        _ => {
            let mut clauses =
                vec![format!("is {}, and was {}", describe(new, is), describe(old, was))];
            let has_left = |select: &TypeId| {
                pairing.types.to_new(*select).is_some_and(|it| !new.hierarchy.is_a(is, it))
            };
            let left = selects_naming(old, was).filter(has_left).map(|id| old.name(id));
            let left = clause("is no longer admitted by", left);
            let is_defined =
                |side: &Side<'_>, id: TypeId| matches!(side.tables[id].kind, TypeKind::Defined(_));
            let fit = match left.is_none() && is_defined(old, was) && is_defined(new, is) {
                true => pairing.fit(body(old, was), body(new, is)),
                false => Fit::Unknown,
            };
            clauses.extend(left);
            (clauses, fit)
        }
    };
    if clauses.is_empty() {
        return None;
    }
    let test = match fit {
        Fit::All => None,
        Fit::Some => Some(Test::Misfit(body(new, is))),
        Fit::Unknown => Some(Test::Set),
    };
    let draft = Draft::new(Subject::Type, Action::Changed, new.name(is), clauses.join("; "));
    let draft = draft.breaking(test.map(|test| Probe::Type(was, test)));
    Some(draft.claiming(generated(old, was), generated(new, is)))
}

fn bounds(cx: &Context<'_>, was: TypeId, is: TypeId) -> Option<Draft> {
    let (old, new) = (cx.pairing.old, cx.pairing.new);
    let (before, after) = (Unit::TypeBounds(was), Unit::TypeBounds(is));
    old.code.get(&before).and(new.code.get(&after))?;
    let (rewritten, causes) = (!cx.pairing.same_code(before, after), cx.reach.causes(after));
    let message = match causes {
        _ if rewritten => differs(cx.pairing, before, after, "computes its bounds differently"),
        [] => return None,
        _ => depends_on(causes),
    };
    let mut draft = Draft::new(Subject::Type, Action::Changed, new.name(is), message).via(causes);
    if rewritten {
        draft = draft.rewritten(cx.pairing, before, after);
    }
    draft.change.is_indirect = !rewritten;
    Some(draft.breaking([Probe::Type(was, Test::Set)]))
}

/// The generated items that a change to the type `id` may affect: its own, and those of the defined
/// types and selects that are built on it.
fn generated(side: &Side<'_>, id: TypeId) -> Vec<Generated> {
    let (tables, leaves) = (side.tables, Hierarchy::leaves(side.tables, id));
    let mut all = Vec::new();
    if let TypeKind::Enumeration(items) = &tables[id].kind {
        all.extend(items.iter().map(|&item| Generated::Item(id, item)));
    }
    let wrappers = tables.type_ids().filter(|&it| {
        matches!(tables[it].kind, TypeKind::Defined(_)) && side.hierarchy.is_a(it, id)
    });
    all.extend(wrappers.map(Generated::Type));
    let is_select = |&it: &TypeId| matches!(tables[it].kind, TypeKind::Select(_));
    let members = if let TypeKind::Select(members) = &tables[id].kind { &**members } else { &[] };
    for select in side.hierarchy.type_of(id).iter().filter(is_select) {
        all.push(Generated::Type(select));
        all.extend(leaves.iter().chain(members).map(|&leaf| Generated::Member(select, leaf)));
    }
    all.push(Generated::Type(id));
    all
}

fn item_names<'a>(side: &Side<'a>, items: &[ItemId]) -> Vec<&'a str> {
    items.iter().map(|&item| &*side.tables[item]).collect()
}

fn member_names<'a>(members: &[TypeId], name: impl Fn(TypeId) -> &'a str) -> Vec<&'a str> {
    let mut names: Vec<_> = members.iter().copied().map(name).collect();
    names.sort_by_cached_key(|name| name.to_ascii_lowercase());
    names
}

/// The `names` that are not among `others`.
fn lacking<'a>(names: &[&'a str], others: &[&str]) -> Vec<&'a str> {
    let others: HashSet<_> = others.iter().map(|name| name.to_ascii_lowercase()).collect();
    names.iter().copied().filter(|name| !others.contains(&name.to_ascii_lowercase())).collect()
}

/// The clauses `loses a, b` and `gains c`. They list every name, as no other part of the report
/// does.
fn difference(before: &[&str], after: &[&str]) -> Vec<String> {
    let (lost, gained) = (lacking(before, after), lacking(after, before));
    let lists = [("loses", lost), ("gains", gained)].into_iter().filter(|(_, all)| !all.is_empty());
    lists.map(|(verb, all)| format!("{verb} {}", all.join(", "))).collect()
}
