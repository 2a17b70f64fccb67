//! Distances from vertices to curves and surfaces, and the direction of a planar face's loop.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_4, SQRT_2};

use step_runtime::Id;

use crate::SOLIDS;
use crate::records::{METRE, MILLIMETRE, ORIGIN, Position, RADIAN, Records, flag, list};

/// Adds a curve or a surface.
type Geometry<'a> = &'a dyn Fn(&mut Records) -> Id;

/// Checks that the rule holds with an uncertainty a little above `distance`, and not a little below.
#[track_caller]
fn assert_measures(label: &str, distance: f64, item: Geometry<'_>) {
    for (uncertainty, expected) in [(1.001 * distance, &[][..]), (0.999 * distance, &[label])] {
        let mut file = Records::default();
        let (item, units) = (item(&mut file), [file.add(MILLIMETRE), file.add(RADIAN)]);
        file.represent(item, &units, uncertainty);
        assert_eq!(file.broken(&SOLIDS), expected, "with an uncertainty of {uncertainty}");
    }
}

/// Checks that `on` is on the curve, and that `off` is at `distance` from it.
#[track_caller]
fn assert_curve(curve: Geometry<'_>, on: Position, off: Position, distance: f64) {
    let edge = |file: &mut Records, start, end| {
        let (start, end, curve) = (file.vertex(start), file.vertex(end), curve(file));
        file.edge(start, end, curve, true)
    };
    let mut file = Records::default();
    edge(&mut file, on, on);
    assert_eq!(file.broken(&SOLIDS), [""; 0]);
    assert_measures("vertices_lie_on_curve", distance, &|file| edge(file, on, off));
    assert_measures("vertices_lie_on_curve", distance, &|file| edge(file, off, on));
}

fn face_at(file: &mut Records, surface: Id, at: Position) -> Id {
    let vertex = file.vertex(at);
    let ring = file.add(format!("VERTEX_LOOP('',{vertex})"));
    let bound = file.bound(ring, true);
    file.add(format!("FACE_SURFACE('',({bound}),{surface},.T.)"))
}

#[track_caller]
fn assert_surface(surface: Geometry<'_>, on: Position, off: Position, distance: f64) {
    let face = |file: &mut Records, at| {
        let surface = surface(file);
        face_at(file, surface, at)
    };
    let mut file = Records::default();
    face(&mut file, on);
    assert_eq!(file.broken(&SOLIDS), [""; 0]);
    assert_measures("vertices_lie_on_surface", distance, &|file| face(file, off));
}

/// An entity on axes that are moved, turned, and given by directions that need normalising.
fn placed(entity: &str, sizes: &str) -> impl Fn(&mut Records) -> Id {
    move |file| {
        let axes = file.placement([1., 2., 3.], [2., 0., 0.], [1., 3., 0.]);
        file.add(format!("{entity}('',{axes}{sizes})"))
    }
}

/// The position with these coordinates on the axes of [`placed`].
fn local(x: f64, y: f64, z: f64) -> Position {
    [1. + z, 2. + x, 3. + y]
}

/// The parabola y = x (2 - x / 5) from x = 0 to 10, or more, as this kind of B-spline.
fn arch(entity: &str, points: &[Position], knots: &str) -> impl Fn(&mut Records) -> Id {
    move |file| {
        let points = file.points(points);
        file.add(format!("{entity}('',2,{points},.UNSPECIFIED.,.F.,.F.{knots})"))
    }
}

const ARCH: [Position; 3] = [ORIGIN, [5., 10., 0.], [10., 0., 0.]];

/// The circle of radius 10 round the origin, anticlockwise from the x axis, as a rational B-spline.
fn spline_circle(file: &mut Records) -> Id {
    let square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)];
    let points = file.points(&square.map(|(x, y)| [10. * f64::from(x), 10. * f64::from(y), 0.]));
    let weights = list((0..9).map(|at| format!("{:.12}", [1., FRAC_1_SQRT_2][at % 2])));
    file.add(format!(
        "(BOUNDED_CURVE()B_SPLINE_CURVE(2,{points},.UNSPECIFIED.,.T.,.F.)\
         B_SPLINE_CURVE_WITH_KNOTS((3,2,2,2,3),(0.,1.,2.,5.,6.),.UNSPECIFIED.)CURVE()\
         GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_CURVE({weights})REPRESENTATION_ITEM(''))"
    ))
}

