//! Tolerances, dimensions, datums and targets.

use step_pmi::Id;

use crate::part::{COMMON, dimension, position, value, with};
use crate::support::{read, reasons};

#[test]
fn a_tolerance_has_its_kind_from_its_entity_or_else_its_name() {
    let pmi = with(
        "#20=FLATNESS_TOLERANCE('position',$,#14,#10);#21=GEOMETRIC_TOLERANCE('total runout',$,#14,#10);
        #22=GEOMETRIC_TOLERANCE('',$,$,#10);#23=SURFACE_PROFILE_TOLERANCE('',$,#14,#4);",
    );
    let texts: Vec<_> = pmi.tolerances.iter().map(ToString::to_string).collect();
    assert_eq!(texts, ["⏥ | 0.1", "⌰ | 0.1", "? | ?", "⌓ | 0.1  ALL OVER"]);
    assert_eq!(pmi.tolerances[0].geometry.faces, [Id(5)]);
}

#[test]
fn each_addition_to_a_tolerance_shows_in_its_text() {
    let zone = "#30=TOLERANCE_ZONE('',$,#4,.F.,(#20),#31);#31=TOLERANCE_ZONE_FORM('cylindrical or circular');";
    let projected = format!("{zone}#32=PROJECTED_ZONE_DEFINITION(#30,(),#10,#15);");
    for (parts, records, text) in [
        ("", zone, "⌖ | ⌀0.1"),
        ("", &projected, "⌖ | ⌀0.1 Ⓟ25"),
        ("MODIFIED_GEOMETRIC_TOLERANCE(.LEAST_MATERIAL_CONDITION.)", "", "⌖ | 0.1 Ⓛ"),
        (
            "GEOMETRIC_TOLERANCE_WITH_MODIFIERS((.FREE_STATE.,.NEW_SIGN.))",
            "",
            "⌖ | 0.1 Ⓕ [new sign]",
        ),
        (
            "GEOMETRIC_TOLERANCE_WITH_MAXIMUM_TOLERANCE(#15)
            GEOMETRIC_TOLERANCE_WITH_MODIFIERS((.MAXIMUM_MATERIAL_REQUIREMENT.))",
            zone,
            "⌖ | ⌀0.1 Ⓜ ⌀25 MAX",
        ),
        ("GEOMETRIC_TOLERANCE_WITH_DEFINED_UNIT(#15)", "", "⌖ | 0.1/25"),
        (
            "GEOMETRIC_TOLERANCE_WITH_DEFINED_AREA_UNIT(.SQUARE.,$)GEOMETRIC_TOLERANCE_WITH_DEFINED_UNIT(#15)",
            "",
            "⌖ | 0.1/25×25",
        ),
        ("UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE(#14)", "", "⌖ | 0.1 Ⓤ0.1"),
    ] {
        assert_eq!(position(parts, records), text);
    }
}

#[test]
fn all_around_and_composite_frames_are_read() {
    let pmi = with(
        "#20=LINE_PROFILE_TOLERANCE('',$,#15,#30);#21=LINE_PROFILE_TOLERANCE('',$,#14,#30);
        #22=GEOMETRIC_TOLERANCE_RELATIONSHIP('composite',$,#20,#21);
        #30=ALL_AROUND_SHAPE_ASPECT('',$,#4,.T.);#31=SHAPE_ASPECT_RELATIONSHIP('',$,#30,#10);",
    );
    let [upper, lower] = &pmi.tolerances[..] else { panic!() };
    assert_eq!((upper.composite_of, lower.composite_of), (None, Some(Id(20))));
    assert_eq!(
        (&*lower.to_string(), &lower.geometry.faces[..]),
        ("⌒ | 0.1  ALL AROUND", &[Id(5)][..])
    );
}

#[test]
fn datums_keep_their_order_modifiers_and_groups() {
    let system = "#30=DATUM_SYSTEM('',$,#4,.F.,(#32,#31));
        #31=DATUM_REFERENCE_COMPARTMENT('',$,#4,.F.,#11,(SIMPLE_DATUM_REFERENCE_MODIFIER(.MAXIMUM_MATERIAL_REQUIREMENT.),#35));
        #32=DATUM_REFERENCE_COMPARTMENT('',$,#4,.F.,COMMON_DATUM_LIST((#33,#34)),$);
        #33=DATUM_REFERENCE_ELEMENT('',$,#4,.F.,#12,$);#34=DATUM_REFERENCE_ELEMENT('',$,#4,.F.,#13,$);
        #35=DATUM_REFERENCE_MODIFIER_WITH_VALUE(.CIRCULAR_OR_CYLINDRICAL.,#15);";
    let of_ap242 = position("GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE((#30))", system);
    assert_eq!(of_ap242, "⌖ | 0.1 | B-C | A Ⓜ [⌀25]");

    let references = "#30=REFERENCED_MODIFIED_DATUM(2,#11,.MAXIMUM_MATERIAL_CONDITION.);
        #31=DATUM_REFERENCE(1,#12);#32=DATUM_REFERENCE(1,#13);";
    let of_ap214 = position("GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE((#30,#31,#32))", references);
    assert_eq!(of_ap214, "⌖ | 0.1 | B-C | A Ⓜ");
}

