//! The errata and the profile, against the published schemas that they are for.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{env, fs};

use step_check::{Cache, Catalog, Checker, Source};
use step_runtime::{Code, Options};
use tempfile::TempDir;

use crate::shop::input;

/// What the STEP cases share. Other rules that a case breaks are of no interest here.
const COMMON: &str = "#1=GEOMETRIC_REPRESENTATION_CONTEXT('','',3);#2=CARTESIAN_POINT('',(0.,0.,0.));
    #3=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.METRE.));#4=PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.)));
    #5=SHAPE_REPRESENTATION('',(#2),#1);#6=CARTESIAN_POINT('',(1.,0.,0.));#7=POLYLINE('',(#2,#6));
    #8=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.),#3,'a','');#9=AXIS2_PLACEMENT_3D('',#2,$,$);";

const STYLED_SURFACE: &str = "#10=COLOUR_RGB('',1.,0.,0.);#11=SURFACE_STYLE_RENDERING(.NORMAL_SHADING.,#10);
    #13=(SURFACE_STYLE_BOUNDARY($)SURFACE_STYLE_SILHOUETTE($));#14=SURFACE_SIDE_STYLE('',({}));
    #15=SURFACE_STYLE_USAGE(.BOTH.,#14);#16=PRESENTATION_STYLE_ASSIGNMENT((#15));#17=STYLED_ITEM('',(#16),#2);
    #18=MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(#17),#1);";

const CALLOUT_OF_ASPECT: &str =
    "#10=SHAPE_ASPECT('','',$,.T.);#11=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#10,$,#12);#12={};";

const LINKED_FEATURE: &str =
    "#10=DATUM_FEATURE('','',$,.T.);#11=DATUM('','',$,.F.,'A');#12=SHAPE_ASPECT('','',$,.F.);
    #13=SHAPE_ASPECT_RELATIONSHIP('','',{},#11);#14=SHAPE_ASPECT_RELATIONSHIP('','',{},#12);";

const LINKED_TARGET: &str =
    "#10=DATUM_TARGET('','',$,.T.,'1');#11=DATUM('','',$,.F.,'A');#12=SHAPE_ASPECT('','',$,.F.);
    #13=SHAPE_ASPECT_RELATIONSHIP('','',{},#11);#14=SHAPE_ASPECT_RELATIONSHIP('','',{},#12);";