#[test]
fn vertices_lie_on_lines_and_conics() {
    assert_curve(&|file| file.line(ORIGIN, [2., 2., 0.]), [-7., -7., 0.], [1., 3., 0.], SQRT_2);
    assert_curve(&placed("CIRCLE", ",5."), local(3., -4., 0.), local(0., 8., 4.), 5.);
    // Each `off` is along the normal at `on`.
    let ellipse = placed("ELLIPSE", ",10.,5.");
    assert_curve(&ellipse, local(-6., 4., 0.), local(-6.3, 4.8, 0.), 0.73_f64.sqrt());
    assert_curve(&ellipse, local(0., -5., 0.), local(0., 0., 0.), 5.);
    assert_curve(&placed("PARABOLA", ",2."), local(2., -4., 0.), local(1., -5., 0.), SQRT_2);
    let hyperbola = placed("HYPERBOLA", ",4.,4.");
    assert_curve(&hyperbola, local(5., 3., 0.), local(4.5, 3.3, 0.), 0.34_f64.sqrt());
}

#[test]
fn vertices_lie_on_b_splines_and_polylines() {
    let (on, off, distance) = ([2.5, 3.75, 0.], [1.5, 4.75, 0.], SQRT_2);
    let knots = ",(3,3),(0.,1.),.UNSPECIFIED.";
    assert_curve(&arch("B_SPLINE_CURVE_WITH_KNOTS", &ARCH, knots), on, off, distance);
    assert_curve(&arch("B_SPLINE_CURVE_WITH_KNOTS", &ARCH, knots), ORIGIN, ARCH[1], 5.);
    let two_arcs = [[-10., 0., 0.], [-5., -10., 0.], ARCH[0], ARCH[1], ARCH[2]];
    assert_curve(&arch("BEZIER_CURVE", &two_arcs, ""), on, off, distance);
    let halved = [ORIGIN, [2.5, 5., 0.], [7.5, 5., 0.], ARCH[2]];
    assert_curve(&arch("QUASI_UNIFORM_CURVE", &halved, ""), on, off, distance);
    let unclamped = [[-5., -10., 0.], ARCH[1], [15., -10., 0.]];
    assert_curve(&arch("UNIFORM_CURVE", &unclamped, ""), on, unclamped[0], 125_f64.sqrt());
    assert_curve(&spline_circle, [-6., -8., 0.], [-8.4, 11.2, 3.], 5.);
    let polyline = |file: &mut Records| {
        let points = file.points(&ARCH);
        file.add(format!("POLYLINE('',{points})"))
    };
    assert_curve(&polyline, [7.5, 5., 0.], [9.5, 6., 0.], 5_f64.sqrt());
}

fn trimmed(file: &mut Records, basis: Id, sense: bool) -> Id {
    let trims = "(PARAMETER_VALUE(0.)),(PARAMETER_VALUE(1.))";
    file.add(format!("TRIMMED_CURVE('',{basis},{trims},{},.PARAMETER.)", flag(sense)))
}

#[test]
fn seams_and_trimmed_curves_are_looked_through() {
    let seam = |file: &mut Records| {
        let (circle, plane) = (placed("CIRCLE", ",5.")(file), placed("PLANE", "")(file));
        let arc = trimmed(file, circle, true);
        file.add(format!("SEAM_CURVE('',{arc},({plane}),.CURVE_3D.)"))
    };
    assert_curve(&seam, local(5., 0., 0.), local(6., 0., 0.), 1.);
}

#[test]
fn vertices_lie_on_surfaces() {
    assert_surface(&placed("PLANE", ""), local(7., 8., 0.), local(7., 8., -2.), 2.);
    assert_surface(&placed("CYLINDRICAL_SURFACE", ",5."), local(3., 4., 9.), local(0., 2., 9.), 3.);
    assert_surface(&placed("SPHERICAL_SURFACE", ",5."), local(0., 3., 4.), local(6., 0., 8.), 5.);
    let sizes = format!(",2.,{FRAC_PI_4}");
    let cone = placed("CONICAL_SURFACE", &sizes);
    assert_surface(&cone, local(3., 4., 3.), local(0., 7., 3.), SQRT_2);
    assert_surface(&placed("TOROIDAL_SURFACE", ",9.,5."), local(0., 6., 4.), local(9., 0., 1.), 4.);
    assert_surface(&placed("TOROIDAL_SURFACE", ",2.,5."), local(1., 0., 4.), local(9., 0., 0.), 2.);
    let patch = |file: &mut Records| {
        let rows = [0., 9.].map(|y| file.points(&[[0., y, 0.], [9., y, 0.]]));
        file.add(format!("BEZIER_SURFACE('',1,1,{},.UNSPECIFIED.,.F.,.F.,.F.)", list(rows)))
    };
    assert_surface(&patch, [3., 4., 0.], [3., 4., 2.], 2.);
}

