//! What a dimension or a tolerance may ask for besides its numbers, and holes and textures.

use step_pmi::Id;

use crate::part::{COMMON, dimension, position, rows, value, with};
use crate::support::{read, reasons};

const DATUM_A: &str =
    "#40=DATUM_SYSTEM('',$,#4,.F.,(#41));#41=DATUM_REFERENCE_COMPARTMENT('',$,#4,.F.,#11,$);";

#[test]
fn a_dimension_has_its_symbols_and_its_sides() {
    let size = |name: &str| format!("DIMENSIONAL_SIZE(#10,'{name}')");
    for (entity, representation, note, text) in [
        (size("diameter"), "envelope requirement", "", "⌀5 Ⓔ"),
        (size("diameter"), "independency", "statistical", "⌀5 ⟨ST⟩ Ⓘ"),
        (size("diameter"), "envelope of the lid", "", "⌀5"),
        (size("diameter"), "", "least squares association criteria", "⌀5 (GG)"),
        (size("diameter"), "", "free state of mind", "⌀5 free state of mind"),
        (size("radius"), "", "controlled radius", "CR5"),
        (size("thickness"), "", "square", "□5"),
        (
            "DIMENSIONAL_LOCATION('linear distance centre outer',$,#10,#10)".to_owned(),
            "",
            "",
            "5 centre to outer",
        ),
        ("DIRECTED_DIMENSIONAL_LOCATION('',$,#10,#10)".to_owned(), "", "", "5 from an origin"),
    ] {
        let pmi = with(&format!(
            "#20={entity};#21=DIMENSIONAL_CHARACTERISTIC_REPRESENTATION(#20,#22);{}
            #22=SHAPE_DIMENSION_REPRESENTATION('{representation}',(#30,#31),$);
            #31=DESCRIPTIVE_REPRESENTATION_ITEM('','{note}');",
            value(30, "", "5.", 1, "")
        ));
        assert_eq!(pmi.dimensions[0].to_string(), text);
    }
}

#[test]
fn a_zone_has_its_direction_and_its_bounds() {
    let zone = |entity: &str, rest: &str| {
        format!(
            "{DATUM_A}#30={entity}('',$,#4,.F.,(#20),#31{rest});#31=TOLERANCE_ZONE_FORM('');
            #39=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(30.),#8);"
        )
    };
    let defined = |definition: &str| zone("TOLERANCE_ZONE", "") + definition;
    let two = zone("DIRECTED_TOLERANCE_ZONE", ",#40,.PARALLEL.")
        + "#33=ORIENTED_TOLERANCE_ZONE('',$,#4,.F.,(#20),#34,#40,.PERPENDICULAR.,$);#34=TOLERANCE_ZONE_FORM('spherical');";
    for (records, text) in [
        (two, "⌖ | S⌀0.1  ◁∥|A  ◁⊥|A▷"),
        (zone("ORIENTED_TOLERANCE_ZONE", ",#40,.ANGULAR.,#39"), "⌖ | 0.1  ◁∠30°|A▷"),
        (zone("DIRECTION_FEATURE_TOLERANCE_ZONE", ",#40,.RUNOUT.,$"), "⌖ | 0.1  ←↗|A"),
        (defined("#32=NON_UNIFORM_ZONE_DEFINITION(#30,(#10));"), "⌖ | 0.1 NON-UNIFORM"),
        (
            defined("#32=RUNOUT_ZONE_DEFINITION(#30,(),#33);#33=RUNOUT_ZONE_ORIENTATION(#39);"),
            "⌖ | 0.1  AT 30°",
        ),
    ] {
        assert_eq!(position("", &records), text);
    }
    let bounded =
        defined("#32=TOLERANCE_ZONE_DEFINITION(#30,(#10));#20=FLATNESS_TOLERANCE('',$,#14,#10);");
    assert_eq!(
        reasons(&read(&format!("{COMMON}{bounded}"))),
        "#20: what bounds its zone, #32, is not read\n"
    );
}

#[test]
fn related_tolerances_say_how_or_are_named() {
    let related = |name: &str| {
        read(&format!(
            "{COMMON}#20=POSITION_TOLERANCE('',$,#14,#10);#21=POSITION_TOLERANCE('',$,#14,#10);
            #22=GEOMETRIC_TOLERANCE_RELATIONSHIP('{name}',$,#20,#21);"
        ))
    };
    assert_eq!(
        rows(&related("simultaneity")),
        [21, 20].map(|other| format!("position; ⌖ | 0.1  SIM REQT  with #{other}; ; 0.1; mm"))
    );
    assert_eq!(related("separate requirement").tolerances[1].to_string(), "⌖ | 0.1  SEP REQT");
    assert_eq!(
        reasons(&related("precedence")),
        "#20: its relationship 'precedence' to #21 is not read\n"
    );
}

