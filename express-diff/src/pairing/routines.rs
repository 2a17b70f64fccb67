//! Follows functions, procedures and constants through renames.

use step_schema::FunctionId;

use super::{Matching, Pairing, structure_hash};
use crate::groups::grouped;
use crate::side::{Side, Unit};

fn name(side: &Side<'_>, id: FunctionId) -> String {
    side.routine_name(id).to_ascii_lowercase()
}

fn shape(side: &Side<'_>, id: FunctionId) -> u64 {
    structure_hash(side, Unit::Routine(id))
}

impl Pairing<'_> {
    pub(super) fn pair_routines(&mut self) {
        let (old, new) = (self.old, self.new);
        let key = |side: &Side<'_>, id: FunctionId| {
            let kind = side.schema.program.functions[id.index()].kind;
            (name(side, id), std::mem::discriminant(&kind))
        };
        let mut rest = Matching::new(old.routines(), new.routines());
        let same = |was, is| self.same_routine(was, is);
        let mut pairs = rest.take(|id| key(old, id), |id| key(new, id), same);
        pairs.extend(rest.take(|id| key(old, id), |id| key(new, id), |_, _| true));
        self.find_renames(&rest);
        let same = |was, is| self.same_routine(was, is);
        pairs.extend(rest.take(|id| shape(old, id), |id| shape(new, id), same));
        self.routines = pairs;
    }

    /// Sets `renamed_routines`. Renamed routines may call each other, even in a cycle, so no pair
    /// can be checked alone. This assumes that every pair with the same structure is a rename, then
    /// drops the pairs that still differ, until none does.
    fn find_renames(&mut self, rest: &Matching<FunctionId>) {
        let (old, new) = (self.old, self.new);
        let shapes = grouped(rest.new.iter().map(|&is| (shape(new, is), is)));
        let alike = |&was: &FunctionId| {
            shapes.get(&shape(old, was)).into_iter().flatten().map(move |&is| (was, is))
        };
        let mut pairs: Vec<_> = rest.old.iter().flat_map(alike).collect();
        loop {
            self.renamed_routines =
                pairs.iter().map(|&(was, is)| (name(old, was), name(new, is))).collect();
            let assumed = pairs.len();
            pairs.retain(|&(was, is)| self.same_routine(was, is));
            if pairs.len() == assumed {
                break;
            }
        }
    }

    fn same_routine(&self, was: FunctionId, is: FunctionId) -> bool {
        self.same_code(Unit::Routine(was), Unit::Routine(is))
    }
}