fn converted(file: &mut Records, kind: &str, factor: f64, base: &str) -> Id {
    let base = file.add(base);
    let factor = file.add(format!("MEASURE_WITH_UNIT({kind}_MEASURE({factor}),{base})"));
    let mut parts = [format!("{kind}_UNIT()"), "NAMED_UNIT($)".to_owned()];
    parts.sort();
    file.add(format!("(CONVERSION_BASED_UNIT('',{factor}){})", parts.concat()))
}

#[test]
fn the_tolerance_has_a_floor_and_follows_the_units() {
    let inch = |file: &mut Records| converted(file, "LENGTH", 25.4, MILLIMETRE);
    let units: [(Geometry<'_>, f64); 3] =
        [(&|file| file.add(MILLIMETRE), 1.), (&|file| file.add(METRE), 1000.), (&inch, 25.4)];
    for (unit, millimetres) in units {
        for (uncertainty, gap, faults) in
            [(1e-7, 0.049, 0), (1e-7, 0.051, 1), (0.3, 0.29, 0), (0.3, 0.31, 1)]
        {
            let mut file = Records::default();
            let (plane, unit) = (placed("PLANE", "")(&mut file), unit(&mut file));
            let face = face_at(&mut file, plane, local(0., 0., gap / millimetres));
            let shell = file.add(format!("CLOSED_SHELL('',({face}))"));
            let solid = file.add(format!("MANIFOLD_SOLID_BREP('',{shell})"));
            file.represent(solid, &[unit], uncertainty);
            assert_eq!(file.broken(&SOLIDS).len(), faults, "{gap} mm in units of {millimetres} mm");
        }
    }
}

#[test]
fn the_angle_of_a_cone_follows_the_units() {
    for (is_in_degrees, faults) in [(true, 0), (false, 1)] {
        let mut file = Records::default();
        let cone = placed("CONICAL_SURFACE", ",2.,45.")(&mut file);
        let face = face_at(&mut file, cone, local(3., 4., 3.));
        let degree = converted(&mut file, "PLANE_ANGLE", 1_f64.to_radians(), RADIAN);
        let unit = if is_in_degrees { degree } else { file.add(RADIAN) };
        file.represent(face, &[unit], 1e-7);
        assert_eq!(file.broken(&SOLIDS).len(), faults);
    }
}

/// Checks a face on the xy plane in each sense, whose `outer` loop runs anticlockwise.
#[track_caller]
fn assert_anticlockwise(outer: Geometry<'_>) {
    for (orientation, same_sense) in [(true, true), (true, false), (false, true), (false, false)] {
        let mut file = Records::default();
        let (ring, axes) = (outer(&mut file), file.axes());
        let speck = file.edge_loops(&[ORIGIN, [0., 0.3, 0.], [0.3, 0., 0.]], &[[0, 1, 2]])[0];
        let bounds = list([speck, ring].map(|ring| file.bound(ring, orientation)));
        let plane = file.add(format!("PLANE('',{axes})"));
        file.add(format!("FACE_SURFACE('',{bounds},{plane},{})", flag(same_sense)));
        let expected = (orientation != same_sense).then_some("outer_loop_runs_round_normal");
        assert_eq!(file.broken(&SOLIDS), expected.as_slice(), "{orientation} {same_sense}");
    }
}

/// A loop along `curve` from `start` to `end`, and back by straight edges through `inner`.
fn sector(file: &mut Records, curve: Id, sense: bool, [start, end, inner]: [Position; 3]) -> Id {
    let [a, b, c] = [start, end, inner].map(|at| file.vertex(at));
    let (first, second) = (file.line(end, inner), file.line(inner, start));
    let edges = [(a, b, curve, sense), (b, c, first, true), (c, a, second, true)];
    let edges = edges.map(|(from, to, curve, sense)| (file.edge(from, to, curve, sense), true));
    file.edge_loop(&edges)
}

#[test]
fn the_outer_loop_runs_round_the_normal() {
    assert_anticlockwise(&|file| file.poly_loops(&ARCH, &[[0, 2, 1]])[0]);
    assert_anticlockwise(&|file| file.edge_loops(&ARCH, &[[0, 2, 1]])[0]);
    let round = |z: f64, entity: &'static str, sizes: &'static str| {
        move |file: &mut Records| {
            let axes = file.placement(ORIGIN, [0., 0., z], [1., 0., 0.]);
            file.add(format!("{entity}('',{axes},{sizes})"))
        }
    };
    let backwards = |file: &mut Records| {
        let circle = round(-1., "CIRCLE", "10.")(file);
        trimmed(file, circle, false)
    };
    let curves: [(Geometry<'_>, bool); 5] = [
        (&round(1., "CIRCLE", "10."), true),
        (&round(-1., "CIRCLE", "10."), false),
        (&round(1., "ELLIPSE", "10.,10.01"), true),
        (&backwards, true),
        (&spline_circle, true),
    ];
    for (curve, sense) in curves {
        assert_anticlockwise(&|file| {
            let (vertex, curve) = (file.vertex([10., 0., 0.]), curve(file));
            let edge = file.edge(vertex, vertex, curve, sense);
            file.edge_loop(&[(edge, true)])
        });
    }
    // The corners of three quarters of a disc run clockwise. The arc goes past the curve's start.
    let corners = [[0., -10., 0.], [-10., 0., 0.], ORIGIN];
    for (curve, sense) in curves {
        assert_anticlockwise(&|file| {
            let curve = curve(file);
            sector(file, curve, sense, corners)
        });
    }
}

#[test]
fn a_spline_counts_as_itself_and_not_as_its_control_points() {
    // The arch rises to 5, and its control points to 10. The straight edges lie between them.
    assert_anticlockwise(&|file| {
        let curve = arch("BEZIER_CURVE", &ARCH, "")(file);
        sector(file, curve, true, [ARCH[0], ARCH[2], [5., 9., 0.]])
    });
}

#[test]
fn a_hole_that_nearly_fills_its_face_is_not_the_outer_loop() {
    let mut file = Records::default();
    let axes = file.axes();
    let (rim, hole) = (file.add(format!("CIRCLE('',{axes},10.5)")), spline_circle(&mut file));
    let bounds = [(rim, 10.5, true), (hole, 10., false)].map(|(curve, radius, orientation)| {
        let vertex = file.vertex([radius, 0., 0.]);
        let edge = file.edge(vertex, vertex, curve, true);
        let ring = file.edge_loop(&[(edge, true)]);
        file.bound(ring, orientation)
    });
    let plane = file.add(format!("PLANE('',{axes})"));
    file.add(format!("FACE_SURFACE('',{},{plane},.T.)", list(bounds)));
    assert_eq!(file.broken(&SOLIDS), [""; 0]);
}

#[test]
fn the_area_beside_a_parabola_or_a_hyperbola_is_exact() {
    // Each arc runs down from `end` mirrored, and its chord cuts off `area`. The straight edges lead
    // back through a corner that takes a little less than that away.
    let hyperbola_area = 15. - 16. * 2_f64.ln();
    for (curve, end, area) in [
        ("PARABOLA('',@,2.)", [2., 4.], 32. / 3.),
        ("HYPERBOLA('',@,4.,4.)", [5., 3.], hyperbola_area),
    ] {
        for (share, faults) in [(0.99, 0), (1.01, 1)] {
            let mut file = Records::default();
            let (axes, [x, y]) = (file.axes(), end);
            let curve = file.add(curve.replace('@', &axes.to_string()));
            let corners = [[x, y, 0.], [x, -y, 0.], [x - share * area / y, 0., 0.]];
            let ring = sector(&mut file, curve, false, corners);
            let (bound, plane) = (file.bound(ring, true), file.add(format!("PLANE('',{axes})")));
            file.add(format!("FACE_SURFACE('',({bound}),{plane},.T.)"));
            assert_eq!(file.broken(&SOLIDS).len(), faults, "{curve} {share}");
        }
    }
}
