//! No picture shows lettering from behind, and every annotation can be read in some picture.

use std::env;
use std::path::PathBuf;

use serde_json::json;
use step_pmi::{Annotation, DAffine3, DVec3, Figure, Id, Picture, Pmi};

use crate::browser::{COLUMNS_FIT, UNREADABLE_ROWS, on_page};
use crate::support::{assert_near, read};

/// The published files with saved views or planes, each with how many annotations its views list
/// but see from behind.
const PUBLISHED: [(&str, usize); 9] = [
    ("pmi/nist_ctc_01_asme1_ap203.stp", 1),
    ("pmi/nist_ctc_03_asme1_ap242-e1.stp", 0),
    ("pmi/nist_ctc_03_asme1_ap242.stp", 0),
    ("pmi/nist_ctc_05_asme1_ap242.stp", 2),
    ("pmi/nist_ftc_09_asme1_ap242-e1.stp", 0),
    ("pmi/nist_ftc_11_asme1_ap242-e1.stp", 0),
    ("views/nist_ftc_06_asme1_ap242-e1.stp", 0),
    ("views/nist_ftc_07_asme1_ap242-e2.stp", 6),
    ("views/nist_ftc_08_asme1_ap242-e1.stp", 0),
];

fn published(file: &str) -> Pmi {
    let corpus = env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set");
    Pmi::read(PathBuf::from(corpus).join(file)).unwrap()
}

/// The annotation `#id`: a text at `place`, whose front faces `normal` and which runs along `x`.
fn text(id: u32, words: &str, place: &str, normal: &str, x: &str) -> String {
    format!(
        "#{id}=ANNOTATION_TEXT_OCCURRENCE('',(),#{id}1);
        #{id}1=TEXT_LITERAL('','{words}',#{id}2,'baseline left',.RIGHT.,$);
        #{id}2=AXIS2_PLACEMENT_3D('',#{id}3,#{id}4,#{id}5);#{id}3=CARTESIAN_POINT('',({place}));
        #{id}4=DIRECTION('',({normal}));#{id}5=DIRECTION('',({x}));"
    )
}

/// A view of nothing, and one from above of texts that lie every way, far apart. `#15` and `#16`
/// show the targets of a datum, and `#17` is a long note with `#18` in a gap of it.
pub fn every_way() -> Pmi {
    let line = "ALL EDGES ARE TO BE BROKEN AND FREE OF BURRS UNLESS THE DRAWING SAYS OTHERWISE";
    let texts = [
        text(11, "front", "0.,0.,0.", "0.,0.,1.", "1.,0.,0."),
        text(12, "back", "900.,0.,0.", "0.,0.,-1.", "1.,0.,0."),
        text(13, "upside down", "0.,900.,0.", "0.,0.,1.", "-1.,0.,0."),
        text(14, "edge on", "0.,0.,900.", "1.,0.,0.", "0.,1.,0."),
        text(15, "K1", "300.,300.,0.", "1.,0.,1.", "1.,0.,-1."),
        text(16, "K2", "340.,300.,0.", "-1.,0.,1.", "1.,0.,1."),
        text(18, "0.5", "50.,20.,0.", "0.,0.,-1.", "1.,0.,0."),
        text(21, line, "0.,0.,0.", "0.,0.,-1.", "1.,0.,0."),
        text(22, line, "0.,40.,0.", "0.,0.,-1.", "1.,0.,0."),
    ];
    read(&format!(
        "{}#17=DRAUGHTING_CALLOUT('',(#21,#22));
        #1=CARTESIAN_POINT('',(0.,0.,0.));#2=AXIS2_PLACEMENT_3D('',#1,$,$);
        #3=CARTESIAN_POINT('',(0.,0.,9.));#4=VIEW_VOLUME(.PARALLEL.,#3,0.,0.,.F.,0.,.F.,.F.,$);
        #5=CAMERA_MODEL_D3('empty',#2,#4);#6=DRAUGHTING_MODEL('',(#5),$);
        #7=CAMERA_MODEL_D3('top',#2,#4);#8=DRAUGHTING_MODEL('',(#7,#11,#12,#13,#14,#15,#16,#17,#18),$);
        #30=DATUM('','',$,.F.,'K');
        #31=DATUM_TARGET('','point',$,.T.,'1');#32=SHAPE_ASPECT_RELATIONSHIP('','',#31,#30);
        #33=DATUM_TARGET('','point',$,.T.,'2');#34=SHAPE_ASPECT_RELATIONSHIP('','',#33,#30);
        #35=DRAUGHTING_MODEL_ITEM_ASSOCIATION('',$,#31,$,#15);
        #36=DRAUGHTING_MODEL_ITEM_ASSOCIATION('',$,#33,$,#16);",
        texts.concat()
    ))
}

