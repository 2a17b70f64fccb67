//! A rule that is corrected in one edition is corrected in each that has the same text, under
//! whatever label.

use std::collections::BTreeSet;
use std::fs;

use express_parser::ast::DeclKind;
use express_parser::{Sources, decode, parse};
use step_check::{Catalog, Entry};

use super::{corpus, corrected_in};

/// Rules that have the text of a slip and are left as they are, with their editions.
const UNCORRECTED_TWINS: &[(&str, &[&str])] = &[
    // Styles are no founded items there, and the subtypes that the lists lack do not exist.
    ("subtype_mandatory_founded_item.wr1", &["ap214e1", "ap214e2"]),
    ("subtype_mandatory_annotation_occurrence.wr1", &["ap214e1", "ap214e2"]),
    ("subtype_mandatory_externally_defined_item.wr1", &["ap214e1", "ap214e2"]),
    // AP214's annotations are single curves and texts, and no real file shows otherwise.
    ("annotation_occurrence.wr1", &["ap214e1", "ap214e2", "ap214"]),
    // The select type that it asks for has draughting_model.
    ("annotation_occurrence.wr2", &["ap209", "ap210", "ap242", "ap242e2", "ap242e3", "ap242e4"]),
    // The tolerance of the angle is not optional.
    ("counterdrill_hole_definition.wr2", &["ap242e2"]),
    ("counterdrill_hole_definition.wr3", &["ap242e2"]),
    ("countersink_hole_definition.wr2", &["ap242e2"]),
    ("countersink_hole_definition.wr3", &["ap242e2"]),
    // The attribute is always one item.
    ("item_identified_representation_usage.wr1", &["ap203e2", "ap214"]),
    // The functions that these call are right.
    ("mapped_item.wr1", &["ap242e4"]),
    (
        "ifcnamedunit.wr1",
        &[
            "ifc4",
            "ifc4x1",
            "ifc4x2",
            "ifc4x3_rc1",
            "ifc4x3_rc2",
            "ifc4x3_rc4",
            "ifc4x3_add1",
            "ifc4x3",
        ],
    ),
    // AP227 does not compile as it is published, and has no errata.
    ("mapped_item.wr1", &["ap227"]),
];

/// A `WHERE` rule of an entity or of a global rule, in one edition.
struct Rule {
    edition: &'static str,
    /// The entity or the global rule.
    owner: String,
    /// As findings give it: `owner.label`.
    name: String,
    /// Without what differs between copies of one rule.
    text: String,
    is_corrected: bool,
}

/// `expression` without its case, layout, brackets, needless `SELF`s and the name of its `schema`.
fn plain(expression: &str, schema: &str) -> String {
    let mut text = expression.to_lowercase();
    text.retain(|it| !it.is_whitespace() && !"()".contains(it));
    let noise = ["'+'", &format!("{}.", schema.to_lowercase()), "self\\representation.", "self."];
    noise.iter().fold(text, |text, noise| text.replace(noise, ""))
}

fn rules_of(entry: &'static Entry) -> Vec<Rule> {
    let bytes = fs::read(corpus().join(&entry.path)).unwrap();
    let mut sources = Sources::new();
    let file = sources.add(&entry.path, decode(&bytes));
    let (corrected, mut rules) = (corrected_in(&entry.name), Vec::new());
    for schema in parse(file, sources[file].text()).schemas {
        for declaration in &schema.decls {
            let own = match &declaration.kind {
                DeclKind::Entity(entity) => &entity.where_rules,
                DeclKind::Rule(rule) => &rule.where_rules,
                _ => continue,
            };
            let owner = declaration.name().as_str().to_lowercase();
            rules.extend(own.iter().filter_map(|rule| {
                let name = format!("{owner}.{}", rule.label.as_ref()?).to_lowercase();
                Some(Rule {
                    edition: &entry.name,
                    owner: owner.clone(),
                    is_corrected: corrected.iter().any(|it| it.eq_ignore_ascii_case(&name)),
                    name,
                    text: plain(&rule.expr.to_string(), schema.name.as_str()),
                })
            }));
        }
    }
    rules
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn no_edition_with_the_text_of_a_slip_lacks_its_erratum() {
    // The integrated resources hold several schemas in a file, and errata are for the main one.
    let entries = Catalog::built_in().entries().iter().filter(|it| !it.name.starts_with("part-"));
    let (slips, others): (Vec<_>, Vec<_>) =
        entries.flat_map(rules_of).partition(|rule| rule.is_corrected);
    let slips: BTreeSet<_> = slips.iter().map(|it| (&it.owner, &it.text)).collect();
    let twins = others.iter().filter(|it| slips.contains(&(&it.owner, &it.text)));
    let twins: BTreeSet<_> = twins.map(|it| (it.name.as_str(), it.edition)).collect();

    let known =
        UNCORRECTED_TWINS.iter().flat_map(|&(name, all)| all.iter().map(move |&it| (name, it)));
    let known: BTreeSet<_> = known.collect();
    assert_eq!(twins.symmetric_difference(&known).collect::<Vec<_>>(), [&("", ""); 0]);
}
