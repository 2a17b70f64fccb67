//! What holds for any two schemas, tried on generated ones.

use std::collections::BTreeSet;

use express_diff::{Action, Diff, Subject, TextStyle, compare};
use express_model::Compilation;
use express_parser::{FileId, parse};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use step_runtime::Model;

use crate::support::{file, lines, schema};

const TYPES: &[&str] = &[
    "INTEGER",
    "NUMBER",
    "STRING",
    "STRING(1)",
    "colour",
    "choice",
    "e0",
    "SET OF INTEGER",
    "LIST [1:2] OF INTEGER",
    "OPTIONAL INTEGER",
];
/// For each type, values that it may admit.
const VALUES: &[&[&str]] = &[
    &["1", "7"],
    &["1", "2.5"],
    &["'ab'"],
    &["'a'"],
    &[".RED.", ".BLUE."],
    &["SIZE(1)", "#0"],
    &["#0"],
    &["()", "(1,2,3)"],
    &["(1,1)"],
    &["$", "3"],
];
const RULES: &[&str] = &[
    "f(1) > 1",
    "'S.' + 'E0' IN TYPEOF(SELF)",
    "SIZEOF(QUERY(q <* [1, 2] | q > most)) = 0",
    "NOT ('S.E1' IN TYPEOF(SELF)) OR (most > 1)",
];
const ENTITIES: usize = 5;

#[derive(Debug, Clone)]
struct Entity {
    /// Of those before it.
    supertype: Option<usize>,
    is_abstract: bool,
    /// A name and a type for each.
    attributes: Vec<(usize, usize)>,
    /// A label and a rule for each.
    rules: Vec<(usize, usize)>,
}

#[derive(Debug, Clone)]
struct Plan {
    entities: Vec<Option<Entity>>,
    options: [bool; 5],
}

fn entity() -> impl Strategy<Value = Option<Entity>> {
    let (attributes, rules) =
        (vec((0..6usize, 0..TYPES.len()), 0..3), vec((0..3usize, 0..RULES.len()), 0..2));
    let parts =
        (proptest::option::of(0..ENTITIES), proptest::bool::weighted(0.2), attributes, rules);
    let entity = parts.prop_map(|(supertype, is_abstract, attributes, rules)| Entity {
        supertype,
        is_abstract,
        attributes,
        rules,
    });
    proptest::option::weighted(0.85, entity)
}

fn plan() -> impl Strategy<Value = Plan> {
    (vec(entity(), ENTITIES), any::<[bool; 5]>())
        .prop_map(|(entities, options)| Plan { entities, options })
}

/// Two plans that differ in one entity, and perhaps in one option.
fn neighbours() -> impl Strategy<Value = (Plan, Plan)> {
    (plan(), 0..ENTITIES, entity(), 0..4, 0..15usize).prop_map(|(old, at, other, part, option)| {
        let mut new = old.clone();
        match (&mut new.entities[at], other, part) {
            (Some(entity), Some(other), 0) => entity.supertype = other.supertype,
            (Some(entity), Some(other), 1) => entity.rules = other.rules,
            (Some(entity), Some(other), 2) => {
                entity
                    .attributes
                    .iter_mut()
                    .zip(other.attributes)
                    .for_each(|(own, it)| own.1 = it.1);
            }
            (entity, other, _) => *entity = other,
        }
        new.options.iter_mut().skip(option).take(1).for_each(|flag| *flag = !*flag);
        (old, new)
    })
}

impl Plan {
    fn supertype(&self, at: usize) -> Option<usize> {
        self.entities[at].as_ref()?.supertype.filter(|&it| it < at && self.entities[it].is_some())
    }

    /// The attributes of a record, without those whose names are taken, and where its own start.
    fn slots(&self, at: usize) -> (Vec<(usize, usize)>, usize) {
        let mut slots = self.supertype(at).map_or(Vec::new(), |it| self.slots(it).0);
        let inherited = slots.len();
        for &attribute in self.entities[at].iter().flat_map(|entity| &entity.attributes) {
            slots.extend((!slots.iter().any(|it| it.0 == attribute.0)).then_some(attribute));
        }
        (slots, inherited)
    }