#[test]
fn a_common_datum_without_inner_parentheses_is_read_with_a_warning() {
    let pmi = with(
        "#20=CIRCULAR_RUNOUT_TOLERANCE('',$,#14,#10,(#30));#30=DATUM_SYSTEM('',$,#4,.F.,(#31));
        #31=DATUM_REFERENCE_COMPARTMENT('',$,#4,.F.,COMMON_DATUM_LIST(#32,#33),$);
        #32=DATUM_REFERENCE_ELEMENT('',$,#4,.F.,#11,$);#33=DATUM_REFERENCE_ELEMENT('',$,#4,.F.,#12,$);",
    );
    assert_eq!(pmi.tolerances[0].to_string(), "↗ | 0.1 | A-B");
    assert_eq!(pmi.warnings.iter().map(|it| it.instance).collect::<Vec<_>>(), [Some(Id(31))]);
    assert!(pmi.to_table().contains("\nwarning: #31"), "{}", pmi.to_table());
}

#[test]
fn a_chain_based_usage_links_geometry() {
    let pmi = with(
        "#20=FLATNESS_TOLERANCE('',$,#14,#21);#21=SHAPE_ASPECT('',$,#4,.T.);
        #22=CHAIN_BASED_GEOMETRIC_ITEM_SPECIFIC_USAGE('',$,#21,*,#5,(),());",
    );
    assert_eq!(pmi.tolerances[0].geometry.faces, [Id(5)]);
}

#[test]
fn each_size_of_a_hole_has_a_row() {
    let sizes = "#30=POSITIVE_LENGTH_MEASURE_WITH_UNIT(POSITIVE_LENGTH_MEASURE(8.),#1);
        #31=TOLERANCE_VALUE(#16,#14);#32=LIMITS_AND_FITS('H','hole','7','');
        #33=POSITIVE_PLANE_ANGLE_MEASURE_WITH_UNIT(POSITIVE_PLANE_ANGLE_MEASURE(90.),#8);
        #34=POSITIVE_LENGTH_MEASURE_WITH_UNIT(POSITIVE_LENGTH_MEASURE(1.),#2);";
    let step = "#21=EXPLICIT_ROUND_HOLE('',$,#30,$,#34,$,$);";
    for (hole, text) in [
        ("BASIC_ROUND_HOLE('',$,#15,#31,#30,#32,$,.F.);".to_owned(), "⌀8 H7 ↧25 +0.10/-0.05"),
        ("EXPLICIT_ROUND_HOLE('',$,#15,$,#30,$,$);".to_owned(), "⌀8 ↧25"),
        (format!("COUNTERBORE_HOLE_DEFINITION('',$,$,(#21),$,$,#30,$,.T.);{step}"), "⌀8 THRU ⌴⌀25.4 ↧8"),
        (format!("SIMPLIFIED_COUNTERDRILL_HOLE_DEFINITION('',$,$,#21,#33,$,#15,$,#30,$,.F.);{step}"), "⌀8 ↧25 ⌴⌀25.4 ↧8 90°"),
        ("COUNTERSINK_HOLE_DEFINITION('',$,$,#33,$,#15,$,$,$,#30,$,.T.);".to_owned(), "⌀8 THRU ⌵⌀25 90°"),
        (
            "SPOTFACE_HOLE_DEFINITION('',$,$,(#21),$,$,#30,$,.T.);#21=SPOTFACE_DEFINITION('',$,#14,$,#15,$,$,#14,$);".to_owned(),
            "⌀8 THRU SF⌀25 ↧0.1 R0.1",
        ),
    ] {
        let holes = with(&format!("{sizes}#20={hole}")).specifications;
        assert_eq!(holes.iter().map(ToString::to_string).collect::<Vec<_>>(), [text]);
    }
    let pmi = with(&format!(
        "{sizes}#20=BASIC_ROUND_HOLE('',$,#15,#31,#30,#32,$,.F.);
        #22=BASIC_ROUND_HOLE_OCCURRENCE('',$,#4,.T.,#20);#23=BASIC_ROUND_HOLE_OCCURRENCE('',$,#4,.T.,#20);
        #24=GEOMETRIC_ITEM_SPECIFIC_USAGE('',$,#23,$,#5);"
    ));
    assert_eq!(
        rows(&pmi),
        [
            "hole diameter; 2X ⌀8 H7; 8; 8.015; mm",
            "hole depth; 2X ↧25 +0.10/-0.05; 24.95; 25.1; mm"
        ]
    );
    assert_eq!(pmi.specifications[0].geometry.faces, [Id(5)]);
}

#[test]
fn a_texture_has_its_limit_and_its_words() {
    let texture = |entity: &str, name: &str, items: &str, records: &str| {
        rows(&with(&format!(
            "#20=PROPERTY_DEFINITION('{name}',$,#10);#21=PROPERTY_DEFINITION_REPRESENTATION(#20,#22);
            #22={entity}('',({items}),$);#23=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MICRO.,.METRE.));{records}"
        )))
    };
    let single = value(30, "Ra", "1.6", 23, "")
        + "#31=DESCRIPTIVE_REPRESENTATION_ITEM('measuring method','stylus');";
    assert_eq!(
        texture("SURFACE_TEXTURE_REPRESENTATION", "surface_condition", "#30,#31", &single),
        ["surface texture; Ra 1.6  measuring method: stylus; ; 1.6; µm"]
    );
    let range = value(31, "lower limit", "4.", 23, "")
        + &value(32, "upper limit", "6.3", 23, "")
        + "#30=VALUE_RANGE('Rz',SET_REPRESENTATION_ITEM((#31,#32)));";
    assert_eq!(
        texture("SURFACE_TEXTURE_REPRESENTATION", "", "#30", &range),
        ["surface texture; Rz 4.0 – 6.3; 4; 6.3; µm"]
    );
    let named = value(30, "characteristic value", "0.8", 23, "")
        + &value(32, "evaluation length", "4.", 1, "")
        + "#31=DESCRIPTIVE_REPRESENTATION_ITEM('characteristic','Ra');";
    assert_eq!(
        texture("REPRESENTATION", "surface texture parameter", "#30,#31,#32", &named),
        ["surface texture; Ra 0.8; ; 0.8; µm", "surface texture; evaluation length 4; ; ; mm"]
    );
}

