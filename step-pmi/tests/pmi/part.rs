//! A small part to put requirements on.

use step_pmi::Pmi;

use crate::support::{read, reasons};

/// Units, a feature `#10` on a face, the datums A to C as `#11` to `#13`, and three lengths.
pub const COMMON: &str = "#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
    #2=(CONVERSION_BASED_UNIT('INCH',#3)LENGTH_UNIT()NAMED_UNIT($));
    #3=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#1);#4=PRODUCT_DEFINITION_SHAPE('',$,$);
    #5=ADVANCED_FACE('',(),$,.T.);#6=GEOMETRIC_ITEM_SPECIFIC_USAGE('',$,#10,$,#5);
    #7=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
    #8=(CONVERSION_BASED_UNIT('Degrees',#9)NAMED_UNIT($)PLANE_ANGLE_UNIT());
    #9=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.01745329),#7);
    #10=SHAPE_ASPECT('',$,#4,.T.);
    #11=DATUM('',$,#4,.F.,'A');#12=DATUM('',$,#4,.F.,'B');#13=DATUM('',$,#4,.F.,'C');
    #14=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.1),#1);
    #15=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.),#1);
    #16=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(-0.05),#1);";

#[track_caller]
pub fn with(records: &str) -> Pmi {
    let pmi = read(&format!("{COMMON}{records}"));
    assert_eq!(reasons(&pmi), "");
    pmi
}

/// The text of a position tolerance `#20` of 0.1 that also has the partial entities `parts`.
#[track_caller]
pub fn position(parts: &str, records: &str) -> String {
    let tolerance = format!("#20=(GEOMETRIC_TOLERANCE('',$,#14,#10){parts}POSITION_TOLERANCE());");
    with(&(tolerance + records)).tolerances[0].to_string()
}

pub fn value(id: u32, name: &str, number: &str, unit: u32, qualifiers: &str) -> String {
    format!(
        "#{id}=(MEASURE_REPRESENTATION_ITEM()MEASURE_WITH_UNIT(LENGTH_MEASURE({number}),#{unit})
        QUALIFIED_REPRESENTATION_ITEM(({qualifiers}))REPRESENTATION_ITEM('{name}'));"
    )
}

/// The dimension `#20`, whose representation has `items`.
pub fn dimension(entity: &str, items: &str, records: &str) -> Pmi {
    with(&format!(
        "#20={entity};#21=DIMENSIONAL_CHARACTERISTIC_REPRESENTATION(#20,#22);
        #22=SHAPE_DIMENSION_REPRESENTATION('',({items}),$);{records}"
    ))
}

/// The cells of the table's rows, from the characteristic to the unit.
pub fn rows(pmi: &Pmi) -> Vec<String> {
    let csv = pmi.to_csv();
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let cells = |row: csv::StringRecord| row.iter().skip(1).take(5).collect::<Vec<_>>().join("; ");
    reader
        .records()
        .map(|row| cells(row.unwrap()))
        .filter(|row| !row.starts_with("datum;"))
        .collect()
}
