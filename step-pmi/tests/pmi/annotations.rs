//! What annotations present, and the views and pictures that they are in.

use step_pmi::Id;

use crate::support::{BRACKET, assert_near, draw, literal, parse, read, reasons, showing, texts};

#[test]
fn each_annotation_of_the_sample_presents_its_item() {
    let pmi = parse(BRACKET);
    let presented = pmi.annotations.iter().map(|it| match it.presents[..] {
        [only] => pmi.text_of(only).unwrap(),
        _ => panic!("{it:?}"),
    });
    assert_eq!(
        presented.collect::<Vec<_>>(),
        ["⌀20 +0.05/-0.10", "⌖ | ⌀0.15 Ⓜ | A | B", "100 ±0.2", "⏥ | 0.05", "A", "⊥ | 0.1 | A", "B"]
    );
    let views: Vec<_> = pmi.views.iter().map(|it| (&*it.name, it.annotations.len())).collect();
    assert_eq!(views, [("Front", 7), ("Oblique", 2)]);
    assert_eq!((pmi.edges.len(), pmi.pictures().len(), &*reasons(&pmi)), (20, 2, ""));
}

#[test]
fn a_damaged_sample_says_what_it_lacks() {
    let lines: Vec<_> = BRACKET.lines().collect();
    for step in 3..23 {
        let kept =
            lines.iter().enumerate().filter(|(at, line)| at % step > 0 || !line.starts_with('#'));
        let pmi = parse(&kept.map(|(_, line)| *line).collect::<String>());
        assert!(pmi.summary().ends_with("left out"), "{step}: {}", pmi.summary());
        assert!(draw(&pmi).starts_with("<svg") && pmi.to_html("").ends_with("</html>\n"));
    }
}

#[test]
fn a_callout_whose_id_is_repeated_is_listed_once() {
    let pmi = showing(&(literal(9, "once", "left") + "#1=DRAUGHTING_CALLOUT('',(#2));"));
    assert_eq!((pmi.annotations.len(), pmi.omissions.len()), (1, 1));
}

#[test]
fn without_a_view_each_plane_has_a_picture() {
    let upright = "#20=ANNOTATION_TEXT_OCCURRENCE('<b>',(),#22);
        #22=TEXT_LITERAL('','upright',#23,'baseline left',.RIGHT.,#5);
        #23=AXIS2_PLACEMENT_3D('',#3,#25,$);#25=DIRECTION('',(0.,1.,0.));";
    let pmi = showing(&(literal(9, "flat", "left") + upright));
    let svg = draw(&pmi);
    assert_eq!(
        (pmi.pictures().len(), texts(&svg)),
        (2, vec!["flat".to_owned(), "upright".to_owned()])
    );
    assert_eq!(svg.matches("matrix(1.000 0.000 0.000 1.000 ").count(), 2, "{svg}");
}

/// A view `#30` of the callout `#1`.
fn view() -> String {
    format!(
        "#30=DRAUGHTING_MODEL('',(#1,#31),$);#31=CAMERA_MODEL_D3('top',#32,#33);
        #32=AXIS2_PLACEMENT_3D('',#3,$,$);#34=CARTESIAN_POINT('',(0.,0.,9.));
        #33=VIEW_VOLUME(.PARALLEL.,#34,0.,0.,.F.,0.,.F.,.F.,$);{}",
        literal(9, "note", "left")
    )
}

#[test]
fn a_view_shows_what_it_lists_unless_that_is_hidden_in_this_view() {
    let shown = |hider: &str| showing(&(view() + hider)).views.remove(0).annotations;
    assert_eq!(shown("#40=INVISIBILITY((#1));"), [Id(1)]);
    assert_eq!(shown("#40=CONTEXT_DEPENDENT_INVISIBILITY((#1),#30);"), []);
}

#[test]
fn a_placeholder_is_filled_with_what_it_presents() {
    let pmi = read(
        "#1=ANNOTATION_PLACEHOLDER_OCCURRENCE('',(),#2,.GPS_DATA.,3.);#2=GEOMETRIC_SET('',(#4));
        #3=CARTESIAN_POINT('',(1.,2.,3.));#4=AXIS2_PLACEMENT_3D('',#3,$,$);
        #5=DATUM('',$,$,.F.,'K');#6=DRAUGHTING_MODEL_ITEM_ASSOCIATION('',$,#5,$,#1);",
    );
    assert_near(pmi.annotations[0].placeholder.unwrap().translation, [1.0, 2.0, 3.0]);
    assert_eq!(texts(&draw(&pmi)), ["K"]);
}
