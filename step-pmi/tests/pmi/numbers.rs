//! Rounding, units and limits.

use crate::part::{dimension, position, rows, value, with};

const DIAMETER: &str = "DIMENSIONAL_SIZE(#10,'diameter')";

fn format(decimals: u8) -> String {
    format!("#39=VALUE_FORMAT_TYPE_QUALIFIER('NR2 2.{decimals}');")
}

fn plus_minus(size: &str, unit: u32) -> String {
    format!(
        "#40=PLUS_MINUS_TOLERANCE(#41,#20);#41=TOLERANCE_VALUE(#42,#43);
        #42=MEASURE_WITH_UNIT(LENGTH_MEASURE(-{size}),#{unit});#43=MEASURE_WITH_UNIT(LENGTH_MEASURE({size}),#{unit});"
    )
}

#[test]
fn limits_come_from_the_files_numbers_and_a_misleading_precision_is_ignored() {
    let nominal = |number, unit| value(30, "nominal value", number, unit, "#39");
    let limits =
        value(30, "lower limit", "24.98", 1, "#39") + &value(31, "upper limit", "25.02", 1, "#39");
    for (items, records, row) in [
        (
            "#30",
            nominal("12.4", 1) + &format(0) + &plus_minus("0.05", 1),
            "⌀12.4 ±0.05; 12.35; 12.45; mm",
        ),
        ("#30,#31", limits + &format(1), "⌀24.98 – 25.02; 24.98; 25.02; mm"),
        (
            "#30",
            nominal("0.3125", 2) + &format(3) + &plus_minus("0.005", 2),
            "⌀0.313 ±0.005; 0.3075; 0.3175; in",
        ),
        (
            "#30",
            nominal("0.3125", 2) + &format(3) + &plus_minus("0.001", 2),
            "⌀0.3125 ±0.001; 0.3115; 0.3135; in",
        ),
        ("#30", value(30, "upper limit", "24.6", 1, "#39") + &format(0), "⌀24.6 MAX; ; 24.6; mm"),
    ] {
        assert_eq!(rows(&dimension(DIAMETER, items, &records)), [format!("diameter; {row}")]);
    }
    let tolerance =
        value(30, "", "0.254", 1, "#39") + &format(2) + "#20=FLATNESS_TOLERANCE('',$,#30,#10);";
    assert_eq!(rows(&with(&tolerance)), ["flatness; ⏥ | 0.25; ; 0.254; mm"]);
}

#[test]
fn angles_are_in_degrees() {
    let records = value(30, "", "1.0472", 7, "#39") + &format(0) + &plus_minus("0.00872665", 7);
    let pmi = dimension("ANGULAR_SIZE(#10,'',.SMALL.)", "#30", &records);
    assert_eq!(rows(&pmi), ["angle; 60° ±0.5°; 59.5; 60.5; deg"]);
}

#[test]
fn a_frame_has_one_unit() {
    let pmi = with(
        "#19=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.01),#2);
        #20=(GEOMETRIC_TOLERANCE('',$,#19,#10)GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE((#40))
            GEOMETRIC_TOLERANCE_WITH_DEFINED_UNIT(#3)POSITION_TOLERANCE());
        #30=TOLERANCE_ZONE('',$,#4,.F.,(#20),#31);#31=TOLERANCE_ZONE_FORM('');
        #32=PROJECTED_ZONE_DEFINITION_WITH_OFFSET(#30,(),#10,#3,#3);
        #40=DATUM_SYSTEM('',$,#4,.F.,(#41));#41=DATUM_REFERENCE_COMPARTMENT('',$,#4,.F.,#11,(#42));
        #42=DATUM_REFERENCE_MODIFIER_WITH_VALUE(.CIRCULAR_OR_CYLINDRICAL.,#3);",
    );
    assert_eq!(rows(&pmi), ["position; ⌖ | 0.01/1 Ⓟ1-1 | A [⌀1]; ; 0.01; in"]);
}

#[test]
fn a_displacement_has_the_sign_of_the_declared_standard() {
    let declared = |role: &str, name: &str| {
        format!(
            "#40=DOCUMENT('{name}','',$,$);#41=APPLIED_DOCUMENT_REFERENCE(#40,'',());
            #42=OBJECT_ROLE('{role}',$);#43=ROLE_ASSOCIATION(#42,#41);"
        )
    };
    let by_product = declared("dimensioning standard", "")
        + "#44=DOCUMENT_PRODUCT_EQUIVALENCE('equivalence',$,#40,#45);
        #45=PRODUCT_DEFINITION_FORMATION('2017',$,#46);#46=PRODUCT('ISO 1101','',$,());";
    let both =
        declared("dimensioning standard", "ASME Y14.5-2018") + "#50=DOCUMENT('ISO 16792','',$,$);";
    for (displacement, records, sign) in [
        (14, declared("dimensioning standard", "ISO 1101:2017"), "UZ+0.1"),
        (14, declared("dimensioning standard", "ISO GPS"), "UZ+0.1"),
        (14, by_product, "UZ+0.1"),
        (14, both, "Ⓤ0.1"),
        (14, declared("quality", "ISO 9001"), "Ⓤ0.1"),
        (16, String::new(), "UZ-0.05"),
    ] {
        let part = format!("UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE(#{displacement})");
        assert_eq!(position(&part, &records), format!("⌖ | 0.1 {sign}"), "{records}");
    }
}

#[test]
fn common_fits_have_their_limits() {
    for (letters, side, grade, size, limits) in [
        ("H", "", "7", "30.", Some([30.0, 30.021])),
        ("H", "", "7", "30.5", Some([30.5, 30.525])),
        ("g", "", "6", "25.", Some([24.98, 24.993])),
        ("G", "shaft", "IT6", "25.", Some([24.98, 24.993])),
        ("js", "", "7", "20.", Some([19.9895, 20.0105])),
        ("K", "hole", "7", "45.", Some([44.982, 45.007])),
        ("N", "", "9", "10.", Some([9.964, 10.0])),
        ("P", "", "7", "2.", Some([1.984, 1.994])),
        ("M", "", "6", "300.", Some([299.959, 299.991])),
        ("s", "", "6", "70.", Some([70.059, 70.078])),
        ("c", "", "11", "45.", Some([44.71, 44.87])),
        ("h", "", "13", "8.", Some([7.78, 8.0])),
        ("za", "", "7", "20.", None),
        ("H", "", "7", "600.", None),
    ] {
        let records = value(30, "", size, 1, "")
            + &format!(
                "#31=PLUS_MINUS_TOLERANCE(#32,#20);#32=LIMITS_AND_FITS('{letters}','{side}','{grade}','');"
            );
        let found = dimension(DIAMETER, "#30", &records).dimensions[0].accepted();
        assert_eq!(found, limits.map_or([None; 2], |it| it.map(Some)), "{size} {letters}{grade}");
    }
    let inch = value(30, "", "1.", 2, "")
        + "#31=PLUS_MINUS_TOLERANCE(#32,#20);#32=LIMITS_AND_FITS('H','','7','');";
    assert_eq!(rows(&dimension(DIAMETER, "#30", &inch)), ["diameter; ⌀1 H7; 1; 1.000827; in"]);
}
