//! The combinations of entities that the recommended practices use are read as what they are.

use std::collections::BTreeSet;
use std::fs;

use step_draughting::step;
use step_draughting::step_runtime::Code;

use crate::support::corpus;

type Entities = BTreeSet<String>;

const ITEM: &str = "representation_item";
const GEOMETRY: &str = "representation_item geometric_representation_item";

/// Simple records, each with its entity's supertypes, which are model-labelled.
const SIMPLE: &[(&str, &[&str])] = &[
    ("ADVANCED_BREP_SHAPE_REPRESENTATION('pin',(#7),#8)", &["shape_representation representation"]),
    ("CAMERA_MODEL_D3_WITH_HLHSR('side',#7,#8,.F.)", &[GEOMETRY, "camera_model camera_model_d3"]),
    ("CAMERA_USAGE(#7,#8)", &["representation_map"]),
    ("CURVE_STYLE('thin',#7,#8,#9)", &[]),
    ("DEFINED_SYMBOL('dot',#7,#8)", &[GEOMETRY]),
    ("DRAUGHTING_MODEL('notes',(#7),#8)", &["representation"]),
    ("DRAUGHTING_PRE_DEFINED_TEXT_FONT('ISO 3098-2')", &["pre_defined_text_font pre_defined_item"]),
    ("LEADER_DIRECTED_CALLOUT('note',(#7,#8))", &[GEOMETRY, "draughting_callout"]),
    ("MANIFOLD_SOLID_BREP('pin',#7)", &[GEOMETRY, "solid_model"]),
    (
        "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('paint',(#7),#8)",
        &["representation"],
    ),
    ("PLANAR_EXTENT('room',8.,2.)", &[GEOMETRY]),
    ("POLYLINE('stroke',(#7,#8))", &[GEOMETRY, "curve bounded_curve"]),
    ("PRESENTATION_STYLE_ASSIGNMENT((#7,#8))", &[]),
    ("PRE_DEFINED_TERMINATOR_SYMBOL('slash')", &["pre_defined_symbol pre_defined_item"]),
    ("REPRESENTATION_RELATIONSHIP('paint','of the pin',#7,#8)", &[]),
    ("STYLED_ITEM('paint',(#7),#8)", &[ITEM]),
    ("SYMBOL_REPRESENTATION('cells',(#7),#8)", &["representation"]),
    ("SYMBOL_REPRESENTATION_MAP(#7,#8)", &["representation_map"]),
    ("SYMBOL_TARGET('end',#7,2.,2.)", &[GEOMETRY]),
    (
        "TEXT_LITERAL_WITH_BLANKING_BOX('','9',#7,'baseline left',.UP.,#8,#9)",
        &[GEOMETRY, "text_literal"],
    ),
    ("TEXT_LITERAL_WITH_EXTENT('','9',#7,'baseline left',.UP.,#8,#9)", &[GEOMETRY, "text_literal"]),
    ("TEXT_STYLE_FOR_DEFINED_FONT(#7)", &[]),
    ("TEXT_STYLE_WITH_BOX_CHARACTERISTICS('small',#7,(BOX_HEIGHT(2.)))", &["text_style"]),
    ("TRIMMED_CURVE('piece',#7,(#8),(#9),.F.,.CARTESIAN.)", &[GEOMETRY, "curve bounded_curve"]),
];

const NAMED: &str = "REPRESENTATION_ITEM('x') GEOMETRIC_REPRESENTATION_ITEM()";
const SHOWN: &str = "STYLED_ITEM((#7),#8) ANNOTATION_OCCURRENCE()";
const DRAUGHTED: &str = "DRAUGHTING_ANNOTATION_OCCURRENCE()";
const CURVE: &str = "ANNOTATION_CURVE_OCCURRENCE()";
const SYMBOL: &str = "ANNOTATION_SYMBOL_OCCURRENCE()";
const TIP: &str = "TERMINATOR_SYMBOL(#9)";
const CALLOUT: &str = "DRAUGHTING_CALLOUT((#7,#8)) DRAUGHTING_ELEMENTS()";

