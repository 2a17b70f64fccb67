//! Random edits, held to a plain map of what the model should be.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::select;
use step_runtime::{AccessError, Code, Entity, Fields, FieldsMut, Id, Key, Model, Parameter};

use crate::support::{HEAD, file, graph, seeded, written};

const ATTRIBUTES: [&str; 3] = ["label", "weight", "links"];

#[derive(Debug, Clone)]
enum Edit {
    Insert([Parameter; 3]),
    Set(Id, usize, Parameter),
    Remove(Vec<Id>),
    Duplicate(Id),
    Delete(Id),
}

/// Any instance of `node`.
struct Node;

impl Entity for Node {
    const KEY: Key = Key::Named("node");

    fn read(_: &Fields) -> Result<Self, AccessError> {
        Ok(Self)
    }

    fn write(&self, _: &mut FieldsMut) {}
}

struct Plain {
    nodes: BTreeMap<Id, [Parameter; 3]>,
    last: u64,
}

fn targets(links: &Parameter) -> Vec<Id> {
    let Parameter::List(links) = links else { return Vec::new() };
    let target = |link: &_| if let &Parameter::Reference(id) = link { Some(id) } else { None };
    links.iter().filter_map(target).collect()
}

impl Plain {
    fn admits(&self, attribute: usize, value: &Parameter) -> bool {
        match (attribute, value) {
            (0, Parameter::String(_)) | (1, Parameter::Unset) => true,
            (1, Parameter::Real(real)) => real.is_finite(),
            (2, Parameter::List(_)) => targets(value).iter().all(|id| self.nodes.contains_key(id)),
            _ => false,
        }
    }

    fn users(&self, id: Id) -> Vec<Id> {
        let users = self.nodes.iter().filter(|(_, [.., links])| targets(links).contains(&id));
        users.map(|(&user, _)| user).collect()
    }

    fn allows(&self, edit: &Edit) -> bool {
        match edit {
            Edit::Insert(values) => (0..3).all(|at| self.admits(at, &values[at])),
            Edit::Set(id, at, value) => self.nodes.contains_key(id) && self.admits(*at, value),
            Edit::Duplicate(id) | Edit::Delete(id) => self.nodes.contains_key(id),
            Edit::Remove(ids) => ids.iter().all(|&id| {
                self.nodes.contains_key(&id) && self.users(id).iter().all(|it| ids.contains(it))
            }),
        }
    }

    fn apply(&mut self, edit: Edit) {
        match edit {
            Edit::Insert(values) => {
                self.last += 1;
                self.nodes.insert(Id(self.last), values);
            }
            Edit::Set(id, at, value) => self.nodes.get_mut(&id).unwrap()[at] = value,
            Edit::Remove(ids) => self.nodes.retain(|id, _| !ids.contains(id)),
            Edit::Duplicate(id) => self.apply(Edit::Insert(self.nodes[&id].clone())),
            Edit::Delete(id) => {
                let reached = self.reachable(vec![id]);
                self.nodes.remove(&id);
                for [.., links] in self.nodes.values_mut() {
                    let others = targets(links).into_iter().filter(|&target| target != id);
                    *links = Parameter::List(others.map(Parameter::Reference).collect());
                }
                let outside = self.nodes.keys().copied().filter(|id| !reached.contains(id));
                let alive = self.reachable(outside.collect());
                self.nodes.retain(|id, _| alive.contains(id));
            }
        }
    }

    fn reachable(&self, mut pending: Vec<Id>) -> Vec<Id> {
        let mut found = Vec::new();
        while let Some(id) = pending.pop() {
            if !found.contains(&id) {
                found.push(id);
                pending.extend(targets(&self.nodes[&id][2]));
            }
        }
        found
    }

    fn text(&self) -> String {
        let line = |(id, [a, b, c]): (&Id, &[Parameter; 3])| format!("{id}=NODE({a},{b},{c});\n");
        let data: String = self.nodes.iter().map(line).collect();
        format!("{HEAD}DATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n")
    }
}

