//! Small files to read, and questions to ask of pictures.

use step_pmi::{DVec3, Figure, Input, Pmi};

pub const BRACKET: &str = include_str!("../../../schemas/samples/bracket.stp");

pub fn parse(text: &str) -> Pmi {
    Pmi::from_input(&Input::new(text.as_bytes()).unwrap())
}

/// The PMI of a file that has `records`.
pub fn read(records: &str) -> Pmi {
    parse(&format!("ISO-10303-21;HEADER;ENDSEC;DATA;{records}ENDSEC;END-ISO-10303-21;"))
}

/// A file whose callout `#1` shows the item `#9`, which `records` define. `#4` is the xy plane.
pub fn showing(records: &str) -> Pmi {
    read(&format!(
        "#1=DRAUGHTING_CALLOUT('',(#2));#2=ANNOTATION_OCCURRENCE('',(),#9);
        #3=CARTESIAN_POINT('',(0.,0.));#4=AXIS2_PLACEMENT_2D('',#3,$);
        #5=DRAUGHTING_PRE_DEFINED_TEXT_FONT('ISO 3098');{records}"
    ))
}

pub fn literal(id: u32, words: &str, alignment: &str) -> String {
    format!("#{id}=TEXT_LITERAL('','{words}',#4,'baseline {alignment}',.RIGHT.,#5);")
}

/// The points of the first annotation's first stroke.
#[track_caller]
pub fn stroke(pmi: &Pmi) -> Vec<DVec3> {
    assert_eq!(reasons(pmi), "");
    match &pmi.annotations[0].marks[0].figure {
        Figure::Stroke(points) => points.clone(),
        other => panic!("{other:?}"),
    }
}

#[track_caller]
pub fn assert_near(point: DVec3, expected: [f64; 3]) {
    assert!(point.distance(expected.into()) < 1e-6, "{point} is not {expected:?}");
}

/// Each omission on a line.
pub fn reasons(pmi: &Pmi) -> String {
    pmi.omissions.iter().map(|it| format!("{it}\n")).collect()
}

/// The SVG of all pictures, which is checked to be XML with only finite numbers.
pub fn draw(pmi: &Pmi) -> String {
    let svg = pmi.to_svg();
    for node in roxmltree::Document::parse(&svg).unwrap().descendants() {
        let mut values = node.attributes().map(|attribute| attribute.value());
        assert!(!values.any(|value| value.contains("NaN") || value.contains("inf")), "{node:?}");
    }
    svg
}

/// The texts that an SVG shows, without captions.
pub fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_attribute("text-anchor"));
    texts.map(|node| node.text().unwrap_or_default().to_owned()).collect()
}