    fn declarations(&self) -> Vec<String> {
        let pick = |at: usize, a, b| if self.options[at] { a } else { b };
        let mut all = vec![
            "ENTITY e0; END_ENTITY; TYPE size = INTEGER; END_TYPE;".to_owned(),
            format!("TYPE colour = ENUMERATION OF ({}); END_TYPE;", pick(0, "red", "red, blue")),
            format!("TYPE choice = SELECT ({}); END_TYPE;", pick(1, "e0", "size, e0")),
            format!(
                "FUNCTION f (n : INTEGER) : INTEGER; RETURN (n + {}); END_FUNCTION;",
                pick(2, "0", "1")
            ),
            format!("FUNCTION most : INTEGER; RETURN ({}); END_FUNCTION;", pick(3, "1", "2")),
            pick(4, "", "RULE r FOR (e0); WHERE w : SIZEOF(e0) < most; END_RULE;").to_owned(),
        ];
        for (at, entity) in self.entities.iter().enumerate() {
            let Some(entity) = entity else { continue };
            let mut text =
                format!("ENTITY e{} {}", at + 1, if entity.is_abstract { "ABSTRACT" } else { "" });
            text.extend(self.supertype(at).map(|it| format!(" SUBTYPE OF (e{})", it + 1)));
            text += ";";
            let (slots, inherited) = self.slots(at);
            text.extend(
                slots[inherited..].iter().map(|&(name, ty)| format!(" a{name} : {};", TYPES[ty])),
            );
            text.extend(
                entity.rules.iter().map(|&(label, it)| format!(" WHERE w{label} : {};", RULES[it])),
            );
            all.push(text + " END_ENTITY;");
        }
        all
    }

    fn compile(&self) -> Compilation {
        schema(&self.declarations().join("\n"))
    }

    /// Small files, not all of them valid.
    fn files(&self) -> Vec<String> {
        let each = (0..ENTITIES)
            .filter(|&at| self.entities[at].is_some())
            .flat_map(|at| [(at, 0), (at, 1)]);
        let file = |(at, choice): (usize, usize)| {
            let values =
                self.slots(at).0.into_iter().map(|(_, ty)| VALUES[ty][choice % VALUES[ty].len()]);
            let values = values.collect::<Vec<_>>().join(",").replace("#0", "#1");
            format!("DATA; #1=E0(); #2=E{}({values}); ENDSEC;", at + 1)
        };
        each.map(file).collect()
    }
}

fn items(diff: &Diff<'_>, action: Action) -> BTreeSet<(Subject, String)> {
    let all = diff.changes().iter().filter(|change| change.action == action);
    all.map(|change| (change.subject, change.item.clone())).collect()
}

fn is_valid(compilation: &Compilation, data: &str) -> bool {
    let schema = express_eval::interpret(compilation.schema.clone().unwrap());
    Model::parse(&schema, data).unwrap().validate().is_valid()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(10303),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_schema_equals_its_printed_text(plan in plan(), width in 20..120usize) {
        let original = plan.compile();
        let printed = parse(FileId(0), original.sources[FileId(0)].text()).schemas[0].pretty(width);
        prop_assert_eq!(lines(&original, &file("printed.exp", &printed)), "");
    }

    #[test]
    fn order_and_letter_case_are_no_change(plan in plan()) {
        let reversed: Vec<_> = plan.declarations().into_iter().rev().collect();
        prop_assert_eq!(lines(&plan.compile(), &schema(&reversed.join("(**)").to_uppercase())), "");
    }

    #[test]
    fn additions_and_removals_swap_with_the_sides(old in plan(), new in plan()) {
        let (old, new) = (old.compile(), new.compile());
        let (forwards, backwards) = (compare(&old, &new).unwrap(), compare(&new, &old).unwrap());
        prop_assert_eq!(items(&forwards, Action::Added), items(&backwards, Action::Removed));
        prop_assert_eq!(items(&forwards, Action::Removed), items(&backwards, Action::Added));
    }

    #[test]
    fn a_file_that_turns_invalid_is_touched_by_a_breaking_change((old, new) in neighbours()) {
        let (before, after) = (old.compile(), new.compile());
        let mut diff = compare(&before, &after).unwrap();
        for data in old.files().iter().filter(|it| is_valid(&before, it) && !is_valid(&after, it)) {
            diff.measure("a.stp", &step_runtime::Input::new(data.as_bytes()).unwrap());
            let mut impacts = diff.changes().iter().filter_map(|change| change.impact.as_ref());
            prop_assert!(impacts.any(|impact| impact.touches()), "{data}\n{}", diff.to_text(TextStyle::Plain));
        }
    }
}
