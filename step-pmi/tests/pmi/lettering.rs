//! Lettering that is only strokes comes out the right way round.

use step_pmi::Pmi;

use crate::support::{assert_near, read};

/// An L, with its stem on the left.
const LETTER: [(f64, f64); 7] =
    [(0.0, 0.0), (2.0, 0.0), (2.0, 0.5), (0.5, 0.5), (0.5, 3.0), (0.0, 3.0), (0.0, 0.0)];
const DOT: [(f64, f64); 3] = [(0.0, 0.0), (0.3, 0.3), (0.3, 0.0)];
const LEADER: [(f64, f64); 2] = [(-40.0, -9.0), (-1.0, 1.0)];

/// Strokes, each with how far it is moved along x.
type Runs<'a> = [(&'a [(f64, f64)], f64)];
/// `LL.LL` and a leader.
const NUMBER: &Runs =
    &[(&LETTER, 0.0), (&LETTER, 3.0), (&DOT, 5.5), (&LETTER, 6.5), (&LETTER, 9.5), (&LEADER, 0.0)];

/// `runs` in the xy plane, on an annotation plane with this `normal` and this `x` axis.
fn annotated(runs: &Runs, normal: &str, x: &str, records: &str) -> Pmi {
    let (mut points, mut strips) = (Vec::new(), Vec::new());
    for (run, offset) in runs {
        let numbers: Vec<_> = (1..=run.len()).map(|at| (points.len() + at).to_string()).collect();
        strips.push(format!("({})", numbers.join(",")));
        points.extend(run.iter().map(|(x, y)| format!("({:.1},{y:.1},0.)", x + offset)));
    }
    read(&format!(
        "#1=TESSELLATED_ANNOTATION_OCCURRENCE('',(),#2);#2=TESSELLATED_CURVE_SET('',#3,({}));
        #3=COORDINATES_LIST('',0,({}));#4=ANNOTATION_PLANE('',(),#5,(#1));#5=PLANE('',#6);
        #6=AXIS2_PLACEMENT_3D('',#7,#8,#9);#7=CARTESIAN_POINT('',(0.,0.,0.));
        #8=DIRECTION('',({normal}));#9=DIRECTION('',({x}));{records}",
        strips.join(","),
        points.join(",")
    ))
}

#[track_caller]
fn assert_reads_along_x(pmi: &Pmi) {
    let frame = pmi.annotations[0].frame.unwrap();
    assert_near(frame.x_axis, [1.0, 0.0, 0.0]);
    assert_near(frame.z_axis, [0.0, 0.0, 1.0]);
}

#[test]
fn the_strokes_say_which_way_they_are_read_whatever_the_plane_says() {
    for normal in ["0.,0.,1.", "0.,0.,-1."] {
        for x in ["1.,0.,0.", "-1.,0.,0.", "0.,1.,0."] {
            assert_reads_along_x(&annotated(NUMBER, normal, x, ""));
        }
    }
    assert_reads_along_x(&annotated(NUMBER, "0.,1.,0.", "1.,0.,0.", ""));
}

#[test]
fn a_serif_or_the_dot_of_an_i_is_no_decimal_point() {
    let serif: &[_] = &[(0.0, 2.6), (0.4, 3.0)];
    let stem: &[_] = &[(0.2, 0.0), (0.2, 2.0)];
    let raised_dot = DOT.map(|(x, y)| (x, y + 2.7));
    for small in [[(serif, 5.3), (stem, 5.5)], [(stem, 5.5), (&raised_dot, 5.5)]] {
        let runs = [&NUMBER[..2], &small, &NUMBER[3..]].concat();
        assert_reads_along_x(&annotated(&runs, "0.,0.,1.", "1.,0.,0.", ""));
    }
}

const VIEW_FROM_BEHIND: &str = "#30=DRAUGHTING_MODEL('',(#1,#31),$);
    #31=CAMERA_MODEL_D3('back',#6,#33);#33=VIEW_VOLUME(.PARALLEL.,#7,9.,0.,.F.,0.,.F.,.F.,$);";

#[test]
fn what_a_view_sees_from_behind_is_drawn_whole_and_unmirrored_in_another_picture() {
    let pmi = annotated(NUMBER, "0.,0.,1.", "1.,0.,0.", VIEW_FROM_BEHIND);
    let [view, plane] = &pmi.pictures()[..] else { panic!() };
    assert_eq!((view.annotations.len(), view.facing_away.len()), (0, 1));
    assert!(view.to_svg().contains("1 more annotation faces away"));

    let svg = plane.to_svg();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let path = document.descendants().find_map(|node| node.attribute("d")).unwrap();
    let x_of = |pixel: &str| pixel.split_once(',').unwrap().0.parse::<f64>().unwrap();
    let runs: Vec<Vec<_>> =
        path.split('M').skip(1).map(|run| run.split(' ').map(x_of).collect()).collect();
    let [first, second, .., leader] = &runs[..] else { panic!("{svg}") };
    assert!(first[0] < first[1] && first[0] < second[0], "{runs:?}");
    assert!(leader[0] < leader[1] && leader[1] < first[0], "{runs:?}");
}

#[test]
fn a_hatched_area_is_shown_from_either_side() {
    let outline = [(0.0, 0.0), (9.0, 0.0), (9.0, 3.0), (0.0, 3.0), (0.0, 0.0)];
    let mut runs = vec![(&outline[..], 0.0)];
    runs.extend((0..7).map(|at| (&[(0.0, 0.0), (3.0, 3.0)][..], f64::from(at))));
    let pmi = annotated(&runs, "0.,0.,1.", "1.,0.,0.", VIEW_FROM_BEHIND);
    assert_eq!(pmi.pictures().iter().map(|it| it.annotations.len()).collect::<Vec<_>>(), [1]);
}
