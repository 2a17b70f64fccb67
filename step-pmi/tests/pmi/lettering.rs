//! Lettering that is only strokes comes out the right way round.

use step_pmi::Pmi;

use crate::support::{assert_near, read};

/// An L, with its stem on the left.
const LETTER: [(f64, f64); 7] =
    [(0.0, 0.0), (2.0, 0.0), (2.0, 0.5), (0.5, 0.5), (0.5, 3.0), (0.0, 3.0), (0.0, 0.0)];
const DOT: [(f64, f64); 3] = [(0.0, 0.0), (0.3, 0.3), (0.3, 0.0)];

/// `LL.LL` and a leader in the xy plane, on an annotation plane with this `normal`.
fn annotated(normal: &str, records: &str) -> Pmi {
    let leader = [(-40.0, -9.0), (-1.0, 1.0)];
    let runs: [(&[_], f64); 6] = [
        (&LETTER, 0.0),
        (&LETTER, 3.0),
        (&DOT, 5.5),
        (&LETTER, 6.5),
        (&LETTER, 9.5),
        (&leader, 0.0),
    ];
    let (mut points, mut strips) = (Vec::new(), Vec::new());
    for (run, offset) in runs {
        let numbers: Vec<_> = (1..=run.len()).map(|at| (points.len() + at).to_string()).collect();
        strips.push(format!("({})", numbers.join(",")));
        points.extend(run.iter().map(|(x, y)| format!("({:.1},{y:.1},0.)", x + offset)));
    }
    read(&format!(
        "#1=TESSELLATED_ANNOTATION_OCCURRENCE('',(),#2);#2=TESSELLATED_CURVE_SET('',#3,({}));
        #3=COORDINATES_LIST('',0,({}));#4=ANNOTATION_PLANE('',(),#5,(#1));#5=PLANE('',#6);
        #6=AXIS2_PLACEMENT_3D('',#7,#8,$);#7=CARTESIAN_POINT('',(0.,0.,0.));#8=DIRECTION('',({normal}));{records}",
        strips.join(","),
        points.join(",")
    ))
}

#[test]
fn the_strokes_say_which_side_they_are_read_from_whatever_the_plane_says() {
    for normal in ["0.,0.,1.", "0.,0.,-1.", "0.,1.,0."] {
        let frame = annotated(normal, "").annotations[0].frame.unwrap();
        assert_near(frame.x_axis, [1.0, 0.0, 0.0]);
        assert_near(frame.z_axis, [0.0, 0.0, 1.0]);
    }
}

#[test]
fn in_a_view_from_behind_the_letters_are_turned_round_and_the_leader_is_not() {
    let pmi = annotated(
        "0.,0.,1.",
        "#30=DRAUGHTING_MODEL('',(#1,#31),$);#31=CAMERA_MODEL_D3('back',#6,#33);
        #33=VIEW_VOLUME(.PARALLEL.,#7,9.,0.,.F.,0.,.F.,.F.,$);",
    );
    let svg = pmi.pictures()[0].to_svg();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let path = document.descendants().find_map(|node| node.attribute("d")).unwrap();
    let x_of = |pixel: &str| pixel.split_once(',').unwrap().0.parse::<f64>().unwrap();
    let runs: Vec<Vec<_>> =
        path.split('M').skip(1).map(|run| run.split(' ').map(x_of).collect()).collect();
    let [first, second, .., leader] = &runs[..] else { panic!("{svg}") };
    assert!(first[0] < first[1] && first[0] < second[0], "{runs:?}");
    assert!(leader[0] > leader[1] && leader[1] > second[0], "{runs:?}");
}