/// An erratum's rule or entity; records with a gap; what makes them sound; what makes them faulty.
const CASES: &[[&str; 4]] = &[
    [
        "application_protocol_definition_required.wr1",
        "#10=APPLICATION_CONTEXT('');#11=APPLICATION_PROTOCOL_DEFINITION('','{}',2010,#10);",
        "automotive_design",
        "ship_design",
    ],
    ["subtype_mandatory_founded_item.wr1", "{}", "", "#10=FOUNDED_ITEM();"],
    [
        "consistent_uncertainty.wr1",
        "#10=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(2.),#3,'{}','');
         #11=GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT('','',(#8,#10));
         #12=GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT('','',(#8));",
        "b",
        "a",
    ],
    [
        "consistent_uncertainty.wr2",
        "#10=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(2.),#3,'{}','');
         #11=UNCERTAINTY_ASSIGNED_REPRESENTATION('',(#2),#1,(#8,#10));",
        "b",
        "a",
    ],
    [
        "consistent_uncertainty.wr3",
        "#10=STANDARD_UNCERTAINTY('a','',1.);#11=STANDARD_UNCERTAINTY('{}','',2.);
         #12=QUALIFIED_REPRESENTATION_ITEM('',(#10,#11));",
        "b",
        "a",
    ],
    [
        "draughting_annotation_occurrence.wr7",
        "#11=TEXT_STRING_REPRESENTATION('',(#2),#1);#12=REPRESENTATION_MAP(#2,#11);
         #13=AXIS2_PLACEMENT_3D('',#2,$,$);#14=ANNOTATION_TEXT('',#12,#13);
         #10=({}DRAUGHTING_ANNOTATION_OCCURRENCE()REPRESENTATION_ITEM('')STYLED_ITEM((#4),#14));",
        "ANNOTATION_OCCURRENCE()",
        "ANNOTATION_OCCURRENCE()ANNOTATION_TEXT_OCCURRENCE()",
    ],
    [
        "surface_style_rendering_with_properties.wr1",
        "#10=COLOUR_RGB('',1.,0.,0.);#11=SURFACE_STYLE_TRANSPARENT(0.5);#12=SURFACE_STYLE_TRANSPARENT(0.);
         #13=SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,#10,({}));",
        "#11",
        "#11,#12",
    ],
    [
        "styled_item.wr1",
        "#10=PRESENTATION_STYLE_BY_CONTEXT((NULL_STYLE(.NULL.)),#5);#11=STYLED_ITEM('',({}),#2);",
        "#10",
        "#10,#4",
    ],
    [
        "tessellated_item.wr1",
        "#10=COORDINATES_LIST('',1,((0.,0.,0.)));#11=TESSELLATED_GEOMETRIC_SET('',(#10));
         #12=TESSELLATED_ANNOTATION_OCCURRENCE('',(#4),#11);#13={}('',(#12),#1);",
        "DRAUGHTING_MODEL",
        "SHAPE_REPRESENTATION",
    ],
    [
        "unequally_disposed_geometric_tolerance.wr1",
        "#10=LENGTH_MEASURE_WITH_UNIT({},#3);#11=UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE('','',#10,$,#10);",
        "LENGTH_MEASURE(0.)",
        "DESCRIPTIVE_MEASURE('some')",
    ],
    [
        "item_identified_representation_usage.wr1",
        "#10=ITEM_IDENTIFIED_REPRESENTATION_USAGE('','',$,#5,SET_REPRESENTATION_ITEM(({})));",
        "#2",
        "#2,#6",
    ],
    ["datum_target.wr5", "#10={}('','point',$,.T.,'1');", "PLACED_DATUM_TARGET_FEATURE", "DATUM_TARGET"],
    ["annotation_occurrence.wr1", "#10=GEOMETRIC_CURVE_SET('',(#7));#11=ANNOTATION_OCCURRENCE('',(#4),{});", "#10", "#7"],
    [
        "annotation_occurrence.wr2",
        "#10=ANNOTATION_OCCURRENCE('',(#4),#2);#11={}('',(#10),#1);",
        "DRAUGHTING_MODEL",
        "SHAPE_REPRESENTATION",
    ],
    [
        "advanced_brep_shape_representation.wr3",
        "#10=VERTEX_POINT('',#2);#11=VERTEX_LOOP('',#10);#12=FACE_BOUND('',#11,.T.);#13=PLANE('',#9);
         #14=ADVANCED_FACE('',(#12),#13,.T.);#15=FACE('',(#12));#16=CLOSED_SHELL('',(#14));#17=CLOSED_SHELL('',({}));
         #18=ORIENTED_CLOSED_SHELL('',*,#17,.F.);#20=ADVANCED_BREP_SHAPE_REPRESENTATION('',(#19),#1);
         #19=BREP_WITH_VOIDS('',#16,(#18));",
        "#14",
        "#15",
    ],
    [
        "faceted_brep_shape_representation.wr3",
        "#10=VERTEX_POINT('',#2);#11=VERTEX_LOOP('',#10);#12=FACE_BOUND('',#11,.T.);#13=PLANE('',#9);
         #14=FACE_SURFACE('',(#12),#13,.T.);#15=FACE('',(#12));#16=CLOSED_SHELL('',(#14));#17=CLOSED_SHELL('',({}));
         #18=ORIENTED_CLOSED_SHELL('',*,#17,.F.);#20=FACETED_BREP_SHAPE_REPRESENTATION('',(#19),#1);
         #19=(BREP_WITH_VOIDS((#18))FACETED_BREP()GEOMETRIC_REPRESENTATION_ITEM()MANIFOLD_SOLID_BREP(#16)
         REPRESENTATION_ITEM('')SOLID_MODEL());",
        "#14",
        "#15",
    ],
    [
        "subtype_mandatory_shape_representation.wr1",
        "#10=PRODUCT_DEFINITION_SHAPE('','',$);#11=SHAPE_ASPECT('','',#10,.T.);
         #12=PROPERTY_DEFINITION('','',#11);#13=SHAPE_DEFINITION_REPRESENTATION({},#5);",
        "#12",
        "#10",
    ],
    [
        "compound_features_of_equal_type.wr1",
        "#10=SHAPE_ASPECT('','',$,.T.);#11=SHAPE_ASPECT_RELATIONSHIP('{}','',#10,#10);",
        "touches",
        "compound feature ordering",
    ],
    [
        "mechanical_design_geometric_presentation_representation.wr8",
        STYLED_SURFACE,
        "#11",
        "#13",
    ],
    [
        "mechanical_design_geometric_presentation_representation.wr9",
        STYLED_SURFACE,
        "#11",
        "#13",
    ],
    [
        "surface_style_parameter_line.wr1",
        "#10=SURFACE_STYLE_PARAMETER_LINE($,(U_DIRECTION_COUNT(2){}));",
        "",
        ",U_DIRECTION_COUNT(3)",
    ],
    [
        "draughting_model_items_constraint.wr1",
        "#10=GEOMETRIC_CURVE_SET('',(#7));#11=ANNOTATION_OCCURRENCE('',(#4),{});
         #12=DRAUGHTING_MODEL('',(#11),#1);",
        "#10",
        "#7",
    ],
    [
        "draughting_model_items_constraint.wr2",
        "#10=GEOMETRIC_CURVE_SET('',(#7));#11=ANNOTATION_CURVE_OCCURRENCE('',(#4),{});
         #12=DRAUGHTING_CALLOUT('',(#11));#13=DRAUGHTING_MODEL('',(#12),#1);",
        "#10",
        "#7",
    ],
    [
        "draughting_symbol_representation.wr4",
        "#10=DRAUGHTING_SYMBOL_REPRESENTATION('',(#9),#1);#11=SYMBOL_REPRESENTATION_MAP(#9,#10);
         #12=SYMBOL_TARGET('',#9,1.,1.);#13=ANNOTATION_SYMBOL('',#11,#12);#14={}('',(#4),#13);",
        "ANNOTATION_SYMBOL_OCCURRENCE",
        "STYLED_ITEM",
    ],
    [
        "draughting_subfigure_representation.wr3",
        "#10=DRAUGHTING_SUBFIGURE_REPRESENTATION('',(#9),#1);#11=SYMBOL_REPRESENTATION_MAP(#9,#10);
         #12=SYMBOL_TARGET('',#9,1.,1.);#13=ANNOTATION_SYMBOL('',#11,#12);#14={}('',(#4),#13);",
        "ANNOTATION_SUBFIGURE_OCCURRENCE",
        "STYLED_ITEM",
    ],
    [
        "dimension_callout_component_relationship.wr5",
        "#10=ANNOTATION_TEXT_OCCURRENCE('suffix text',(#4),$);#11=DRAUGHTING_CALLOUT('',(#10));
         #12=DIMENSION_CALLOUT_COMPONENT_RELATIONSHIP('{}','',#11,#11);",
        "suffix",
        "prefix",
    ],
    [
        "dimension_callout_component_relationship.wr6",
        "#10=ANNOTATION_TEXT_OCCURRENCE('prefix text',(#4),$);#11=DRAUGHTING_CALLOUT('',(#10));
         #12=DIMENSION_CALLOUT_COMPONENT_RELATIONSHIP('{}','',#11,#11);",
        "prefix",
        "suffix",
    ],
    ["draughting_model_item_association.wr3", CALLOUT_OF_ASPECT, "ANGULAR_DIMENSION('',$);#13=DIMENSIONAL_SIZE(#10,'')", "ANGULAR_DIMENSION('',$)"],
    ["draughting_model_item_association.wr4", CALLOUT_OF_ASPECT, "CURVE_DIMENSION('',$);#13=DIMENSIONAL_SIZE(#10,'')", "CURVE_DIMENSION('',$)"],
    ["draughting_model_item_association.wr5", CALLOUT_OF_ASPECT, "DIAMETER_DIMENSION('',$);#13=DIMENSIONAL_SIZE(#10,'')", "DIAMETER_DIMENSION('',$)"],
    ["draughting_model_item_association.wr6", CALLOUT_OF_ASPECT, "LINEAR_DIMENSION('',$);#13=DIMENSIONAL_SIZE(#10,'')", "LINEAR_DIMENSION('',$)"],
    ["draughting_model_item_association.wr7", CALLOUT_OF_ASPECT, "RADIUS_DIMENSION('',$);#13=DIMENSIONAL_SIZE(#10,'')", "RADIUS_DIMENSION('',$)"],
    ["draughting_model_item_association.wr8", CALLOUT_OF_ASPECT, "GEOMETRICAL_TOLERANCE_CALLOUT('',$);#13=FLATNESS_TOLERANCE('','',$,#10)", "GEOMETRICAL_TOLERANCE_CALLOUT('',$)"],
    ["datum_feature.wr1", LINKED_FEATURE, "#10", "#12"],
    ["datum_feature.feature_basis_relationship", LINKED_FEATURE, "#10", "#12"],
    ["datum_target.wr1", LINKED_TARGET, "#10", "#12"],
    ["datum_target.target_basis_relationship", LINKED_TARGET, "#10", "#12"],
    [
        "mapped_item.wr1",
        "#10=SHAPE_REPRESENTATION('',(#9{}),#1);#11=REPRESENTATION_MAP(#9,#10);
         #12=MAPPED_ITEM('',#11,#9);#13=SHAPE_REPRESENTATION('',(#12),#1);",
        "",
        ",#12",
    ],
    [
        "product_category_relationship",
        "#10=PRODUCT_CATEGORY('a',$);#11=PRODUCT_CATEGORY('b',$);#12=PRODUCT_CATEGORY('c',$);
         #13=PRODUCT_CATEGORY_RELATIONSHIP('',$,#10,#11);#14=PRODUCT_CATEGORY_RELATIONSHIP('',$,#11,{});",
        "#12",
        "#10",
    ],
    ["IfcNamedUnit.WR1", "#10=IFCSIUNIT(*,.ELECTRICCAPACITANCEUNIT.,$,.{}.);", "FARAD", "OHM"],
];

