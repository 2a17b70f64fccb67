//! The rules for IFC, in generated code, in the interpreter and in the reference evaluation.

use std::sync::LazyLock;

use expressc_tests::BackEnds;
use step_runtime::{Id, Options};

use crate::records::{CORNERS, Position, Records, TETRAHEDRON, flag, list, reals};

pub static SHAPES: LazyLock<BackEnds> = LazyLock::new(|| BackEnds::of("ifc_shapes"));

/// The labels of the broken rules. Each finding must be on `subject`.
#[track_caller]
fn broken(file: &Records, subject: Id) -> Vec<String> {
    let report = SHAPES.verified(file.text(&SHAPES.compiled), &Options::new());
    assert_eq!(report.unchecked, 0);
    let labels = report.findings.iter().map(|finding| {
        assert_eq!((finding.code, finding.instance), (step_runtime::Code::Where, Some(subject)));
        finding.rule.as_ref().unwrap().split_once('.').unwrap().1.to_owned()
    });
    labels.collect()
}

fn point_list(file: &mut Records, corners: &[Position]) -> Id {
    file.add(format!("IFCCARTESIANPOINTLIST3D({})", list(corners.iter().map(|it| reals(it)))))
}

fn face(file: &mut Records, ring: String, orientation: bool) -> Id {
    let ring = file.add(ring);
    let bound = file.add(format!("IFCFACEBOUND({ring},{})", flag(orientation)));
    file.add(format!("IFCFACE(({bound}))"))
}

/// Adds a shape of triangles that claims to be closed.
pub type Shape = fn(&mut Records, &[Position], &[[usize; 3]]) -> Id;

pub const SHAPES_AND_RULES: [(Shape, &str); 3] = [
    (faceted, "PolygonsMeet"),
    (triangulated, "IsClosedIfItSaysSo"),
    (polygonal, "IsClosedIfItSaysSo"),
];

/// Every other loop is written backwards, in a bound that reverses it.
fn faceted(file: &mut Records, corners: &[Position], triangles: &[[usize; 3]]) -> Id {
    let points = corners.iter().map(|at| file.add(format!("IFCCARTESIANPOINT({})", reals(at))));
    let points: Vec<_> = points.collect();
    let faces =
        triangles.iter().zip([true, false].into_iter().cycle()).map(|(&[a, b, c], sense)| {
            let ring = if sense { [a, b, c] } else { [c, b, a] };
            face(file, format!("IFCPOLYLOOP({})", list(ring.map(|at| points[at]))), sense)
        });
    let faces = list(faces);
    file.add(format!("IFCCLOSEDSHELL({faces})"))
}

fn triangulated(file: &mut Records, corners: &[Position], triangles: &[[usize; 3]]) -> Id {
    let points = point_list(file, corners);
    let rows = list(triangles.iter().map(|it| list(it.map(|at| at + 1))));
    file.add(format!("IFCTRIANGULATEDFACESET({points},.T.,{rows},$)"))
}

/// Its indices go through a `PnIndex` that reverses them.
fn polygonal(file: &mut Records, corners: &[Position], triangles: &[[usize; 3]]) -> Id {
    let (points, count) = (point_list(file, corners), corners.len());
    let ring =
        |it: &[usize; 3]| format!("IFCINDEXEDPOLYGONALFACE({})", list(it.map(|at| count - at)));
    let faces = list(triangles.iter().map(|it| file.add(ring(it))));
    file.add(format!("IFCPOLYGONALFACESET({points},.T.,{faces},{})", list((1..=count).rev())))
}

#[test]
fn a_global_id_is_22_digits_of_which_the_first_is_small() {
    for (id, is_sound) in [
        ("3zZ09aA_$0000000000000", true),
        ("4zZ09aA_$0000000000000", false),
        ("3zZ09aA_$000000000000", false),
        ("3zZ09aA_$00000000000000", false),
        ("3zZ09aA_$000000000000-", false),
        ("3zZ09aA_$00000000000[0", false),
        ("", false),
    ] {
        let mut file = Records::default();
        let wall = file.add(format!("IFCWALL('{id}')"));
        let expected = (!is_sound).then_some("GlobalIdIsWellFormed");
        assert_eq!(broken(&file, wall), expected.as_slice(), "{id}");
    }
}

