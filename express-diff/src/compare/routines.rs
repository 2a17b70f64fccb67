//! Functions, procedures and constants.

use express_codegen::api::Subject as Generated;
use express_model::ir::FunctionKind;
use foldhash::HashSet;
use step_schema::FunctionId;

use super::{Context, differs};
use crate::draft::Draft;
use crate::side::{Side, Unit};
use crate::{Action, Subject};

fn subject(side: &Side<'_>, id: FunctionId) -> Subject {
    match side.schema.program.functions[id.index()].kind {
        FunctionKind::Procedure => Subject::Procedure,
        FunctionKind::Constant => Subject::Constant,
        _ => Subject::Function,
    }
}

pub(super) fn compare(cx: &Context<'_>, drafts: &mut Vec<Draft>) {
    let (pairing, old, new) = (cx.pairing, cx.pairing.old, cx.pairing.new);
    let generated = |was| {
        let within = (0..).map(FunctionId).zip(&old.outermost);
        within.filter(move |(_, it)| **it == Some(was)).map(|(id, _)| Generated::Function(id))
    };
    for &(was, is) in &pairing.routines {
        let (before, after) = (Unit::Routine(was), Unit::Routine(is));
        let (from, to) = (old.routine_name(was), new.routine_name(is));
        let draft = if !from.eq_ignore_ascii_case(to) {
            Draft::new(subject(new, is), Action::Renamed, to, format!("was {from}"))
                .also_named([from.to_owned()])
        } else if !pairing.same_code(before, after) {
            let affects_old_files = cx.reach.affects_old_files(after);
            let mut message = differs(pairing, before, after, "has another definition");
            if !affects_old_files {
                message += ", on which no old file depends";
            }
            let mut draft = Draft::new(subject(new, is), Action::Changed, to, message);
            draft.change.breaks.data = affects_old_files;
            draft.rewritten(pairing, before, after)
        } else {
            continue;
        };
        let draft = draft.at(old.unit_place(before), new.unit_place(after));
        drafts.push(draft.claiming(generated(was), []));
    }
    let (old_paired, new_paired): (HashSet<_>, HashSet<_>) =
        pairing.routines.iter().copied().unzip();
    for was in old.routines().into_iter().filter(|id| !old_paired.contains(id)) {
        let (subject, name) = (subject(old, was), old.routine_name(was));
        let draft = Draft::new(subject, Action::Removed, name, format!("was a {subject}"));
        drafts
            .push(draft.at(old.unit_place(Unit::Routine(was)), None).claiming(generated(was), []));
    }
    for is in new.routines().into_iter().filter(|id| !new_paired.contains(id)) {
        let (subject, name) = (subject(new, is), new.routine_name(is));
        let draft = Draft::new(subject, Action::Added, name, format!("a {subject}"));
        drafts.push(draft.at(None, new.unit_place(Unit::Routine(is))));
    }
}
