//! Random schemas and files.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use step_runtime::Input;

use super::{input, loader, migration, records};
use crate::{Loss, Migration};

const TYPES: &str = "TYPE span = REAL; END_TYPE; TYPE tag = STRING; END_TYPE;
    TYPE hue = ENUMERATION OF (red, blue); END_TYPE; TYPE any = SELECT (span, tag, hue, top); END_TYPE;";

/// An attribute of the entity `top`, `left` or `right`, and how the second edition changes it.
#[derive(Debug, Clone)]
struct Attribute {
    owner: usize,
    /// Its type in each edition.
    domains: [&'static str; 2],
    /// One for each instance, as Part 21 writes it.
    values: Vec<String>,
    moves_to_top: bool,
    /// Decides its place in the second edition.
    rank: u8,
}

/// The entities of each instance, as positions in `ENTITIES`.
const INSTANCES: [&[usize]; 4] = [&[0], &[0, 1], &[0, 2], &[0, 1, 2]];
const ENTITIES: [&str; 3] = ["TOP", "LEFT", "RIGHT"];

fn kinds() -> impl Strategy<Value = (&'static str, &'static [&'static str], BoxedStrategy<String>)>
{
    let real = || {
        any::<f64>()
            .prop_filter("finite", |it| it.is_finite())
            .prop_map(|it| step_runtime::Parameter::Real(it).to_string())
    };
    let text = || any::<String>().prop_map(|it| step_runtime::Parameter::String(it).to_string());
    let reference = || (1..=4_u8).prop_map(|id| format!("#{id}"));
    let list = prop::collection::vec(real(), 0..3).prop_map(|all| format!("({})", all.join(",")));
    let selected = prop_oneof![
        real().prop_map(|it| format!("SPAN({it})")),
        text().prop_map(|it| format!("TAG({it})")),
        reference()
    ];
    prop::sample::select(vec![
        (
            "INTEGER",
            &["INTEGER", "REAL", "LIST OF REAL"][..],
            any::<i32>().prop_map(|it| it.to_string()).boxed(),
        ),
        ("span", &["span", "REAL", "any", "SET OF any"], real().boxed()),
        ("tag", &["tag", "any", "LIST OF LIST OF tag"], text().boxed()),
        ("hue", &["hue", "any", "STRING"], "\\.(RED|BLUE)\\.".boxed()),
        ("BOOLEAN", &["BOOLEAN", "LOGICAL"], "\\.[TF]\\.".boxed()),
        ("top", &["top", "any", "SET OF top"], reference().boxed()),
        ("LIST OF span", &["LIST OF span", "LIST OF any"], list.boxed()),
        ("any", &["any", "LIST OF any"], selected.boxed()),
    ])
}

fn attributes() -> impl Strategy<Value = Vec<Attribute>> {
    let attribute = kinds().prop_flat_map(|(was, wider, value)| {
        let values = prop::collection::vec(
            prop_oneof![4 => value, 1 => Just("$".to_owned())],
            INSTANCES.len(),
        );
        (0..ENTITIES.len(), prop::sample::select(wider), values, any::<bool>(), any::<u8>())
            .prop_map(move |(owner, is, values, moves_to_top, rank)| Attribute {
                owner,
                domains: [was, is],
                values,
                moves_to_top,
                rank,
            })
    });
    prop::collection::vec(attribute, 0..8)
}

/// The second edition also has a further attribute in each entity.
fn schema(attributes: &[Attribute], edition: usize) -> String {
    let mut all: Vec<_> = attributes.iter().enumerate().collect();
    all.sort_by_key(|(_, it)| usize::from(it.rank) * edition);
    let entities = ENTITIES.iter().enumerate().map(|(entity, name)| {
        let own = all
            .iter()
            .filter(|(_, it)| entity == if edition == 1 && it.moves_to_top { 0 } else { it.owner });
        let own: String =
            own.map(|(at, it)| format!("a{at} : OPTIONAL {};", it.domains[edition])).collect();
        let added =
            if edition == 1 { format!("more{entity} : OPTIONAL BINARY;") } else { String::new() };
        format!(
            "ENTITY {name} {}; {added} {own} END_ENTITY;",
            if entity == 0 { "" } else { "SUBTYPE OF (top)" }
        )
    });
    entities.fold(TYPES.to_owned(), |text, entity| text + &entity)
}

/// The records of the first edition, in falling order of their names.
fn population(attributes: &[Attribute]) -> Vec<String> {
    let records = INSTANCES.iter().enumerate().map(|(instance, &entities)| {
        let values = |entity| {
            attributes.iter().filter(move |it| it.owner == entity).map(|it| &*it.values[instance])
        };
        let record = match entities {
            [_, _, _] => format!(
                "({})",
                [1, 2, 0]
                    .map(|it| format!(
                        "{}({})",
                        ENTITIES[it],
                        values(it).collect::<Vec<_>>().join(",")
                    ))
                    .concat()
            ),
            _ => {
                let all: Vec<_> = entities.iter().flat_map(|&it| values(it)).collect();
                format!("{}({})", ENTITIES[entities[entities.len() - 1]], all.join(","))
            }
        };
        format!("#{}={record};", INSTANCES.len() - instance)
    });
    records.collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(10303), failure_persistence: None, cases: 128, ..ProptestConfig::default() })]

    /// The values need not suit the schema: `others` are those of other attributes.
    #[test]
    fn migrating_to_the_same_schema_changes_nothing(attributes in attributes(), others in attributes(), is_sound: bool) {
        let same = || loader("same", &schema(&attributes, 0));
        let before = population(if is_sound { &attributes } else { &others });
        let migrated = Migration::new(same(), same(), &[]).unwrap().run(&input(&before.concat()), Loss::Refuse).unwrap();
        prop_assert_eq!(records(&migrated), before);
        prop_assert_eq!(migrated.notes, []);
    }

    #[test]
    fn a_lossless_step_there_and_back_restores_every_value(attributes in attributes()) {
        let (old, new, before) = (schema(&attributes, 0), schema(&attributes, 1), population(&attributes));
        let there = migration(&old, &new, "").unwrap().run(&input(&before.concat()), Loss::Refuse).unwrap();
        let wider = express_eval::interpret(loader("new", &new).load().unwrap().schema.unwrap());
        let report = step_runtime::Model::parse(&wider, &there.bytes).unwrap().validate();
        prop_assert_eq!(report.errors().filter(|it| it.instance.is_some()).collect::<Vec<_>>(), Vec::<&step_runtime::Finding>::new());
        let back = migration(&new, &old, "").unwrap().run(&Input::new(there.bytes).unwrap(), Loss::Refuse).unwrap();
        prop_assert_eq!(records(&back), before);
    }
}
