//! How the faces of a STEP shell meet.

use crate::SOLIDS;
use crate::records::{CORNERS, ORIGIN, Position, Records, TETRAHEDRON, list};

const NONE: [&str; 0] = [];

/// What a shell of these triangles breaks, with edges and then with polygons.
fn broken(entity: &str, corners: &[Position], triangles: &[[usize; 3]]) -> [Vec<String>; 2] {
    [Records::edge_loops, Records::poly_loops].map(|loops| {
        let mut file = Records::default();
        let rings = loops(&mut file, corners, triangles);
        file.shell(entity, &rings);
        file.broken(&SOLIDS)
    })
}

#[test]
fn a_closed_shell_has_no_hole_no_reversed_face_and_no_face_twice() {
    let closed = |triangles: &[_]| broken("CLOSED_SHELL", &CORNERS, triangles);
    let [a, b, c, d] = TETRAHEDRON;
    assert_eq!(closed(&TETRAHEDRON), [NONE; 2]);
    assert_eq!(closed(&[a, b, c]), [["edges_are_used_twice"], ["polygons_meet"]]);
    assert_eq!(closed(&[a, b, c, d, d]), [["edges_are_used_twice"], ["polygons_meet"]]);
    assert_eq!(closed(&[[0, 1, 2], b, c, d]), [["edges_run_both_ways"], ["polygons_meet"]]);
    assert_eq!(closed(&[a, b, c, d, a, b, c, d])[0], ["edges_are_used_twice"]);
}

#[test]
fn an_open_shell_may_have_a_border_but_no_branch() {
    let corners = [&CORNERS[..], &[[0., -10., 0.]]].concat();
    assert_eq!(broken("OPEN_SHELL", &corners, &TETRAHEDRON[..3]), [NONE; 2]);
    assert_eq!(
        broken("OPEN_SHELL", &corners, &[[0, 1, 2], [1, 0, 3], [1, 0, 4]]),
        [["edges_are_used_at_most_twice"], ["sides_are_used_at_most_twice"]]
    );
}

#[test]
fn a_shell_is_in_one_piece() {
    let copy = TETRAHEDRON.map(|face| face.map(|corner| corner + 4));
    let triangles: Vec<_> = TETRAHEDRON.into_iter().zip(copy).flat_map(<[_; 2]>::from).collect();
    let corners = |shift| [CORNERS, CORNERS.map(|[x, y, z]| [x + shift, y, z])].concat();
    for entity in ["CLOSED_SHELL", "OPEN_SHELL"] {
        assert_eq!(broken(entity, &corners(20.), &triangles), [["is_connected"]; 2]);
        assert_eq!(broken(entity, &corners(10.), &triangles), [NONE; 2], "they touch");
    }
}

#[test]
fn oriented_faces_and_bounds_turn_a_loop_over() {
    for loops in [Records::edge_loops, Records::poly_loops] {
        for (bound, face) in [(true, true), (true, false), (false, true), (false, false)] {
            let mut file = Records::default();
            let rings = loops(&mut file, &CORNERS, &TETRAHEDRON);
            let mut faces: Vec<_> = rings[1..].iter().map(|&it| file.face(it, true)).collect();
            let (turned, sense) = (file.face(rings[0], bound), crate::records::flag(face));
            faces.push(file.add(format!("ORIENTED_FACE('',*,{turned},{sense})")));
            let shell = file.add(format!("CLOSED_SHELL('',{})", list(faces)));
            file.add(format!("ORIENTED_CLOSED_SHELL('',*,{shell},.F.)"));
            assert_eq!(file.broken(&SOLIDS).len(), usize::from(bound != face));
        }
    }
}

#[test]
fn polygons_need_not_share_their_points() {
    for (error, faults) in [(0., 0), (1e-5, 0), (0.1, 1)] {
        let mut file = Records::default();
        let mut rings = file.poly_loops(&CORNERS, &TETRAHEDRON[1..]);
        let mut corners = CORNERS;
        corners[0][0] -= error;
        rings.extend(file.poly_loops(&corners, &TETRAHEDRON[..1]));
        file.shell("CLOSED_SHELL", &rings);
        assert_eq!(file.broken(&SOLIDS).len(), faults, "{error}");
    }
}

#[test]
fn a_seam_is_used_both_ways_and_the_tip_of_a_cone_needs_no_partner() {
    let cone = |seam_returns: bool, tip_radius: f64| {
        let mut file = Records::default();
        let (tip, foot) = (file.vertex([tip_radius, 0., 0.]), file.vertex([5., 0., 5.]));
        let (low, high) = (file.axes(), file.placement([0., 0., 5.], [0., 0., 1.], [1., 0., 0.]));
        let dot = file.add(format!("CIRCLE('',{low},{tip_radius:.12})"));
        let rim = file.add(format!("CIRCLE('',{high},5.)"));
        let slope = file.line([tip_radius, 0., 0.], [5., 0., 5.]);
        let (dot, rim) = (file.edge(tip, tip, dot, true), file.edge(foot, foot, rim, true));
        let seam = file.edge(tip, foot, slope, true);
        let side = [(dot, true), (seam, true), (rim, false), (seam, !seam_returns)];
        let rings = [file.edge_loop(&side), file.edge_loop(&[(rim, true)])];
        file.shell("CLOSED_SHELL", &rings);
        file.broken(&SOLIDS)
    };
    assert_eq!(cone(true, 1e-9), NONE);
    assert_eq!(cone(false, 1e-9), ["edges_run_both_ways"]);
    assert_eq!(cone(true, 0.01), ["edges_are_used_twice"]);
}

#[test]
fn a_sphere_is_closed_with_only_a_vertex() {
    let mut file = Records::default();
    let pole = file.vertex(ORIGIN);
    let ring = file.add(format!("VERTEX_LOOP('',{pole})"));
    file.shell("CLOSED_SHELL", &[ring]);
    assert_eq!(file.broken(&SOLIDS), NONE);
}