/// The directions in which `annotation` runs and faces, in the axes of `picture`.
fn directions(picture: &Picture, annotation: &Annotation) -> (DVec3, DVec3) {
    let seen = picture.frame.inverse() * picture.placement(annotation) * annotation.frame.unwrap();
    (seen.x_axis.normalize(), seen.z_axis.normalize())
}

#[track_caller]
fn assert_lettering_faces_the_viewer(pmi: &Pmi) {
    let pictures = pmi.pictures();
    // These are hatched areas, with no lettering.
    for annotation in pmi.annotations.iter().filter(|it| !it.name.starts_with("Rectangular Region"))
    {
        let showing = pictures.iter().filter(|it| it.annotations.contains(&annotation));
        let seen: Vec<_> = showing.map(|picture| directions(picture, annotation)).collect();
        let id = annotation.instance;
        assert!(seen.iter().all(|(_, front)| front.z > -0.02), "{id} is mirrored");
        assert!(seen.iter().any(|(x, front)| front.z > 0.2 && x.x > -0.2), "{id} is not legible");
    }
}

#[test]
fn lettering_faces_the_viewer_however_it_lies() {
    let pmi = every_way();
    assert_lettering_faces_the_viewer(&pmi);
    let away: Vec<_> = pmi.pictures()[1].facing_away.iter().map(|it| it.instance).collect();
    assert_eq!(away, [Id(12)]);
}

#[test]
fn a_long_note_is_set_beside_the_rest_with_what_fills_its_gap() {
    let pmi = every_way();
    let top = &pmi.pictures()[1];
    let moved = top.annotations.iter().filter(|it| top.placement(it) != DAffine3::IDENTITY);
    let [inset, note] = moved.collect::<Vec<_>>()[..] else { panic!() };
    assert_eq!((note.instance, inset.instance), (Id(17), Id(18)));
    assert_eq!(top.placement(note), top.placement(inset));
    assert_near(directions(top, note).0, [1.0, 0.0, 0.0]);
    let Figure::Text(.., frame) = note.marks[0].figure else { panic!() };
    assert!(top.placement(note).transform_point3(frame.translation).x < -200.0);
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn lettering_faces_the_viewer_in_every_published_view() {
    for (file, from_behind) in PUBLISHED {
        let pmi = published(file);
        assert_lettering_faces_the_viewer(&pmi);
        // A camera on the wrong side would see nearly all from behind.
        let away: usize = pmi.pictures().iter().map(|it| it.facing_away.len()).sum();
        assert_eq!(away, from_behind, "{file}");
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn strokes_do_not_overrule_a_plane_that_is_right() {
    // In these files, all lettering reads along the x axis of its plane.
    for (file, _) in PUBLISHED.iter().filter(|(file, _)| file.starts_with("views/")) {
        let pmi = published(file);
        for annotation in &pmi.annotations {
            let plane = pmi.planes.iter().find(|it| Some(it.instance) == annotation.plane);
            let (own, stated) = (annotation.frame.unwrap(), plane.unwrap().frame);
            assert!(
                own.matrix3.abs_diff_eq(stated.matrix3, 1e-6),
                "{file} {}",
                annotation.instance
            );
        }
    }
}

#[test]
#[ignore = "needs chromium on PATH, and the published files: set EXPRESS_CORPUS"]
fn every_published_row_can_be_read_on_the_page() {
    let steps = format!("{UNREADABLE_ROWS} return [unreadable, lines.length > 0, {COLUMNS_FIT}];");
    for (file, _) in PUBLISHED {
        assert_eq!(on_page(&published(file), &steps), json!([[], true, true]), "{file}");
    }
}
