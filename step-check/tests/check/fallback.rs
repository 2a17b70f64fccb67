//! With nothing fetched, the bundled schema accepts what later editions allow, and no more.

use step_check::{Cache, Checker};
use step_runtime::Options;

use crate::shop::input;

const AP242: &str = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF";

/// What the cases share. Errors on these instances are of no interest here.
const COMMON: &str =
    "#1=GEOMETRIC_REPRESENTATION_CONTEXT('','',3);#2=CARTESIAN_POINT('',(0.,0.,0.));
    #3=AXIS2_PLACEMENT_3D('',#2,$,$);#4=PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.)));
    #5=SHAPE_ASPECT('','',$,.T.);#6=DIMENSIONAL_SIZE(#5,'diameter');#7=POLYLINE('',(#2,#2));
    #8=GEOMETRIC_CURVE_SET('',(#7));#9=REPRESENTATION('',(#2,#3,#10),#1);";

/// Records with a gap; what makes `#10` sound in AP242 alone; what makes it faulty there too.
const CASES: &[[&str; 3]] = &[
    ["#10=PROPERTY_DEFINITION('','',{});", "#6", "#2"],
    ["#10=ID_ATTRIBUTE('',{});", "#6", "#2"],
    ["#10=GEOMETRIC_SET('',({}));", "#3", "#8"],
    ["#10=ANNOTATION_CURVE_OCCURRENCE('',(#4),{});", "#8", "#2"],
    ["#10=STYLED_ITEM('',(#4),{});", "#9", "#5"],
    ["#10=CURVE_STYLE('',$,{},$);", "POSITIVE_LENGTH_MEASURE(1.)", "$"],
    ["#10=FLATNESS_TOLERANCE('',$,$,{});", "#6", "#2"],
    ["#10=SHAPE_DIMENSION_REPRESENTATION('',({}),#1);", "#3", "#2"],
    ["#10=ITEM_IDENTIFIED_REPRESENTATION_USAGE('','',#6,#9,SET_REPRESENTATION_ITEM((#2,{})));", "#3", "#7"],
    [
        "#10=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',{},#11,#12);#11=DRAUGHTING_MODEL('',(#12),#1);
         #12=ANNOTATION_OCCURRENCE('',(#4),#8);",
        "#6",
        "#2",
    ],
    [
        "#10=DATUM_FEATURE('','',#14,.T.);#11=DATUM('','',#14,.F.,'A');#14=PRODUCT_DEFINITION_SHAPE('','',$);
         #12=SHAPE_ASPECT_RELATIONSHIP('','',#10,#5);#13=SHAPE_ASPECT_RELATIONSHIP('','',#10,{});",
        "#11",
        "#5",
    ],
    [
        "#11=PLANE('',#3);#12=ADVANCED_FACE('',$,#11,.T.);#13=FACE('',$);#14=CLOSED_SHELL('',(#12));
         #15=CLOSED_SHELL('',({}));#16=ORIENTED_CLOSED_SHELL('',*,#15,.F.);
         #17=BREP_WITH_VOIDS('',#14,(#16));#10=ADVANCED_BREP_SHAPE_REPRESENTATION('',(#17),#1);",
        "#12",
        "#13",
    ],
];

#[test]
fn the_stand_in_is_wider_than_the_bundled_schema_and_still_finds_faults() {
    let empty = tempfile::tempdir().unwrap();
    let checker = Checker::new().cache(Cache::at(empty.path()));
    for [records, sound, faulty] in CASES {
        let is_faulty = |file_schema, gap| {
            let input = input(file_schema, &(COMMON.to_owned() + &records.replace("{}", gap)));
            let checked = checker.check_input(input, &Options::new()).unwrap();
            assert_eq!(checked.edition, Some("step_draughting"));
            checked.report.errors().any(|error| error.instance.is_some_and(|id| id.0 == 10))
        };
        let verdicts = [
            is_faulty("STEP_DRAUGHTING", sound),
            is_faulty(AP242, sound),
            is_faulty(AP242, faulty),
        ];
        assert_eq!(verdicts, [true, false, true], "{records}");
    }
}