#[test]
fn a_general_tolerance_is_listed_and_a_thread_is_named() {
    let pmi = read(
        "#1=REPRESENTATION('default tolerances',(#2),$);#3=THREAD('',$);
        #2=DESCRIPTIVE_REPRESENTATION_ITEM('tolerance class','ISO 2768-mK');",
    );
    assert_eq!(rows(&pmi), ["general tolerance; tolerance class: ISO 2768-mK; ; ; "]);
    assert!(reasons(&pmi).starts_with("#3: thread is not understood"), "{}", reasons(&pmi));
}

/// The callout `#50`, whose lettering is `text` with `\` for each separator's backslash.
fn lettered(text: &str) -> String {
    format!(
        "#50=DRAUGHTING_CALLOUT('AD4',());#51=CHARACTERIZED_ITEM_WITHIN_REPRESENTATION('',$,#50,$);
        #52=PROPERTY_DEFINITION('pmi validation property',$,#51);#53=PROPERTY_DEFINITION_REPRESENTATION(#52,#54);
        #54=REPRESENTATION('',(#55),$);#55=DESCRIPTIVE_REPRESENTATION_ITEM('equivalent unicode string','{}');",
        text.replace('\\', "\\\\")
    )
}

#[test]
fn the_lettering_adds_its_counts_and_marks() {
    const PRESENTS: &str = "#56=DRAUGHTING_MODEL_ITEM_ASSOCIATION('',$,#20,$,#50);";
    for (text, requirement) in [
        (r"DIM\w10X⌀5\n+.005\s-.001", "10X 5"),
        (r"DIM\w4X \s↧.30\n⌀5\s-.001", "4X 5  “↧.30”"),
        (r"DIM\w⌀\s↧\n5\s.30\n-.000", "5  “↧.30”"),
        (r"DIM\w4X ↧5±0.2", "4X ↧5"),
        (r"DIM\w4X M5x0.8-6H", "4X 5  “M5x0.8-6H”"),
        (r"DIM\w2X45°", "5  “2X45°”"),
        (r"DIM\wR5 MAX", "5"),
    ] {
        let records = value(30, "", "5.", 1, "") + &lettered(text) + PRESENTS;
        let pmi = dimension("DIMENSIONAL_SIZE(#10,'size')", "#30", &records);
        assert_eq!(rows(&pmi), [format!("size; {requirement}; ; ; mm")]);
    }
    let frame = lettered(r"TXT\wSIM REQT 2\xFCF\w⌖\w0.1\wA\xTXT\w3X");
    let pmi = with(&format!("#20=POSITION_TOLERANCE('',$,#14,#10);{frame}{PRESENTS}"));
    assert_eq!(rows(&pmi), ["position; 3X ⌖ | 0.1  “SIM REQT 2”; ; 0.1; mm"]);
    let composite = lettered(r"FCF\w\w.1\wA\xTXT\wBOTH WALLS\n.015\wB\xTXT\wBOTH WALLS");
    let pmi = with(&format!("#20=POSITION_TOLERANCE('',$,#14,#10);{composite}{PRESENTS}"));
    assert_eq!(rows(&pmi), ["position; ⌖ | 0.1  “BOTH WALLS”; ; 0.1; mm"]);
    assert_eq!(rows(&with(&frame)), ["note; SIM REQT 2 ⌖ | 0.1 | A 3X; ; ; "]);
}

#[test]
fn an_unknown_subtype_is_read_as_its_supertype_and_named() {
    let pmi = read(&format!(
        "{COMMON}#20=WOBBLE_TOLERANCE('',$,#30,#10,.FAST.);#21=TAPERED_FLATNESS_TOLERANCE('',$,#14,#10);
        #30=TINY_LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.2),#1);#31=DIMENSIONAL_SIZE_AT_DEPTH(#10,'diameter',#15);"
    ));
    assert_eq!(
        rows(&pmi),
        ["diameter; ⌀?; ; ; ", "geometric; ? | 0.2; ; 0.2; mm", "flatness; ⏥ | 0.1; ; 0.1; mm"]
    );
    let named =
        "#21: tapered_flatness_tolerance is not understood, and is read as a flatness_tolerance";
    assert!(pmi.omissions.len() == 4 && reasons(&pmi).contains(named), "{}", reasons(&pmi));
}
