//! The marks that each kind of item makes, and their SVG.

use std::collections::HashSet;

use step_pmi::{Colour, Figure};

use crate::support::{assert_near, draw, literal, read, reasons, showing, stroke, texts};

const POINTS: &str = "#11=CARTESIAN_POINT('',(2.,0.));#12=CARTESIAN_POINT('',(2.,2.));
    #13=CARTESIAN_POINT('',(0.,2.));";

#[test]
fn markup_and_control_characters_stay_text() {
    let pmi = showing(&literal(9, r"</text><b c=''&amp;''>]]>\X\1B\X2\FFFF\X0\", "left"));
    let [text] = &texts(&draw(&pmi))[..] else { panic!() };
    assert!(text.starts_with("</text><b c='&amp;'>]]>") && !text.contains('\x1b'), "{text}");
    assert!(!pmi.to_table().contains('\x1b') && !pmi.to_json_lines("").contains('\x1b'));
}

#[test]
fn text_keeps_its_alignment() {
    for (alignment, anchor) in [("left", "start"), ("centre", "middle"), ("right", "end")] {
        let svg = draw(&showing(&literal(9, "note", alignment)));
        assert!(svg.contains(&format!(r#"text-anchor="{anchor}""#)), "{svg}");
    }
}

#[test]
fn an_arc_follows_its_sense_and_the_unit_of_angle() {
    let in_degrees = "#20=GLOBAL_UNIT_ASSIGNED_CONTEXT('','',(#21));
        #21=(CONVERSION_BASED_UNIT('degree',#22)NAMED_UNIT($)PLANE_ANGLE_UNIT());
        #22=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.0174532925199),#24);
        #24=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));";
    let root = 2_f64.sqrt();
    for (end, sense, units, middle) in [
        ("1.5707963268", "T", "", root),
        ("90.", "T", in_degrees, root),
        ("90.", "F", in_degrees, -root),
    ] {
        let arc = stroke(&showing(&format!(
            "#8=CIRCLE('',#4,2.);{units}
            #9=TRIMMED_CURVE('',#8,(PARAMETER_VALUE(0.)),(PARAMETER_VALUE({end})),.{sense}.,.PARAMETER.);"
        )));
        assert_near(arc[arc.len() / 2], [middle, middle, 0.0]);
        assert_near(arc[arc.len() - 1], [0.0, 2.0, 0.0]);
    }
}

#[test]
fn a_rational_spline_can_be_a_quarter_circle() {
    let arc = stroke(&showing(&format!(
        "{POINTS}#9=(BOUNDED_CURVE()B_SPLINE_CURVE(2,(#11,#12,#13),.UNSPECIFIED.,.F.,.F.)
        B_SPLINE_CURVE_WITH_KNOTS((3,3),(0.,1.),.UNSPECIFIED.)CURVE()GEOMETRIC_REPRESENTATION_ITEM()
        RATIONAL_B_SPLINE_CURVE((1.,0.70710678118,1.))REPRESENTATION_ITEM(''));"
    )));
    assert!(
        arc.len() > 8 && arc.iter().all(|point| (point.length() - 2.0).abs() < 1e-6),
        "{arc:?}"
    );
    assert_near(arc[arc.len() - 1], [0.0, 2.0, 0.0]);
}

#[test]
fn a_composite_curve_reverses_the_segments_that_say_so() {
    let chain = stroke(&showing(&format!(
        "{POINTS}#9=COMPOSITE_CURVE('',(#20,#21),.F.);#22=POLYLINE('',(#11,#12));#23=POLYLINE('',(#13,#12));
        #20=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#22);#21=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.F.,#23);"
    )));
    assert_near(chain[chain.len() - 1], [0.0, 2.0, 0.0]);
}

#[test]
fn tessellation_is_moved_into_place_and_its_triangles_merge() {
    let pmi = showing(
        "#9=(GEOMETRIC_REPRESENTATION_ITEM()REPOSITIONED_TESSELLATED_ITEM(#20)REPRESENTATION_ITEM('')
        TESSELLATED_GEOMETRIC_SET((#23,#24))TESSELLATED_ITEM());
        #20=AXIS2_PLACEMENT_3D('',#21,$,$);#21=CARTESIAN_POINT('',(0.,0.,5.));
        #22=COORDINATES_LIST('',4,((0.,0.,0.),(1.,0.,0.),(0.,1.,0.),(1.,1.,0.)));
        #23=TESSELLATED_CURVE_SET('',#22,((1,4)));
        #24=COMPLEX_TRIANGULATED_SURFACE_SET('',#22,4,(),(),((1,2,3,4)),());",
    );
    assert_near(stroke(&pmi)[1], [1.0, 1.0, 5.0]);
    let Figure::Area(outlines, _) = &pmi.annotations[0].marks[1].figure else { panic!() };
    assert_eq!(outlines.iter().map(Vec::len).collect::<Vec<_>>(), [5]);
}

#[test]
fn a_fill_area_has_the_colour_of_its_style() {
    let surface = "#20=SURFACE_STYLE_USAGE(.BOTH.,#24);#24=SURFACE_SIDE_STYLE('',(#25));#25=SURFACE_STYLE_FILL_AREA(#21);";
    for (style, records) in [("#21", ""), ("#20", surface)] {
        let pmi = showing(&format!(
            "#9=STYLED_ITEM('',(#6),#7);#6=PRESENTATION_STYLE_ASSIGNMENT(({style}));{records}
            #7=ANNOTATION_FILL_AREA('',(#8));#8=CIRCLE('',#4,1.);#21=FILL_AREA_STYLE('',(#22));
            #22=FILL_AREA_STYLE_COLOUR('',#23);#23=DRAUGHTING_PRE_DEFINED_COLOUR('red');"
        ));
        assert_eq!(pmi.annotations[0].marks[0].colour, Some(Colour([255, 0, 0])));
        assert!(draw(&pmi).contains(r##"fill="#ff0000" fill-rule="evenodd""##));
    }
}

#[test]
fn each_terminator_has_a_shape_of_its_own() {
    let names = "open arrow,filled arrow,unfilled arrow,blanked arrow,filled box,blanked box,\
        filled dot,blanked dot,slash,integral symbol,dimension origin,filled triangle,\
        unfilled triangle,blanked triangle";
    let picture = |name: &str| {
        draw(&showing(&format!(
            "#6=PRE_DEFINED_TERMINATOR_SYMBOL('{name}');#7=SYMBOL_TARGET('',#4,3.,1.);
            #8=DEFINED_SYMBOL('',#6,#7);#9=TERMINATOR_SYMBOL('',(),#8,#2);"
        )))
    };
    let pictures: HashSet<_> = names.split(',').map(picture).collect();
    assert_eq!(pictures.len(), 14);
    assert!(pictures.iter().all(|svg| texts(svg).is_empty()));
    assert_eq!(texts(&picture("wavy line"))[0], "[wavy line]");
}

#[test]
fn what_cannot_be_drawn_is_counted_with_a_reason() {
    let doubling: String = (9..23)
        .map(|id| format!("#{id}=COMPOSITE_TEXT('',(#{0},#{0},#{0}));", id + 1))
        .chain([literal(23, "x", "left")])
        .collect();
    for (records, reason) in [
        ("", "there is no instance #9"),
        ("#9=SQUIGGLE('');", "not supported here: squiggle"),
        ("#9=POLYLINE('',7);", "#9, attribute points"),
        ("#9=CIRCLE('',#4,1.E300);", "no usable position"),
        (
            "#9=B_SPLINE_CURVE_WITH_KNOTS('',3,(#3,#3),$,$,$,(4000000000),(0.),$);",
            "no usable position",
        ),
        ("#9=TRIMMED_CURVE('',#9,(#3),(#3),.T.,.CARTESIAN.);", "contains itself"),
        ("#9=COMPOSITE_TEXT('',(#9,#9));", "contains itself"),
        (
            "#8=COORDINATES_LIST('',1,((0.,0.,0.)));#9=TESSELLATED_CURVE_SET('',#8,((0,2)));",
            "a point that",
        ),
        (&doubling, "too many parts"),
    ] {
        let pmi = showing(records);
        assert!(pmi.not_drawn() == 1 && reasons(&pmi).contains(reason), "{}", reasons(&pmi));
        assert!(draw(&pmi).contains("No annotations to draw"));
    }
}

#[test]
fn a_faulty_element_costs_no_other() {
    let pmi = read(&format!(
        "#1=DRAUGHTING_CALLOUT('',(#404,#2));#2=ANNOTATION_OCCURRENCE('',(),#9);
        #3=CARTESIAN_POINT('',(0.,0.));#4=AXIS2_PLACEMENT_2D('',#3,$);{}",
        literal(9, "kept", "left")
    ));
    assert_eq!((texts(&draw(&pmi)), pmi.not_drawn()), (vec!["kept".to_owned()], 1));
}