/// The parts of complex records, which name all of their entities.
const COMPLEX: &[&[&str]] = &[
    &[NAMED, SHOWN, DRAUGHTED, "ANNOTATION_TEXT_OCCURRENCE()"],
    &[NAMED, SHOWN, DRAUGHTED, CURVE],
    &[NAMED, SHOWN, DRAUGHTED, CURVE, "LEADER_CURVE()"],
    &[NAMED, SHOWN, DRAUGHTED, CURVE, "PROJECTION_CURVE()"],
    &[NAMED, SHOWN, DRAUGHTED, CURVE, "DIMENSION_CURVE()"],
    &[NAMED, SHOWN, SYMBOL],
    &[NAMED, SHOWN, DRAUGHTED, SYMBOL],
    &[NAMED, SHOWN, DRAUGHTED, SYMBOL, TIP],
    &[NAMED, SHOWN, DRAUGHTED, SYMBOL, TIP, "LEADER_TERMINATOR()"],
    &[NAMED, SHOWN, DRAUGHTED, SYMBOL, TIP, "DIMENSION_CURVE_TERMINATOR(.TARGET.)"],
    &[NAMED, CALLOUT, "DIMENSION_CURVE_DIRECTED_CALLOUT() CURVE_DIMENSION()"],
    &[NAMED, CALLOUT, "DATUM_FEATURE_CALLOUT()"],
    &[NAMED, CALLOUT, "DATUM_TARGET_CALLOUT() LEADER_DIRECTED_CALLOUT()"],
    &[NAMED, CALLOUT, "GEOMETRICAL_TOLERANCE_CALLOUT()"],
    &[NAMED, "MAPPED_ITEM(#7,#8) ANNOTATION_SYMBOL()"],
    &[
        "REPRESENTATION_CONTEXT('pin','space') GEOMETRIC_REPRESENTATION_CONTEXT(3)",
        "GLOBAL_UNIT_ASSIGNED_CONTEXT((#7)) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#8))",
    ],
];

/// Each record above, with every entity that it is.
fn combinations() -> Vec<(String, Entities)> {
    let simple = SIMPLE.iter().map(|(record, supertypes)| {
        let supertypes = supertypes.iter().flat_map(|names| names.split(' ')).map(str::to_owned);
        (record.to_string(), names_in(record).into_iter().chain(supertypes).collect())
    });
    let complex = COMPLEX.iter().map(|groups| {
        let mut parts: Vec<_> = groups.iter().flat_map(|group| group.split(' ')).collect();
        parts.sort_unstable();
        let record = format!("({})", parts.concat());
        let entities = names_in(&record);
        (record, entities)
    });
    simple.chain(complex).collect()
}

/// The entity names that a record spells out, found without the reader under test.
fn names_in(record: &str) -> Entities {
    let (mut depth, mut names) = (if record.starts_with('(') { -1 } else { 0 }, String::new());
    for character in record.split('\'').step_by(2).flat_map(str::chars) {
        match character {
            '(' => depth += 1,
            ')' => depth -= 1,
            _ => {}
        }
        let is_name = depth == 0 && !matches!(character, '(' | ')');
        names.push(if is_name { character.to_ascii_lowercase() } else { ' ' });
    }
    names.split_whitespace().map(str::to_owned).collect()
}

/// Every entity that the record is read as. It must be well formed, though what it names is absent.
fn read(record: &str) -> Entities {
    let model = step::parse(format!("DATA;#1={record};ENDSEC;")).unwrap();
    let report = model.validate();
    let is_about_others = |code| matches!(code, Code::Dangling | Code::Where | Code::Inverse);
    let mut faults =
        report.errors().filter(|it| it.instance.is_some() && !is_about_others(it.code));
    assert!(faults.next().is_none(), "{record}\n{report}");

    let instance = model.records().next().unwrap();
    let types = model.schema().tables().types.iter();
    let entities = types.filter(|it| it.is_entity() && instance.is(&it.name));
    entities.map(|entity| entity.name.to_string()).collect()
}

#[test]
fn each_combination_is_read_as_exactly_its_entities() {
    for (record, entities) in combinations() {
        assert_eq!(read(&record), entities, "{record}");
    }
}

/// The records that a page quotes. Each starts a line, and may run over several.
fn quoted_in(page: &str) -> impl Iterator<Item = String> {
    page.split("\n#").skip(1).map(|rest| {
        let record = rest.split_once('=').unwrap().1.split_once(';').unwrap().0;
        // The wiki took an empty string for markup, and dropped it.
        record.replace("(,", "('',")
    })
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn every_line_that_the_practices_quote_is_read_as_its_combination() {
    let pages = fs::read_dir(corpus().join("../background")).unwrap();
    let pages: Vec<_> =
        pages.map(|page| fs::read_to_string(page.unwrap().path()).unwrap()).collect();
    let (known, mut used, mut count) = (combinations(), BTreeSet::new(), 0);
    for record in pages.iter().flat_map(|page| quoted_in(page)) {
        let same = known.iter().position(|(own, _)| names_in(own) == names_in(&record));
        let same = same.unwrap_or_else(|| panic!("no combination is listed for {record}"));
        assert_eq!(read(&record), known[same].1, "{record}");
        used.insert(same);
        count += 1;
    }
    assert_eq!((count, used.len()), (81, known.len()));
}