/// A checker for one edition, and the cache that it reads.
fn checker_for(edition: &str) -> (Checker, TempDir) {
    let corpus = PathBuf::from(env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set"));
    let (catalog, folder) = (Catalog::built_in(), tempfile::tempdir().unwrap());
    let (entry, cache) = (catalog.look_up(edition).unwrap(), Cache::at(folder.path()));
    for file in catalog.needed_by(entry).chain([entry]) {
        cache.store(file, &fs::read(corpus.join(&file.path)).unwrap()).unwrap();
    }
    (Checker::new().schema(Source::Published(catalog, entry, cache)), folder)
}

#[test]
fn each_erratum_has_a_case() {
    let errata = Catalog::built_in().errata().iter();
    let names: Vec<_> = errata.flat_map(|it| it.rules.iter().chain(&it.entity)).collect();
    assert_eq!(names, CASES.iter().map(|[name, ..]| name).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_correction_passes_a_sound_file_and_fails_a_faulty_one_in_each_of_its_editions() {
    let (catalog, mut wrong) = (Catalog::built_in(), Vec::new());
    for edition in catalog.names() {
        let errata =
            catalog.errata().iter().filter(|it| it.editions.iter().any(|it| it == edition));
        let names: Vec<_> = errata.flat_map(|it| it.rules.iter().chain(&it.entity)).collect();
        let (checker, _cache) = checker_for(edition);
        for [name, records, sound, faulty] in
            CASES.iter().filter(|case| names.iter().any(|it| *it == case[0]))
        {
            let codes = |gap| {
                let input = input("", &(COMMON.to_owned() + &records.replace("{}", gap)));
                let findings = checker.check_input(input, &Options::new()).unwrap().report.findings;
                let named = findings.iter().filter(|it| {
                    let is_verdict =
                        matches!(it.code, Code::Slip | Code::Where | Code::Global | Code::Inverse);
                    let text = it.rule.as_ref().unwrap_or(&it.message).to_lowercase();
                    is_verdict && text.contains(&name.to_lowercase())
                });
                named.map(|it| it.code).collect::<Vec<_>>()
            };
            let (sound, faulty) = (codes(sound), codes(faulty));
            let is_slip = |code: &Code| *code == Code::Slip;
            if sound.is_empty() || !sound.iter().all(is_slip) || faulty.iter().all(is_slip) {
                wrong.push(format!("{edition}, {name}: sound {sound:?}, faulty {faulty:?}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_tolerated_rule_is_in_a_published_schema() {
    let schemas = ["ap203", "ap214", "ap242e2"].map(|edition| {
        let (checker, _cache) = checker_for(edition);
        checker.check_input(input("", ""), &Options::new()).unwrap().model.schema().clone()
    });
    for tolerated in Catalog::built_in().tolerated() {
        for rule in &tolerated.rules {
            assert!(schemas.iter().any(|it| it.check_rule_name(rule).is_ok()), "{rule}");
        }
        for entity in &tolerated.only_for {
            assert!(schemas.iter().any(|it| it.find_entity(entity).is_some()), "{entity}");
        }
    }
}

#[test]
fn each_schema_with_errata_has_a_fingerprint() {
    let editions = Catalog::built_in().errata().iter().flat_map(|erratum| &erratum.editions);
    let editions: BTreeSet<_> = editions.map(String::as_str).collect();
    let known = expressc_schemas::slips::FINGERPRINTS.iter().map(|&(name, _)| name);
    assert_eq!(editions, known.collect());
}