fn ids() -> impl Strategy<Value = Id> {
    (1..8u64).prop_map(Id)
}

fn value(attribute: usize) -> BoxedStrategy<Parameter> {
    let fitting = match attribute {
        0 => ".{0,4}".prop_map(Parameter::String).boxed(),
        1 => (-9.0..9.0).prop_map(Parameter::Real).boxed(),
        _ => prop::collection::vec(ids().prop_map(Parameter::Reference), 0..4)
            .prop_map(Parameter::List)
            .boxed(),
    };
    let odd = vec![Parameter::Unset, Parameter::Derived, Parameter::Real(f64::NAN)];
    prop_oneof![9 => fitting, 1 => select(odd)].boxed()
}

fn edits() -> impl Strategy<Value = Edit> {
    prop_oneof![
        [value(0), value(1), value(2)].prop_map(Edit::Insert),
        (ids(), 0..3usize)
            .prop_flat_map(|(id, at)| value(at).prop_map(move |it| Edit::Set(id, at, it))),
        prop::collection::vec(ids(), 1..3).prop_map(Edit::Remove),
        prop_oneof![2 => ids().prop_map(Edit::Duplicate), 1 => ids().prop_map(Edit::Delete)],
    ]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_model_stays_right_through_any_edits(edits in prop::collection::vec(edits(), 1..40)) {
        let mut model = Model::parse(&graph(), file("#1=NODE('',$,());#2=NODE('',$,(#1));"))?;
        let node = |links| [Parameter::String(String::new()), Parameter::Unset, Parameter::List(links)];
        let nodes = [(Id(1), node(vec![])), (Id(2), node(vec![Parameter::Reference(Id(1))]))];
        let mut plain = Plain { nodes: nodes.into(), last: 2 };

        for edit in edits {
            let outcome = match edit.clone() {
                Edit::Insert(values) => model.insert_record("node", &values).map(drop),
                Edit::Set(id, at, value) => model.set(id, ATTRIBUTES[at], value),
                Edit::Remove(ids) => model.remove_all(ids),
                Edit::Duplicate(id) => model.duplicate_record(id).map(drop),
                Edit::Delete(id) => model.delete([id]).map(drop),
            };
            prop_assert_eq!(outcome.is_ok(), plain.allows(&edit), "{:?}: {:?}", edit, outcome);
            if outcome.is_ok() {
                plain.apply(edit);
            }

            prop_assert_eq!(written(&model), plain.text());
            prop_assert_eq!(model.len(), plain.nodes.len());
            let population: Vec<_> = model.refs::<Node>().map(Id::from).collect();
            prop_assert_eq!(population, plain.nodes.keys().copied().collect::<Vec<_>>());
            for id in (1..=plain.last + 1).map(Id) {
                let users = model.record(id).map(|it| it.users().map(|user| user.id()).collect());
                prop_assert_eq!(users, plain.nodes.get(&id).map(|_| plain.users(id)));
            }
            let found: Vec<_> = model.validate().findings.iter().map(|it| (it.code, it.instance)).collect();
            let crowded = plain.nodes.iter().filter(|(_, [.., links])| targets(links).len() > 2);
            prop_assert_eq!(found, crowded.map(|(&id, _)| (Code::Bounds, Some(id))).collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_malformed_instance_is_mended_one_value_at_a_time() {
    let mut model = Model::parse(&graph(), file("#1=NODE($,'heavy',(#7));")).unwrap();
    let values = [Parameter::String("a".into()), Parameter::Unset, Parameter::List(vec![])];
    for (mended, (name, value)) in ATTRIBUTES.into_iter().zip(values).enumerate() {
        assert_eq!(model.validate().errors().count(), 3 - mended);
        model.set(Id(1), name, value).unwrap();
    }
    assert!(model.validate().is_valid());
}

#[test]
fn names_run_out_without_wrapping() {
    let mut model = Model::parse(&graph(), file("#18446744073709551615=V();")).unwrap();
    assert_eq!(model.insert_record("V", &[]), Err(step_runtime::EditError::Full));
}