#[test]
fn what_claims_to_be_closed_has_no_hole_and_no_reversed_face() {
    let [a, b, c, d] = TETRAHEDRON;
    for (shape, rule) in SHAPES_AND_RULES {
        let check = |triangles: &[_], fifth_corner: Position| {
            let mut file = Records::default();
            let shape = shape(&mut file, &[&CORNERS[..], &[fifth_corner]].concat(), triangles);
            broken(&file, shape)
        };
        assert_eq!(check(&[a, b, c, d], CORNERS[0]), [""; 0]);
        assert_eq!(check(&[a, b, c], CORNERS[0]), [rule]);
        assert_eq!(check(&[[0, 1, 2], b, c, d], CORNERS[0]), [rule]);
        let unshared = [[4, 2, 1], b, c, d];
        assert_eq!(check(&unshared, CORNERS[0]), [""; 0]);
        assert_eq!(check(&unshared, [-1e-5, 1e-5, 0.]), [""; 0]);
        assert_eq!(check(&unshared, [0.01, 0., 0.]), [rule]);
    }
}

#[test]
fn the_border_of_a_hole_in_a_face_needs_a_partner_too() {
    let inner = [[1., 1., 0.], [2., 1., 0.], [1., 2., 0.]];
    for (lid, closed, faults) in
        [(true, ".T.", 0), (false, ".T.", 1), (false, ".F.", 0), (false, "$", 0)]
    {
        let mut file = Records::default();
        let points = point_list(&mut file, &[&CORNERS[..], &inner].concat());
        let mut faces = vec![file.add("IFCINDEXEDPOLYGONALFACEWITHVOIDS((1,3,2),((5,6,7)))")];
        let rings = ["1,2,4", "2,3,4", "3,1,4"].into_iter().chain(lid.then_some("7,6,5"));
        faces.extend(rings.map(|ring| file.add(format!("IFCINDEXEDPOLYGONALFACE(({ring}))"))));
        let set = file.add(format!("IFCPOLYGONALFACESET({points},{closed},{},$)", list(faces)));
        assert_eq!(broken(&file, set).len(), faults);
    }
}

#[test]
fn the_edges_of_a_closed_shell_are_paired() {
    for (uses, faults) in [
        (&[(true, true), (false, true)][..], 0),
        (&[(true, true), (true, false)], 0),
        (&[(true, true), (false, false)], 1),
        (&[(false, true)], 1),
    ] {
        let mut file = Records::default();
        let edge = file.add("IFCEDGE()");
        let faces = list(uses.iter().map(|&(forwards, orientation)| {
            let step = file.add(format!("IFCORIENTEDEDGE({edge},{})", flag(forwards)));
            face(&mut file, format!("IFCEDGELOOP(({step}))"), orientation)
        }));
        let shell = file.add(format!("IFCCLOSEDSHELL({faces})"));
        assert_eq!(broken(&file, shell), vec!["EdgesArePaired"; faults]);
    }
}

#[test]
fn each_index_is_from_one_to_the_size_of_its_list() {
    // The records, and the highest index that may stand for their `@`.
    for (records, highest) in [
        (&["IFCTRIANGULATEDFACESET(#1,$,((1,2,3),(1,2,@)),$)"][..], 4),
        (&["IFCTRIANGULATEDFACESET(#1,$,((1,2,@)),(2,3,4))"], 3),
        (&["IFCTRIANGULATEDFACESET(#1,$,((1,2,3)),(2,3,@))"], 4),
        (&["IFCINDEXEDPOLYGONALFACE((1,2,@))", "IFCPOLYGONALFACESET(#1,$,(#2),(2,3,4))"], 3),
        (&["IFCINDEXEDPOLYGONALFACE((1,2,3))", "IFCPOLYGONALFACESET(#1,$,(#2),(2,3,@))"], 4),
        (
            &[
                "IFCINDEXEDPOLYGONALFACEWITHVOIDS((1,2,3),((1,2,@)))",
                "IFCPOLYGONALFACESET(#1,$,(#2),$)",
            ],
            4,
        ),
        (&["IFCINDEXEDPOLYCURVE(#1,$)", "IFCINDEXEDPOLYCURVE(#1,(IFCLINEINDEX((1,@))))"], 4),
        (&["IFCCOLOURRGBLIST(((0.,0.,0.),(1.,1.,1.)))", "IFCINDEXEDCOLOURMAP(#2,(1,@))"], 2),
        (
            &[
                "IFCTEXTUREVERTEXLIST(((0.,0.),(1.,1.)))",
                "IFCINDEXEDTRIANGLETEXTUREMAP(#2,((1,2,@)))",
            ],
            2,
        ),
    ] {
        for (index, faults) in [(0, 1), (1, 0), (highest, 0), (highest + 1, 1)] {
            let mut file = Records::default();
            let mut last = point_list(&mut file, &CORNERS);
            for record in records {
                last = file.add(record.replace('@', &index.to_string()));
            }
            assert_eq!(broken(&file, last), vec!["IndicesAreInRange"; faults], "{records:?}");
        }
    }
}
