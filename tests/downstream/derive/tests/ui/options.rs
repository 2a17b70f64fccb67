use step_runtime::{Id, StepEntity};

#[derive(StepEntity)]
struct Axis2Placement3d {}

#[derive(StepEntity)]
#[step(entity = "axis2_placement_2d")]
struct Axis2Placement2d {
    x1: f64,
}

#[derive(StepEntity)]
struct IfcAxis2Placement3D {}

#[derive(Clone, Copy, PartialEq, StepEntity)]
enum Preferred {
    Curve3d,
    #[step(rename = "pcurve_s1")]
    PcurveS1,
}

#[derive(StepEntity)]
enum Measure {
    Area2d(f64),
    Other2d(Id),
}

#[derive(StepEntity)]
struct Length(#[step(skip)] f64);

#[derive(StepEntity)]
enum Inner {
    Length(#[step(rename = "size")] f64),
}

#[derive(StepEntity)]
enum Target {
    #[step(rename = "point")]
    Any(Id),
}

fn main() {}
