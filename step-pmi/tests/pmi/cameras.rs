//! Which side a saved view is seen from.

use step_pmi::DAffine3;

use crate::support::{assert_near, literal, showing};

/// The frame of a camera at (0, 0, -50) with this `axis`, in a view of a text in the xy plane. `#32`
/// is the camera's placement in the part, and `#36` is the view plane in its own coordinates.
fn camera(axis: &str, eye: &str, distance: &str, window: &str) -> DAffine3 {
    let pmi = showing(&format!(
        "#30=DRAUGHTING_MODEL('',(#1,#31),$);#31=CAMERA_MODEL_D3('',#32,#33);
        #32=AXIS2_PLACEMENT_3D('',#38,#39,$);#38=CARTESIAN_POINT('',(0.,0.,-50.));
        #39=DIRECTION('',({axis}));#34=CARTESIAN_POINT('',({eye}));
        #33=VIEW_VOLUME(.PARALLEL.,#34,{distance},0.,.F.,0.,.F.,.F.,#35);
        #35=PLANAR_BOX('',9.,9.,{window});#36=AXIS2_PLACEMENT_3D('',#37,$,$);
        #37=CARTESIAN_POINT('',(0.,0.,{distance}));{}",
        literal(9, "note", "left")
    ));
    pmi.views[0].camera.frame
}

const UP: &str = "0.,0.,1.";
const DOWN: &str = "0.,0.,-1.";

#[test]
fn an_eye_beyond_the_view_plane_looks_against_the_axis() {
    assert_near(camera(UP, "0.,0.,9.", "0.", "#36").z_axis, [0.0, 0.0, 1.0]);
    assert_near(camera(DOWN, "0.,0.,9.", "0.", "#36").z_axis, [0.0, 0.0, -1.0]);
}

#[test]
fn an_eye_at_the_origin_looks_along_the_axis_with_the_lettering_upright() {
    assert_near(camera(UP, "0.,0.,0.", "9.", "#36").z_axis, [0.0, 0.0, -1.0]);
    let from_above = camera(DOWN, "0.,0.,0.", "9.", "#36");
    assert_near(from_above.z_axis, [0.0, 0.0, 1.0]);
    assert_near(from_above.y_axis, [0.0, 1.0, 0.0]);
}

#[test]
fn an_eye_in_the_coordinates_of_the_part_looks_at_the_origin_of_the_camera() {
    for window in ["#32", "#36", "#404"] {
        assert_near(camera("0.,1.,0.", "0.,80.,-50.", "80.", window).z_axis, [0.0, 1.0, 0.0]);
        assert_near(camera("0.,1.,0.", "0.,-80.,-50.", "80.", window).z_axis, [0.0, -1.0, 0.0]);
    }
    // This eye is on the axis in both systems, so only the window tells which is meant.
    assert_near(camera(UP, "0.,0.,30.", "80.", "#32").z_axis, [0.0, 0.0, 1.0]);
    assert_near(camera(UP, "0.,0.,30.", "80.", "#36").z_axis, [0.0, 0.0, -1.0]);
}

#[test]
fn an_eye_in_the_view_plane_is_on_the_side_of_the_lettering() {
    for axis in [UP, DOWN] {
        assert_near(camera(axis, "0.,0.,0.", "0.", "#36").z_axis, [0.0, 0.0, 1.0]);
    }
}