#[test]
fn a_datum_that_cannot_be_read_keeps_its_place_and_is_reported() {
    let pmi = read(&format!(
        "{COMMON}#20=PARALLELISM_TOLERANCE('',$,#14,#10,(#30));#30=DATUM_SYSTEM('',$,#4,.F.,(#404,#31));
        #31=DATUM_REFERENCE_COMPARTMENT('',$,#4,.F.,#11,$);"
    ));
    assert_eq!(pmi.tolerances[0].to_string(), "∥ | 0.1 | ? | A");
    assert!(reasons(&pmi).contains("#404"), "{}", reasons(&pmi));
}

#[test]
fn a_dimension_has_deviations_limits_a_fit_or_a_mark() {
    let (diameter, distance) =
        ("DIMENSIONAL_SIZE(#10,'diameter')", "DIMENSIONAL_LOCATION('',$,#10,#10)");
    let nominal = value(30, "nominal value", "20.", 1, "");
    let ranged = |range: &str| format!("{nominal}#31=PLUS_MINUS_TOLERANCE(#32,#20);#32={range};");
    let noted = |note: &str| {
        format!("{nominal}#31=DESCRIPTIVE_REPRESENTATION_ITEM('dimensional note','{note}');")
    };
    let limits =
        value(30, "lower limit", "19.9", 1, "") + &value(31, "upper limit", "20.05", 1, "");
    for (entity, items, records, text, accepted) in [
        (
            diameter,
            "#30",
            ranged("TOLERANCE_VALUE(#16,#14)"),
            "⌀20 +0.10/-0.05",
            [Some(19.95), Some(20.1)],
        ),
        (
            diameter,
            "#30",
            ranged("LIMITS_AND_FITS('H','','7','')"),
            "⌀20 H7",
            [Some(20.0), Some(20.021)],
        ),
        (diameter, "#30,#31", limits, "⌀19.90 – 20.05", [Some(19.9), Some(20.05)]),
        (distance, "#30,#31", noted("theoretical"), "[20]", [None; 2]),
        (distance, "#30,#31", noted("auxiliary"), "(20)", [None; 2]),
        (distance, "", String::new(), "?", [None; 2]),
        (
            "ANGULAR_LOCATION('',$,#10,#10,.SMALL.)",
            "#30",
            value(30, "", "60.", 8, ""),
            "60°",
            [None; 2],
        ),
    ] {
        let found = &dimension(entity, items, &records).dimensions[0];
        assert_eq!((&*found.to_string(), found.accepted()), (text, accepted));
    }
}

#[test]
fn a_value_is_rounded_as_the_file_states_unless_that_would_change_its_sense() {
    for (number, format, text) in [
        ("0.254", "NR2 1.2", "0.25"),
        ("0.43749999999999", "NR2 0.3", "0.438"),
        ("2.", "NR2 1.3", "2.000"),
        ("0.05", "NR2 1.1", "0.05"),
    ] {
        let records = value(30, "", number, 2, "#31")
            + &format!("#31=VALUE_FORMAT_TYPE_QUALIFIER('{format}');");
        let pmi = dimension("DIMENSIONAL_SIZE(#10,'thickness')", "#30", &records);
        let found = pmi.dimensions[0].value.as_ref().unwrap();
        assert_eq!((&*found.to_string(), &*found.unit.symbol), (text, "in"));
        assert_eq!((found.stated(), found.value), (text.parse().unwrap(), number.parse().unwrap()));
    }
}

#[test]
fn deviations_in_another_unit_are_converted() {
    let records = value(30, "", "1.", 2, "")
        + "#31=PLUS_MINUS_TOLERANCE(#32,#20);#32=TOLERANCE_VALUE(#33,#3);
        #33=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(-12.7),#1);";
    let pmi = dimension("DIMENSIONAL_SIZE(#10,'radius')", "#30", &records);
    assert_eq!(pmi.dimensions[0].to_string(), "R1 +1.0/-0.5");
}

#[test]
fn a_target_has_its_datums_letter_and_its_size() {
    let pmi = with(&format!(
        "#20=PLACED_DATUM_TARGET_FEATURE('','circle',#4,.T.,'1');#21=SHAPE_ASPECT_RELATIONSHIP('',$,#20,#12);
        #22=PROPERTY_DEFINITION('',$,#20);#23=SHAPE_DEFINITION_REPRESENTATION(#22,#24);
        #24=SHAPE_REPRESENTATION_WITH_PARAMETERS('',(#30),$);{}",
        value(30, "target diameter", "12.", 1, "")
    ));
    assert_eq!(
        (&*pmi.targets[0].to_string(), &pmi.datums[1].targets[..]),
        ("B1 ⌀12", &[Id(20)][..])
    );
}

#[test]
fn cycles_end_and_unknown_entities_are_named() {
    let pmi = read(
        "#1=(CONVERSION_BASED_UNIT('loop',#2)LENGTH_UNIT()NAMED_UNIT($));
        #2=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.),#1);#3=SHAPE_ASPECT('',$,$,.T.);
        #4=SHAPE_ASPECT_RELATIONSHIP('',$,#3,#3);#5=FLATNESS_TOLERANCE('',$,#2,#3);#6=WOBBLE_TOLERANCE();",
    );
    assert_eq!(pmi.tolerances[0].to_string(), "⏥ | ?");
    let reasons = reasons(&pmi);
    assert!(
        reasons.contains("#5: it contains itself") && reasons.contains("#6: wobble_tolerance"),
        "{reasons}"
    );
}
