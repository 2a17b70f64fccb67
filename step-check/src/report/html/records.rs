//! The instances that the page can show: those that findings name, and the nearest that they use.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};
use serde::Serialize;
use step_runtime::{Id, Model, Record};

use crate::values::{Slot, readable};

/// How many instances a page holds besides those that findings name. All that they use, directly
/// or not, could be the whole file.
const MORE_PER_FILE: usize = 2_000;
const MORE_PER_NAMED: usize = 4;
const MOST_MORE: usize = 50_000;

const VALUE_BYTES: usize = 400;
/// At least as many references as fit in [`VALUE_BYTES`].
const REFERENCES_FOLLOWED: usize = 100;
const USERS_LISTED: usize = 8;

#[derive(Serialize, Default)]
pub struct Records<'m> {
    layouts: Vec<Layout<'m>>,
    rows: Vec<Row>,
}

/// What the instances of one type share.
#[derive(Serialize, Clone, PartialEq, Eq, Hash)]
struct Layout<'m> {
    entity: &'m str,
    attributes: Vec<Option<&'m str>>,
}

/// An instance, as a list to keep the page small: its id, the position of its layout, its line,
/// its values, how many users it has, and the first of those.
#[derive(Serialize)]
struct Row(String, usize, Option<u32>, Vec<Option<String>>, usize, Vec<String>);

impl<'m> Records<'m> {
    pub fn around(model: &'m Model, named: impl Iterator<Item = Id>) -> Self {
        let mut seen = HashSet::default();
        let named = named.filter_map(|id| model.record(id));
        let mut queue: VecDeque<Record> = named.filter(|it| seen.insert(it.id())).collect();
        let named_count = queue.len();
        let most = named_count + MOST_MORE.min(MORE_PER_FILE + MORE_PER_NAMED * named_count);
        let (mut records, mut positions) = (Self::default(), HashMap::default());
        while let Some(record) = queue.pop_front() {
            let slots = Slot::all_of(record, model.schema());
            let layout = Layout {
                entity: record.type_name(),
                attributes: slots.iter().map(|slot| slot.name(model.schema())).collect(),
            };
            let layout = *positions.entry(layout).or_insert_with_key(|layout| {
                records.layouts.push(layout.clone());
                records.layouts.len() - 1
            });
            let users = record.users();
            let user_count = users.len();
            let users: Vec<_> = users.take(USERS_LISTED).map(Record::id).collect();

            let values = slots.iter().filter_map(|slot| slot.value);
            let used = values.flat_map(|it| it.references().into_iter().take(REFERENCES_FOLLOWED));
            // Many rules are about what refers to an instance, so the named ones bring their users.
            let is_named = records.rows.len() < named_count;
            let near = used.chain(users.iter().copied().filter(|_| is_named));
            for near in near.filter_map(|id| model.record(id)) {
                if seen.len() < most && seen.insert(near.id()) {
                    queue.push_back(near);
                }
            }
            records.rows.push(Row(
                record.id().to_string(),
                layout,
                record.position().map(|position| position.line),
                slots.iter().map(|it| Some(readable(it.value?, VALUE_BYTES))).collect(),
                user_count,
                users.iter().map(Id::to_string).collect(),
            ));
        }
        records
    }
}
