//! Listing and drawing odd and malformed files.

use crate::support::{draw, list, run, texts, write};

/// A 2D file whose callout `#1` shows the item `#9`, which `records` define.
fn showing(records: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;ENDSEC;DATA;
        #1=DRAUGHTING_CALLOUT('',(#2));
        #2=ANNOTATION_OCCURRENCE('',(),#9);
        #3=CARTESIAN_POINT('',(0.,0.));
        #4=AXIS2_PLACEMENT_2D('',#3,$);
        #5=DRAUGHTING_PRE_DEFINED_TEXT_FONT('ISO 3098');
        {records}
        ENDSEC;END-ISO-10303-21;"
    )
}

fn literal(id: u32, words: &str, alignment: &str) -> String {
    format!("#{id}=TEXT_LITERAL('','{words}',#4,'baseline {alignment}',.RIGHT.,#5);")
}

/// The pixels of the first line drawn.
fn stroke(svg: &str) -> Vec<(f64, f64)> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let points = document.descendants().find_map(|node| node.attribute("points")).unwrap();
    let pairs = points.split(' ').map(|point| point.split_once(',').unwrap());
    pairs.map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap())).collect()
}

#[test]
fn markup_and_control_characters_stay_text() {
    let file = showing(&literal(9, r"</text><b c=''&amp;''>]]>\X\1B\X\00\X2\FFFF\X0\", "left"));
    assert_eq!(texts(&draw(&file)), [r"</text><b c='&amp;'>]]>\u{1b}\u{0}\u{ffff}"]);
    assert!(list(&file).contains(r#""</text><b c='&amp;'>]]>\u{1b}\0\u{ffff}""#));
}

#[test]
fn each_plane_has_a_panel_whose_caption_stays_text() {
    let upright = "
        #20=DRAUGHTING_CALLOUT('<b>',(#21));
        #21=ANNOTATION_TEXT_OCCURRENCE('',(),#22);
        #22=TEXT_LITERAL('','upright',#23,'baseline left',.RIGHT.,#5);
        #23=AXIS2_PLACEMENT_3D('',#24,#25,$);
        #24=CARTESIAN_POINT('',(0.,0.,0.));
        #25=DIRECTION('',(0.,1.,0.));";
    let svg = draw(showing(&(literal(9, "flat", "left") + upright)));
    assert_eq!(texts(&svg), ["flat", "upright"]);
    assert_eq!(svg.matches("matrix(1 0 0 1 ").count(), 2, "{svg}");
    assert!(svg.contains("#20 draughting_callout \"&lt;b&gt;\""), "{svg}");
}

#[test]
fn text_keeps_its_alignment() {
    for (alignment, anchor) in [("left", "start"), ("centre", "middle"), ("right", "end")] {
        let svg = draw(showing(&literal(9, "note", alignment)));
        assert!(svg.contains(&format!(r#"text-anchor="{anchor}">note<"#)), "{svg}");
    }
}

#[test]
fn an_arc_follows_its_sense_and_the_unit_of_angle() {
    let in_degrees = "
        #20=GLOBAL_UNIT_ASSIGNED_CONTEXT('','',(#21));
        #21=(CONVERSION_BASED_UNIT('degree',#22)NAMED_UNIT(#23)PLANE_ANGLE_UNIT());
        #22=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.0174532925199),#24);";
    let arc = |end: &str, sense: &str, units: &str| {
        stroke(&draw(showing(&format!(
            "#8=CIRCLE('',#4,2.);{units}
            #9=TRIMMED_CURVE('',#8,(PARAMETER_VALUE(0.)),(PARAMETER_VALUE({end})),{sense},.PARAMETER.);"
        ))))
    };
    let quarter = arc("1.5707963268", ".T.", "");
    assert_eq!((quarter[0], quarter[quarter.len() - 1]), ((700.0, 530.0), (200.0, 30.0)));
    assert_eq!(arc("90.", ".T.", in_degrees), quarter);
    let rest = arc("90.", ".F.", in_degrees);
    assert_eq!((rest[0], rest[rest.len() - 1]), ((700.0, 280.0), (450.0, 30.0)));
}

#[test]
fn each_terminator_has_a_shape_of_its_own() {
    let names = "open arrow,filled arrow,unfilled arrow,blanked arrow,filled box,blanked box,\
        filled dot,blanked dot,slash,integral symbol,dimension origin,filled triangle,\
        unfilled triangle,blanked triangle";
    let picture = |name: &str| {
        let records = format!(
            "#6=PRE_DEFINED_TERMINATOR_SYMBOL('{name}');#7=SYMBOL_TARGET('',#4,3.,1.);
            #8=DEFINED_SYMBOL('',#6,#7);#9=TERMINATOR_SYMBOL('',(),#8,#2);"
        );
        draw(showing(&records))
    };
    let pictures: std::collections::HashSet<_> = names.split(',').map(picture).collect();
    assert_eq!(pictures.len(), 14);
    assert!(pictures.iter().all(|svg| texts(svg).is_empty()));
    assert_eq!(texts(&picture("wavy line")), ["[wavy line]"]);
}

#[test]
fn what_cannot_be_drawn_is_left_out_with_a_reason() {
    let doubling: String = (9..23)
        .map(|id| format!("#{id}=COMPOSITE_TEXT('',(#{0},#{0}));", id + 1))
        .chain([literal(23, "x", "left")])
        .collect();
    for (records, reason) in [
        ("", "there is no instance #9"),
        ("#9=SQUIGGLE('');", "cannot draw #9, SQUIGGLE"),
        ("#9=POLYLINE('',7);", "#9, attribute points"),
        ("#9=POLYLINE('',(#3,#4));", "not a cartesian_point"),
        ("#9=CIRCLE('',#4,1.E300);", "no usable position"),
        ("#9=TRIMMED_CURVE('',#9,(#3),(#3),.T.,.CARTESIAN.);", "cannot draw #9, trimmed_curve"),
        ("#9=COMPOSITE_TEXT('',(#9,#9));", "contains itself"),
        (&doubling, "too many parts"),
    ] {
        let file = showing(records);
        let listing = list(&file);
        assert!(listing.contains("left out    #2: ") && listing.contains(reason), "{listing}");
        assert!(draw(&file).contains("No callouts to draw"));
    }
}

#[test]
fn a_faulty_element_costs_no_other() {
    let file = showing(&literal(9, "kept", "left")).replace("(#2))", "(#404,#2))");
    assert_eq!(texts(&draw(&file)), ["kept"]);
    let warning = String::from_utf8(run(&file, &["draw", "in.stp", "out"]).0.stderr).unwrap();
    assert!(warning.contains("are left out"), "{warning}");
}

#[test]
fn a_damaged_sample_is_still_drawn() {
    let sample = write();
    let without = |step: usize| {
        let kept =
            sample.lines().enumerate().filter(|(at, line)| at % step > 0 || !line.starts_with('#'));
        kept.map(|(_, line)| line).collect::<String>()
    };
    for damaged in [without(7), without(31), sample[..sample.len() * 2 / 3].to_owned()] {
        assert!(!texts(&draw(damaged)).is_empty());
    }
}

#[test]
fn bad_arguments_and_files_exit_with_2() {
    for arguments in [
        &["list"][..],
        &["list", "missing.stp"],
        &["list", "in.stp"],
        &["draw", "in.stp", "out"],
        &["write", "missing/out"],
    ] {
        let (output, file) = run("no exchange file", arguments);
        assert_eq!((output.status.code(), file), (Some(2), None), "{arguments:?}");
        assert!(!output.stderr.is_empty());
    }
}

#[test]
fn edges_that_are_too_many_to_draw_are_warned_of() {
    let warnings = |count: u32| {
        let mut records = literal(9, "note", "left")
            + "#10=CIRCLE('',#4,2.); #11=CARTESIAN_POINT('',(2.,0.)); #12=VERTEX_POINT('',#11);";
        for height in 1..=count {
            let [callout, occurrence, text, place, point, edge] =
                [0, 1, 2, 3, 4, 5].map(|at| height * 100 + at);
            records += &format!(
                "#{callout}=DRAUGHTING_CALLOUT('',(#{occurrence}));
                #{occurrence}=ANNOTATION_TEXT_OCCURRENCE('',(),#{text});
                #{text}=TEXT_LITERAL('','a',#{place},'baseline left',.RIGHT.,#5);
                #{place}=AXIS2_PLACEMENT_3D('',#{point},$,$);
                #{point}=CARTESIAN_POINT('',(0.,0.,{height}.));
                #{edge}=EDGE_CURVE('',#12,#12,#10,.T.);"
            );
        }
        String::from_utf8(run(showing(&records), &["draw", "in.stp", "out"]).0.stderr).unwrap()
    };
    assert!(!warnings(2).contains("the solid is left out"));
    assert!(warnings(200).contains("the solid is left out"));
}
